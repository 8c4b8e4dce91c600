from math import nan, pi, tan

import pytest

from ifccheck.model.section import Fabrication, Shape
from ifccheck.sections.general import general_section
from ifccheck.sections.properties import SectionError, outline_of, section_from
from tests.sections.drawings import IPE300, RECTANGLE, TEE, UNEQUAL_ANGLE, UPE200, mm, shared

PUBLISHED = {
    "A_mm2": ("A", 1e6),
    "I_mm4": ("I_y", 1e12),
    "Iy_mm4": ("I_y", 1e12),
    "Iz_mm4": ("I_z", 1e12),
    "Wel_y_mm3": ("W_el_y", 1e9),
    "Wel_z_mm3": ("W_el_z", 1e9),
    "Wpl_mm3": ("W_pl_y", 1e9),
    "Wpl_y_mm3": ("W_pl_y", 1e9),
    "Wpl_z_mm3": ("W_pl_z", 1e9),
    "It_mm4": ("I_t", 1e12),
    "Iw_mm6": ("I_w", 1e18),
}


def test_the_sections_of_the_worked_examples_have_their_published_properties(catalogue):
    examples = [
        example["inputs"].get("section", {}) for example in shared("reference/examples.json")["examples"]
    ]
    tabulated = [row for row in examples if "A_mm2" in row and "designation" in row]
    assert len(tabulated) >= 15
    for row in tabulated:
        section = catalogue.by_name(row["designation"])
        for key in PUBLISHED.keys() & row.keys():
            name, scale = PUBLISHED[key]
            # This example prints the exact warping constant, 1.5 % below the thin-walled one.
            exact = (row["designation"], key) == ("IPE 500", "Iw_mm6")
            source = general_section(outline_of(section.dimensions)) if exact else section
            assert getattr(source, name) * scale == pytest.approx(row[key], rel=0.01), (
                row["designation"],
                key,
            )


def test_a_rectangle_follows_the_closed_forms():
    s = section_from(mm(Shape.RECTANGLE, 200, 100))
    assert (s.A, s.I_y, s.W_el_z, s.W_pl_y) == pytest.approx(
        (0.02, 0.1 * 0.2**3 / 12, 0.2 * 0.1**2 / 6, 0.1 * 0.2**2 / 4)
    )
    # St Venant's coefficients for sides of 2 to 1.
    assert (s.I_t, s.W_t) == pytest.approx((0.229 * 0.2 * 0.1**3, 0.246 * 0.2 * 0.1**2), rel=2e-3)


def test_a_round_bar_follows_the_closed_forms():
    s = section_from(mm(Shape.ROUND, 100, 100))
    assert (s.I_z, s.W_pl_y, s.I_t, s.W_t) == pytest.approx(
        (pi * 1e-4 / 64, 1e-3 / 6, pi * 1e-4 / 32, pi * 1e-3 / 16)
    )


def test_the_major_axis_of_an_angle_leans_as_tabulated():
    assert tan(section_from(UNEQUAL_ANGLE).principal_angle) == pytest.approx(0.438, abs=0.002)
    lying = section_from(mm(Shape.ANGLE, 100, 150, 10, 10, 12, 6))
    assert 1 / tan(lying.principal_angle) == pytest.approx(0.438, abs=0.002)
    assert lying.I_y > lying.I_z


def test_symmetry_gives_exact_zeros():
    channel, tee, beam = map(section_from, (UPE200, TEE, IPE300))
    assert (channel.z_0, tee.y_0, beam.y_0, beam.z_0, *beam.centroid, tee.principal_angle) == (0,) * 7
    assert channel.y_0 < 0 < tee.z_0


@pytest.mark.parametrize(
    ("dimensions", "fabrication", "A_v_y", "A_v_z"),
    [
        (IPE300, Fabrication.ROLLED, 3210, 2568),
        (UPE200, Fabrication.ROLLED, 1760, 1350),
        (mm(Shape.I, 600, 200, 8, 20), Fabrication.WELDED, 8000, 560 * 8),
        (mm(Shape.I, 600, 200, 8, 20), Fabrication.UNKNOWN, 8000, 560 * 8),
        (mm(Shape.TEE, 200, 100, 10, 20), Fabrication.WELDED, 2000, 1900),
        (mm(Shape.RHS, 200, 100, 10, 10), Fabrication.UNKNOWN, 5600 / 3, 5600 * 2 / 3),
        (mm(Shape.RHS, 200, 100, 10, 10), Fabrication.WELDED, 1600, 3600),
        (mm(Shape.CHS, 110, 110, 10, 10), Fabrication.UNKNOWN, 2000, 2000),
    ],
)
def test_shear_areas_follow_the_standard(dimensions, fabrication, A_v_y, A_v_z):
    s = section_from(dimensions, fabrication=fabrication)
    assert (s.A_v_y * 1e6, s.A_v_z * 1e6) == pytest.approx((A_v_y, A_v_z), rel=1e-3)


@pytest.mark.parametrize(
    ("dimensions", "name"),
    [
        (IPE300, "I300x150x7.1x10.7"),
        (mm(Shape.RHS, 150, 150, 6.3, 6.3), "SHS150x150x6.3"),
        (mm(Shape.CHS, 244.5, 244.5, 10, 10), "CHS244.5x10"),
        (RECTANGLE, "RECT300x500"),
    ],
)
def test_a_nameless_section_is_named_by_its_sizes(dimensions, name):
    assert section_from(dimensions).name == name


@pytest.mark.parametrize(
    ("dimensions", "message"),
    [
        (mm(Shape.RECTANGLE, 0, 100), "depth is 0 mm"),
        (mm(Shape.I, 300, nan, 7, 10), "width is nan"),
        (mm(Shape.I, 300, 150, 7, 150), "fills the depth"),
        (mm(Shape.CHS, 100, 100, 50, 50), "fills the width"),
        (mm(Shape.I, 300, 150, 7, 10, 80), "radius of 80 mm does not fit"),
        (mm(Shape.I, 300, 150, 7, 10, -1), "zero or more"),
        (mm(Shape.I, 300, 150, 7, 10, slope=0.5), "cannot slope"),
        (mm(Shape.RHS, 100, 100, 4, 4, 20), "cuts through the wall"),
        (mm(Shape.RHS, 100, 100, 4, 6), "one thickness"),
        (mm(Shape.ROUND, 100, 80), "one diameter"),
        (mm(Shape.GENERAL, 100, 80), "needs an outline"),
    ],
)
def test_impossible_dimensions_say_what_is_wrong(dimensions, message):
    with pytest.raises(SectionError, match=message):
        section_from(dimensions)
