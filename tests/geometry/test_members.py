"""Members, written in each of the ways that exporters use."""

import math

import numpy as np
import pytest
from pytest import approx

from ifccheck.ifc.entities import Unreadable
from ifccheck.ifc.geometry.drawing import covered
from ifccheck.model.section import Shape
from ifccheck.model.solids import UNCUT
from tests.geometry.builder import Model, X, Y, Z, prism_faces, tube_faces
from tests.geometry.sections import ANGLE, IPE300, RHS, UPE200

IPE300_AREA = 53.8e-4


@pytest.fixture
def model():
    return Model(unit=1e-3)


def read(model, *items, kind="Beam", **options):
    return model.geometry().member(model.element(kind, *items, **options))


def only(shape):
    ((stretch,),) = shape.strands
    return stretch


def ends(shape):
    return (*shape.strands[0][0].start, *shape.strands[0][-1].end)


def sides(stretch):
    """The width and the depth of its section."""
    left, bottom, right, top = covered(stretch.profile).bounds
    return right - left, top - bottom


def area(stretch):
    return covered(stretch.profile).area


def beam(model, length=6, section=IPE300, **position):
    return model.extrusion(section.profile(model), length, **position)


def rectangle(b, h, z=0.0):
    return np.array([(-b / 2, z - h / 2), (b / 2, z - h / 2), (b / 2, z + h / 2), (-b / 2, z + h / 2)])


def side_view(model, *rings, width=0.2):
    """Drawn in X and Z, and extruded through the thickness."""
    return model.extrusion(model.outline(*rings), width, (0, width / 2, 0), -Y, X)


def drill(model, x, diameter, heading=Y):
    return model.extrusion(model.profile("Circle", Radius=diameter / 2), 4, x * X - 2 * heading, heading, Z)


def test_the_axis_passes_through_a_profile_that_is_turned_and_shifted(model):
    stretch = only(read(model, model.extrusion(IPE300.profile(model, at=(0.1, -0.15), angle=math.pi / 2), 6)))
    assert (*stretch.start, *sides(stretch)) == approx((0, 0.1, -0.15, 0.3, 0.15))
    assert stretch.axes == approx(np.eye(3))


def test_a_mirrored_channel_in_nested_maps_opens_the_other_way(model):
    mirrored = model.mapped([beam(model, section=UPE200)], y=-Y)
    stretch = only(read(model, model.mapped([mirrored], origin=(1, 2, 3))))
    assert (*stretch.start, *stretch.end) == approx((1, 2, 3, 7, 2, 3))
    assert stretch.profile.dimensions.shape is Shape.CHANNEL
    assert covered(stretch.profile).centroid.x == approx(0.040 - 0.0256, abs=1e-4)


def test_a_scaled_map_scales_the_section(model):
    shape = read(model, model.mapped([beam(model)], scale=0.5))
    assert (shape.length, *sides(only(shape))) == approx((3, 0.075, 0.15))


def test_a_clipped_member_has_the_clipped_length_and_its_own_profile(model):
    shape = read(model, model.less(beam(model), model.half_space(5 * X, X + Z), model.half_space(X, -X)))
    assert ends(shape) == approx((1, 0, 0, 5.15, 0, 0))
    assert only(shape).profile.dimensions.h == approx(0.3)
    assert shape.cuts == UNCUT
    assert shape.volume == approx(4 * IPE300_AREA, rel=5e-3)


def test_a_solid_that_takes_off_an_end_shortens_the_member(model):
    shape = read(model, model.less(beam(model), model.block((4.5, -1, -1), (9, 1, 1))))
    assert (shape.length, shape.bounds.high[0], shape.cuts) == (approx(4.5), approx(4.5), UNCUT)


def test_an_intersection_keeps_what_is_common(model):
    common = model.new("BooleanResult", "INTERSECTION", beam(model), model.block((1, -1, -1), (3, 1, 1)))
    assert ends(read(model, common)) == approx((1, 0, 0, 3, 0, 0))


def test_a_member_that_is_clipped_along_its_length_loses_its_profile(model):
    stretch = only(read(model, model.less(beam(model), model.half_space((0, 0, 0), Z))))
    assert (stretch.profile.name, stretch.profile.dimensions) == ("", None)
    assert area(stretch) == approx(IPE300_AREA / 2, rel=2e-3)


def test_a_bounded_half_space_cuts_only_within_its_boundary(model):
    plane = model.half_space(0.1 * Z, Z).BaseSurface
    boundary = model.polyline([(2, -1), (2.4, -1), (2.4, 1), (2, 1)], closed=True)
    cutter = model.new("PolygonalBoundedHalfSpace", plane, False, model.axes(), boundary)
    shape = read(model, model.less(model.block((0, -0.1, -0.2), (6, 0.1, 0.2)), cutter))
    assert (shape.openings, shape.cuts.remaining, shape.volume) == (True, approx(0.75), approx(0.472))


@pytest.mark.parametrize("heading", [Y, (X + Y) / 2**0.5])
@pytest.mark.parametrize("x", [0.3, 1.234, 3.0])
@pytest.mark.parametrize("way", ["boolean", "opening"])
def test_a_web_hole_is_never_lost(model, way, x, heading):
    hole = drill(model, x, 0.15, heading)
    element = model.element("Beam", model.less(beam(model), hole) if way == "boolean" else beam(model))
    if way == "opening":
        model.opening(element, hole)
    shape = model.geometry().member(element)
    assert shape.openings
    assert shape.cuts.remaining == approx(1 - 0.15 * 0.0071 / IPE300_AREA, abs=5e-3)
    assert only(shape).profile.dimensions.shape is Shape.I


def test_an_opening_that_misses_the_member_is_none_and_one_with_no_shape_is(model):
    missed, unknown = (model.element("Beam", beam(model)) for _ in range(2))
    model.opening(missed, model.block((2, 0.01, -0.1), (3, 1, 0.1)))
    model.opening(unknown)
    assert [model.geometry().member(each).openings for each in (missed, unknown)] == [False, True]


@pytest.mark.parametrize("pitch", [0.21, 0.3, 0.6])
def test_a_cellular_beam_has_openings(model, pitch):
    holes = [drill(model, x, 0.2) for x in np.arange(0.15, 1.9, pitch)]
    assert read(model, model.less(beam(model, 2), *holes)).openings


def test_a_slot_over_most_of_the_length_is_an_opening(model):
    assert read(model, model.less(beam(model), model.block((0.3, -1, -0.05), (5.7, 1, 0.05)))).openings


@pytest.mark.parametrize("cut", ["cope", "bolt hole"])
def test_a_cut_at_an_end_is_a_notch(model, cut):
    cutter = model.block((-1, -1, 0.11), (0.1, 1, 1)) if cut == "cope" else drill(model, 0.06, 0.022)
    shape = read(model, model.less(beam(model), cutter))
    assert (shape.cuts.notched, shape.openings, shape.length) == (True, False, approx(6))


def test_a_birdsmouth_in_a_rafter_is_an_opening(model):
    rafter = side_view(
        model, [(0, 0), (0.8, 0), (0.85, 0.05), (0.95, 0), (5, 0), (5, 0.2), (0, 0.2)], width=0.08
    )
    shape = read(model, rafter)
    assert (shape.openings, sides(only(shape))) == (True, approx((0.08, 0.2)))
    assert shape.cuts.remaining == approx(0.75, abs=0.005)


def test_end_plates_and_stiffeners_are_not_the_section(model):
    plates = [model.block((x, -0.15, -0.25), (x + 0.02, 0.15, 0.25)) for x in (-0.02, 3, 6)]
    shape = read(model, plates[0], beam(model), *plates[1:])
    assert (only(shape).profile.name, shape.length, shape.cuts) == ("IPE300", approx(6.04), UNCUT)


def test_two_angles_side_by_side_are_one_section(model):
    one = model.extrusion(ANGLE.profile(model, at=(0.055, 0)), 4)
    stretch = only(read(model, one, model.mapped([one], y=-Y)))
    assert (len(stretch.profile.outline), sides(stretch)) == (2, approx((0.21, 0.15)))


@pytest.mark.parametrize("origin", [(0, 8, 0), (6.3, 0, 0)])
def test_rolled_sections_that_stand_apart_are_strands(model, origin):
    shape = read(model, beam(model, origin=origin), beam(model))
    assert [(*s.start, s.length) for (s,) in shape.strands] == [approx((0, 0, 0, 6)), approx((*origin, 6))]


def test_a_concrete_beam_runs_on_where_a_column_crosses_it(model):
    shape = read(model, model.block((0, 0, 0), (4, 0.3, 0.5)), model.block((4.4, 0, 0), (5, 0.3, 0.5)))
    assert (only(shape).length, shape.cuts.gap, shape.openings) == (approx(5), approx(0.4), False)


def test_a_stepped_column_has_a_stretch_for_each_section(model):
    shape = read(
        model, model.block((0, 0, 3), (0.3, 0.4, 5)), model.block((0, 0, 0), (0.6, 0.4, 3)), kind="Column"
    )
    lower, upper = shape.strands[0]
    assert (*lower.end, *sides(lower), *sides(upper)) == approx((0.3, 0.2, 3, 0.4, 0.6, 0.4, 0.3))
    assert upper.profile.offset == approx((0, -0.15))


def test_crossed_braces_in_one_body_are_strands(model):
    one, other = (np.array([0.8, 0, rise]) for rise in (0.6, -0.6))
    shape = read(model, beam(model, 5, ANGLE, z=one), beam(model, 5, ANGLE, origin=3 * Z, z=other))
    assert [stretch.length for (stretch,) in shape.strands] == approx([5, 5])


def test_a_side_view_runs_the_long_way(model):
    shape = read(model, side_view(model, [(0, 0), (4, 3), (4, 3.25), (0, 0.25)], width=0.08))
    assert (*only(shape).axes[0], *sides(only(shape)), shape.length) == approx((0.8, 0, 0.6, 0.08, 0.2, 5.15))
    assert shape.cuts == UNCUT


@pytest.mark.parametrize("section", [IPE300, RHS])
@pytest.mark.parametrize("way", ["profile", "outline", "brep"])
def test_a_stub_keeps_its_direction(model, section, way):
    if way == "brep":
        item = model.brep(prism_faces(section.rings(), 0 * X, 0.08 * X))
    else:
        item = model.extrusion(getattr(section, way)(model), 0.08)
    assert ends(read(model, item)) == approx((0, 0, 0, 0.08, 0, 0), abs=1e-9)


def test_the_class_or_the_axis_settles_a_stubby_block(model):
    block = model.block((0, 0, 0), (0.6, 0.4, 0.5))
    assert only(read(model, block, kind="Column")).axes[0] == approx(Z)
    assert only(read(model, block)).axes[0] == approx(X)
    assert only(read(model, block, axis=[(0, 0.4, 0), (0, 0, 0)])).axes[0] == approx(Y)


def test_an_oblique_extrusion_has_the_section_square_to_its_axis(model):
    solid = model.extrusion(model.profile("Rectangle", XDim=0.1, YDim=0.25), 5, along=(0, 0.6, 0.8))
    stretch = only(read(model, solid))
    assert (*stretch.axes[0], *sides(stretch)) == approx((0.8, 0, 0.6, 0.1, 0.2))


@pytest.mark.parametrize("way", ["extrusion", "mesh", "clipping"])
def test_a_taper_is_nowhere_deeper_than_its_body(model, way):
    if way == "extrusion":
        deep, shallow = (model.profile("Rectangle", XDim=0.2, YDim=h) for h in (0.8, 0.4))
        item = model.new(
            "ExtrudedAreaSolidTapered", deep, model.axes(z=X, x=Y), model.direction(Z), 8000.0, shallow
        )
    elif way == "mesh":
        rings = ([np.insert(rectangle(0.2, h, -h / 2), 0, x, axis=1)] for x, h in ((0, 0.8), (8, 0.4)))
        item = model.mesh(tube_faces(*rings))
    else:
        item = model.less(model.block((0, 0, 0), (8, 0.2, 0.8)), model.half_space(0.8 * Z, (0.05, 0, 1)))
    shape = read(model, item)
    assert (shape.tapered, shape.curved, shape.cuts, shape.length) == (True, False, UNCUT, approx(8))
    assert len(shape.strands[0]) > 3
    for stretch in shape.strands[0]:
        assert sides(stretch) == approx((0.2, 0.8 - 0.05 * stretch.end[0]), abs=2e-3)


def test_a_hole_in_a_taper_is_an_opening(model):
    hole = [(4.1, 0.2), (4.2, 0.2), (4.2, 0.3), (4.1, 0.3)]
    shape = read(model, side_view(model, [(0, 0), (8, 0), (8, 0.4), (0, 0.8)], hole))
    assert (shape.tapered, shape.openings) == (True, True)


def arch(model, way, sweep):
    """A section 0.2 wide and 0.4 deep, at a radius of 5 m about the Y axis, rising from (5, 0, 0)."""
    profile, position = model.profile("Rectangle", XDim=0.2, YDim=0.4), model.axes(z=-Y, x=X)
    if way == "revolved":
        spindle = model.new("Axis1Placement", model.point((0, 5, 0)), model.direction(-X))
        return model.new("RevolvedAreaSolid", profile, model.axes(5 * X, Z, Y), spindle, sweep)
    if way == "directrix":
        path, plane = model.arc((0, 0), 5, 0, sweep), model.new("Plane", model.axes())
        return model.new("SurfaceCurveSweptAreaSolid", profile, position, path, 0.0, sweep, plane)
    radials = [math.cos(angle) * X + math.sin(angle) * Z for angle in np.linspace(0, sweep, 33)]
    return getattr(model, way)(tube_faces(*([rectangle(0.2, 0.4, 5) @ np.array([Y, r])] for r in radials)))


@pytest.mark.parametrize("sweep", [0.6, 1.5, 3.0])
@pytest.mark.parametrize("way", ["revolved", "directrix", "brep", "mesh"])
def test_an_arch_is_followed(model, way, sweep):
    shape = read(model, arch(model, way, sweep))
    assert (shape.curved, shape.tapered, shape.cuts) == (True, False, UNCUT)
    assert shape.length == approx(5 * sweep, rel=0.01)
    assert ends(shape) == approx((5, 0, 0, 5 * math.cos(sweep), 0, 5 * math.sin(sweep)), abs=0.03)
    for stretch in shape.strands[0]:
        assert np.linalg.norm(stretch.end) == approx(5, abs=0.03)
        assert sorted(sides(stretch)) == approx([0.2, 0.4], rel=0.01)


def test_a_hole_in_an_arch_is_an_opening(model):
    hole = drill(model, 0, 0.1)
    hole.Position.Location = model.point((3, -2, 4))
    assert read(model, model.less(arch(model, "brep", 1.5), hole)).openings


@pytest.mark.parametrize("angle", [0.52, 0.57, 0.75])
def test_a_hole_in_the_side_view_of_an_arch_is_an_opening(model, angle):
    turns = np.array([(math.cos(turn), math.sin(turn)) for turn in np.linspace(0, 1.5, 25)])
    hole = rectangle(0.06, 0.06) + 5 * np.array([math.cos(angle), math.sin(angle)])
    shape = read(model, side_view(model, [*(5.2 * turns), *(4.8 * turns[::-1])], hole))
    assert (shape.curved, shape.openings) == (True, True)


def test_two_mitred_extrusions_make_one_cranked_member(model):
    slope, knee = np.array([0.8, 0, 0.6]), 4 * X
    level = model.less(beam(model, 5), model.half_space(knee, X + slope))
    rising = model.less(beam(model, 4, origin=knee - slope, z=slope), model.half_space(knee, -X - slope))
    shape = read(model, level, rising)
    assert ends(shape) == approx((0, 0, 0, 6.4, 0, 1.8), abs=1e-3)
    assert (shape.curved, shape.cuts) == (True, UNCUT)
    assert max(area(stretch) for stretch in shape.strands[0]) == approx(IPE300_AREA, rel=0.01)


def test_a_cranked_beam_is_nowhere_deeper_than_its_body(model):
    shape = read(model, side_view(model, [(0, 0), (4, 0), (6.4, 1.8), (6.22, 2.04), (3.9, 0.3), (0, 0.3)]))
    assert (shape.curved, shape.length) == (True, approx(6.9, rel=0.01))
    assert max(area(stretch) for stretch in shape.strands[0]) == approx(0.06, rel=0.01)


def test_a_swept_disk_is_a_tube(model):
    path = model.polyline([(0, 0, 0), (0, 0, 1), (0, 0, 3), (4, 0, 3)])
    shape = read(model, model.new("SweptDiskSolid", path, 50.0, 45.0))
    assert [stretch.length for stretch in shape.strands[0]] == approx([3, 4])
    assert shape.strands[0][0].profile.dimensions.tw == approx(0.005)


@pytest.mark.parametrize("fault", ["no ends", "no inner wall", "turned faces", "both sides"])
@pytest.mark.parametrize("way", ["brep", "mesh"])
def test_a_faulty_tube_is_still_hollow(model, way, fault):
    faces = prism_faces([rectangle(0.1, 0.2), rectangle(0.08, 0.18)[::-1]], 0 * X, 3 * X)
    turned = [[ring[::-1] for ring in face] for face in faces]
    faces = {
        "no ends": faces[2:],
        "no inner wall": faces[:-1],
        "turned faces": faces[::2] + turned[1::2],
        "both sides": faces + turned,
    }[fault]
    assert area(only(read(model, getattr(model, way)(faces)))) == approx(0.0056)


def test_a_folded_sheet_is_not_taken_for_a_solid(model):
    with pytest.raises(Unreadable, match="open along its length"):
        read(model, model.brep(prism_faces([rectangle(0.1, 0.2)], 0 * X, 3 * X)[2:-1]))


def test_a_primitive_goes_through_the_kernel(model):
    shape = read(model, model.new("CsgSolid", model.new("Block", model.axes(Z), 5000.0, 200.0, 400.0)))
    assert (*ends(shape), *sides(only(shape))) == approx((0, 0.1, 1.2, 5, 0.1, 1.2, 0.2, 0.4))
    assert shape.form == "kernel"


def test_an_advanced_brep_goes_through_the_kernel(model):
    def edge(start, end):
        vertices = (model.new("VertexPoint", model.point(point)) for point in (start, end))
        curve = model.new("EdgeCurve", *vertices, model.polyline([start, end]), True)
        return model.new("OrientedEdge", EdgeElement=curve, Orientation=True)

    def face(ring):
        loop = model.new("EdgeLoop", [edge(ring[k - 1], ring[k]) for k in range(4)])
        first, second = ring[1] - ring[0], ring[2] - ring[1]
        plane = model.new("Plane", model.axes(ring[0], np.cross(first, second), first))
        return model.new("AdvancedFace", [model.new("FaceOuterBound", loop, True)], plane, True)

    faces = [face(ring) for (ring,) in prism_faces([rectangle(0.2, 0.4)], 0 * X, 5 * X)]
    shape = read(model, model.new("AdvancedBrep", model.new("ClosedShell", faces)))
    assert (shape.form, shape.length, *sides(only(shape))) == ("kernel", approx(5), approx(0.2), approx(0.4))


def test_an_axis_alone_gives_a_member_with_no_profile(model):
    shape = read(model, axis=[(3, 0, 4), (0, 0, 0)])
    assert (shape.form, only(shape).profile, ends(shape)) == ("axis", None, approx((0, 0, 0, 3, 0, 4)))


def test_an_extrusion_of_a_bare_name_keeps_its_axis_unless_it_is_cut(model):
    solid = model.extrusion(model.new("ProfileDef", "AREA", "HEB200"), 4)
    assert only(read(model, solid)).profile.name == "HEB200"
    with pytest.raises(Unreadable, match="no shape"):
        read(model, model.less(solid, drill(model, 2, 0.1)))


def test_a_member_with_no_body_has_that_of_its_parts_but_not_of_its_bars(model):
    whole = model.element("Beam")
    parts = [model.element("BuildingElementPart", beam(model, 3, origin=x * X)) for x in (3, 0)]
    model.aggregate(whole, [*parts, model.element("ReinforcingBar", beam(model, 9))])
    shape = model.geometry().member(whole)
    assert (shape.from_parts, only(shape).profile.name, shape.length) == (True, "IPE300", approx(6))
