"""The results as an Excel workbook that a checker can hand in."""

from io import BytesIO

from ifccheck.export.workbook_summary import summary
from ifccheck.export.workbook_tables import tables
from ifccheck.export.workbook_writer import open_book
from ifccheck.model.results import Results
from ifccheck.version import VERSION


def render_workbook(results: Results) -> bytes:
    """The bytes of an .xlsx file: a summary page, then a sheet for each table."""
    stream = BytesIO()
    with open_book(stream, results.model.file, f"ifccheck {VERSION}, annex {results.annex}") as book:
        book.add_page(summary(results))
        for table in tables(results):
            book.add_table(table)
    return stream.getvalue()
