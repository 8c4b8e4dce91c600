"""Reads the numbers of a load in SI, and settles the units that the file leaves undeclared."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import Entity, Unreadable, instances, number, related
from ifccheck.model.arrays import Floats
from ifccheck.model.notes import Assumption, Severity

_NOISE = 1e-30  # exporters write uninitialised memory for zero
_LARGEST = 1e15


class LoadKind(Enum):
    FORCE = "IfcStructuralLoadSingleForce"
    LINE = "IfcStructuralLoadLinearForce"
    DISPLACEMENT = "IfcStructuralLoadSingleDisplacement"
    TEMPERATURE = "IfcStructuralLoadTemperature"


_KIND_OF = {kind.value: kind for kind in LoadKind} | {
    "IfcStructuralLoadSingleForceWarping": LoadKind.FORCE,
    "IfcStructuralLoadSingleDisplacementDistortion": LoadKind.DISPLACEMENT,
}


@dataclass(frozen=True)
class _Quantity:
    """Three components of a load that share a unit."""

    unit_type: str
    kind: LoadKind
    first: int  # the attribute
    name: str
    unit: str
    plausible: tuple[float, float]  # for the largest such value of a building


_FORCE = _Quantity("FORCEUNIT", LoadKind.FORCE, 1, "Forces", "N", (1e2, np.inf))
_MOMENT = _Quantity("TORQUEUNIT", LoadKind.FORCE, 4, "Moments", "Nm", (1e2, 1e8))
_LINE_FORCE = _Quantity("LINEARFORCEUNIT", LoadKind.LINE, 1, "Line loads", "N/m", (1e2, 1e6))
_LINE_MOMENT = _Quantity("LINEARMOMENTUNIT", LoadKind.LINE, 4, "Line moments", "Nm/m", (1e1, 1e6))


class LoadValues:
    def __init__(self, context: Context, undeclared: str) -> None:
        """`undeclared` is the setting analysis.undeclared_units."""
        self.assumptions: list[Assumption] = []
        self._context = context
        self._undeclared = undeclared
        units = context.units
        self._factors = {
            LoadKind.FORCE: np.repeat([self._factor(_FORCE), self._factor(_MOMENT)], 3),
            LoadKind.LINE: np.repeat([self._factor(_LINE_FORCE), self._factor(_LINE_MOMENT)], 3),
            LoadKind.DISPLACEMENT: np.repeat([units.length, units.angle], 3),
            LoadKind.TEMPERATURE: np.full(3, units.temperature),
        }

    def of(self, action: Entity) -> tuple[LoadKind, list[Floats]]:
        """An action's values, each six forces and moments, six displacements, or three temperatures."""
        load = action.AppliedLoad
        loads = list(load.Values) if load.is_a("IfcStructuralLoadConfiguration") else [load]
        if action.is_a("IfcStructuralLinearActionVarying"):
            loads += related(action.SubsequentAppliedLoads)
        kind = _KIND_OF.get(loads[0].is_a())
        if kind is None:
            raise Unreadable(f"its load is an {loads[0].is_a()}, which a bar cannot take")
        if any(_KIND_OF.get(each.is_a()) is not kind for each in loads[1:]):
            raise Unreadable("it mixes loads of different kinds")
        return kind, [_components(each, self._factors[kind]) for each in loads]

    def _factor(self, quantity: _Quantity) -> float:
        """Without a declared unit, the first reading that gives loads of a plausible size."""
        units = self._context.units
        readings = units.readings(quantity.unit_type)
        has_force = "FORCEUNIT" in units.declared
        if self._undeclared != "auto":
            return readings[-1 if self._undeclared == "SI" else 0]
        if quantity.unit_type in units.declared or (has_force and len(readings) == 1):
            return readings[0]
        largest = self._largest(quantity)
        low, high = quantity.plausible
        factor = next((each for each in readings if low <= each * largest <= high), readings[0])
        if largest > _NOISE:
            text = (
                f"{quantity.name} have no declared unit, and are read in units of {factor:g} {quantity.unit}."
            )
            self.assumptions.append(Assumption("undeclared_units", text, "analysis.undeclared_units"))
            if not has_force and quantity in (_FORCE, _LINE_FORCE) and factor * largest < low:
                message = (
                    f"{text} The largest is then only {factor * largest:g} {quantity.unit}, so kilonewtons "
                    'may be meant. Declare the unit of force, or set analysis.undeclared_units = "base".'
                )
                self._context.note("loads_implausible", Severity.ERROR, message)
        return factor

    def _largest(self, quantity: _Quantity) -> float:
        loads = instances(self._context.file, quantity.kind.value)
        values = (load[quantity.first + axis] for load in loads for axis in range(3))
        return max((abs(number(value) or 0.0) for value in values if value), default=0.0)


def _components(load: Entity, factors: Floats) -> Floats:
    """What is unset is 0."""
    stated = [load.get_argument(index) for index in range(1, len(load))]
    if any(stated[len(factors) :]):
        raise Unreadable("it holds a warping moment or a distortion")
    values = []
    for each in stated[: len(factors)]:
        value = 0.0 if each is None else number(each)
        if value is None or abs(value) > _LARGEST:
            raise Unreadable("one of its values is not a number, or is impossibly large")
        values.append(value if abs(value) > _NOISE else 0.0)
    return np.asarray(factors * values)
