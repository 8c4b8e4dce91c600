"""What a sheet holds, apart from how it is written."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ifccheck.export import display
from ifccheck.model.results import Status

Value = str | float | None


class Cell(NamedTuple):
    """A value with a look of its own."""

    value: Value
    tone: str = "cell"
    number: str = ""  # Excel's number format, in place of the column's
    span: int = 1  # columns covered, on a page


class Column(NamedTuple):
    header: str
    width: int  # in characters
    number: str = ""  # Excel's number format; none for a column of text


Row = Sequence[Cell | Value]  # of a table
Line = Sequence[Cell]  # of a page


class Table(NamedTuple):
    """A sheet of like rows under one header."""

    name: str
    columns: Sequence[Column]
    rows: Iterable[Row]


class Page(NamedTuple):
    """A sheet that is read from top to bottom."""

    name: str
    widths: Sequence[int]
    sections: Iterable[Sequence[Line]]  # each is kept together in print


def status_cell(status: Status) -> Cell:
    return Cell(display.status_name(status), display.STATUS_TONES[status])


def utilisation_cell(utilisation: float, status: Status) -> Cell:
    prefix = display.utilisation_prefix(utilisation)
    number = f'"{prefix}"0.000' if prefix else "0.000"
    return Cell(utilisation, display.utilisation_tone(utilisation, status), number)
