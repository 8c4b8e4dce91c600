"""Turns the members of an analysis model into a frame of bars, and remembers which is which."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints
from ifccheck.model.building import TOLERANCE, AnalysisModel, Behaviour, CurveMember, Gap, Restraint, Segment
from ifccheck.model.frame import Frame
from ifccheck.model.notes import some
from ifccheck.model.section import Dimensions, Section, Shape
from ifccheck.sections.properties import section_from
from ifccheck.structure.kinds import Kind, Kinds
from ifccheck.structure.meetings import find_meetings, upright
from ifccheck.structure.nodes import HINGE, Nodes, Stop, find_nodes
from ifccheck.structure.overrides import Overrides
from ifccheck.structure.resting import seat_floating_members
from ifccheck.structure.runs import string_runs

_RIGID = Restraint((math.inf,) * 6, np.eye(3))
_BALL = Restraint((*[math.inf] * 3, 0.0, 0.0, 0.0), np.eye(3))


@dataclass(frozen=True, eq=False)
class Structure:
    """The frame's bars are sorted by run, and along each run."""

    frame: Frame
    members: tuple[CurveMember, ...]
    kinds: tuple[Kind, ...]
    member: Ints  # (bars,)
    kind: Ints  # (bars,)
    run: Ints  # (bars,)
    origin: Floats  # (bars,): where the bar starts along its member
    sense: Floats  # (bars,): 1 where it runs the way its member does, else -1
    resting: Bools  # (bars,): the file joins it to nothing, and it is taken to rest on what it touches
    node_of: Ints  # (connections,): -1 where no bar reaches it
    support_names: dict[int, str]  # by node
    gaps: tuple[Gap, ...]
    misread: Bools  # (bars,): its Eurocode_Input holds a value that cannot be used

    @cached_property
    def bars_of(self) -> list[list[int]]:
        """The bars of each member."""
        bars: list[list[int]] = [[] for _ in self.members]
        for bar, member in enumerate(self.member.tolist()):
            bars[member].append(bar)
        return bars

    @cached_property
    def sections(self) -> list[Section]:
        """The section that each kind is analysed with."""
        return [_analysed_section(kind) for kind in self.kinds]

    @cached_property
    def vouched(self) -> Bools:
        """(bars,): the settings confirm that it is structural, as it is modelled."""
        return np.array([bool(kind.settings.structural) for kind in self.kinds])[self.kind]

    def behaving(self, behaviour: Behaviour) -> Bools:
        """(bars,)"""
        return np.array([member.behaviour is behaviour for member in self.members])[self.member]

    def kinds_of(self, members: Iterable[int]) -> list[Kind]:
        return list(
            dict.fromkeys(self.kinds[self.kind[bar]] for member in members for bar in self.bars_of[member])
        )

    def joined_to(self, bars: Bools) -> Bools:
        """All bars of the connected structures that these bars are in."""
        part = self.frame.parts[self.frame.ends[:, 0]]
        return np.isin(part, part[bars])


@dataclass(frozen=True, slots=True)
class _Bar:
    member: int
    kind: Kind
    stops: tuple[Stop, Stop]
    segment: Segment
    distance: float  # from the start of the segment
    joints: tuple[Restraint, Restraint]


def idealise(model: AnalysisModel, kinds: Kinds, overrides: Overrides, braced: bool) -> Structure:
    settings = [overrides.of((*member.hosts, member.element)) for member in model.members]
    made = [
        [
            kinds.of(each.profile, each.material, (member.element, *member.hosts), given)
            for each in member.path.segments
        ]
        for member, given in zip(model.members, settings, strict=True)
    ]
    misread = [
        index
        for index, each in enumerate(model.members)
        if not overrides.faults.keys().isdisjoint((each.element, *each.hosts))
    ]
    nodes, resting = seat_floating_members(model, find_nodes(model), made)
    bars = [bar for index in range(len(model.members)) for bar in _bars(model, index, nodes, made[index])]
    used, ends = np.unique([[stop.node for stop in bar.stops] for bar in bars], return_inverse=True)
    node_of = np.full(len(nodes.positions), -1)
    node_of[used] = np.arange(len(used))
    node_of = node_of[nodes.of_connection]

    numbers = {kind: index for index, kind in enumerate(dict.fromkeys(bar.kind for bar in bars))}
    kind = np.array([numbers[bar.kind] for bar in bars])
    positions = np.array([[stop.position for stop in bar.stops] for bar in bars])
    frame, support_names = _frame(model, bars, nodes.positions[used], ends.reshape(-1, 2), node_of)
    runs = string_runs(_held_sideways(frame) if braced else frame)
    member_of_bar = np.array([bar.member for bar in bars])[runs.old]
    return Structure(
        frame=runs.frame,
        members=model.members,
        kinds=tuple(numbers),
        member=member_of_bar,
        kind=kind[runs.old],
        run=runs.run,
        origin=positions[runs.old, runs.turned.astype(int)],
        sense=np.where(runs.turned, -1.0, 1.0),
        resting=np.isin(member_of_bar, resting),
        node_of=node_of,
        support_names=support_names,
        gaps=tuple(_gaps(model, nodes, bars)),
        misread=np.isin(member_of_bar, misread),
    )


def _analysed_section(kind: Kind) -> Section:
    """A member without a section is given one, so that its load still reaches the rest."""
    return kind.section or section_from(Dimensions(Shape.I, 0.3, 0.15, 0.007, 0.011))


def _bars(model: AnalysisModel, index: int, nodes: Nodes, made: list[Kind]) -> Iterator[_Bar]:
    member, stops = model.members[index], nodes.stops[index]
    settings = made[0].settings
    first, last = (stop.release or _RIGID for stop in (stops[0], stops[-1]))
    if member.behaviour is not Behaviour.BEAM:
        first, last = _pinned(stops[0].release, HINGE), _pinned(stops[-1].release, _BALL)
    if settings.ends:
        wanted = [HINGE if end == "pinned" else _RIGID for end in settings.ends]
        sides = (_side_of_element(model, index, nodes, end) for end in (0, -1))
        first, last = (
            joint if side is None else wanted[side] for joint, side in zip((first, last), sides, strict=True)
        )
    path = member.path
    for number, (start, stop) in enumerate(pairwise(stops)):
        place = sum(corner < start.position + TOLERANCE / 2 for corner in path.starts[1:-1])
        segment = path.segments[place]
        joints = (first if number == 0 else _RIGID, last if number == len(stops) - 2 else _RIGID)
        yield _Bar(index, made[place], (start, stop), segment, start.position - path.starts[place], joints)


def _pinned(stated: Restraint | None, otherwise: Restraint) -> Restraint:
    """The joint of a member that takes axial force alone. Its own releases of translation still count."""
    return (
        otherwise
        if stated is None
        else Restraint(stated.stiffness[:3] + otherwise.stiffness[3:], stated.axes)
    )


def _side_of_element(model: AnalysisModel, index: int, nodes: Nodes, end: int) -> int | None:
    """Whether a member's end starts (0) or ends (1) its element, which runs as its first member does.

    None where another member of that element goes on from it.
    """
    member, node = model.members[index], nodes.stops[index][end].node
    siblings = model.members_of[member.shown_as[0].step_id]
    if any(
        other != index and node in (nodes.stops[other][0].node, nodes.stops[other][-1].node)
        for other in siblings
    ):
        return None
    forwards = member.path.segments[0].axes[0] @ model.members[siblings[0]].path.segments[0].axes[0] >= 0
    return int(forwards != (end == 0))


def _frame(
    model: AnalysisModel, bars: list[_Bar], nodes: Floats, ends: Ints, node_of: Ints
) -> tuple[Frame, dict[int, str]]:
    stiffness, support_axes = np.zeros((len(nodes), 6)), np.tile(np.eye(3), (len(nodes), 1, 1))
    names: dict[int, str] = {}
    for connection, node in zip(model.connections, node_of.tolist(), strict=True):
        if connection.support and node >= 0 and node not in names:
            stiffness[node], support_axes[node] = connection.support.stiffness, connection.support.axes
            names[node] = connection.name

    axes = np.array([bar.segment.axes for bar in bars])
    reach = np.array(
        [(bar.distance, bar.distance + bar.stops[1].position - bar.stops[0].position) for bar in bars]
    )
    points = np.array([bar.segment.start for bar in bars])[:, None] + reach[:, :, None] * axes[:, None, 0]
    roll = np.array([bar.kind.roll for bar in bars])
    turn = np.zeros((len(bars), 3, 3))
    turn[:, 0, 0] = 1
    turn[:, 1, 1] = turn[:, 2, 2] = np.cos(roll)
    turn[:, 1, 2], turn[:, 2, 1] = np.sin(roll), -np.sin(roll)
    rigidity = {kind: _rigidity(kind) for kind in {bar.kind for bar in bars}}
    frame = Frame(
        nodes=nodes,
        support_stiffness=stiffness,
        support_axes=support_axes,
        ends=ends,
        offsets=points - nodes[ends],
        axes=turn @ axes,
        rigidity=np.array([rigidity[bar.kind] for bar in bars]),
        joint_stiffness=np.array([[joint.stiffness for joint in bar.joints] for bar in bars]),
        joint_axes=np.array([[joint.axes for joint in bar.joints] for bar in bars])
        @ turn.transpose(0, 2, 1)[:, None],
        held=np.zeros((len(nodes), 2, 3)),
    )
    return frame, names


def _rigidity(kind: Kind) -> tuple[float, ...]:
    section, E = _analysed_section(kind), kind.material.E
    return E * section.A, E * section.I_y, E * section.I_z, kind.material.G * section.I_t


def _held_sideways(frame: Frame) -> Frame:
    """Support each floor sideways wherever a beam meets a column."""
    meet = find_meetings(frame)
    is_column = np.repeat(upright(frame), 2)
    nodes = np.unique(meet.node[is_column & meet.any(~is_column[meet.other] & meet.holds[meet.other])])
    nodes = nodes[~frame.support_stiffness[nodes].any(axis=1)]
    stiffness = frame.support_stiffness.copy()
    stiffness[nodes, :2] = np.inf
    return replace(frame, support_stiffness=stiffness)


def _gaps(model: AnalysisModel, nodes: Nodes, bars: list[_Bar]) -> Iterator[Gap]:
    left_out: dict[str, list[int]] = {}
    for index, (member, stops) in enumerate(zip(model.members, nodes.stops, strict=True)):
        if member.unmodelled:
            left_out.setdefault(member.unmodelled, []).append(index)
        if any(stop.release for stop in stops[1:-1]):
            left_out.setdefault("a release between its ends", []).append(index)
        if {nodes.of_connection[joint.connection] for joint in member.joints} - {stop.node for stop in stops}:
            left_out.setdefault("one of two nodes that are tied to the same place on it", []).append(index)
    for what, members in left_out.items():
        names = some(model.members[index].element.label for index in members)
        text = (
            f"For {names}, the analysis leaves out {what}. Model it with plain bars, releases and point "
            "supports."
        )
        yield Gap("not_modelled", text, tuple(members), either_way=True)
    if members := [bar.member for bar in bars if bar.kind.section is None]:
        names = some(model.members[index].element.label for index in members)
        text = (
            f"The stiffness and weight of {names} are not known, for want of a section. Set 'section' in "
            "[[members]]."
        )
        yield Gap("stiffness_unknown", text, tuple(members), either_way=True)
