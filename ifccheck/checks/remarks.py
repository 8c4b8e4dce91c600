"""Assumptions and reasons that hold for some of the bars."""

from dataclasses import dataclass, field
from enum import IntEnum

from ifccheck.model.arrays import Bools
from ifccheck.model.notes import Assumption, Finding, Reason

MATTERS = 0.01  # the share of a member's strength from which a load that is left out counts


class Effect(IntEnum):
    """What a reason does to a verdict. The highest counts."""

    NO_PASS = 1  # a failure stands, but a pass does not
    NO_VERDICT = 2  # the utilisation is provisional, whatever the figure
    NO_NUMBERS = 3


@dataclass(frozen=True, eq=False)
class Doubt:
    bars: Bools
    reason: Reason
    effect: Effect = Effect.NO_PASS


@dataclass(frozen=True, eq=False)
class Assumed:
    bars: Bools
    assumption: Assumption
    checks: tuple[str, ...] = ()  # if any: it is listed only where one of these checks applies


@dataclass
class Remarks:
    """Gathered as the checks go."""

    doubts: list[Doubt] = field(default_factory=list)
    assumed: list[Assumed] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)  # of the whole model
    findings: list[Finding] = field(default_factory=list)
