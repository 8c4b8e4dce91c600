"""Writes pages and tables as Excel sheets, ready to filter and to print."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from tempfile import TemporaryDirectory, gettempdir
from typing import Any, BinaryIO

from xlsxwriter import Workbook  # type: ignore[import-untyped]
from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]

from ifccheck.export.display import STYLE, printable, shortened
from ifccheck.export.workbook_layout import Cell, Page, Row, Table, Value
from ifccheck.model.errors import InputError

# Excel's limits.
MOST_ROWS = 1_048_576
LONGEST_TEXT = 32_767  # in UTF-16 units
TALLEST_ROW = 409  # points

WIDEST_PRINT = 240  # characters across one sheet of paper, beyond which the print is too small to read
SECTION_GAP = 9  # points
CUT_MARK = " [cut at Excel's limit]"

_STYLE = STYLE["workbook"]
_LOOKS = {tone: _STYLE["tones"]["cell"] | look for tone, look in _STYLE["tones"].items()}


@contextmanager
def open_book(stream: BinaryIO, file: str, basis: str) -> Iterator["Book"]:
    """A workbook that is written to `stream` at the end. `file` and `basis` go into every footer."""
    try:
        # Rows go to scratch files as they come, so that a large model takes little memory.
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            workbook = Workbook(stream, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
            yield Book(workbook, f"&L{_footer_text(file)}&C{_footer_text(basis)}&RPage &P of &N")
            workbook.close()
    except (OSError, FileCreateError) as error:
        raise InputError(
            f"{gettempdir()}: the workbook cannot be put together here ({error}). "
            "Free some space, or set TMPDIR to another folder."
        ) from error


class Book:
    def __init__(self, workbook: Any, footer: str) -> None:
        self._workbook = workbook
        self._footer = footer
        self._formats: dict[tuple[str, str], Any] = {}

    def add_page(self, page: Page) -> None:
        """A section that would run over the foot of the paper starts on the next sheet of it."""
        sheet = self._add_sheet(page.name, page.widths)
        row, filled, breaks = 0, 0.0, []
        for section in page.sections:
            heights = [_height(cells, page.widths) for cells in section]
            if filled and filled + sum(heights) > _STYLE["page_height_pt"]:
                breaks.append(row)
                filled = 0
            for cells, height in zip(section, heights, strict=True):
                sheet.set_row(row, height)
                self._write_spans(sheet, row, cells)
                row += 1
            sheet.set_row(row, SECTION_GAP)
            self._write_spans(sheet, row, [Cell(None, "title")])  # a row with no cell would lose its height
            row += 1
            filled += sum(heights) + SECTION_GAP
        sheet.set_h_pagebreaks(breaks)

    def add_table(self, table: Table) -> None:
        """Rows that one sheet cannot hold go on to 'Checks 2', 'Checks 3' and so on."""
        looks = [self._format("cell", column.number) for column in table.columns]
        widths = [column.width for column in table.columns]
        sheet, part, row = self._start_table(table, table.name), 1, 0
        for cells in table.rows:
            if row == MOST_ROWS - 1:
                sheet.autofilter(0, 0, row, len(looks) - 1)
                part += 1
                sheet, row = self._start_table(table, f"{table.name} {part}"), 0
            row += 1
            sheet.set_row(row, _height(cells, widths))
            for column, (cell, look) in enumerate(zip(cells, looks, strict=True)):
                if isinstance(cell, Cell):
                    number = cell.number or table.columns[column].number
                    _write(sheet, row, column, cell.value, self._format(cell.tone, number))
                else:
                    _write(sheet, row, column, cell, look)
        sheet.autofilter(0, 0, row, len(looks) - 1)

    def _write_spans(self, sheet: Any, row: int, cells: Sequence[Cell]) -> None:
        column = 0
        for cell in cells:
            look = self._format(cell.tone, cell.number)
            if cell.span > 1:
                sheet.merge_range(row, column, row, column + cell.span - 1, "", look)
            _write(sheet, row, column, cell.value, look)
            column += cell.span

    def _start_table(self, table: Table, name: str) -> Any:
        widths = [column.width for column in table.columns]
        sheet = self._add_sheet(name, widths)
        sheet.set_header("&L&B&A")
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        if sum(widths) > WIDEST_PRINT:
            sheet.repeat_columns(0)
        # The spare line keeps the filter buttons off the words.
        sheet.set_row(0, _height([f"{column.header}\n" for column in table.columns], widths))
        for index, column in enumerate(table.columns):
            _write(sheet, 0, index, column.header, self._format("header", column.number))
        return sheet

    def _add_sheet(self, name: str, widths: Sequence[int]) -> Any:
        sheet = self._workbook.add_worksheet(name)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.set_paper(_STYLE["paper"])
        sheet.set_margins(**_STYLE["margins_inch"])
        sheet.fit_to_pages(math.ceil(sum(widths) / WIDEST_PRINT), 0)
        sheet.set_footer(self._footer, {"scale_with_doc": False})
        return sheet

    def _format(self, tone: str, number: str) -> Any:
        if (tone, number) not in self._formats:
            placing = {"num_format": number, "align": "right"} if number else {"align": "left", "indent": 1}
            self._formats[tone, number] = self._workbook.add_format(_LOOKS[tone] | placing)
        return self._formats[tone, number]


def _write(sheet: Any, row: int, column: int, value: Value, look: Any) -> None:
    """Text is written as text, whatever it looks like: never as a formula, a link or an error."""
    if value is None or value == "":
        sheet.write_blank(row, column, None, look)
    elif isinstance(value, str):
        sheet.write_string(row, column, _cell_text(value), look)
    else:
        sheet.write_number(row, column, value, look)


def _cell_text(text: str) -> str:
    text = printable(text)
    if len(text) > LONGEST_TEXT // 2 and len(units := text.encode("utf-16-le")) > 2 * LONGEST_TEXT:
        return units[: 2 * (LONGEST_TEXT - len(CUT_MARK))].decode("utf-16-le", "ignore") + CUT_MARK
    return text


def _footer_text(text: str) -> str:
    """A footer holds 255 characters, and reads '&' as the start of a code."""
    escaped = shortened(printable(text), 55).replace("&", "&&")
    # XlsxWriter takes even an escaped '&G' for a picture. Bold on and off parts the two unseen.
    return escaped.replace("&G", "&&B&BG")


def _height(cells: Row, widths: Sequence[int]) -> float:
    """The points that a row needs for its wrapped text.

    Excel fits no row to merged cells, and LibreOffice may fit none at all.
    """
    height, column = 0.0, 0
    for cell in cells:
        value, tone, _, span = cell if isinstance(cell, Cell) else (cell, "cell", "", 1)
        if isinstance(value, str):
            size = _LOOKS[tone]["font_size"]
            # A unit of width holds one digit at 9.5 points. Most letters are narrower, so this errs tall.
            characters = int((sum(widths[column : column + span]) - 1) * 9.5 / size)
            height = max(height, 1.3 * size * _lines(value, characters))
        column += span
    return min(height + 3, TALLEST_ROW)


def _lines(text: str, characters: int) -> int:
    """The lines that the text takes when it is wrapped at spaces."""
    if len(text) <= characters and "\n" not in text:
        return 1
    lines = 0
    for paragraph in text.split("\n"):
        while len(paragraph) > characters:
            paragraph = paragraph[paragraph.rfind(" ", 0, characters + 1) + 1 or characters :]
            lines += 1
        lines += 1
    return lines
