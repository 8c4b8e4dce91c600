"""Divides runs of bars into spans between the places where they are held."""

from dataclasses import dataclass
from typing import TypeVar, cast

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints, group_starts
from ifccheck.structure.idealise import Structure

_Column = TypeVar("_Column", Floats, Ints, Bools)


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

    def at_ends(self, values: _Column) -> _Column:
        """(spans, 2): the values at the start and the end of each span, from those at the ends of bars."""
        return cast(_Column, np.column_stack([values[self.first, 0], values[self.last, 1]]))

    def any(self, bars: Bools) -> Bools:
        """(bars,): all bars of the spans that hold one of these."""
        return np.asarray(np.logical_or.reduceat(bars, self.first)[self.of_bar])


def largest_in_group(values: Floats, labels: Ints) -> Floats:
    """For each item, the largest of the values that share its label."""
    _, group = np.unique(labels, return_inverse=True)
    largest = np.full(group.max() + 1, -np.inf)
    np.maximum.at(largest, group, values)
    return largest[group]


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
