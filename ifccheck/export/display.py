"""How one name, status or utilisation is shown, so that every report shows it alike."""

import re
import tomllib
from importlib.resources import files
from typing import Any

from ifccheck.model.notes import Severity
from ifccheck.model.results import Check, ElementResult, Status


def _load(name: str) -> dict[str, Any]:
    return tomllib.loads((files("ifccheck.reports") / name).read_text(encoding="utf-8"))


STYLE = _load("style.toml")
LABELS = _load("labels.toml")

# A tone is the name of a look in style.toml.
STATUS_TONES = {
    Status.PASS: "pass",
    Status.FAIL: "fail",
    Status.INCOMPLETE: "open",
    Status.NOT_CHECKED: "open",
    Status.NOT_STRUCTURAL: "muted",
}
SEVERITY_TONES = {Severity.ERROR: "fail", Severity.WARNING: "open", Severity.INFO: "muted"}

# Controls other than the line feed, marks that reverse the text after them, and what XML or UTF-8 forbids.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    r"""The text with each character that cannot be shown spelt out, as in `\x07`."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def element_name(element: ElementResult) -> str:
    """The name, or the GlobalId of an element that has none."""
    return element.name if element.name and element.name.strip() else element.global_id


def status_name(status: Status) -> str:
    return status.replace("_", " ")


def check_name(check: Check) -> str:
    return str(LABELS["checks"].get(check.id, check.id))


def utilisation_prefix(utilisation: float) -> str:
    """'>' for an excess so slight that three decimals would hide it."""
    return ">" if 1 < utilisation <= 1.0005 else ""


def utilisation_tone(utilisation: float, status: Status) -> str:
    """A figure looks like a pass only if it is at most 1 and its element's verdict is settled."""
    if utilisation > 1:
        return "fail"
    if status not in (Status.PASS, Status.FAIL):
        return "open"
    return "near_limit" if utilisation > STYLE["near_limit"] else "pass"
