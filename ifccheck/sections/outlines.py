"""Draws the standard shapes, about the centre of their bounding box."""

from math import atan, atan2, ceil, cos, dist, pi, sin, tan

import shapely
from shapely import MultiPolygon, Polygon

from ifccheck.model.section import Dimensions, Outline, Region, Ring, Shape
from ifccheck.sections.dimensions import SectionError, millimetres, validate

Corner = tuple[float, float, float]  # y, z and the radius that rounds it

_CHORDS = 16  # in a quarter circle
_NOISE = 1e-6  # a relative excess that single-precision dimensions can cause


def outline_of(dimensions: Dimensions) -> Outline:
    """The drawing of a standard shape. Raises `SectionError` if it cannot be drawn."""
    d = dimensions
    validate(d)
    match d.shape:
        case Shape.ROUND:
            return (Region(_circle(d.h)),)
        case Shape.CHS:
            return (Region(_circle(d.h), (_circle(d.h - 2 * d.tw),)),)
        case Shape.RECTANGLE:
            return (Region(_box(d.h, d.b, d.r)),)
        case Shape.RHS:
            if (2**0.5 - 1) * (d.r - d.r2) >= 2**0.5 * d.tw:
                raise SectionError(f"an outer corner radius of {millimetres(d.r)} mm cuts through the wall")
            return (Region(_box(d.h, d.b, d.r), (_box(d.h - 2 * d.tf, d.b - 2 * d.tw, d.r2),)),)
    return (Region(_rounded(_open_corners(d))),)


def area_of(dimensions: Dimensions) -> MultiPolygon:
    """The same drawing as a polygon, with its outer ring anticlockwise."""
    (region,) = outline_of(dimensions)
    return shapely.orient_polygons(MultiPolygon([Polygon(region.outer, region.voids)]))


def _open_corners(d: Dimensions) -> list[Corner]:
    left, bottom = -d.b / 2, -d.h / 2
    if d.shape is Shape.ANGLE:
        toe = min(d.r2, d.tw)
        y, z = left + d.tw, bottom + d.tw
        lying = [(left, bottom, 0.0), (-left, bottom, 0.0), (-left, z, toe)]
        return [*lying, (y, z, d.r), (y, -bottom, toe), (left, -bottom, 0.0)]
    top = _top_flange(d, left + d.tw if d.shape is Shape.CHANNEL else d.tw / 2)
    if d.shape is Shape.TEE:
        right = [(d.tw / 2, bottom, 0.0), *top]
    else:
        right = [*((y, -z, radius) for y, z, radius in reversed(top)), *top]
    if d.shape is Shape.CHANNEL:
        return [(left, bottom, 0.0), *right, (left, -bottom, 0.0)]
    return [*right, *((-y, z, radius) for y, z, radius in reversed(right))]


def _top_flange(d: Dimensions, web_face: float) -> list[Corner]:
    """From the root to the tip. A toe radius larger than the tip can take is cut down to fit."""
    tip, top = d.b / 2, d.h / 2
    taper = d.slope * (tip - web_face) / 2
    if taper >= d.tf or d.tf + taper >= (d.h if d.shape is Shape.TEE else top):
        raise SectionError(f"a flange {millimetres(d.tf)} mm thick cannot slope by {d.slope:.0%}")
    toe = min(d.r2, (d.tf - taper) / tan(pi / 4 - atan(d.slope) / 2))
    return [(web_face, top - d.tf - taper, d.r), (tip, top - d.tf + taper, toe), (tip, top, 0.0)]


def _circle(diameter: float) -> Ring:
    count = 8 * _CHORDS
    turns = (2 * pi * step / count for step in range(count))
    return tuple((diameter / 2 * cos(turn), diameter / 2 * sin(turn)) for turn in turns)


def _box(h: float, b: float, r: float) -> Ring:
    return _rounded([(-b / 2, -h / 2, r), (b / 2, -h / 2, r), (b / 2, h / 2, r), (-b / 2, h / 2, r)])


def _rounded(corners: list[Corner]) -> Ring:
    """The ring through the corners, with each one replaced by its arc."""
    sides = list(zip(corners[-1:] + corners[:-1], corners, strict=True))
    headings = [atan2(end[1] - start[1], end[0] - start[0]) for start, end in sides]
    turns = [(b - a + pi) % (2 * pi) - pi for a, b in zip(headings, headings[1:] + headings[:1], strict=True)]
    tangents = [corner[2] * tan(abs(turn) / 2) for corner, turn in zip(corners, turns, strict=True)]
    points = []
    for index, (before, (y, z, radius)) in enumerate(sides):
        side = dist(before[:2], (y, z))
        if tangents[index - 1] + tangents[index] > side * (1 + _NOISE):
            raise SectionError(
                f"a radius of {millimetres(max(radius, before[2]))} mm does not fit "
                f"on a face of {millimetres(side)} mm"
            )
        heading, turn = headings[index], turns[index]
        y, z = y - tangents[index] * cos(heading), z - tangents[index] * sin(heading)
        chords = ceil(_CHORDS * abs(turn) / (pi / 2) - _NOISE) if radius else 0
        for step in range(chords + 1):
            half = turn * step / max(chords, 1) / 2
            reach = 2 * radius * abs(sin(half))
            points.append((y + reach * cos(heading + half), z + reach * sin(heading + half)))
    apart = _NOISE * dist(corners[0][:2], corners[1][:2])
    return tuple(point for index, point in enumerate(points) if dist(point, points[index - 1]) > apart)
