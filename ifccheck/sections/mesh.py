"""Quartic triangles over a polygon, for the torsion and shear problems.

The mesh has vertices on the boundary only. The high order makes up for that: a quartic holds the warping
of a straight wall exactly, however long and thin its triangles are.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
import shapely
from shapely import Polygon

from ifccheck.model.arrays import Floats, Ints
from ifccheck.sections.dimensions import SectionError

_ORDER = 4
_MOST_EDGES = 400  # that dividing the boundary may add
# A node is the mean of four corners of its triangle, repeats allowed. That names it across neighbours too.
_NODES = np.array(list(combinations_with_replacement(range(3), _ORDER)))
_POWERS = np.array([(i, j) for i in range(_ORDER + 1) for j in range(_ORDER + 1 - i)])
_CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])
_SIDES = np.array([[0, 1], [0, 2], [1, 2]])


def _shape_functions(points: Floats) -> tuple[Floats, Floats]:
    """Values (point, node) and gradients (point, direction, node) on the unit triangle."""
    inverse = np.linalg.inv((_CORNERS[_NODES].mean(axis=1)[:, None] ** _POWERS).prod(axis=2))
    slopes = [
        _POWERS[:, axis] * (points[:, None] ** np.maximum(_POWERS - step, 0)).prod(axis=2)
        for axis, step in enumerate(np.eye(2, dtype=int))
    ]
    return (points[:, None] ** _POWERS).prod(axis=2) @ inverse, np.stack(slopes, axis=1) @ inverse


def _gauss_rule() -> tuple[Floats, Floats]:
    roots, weights = np.polynomial.legendre.leggauss(_ORDER + 1)
    u, v = np.meshgrid((roots + 1) / 2, (roots + 1) / 2)
    points = np.column_stack([u.ravel(), (v * (1 - u)).ravel()])
    return points, (np.outer(weights, weights) * (1 - u)).ravel() / 4


_GAUSS_POINTS, _GAUSS_WEIGHTS = _gauss_rule()
_VALUES, _SLOPES = _shape_functions(_GAUSS_POINTS)
_MIDDLES = _CORNERS[_SIDES].mean(axis=1)
_MIDDLE_SLOPES = _shape_functions(_MIDDLES)[1]


@dataclass(frozen=True)
class Mesh:
    nodes: Ints  # (triangle, node)
    points: Floats  # (triangle, Gauss point, direction)
    weights: Floats  # (triangle, Gauss point)
    values: Floats  # (Gauss point, node)
    gradients: Floats  # (triangle, Gauss point, direction, node)
    rim_nodes: Ints  # (boundary edge, node), of the triangle that owns the edge
    rim_points: Floats  # (boundary edge, direction), at its middle
    rim_gradients: Floats  # (boundary edge, direction, node)


def mesh_of(part: Polygon) -> Mesh:
    vertices, triangles = _triangulate(part)
    origin = vertices[triangles[:, 0]]
    sides = vertices[triangles[:, 1:]] - origin[:, None]
    to_drawing = np.linalg.inv(sides)
    node_names = triangles[:, _NODES] @ len(vertices) ** np.arange(_ORDER)
    nodes = np.unique(node_names, return_inverse=True)[1].reshape(node_names.shape)
    _, first, uses = np.unique(
        triangles[:, _SIDES] @ np.array([1, len(vertices)]), return_index=True, return_counts=True
    )
    owner, side = np.divmod(first[uses == 1], 3)
    return Mesh(
        nodes=nodes,
        points=origin[:, None] + _GAUSS_POINTS @ sides,
        weights=np.abs(np.linalg.det(sides))[:, None] * _GAUSS_WEIGHTS,
        values=_VALUES,
        gradients=to_drawing[:, None] @ _SLOPES,
        rim_nodes=nodes[owner],
        rim_points=(origin[:, None] + _MIDDLES @ sides)[owner, side],
        rim_gradients=to_drawing[owner] @ _MIDDLE_SLOPES[side],
    )


def _triangulate(part: Polygon) -> tuple[Floats, Ints]:
    """Vertices, and triangles with their vertex numbers in rising order."""
    spacing = max(min(2 * part.area / part.length, part.length / 60), part.length / _MOST_EDGES)
    try:
        pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(part.segmentize(spacing)))
    except shapely.errors.GEOSException as error:
        raise SectionError("the outline is too tangled to divide into triangles") from error
    pieces = pieces[shapely.area(pieces) > 1e-11 * shapely.length(pieces) ** 2]
    corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
    vertices, numbers = np.unique(corners @ np.array([1, 1j]), return_inverse=True)
    return np.column_stack([vertices.real, vertices.imag]), np.sort(numbers.reshape(-1, 3), axis=1)
