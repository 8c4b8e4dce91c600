"""Reads a section table: a CSV file with a row of dimensions for each section."""

import csv
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import TypeVar

from ifccheck.library.files import read_text
from ifccheck.model.errors import InputError, did_you_mean
from ifccheck.model.section import Dimensions, Fabrication, Shape
from ifccheck.sections.dimensions import MM, SectionError, has_likely_size, validate
from ifccheck.sections.outlines import outline_of

Choice = TypeVar("Choice", bound=StrEnum)

_REQUIRED = ("name", "shape", "h_mm")
_NUMBERS = ("h_mm", "b_mm", "tw_mm", "tf_mm", "r_mm", "r2_mm", "slope_percent", "tf_from_tip_mm")
_COLUMNS = ("name", "series", "shape", "fabrication", *_NUMBERS, "note")
_SEPARATORS = ",;\t"


@dataclass(frozen=True, slots=True)
class Entry:
    name: str
    series: str  # empty if the section is in no table, and its name gave its sizes
    dimensions: Dimensions
    fabrication: Fabrication
    own: bool = False  # from the user's folder


def read_table(path: Path, own: bool) -> list[Entry]:
    """Raises `InputError` for a row that cannot be used. Blank lines and # comments are skipped."""
    lines = [
        (number, line)
        for number, line in enumerate(read_text(path).split("\n"), start=1)
        if line.strip(_SEPARATORS + " ") and not line.lstrip('" ').startswith(("#", "sep="))
    ]
    if not lines:
        raise InputError(f"{path}: the table is empty. Begin it with the line {','.join(_COLUMNS[:-2])}.")
    separator = max(_SEPARATORS, key=lines[0][1].count)
    header: list[str] = []
    entries: dict[tuple[str, str, Fabrication], Entry] = {}
    for number, line in lines:
        try:
            cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator))]
            if not header:
                header = _header(cells)
                continue
            entry = _entry(_row(header, cells), path.stem, own)
            if entries.setdefault((entry.name, entry.series, entry.fabrication), entry) != entry:
                raise ValueError(f"{entry.name} is listed twice, with different sizes. Remove or rename one")
        except (ValueError, csv.Error) as error:
            raise InputError(f"{path}, line {number}: {error}.") from error
    return list(entries.values())


def choice(kind: type[Choice], text: str) -> Choice:
    """A shape or a fabrication, by its value or its name in any case. Raises `ValueError` with the remedy."""
    spelt = text.casefold().replace("-", "_").replace(" ", "_")
    for member in kind:
        if spelt in (member.name.casefold(), member.value.casefold().replace(" ", "_")):
            return member
    known = ", ".join(member.name.lower() for member in kind if member != Shape.GENERAL)
    raise ValueError(f"'{text}' is not a {kind.__name__.lower()}. Write one of: {known}")


def _header(cells: list[str]) -> list[str]:
    header = [cell.casefold() for cell in cells]
    for column in filter(None, header):
        if column not in _COLUMNS:
            hint = did_you_mean(column, _COLUMNS)
            raise ValueError(f"unknown column '{column}'.{hint} The columns are {', '.join(_COLUMNS)}")
        if header.count(column) > 1:
            raise ValueError(f"the column '{column}' appears twice. Remove one")
    for column in _REQUIRED:
        if column not in header:
            raise ValueError(f"the column '{column}' is missing. Add it to this line")
    return header


def _row(header: list[str], cells: list[str]) -> dict[str, str]:
    if len(cells) > len(header) and any(cells[len(header) :]):
        raise ValueError("there are more cells than columns. Write decimals with a point, or quote them")
    row = {column: cell for column, cell in zip(header, cells, strict=False) if cell}
    if "" in row:
        raise ValueError(f"'{row['']}' is in a column with no heading. Name the column, or empty it")
    for column in _REQUIRED:
        if column not in row:
            raise ValueError(f"'{column}' is empty. Fill it in, or remove the row")
    return row


def _entry(row: dict[str, str], series: str, own: bool) -> Entry:
    shape = choice(Shape, row["shape"])
    dimensions = _dimensions(shape, {key: _number(key, row[key]) for key in _NUMBERS if key in row})
    try:
        # Drawing also checks the radii, but is slow; the tests draw the built-in rows.
        (outline_of if own else validate)(dimensions)
        if not has_likely_size(dimensions):
            raise SectionError("it is under 5 mm or over 5 m across")
    except SectionError as error:
        raise ValueError(f"{row['name']}: {error}. Correct the row; sizes are in millimetres") from error
    fabrication = choice(Fabrication, row.get("fabrication", "unknown"))
    return Entry(row["name"], row.get("series", series), dimensions, fabrication, own)


def _number(column: str, text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"'{text}' under {column} is not a number. Write the figure alone") from None


def _dimensions(shape: Shape, figures: dict[str, float]) -> Dimensions:
    if shape in (Shape.CHS, Shape.ROUND):
        figures.setdefault("b_mm", figures["h_mm"])
    if shape in (Shape.RHS, Shape.CHS, Shape.ANGLE):
        figures.setdefault("tf_mm", figures.get("tw_mm", 0.0))
    h, b, tw, tf, r, r2 = (round(figures.get(column, 0.0) * MM, 9) for column in _NUMBERS[:6])
    d = Dimensions(shape, h, b, tw, tf, r, r2, figures.get("slope_percent", 0.0) / 100)
    if "tf_from_tip_mm" not in figures:
        return d
    middle = (b - tw) / (2 if shape is Shape.CHANNEL else 4)
    return replace(d, tf=tf + d.slope * (middle - figures["tf_from_tip_mm"] * MM))
