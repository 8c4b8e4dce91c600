"""The command: its exit codes, its outputs, and what it says of bad input."""

import json
import shutil
import subprocess
import sys
from importlib.resources import files

import jsonschema
import openpyxl
import pytest

from ifccheck.cli import main
from sample_models.make import SAMPLES
from tests.support import ROOT, command, simple_beam

SAMPLE = ROOT / "sample_models" / "mezzanine.ifc"
HELD = '[[members]]\nselect = "Name=B1"\nltb_length_m = 0\n'


def beam_file(folder, load=10e3, name="beam.ifc"):
    model, beam = simple_beam()
    model.line_load(model.case("G", "permanent"), beam, (0, 0, -load))
    return model.save(folder / name)


def test_the_sample_passes_and_gets_three_reports(tmp_path, capsys):
    before = SAMPLE.read_bytes()
    code, report = command(SAMPLE, tmp_path, "--settings", str(SAMPLE.with_suffix(".toml")))
    assert code == 0
    assert report["summary"]["pass"] == len(report["elements"]) == 22
    jsonschema.validate(report, json.loads((files("ifccheck.reports") / "results.schema.json").read_text()))
    written = sorted(path.name for path in (tmp_path / "out").iterdir())
    assert written == ["mezzanine.checked.ifc", "mezzanine.json", "mezzanine.xlsx"]
    assert "Members" in openpyxl.load_workbook(tmp_path / "out" / "mezzanine.xlsx").sheetnames
    assert SAMPLE.read_bytes() == before
    said = capsys.readouterr().out
    assert all(part in said for part in ("22 pass", "G2", "assumptions", "mezzanine.xlsx"))


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_are_what_their_script_writes(name, tmp_path):
    def entities(path):
        return path.read_text().partition("DATA;")[2]

    assert entities(SAMPLES[name]().save(tmp_path / name)) == entities(ROOT / "sample_models" / name)


def test_a_failure_exits_1(tmp_path):
    code, report = command(beam_file(tmp_path, load=60e3), tmp_path, settings=HELD)
    assert (code, report["elements"][0]["status"]) == (1, "fail")


def test_something_left_open_exits_3(tmp_path):
    model, _ = simple_beam()
    code, report = command(model.save(tmp_path / "idle.ifc"), tmp_path)
    assert (code, report["elements"][0]["status"]) == (3, "incomplete")


def test_strict_exits_3_until_the_settings_confirm_every_assumption(tmp_path):
    path = beam_file(tmp_path)
    assert command(path, tmp_path, settings=HELD)[0] == 0
    assert command(path, tmp_path, "--strict", settings=HELD)[0] == 3
    confirmed = f"""
annex = "EN"
consequence_class = "CC2"
[analysis]
self_weight = true
expression = "6.10"
braced = true
{HELD}deflection_limit = 250
"""
    assert command(path, tmp_path, "--strict", settings=confirmed)[0] == 0


def test_the_annex_flag_beats_the_settings(tmp_path):
    assert (
        command(beam_file(tmp_path), tmp_path, "--annex", "gb", settings='annex = "UA"')[1]["annex"] == "UK"
    )


def test_formats_chooses_the_reports(tmp_path):
    command(beam_file(tmp_path), tmp_path, "--formats", "JSON, ifc")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["beam.checked.ifc", "beam.json"]


def test_an_unknown_format_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        command(beam_file(tmp_path), tmp_path, "--formats", "xls")
    assert "Did you mean 'xlsx'" in capsys.readouterr().err


def refusal(capsys, code):
    """The one line that a refusal prints."""
    said = capsys.readouterr()
    assert code == 2
    assert not said.out
    (line,) = said.err.strip().splitlines()
    return line


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: None, "no such file"),
        (lambda data: b"", "empty"),
        (lambda data: data[: len(data) // 2], "cut"),
        (lambda data: data[: data.rindex(b"#")], "cut"),
        (lambda data: b"name,length\nB1,6\n", "not an IFC"),
    ],
)
def test_a_file_that_cannot_be_used_gives_one_message(tmp_path, capsys, damage, words):
    path = tmp_path / "damaged.ifc"
    if (data := damage(beam_file(tmp_path).read_bytes())) is not None:
        path.write_bytes(data)
    line = refusal(capsys, command(path, tmp_path)[0])
    assert "damaged.ifc" in line
    assert words in line
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('annex = "XX"', "Unknown annex 'XX'. Use one of EN, UA, UK"),
        ('anex = "EN"', "'anex' is not a known key. Did you mean 'annex'?"),
        ("[analysis]\nselfweight = true", "Did you mean 'self_weight'?"),
        ("braced = true", "It belongs under [analysis]"),
        ('[analysis]\nannex = "UK"', "It belongs at the top"),
        (HELD + "bukling_length_y_m = 3", "'members[1].bukling_length_y_m'"),
        (HELD + "buckling_length_y_m = -3", "greater than 0"),
        (HELD + "buckling_length_y_m = nan", "finite"),
        (HELD + 'deflection_limit = "1,250"', "'1,250'"),
        (HELD + 'grade = "S335"', "the grade 'S335' is not known. Did you mean"),
        (HELD + 'section = "IPE301"', "the section 'IPE301' is not known"),
        ('[[members]]\ngrade = "S235"', "'members[1].select' is missing"),
        ('[[members]]\nselect = "Name=B2"', "matches no member of beam.ifc. Did you mean 'Name=\"B1\"'?"),
        ('[[members]]\nselect = "Name=="', "is not a selector"),
        ('[[cases]]\nname = "GG"', "there is no load case 'GG'. Did you mean 'G'?"),
        ('[parameters]\n"steel.gama_M1" = 1.1', "Did you mean 'steel.gamma_M1'?"),
        ('[parameters]\n"steel.gamma_M1" = 0.1', "a number from 1 to 2"),
        ('mappings = "nowhere"', "does not exist"),
        ("annex = EN", "line 1"),
    ],
)
def test_a_fault_in_the_settings_gives_one_message(tmp_path, capsys, settings, words):
    assert words in refusal(capsys, command(beam_file(tmp_path), tmp_path, settings=settings)[0])


def test_an_output_folder_that_is_a_file_gives_one_message(tmp_path, capsys):
    (tmp_path / "out").write_text("mine")
    assert "out" in refusal(capsys, main(["check", str(beam_file(tmp_path)), "--out", str(tmp_path / "out")]))


def test_a_report_never_overwrites_a_model(tmp_path, capsys):
    first, second = beam_file(tmp_path), beam_file(tmp_path, name="beam.checked.ifc")
    before = second.read_bytes()
    assert main(["check", str(first), str(second), "--out", str(tmp_path)]) == 2
    assert "would overwrite" in capsys.readouterr().err
    assert second.read_bytes() == before


def test_several_models_keep_their_reports_apart_and_outlast_a_bad_one(tmp_path):
    (tmp_path / "other").mkdir()
    models = [beam_file(tmp_path, 1e3), tmp_path / "absent.ifc", beam_file(tmp_path / "other", 60e3)]
    assert main(["check", *map(str, models), "--out", str(tmp_path / "out"), "--formats", "json"]) == 2
    reports = [json.loads((tmp_path / "out" / name).read_text()) for name in ("beam.json", "beam-2.json")]
    assert [report["summary"]["fail"] for report in reports] == [0, 1]


def test_annexes_lists_the_codes_and_their_values(capsys):
    assert main(["annexes"]) == 0
    assert "Ukraine" in capsys.readouterr().out
    assert main(["annexes", "uk"]) == 0
    (wind,) = (line for line in capsys.readouterr().out.splitlines() if line.startswith("psi.wind"))
    assert "0.5, 0.2, 0" in wind
    assert "recalled" in wind


def test_sections_lists_the_catalogue(capsys):
    assert main(["sections", "IPE300"]) == 0
    row = next(line for line in capsys.readouterr().out.splitlines() if line.startswith("IPE300 "))
    assert row.split()[-5:] == ["300", "150", "7.1", "10.7", "15"]
    assert "No section matches" in refusal(capsys, main(["sections", "ZZZ9"]))


def test_help_loads_no_heavy_library():
    script = (
        "import sys, ifccheck.cli; print({'numpy', 'pydantic', 'ifcopenshell', 'rich'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_it_runs_as_a_module_with_a_cyrillic_path_on_an_ascii_console(tmp_path, monkeypatch):
    model = shutil.copy(beam_file(tmp_path, 1e3), tmp_path / "моя балка.ifc")
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    done = subprocess.run(
        [sys.executable, "-m", "ifccheck", "check", model], cwd=tmp_path, capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "ifccheck-results" / "моя балка.json").exists()
