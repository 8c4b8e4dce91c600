"""Combinations of actions by EN 1990:2002, 6.4.3.2 and 6.5.3."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

import numpy as np

from ifccheck.actions.cases import VARIABLE, LoadCase
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Floats
from ifccheck.model.building import Action
from ifccheck.model.results import Combination, LimitState

_MOST_SELECTIONS = 4096  # of cases that act together, times the ways to factor the permanent ones
_LONGEST_NAME = 70
_NOT_WITH_ROOF_LOAD = {"snow", "wind"}  # EN 1991-1-1, 3.3.2(1)
_PREFIXES = {
    LimitState.ULS: "ULS",
    LimitState.CHARACTERISTIC: "SLS-C",
    LimitState.FREQUENT: "SLS-F",
    LimitState.QUASI_PERMANENT: "SLS-Q",
}
# For each expression: which psi the leading action takes, and which the others. None is the full value.
_PSI = {
    "6.10": (None, 0),
    "6.10a": (0, 0),
    "6.10b": (None, 0),
    "6.14b": (None, 0),
    "6.15b": (1, 2),
    "6.16b": (2, 2),
}
_SERVICE = {
    LimitState.CHARACTERISTIC: "6.14b",
    LimitState.FREQUENT: "6.15b",
    LimitState.QUASI_PERMANENT: "6.16b",
}

Factors = Mapping[int, float]  # by case


@dataclass(frozen=True, eq=False)
class CombinationSet:
    combinations: tuple[Combination, ...]
    factors: Floats  # (cases, combinations)


class Combiner:
    """Every way in which the cases can act together, with favourable variable actions left out."""

    def __init__(self, cases: Sequence[LoadCase], annex: Annex) -> None:
        self.cases = cases
        self.annex = annex
        self._sources = self._groups((Action.PERMANENT,))
        self._choices = self._groups(VARIABLE)
        self._count = dict.fromkeys(LimitState, 0)
        ways = 2 ** len(self._sources) * prod(len(group) + 1 for group in self._choices)
        self.complete = ways <= _MOST_SELECTIONS

    def _groups(self, actions: tuple[Action, ...]) -> list[list[int]]:
        groups: dict[object, list[int]] = {}
        for index, case in enumerate(self.cases):
            if case.loaded and case.action in actions:
                groups.setdefault(case.group or index, []).append(index)
        return list(groups.values())

    def ultimate(self, expression: str, K_FI: float) -> CombinationSet:
        """(6.10), or (6.10a) and (6.10b) for the expression '6.10ab'.

        K_FI multiplies unfavourable actions.
        """
        number = self.annex.number
        rows = []
        for name in ("6.10",) if expression == "6.10" else ("6.10a", "6.10b"):
            gamma_G = K_FI * number("basis.gamma_G_sup") * (number("basis.xi") if name == "6.10b" else 1.0)
            for variable in self._variable(name, K_FI * number("basis.gamma_Q")):
                if variable or name != "6.10b":
                    rows += [
                        (name, {**each, **variable})
                        for each in self._permanent(gamma_G, number("basis.gamma_G_inf"))
                    ]
        return self.named(LimitState.ULS, rows)

    def service(self, state: LimitState) -> CombinationSet:
        permanent = {case: 1.0 for source in self._sources for case in source}
        name = _SERVICE[state]
        return self.named(
            state, [(name, {**permanent, **variable}) for variable in self._variable(name, 1.0)]
        )

    def _permanent(self, unfavourable: float, favourable: float) -> Iterator[Factors]:
        """Each source takes one factor or the other: Table A1.2(B), note 3."""
        sources = self._sources if self.complete else [[case for source in self._sources for case in source]]
        for factors in product((unfavourable, favourable), repeat=len(sources)):
            yield {case: factor for source, factor in zip(sources, factors, strict=True) for case in source}

    def _variable(self, expression: str, gamma_Q: float) -> Iterator[Factors]:
        """Each action leads in turn.

        The cases of one action, such as the spans of one floor, lead together.
        """
        leading, accompanying = _PSI[expression]
        for acting in self._selections():
            actions = {case: self._psi_name(case) for case in acting}
            if "H" in actions.values() and not _NOT_WITH_ROOF_LOAD.isdisjoint(actions.values()):
                continue
            for leader in dict.fromkeys(actions.values()) or [""]:
                yield {
                    case: gamma_Q * self._psi(action, leading if action == leader else accompanying)
                    for case, action in actions.items()
                }

    def _selections(self) -> Iterator[tuple[int, ...]]:
        """Every choice of variable cases. If those are too many: each case alone, and with all the rest."""
        if self.complete:
            for picks in product(*([None, *group] for group in self._choices)):
                yield tuple(case for case in picks if case is not None)
            return
        yield ()
        for group in self._choices:
            for case in group:
                yield (case,)
                acting = [case if other is group else other[0] for other in self._choices]
                for apart in ({"H"}, _NOT_WITH_ROOF_LOAD):
                    yield tuple(each for each in acting if self._psi_name(each) not in apart)

    def _psi_name(self, index: int) -> str:
        case = self.cases[index]
        return case.category or case.action.value

    def _psi(self, action: str, which: int | None) -> float:
        return 1.0 if which is None else self.annex.numbers(f"psi.{action}")[which]

    def named(
        self, state: LimitState, rows: Iterable[tuple[str, Factors]], names: Sequence[str] = ()
    ) -> CombinationSet:
        """The distinct, non-empty rows of (expression, factors), numbered unless they have names."""
        distinct: dict[tuple[tuple[int, float], ...], Combination] = {}
        for index, (expression, factors) in enumerate(rows):
            key = tuple(sorted((case, round(factor, 9)) for case, factor in factors.items() if factor))
            if key and key not in distinct:
                by_name = {self.cases[case].name: factor for case, factor in key}
                name = names[index] if names else self._next_name(state, by_name)
                distinct[key] = Combination(name, state, by_name, expression)
        matrix = np.zeros((len(self.cases), len(distinct)))
        for column, key in enumerate(distinct):
            for case, factor in key:
                matrix[case, column] = factor
        return CombinationSet(tuple(distinct.values()), matrix)

    def _next_name(self, state: LimitState, factors: Mapping[str, float]) -> str:
        self._count[state] += 1
        terms = " + ".join(
            name if factor == 1 else f"{factor:.4g} {name}" for name, factor in factors.items()
        )
        number = f"{_PREFIXES[state]}{self._count[state]}"
        return f"{number}: {terms}" if len(terms) <= _LONGEST_NAME else number
