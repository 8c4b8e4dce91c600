"""Reads the connections and curve members of a file's analysis models."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ifccheck.ifc.analysis_models import AnalysisModels
from ifccheck.ifc.context import Context
from ifccheck.ifc.eccentricities import end_offsets, moved
from ifccheck.ifc.entities import (
    MALFORMED,
    Entity,
    Unreadable,
    describe,
    instances,
    optional,
    related,
    text,
    why,
)
from ifccheck.ifc.member_paths import NO_LENGTH, MemberPaths
from ifccheck.ifc.relations import Link, Links
from ifccheck.ifc.restraints import held_in_plane, read_release, read_support
from ifccheck.model.arrays import Floats
from ifccheck.model.building import TOLERANCE, Behaviour, Connection, CurveMember, Gap, Joint, Path
from ifccheck.model.notes import Assumption, Severity, some

_BEHAVIOURS = {
    "PIN_JOINED_MEMBER": Behaviour.PINNED,
    "TENSION_MEMBER": Behaviour.TENSION_ONLY,
    "CABLE": Behaviour.TENSION_ONLY,
    "COMPRESSION_MEMBER": Behaviour.COMPRESSION_ONLY,
}
_UPRIGHT = Assumption(
    "orientation",
    "The file does not say how the section is turned. Its z axis points up, or along X in a column.",
)
_LONGEST_ARM = 2.0  # m, from a member to a node that it is joined to without a stated eccentricity


class FrameReader:
    """After `read`, it holds the frame, and where in that frame each entity went."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.connections: list[Connection] = []
        self.members: list[CurveMember] = []
        self.gaps: list[Gap] = []
        self.listed: list[Entity] = []  # the members that a report must show
        # These four go by step id.
        self.unreadable: dict[int, str] = {}
        self.connection_of: dict[int, int] = {}
        self.members_of: dict[int, list[int]] = {}  # of a member, a part of one, or a building element
        self.load_paths: dict[int, Path] = {}  # where loads lie, if not on the path of the whole member
        self._joints = Links(
            context.file,
            ("IfcRelConnectsStructuralMember", "RelatingStructuralMember", "RelatedStructuralConnection"),
        )
        self.models = AnalysisModels(context, self._joints)
        self._paths = MemberPaths(context, self.models)
        # What the analysis lacks or cannot trust, by the code and the text of its gap.
        self._faults: dict[tuple[str, str], list[Entity]] = defaultdict(list)

    def origin(self, item: Entity) -> Floats:
        """The placement that the item's model calls global."""
        return self.models.origin(item)

    def read(self) -> None:
        file = self.context.file
        for entity in instances(file, "IfcStructuralPointConnection"):
            self._add_connection(entity)
        for entity, parts in self._wholes():
            self._add_member(entity, parts)
        self._find_loose_conditions()
        for model in self.models.misplaced:
            message = "The SharedPlacement of {} cannot be read, so loads may point the wrong way. Mend it."
            self._faults["placement_unread", message].append(model)
        for surface in instances(file, "IfcStructuralSurfaceMember"):
            self.listed.append(surface)
            message = (
                "Surface members are not analysed, so the frame lacks the stiffness, weight and loads of {}. "
                "Give those loads to the bars that carry them."
            )
            self._faults["surfaces", message].append(surface)
        self.gaps += [
            Gap(code, message.replace("{}", some(map(describe, entities))), either_way=True)
            for (code, message), entities in self._faults.items()
        ]

    def _add_connection(self, entity: Entity) -> None:
        try:
            placement = self.models.placement(entity)
            position = self.context.topology.vertex(entity, placement)
            if position is None and entity.ObjectPlacement is None:
                raise Unreadable("it has no position")
            support = read_support(self.context, entity, placement)
            if support and (normal := self.models.grillage_normal(entity)) is not None:
                support = held_in_plane(support, normal)
                message = "The model is a grillage, so its supports also hold it in its plane: {}."
                self.context.note("grillage", Severity.INFO, message, [entity])
        except (Unreadable, *MALFORMED) as error:
            message = f"A node is left out of the analysis, since {why(error)}: {{}}. Mend it."
            self._faults["node_unread", message].append(entity)
            return
        self.connection_of[entity.id()] = len(self.connections)
        name = text(entity.Name) or f"#{entity.id()}"
        position = placement[:3, 3] if position is None else position
        self.connections.append(Connection(name, position, support, self.models.label(entity)))

    def _wholes(self) -> Iterator[tuple[Entity, list[Entity]]]:
        """Each curve member that is not part of another, with its own parts at any depth."""
        members = instances(self.context.file, "IfcStructuralCurveMember")
        parts = {member.id(): self._parts(member) for member in members}
        # Members that are parts of each other have no whole, and each stands by itself.
        circular = {key for key, found in parts.items() if any(part.id() == key for part in found)}
        inner = {part.id() for key, found in parts.items() if key not in circular for part in found}
        for member in members:
            if member.id() not in inner:
                own = [] if member.id() in circular else parts[member.id()]
                yield member, [part for part in own if not parts[part.id()] or part.id() in circular]

    def _parts(self, member: Entity) -> list[Entity]:
        found: dict[int, Entity] = {}
        queue = [member]
        for each in queue:
            for part in self.context.relations.parts.all(each):
                if part.is_a("IfcStructuralCurveMember") and part.id() not in found:
                    found[part.id()] = part
                    queue.append(part)
        return queue[1:]

    def _add_member(self, entity: Entity, parts: list[Entity]) -> None:
        hosts = self.context.hosts(entity)
        self.listed.append(entity)
        try:
            self.members.append(self._member(entity, parts, hosts))
        except (Unreadable, *MALFORMED) as error:
            self.unreadable |= {each.id(): why(error) for each in (entity, *hosts)}
            if why(error) == NO_LENGTH:
                message = "Members without length are left out of the analysis: {}. Delete them."
                self.context.note("zero_length", Severity.WARNING, message, [entity])
            else:
                message = f"A member is left out of the analysis, since {why(error)}: {{}}. Mend it."
                self._faults["member_unread", message].append(entity)
            return
        for step_id in {each.id() for each in (entity, *parts, *hosts)}:
            self.members_of.setdefault(step_id, []).append(len(self.members) - 1)

    def _member(self, entity: Entity, parts: list[Entity], hosts: list[Entity]) -> CurveMember:
        context = self.context
        stretches = {part.id(): self._paths.of(part, entity) for part in parts}
        self.load_paths |= stretches
        path = self._paths.joined(entity, [*stretches.values()]) if parts else self._paths.of(entity, entity)
        links = [link for each in (entity, *parts) for link in self._joints.links(each)]
        unmodelled = next(filter(None, map(_unmodelled, links)), None)
        links = [link for link in links if link.other.id() in self.connection_of]
        offsets = self._offsets(entity, path, links)
        if offsets is not None and len(path.segments) > 1:
            unmodelled = "the eccentricity of a curved or varying member"
        elif offsets is not None:
            path, self.load_paths[entity.id()] = moved(path, offsets)
        makeup = context.makeups.of(entity)
        if len(makeup.profiles) > 1:
            unmodelled = "all but the first profile of its composite section"
        return CurveMember(
            context.element(entity),
            tuple(dict.fromkeys(map(context.element, hosts))),
            path,
            _BEHAVIOURS.get(entity.PredefinedType, Behaviour.BEAM),
            tuple(
                Joint(self.connection_of[link.other.id()], read_release(context, link.relation, entity))
                for link in links
            ),
            self.models.label(entity),
            makeup.cardinal_point,
            (_UPRIGHT,) if entity.id() in self._paths.unturned else (),
            unmodelled,
        )

    def _offsets(self, entity: Entity, path: Path, links: list[Link]) -> Floats | None:
        """How far eccentricities move the member's ends, if at all. A node out of reach is a fault."""
        eccentric = []
        for link in links:
            node = self.connections[self.connection_of[link.other.id()]].position
            if link.relation.is_a("IfcRelConnectsWithEccentricity"):
                eccentric.append((link.relation, node))
            elif path.nearest(node)[1] > _LONGEST_ARM:
                message = (
                    f"A member is joined to a node more than {_LONGEST_ARM:g} m away, as if by a rigid arm: "
                    "{}. Move the node, or state the eccentricity."
                )
                self._faults["node_far", message].append(entity)
        if not eccentric:
            return None
        offsets = end_offsets(self.context, self.models, path, eccentric)
        return offsets if np.abs(offsets).max() > TOLERANCE else None

    def _find_loose_conditions(self) -> None:
        """Releases and line supports that no member leads to."""
        file = self.context.file
        for relation in instances(file, "IfcRelConnectsStructuralMember"):
            if relation.AppliedCondition is not None and not (
                _holds(relation.RelatingStructuralMember, "IfcStructuralMember")
                and _holds(relation.RelatedStructuralConnection, "IfcStructuralConnection")
            ):
                message = "A release names no member or no node, and is left out: {}. Mend it."
                self._faults["release_unread", message].append(relation)
        lines = [each for each in instances(file, "IfcStructuralCurveConnection") if each.AppliedCondition]
        members = instances(file, "IfcStructuralMember") if lines else []
        tied = {connection.id() for member in members for connection in self._joints.all(member)}
        for line in lines:
            if line.id() not in tied:
                message = "Supports along a line are not analysed: {}. Give them as point supports."
                self._faults["not_modelled", message].append(line)


def _unmodelled(link: Link) -> str | None:
    """What a joint holds that the analysis leaves out."""
    if link.relation.AdditionalConditions is not None:
        return "slip or failure in a joint"
    if not link.other.is_a("IfcStructuralPointConnection") and optional(link.other, "AppliedCondition"):
        return "a support along its length"
    return None


def _holds(attribute: object, ifc_class: str) -> bool:
    return any(each.is_a(ifc_class) for each in related(attribute))
