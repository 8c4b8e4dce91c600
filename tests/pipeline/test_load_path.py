"""Members whose forces cannot be trusted do not pass, and the rest keep their verdicts."""

import pytest
from pytest import approx

import ifccheck
from sample_models.builder import FIXED, FORK, HINGE, ROLLER, Model, shape
from tests.support import HEB200, IPE300, WEIGHTLESS, check_of, checked, codes, named, simple_beam

DOWN = (0, 0, -2e3)


def loaded_beam():
    model, beam = simple_beam()
    case = model.case("G", "permanent")
    model.line_load(case, beam, DOWN)
    return model, beam, case


def finding(results, code):
    (found,) = (each for each in results.findings if each.code == code)
    return found


def test_a_mechanism_gets_no_numbers_and_the_rest_is_checked(tmp_path):
    model, _, case = loaded_beam()
    model.node((0, 5, 0), FIXED)
    model.line_load(case, model.member("Flap", (0, 5, 0), (3, 5, 0), IPE300, releases=(HINGE, None)), DOWN)
    results = checked(model, tmp_path)
    flap = named(results, "Flap")
    assert (flap.status, flap.utilisation, flap.checks) == ("not_checked", None, ())
    assert named(results, "B1").status == "pass"
    assert finding(results, "mechanism").elements == (flap.global_id,)
    assert "Flap" in finding(results, "mechanism").text
    assert results.exit_code() == 3


def test_what_carries_a_loaded_mechanism_does_not_pass(tmp_path):
    model, _, case = loaded_beam()
    model.line_load(case, model.member("Flap", (3, 0, 0), (3, 3, 0), IPE300, releases=(HINGE, None)), DOWN)
    beam = named(checked(model, tmp_path), "B1")
    assert (beam.status, codes(beam.reasons) >= {"carries_mechanism"}) == ("incomplete", True)


def test_a_pinned_portal_sways_in_its_plane(tmp_path):
    model = Model()
    for x in (0, 6):
        model.node((x, 0, 0), (True, True, True, False, False, False))
        model.member(f"C{x}", (x, 0, 0), (x, 0, 4), HEB200)
    beam = model.member("B1", (0, 0, 4), (6, 0, 4), IPE300, releases=(HINGE, HINGE))
    model.line_load(model.case("G", "permanent"), beam, DOWN)
    assert checked(model, tmp_path).summary["not_checked"] == 3
    assert checked(model, tmp_path, analysis={"braced": True}).summary["pass"] == 3


def test_a_floating_purlin_rests_on_the_beams_that_it_touches(tmp_path):
    model = Model()
    for y in (0, 4):
        model.node((0, y, 0), FORK)
        model.node((6, y, 0), ROLLER)
        model.member(f"B{y}", (0, y, 0), (6, y, 0), IPE300)
    purlin = model.member("Purlin", (2, 0, 0.25), (2, 4, 0.25), HEB200)
    model.line_load(model.case("G", "permanent"), purlin, DOWN)
    results = checked(model, tmp_path, analysis=WEIGHTLESS)
    assert check_of(named(results, "B0"), "steel.bending_y").effect == approx(
        1.35 * 4e3 * 2 * 4 / 6, rel=1e-3
    )
    assert (named(results, "Purlin").status, codes(named(results, "Purlin").reasons)) == (
        "incomplete",
        {"support_guessed"},
    )
    assert results.load_cases[0].reactions == approx((0, 0, 8e3), abs=1e-3)


def test_a_beam_that_just_misses_its_supports_leaves_them_in_doubt(tmp_path):
    model, _, case = loaded_beam()
    model.member("Stub", (6, 0, 0), (7, 0, 0), IPE300)
    model.line_load(case, model.member("Adrift", (7, 0.5, 0), (7, 4, 0), IPE300), DOWN)
    results = checked(model, tmp_path)
    assert named(results, "Adrift").status == "not_checked"
    assert "carries_mechanism" in codes(named(results, "B1").reasons)


def test_a_beam_with_only_its_own_weight_needs_the_settings_to_vouch_for_it(tmp_path):
    model, _ = simple_beam()
    assert codes(checked(model, tmp_path).elements[0].reasons) == {"no_load"}
    assert checked(model, tmp_path, members=[{"select": "Name=B1", "structural": True}]).exit_code() == 0


def test_a_model_with_no_load_at_all_is_not_checked(tmp_path):
    results = checked(simple_beam()[0], tmp_path, analysis=WEIGHTLESS)
    assert (results.elements[0].status, results.exit_code()) == ("not_checked", 3)


def test_a_load_that_cannot_be_applied_keeps_its_frame_from_passing(tmp_path):
    model, beam, case = loaded_beam()
    model.point_load(case, beam, DOWN, at=(3, 9, 0))
    results = checked(model, tmp_path)
    assert results.elements[0].status == "incomplete"
    assert finding(results, "load_not_applied").severity == "error"


def test_a_file_that_has_lost_an_entity_passes_nothing(tmp_path):
    model, beam, case = loaded_beam()
    lost = f"#{model.line_load(case, beam, DOWN).id()}="
    path = model.save(tmp_path / "model.ifc")
    path.write_text("".join(line for line in path.read_text().splitlines(True) if not line.startswith(lost)))
    assert "data_lost" in codes(ifccheck.check(path).elements[0].reasons)


def test_twin_members_do_not_pass_by_sharing_one_load(tmp_path):
    model, _, _ = loaded_beam()
    model.member("Copy", (0, 0, 0), (6, 0, 0), IPE300)
    results = checked(model, tmp_path)
    assert results.summary["pass"] == 0
    assert len(finding(results, "duplicate_members").elements) == 2


@pytest.mark.parametrize(("push", "status"), [(-20e3, "pass"), (20e3, "incomplete")])
def test_a_tie_counts_only_while_it_pulls(tmp_path, push, status):
    model = Model()
    model.node((0, 0, 0), FIXED)
    model.node((4, 0, 0), FIXED)
    model.member("Post", (0, 0, 0), (0, 0, 3), HEB200)
    tube = shape("IfcCircleHollowProfileDef", "", Radius=30, WallThickness=4)
    model.member("Tie", (0, 0, 3), (4, 0, 0), tube, kind="TENSION_MEMBER")
    model.point_load(model.case("G", "permanent"), model.node((0, 0, 3)), (push, 0, 0))
    assert {element.status for element in checked(model, tmp_path, analysis=WEIGHTLESS).elements} == {status}


def test_an_accidental_case_is_not_passed_over_in_silence(tmp_path):
    model, beam, _ = loaded_beam()
    model.point_load(model.case("Impact", "accidental"), beam, (0, 0, -50e3), at=(3, 0, 0))
    assert codes(checked(model, tmp_path).elements[0].reasons) == {"case_not_combined"}
    assert checked(model, tmp_path, cases=[{"name": "Impact", "action": "ignored"}]).exit_code() == 0


def test_a_member_with_no_section_is_named_and_its_frame_is_in_doubt(tmp_path):
    model, _, case = loaded_beam()
    bare = shape("IfcIShapeProfileDef", "Mystery", OverallDepth=300, OverallWidth=150)
    model.line_load(case, model.member("Arm", (6, 0, 0), (7, 0, 0), bare), DOWN)
    results = checked(model, tmp_path)
    assert (named(results, "Arm").status, named(results, "B1").status) == ("not_checked", "incomplete")
    assert checked(model, tmp_path, members=[{"select": "Name=Arm", "section": "IPE 300"}]).exit_code() == 0


def test_a_concrete_member_is_not_checked_but_passes_its_weight_on(tmp_path):
    model, _, _ = loaded_beam()
    block = shape("IfcRectangleProfileDef", "", XDim=200, YDim=300)
    model.member("Corbel", (6, 0, 0), (7, 0, 0), block, "C30/37")
    results = checked(model, tmp_path)
    assert (named(results, "Corbel").status, named(results, "B1").status) == ("not_checked", "pass")
    assert results.load_cases[-1].applied[2] == approx(-9.81 * (2500 * 0.06 + 42.2 * 6), rel=1e-3)


def test_a_beam_is_joined_where_it_ends_on_another(tmp_path):
    model, _, case = loaded_beam()
    model.node((3, 4, 0), (True, True, True, False, True, False))
    model.line_load(case, model.member("Joist", (3, 0, 0), (3, 4, 0), IPE300, releases=(HINGE, None)), DOWN)
    beam = named(checked(model, tmp_path, analysis=WEIGHTLESS), "B1")
    assert check_of(beam, "steel.bending_y").effect == approx(1.35 * (2e3 * 36 / 8 + 4e3 * 6 / 4))


def test_a_declared_grillage_needs_only_vertical_supports(tmp_path):
    model = Model()
    case = model.case("G", "permanent")
    for end in ((3, 0, 0), (-3, 0, 0), (0, 3, 0), (0, -3, 0)):
        model.node(end, (False, False, True, False, False, False))
        model.member(str(end), (0, 0, 0), end, IPE300)
    model.point_load(case, model.node((0, 0, 0)), (0, 0, -40e3))
    assert checked(model, tmp_path).summary["not_checked"] == 4
    model.analysis.PredefinedType = "OUT_PLANE_LOADING_2D"
    results = checked(model, tmp_path, analysis=WEIGHTLESS)
    assert [check_of(each, "steel.bending_y").effect for each in results.elements] == approx(
        [1.35 * 10e3 * 3] * 4
    )


def test_a_load_drawn_high_above_its_beam_keeps_it_from_passing(tmp_path):
    model, beam, case = loaded_beam()
    model.point_load(case, beam, DOWN, at=(3, 0, 1.5))
    assert codes(checked(model, tmp_path).elements[0].reasons) == {"load_far"}
