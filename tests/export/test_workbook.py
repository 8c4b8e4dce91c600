import errno
import zipfile
from io import BytesIO
from unittest.mock import Mock

import openpyxl
import pytest

from ifccheck.export import workbook_writer
from ifccheck.export.workbook import render_workbook
from ifccheck.model.errors import InputError
from ifccheck.model.notes import Finding, Severity
from ifccheck.model.results import ModelInfo, Status
from ifccheck.version import VERSION
from tests.export.examples import FIRST_ORDER, GRADE, SELF_WEIGHT, SLENDER, beam, hall, results_of

TABLES = [
    "Members",
    "Checks",
    "Loads",
    "Combinations",
    "Reactions",
    "Assumptions",
    "Findings",
    "Annex values",
]


def opened(results):
    return openpyxl.load_workbook(BytesIO(render_workbook(results)))


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def texts(sheet):
    return [value for row in sheet.values for value in row if isinstance(value, str)]


@pytest.fixture(scope="module")
def book():
    return opened(hall())


def test_the_sheets_are_there_even_with_nothing_to_show(book):
    assert book.sheetnames == opened(results_of()).sheetnames == ["Summary", *TABLES]


def test_the_summary_gives_the_verdict_and_its_basis(book):
    results, shown = hall(), texts(book["Summary"])
    assert shown[1].startswith("FAIL. 1 of 5 structural elements fails.")
    expected = {"hall.ifc", results.model.sha256, "EN 1990:2002, EN 1993-1-1:2005", "CC2"}
    expected |= {f"ifccheck {VERSION}", SELF_WEIGHT.text, GRADE.setting, results.findings[2].text}
    assert expected <= set(shown)
    assert "UA, with 1 value not verified: see the Annex values sheet" in shown
    assert shown.index("Балка Б1") < shown.index("B3") < shown.index("Träger Ø20")


def test_members_have_real_numbers_and_their_notes(book):
    members = records(book["Members"])
    assert [member["Utilisation"] for member in members] == [0.62, 1.004, 0.95, 0.4, None, None]
    assert (members[1]["Length [m]"], members[1]["Governing check"]) == (6, "Lateral-torsional buckling")
    assert members[3]["Reasons and assumptions"] == SLENDER.text
    assert members[4]["Element"] == members[4]["GlobalId"]


def test_checks_are_in_an_engineers_units(book):
    shear, buckling, deflection = records(book["Checks"])[:3]
    headers = ("Effect [unit]", "Resistance or limit [unit]", "Unit", "Governs")
    assert [shear[header] for header in headers] == [34.8, 348, "kN", None]
    assert [buckling[header] for header in headers] == [49.6, 80, "kNm", "yes"]
    assert [deflection[header] for header in headers] == [6, 24, "mm", None]
    assert shear["Intermediate values"].replace("\xa0", " ").startswith("V_Ed = 34.8 kN; A_v = 25.68 cm²")


def test_loads_combinations_and_reactions(book):
    assert list(book["Loads"].values)[2] == ("Office", "imposed", "B", 0, 0, -72, 0, 0, 72)
    assert list(book["Reactions"].values)[1] == ("N1", 6, 0, 0, "Dead", 1.2, 0, 30, 0, -2.5, 0)
    factors = [(row["× Dead"], row["× Office"]) for row in records(book["Combinations"])]
    assert factors == [(1.35, 1.5), (1, None)]


def test_assumptions_of_the_model_come_before_those_of_elements(book):
    rows = records(book["Assumptions"])
    assert [row["Assumption"] for row in rows] == [SELF_WEIGHT.text, FIRST_ORDER.text, GRADE.text]
    assert (rows[2]["Setting that replaces it"], rows[2]["Elements"]) == (
        GRADE.setting,
        "Träger Ø20, Балка Б1",
    )


def test_findings_name_their_elements_and_errors_come_first(book):
    rows = records(book["Findings"])
    assert [row["Severity"] for row in rows] == ["error", "warning", "info"]
    assert rows[0]["Elements"] == f"B3, {beam(5).global_id}"


def test_a_recalled_value_stands_out(book):
    sheet = book["Annex values"]
    assert [row["Value"] for row in records(sheet)] == [1, "0.7, 0.5, 0.3", "6.10"]
    assert sheet["D3"].value == "recalled"
    assert sheet["D3"].fill.fgColor != sheet["D2"].fill.fgColor


@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_ready_to_filter_and_print(book, name):
    sheet = book[name]
    assert (sheet.auto_filter.ref, sheet.freeze_panes) == (sheet.dimensions, "B2")
    assert (sheet.page_setup.orientation, sheet.page_setup.paperSize) == ("landscape", 9)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert sheet.page_setup.fitToWidth in (None, 1)
    assert sheet.print_title_rows == "$1:$1"
    assert (sheet.oddFooter.left.text, sheet.oddFooter.right.text) == ("hall.ifc", "Page &P of &N")


def test_rows_are_tall_enough_for_their_text(book):
    shear, buckling = (book["Checks"].row_dimensions[row].height for row in (2, 3))
    assert 2 * 9 < shear < buckling


def test_the_printed_summary_breaks_before_a_heading(book):
    (page_break,) = book["Summary"].row_breaks.brk
    assert book["Summary"].cell(page_break.id + 1, 1).value == "Main assumptions"


def test_only_a_pass_looks_like_a_pass():
    elements = [beam(number, u) for number, u in enumerate([0.5, 1.0, 1.0001, 1.004, 2.0])]
    sheet = opened(results_of(*elements, beam(5, 0.5, status=Status.INCOMPLETE)))["Members"]
    low, full, hair, slight, gross, provisional = (cell.fill.fgColor.rgb for cell in sheet["C"][1:])
    assert hair == slight == gross
    assert len({low, full, gross, provisional}) == 4
    assert [cell.number_format for cell in sheet["C"][2:5]] == ["0.000", '">"0.000', "0.000"]


def test_names_stay_text():
    same = ["=1+1", "+A1", "#N/A", "{=A1}", "007", "mailto:a", "<r><t>&</t></r>", "Träger Ø20", "Балка Б1 🏗"]
    spelt_out = {"a\x00\x07b": r"a\x00\x07b", "Б\udc80": r"Б\udc80", "\uffff": r"\uffff"}
    book = opened(results_of(*(beam(n, name=name) for n, name in enumerate([*same, *spelt_out]))))
    assert [cell.value for cell in book["Members"]["A"][1:]] == [*same, *spelt_out.values()]
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} == {"s", "n"}


@pytest.mark.parametrize("letter", ["x", "🏗"])
def test_text_beyond_the_cell_limit_is_cut_and_says_so(letter):
    name = opened(results_of(beam(1, name=letter * 40_000)))["Members"]["A2"].value
    assert name.endswith(letter + workbook_writer.CUT_MARK)
    assert 32_760 < len(name.encode("utf-16-le")) / 2 <= 32_767


@pytest.mark.parametrize("file", ["R&D.ifc", "B&G.ifc", "&" * 300, "a\udc80\x07.ifc"])
def test_any_file_name_fits_the_footer(file):
    data = render_workbook(results_of(model=ModelInfo(file, "0" * 64, "IFC4", "analysis")))
    assert b"Page &amp;P of &amp;N" in zipfile.ZipFile(BytesIO(data)).read("xl/worksheets/sheet1.xml")


def test_rows_beyond_the_sheet_limit_go_on_to_further_sheets(monkeypatch):
    monkeypatch.setattr(workbook_writer, "MOST_ROWS", 4)
    book = opened(results_of(beam(1), beam(2), beam(3)))
    assert book.sheetnames[1:6] == ["Members", "Checks", "Checks 2", "Checks 3", "Loads"]
    names = [row["Element"] for sheet in book.worksheets[2:5] for row in records(sheet)]
    assert names == ["B1"] * 3 + ["B2"] * 3 + ["B3"] * 3


def test_a_long_list_of_namesakes_loses_no_element():
    elements = [beam(number, name="Purlin", checks=(), assumptions=(GRADE,)) for number in range(100)]
    ids = tuple(element.global_id for element in elements)
    book = opened(results_of(*elements, findings=(Finding("loose", Severity.INFO, "Loose.", ids),)))
    for sheet in (book["Assumptions"], book["Findings"]):
        lists = [row["Elements"].removeprefix("(continued) ") for row in records(sheet)]
        assert len(lists) > 1
        assert ", ".join(lists) == ", ".join(f"Purlin ({global_id})" for global_id in ids)


def test_a_full_scratch_disk_gives_a_remedy(monkeypatch):
    monkeypatch.setattr(
        workbook_writer, "TemporaryDirectory", Mock(side_effect=OSError(errno.ENOSPC, "full"))
    )
    with pytest.raises(InputError, match="TMPDIR"):
        render_workbook(hall())
