"""Which of the parser's three schemas reads a file, and what stands in for a class that it lacks."""

import re
from functools import cache
from typing import Any

import ifcopenshell

from ifccheck.ifc.step.syntax import Entity, Unreadable

# IFC4X1 is nearest to IFC4. IFC4X2 brought the bridge classes, which only IFC4X3 has.
_FAMILIES = {"IFC2X3": r"IFC2X[23]?", "IFC4": r"IFC4(X[01])?|IFC2X4", "IFC4X3_ADD2": r"IFC4X[23]"}
_RELEASE = r"([_ -]?(ADD\d|TC\d|RC\d|FINAL|PLATFORM|DEV))*"


def parser_schema(named: str) -> str:
    """The schema to read with, for the one that a header names."""
    for schema, family in _FAMILIES.items():
        if re.fullmatch(f"({family}){_RELEASE}", named, re.IGNORECASE):
            return schema
    raise Unreadable(
        f"the header's FILE_SCHEMA is '{named}', which is not an IFC schema that ifccheck reads. "
        "Export the model as IFC2X3, IFC4 or IFC4X3."
    )


@cache
def classes(schema: str) -> dict[bytes, Any]:
    """The declarations of the entity classes, by their names as a file spells them."""
    return {one.name().upper().encode(): one for one in ifcopenshell.schema_by_name(schema).entities()}


@cache
def value_types(schema: str) -> frozenset[bytes]:
    """The names that may wrap a value, such as IFCLABEL."""
    declarations = ifcopenshell.schema_by_name(schema).declarations()
    return frozenset(
        one.name().upper().encode()
        for one in declarations
        if one.as_type_declaration() or one.as_enumeration_type()
    )


def stand_in(entity: Entity, schema: str) -> Entity | None:
    """An object of another schema's class as its nearest parent in this one, if no value is lost by that.

    So IfcBeamStandardCase becomes IfcBeam in IFC4X3. Only a PredefinedType may be left behind.
    """
    foreign = next(
        (classes(other)[entity.name] for other in _FAMILIES if entity.name in classes(other)), None
    )
    lineage = _lineage(foreign)
    if b"IFCOBJECTDEFINITION" not in lineage:
        return None
    parent = next(name for name in lineage if name in classes(schema))
    own, kept = _attributes(foreign), _attributes(classes(schema)[parent])
    left = list(zip(own, entity.values, strict=False))[len(kept) :]
    if own[: len(kept)] != kept or len(entity.values) > len(own):
        return None
    if any(value != b"$" and name != "PredefinedType" for name, value in left):
        return None
    return Entity(entity.number, parent, entity.values[: len(kept)])


def _lineage(declaration: Any) -> list[bytes]:
    return [declaration.name().upper().encode(), *_lineage(declaration.supertype())] if declaration else []


def _attributes(declaration: Any) -> list[str]:
    return [attribute.name() for attribute in declaration.all_attributes()]
