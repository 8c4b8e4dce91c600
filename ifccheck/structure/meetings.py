"""Which bar ends meet at each node. The ends of bar i are numbered 2i and 2i + 1."""

from dataclasses import dataclass

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints, dot, ranges
from ifccheck.model.frame import Frame

IN_LINE = np.cos(np.radians(3))
_STEEP = np.cos(np.radians(10))


@dataclass(frozen=True, eq=False)
class Meetings:
    node: Ints  # (ends,)
    away: Floats  # (ends, 3): along the bar, from the node
    holds: Bools  # (ends,): whether the bar leads to a support, rather than only hanging from this node
    mine: Ints  # (pairs,): every ordered pair of ends that meet
    other: Ints
    cosine: Floats  # (pairs,): -1 where one bar continues the other

    def any(self, chosen: Bools) -> Bools:
        """(ends,): whether any of the chosen pairs has this end as `mine`."""
        return np.bincount(self.mine[chosen], minlength=len(self.node)) > 0


def find_meetings(frame: Frame) -> Meetings:
    node = frame.ends.ravel()
    away = (frame.axes[:, None, 0] * np.array([[1.0], [-1.0]])).reshape(-1, 3)
    order = np.argsort(node, kind="stable")
    first = np.searchsorted(node[order], np.arange(len(frame.nodes) + 1))
    mine, place = ranges(first[node], first[node + 1])
    other = order[place]
    mine, other = mine[mine != other], other[mine != other]
    return Meetings(node, away, _holding(frame), mine, other, dot(away[mine], away[other]))


def upright(frame: Frame) -> Bools:
    """(bars,): within 10° of the vertical."""
    return np.asarray(np.abs(frame.axes[:, 0, 2]) > _STEEP)


def supported_along(frame: Frame, nodes: Ints, directions: Floats, least: Floats | float = 0.0) -> Bools:
    """Whether the support at each node resists a movement in the direction given, at least so stiffly."""
    shares = dot(frame.support_axes[nodes], directions[:, None]) ** 2
    stiffness = frame.support_stiffness[nodes, :3]
    stiff_enough = (stiffness > 0) & (stiffness >= np.reshape(least, (-1, 1)))
    return np.asarray(np.sum(shares * stiff_enough, axis=1) > 0.25)


def run_ends(run: Ints) -> Bools:
    """(bars, 2): where each run starts and stops."""
    last = np.diff(run, append=-1) != 0
    return np.column_stack([np.roll(last, 1), last])


def _holding(frame: Frame) -> Bools:
    """Prune branches from their free tips. A bar that is pruned does not hold the node that it hung from."""
    holds = np.ones(frame.ends.shape, dtype=bool)
    left = np.ones(len(frame.ends), dtype=bool)
    while True:
        lone = (np.bincount(frame.ends[left].ravel(), minlength=len(frame.nodes)) == 1) & ~frame.supported
        tips = lone[frame.ends] & left[:, None]
        if not tips.any():
            return holds.ravel()
        holds &= ~tips[:, ::-1]
        left &= ~tips.any(axis=1)
