"""What the readers of one file share."""

from collections import defaultdict
from collections.abc import Iterable

from ifccheck.ifc.elements import read_element
from ifccheck.ifc.entities import Entity, File, describe, text
from ifccheck.ifc.materials import Makeups
from ifccheck.ifc.placement import Placements
from ifccheck.ifc.profiles import Profiles
from ifccheck.ifc.relations import Relations
from ifccheck.ifc.topology import Topology
from ifccheck.ifc.units import read_units
from ifccheck.model.building import Element
from ifccheck.model.notes import Finding, Severity, some


class Context:
    def __init__(self, file: File, origin: str) -> None:
        self.file = file
        self.units = read_units(file, origin)
        self.placements = Placements(self.units.length)
        self.profiles = Profiles(self.units, self.placements)
        self.topology = Topology(self.placements)
        self.relations = Relations(file)
        self.makeups = Makeups(file, self.units, self.relations)
        self._elements: dict[int, Element] = {}
        self._noted: dict[tuple[str, Severity, str], list[Entity]] = defaultdict(list)

    def element(self, entity: Entity) -> Element:
        if entity.id() not in self._elements:
            self._elements[entity.id()] = read_element(entity, self.relations)
        return self._elements[entity.id()]

    def hosts(self, member: Entity) -> list[Entity]:
        """The building elements that an analysis member stands for."""
        return [host for host in self.relations.hosts.all(member) if host.is_a("IfcElement")]

    def note(self, code: str, severity: Severity, message: str, entities: Iterable[Entity] = ()) -> None:
        """Record a finding. Like ones become one; '{}' in the message stands for the entities' names."""
        self._noted[code, severity, message].extend(entities)

    def findings(self) -> tuple[Finding, ...]:
        return tuple(
            Finding(
                code,
                severity,
                message.replace("{}", some(map(describe, entities))),
                self._global_ids(entities),
            )
            for (code, severity, message), entities in self._noted.items()
        )

    def _global_ids(self, entities: list[Entity]) -> tuple[str, ...]:
        """Of the entities, or of the elements that they stand under in the report."""
        shown = (each for entity in entities for each in self.hosts(entity) or [entity])
        return tuple(dict.fromkeys(filter(None, (text(getattr(each, "GlobalId", None)) for each in shown))))
