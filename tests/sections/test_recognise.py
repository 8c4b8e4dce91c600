import numpy as np
import pytest
import shapely
from sectionproperties.pre import library
from shapely import Point, Polygon, box

from ifccheck.model.section import Shape
from ifccheck.sections.dimensions import describe
from ifccheck.sections.general import general_section
from ifccheck.sections.properties import section_from
from ifccheck.sections.recognise import fit_of
from tests.sections.drawings import COLD_SHS, IPE300, STANDARD, drawn, mismatch, mm, moved, outline, sizes_of

TUBE = mm(Shape.CHS, 193.7, 193.7, 8, 8)
CHAMFERED = box(0, 0, 400, 400).buffer(-25).buffer(25, join_style="bevel")


def anywhere(area, seed):
    random = np.random.default_rng(seed)
    return moved(area, random.uniform(-4, 4), random.random() < 0.5, random.uniform(-2, 2, 2))


@pytest.mark.parametrize("chords", [1, 2, 4, 24])
@pytest.mark.parametrize("dimensions", STANDARD, ids=describe)
def test_a_shape_is_measured_in_any_position_from_any_number_of_chords(dimensions, chords):
    found = fit_of(outline(anywhere(drawn(dimensions, chords).segmentize(17), chords))).smooth
    assert found.dimensions.shape is dimensions.shape
    assert sizes_of(found.dimensions)[:4] == pytest.approx(sizes_of(dimensions)[:4], abs=0.02)
    assert sizes_of(found.dimensions)[4:] == pytest.approx(sizes_of(dimensions)[4:], abs=0.2)
    assert found.dimensions.slope == pytest.approx(dimensions.slope, abs=0.002)
    assert mismatch(anywhere(drawn(dimensions, 32), chords), found.dimensions, found) < 0.005


@pytest.mark.parametrize("dimensions", STANDARD, ids=describe)
def test_a_mesh_rounded_to_a_fiftieth_of_a_millimetre_is_measured(dimensions):
    area = shapely.transform(
        anywhere(drawn(dimensions, 3).segmentize(30), 7), lambda p: np.round(p * 50) / 50
    )
    assert sizes_of(fit_of(outline(area)).smooth.dimensions)[:4] == pytest.approx(
        sizes_of(dimensions)[:4], abs=0.08
    )


@pytest.mark.parametrize(
    "dimensions",
    [
        mm(Shape.I, 900, 300, 8, 25),
        mm(Shape.I, 200, 400, 30, 12),
        mm(Shape.TEE, 600, 900, 300, 350),
        mm(Shape.ANGLE, 600, 450, 200, 200),
        mm(Shape.CHANNEL, 100, 150, 3, 3),
        mm(Shape.RHS, 400, 200, 20, 20),
        mm(Shape.RECTANGLE, 3000, 1),
    ],
    ids=describe,
)
def test_a_sharp_shape_on_its_axes_comes_back_unchanged(dimensions):
    found = fit_of(outline(drawn(dimensions))).safe
    assert sizes_of(found.dimensions) == pytest.approx(sizes_of(dimensions))
    assert (found.angle, found.mirrored, *found.offset) == pytest.approx((0, False, 0, 0), abs=1e-7)


@pytest.mark.parametrize("sides", [8, 9, 12, 16, 24, 200])
def test_the_vertices_of_a_faceted_tube_give_its_diameter(sides):
    found = fit_of(outline(anywhere(drawn(TUBE, sides).segmentize(20), sides))).smooth
    assert sizes_of(found.dimensions) == pytest.approx(sizes_of(TUBE), abs=0.02)


@pytest.mark.parametrize(
    "area",
    [
        *(drawn(TUBE, sides) for sides in (8, 12, 24)),
        drawn(mm(Shape.ROUND, 400, 400), 8),
        drawn(COLD_SHS, 1),
        drawn(COLD_SHS, 2),
        CHAMFERED,
    ],
    ids=["8 sides", "12 sides", "24 sides", "octagon", "1 chord", "2 chords", "chamfers"],
)
def test_what_is_recognised_is_not_materially_stronger_than_what_is_drawn(area):
    found, actual = section_from(fit_of(outline(area)).safe.dimensions), general_section(outline(area))
    for name in ("A", "I_y", "I_z", "W_el_y", "W_el_z", "W_pl_y", "W_pl_z"):
        assert 0.9 < getattr(found, name) / getattr(actual, name) <= 1.025, name


def test_a_square_tube_with_large_cut_corners_is_no_circle():
    area = drawn(mm(Shape.RHS, 180, 180, 16, 16, 48, 32), 1)
    assert fit_of(outline(area)).smooth.dimensions.shape is Shape.RHS


NOT_STANDARD = {
    "unequal flanges": library.mono_i_section(300, 150, 140, 10, 10, 7, 0, 1).geom,
    "flanges of two thicknesses": library.mono_i_section(300, 150, 150, 12, 10, 7, 0, 1).geom,
    "lipped channel": library.cee_section(200, 70, 15, 2, 4, 4).geom,
    "bent angle": shapely.LineString([(0, 100), (0, 0), (100, 0)]).buffer(2, cap_style="flat"),
    "Z": box(0, 0, 8, 200) | box(0, 0, 80, 10) | box(-72, 190, 8, 200),
    "notched flange": drawn(IPE300) - box(60, 145, 66, 151),
    "hole in the web": drawn(IPE300) - Point(0, 0).buffer(2),
    "slit tube": drawn(COLD_SHS) - box(0, -0.5, 60, 0.5),
    "void off centre": box(0, 0, 100, 100) - box(4, 5, 94, 95),
    "round void in a square": box(-50, -50, 50, 50) - Point(0, 0).buffer(45),
    "hexagon": drawn(mm(Shape.ROUND, 100, 100), 6),
    "ellipse": library.elliptical_section(100, 90, 48).geom,
    "triangle": Polygon([(0, 0), (100, 0), (0, 100)]),
    "trapezium": Polygon([(0, 0), (300, 0), (290, 500), (10, 500)]),
    "two bars": box(0, 0, 10, 100) | box(20, 0, 30, 100),
}


@pytest.mark.parametrize("name", NOT_STANDARD)
def test_what_does_not_fit_stays_an_outline(name):
    assert fit_of(outline(NOT_STANDARD[name])) is None
