"""What can be wrong with an entity, and how such faults are told to the user."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from enum import Enum
from typing import NamedTuple

from ifccheck.model.notes import Finding, Severity, some

_AGAIN = "Export the model again."

# Classes that no structural check reads: looks, people, paperwork, schedules and building services.
_INCIDENTAL = re.compile(
    rb"IFC(?:\w*(?:STYLE|COLOUR|TEXTURE|FONT|ADDRESS|ANNOTATION|APPROVAL|DOCUMENT)|PRESENTATION"
    rb"|TEXT|LIGHT|PERSON|ORGANIZATION|ACTOR|OWNERHISTORY|APPLICATION|CLASSIFICATION|LIBRARY|TABLE"
    rb"|TASK|WORK|COST|LAGTIME|RESOURCETIME|RELSEQUENCE|CALENDAR|DATEANDTIME|LOCALTIME|MONETARY"
    rb"|DOOR|WINDOW|FURNI|FLOW|DISTRIBUTION|DUCT|CABLE|PIPE|AIRTERMINAL|SANITARY|ELECTRIC"
    rb"|RELSPACEBOUNDARY|RELCONNECTSPORT)"
)


class Kind(Enum):
    """A kind of fault: how grave it is, what happened, and the remedy."""

    UNKNOWN_ENTITY = Severity.ERROR, "Entities of a class that the schema lacks were left out", _AGAIN
    DANGLING_REFERENCE = Severity.ERROR, "References to entities that are not there were left out", _AGAIN
    REPEATED_NUMBER = (
        Severity.ERROR,
        "Entity numbers are used twice, so references to them are unsure",
        _AGAIN,
    )
    NOT_FINITE = Severity.ERROR, "Values that are not finite numbers were read as unset", _AGAIN
    DROPPED_VALUE = Severity.ERROR, "Values that do not fit their place were left out", _AGAIN
    MISSING_VALUE = Severity.ERROR, "Entities end before a value that they must have", _AGAIN
    UNKNOWN_MEASURE = Severity.ERROR, "Measures of an unknown type were read without their unit", _AGAIN
    DECIMAL_COMMA = (
        Severity.ERROR,
        "Points or directions have too many coordinates, as decimal commas give, and were read as unset",
        "Export the model again with a point as the decimal sign.",
    )
    PARSER_MESSAGE = Severity.ERROR, "The parser could not read everything", _AGAIN
    SHORT_ENTITY = Severity.WARNING, "Entities have too few attributes; the last ones were read as unset", ""
    REPEATED_GLOBAL_ID = (
        Severity.WARNING,
        "GlobalIds are used more than once",
        "Give each object its own, or other programs will confuse them.",
    )
    BAD_GLOBAL_ID = Severity.WARNING, "Objects have no GlobalId", _AGAIN
    PARENT_CLASS = Severity.INFO, "Objects of a class from another schema were read as its parent class", ""
    VALUE_TYPE = Severity.INFO, "Values of a type that the schema lacks were read as plain values", ""
    SPELLING = (
        Severity.INFO,
        "Keywords, numbers or text that break the format's spelling were read as meant",
        "",
    )

    def __init__(self, severity: Severity, what: str, remedy: str) -> None:
        self.severity, self.what, self.remedy = severity, what, remedy


class Fault(NamedTuple):
    kind: Kind
    number: int | None  # of the entity
    detail: str = ""
    harmless: bool = False  # what was lost has no bearing on the structure


def is_incidental(name: bytes) -> bool:
    """Whether a class, named in capitals, has no bearing on the structure. In doubt, it has."""
    return bool(_INCIDENTAL.match(name))


def as_findings(faults: Iterable[Fault], owners: Callable[[set[int]], tuple[str, ...]]) -> list[Finding]:
    """One finding per kind and severity. `owners` gives the GlobalIds of the products that entities serve."""
    groups: dict[tuple[Kind, bool], list[Fault]] = defaultdict(list)
    for fault in faults:
        groups[fault.kind, fault.harmless and fault.kind.severity is Severity.ERROR].append(fault)
    findings = []
    for (kind, harmless), group in groups.items():
        group.sort(key=lambda fault: (fault.number or 0, fault.detail))
        places = some(map(_place, group))
        advice = "They have no bearing on the structure." if harmless else kind.remedy
        named = not harmless and kind.severity is not Severity.INFO
        findings.append(
            Finding(
                f"file.{kind.name.lower()}",
                Severity.WARNING if harmless else kind.severity,
                f"{kind.what}: {places}. {advice}".rstrip(),
                owners({fault.number for fault in group if fault.number is not None}) if named else (),
            )
        )
    return findings


def _place(fault: Fault) -> str:
    if fault.number is None:
        return fault.detail
    return f"#{fault.number} ({fault.detail})" if fault.detail else f"#{fault.number}"
