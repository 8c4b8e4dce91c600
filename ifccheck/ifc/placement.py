"""Points, directions and placements as arrays. A placement is a 4 × 4 matrix whose shift is in metres."""

import math
from collections.abc import Sequence

import numpy as np

from ifccheck.ifc.entities import Entity, Unreadable, number
from ifccheck.model.arrays import Floats

_FARTHEST = 1e9  # m
IDENTITY = np.eye(4)
IDENTITY.flags.writeable = False


class Placements:
    """Reads the geometry of one file, and remembers each placement."""

    def __init__(self, length_unit: float) -> None:
        self.length_unit = length_unit
        self._known: dict[int, Floats] = {}
        self._directions: dict[int, Floats | None] = {}

    def point(self, point: Entity) -> Floats:
        """An IfcCartesianPoint, with z = 0 if it has none."""
        coordinates = [self.length_unit * value for value in point.Coordinates]
        if not 2 <= len(coordinates) <= 3 or not all(abs(value) < _FARTHEST for value in coordinates):
            raise Unreadable(f"the point #{point.id()} has impossible coordinates")
        return np.array([*coordinates, 0.0][:3])

    def points(self, coordinates: Sequence[Sequence[float]]) -> Floats:
        """Lists of coordinates as rows of x, y and z."""
        points: Floats = self.length_unit * np.array(coordinates, dtype=float)
        if points.ndim != 2 or not 2 <= points.shape[1] <= 3 or not (np.abs(points) < _FARTHEST).all():
            raise Unreadable("a list of points in it has impossible coordinates")
        return points if points.shape[1] == 3 else points @ np.eye(2, 3)

    def direction(self, entity: Entity | None) -> Floats | None:
        """As the function of this name, but remembered."""
        if entity is None:
            return None
        key = entity.id()
        if key not in self._directions:
            self._directions[key] = direction(entity)
        return self._directions[key]

    def of(self, placement: Entity | None) -> Floats:
        """An IfcLocalPlacement in world coordinates, or an IfcAxis2Placement in its parent's."""
        if placement is None:
            return IDENTITY
        key = placement.id()
        if key not in self._known:
            self._known[key] = self._read(placement)
        return self._known[key]

    def _read(self, placement: Entity) -> Floats:
        # The two commonest are read by position, which is several times faster than by name.
        if placement.is_a("IfcLocalPlacement"):
            return self.of(placement[0]) @ self.of(placement[1])
        if placement.is_a("IfcAxis2Placement3D"):
            return _matrix(
                self.direction(placement[1]), self.direction(placement[2]), self.point(placement[0])
            )
        if placement.is_a("IfcAxis2Placement2D"):
            return _matrix(None, self.direction(placement.RefDirection), self.point(placement.Location))
        if not placement.is_a("IfcPlacement"):
            raise Unreadable(f"its placement is an {placement.is_a()}, which is not read")
        z, x = direction(getattr(placement, "Axis", None)), direction(placement.RefDirection)
        return _matrix(z, x, self.point(placement.Location))

    def mapping(self, item: Entity) -> Floats:
        """From the geometry inside an IfcMappedItem to where the item stands. It may scale or mirror."""
        target = item.MappingTarget
        z = direction(target.Axis3) if target.is_a("IfcCartesianTransformationOperator3D") else None
        x = direction(target.Axis1)
        matrix = _matrix(z, x, self.point(target.LocalOrigin))
        y = direction(target.Axis2)
        if y is not None and y @ matrix[:3, 1] < 0:
            matrix[:3, 1] *= -1
        scale = number(target.Scale) or 1.0
        others = ("Scale2", "Scale3") if target.is_a().endswith("nonUniform") else ()
        scales = [scale, *(number(getattr(target, name, None)) or scale for name in others), scale, scale]
        matrix[:3, :3] *= scales[:3]
        return matrix @ self.of(item.MappingSource.MappingOrigin)


def direction(entity: Entity | None) -> Floats | None:
    """An IfcDirection of length 1; None if it is unset or has no length."""
    if entity is None:
        return None
    x, y, z = (*entity.DirectionRatios, 0.0)[:3]
    size = math.hypot(x, y, z)
    return np.array([x / size, y / size, z / size]) if 0 < size < math.inf else None


def placed(matrix: Floats, points: Floats) -> Floats:
    """One point, or rows of points, moved by a placement."""
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def inverse(matrix: Floats) -> Floats:
    return np.asarray(np.linalg.inv(matrix), dtype=float)


def _matrix(z: Floats | None, x: Floats | None, origin: Floats) -> Floats:
    """Written out in scalars, since a file holds thousands of placements."""
    z1, z2, z3 = (0.0, 0.0, 1.0) if z is None else z.tolist()
    for x1, x2, x3 in (*([] if x is None else [x.tolist()]), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)):
        y1, y2, y3 = z2 * x3 - z3 * x2, z3 * x1 - z1 * x3, z1 * x2 - z2 * x1
        if (size := math.hypot(y1, y2, y3)) > 1e-4:
            break
    y1, y2, y3 = y1 / size, y2 / size, y3 / size
    x1, x2, x3 = y2 * z3 - y3 * z2, y3 * z1 - y1 * z3, y1 * z2 - y2 * z1
    o1, o2, o3 = origin.tolist()
    return np.array([x1, y1, z1, o1, x2, y2, z2, o2, x3, y3, z3, o3, 0.0, 0.0, 0.0, 1.0]).reshape(4, 4)
