"""Opens an IFC file, and says what was repaired or lost on the way."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any

from ifccheck.ifc.step.container import Source, unpack
from ifccheck.ifc.step.faults import as_findings
from ifccheck.ifc.step.parse import parse
from ifccheck.ifc.step.scan import Scan, scan
from ifccheck.ifc.step.strings import unescaped
from ifccheck.ifc.step.syntax import Unreadable
from ifccheck.model.errors import InputError
from ifccheck.model.notes import Finding, Severity, some


@dataclass(frozen=True, slots=True)
class Document:
    path: Path
    file: Any = field(repr=False)  # the ifcopenshell file, after repairs; entities keep their numbers
    schema: str  # as the header names it; `file.schema` is the one it was read with
    sha256: str  # of the input file's bytes
    findings: tuple[Finding, ...]  # the gravest first
    source: Source = field(repr=False)  # the text before repairs
    sections: tuple[range, ...] = field(repr=False)  # where the entities stand in that text


def open_document(path: Path) -> Document:
    """Read an IFC file, plain or packed. Raises InputError if it cannot be read as a whole."""
    data = _read(path)
    text = b""
    try:
        source = unpack(data)
        text = source.text
        scanned = scan(text)
        file, parser_faults = parse(scanned)
        if next(iter(file.types()), None) is None:
            raise Unreadable(f"none of its entities belongs to {scanned.schema}. Export the model again.")
    except Unreadable as error:
        line = "" if error.offset is None else f", line {_line(text, error.offset)}"
        raise InputError(f"{path}{line}: {error}") from error
    findings = as_findings([*scanned.faults, *parser_faults], partial(_owners, file))
    findings += _reading_findings(scanned)
    findings.sort(key=lambda finding: (list(Severity).index(finding.severity), finding.code))
    digest = sha256(data).hexdigest()
    return Document(path, file, scanned.schema, digest, tuple(findings), source, scanned.sections)


def _read(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Give the path of an IFC file.")
        return path.read_bytes()
    except FileNotFoundError as error:
        raise InputError(f"{path}: there is no such file. Check the path.") from error
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}). Check the path and your right to read it."
        ) from error


def _line(text: bytes, offset: int) -> int:
    return 1 + len(re.findall(rb"\r\n?|\n", text[:offset]))


def _reading_findings(scanned: Scan) -> Iterator[Finding]:
    """The choices that were made for the file as a whole."""
    if scanned.schema.upper() != scanned.read_as:
        yield Finding(
            "file.schema", Severity.INFO, f"The schema {scanned.schema} was read as {scanned.read_as}."
        )
    if scanned.raw.code_page:
        shortest = sorted(scanned.raw.texts.values(), key=lambda text: (len(text), text))
        yield Finding(
            "file.code_page",
            Severity.WARNING,
            f"The file does not say how its text is encoded. The code page {scanned.raw.code_page} was "
            f"guessed, which gives {some((repr(unescaped(text)[:40]) for text in shortest), most=4)}. "
            "If that is wrong, save the file as UTF-8.",
        )


def _owners(file: Any, numbers: set[int]) -> tuple[str, ...]:
    """The GlobalIds of the products that these entities are, or are part of the description of."""
    pending = [file.by_id(number) for number in numbers.intersection(file.entity_names())]
    seen, products = set(numbers), {}
    while pending:
        entity = pending.pop()
        if entity.is_a("IfcProduct"):
            products[entity.id()] = entity[0]
        elif not entity.is_a("IfcRoot"):
            users = [user for user in file.get_inverse(entity) if user.id() not in seen]
            seen.update(user.id() for user in users)
            pending += users
    return tuple(dict.fromkeys(one for _, one in sorted(products.items()) if isinstance(one, str)))
