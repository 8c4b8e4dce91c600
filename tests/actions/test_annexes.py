import pytest
from pytest import approx

from ifccheck.library.annexes import annex_titles, load_annex
from ifccheck.library.files import Mappings
from ifccheck.model.errors import InputError

# EN 1990:2002, Table A1.1.
PSI = {
    **dict.fromkeys("ABG", (0.7, 0.5, 0.3)),
    **dict.fromkeys("CDF", (0.7, 0.7, 0.6)),
    "E": (1, 0.9, 0.8),
    "H": (0, 0, 0),
    "snow": (0.5, 0.2, 0),
    "wind": (0.6, 0.2, 0),
    "temperature": (0.6, 0.5, 0),
}
DIFFERENT = {
    "EN": {},
    "UA": {"A": (0.7, 0.5, 0.35), "B": (0.7, 0.5, 0.35), "H": (0.7, 0, 0), "snow": (0.6, 0.5, 0.3)},
    "UK": {"H": (0.7, 0, 0), "wind": (0.5, 0.2, 0)},
}
GAMMA_M1 = '[steel]\ngamma_M1 = { value = 1.1, source = "DIN EN 1993-1-1/NA", mark = "secondary" }\n'


def annex(code, overrides=None, folder=None):
    return load_annex(code, Mappings(folder), overrides or {}, "office.toml")


def own(folder, text, code="DE"):
    (folder / "annexes").mkdir(exist_ok=True)
    (folder / "annexes" / f"{code}.toml").write_text(text, encoding="utf-8")
    return folder


@pytest.mark.parametrize("code", DIFFERENT)
def test_psi_factors(code):
    found = annex(code)
    assert {name: found.numbers(f"psi.{name}") for name in PSI} == PSI | DIFFERENT[code]


def test_the_ukrainian_factors():
    """DSTU-N B EN 1990:2008, Tables NB.2.4 and NB.3.3."""
    found = annex("Ukraine")
    assert found.number("basis.xi") * found.number("basis.gamma_G_sup") == approx(1.15, rel=1e-10)
    factors = [found.numbers(f"basis.K_FI_CC{number}") for number in (1, 2, 3)]
    assert factors == [(1, 0.975, 0.95), (1.1, 1.05, 1), (1.25, 1.2, 1.15)]


def test_what_is_not_confirmed_is_marked_recalled():
    recalled = {name for name, each in annex("gb").parameters.items() if each.mark == "recalled"}
    assert recalled == {"basis.K_FI_CC1", "basis.K_FI_CC2", "basis.K_FI_CC3", "psi.wind"}


def test_a_users_annex_lies_over_the_recommended_values_and_under_the_settings(tmp_path):
    folder = own(tmp_path, f'title = "Germany"\naliases = ["DIN"]\n{GAMMA_M1}')
    found = annex("din", {"steel.gamma_M0": 1.05}, folder)
    assert annex_titles(Mappings(folder))["DE"] == "Germany"
    assert [found.number(name) for name in ("steel.gamma_M1", "steel.gamma_M0", "basis.xi")] == [
        1.1,
        1.05,
        0.85,
    ]
    assert [each.mark for each in found.used()] == ["standard", "settings", "secondary"]
    assert found.inherited & {"steel.gamma_M1", "steel.gamma_M0", "basis.xi"} == {"basis.xi"}


def test_a_users_file_amends_a_built_in_annex(tmp_path):
    found = annex("GB", folder=own(tmp_path, GAMMA_M1, "UK"))
    assert (found.title, found.number("steel.gamma_M1"), found.number("basis.xi")) == (
        "United Kingdom",
        1.1,
        0.925,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[steel]\ngamma_M1 = 1.1", "write 'steel.gamma_M1' as"),
        ("gamma_M1 = 1.1", "Values go in tables"),
        ('aliases = "DIN"', "'aliases' is 'DIN'"),
        (GAMMA_M1.replace("gamma_M1", "gama_M1"), "steel.gamma_M1"),
        (GAMMA_M1.replace("1.1,", "11,"), "a number from 1 to 2"),
        (GAMMA_M1.replace("1.1,", "1,1,"), "not valid TOML"),
        (GAMMA_M1.replace(', mark = "secondary"', ""), "'mark' is missing"),
    ],
)
def test_a_fault_in_an_annex_file_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message) as error:
        annex("DE", folder=own(tmp_path, text))
    assert "DE.toml" in str(error.value)


@pytest.mark.parametrize(
    ("code", "overrides", "message"),
    [
        ("XX", {}, "Use one of EN, UA, UK"),
        ("EN", {"basis.gamma_Q": True}, "should be a number"),
        ("EN", {"basis.gamma_Q": float("nan")}, "should be a number"),
        ("EN", {"psi.snow": 0.7}, "a list of 3"),
        ("EN", {"steel.f_y_from": "table"}, "one of table_3_1, product_standard"),
        ("EN", {"deflection.total_ratios": [200, 250]}, "one for each"),
        ("UA", {"deflection.total_spans_m": [24, 12, 6, 3, 1]}, "rising order"),
        ("UA", {"deflection.total_ratios": [0, 150, 200, 250, 300]}, "must stand alone"),
    ],
)
def test_a_bad_code_or_parameter_says_what_is_allowed(code, overrides, message):
    with pytest.raises(InputError, match=message):
        annex(code, overrides)
