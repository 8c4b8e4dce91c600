"""Reads a body as flat facets, each with an outline and a thickness."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise

import numpy as np
import shapely

from ifccheck.ifc.entities import Unreadable
from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.bars import runs_backwards
from ifccheck.ifc.geometry.planar import Area
from ifccheck.ifc.geometry.shell import Shell, cross
from ifccheck.ifc.geometry.solid import Solid, faces_of, points_of, section
from ifccheck.model.arrays import Floats, dot, unit
from ifccheck.model.solids import Facet

_PARALLEL = 1 - 1e-6  # cosine
_GENTLE = 0.85  # the cosine of a fold that may be part of a curve
_TOUCH = 2e-3  # m
_MOST_LAYERS = 24
_SLOPED_LAYERS = 8
_RIBBED = 3.0  # a flat plate is at most this many times as deep as it is thick on average


class Lie(Enum):
    """How an element is expected to lie: what a level face counts for, against an upright one."""

    UNKNOWN = 1.0
    UPRIGHT = 0.05
    LEVEL = 4.0
    FOUNDED = 1000.0


@dataclass(frozen=True, slots=True, eq=False)
class Sheet:
    """A facet in the coordinates of its body."""

    origin: Floats  # on the mid-plane
    axes: Floats  # the normal, then the two that the shape is drawn in
    shape: Area
    volume: float
    depth: float

    def corners(self) -> Floats:
        middle = self.origin + shapely.get_coordinates(self.shape) @ self.axes[1:]
        return np.concatenate([middle + side * self.depth * self.axes[0] for side in (-0.5, 0.5)])


def sheets_of(solids: Sequence[Solid], lie: Lie, up: Floats) -> list[Sheet]:
    sheets = []
    for normal, group in _stacks(solids, lie, up):
        if flat := layered(group, normal):
            sheets += [flat] if lie is Lie.FOUNDED else _flat_or_folded(group, flat)
    if not sheets:
        raise Unreadable("its body has no volume")
    return sheets


def facet_of(sheet: Sheet, matrix: Floats) -> Facet:
    """The sheet in the world. The matrix may mirror it, but not scale it."""
    own = sheet.axes @ matrix[:3, :3].T
    normal = -own[0] if runs_backwards((0.0, 0.0, 0.0), own[0].tolist()) else own[0]
    _, x, y = axes = _axes(normal)
    turned = planar.mapped(sheet.shape, axes[1:] @ own[1:].T)
    corner = np.array(turned.bounds[:2])
    origin = matrix[:3, :3] @ sheet.origin + matrix[:3, 3] + corner @ axes[1:]
    outline, area = planar.outline_of(planar.mapped(turned, np.eye(2), -corner)), turned.area
    return Facet(origin, np.array([x, y, normal]), outline, area, sheet.volume / area, sheet.depth)


def layered(solids: Sequence[Solid], normal: Floats) -> Sheet | None:
    """The body as one sheet, from sections parallel to it."""
    axes, origin = _axes(normal), solids[0].points[0]
    own = (points_of(solids) - origin) @ normal
    cut = [(tool.points - origin) @ normal for solid in solids for tool in solid.tools()]
    levels = np.unique(np.clip(np.concatenate([own, *cut]), own.min(), own.max()).round(6))
    levels = levels[np.diff(levels, prepend=-np.inf) > 1e-5]
    if len(levels) > _MOST_LAYERS:
        levels = np.linspace(levels[0], levels[-1], _MOST_LAYERS)
    elif _oblique_share(solids, normal) > 0.2:
        levels = np.union1d(levels, np.linspace(levels[0], levels[-1], _SLOPED_LAYERS + 1).round(6))
    layers = [
        (low, high, section(solids, origin + (low + high) / 2 * normal, axes))
        for low, high in pairwise(levels)
    ]
    layers = [layer for layer in layers if layer[2].area]
    shape = planar.tidied(planar.united([area for *_, area in layers]))
    if shape.is_empty:
        return None
    volume, low, high = sum((b - a) * area.area for a, b, area in layers), layers[0][0], layers[-1][1]
    return Sheet(origin + (low + high) / 2 * normal, axes, shape, float(volume), float(high - low))


def _axes(normal: Floats) -> Floats:
    level = np.array([-normal[1], normal[0], 0.0])
    x = unit(level if level @ level > 1e-6 else cross(np.array([0.0, 1.0, 0.0]), normal))
    return np.array([normal, x, cross(normal, x)])


def _normal(solid: Solid, lie: Lie, up: Floats) -> Floats:
    """That of its broadest faces."""
    normals, areas = faces_of([solid])
    candidates = normals[np.argsort(-areas)[:64]]
    weights = np.where(np.abs(candidates @ up) > 0.5, lie.value, 1.0)
    best: Floats = candidates[((np.abs(candidates @ normals.T) > _PARALLEL) @ areas * weights).argmax()]
    return best


def _stacks(solids: Sequence[Solid], lie: Lie, up: Floats) -> list[tuple[Floats, list[Solid]]]:
    """The solids that share a plane or lie on each other as layers, with their normal."""
    stacks: list[tuple[Floats, list[Solid]]] = []
    for solid in solids:
        if not solid.shell.areas.any():
            continue
        normal, group, others = _normal(solid, lie, up), [solid], []
        own = solid.points @ normal
        for stack in stacks:
            theirs = points_of(stack[1]) @ normal
            touching = theirs.min() < own.max() + _TOUCH and own.min() < theirs.max() + _TOUCH
            if touching and abs(stack[0] @ normal) > _PARALLEL:
                group += stack[1]
            else:
                others.append(stack)
        stacks = [*others, (normal, group)]
    return stacks


def _oblique_share(solids: Sequence[Solid], normal: Floats) -> float:
    """The faces that are neither parallel nor square to a plane, by how much of it they cover."""
    normals, areas = faces_of(solids)
    cosines = np.abs(normals @ normal)
    return float((cosines * areas)[cosines < _PARALLEL].sum() / (cosines @ areas))


def _flat_or_folded(solids: Sequence[Solid], flat: Sheet) -> list[Sheet]:
    """A slab laid to falls or a wedge is flat; so is a shallow body whose folds miss its volume."""
    shallow = flat.depth * flat.shape.area <= _RIBBED * flat.volume
    if shallow and _oblique_share(solids, flat.axes[0]) <= 0.2:
        return [flat]
    folds = list(_folds(solids))
    faithful = len(folds) > 1 and abs(sum(fold.volume for fold in folds) / flat.volume - 1) < 0.05
    return folds if faithful or (folds and not shallow) else [flat]


def _folds(solids: Sequence[Solid]) -> Iterator[Sheet]:
    """A sheet behind each broad face that no larger sheet has taken in."""
    for solid in solids:
        sheets: list[Sheet] = []
        for origin, axes, face in _planes(solid.shell):
            if sheets and _is_edge(face, axes[0], sheets):
                continue
            point = origin + np.array(face.point_on_surface().coords[0]) @ axes[1:]
            if face.contains(face.centroid):
                point = origin + np.array(face.centroid.coords[0]) @ axes[1:]
            through = _through(solid, point, axes)
            if not through or (sheets and abs(through) > 2.5 * sheets[0].depth):
                continue
            if any(_holds(sheet, point + through / 2 * axes[0]) for sheet in sheets):
                continue
            middle = origin + through / 2 * axes[0]
            sheets.append(Sheet(middle, axes, face, face.area * abs(through), abs(through)))
        for sheet in sheets:
            shape = planar.tidied(sheet.shape.difference(section(solid.cutters, sheet.origin, sheet.axes)))
            if not shape.is_empty:
                yield Sheet(sheet.origin, sheet.axes, shape, shape.area * sheet.depth, sheet.depth)


def _is_edge(face: Area, normal: Floats, sheets: Sequence[Sheet]) -> bool:
    """Whether a face is about as narrow as the plate is thick, and at a sharp angle to every sheet."""
    narrow = 2 * face.area / face.length < 1.5 * sheets[0].depth
    return narrow and all(abs(sheet.axes[0] @ normal) < _GENTLE for sheet in sheets)


def _planes(shell: Shell) -> list[tuple[Floats, Floats, Area]]:
    """The connected flat faces, the largest first, each with the origin and axes that it is drawn in."""
    found, left = [], shell.areas > 1e-8
    for index in np.argsort(-shell.areas):
        if not left[index]:
            continue
        origin, normal = shell.anchors[index], shell.normals[index]
        same = left & (np.abs(shell.normals @ normal) > _PARALLEL)
        same &= np.abs(dot(shell.anchors - origin, normal)) < 1e-4
        left &= ~same
        axes = _axes(normal)
        face = planar.enclosed((shell.edges[same[shell.face]] - origin) @ axes[1:].T)
        found += [(origin, axes, piece) for piece in planar.pieces(face)]
    return sorted(found, key=lambda each: -each[2].area)


def _through(solid: Solid, point: Floats, axes: Floats) -> float:
    """How far the material reaches from a point on a face, along its normal or against it."""
    profile = Solid(solid.form, solid.shell).cut(point, axes[[1, 0, 2]])
    chords = shapely.get_parts(profile.intersection(shapely.LineString([(-1e3, 0), (1e3, 0)])))
    spans = [chord.bounds[::2] for chord in chords if chord.length]
    return float(next((low + high for low, high in spans if min(abs(low), abs(high)) < _TOUCH / 10), 0.0))


def _holds(sheet: Sheet, point: Floats) -> bool:
    height, x, y = sheet.axes @ (point - sheet.origin)
    return bool(abs(height) < sheet.depth / 2 and shapely.intersects_xy(sheet.shape, x, y))
