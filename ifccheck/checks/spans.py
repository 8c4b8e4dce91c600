"""Divides runs of bars into spans between the places where they are held."""

from dataclasses import dataclass

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints, group_starts
from ifccheck.structure.idealise import Structure


@dataclass(frozen=True, eq=False)
class Spans:
    of_bar: Ints  # (bars,): rising
    offset: Floats  # (bars,): from the start of the span to that of the bar
    first: Ints  # (spans,): bars
    last: Ints
    length: Floats
    free: Bools  # (spans, 2): whether the start, or the end, is the tip of a cantilever

    @property
    def cantilever(self) -> Bools:
        return np.asarray(self.free.any(axis=1))


def spans_between(structure: Structure, held: Bools) -> Spans:
    """`held` is (bars, 2). Where two bars of a run meet, either end may say so."""
    lengths = structure.frame.lengths
    opens = np.diff(structure.run, prepend=-1) != 0
    of_bar = np.cumsum(opens | held[:, 0] | np.roll(held[:, 1], 1)) - 1
    first = group_starts(of_bar)
    last = np.append(first[1:], len(of_bar)) - 1
    before = np.cumsum(lengths) - lengths
    free = np.column_stack([opens[first] & ~held[first, 0], np.roll(opens, -1)[last] & ~held[last, 1]])
    free[free.all(axis=1), 0] = False
    return Spans(of_bar, before - before[first][of_bar], first, last, np.add.reduceat(lengths, first), free)
