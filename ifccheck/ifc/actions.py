"""Reads structural actions as loads on the frame's nodes and members, in world axes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ifccheck.ifc.entities import MALFORMED, Entity, Unreadable, describe, text, why
from ifccheck.ifc.frame_reader import FrameReader
from ifccheck.ifc.load_groups import Shares, self_weight_of
from ifccheck.ifc.load_placing import Carriers, turned
from ifccheck.ifc.load_samples import FARTHEST, is_curved, line_samples, point_samples, stated_positions
from ifccheck.ifc.load_values import LoadKind, LoadValues
from ifccheck.ifc.member_paths import path_through
from ifccheck.ifc.placed_loads import PlacedLoads
from ifccheck.ifc.relations import Links
from ifccheck.ifc.restraints import condition_axes
from ifccheck.model.arrays import Floats
from ifccheck.model.building import (
    TOLERANCE,
    AnyAction,
    Gap,
    LineAction,
    NodeAction,
    Path,
    Restraint,
    ThermalAction,
)
from ifccheck.model.notes import Severity, some

_WEIGHT = re.compile(r"dead load|self.?weight", re.IGNORECASE)
_NEAR = 0.01  # m: how far from a member or node a load may be drawn and still be found by its place
_FAR = 0.6  # m: and beyond which it is no longer on the member's section


@dataclass(frozen=True, slots=True)
class _Tied:
    """An action with one thing that it is tied to, if any."""

    entity: Entity
    target: Entity | None
    kind: LoadKind
    values: list[Floats]
    placement: Floats
    axes: Floats | None  # of global components; None for local ones


class ActionReader:
    """After `read`, it holds the actions of every case, and the members that each case weighs."""

    def __init__(self, frame: FrameReader, values: LoadValues) -> None:
        self.actions: list[AnyAction] = []
        self.weighs: dict[int, list[int]] = defaultdict(list)
        self._far: list[_Tied] = []
        self._frame = frame
        self._values = values
        self._context = frame.context
        self._targets = Links(
            frame.context.file,
            ("IfcRelConnectsStructuralActivity", "RelatedStructuralActivity", "RelatingElement"),
        )
        self._placed = PlacedLoads(frame, self._targets)

    def read(self, actions: list[Entity], shares: Shares) -> list[Gap]:
        """Apply each action to its cases, wholly or not at all. Returns what could not be applied."""
        lost: dict[str, list[Entity]] = defaultdict(list)
        for entity in actions:
            try:
                self._apply(entity, shares.of_action[entity.id()])
            except (Unreadable, *MALFORMED) as error:
                lost[why(error)].append(entity)
        self._weigh_models(shares)
        self._note_short_cases([entity for entities in lost.values() for entity in entities], shares)
        return [*(self._gap(reason, entities) for reason, entities in lost.items()), *self._far_gap()]

    def _apply(self, entity: Entity, shares: list[tuple[int, float]]) -> None:
        targets = self._distinct_targets(entity)
        if any(target.is_a("IfcStructuralSurfaceMember") for target in targets):
            raise Unreadable("it acts on a surface")
        load = entity.AppliedLoad
        if load.is_a() == "IfcStructuralLoad" and _WEIGHT.search(f"{text(entity.Name)} {text(load.Name)}"):
            members = [member for target in targets or [None] for member in self._members(target)]
            for case, _ in shares:
                self.weighs[case] += members
            return
        found = [action for target in targets or [None] for action in self._read(self._tied(entity, target))]
        self.actions += [_in_case(action, case, factor) for action in found for case, factor in shares]

    def _distinct_targets(self, entity: Entity) -> list[Entity]:
        """An action that is tied to a member and to its building element acts once, on the member."""
        targets = self._targets.all(entity)
        if len(targets) < 2:
            return targets
        hosts = {host.id() for target in targets for host in self._context.hosts(target)}
        return list({target.id(): target for target in targets if target.id() not in hosts}.values())

    def _tied(self, entity: Entity, target: Entity | None) -> _Tied:
        kind, values = self._values.of(entity)
        models = self._frame.models
        coordinates = entity.GlobalOrLocal
        if coordinates not in ("GLOBAL_COORDS", "LOCAL_COORDS"):
            message = "The file does not say which axes {} acts in. It is taken as global. Set GlobalOrLocal."
            self._context.note("load_axes_unset", Severity.WARNING, message, [entity])
        axes = None if coordinates == "LOCAL_COORDS" else models.origin(target or entity)[:3, :3].T
        return _Tied(entity, target, kind, values, models.placement(entity, target), axes)

    def _read(self, tied: _Tied) -> Iterator[AnyAction]:
        at_point = tied.kind in (LoadKind.FORCE, LoadKind.DISPLACEMENT)
        if tied.entity.is_a("IfcStructuralPointAction"):
            if not at_point or len(tied.values) > 1:
                raise Unreadable("it is a point action, but its load is not one force or displacement")
            yield self._point_action(tied)
        elif tied.kind is LoadKind.TEMPERATURE:
            yield from self._temperatures(tied)
        elif tied.kind is LoadKind.DISPLACEMENT:
            raise Unreadable("it is a displacement along a line")
        else:
            yield from self._curve_action(tied)

    def _point_action(self, tied: _Tied) -> AnyAction:
        frame, target = self._frame, tied.target
        if target is not None and target.id() in frame.connection_of:
            return self._node_action(tied, target)
        point = self._context.topology.vertex(tied.entity, tied.placement)
        if point is None:
            point = self._placed.point(tied.entity, target)
        if target is None and (node := self._node_at(point)) is not None:
            return self._node_action(tied, node)
        if tied.kind is LoadKind.DISPLACEMENT:
            raise Unreadable("it displaces a point that is not a support")
        carriers = self._carriers(tied, point[None])
        action = carriers.at_point(point, tied.values[0])
        self._note_offset(tied, carriers.offset)
        return action

    def _node_action(self, tied: _Tied, node: Entity) -> NodeAction:
        index, axes = self._frame.connection_of[node.id()], tied.axes
        if axes is None:
            axes = condition_axes(self._context, node, self._frame.models.placement(node))
        settlement = tied.kind is LoadKind.DISPLACEMENT
        if settlement:
            _require_held(self._frame.connections[index].support, tied.values[0], axes)
        return NodeAction(0, index, turned(tied.values[0], axes), settlement)

    def _node_at(self, point: Floats) -> Entity | None:
        """The one connection at a point."""
        near = np.flatnonzero(np.linalg.norm(self._node_positions - point, axis=1) < TOLERANCE)
        return self._context.file.by_id([*self._frame.connection_of][near[0]]) if len(near) == 1 else None

    def _temperatures(self, tied: _Tied) -> Iterator[AnyAction]:
        first = tied.values[0]
        if is_curved(tied.entity) or any((value != first).any() for value in tied.values):
            raise Unreadable("it is a temperature that varies along the member")
        for path, carriers in self._lines(tied):
            positions = stated_positions(self._context, tied.entity, path, tied.placement)
            if len(positions) > 1 and max(positions) - min(positions) < 0.99 * path.length:
                raise Unreadable("it is a temperature on only part of a member")
            whole = len(carriers.paths) == 1 and path is self._load_path(next(iter(carriers.paths)))
            for member in carriers.paths if whole else carriers.covered_by(path):
                yield ThermalAction(0, member, first)

    def _curve_action(self, tied: _Tied) -> Iterator[AnyAction]:
        lines = self._lines(tied)
        if len(lines) > 1 and (len(tied.values) > 1 or tied.kind is LoadKind.FORCE or is_curved(tied.entity)):
            raise Unreadable("it varies along a building element that is several members, and has no edge")
        for path, carriers in lines:
            positions = stated_positions(self._context, tied.entity, path, tied.placement)
            if tied.kind is LoadKind.FORCE:
                for position, value in point_samples(positions, tied.values):
                    yield carriers.at_point(path.at(position)[1], value)
            else:
                if len(tied.values) > 1 and not positions:
                    message = (
                        "Values without locations are spread evenly over the whole member in {}. Add them."
                    )
                    self._context.note("load_locations", Severity.WARNING, message, [tied.entity])
                carriers.projected = tied.entity.ProjectedOrTrue == "PROJECTED_LENGTH"
                yield from carriers.along(
                    path, line_samples(tied.entity, positions, tied.values, path.length)
                )
            if carriers.offset and all(path is not self._load_path(member) for member in carriers.paths):
                self._note_offset(tied, carriers.offset)
            elif positions:
                self._note_offset(tied, max(-min(positions), max(positions) - path.length))

    def _lines(self, tied: _Tied) -> list[tuple[Path, Carriers]]:
        """What an action lies along: its own edge, a curve connection, or each member that it is tied to."""
        topology, target = self._context.topology, tied.target
        edge = topology.polyline(tied.entity, tied.placement)
        if edge is None and target is not None and target.is_a("IfcStructuralCurveConnection"):
            edge = topology.polyline(target, self._frame.models.placement(target))
        if edge is not None:
            return [(path_through(edge), self._carriers(tied, edge))]
        if target is None:
            raise Unreadable("it has no position")
        part = self._frame.load_paths.get(target.id())
        return [
            (
                part or self._load_path(member),
                Carriers({member: self._frame.members[member].path}, FARTHEST, tied.axes, local=part),
            )
            for member in self._members(target)
        ]

    def _load_path(self, member: int) -> Path:
        whole = self._frame.members[member]
        return self._frame.load_paths.get(whole.element.step_id, whole.path)

    def _carriers(self, tied: _Tied, points: Floats) -> Carriers:
        """A load that is tied to nothing, or to a line, goes to whichever members it is drawn on."""
        members, target = self._frame.members, tied.target
        if target is not None and not target.is_a("IfcStructuralCurveConnection"):
            paths = {member: members[member].path for member in self._members(target)}
            return Carriers(paths, FARTHEST, tied.axes, local=self._frame.load_paths.get(target.id()))
        low, high = self._boxes
        inside = (low <= points.max(axis=0) + _NEAR) & (high >= points.min(axis=0) - _NEAR)
        near = np.flatnonzero(inside.all(axis=1)).tolist()
        if len({members[member].model for member in near}) > 1:
            raise Unreadable("it is tied to no member, and lies where analysis models overlap")
        return Carriers({member: members[member].path for member in near}, _NEAR, tied.axes)

    def _members(self, target: Entity | None) -> list[int]:
        if target is None or target.id() not in self._frame.members_of:
            raise Unreadable("it is tied to nothing that is analysed")
        return self._frame.members_of[target.id()]

    @cached_property
    def _boxes(self) -> Floats:
        """(2, members, 3): the lowest and the highest coordinates of each member."""
        corners = (
            np.array([member.path.segments[0].start, *(segment.end for segment in member.path.segments)])
            for member in self._frame.members
        )
        boxes = np.array([(each.min(axis=0), each.max(axis=0)) for each in corners])
        return boxes.reshape(-1, 2, 3).transpose(1, 0, 2)

    @cached_property
    def _node_positions(self) -> Floats:
        return np.array([connection.position for connection in self._frame.connections]).reshape(-1, 3)

    def _weigh_models(self, shares: Shares) -> None:
        """In a file with several models, a case's self-weight is that of the models that it loads."""
        for index, case in enumerate(shares.cases):
            labels = self._frame.models.labels_loaded_by(case)
            if labels and any(self_weight_of(case) or ()):
                self.weighs[index] = [n for n, each in enumerate(self._frame.members) if each.model in labels]

    def _note_offset(self, tied: _Tied, offset: float) -> None:
        if offset > _FAR:
            self._far.append(tied)
        if offset > _NEAR:
            message = (
                "Loads that lie beside their member, or past its end, act on it with the moment of that "
                "offset: {}. Move any that are misplaced."
            )
            self._context.note("load_off_member", Severity.WARNING, message, [tied.entity])

    def _far_gap(self) -> Iterator[Gap]:
        if self._far:
            names = some(describe(tied.entity) for tied in self._far)
            text = (
                "These loads act so far from their members that they may topple them, which is not "
                f"checked: {names}. Move them, or model what they stand on."
            )
            yield Gap(
                "load_far", text, tuple(member for tied in self._far for member in self._members(tied.target))
            )

    def _note_short_cases(self, lost: list[Entity], shares: Shares) -> None:
        short = {case for entity in lost for case, _ in shares.of_action[entity.id()]}
        if cases := [entity for index, entity in enumerate(shares.cases) if index in short]:
            message = (
                "Loads that are not applied are missing from the totals, reactions and combinations of {}. "
                "A total of zero there does not mean an empty case. See the finding 'load_not_applied'."
            )
            self._context.note("case_not_applied", Severity.ERROR, message, cases)

    def _gap(self, reason: str, entities: list[Entity]) -> Gap:
        """The doubt is confined to some members only if each of the actions is tied to members."""
        targets = [target for each in entities for target in self._targets.all(each) or [each]]
        found = [self._frame.members_of.get(target.id(), []) for target in targets]
        members = tuple(dict.fromkeys(member for each in found for member in each)) if all(found) else ()
        names = some(map(describe, entities), most=50)
        if len(entities) == 1:
            message = f"The load {names} is not applied, since {reason}. Give it"
        else:
            message = f"{len(entities)} loads are not applied: {names}. For each, {reason}. Give them"
        message += " as point or line loading that lies on a curve member."
        return Gap("load_not_applied", message, members)


def _in_case(action: AnyAction, case: int, factor: float) -> AnyAction:
    if isinstance(action, LineAction):
        return LineAction(case, action.member, action.positions, factor * action.values)
    return replace(action, case=case, value=factor * action.value)


def _require_held(support: Restraint | None, displacement: Floats, axes: Floats) -> None:
    """A displacement is that of the ground, and moves a node only where its support holds it."""
    if support is None:
        raise Unreadable("it displaces a point that is not a support")
    held = np.array(support.stiffness).reshape(2, 3) > 0
    passed = held @ (axes @ support.axes.T).T ** 2
    if (displacement.reshape(2, 3)[passed < 1e-9] != 0).any():
        raise Unreadable("it displaces a support in a direction in which that is free")
