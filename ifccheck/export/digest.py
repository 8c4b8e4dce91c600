"""What a reader should see first: the verdict, the worst members, the commonest notes."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from heapq import nlargest
from typing import NamedTuple, TypeVar

from ifccheck.export.display import counted
from ifccheck.model.notes import Assumption, Finding, Severity
from ifccheck.model.results import Check, ElementResult, Results, Status

Key = TypeVar("Key", bound=Hashable)


class Verdict(NamedTuple):
    text: str
    tone: str


def verdict(results: Results, strict: bool = False) -> Verdict:
    """The exit code in words."""
    counts = results.summary
    structural = len(results.elements) - counts[Status.NOT_STRUCTURAL]
    whole = counted(structural, "structural element")
    code = results.exit_code(strict)
    if code == 0:
        subject = "The one structural element passes" if structural == 1 else f"All {whole} pass"
        return Verdict(f"PASS. {subject}, under the listed assumptions.", "pass")

    failing = counts[Status.FAIL]
    if code == 1:
        sentences = [f"FAIL. {failing:,} of {whole} {'fails' if failing == 1 else 'fail'}."]
    elif structural == counts[Status.NOT_CHECKED]:
        sentences = ["NO VERDICT. Nothing was checked."]
    else:
        sentences = ["INCOMPLETE. No element is shown to fail."]
    if unsettled := counts[Status.INCOMPLETE] + counts[Status.NOT_CHECKED]:
        sentences.append(f"{counted(unsettled, 'element')} could not be fully checked.")
    if errors := findings(results, Severity.ERROR):
        sentences.append(f"The model has {counted(len(errors), 'error')}.")
    if code != results.exit_code(strict=False):
        sentences.append("With --strict, the settings must confirm the assumptions.")
    return Verdict(" ".join(sentences), "fail" if code == 1 else "open")


def worst_members(results: Results, most: int) -> list[tuple[ElementResult, Check]]:
    """Elements with their governing checks: those that fail first, then by utilisation."""
    checked = ((element, check) for element in results.elements if (check := element.governing_check))
    return nlargest(most, checked, key=lambda pair: (pair[0].status is Status.FAIL, pair[1].utilisation))


def findings(results: Results, *severities: Severity) -> list[Finding]:
    """The findings of these severities, in the order of the severities."""
    return [finding for level in severities for finding in results.findings if finding.severity is level]


def grouped(
    elements: Iterable[ElementResult], keys: Callable[[ElementResult], Iterable[Key]]
) -> list[tuple[Key, list[ElementResult]]]:
    """Each key with the elements that have it, the commonest first."""
    groups = defaultdict(list)
    for element in elements:
        for key in dict.fromkeys(keys(element)):
            groups[key].append(element)
    return sorted(groups.items(), key=lambda group: -len(group[1]))


def ranked_assumptions(results: Results) -> list[tuple[Assumption, list[ElementResult]]]:
    """Those of the whole model, with no elements; then those of elements, the commonest first."""
    of_elements = grouped(results.elements, lambda element: element.assumptions)
    return [*((assumption, []) for assumption in results.assumptions), *of_elements]


def scope(elements: list[ElementResult]) -> str:
    """What a ranked assumption applies to."""
    return counted(len(elements), "element") if elements else "Whole model"
