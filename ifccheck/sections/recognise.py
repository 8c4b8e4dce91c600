"""Finds the standard shape that an outline draws."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import pi

import numpy as np
import shapely
from shapely import Polygon

from ifccheck.model.arrays import Floats
from ifccheck.model.section import Dimensions, Outline, Profile, Shape
from ifccheck.sections.dimensions import SectionError
from ifccheck.sections.measure import Drawing, measure
from ifccheck.sections.outlines import area_of
from ifccheck.sections.placing import upright
from ifccheck.sections.plane import plane_properties
from ifccheck.sections.polygons import polygons_of, rings_of, turned, turns_of

_IMMATERIAL = 1.025  # a fit may be this much stronger than the drawing, in any one property
_CHORDED_CORNERS = 1.3  # the most that arcs add to a tube or a bar drawn with one chord a corner
_LEAST_AREA = 0.9  # of the drawing: single chords overfill root fillets
_LARGEST_FACET = np.radians(50)  # a circle has at least eight sides
_SOLID_SHAPES = (Shape.RECTANGLE, Shape.I, Shape.CHANNEL, Shape.TEE, Shape.ANGLE)
_COMPARED = ("A", "I_y", "I_z", "W_el_y", "W_el_z", "W_pl_y", "W_pl_z")


@dataclass(frozen=True, slots=True)
class Fit:
    """Chords may stand for arcs, or be flat faces: an octagonal column, a chamfer, a fillet weld."""

    smooth: Profile  # with arcs through the ends of the chords
    safe: Profile  # the same, cut down if that is materially stronger than the drawing
    excess: float  # the largest ratio of a property of `smooth` to that of the drawing
    bevelled: bool = False  # each root fillet is a single chord


@lru_cache(maxsize=4096)
def fit_of(outline: Outline) -> Fit | None:
    try:
        parts = polygons_of(outline).geoms
    except SectionError:
        return None
    if len(parts) > 1 or len(parts[0].interiors) > 1:
        return None
    part = parts[0]
    noise = min(0.02 * part.area / part.length, 1e-3 * part.exterior.length / 4)
    rings = rings_of(part)
    drawing = Drawing(rings, [_vertices(ring, noise) for ring in rings], noise)
    fits = (_verified(profile, drawing) for profile in _candidates(drawing))
    return next(filter(None, fits), None)


def _vertices(ring: Floats, noise: float) -> Floats:
    """The points of a ring that are more than `noise` off the line between their neighbours."""
    points = shapely.get_coordinates(shapely.LinearRing(ring).simplify(noise))[:-1] @ np.array([1, 1j])
    while len(points) > 3:
        before, after = np.roll(points, 1), np.roll(points, -1)
        heights = np.abs(((points - before) / (after - before)).imag) * np.abs(after - before)
        if heights.min() > noise:
            break
        points = np.delete(points, heights.argmin())
    return np.column_stack([points.real, points.imag])


def _candidates(drawing: Drawing) -> Iterator[Profile]:
    """Each way of reading the drawing, the least turned first."""
    if all(map(_may_be_circle, drawing.vertices)):
        yield _circular(drawing)
    lean = _lean(drawing)
    for angle in (lean, lean + pi / 2, lean - pi / 2, lean + pi):
        outer = turned(drawing.rings[0], -angle)
        centre = (outer.min(axis=0) + outer.max(axis=0)) / 2
        offset = turned(centre, angle)
        square = _moved(drawing, offset, angle)
        for shape in _SOLID_SHAPES if len(drawing.rings) == 1 else (Shape.RHS,):
            if dimensions := measure(square, shape):
                yield Profile("", _tidy(dimensions), angle=angle, offset=(float(offset[0]), float(offset[1])))


def _may_be_circle(ring: Floats) -> bool:
    """A square with its corners cut off turns as gently as an octagon, but its sides are too long."""
    sides = np.linalg.norm(np.roll(ring, -1, axis=0) - ring, axis=1)
    return bool(max(np.abs(turns_of(ring)).max(), 2 * pi * sides.max() / sides.sum()) < _LARGEST_FACET)


def _circular(drawing: Drawing) -> Profile:
    """The circles through the vertices, by least squares."""
    mean = drawing.vertices[0].mean(axis=0)
    outer = drawing.vertices[0] - mean
    terms = np.column_stack([2 * outer, np.ones(len(outer))])
    y, z = (mean + np.linalg.lstsq(terms, (outer**2).sum(axis=1))[0][:2]).tolist()
    radii = [float(np.median(np.linalg.norm(ring - (y, z), axis=1))) for ring in drawing.vertices]
    t = radii[0] - radii[-1]
    shape = Shape.CHS if len(radii) == 2 else Shape.ROUND
    return Profile("", _tidy(Dimensions(shape, 2 * radii[0], 2 * radii[0], t, t)), offset=(y, z))


def _lean(drawing: Drawing) -> float:
    """The direction of the longest face and of those square to it, within 45 degrees of the y axis."""
    faces, edges = (
        (np.roll(ring, -1, axis=0) - ring) @ np.array([1, 1j])
        for ring in (drawing.vertices[0], drawing.rings[0])
    )
    longest = faces[np.abs(faces).argmax()]
    deviations = np.angle((edges / longest) ** 4) / 4
    weights = np.abs(edges) * (np.abs(deviations) < np.radians(0.5))
    correction = weights @ deviations / max(weights.sum(), drawing.noise)
    return round(float(np.angle(longest**4) / 4 + correction), 7) + 0.0


def _moved(drawing: Drawing, origin: Floats, angle: float) -> Drawing:
    """The drawing as seen from axes at `origin`, turned by `angle`."""
    rings, vertices = (
        [turned(r - origin, -angle) for r in each] for each in (drawing.rings, drawing.vertices)
    )
    return Drawing(rings, vertices, drawing.noise)


def _tidy(d: Dimensions) -> Dimensions:
    """To a hundredth of a millimetre, so that the same shape gives the same figures wherever it is."""
    h, b, tw, tf, r, r2 = (round(size, 5) for size in (d.h, d.b, d.tw, d.tf, d.r, d.r2))
    return Dimensions(d.shape, h, b, tw, tf, r, r2, round(d.slope, 3))


def _verified(profile: Profile, drawing: Drawing) -> Fit | None:
    """A fit, if every vertex lies on the shape and their properties agree."""
    d = profile.dimensions
    assert d is not None
    try:
        fitted = area_of(d)
    except SectionError:
        return None
    square = _moved(drawing, np.array(profile.offset), profile.angle)
    vertices = np.concatenate(square.vertices)
    reach = max(5 * drawing.noise, 1e-3 * d.h if d.shape is Shape.CHS else 0.0)
    if shapely.distance(shapely.points(vertices), fitted.boundary).max() > reach:
        return None
    drawn = Polygon(square.rings[0], square.rings[1:])
    excess = _excess(d, drawn)
    if fitted.area < _LEAST_AREA * drawn.area or excess > _CHORDED_CORNERS:
        return None
    safe = d if excess <= _IMMATERIAL else _cut_down(d, excess, drawn)
    if safe is None:
        return None
    root_turns = turns_of(square.vertices[0])
    bevelled = d.r > 0 and (root_turns < 0).sum() <= 2 * {Shape.I: 4, Shape.ANGLE: 1}.get(d.shape, 2)
    return Fit(upright(profile), upright(replace(profile, dimensions=safe)), excess, bool(bevelled))


def _excess(d: Dimensions, drawn: Polygon) -> float:
    fitted = plane_properties(area_of(d))
    actual = plane_properties(drawn, fitted.principal_angle)
    return float(max(getattr(fitted, name) / getattr(actual, name) for name in _COMPARED))


def _cut_down(d: Dimensions, excess: float, drawn: Polygon) -> Dimensions | None:
    """A smaller shape of the same kind that makes up for the chords, if there is one."""
    if d.shape in (Shape.ROUND, Shape.CHS):
        scale = excess ** (-1 / 3)
        smaller = replace(d, h=scale * d.h, b=scale * d.b, tw=scale * d.tw, tf=scale * d.tf)
    elif d.shape is Shape.RECTANGLE:  # arcs that take away as much as the chamfers do
        smaller = replace(d, r=(max(d.h * d.b - drawn.area, 0.0) / (4 - pi)) ** 0.5)
    elif d.shape is Shape.RHS:
        t = d.tw / excess**1.25  # the moduli fall more slowly than the wall thickness
        smaller = replace(d, tw=t, tf=t, r2=d.r2 and d.r2 + d.tw - t)
    else:  # the toes
        smaller = replace(d, r2=1.5 * d.r2)
    smaller = _tidy(smaller)
    try:
        return smaller if _excess(smaller, drawn) <= _IMMATERIAL else None
    except SectionError:
        return None
