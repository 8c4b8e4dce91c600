import pytest

from ifccheck.export.digest import verdict, worst_members
from ifccheck.model.notes import Finding, Severity
from ifccheck.model.results import Status
from tests.export.examples import GRADE, beam, results_of

ERROR = Finding("lost_load", Severity.ERROR, "A load was lost.")
UNCHECKED = beam(8, status=Status.NOT_CHECKED, checks=())
TRIM = beam(9, status=Status.NOT_STRUCTURAL, checks=())


@pytest.mark.parametrize(
    ("results", "start", "end"),
    [
        (results_of(beam(1)), "PASS. The one structural element passes", "assumptions."),
        (results_of(beam(1), beam(2), TRIM), "PASS. All 2 structural elements pass", "assumptions."),
        (results_of(beam(1, 1.1), beam(2, 1.2), beam(3)), "FAIL.", "2 of 3 structural elements fail."),
        (results_of(beam(1), UNCHECKED), "INCOMPLETE.", "1 element could not be fully checked."),
        (results_of(beam(1), findings=(ERROR,)), "INCOMPLETE.", "The model has 1 error."),
        (results_of(UNCHECKED), "NO VERDICT.", "1 element could not be fully checked."),
        (results_of(TRIM), "NO VERDICT.", "Nothing was checked."),
    ],
)
def test_the_verdict_follows_the_exit_code(results, start, end):
    assert verdict(results).text.startswith(start)
    assert verdict(results).text.endswith(end)


def test_strict_says_why_a_pass_is_withheld():
    results = results_of(beam(1, assumptions=(GRADE,)))
    assert verdict(results).tone == "pass"
    assert verdict(results, strict=True).tone == "open"
    assert "--strict" in verdict(results, strict=True).text


def test_a_provisional_figure_never_hides_a_failure():
    results = results_of(beam(1, 0.9), beam(2, 3.0, status=Status.INCOMPLETE), beam(3, 1.1), UNCHECKED)
    assert [element.name for element, _ in worst_members(results, 2)] == ["B3", "B2"]
