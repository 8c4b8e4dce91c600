from io import BytesIO, TextIOWrapper
from pathlib import Path

import pytest
from rich.console import Console

from ifccheck.export.terminal import print_summary
from ifccheck.model.notes import Assumption, Finding, Reason, Severity
from ifccheck.model.results import Status
from tests.export.examples import GRADE, SLENDER, beam, hall, results_of


def printed(results, written=(), encoding="utf-8", width=100, strict=False):
    stream = TextIOWrapper(BytesIO(), encoding=encoding)
    print_summary(results, written, Console(file=stream, width=width, color_system=None), strict)
    stream.seek(0)
    return stream.read()


def test_the_summary_says_what_matters():
    text = printed(hall())
    assert "FAIL. 1 of 5 structural elements fails." in text
    assert "2 pass, 1 fail, 1 incomplete, 1 not checked, 1 not structural" in text
    assert text.index("1.004") < text.index("0.950") < text.index("0.620")
    for expected in ("Балка Б1", SLENDER.text, "is a mechanism", "on its side", GRADE.setting):
        assert expected in text
    for minor in ("inches", "mullion", "Written"):
        assert minor not in text


def test_a_path_is_never_broken():
    path = Path("a folder " * 20) / "[red]hall.xlsx"
    assert f"  {path}\n" in printed(hall(), [path])


def test_strict_changes_the_verdict():
    assert "INCOMPLETE" in printed(results_of(beam(1, assumptions=(GRADE,))), strict=True)


def test_the_slightest_excess_shows():
    assert ">1.000" in printed(results_of(beam(1, 1.0001)))


def test_a_large_model_still_fits_a_screen():
    elements = [
        beam(
            number,
            status=Status.INCOMPLETE,
            reasons=(Reason(f"reason_{max(number, 99)}", f"Reason {number}."),),
            assumptions=(Assumption("length", f"Length {number}."),),
        )
        for number in range(200)
    ]
    findings = tuple(Finding("loose", Severity.WARNING, "Loose.") for _ in elements)
    text = printed(results_of(*elements, findings=findings))
    assert len(text.splitlines()) <= 30
    assert "100 elements  Such as B0: Reason 0." in text
    assert "Findings (4 of 200;" in text


@pytest.mark.parametrize(
    ("name", "shown"),
    [("[/b][red]:smile:", "[/b][red]:smile:"), ("a\x1b[2J\r\nb", r"a\x1b[2J\r b"), ("\udc80", r"\udc80")],
)
def test_names_stay_text(name, shown):
    assert shown in printed(results_of(beam(1, name=name)))


@pytest.mark.parametrize(
    ("encoding", "shown"), [("ascii", r"\xe4"), ("cp1252", "Träger"), ("cp866", "Балка")]
)
@pytest.mark.parametrize("width", [60, 120])
def test_a_console_that_is_not_utf8_shows_what_it_can(encoding, shown, width):
    assert shown in printed(hall(), [Path("звіт.xlsx")], encoding, width)
