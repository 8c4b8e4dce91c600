"""Opening files: what is refused, what is repaired, and what is reported as lost."""

import gzip
import hashlib
import io
import zipfile
from pathlib import Path

import pytest

from ifccheck.ifc.document import open_document
from ifccheck.ifc.step import container
from ifccheck.model.errors import InputError
from ifccheck.model.notes import Severity

SCHEMAS = ["IFC2X3", "IFC4", "IFC4X3_ADD2"]
MODELS = Path(__file__).parents[3] / "shared" / "models"
GUID = "0YvctVUKr0kugbFTf53O9L"
POINT = "#1=IFCCARTESIANPOINT((0.,0.,6000.));"


def step(body=POINT, schema="IFC4"):
    return (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('m','',(''),(''),'','CAD','');\n"
        f"FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{body}\nENDSEC;\nEND-ISO-10303-21;\n"
    )


def named(*names):
    return "\n".join(f"#{i}=IFCPROPERTYSINGLEVALUE('{name}',$,$,$);" for i, name in enumerate(names, 1))


def names(document):
    return [one.Name for one in sorted(document.file.by_type("IfcProperty"), key=lambda one: one.id())]


def codes(document, severity=None):
    return [one.code for one in document.findings if severity in (None, one.severity)]


def zipped(entries):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_sound_file_has_no_findings(read, schema):
    document = read(step(schema=schema))
    assert (document.schema, document.findings) == (schema, ())
    assert document.sha256 == hashlib.sha256(document.path.read_bytes()).hexdigest()
    assert document.file.by_id(1).Coordinates == (0, 0, 6000)
    assert document.file.header.file_name.originating_system == "CAD"


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"absent\.ifc: there is no such file"):
        open_document(tmp_path / "absent.ifc")
    with pytest.raises(InputError, match="this is a folder"):
        open_document(tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \n", "is empty"),
        (b"%PDF-1.7\n\xe2\xe3", "not an IFC file"),
        (b"\0" * 64, "not an IFC file"),
        (b'<?xml version="1.0"?><ifcXML xmlns="x"/>', "ifcXML.*Export"),
        (zipped({"m.ifcXML": "<a/>"}), "ifcXML.*Export"),
        (zipped({"a.ifc": step(), "b/b.IFC": step()}), r"2 models \(a.ifc, b/b.IFC\)"),
        (zipped({"notes.txt": "hello"}), "no IFC model"),
        (zipped({"a.ifc": step()})[:-30], "damaged"),
        (gzip.compress(step().encode())[:-12], "damaged"),
        (step(schema="AUTOMOTIVE_DESIGN"), "AUTOMOTIVE_DESIGN"),
        (step(schema="IFC5"), "IFC5"),
        (step().replace("FILE_SCHEMA(('IFC4'));", ""), "no FILE_SCHEMA"),
        (step("/* nothing */"), "no entities"),
        (step("#1=CARTESIAN_POINT('',(0.,0.));"), "none of its entities"),
        (step() + step(), "after the end"),
        (step(POINT + "#2=IFCPOLYLINE((#1,#9999999999));"), "broken syntax in #2"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "file",
)
def test_an_unusable_file_is_refused_by_name(read, content, message):
    with pytest.raises(InputError, match=rf"model\.ifc.*{message}"):
        read(content)


@pytest.mark.parametrize("encoding", ["ascii", "utf-16"])
def test_a_file_cut_at_any_byte_is_refused(read, encoding):
    whole = step(POINT + "\n/* a */#2=IFCMATERIAL('it''s',$,$);").removesuffix(";\n").encode(encoding)
    for length in range(30, len(whole)):
        with pytest.raises(InputError, match="cut short"):
            read(whole[:length])


@pytest.mark.parametrize(
    "line",
    [
        "#2=IFCMATERIAL('a',$,$;",
        "#2=IFCMATERIAL('a',$,$));",
        "#2=IFCMATERIAL('a',,$);",
        "#2=IFCMATERIAL('a',$,$,);",
        "#2=IFCMATERIAL('a,$,'b');",
        "#2=IFCMATERIAL(steel,$,$);",
        "#2=IFCDIRECTION((1. 2.));",
        "#2=IFCDIRECTION((1.2.3,0.));",
        "#2=IFCPOLYLINE(" + "(" * 2000,
        "2=IFCMATERIAL('a',$,$);",
        "<<<<<<< HEAD",
        "/* never closed",
    ],
    ids=lambda line: line[:40],
)
def test_broken_syntax_is_refused_with_its_line(read, line):
    with pytest.raises(InputError, match="line 9: broken syntax"):
        read(step(f"{POINT}\n{line}\n#3=IFCMATERIAL('c',$,$);"))


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: zipped({"__MACOSX/._m.ifc": b"\0\5", "folder/": "", "folder/m.ifc": data, "a.png": "x"}),
        lambda data: zipped({"model": data}),
    ],
)
def test_archives_are_told_by_content_and_limited_in_size(read, pack, monkeypatch):
    packed = pack(step().encode())
    document = read(packed)
    assert document.file.by_id(1).Coordinates == (0, 0, 6000)
    assert document.sha256 == hashlib.sha256(packed).hexdigest()
    monkeypatch.setattr(container, "UNPACKED_LIMIT", 100)
    with pytest.raises(InputError, match="more than the limit"):
        read(packed)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_text_survives(read, encoding, mark):
    given = ["Träger Ø20", "Балка Б1", "梁 😀"]
    document = read((mark + step(named(*given))).encode(encoding))
    assert (names(document), document.findings) == (given, ())


@pytest.mark.parametrize(
    ("code_page", "given"),
    [
        ("cp1252", ["Träger Ø20"]),
        ("cp1252", ["Ø20"]),
        ("cp1252", ["Béton armé", "200×300"]),
        ("cp1251", ["Балка Б1", "С255"]),
        ("cp1251", ["С255"]),
        ("cp1251", ["35Ш1"]),
        ("cp1250", ["Słup", "Belka żelbetowa"]),
        ("cp1250", ["Nosník", "Průvlak"]),
        ("cp1253", ["Δοκός", "Υποστύλωμα"]),
        ("cp1254", ["Kiriş", "Döşeme"]),
        ("gb18030", ["钢梁", "混凝土"]),
        ("gb18030", ["木", "柱"]),  # the first is valid UTF-8 too
        ("cp932", ["構造", "表"]),  # both hold the byte of a backslash
        ("cp950", ["鋼樑", "混凝土"]),
        ("cp949", ["기둥", "보"]),
    ],
)
def test_a_code_page_is_guessed_and_named(read, code_page, given):
    document = read(step(named(*given)).encode(code_page))
    assert names(document) == given
    assert codes(document) == ["file.code_page"]
    assert code_page in document.findings[0].text


def test_utf8_and_a_code_page_may_share_a_file(read):
    content = step(named("Träger", "X")).encode().replace(b"'X'", "'Stütze'".encode("cp1252"))
    assert names(read(content)) == ["Träger", "Stütze"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"\X2\D83DDE00\X0\ ", "😀 "),
        (r"\X2\D83D\X0\\X2\DE00\X0\ ", "😀 "),
        (r"\X4\0001F600\X0\ ", "😀 "),
        (r"\X2\00e4\X0\ \X\E4 \S\d", "ä ä ä"),
        (r"\PE\\S\a\S\b", "ст"),
        (r"\S\' 3", "§ 3"),
        (r"\S\'", "§"),
        (r"\S\'' 3", "§ 3"),
        (r"a\X2\0411", "aБ"),
        (r"a\X2\0000\X0\b", "a\ufffdb"),
        ("C:\\new\\Xref\\", "C:\\new\\Xref\\"),
        (r"a\\X2\\0411", r"a\X2\0411"),
        ("O'Neill", "O'Neill"),
        ("wrap\r\nped", "wrapped"),
        ("ä .t. 1.e3 -1.#IND ifcdouble(1) /* '');#1=", "ä .t. 1.e3 -1.#IND ifcdouble(1) /* ');#1="),
    ],
)
def test_strings_are_read_as_meant(read, written, meant):
    document = read(step(named(written, "next")))
    assert names(document) == [meant, "next"]
    assert not codes(document, Severity.ERROR)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_lower_case_is_read(read, schema):
    body = """#1=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#2=IFCDIRECTION((1.E3,.5,1.E-999));
    #3=IFCPROPERTYSINGLEVALUE('a',$,IFCBOOLEAN(.T.),$);#4=IFCPROPERTYSINGLEVALUE('b',$,IFCBOOLEAN(.FALSE.),$);"""
    document = read(step(body, schema).lower())
    assert document.file.by_id(1).Prefix == "MILLI"
    assert document.file.by_id(2).DirectionRatios == (1000, 0.5, 0)
    assert [document.file.by_id(n).NominalValue.wrappedValue for n in (3, 4)] == [True, False]
    assert codes(document) == ["file.spelling"]


def test_layout_does_not_matter(read):
    body = "#1\t= IFCCARTE\nSIANPOINT ( ( 1.\n5 /* it's; */ , 2. ) ) ;ENDSEC;DATA;#2=IFCPOLYLINE((#1));"
    document = read("/* first */" + step(body).replace("FILE_DESCRIPTION((''),'2;1');", "") + "\0\x1a")
    assert document.file.by_id(2).Points[0].Coordinates == (1.5, 2)
    assert document.findings == ()


@pytest.mark.parametrize(
    ("schema", "read_as"),
    [
        *((name, "IFC4X3") for name in ("IFC4X3", "IFC4X3_ADD1", "IFC4X3_TC1", "IFC4X3_RC4", "IFC4X2")),
        *((name, "IFC4") for name in ("IFC4X1", "IFC4_ADD2", "IFC4_ADD2_TC1", "IFC2X4_RC3")),
        *((name, "IFC2X3") for name in ("IFC2X3_TC1", "IFC2X2_FINAL", "IFC2X_FINAL")),
    ],
)
def test_schema_aliases_keep_their_beams(read, schema, read_as):
    document = read(step(f"#1=IFCBEAMSTANDARDCASE('{GUID}',$,'B1',$,$,$,$,'tag',.BEAM.);", schema))
    assert (document.schema, document.file.schema) == (schema, read_as)
    assert [(beam.Name, beam.Tag) for beam in document.file.by_type("IfcBeam")] == [("B1", "tag")]
    assert "file.schema" in codes(document)
    assert not codes(document, Severity.ERROR)


@pytest.mark.parametrize(
    ("written", "ifc_type", "value"),
    [
        ("IFCDOUBLE(1.5)", "IfcReal", 1.5),
        ("IFCDOUBLE(2)", "IfcReal", 2.0),
        ("IFCDATE('2020')", "IfcText", "2020"),
        ("IFCNONNEGATIVELENGTHMEASURE(3.)", "IfcLengthMeasure", 3.0),
    ],
)
def test_a_foreign_value_type_is_read_as_the_nearest(read, written, ifc_type, value):
    document = read(step(f"#1=IFCPROPERTYSINGLEVALUE('a',$,{written},$);", "IFC2X3"))
    nominal = document.file.by_id(1).NominalValue
    assert (nominal.is_a(), nominal.wrappedValue) == (ifc_type, value)
    assert codes(document) == codes(document, Severity.INFO) == ["file.value_type"]


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("#7=IFCPOLYLINE((#1,#99));", "dangling_reference"),
        ("#7=IFCGIRDER(#1);", "unknown_entity"),
        ("#7=IFCMATERIAL('a',$,$);#7=IFCMATERIAL('b',$,$);", "repeated_number"),
        ("#7=IFCSIUNIT(*,.LENGTHUNIT.,.MILI.,.METRE.);", "dropped_value"),
        ("#7=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1,5);", "dropped_value"),
        ("#7=IFCCIRCLEPROFILEDEF(.AREA.,$,$);", "missing_value"),
        ("#7=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1.#INF);", "not_finite"),
        ("#7=IFCPROPERTYSINGLEVALUE('a',$,IFCREAL(1,5),$);", "dropped_value"),
        ("#7=IFCPROPERTYSINGLEVALUE('a',$,IFCSTRESSMEASURE(1.),$);", "unknown_measure"),
        ("#7=IFCPOLYLINE((#1,$,#1));", "dropped_value"),
        ("#7=IFCDIRECTION((1.,$,2.));", "dropped_value"),
        ("#7=IFCDIRECTION((1.,'2'));", "dropped_value"),
        ("#7=IFCCARTESIANPOINT((1,5,2,0,3,0));", "decimal_comma"),
        ("#7=IFCCARTESIANPOINTLIST2D(((0.,0.),(1,5,2.)));", "decimal_comma"),
    ],
)
def test_lost_data_is_an_error_that_names_the_entity(read, line, code):
    (finding,) = read(step(f"{POINT}\n{line}\n#8=IFCMATERIAL(');#9=',$,$);")).findings
    assert (finding.code, finding.severity) == (f"file.{code}", Severity.ERROR)
    assert "#7" in finding.text


@pytest.mark.parametrize("number", ["-1.#IND", "1.#QNAN0", "NaN", "-nan(ind)", "-INF", "1.E999"])
def test_a_bad_coordinate_shifts_nothing_and_names_its_element(read, number):
    document = read(
        step(
            f"#1=IFCCARTESIANPOINT(({number},2.,3.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);"
            f"#3=IFCLOCALPLACEMENT($,#2);#4=IFCBEAM('{GUID}',$,$,$,$,#3,$,$,$);"
        )
    )
    assert document.file.by_id(1).Coordinates is None
    assert [(one.code, one.elements) for one in document.findings] == [("file.not_finite", (GUID,))]


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("#7=IFCFANCYSTYLE(1);", "unknown_entity"),
        ("#7=IFCSTYLEDITEM(#99,(#98),$);", "dangling_reference"),
        (f"#7=IFCGROUP('{GUID}',#99,$,$,$);", "dangling_reference"),
        ("#7=IFCMATERIAL('a');", "short_entity"),
        ("#7=IFCGROUP($,$,$,$,$);", "bad_global_id"),
        (f"#7=IFCGROUP('{GUID}',$,$,$,$);#8=IFCGROUP('{GUID}',$,$,$,$);", "repeated_global_id"),
    ],
)
def test_a_harmless_fault_is_a_warning(read, line, code):
    (finding,) = read(step(POINT + line)).findings
    assert (finding.code, finding.severity) == (f"file.{code}", Severity.WARNING)


def test_many_faults_make_one_finding(read):
    (finding,) = read(step("".join(f"#{n}=IFCPOLYLINE((#999));" for n in range(1, 101)))).findings
    assert "and 94 more" in finding.text


@pytest.mark.skipif(not MODELS.is_dir(), reason="the public models in ../shared/models are not here")
def test_public_models_open_without_errors():
    errors = {path.name: codes(open_document(path), Severity.ERROR) for path in MODELS.glob("*.ifc")}
    assert errors
    assert not any(errors.values()), errors
