"""The public models, with the geometry kernel as an independent witness."""

from contextlib import suppress
from functools import cache
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from pytest import approx

from ifccheck.ifc.entities import Unreadable, instances
from ifccheck.ifc.geometry.drawing import covered
from ifccheck.ifc.geometry.reader import Geometry
from ifccheck.ifc.placement import Placements
from ifccheck.ifc.profiles import Profiles
from ifccheck.ifc.units import read_units
from ifccheck.model.solids import UNCUT

MODELS = Path(__file__).parents[3] / "shared" / "models"
pytestmark = pytest.mark.skipif(not MODELS.is_dir(), reason="the public models are not in ../shared/models")

NAMES = (
    "allplan_slab_on_columns",
    "archicad20_fzk_haus_de",
    "archicad_steel_nl",
    "axisvm_steel_frame_loads",
    "bonsai_steel_frame",
    "bsi_beams_cardinal_points_4x3",
    "freecad_column_grid",
    "geometrygym_great_court_roof",
    "homeskz_timber_house_ja",
    "revit2012_restaurant_large",
    "revit2014_structure_nl",
    "revit2017_frame_10_storeys_zh",
    "revit2021_steel_au",
    "revit2022_concrete_frame_es",
    "revit2024_steel_dtv",
    "revit2024_steel_rv",
    "sds2_steel_sculpture_inch",
    "sketchup_house_structure_mesh",
    "tekla_precast_hall_nl",
    "tekla_steel_frame_uk",
)
SAMPLE = 20  # elements of each file go through the kernel


@cache
def opened(name):
    file = ifcopenshell.open(MODELS / f"{name}.ifc")
    units = read_units(file, name)
    placements = Placements(units.length)
    return file, Geometry(file, units, placements, Profiles(units, placements))


@cache
def members(name):
    file, geometry = opened(name)
    return [
        (e, geometry.member(e))
        for kind in ("IfcBeam", "IfcColumn", "IfcMember")
        for e in instances(file, kind)
    ]


def witnessed(shapes):
    """A sample, each with the kernel's points and its volume; None where its faces do not agree on one."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    for element, shape in shapes[:: max(1, len(shapes) // SAMPLE)]:
        made = ifcopenshell.geom.create_shape(settings, element)
        points = np.reshape(made.geometry.verts, (-1, 3))
        triangles = points[np.reshape(made.geometry.faces, (-1, 3))]
        one, other = (abs(np.linalg.det(triangles - apex).sum()) / 6 for apex in (points[0], points[0] + 7))
        yield shape, points, one if one == approx(other, rel=1e-3) else None


@pytest.mark.parametrize("name", NAMES)
def test_every_member_with_a_body_has_an_axis_and_a_section(name):
    profiles = {
        s.profile for _, m in members(name) if m.form != "axis" for strand in m.strands for s in strand
    }
    assert profiles
    assert all(covered(profile).area > 0 for profile in profiles)


@pytest.mark.parametrize("name", NAMES)
def test_members_agree_with_the_kernel(name):
    for shape, points, volume in witnessed([each for each in members(name) if each[1].form != "axis"]):
        stretches = [stretch for strand in shape.strands for stretch in strand]
        assert (*shape.bounds.low, *shape.bounds.high) == approx((*points.min(0), *points.max(0)), abs=3e-3)
        if not shape.curved:
            along, own = (
                points @ stretches[0].axes[0],
                [p @ s.axes[0] for s in stretches for p in (s.start, s.end)],
            )
            assert (min(own), max(own)) == approx((along.min(), along.max()), abs=1e-3)
        if volume:
            assert shape.volume == approx(volume, rel=0.02)
        if volume and shape.cuts == UNCUT and not shape.tapered:
            areas = [covered(stretch.profile).area for stretch in stretches]
            mitres = (
                max(areas) * 2 * max(np.ptp(np.reshape(covered(stretches[0].profile).bounds, (2, 2)), axis=0))
            )
            assert sum(a * s.length for a, s in zip(areas, stretches, strict=True)) < 1.02 * volume + mitres


@pytest.mark.parametrize("name", NAMES)
def test_plates_have_the_volume_that_the_kernel_finds(name):
    (file, geometry), shapes = opened(name), []
    for element in (e for kind in ("IfcSlab", "IfcWall", "IfcFooting") for e in instances(file, kind)):
        with suppress(Unreadable):
            shapes.append((element, geometry.plate(element)))
    for shape, _, volume in witnessed(shapes):
        assert volume is None or shape.volume == approx(volume, rel=0.02)


def test_the_two_exports_of_the_revit_frame_give_the_same_members():
    reference = {element.GlobalId: shape for element, shape in members("revit2024_steel_rv")}
    assert len(reference) == 47
    for element, shape in members("revit2024_steel_dtv"):
        for (one,), (other,) in zip(shape.strands, reference[element.GlobalId].strands, strict=True):
            assert (*one.start, *one.end) == approx((*other.start, *other.end), abs=1e-3)
            assert one.axes == approx(other.axes, abs=1e-6)
            drawn = covered(one.profile)
            assert drawn.symmetric_difference(covered(other.profile)).area < 0.01 * drawn.area


@pytest.mark.parametrize(
    ("name", "number", "lengths"),
    [
        ("revit2024_steel_dtv", 372, [7.67]),
        ("revit2024_steel_dtv", 529, [7.65, 7.67]),
        ("revit2017_frame_10_storeys_zh", 623, [4.6]),
        ("homeskz_timber_house_ja", 3574, [0.91]),
        ("revit2012_restaurant_large", 187438, [54 * 0.3048]),
    ],
)
def test_lengths_that_were_read_from_the_files(name, number, lengths):
    file, geometry = opened(name)
    strands = geometry.member(file.by_id(number)).strands
    assert [stretch.length for (stretch,) in strands] == approx(lengths, rel=0.01)
