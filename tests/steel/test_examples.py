"""Published worked examples, each through an IFC file and the command line.

A row holds a check, one of its numbers, the published figure as printed, and that figure recomputed without
rounding. Forces are in kN, moments in kNm and areas in mm².
"""

from decimal import Decimal

import pytest

from sample_models.builder import i_section
from tests.steel.models import ALL, IPE500, beam, beam_column, box, down, tube
from tests.support import command

IPE330 = i_section("IPE330", 330, 160, 7.5, 11.5, 18)
LTB, SECTION = "lateral_torsional_buckling", "section_interaction"
BUCKLING_Y, BUCKLING_Z = "flexural_buckling_y", "flexural_buckling_z"
EQ_6_61, EQ_6_62 = "member_interaction_y", "member_interaction_z"


def restrained_beam():
    """A point load that gives the example's shear and moment."""
    span = 2 * 114.3 / 75.9
    model = beam(span, i_section("IPE400", 400, 180, 8.6, 13.5, 21), places=[span / 2])
    model.at((span / 2, 0, 0), down(2 * 75.9e3))
    return model


# Each: the model, the annex, the settings of its member, its status with any reason, and the rows.
EXAMPLES = {
    "Steel Buildings in Europe, Single-Storey 5, 4.2.1": (
        lambda: beam_column(2, IPE330, -1582e3, M_z=1.69e3),
        "EN",
        "",
        "pass",
        [("tension", "resistance", "2222", 2222.3)],
    ),
    "Steel Buildings in Europe, Single-Storey 5, 4.1.1": (
        lambda: beam_column(8.504, IPE330, 1477e3),
        "EN",
        "buckling_length_z_m = 1.936\nltb_length_m = 1.936",
        "incomplete class_4",
        [(BUCKLING_Z, "N_cr", "4357", 4357.47), (BUCKLING_Y, "N_cr", "3373", 3373.25)],
    ),
    "JRC workshop 2014, Design of members, 2": (
        restrained_beam,
        "EN",
        "ltb_length_m = 0",
        "pass",
        [
            ("bending_y", "class", "1", 1),
            ("bending_y", "resistance", "464.0", 463.985),
            ("shear_z", "A_v", "4269", 4269.1),
            ("shear_z", "resistance", "875.0", 874.992),
        ],
    ),
    "Designers' Guide to Eurocode 3, 6.6": (
        lambda: beam_column(
            1, i_section("UKB", 467.2, 192.8, 11.4, 19.6, 10.2), 1400e3, 300e3, psi=1, grade="S275"
        ),
        "UK",
        "",
        "pass",
        [
            (SECTION, "class", "2", 2),
            ("compression", "resistance", "3312.5", 3312.5),
            ("bending_y", "resistance", "590.95", 590.95),
            (SECTION, "n", "0.42", 0.4226),
            (SECTION, "M_N_y_Rd", "425.3", 425.259),
        ],
    ),
    "SCI P364, 9": (
        lambda: beam_column(6, i_section("UKC", 355.6, 368.6, 10.4, 17.5, 15.2), 3500e3),
        "UK",
        "",
        "pass",
        [
            ("compression", "class", "3", 3),
            ("compression", "resistance", "5658", 5658.0),
            (BUCKLING_Z, "lambda_bar", "0.82", 0.8204),
            (BUCKLING_Z, "chi", "0.65", 0.6493),
            (BUCKLING_Z, "resistance", "3678", 3673.88),
            (BUCKLING_Y, "resistance", "5010", 5016.79),
            ("torsional_buckling", "N_cr", "11e3", 10910),
            ("torsional_buckling", "lambda_bar", "0.72", 0.7201),
            ("torsional_buckling", "chi", "0.71", 0.7122),
            ("torsional_buckling", "resistance", "4017", 4029.63),
            (BUCKLING_Z, "utilisation", "0.95", 0.9527),
            ("torsional_buckling", "utilisation", "0.87", 0.8686),
        ],
    ),
    # The source prints chi and what follows for E = 210 000 N/mm², and misprints N_c,Rd as 2283.
    "STAAD.Pro verification, pinned UKC column": (
        lambda: beam_column(8, i_section("UKC", 307.9, 305.3, 9.9, 15.4, 15.2), 2000e3, grade="S275"),
        "EN",
        "buckling_length_z_m = 5.6",
        "pass",
        [
            ("compression", "class", "2", 2),
            ("compression", "resistance", "3383", 3382.5),
            (BUCKLING_Z, "chi", "0.639", 0.639),
            (BUCKLING_Z, "resistance", "2161", 2162),
            (BUCKLING_Z, "utilisation", "0.925", 0.925),
        ],
    ),
    "Designers' Guide to Eurocode 3, 6.7": (
        lambda: beam_column(4, tube(244.5, 10), 1630e3),
        "UK",
        'fabrication = "hot_finished"',
        "pass",
        [
            ("compression", "class", "1", 1),
            ("compression", "resistance", "2616", 2616.35),
            (BUCKLING_Y, "N_cr", "6571", 6571.49),
            (BUCKLING_Y, "lambda_bar", "0.63", 0.631),
            (BUCKLING_Y, "chi", "0.88", 0.8779),
            (BUCKLING_Y, "resistance", "2297", 2296.79),
            (BUCKLING_Y, "utilisation", "0.71", 0.7097),
        ],
    ),
    # Its loads are not known, so this is the beam under a uniform moment. The formula tests have the rest.
    "SCI P364, 3": (
        lambda: beam_column(
            9, i_section("UKB", 453.4, 189.9, 8.5, 12.7, 10.2), 0, 50e3, psi=1, q=100, grade="S275"
        ),
        "UK",
        'load_height = "shear_centre"',
        "pass",
        [
            ("bending_y", "class", "1", 1),
            ("shear_z", "resistance", "650", 649.94),
            ("bending_y", "resistance", "404", 404.25),
        ],
    ),
    # The source takes C_1 = 1.127 and C_2 = 0.454.
    "Dlubal knowledge base 001622": (
        lambda: beam(6.5, i_section("HEB360", 360, 300, 12.5, 22.5, 27), q=20e3),
        "EN",
        "",
        "pass",
        [(LTB, "M_cr", "1153.1", 1153.1)],
    ),
    # The source uses the general case of 6.3.2.2, as the Ukrainian annex does.
    "ECCS 119, 5": (
        lambda: beam_column(3.75, IPE500, 500e3, 100e3, psi=1, q=170e3, grade="S235"),
        "UA",
        'load_height = "shear_centre"',
        "pass",
        [
            (BUCKLING_Z, "N_cr", "3157", 3157.01),
            (BUCKLING_Z, "lambda_bar", "0.927", 0.92723),
            (BUCKLING_Z, "chi", "0.644", 0.64366),
            (LTB, "C_1", "1.194", 1.194),
            (LTB, "lambda_LT", "0.695", 0.69448),
            (LTB, "chi_LT", "0.787", 0.78682),
        ],
    ),
    # M_b,Rd is left to the formula tests: the source takes C_1 = 1.77, the value without warping.
    "New Steel Construction, Technical Digest 2018, p. 9": (
        lambda: beam_column(4, i_section("UKB", 465.8, 155.3, 10.5, 18.9, 10.2), 800e3, 60e3, 15e3),
        "UK",
        "",
        "pass",
        [
            (BUCKLING_Y, "resistance", "3560", 3560.72),
            (BUCKLING_Z, "resistance", "1200", 1188.6),
            (EQ_6_61, "M_z_Rd", "82.8", 82.8),
            (EQ_6_61, "k_yy", "0.61", 0.6103),
            (EQ_6_61, "k_yz", "0.70", 0.6992),
            (EQ_6_62, "k_zy", "0.81", 0.8077),
            (EQ_6_62, "k_zz", "1.16", 1.1654),
            (EQ_6_61, "utilisation", "0.42", 0.4222),
            (EQ_6_62, "utilisation", "0.97", 0.9779),
        ],
    ),
    # (6.61) and (6.62) are left to the formula tests: the source takes lambda_LT from a short formula.
    "SCI P364, 11": (
        lambda: beam_column(5, i_section("UKC", 203.2, 203.6, 7.2, 11, 10.2), 590e3, 30e3, 1e3, grade="S275"),
        "UK",
        "",
        "pass",
        [
            (SECTION, "class", "1", 1),
            ("compression", "resistance", "1614.3", 1614.25),
            ("bending_y", "resistance", "136.7", 136.675),
            ("bending_z", "resistance", "63.5", 63.525),
            (SECTION, "M_N_y_Rd", "97.9", 98.375),
            (SECTION, "M_N_z_Rd", "61.6", 61.722),
            (SECTION, "utilisation", "0.09", 0.0935),
            (BUCKLING_Y, "lambda_bar", "0.66", 0.6527),
            (BUCKLING_Z, "lambda_bar", "1.13", 1.1208),
            (BUCKLING_Y, "chi", "0.80", 0.8097),
            (BUCKLING_Z, "chi", "0.47", 0.4733),
            (EQ_6_61, "k_yy", "0.73", 0.7226),
            (EQ_6_61, "k_yz", "0.75", 0.7492),
            (EQ_6_62, "k_zy", "0.78", 0.7794),
            (EQ_6_62, "k_zz", "1.25", 1.2487),
        ],
    ),
    "Steel Buildings in Europe, Multi-Storey 8, 2": (
        lambda: beam_column(1.7, i_section("IPE450", 450, 190, 9.4, 14.6, 21), 127e3, 356e3, psi=1),
        "EN",
        "",
        "pass",
        [
            (EQ_6_62, "class", "1", 1),
            (BUCKLING_Z, "lambda_bar", "0.540", 0.54019),
            (BUCKLING_Z, "chi", "0.865", 0.86597),
            (BUCKLING_Z, "resistance", "3034", 3037.3),
            (LTB, "resistance", "581", 580.47),
            (EQ_6_62, "k_zy", "0.997", 0.99699),
            (EQ_6_62, "utilisation", "0.653", 0.65327),
        ],
    ),
    "SCI P374, 5": (
        lambda: beam_column(3.5, box(150, 150, 6.3), 600e3, 20e3, 5e3),
        "UK",
        "",
        "pass",
        [
            (SECTION, "class", "1", 1),
            ("compression", "resistance", "1271", 1270.9),
            (SECTION, "n", "0.47", 0.4721),
            (SECTION, "M_N_y_Rd", "47", 47.1),
            (SECTION, "alpha", "2.21", 2.2188),
            (SECTION, "utilisation", "0.16", 0.1564),
            (BUCKLING_Y, "lambda_bar", "0.79", 0.7847),
            (BUCKLING_Y, "chi", "0.81", 0.8043),
            (BUCKLING_Y, "resistance", "1014", 1022.25),
            (EQ_6_61, "k_yy", "0.81", 0.8059),
            (EQ_6_61, "k_yz", "0.49", 0.4835),
            (EQ_6_61, "utilisation", "0.86", 0.8589),
            (EQ_6_62, "utilisation", "0.79", 0.7879),
        ],
    ),
    "SCI P374, 3 and 4": (
        lambda: beam(5, box(250, 150, 16), q=8 * 182e3 / 25),
        "UK",
        'load_height = "shear_centre"',
        "pass",
        [
            ("bending_y", "class", "1", 1),
            ("shear_z", "resistance", "1473", 1473.15),
            ("bending_y", "resistance", "322", 321.63),
            ("bending_y", "utilisation", "0.57", 0.5659),
            (LTB, "lambda_LT", "0.24", 0.2438),
            (LTB, "chi_LT", "1.00", 1),
        ],
    ),
}

# The loads are design values, so no factor may raise them and no limit on deflection applies.
SETTINGS = """
[analysis]
self_weight = false
[parameters]
"basis.gamma_G_sup" = 1.0
[[members]]
select = "{select}"
deflection_limit = 10
importance = "V"
{member}
"""


def number(check, symbol):
    value = check[symbol] if symbol in check else check["values"][symbol]
    if symbol == "resistance" or symbol.startswith(("N_", "M_")):
        return value / 1e3
    return value * 1e6 if symbol.startswith("A_") else value


@pytest.mark.parametrize("source", EXAMPLES)
def test_a_published_example(source, tmp_path):
    make, annex, member, status, rows = EXAMPLES[source]
    settings = SETTINGS.format(select=ALL, member=member)
    path = make().save(tmp_path / "example.ifc")
    code, report = command(path, tmp_path, "--annex", annex, "--formats", "json", settings=settings)

    (element,) = report["elements"]
    assert " ".join([element["status"], *(reason["code"] for reason in element["reasons"])]) == status
    assert code == (0 if status == "pass" else 3)
    checks = {check["id"]: check for check in element["checks"]}
    for name, symbol, printed, recomputed in rows:
        ours = number(checks[f"steel.{name}"], symbol)
        last_digit = 10.0 ** Decimal(printed).as_tuple().exponent
        assert ours == pytest.approx(recomputed, rel=0.01), (name, symbol)
        assert ours == pytest.approx(float(printed), rel=0.02, abs=last_digit), (name, symbol)
