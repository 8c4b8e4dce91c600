"""Hands a load that is drawn in space to the members beneath it. Every action made here is in case 0."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ifccheck.ifc.entities import Unreadable
from ifccheck.model.arrays import Floats
from ifccheck.model.building import TOLERANCE, LineAction, Path, PointAction, Segment

Sample = tuple[float, Floats]  # a position along the load's own path, and the value there
_SLIVER = 1e-6  # m


@dataclass
class Carriers:
    """The members that one load may lie on, and how its components are directed."""

    paths: Mapping[int, Path]  # by member
    reach: float  # how far from them the load may be drawn
    axes: Floats | None  # of global components; None for local ones
    projected: bool = False
    local: Path | None = None  # whose axes are the local ones, if not the carrying member's
    offset: float = 0.0  # the farthest from a member that the load has turned out to lie

    def at_point(self, point: Floats, value: Floats) -> PointAction:
        member = self._nearest([point])
        position, gap = self.paths[member].nearest(point)
        self._within_reach(gap)
        segment, on_axis = self.paths[member].at(position)
        value = turned(value, self._axes(segment, point))
        return PointAction(0, member, position, _shifted(value, point - on_axis))

    def along(self, drawn: Path, samples: Sequence[Sample]) -> Iterator[LineAction | PointAction]:
        """A load that varies linearly between its samples."""
        own = next((member for member, path in self.paths.items() if path is drawn), None)
        corners = sorted({*drawn.starts, *(self._corners(drawn) if own is None else ())})
        for (begin, first), (stop, last) in pairwise(samples):
            if stop - begin < 1e-9:
                continue
            cuts = [begin, *(at for at in corners if begin + _SLIVER < at < stop - _SLIVER), stop]
            inner = [first + (at - begin) / (stop - begin) * (last - first) for at in cuts[1:-1]]
            for (a, b), pair in zip(pairwise(cuts), pairwise([first, *inner, last]), strict=True):
                segment = drawn.at((a + b) / 2)[0]
                values = self._per_true_length(np.array(pair), segment)
                if own is not None and a > -_SLIVER and b < drawn.length + _SLIVER:
                    yield LineAction(0, own, (a, b), turned(values, self._axes(segment, segment.start)))
                else:
                    yield from self._beside(np.array([drawn.at(a)[1], drawn.at(b)[1]]), values)

    def covered_by(self, drawn: Path) -> list[int]:
        """The members that lie along a path from end to end, and together make up its length."""
        covered = [
            member
            for member, path in self.paths.items()
            if all(drawn.nearest(path.at(share * path.length)[1])[1] < self.reach for share in (0, 0.5, 1))
        ]
        if not math.isclose(sum(self.paths[each].length for each in covered), drawn.length, rel_tol=0.01):
            raise Unreadable("it is a temperature on only part of a member")
        return covered

    def _beside(self, ends: Floats, values: Floats) -> Iterator[LineAction | PointAction]:
        """A straight piece of load, which one segment of one member takes."""
        length = float(np.linalg.norm(ends[1] - ends[0]))
        middle = ends.mean(axis=0)
        member = self._nearest([(middle + end) / 2 for end in ends])
        path = self.paths[member]
        (a, gap_a), (b, gap_b) = (path.nearest(end) for end in ends)
        self._within_reach(max(gap_a, gap_b))
        if abs(b - a) < _SLIVER:
            # It lies past the end, or across the member. Two Gauss points give its force and moment exactly.
            for share in (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3)):
                weights = np.array([1 - share, share])
                yield self.at_point(weights @ ends, weights @ values * length / 2)
            return
        values = turned(values, self._axes(path.at((a + b) / 2)[0], middle)) * length / abs(b - a)
        arms = ends - [path.at(a)[1], path.at(b)[1]]
        values = np.array([_shifted(value, arm) for value, arm in zip(values, arms, strict=True)])
        yield LineAction(0, member, (a, b), values) if a < b else LineAction(0, member, (b, a), values[::-1])

    def _corners(self, drawn: Path) -> Iterator[float]:
        """Where along the load the members' segments start and end."""
        for path in self.paths.values():
            for corner in (path.segments[0].start, *(segment.end for segment in path.segments)):
                position, gap = drawn.nearest(corner)
                if gap <= self.reach:
                    yield position

    def _nearest(self, points: list[Floats]) -> int:
        if not self.paths:
            raise Unreadable("it does not lie on a member")
        return min(self.paths, key=lambda member: sum(self.paths[member].nearest(each)[1] for each in points))

    def _within_reach(self, gap: float) -> None:
        if gap > self.reach:
            raise Unreadable("it does not lie on a member")
        self.offset = max(self.offset, gap)

    def _axes(self, segment: Segment, point: Floats) -> Floats:
        if self.axes is not None:
            return self.axes
        return segment.axes if self.local is None else self.local.at(self.local.nearest(point)[0])[0].axes

    def _per_true_length(self, values: Floats, segment: Segment) -> Floats:
        """Each projected component acts on the length that is seen along it."""
        if self.projected and self.axes is not None:
            values[:, :3] *= np.sqrt(np.maximum(1 - (self.axes @ segment.axes[0]) ** 2, 0))
        return values


def turned(values: Floats, axes: Floats) -> Floats:
    """Components along `axes`, in world axes."""
    return (values.reshape(-1, 3) @ axes).reshape(values.shape)


def _shifted(value: Floats, arm: Floats) -> Floats:
    """A load that acts at `arm` from the axis, as it acts on the axis."""
    if arm @ arm <= TOLERANCE**2:
        return value
    return np.concatenate([value[:3], value[3:] + np.cross(arm, value[:3])])
