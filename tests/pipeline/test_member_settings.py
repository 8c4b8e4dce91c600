"""`[[members]]` and the property set `Eurocode_Input`."""

import pytest
from pytest import approx

import ifccheck
from sample_models.builder import FIXED, Model
from tests.support import IPE300, WEIGHTLESS, check_of, checked, codes, simple_beam


def linked_beam(**file):
    model, member = simple_beam(**file)
    model.line_load(model.case("G", "permanent"), member, (0, 0, -5e3))
    return model, model.element("IfcBeam", "Beam", [member])


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_the_result_stands_under_the_linked_element(tmp_path, schema):
    model, beam = linked_beam(schema=schema)
    (element,) = checked(model, tmp_path).elements
    assert (element.global_id, element.ifc_class, element.status) == (beam.GlobalId, "IfcBeam", "pass")


def test_later_rules_beat_earlier_ones_and_the_property_set(tmp_path):
    model, beam = linked_beam()
    model.properties(
        beam, "Eurocode_Input", {"Grade": "S275", "LTB_length_m": "2,0", "buckling_length_y_m": ""}
    )
    (element,) = checked(model, tmp_path).elements
    assert (element.material, check_of(element, "steel.lateral_torsional_buckling").values["L"]) == (
        "S275",
        2.0,
    )
    rules = [{"select": "IfcBeam", "grade": "S235"}, {"select": "Name=B1", "grade": "S460"}]
    assert checked(model, tmp_path, members=rules).elements[0].material == "S460"


def test_a_fault_in_the_property_set_keeps_that_element_from_passing(tmp_path):
    model, beam = linked_beam()
    model.properties(beam, "Eurocode_Input", {"ltb_lenght_m": 2.0, "grade": "S275"})
    results = checked(model, tmp_path)
    assert (results.elements[0].status, results.elements[0].material) == ("incomplete", "S275")
    assert (results.findings[0].severity, results.findings[0].elements) == ("error", (beam.GlobalId,))
    assert "Did you mean 'ltb_length_m'" in results.findings[0].text


def test_a_section_or_grade_that_contradicts_the_model_is_a_warning_on_the_element(tmp_path):
    model, beam = linked_beam()
    results = checked(
        model, tmp_path, members=[{"select": "IfcBeam", "section": "HE 200 B", "grade": "S275"}]
    )
    (element,) = results.elements
    assert (element.section, element.material) == ("HEB200", "S275")
    assert sum(each.code == "contradicts_model" for each in element.assumptions) == 2
    assert [each.elements for each in results.findings if each.code == "contradicts_model"] == [
        (beam.GlobalId,)
    ]
    agreeing = checked(
        model, tmp_path, members=[{"select": "IfcBeam", "section": "IPE 300", "grade": "S355J2"}]
    )
    assert "contradicts_model" not in codes(agreeing.findings)


@pytest.mark.parametrize(("ends", "divisor"), [("fixed", 12), ("pinned", 8), (["fixed", "pinned"], 8)])
def test_ends_acts_on_the_outer_ends_of_an_element(tmp_path, ends, divisor):
    model = Model()
    model.node((0, 0, 0), FIXED)
    model.node((6, 0, 0), FIXED)
    case = model.case("G", "permanent")
    halves = [model.member("", (x, 0, 0), (3, 0, 0), IPE300) for x in (0, 6)]
    for half in halves:
        model.line_load(case, half, (0, 0, -5e3))
    model.element("IfcBeam", "Beam", halves)
    (beam,) = checked(
        model, tmp_path, analysis=WEIGHTLESS, members=[{"select": "IfcBeam", "ends": ends}]
    ).elements
    bending = check_of(beam, "steel.bending_y")
    assert bending.effect == approx(1.35 * 5e3 * 36 / divisor)
    if isinstance(ends, list):
        assert bending.position == approx(0)
        assert check_of(beam, "steel.shear_z").effect == approx(1.35 * 5e3 * 6 * 5 / 8)


def test_structural_false_takes_a_member_out_of_the_verdict(tmp_path):
    model, _ = linked_beam()
    results = checked(model, tmp_path, members=[{"select": "IfcBeam", "structural": False}])
    assert (results.elements[0].status, results.elements[0].utilisation, results.exit_code()) == (
        "not_structural",
        None,
        3,
    )


def test_source_chooses_between_the_two_models(tmp_path):
    model, _ = linked_beam()
    results = checked(model, tmp_path, source="physical")
    assert (results.model.source, results.elements[0].status) == ("physical", "not_checked")
    with pytest.raises(ifccheck.InputError, match="no analysis model"):
        checked(Model(), tmp_path, source="analysis")
