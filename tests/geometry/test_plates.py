"""Slabs, walls, roofs, footings and spaces."""

import math

import numpy as np
import pytest
from pytest import approx

from ifccheck.ifc.geometry.planar import area_of
from tests.geometry.builder import Model, X, Y, Z, prism_faces

ELL = [(0, 0), (6, 0), (6, 2), (3, 2), (3, 4), (0, 4)]  # 18 m²


@pytest.fixture
def model():
    return Model(unit=1e-3)


def read(model, kind, *items):
    return model.geometry().plate(model.element(kind, *items))


def corners(facet):
    points = facet.origin + np.array(facet.outline[0].outer) @ facet.axes[:2]
    return sorted(map(tuple, points.round(6).tolist()))


@pytest.mark.parametrize("way", ["extrusion", "brep", "mesh"])
def test_a_slab_has_its_outline_and_openings_in_its_mid_plane(model, way):
    rings = [ELL, [(1, 1), (1, 2), (2, 2), (2, 1)]]
    if way == "extrusion":
        item = model.extrusion(model.outline(*rings), 0.2, 3 * Z, Z, X, along=-Z)
    else:
        item = getattr(model, way)(prism_faces(rings, 2.8 * Z, 3 * Z, X, Y))
    slab = model.element("Slab", item)
    model.opening(slab, model.block((4, 0.5, 2), (5, 1, 4)))
    (facet,) = model.geometry().plate(slab).facets
    assert corners(facet) == sorted((x, y, 2.9) for x, y in ELL)
    assert (facet.area, facet.thickness, len(facet.outline[0].voids)) == approx((16.5, 0.2, 2))
    assert facet.axes == approx(np.eye(3))


def test_a_gable_wall_with_a_door_is_read_in_elevation(model):
    slopes = [model.half_space((3, 0, 5), (side, 0, 1.5)) for side in (1, -1)]
    wall = model.element("Wall", model.less(model.block((0, 0, 0), (6, 0.3, 9)), *slopes))
    model.opening(wall, model.block((1, -1, 0), (2, 1, 2)))
    shape = model.geometry().plate(wall)
    assert (shape.area, shape.thickness, *shape.bounds.high) == approx((22, 0.3, 6, 0.3, 5))
    assert shape.facets[0].axes[1:] == approx(np.array([Z, Y]))


def test_layers_make_one_facet_and_separate_levels_two(model):
    lower, upper, landing = (model.block((0, 0, z), (4, 5, z + 0.1)) for z in (0, 0.1, 2))
    shape = read(model, "Slab", lower, landing, upper)
    assert sorted(facet.thickness for facet in shape.facets) == approx([0.1, 0.2])


def test_a_recess_thins_a_slab_but_is_no_opening(model):
    item = model.less(model.block((0, 0, 0), (4, 5, 0.2)), model.block((1, 1, 0.1), (3, 3, 1)))
    (facet,) = read(model, "Slab", item).facets
    assert (facet.area, facet.thickness, facet.depth) == approx((20, 0.18, 0.2))


def test_a_slab_laid_to_falls_has_its_mean_thickness(model):
    item = model.brep(prism_faces([[(0, 0), (8, 0), (8, 0.2), (0, 0.3)]], 0 * X, 5 * X))
    (facet,) = read(model, "Slab", item).facets
    assert (facet.area, facet.thickness) == approx((40, 0.25), rel=0.01)


@pytest.mark.parametrize("way", ["brep", "mesh"])
def test_a_pitched_roof_in_one_body_has_a_facet_for_each_slope(model, way):
    section = [(-4, 0), (0, 3), (4, 0), (4, 0.25), (0, 3.25), (-4, 0.25)]
    shape = read(model, "Roof", getattr(model, way)(prism_faces([section], 0 * X, 10 * X)))
    facets = sorted((*facet.axes[2], facet.area, facet.thickness) for facet in shape.facets)
    assert sorted(facets, key=lambda f: f[1]) == [approx((0, side, 0.8, 50, 0.2)) for side in (-0.6, 0.6)]


def test_a_curved_wall_is_followed_in_facets(model):
    outer, inner = model.arc((0, 0), 5.1, 0, math.pi / 2), model.arc((0, 0), 4.9, math.pi / 2, 0, False)
    curves = [outer, model.polyline([(0, 5.1), (0, 4.9)]), inner, model.polyline([(4.9, 0), (5.1, 0)])]
    shape = read(model, "Wall", model.extrusion(model.outline(model.composite(curves)), 3, z=Z, x=X))
    assert len(shape.facets) > 4
    assert (shape.area, shape.thickness) == approx((3 * 5 * math.pi / 2, 0.2), rel=0.025)


def test_a_roof_is_read_through_its_parts(model):
    roof = model.element("Roof")
    slab = model.extrusion(model.outline(ELL), 0.2, z=Z, x=X)
    model.aggregate(roof, [model.element("Slab", slab, position=model.axes(z=(0, s, 1))) for s in (1, -1)])
    shape = model.geometry().plate(roof)
    assert (shape.from_parts, len(shape.facets), shape.area) == (True, 2, approx(36))


def test_a_tall_footing_lies_level_and_a_low_wall_stands(model):
    block = model.block((0, 0, 0), (3, 0.4, 0.6))
    assert read(model, "Footing", block).thickness == approx(0.6)
    assert read(model, "Wall", model.block((0, 0, 0), (3, 0.4, 0.2))).thickness == approx(0.4)


def test_a_space_has_a_plan_a_floor_and_a_ceiling():
    model = Model(turn=math.pi / 2, shift=(5e5, 0, 10))
    space = model.element("Space", model.extrusion(model.outline(ELL), 2.7, 3 * Z, Z, X))
    footprint, box = model.geometry().footprint(space), model.geometry().bounds(space)
    assert (footprint.area, footprint.floor, footprint.ceiling) == approx((18, 13, 15.7))
    assert area_of(footprint.outline).bounds == approx((5e5 - 4, 0, 5e5, 6), abs=1e-6)
    assert (*box.low, *box.high) == approx((5e5 - 4, 0, 13, 5e5, 6, 15.7), abs=1e-6)


def test_a_space_with_no_body_is_read_from_its_footprint(model):
    space = model.element("Space", axis=[*ELL, ELL[0]], position=model.axes(3 * Z))
    space.Representation.Representations[0].RepresentationIdentifier = "FootPrint"
    footprint = model.geometry().footprint(space)
    assert (footprint.area, footprint.floor, footprint.ceiling) == approx((18, 3, 3))
