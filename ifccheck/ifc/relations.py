"""Who is related to whom, gathered in one pass over each kind of relationship."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ifccheck.ifc.entities import Entity, File, instances, optional, related, text, unwrapped

_DEEPEST = 50  # of nested properties, and of assemblies within assemblies


@dataclass(frozen=True, slots=True)
class Link:
    relation: Entity
    other: Entity


class Links:
    """For each entity on one side of some relationships, those on the other side."""

    def __init__(self, file: File, *kinds: tuple[str, str, str]) -> None:
        """Each kind is a class, the attribute to look up by, and the attribute to find."""
        self._links: dict[int, list[Link]] = defaultdict(list)
        for ifc_class, key, value in kinds:
            for relation in instances(file, ifc_class):
                links = [Link(relation, other) for other in related(unwrapped(getattr(relation, value)))]
                for entity in related(getattr(relation, key)):
                    self._links[entity.id()] += links

    def links(self, entity: Entity) -> list[Link]:
        return self._links.get(entity.id(), [])

    def all(self, entity: Entity) -> list[Entity]:
        return [link.other for link in self.links(entity)]

    def first(self, entity: Entity) -> Entity | None:
        links = self.links(entity)
        return links[0].other if links else None


class Relations:
    def __init__(self, file: File) -> None:
        self.types = Links(file, ("IfcRelDefinesByType", "RelatedObjects", "RelatingType"))
        self.materials = Links(file, ("IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial"))
        self.profile_properties = Links(
            file, ("IfcRelAssociatesProfileProperties", "RelatedObjects", "RelatingProfileProperties")
        )
        self.parts = Links(file, ("IfcRelAggregates", "RelatingObject", "RelatedObjects"))
        self.wholes = Links(file, ("IfcRelAggregates", "RelatedObjects", "RelatingObject"))
        self.groups = Links(file, ("IfcRelAssignsToGroup", "RelatedObjects", "RelatingGroup"))
        self.grouped = Links(file, ("IfcRelAssignsToGroup", "RelatingGroup", "RelatedObjects"))
        self.hosts = Links(
            file,
            ("IfcRelAssignsToProduct", "RelatedObjects", "RelatingProduct"),
            ("IfcRelConnectsStructuralElement", "RelatedStructuralMember", "RelatingElement"),
        )
        self._containers = Links(
            file, ("IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure")
        )
        self._sets = Links(
            file, ("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition")
        )
        self._values: dict[int, tuple[str, dict[str, object]]] = {}

    def ancestors(self, entity: Entity) -> Iterator[Entity]:
        """What the entity is part of or stands in, from the nearest outwards."""
        for _ in range(_DEEPEST):
            entity = self.wholes.first(entity) or self._containers.first(entity)
            if entity is None:
                return
            yield entity

    def storey(self, entity: Entity) -> str | None:
        storeys = (each for each in self.ancestors(entity) if each.is_a("IfcBuildingStorey"))
        return next((text(storey.Name) or None for storey in storeys), None)

    def property_sets(self, entity: Entity) -> dict[str, dict[str, object]]:
        """Plain values by set and name. An occurrence overrides its type, property by property."""
        inherited = [
            each for kind in self.types.all(entity) for each in related(optional(kind, "HasPropertySets"))
        ]
        sets: dict[str, dict[str, object]] = {}
        for each in (*inherited, *self._sets.all(entity)):
            if each.id() not in self._values:
                properties = related(optional(each, "HasProperties"))
                self._values[each.id()] = (
                    text(optional(each, "Name")),
                    dict(_plain_values(properties, _DEEPEST)),
                )
            name, values = self._values[each.id()]
            sets[name] = sets[name] | values if name in sets else values
        return sets


def _plain_values(properties: Iterable[Entity], depth: int) -> Iterator[tuple[str, object]]:
    for each in properties:
        kind = each.is_a()
        if kind == "IfcPropertySingleValue":
            yield text(each[0]), unwrapped(each[2])
        elif kind in ("IfcPropertyEnumeratedValue", "IfcPropertyListValue"):
            values = [unwrapped(value) for value in related(each[2])]
            yield text(each[0]), values[0] if len(values) == 1 else values
        elif kind == "IfcComplexProperty" and depth:
            yield from _plain_values(related(each.HasProperties), depth - 1)
