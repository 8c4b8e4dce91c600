"""The annotated copy: what it holds, and what it leaves alone."""

import gzip
import re
from dataclasses import replace

import ifcopenshell
import ifcopenshell.validate
import pytest
from ifcopenshell.util.element import get_psets

from ifccheck.ifc.annotate import annotated
from ifccheck.model.notes import Assumption, Reason
from ifccheck.model.results import Check, ElementResult, ModelInfo, Results, Status
from ifccheck.version import VERSION

every_schema = pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])


def guid(number):
    return f"{number:022d}"


def model(schema="IFC4", more=""):
    kind = "" if schema == "IFC2X3" else ",$"
    return f"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('m','2020-01-01T00:00:00',(''),(''),'','','');
FILE_SCHEMA(('{schema}'));
ENDSEC;
DATA;
#1=IFCPERSON($,'Architect',$,$,$,$,$,$);
#2=IFCORGANIZATION($,'Office',$,$,$);
#3=IFCPERSONANDORGANIZATION(#1,#2,$);
#4=IFCAPPLICATION(#2,'1','CAD','CAD');
#5=IFCOWNERHISTORY(#3,#4,$,.NOCHANGE.,$,$,$,1);
#6=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#7=IFCUNITASSIGNMENT((#6));
#8= IFCCARTESIANPOINT((0.0E0, 0., 0.)); /* kept, with ENDSEC; */
#9=IFCAXIS2PLACEMENT3D(#8,$,$);
#10=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#9,$);
#11=IFCPROJECT('{guid(11)}',#5,'Project',$,$,$,$,(#10),#7);
#20=IFCBEAM('{guid(20)}',#5,'B1',$,$,$,$,${kind});
#21=IFCBEAM('{guid(21)}',#5,'B2',$,$,$,$,${kind});
#30=IFCPROPERTYSINGLEVALUE('grade',$,IFCLABEL('S355'),$);
#31=IFCPROPERTYSET('{guid(31)}',#5,'Eurocode_Input',$,(#30));
#32=IFCRELDEFINESBYPROPERTIES('{guid(32)}',#5,$,$,(#20),#31);
{more}ENDSEC;
/* after */
END-ISO-10303-21;
"""


def check(utilisation, id="steel.bending_y"):
    return Check(id, "EN 1993-1-1:2005, 6.2.5", utilisation, 1.0, 1.0, "Nm", "ULS 1", 0.0, {})


def results(**changes):
    first = ElementResult(guid(20), "B1", "IfcBeam", None, Status.PASS, "IPE300", "S355", step_id=20)
    first = replace(
        first,
        checks=(check(0.25, "steel.shear_z"), check(0.75), check(0.5)),
        assumptions=(Assumption("ends", "The ends are pinned.", "ends"),),
    )
    reasons = (Reason("section", "It has no section."),)
    second = ElementResult(guid(21), "B2", "IfcBeam", None, Status.NOT_CHECKED, reasons=reasons, step_id=21)
    return Results(
        ModelInfo("m.ifc", "", "IFC4", "physical"),
        "UK",
        2002,
        "CC2",
        ("EN 1990:2002", "EN 1993-1-1:2005"),
        (replace(first, **changes), second),
        assumptions=(Assumption("wind", "There is no wind."),),
    )


def sets(document, number):
    found = get_psets(document.file.by_id(number))
    return {name: {key: value for key, value in one.items() if key != "id"} for name, one in found.items()}


def resaved(content):
    """As another program would write it: in another order, with other numbers."""
    text = ifcopenshell.file.from_string(content.decode()).to_string()
    text = re.sub(r"#(\d+)", lambda match: f"#{1000 - int(match[1])}", text)
    return ifcopenshell.file.from_string(text).to_string()


@every_schema
def test_the_sets_hold_the_results(read, schema):
    copy = read(annotated(read(model(schema)), results()))
    pointer = "The assumptions for the whole model apply too: see Eurocode_Basis on the project."
    assert copy.findings == ()
    assert sets(copy, 20) == {
        "Eurocode_Input": {"grade": "S355"},
        "Eurocode_Result": {
            "Status": "pass",
            "Utilisation": 0.75,
            "GoverningCheck": "steel.bending_y",
            "Clause": "EN 1993-1-1:2005, 6.2.5",
            "Combination": "ULS 1",
            "Annex": "UK",
            "Section": "IPE300",
            "Grade": "S355",
            "Assumptions": f"The ends are pinned. (setting: ends)\n{pointer}",
        },
        "Eurocode_Utilisation": {"steel.shear_z": 0.25, "steel.bending_y": 0.75},
    }
    unchecked = {
        "Status": "not_checked",
        "Annex": "UK",
        "Assumptions": pointer,
        "Reason": "It has no section.",
    }
    assert sets(copy, 21) == {"Eurocode_Result": unchecked}
    assert sets(copy, 11)["Eurocode_Basis"] == {
        "Annex": "UK",
        "Edition": 2002,
        "Standards": "EN 1990:2002, EN 1993-1-1:2005",
        "ConsequenceClass": "CC2",
        "Version": VERSION,
        "Pass": 1,
        "Fail": 0,
        "Incomplete": 0,
        "NotChecked": 1,
        "NotStructural": 0,
        "Assumptions": "There is no wind.",
    }


@every_schema
def test_the_copy_is_valid(read, schema):
    copy = read(annotated(read(model(schema)), results(section="x" * 300)))
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(copy.path), logger, express_rules=True)
    assert logger.statements == []


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_the_original_bytes_are_kept_around_the_new_lines(read, encoding, line_end):
    text = model().replace("B1", "Träger Ø20").replace("\n", line_end)
    copy = annotated(read(gzip.compress(text.encode(encoding))), results())
    before, after = text.rsplit("ENDSEC;", 1)
    added = copy.decode(encoding).removeprefix(before).removesuffix("ENDSEC;" + after)
    assert re.fullmatch(rf"(#\d+=[ -~]+;{line_end})+", added)
    assert copy == (before + added + "ENDSEC;" + after).encode(encoding)
    assert read(copy).file.by_id(20).Name == "Träger Ø20"
    assert annotated(read(copy), results()) == copy


@every_schema
@pytest.mark.parametrize("line_end", ["\n", ""])
def test_checking_again_replaces_the_sets(read, schema, line_end):
    original = model(schema).replace("\n", line_end)
    first = annotated(read(original), results())
    assert annotated(read(first), results()) == first
    other = results(status=Status.NOT_CHECKED, checks=())
    assert annotated(read(first), other) == annotated(read(original), other)


@every_schema
def test_sets_are_replaced_after_another_program_saved_the_file(read, schema):
    first = annotated(read(model(schema)), results())
    renumbered = tuple(replace(one, step_id=1000 - one.step_id) for one in results(section="HEB200").elements)
    copy = read(annotated(read(resaved(first)), replace(results(), elements=renumbered)))
    assert copy.findings == ()
    assert sorted(one.is_a() for one in copy.file) == sorted(one.is_a() for one in read(first).file)
    assert sets(copy, 980)["Eurocode_Result"]["Section"] == "HEB200"
    assert sets(copy, 980)["Eurocode_Input"] == {"grade": "S355"}


def test_what_an_old_set_shares_with_the_user_stays(read):
    more = f"""#40=IFCPROPERTYSET('{guid(40)}',#5,'Eurocode_Result',$,(#30));
#41=IFCRELDEFINESBYPROPERTIES('{guid(41)}',#5,$,$,(#21),IFCPROPERTYSETDEFINITIONSET((#31,#40)));
#42=IFCBEAMTYPE('{guid(42)}',#5,'T',$,$,(#40),$,$,$,.BEAM.);
"""
    copy = annotated(read(model(more=more)), results())
    assert b"IFCPROPERTYSETDEFINITIONSET((#31)));" in copy
    assert guid(40).encode() not in copy
    document = read(copy)
    assert document.findings == ()
    assert document.file.by_id(42).HasPropertySets is None
    assert sets(document, 20)["Eurocode_Input"] == {"grade": "S355"}


@every_schema
def test_no_person_of_the_file_is_credited(read, schema):
    file = read(annotated(read(model(schema)), results())).file
    histories = {one.OwnerHistory for one in file.by_type("IfcRoot") if one.id() > 32}
    owners = [one and one.OwningUser.ThePerson.FamilyName for one in histories]
    assert owners == (["ifccheck"] if schema == "IFC2X3" else [None])


def test_global_ids_are_unique_where_the_file_repeats_one(read):
    document = read(model().replace(guid(21), guid(20)))
    twins = tuple(replace(one, global_id=guid(20)) for one in results().elements)
    copy = read(annotated(document, replace(results(), elements=twins)))
    added = [one.GlobalId for one in copy.file.by_type("IfcRoot") if one.id() > 32]
    assert len(set(added)) == len(added) == 8


@pytest.mark.parametrize(
    "more", ["#33=IFCPOLYLINE((#8,#34));\n", "#33=IFCFANCY(#34);\n", "#2147483646=IFCPOLYLINE((#8,#12));\n"]
)
def test_new_entities_take_no_number_that_the_file_mentions(read, more):
    document = read(model(more=more))
    copy = read(annotated(document, results()))
    assert copy.findings == document.findings
    assert sets(copy, 20)["Eurocode_Result"]["Status"] == "pass"


@pytest.mark.parametrize(
    "words",
    ["it's", "a\\b\\X2\\", "two\r\nlines", "');#1=IFCWALL('", "/*", "😀 Балка Б1", "\\S\\'", "long " * 80],
)
def test_text_stays_text(read, words):
    given = results(section=words, reasons=(Reason("why", words),))
    copy = annotated(read(model()), given)
    found = get_psets((file := ifcopenshell.file.from_string(copy.decode("ascii"))).by_id(20))
    assert found["Eurocode_Result"]["Section"] == found["Eurocode_Result"]["Reason"] == words
    values = [one.NominalValue for one in file.by_type("IfcPropertySingleValue")]
    assert all(len(one.wrappedValue) <= 255 for one in values if one.is_a("IfcLabel"))
    assert annotated(read(copy), given) == copy


@pytest.mark.parametrize(
    ("given", "written"), [(1 + 1e-12, 1.000001), (1, 1), (0, 0), (1e20, 1e20), (10, 10)]
)
def test_a_utilisation_above_one_is_never_rounded_to_one(read, given, written):
    found = sets(read(annotated(read(model()), results(checks=(check(given),)))), 20)
    assert found["Eurocode_Result"]["Utilisation"] == written
    assert found["Eurocode_Utilisation"] == {"steel.bending_y": written}


def test_without_a_project_the_elements_carry_all_assumptions(read):
    copy = read(annotated(read(re.sub("#11=.*\n", "", model())), results()))
    assert sets(copy, 21)["Eurocode_Result"]["Assumptions"] == "There is no wind."


@pytest.mark.parametrize(
    "user", ["", "#41=IFCOWNERHISTORY(#3,#40,$,.NOCHANGE.,$,$,$,1);", "#41=IFCFANCY(#40);"]
)
def test_an_application_left_from_an_earlier_check_is_not_doubled(read, user):
    document = read(model("IFC2X3", f"#40=IFCAPPLICATION(#2,'0','ifccheck','ifccheck');{user}\n"))
    first = annotated(document, results())
    copy = read(first)
    assert copy.findings == document.findings
    assert len(copy.file.by_type("IfcApplication")) == 2
    assert annotated(copy, results()) == first
