"""`ifccheck annexes` and `ifccheck sections`"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ifccheck.library.annexes import annex_titles
from ifccheck.model.errors import InputError, did_you_mean
from ifccheck.sections.catalogue import load_catalogue
from ifccheck.settings import annex_of, mappings_of, settings_for


def list_annexes(code: str | None, settings_file: Path | None) -> None:
    settings = settings_for(settings_file, code)
    if code is None:
        _print_table(("code", "annex"), annex_titles(mappings_of(settings)).items())
        return
    annex = annex_of(settings)
    print(f"{annex.code}: {annex.title}")
    rows = ((each.name, _shown(each.value), each.mark, each.source) for each in annex.parameters.values())
    _print_table(("name", "value", "mark", "source"), rows)


def list_sections(pattern: str | None, settings_file: Path | None) -> None:
    catalogue = load_catalogue(mappings_of(settings_for(settings_file, None)))
    entries = catalogue.search(pattern or "")
    if not entries:
        hint = did_you_mean(pattern or "", (entry.name for entry in catalogue.entries))
        raise InputError(f"No section matches '{pattern}'.{hint} 'ifccheck sections' lists them all.")
    rows = []
    for entry in entries:
        sizes = entry.dimensions
        millimetres = (f"{1e3 * size:.4g}" for size in (sizes.h, sizes.b, sizes.tw, sizes.tf, sizes.r))
        rows.append((entry.name, entry.series, sizes.shape, entry.fabrication, *millimetres))
    _print_table(
        ("section", "series", "shape", "fabrication", "h [mm]", "b [mm]", "tw [mm]", "tf [mm]", "r [mm]"),
        rows,
    )


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_shown, value))
    return f"{value:g}" if isinstance(value, float) else str(value)


def _print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """One line a row, whatever the width of the terminal, so that it can be searched."""
    table = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
