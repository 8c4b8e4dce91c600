"""Finds the direction in which a body runs, and how its section is turned about it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.solid import Solid, faces_of, points_of
from ifccheck.model.arrays import Floats, unit
from ifccheck.model.building import segment_axes
from ifccheck.model.section import Shape

_CANDIDATES = 48
_SAME_WAY = 0.996  # the cosine of 5°
_DISTINCT = 0.9997  # the cosine of 1.4°
_EXPECTED = 4.0  # a body may be this many times as broad as long, and still run as expected
_STANDING_BEAM = 2.0  # a beam must be this many times as tall as long to be read as standing


@dataclass(frozen=True, slots=True)
class Hint:
    """What the element says of its direction, in the coordinates of its body. It settles stubby bodies."""

    expected: tuple[float, ...] | None = None  # along its 'Axis', or upright for a column
    unlikely: tuple[float, ...] | None = None  # upright for a beam

    def weights(self, directions: Floats) -> Floats:
        weights = np.ones(len(directions))
        for vector, weight in ((self.unlikely, _STANDING_BEAM), (self.expected, 1 / _EXPECTED)):
            if vector is not None:
                weights[np.abs(directions @ vector) > _SAME_WAY] = weight
        return weights


def axes_of(solids: Sequence[Solid], hint: Hint) -> Floats:
    """Rows x, y, z: along the body, and square to the sides of its section."""
    normals, areas = faces_of(solids)
    along = _extrusion(solids)
    if along is None:
        along = _least_shadow(solids, normals, areas, hint)
    axes = segment_axes(along, None)
    assert axes is not None
    angle = planar.prevailing_angle((normals @ axes[1:].T) * areas[:, None]) or 0.0
    axes[1:] = planar.rotation(angle).T @ axes[1:]
    return axes


def is_section(solid: Solid) -> bool:
    """Whether it is extruded from a shape that is only ever a cross-section."""
    dimensions = solid.stock.drawing.profile.dimensions if solid.stock else None
    return dimensions is not None and dimensions.shape is not Shape.RECTANGLE


def _extrusion(solids: Sequence[Solid]) -> Floats | None:
    stock = solids[0].stock
    return unit(stock.frame[:3, 2]) if stock and len(solids) == 1 and is_section(solids[0]) else None


def _least_shadow(solids: Sequence[Solid], normals: Floats, areas: Floats, hint: Hint) -> Floats:
    """Seen along its axis, a bar shows no more of its faces than its two ends.

    A taper shows as little from several directions; of those, the one square to its ends is taken.
    """
    edges = np.concatenate([np.diff(solid.shell.edges, axis=1)[:, 0] for solid in solids])
    points = points_of(solids)
    spread = np.linalg.eigh(np.cov(points.T))[1][:, -1]
    ends = np.abs(normals @ spread) > 0.9
    candidates = np.vstack([_commonest(edges), _commonest(normals[ends] * areas[ends, None]), spread])
    cosines = np.abs(candidates @ normals.T)
    shadows = cosines @ areas * hint.weights(candidates)
    square = ((cosines > 1 - 1e-7) + 1e-3 * (cosines < 1e-4)) @ areas
    distinct = np.abs(candidates @ candidates[shadows.argmin()]) < _DISTINCT
    tied = np.flatnonzero(shadows <= np.where(distinct, 1.03, 1.001) * shadows.min() + 1e-12)
    best: Floats = candidates[tied[np.lexsort((shadows[tied], -square[tied].round(9)))[0]]]
    return best


def _commonest(vectors: Floats) -> Floats:
    """The directions that the most length takes, each as its longest vector gives it."""
    lengths = np.linalg.norm(vectors, axis=1)
    order = np.argsort(-lengths)[: np.count_nonzero(lengths > 1e-9)]
    directions = vectors[order] / lengths[order, None]
    keys = np.abs(directions.round(5) @ np.array([1.0, np.e, np.pi**2]))
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    chosen: Floats = directions[first[np.argsort(-np.bincount(group, lengths[order]))[:_CANDIDATES]]]
    return chosen
