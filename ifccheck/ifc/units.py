"""The factor from each kind of quantity in a file to SI."""

from dataclasses import dataclass
from functools import cached_property

from ifccheck.ifc.entities import MALFORMED, Entity, File, instances, number, optional, related
from ifccheck.model.errors import InputError

_PREFIXES = {
    "EXA": 18, "PETA": 15, "TERA": 12, "GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1,
    "DECI": -1, "CENTI": -2, "MILLI": -3, "MICRO": -6, "NANO": -9, "PICO": -12, "FEMTO": -15, "ATTO": -18,
}  # fmt: skip
_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}

# The powers of force, length and mass in the kinds whose unit a file may leave undeclared.
_DIMENSIONS = {
    "FORCEUNIT": (1, 0, 0),
    "TORQUEUNIT": (1, 1, 0),
    "LINEARFORCEUNIT": (1, -1, 0),
    "LINEARMOMENTUNIT": (1, 0, 0),
    "LINEARSTIFFNESSUNIT": (1, -1, 0),
    "ROTATIONALSTIFFNESSUNIT": (1, 1, 0),
    "PRESSUREUNIT": (1, -2, 0),
    "MODULUSOFELASTICITYUNIT": (1, -2, 0),
    "SHEARMODULUSUNIT": (1, -2, 0),
    "MASSDENSITYUNIT": (0, -3, 1),
    "THERMALEXPANSIONCOEFFICIENTUNIT": (0, 0, 0),
}


@dataclass(frozen=True)
class Units:
    declared: dict[str, float]  # by unit type, such as "LENGTHUNIT"

    @cached_property
    def length(self) -> float:
        return self.declared.get("LENGTHUNIT", 1.0)

    @cached_property
    def angle(self) -> float:
        return self.declared.get("PLANEANGLEUNIT", 1.0)

    @cached_property
    def temperature(self) -> float:
        """Of a difference."""
        return self.declared.get("THERMODYNAMICTEMPERATUREUNIT", 1.0)

    def readings(self, kind: str) -> tuple[float, ...]:
        """The declared factor. Failing that, the distinct candidates, the likeliest first.

        These are the file's own units of force, length and mass; the same with metres; and SI.
        """
        if kind in self.declared:
            return (self.declared[kind],)
        force, length, mass = _DIMENSIONS[kind]
        in_metres = self.declared.get("FORCEUNIT", 1.0) ** force * self.declared.get("MASSUNIT", 1.0) ** mass
        return tuple(dict.fromkeys([in_metres * self.length**length, in_metres, 1.0]))


def read_units(file: File, origin: str) -> Units:
    assignments = [project.UnitsInContext for project in instances(file, "IfcProject")]
    assignment = next(iter(related(tuple(assignments)) or instances(file, "IfcUnitAssignment")), None)
    declared = {}
    for unit in related(getattr(assignment, "Units", None)):
        if (kind := getattr(unit, "UnitType", None)) and not _has_mass_for_force(unit, kind):
            if (factor := factor_of(unit)) is not None:
                declared[kind] = factor
            elif kind in ("LENGTHUNIT", "FORCEUNIT"):
                raise InputError(
                    f"{origin}: the {kind} at #{unit.id()} has no usable size. Export the model again."
                )
    return Units(declared)


def _has_mass_for_force(unit: Entity, kind: str) -> bool:
    """Whether a unit of force per length or the like is built on a mass, as with the two kinds of pound."""
    parts = {optional(optional(each, "Unit"), "UnitType") for each in related(optional(unit, "Elements"))}
    return (
        kind in _DIMENSIONS and _DIMENSIONS[kind][0] == 1 and "MASSUNIT" in parts and "TIMEUNIT" not in parts
    )


def factor_of(unit: Entity) -> float | None:
    """How many of the SI unit a unit is; None where its definition is broken."""
    try:
        factor = _factor(unit)
    except (*MALFORMED, OverflowError):
        return None
    return factor if 1e-60 < factor < 1e60 else None


def _factor(unit: Entity) -> float:
    if unit.is_a("IfcSIUnit"):
        exponent, power = _PREFIXES.get(unit.Prefix, 0), _POWERS.get(unit.Name, 1)
        # MICRO SQUARE_METRE stands for the square millimetre: no building is measured in square micrometres.
        power = 1 if exponent == -3 * power else power
        return 10.0 ** (exponent * power - (3 if unit.Name == "GRAM" else 0))
    if unit.is_a("IfcConversionBasedUnit"):
        conversion = unit.ConversionFactor
        return (number(conversion.ValueComponent) or 0.0) * _factor(conversion.UnitComponent)
    factor = 1.0
    for element in unit.Elements:
        factor *= _factor(element.Unit) ** element.Exponent
    return factor
