"""Measures a drawing as if it were a given standard shape. Whether it is one is judged elsewhere."""

from dataclasses import dataclass, replace

import numpy as np

from ifccheck.model.arrays import Floats
from ifccheck.model.section import Dimensions, Point, Shape

_LEAST_SLOPE = 0.015
_STATIONS = (0.4, 0.65)  # along an outstand, clear of the root fillet and the toe


@dataclass(frozen=True)
class Drawing:
    """Rings about the centre of their bounding box, the outer one first."""

    rings: list[Floats]
    vertices: list[Floats]  # the same rings, without the points that lie along an edge
    noise: float  # a length

    def crossings(self, axis: int, level: float) -> list[float]:
        """Where the outer ring crosses the line y = level (axis 0) or z = level (axis 1), in rising order."""
        start, end = self.rings[0], np.roll(self.rings[0], -1, axis=0)
        crosses = (start[:, axis] <= level) != (end[:, axis] <= level)
        start, step = start[crosses], (end - start)[crosses]
        return sorted(
            (start[:, 1 - axis] + step[:, 1 - axis] * (level - start[:, axis]) / step[:, axis]).tolist()
        )

    def radius(self, ring: int, corner: Point, first: Point, second: Point) -> float:
        """Of the arc between the two faces that leave a corner in the given directions.

        However few chords draw an arc, their ends lie on it; so the vertex nearest to the corner fixes it.
        """
        faces = np.array([first, second]) / np.linalg.norm([first, second], axis=1, keepdims=True)
        along = (self.vertices[ring] - corner) @ np.linalg.inv(faces)
        along = along[(along > -2 * self.noise).all(axis=1)]
        if not len(along):
            return 0.0
        points = np.where(along < self.noise / 2, 0.0, along) @ faces
        point = points[np.linalg.norm(points, axis=1).argmin()]
        centre = faces.sum(axis=0) / abs(np.linalg.det(faces))  # of the arc of unit radius
        a, b, c = centre @ centre - 1, point @ centre, point @ point
        radius = float((b + np.sqrt(max(b * b - a * c, 0.0))) / a)
        return radius if radius > 3 * self.noise else 0.0


def measure(drawing: Drawing, shape: Shape) -> Dimensions | None:
    """None if the drawing is plainly not that shape in that position."""
    b, h = np.ptp(drawing.rings[0], axis=0).tolist()
    if shape is Shape.RECTANGLE:
        return Dimensions(shape, h, b, r=_corner_radius(drawing, 0))
    if shape is Shape.RHS:
        outer, void = drawing.rings
        t = float(np.min([void.min(axis=0) - outer.min(axis=0), outer.max(axis=0) - void.max(axis=0)]))
        r, r2 = _corner_radius(drawing, 0), _corner_radius(drawing, 1)
        return Dimensions(shape, h, b, t, t, r, r2) if r2 <= r + 2 * t else None
    web = drawing.crossings(1, {Shape.TEE: -0.4 * h, Shape.ANGLE: 0.25 * h}.get(shape, 0.0))
    if len(web) != 2 or web[1] > 0.45 * b:
        return None
    return _with_flange(drawing, Dimensions(shape, h, b, tw=web[1] - web[0]), web_face=web[1])


def _corner_radius(drawing: Drawing, ring: int) -> float:
    y, z = drawing.rings[ring].max(axis=0).tolist()
    return drawing.radius(ring, (y, z), (-1.0, 0.0), (0.0, -1.0))


def _with_flange(drawing: Drawing, d: Dimensions, web_face: float) -> Dimensions | None:
    """Adds the outstand to the right of the web: the bottom one of an angle, else the top one."""
    outstand = d.b / 2 - web_face
    cuts = np.array([drawing.crossings(0, web_face + share * outstand) for share in _STATIONS], dtype=object)
    if cuts.shape != (2, 4 if d.shape in (Shape.I, Shape.CHANNEL) else 2):
        return None
    near, far = (cuts[:, 1::2] - cuts[:, ::2]).min(axis=1).tolist()
    slope = (near - far) / ((_STATIONS[1] - _STATIONS[0]) * outstand)
    if slope < _LEAST_SLOPE or d.shape is Shape.ANGLE:
        slope = 0.0
    tf = near - slope * (0.5 - _STATIONS[0]) * outstand
    up = -1.0 if d.shape is Shape.ANGLE else 1.0
    root, toe = (up * (d.h / 2 - tf + side * slope * outstand / 2) for side in (-1, 1))
    r = drawing.radius(0, (web_face, root), (1.0, up * slope), (0.0, -up))
    r2 = drawing.radius(0, (d.b / 2, toe), (-1.0, -up * slope), (0.0, up))
    if d.shape is Shape.ANGLE:
        return replace(d, tw=min(d.tw, tf), tf=min(d.tw, tf), r=r, r2=r2)
    return replace(d, tf=tf, r=r, r2=r2, slope=slope)
