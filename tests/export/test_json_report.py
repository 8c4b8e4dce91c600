import json
from importlib.resources import files
from types import MappingProxyType

import numpy as np
import pytest
from jsonschema import Draft202012Validator

from ifccheck.export.json_report import render_json
from ifccheck.model.results import Check
from ifccheck.version import VERSION
from tests.export.examples import beam, hall, results_of

SCHEMA = Draft202012Validator(json.loads((files("ifccheck.reports") / "results.schema.json").read_bytes()))


def document(results):
    return json.loads(render_json(results).decode("utf-8"))


@pytest.mark.parametrize("results", [hall(), results_of()], ids=["full", "empty"])
def test_the_report_meets_its_schema(results):
    SCHEMA.check_schema(SCHEMA.schema)
    SCHEMA.validate(document(results))


def test_the_schema_describes_every_field():
    report = document(hall())
    assert list(report) == SCHEMA.schema["required"]
    for name in ("element", "load_case", "support", "combination", "parameter", "assumption", "finding"):
        assert list(report[f"{name}s"][0]) == SCHEMA.schema["$defs"][name]["required"]


def test_the_schema_allows_new_fields_but_no_new_status():
    report = document(hall())
    report["carbon"] = report["elements"][0]["mass"] = report["elements"][0]["checks"][0]["formula"] = 1
    assert SCHEMA.is_valid(report)
    report["elements"][0]["status"] = "ok"
    assert not SCHEMA.is_valid(report)


def test_values_are_in_si_units():
    report = document(hall())
    assert (report["format"], report["version"], report["annex"]) == (1, VERSION, "UA")
    assert list(report["summary"].values()) == [2, 1, 1, 1, 1]
    failing = report["elements"][1]
    assert (failing["status"], failing["utilisation"]) == ("fail", 1.004)
    assert failing["governing"] == "steel.lateral_torsional_buckling"
    assert failing["checks"][0]["values"] == {"V_Ed": 34.8e3, "A_v": 25.68e-4, "f_y": 235e6}
    assert report["load_cases"][0]["applied"] == [0, 0, -60e3]
    assert report["combinations"][0]["factors"] == {"Dead": 1.35, "Office": 1.5}


def test_what_is_missing_is_null():
    element = document(hall())["elements"][4]
    assert [element[key] for key in ("name", "utilisation", "governing", "length")] == [None] * 4


def test_a_changed_check_changes_only_its_line_and_its_element():
    before, after = (render_json(results_of(beam(1), beam(2, u))).splitlines() for u in (0.5, 0.6))
    assert sum(old != new for old, new in zip(before, after, strict=True)) == 2


def test_the_bytes_do_not_depend_on_entity_numbers():
    assert render_json(results_of(beam(1, step_id=7))) == render_json(results_of(beam(1, step_id=8)))


@pytest.mark.parametrize("name", ["Балка Б1", 'O"Neil \\ Söhne}', "a\x00\n\x1b"])
def test_names_survive(name):
    assert document(results_of(beam(1, name=name)))["elements"][0]["name"] == name


def test_half_a_surrogate_pair_is_replaced():
    assert "Б\ufffd".encode() in render_json(results_of(beam(1, name="Б\udc80")))


def test_numpy_numbers_and_read_only_mappings_are_written():
    values = MappingProxyType({"class": np.int64(2), "chi": np.float32(0.5)})
    check = Check("steel.tension", "6.2.3", np.float64(0.25), 1.0, 4.0, "N", "ULS 1", 0.0, values)
    (element,) = document(results_of(beam(1, checks=(check,))))["elements"]
    assert (element["utilisation"], element["checks"][0]["values"]) == (0.25, {"class": 2, "chi": 0.5})


def test_nan_is_never_written():
    with pytest.raises(ValueError, match="JSON compliant"):
        render_json(results_of(beam(1, length=float("nan"))))
