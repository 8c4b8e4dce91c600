"""Families and grades, from names as real files and offices spell them."""

import pytest
from pytest import approx

from ifccheck.library.files import Mappings
from ifccheck.library.materials import load_materials
from ifccheck.model.errors import InputError
from ifccheck.model.material import Family, StatedMaterial

MATERIALS = load_materials(Mappings(), product_strengths=False)


def identified(name, likely=None, **properties):
    return MATERIALS.identify(StatedMaterial(name, **properties), likely)


@pytest.mark.parametrize(
    ("name", "grade"),
    [
        ("S 235", "S235"),
        ("STEEL/S235JR", "S235"),
        ("STEEL/S275J0", "S275"),
        ("s355j2+n", "S355"),
        ("Steel_S355", "S355"),
        ("Metal - Steel 43-275", "S275"),
        ("Baustahl St 37-2", "S235"),
        ("Acier E24", "S235"),
        ("Acero S-275 JR", "S275"),
        ("Stal S355J2", "S355"),
        ("staal Fe 510", "S355"),
        ("S460NH", "S460"),
        ("S355 (EN 10025-2)", "S355"),
        ("С255", "С255"),
        ("C255", "С255"),
        ("Сталь С345-3", "С345"),
        ("сталь с245", "С245"),
        ("Ст3кп2", "С235"),
        ("09Г2С", "09Г2С"),
        ("Steel S355 PU coated", "S355"),
        ("A992 insulated", "A992"),
        ("S355/rubber lined", "S355"),
        ("Concrete C8/10", "C8/10"),
        ("Бетон В7,5", "C8/10"),
        ("Concrete 10 MPa", "C8/10"),
        ("ASTM A36", "A36"),
        ("A992Fy50", "A992"),
        ("A992 Wide Flange Steel: fu=65  fy=50", "A992"),
        ("Metal - Steel - ASTM A53", "A53"),
        ("C30/37 | EN 1992-1-1:2004/A1:2014", "C30/37"),
        ("Beton C 25/30", "C25/30"),
        ("Бетон В25", "C20/25"),
        ("Бетон С20/25", "C20/25"),
        ("Hormigón HA-30", "C30/37"),
        ("C24", "C24"),
        ("Holz C30", "C30"),
        ("BSH GL24h", "GL24h"),
        ("GL 28c", "GL28c"),
    ],
)
def test_a_name_gives_its_grade(name, grade):
    material = identified(name)
    assert (material.name, material.graded) == (grade, True)


@pytest.mark.parametrize(
    ("family", "names"),
    [
        (
            "steel",
            [
                "Steel",
                "033 - constructief staal",
                "05 Staal - RAL 7016",
                "Stahl",
                "Acier",
                "Acero",
                "Stal",
                "Сталь",
                "火打金物HB",
            ],
        ),
        (
            "concrete",
            [
                "BETON",
                "CONCRETE/FAKTOR",
                "Béton armé",
                "Hormigón",
                "Żelbet",
                "Залізобетон",
                "Stahlbeton",
                "Dämmbeton",
            ],
        ),
        (
            "timber",
            ["hout", "TIMBER/HOUT", "wood_spruce_beam", "Nadelholz", "Bois", "Madera", "Drewno", "Деревина"],
        ),
        ("masonry", ["Masonry", "Kalksandstein", "Цегла"]),
        ("aluminium", ["Aluminium", "EN AW-6082 T6"]),
        ("other", ["Stainless steel", "Edelstahl 1.4301", "RVS", "AISI 304", "Wrought iron", "Glass"]),
        ("soft", ["STEEL/NEOPRENE", "MISCELLANEOUS/PVC"]),
        (
            "unknown",
            [
                "",
                "<Unnamed>",
                "Solid",
                "Material",
                "Radial Gradient Fill 1515460218",
                "C30",
                "ceiling_Janesville",
            ],
        ),
    ],
)
def test_a_name_gives_its_family_and_no_grade(family, names):
    assert [(each.family, each.graded) for each in map(identified, names)] == [(family, False)] * len(names)


def test_an_unknown_grade_is_the_lowest_and_says_so():
    steel = identified("Unknown", likely=Family.STEEL)
    assert (steel.name, steel.yield_strength(0.01), [each.code for each in steel.assumptions]) == (
        "S235",
        235e6,
        ["grade"],
    )


@pytest.mark.parametrize(
    ("name", "properties", "f_y"),
    [
        ("Metal - Steel - 345 MPa", {}, 345e6),
        ("A500A Steel Tube: fu=45  fy=39", {}, 39 * 6.894757e6),
        ("Steel", {"f_y": (355.0, 355e6)}, 355e6),  # the second reading of its unit
        ("Steel", {"f_y": (690e6,)}, 460e6),  # where EN 1993-1-1 ends
        ("Steel", {"f_y": (35.0,)}, 235e6),  # implausible
        ("Steel, tensile 400 MPa", {}, 235e6),
        ("Steel 400 MPa tensile", {}, 235e6),
        ("Steel Rm 510 MPa, Re 355 MPa", {}, 355e6),
        ("S220GD", {}, 220e6),
        ("Q195", {}, 195e6),
        ("St 33", {}, 185e6),
        ("S690QL", {}, 460e6),
        ("S355", {"f_y": (275e6,)}, 275e6),
        ("S235", {"f_y": (355e6,)}, 235e6),
    ],
)
def test_a_stated_yield_strength_fills_in_for_a_grade_and_never_raises_one(name, properties, f_y):
    assert identified(name, **properties).yield_strength(0.01) == approx(f_y)


@pytest.mark.parametrize(
    ("name", "properties", "grade", "differ"),
    [
        ("S355", {"hints": ("S235",)}, "S235", True),
        ("S235", {"hints": ("S355",)}, "S235", True),
        ("C40/50", {"f_c": (20e6,)}, "C20/25", True),
        ("A992", {"hints": ("with foam insulation",)}, "A992", False),
        ("S355", {"others": (StatedMaterial("S275"),)}, "S275", True),
        ("Steel", {"others": (StatedMaterial("S355"),)}, "S235", True),
        ("S355", {"hints": ("С355",)}, "С355", True),
        ("Paint", {"others": (StatedMaterial("Foam"), StatedMaterial("S355"))}, "S355", False),
        ("Reinforcing steel", {"others": (StatedMaterial("C30/37"),)}, "C30/37", False),
    ],
)
def test_of_several_materials_the_weakest_that_bears_load_counts(name, properties, grade, differ):
    material = identified(name, **properties)
    assert (material.name, "grades_differ" in [each.code for each in material.assumptions]) == (grade, differ)


def test_only_plausible_properties_are_used():
    assert identified("A36", E=(200e9,), density=(7800.0,)).E == 200e9
    wrong = identified("A36", E=(29e3,), density=(7.8,))
    assert (wrong.E, wrong.G, wrong.density) == approx((210e9, 81e9, 7850))


def test_properties_tell_the_family_where_the_name_does_not():
    assert identified("M30-1", E=(27.4e9,), density=(2549.0,), f_c=(30e6,)).name == "C30/37"


@pytest.mark.parametrize(
    ("product", "strengths"), [(False, [355, 355, 335, None]), (True, [355, 345, 325, None])]
)
def test_strength_falls_with_thickness(product, strengths):
    steel = load_materials(Mappings(), product).by_grade("S355")
    assert [steel.yield_strength(t) for t in (0.016, 0.017, 0.08, 0.09)] == [
        each and each * 1e6 for each in strengths
    ]


def test_a_recalled_strength_is_marked_so():
    assert "recalled" in identified("С255").assumptions[0].text


def test_a_users_mappings_add_to_the_built_in_ones_and_win(tmp_path):
    own = (
        "[grades.S355]\npatterns = ['house steel']\n[grades.Mine]\nfamily = 'steel'\npatterns = ['S235 "
        "tested']\nf_y = [[40, 260]]\n"
    )
    (tmp_path / "materials.toml").write_text(own)
    materials = load_materials(Mappings(tmp_path), False)
    assert [materials.by_grade(name).name for name in ("House steel", "S355", "S235 tested", "S235")] == [
        "S355",
        "S355",
        "Mine",
        "S235",
    ]


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ("[grades.S355]\npatterns = ['(']", "regular expression"),
        ("[grades.Mine]\nfamily = 'steel'", "needs f_y"),
        ("[grades.S355]\npatern = ['x']", "Did you mean 'patterns'"),
    ],
)
def test_a_fault_in_a_users_mappings_names_the_file(tmp_path, own, words):
    (tmp_path / "materials.toml").write_text(own)
    with pytest.raises(InputError, match=words) as raised:
        load_materials(Mappings(tmp_path), False)
    assert str(tmp_path) in str(raised.value)
