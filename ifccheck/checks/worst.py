"""From a check over all pieces, combinations and stations to its worst case on each bar."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ifccheck.eurocode.numbers import Real
from ifccheck.model.arrays import Bools, Floats, Ints, group_argmax


@dataclass(frozen=True, eq=False)
class Trial:
    """Arrays broadcast to (pieces, combinations, stations).

    Where the check does not apply, its effect is 0.
    """

    id: str
    clauses: tuple[str, ...]
    unit: str
    effect: Floats
    resistance: Real
    x: Real  # from the start of the piece's bar; it may lie beyond the bar, elsewhere in its span
    values: Mapping[str, Real] = field(default_factory=dict)  # NaN where one does not apply
    clause: Real = 0  # an index into `clauses`


@dataclass(frozen=True, eq=False)
class Worst:
    """A row for each of some bars."""

    id: str
    unit: str
    bars: Ints
    utilisation: Floats
    clauses: Sequence[str]
    combinations: Sequence[str]
    symbols: tuple[str, ...]
    table: Floats  # columns: clause, combination, effect, resistance, x, then the values of `symbols`

    def of(self, rows: Bools) -> "Worst":
        return replace(self, bars=self.bars[rows], utilisation=self.utilisation[rows], table=self.table[rows])


def worst_of(trial: Trial, bars: Ints, starts: Ints, combinations: Sequence[str]) -> Worst:
    """`starts` are the first pieces of the bars."""
    ratio = trial.effect / trial.resistance
    flat = ratio.reshape(len(ratio), -1)
    within = flat.argmax(axis=1)
    largest = flat[np.arange(len(flat)), within]
    piece = group_argmax(largest, starts)
    place = (piece, *np.unravel_index(within[piece], ratio.shape[1:]))

    def picked(values: Real) -> Floats:
        return np.broadcast_to(values, ratio.shape)[place]

    columns = [
        picked(trial.clause),
        place[1],
        *map(picked, (trial.effect, trial.resistance, trial.x, *trial.values.values())),
    ]
    table = np.column_stack(columns).astype(float)
    return Worst(
        trial.id, trial.unit, bars, largest[piece], trial.clauses, combinations, tuple(trial.values), table
    )


def highest(worsts: Sequence[Worst], bars: int) -> Floats:
    """(bars,): the highest utilisation of each."""
    utilisation = np.zeros(bars)
    for worst in worsts:
        utilisation[worst.bars] = np.maximum(utilisation[worst.bars], worst.utilisation)
    return utilisation
