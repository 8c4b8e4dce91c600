"""One structure gives one result, in every schema and unit, and wherever it stands."""

import numpy as np
import pytest
from pytest import approx

import ifccheck
from sample_models.builder import FIXED, HINGE, PINNED, Model
from tests.reading.kit import (
    DOWN,
    SCHEMAS,
    applied,
    axes,
    cantilever,
    carried,
    draw,
    edge,
    every_schema,
    placement,
    resultant,
    solved,
    vertex,
)
from tests.support import HEB200, IPE300, checked, codes

INCH, POUND = 0.0254, 4.4482216152605
AS_DRAWN = np.eye(3)
Z_DOWN = np.diag([1.0, -1.0, -1.0])
TURNED = np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]])


def space_frame(model, own=AS_DRAWN):
    """`own` holds the axes in which the file gives the frame."""

    def v(*vector):
        return tuple((own.T @ vector).tolist())

    model.node(v(0, 0, 0), FIXED, "A")
    model.node(v(6, 0, 0), (True, True, True, 2e6, 2e6, 2e6), "B")
    model.node(v(6, 4, 4), PINNED, "C")
    left = model.member("C1", v(0, 0, 0), v(0, 0, 3), HEB200, z=v(1, 0, 0))
    model.member("C2", v(6, 0, 0), v(6, 0, 4), HEB200, z=v(1, 0.3, 0))
    rafter = model.member("R1", v(0, 0, 3), v(6, 0, 4), IPE300, z=v(0, 0, 1))
    tie = model.member("B1", v(6, 0, 4), v(6, 4, 4), IPE300, z=v(0, 0, 1), releases=(HINGE, None))
    dead, live, wind = model.case("G", "permanent"), model.case("Q", "imposed"), model.case("W", "wind")
    model.line_load(dead, rafter, v(0, 0, -4000), projected=True)
    model.line_load(live, rafter, {1: v(0, 0, -2000), 5: v(0, 0, -6000)})
    model.point_load(live, tie, v(0, 0, -9000), moment=v(700, 0, 0), at=v(6, 1, 4))
    model.line_load(wind, left, (0, 300, 1500), local=True)
    model.point_load(wind, model.node(v(0, 0, 3)), v(2000, 500, 0))
    return model


def stand(model, origin, turn):
    """Gives every item, and the model, one placement."""
    shared = placement(model, origin, z=turn[:, 2], x=turn[:, 0])
    for product in model.file.by_type("IfcProduct"):
        product.ObjectPlacement = product.ObjectPlacement and shared
    if model.file.schema != "IFC2X3":
        model.analysis.SharedPlacement = shared
    return model


def in_inches_and_pounds(schema):
    model = Model(schema=schema)
    for unit in model.file.by_type("IfcSIUnit"):
        if size := {"LENGTHUNIT": INCH, "FORCEUNIT": POUND}.get(unit.UnitType):
            si = model.new("IfcSIUnit", None, unit.UnitType, None, unit.Name)
            measure = model.new("IfcMeasureWithUnit", model.new("IfcReal", size), si)
            converted = model.new("IfcConversionBasedUnit", None, unit.UnitType, "Customary", measure)
            for holder in model.file.get_inverse(unit):
                if holder.is_a("IfcUnitAssignment"):
                    holder.Units = [converted if each == unit else each for each in holder.Units]
                else:
                    holder.Unit = converted
    model.length, model.force = INCH, POUND
    return model


def declaring(model, *kinds):
    units = model.project.UnitsInContext
    units.Units = [unit for unit in units.Units if unit.UnitType in kinds]
    return model


def outcome(results, turn=AS_DRAWN):
    forces = [
        np.reshape(support.reactions[case], (2, 3)) @ turn
        for support in sorted(results.supports, key=lambda support: support.name)
        for case in ("G", "Q", "W", "Self-weight")
    ]
    return np.ravel(forces), [element.utilisation for element in results.elements]


@pytest.fixture(scope="module")
def same(tmp_path_factory):
    forces, utilisations = outcome(checked(space_frame(Model()), tmp_path_factory.mktemp("frame")))

    def compare(results, turn=AS_DRAWN):
        found = outcome(results, turn)
        assert found[0] == approx(forces, rel=1e-6, abs=1e-3)
        assert found[1] == approx(utilisations, rel=1e-6)

    return compare


@every_schema
@pytest.mark.parametrize(("length", "force"), [(1, 1e3), (1e-3, 1), (1e-2, 1e6)])
def test_metric_units(tmp_path, same, schema, length, force):
    same(checked(space_frame(Model(schema=schema, length=length, force=force)), tmp_path))


@every_schema
def test_inches_and_pounds(tmp_path, same, schema):
    same(checked(space_frame(in_inches_and_pounds(schema)), tmp_path))


@pytest.mark.parametrize(("length", "force"), [(1, 1e3), (1e-3, 1), (1e-3, 1e3)])
def test_undeclared_units_follow_those_of_length_and_force(tmp_path, same, length, force):
    model = declaring(space_frame(Model(length=length, force=force)), "LENGTHUNIT", "FORCEUNIT")
    results = checked(model, tmp_path)
    same(results)
    assert "undeclared_units" in codes(results.assumptions)


@every_schema
@pytest.mark.parametrize("length", [1, 1e-3])
def test_turned_and_500_km_away(tmp_path, same, schema, length):
    model = stand(space_frame(Model(schema=schema, length=length)), (4e5, 3e5, 200), TURNED)
    same(checked(model, tmp_path), TURNED)


@every_schema
def test_z_down(tmp_path, same, schema):
    same(checked(stand(space_frame(Model(schema=schema), Z_DOWN), (0, 0, 0), Z_DOWN), tmp_path))


@pytest.mark.parametrize("schema", SCHEMAS[1:])
def test_items_without_a_placement_take_the_shared_one(tmp_path, same, schema):
    model = stand(space_frame(Model(schema=schema)), (10, 20, 0), TURNED)
    for product in model.file.by_type("IfcProduct"):
        product.ObjectPlacement = None
    same(checked(model, tmp_path), TURNED)


def test_an_ifc2x3_member_with_its_own_placement_moves_no_other(tmp_path, same):
    model = space_frame(Model(schema="IFC2X3"))
    for item in model.file.by_type("IfcStructuralItem"):
        item.ObjectPlacement = None
    column = model.file.by_type("IfcStructuralCurveMember")[1]
    column.ObjectPlacement = placement(model, (6, 0, 0), z=(-1, 0, 0), x=(0, 0, 1))
    draw(model, column, edge(model, (0, 0, 0), (4, 0, 0)))
    same(checked(model, tmp_path))


def test_an_ifc2x3_angle_turns_with_the_model(tmp_path, same):
    model = stand(space_frame(Model(schema="IFC2X3")), (0, 0, 0), TURNED)
    model.file.by_type("IfcRelAssociatesProfileProperties")[0].ProfileOrientation = model.new(
        "IfcPlaneAngleMeasure", 0.0
    )
    same(checked(model, tmp_path), TURNED)


def test_an_edge_and_a_vertex_inside_mapped_items(tmp_path):
    model, beam = cantilever(start=(0, 2, 0), end=(6, 2, 0))
    for product, item in [
        (beam, edge(model, (0, 0, 0), (6, 0, 0))),
        (model.node((0, 2, 0)), vertex(model, (0, 0, 0))),
    ]:
        source = model.new(
            "IfcRepresentationMap", axes(model), draw(model, product, item).Representation[2][0]
        )
        target = model.new("IfcCartesianTransformationOperator3D", LocalOrigin=model.point((0, 2, 0)))
        draw(model, product, model.new("IfcMappedItem", source, target))
    model.line_load(model.case("Q", "imposed"), beam, DOWN)
    assert carried(solved(model, tmp_path), "Q") == resultant((0, 0, -6000), (3, 0, 0))


@pytest.mark.parametrize(
    ("value", "setting", "per_metre"),
    [(5, "auto", 5e3), (5000, "auto", 5e3), (5000, "base", 5e6), (5, "SI", 5)],
)
def test_an_undeclared_line_load_in_a_file_in_millimetres(tmp_path, value, setting, per_metre):
    model, beam = cantilever(length=1e-3)
    model.line_load(model.case("Q", "imposed"), beam, (0, 0, -value * 1000))
    declaring(model, "LENGTHUNIT", "FORCEUNIT")
    results = checked(model, tmp_path, analysis={"undeclared_units": setting})
    assert applied(results)["Q"][2] == approx(-6 * per_metre)


def test_tiny_loads_in_a_file_without_a_unit_of_force_cannot_pass_unnoticed(tmp_path):
    model, beam = cantilever(force=1e3)
    model.line_load(model.case("Q", "imposed"), beam, (0, 0, -12e3))
    path = declaring(model, "LENGTHUNIT").save(tmp_path / "model.ifc")
    assert "loads_implausible" in codes(ifccheck.check(path).findings)
    confirmed = ifccheck.Settings(analysis={"undeclared_units": "base"})
    assert "loads_implausible" not in codes(ifccheck.check(path, confirmed).findings)


def test_a_line_load_unit_built_on_the_pound_of_mass_is_not_believed(tmp_path):
    model = in_inches_and_pounds("IFC4")
    kilogram = model.new("IfcSIUnit", None, "MASSUNIT", "KILO", "GRAM")
    measure = model.new("IfcMeasureWithUnit", model.new("IfcReal", 0.45359237), kilogram)
    (unit,) = (each for each in model.file.by_type("IfcDerivedUnit") if each.UnitType == "LINEARFORCEUNIT")
    unit.Elements[0].Unit = model.new("IfcConversionBasedUnit", None, "MASSUNIT", "pound", measure)
    assert applied(checked(space_frame(model), tmp_path))["G"] == approx((0, 0, -24000))
