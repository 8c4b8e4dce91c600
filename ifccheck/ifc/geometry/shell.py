"""A surface of flat faces, which can be clipped and cut by a plane whichever way its faces are turned."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.planar import Area
from ifccheck.ifc.placement import placed
from ifccheck.model.arrays import Floats, Ints, dot, unit

_ON_PLANE = 1e-7  # m


@dataclass(frozen=True, eq=False)
class Shell:
    edges: Floats  # (n, 2, 3); each face has its own, and those of its holes run the other way round
    face: Ints  # of each edge
    normals: Floats  # of each face; inwards or outwards

    @cached_property
    def points(self) -> Floats:
        return np.ascontiguousarray(self.edges[:, 0])

    @cached_property
    def areas(self) -> Floats:
        """Of each face."""
        start, end = (self.edges - self.points[:1]).transpose(1, 0, 2)
        swept = dot(cross(start, end), self.normals[self.face])
        return np.abs(np.bincount(self.face, swept, len(self.normals))) / 2

    @cached_property
    def anchors(self) -> Floats:
        """A point on each face."""
        anchors = np.zeros_like(self.normals)
        anchors[self.face] = self.points
        return anchors

    def moved(self, matrix: Floats) -> "Shell":
        return Shell(
            placed(matrix, self.edges), self.face, unit(self.normals @ np.linalg.inv(matrix[:3, :3]))
        )

    def clipped(self, origin: Floats, normal: Floats) -> "Shell":
        """What lies behind a plane, with a face to close it."""
        heights = (self.edges - origin) @ normal
        heights[np.abs(heights) < _ON_PLANE] = 0.0
        if not (heights > 0).any():
            return self
        beyond = heights >= 0
        edges, crossing = self.edges.copy(), np.flatnonzero(beyond[:, 0] != beyond[:, 1])
        edges[crossing, beyond[crossing, 1].astype(int)] = self._piercings(crossing, heights)
        kept = ~beyond.all(axis=1)
        seams, seam_face = self._seams(heights, normal)
        return Shell(
            np.concatenate([edges[kept], seams, seams[:, ::-1]]),
            np.concatenate([self.face[kept], seam_face, np.full(len(seams), len(self.normals))]),
            np.vstack([self.normals, normal]),
        )

    def crossed(self, origin: Floats, normal: Floats) -> tuple[Floats, Ints]:
        """The segments in which a plane meets the faces, and the face of each."""
        heights = (self.edges.reshape(-1, 3) - origin) @ normal
        return self._seams(heights.reshape(-1, 2), normal)

    def cut(self, origin: Floats, axes: Floats) -> Area:
        """The section square to the first of the axes, drawn in the other two."""
        seams, _ = self.crossed(origin, axes[0])
        return planar.enclosed((seams - origin) @ axes[1:].T) if len(seams) else planar.NOTHING

    def _piercings(self, crossing: Ints, heights: Floats) -> Floats:
        """Worked from the end behind the plane, so that both faces at an edge get the very same point."""
        near = (heights[crossing, 0] >= 0).astype(int)
        start, low, high = self.edges[crossing, near], heights[crossing, near], heights[crossing, 1 - near]
        points: Floats = start + (low / (low - high))[:, None] * (self.edges[crossing, 1 - near] - start)
        return points

    def _seams(self, heights: Floats, normal: Floats) -> tuple[Floats, Ints]:
        """Each runs from where its face's boundary passes through the plane to where it comes back."""
        crossing = np.flatnonzero((heights[:, 0] >= 0) != (heights[:, 1] >= 0))
        if not len(crossing):
            return self.edges[:0], self.face[:0]
        face = self.face[crossing]
        crossing = crossing[np.bincount(face)[face] % 2 == 0]
        points, face = self._piercings(crossing, heights), self.face[crossing]
        pairs = np.lexsort((dot(points - points[:1], cross(self.normals[face], normal)), face)).reshape(-1, 2)
        pairs = np.where(heights[crossing[pairs[:, :1]], 0] < 0, pairs, pairs[:, ::-1])
        return points[pairs], face[pairs[:, 0]]


def cross(a: Floats, b: Floats) -> Floats:
    """As np.cross, which is several times slower on small arrays."""
    ahead, behind = [1, 2, 0], [2, 0, 1]
    return a.take(ahead, -1) * b.take(behind, -1) - a.take(behind, -1) * b.take(ahead, -1)


def shell_of(points: Floats, sizes: Sequence[int], faces: Sequence[int]) -> Shell:
    """From the points of loop after loop, with each loop's size and face. A face's largest loop bounds it."""
    counts, face = np.array(sizes), np.array(faces)
    firsts, loop = np.cumsum(counts) - counts, np.repeat(np.arange(len(counts)), counts)
    following = np.arange(1, len(points) + 1)
    following[firsts + counts - 1] = firsts
    relative = points - points[firsts][loop]
    vectors = np.add.reduceat(cross(relative, relative[following]), firsts)
    by_size = np.argsort(dot(vectors, vectors))
    outer = np.zeros(face.max() + 1, dtype=int)
    outer[face[by_size]] = by_size
    normals = unit(vectors[outer])
    backwards = (outer[face] != np.arange(len(face))) & (dot(vectors, normals[face]) > 0)
    edges = np.stack([points, points[following]], axis=1)
    return Shell(np.where(backwards[loop, None, None], edges[:, ::-1], edges), face[loop], normals)


def lofted(bottom: Sequence[Sequence[Floats]], top: Sequence[Sequence[Floats]], rise: Floats) -> Shell:
    """The body between two sets of regions whose rings match point for point. The top is lifted by `rise`."""
    loops: list[Floats] = []
    sizes: list[int] = []
    faces: list[int] = []
    for lower, upper in zip(bottom, top, strict=True):
        cap = count = max(faces, default=-1) + 1
        for flat_low, flat_high in zip(lower, upper, strict=True):
            low, high, n = flat_low @ np.eye(2, 3), flat_high @ np.eye(2, 3) + rise, len(flat_low)
            onwards = np.arange(1, n + 1) % n
            loops += [
                low[::-1],
                high,
                np.stack([low, low[onwards], high[onwards], high], axis=1).reshape(-1, 3),
            ]
            sizes += [n, n, *[4] * n]
            faces += [cap, cap + 1, *range(count + 2, count + 2 + n)]
            count += n
    return shell_of(np.concatenate(loops), sizes, faces)


def patched(shell: Shell) -> Shell:
    """With a face in each flat hole of the surface. A sheet that is folded or rolled has no such hole."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    corners, index = np.unique(shell.edges.reshape(-1, 3).round(7), axis=0, return_inverse=True)
    ends = np.sort(index.reshape(-1, 2), axis=1)
    _, first, uses = np.unique(ends, axis=0, return_index=True, return_counts=True)
    free = first[uses % 2 == 1]
    graph = coo_array((np.ones(len(free)), tuple(ends[free].T)), shape=(len(corners),) * 2)
    hole = connected_components(graph, directed=False)[1][ends[free, 0]]
    for label in np.unique(hole):
        rim = shell.edges[free[hole == label], ::-1]
        points = rim.reshape(-1, 3) - rim[0, 0]
        normal = np.linalg.eigh(points.T @ points)[1][:, 0]
        if np.abs(points @ normal).max() < 1e-4:
            face = np.concatenate([shell.face, np.full(len(rim), len(shell.normals))])
            shell = Shell(np.concatenate([shell.edges, rim]), face, np.vstack([shell.normals, normal]))
    return shell
