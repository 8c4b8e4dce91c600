"""Infers where each run of bars is held against buckling.

A run is held at its ends by whatever it is joined to. Between them it is held by a support, or by a bar
that points the right way and is itself tied to something: a support, a column or a diagonal. Beams that
only link parallel beams therefore hold nothing. The sway check then tests whether the holds are stiff enough.
"""

from dataclasses import dataclass

import numpy as np

from ifccheck.model.arrays import Bools, Ints, dot
from ifccheck.model.frame import UP, Frame, connected
from ifccheck.structure.meetings import IN_LINE, Meetings, find_meetings, supported_along, upright

_POINTS_ALONG = 0.25  # the least cosine between a bar and a direction that it holds


@dataclass(frozen=True, eq=False)
class Restraints:
    """All are (bars, 2), for the start and the end of each bar."""

    along_y: Bools
    along_z: Bools
    twist: Bools  # and the compression flange, sideways
    joined: Bools  # to a support, or to another run that leads to one
    broken: Bools  # the run ends here, or is hinged to what holds it
    supported: Bools  # by a support


def find_restraints(frame: Frame, run: Ints, moving: Bools) -> Restraints:
    meet = find_meetings(frame)
    bar = np.arange(len(meet.node)) // 2
    firm = meet.holds[meet.other] & ~moving[bar[meet.other]]
    foreign = firm & (run[bar[meet.mine]] != run[bar[meet.other]])
    supported = frame.supported[meet.node]
    anchored = meet.any(foreign)
    joined = anchored | supported

    last = np.diff(run, append=-1) != 0
    ending = np.column_stack([np.roll(last, 1), last]).ravel()
    hinged = frame.hinged.ravel()
    hinged = hinged | meet.any(hinged[meet.other] & (meet.cosine < -IN_LINE))
    broken = ending | (hinged & joined)

    line = connected(len(frame.ends), bar[np.column_stack([meet.mine, meet.other])[meet.cosine < -IN_LINE]])[
        bar
    ]
    is_column = np.repeat(upright(frame), 2)
    grounded = is_column & np.isin(line, line[supported_along(frame, meet.node, np.tile(UP, (len(bar), 1)))])
    tied = foreign & _tied_elsewhere(frame, meet, line, grounded, firm)[meet.other]
    on_column = ~is_column & meet.any(foreign & grounded[meet.other])

    def held(axis: int) -> Bools:
        direction = frame.axes[bar, axis]
        braced = meet.any(tied & (np.abs(dot(meet.away[meet.other], direction[meet.mine])) > _POINTS_ALONG))
        in_plane = joined & (np.abs(dot(frame.held[meet.node, 0], direction)) > 0.7)
        return np.asarray(
            supported_along(frame, meet.node, direction) | (broken & anchored) | braced | in_plane | on_column
        )

    along_y, along_z = held(1), held(2)
    twist = along_y | supported_along(frame, meet.node, frame.axes[bar, 2])
    # A run with no such hold at all, such as a crosshead, still stands on something.
    along_y, along_z, twist = (
        np.where(np.isin(run[bar], run[bar][each]), each, joined) for each in (along_y, along_z, twist)
    )
    return Restraints(*(each.reshape(-1, 2) for each in (along_y, along_z, twist, joined, broken, supported)))


def _tied_elsewhere(frame: Frame, meet: Meetings, line: Ints, grounded: Bools, firm: Bools) -> Bools:
    """(ends,): whether the straight line of bars through this end is held lengthwise at another node."""
    slant = np.abs(meet.cosine)
    diagonal = (slant > _POINTS_ALONG) & (slant < IN_LINE)
    tied = meet.any(firm & (diagonal | (grounded[meet.other] & ~grounded[meet.mine])))
    tied |= supported_along(frame, meet.node, meet.away)
    place = line * len(frame.nodes) + meet.node
    places = np.unique(place[tied])
    count = np.bincount(places // len(frame.nodes), minlength=line.max() + 1)
    return np.asarray(count[line] > np.isin(place, places))
