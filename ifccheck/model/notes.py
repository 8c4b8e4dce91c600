"""What a run says besides numbers: assumptions, reasons and findings."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"  # the structure as modelled cannot stand, or data was lost
    WARNING = "warning"
    INFO = "info"


@dataclass(frozen=True, slots=True)
class Assumption:
    """Something taken for granted.

    `setting` names the key that confirms or replaces it. It is None for a limit of the method,
    which no setting changes.
    """

    code: str
    text: str
    setting: str | None = None


@dataclass(frozen=True, slots=True)
class Reason:
    """Why an element has no plain verdict, and the remedy."""

    code: str
    text: str


@dataclass(frozen=True, slots=True)
class Finding:
    """Something about the model that its author should know. `elements` holds GlobalIds."""

    code: str
    severity: Severity
    text: str
    elements: tuple[str, ...] = ()


def some(names: Iterable[str], most: int = 6) -> str:
    """The distinct names as a short list for a message: 'B1, B2 and 14 more'."""
    distinct = list(dict.fromkeys(names))
    rest = len(distinct) - most
    return ", ".join(distinct[:most]) + (f" and {rest} more" if rest > 0 else "")
