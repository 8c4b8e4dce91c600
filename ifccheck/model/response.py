"""What the solver returns: exact forces and deflections along every bar, for each load case."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints

# The order of internal forces. My and Mz are positive where they stretch the -z and -y side of the section,
# and the shears are their slopes: Vz = dMy/dx, Vy = dMz/dx.
N, VY, VZ, T, MY, MZ = range(6)


@dataclass(frozen=True, eq=False)
class Pieces:
    """The bars, cut wherever a load starts, stops or acts at a point. Sorted by bar, then along it."""

    bar: Ints
    start: Floats  # from the start of the bar
    length: Floats

    @cached_property
    def first(self) -> Ints:
        """(bars + 1,): the pieces of bar i are first[i]:first[i + 1]."""
        return np.searchsorted(self.bar, np.arange(self.bar[-1] + 2))


@dataclass(frozen=True, eq=False)
class Response:
    """Along a piece, everything is a polynomial in the distance from the piece's start.

    Coefficients rise in power. The load case is the last axis throughout, so that `@ factors` combines.
    """

    pieces: Pieces
    forces: Floats  # (pieces, 6, 4, cases)
    deflections: Floats  # (pieces, 3, 6, cases), along the bar's axes
    end_forces: Floats  # (bars, 2, 6, cases): what the nodes exert on each bar, in its axes
    displacements: Floats  # (nodes, 6, cases), in world axes
    reactions: Floats  # (nodes, 6, cases), in world axes
    adrift: Bools  # (bars, cases): part of a mechanism that this case sets moving
