"""The workbook's first sheet: the verdict and what it rests on."""

from ifccheck.export import digest, display
from ifccheck.export.workbook_layout import Cell, Line, Page, status_cell, utilisation_cell
from ifccheck.model.notes import Severity
from ifccheck.model.results import Results, Status
from ifccheck.version import VERSION

WIDTHS = (26, 12, 13, 20, 11, 26, 28)
MOST_MEMBERS = 10
MOST_NOTES = 8

CONVENTIONS = {
    "Utilisation": "Design effect over resistance or limit, at the worst position and combination. "
    "For an interaction formula, the effect is its sum and the resistance is 1.",
    "Members": "x runs from start to end and y is the major axis. Positions are measured from the start.",
    "Loads and reactions": "Unfactored, by load case, in world axes with Z up. "
    "A reaction is what the support exerts on the structure.",
}


def summary(results: Results) -> Page:
    verdict = digest.verdict(results)
    parts = {
        "Basis": _labelled(_basis(results)),
        "Elements": _counts(results),
        "Errors in the model": _errors(results),
        "Worst members": _members(results),
        "Main assumptions": _assumptions(results),
        "Conventions": _labelled(CONVENTIONS),
    }
    sections: list[list[Line]] = [
        [[_rest(f"Eurocode check of {results.model.file}", 0, "title")]],
        [[_rest(verdict.text, 0, f"verdict_{verdict.tone}")]],
        *([[_rest(heading, 0, "heading")], *lines] for heading, lines in parts.items() if lines),
    ]
    return Page("Summary", WIDTHS, sections)


def _rest(text: str, column: int, tone: str = "cell") -> Cell:
    """A cell that runs from `column` to the right edge."""
    return Cell(text, tone, span=len(WIDTHS) - column)


def _labelled(facts: dict[str, str]) -> list[Line]:
    return [[Cell(label, "label"), _rest(text, 1)] for label, text in facts.items()]


def _more(total: int, sheet: str) -> list[Line]:
    if total <= MOST_NOTES:
        return []
    return [[_rest(f"The {sheet} sheet has {total - MOST_NOTES:,} more.", 0, "muted")]]


def _basis(results: Results) -> dict[str, str]:
    model = results.model
    source = display.LABELS["sources"].get(model.source, model.source)
    annex = results.annex
    if recalled := sum(parameter.mark == "recalled" for parameter in results.parameters):
        annex += f", with {display.counted(recalled, 'value')} not verified: see the Annex values sheet"
    return {
        "File": model.file,
        "SHA-256": model.sha256,
        "Schema": f"{model.schema}; members are taken from {source}",
        "National annex": annex,
        "Standards": ", ".join(results.standards),
        "Consequence class": results.consequence_class,
        "Checked with": f"ifccheck {VERSION}",
    }


def _counts(results: Results) -> list[Line]:
    counts = results.summary
    return [
        [
            status_cell(status) if counts[status] else Cell(display.status_name(status), "muted"),
            Cell(counts[status], number="#,##0"),
            _rest(display.LABELS["statuses"][status], 2, "muted"),
        ]
        for status in Status
    ]


def _errors(results: Results) -> list[Line]:
    errors = digest.findings(results, Severity.ERROR)
    lines: list[Line] = [[Cell(error.code, "fail"), _rest(error.text, 1)] for error in errors[:MOST_NOTES]]
    return lines + _more(len(errors), "Findings")


def _members(results: Results) -> list[Line]:
    lines: list[Line] = [
        [
            Cell(display.element_name(element)),
            utilisation_cell(check.utilisation, element.status),
            status_cell(element.status),
            Cell(element.section),
            Cell(element.material),
            Cell(display.check_name(check)),
            Cell(check.combination),
        ]
        for element, check in digest.worst_members(results, MOST_MEMBERS)
    ]
    headers = ("Element", "Utilisation", "Status", "Section", "Material", "Governing check", "Combination")
    return [[Cell(header, "header") for header in headers], *lines] if lines else []


def _assumptions(results: Results) -> list[Line]:
    ranked = digest.ranked_assumptions(results)
    lines: list[Line] = [
        [Cell(digest.scope(elements)), Cell(assumption.text, span=5), Cell(assumption.setting)]
        for assumption, elements in ranked[:MOST_NOTES]
    ]
    headers = [
        Cell("Applies to", "header"),
        Cell("Assumption", "header", span=5),
        Cell("Setting that replaces it", "header"),
    ]
    return [headers, *lines, *_more(len(ranked), "Assumptions")] if lines else []
