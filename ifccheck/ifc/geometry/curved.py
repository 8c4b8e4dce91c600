"""Follows a curved or cranked body step by step, cutting it square to its own faces."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ifccheck.ifc.entities import Unreadable
from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.bars import Bar, Link, frame_of, merged
from ifccheck.ifc.geometry.drawing import Drawing, traced
from ifccheck.ifc.geometry.solid import Solid, points_of, section
from ifccheck.model.arrays import Floats, dot, unit
from ifccheck.model.building import segment_axes
from ifccheck.model.solids import UNCUT, Cuts

_STEPS = 24  # over the body's extent
_MOST_STEPS = 150  # each way
_END_FACE = 0.15  # this share of the depth from an end is not judged
_ACROSS = 0.8  # the cosine to the axis above which a face is no side of the bar


class NoBar(Unreadable):
    def __init__(self) -> None:
        super().__init__("its body is no single bar, straight or curved")


@dataclass(frozen=True, slots=True, eq=False)
class _Station:
    centre: Floats
    axes: Floats  # along the bar, and the y and z of the drawing
    drawing: Drawing


def curved_bar(solids: Sequence[Solid], axes: Floats) -> Bar:
    """`axes` are those of the body as a whole."""
    points = points_of(solids)
    along = (points - points[0]) @ axes[0]
    origin = points[0] + (along.min() + 0.501 * np.ptp(along)) * axes[0]
    largest = max(planar.pieces(section(solids, origin, axes)), key=lambda piece: piece.area, default=None)
    if largest is None:
        raise NoBar
    low, high = np.reshape(largest.bounds, (2, 2))
    middle = _station(solids, origin + (low + high) / 2 @ axes[1:], axes, math.dist(low, high))
    if middle is None:
        raise NoBar
    step = max(float(np.ptp(along)) / _STEPS, middle.drawing.size)
    stations = [*reversed(_marched(solids, middle, -step)), middle, *_marched(solids, middle, step)]
    for end, inner in ((0, 1), (-1, -2)):  # a cut through a mitred end is no section
        if len(stations) > 2 and stations[end].drawing.surface < 0.9 * stations[inner].drawing.surface:
            del stations[end]
    links = _links([_end(stations[0], points, -step), *stations, _end(stations[-1], points, step)])
    size = max(each.drawing.size for each in stations)
    if _nearest(points, links)[0].max() > size:
        raise NoBar
    areas = [link.drawing.surface for link in links]
    volume = sum(area * link.length for area, link in zip(areas, links, strict=True))
    return Bar(
        merged(links), points, volume, True, max(areas) > 1.05 * min(areas), _cuts(solids, links, size)
    )


def _marched(solids: Sequence[Solid], station: _Station, step: float) -> list[_Station]:
    stations = [station]
    for _ in range(_MOST_STEPS):
        last = stations[-1]
        reach = abs(step) + last.drawing.size
        following = _station(solids, last.centre + step * last.axes[0], last.axes, reach)
        if following is None or (following.centre - last.centre) @ last.axes[0] / step < 0.2:
            return stations[1:]
        stations.append(following)
    raise NoBar


def _station(solids: Sequence[Solid], point: Floats, axes: Floats, reach: float) -> _Station | None:
    """The section near a point, square to the direction that the faces there share."""
    found = _cut(solids, point, axes, reach)
    if found is None:
        return None
    moments = np.zeros((3, 3))
    for solid in solids:
        seams, face = solid.shell.crossed(point, axes[0])
        normals = solid.shell.normals[face]
        near = np.linalg.norm(seams.mean(axis=1) - found.centre, axis=1) < found.drawing.size
        weights = (
            np.linalg.norm(seams[:, 1] - seams[:, 0], axis=1) * near * (np.abs(normals @ axes[0]) < _ACROSS)
        )
        moments += (normals.T * weights) @ normals
    along = np.linalg.eigh(moments)[1][:, 0]
    turned = segment_axes(along * np.sign(along @ axes[0]), axes[2]) if abs(along @ axes[0]) > 0.5 else None
    return None if turned is None else _cut(solids, found.centre, turned, found.drawing.size)


def _cut(solids: Sequence[Solid], point: Floats, axes: Floats, reach: float) -> _Station | None:
    near = [p for p in planar.pieces(section(solids, point, axes)) if p.distance(shapely.Point(0, 0)) < reach]
    drawing = traced(planar.tidied(planar.united(near)), "")
    if not drawing.surface:
        return None
    sides = planar.rotation(drawing.angle).T @ axes[1:]
    return _Station(point + drawing.centre @ axes[1:], np.vstack([axes[0], sides]), drawing)


def _end(last: _Station, points: Floats, step: float) -> _Station:
    """Where the body ends, beyond the last station."""
    reach = 2 * abs(step) + last.drawing.size
    near = points[np.linalg.norm(points - last.centre, axis=1) < reach] - last.centre
    heading = last.axes[0] * np.sign(step)
    ahead = near @ heading
    beyond = float(ahead.max(initial=0.0))
    tip = near[ahead > beyond - last.drawing.size / 2] @ last.axes[1:].T
    drift = (tip.min(axis=0) + tip.max(axis=0)) / 2 if len(tip) else np.zeros(2)
    drift *= np.linalg.norm(drift) < 0.15 * beyond  # more than that is a mitre, and no bend
    return _Station(last.centre + beyond * heading + drift @ last.axes[1:], last.axes, last.drawing)


def _links(stations: Sequence[_Station]) -> list[Link]:
    links = []
    for start, end in pairwise(stations):
        weaker = min(start, end, key=lambda each: each.drawing.surface)
        rise = end.centre - start.centre
        if rise @ rise > 1e-6 and (axes := segment_axes(rise, weaker.axes[2])) is not None:
            links.append(Link(frame_of(axes[1], axes[2], rise, start.centre), weaker.drawing))
    if not links:
        raise NoBar
    return links


def _nearest(points: Floats, links: Sequence[Link]) -> tuple[Floats, Floats]:
    """How far each point is from the links, and how far along them."""
    rises, lengths = (
        np.array([link.frame[:3, 2] for link in links]),
        np.array([link.length for link in links]),
    )
    relative = points[:, None] - np.array([link.start for link in links])
    shares = np.clip(dot(relative, rises) / lengths**2, 0, 1)
    distances = np.linalg.norm(relative - shares[..., None] * rises, axis=2)
    link = distances.argmin(axis=1)
    return distances.min(axis=1), (np.cumsum(lengths) - (1 - shares) * lengths)[np.arange(len(points)), link]


def _cuts(solids: Sequence[Solid], links: Sequence[Link], size: float) -> Cuts:
    """The steps may pass over a hole, so the body is cut again between each two of its corners."""
    if any(solid.cutters for solid in solids):
        return Cuts(openings=True, remaining=0.0)
    ends, cuts = np.cumsum([link.length for link in links]), UNCUT
    corners = np.unique(_nearest(points_of(solids), links)[1].round(2))
    for place in ((corners[:-1] + corners[1:]) / 2).tolist():
        from_end = min(place, ends[-1] - place)
        if from_end < _END_FACE * size:
            continue
        index = int(np.searchsorted(ends, place))
        link = links[index]
        axes = unit(link.frame[:3, [2, 0, 1]].T)
        found = _cut(solids, link.end - (ends[index] - place) * axes[0], axes, size)
        remaining = found.drawing.surface / link.drawing.surface if found else 0.0
        if remaining < 0.98:
            cuts |= Cuts(bool(from_end > size), bool(from_end <= size), remaining)
    return cuts
