"""Walks a whole STEP text: proves that it is complete and well formed, and makes a version for the parser."""

import codecs
import re
from dataclasses import dataclass, field

from ifccheck.ifc.step.code_pages import Reading, read_raw
from ifccheck.ifc.step.faults import Fault
from ifccheck.ifc.step.repair import Repair, repaired_string
from ifccheck.ifc.step.schemas import parser_schema
from ifccheck.ifc.step.sound import sound_entities
from ifccheck.ifc.step.syntax import COMMENT, STRING, Reader, Unreadable, Value

_END = b"END-ISO-10303-21"
_STRING_OR_COMMENT = re.compile(STRING + b"|" + COMMENT)


@dataclass(frozen=True, slots=True)
class Scan:
    schema: str  # as the header names it
    read_as: str  # the parser's schema
    sections: tuple[range, ...]  # the offsets of each data section, from its first entity up to ENDSEC
    header: bytes = field(repr=False)  # for the parser, up to and with DATA;
    entities: bytes = field(repr=False)  # for the parser
    raw: Reading = field(repr=False)
    faults: tuple[Fault, ...]


def scan(text: bytes) -> Scan:
    """Raises Unreadable for anything but one whole IFC file."""
    reader = Reader(text, len(codecs.BOM_UTF8) if text.startswith(codecs.BOM_UTF8) else 0)
    if not reader.accept(b"ISO-10303-21"):
        raise Unreadable(
            "this is not an IFC file, as it does not begin with ISO-10303-21. Export the model as IFC.", 0
        )
    try:
        records = _header(reader)
    except Unreadable as error:
        raise _broken(text, error) from None
    schema = _schema(records)
    read_as = parser_schema(schema)
    raw = read_raw(_raw_strings(text))
    sections, pieces = [], []
    faults: list[Fault] = []
    try:
        while reader.accept(b"DATA"):
            if reader.token == b"(":
                reader.values()
            reader.expect(b";")
            start = reader.start
            pieces += _entities(reader, read_as, raw, faults)
            sections.append(range(start, reader.start))
            reader.take()
            reader.expect(b";")
        reader.expect(_END)
    except Unreadable as error:
        raise _broken(text, error) from None
    if more := re.compile(rb"#\d+\s*=").search(_STRING_OR_COMMENT.sub(_blank, text[reader.start :])):
        raise Unreadable(
            "there are entities after the end of the model. Export it again, one model to a file.",
            reader.start + more.start(),
        )
    if not any(sections):
        raise Unreadable("the DATA section holds no entities. Export the model again, with its elements.")
    header = _parser_header(records, read_as, raw)
    return Scan(schema, read_as, tuple(sections), header, b"".join(pieces), raw, tuple(faults))


def _blank(match: re.Match[bytes]) -> bytes:
    return b" " * len(match[0])


def _broken(text: bytes, error: Unreadable) -> Unreadable:
    if _END not in text[error.offset :].upper():
        return Unreadable(
            f"the file is cut short: it ends here without {_END.decode()}. Copy or export it again.",
            len(text.rstrip()),
        )
    return Unreadable(f"broken syntax: {error}. Correct it, or export the model again.", error.offset)


def _header(reader: Reader) -> dict[bytes, list[Value]]:
    for token in (b";", b"HEADER", b";"):
        reader.expect(token)
    records = {}
    while not reader.accept(b"ENDSEC"):
        name, values = reader.record()
        records[name.upper()] = values
    reader.expect(b";")
    return records


def _strings(value: Value) -> list[bytes]:
    if isinstance(value, list):
        return [token for item in value for token in _strings(item)]
    return [value] if isinstance(value, bytes) and value.startswith(b"'") else []


def _schema(records: dict[bytes, list[Value]]) -> str:
    names = _strings(records.get(b"FILE_SCHEMA", []))
    if not names:
        raise Unreadable("the header names no FILE_SCHEMA. Export the model again as IFC2X3, IFC4 or IFC4X3.")
    return names[0][1:-1].decode("ascii", "replace").strip()


def _parser_header(records: dict[bytes, list[Value]], schema: str, raw: Reading) -> bytes:
    """A header with the file's own texts in the shape that the parser insists on."""

    def record(name: bytes, lists: tuple[bool, ...]) -> bytes:
        given = records.get(name, []) + [b"$"] * len(lists)
        values = []
        for value, is_list in zip(given, lists, strict=False):
            texts = [repaired_string(token, raw.texts) for token in _strings(value)] or [b"''"]
            values.append(b"(%s)" % b",".join(texts) if is_list else texts[0])
        return b"%s(%s);" % (name, b",".join(values))

    return b"ISO-10303-21;HEADER;%s%sFILE_SCHEMA(('%s'));ENDSEC;DATA;" % (
        record(b"FILE_DESCRIPTION", (True, False)),
        record(b"FILE_NAME", (False, False, True, True, False, False, False)),
        schema.encode(),
    )


def _raw_strings(text: bytes) -> set[bytes]:
    """The insides of the strings that hold bytes beyond ASCII."""
    if text.isascii():
        return set()
    found = (token for token in _STRING_OR_COMMENT.findall(text) if token.startswith(b"'"))
    return {token[1:-1].translate(None, b"\r\n") for token in found if not token.isascii()}


def _entities(reader: Reader, schema: str, raw: Reading, faults: list[Fault]) -> list[bytes | memoryview]:
    """The text for the parser of one data section. Stops before ENDSEC, and adds to `faults`."""
    sound = sound_entities(schema)
    pieces: list[bytes | memoryview] = []
    while reader.token.upper() != b"ENDSEC":
        if (run := sound.match(reader.text, reader.start)) and run.end() > run.start():
            pieces.append(memoryview(reader.text)[run.start() : run.end()])
            reader.jump(run.end())
        else:
            repair = Repair(reader.entity(), schema, raw.texts)
            pieces.append(bytes(repair.entity))
            faults += repair.faults
    return pieces
