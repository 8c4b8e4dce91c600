"""Finds the nodes of the frame, and where along each member they are joined to it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ifccheck.model.arrays import Bools, Floats, Ints
from ifccheck.model.building import TOLERANCE, AnalysisModel, Connection, CurveMember, Restraint
from ifccheck.model.frame import connected

HINGE = Restraint((*[math.inf] * 4, 0.0, 0.0), np.eye(3))


@dataclass(frozen=True, slots=True)
class Stop:
    """A place on a member where it is joined to a node."""

    position: float
    node: int
    release: Restraint | None = None


@dataclass(frozen=True, eq=False)
class Nodes:
    positions: Floats
    of_connection: Ints
    stops: list[list[Stop]]  # for each member, from its start to its end


def find_nodes(model: AnalysisModel) -> Nodes:
    """A member is joined to the connections that the file ties it to, and to every node that lies on it."""
    points = [(*connection.position, connection.model) for connection in model.connections]
    stops = []
    for member in model.members:
        own = _stated_stops(member, model.connections)
        path = member.path
        corners = (*(segment.start for segment in path.segments), path.segments[-1].end)
        for position, corner in zip(path.starts, corners, strict=True):
            if not any(abs(stop.position - position) < TOLERANCE for stop in own):
                own.append(Stop(position, len(points)))
                points.append((*corner, member.model))
        stops.append(own)

    places = np.array(points)  # the fourth coordinate keeps separate models apart
    tree = KDTree(places)
    pairs = tree.query_pairs(TOLERANCE, output_type="ndarray")
    labels = connected(len(places), pairs[~_kept_apart(model, len(places))[pairs].all(axis=1)])
    first = np.unique(labels, return_index=True)[1]
    for own, passing in zip(stops, _passing(model.members, places[first]), strict=True):
        own[:] = _merged([Stop(stop.position, int(labels[stop.node]), stop.release) for stop in own], passing)
    return Nodes(places[first, :3], labels[: len(model.connections)], stops)


def _stated_stops(member: CurveMember, connections: Sequence[Connection]) -> list[Stop]:
    path = member.path
    stops = []
    for joint in member.joints:
        position = path.nearest(connections[joint.connection].position)[0]
        corner = min(path.starts, key=lambda start: abs(start - position))
        stops.append(
            Stop(corner if abs(corner - position) < TOLERANCE else position, joint.connection, joint.release)
        )
    return stops


def _kept_apart(model: AnalysisModel, count: int) -> Bools:
    """Supports with members of their own: two of these at one place are two bearings, not one joint."""
    apart = np.zeros(count, dtype=bool)
    for member in model.members:
        for joint in member.joints:
            apart[joint.connection] = model.connections[joint.connection].support is not None
    return apart


def _passing(members: Sequence[CurveMember], nodes: Floats) -> list[list[Stop]]:
    """For each member, the nodes that lie on it between the ends of its segments."""
    rows = [
        (index, start, segment.length, *segment.start, member.model, *segment.axes[0], 0.0)
        for index, member in enumerate(members)
        for start, segment in zip(member.path.starts, member.path.segments, strict=False)
    ]
    table = np.array(rows)
    length, origin, along = table[:, 2], table[:, 3:7], table[:, 7:]
    near = KDTree(nodes).query_ball_point(
        origin + along * length[:, None] / 2, np.maximum(length / 2 - TOLERANCE, 0)
    )
    row = np.repeat(np.arange(len(table)), [len(found) for found in near])
    node = np.array([each for found in near for each in found], dtype=np.intp)
    offset = nodes[node] - origin[row]
    x = np.sum(offset * along[row], axis=1)
    on = np.linalg.norm(offset - x[:, None] * along[row], axis=1) < TOLERANCE
    passing: list[list[Stop]] = [[] for _ in members]
    for (member, start), distance, found in zip(table[row[on], :2], x[on], node[on], strict=True):
        passing[int(member)].append(Stop(float(start + distance), int(found)))
    return passing


def _merged(stated: list[Stop], passing: list[Stop]) -> list[Stop]:
    """One stop for each place; what the file states comes first."""
    kept: list[Stop] = []
    nodes = {stop.node for stop in stated}
    for stop in (*stated, *(stop for stop in passing if stop.node not in nodes)):
        if all(abs(stop.position - other.position) >= TOLERANCE / 2 for other in kept):
            kept.append(stop)
    return sorted(kept, key=lambda stop: stop.position)
