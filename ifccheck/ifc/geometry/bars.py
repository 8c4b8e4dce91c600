"""Members as they are found, in the coordinates of their body, and how they are put into the world."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ifccheck.ifc.geometry.drawing import Drawing
from ifccheck.ifc.geometry.solid import Prism
from ifccheck.model.arrays import Floats
from ifccheck.model.building import segment_axes
from ifccheck.model.section import Point, Profile
from ifccheck.model.solids import UNCUT, Cuts, Strand, Stretch

Vector = Sequence[float]

_LEVEL = 1e-3  # the sine of a slope that counts as none
_UPRIGHT = 0.999  # the cosine of a lean that counts as none


@dataclass(frozen=True, slots=True, eq=False)
class Link:
    """A stretch that may run either way, in axes of either hand."""

    frame: Floats  # as a prism's, but starting on the member's axis
    drawing: Drawing
    offset: Point = (0.0, 0.0)  # from that axis to the drawing's centre

    @property
    def start(self) -> Floats:
        return self.frame[:3, 3]

    @property
    def end(self) -> Floats:
        return self.frame[:3, 3] + self.frame[:3, 2]

    @property
    def length(self) -> float:
        return math.hypot(*self.frame[:3, 2].tolist())


@dataclass(frozen=True, slots=True, eq=False)
class Bar:
    links: tuple[Link, ...]
    points: Floats  # their hull holds the body
    volume: float | None
    curved: bool = False
    tapered: bool = False
    cuts: Cuts = UNCUT


def frame_of(y: Floats, z: Floats, rise: Floats, origin: Floats) -> Floats:
    matrix = np.eye(4)
    matrix[:3] = np.array([y, z, rise, origin]).T
    return matrix


def bar_of(prism: Prism) -> Bar:
    link = Link(prism.frame, prism.drawing)
    return Bar((link,), prism.hull, prism.drawing.surface * link.length or None)


def merged(links: Sequence[Link]) -> tuple[Link, ...]:
    """With one link wherever several carry on in line with the same section."""
    result = [links[0]]
    for link in links[1:]:
        last = result[-1]
        rise = last.frame[:3, 2] + link.frame[:3, 2]
        in_line = np.abs(link.frame[:3, 2] / link.length - last.frame[:3, 2] / last.length).max() < 1e-4
        alike = link.drawing.is_like(last.drawing) and math.dist(link.offset, last.offset) < 1e-4
        if in_line and alike and np.abs(link.frame[:3, :2] - last.frame[:3, :2]).max() < 1e-3:
            result[-1] = replace(last, frame=frame_of(last.frame[:3, 0], last.frame[:3, 1], rise, last.start))
        else:
            result.append(link)
    return tuple(result)


def runs_backwards(start: Vector, end: Vector) -> bool:
    """A member starts at its lower end; a level one at its lesser X, or else its lesser Y."""
    least = _LEVEL * math.dist(start, end)
    steps = (end[axis] - start[axis] for axis in (2, 0, 1))
    return next((step < 0 for step in steps if abs(step) > least), False)


def strand_of(bar: Bar, matrix: Floats) -> Strand:
    """The bar in the world. The matrix may mirror it, but not scale it."""
    frames = [(matrix @ link.frame)[:3].T.tolist() for link in bar.links]
    backwards = runs_backwards(frames[0][3], _sum(frames[-1][3], frames[-1][2]))
    stretches = [_stretch(link, frame, backwards) for link, frame in zip(bar.links, frames, strict=True)]
    return tuple(stretches[::-1] if backwards else stretches)


def _stretch(link: Link, frame: list[list[float]], backwards: bool) -> Stretch:
    """In scalars, which are much faster than arrays for one member."""
    y, z, rise, start = frame
    end, length = _sum(start, rise), math.hypot(*rise)
    along = np.array(rise) / (-length if backwards else length)
    up = 0 if abs(rise[2]) > _UPRIGHT * length else 2
    side = y if abs(y[up]) > abs(z[up]) + 1e-6 else z
    towards = None if link.drawing.round else np.array(side) * math.copysign(1.0, side[up])
    axes = segment_axes(along, towards)
    assert axes is not None
    _, new_y, new_z = axes.tolist()
    mirrored = _dot(y, new_y) * _dot(z, new_z) < _dot(y, new_z) * _dot(z, new_y)
    angle = math.atan2(-_dot(z, new_y), _dot(z, new_z))
    if not link.drawing.round:
        angle = round(angle / (math.pi / 2)) % 4 * math.pi / 2
    elif link.drawing.profile.dimensions and not any(link.offset):
        mirrored, angle = False, 0.0
    ends = (end, start) if backwards else (start, end)
    return Stretch(
        np.array(ends[0]), np.array(ends[1]), axes, _turned(link.drawing, link.offset, mirrored, angle)
    )


@lru_cache(maxsize=1024)
def _turned(drawing: Drawing, offset: Point, mirrored: bool, angle: float) -> Profile:
    return replace(drawing.profile, offset=offset).moved(mirrored, angle)


def _sum(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
