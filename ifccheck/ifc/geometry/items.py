"""Reads representation items as solids, each once."""

from collections.abc import Sequence

import numpy as np

from ifccheck.ifc.entities import Entity, Unreadable
from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.curves import Curves
from ifccheck.ifc.geometry.drawing import traced
from ifccheck.ifc.geometry.faces import faceted, tessellated
from ifccheck.ifc.geometry.solid import Solid, clipped, extruded, points_of
from ifccheck.ifc.geometry.sweeps import Sweeps
from ifccheck.ifc.placement import Placements, inverse, placed
from ifccheck.ifc.profiles import Profiles
from ifccheck.ifc.units import Units
from ifccheck.model.arrays import Floats

_FOR_THE_KERNEL = (
    "IfcSolidModel",
    "IfcCsgPrimitive3D",
    "IfcSectionedSpine",
    "IfcShellBasedSurfaceModel",
    "IfcFaceBasedSurfaceModel",
)
_NO_BODY = ("IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcStyledItem", "IfcTextLiteral", "IfcBoundingBox")


class Items:
    def __init__(self, units: Units, placements: Placements, profiles: Profiles) -> None:
        self._placements = placements
        self._curves = Curves(units, placements)
        self._sweeps = Sweeps(units, placements, profiles)
        self._known: dict[int, list[Solid]] = {}

    def solids(self, items: Sequence[Entity]) -> list[Solid]:
        return [solid for item in items for solid in self._of(item)]

    def lines(self, items: Sequence[Entity]) -> list[Floats]:
        """The curves among some items, as polylines."""
        lines = []
        for item in items:
            if item.is_a("IfcMappedItem"):
                matrix = self._placements.mapping(item)
                lines += [placed(matrix, line) for line in self.lines(mapped_items(item))]
            elif item.is_a("IfcGeometricSet"):
                lines += self.lines(item.Elements)
            elif item.is_a("IfcCurve"):
                lines.append(self._curves.points(item))
        return lines

    def _of(self, item: Entity) -> list[Solid]:
        key = item.id()
        if key not in self._known:
            self._known[key] = self._read(item)
        return self._known[key]

    def _read(self, item: Entity) -> list[Solid]:
        if solids := self._sweeps.read(item) or faceted(item, self._placements):
            return solids
        if item.is_a("IfcMappedItem"):
            matrix = self._placements.mapping(item)
            return [solid.moved(matrix) for solid in self.solids(mapped_items(item))]
        if item.is_a("IfcBooleanResult"):
            return self._boolean(item)
        if item.is_a("IfcCsgSolid"):
            return self._of(item.TreeRootExpression)
        if any(map(item.is_a, _FOR_THE_KERNEL)):
            return tessellated(item)
        if any(map(item.is_a, _NO_BODY)):
            return []
        raise Unreadable(f"its body holds an {item.is_a()}, which is not read")

    def _boolean(self, item: Entity) -> list[Solid]:
        """A loop, since a wall or a plate may be cut hundreds of times over."""
        steps: dict[int, Entity] = {}
        while item.is_a("IfcBooleanResult"):
            if item.id() in steps:
                raise Unreadable("its body is defined by itself")
            steps[item.id()], item = item, item.FirstOperand
        solids = self._of(item)
        for step in reversed(steps.values()):
            match step.Operator:
                case "UNION":
                    solids = [*solids, *self._of(step.SecondOperand)]
                case "DIFFERENCE":
                    solids = self._less(solids, step.SecondOperand)
                case "INTERSECTION":
                    solids = self._common(solids, step.SecondOperand)
                case _:
                    raise Unreadable("a boolean operation in it has no operator")
        return solids

    def _less(self, solids: list[Solid], operand: Entity) -> list[Solid]:
        if not solids:
            return solids
        if operand.is_a("IfcPolygonalBoundedHalfSpace"):
            return self._less_bounded(solids, operand)
        if operand.is_a("IfcHalfSpaceSolid"):
            return clipped(solids, *self._plane(operand))
        cutters = self._of(operand)
        return [solid.less(cutters) for solid in solids]

    def _common(self, solids: list[Solid], operand: Entity) -> list[Solid]:
        if operand.is_a() in ("IfcHalfSpaceSolid", "IfcBoxedHalfSpace"):
            origin, normal = self._plane(operand)
            return clipped(solids, origin, -normal)
        return [solid.less(self._less([solid], operand)) for solid in solids]

    def _plane(self, half_space: Entity) -> tuple[Floats, Floats]:
        """A point on its surface, and the normal that points into it."""
        surface = half_space.BaseSurface
        if not surface.is_a("IfcPlane"):
            raise Unreadable(f"it is clipped by an {surface.is_a()}, which is not read")
        if not isinstance(half_space.AgreementFlag, bool):
            raise Unreadable("a clipping in it does not say which side is kept")
        position = self._placements.of(surface.Position)
        return position[:3, 3], position[:3, 2] * (-1 if half_space.AgreementFlag else 1)

    def _less_bounded(self, solids: list[Solid], half_space: Entity) -> list[Solid]:
        origin, normal = self._plane(half_space)
        doomed = clipped(solids, origin, -normal)
        if not doomed:
            return solids
        frame = self._placements.of(half_space.Position).copy()
        boundary = planar.filled([self._curves.ring(half_space.PolygonalBoundary)])
        points = placed(inverse(frame), points_of(doomed))
        if planar.covers(boundary, points[:, :2]):
            return clipped(solids, origin, normal)
        frame[:3, 3] += (points[:, 2].min() - 1) * frame[:3, 2]
        frame[:3, 2] *= np.ptp(points[:, 2]) + 2
        cutters = clipped([extruded(traced(boundary, ""), frame)], origin, -normal)
        return [solid.less(cutters) for solid in solids]


def mapped_items(item: Entity) -> tuple[Entity, ...]:
    items: tuple[Entity, ...] = item.MappingSource.MappedRepresentation.Items
    return items
