"""Makes the annotated copy: the user's own text, with the results added as property sets."""

import re
from collections.abc import Iterable
from functools import partial
from typing import Any

from ifccheck.ifc.document import Document
from ifccheck.ifc.step.removal import without
from ifccheck.ifc.step.writer import PROGRAM, Writer, integer, label, ratio, text
from ifccheck.model.notes import Assumption
from ifccheck.model.results import ElementResult, Results
from ifccheck.version import VERSION

RESULT = "Eurocode_Result"
UTILISATION = "Eurocode_Utilisation"
BASIS = "Eurocode_Basis"


def annotated(document: Document, results: Results) -> bytes:
    """The unpacked input with the results as its last entities, in place of those of an earlier check."""
    file = document.file
    original = _without_results(document)
    writer = Writer(original)
    if file.schema == "IFC2X3":
        writer.sign(next((one.id() for one in _own_applications(file) if one.id() in writer.used), None))
    project = min(file.by_type("IfcProject"), key=lambda one: one.id(), default=None)
    if project is None:
        general = _assumptions(results.assumptions)
    else:
        writer.attach(project.id(), str(project[0]), BASIS, _basis(results))
        pointer = f"The assumptions for the whole model apply too: see {BASIS} on the project."
        general = [pointer] if results.assumptions else []
    for element in results.elements:
        if element.step_id not in writer.used:
            raise ValueError(f"{document.path} has no #{element.step_id} for the element {element.global_id}")
        attach = partial(writer.attach, element.step_id, element.global_id)
        attach(RESULT, _result(element, results.annex, general))
        if element.checks:
            attach(UTILISATION, _utilisations(element))
    tail = len(document.source.text) - document.sections[-1].stop
    return document.source.encode(_inserted(original, len(original) - tail, writer.lines))


def _basis(results: Results) -> dict[str, str]:
    values = {
        "Annex": label(results.annex),
        "Edition": integer(results.edition),
        "Standards": text(", ".join(results.standards)),
        "ConsequenceClass": label(results.consequence_class),
        "Version": label(VERSION),
    }
    values |= {status.title().replace("_", ""): integer(count) for status, count in results.summary.items()}
    return values | _paragraphs("Assumptions", _assumptions(results.assumptions))


def _result(element: ElementResult, annex: str, general: list[str]) -> dict[str, str]:
    values = {"Status": label(element.status.value)}
    names: dict[str, str | None] = {}
    if check := element.governing_check:
        # Checks that are equal to nine decimals tie for governing, yet one of them may be above 1.
        values["Utilisation"] = ratio(max(one.utilisation for one in element.checks))
        names = {"GoverningCheck": check.id, "Clause": check.clause, "Combination": check.combination}
    names |= {"Annex": annex, "Section": element.section, "Grade": element.material}
    values |= {key: label(name) for key, name in names.items() if name}
    values |= _paragraphs("Assumptions", [*_assumptions(element.assumptions), *general])
    return values | _paragraphs("Reason", [reason.text for reason in element.reasons])


def _utilisations(element: ElementResult) -> dict[str, str]:
    """The worst ratio for each check id."""
    worst: dict[str, float] = {}
    for check in element.checks:
        worst[check.id] = max(check.utilisation, worst.get(check.id, check.utilisation))
    return {name: ratio(utilisation) for name, utilisation in worst.items()}


def _assumptions(assumptions: Iterable[Assumption]) -> list[str]:
    return [f"{one.text} (setting: {one.setting})" if one.setting else one.text for one in assumptions]


def _paragraphs(name: str, lines: list[str]) -> dict[str, str]:
    return {name: text("\n".join(lines))} if lines else {}


def _own_applications(file: Any) -> list[Any]:
    return [one for one in file.by_type("IfcApplication") if one.ApplicationIdentifier == PROGRAM]


def _without_results(document: Document) -> bytes:
    """The text without the sets of an earlier check. They are told by name, which outlasts a re-save."""
    file = document.file
    sets = [one for one in file.by_type("IfcPropertySet") if one.Name in (RESULT, UTILISATION, BASIS)]
    applications = {one.id() for one in _own_applications(file)}
    if not sets and not applications:
        return document.source.text
    return without(
        document.source.text,
        document.sections,
        numbers={one.id() for one in sets},
        users={user.id() for one in sets for user in file.get_inverse(one)},
        if_unused=applications,
        resources=set(file.entity_names()) - {one.id() for one in file.by_type("IfcRoot")},
    )


def _inserted(original: bytes, offset: int, lines: list[str]) -> bytes:
    """The text with whole lines put in at an offset, ended as its first line is."""
    first = re.search(rb"\r\n?|\n", original)
    line_end = first[0] if first else b"\n"
    lead = b"" if original[offset - 1] in b"\r\n" else line_end
    added = b"".join(line.encode("ascii") + line_end for line in lines)
    return b"".join([original[:offset], lead, added, original[offset:]])
