"""Reads the connections and curve members of a file's analysis models."""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import (
    MALFORMED,
    Entity,
    Unreadable,
    describe,
    instances,
    number,
    optional,
    related,
    why,
)
from ifccheck.ifc.placement import IDENTITY, direction
from ifccheck.ifc.relations import Links
from ifccheck.ifc.restraints import read_stiffness
from ifccheck.model.arrays import Floats
from ifccheck.model.building import (
    TOLERANCE,
    Behaviour,
    Connection,
    CurveMember,
    Gap,
    Joint,
    Path,
    Restraint,
    Segment,
    segment_axes,
)
from ifccheck.model.frame import connected
from ifccheck.model.material import StatedMaterial
from ifccheck.model.notes import Assumption, Severity, some
from ifccheck.model.section import Profile

_BEHAVIOURS = {
    "PIN_JOINED_MEMBER": Behaviour.PINNED,
    "TENSION_MEMBER": Behaviour.TENSION_ONLY,
    "CABLE": Behaviour.TENSION_ONLY,
    "COMPRESSION_MEMBER": Behaviour.COMPRESSION_ONLY,
}
_TAPER_STEPS = 8
_NO_LENGTH = "it has no length"
_UPRIGHT = Assumption(
    "orientation",
    "The file does not say how the section is turned. Its z axis points up, or along X in a column.",
)


@dataclass
class FrameReader:
    """After `read`, it holds the frame, and where in that frame each entity went."""

    context: Context
    connections: list[Connection] = field(default_factory=list)
    members: list[CurveMember] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    unreadable: dict[int, str] = field(default_factory=dict)
    connection_of: dict[int, int] = field(default_factory=dict)  # by step id
    members_of: dict[int, list[int]] = field(default_factory=dict)  # by the step id of a member or its host
    listed: list[Entity] = field(default_factory=list)  # the members that a report must show

    def __post_init__(self) -> None:
        file, relations = self.context.file, self.context.relations
        self._left_out: list[Entity] = []
        self._joints = Links(
            file,
            ("IfcRelConnectsStructuralMember", "RelatingStructuralMember", "RelatedStructuralConnection"),
        )
        models = instances(file, "IfcStructuralAnalysisModel")
        pairs = [
            (index, item.id()) for index, model in enumerate(models) for item in relations.grouped.all(model)
        ]
        self._model_of = {item: index for index, item in reversed(pairs)}
        shared = np.array([(index, self._model_of[item]) for index, item in pairs], dtype=np.intp).reshape(
            -1, 2
        )
        self._labels = connected(max(len(models), 1), shared)
        common = self._common_placement()
        self._origins = [self._placement(optional(model, "SharedPlacement"), common) for model in models] or [
            common
        ]

    def _common_placement(self) -> Floats:
        """What stands in for a missing SharedPlacement: the one that all members have, or the world."""
        members = instances(self.context.file, "IfcStructuralMember")
        placements = {each.id(): each for member in members for each in related(member.ObjectPlacement)}
        matrices = [self._placement(each, IDENTITY) for each in placements.values()]
        alike = matrices and all(np.abs(matrix - matrices[0]).max() < 1e-9 for matrix in matrices)
        return (
            matrices[0] if alike and (len(members) > 1 or self.context.file.schema != "IFC2X3") else IDENTITY
        )

    def _placement(self, placement: Entity | None, otherwise: Floats) -> Floats:
        try:
            return otherwise if placement is None else self.context.placements.of(placement)
        except (Unreadable, *MALFORMED):
            message = "The placement {} cannot be read. Export the model again."
            self.context.note("placement_unread", Severity.ERROR, message, [placement])
            return otherwise

    def origin(self, item: Entity) -> Floats:
        """The placement that the item's model calls global."""
        return np.asarray(self._origins[self._model_of.get(item.id(), 0)])

    def placement(self, item: Entity, model_item: Entity | None = None) -> Floats:
        """The item's own, or else that of its model, or of the model of `model_item`."""
        own = item.ObjectPlacement
        return self.origin(model_item or item) if own is None else self.context.placements.of(own)

    def read(self) -> None:
        context = self.context
        for entity in instances(context.file, "IfcStructuralPointConnection"):
            try:
                self.connections.append(self._connection(entity))
                self.connection_of[entity.id()] = len(self.connections) - 1
            except (Unreadable, *MALFORMED) as error:
                message = f"The node {{}} is left out: {why(error)}. Export the model again."
                context.note("node_unread", Severity.ERROR, message, [entity])
        for entity in instances(context.file, "IfcStructuralCurveMember"):
            whole = context.relations.wholes.first(entity)
            if whole is None or not whole.is_a("IfcStructuralCurveMemberVarying"):
                self._add_member(entity)
        self._note_what_is_left_out()

    def _connection(self, entity: Entity) -> Connection:
        placement = self.placement(entity)
        position = self.context.topology.vertex(entity, placement)
        if position is None and entity.ObjectPlacement is None:
            raise Unreadable("it has no position")
        stiffness = read_stiffness(self.context, entity, unset=0.0)
        support = None
        if stiffness and any(stiffness):
            own = self.context.placements.of(optional(entity, "ConditionCoordinateSystem"))
            support = Restraint(stiffness, (placement @ own)[:3, :3].T)
        position = placement[:3, 3] if position is None else position
        return Connection(entity.Name or f"#{entity.id()}", position, support, self._label(entity))

    def _label(self, item: Entity) -> int:
        return int(self._labels[self._model_of.get(item.id(), 0)])

    def _add_member(self, entity: Entity) -> None:
        context = self.context
        self.listed.append(entity)
        parts = [
            part for part in context.relations.parts.all(entity) if part.is_a("IfcStructuralCurveMember")
        ]
        try:
            self.members.append(self._member(entity, parts))
        except (Unreadable, *MALFORMED) as error:
            for each in (entity, *context.hosts(entity)):
                self.unreadable[each.id()] = why(error)
            self._left_out.append(entity)
            return
        for each in (entity, *parts, *context.hosts(entity)):
            self.members_of.setdefault(each.id(), []).append(len(self.members) - 1)

    def _member(self, entity: Entity, parts: list[Entity]) -> CurveMember:
        context = self.context
        assumptions: list[Assumption] = []
        stretches = [self._segments(part, entity, assumptions) for part in parts or [entity]]
        path = Path(
            _in_order(stretches, context.topology.polyline(entity, self.placement(entity)) if parts else None)
        )
        links = [link for each in (entity, *parts) for link in self._joints.links(each)]
        joints, unmodelled = [], None
        for link in links:
            if link.other.id() in self.connection_of:
                joints.append(self._joint(link.relation))
                path = self._with_eccentricity(path, link.relation)
            elif not link.other.is_a("IfcStructuralPointConnection") and link.other.AppliedCondition:
                unmodelled = "a support along its length"
            if link.relation.AdditionalConditions:
                unmodelled = "slip or failure in a joint"
        makeup = context.makeups.of(entity)
        if len(makeup.profiles) > 1:
            unmodelled = "all but the first profile of its composite section"
        return CurveMember(
            context.element(entity),
            tuple(map(context.element, context.hosts(entity))),
            path,
            _BEHAVIOURS.get(entity.PredefinedType, Behaviour.BEAM),
            tuple(joints),
            self._label(entity),
            makeup.cardinal_point,
            tuple(dict.fromkeys(assumptions)),
            unmodelled,
        )

    def _segments(self, entity: Entity, whole: Entity, assumptions: list[Assumption]) -> list[Segment]:
        placement = self.placement(entity, whole)
        points = self.context.topology.polyline(entity, placement)
        if points is None:
            raise Unreadable("it has no edge")
        profile, end_profile, material = self._makeup(entity, whole)
        if end_profile and len(points) == 2:
            points = np.linspace(points[0], points[1], _TAPER_STEPS + 1)
        towards_z, roll = self._orientation(entity, placement)
        segments = []
        for index, (start, end) in enumerate(pairwise(points)):
            along = end - start
            length = math.sqrt(along @ along)
            if length < TOLERANCE:
                continue
            axes = segment_axes(along, towards_z)
            if roll is None and (axes is None or towards_z is None):
                assumptions.append(_UPRIGHT)
            if axes is None:
                axes = segment_axes(along, None)
            assert axes is not None
            if roll:
                cos, sin = math.cos(roll), math.sin(roll)
                axes = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]]) @ axes
            shares = (index / (len(points) - 1), (index + 1) / (len(points) - 1))
            here = _tapered(profile, end_profile, shares) if profile and end_profile else profile
            segments.append(Segment(start, end, axes, length, here, material))
        if not segments:
            raise Unreadable(_NO_LENGTH)
        return segments

    def _makeup(self, entity: Entity, whole: Entity) -> tuple[Profile | None, Profile | None, StatedMaterial]:
        """The profile, the one it tapers to, and the material: its own, or those of what it stands for."""
        context = self.context
        profile = end_profile = None
        material = StatedMaterial()
        for owner in (entity, whole, *context.hosts(whole)):
            makeup = context.makeups.of(owner)
            material = material if material.name else makeup.material
            properties = context.relations.profile_properties.first(owner)
            if profile is None and makeup.profiles:
                profile = context.profiles.of(makeup.profiles[0])
                end_profile = makeup.end_profile and context.profiles.of(makeup.end_profile)
            elif profile is None and properties is not None:
                definition, name = properties.ProfileDefinition, properties.ProfileName or ""
                profile = context.profiles.of(definition) if definition else Profile(name)
                profile = profile if profile.name else replace(profile, name=name)
            if profile and material.name:
                break
        return profile, end_profile, material

    def _orientation(self, entity: Entity, placement: Floats) -> tuple[Floats | None, float | None]:
        """Where z leans, or in IFC2X3 an angle from the upright position; neither if the file is silent."""
        stated = optional(entity, "Axis")
        for link in self.context.relations.profile_properties.links(entity)[:1]:
            stated = link.relation.ProfileOrientation
        if (angle := number(stated)) is not None:
            return None, angle * self.context.units.angle
        towards = direction(stated)
        return (None if towards is None else placement[:3, :3] @ towards), None

    def _joint(self, relation: Entity) -> Joint:
        stiffness = read_stiffness(self.context, relation, unset=math.inf)
        release = None
        if stiffness and min(stiffness) < math.inf:
            release = Restraint(
                stiffness, self.context.placements.of(relation.ConditionCoordinateSystem)[:3, :3].T
            )
        return Joint(self.connection_of[relation.RelatedStructuralConnection.id()], release)

    def _with_eccentricity(self, path: Path, relation: Entity) -> Path:
        """An edge that stops short of its node holds the offset already.

        One that ends on it is moved by it.
        """
        constraint = optional(relation, "ConnectionConstraint")
        if constraint is None or len(path.segments) > 1:
            return path
        offset = [number(optional(constraint, f"EccentricityIn{axis}")) or 0.0 for axis in "XYZ"]
        if not any(offset):
            return path
        (segment,) = path.segments
        node = self.connections[self.connection_of[relation.RelatedStructuralConnection.id()]].position
        shift = self.context.units.length * np.array(offset) @ segment.axes
        start, end = (
            p + shift if np.linalg.norm(p - node) < TOLERANCE else p for p in (segment.start, segment.end)
        )
        length = float(np.linalg.norm(end - start))
        axes = segment_axes(end - start, segment.axes[2]) if length > TOLERANCE else None
        return (
            path
            if axes is None
            else Path((replace(segment, start=start, end=end, axes=axes, length=length),))
        )

    def _note_what_is_left_out(self) -> None:
        if points := [each for each in self._left_out if self.unreadable[each.id()] == _NO_LENGTH]:
            message = "The members {} have no length, and are left out of the analysis. Delete them."
            self.context.note("zero_length", Severity.WARNING, message, points)
        if lost := [each for each in self._left_out if self.unreadable[each.id()] != _NO_LENGTH]:
            text = (
                f"The members {some(map(describe, lost))} cannot be read, so the analysis lacks them. Mend "
                "them."
            )
            self.gaps.append(Gap("member_unread", text, either_way=True))
        surfaces = instances(self.context.file, "IfcStructuralSurfaceMember")
        self.listed += surfaces
        if surfaces:
            text = (
                f"The stiffness and weight of the surface members {some(map(describe, surfaces))} are not "
                "in the "
                "analysis, nor are the loads on them. Give those loads to the bars that carry them."
            )
            self.gaps.append(Gap("surfaces", text, either_way=True))


def _in_order(stretches: list[list[Segment]], whole: Floats | None) -> tuple[Segment, ...]:
    """The parts of a varying member, end to end from the start of the whole."""
    if len(stretches) == 1:
        return tuple(stretches[0])
    left = list(stretches)
    at = left[0][0].start if whole is None else whole[0]
    ordered: list[Segment] = []
    while left:
        gaps = [[np.linalg.norm(point - at) for point in (each[0].start, each[-1].end)] for each in left]
        index, backwards = np.unravel_index(np.argmin(gaps), (len(left), 2))
        if gaps[index][backwards] > TOLERANCE:
            raise Unreadable("its parts do not follow each other")
        stretch = left.pop(index)
        ordered += [segment.reversed() for segment in stretch[::-1]] if backwards else stretch
        at = ordered[-1].end
    return tuple(ordered)


def _tapered(start: Profile, end: Profile, shares: tuple[float, float]) -> Profile:
    """The smaller of the two sections between which a stretch of a taper lies."""
    first, last = start.dimensions, end.dimensions
    if first is None or last is None or first.shape is not last.shape:
        raise Unreadable("it tapers between profiles of different kinds")
    sizes = {
        name: min((1 - share) * getattr(first, name) + share * getattr(last, name) for share in shares)
        for name in ("h", "b", "tw", "tf", "r", "r2")
    }
    return start if first == last else replace(start, name="", dimensions=replace(first, **sizes))
