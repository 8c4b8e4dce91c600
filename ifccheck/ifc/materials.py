"""Reads what a file says of an element's material and profile."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from ifccheck.ifc.entities import Entity, File, instances, number, optional, related, text
from ifccheck.ifc.relations import Relations
from ifccheck.ifc.units import Units, factor_of
from ifccheck.model.building import Layer
from ifccheck.model.material import StatedMaterial

# The field that each property fills, and its kind of unit, by its name without spaces or punctuation.
_PROPERTIES = {
    r"young.?modulus|modulusofelasticity|elasticmodulus|e": ("E", "MODULUSOFELASTICITYUNIT"),
    r"shearmodulus|g": ("G", "SHEARMODULUSUNIT"),
    r"(mass)?density": ("density", "MASSDENSITYUNIT"),
    r"thermalexpansioncoefficient": ("expansion", "THERMALEXPANSIONCOEFFICIENTUNIT"),
    r"(minimum)?yield(stress|strength)|fyk?": ("f_y", "PRESSUREUNIT"),
    r"compressivestrength|fck": ("f_c", "PRESSUREUNIT"),
}
_GRADE = re.compile(r"grade|strengthclass|species")
_MEGAPASCAL = 1e6


@dataclass(frozen=True, slots=True)
class Makeup:
    material: StatedMaterial
    profiles: tuple[Entity, ...] = ()  # of its material profile set; several make a composite section
    end_profile: Entity | None = None  # where it tapers
    cardinal_point: int | None = None
    layers: tuple[Layer, ...] = ()


class Makeups:
    """Reads each material, and each set or usage of materials, once."""

    def __init__(self, file: File, units: Units, relations: Relations) -> None:
        self._units = units
        self._relations = relations
        self._known: dict[int, Makeup] = {}
        self._materials: dict[int, StatedMaterial] = {}
        self._properties: dict[int, list[Entity]] = defaultdict(list)
        for properties in instances(file, "IfcMaterialProperties"):
            for material in related(properties.Material):
                self._properties[material.id()].append(properties)

    def of(self, entity: Entity) -> Makeup:
        """The entity's own, with its type's filling in what that leaves open."""
        owners = (entity, *self._relations.types.all(entity))
        found = [self._read(each) for owner in owners for each in self._relations.materials.all(owner)]
        if len(found) == 1:
            return found[0]
        material = next((each.material for each in found if each.material.name), StatedMaterial())
        shaped = next((each for each in found if each.profiles), Makeup(material))
        return replace(
            shaped, material=material, layers=next((each.layers for each in found if each.layers), ())
        )

    def _read(self, definition: Entity) -> Makeup:
        if definition.id() not in self._known:
            items = _items(definition)
            layers = tuple(
                Layer(self._units.length * thickness, self._material_of(item))
                for item in items
                if (thickness := number(optional(item, "LayerThickness")))
            )
            thickest = max(layers, key=lambda layer: layer.thickness, default=None)
            tapers_to = [
                item for each in related(optional(definition, "ForProfileEndSet")) for item in _items(each)
            ]
            cardinal = number(optional(definition, "CardinalPoint"))
            self._known[definition.id()] = Makeup(
                thickest.material if thickest else self._mixture(items),
                _profiles(items),
                next(iter(_profiles(tapers_to)), None),
                None if cardinal is None else int(cardinal),
                layers,
            )
        return self._known[definition.id()]

    def _mixture(self, items: Iterable[Entity]) -> StatedMaterial:
        named = [each for each in dict.fromkeys(map(self._material_of, items)) if each != StatedMaterial()]
        return replace(named[0], others=tuple(named[1:])) if named else StatedMaterial()

    def _material_of(self, item: Entity) -> StatedMaterial:
        """Of a material, or of a profile, layer or constituent."""
        found = (item,) if item.is_a("IfcMaterial") else related(optional(item, "Material"))
        if not found:
            return StatedMaterial()
        if found[0].id() not in self._materials:
            self._materials[found[0].id()] = self._stated(found[0])
        return self._materials[found[0].id()]

    def _stated(self, material: Entity) -> StatedMaterial:
        readings: dict[str, Any] = {}
        hints = []
        for name, value, unit in self._values(material):
            key = re.sub(r"[\W_]", "", name).casefold()
            if _GRADE.search(key):
                hints.append(text(value))
            field, kind = next(
                (found for pattern, found in _PROPERTIES.items() if re.fullmatch(pattern, key)), ("", "")
            )
            if field and (size := number(value)):
                readings.setdefault(field, tuple(size * factor for factor in self._factors(kind, unit)))
        hints += [text(optional(material, "Category")), text(optional(material, "Description"))]
        return StatedMaterial(text(optional(material, "Name")), tuple(filter(None, hints)), **readings)

    def _factors(self, kind: str, unit: Entity | None) -> tuple[float, ...]:
        if unit is not None and (factor := factor_of(unit)):
            return (factor,)
        declared = self._units.declared
        if kind in declared or not kind.startswith(("MODULUS", "SHEAR", "PRESSURE")):
            return self._units.readings(kind)
        return (*self._units.readings("PRESSUREUNIT"), _MEGAPASCAL)

    def _values(self, material: Entity) -> Iterator[tuple[str, object, Entity | None]]:
        """Name, value and unit of each property. IFC2X3 also holds them as attributes."""
        for properties in self._properties.get(material.id(), ()):
            listed = related(optional(properties, "Properties", "ExtendedProperties"))
            for each in listed:
                yield text(optional(each, "Name")), optional(each, "NominalValue"), optional(each, "Unit")
            if not listed:
                yield from ((name, value, None) for name, value in properties.get_info().items())


def _items(definition: Entity) -> tuple[Entity, ...]:
    """The materials, profiles, constituents or layers in a definition."""
    whole = next(iter(related(optional(definition, "ForProfileSet", "ForLayerSet"))), definition)
    listed = optional(whole, "MaterialProfiles", "MaterialConstituents", "MaterialLayers", "Materials")
    return related(listed) or (whole,)


def _profiles(items: Iterable[Entity]) -> tuple[Entity, ...]:
    profiles = (each for item in items for each in related(optional(item, "Profile")))
    return tuple(each for each in profiles if each.is_a("IfcProfileDef"))
