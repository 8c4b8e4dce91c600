"""Infers where each run of bars is held against buckling.

A run is held at its ends by whatever it is joined to. Between them it is held by a support, or by a bar
that points the right way and is itself tied to something: a support, a column or a diagonal. Beams that
only link parallel beams therefore hold nothing. The checks then test whether the holds are stiff enough.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints, dot
from ifccheck.model.frame import UP, Frame, connected
from ifccheck.structure.meetings import IN_LINE, Meetings, find_meetings, run_ends, supported_along, upright

_POINTS_ALONG = 0.25  # the least cosine between a bar and a direction that it holds


@dataclass(frozen=True, eq=False)
class Restraints:
    """All are (bars, 2), for the start and the end of each bar."""

    along_y: Bools
    along_z: Bools
    twist: Bools  # and the compression flange, sideways
    by_bar_alone: Bools  # that hold is a bar between the ends of the run, whose stiffness is yet to be tested
    joined: Bools  # to a support, or to another run that leads to one
    broken: Bools  # the run ends here, or is hinged to what holds it
    supported: Bools  # by a support


def find_restraints(frame: Frame, run: Ints, moving: Bools) -> Restraints:
    joints = _Joints(frame, np.repeat(run, 2), run_ends(run).ravel(), moving, find_meetings(frame))
    # A run with no such hold at all, such as a crosshead, still stands on something.
    holds = (
        np.where(np.isin(joints.run, joints.run[held]), held, joints.joined)
        for held in (joints.held_along(1), joints.held_along(2), joints.held_against_twist())
    )
    every = (*holds, joints.held_by_bar_alone(), joints.joined, joints.broken, joints.supported)
    return Restraints(*(each.reshape(-1, 2) for each in every))


@dataclass(frozen=True, eq=False)
class _Joints:
    """What each bar end meets. Arrays are (ends,), or where it says so (pairs,) of the ends that meet."""

    frame: Frame
    run: Ints
    ending: Bools  # the run stops here
    moving: Bools  # (bars,)
    meet: Meetings

    def held_along(self, axis: int) -> Bools:
        direction = self.frame.axes[self._bar, axis]
        by_support = supported_along(self.frame, self.meet.node, direction) & ~self._soft_across_plane(
            direction
        )
        framed_in = self.broken & self.meet.any(self._foreign)
        return by_support | framed_in | self._braced(direction) | self.meet.any(self._on_column)

    def held_against_twist(self) -> Bools:
        return self._forked | self._braced(self.frame.axes[self._bar, 1])

    def held_by_bar_alone(self) -> Bools:
        return self.held_against_twist() & ~self._forked & ~self.broken

    @cached_property
    def _forked(self) -> Bools:
        """As sideways, but a soft spring does not count, nor what is pinned to a bar that runs through."""
        meet, axes = self.meet, self.frame.axes[self._bar]
        by_support = [
            supported_along(self.frame, meet.node, axes[:, axis], self._firm_spring) for axis in (1, 2)
        ]
        hinged = self.frame.hinged.ravel()
        stiff = ~hinged[meet.other]
        framed_in = self.broken & meet.any(self._foreign & (stiff | hinged[meet.mine]))
        on_column = meet.any(self._on_column & (stiff | self.broken[meet.mine]))
        return by_support[0] | by_support[1] | framed_in | on_column

    @cached_property
    def supported(self) -> Bools:
        return self.frame.supported[self.meet.node]

    @cached_property
    def joined(self) -> Bools:
        return self.supported | self.meet.any(self._foreign)

    @cached_property
    def broken(self) -> Bools:
        hinged = self.frame.hinged.ravel()
        hinged = hinged | self.meet.any(hinged[self.meet.other] & self._in_line)
        return self.ending | (hinged & self.joined)

    def _braced(self, direction: Floats) -> Bools:
        """By a tied bar that points this way, or by what holds a plane frame in its plane."""
        meet = self.meet
        points_along = np.abs(dot(meet.away[meet.other], direction[meet.mine])) > _POINTS_ALONG
        by_bar = meet.any(self._foreign & self._tied_elsewhere[meet.other] & points_along)
        in_plane = np.cross(meet.away, direction)
        is_joint = meet.any(self._foreign) | supported_along(
            self.frame, meet.node, in_plane, self._firm_spring
        )
        by_plane = is_joint & self._across_plane(direction) & ~self._soft_across_plane(direction)
        return by_bar | by_plane

    def _across_plane(self, direction: Floats) -> Bools:
        return np.asarray(np.abs(dot(self.frame.held[self.meet.node, 0], direction)) > 0.7)

    def _soft_across_plane(self, direction: Floats) -> Bools:
        """On a soft spring that the sway check cannot test, since it holds the frame in its plane."""
        at_all, firmly = (
            supported_along(self.frame, self.meet.node, direction, least)
            for least in (0.0, self._firm_spring)
        )
        return self._across_plane(direction) & at_all & ~firmly

    @cached_property
    def _firm_spring(self) -> Floats:
        """Winter's 4 N_cr / a, from which springs at the spacing a act as rigid. At an end, any will do."""
        frame = self.frame
        length = np.bincount(self.run, frame.lengths[self._bar]) / 2
        inner_supports = np.bincount(self.run, self.supported & ~self.ending) / 2
        spacing = (length / (inner_supports + 1))[self.run]
        return np.where(self.broken, 0.0, 4 * np.pi**2 * frame.rigidity[self._bar, 2] / spacing**3)

    @cached_property
    def _bar(self) -> Ints:
        return np.arange(len(self.run)) // 2

    @cached_property
    def _in_line(self) -> Bools:
        """(pairs,)"""
        return np.asarray(self.meet.cosine < -IN_LINE)

    @cached_property
    def _firm(self) -> Bools:
        """(pairs,): the other bar leads to a support, and is no part of a mechanism."""
        return self.meet.holds[self.meet.other] & ~self.moving[self._bar[self.meet.other]]

    @cached_property
    def _foreign(self) -> Bools:
        """(pairs,): and it belongs to another run."""
        return np.asarray(self._firm & (self.run[self.meet.mine] != self.run[self.meet.other]))

    @cached_property
    def _line(self) -> Ints:
        """A label that the bars of one straight line share."""
        pairs = np.column_stack([self.meet.mine, self.meet.other])[self._in_line]
        return connected(len(self.frame.ends), self._bar[pairs])[self._bar]

    @cached_property
    def _grounded(self) -> Bools:
        """Part of a column that stands on a support."""
        stands = supported_along(self.frame, self.meet.node, np.tile(UP, (len(self.run), 1)))
        return upright(self.frame)[self._bar] & np.isin(self._line, self._line[stands])

    @cached_property
    def _on_column(self) -> Bools:
        """(pairs,): a bar that is no column meets a grounded one."""
        is_column = upright(self.frame)[self._bar]
        return self._foreign & self._grounded[self.meet.other] & ~is_column[self.meet.mine]

    @cached_property
    def _tied_elsewhere(self) -> Bools:
        """Whether the straight line of bars through this end is held lengthwise at another node."""
        meet, line, nodes = self.meet, self._line, len(self.frame.nodes)
        slant = np.abs(meet.cosine)
        by_diagonal = (slant > _POINTS_ALONG) & (slant < IN_LINE)
        by_column = self._grounded[meet.other] & ~self._grounded[meet.mine]
        tied = meet.any(self._firm & (by_diagonal | by_column))
        tied |= supported_along(self.frame, meet.node, meet.away)
        place = line * nodes + meet.node
        places = np.unique(place[tied])
        ties_of_line = np.bincount(places // nodes, minlength=line.max() + 1)
        return np.asarray(ties_of_line[line] > np.isin(place, places))
