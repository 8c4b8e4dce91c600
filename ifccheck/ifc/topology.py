"""Where the items of an analysis model are: their vertices and edges, in world coordinates."""

from collections.abc import Iterator

import numpy as np

from ifccheck.ifc.entities import Entity, Unreadable, related
from ifccheck.ifc.placement import IDENTITY, Placements, placed
from ifccheck.model.arrays import Floats
from ifccheck.model.building import TOLERANCE

_ARC_STEP = np.radians(7.5)


class Topology:
    def __init__(self, placements: Placements) -> None:
        self.placements = placements
        self._vertices: dict[int, Floats] = {}

    def vertex(self, item: Entity, placement: Floats) -> Floats | None:
        """The point of a connection or a point action, if it has one."""
        for shape, matrix in _items(self.placements, item.Representation, placement):
            if shape.is_a("IfcVertexPoint") or shape.is_a("IfcCartesianPoint"):
                return placed(matrix, self.point(shape))
        return None

    def polyline(self, item: Entity, placement: Floats) -> Floats | None:
        """The points along the edge of a member or a curve action, in the sense of its x axis."""
        if (shape := item.Representation) is None:
            return None
        found = list(_items(self.placements, shape, placement))
        edges = [each for each in found if each[0].is_a("IfcEdge")]
        lines = edges or [each for each in found if each[0].is_a("IfcPolyline")][:1]
        if not lines:
            return None
        points = placed(lines[0][1], self._along(lines[0][0]))
        for edge, matrix in lines[1:]:
            more = placed(matrix, self._along(edge))
            if np.linalg.norm(more[0] - points[-1]) > TOLERANCE:
                raise Unreadable("its edges do not follow each other")
            points = np.concatenate([points, more[1:]])
        return points

    def point(self, entity: Entity) -> Floats:
        """A vertex or a point, in the coordinates that it is written in."""
        key = entity.id()
        if key not in self._vertices:
            point = entity.VertexGeometry if entity.is_a("IfcVertexPoint") else entity
            self._vertices[key] = self.placements.point(point)
        return self._vertices[key]

    def _along(self, edge: Entity) -> Floats:
        kind = edge.is_a()
        if kind == "IfcPolyline":
            return np.array([self.point(point) for point in edge.Points])
        if kind == "IfcOrientedEdge":
            return self._along(edge.EdgeElement)[:: -1 if edge.Orientation is False else 1]
        ends = np.array([self.point(edge.EdgeStart), self.point(edge.EdgeEnd)])
        return (
            self._on_curve(edge.EdgeGeometry, ends, edge.SameSense is not False)
            if kind == "IfcEdgeCurve"
            else ends
        )

    def _on_curve(self, curve: Entity, ends: Floats, same_sense: bool) -> Floats:
        """From one end of an edge to the other, turned round if the curve's parameter runs against it."""
        if curve.is_a("IfcTrimmedCurve"):
            agrees = curve.SenseAgreement is not False
            return self._on_curve(curve.BasisCurve, ends, same_sense == agrees)[:: 1 if agrees else -1]
        if curve.is_a("IfcLine"):
            # Exporters get the sense flags wrong; the line itself shows which way it runs.
            heading = np.array([*curve.Dir.Orientation.DirectionRatios, 0.0][:3])
            return ends if heading @ (ends[1] - ends[0]) >= 0 else ends[::-1]
        if curve.is_a("IfcPolyline"):
            points = self._along(curve)
            first, last = sorted(int(np.linalg.norm(points - end, axis=1).argmin()) for end in ends)
            ordered = ends[np.argsort(np.linalg.norm(ends - points[first], axis=1))]
            return np.array([ordered[0], *points[first + 1 : last], ordered[1]])
        if curve.is_a("IfcCircle"):
            return self._arc(curve, ends if same_sense else ends[::-1])
        raise Unreadable(f"its axis is an {curve.is_a()}, which is not read")

    def _arc(self, circle: Entity, ends: Floats) -> Floats:
        matrix = self.placements.of(circle.Position)
        local = (ends - matrix[:3, 3]) @ matrix[:3, :3]
        start, stop = np.arctan2(local[:, 1], local[:, 0])
        sweep = (stop - start) % (2 * np.pi) or 2 * np.pi
        angles = np.linspace(start, start + sweep, max(4, int(np.ceil(sweep / _ARC_STEP - 1e-6))) + 1)[1:-1]
        ring = np.linalg.norm(local[0]) * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        return np.array([ends[0], *placed(matrix, ring), ends[1]])


def _items(
    placements: Placements, shape: Entity | None, matrix: Floats = IDENTITY
) -> Iterator[tuple[Entity, Floats]]:
    """Every item of a product's shape or of one representation, with its placement."""
    if shape is None:
        return
    for representation in (shape,) if shape.is_a("IfcRepresentation") else shape.Representations:
        for item in related(representation.Items):
            if item.is_a("IfcMappedItem"):
                yield from _items(
                    placements, item.MappingSource.MappedRepresentation, matrix @ placements.mapping(item)
                )
            else:
                yield item, matrix
