"""Divides runs into the spans over which their deflection is measured.

Geometry cannot tell a joist that rests on a girder from a girder that carries it, but the response to
gravity can. Runs are divided in several ways, and the worst governs.
"""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.analysed import Analysed
from ifccheck.checks.spans import Spans, largest_in_group, spans_between
from ifccheck.model.arrays import Bools, Floats, Ints, dot, ranges, unit
from ifccheck.model.building import Action
from ifccheck.model.frame import UP, Frame
from ifccheck.model.response import MY, N
from ifccheck.structure.idealise import Structure
from ifccheck.structure.meetings import run_ends, supported_along, upright

_BEARS = 0.02  # of the mean force at a run's joints: the least that one must take to count as its support
_AXIAL = 0.05  # a span whose M / N is below this share of its length acts as a bar of a truss
_BEYOND = 0.01  # m
_WEIGHING = (Action.PERMANENT, Action.IMPOSED, Action.SNOW)


@dataclass(frozen=True, eq=False)
class Division:
    spans: Spans
    bars: Bools  # those of the runs that no earlier division cuts in the same way
    longest_in_run: Floats  # (bars,): of the overall spans
    longest_in_element: Floats


@dataclass(frozen=True, eq=False)
class _Weighed:
    """Under all loads that weigh. The arrays are (bars, 2)."""

    forces: Floats  # with a last axis of six, as the response has them
    lift: Floats  # with which the node pushes the run up
    height: Floats  # by which the node has risen


def upward(directions: Floats) -> Floats:
    """Square to each direction, and as near to the vertical as can be. Zero for one that is vertical."""
    across = UP - directions * directions[:, 2:]
    return np.asarray(unit(across) * (np.linalg.norm(across, axis=1, keepdims=True) > 1e-6))


def deflection_spans(analysed: Analysed) -> list[Division]:
    structure = analysed.structure
    ways = _holds(analysed)
    overall = spans_between(structure, ways[0])
    length = overall.length[overall.of_bar]
    longest = largest_in_group(length, structure.run), largest_in_group(length, analysed.element)
    divisions = []
    for number, held in enumerate(ways):
        new = np.ones(len(held), dtype=bool)
        for earlier in ways[:number]:
            new &= _in_run(structure.run, held != earlier)
        divisions.append(Division(spans_between(structure, held), new, *longest))
    return divisions


def _holds(analysed: Analysed) -> list[Bools]:
    """Each way to divide the runs, as the bar ends that it holds. The first gives the overall spans."""
    structure, restraints = analysed.structure, analysed.restraints
    frame, run, joined = structure.frame, structure.run, restraints.joined
    weighed, outer = _weigh(analysed), run_ends(run)
    up = np.repeat(upward(frame.axes[:, 0]), 2, axis=0)
    supported, rigidly = (
        supported_along(frame, frame.ends.ravel(), up, least).reshape(-1, 2) for least in (0.0, np.inf)
    )
    joints = np.maximum(np.bincount(run, joined.sum(axis=1)), 1)
    mean_lift = (np.bincount(run, np.sum(np.abs(weighed.lift) * joined, axis=1)) / joints)[run, None]
    bears = joined & (weighed.lift > _BEARS * mean_lift)

    overall = rigidly | (joined & (outer | _summits(structure, joined, weighed.height)))
    bearing = supported | bears | (joined & restraints.broken)
    of_beams = [
        overall,
        bearing,
        bearing & ~(_hanging_ends(structure, bearing, weighed) & outer & ~supported),
        _overhanging(structure, joined, overall),
        restraints.along_y | outer,
    ]
    of_columns = [restraints.along_z, *[restraints.along_y] * (len(of_beams) - 1)]
    is_column = ~_in_run(run, ~upright(frame)[:, None])[:, None]
    ways = (np.where(is_column, *pair) for pair in zip(of_columns, of_beams, strict=True))
    return [np.where(_in_run(run, held)[:, None], held, joined) for held in ways]


def _in_run(run: Ints, ends: Bools) -> Bools:
    """(bars,): whether any of these ends is in the bar's run."""
    return np.isin(run, run[ends.any(axis=1)])


def _weigh(analysed: Analysed) -> _Weighed:
    frame, response = analysed.structure.frame, analysed.response
    gravity = np.array([case.action in _WEIGHING for case in analysed.cases], dtype=float)
    forces = response.end_forces @ gravity
    lift = dot(forces[:, :, :3] @ frame.axes, upward(frame.axes[:, 0])[:, None])
    inner = np.flatnonzero(np.diff(analysed.structure.run) == 0)
    lift[inner, 1] = lift[inner + 1, 0] = lift[inner, 1] + lift[inner + 1, 0]
    return _Weighed(forces, lift, (response.displacements[:, 2] @ gravity)[frame.ends])


def _summits(structure: Structure, joined: Bools, height: Floats) -> Bools:
    """The nodes within runs that sag less than the next joint on either side."""
    panels = spans_between(structure, joined)
    at_joints = np.where(panels.free, -np.inf, panels.at_ends(height))
    higher = height > at_joints[panels.of_bar, ::-1]
    inner = np.flatnonzero(np.diff(structure.run) == 0)
    summit = np.zeros_like(joined)
    summit[inner, 1] = summit[inner + 1, 0] = higher[inner, 1] & higher[inner + 1, 0]
    return summit


def _hanging_ends(structure: Structure, held: Bools, weighed: _Weighed) -> Bools:
    """The ends of spans that hang from the moment at their other end, more than they rest on their joint."""
    spans = spans_between(structure, held)
    length, height = spans.length[:, None], spans.at_ends(weighed.height)
    moment = spans.at_ends(np.linalg.norm(weighed.forces[:, :, MY:], axis=2))
    at_root = moment[:, ::-1]
    hangs = (at_root > 2 * moment) & (at_root > spans.at_ends(weighed.lift) * length)
    hangs &= at_root > _AXIAL * length * spans.at_ends(np.abs(weighed.forces[:, :, N]))
    hangs &= (height < height[:, ::-1]) & (at_root > 1e-3) & ~spans.cantilever[:, None]
    ends = np.zeros_like(held)
    ends[spans.first, 0], ends[spans.last, 1] = hangs.T
    return ends


def _overhanging(structure: Structure, joined: Bools, otherwise: Bools) -> Bools:
    """For runs with joints beyond the last support, such as the chords of a cantilever truss: the rest."""
    beyond = joined & _beyond_supports(structure.frame)
    within = joined & ~beyond
    overhangs = _in_run(structure.run, beyond) & _in_run(structure.run, within)
    return np.where(overhangs[:, None], within, otherwise)


def _beyond_supports(frame: Frame) -> Bools:
    """(bars, 2): whether, looking along the bar in plan, the end lies past all that bears its structure."""
    keys = np.column_stack([frame.parts[frame.ends[:, 0]], np.round(unit(frame.axes[:, 0, :2]), 6) + 0.0])
    views, view_of_bar = np.unique(keys, axis=0, return_inverse=True)
    nodes = np.arange(len(frame.nodes))
    feet = nodes[supported_along(frame, nodes, np.tile(UP, (len(nodes), 1)))]
    feet = feet[np.argsort(frame.parts[feet])]
    first, stop = np.searchsorted(frame.parts[feet], [views[:, 0], views[:, 0] + 1])
    view, foot = ranges(first, stop)
    reach = dot(frame.nodes[feet[foot], :2], views[view, 1:])
    low, high = np.full(len(views), np.inf), np.full(len(views), -np.inf)
    np.minimum.at(low, view, reach)
    np.maximum.at(high, view, reach)
    place = dot(frame.nodes[frame.ends, :2], keys[:, None, 1:])
    return np.asarray(
        (place < low[view_of_bar, None] - _BEYOND) | (place > high[view_of_bar, None] + _BEYOND)
    )
