"""The annotated copy, and users' text on its way into every report."""

import re

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.validate
import openpyxl
import pytest

from tests.support import command, simple_beam

SCHEMAS = ["IFC2X3", "IFC4", "IFC4X3_ADD2"]


def beam_file(folder, schema="IFC4", name="Beam"):
    model, member = simple_beam(schema=schema)
    model.line_load(model.case("G", "permanent"), member, (0, 0, -5e3))
    model.element("IfcBeam", name, [member])
    return model.save(folder / "beam.ifc")


def validation_errors(path):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), logger)
    return [statement["message"] for statement in logger.statements]


def sets_of(path):
    file = ifcopenshell.open(path)
    assert sum(each.Name == "Eurocode_Result" for each in file.by_type("IfcPropertySet")) == 1
    return ifcopenshell.util.element.get_psets(file.by_type("IfcBeam")[0])


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_copy_keeps_the_original_and_is_valid(tmp_path, schema):
    path = beam_file(tmp_path, schema)
    (element,) = command(path, tmp_path)[1]["elements"]
    copy = tmp_path / "out" / "beam.checked.ifc"
    assert set(path.read_bytes().splitlines()) <= set(copy.read_bytes().splitlines())
    assert validation_errors(copy) == validation_errors(path) == []
    sets = sets_of(copy)
    assert (sets["Eurocode_Result"]["Status"], sets["Eurocode_Result"]["Section"]) == ("pass", "IPE300")
    assert sets["Eurocode_Result"]["Utilisation"] == pytest.approx(element["utilisation"], abs=1e-3)
    assert set(sets["Eurocode_Utilisation"]) - {"id"} == {check["id"] for check in element["checks"]}


@pytest.mark.parametrize("schema", SCHEMAS)
def test_checking_the_copy_replaces_the_sets(tmp_path, schema):
    first = command(beam_file(tmp_path, schema), tmp_path)[1]
    copy = tmp_path / "out" / "beam.checked.ifc"
    assert command(copy, tmp_path)[1]["elements"] == first["elements"]
    command(copy, tmp_path, "--annex", "UA")
    again = tmp_path / "out" / "beam.checked.checked.ifc"
    assert sets_of(again)["Eurocode_Result"]["Annex"] == "UA"
    assert validation_errors(again) == []


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(
            (name, encoding)
            for name in ("Träger Ø20", "Балка Б1")
            for encoding in ("escaped", "utf-8", "utf-8-sig", "utf-16")
        ),
        ("Träger Ø20", "cp1252"),
        ("Балка Б1", "cp1251"),
    ],
)
def test_a_name_survives_from_each_encoding_into_each_report(tmp_path, name, encoding):
    path = beam_file(tmp_path, name=name if encoding == "escaped" else "NAME_HERE")
    if encoding != "escaped":
        path.write_bytes(re.sub("NAME_HERE", name, path.read_text()).encode(encoding))
    code, report = command(path, tmp_path)
    assert (code, report["elements"][0]["name"]) == (0, name)
    sheet = openpyxl.load_workbook(tmp_path / "out" / "beam.xlsx")["Members"]
    assert any(name in row for row in sheet.iter_rows(values_only=True))
    assert command(tmp_path / "out" / "beam.checked.ifc", tmp_path)[1]["elements"][0]["name"] == name
