"""The outcome of a run. Every report renders this, and nothing else."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

from ifccheck.model.notes import Assumption, Finding, Reason, Severity

if TYPE_CHECKING:
    import pandas as pd

Vector = tuple[float, float, float]


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    NOT_CHECKED = "not_checked"
    NOT_STRUCTURAL = "not_structural"


@dataclass(frozen=True, slots=True)
class Check:
    """One verification, where and when it is worst. All numbers are finite, in SI units."""

    id: str
    clause: str
    utilisation: float
    effect: float
    resistance: float
    unit: str  # "N", "Nm", "m", or "" for an interaction formula
    combination: str
    position: float  # from the element's start
    values: Mapping[str, float]  # intermediate values, by symbol


@dataclass(frozen=True, slots=True)
class ElementResult:
    global_id: str
    name: str | None
    ifc_class: str
    storey: str | None
    status: Status
    section: str | None = None
    material: str | None = None
    length: float | None = None
    checks: tuple[Check, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    reasons: tuple[Reason, ...] = ()
    step_id: int = field(default=0, repr=False)  # the #number in the file, since GlobalIds can repeat

    @property
    def governing_check(self) -> Check | None:
        """The check with the highest utilisation; of equals, the first."""
        return max(self.checks, key=lambda check: round(check.utilisation, 9), default=None)

    @property
    def governing(self) -> str | None:
        """The id of the governing check."""
        return check.id if (check := self.governing_check) else None

    @property
    def utilisation(self) -> float | None:
        return check.utilisation if (check := self.governing_check) else None


@dataclass(frozen=True, slots=True)
class CaseResult:
    """A load case with its totals in world axes. In equilibrium, applied + reactions = 0."""

    name: str
    action: str
    category: str | None
    applied: Vector
    reactions: Vector


@dataclass(frozen=True, slots=True)
class SupportResult:
    """What one support exerts on the structure: Fx, Fy, Fz, Mx, My, Mz in world axes, by load case."""

    name: str
    position: Vector
    reactions: Mapping[str, tuple[float, ...]]


class LimitState(StrEnum):
    ULS = "ULS"
    CHARACTERISTIC = "SLS-characteristic"
    FREQUENT = "SLS-frequent"
    QUASI_PERMANENT = "SLS-quasi-permanent"


@dataclass(frozen=True, slots=True)
class Combination:
    name: str
    limit_state: LimitState
    factors: Mapping[str, float]  # by the name of the load case; no zeros
    expression: str  # "6.10", "6.14b" and so on, or "file"


@dataclass(frozen=True, slots=True)
class Parameter:
    """A value of the national annex, with where it comes from and how sure it is."""

    name: str
    value: float | str | tuple[float, ...] | tuple[str, ...]
    source: str
    mark: str  # "standard", "secondary", "recalled", "default" (no standard gives it) or "settings"


@dataclass(frozen=True, slots=True)
class ModelInfo:
    file: str  # the name alone
    sha256: str
    schema: str
    source: str  # "analysis" or "physical"


@dataclass(frozen=True, slots=True)
class Results:
    model: ModelInfo
    annex: str
    edition: int
    consequence_class: str
    standards: tuple[str, ...]  # with their editions, such as "EN 1993-1-1:2005"
    elements: tuple[ElementResult, ...]
    load_cases: tuple[CaseResult, ...] = ()
    supports: tuple[SupportResult, ...] = ()
    combinations: tuple[Combination, ...] = ()
    parameters: tuple[Parameter, ...] = ()  # those that the run used
    assumptions: tuple[Assumption, ...] = ()  # those of the whole model, the weightiest first
    findings: tuple[Finding, ...] = ()

    @property
    def summary(self) -> dict[str, int]:
        """The number of elements in each status."""
        counts = Counter(element.status for element in self.elements)
        return {status.value: counts[status] for status in Status}

    def exit_code(self, strict: bool = False) -> int:
        """0 if every structural element passes, 1 if one fails, 3 if anything is left open.

        With `strict`, an assumption that a setting could confirm counts as open.
        """
        counts = self.summary
        if counts[Status.FAIL]:
            return 1
        if counts[Status.INCOMPLETE] or counts[Status.NOT_CHECKED] or not counts[Status.PASS]:
            return 3
        if any(finding.severity is Severity.ERROR for finding in self.findings):
            return 3
        assumptions = [*self.assumptions, *(a for element in self.elements for a in element.assumptions)]
        return 3 if strict and any(assumption.setting for assumption in assumptions) else 0

    def to_frame(self) -> pd.DataFrame:
        """A table with one row per element, its columns named as in the JSON."""
        import pandas as pd

        columns = ["global_id", "name", "ifc_class", "storey", "status", "utilisation", "governing"]
        columns += ["section", "material", "length"]
        rows = [[getattr(element, column) for column in columns] for element in self.elements]
        frame = pd.DataFrame(rows, columns=columns)
        frame["status"] = [element.status.value for element in self.elements]
        return frame.astype({"utilisation": float, "length": float})
