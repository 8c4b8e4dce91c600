"""Cuts a body that lies along X wherever its section may change."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.planar import Area
from ifccheck.ifc.geometry.shell import Shell
from ifccheck.ifc.geometry.solid import Solid, points_of, section
from ifccheck.model.arrays import Floats, dot

NOISE = 5e-4  # m: sections that differ by less are the same
SAME_AREA = 5e-3

_AXES = np.eye(3)
_FINEST = 5e-3  # m: corners nearer than this along the member share a slice
_TAPER_SLICES = 16
_MOST_PAIRS = 2_000_000  # of edges and faces


@dataclass(frozen=True, slots=True, eq=False)
class Slice:
    """The section halfway between two places."""

    low: float
    high: float
    shape: Area
    area: float
    marks: tuple[float, ...]  # its bounding box and its centroid

    @property
    def length(self) -> float:
        return self.high - self.low

    @property
    def size(self) -> float:
        return max(self.marks[2] - self.marks[0], self.marks[3] - self.marks[1])

    @property
    def pieces(self) -> int:
        return len(planar.pieces(self.shape))

    def equals(self, other: "Slice") -> bool:
        if abs(self.area - other.area) > SAME_AREA * self.area:
            return False
        return all(abs(a - b) <= NOISE for a, b in zip(self.marks, other.marks, strict=True))

    def lacks(self, other: "Slice") -> bool:
        """Whether the other has material where this has none."""
        if self.area < (1 - SAME_AREA) * other.area:
            return True
        return (
            other.shape.difference(self.shape.buffer(NOISE, join_style="mitre")).area > SAME_AREA * other.area
        )

    def is_beside(self, other: "Slice") -> bool:
        """Whether it has moved sideways from the other, and not just grown or shrunk."""
        a, b = self.marks, other.marks
        return any(
            min(a[k + 2], b[k + 2]) - max(a[k], b[k]) < 0.8 * min(a[k + 2] - a[k], b[k + 2] - b[k]) - NOISE
            for k in (0, 1)
        )


def slice_of(solids: Sequence[Solid], low: float, high: float) -> Slice:
    shape = section(solids, np.array([(low + high) / 2, 0.0, 0.0]), _AXES)
    if (area := shape.area) < 1e-10:
        return Slice(low, high, shape, 0.0, (0.0,) * 6)
    centroid = shape.centroid
    return Slice(low, high, shape, area, (*shape.bounds, centroid.x, centroid.y))


def slices_of(solids: Sequence[Solid]) -> list[Slice]:
    """From one end of the body to the other. A break in it is a slice with no area."""
    stations = _stations(solids)
    step = (stations[-1] - stations[0]) / _TAPER_SLICES
    slices = [each for low, high in pairwise(stations) for each in _between(solids, low, high, step)]
    solid = [index for index, each in enumerate(slices) if each.area]
    return slices[solid[0] : solid[-1] + 1] if solid else []


def _between(solids: Sequence[Solid], low: float, high: float, step: float) -> list[Slice]:
    if high - low < min(step / 2, 10 * _FINEST):
        return [slice_of(solids, low, high)]
    halves = [slice_of(solids, low, (low + high) / 2), slice_of(solids, (low + high) / 2, high)]
    if halves[0].equals(halves[1]) or high - low <= 2 * step:
        return halves
    places = np.linspace(low, high, math.ceil((high - low) / step) + 1).tolist()
    return [slice_of(solids, a, b) for a, b in pairwise(places)]


def _stations(solids: Sequence[Solid]) -> list[float]:
    """The places of the body's corners, thinned where they crowd."""
    own = points_of(solids)[:, 0]
    places = np.concatenate([own, *(points[:, 0] for solid in solids for points in _cut_corners(solid))])
    distinct = np.unique(np.clip(places, own.min(), own.max()).round(7)).tolist()
    stations: list[float] = distinct[:1]
    for place, following in pairwise([*distinct[1:], math.inf]):
        gap = place - stations[-1]
        if gap >= _FINEST or (following - place >= _FINEST and gap > 1e-5):
            stations.append(place)
    return stations


def _cut_corners(solid: Solid) -> Iterator[Floats]:
    """Every corner that the cutters may make, among other points."""
    for tool in solid.tools():
        shared = np.array([np.maximum(solid.box[0], tool.box[0]), np.minimum(solid.box[1], tool.box[1])])
        for points in (tool.points, _piercings(tool.shell, solid.shell), _piercings(solid.shell, tool.shell)):
            yield points[((points > shared[0] - 1e-6) & (points < shared[1] + 1e-6)).all(axis=1)]


def _piercings(shell: Shell, other: Shell) -> Floats:
    """Where the edges of one shell pass through the planes of the faces of another."""
    if len(shell.edges) * len(other.normals) > _MOST_PAIRS:
        return shell.points
    heights = shell.edges @ other.normals.T - dot(other.anchors, other.normals)
    edge, face = np.nonzero((heights[:, 0] < -1e-9) & (heights[:, 1] > 1e-9))
    low, high, start = heights[edge, 0, face], heights[edge, 1, face], shell.edges[edge, 0]
    points: Floats = start + (low / (low - high))[:, None] * (shell.edges[edge, 1] - start)
    return points
