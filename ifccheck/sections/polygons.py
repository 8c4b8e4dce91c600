"""Turns outlines, with whatever noise a file gave them, into valid polygons."""

from math import cos, sin

import numpy as np
import shapely
from shapely import Geometry, MultiPolygon, Polygon

from ifccheck.model.arrays import Floats
from ifccheck.model.section import Outline, Ring
from ifccheck.sections.dimensions import SectionError

_HAIR = 2e-6  # of the overall size: narrower cracks and slivers are noise
_CRUMB = 1e-6  # of the area


def polygons_of(outline: Outline) -> MultiPolygon:
    """The area that an outline encloses, with its outer rings anticlockwise.

    Regions that share a face become one. Parts that meet at a point only are parted by a hair, so that no
    shear flow passes between them.
    """
    regions = [
        shapely.difference(_filled(r.outer), shapely.union_all([*map(_filled, r.voids)])) for r in outline
    ]
    whole = shapely.union_all(regions)
    if whole.area > 0:
        left, bottom, right, top = whole.bounds
        hair = _HAIR * max(right - left, top - bottom)
        closed = whole.buffer(hair, join_style="mitre").simplify(hair / 10)
        whole = closed.buffer(-2 * hair, join_style="mitre").buffer(0.99 * hair, join_style="mitre")
    parts = [part for part in shapely.get_parts(whole) if part.area > _CRUMB * whole.area]
    if not parts:
        raise SectionError("the outline encloses no area")
    return MultiPolygon(list(shapely.orient_polygons(parts)))


def _filled(ring: Ring) -> Geometry:
    if not np.isfinite(ring).all():
        raise SectionError("the outline has a point that is not a number")
    if len(set(ring)) < 3:
        return Polygon()
    return shapely.make_valid(Polygon(ring), method="structure", keep_collapsed=False)


def rings_of(area: Polygon | MultiPolygon) -> list[Floats]:
    """Every boundary, without its repeated first point."""
    return [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.get_parts(area))]


def edges_of(area: Polygon | MultiPolygon) -> tuple[Floats, Floats]:
    """The start and the end of every edge."""
    rings = rings_of(area)
    return np.concatenate(rings), np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])


def turned(points: Floats, angle: float) -> Floats:
    """The points, turned anticlockwise about the origin."""
    return np.asarray(points @ np.array([[cos(angle), sin(angle)], [-sin(angle), cos(angle)]]))


def turns_of(ring: Floats) -> Floats:
    """The anticlockwise change of direction at each point of a ring."""
    sides = (np.roll(ring, -1, axis=0) - ring) @ np.array([1, 1j])
    return np.asarray(np.angle(sides * np.roll(sides, 1).conj()))
