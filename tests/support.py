"""What tests of the whole pipeline share."""

import json
from pathlib import Path

import pytest

import ifccheck
from ifccheck.cli import main
from sample_models.builder import FORK, ROLLER, Model, i_section

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public files in ../shared are absent")

IPE300 = i_section("IPE300", 300, 150, 7.1, 10.7, 15)
HEB200 = i_section("HEB200", 200, 200, 9, 15, 18)
WEIGHTLESS = {"self_weight": False}


def simple_beam(span=6.0, section=IPE300, grade="S355", **file):
    """A model with the beam B1 along X, between forks. Returns both."""
    model = Model(**file)
    model.node((0, 0, 0), FORK)
    model.node((span, 0, 0), ROLLER)
    return model, model.member("B1", (0, 0, 0), (span, 0, 0), section, grade)


def checked(model, folder, **settings):
    """The results for a model, under settings given as keywords."""
    return ifccheck.check(model.save(folder / "model.ifc"), ifccheck.Settings(**settings))


def named(results, name):
    (element,) = (element for element in results.elements if element.name == name)
    return element


def check_of(element, check_id):
    (check,) = (check for check in element.checks if check.id == check_id)
    return check


def codes(notes):
    return {note.code for note in notes}


def command(path, folder, *flags, settings=None):
    """Run `ifccheck check`, with the text of a settings file if given. Returns the exit code and the JSON."""
    if settings is not None:
        (folder / "settings.toml").write_text(settings, encoding="utf-8")
        flags = (*flags, "--settings", str(folder / "settings.toml"))
    code = main(["check", str(path), "--out", str(folder / "out"), *flags])
    report = folder / "out" / f"{Path(path).stem}.json"
    return code, json.loads(report.read_text(encoding="utf-8")) if report.exists() else None
