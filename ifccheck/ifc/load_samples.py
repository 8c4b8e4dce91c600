"""Reads how an action varies along its line, as values at positions."""

import numpy as np

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import Entity, Unreadable, number, optional, related
from ifccheck.ifc.load_placing import Sample
from ifccheck.ifc.placement import placed
from ifccheck.model.arrays import Floats
from ifccheck.model.building import TOLERANCE, Path
from ifccheck.model.notes import Severity

FARTHEST = 2.0  # m: how far from the member that it is tied to a load may be drawn
_CURVE_STEPS = 32  # straight stretches for a parabola or a sine
_SHORTEST = 0.05  # m: locations from 0 to 1 that span less than this are surely not lengths
_MISFIT = "its locations do not fit its values or its member"


def is_curved(action: Entity) -> bool:
    return action.is_a() == "IfcStructuralCurveAction" and action.PredefinedType in ("SINUS", "PARABOLA")


def stated_positions(context: Context, action: Entity, path: Path, placement: Floats) -> list[float]:
    """Where along `path` the file puts the action's values; empty if it does not say."""
    if action.is_a("IfcStructuralLinearActionVarying") and action.VaryingAppliedLoadLocation is not None:
        shapes = action.VaryingAppliedLoadLocation.ShapeRepresentations
        places = [place for shape in shapes for place in related(shape.Items)]
        return _of_places(context, places, path, placement)
    load = action.AppliedLoad
    if not load.is_a("IfcStructuralLoadConfiguration") or not load.Locations:
        return []
    locations = [float(location[0]) for location in load.Locations]
    unit = context.units.length
    if (min(locations), max(locations)) == (0, 1) and path.length > unit + TOLERANCE:
        if unit < _SHORTEST:
            raise Unreadable("its locations run from 0 to 1, and should be lengths")
        message = (
            "Locations from 0 to 1 are read as lengths, as IFC defines them, so only the start of the "
            "member is loaded by {}. If fractions are meant, write them as lengths."
        )
        context.note("load_locations", Severity.WARNING, message, [action])
    return [unit * location for location in locations]


def point_samples(positions: list[float], values: list[Floats]) -> list[Sample]:
    if len(positions) != len(values):
        raise Unreadable(_MISFIT if positions else "it has no position")
    return list(zip(positions, values, strict=True))


def line_samples(action: Entity, positions: list[float], values: list[Floats], length: float) -> list[Sample]:
    """In order along the line. Values without positions are spread evenly over its whole length."""
    if len(values) == 1 and len(positions) <= 1:
        if is_curved(action):
            return _curve(action.PredefinedType, values[0], length)
        return [(0.0, values[0]), (length, values[0])]
    samples = point_samples(positions or np.linspace(0, length, len(values)).tolist(), values)
    samples.sort(key=lambda sample: sample[0])
    if samples[-1][0] - samples[0][0] < TOLERANCE:
        raise Unreadable("it has no length")
    return samples


def _curve(kind: str, peak: Floats, length: float) -> list[Sample]:
    """A polygon with the same total as the half sine or the parabola."""
    shares = np.linspace(0, 1, _CURVE_STEPS + 1)
    shape, mean = (np.sin(np.pi * shares), 2 / np.pi) if kind == "SINUS" else (shares * (1 - shares), 2 / 3)
    heights = shape * mean / np.trapezoid(shape, shares)
    return [(share * length, height * peak) for share, height in zip(shares.tolist(), heights, strict=True)]


def _of_places(context: Context, places: list[Entity], path: Path, placement: Floats) -> list[float]:
    """IFC2X3 gives points, or parameters on a curve. On a bounded one, 0 to 1 are shares of its length."""
    parameters = [number(optional(place, "PointParameter")) for place in places]
    are_shares = all(each is None or 0 <= each <= 1 + 1e-6 for each in parameters)
    positions = []
    for place, parameter in zip(places, parameters, strict=True):
        if parameter is None:
            point = context.topology.point(place)
        elif (curve := place.BasisCurve).is_a("IfcLine"):
            along = np.asarray(context.placements.direction(curve.Dir.Orientation))
            point = context.placements.point(curve.Pnt) + parameter * _speed(context, curve) * along
        else:
            positions.append(parameter * (path.length if are_shares else _speed(context, curve.BasisCurve)))
            continue
        position, gap = path.nearest(placed(placement, point))
        if gap > FARTHEST:
            raise Unreadable(_MISFIT)
        positions.append(position)
    return positions


def _speed(context: Context, line: Entity) -> float:
    """The length of one step of a line's parameter."""
    return context.units.length * float(line.Dir.Magnitude)
