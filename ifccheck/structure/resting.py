"""Seats the parts of an analysis model that reach no support on the members that they touch.

Exporters drop the link elements between, say, purlins and the rafters under them. Left floating, the
purlins would keep their load from the rafters.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from ifccheck.model.arrays import Bools, Floats, Ints, dot, unit
from ifccheck.model.building import AnalysisModel
from ifccheck.model.frame import connected
from ifccheck.structure.kinds import Kind
from ifccheck.structure.nodes import HINGE, Nodes, Stop

_PLAY = 0.01  # m: the gap that still counts as touching, and the distance at which a node is near enough
_ONE_SEAT = 0.3  # m: of several contacts this close along a member, only the nearest counts
_PARALLEL = 0.999


@dataclass(frozen=True, eq=False)
class _Segments:
    member: Ints
    model: Ints
    position: Floats  # of the start, along the member
    start: Floats
    along: Floats
    length: Floats
    halves: Floats  # (segments, 2, 3): half the width and half the depth, as vectors


@dataclass(frozen=True, slots=True, order=True)
class _Contact:
    gap: float  # between the axes
    member: int
    position: float
    carrier: int
    carrier_position: float


def seat_floating_members(
    model: AnalysisModel, nodes: Nodes, made: Sequence[Sequence[Kind]]
) -> tuple[Nodes, list[int]]:
    """The nodes with those seats, and the members that were floating before.

    `made` has a kind for each segment.
    """
    floating = at_first = _floating(model, nodes)
    if floating.all() or not floating.any():
        return nodes, []
    segments = _segments(model, made)
    while contacts := _contacts(segments, floating):
        nodes = _seated(model, nodes, contacts)
        floating = _floating(model, nodes)
    return nodes, np.flatnonzero(at_first & ~floating).tolist()


def _floating(model: AnalysisModel, nodes: Nodes) -> Bools:
    """(members,)"""
    pairs = np.array([(stops[0].node, stop.node) for stops in nodes.stops for stop in stops[1:]])
    part = connected(len(nodes.positions), pairs)
    supports = nodes.of_connection[[index for index, each in enumerate(model.connections) if each.support]]
    return ~np.isin(part[[stops[0].node for stops in nodes.stops]], part[supports])


def _segments(model: AnalysisModel, made: Sequence[Sequence[Kind]]) -> _Segments:
    rows = []
    for index, (member, kinds) in enumerate(zip(model.members, made, strict=True)):
        for position, segment, kind in zip(member.path.starts, member.path.segments, kinds, strict=False):
            cos, sin = np.cos(kind.roll), np.sin(kind.roll)
            sizes = [[kind.section.dimensions.b], [kind.section.dimensions.h]] if kind.section else 0.0
            halves = np.array([[cos, sin], [-sin, cos]]) @ segment.axes[1:] * sizes / 2
            rows.append(
                (index, member.model, position, segment.start, segment.axes[0], segment.length, halves)
            )
    return _Segments(*map(np.array, zip(*rows, strict=True)))


def _contacts(segments: _Segments, floating: Bools) -> list[_Contact]:
    """Where the section of a floating member touches that of one that stands."""
    loose, firm = (np.flatnonzero(floating[segments.member] == wanted) for wanted in (True, False))
    middle = segments.start + segments.along * segments.length[:, None] / 2
    radius = segments.length / 2 + np.abs(segments.halves).sum(axis=(1, 2)) + _PLAY
    near = KDTree(middle[firm]).query_ball_point(middle[loose], radius[loose] + radius[firm].max())
    a = np.repeat(loose, [len(found) for found in near])
    b = firm[np.array([each for found in near for each in found], dtype=np.intp)]
    kept = (np.abs(dot(segments.along[a], segments.along[b])) < _PARALLEL) & (
        segments.model[a] == segments.model[b]
    )
    a, b = a[kept], b[kept]

    u, v, between = segments.along[a], segments.along[b], segments.start[b] - segments.start[a]
    cosine = dot(u, v)
    s = np.clip((dot(between, u) - cosine * dot(between, v)) / (1 - cosine**2), 0, segments.length[a])
    t = np.clip(s * cosine - dot(between, v), 0, segments.length[b])
    s = np.clip(t * cosine + dot(between, u), 0, segments.length[a])
    across = between + t[:, None] * v - s[:, None] * u
    gap = np.linalg.norm(across, axis=1)
    reach = sum(np.abs(dot(segments.halves[each], unit(across)[:, None])).sum(axis=1) for each in (a, b))
    columns = (
        gap.round(6),
        segments.member[a],
        segments.position[a] + s,
        segments.member[b],
        segments.position[b] + t,
    )
    found = sorted(map(_Contact, *(column[gap <= reach + _PLAY].tolist() for column in columns)))

    chosen: dict[int, list[_Contact]] = {}
    for contact in found:
        others = chosen.setdefault(contact.member, [])
        if all(abs(contact.position - other.position) > _ONE_SEAT for other in others):
            others.append(contact)
    return [contact for contacts in chosen.values() for contact in contacts]


def _seated(model: AnalysisModel, nodes: Nodes, contacts: list[_Contact]) -> Nodes:
    """Each floating node gives way to the carrier's, and the distance between them becomes a rigid arm."""
    positions, stops = list(nodes.positions), [list(each) for each in nodes.stops]

    def node_at(member: int, position: float) -> int:
        nearest = min(stops[member], key=lambda stop: abs(stop.position - position))
        if abs(nearest.position - position) < _PLAY:
            return nearest.node
        positions.append(model.members[member].path.at(position)[1])
        stops[member] = sorted(
            [*stops[member], Stop(position, len(positions) - 1)], key=lambda stop: stop.position
        )
        return len(positions) - 1

    seats: dict[int, int] = {}
    for contact in sorted(contacts):
        if (own := node_at(contact.member, contact.position)) not in seats:
            seats[own] = node_at(contact.carrier, contact.carrier_position)
    meeting = Counter(stop.node for each in stops for stop in each)
    for each in stops:
        for index, stop in enumerate(each):
            if stop.node in seats:
                alone = meeting[stop.node] == 1 and index in (0, len(each) - 1)
                each[index] = replace(
                    stop, node=seats[stop.node], release=stop.release or (HINGE if alone else None)
                )
    of_connection = np.array([seats.get(node, node) for node in nodes.of_connection.tolist()], dtype=np.intp)
    return Nodes(np.array(positions), of_connection, stops)
