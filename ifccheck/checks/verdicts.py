"""From bars to elements: each element's checks, assumptions and reasons, and the status that follows."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ifccheck.checks.remarks import Assumed, Doubt, Effect, Remarks
from ifccheck.checks.worst import Worst
from ifccheck.model.building import Element
from ifccheck.model.notes import Assumption, Reason
from ifccheck.model.results import Check, ElementResult, Status
from ifccheck.structure.idealise import Structure
from ifccheck.structure.kinds import Kind

_NEGLIGIBLE = 1e-5  # a check below this utilisation does not apply
_BROKEN = Reason("no_number", "A check gave no number. Look for an impossible size or load on this member.")


def described(
    element: Element,
    status: Status,
    kinds: Sequence[Kind],
    length: float | None,
    checks: Sequence[Check] = (),
    assumptions: Iterable[Assumption] = (),
    reasons: Iterable[Reason] = (),
) -> ElementResult:
    sections = list(dict.fromkeys(kind.section.name for kind in kinds if kind.section))
    materials = dict.fromkeys(kind.material.name for kind in kinds if kind.material.name)
    own = [assumption for kind in kinds for assumption in kind.assumptions]
    own += [Assumption("contradicts_model", text) for kind in kinds for text in kind.contradictions]
    return ElementResult(
        element.global_id,
        element.name,
        element.ifc_class,
        element.storey,
        status,
        (" + ".join(sections) if len(sections) < 4 else f"{sections[0]} to {sections[-1]}") or None,
        " + ".join(materials) or None,
        length,
        tuple(checks),
        tuple(dict.fromkeys([*own, *assumptions])),
        tuple(dict.fromkeys(reasons)),
        element.step_id,
    )


@dataclass(frozen=True, slots=True)
class _Row:
    utilisation: float
    worst: Worst
    row: int


class Verdicts:
    def __init__(self, structure: Structure, worsts: Iterable[Worst], remarks: Remarks) -> None:
        self._structure = structure
        self._rows: dict[int, list[_Row]] = defaultdict(list)
        self._doubts: dict[int, list[Doubt]] = defaultdict(list)
        self._assumed: dict[int, list[Assumed]] = defaultdict(list)
        self._order: dict[str, int] = {}
        self._idle: dict[int, _Row] = {}  # for a bar that no check applies to: its first, at next to 0
        for worst in worsts:
            if worst.id == next(iter(self._order), worst.id):
                self._idle |= {bar: _Row(0.0, worst, row) for row, bar in enumerate(worst.bars.tolist())}
            self._order.setdefault(worst.id, len(self._order))
            rows = np.flatnonzero(~(worst.utilisation < _NEGLIGIBLE))  # which keeps a NaN
            for row, bar, utilisation in zip(
                *(each.tolist() for each in (rows, worst.bars[rows], worst.utilisation[rows])), strict=True
            ):
                self._rows[bar].append(_Row(utilisation, worst, row))
        for doubt in remarks.doubts:
            for bar in np.flatnonzero(doubt.bars).tolist():
                self._doubts[bar].append(doubt)
        for assumed in remarks.assumed:
            for bar in np.flatnonzero(assumed.bars).tolist():
                self._assumed[bar].append(assumed)

    def of(self, element: Element, members: Sequence[int]) -> ElementResult:
        structure = self._structure
        bars = [bar for member in members for bar in structure.bars_of[member]]
        kinds = structure.kinds_of(members)
        length = sum(structure.members[member].path.length for member in members)
        if all(kind.settings.structural is False for kind in kinds):
            reason = Reason("set_not_structural", "The settings say so. It stays in the analysis, unchecked.")
            return described(element, Status.NOT_STRUCTURAL, kinds, length, reasons=[reason])

        doubts = sorted(
            dict.fromkeys(doubt for bar in bars for doubt in self._doubts.get(bar, ())),
            key=lambda doubt: -doubt.effect,
        )
        effect = doubts[0].effect if doubts else None
        rows = [(bar, row) for bar in bars for row in self._rows.get(bar, ())]
        rows = rows or [(bar, self._idle[bar]) for bar in bars if bar in self._idle]
        if not all(math.isfinite(row.utilisation) for _, row in rows):
            return described(element, Status.NOT_CHECKED, kinds, length, reasons=[_BROKEN])
        if effect is Effect.NO_NUMBERS:
            reasons = [doubt.reason for doubt in doubts if doubt.effect is effect]
            return described(element, Status.NOT_CHECKED, kinds, length, reasons=reasons)

        checks = self._checks(rows, members, length)
        ids = {check.id for check in checks}
        assumptions = [each for member in members for each in structure.members[member].assumptions]
        assumptions += [
            each.assumption
            for bar in bars
            for each in self._assumed.get(bar, ())
            if not each.checks or not ids.isdisjoint(each.checks)
        ]
        if any(check.utilisation > 1 for check in checks) and effect is not Effect.NO_VERDICT:
            status = Status.FAIL
        else:
            status = Status.INCOMPLETE if doubts else Status.PASS
        return described(
            element, status, kinds, length, checks, assumptions, (doubt.reason for doubt in doubts)
        )

    def _checks(self, rows: list[tuple[int, _Row]], members: Sequence[int], length: float) -> list[Check]:
        best: dict[str, tuple[int, _Row]] = {}
        for bar, row in rows:
            if row.worst.id not in best or row.utilisation > best[row.worst.id][1].utilisation:
                best[row.worst.id] = bar, row
        structure = self._structure
        placing = _placing(structure, members)
        checks = []
        for name in sorted(best, key=self._order.__getitem__):
            bar, row = best[name]
            worst = row.worst
            clause, combination, effect, resistance, x, *values = worst.table[row.row].tolist()
            start, sense = placing[structure.member[bar]]
            position = start + sense * float(structure.origin[bar] + structure.sense[bar] * x)
            checks.append(
                Check(
                    name,
                    worst.clauses[int(clause)],
                    row.utilisation,
                    effect,
                    resistance,
                    worst.unit,
                    worst.combinations[int(combination)],
                    min(max(position, 0.0), length),
                    {
                        symbol: value
                        for symbol, value in zip(worst.symbols, values, strict=True)
                        if math.isfinite(value)
                    },
                )
            )
        return checks


def _placing(structure: Structure, members: Sequence[int]) -> dict[int, tuple[float, float]]:
    """Where each member starts along its element, and which way it runs.

    The element runs as its first member does.
    """
    if len(members) == 1:
        return {members[0]: (0.0, 1.0)}
    paths = {member: structure.members[member].path for member in members}
    heading = paths[members[0]].segments[0].axes[0]
    ends = {
        member: (path.segments[0].start @ heading, path.segments[-1].end @ heading)
        for member, path in paths.items()
    }
    placing, reached = {}, 0.0
    for member in sorted(members, key=lambda member: min(ends[member])):
        forwards = ends[member][0] <= ends[member][1]
        placing[member] = (reached, 1.0) if forwards else (reached + paths[member].length, -1.0)
        reached += paths[member].length
    return placing
