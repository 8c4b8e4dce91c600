"""Areas in a plane: from rings, from loose segments, and to and from outlines."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifccheck.ifc.entities import Unreadable
from ifccheck.model.arrays import Bools, Floats
from ifccheck.model.section import Outline, Region, Ring

Area: TypeAlias = BaseGeometry
NOTHING: Area = shapely.Polygon()

_DECIMALS = 7  # of a metre
_CRACK = 1e-3  # m: a wider gap in a boundary is not closed
_HAIR = 5e-6  # m: the noise of coordinates written to six decimals
_PREVAILING = 0.35  # the share of a boundary that must agree on a direction


class OpenSurface(Unreadable):
    """A boundary does not close, so that inside cannot be told from outside."""

    def __init__(self) -> None:
        super().__init__("its surface is open along its length, so it encloses no section")


def filled(rings: Sequence[Floats]) -> Area:
    """The first ring less the others."""
    polygon = shapely.Polygon(rings[0], rings[1:])
    if polygon.is_valid:
        return polygon
    outer, *voids = (
        shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False) for ring in rings
    )
    return outer.difference(united(voids))


def united(areas: Sequence[Area]) -> Area:
    present = [area for area in areas if not area.is_empty]
    return shapely.union_all(present) if len(present) > 1 else next(iter(present), NOTHING)


def pieces(area: Area) -> list[shapely.Polygon]:
    """The connected parts, without slivers."""
    parts = [area] if isinstance(area, shapely.Polygon) else shapely.get_parts(area).tolist()
    return [part for part in parts if isinstance(part, shapely.Polygon) and part.area > _HAIR * part.length]


@lru_cache(maxsize=256)
def less(area: Area, removed: Area) -> Area:
    """What is left, without slivers."""
    return united(pieces(area.difference(removed)))


def covers(area: Area, points: Floats) -> bool:
    """Whether an area holds the whole hull of some points."""
    return area.buffer(_HAIR, join_style="mitre").covers(shapely.MultiPoint(points).convex_hull)


def tidied(area: Area) -> Area:
    """Without hairline cracks and slivers, and without points that lie on a straight edge."""
    closed = area.buffer(_HAIR, join_style="mitre").buffer(-_HAIR, join_style="mitre")
    return shapely.MultiPolygon(pieces(closed.simplify(_HAIR)))


def boundaries(area: Area) -> list[list[Floats]]:
    """For each piece, its outer ring anticlockwise and then its voids clockwise."""
    return [
        [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.orient_polygons(piece))]
        for piece in pieces(area)
    ]


def outline_of(area: Area) -> Outline:
    return tuple(Region(_ring(outer), tuple(map(_ring, voids))) for outer, *voids in boundaries(area))


def _ring(points: Floats) -> Ring:
    """Rounded and begun at its least point, so that equal shapes give equal rings."""
    ring = [(y, z) for y, z in (points.round(_DECIMALS) + 0.0).tolist()]
    first = ring.index(min(ring))
    return (*ring[first:], *ring[:first])


def area_of(outline: Outline) -> Area:
    return united([filled([np.array(ring) for ring in (each.outer, *each.voids)]) for each in outline])


def mapped(area: Area, matrix: Floats, shift: Floats | Sequence[float] = (0.0, 0.0)) -> Area:
    return shapely.transform(area, lambda points: points @ matrix.T + shift)


def rotation(angle: float) -> Floats:
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])


def prevailing_angle(vectors: Floats) -> float | None:
    """The direction, within 45° of the first axis, that most of the vectors' length is square to."""
    numbers = vectors @ np.array([1, 1j])
    lengths, phases = np.abs(numbers), np.exp(4j * np.angle(numbers))
    longest = np.argsort(-lengths)[:64]
    votes = (np.abs(phases[longest, None] - phases) < 0.02) * lengths
    if not votes.size or votes.sum(axis=1).max() <= _PREVAILING * lengths.sum():
        return None
    return float(np.angle(votes[votes.sum(axis=1).argmax()] ** 2 @ phases)) / 4


def enclosed(segments: Floats) -> Area:
    """What segments of shape (n, 2, 2) enclose, by the even-odd rule, whichever way each one runs."""
    return _enclosed((segments.round(_DECIMALS) + 0.0).tobytes())


@lru_cache(maxsize=256)
def _enclosed(packed: bytes) -> Area:
    """Remembered, since most cuts through a member repeat one another."""
    segments = _mended(np.frombuffer(packed).reshape(-1, 2, 2))
    lines = shapely.unary_union(shapely.multilinestrings(segments))
    cells = shapely.get_parts(shapely.polygonize([lines]))
    if len(cells) <= 1:
        return united(cells.tolist())
    points = shapely.get_coordinates(shapely.point_on_surface(cells))
    inside = _inside(points, segments)
    if not inside.any():  # every face is written twice, once for each side
        inside = _inside(points, _segments_of(lines))
    return united(cells[inside].tolist())


def _segments_of(lines: BaseGeometry) -> Floats:
    points, line = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    pairs: Floats = np.stack([points[:-1], points[1:]], axis=1)[line[:-1] == line[1:]]
    return pairs


def _inside(points: Floats, segments: Floats) -> Bools:
    start, end = segments[:, 0] - points[:, None], segments[:, 1] - points[:, None]
    rising = end[..., 1] > 0
    on_left = start[..., 0] * end[..., 1] > start[..., 1] * end[..., 0]
    odd: Bools = (((start[..., 1] > 0) != rising) & (on_left == rising)).sum(axis=1) % 2 == 1
    return odd


def _mended(segments: Floats) -> Floats:
    """With a segment across each crack."""
    ends, counts = np.unique(segments.reshape(-1, 2) @ np.array([1, 1j]), return_counts=True)
    loose, bridges = ends[counts % 2 == 1], []
    while len(loose):
        nearest = 1 + np.abs(loose[1:] - loose[0]).argmin()
        if abs(loose[nearest] - loose[0]) > _CRACK:
            raise OpenSurface
        bridges.append([(end.real, end.imag) for end in loose[[0, nearest]]])
        loose = np.delete(loose, [0, nearest])
    return np.concatenate([segments, bridges]) if bridges else segments
