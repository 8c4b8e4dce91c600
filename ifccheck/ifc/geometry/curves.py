"""Reads an IfcCurve as a polyline, in metres."""

import math

import numpy as np

from ifccheck.ifc.entities import Entity, Unreadable, number, related
from ifccheck.ifc.placement import Placements, direction, placed
from ifccheck.ifc.units import Units
from ifccheck.model.arrays import Floats

CHORD = math.pi / 24  # the largest angle that one chord of an arc spans
_SAME = 1e-7  # m
_LARGEST_BREAK = 0.02  # between the segments of a curve, as a share of its size
_CHORDS_PER_SPAN = 8  # of a spline


class Curves:
    def __init__(self, units: Units, placements: Placements) -> None:
        self._units = units
        self._placements = placements

    def points(self, curve: Entity) -> Floats:
        """Rows of x, y, z. A closed curve ends on its first point."""
        points = self._read(curve)
        moves = np.abs(np.diff(points, axis=0)).max(axis=1) > _SAME
        distinct: Floats = points[np.concatenate([[True], moves])]
        if len(distinct) < 2:
            raise Unreadable(f"the curve #{curve.id()} has no length")
        return distinct

    def ring(self, curve: Entity) -> Floats:
        """Rows of x, y round a closed curve, without the repeated point."""
        points = self.points(curve)[:, :2]
        return points[:-1] if math.dist(points[0], points[-1]) <= 10 * _SAME else points

    def _read(self, curve: Entity) -> Floats:
        match curve.is_a():
            case "IfcPolyline":
                return self._placements.points([point[0] for point in curve.Points])
            case "IfcIndexedPolyCurve":
                return self._indexed(curve)
            case "IfcCircle" | "IfcEllipse":
                return self._conic(curve, 0.0, math.tau)
            case "IfcTrimmedCurve":
                return self._trimmed(curve)
        if curve.is_a("IfcCompositeCurve"):
            return _joined([self._segment(segment) for segment in curve.Segments])
        if curve.is_a("IfcBSplineCurveWithKnots"):
            return self._spline(curve)
        raise Unreadable(f"it is drawn with an {curve.is_a()}, which is not read")

    def _segment(self, segment: Entity) -> Floats:
        points = self._read(segment.ParentCurve)
        return points if segment.SameSense else points[::-1]

    def _indexed(self, curve: Entity) -> Floats:
        points = self._placements.points(curve.Points.CoordList)
        if not curve.Segments:
            return points
        pieces = [(each.is_a("IfcArcIndex"), picked(points, each.wrappedValue)) for each in curve.Segments]
        return np.concatenate([_arc_through(*piece) if is_arc else piece for is_arc, piece in pieces])

    def _radii(self, conic: Entity) -> Floats:
        radii = (conic.Radius,) * 2 if conic.is_a("IfcCircle") else (conic.SemiAxis1, conic.SemiAxis2)
        if not min(radii) > 0:
            raise Unreadable(f"the curve #{conic.id()} has no radius")
        return np.array([self._units.length * radius for radius in radii])

    def _conic(self, conic: Entity, start: float, sweep: float) -> Floats:
        flat = arc(start, sweep) * self._radii(conic)
        return placed(self._placements.of(conic.Position), np.column_stack([flat, np.zeros(len(flat))]))

    def _trimmed(self, curve: Entity) -> Floats:
        basis, trims = curve.BasisCurve, (curve.Trim1, curve.Trim2)
        if basis.is_a("IfcConic"):
            start, end = self._angles(basis, trims)
            sense = 1 if curve.SenseAgreement else -1
            sweep = (sense * (end - start)) % math.tau
            return self._conic(basis, start, sense * (sweep if sweep > 1e-9 else math.tau))
        if basis.is_a("IfcLine"):
            return np.array([self._on_line(basis, trim) for trim in trims])
        if not basis.is_a("IfcPolyline"):
            raise Unreadable(f"it is drawn with a trimmed {basis.is_a()}, which is not read")
        points = self._read(basis)
        first, last = (self._on_polyline(points, trim) for trim in trims)
        return between(points, first, last) if first <= last else between(points, last, first)[::-1]

    def _point(self, trim: tuple[Entity, ...]) -> Floats | None:
        """A point says more surely than a parameter where a trim is, so it is preferred."""
        points = (self._placements.point(each) for each in related(trim) if each.is_a("IfcCartesianPoint"))
        return next(points, None)

    def _angles(self, conic: Entity, trims: tuple[Entity, Entity]) -> list[float]:
        stated = [abs(number(value) or 0.0) for trim in trims for value in trim]
        in_degrees = self._units.angle * max(stated) > 2 * math.tau  # whatever the file declares
        matrix, angles = self._placements.of(conic.Position), []
        for trim in trims:
            if (point := self._point(trim)) is None:
                angles.append(_parameter(trim) * (math.pi / 180 if in_degrees else self._units.angle))
            else:
                x, y = (point - matrix[:3, 3]) @ matrix[:3, :2] / self._radii(conic)
                angles.append(math.atan2(y, x))
        return angles

    def _on_line(self, line: Entity, trim: tuple[Entity, ...]) -> Floats:
        if (point := self._point(trim)) is not None:
            return point
        distance: float = _parameter(trim) * line.Dir.Magnitude * self._units.length
        return self._placements.point(line.Pnt) + distance * needed_direction(line.Dir.Orientation)

    def _on_polyline(self, points: Floats, trim: tuple[Entity, ...]) -> float:
        if (point := self._point(trim)) is None:
            return _parameter(trim)
        steps = np.diff(points, axis=0)
        shares = np.clip(((point - points[:-1]) * steps).sum(axis=1) / (steps**2).sum(axis=1), 0, 1)
        nearest = np.linalg.norm(points[:-1] + shares[:, None] * steps - point, axis=1).argmin()
        return float(nearest + shares[nearest])

    def _spline(self, curve: Entity) -> Floats:
        from scipy.interpolate import BSpline

        control = self._placements.points([point[0] for point in curve.ControlPointsList])
        weights = np.array(getattr(curve, "WeightsData", None) or np.ones(len(control)))[:, None]
        knots, degree = np.repeat(curve.Knots, curve.KnotMultiplicities), curve.Degree
        spans = np.unique(knots[degree:-degree])
        steps = np.linspace(spans[:-1], spans[1:], _CHORDS_PER_SPAN + 1).T.ravel()
        weighted: Floats = BSpline(knots, np.hstack([control * weights, weights]), degree)(steps)
        return weighted[:, :3] / weighted[:, 3:]


def arc(start: float, sweep: float) -> Floats:
    """Points on the unit circle, both ends included."""
    angles = np.linspace(start, start + sweep, max(2, math.ceil(abs(sweep) / CHORD - 1e-6)) + 1)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def between(points: Floats, first: float, last: float) -> Floats:
    """The part of a polyline between two parameters, which count its points from 0."""
    steps = [first, *range(math.floor(first) + 1, min(math.ceil(last), len(points))), last]
    return np.column_stack([np.interp(steps, np.arange(len(points)), column) for column in points.T])


def picked(points: Floats, indices: tuple[int, ...]) -> Floats:
    """Rows by their numbers, which count from 1."""
    if min(indices) < 1:
        raise Unreadable("it refers to a point that does not exist")
    rows: Floats = points[np.array(indices) - 1]
    return rows


def needed_direction(entity: Entity) -> Floats:
    if (vector := direction(entity)) is None:
        raise Unreadable("a direction in it has no length")
    return vector


def _parameter(trim: tuple[Entity, ...]) -> float:
    values = [value for value in map(number, trim) if value is not None]
    if not values:
        raise Unreadable("a curve in it does not say where it is trimmed")
    return values[0]


def _arc_through(start: Floats, middle: Floats, end: Floats) -> Floats:
    a, b = middle - start, end - start
    normal = np.cross(a, b)
    square = float(normal @ normal)
    if square <= 1e-12 * (a @ a) * (b @ b):
        return np.array([start, middle, end])
    outwards = -np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * square)
    onwards = np.cross(normal, outwards) / math.sqrt(square)
    sweep = math.atan2((b + outwards) @ onwards, (b + outwards) @ outwards) % math.tau
    points: Floats = start - outwards + arc(0.0, sweep) @ np.array([outwards, onwards])
    points[0], points[-1] = start, end
    return points


def _joined(pieces: list[Floats]) -> Floats:
    """Pieces end to end, each turned round if the file gives its sense wrongly."""
    allowed = _LARGEST_BREAK * float(np.ptp(np.concatenate(pieces), axis=0).max())
    for first in (pieces[0], pieces[0][::-1]):
        chain, breaks = [first], [0.0]
        for piece in pieces[1:]:
            ahead, behind = (math.dist(chain[-1][-1], piece[end]) for end in (0, -1))
            onwards = piece if ahead <= behind + _SAME else piece[::-1]
            breaks.append(min(ahead, behind))
            chain.append(onwards[1:] if breaks[-1] < allowed / 100 else onwards)
        if max(breaks) <= allowed:
            return np.concatenate(chain)
    raise Unreadable("the segments of a curve in it do not meet")
