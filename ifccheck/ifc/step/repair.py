"""Rewrites one entity so that the parser reads what was meant, or nothing, but never something else."""

import math
import re
from collections.abc import Mapping

from ifccheck.ifc.step.faults import Fault, Kind, is_incidental
from ifccheck.ifc.step.schemas import value_types
from ifccheck.ifc.step.strings import quoted, unescaped
from ifccheck.ifc.step.syntax import NOT_FINITE, REAL, Entity, Typed, Value

_UNSET = b"$"
_BOOLEANS = {b".TRUE.": b".T.", b".FALSE.": b".F."}
_MOST_COORDINATES = {
    b"IFCCARTESIANPOINT": 3,
    b"IFCDIRECTION": 3,
    b"IFCCARTESIANPOINTLIST2D": 2,
    b"IFCCARTESIANPOINTLIST3D": 3,
}
_WELL_ESCAPED = re.compile(r"(?:[^\\']|''|\\\\|\\S\\.|\\P[A-I]\\|\\X\\[0-9A-F]{2}|\\X[24]\\[0-9A-F]+\\X0\\)*")


class _Lost(Exception):
    """A value cannot be read. Its whole attribute is unset, so that no other value moves into its place."""

    def __init__(self, kind: Kind) -> None:
        self.kind = kind


def repaired_string(token: bytes, raw_texts: Mapping[bytes, str]) -> bytes:
    """A string in plain escapes. `raw_texts` has the text of each string that is not ASCII."""
    return quoted(unescaped(_body(token, raw_texts))).encode()


def _body(token: bytes, raw_texts: Mapping[bytes, str]) -> str:
    return token[1:-1].decode() if token.isascii() else raw_texts[token[1:-1]]


class Repair:
    """The repair of one entity: `entity` is the outcome, and `faults` says what was wrong."""

    def __init__(self, entity: Entity, schema: str, raw_texts: Mapping[bytes, str]) -> None:
        self._number, self._name = entity.number, entity.name.upper()
        self._types, self._raw_texts = value_types(schema), raw_texts
        self.faults: set[Fault] = set()
        name = self._respelt(entity.name, self._name)
        self.entity = Entity(entity.number, name, [self._attribute(value) for value in entity.values])

    def _note(self, kind: Kind, detail: bytes = b"") -> None:
        self.faults.add(Fault(kind, self._number, detail.decode(), is_incidental(self._name)))

    def _respelt(self, token: bytes, proper: bytes) -> bytes:
        if token != proper:
            self._note(Kind.SPELLING)
        return proper

    def _attribute(self, value: Value) -> Value:
        try:
            return self._value(value)
        except _Lost as lost:
            self._note(lost.kind, self._name)
            return _UNSET

    def _value(self, value: Value) -> Value:
        if isinstance(value, Typed):
            return self._typed(value)
        if isinstance(value, list):
            return self._list([self._value(item) for item in value])
        if value.startswith(b"'"):
            if not _WELL_ESCAPED.fullmatch(_body(value, self._raw_texts)):
                self._note(Kind.SPELLING)
            return repaired_string(value, self._raw_texts)
        if NOT_FINITE.fullmatch(value):
            raise _Lost(Kind.NOT_FINITE)
        if REAL.fullmatch(value):
            return self._number_token(value)
        return self._respelt(value, _BOOLEANS.get(value.upper(), value.upper()))

    def _number_token(self, token: bytes) -> bytes:
        number = float(token)
        if not math.isfinite(number):
            raise _Lost(Kind.NOT_FINITE)
        proper = self._respelt(token, (b"0" if token.startswith(b".") else b"") + token.upper())
        return b"0." if number == 0 and b"E" in proper else proper  # the parser refuses an underflow

    def _list(self, items: list[Value]) -> list[Value]:
        present = [item for item in items if item not in (_UNSET, b"*")]
        shapes = set(map(_shape, present))
        if shapes == {"number"} and len(items) > _MOST_COORDINATES.get(self._name, math.inf):
            raise _Lost(Kind.DECIMAL_COMMA)
        if len(shapes) > 1:
            raise _Lost(Kind.DROPPED_VALUE)
        if present and len(present) < len(items):
            if shapes & {"number", "list"}:
                raise _Lost(Kind.DROPPED_VALUE)
            self._note(Kind.DROPPED_VALUE, self._name)
        return present

    def _typed(self, typed: Typed) -> Value:
        if len(typed.values) > 1:
            raise _Lost(Kind.DROPPED_VALUE)
        name = self._respelt(typed.name, typed.name.upper())
        value = self._value(typed.values[0]) if typed.values else _UNSET
        if value == _UNSET:
            return _UNSET
        return Typed(name, [value]) if name in self._types else self._retyped(name, value)

    def _retyped(self, name: bytes, value: Value) -> Typed:
        """A value of a type that the schema lacks, under the nearest type that it has."""
        shape = _shape(value)
        unbounded = re.sub(rb"NONNEGATIVE|POSITIVE", b"", name)
        if unbounded in self._types:
            nearest = unbounded
        elif shape == "number" and isinstance(value, bytes):
            nearest, value = b"IFCREAL", value + b"." if value.lstrip(b"+-").isdigit() else value
        elif shape == "string":
            nearest = b"IFCTEXT"
        elif value in (b".T.", b".F."):
            nearest = b"IFCBOOLEAN"
        else:
            raise _Lost(Kind.DROPPED_VALUE)
        unit_lost = nearest == b"IFCREAL" and name.endswith(b"MEASURE")
        self._note(Kind.UNKNOWN_MEASURE if unit_lost else Kind.VALUE_TYPE, name + b" as " + nearest)
        return Typed(nearest, [value])


def _shape(value: Value) -> str:
    """What sort of value it is. The parser keeps only one sort in a list."""
    if isinstance(value, list):
        return "list"
    if isinstance(value, Typed) or value.startswith(b"#"):
        return "instance"
    return {b"'": "string", b".": "enumeration", b'"': "binary"}.get(value[:1], "number")
