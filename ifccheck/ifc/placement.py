"""Points, directions and placements as arrays. A placement is a 4 × 4 matrix whose shift is in metres."""

import numpy as np

from ifccheck.ifc.entities import Entity, Unreadable, number
from ifccheck.model.arrays import Floats
from ifccheck.model.building import segment_axes

_FARTHEST = 1e9  # m
IDENTITY = np.eye(4)
IDENTITY.flags.writeable = False


class Placements:
    """Reads the geometry of one file, and remembers each placement."""

    def __init__(self, length_unit: float) -> None:
        self.length_unit = length_unit
        self._known: dict[int, Floats] = {}

    def point(self, point: Entity) -> Floats:
        """An IfcCartesianPoint, with z = 0 if it has none."""
        coordinates = [self.length_unit * value for value in point.Coordinates]
        if not 2 <= len(coordinates) <= 3 or not all(abs(value) < _FARTHEST for value in coordinates):
            raise Unreadable(f"the point #{point.id()} has impossible coordinates")
        return np.array([*coordinates, 0.0][:3])

    def of(self, placement: Entity | None) -> Floats:
        """An IfcLocalPlacement in world coordinates, or an IfcAxis2Placement in its parent's."""
        if placement is None:
            return IDENTITY
        key = placement.id()
        if key not in self._known:
            self._known[key] = self._read(placement)
        return self._known[key]

    def _read(self, placement: Entity) -> Floats:
        if placement.is_a("IfcLocalPlacement"):
            return self.of(placement.PlacementRelTo) @ self.of(placement.RelativePlacement)
        if not placement.is_a("IfcPlacement"):
            raise Unreadable(f"its placement is an {placement.is_a()}, which is not read")
        z, x = direction(getattr(placement, "Axis", None)), direction(placement.RefDirection)
        return _matrix(z, x, self.point(placement.Location))

    def mapping(self, item: Entity) -> Floats:
        """From the geometry inside an IfcMappedItem to where the item stands. It may scale or mirror."""
        target = item.MappingTarget
        z, x = direction(getattr(target, "Axis3", None)), direction(target.Axis1)
        matrix = _matrix(z, x, self.point(target.LocalOrigin))
        y = direction(target.Axis2)
        if y is not None and y @ matrix[:3, 1] < 0:
            matrix[:3, 1] *= -1
        scale = number(target.Scale) or 1.0
        matrix[:3, :3] *= [scale, *(number(getattr(target, name, None)) or scale for name in ("Scale2", "Scale3"))]
        return matrix @ self.of(item.MappingSource.MappingOrigin)


def direction(entity: Entity | None) -> Floats | None:
    """An IfcDirection of length 1; None if it is unset or has no length."""
    if entity is None:
        return None
    vector = np.array([*entity.DirectionRatios, 0.0][:3], dtype=float)
    size = float(np.abs(vector).max())
    if not 0 < size < np.inf:
        return None
    vector /= size
    return vector / float(np.sqrt(vector @ vector))


def placed(matrix: Floats, points: Floats) -> Floats:
    """One point, or rows of points, moved by a placement."""
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def _matrix(z: Floats | None, x: Floats | None, origin: Floats) -> Floats:
    matrix = np.eye(4)
    matrix[:3, 3] = origin
    if z is None and x is None:
        return matrix
    z = IDENTITY[2, :3] if z is None else z
    candidates = (segment_axes(z, towards) for towards in (x, *IDENTITY[:2, :3]) if towards is not None)
    along, side, towards = next(axes for axes in candidates if axes is not None)
    matrix[:3, 0], matrix[:3, 1], matrix[:3, 2] = towards, -side, along
    return matrix
