"""Cross-sections, classes, grades and the settings of a member, on single beams and struts."""

import numpy as np
import pytest
from pytest import approx

from sample_models.builder import FIXED, i_section, shape
from tests.steel.models import (
    HEA300,
    IPE200,
    IPE500,
    LTB,
    E,
    Model,
    along_x,
    beam,
    beam_column,
    box,
    down,
    ratios,
    tube,
    values,
    verdict,
)
from tests.support import HEB200, IPE300, check_of, codes

HELD = {"ltb_length_m": 0, "deflection_limit": 10}
INTERACTION = "steel.section_interaction"
# From the tables, for IPE 300 in S355.
M_PL, N_PL, V_PL, I_Y = 628.4e-6 * 355e6, 53.81e-4 * 355e6, 25.68e-4 * 355e6 / 3**0.5, 8356e-8


def test_peaks_between_stations_are_found(tmp_path):
    model = beam()
    model.line_load(model.design, model.bars[0], {0.0: down(0), 6.0: down(30e3)})
    element = model.check(tmp_path, HELD)["B"]
    bending, sag = check_of(element, "steel.bending_y"), check_of(element, "deflection.total")
    assert (bending.effect, bending.position) == approx((30e3 * 36 / (9 * 3**0.5), 6 / 3**0.5))
    assert (sag.effect, sag.position) == approx((0.006522 * 30e3 * 6**4 / (E * I_Y), 0.5193 * 6), rel=1e-3)


@pytest.mark.parametrize(("shear", "rho"), [(0.49, 0), (0.75, 0.25), (0.95, 0.81)])
def test_high_shear_reduces_the_moment_resistance_by_6_30(shear, rho, tmp_path):
    model = beam(0.6, places=[0.3])
    model.at((0.3, 0, 0), down(2 * shear * V_PL))
    bending = check_of(model.check(tmp_path, HELD)["B"], "steel.bending_y")
    assert bending.resistance == approx(M_PL - rho * 0.2786**2 * 0.0071 / 4 * 355e6, rel=2e-3)


def test_high_shear_takes_the_whole_shear_area_from_the_axial_resistance(tmp_path):
    model = beam_column(0.4, IPE300, -0.6 * N_PL, places=[0.2])
    model.at((0.2, 0, 0), down(2 * 0.9 * V_PL))
    element = model.check(tmp_path, HELD)["B"]
    assert values(element, INTERACTION)["n"] == approx(0.6 / (1 - 0.64 * 25.68 / 53.81), rel=2e-3)
    assert verdict(element) == ("fail",)


def test_a_tube_takes_the_resultant_moment(tmp_path):
    N_pl, M_pl = 73.67e-4 * 355e6, 550.2e-6 * 355e6
    element = beam_column(1, tube(244.5, 10), -0.3 * N_pl, 90e3, 120e3, psi=1).check(tmp_path, HELD)["B"]
    assert ratios(element)[INTERACTION] == approx(150e3 / (M_pl * (1 - 0.3**1.7)), rel=1e-3)


def test_class_3_adds_elastic_stresses(tmp_path):
    element = beam_column(1, HEA300, 800e3, 200e3, 30e3, psi=1).check(tmp_path, HELD)["B"]
    stress = 800e3 / 112.5e-4 + 200e3 / 1260e-6 + 30e3 / 420.6e-6
    assert values(element, INTERACTION)["class"] == 3
    assert ratios(element)[INTERACTION] == approx(stress / 355e6, rel=2e-3)


@pytest.mark.parametrize(
    ("section", "N", "M_y", "M_z", "expected"),
    [
        (IPE500, 600e3, 0, 0, ("incomplete", "class_4")),
        (IPE500, 600e3, 1e3, 0, ("incomplete", "class_4")),
        (IPE500, 100e3, 200e3, 0, ("pass",)),
        (IPE500, 5000e3, 0, 0, ("fail", "class_4")),
        (box(300, 300, 6), 500e3, 0, 0, ("incomplete", "class_4")),
        (box(300, 300, 6), 0, 50e3, 0, ("incomplete", "class_4")),
        (box(300, 300, 6), -500e3, 1e3, 0, ("pass",)),
        (box(300, 150, 6.3), 0, 50e3, 0, ("pass",)),
        (box(300, 150, 6.3), 0, 0, 30e3, ("incomplete", "class_4")),
        (box(300, 150, 6.3), 500e3, 0, 0, ("incomplete", "class_4")),
        (tube(508, 6), 500e3, 0, 0, ("incomplete", "class_4")),
        (tube(508, 6), 0, 50e3, 0, ("incomplete", "class_4")),
        (tube(508, 6), -500e3, 0, 0, ("pass",)),
        (i_section("wide", 300, 400, 10, 10), 0, 50e3, 0, ("incomplete", "class_4")),
        (i_section("deep", 1200, 300, 8, 20), 0, 50e3, 0, ("incomplete", "class_4")),
    ],
)
def test_class_4_never_passes(section, N, M_y, M_z, expected, tmp_path):
    assert verdict(beam_column(3, section, N, M_y, M_z, psi=1).check(tmp_path)["B"]) == expected


@pytest.mark.parametrize(("annex", "expected"), [("EN", ("incomplete", "shear_buckling")), ("UK", ("pass",))])
def test_a_web_between_60_and_72_epsilon_depends_on_eta(annex, expected, tmp_path):
    model = beam(section=i_section("girder", 590, 250, 10, 20), q=50e3)
    assert verdict(model.check(tmp_path, HELD, annex=annex)["B"]) == expected


@pytest.mark.parametrize(("torque", "expected"), [(20.0, ("pass",)), (1e3, ("incomplete", "torsion"))])
def test_torsion_is_neglected_only_while_slight(torque, expected, tmp_path):
    model = beam(q=5e3, places=[3])
    model.at((3, 0, 0), moment=(torque, 0, 0))
    assert verdict(model.check(tmp_path)["B"]) == expected


def test_another_shape_does_not_pass(tmp_path):
    channel = shape("IfcUShapeProfileDef", "U", Depth=200, FlangeWidth=80, WebThickness=6, FlangeThickness=11)
    assert verdict(beam(3, channel, q=1e3).check(tmp_path)["B"]) == ("incomplete", "section_shape")


def test_a_section_of_separate_parts_does_not_pass(tmp_path):
    model = beam(q=1e3)
    (holder,) = model.file.by_type("IfcMaterialProfile")
    twin = model.profile(i_section("twin", 300, 150, 7.1, 10.7, 15))
    twin.Position.Location.Coordinates = (0.4, 0.0)
    holder.Profile = model.new("IfcCompositeProfileDef", "AREA", "2 IPE300", [holder.Profile, twin])
    status, *reasons = verdict(model.check(tmp_path)["B"])
    assert status == "incomplete"
    assert "built_up" in reasons


@pytest.mark.parametrize(
    ("f_y", "expected", "named"),
    [
        (230, ("pass",), ""),
        (270, ("incomplete", "grade_needed"), "S275"),
        (300, ("incomplete", "grade_needed"), "S355"),
        (470, ("fail",), ""),
    ],
)
def test_an_unknown_grade_is_judged_by_the_strength_needed(f_y, expected, named, tmp_path):
    element = beam(q=8 * M_PL * f_y / 355 / 36, grade="Steel").check(tmp_path, HELD)["B"]
    assert verdict(element) == expected
    assert named in " ".join(reason.text for reason in element.reasons)


def test_no_grade_cures_a_deflection(tmp_path):
    assert verdict(beam(q=40e3, grade="Steel").check(tmp_path, {"ltb_length_m": 0})["B"]) == ("fail",)


@pytest.mark.parametrize(
    ("setting", "check_id", "symbol", "expected"),
    [
        ({"grade": "S275"}, "steel.bending_y", "f_y", 275e6),
        ({"section": "HEB200"}, "steel.bending_y", "W_y", 642.5e-6),
        ({"fabrication": "welded"}, "steel.flexural_buckling_z", "alpha", 0.49),
        ({"buckling_length_y_m": 9}, "steel.flexural_buckling_y", "N_cr", np.pi**2 * E * I_Y / 81),
        ({"buckling_length_y_m": 9}, "steel.member_interaction_y", "C_my", 0.95),
        ({"buckling_length_y_m": 2}, "steel.member_interaction_y", "C_my", 1),
        ({"buckling_length_z_m": 2}, "steel.flexural_buckling_z", "N_cr", np.pi**2 * E * 603.8e-8 / 4),
        ({"buckling_length_z_m": 2}, "steel.torsional_buckling", "L_cr", 6),
        ({"ltb_length_m": 2}, "steel.torsional_buckling", "L_cr", 2),
        ({"ltb_length_m": 2}, LTB, "C_1", 1),
        ({"ltb_length_m": 9}, LTB, "L", 9),
        ({"load_height": "bottom"}, LTB, "z_g", -0.15),
        ({"deflection_limit": 400}, "deflection.total", "ratio", 400),
    ],
)
def test_a_setting_reaches_its_check(setting, check_id, symbol, expected, tmp_path):
    element = beam_column(6, IPE300, 50e3, q=5e3).check(tmp_path, setting)["B"]
    assert values(element, check_id)[symbol] == approx(expected, rel=1e-3)


@pytest.mark.parametrize(("ends", "divisor"), [("fixed", 12), ("pinned", 8)])
def test_the_ends_can_be_set(ends, divisor, tmp_path):
    model = beam(q=10e3)
    model.supports(FIXED, *along_x(0, 6))
    element = model.check(tmp_path, {"ends": ends})["B"]
    assert check_of(element, "steel.bending_y").effect == approx(10e3 * 36 / divisor)


def test_each_member_takes_the_K_FI_of_its_importance(tmp_path):
    model = Model()
    model.supports(FIXED, *along_x(0, 12))
    model.chain("left", along_x(0, 6), q=down(1e3))
    model.chain("right", along_x(6, 12), q=down(1e3))
    found = model.check(tmp_path, members=[{"select": "IfcBeam, Name=left", "importance": "V"}], annex="UA")
    moments = [check_of(found[name], "steel.bending_y").effect for name in ("left", "right")]
    assert moments == approx([12e3, 1.1 * 12e3])


def test_a_member_that_is_not_structural_is_not_judged(tmp_path):
    assert beam(q=1e6).check(tmp_path, {"structural": False})["B"].status == "not_structural"


@pytest.mark.parametrize(
    ("q", "expected"), [(2e3, ("pass",)), (8e3, ("incomplete", "stepped")), (60e3, ("fail",))]
)
def test_buckling_of_a_stepped_span_is_no_sure_failure(q, expected, tmp_path):
    model = Model()
    model.supports((True, True, True, True, False, False), *along_x(0, 6))
    parts = [(0, 1, IPE200), (1, 5, HEB200), (5, 6, IPE200)]
    bars = [model.member(f"{a}", *along_x(a, b), section) for a, b, section in parts]
    model.element("IfcBeam", "B", bars)
    for bar in bars:
        model.line_load(model.design, bar, down(q))
    element = model.check(tmp_path)["B"]
    assert verdict(element) == expected
    assert "stepped" in codes(element.assumptions)


def test_a_section_that_turns_between_restraints_does_not_pass(tmp_path):
    model = beam(q=1e3, places=[3])
    model.bars[1].Axis = model.direction((0, 1, 0))
    assert "rolled_apart" in verdict(model.check(tmp_path)["B"])


def test_a_rolled_purlin_bends_about_both_axes(tmp_path):
    roll = np.radians(20)
    element = beam(q=3e3, z=(0, np.sin(roll), np.cos(roll)), places=[2.5]).check(tmp_path)["B"]
    M, w = 3e3 * 36 / 8, 5 * 3e3 * 6**4 / (384 * E)
    assert check_of(element, "steel.bending_y").effect == approx(M * np.cos(roll))
    assert check_of(element, "steel.bending_z").effect == approx(M * np.sin(roll))
    sag = w * np.hypot(np.cos(roll) / I_Y, np.sin(roll) / 603.8e-8)
    assert check_of(element, "deflection.total").effect == approx(sag, rel=2e-3)
    assert ratios(element)["steel.member_interaction_z"] > ratios(element)[LTB]
