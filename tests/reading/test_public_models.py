"""The public analysis models, against their own results and sums taken straight from their entities."""

import math
from collections import Counter
from functools import cache

import ifcopenshell
import numpy as np
import pytest
from pytest import approx

import ifccheck
from ifccheck.ifc.document import open_document
from ifccheck.ifc.reader import read_building
from tests.reading.kit import applied, finding
from tests.support import SHARED, WEIGHTLESS, codes, needs_shared

pytestmark = needs_shared
POUND = 4.4482216152605
HALL, PORTAL = "axisvm_steel_frame_loads", "script_steel_portal_loads_es"
RFEM, ETABS = "rfem6_concrete_frame_loads", "etabs_building_loads"
TWINS = ("constructivity_portal_reactions", "bsi_portal_reactions_4x3")

# The totals in newtons of the cases with loads on bars, and the number of actions on surfaces.
LOADS = {
    "axisvm_slab_on_columns_loads": ({}, 1),
    "etabs_beam_load": ({"Dead": (0, 0, -20e3)}, 0),
    ETABS: ({}, 14),
    f"{ETABS}_2x3": ({}, 14),
    RFEM: ({"Wx": (2 * 2000 * 3.5, 0, 0), "Wy": (0, -3 * 10e3, 0)}, 1),  # its placement turns Y and Z round
    PORTAL: ({"G": (0, 0, -6 * 12e3), "Q": (0, 0, -6 * 10e3)}, 0),
    **{name: ({"Structural Load Case #1": (0, 0, -9600 * POUND)}, 0) for name in TWINS},
    "bim2fem_steel_frame_analysis": ({}, 0),
    "ifc2ca_grid_of_beams": ({}, 0),
    "blenderbim_cantilever": ({}, 0),
}


def path_of(name):
    return SHARED / "models" / f"{name}.ifc"


@cache
def run(name, weightless=False):
    return ifccheck.check(path_of(name), ifccheck.Settings(analysis=WEIGHTLESS if weightless else {}))


@cache
def analysis(name):
    return read_building(open_document(path_of(name)), "auto").analysis


def combinations(name):
    model = analysis(name)
    return [
        {model.cases[case].name: factor for case, factor in each.factors.items()}
        for each in model.combinations
    ]


def test_the_steel_portal():
    results = run(PORTAL, weightless=True)
    for support in results.supports:
        design = (
            sum(factor * support.reactions[case][2] for case, factor in each.factors.items())
            for each in results.combinations
        )
        assert max(design) == approx(93.6e3)
    assert len(results.supports) == 2
    assert [element.utilisation > 0 for element in results.elements] == [True] * 3
    assert "beam_on_side" in codes(results.findings)


@pytest.mark.parametrize("name", TWINS)
def test_the_portal_in_inches_gives_the_reactions_in_its_file(name):
    found = [each.reactions["Structural Load Case #1"][2] / POUND for each in run(name).supports]
    assert sorted(found) == approx([2278.53, 7321.47], rel=0.01)


def test_the_two_etabs_buildings_have_the_same_members():
    first, second = analysis(ETABS).members, analysis(f"{ETABS}_2x3").members
    assert len(first) == 32
    for one, other in zip(first, second, strict=True):
        (a,), (b,) = one.path.segments, other.path.segments
        assert np.vstack([a.start, a.end, a.axes]) == approx(np.vstack([b.start, b.end, b.axes]))
        assert (one.element.name, a.profile, a.material.name) == (
            other.element.name,
            b.profile,
            b.material.name,
        )
    assert applied(run(ETABS))["Dead"] == approx(applied(run(f"{ETABS}_2x3"))["Self-weight"])


@pytest.mark.parametrize("name", [HALL, *(name for name in LOADS if not name.startswith("bim2fem"))])
def test_reactions_balance_the_loads(name):
    for case in run(name).load_cases:
        # Temperatures apply no force, so the measure there is a kilonewton.
        assert np.abs(np.add(case.applied, case.reactions)).max() < 1e-6 * max(*np.abs(case.applied), 1e3)


@pytest.mark.parametrize("name", LOADS)
def test_each_action_is_applied_or_named(name):
    totals, unapplied = LOADS[name]
    results = run(name, weightless=True)
    assert {case: total for case, total in applied(results).items() if any(total)} == {
        case: approx(total) for case, total in totals.items()
    }
    assert finding(results, "load_not_applied").count("#") == unapplied
    assert ("case_not_applied" in codes(results.findings)) == bool(unapplied)


def test_the_loads_of_the_axisvm_hall_sum_as_in_its_file():
    file = ifcopenshell.open(path_of(HALL))
    totals = Counter()
    for relation in file.by_type("IfcRelAssignsToGroup"):
        for action in relation.RelatedObjects:
            if action.is_a("IfcStructuralPointAction"):
                totals[relation.RelatingGroup.Name] += 1e3 * action.AppliedLoad.ForceZ
            elif action.is_a("IfcStructuralLinearActionVarying"):
                edge = action.Representation.Representations[0].Items[0]
                plan = math.dist(*(end.VertexGeometry.Coordinates[:2] for end in (edge[0], edge[1])))
                loads = (action.AppliedLoad, *action.SubsequentAppliedLoads)
                totals[relation.RelatingGroup.Name] += (
                    1e3 * plan * sum(each.LinearForceZ for each in loads) / 2
                )
    results = run(HALL)
    assert len(totals) == 10
    assert {name: applied(results)[name][2] for name in totals} == approx(dict(totals))
    assert not {"load_not_applied", "load_off_member"} & codes(results.findings)
    kinds = Counter(type(action).__name__ for action in analysis(HALL).actions)
    assert kinds["ThermalAction"] == 102
    assert [len(case.weighs) for case in analysis(HALL).cases if case.weighs] == [126, 176]


def test_axisvm_point_loads_are_measured_along_their_members():
    model = analysis(HALL)
    (member,) = (index for index, each in enumerate(model.members) if each.element.step_id == 1672)
    on_it = [each for each in model.actions if type(each).__name__ == "PointAction" and each.member == member]
    assert model.members[member].path.at(on_it[0].position)[1] == approx([2.25, 0, 5])


def test_the_combinations_in_the_files():
    permanent = {"Eigengewicht": 1, "Linienlast Rechteck": 1}
    leaders = ["Knotenlasten", *(f"Einzellast {number}" for number in range(1, 7))]
    assert combinations(HALL) == [{**permanent, leader: 1.5} for leader in leaders]
    assert combinations("etabs_beam_load") == [{"Dead": 1.5}, {"Dead": 1.5, "Live": 1.5}]
    assert combinations(RFEM) == [{"Q": 1.5, "Wx": 0.9}, {"Q": 1.05, "Wy": 1.5}, {"Q": 1}]
