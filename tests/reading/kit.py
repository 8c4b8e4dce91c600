"""Small models whose reactions have closed forms, and the IFC that the builder does not write."""

import numpy as np
import pytest
from pytest import approx

from ifccheck.ifc.document import open_document
from ifccheck.ifc.reader import read_building
from sample_models.builder import FIXED, Model, shape
from tests.support import WEIGHTLESS, checked

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
every_schema = pytest.mark.parametrize("schema", SCHEMAS)
from_ifc4 = pytest.mark.parametrize("schema", SCHEMAS[1:])

BAR = shape("IfcRectangleProfileDef", "Bar", XDim=100, YDim=200)
E, ALPHA = 210e9, 12e-6  # EN 1993-1-1, 3.2.6
AREA, STRONG, WEAK = 0.1 * 0.2, 0.1 * 0.2**3 / 12, 0.2 * 0.1**3 / 12
WEIGHT = 7850 * 9.81 * AREA  # N/m
DOWN = (0, 0, -1000)


def cantilever(schema="IFC4", end=(6, 0, 0), start=(0, 0, 0), z=None, **units):
    """Fixed at its start, so that the reaction shows the size and the place of any load. Returns both."""
    model = Model(schema=schema, **units)
    model.node(start, FIXED, "Root")
    return model, model.member("B1", start, end, BAR, z=z)


def propped(schema="IFC4", prop=(False, False, True, False, False, False), **file):
    model, beam = cantilever(schema, **file)
    model.node(file.get("end", (6, 0, 0)), prop, "Prop")
    return model, beam


def solved(model, folder, **settings):
    return checked(model, folder, **{"analysis": WEIGHTLESS, **settings})


def read(model, folder):
    return read_building(open_document(model.save(folder / "model.ifc")), "auto")


def reaction(results, case, support="Root"):
    (found,) = (each for each in results.supports if each.name == support)
    return np.array(found.reactions[case])


def carried(results, case):
    """The force on a cantilever, and its moment about the root."""
    return -reaction(results, case)


def resultant(force, at=(0, 0, 0), rel=1e-7):
    return approx([*force, *np.cross(at, force)], rel=rel, abs=1e-3)


def applied(results):
    return {case.name: case.applied for case in results.load_cases}


def finding(results, code):
    return " ".join(each.text for each in results.findings if each.code == code)


def axes(model, origin=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
    return model.new("IfcAxis2Placement3D", model.point(origin), model.direction(z), model.direction(x))


def placement(model, *args, **named):
    return model.new("IfcLocalPlacement", None, axes(model, *args, **named))


def vertex(model, position):
    return model.new("IfcVertexPoint", model.point(position))


def edge(model, start, end):
    return model.new("IfcEdge", vertex(model, start), vertex(model, end))


def draw(model, product, item):
    representation = model.new("IfcTopologyRepresentation", model.context, "Reference", "Edge", [item])
    product.Representation = model.new("IfcProductDefinitionShape", None, None, [representation])
    return product


def ties(model, action):
    relations = model.file.by_type("IfcRelConnectsStructuralActivity")
    return [each for each in relations if each.RelatedStructuralActivity == action]


def untied(model, action):
    for relation in ties(model, action):
        model.file.remove(relation)
    return action


def group(model, name, items, kind="LOAD_GROUP", coefficient=1.0, **named):
    named = {"ActionType": "NOTDEFINED", "ActionSource": "NOTDEFINED", **named}
    made = model.root("IfcStructuralLoadGroup", name, PredefinedType=kind, Coefficient=coefficient, **named)
    if items:
        assign(model, made, items)
    return made


def assign(model, holder, items, factor=None):
    named = {"RelatedObjects": list(items), "RelatingGroup": holder}
    if factor is None:
        return model.root("IfcRelAssignsToGroup", **named)
    return model.root("IfcRelAssignsToGroupByFactor", Factor=float(factor), **named)


def rewritten(model, folder, old, new):
    """The path of the model, with text in it that the builder would refuse to write."""
    path = model.save(folder / "model.ifc")
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))
    return path
