"""Axes, supports, releases and eccentricities, against the propped cantilever and the like."""

import math

import numpy as np
import pytest
from pytest import approx

from sample_models.builder import FIXED, HINGE, PINNED, Model, shape
from tests.reading.kit import (
    BAR,
    DOWN,
    STRONG,
    WEAK,
    E,
    axes,
    cantilever,
    carried,
    draw,
    edge,
    every_schema,
    finding,
    from_ifc4,
    placement,
    propped,
    reaction,
    read,
    resultant,
    solved,
    vertex,
)
from tests.support import codes, named

ZERO = (0, 0, 0)
SPRING = 1e5


def on_spring(schema="IFC4", **file):
    """The share of a tip load that a spring takes shows the stiffness of the cantilever.

    The tip is held sideways.
    """
    model, beam = propped(schema, (False, True, SPRING, False, False, False), **file)
    model.point_load(model.case("Q", "imposed"), model.node((6, 0, 0)), DOWN)
    return model, beam


def flexibility(model, folder):
    share = reaction(solved(model, folder), "Q", "Prop")[2] / 1000
    return share / (1 - share) / SPRING


def of_cantilever(inertia):
    return approx(6**3 / (3 * E * inertia), rel=1e-6)


def uniform(model, beam):
    model.line_load(model.case("Q", "imposed"), beam, DOWN)


def rising(model, beam, length=6, local=False):
    model.line_load(model.case("Q", "imposed"), beam, {0: ZERO, length: DOWN}, local=local)


def joints(model, member):
    relations = model.file.by_type("IfcRelConnectsStructuralMember")
    return [each for each in relations if each.RelatingStructuralMember == member]


@every_schema
@pytest.mark.parametrize(
    ("z", "inertia"),
    [((0, 0, 1), STRONG), ((5, 0, 1), STRONG), ((0, 1, 0), WEAK), ((0, 1, 1), (STRONG + WEAK) / 2)],
)
def test_the_axis_turns_the_section(tmp_path, schema, z, inertia):
    assert flexibility(on_spring(schema, z=z, length=1e-3, force=1e3)[0], tmp_path) == of_cantilever(inertia)


@every_schema
def test_the_position_of_a_profile_turns_the_section(tmp_path, schema):
    model, _ = on_spring(schema)
    model.profile(BAR).Position.RefDirection = model.direction((0, 1))
    assert flexibility(model, tmp_path) == of_cantilever(WEAK)


@pytest.mark.parametrize(("end", "z"), [((6, 0, 0), (0, -0.5, 0.75**0.5)), ((0, 0, 6), (0.75**0.5, 0.5, 0))])
def test_an_ifc2x3_angle_turns_the_section_about_its_axis(tmp_path, end, z):
    model, _ = cantilever("IFC2X3", end=end)
    units = model.project.UnitsInContext
    radian = next(unit for unit in units.Units if unit.UnitType == "PLANEANGLEUNIT")
    size = model.new("IfcMeasureWithUnit", model.new("IfcPlaneAngleMeasure", math.pi / 180), radian)
    degree = model.new("IfcConversionBasedUnit", None, "PLANEANGLEUNIT", "degree", size)
    units.Units = [degree if unit == radian else unit for unit in units.Units]
    (relation,) = model.file.by_type("IfcRelAssociatesProfileProperties")
    relation.ProfileOrientation = model.new("IfcPlaneAngleMeasure", 30.0)
    assert read(model, tmp_path).analysis.members[0].path.segments[0].axes[2] == approx(z)


def test_an_axis_along_the_member_is_an_assumption(tmp_path):
    model, _ = on_spring(z=(1, 0, 0))
    assert flexibility(model, tmp_path) == of_cantilever(STRONG)
    assert "orientation" in codes(named(solved(model, tmp_path), "B1").assumptions)


def line_curve(model, heading):
    return model.new("IfcLine", model.point(ZERO), model.new("IfcVector", model.direction(heading), 1.0))


def trimmed(model, curve, start, end, agrees):
    return model.new("IfcTrimmedCurve", curve, [model.point(start)], [model.point(end)], agrees, "CARTESIAN")


def edge_curve(model, start, end, curve, same_sense=True):
    return model.new("IfcEdgeCurve", vertex(model, start), vertex(model, end), curve, same_sense)


TIP = (6, 0, 0)
EDGES = {
    "backwards": (lambda m: edge(m, TIP, ZERO), 2),
    "oriented": (lambda m: m.new("IfcOrientedEdge", EdgeElement=edge(m, ZERO, TIP), Orientation=True), 4),
    "turned": (lambda m: m.new("IfcOrientedEdge", EdgeElement=edge(m, ZERO, TIP), Orientation=False), 2),
    "line": (lambda m: edge_curve(m, ZERO, TIP, line_curve(m, (1, 0, 0))), 4),
    "against a line": (lambda m: edge_curve(m, ZERO, TIP, line_curve(m, (-1, 0, 0)), False), 2),
    "trimmed back": (
        lambda m: edge_curve(m, ZERO, TIP, trimmed(m, line_curve(m, (-1, 0, 0)), ZERO, TIP, False)),
        4,
    ),
    "polyline": (lambda m: edge_curve(m, ZERO, TIP, m.new("IfcPolyline", [m.point(ZERO), m.point(TIP)])), 4),
}


@pytest.mark.parametrize("form", EDGES)
def test_locations_follow_the_sense_of_the_edge(tmp_path, form):
    make, centroid = EDGES[form]
    model, beam = cantilever()
    rising(model, draw(model, beam, make(model)))
    assert carried(solved(model, tmp_path), "Q") == resultant((0, 0, -3000), (centroid, 0, 0))


@pytest.mark.parametrize("clockwise", [False, True])
def test_a_quarter_circle(tmp_path, clockwise):
    start, end = (4, 0, 0), (0, -4 if clockwise else 4, 0)
    model, beam = cantilever(start=start, end=end)
    circle = trimmed(model, model.new("IfcCircle", axes(model), 4.0), start, end, not clockwise)
    uniform(model, draw(model, beam, edge_curve(model, start, end, circle)))
    model.line_load(model.case("near", "imposed"), beam, {0: DOWN, math.pi: DOWN})
    results, side = solved(model, tmp_path), -1 if clockwise else 1
    centroid = (8 / math.pi - 4, side * 8 / math.pi, 0)
    assert carried(results, "Q") == resultant((0, 0, -2000 * math.pi), centroid, rel=4e-3)  # chords of 7.5°
    assert carried(results, "near")[3] == approx(-side * 16e3 * (1 - 0.5**0.5), rel=4e-3)


@every_schema
def test_a_rotational_spring(tmp_path, schema):
    model, beam = propped(schema, length=1e-3, force=1e3)
    model.node(ZERO, (True, True, True, True, 3 * E * STRONG / 6, True))  # halves the fixed-end moment
    uniform(model, beam)
    assert reaction(solved(model, tmp_path), "Q")[4] == approx(-36e3 / 16)


@every_schema
def test_a_skew_roller_pushes_along_its_own_normal(tmp_path, schema):
    model, beam = propped(schema)
    model.node(ZERO, (True, True, True, True, False, True))
    prop = model.node(TIP)
    if schema == "IFC2X3":
        prop.ObjectPlacement = placement(model, TIP, z=(-1, 0, 1))
        draw(model, prop, vertex(model, ZERO))
    else:
        prop.ConditionCoordinateSystem = axes(model, z=(-1, 0, 1))
    uniform(model, beam)
    assert reaction(solved(model, tmp_path), "Q", "Prop")[:3] == approx([-3000, 0, 3000], abs=1e-5)


@pytest.mark.parametrize(("value", "rigid"), [(-1.0, True), (0.0, False), (1e13, True), (None, False)])
def test_spellings_of_stiffness(tmp_path, value, rigid):
    model, beam = propped(prop=(False, False, value, False, False, False))
    uniform(model, beam)
    results = solved(model, tmp_path)
    assert reaction(results, "Q")[2] == approx(3750 if rigid else 6000)
    assert ("stiffness_minus_one" in codes(results.findings)) == (value == -1)
    assert ("stiffness_unset" in codes(results.findings)) == (value is None)


@every_schema
@pytest.mark.parametrize(("z", "moment"), [((0, 0, 1), 36e3 / 12), ((0, 1, 0), 36e3 / 8)])
def test_a_release_acts_in_its_own_axes(tmp_path, schema, z, moment):
    model = Model(schema=schema)
    model.node(ZERO, FIXED, "Root")
    model.node((0, 6, 0), FIXED)
    beam = model.member("B1", ZERO, (0, 6, 0), BAR, releases=(None, (*[True] * 5, False)))
    joints(model, beam)[1].ConditionCoordinateSystem = axes(model, z=z)
    uniform(model, beam)
    assert reaction(solved(model, tmp_path), "Q")[3] == approx(moment)


@every_schema
def test_a_pin_joined_member_has_no_end_moments(tmp_path, schema):
    model, beam = propped(schema, FIXED)
    beam.PredefinedType = "PIN_JOINED_MEMBER"
    uniform(model, beam)
    assert reaction(solved(model, tmp_path), "Q") == approx([0, 0, 3000, 0, 0, 0], abs=1e-5)


def test_a_support_between_the_ends_of_a_member(tmp_path):
    model, beam = propped()
    model.node(ZERO, HINGE)
    model.node((3, 0, 0), PINNED, "Middle")
    uniform(model, beam)
    assert reaction(solved(model, tmp_path), "Q", "Middle")[2] == approx(3750)


def make_eccentric(model, relation, distances, points=None):
    on_member, on_node = (point and model.point(point) for point in points or (ZERO, None))
    constraint = model.new("IfcConnectionPointEccentricity", on_member, on_node, *map(float, distances))
    named = {
        key: getattr(relation, key) for key in ("RelatingStructuralMember", "RelatedStructuralConnection")
    }
    model.root("IfcRelConnectsWithEccentricity", ConnectionConstraint=constraint, **named)
    model.file.remove(relation)


@every_schema
def test_eccentricities_move_a_member_that_ends_on_its_nodes_and_lose_no_load(tmp_path, schema):
    model, beam = cantilever(schema, end=(0, 6, 0))
    first, last = joints(model, beam)
    make_eccentric(model, first, (0.5, 0, -0.3))
    make_eccentric(model, last, (-0.2, 0, -0.3))
    model.line_load(model.case("Q", "imposed"), beam, (0, 100, -1000))
    results = solved(model, tmp_path)
    (segment,) = read(model, tmp_path).analysis.members[0].path.segments
    assert np.array([segment.start, segment.end]) == approx(np.array([(0, 0.5, -0.3), (0, 5.8, -0.3)]))
    assert carried(results, "Q") == resultant((0, 600, -6000), (0, 3, -0.3))
    assert "load_off_member" not in codes(results.findings)


def test_two_points_beat_the_distances_of_an_eccentricity(tmp_path):
    model, beam = cantilever()
    make_eccentric(model, joints(model, beam)[0], (1, 0, 0), [(0.5, 0, 0), ZERO])
    assert read(model, tmp_path).analysis.members[0].path.length == approx(5.5)


def test_an_edge_that_stops_short_of_its_node_is_not_moved_again(tmp_path):
    model, beam = on_spring()
    make_eccentric(model, joints(model, draw(model, beam, edge(model, (1, 0, 0), TIP)))[0], (1, 0, 0))
    assert flexibility(model, tmp_path) == approx(5**3 / (3 * E * STRONG))


def varying(model, beam, with_edge=True):
    """Makes the beam the inner 2 m of a varying member, whose outer part is weak and drawn backwards."""
    draw(model, beam, edge(model, ZERO, (2, 0, 0)))
    model.file.remove(joints(model, beam)[1])
    outer = model.member("Outer", TIP, (2, 0, 0), BAR, z=(0, 1, 0))
    whole = model.root("IfcStructuralCurveMemberVarying", "Whole", PredefinedType="RIGID_JOINED_MEMBER")
    model.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[outer, beam])
    return draw(model, whole, edge(model, ZERO, TIP)) if with_edge else whole, outer


@every_schema
@pytest.mark.parametrize("with_edge", [True, False])
def test_a_varying_member_is_its_parts(tmp_path, schema, with_edge):
    model, beam = on_spring(schema)
    varying(model, beam, with_edge)
    assert flexibility(model, tmp_path) == approx(((6**3 - 4**3) / STRONG + 4**3 / WEAK) / (3 * E))
    assert [element.name for element in solved(model, tmp_path).elements] == ["Whole"]


def test_a_load_on_a_part_stays_on_that_part_and_in_its_axes(tmp_path):
    model, beam = cantilever()
    whole, outer = varying(model, beam)
    model.line_load(model.case("whole", "imposed"), whole, {0: ZERO, 6: DOWN})
    model.line_load(model.case("inner", "imposed"), beam, DOWN)
    model.line_load(model.case("outer", "imposed"), outer, {0: ZERO, 3: (1000, 0, 1000)}, local=True)
    results = solved(model, tmp_path)
    assert carried(results, "whole") == resultant((0, 0, -3000), (4, 0, 0))
    assert carried(results, "inner") == resultant((0, 0, -2000), (1, 0, 0))
    assert carried(results, "outer") == resultant((-1500, 1500, 0), (4, 0, 0))


def test_parts_that_stop_short_of_their_whole_are_a_finding(tmp_path):
    model, beam = cantilever()
    draw(model, varying(model, beam)[0], edge(model, ZERO, (8, 0, 0)))
    model.member("Other", ZERO, (0, 3, 0), BAR)
    assert "do not reach its end" in finding(solved(model, tmp_path), "member_unread")


@from_ifc4
def test_a_taper_is_followed_in_steps_on_its_thin_side(tmp_path, schema):
    model, beam = on_spring(schema)
    thin = model.profile(shape("IfcRectangleProfileDef", "Thin", XDim=100, YDim=100))
    end = model.new("IfcMaterialProfile", None, None, model.material("S355"), thin)
    (association,) = beam.HasAssociations
    association.RelatingMaterial = model.new(
        "IfcMaterialProfileSetUsageTapering",
        ForProfileSet=association.RelatingMaterial,
        ForProfileEndSet=model.new("IfcMaterialProfileSet", None, None, [end]),
    )
    # The integral of x² / E I for a depth that doubles from the tip, and for one that is an eighth step less.
    x = np.linspace(0, 6, 6001)
    exact, thinner = (np.trapezoid(x**2 / (E * 0.1 * (h + x / 60) ** 3 / 12), x) for h in (0.1, 0.0875))
    assert exact < flexibility(model, tmp_path) < thinner
