"""Forgiving access to entities, whose attributes vary by schema and are often unset or of the wrong type."""

import math
from typing import Any, TypeAlias

from ifcopenshell import entity_instance

Entity: TypeAlias = Any  # ifcopenshell.entity_instance
File: TypeAlias = Any  # ifcopenshell.file


class Unreadable(Exception):
    """One item cannot be read. The message says why, as a clause: 'it has no geometry'."""


# What else is raised by reading an entity whose attributes are missing or of the wrong type or size.
MALFORMED = (AttributeError, TypeError, IndexError, KeyError, ValueError, ZeroDivisionError, RecursionError)


def why(error: Exception) -> str:
    return str(error) if isinstance(error, Unreadable) else "its definition is incomplete or malformed"


def instances(file: File, ifc_class: str) -> list[Entity]:
    """All instances of a class and its subclasses, by number; none if the schema lacks the class."""
    try:
        return sorted(file.by_type(ifc_class), key=lambda entity: entity.id())
    except RuntimeError:
        return []


def optional(entity: Entity, *names: str) -> Any:
    """The first of these attributes that the entity has and sets."""
    for name in names if isinstance(entity, entity_instance) else ():
        # IfcOpenShell takes far longer to deny an attribute than to say whether there is one.
        if entity.get_attribute_category(name) and (value := getattr(entity, name, None)) is not None:
            return value
    return None


def unwrapped(value: Any) -> Any:
    """The plain value in a typed one such as IfcReal."""
    return value[0] if isinstance(value, entity_instance) and not value.is_entity() else value


def number(value: Any) -> float | None:
    """A finite number, plain or typed; None for anything else, booleans included."""
    plain = unwrapped(value)
    return float(plain) if type(plain) in (int, float) and math.isfinite(plain) else None


def text(value: Any) -> str:
    """A text without its padding; empty for anything else."""
    plain = unwrapped(value)
    return plain.strip() if isinstance(plain, str) else ""


def related(value: Any) -> tuple[Entity, ...]:
    """An attribute that holds one entity, several or none, as a tuple."""
    if isinstance(value, entity_instance):
        return (value,)
    return (
        tuple(item for item in value if isinstance(item, entity_instance)) if isinstance(value, tuple) else ()
    )


def describe(entity: Entity) -> str:
    """How a message names an entity: "'B1' (#54)"."""
    name = text(getattr(entity, "Name", None))
    return f"'{name}' (#{entity.id()})" if name else f"#{entity.id()}"
