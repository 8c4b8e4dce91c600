"""The outcome of a run on about one screen."""

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from ifccheck.export import digest, display
from ifccheck.model.notes import Severity
from ifccheck.model.results import Results, Status

MOST_MEMBERS = 5
MOST_NOTES = 4
LONGEST_NAME = 30
LONGEST_TEXT = 300

Span = tuple[str, str]  # text, and its tone or ""
Row = list[Span]


def print_summary(results: Results, written: Sequence[Path], console: Console, strict: bool = False) -> None:
    """Print the verdict, what lies behind it, and where the files went."""
    model = results.model
    basis = f"{model.file} ({model.schema}), annex {results.annex}, {results.consequence_class}"
    console.print(_text(console, (basis, "heading")))
    console.print(_text(console, digest.verdict(results, strict)))
    if results.elements:
        console.print(Text(", ").join(_text(console, count) for count in _counts(results)))
    _print_rows(console, "Worst members", _members(results), MOST_MEMBERS)
    _print_rows(console, "Incomplete or not checked", _reasons(results), MOST_NOTES)
    _print_rows(console, "Findings", _findings(results), MOST_NOTES)
    _print_rows(console, "Main assumptions", _assumptions(results), MOST_NOTES)
    if written:
        console.print()
        console.print(_text(console, ("Written", "heading")))
    for path in written:
        # Unbroken, so that it can be copied.
        console.print(_text(console, (f"  {path}", "")), soft_wrap=True)


def _counts(results: Results) -> list[Span]:
    counts = results.summary
    return [
        (f"{counts[status]:,} {display.status_name(status)}", display.STATUS_TONES[status])
        for status in Status
        if counts[status]
    ]


def _members(results: Results) -> list[Row]:
    return [
        [
            (
                f"{display.utilisation_prefix(check.utilisation)}{check.utilisation:.3f}",
                display.utilisation_tone(check.utilisation, element.status),
            ),
            (display.status_name(element.status), display.STATUS_TONES[element.status]),
            (display.shortened(display.element_name(element), LONGEST_NAME), ""),
            (
                display.shortened(" ".join(filter(None, [element.section, element.material])), LONGEST_NAME),
                "",
            ),
            (display.check_name(check), ""),
        ]
        for element, check in digest.worst_members(results, MOST_MEMBERS)
    ]


def _reasons(results: Results) -> list[Row]:
    """Reasons by code. Their texts may hold each element's own figures, so the first stands as an example."""
    unsettled = (e for e in results.elements if e.status in (Status.INCOMPLETE, Status.NOT_CHECKED))
    rows = []
    for code, elements in digest.grouped(unsettled, lambda e: (reason.code for reason in e.reasons)):
        name = display.shortened(display.element_name(elements[0]), LONGEST_NAME)
        text = next(reason.text for reason in elements[0].reasons if reason.code == code)
        example = f"{name}: {text}" if len(elements) == 1 else f"Such as {name}: {text}"
        rows.append([(digest.scope(elements), "open"), (display.shortened(example, LONGEST_TEXT), "")])
    return rows


def _findings(results: Results) -> list[Row]:
    return [
        [
            (finding.severity, display.SEVERITY_TONES[finding.severity]),
            (display.shortened(finding.text, LONGEST_TEXT), ""),
        ]
        for finding in digest.findings(results, Severity.ERROR, Severity.WARNING)
    ]


def _assumptions(results: Results) -> list[Row]:
    rows = []
    for assumption, elements in digest.ranked_assumptions(results):
        text = display.shortened(assumption.text, LONGEST_TEXT)
        setting = f" Setting: {assumption.setting}" if assumption.setting else ""
        rows.append([(digest.scope(elements), "muted"), (text + setting, "")])
    return rows


def _print_rows(console: Console, heading: str, rows: list[Row], most: int) -> None:
    if not rows:
        return
    # Folded, because the ellipsis with which rich would cut a long word is not in every code page.
    table = Table.grid(*(Column(overflow="fold") for _ in rows[0]), padding=(0, 2))
    for row in rows[:most]:
        table.add_row(*(_text(console, span) for span in row))
    if len(rows) > most:
        heading += f" ({most} of {len(rows):,}; the workbook and the JSON have all)"
    console.print()
    console.print(_text(console, (heading, "heading")))
    console.print(Padding.indent(table, 2))


def _text(console: Console, span: Span) -> Text:
    """Text that rich reads no markup in, on one line, in characters that the console can encode."""
    text, tone = span
    shown = display.printable(text.replace("\n", " "))
    encodable = shown.encode(console.encoding, "backslashreplace").decode(console.encoding)
    return Text(encodable, style=display.STYLE["terminal"][tone] if tone else "")
