"""A share of the frame, small enough to check in all its combinations at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from ifccheck.checks.spans import Spans
from ifccheck.model.arrays import Bools, Floats, Ints, group_starts, ranges
from ifccheck.model.response import Response
from ifccheck.structure.idealise import Structure

_Column = TypeVar("_Column", Floats, Bools)
_MOST_ROWS = 20_000  # pieces times combinations; the arrays of a batch then stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Batch:
    """Whole runs. Arrays over it are (pieces, combinations, stations), or broadcast to that."""

    response: Response
    factors: Floats  # (cases, combinations)
    bars: Ints
    pieces: Ints

    @cached_property
    def bar(self) -> Ints:
        """(pieces,)"""
        return self.response.pieces.bar[self.pieces]

    @cached_property
    def starts(self) -> Ints:
        """(bars,): the first piece of each."""
        return group_starts(self.bar)

    @cached_property
    def start(self) -> Floats:
        """(pieces, 1, 1): from the start of the bar."""
        return self.response.pieces.start[self.pieces, None, None]

    @cached_property
    def length(self) -> Floats:
        """(pieces, 1, 1)"""
        return self.response.pieces.length[self.pieces, None, None]

    def by_piece(self, of_bars: _Column) -> _Column:
        """(pieces, 1, 1), from a value for each bar of the frame."""
        return of_bars[self.bar, None, None]

    def combined(self, table: Floats) -> Floats:
        """(powers, components, pieces, combinations), from a table of the response."""
        by_case = np.ascontiguousarray(table[self.pieces].transpose(2, 1, 0, 3))
        return (by_case.reshape(-1, len(self.factors)) @ self.factors).reshape(*by_case.shape[:3], -1)


@dataclass(frozen=True, eq=False)
class BatchSpans:
    """The spans that a batch's pieces are in."""

    starts: Ints  # (spans,): pieces
    last: Ints
    of_piece: Ints  # (pieces,): counting within the batch
    offset: Floats  # (pieces, 1, 1): from the start of the span to that of the piece

    def largest(self, values: Floats) -> Floats:
        """For each piece, the largest of the values of all pieces in its span."""
        return np.asarray(np.maximum.reduceat(values, self.starts)[self.of_piece])

    def least(self, values: Floats) -> Floats:
        return -self.largest(-values)

    def total(self, values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(values, self.starts)[self.of_piece])


def spans_in(batch: Batch, spans: Spans) -> BatchSpans:
    _, starts, of_piece = np.unique(spans.of_bar[batch.bar], return_index=True, return_inverse=True)
    last = np.append(starts[1:], len(of_piece)) - 1
    return BatchSpans(starts, last, of_piece, spans.offset[batch.bar, None, None] + batch.start)


def batches(structure: Structure, response: Response, factors: Floats, chosen: Bools) -> Iterator[Batch]:
    """The runs that hold a chosen bar."""
    bars = np.flatnonzero(np.isin(structure.run, structure.run[chosen]))
    if not len(bars) or not factors.size:
        return
    first = response.pieces.first
    counts = np.diff(first)[bars]
    run = structure.run[bars]
    before = (np.cumsum(counts) - counts)[np.searchsorted(run, run)]
    for share in np.split(bars, group_starts(before * factors.shape[1] // _MOST_ROWS)[1:]):
        yield Batch(response, factors, share, ranges(first[share], first[share + 1])[1])
