"""Each form of action arrives at the support with the right size and in the right place."""

import math

import pytest
from pytest import approx

from sample_models.builder import FIXED, HINGE, PINNED
from tests.reading.kit import (
    ALPHA,
    AREA,
    BAR,
    DOWN,
    STRONG,
    WEAK,
    E,
    applied,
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
    resultant,
    solved,
    untied,
)
from tests.support import codes

ZERO = (0, 0, 0)


def line(model, name, target, load=DOWN, **how):
    return model.line_load(model.case(name, "imposed"), target, load, **how)


def point(model, name, target, force=DOWN, **how):
    return model.point_load(model.case(name, "imposed"), target, force, **how)


def temperature(model, name, target, *values):
    load = model.new("IfcStructuralLoadTemperature", None, *map(float, values))
    case = model.case(name, "temperature")
    return model.action("IfcStructuralLinearAction", case, target, load, ProjectedOrTrue="TRUE_LENGTH")


def settle(model, name, node, *values):
    load = model.new("IfcStructuralLoadSingleDisplacement", None, *values)
    return model.action("IfcStructuralPointAction", model.case(name, "permanent"), node, load)


def curve_action(model, name, target, kind, load):
    case = model.case(name, "imposed")
    return model.action("IfcStructuralCurveAction", case, target, load, PredefinedType=kind)


def two_bars(schema):
    """A cantilever of 6 m in two members, the second drawn backwards, that stand for one beam."""
    model, first = cantilever(schema, end=(2, 0, 0))
    second = model.member("B2", (6, 0, 0), (2, 0, 0), BAR)
    return model, model.element("IfcBeam", "Beam", [first, second])


@every_schema
@pytest.mark.parametrize(("length", "force"), [(1, 1), (1e-3, 1e3)])
def test_point_and_line_loads(tmp_path, schema, length, force):
    model, beam = cantilever(schema, length=length, force=force)
    point(model, "node", model.node((6, 0, 0)), (100, 200, -300))
    point(model, "moment", beam, ZERO, moment=(400, 500, 600), at=(2, 0, 0))
    point(model, "span", beam, at=(2.5, 0, 0))
    line(model, "uniform", beam)
    line(model, "partial", beam, {1: DOWN, 3: DOWN})
    line(model, "triangle", beam, {0: ZERO, 6: DOWN})
    line(model, "roof", beam, {1: ZERO, 2: DOWN, 6: ZERO})
    line(model, "step", beam, {0: ZERO, 4: ZERO, 4 + 1e-12: DOWN, 6: DOWN})
    twist = model.new("IfcStructuralLoadLinearForce", None, None, None, None, 50 / force)
    model.action("IfcStructuralLinearAction", model.case("twist", "imposed"), beam, twist)
    results = solved(model, tmp_path)
    assert carried(results, "node") == resultant((100, 200, -300), (6, 0, 0))
    assert carried(results, "moment") == approx([0, 0, 0, 400, 500, 600], abs=1e-5)
    assert carried(results, "span") == resultant(DOWN, (2.5, 0, 0))
    assert carried(results, "uniform") == resultant((0, 0, -6000), (3, 0, 0))
    assert carried(results, "partial") == resultant((0, 0, -2000), (2, 0, 0))
    assert carried(results, "triangle") == resultant((0, 0, -3000), (4, 0, 0))
    assert carried(results, "roof") == resultant((0, 0, -2500), (3, 0, 0))
    assert carried(results, "step") == resultant((0, 0, -2000), (5, 0, 0))
    assert carried(results, "twist") == approx([0, 0, 0, 300, 0, 0], abs=1e-5)
    assert not {code for code in codes(results.findings) if code.startswith("load")}


@every_schema
def test_local_global_and_projected_loads_on_a_rafter(tmp_path, schema):
    model, rafter = cantilever(schema, end=(4, 0, 3))
    line(model, "true", rafter)
    line(model, "projected", rafter, (1000, 1000, -1000), projected=True)
    line(model, "local", rafter, local=True, projected=True)
    point(model, "local point", rafter, (1000, 200, 0), at=(2, 0, 1.5), local=True)
    results, middle = solved(model, tmp_path), (2, 0, 1.5)
    assert carried(results, "true") == resultant((0, 0, -5000), middle)
    assert carried(results, "projected") == resultant((3000, 5000, -4000), middle)
    assert carried(results, "local") == resultant((3000, 0, -4000), middle)
    assert carried(results, "local point") == resultant((800, 200, 600), middle)


@from_ifc4
def test_discrete_sine_and_parabolic_loads(tmp_path, schema):
    model, beam = propped(schema, prop=FIXED)
    forces = [model.new("IfcStructuralLoadSingleForce", None, None, None, -size) for size in (1e3, 3e3)]
    pair = model.new("IfcStructuralLoadConfiguration", None, forces, [[2.0], [3.0]])
    curve_action(model, "discrete", beam, "DISCRETE", pair)
    for kind in ("SINUS", "PARABOLA"):
        curve_action(model, kind, beam, kind, model.new("IfcStructuralLoadLinearForce", None, 0.0, 0.0, -1e3))
    results = solved(model, tmp_path)
    # Fixed-end moments: P a b² / L², 2 q L² / π³ and q L² / 15.
    assert reaction(results, "discrete")[4] == approx(-(1e3 * 2 * 16 + 3e3 * 27) / 36)
    assert reaction(results, "SINUS")[2] == approx(6e3 / math.pi)
    assert reaction(results, "SINUS")[4] == approx(-2 * 36e3 / math.pi**3, rel=1e-3)
    assert reaction(results, "PARABOLA")[2] == approx(2e3)
    assert reaction(results, "PARABOLA")[4] == approx(-36e3 / 15, rel=1e-3)


@from_ifc4
def test_a_load_with_its_own_edge_is_measured_along_that(tmp_path, schema):
    model, beam = cantilever(schema)
    draw(model, line(model, "part", beam), edge(model, (1, 0, 0), (4, 0, 0)))
    draw(model, line(model, "reversed", beam, {0: ZERO, 3: DOWN}), edge(model, (4, 0, 0), (1, 0, 0)))
    draw(model, line(model, "beside", beam), edge(model, (1, 0.2, 0), (4, 0.2, 0)))
    line(model, "beyond", beam, {5: ZERO, 7: DOWN})
    results = solved(model, tmp_path)
    assert carried(results, "part") == resultant((0, 0, -3000), (2.5, 0, 0))
    assert carried(results, "reversed") == resultant((0, 0, -1500), (2, 0, 0))
    assert carried(results, "beside") == resultant((0, 0, -3000), (2.5, 0.2, 0))
    assert carried(results, "beyond") == resultant(DOWN, (5 + 4 / 3, 0, 0))
    assert finding(results, "load_off_member").count("#") == 2


@every_schema
def test_loads_on_a_building_element_go_to_its_members(tmp_path, schema):
    model, beam = two_bars(schema)
    line(model, "uniform", beam)
    point(model, "point", beam, at=(5, 0, 0))
    draw(model, line(model, "on top", beam), edge(model, (1, 0, 0.1), (5, 0, 0.1)))
    results = solved(model, tmp_path)
    assert carried(results, "uniform") == resultant((0, 0, -6000), (3, 0, 0))
    assert carried(results, "point") == resultant(DOWN, (5, 0, 0))
    assert carried(results, "on top") == resultant((0, 0, -4000), (3, 0, 0.1))


def test_a_load_on_top_of_a_beam_in_pieces_is_shared_by_length(tmp_path):
    model, beam = two_bars("IFC4")
    model.node((6, 0, 0), FIXED)
    draw(model, line(model, "on top", beam), edge(model, (0, 0, 0.1), (6, 0, 0.1)))
    assert reaction(solved(model, tmp_path), "on top")[[2, 4]] == approx([3000, -36e3 / 12])


def test_a_load_tied_to_a_member_and_to_its_element_acts_once(tmp_path):
    model, member = cantilever()
    action = line(model, "Q", member)
    beam = model.element("IfcBeam", "Beam", [member])
    model.root("IfcRelConnectsStructuralActivity", RelatingElement=beam, RelatedStructuralActivity=action)
    assert applied(solved(model, tmp_path))["Q"] == approx((0, 0, -6000))


@from_ifc4
def test_loads_tied_to_nothing_go_where_they_are_drawn(tmp_path, schema):
    model, beam = two_bars(schema)
    untied(model, point(model, "point", beam, at=(3, 0, 0)))
    untied(
        model, draw(model, line(model, "line", beam, {0: ZERO, 3: DOWN}), edge(model, (1, 0, 0), (4, 0, 0)))
    )
    astray = untied(model, draw(model, line(model, "astray", beam), edge(model, (4, 0, 0), (7, 0, 0))))
    results = solved(model, tmp_path)
    assert carried(results, "point") == resultant(DOWN, (3, 0, 0))
    assert carried(results, "line") == resultant((0, 0, -1500), (3, 0, 0))
    assert applied(results)["astray"] == ZERO
    assert f"#{astray.id()}" in finding(results, "load_not_applied")


def test_an_untied_load_is_not_given_to_a_member_that_crosses_it(tmp_path):
    model, short = cantilever(start=(3, -1, 0), end=(3, 1, 0))
    model.node((0, 0, 0), FIXED, "Long")
    model.member("B2", (0, 0, 0), (6, 0, 0), BAR)
    untied(model, draw(model, line(model, "Q", short), edge(model, (0, 0, 0), (6, 0, 0))))
    assert reaction(solved(model, tmp_path), "Q", "Long")[2] == approx(6000)


def test_an_untied_moment_at_a_node_acts_on_the_node_and_not_behind_a_hinge(tmp_path):
    model, _ = cantilever(start=(9, 0, 0), end=(12, 0, 0))
    model.node((0, 0, 0), FIXED)
    model.node((6, 0, 0), FIXED, "Wall")
    hinged = model.member("B2", (0, 0, 0), (6, 0, 0), BAR, releases=(None, HINGE))
    untied(model, point(model, "M", hinged, ZERO, moment=(0, 500, 0), at=(6, 0, 0)))
    assert reaction(solved(model, tmp_path), "M", "Wall") == approx([0, 0, 0, 0, -500, 0], abs=1e-5)


def test_a_load_on_a_curve_connection_goes_to_the_members_along_it(tmp_path):
    model, _ = two_bars("IFC4")
    connection = draw(model, model.root("IfcStructuralCurveConnection"), edge(model, (1, 0, 0), (6, 0, 0)))
    line(model, "Q", connection)
    assert carried(solved(model, tmp_path), "Q") == resultant((0, 0, -5000), (3.5, 0, 0))


@every_schema
def test_a_placement_locates_a_point_load(tmp_path, schema):
    model, beam = cantilever(schema, start=(1, 0, 5), end=(7, 0, 5))
    point(model, "Q", beam).ObjectPlacement = placement(model, (3, 0, 5))
    assert carried(solved(model, tmp_path), "Q") == resultant(DOWN, (2, 0, 0))


def test_placements_measured_along_their_members_are_read_so_throughout_the_file(tmp_path):
    model, low = cantilever("IFC2X3", start=(1, 0, 0), end=(7, 0, 0))
    high = model.member("B2", (7, 0, 0), (7, 0, 3), BAR)
    point(model, "low", low).ObjectPlacement = placement(model, (2, 0, 0))
    point(model, "high", high, (1000, 0, 0)).ObjectPlacement = placement(model, (2, 0, 0))
    results = solved(model, tmp_path)
    assert carried(results, "low") == resultant(DOWN, (2, 0, 0))
    assert carried(results, "high") == resultant((1000, 0, 0), (6, 0, 2))


@pytest.mark.parametrize(
    ("trimmed", "step", "parameters"), [(True, 1, (0.25, 1)), (True, 1, (1.5, 6)), (False, 2, (0.75, 3))]
)
def test_ifc2x3_locations_as_parameters_on_a_curve(tmp_path, trimmed, step, parameters):
    model, beam = cantilever("IFC2X3")
    curve = model.new("IfcLine", model.point(ZERO), model.new("IfcVector", model.direction((1, 0, 0)), step))
    if trimmed:
        curve = model.new("IfcTrimmedCurve", curve, [model.point(ZERO)], [model.point((6, 0, 0))], True)
    action = line(model, "Q", beam, {0: ZERO, 6: DOWN})
    for shape, value in zip(action.VaryingAppliedLoadLocation.ShapeRepresentations, parameters, strict=True):
        shape.Items = [model.new("IfcPointOnCurve", curve, float(value))]
    assert carried(solved(model, tmp_path), "Q") == resultant((0, 0, -2250), (4.5, 0, 0))


def test_locations_from_0_to_1_are_lengths_and_are_queried(tmp_path):
    model, beam = cantilever()
    line(model, "Q", beam, {0: DOWN, 1: DOWN})
    results = solved(model, tmp_path)
    assert applied(results)["Q"] == approx(DOWN)
    assert "load_locations" in codes(results.findings)
    model, beam = cantilever(length=1e-3)
    line(model, "Q", beam, {0: DOWN, 1e-3: DOWN})
    assert "should be lengths" in finding(solved(model, tmp_path), "load_not_applied")


@from_ifc4
def test_a_local_load_on_a_node_follows_its_condition_axes(tmp_path, schema):
    model, _ = cantilever(schema)
    tip = model.node((6, 0, 0))
    tip.ConditionCoordinateSystem = axes(model, z=(0, 1, 0))
    point(model, "Q", tip, local=True)
    assert carried(solved(model, tmp_path), "Q") == resultant((0, -1000, 0), (6, 0, 0))


@every_schema
def test_settlements(tmp_path, schema):
    model, _ = propped(schema, length=1e-3)
    settle(model, "sinks", model.node((6, 0, 0)), None, None, -10.0)
    settle(model, "tilts", model.node(ZERO), None, None, None, None, 0.001)
    slides = settle(model, "slides", model.node((6, 0, 0)), 10.0)
    results = solved(model, tmp_path)
    assert reaction(results, "sinks", "Prop")[2] == approx(-3 * E * STRONG * 0.01 / 6**3)
    assert reaction(results, "tilts", "Prop")[2] == approx(3 * E * STRONG * 0.001 / 6**2)
    assert f"#{slides.id()} is not applied" in finding(results, "load_not_applied")


@every_schema
@pytest.mark.parametrize("backwards", [False, True])
def test_temperatures(tmp_path, schema, backwards):
    model, _ = cantilever(schema, end=(-1, 0, 0))
    model.node((6, 0, 0), PINNED, "Prop")
    beam = model.member("B2", *[ZERO, (6, 0, 0)][:: -1 if backwards else 1], BAR)
    temperature(model, "uniform", beam, 20, 0, 0)
    temperature(model, "top", beam, 0, 0, 10)
    temperature(model, "side", beam, 0, 10, 0)
    results = solved(model, tmp_path)
    # The bar curves away from its warmer face, and the prop pushes its tip back with 3 E I κ / 2 L.
    assert reaction(results, "uniform", "Prop")[0] == approx(-E * AREA * ALPHA * 20)
    assert reaction(results, "top", "Prop")[2] == approx(E * STRONG * ALPHA * 10 / 0.2 / 4)
    sign = -1 if backwards else 1
    assert reaction(results, "side", "Prop")[1] == approx(sign * E * WEAK * ALPHA * 10 / 0.1 / 4)


def test_a_temperature_with_its_own_edge_warms_only_the_members_along_it(tmp_path):
    model, beam = two_bars("IFC4")
    model.node((6, 0, 0), PINNED, "Prop")
    draw(model, temperature(model, "one bar", beam, 30, 0, 0), edge(model, ZERO, (2, 0, 0)))
    half = draw(model, temperature(model, "half a bar", beam, 30, 0, 0), edge(model, ZERO, (1, 0, 0)))
    results = solved(model, tmp_path)
    assert reaction(results, "one bar", "Prop")[0] == approx(-E * AREA * ALPHA * 30 * 2 / 6)
    assert f"#{half.id()} is not applied" in finding(results, "load_not_applied")
