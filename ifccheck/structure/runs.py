"""Strings bars into runs: each is what an engineer would call one member, however the file has split it."""

from dataclasses import dataclass, replace

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints
from ifccheck.model.frame import Frame
from ifccheck.structure.meetings import IN_LINE, find_meetings

_ALIKE = 2.0  # the ratio of bending stiffnesses up to which bars are alike
_SHARPEST_KINK = np.cos(np.radians(45))


@dataclass(frozen=True, eq=False)
class Runs:
    """A new order of the bars, in which each run's bars follow each other, all pointing one way."""

    frame: Frame
    old: Ints  # (bars,): the bar's number before
    turned: Bools  # (bars,): whether it now runs the other way
    run: Ints  # (bars,): rising


def string_runs(frame: Frame) -> Runs:
    partner = _partners(frame).tolist()
    # A ring has no end, so it is opened at its busiest node.
    busy = (np.bincount(frame.ends.ravel()) + 1000 * frame.supported)[frame.ends.ravel()]
    open_ends = [end for end, other in enumerate(partner) if other < 0]
    entries = open_ends + np.argsort(-busy, kind="stable").tolist()
    seen = [False] * len(frame.ends)
    walked = []
    for number, end in enumerate(entries):
        while end >= 0 and not seen[end // 2]:
            seen[end // 2] = True
            walked.append((number, end))
            end = partner[end ^ 1]
    label, entry = np.array(walked).T
    old, turned, run = entry // 2, entry % 2 == 1, np.unique(label, return_inverse=True)[1]
    return Runs(_reordered(frame, old, turned, run), old, turned, run)


def _partners(frame: Frame) -> Ints:
    """For each bar end, the end that continues it, or -1: the straightest, if each is the other's choice."""
    meet = find_meetings(frame)
    hinged = frame.hinged.ravel()
    rigid = ~hinged[meet.mine] & ~hinged[meet.other]
    # Where a third bar meets them, two unlike bars are a chord and a diagonal, not one kinked member.
    stiffness = frame.rigidity[:, 2].repeat(2)
    alike = np.abs(np.log(stiffness[meet.mine] / stiffness[meet.other])) < np.log(_ALIKE)
    alone = (np.bincount(meet.node, meet.holds) <= 2)[meet.node[meet.mine]]
    possible = (meet.cosine < -IN_LINE) | (rigid & (alike | alone) & (meet.cosine < -_SHARPEST_KINK))
    mine, other, cosine = meet.mine[possible], meet.other[possible], meet.cosine[possible]
    straightest = np.zeros(len(meet.node))
    np.minimum.at(straightest, mine, cosine)
    best = cosine < straightest[mine] + 1e-6
    best &= np.bincount(mine[best], minlength=len(meet.node))[mine] == 1
    partner = np.full(len(meet.node), -1)
    partner[mine[best]] = other[best]
    return np.where((partner >= 0) & (partner[partner] == np.arange(len(partner))), partner, -1)


def _reordered(frame: Frame, old: Ints, turned: Bools, run: Ints) -> Frame:
    """Turn bars end for end, and upside down, until each continues the axes of the one before."""
    ends = np.where(turned[:, None], [1, 0], [0, 1])
    signs = np.where(turned[:, None], [-1.0, -1.0, 1.0], 1.0)
    axes = frame.axes[old] * signs[:, :, None]
    opposed = np.sum(axes[1:, 1:] * axes[:-1, 1:], axis=(1, 2)) < 0
    flips = np.cumsum(np.concatenate([[0], opposed & (run[1:] == run[:-1])]))
    signs[:, 1:] *= np.where((flips - flips[np.searchsorted(run, run)]) % 2, -1.0, 1.0)[:, None]

    def by_end(values: Floats) -> Floats:
        return values[old[:, None], ends]

    return replace(
        frame,
        ends=frame.ends[old[:, None], ends],
        offsets=by_end(frame.offsets),
        axes=frame.axes[old] * signs[:, :, None],
        rigidity=frame.rigidity[old],
        joint_stiffness=by_end(frame.joint_stiffness),
        joint_axes=by_end(frame.joint_axes) * signs[:, None, None, :],
    )
