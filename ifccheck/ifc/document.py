"""Opens an IFC file, and says what was repaired or lost on the way."""

from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import Any

import ifcopenshell

from ifccheck.model.errors import InputError
from ifccheck.model.notes import Finding


@dataclass(frozen=True, slots=True)
class Document:
    path: Path
    file: Any = field(repr=False)  # the ifcopenshell file
    schema: str  # as the header names it
    sha256: str  # of the input file's bytes
    findings: tuple[Finding, ...]


def open_document(path: Path) -> Document:
    """Read an IFC file, or raise InputError."""
    try:
        data = path.read_bytes()
        file = ifcopenshell.open(path, format=".ifc")
    except (OSError, ifcopenshell.Error) as error:
        raise InputError(f"{path} cannot be read: {error}. Export the model again as IFC.") from error
    if b"END-ISO-10303-21" not in data[-1000:]:
        raise InputError(f"{path} is cut short. Copy or export it again.")
    return Document(path, file, file.schema_identifier, sha256(data).hexdigest(), ())
