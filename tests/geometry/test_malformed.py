"""Whatever is wrong with an element, reading it gives a shape or `Unreadable`."""

import random
import re
from contextlib import suppress

import ifcopenshell
import numpy as np
import pytest

from ifccheck.ifc.entities import Unreadable
from tests.geometry.builder import Model, X, Z, prism_faces
from tests.geometry.sections import FLAT, IPE300, RHS

VALUE = re.compile(r"(?<=[(,])(#\d+|-?\d+\.\d*|\.[A-Z]+\.|\([^()]*\))(?=[,)])")
FRAMEWORK = re.compile(r"UNIT|PROJECT|CONTEXT")


def sound_model():
    model = Model()
    solid = model.extrusion(RHS.outline(model), 3)
    model.opening(model.element("Beam", model.mapped([solid])), model.block((1, -1, 0), (1.2, 1, 0.05)))
    clipped = model.less(model.extrusion(IPE300.profile(model), 4), model.half_space(3 * X, X + Z))
    model.element("Beam", clipped, axis=[(0, 0, 0), (4, 0, 0)])
    model.element("Beam", model.mesh(prism_faces(FLAT.rings(), 0 * X, 2 * X)))
    model.element("Beam", model.new("SweptDiskSolid", model.arc((0, 0), 2, 0, 0.3), 0.02))
    return model


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_file_raises_nothing_else(seed):
    model, chance = sound_model(), random.Random(seed)
    text = model.file.to_string()
    entities = len(list(model.file))
    lines = re.finditer(r"^#\d+=.*$", text, re.MULTILINE)
    places = [
        v.span()
        for line in lines
        if not FRAMEWORK.search(line[0])
        for v in VALUE.finditer(text, *line.span())
    ]
    for start, end in chance.sample(places, 25):
        other = f"#{chance.randint(1, entities)}"
        value = chance.choice(["$", "0.", "-1.", "1.E300", "()", "'x'", other, other])
        model.file = ifcopenshell.file.from_string(text[:start] + value + text[end:])
        geometry = model.geometry()
        for element in model.file.by_type("IfcBeam"):
            with suppress(Unreadable):
                shape = geometry.member(element)
                assert all(
                    np.isfinite(s.axes).all() and s.length > 0 for strand in shape.strands for s in strand
                )
            for read in (geometry.bounds, geometry.plate if element.id() % 2 else geometry.footprint):
                with suppress(Unreadable):
                    read(element)


def test_the_reason_is_a_clause():
    model = Model()
    solid = model.extrusion(IPE300.profile(model), 3)
    endless = model.less(solid, solid)
    endless.FirstOperand = endless
    nested = model.mapped([solid])
    nested.MappingSource.MappedRepresentation.Items = [nested]
    reasons = {
        "it has no geometry": (),
        "its extrusion has no depth": (model.extrusion(IPE300.profile(model), 0),),
        "its body has no volume": (model.less(solid, model.block((-1, -1, -1), (4, 1, 1))),),
        "its body is defined by itself": (endless,),
        "its definition is incomplete or malformed": (nested,),
    }
    for reason, items in reasons.items():
        with pytest.raises(Unreadable, match=reason):
            model.geometry().member(model.element("Beam", *items))
