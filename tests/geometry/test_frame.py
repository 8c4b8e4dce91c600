"""One frame gives the same members however it is written."""

import math

import ifcopenshell.validate
import numpy as np
import pytest
import shapely
from pytest import approx

from ifccheck.ifc.geometry.drawing import covered
from ifccheck.library.files import Mappings
from ifccheck.model.solids import UNCUT
from ifccheck.sections.catalogue import load_catalogue
from ifccheck.sections.identify import identify
from tests.geometry.builder import MEMBERS, SCHEMAS, WAYS, frame

SETTINGS = {
    "in metres": {},
    "in millimetres and degrees": {"unit": 1e-3, "degrees": True},
    "turned": {"turn": 2.3},
    "500 km away": {"unit": 1e-3, "turn": -0.4, "shift": (4e5, -3e5, 120)},
}


def shapes(model):
    geometry = model.geometry()
    return {each.Name: geometry.member(each) for each in model.file.by_type("IfcElement")}


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("way", WAYS)
def test_each_member_is_where_it_was_put_with_the_section_it_was_given(way, schema, setting):
    options = SETTINGS[setting]
    cos, sin = math.cos(options.get("turn", 0)), math.sin(options.get("turn", 0))
    turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    found = shapes(frame(way, schema=schema, **options))
    for member in MEMBERS:
        shape = found[member.name]
        ((stretch,),) = shape.strands
        ends = np.array([member.start, member.end]) @ turn + options.get("shift", 0)
        start, end = sorted(ends.tolist(), key=lambda point: np.round(point, 6)[[2, 0, 1]].tolist())
        assert (*stretch.start, *stretch.end) == approx((*start, *end), abs=1e-6)
        assert stretch.axes[0] * stretch.length == approx(stretch.end - stretch.start, abs=1e-6)
        assert np.linalg.det(stretch.axes) == approx(1)
        into_drawing = np.array(member.axes()[1:]) @ turn @ stretch.axes[1:].T
        outer, *voids = (ring @ into_drawing for ring in member.section.rings(chords=32))
        assert covered(stretch.profile).hausdorff_distance(shapely.Polygon(outer, voids)) < 5e-4
        assert shape.form == way
        assert (shape.curved, shape.tapered, shape.cuts) == (False, False, UNCUT)


@pytest.mark.parametrize("way", WAYS[1:])
def test_the_sections_and_axes_are_those_of_the_parametric_frame(way):
    catalogue, expected = load_catalogue(Mappings()), shapes(frame())
    for name, shape in shapes(frame(way, unit=1e-3)).items():
        stretch, other = shape.strands[0][0], expected[name].strands[0][0]
        section, wanted = (identify(each.profile, [], catalogue).section for each in (stretch, other))
        assert stretch.axes == approx(other.axes, abs=1e-5)
        assert section.shape == wanted.shape
        assert (section.A, section.I_y, section.I_z) == approx((wanted.A, wanted.I_y, wanted.I_z), rel=0.01)


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("way", WAYS)
def test_the_frame_is_a_valid_file(way, schema):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(frame(way, schema=schema).file, log)
    assert log.statements == []
