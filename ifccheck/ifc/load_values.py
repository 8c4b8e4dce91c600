"""Reads the numbers of a load in SI, and settles the units that the file leaves undeclared."""

import numpy as np

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import Entity, Unreadable, instances, number
from ifccheck.model.arrays import Floats
from ifccheck.model.notes import Assumption

# Each kind of load value: its class, its first attribute, its name and SI unit, and the range in which
# the largest such value of a building is plausible.
_KINDS = {
    "FORCEUNIT": ("IfcStructuralLoadSingleForce", 1, "Forces", "N", 0.0, np.inf),
    "TORQUEUNIT": ("IfcStructuralLoadSingleForce", 4, "Moments", "Nm", 1e2, 1e8),
    "LINEARFORCEUNIT": ("IfcStructuralLoadLinearForce", 1, "Line loads", "N/m", 1e2, 1e6),
    "LINEARMOMENTUNIT": ("IfcStructuralLoadLinearForce", 4, "Line moments", "Nm/m", 1e1, 1e6),
}
_NOISE = 1e-30  # exporters write uninitialised memory for zero
_LARGEST = 1e15


class LoadValues:
    def __init__(self, context: Context, undeclared: str) -> None:
        """`undeclared` is the setting analysis.undeclared_units."""
        self.assumptions: list[Assumption] = []
        units = context.units
        factor = {kind: self._factor(context, kind, undeclared) for kind in _KINDS}
        self._force = np.repeat([factor["FORCEUNIT"], factor["TORQUEUNIT"]], 3)
        self._line = np.repeat([factor["LINEARFORCEUNIT"], factor["LINEARMOMENTUNIT"]], 3)
        self._displacement = np.repeat([units.length, units.angle], 3)
        self._temperature = np.full(3, units.temperature)

    def _factor(self, context: Context, kind: str, undeclared: str) -> float:
        readings = context.units.readings(kind)
        if len(readings) == 1 or undeclared != "auto":
            return readings[-1 if undeclared == "SI" else 0]
        ifc_class, first, name, unit, low, high = _KINDS[kind]
        loads = instances(context.file, ifc_class)
        largest = max(
            (abs(number(load[first + axis]) or 0.0) for load in loads for axis in range(3)), default=0.0
        )
        factor = next((each for each in readings if low <= each * largest <= high), readings[0])
        if largest > _NOISE:
            text = f"{name} have no declared unit. 1 in the file is taken as {factor:g} {unit}."
            self.assumptions.append(Assumption("undeclared_units", text, "analysis.undeclared_units"))
        return factor

    def of(self, load: Entity) -> Floats:
        """Six forces and moments, six displacements, or three temperatures. What is unset is 0."""
        if load.is_a("IfcStructuralLoadLinearForce"):
            factors = self._line
        elif load.is_a("IfcStructuralLoadSingleForce"):
            factors = self._force
        elif load.is_a("IfcStructuralLoadSingleDisplacement"):
            factors = self._displacement
        elif load.is_a("IfcStructuralLoadTemperature"):
            factors = self._temperature
        else:
            raise Unreadable(f"its load is an {load.is_a()}, which a bar cannot take")
        if len(load) > len(factors) + 1 and load[len(factors) + 1]:
            raise Unreadable("it holds a warping moment or a distortion")
        values = np.array([number(load[index + 1]) or 0.0 for index in range(len(factors))])
        sizes = np.abs(values)
        if sizes.max() > _LARGEST:
            raise Unreadable("its value is impossibly large")
        return np.asarray(np.where(sizes > _NOISE, values, 0.0) * factors)
