"""`ifccheck.check`, `Settings` and `Results`."""

import doctest
import re

import pytest

import ifccheck
from tests.support import ROOT, WEIGHTLESS, check_of, checked, simple_beam


def loaded_beam():
    model, beam = simple_beam()
    model.line_load(model.case("G", "permanent"), beam, (0, 0, -10e3))
    return model


def test_the_public_names():
    assert {name for name in ifccheck.__all__ if getattr(ifccheck, name)} == {
        "InputError",
        "Results",
        "Settings",
        "__version__",
        "check",
    }


def test_the_frame_has_a_row_for_each_element(tmp_path):
    results = checked(loaded_beam(), tmp_path, analysis=WEIGHTLESS)
    (row,) = results.to_frame().to_dict("records")
    assert (row["name"], row["section"], row["material"], row["length"]) == ("B1", "IPE300", "S355", 6.0)
    assert row["utilisation"] == results.elements[0].utilisation
    assert check_of(results.elements[0], "steel.bending_y").effect == pytest.approx(1.35 * 10e3 * 36 / 8)
    assert list(tmp_path.iterdir()) == [tmp_path / "model.ifc"]


def test_bad_input_raises_input_error(tmp_path):
    with pytest.raises(ifccheck.InputError, match="no such file"):
        ifccheck.check(tmp_path / "absent.ifc")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_settings_are_read_as_people_save_and_type_them(tmp_path, encoding):
    text = (
        'annex = "ua"\r\nconsequence_class = "cc3"\r\n[parameters]\r\nsteel.gamma_M1 = 1.1\r\n[[members]]\r\n'
    )
    text += (
        'select = "IfcBeam"\r\nimportance = "В"\r\nltb_length_m = "3,5"\r\nload_height = "Shear '
        'centre"\r\nends = "Pinned"\r\n'
    )
    (tmp_path / "settings.toml").write_bytes(text.encode(encoding))
    settings = ifccheck.Settings.from_file(tmp_path / "settings.toml")
    (rule,) = settings.members
    assert (settings.consequence_class, settings.parameters) == ("CC3", {"steel.gamma_M1": 1.1})
    assert (rule.importance, rule.ltb_length_m, rule.load_height, rule.ends) == (
        "V",
        3.5,
        "shear_centre",
        ("pinned", "pinned"),
    )


def test_settings_in_a_legacy_code_page_are_refused_by_line(tmp_path):
    (tmp_path / "settings.toml").write_bytes('[[members]]\nselect = "Name=Балка"\n'.encode("cp1251"))
    with pytest.raises(ifccheck.InputError, match=r"line 2: .* Save it as UTF-8"):
        ifccheck.Settings.from_file(tmp_path / "settings.toml")


def test_the_examples_in_the_docs_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    for outcome in (doctest.testmod(ifccheck), doctest.testfile("docs/python.md", module_relative=False)):
        assert outcome.attempted
        assert not outcome.failed


def test_the_settings_in_the_docs_are_valid_and_name_every_key(tmp_path):
    page = (ROOT / "docs" / "settings.md").read_text(encoding="utf-8")
    (tmp_path / "settings.toml").write_text(
        re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8"
    )
    settings = ifccheck.Settings.from_file(tmp_path / "settings.toml")
    for table in (settings, settings.analysis, settings.cases[0], settings.members[0]):
        assert table.model_fields_set == set(type(table).model_fields)
