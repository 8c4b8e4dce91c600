"""Load groups, self-weight, and files with several analysis models."""

import pytest
from ifcopenshell import guid
from pytest import approx

from sample_models.builder import FIXED
from tests.reading.kit import (
    BAR,
    DOWN,
    WEIGHT,
    applied,
    assign,
    cantilever,
    every_schema,
    finding,
    from_ifc4,
    group,
    placement,
    reaction,
    read,
    solved,
)
from tests.support import checked, codes

GRAVITY = (0, 0, -1)


def load_in(model, holder):
    model.point_load(holder, model.node((6, 0, 0)), DOWN)
    return holder


def vertical(results):
    return {name: total[2] for name, total in applied(results).items()}


def combinations(model, folder):
    analysis = read(model, folder).analysis
    return {
        each.name: {analysis.cases[case].name: factor for case, factor in each.factors.items()}
        for each in analysis.combinations
    }


@every_schema
def test_every_coefficient_between_an_action_and_its_case_counts(tmp_path, schema):
    model, _ = cantilever(schema)
    inner = load_in(model, group(model, "inner", [], coefficient=2.0))
    group(model, "Q", [group(model, "outer", [inner], coefficient=3.0)], "LOAD_CASE", 0.5)
    results = solved(model, tmp_path)
    assert vertical(results) == {"Q": -3000}
    assert "case_coefficient" in codes(results.findings)


@pytest.mark.parametrize(("coefficient", "code"), [(None, "coefficient_unset"), (0.0, "coefficient_zero")])
def test_an_unknown_coefficient_is_1_and_said_to_be(tmp_path, coefficient, code):
    model, _ = cantilever()
    load_in(model, group(model, "Q", [], "LOAD_CASE", coefficient))
    results = solved(model, tmp_path)
    assert vertical(results) == {"Q": -1000}
    assert code in codes(results.findings)


def test_plain_groups_serve_as_cases_and_take_the_coefficients_above_them(tmp_path):
    model, _ = cantilever()
    outer = load_in(
        model, group(model, "outer", [load_in(model, group(model, "inner", []))], coefficient=2.0)
    )
    assign(model, group(model, "C", [], "LOAD_COMBINATION"), [outer], 1.5)
    assert combinations(model, tmp_path) == {"C": {"outer": 1.5, "inner": 1.5}}
    totals = vertical(solved(model, tmp_path))
    assert totals == {"inner": -2000, "outer": -2000}


def test_a_group_that_lists_the_loads_of_a_case_does_not_repeat_them(tmp_path):
    model, _ = cantilever()
    load_in(model, model.case("Q", "imposed"))
    group(model, "Selection", model.file.by_type("IfcStructuralAction"))
    assert vertical(solved(model, tmp_path)) == {"Q": -1000}


def test_loads_in_no_group_make_a_case(tmp_path):
    model, _ = cantilever()
    model.file.remove(load_in(model, group(model, "gone", [])).IsGroupedBy[0])
    results = solved(model, tmp_path)
    assert vertical(results) == {"Loads in no case": -1000}
    assert "loads_ungrouped" in codes(results.findings)


def test_cases_of_one_name_stay_apart(tmp_path):
    model, _ = cantilever()
    for name in ("Q", "Q", "Q (2)"):
        load_in(model, model.case(name, "imposed"))
    assert list(vertical(solved(model, tmp_path)).values()) == [-1000] * 3


def test_a_case_that_mixes_permanent_and_variable_groups_is_not_taken_as_permanent(tmp_path):
    model, _ = cantilever()
    dead = group(model, "dead", [], ActionType="PERMANENT_G", ActionSource="DEAD_LOAD_G")
    live = group(model, "live", [], ActionType="VARIABLE_Q")
    group(model, "LC1", [load_in(model, dead), load_in(model, live)], "LOAD_CASE")
    assert solved(model, tmp_path).load_cases[0].action == "imposed"


@from_ifc4
def test_factors_of_combinations_however_they_are_nested(tmp_path, schema):
    model, _ = cantilever(schema)
    dead, live = (load_in(model, model.case(name, "imposed")) for name in "GQ")
    plain = group(model, "plain", [], "LOAD_COMBINATION")
    assign(model, plain, [dead], 1.35)
    assign(model, plain, [live], 1.5)
    assign(model, group(model, "nested", [], "LOAD_COMBINATION", 2.0), [plain], 0.5)
    between = [group(model, None, [dead], coefficient=1.1), group(model, None, [live], coefficient=0.0)]
    group(model, "between", between, "LOAD_COMBINATION")
    load_in(model, group(model, "own load", [dead], "LOAD_COMBINATION"))
    assign(model, group(model, "of loads", [], "LOAD_COMBINATION"), live.IsGroupedBy[0].RelatedObjects, 1.5)
    assert combinations(model, tmp_path) == {
        "plain": {"G": 1.35, "Q": 1.5},
        "nested": {"G": 1.35, "Q": 1.5},
        "between": {"G": 1.1},
        "own load": {"G": 1, "own load": 1},
        "of loads": {"Q": 1.5},
    }


def test_ifc2x3_factors_are_the_coefficients_of_combination_groups(tmp_path):
    model, _ = cantilever("IFC2X3")
    factored = [
        group(model, None, [load_in(model, model.case(name, "imposed"))], "LOAD_COMBINATION_GROUP", factor)
        for name, factor in [("G", 1.35), ("Q", 1.5)]
    ]
    group(model, "C", factored, "LOAD_COMBINATION")
    assert combinations(model, tmp_path) == {"C": {"G": 1.35, "Q": 1.5}}


@pytest.mark.parametrize(
    ("kind", "value", "read"),
    [("IfcReal", 1.5, {"C": {"G": 1.35, "Q": 1.5}}), ("IfcLabel", "1,5", {"C": {}})],
)
def test_factors_listed_as_properties_are_read_whole_or_not_at_all(tmp_path, kind, value, read):
    model, _ = cantilever()
    for name in "GQ":
        load_in(model, model.case(name, "imposed"))
    file = model.file
    factors = [
        file.createIfcPropertySingleValue(key, None, each)
        for key, each in (("1", file.createIfcReal(1.35)), ("2", file.create_entity(kind, value)))
    ]
    listed = file.createIfcPropertySet(guid.new(), None, "Factors", None, factors)
    combination = group(model, "C", [], "LOAD_COMBINATION")
    file.createIfcRelDefinesByProperties(guid.new(), None, None, None, [combination], listed)
    assert combinations(model, tmp_path) == read
    assert ("combination_unreadable" in codes(solved(model, tmp_path).findings)) == (not read["C"])


def test_a_combination_with_no_factors_is_said_to_be_left_out(tmp_path):
    model, _ = cantilever()
    group(model, "C1", [load_in(model, model.case("Q", "imposed"))], "LOAD_COMBINATION")
    group(model, "C2", [], "LOAD_COMBINATION")
    results = solved(model, tmp_path, analysis={"combinations": "file"})
    assert any("left out: C2" in each.text for each in results.assumptions)


def test_groups_that_hold_each_other_count_their_loads_once(tmp_path):
    model, _ = cantilever()
    first = load_in(model, group(model, "first", []))
    assign(model, first, [group(model, "second", [first])])
    combination = group(model, "C", [group(model, "Q", [first], "LOAD_CASE")], "LOAD_COMBINATION")
    assign(model, combination, [combination])
    results = solved(model, tmp_path)
    assert vertical(results) == {"Q": -1000}
    assert combinations(model, tmp_path) == {"C": {"Q": 1}}
    assert "group_circular" in codes(results.findings)


@pytest.mark.parametrize(
    ("vectors", "setting", "weights", "code"),
    [
        ((None, None), "auto", {"Self-weight": 1}, None),
        ((None, None), False, {}, None),
        ((GRAVITY, (0, 0, 0)), "auto", {"G": 1}, None),
        ((GRAVITY, None), True, {"G": 1}, None),
        ((GRAVITY, None), False, {}, None),
        (((0, 0, -1.1), None), "auto", {"G": 1.1}, None),
        (((0, 0, 0), (0, 0, 0)), "auto", {}, "no_self_weight"),
        (((0, 0, 0), (0, 0, 0)), True, {"Self-weight": 1}, None),
        ((None, (0, 0, 0)), "auto", {"Self-weight": 1}, None),
        ((None, (0.1, 0, 0)), "auto", {"Self-weight": 1}, None),
        ((None, GRAVITY), "auto", {"Q": 1, "Self-weight": 1}, "self_weight_repeated"),
        (((0, 0, 1), None), "auto", {"G": -1}, "self_weight_direction"),
    ],
)
def test_self_weight(tmp_path, vectors, setting, weights, code):
    model, _ = cantilever()
    model.case("G", "permanent", vectors[0])
    model.case("Q", "imposed", vectors[1])
    results = checked(model, tmp_path, analysis={"self_weight": setting})
    assert {name: -total / (6 * WEIGHT) for name, total in vertical(results).items() if total} == approx(
        weights
    )
    assert {each for each in codes(results.findings) if "self_weight" in each} == {code} - {None}


def test_self_weight_in_an_accidental_case_alone_is_still_added(tmp_path):
    model, _ = cantilever()
    model.case("A", "accidental", GRAVITY)
    assert vertical(checked(model, tmp_path))["Self-weight"] == approx(-6 * WEIGHT)


def test_the_coefficient_of_a_case_leaves_its_self_weight_alone(tmp_path):
    model, _ = cantilever()
    load_in(model, model.case("G", "permanent", GRAVITY)).Coefficient = 2.0
    assert vertical(checked(model, tmp_path)) == approx({"G": -2000 - 6 * WEIGHT})


def test_self_weight_is_given_in_the_axes_of_the_model(tmp_path):
    model, _ = cantilever()
    model.analysis.SharedPlacement = placement(model, z=(0, 0, -1))
    model.case("G", "permanent", (0, 0, 1))
    assert vertical(checked(model, tmp_path)) == approx({"G": -6 * WEIGHT})


def test_members_that_the_file_does_not_mark_as_weighed_get_their_weight_too(tmp_path):
    model, beam = cantilever("IFC2X3")
    model.member("B2", (6, 0, 0), (8, 0, 0), BAR)
    model.action(
        "IfcStructuralAction", model.case("G", "unknown"), beam, model.new("IfcStructuralLoad", "Dead load")
    )
    assert vertical(checked(model, tmp_path)) == approx({"G": -6 * WEIGHT, "Self-weight": -2 * WEIGHT})


def second_model(model, shared):
    """Makes the builder write another model, with nodes of its own."""
    model.analysis = model.root(
        "IfcStructuralAnalysisModel", "Second", PredefinedType="LOADING_3D", SharedPlacement=shared
    )
    model._nodes.clear()


def test_overlapping_models_keep_their_own_nodes_axes_and_weight(tmp_path):
    model, _ = cantilever()
    load_in(model, model.case("G1", "permanent", GRAVITY))
    second_model(model, placement(model, z=(0, 0, -1)))
    root = model.node((0, 0, 0), FIXED, "Second")
    beam = model.member("B2", (0, 0, 0), (6, 0, 0), BAR)
    root.ObjectPlacement = beam.ObjectPlacement = None
    model.line_load(model.case("G2", "permanent", (0, 0, 1)), beam, (0, 0, 500))
    results = checked(model, tmp_path)
    assert [reaction(results, case)[2] for case in ("G1", "G2")] == approx([1000 + 6 * WEIGHT, 0])
    assert [reaction(results, case, "Second")[2] for case in ("G1", "G2")] == approx([0, 3000 + 6 * WEIGHT])
    assert not finding(results, "self_weight_repeated")


def test_a_member_in_two_models_is_there_once(tmp_path):
    model, beam = cantilever()
    second_model(model, model.placement)
    assign(model, model.analysis, [beam])
    model.member("B2", (6, 0, 0), (8, 0, 0), BAR)
    assert reaction(checked(model, tmp_path), "Self-weight")[2] == approx(8 * WEIGHT)
