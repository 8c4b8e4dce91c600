"""The grammar of STEP text: tokens, values and entities.

The reader here is strict about structure and slow. It is used for the few entities that need a close look.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

COMMENT = rb"/\*(?s:.*?)\*/"
GAP = rb"(?>\s*+(?:" + COMMENT + rb"\s*+)*)"
# Besides a doubled apostrophe, a single one goes on with the string where it cannot be its end:
# as the letter of a \S\ escape, and inside words, as in O'Neill.
STRING = rb"'(?>(?:[^']++|(?<=\\S\\)'(?='[,)]|[^',)])|''|(?<=[\w\x80-\xff])'(?=[ -]?[\w\x80-\xff]))*)'"

# A line break means nothing in STEP, and some writers put one in the middle of a word.
_TOKEN = re.compile(GAP + rb"(" + STRING + rb"""|"\w*"|[(),;=]|[^ \t(),;='"/]+|(?s:.)|)""")
_ENTITY = re.compile(GAP + rb"(#[\d\s]++)(?>(?:[^';/]++|" + STRING + rb"|" + COMMENT + rb")*);")
_WORD = re.compile(rb"[A-Za-z][\w-]*")
_NUMBER = re.compile(rb"#0*(\d{1,10})")
_REAL = rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?"
_NOT_FINITE = rb"[-+]?(?:1\.#(?:IND|INF|[QS]NAN)\d*(?:E[-+]?\d+)?|(?:NAN|INF|INFINITY)\.?)"
_SIMPLE = re.compile(rb"""(?is)[$*]|#\d{1,10}|'.*'|"[0-3][0-9A-F]*"|\.\w+\.|%s|%s""" % (_REAL, _NOT_FINITE))
_DEEPEST = 32

REAL = re.compile(_REAL, re.IGNORECASE)
NOT_FINITE = re.compile(_NOT_FINITE, re.IGNORECASE)
LARGEST_NUMBER = 2**31 - 1


class Unreadable(ValueError):
    """Why a file cannot be read, with the remedy, and the offset in its text if there is one."""

    def __init__(self, message: str, offset: int | None = None) -> None:
        super().__init__(message)
        self.offset = offset


class Typed(NamedTuple):
    """A value with its type, such as IFCREAL(1.5)."""

    name: bytes
    values: list[Value]


Value = bytes | Typed | list["Value"]  # bytes are one token, as it is written


@dataclass(frozen=True, slots=True)
class Entity:
    number: int
    name: bytes
    values: list[Value]

    def __bytes__(self) -> bytes:
        return b"#%d=%s%s;" % (self.number, self.name, written(self.values))


class Span(NamedTuple):
    """Where an entity stands in the text, from its # to just after its semicolon."""

    number: int
    start: int
    end: int


def written(value: Value) -> bytes:
    if isinstance(value, bytes):
        return value
    if isinstance(value, Typed):
        return value.name + written(value.values)
    return b"(" + b",".join(map(written, value)) + b")"


def spans(text: bytes, start: int) -> Iterator[Span]:
    """The entities of a data section whose syntax is known to be sound."""
    while match := _ENTITY.match(text, start):
        start = match.end()
        yield Span(int(b"".join(match[1][1:].split())), match.start(1), start)


class Reader:
    """Steps through the tokens of a text. `token` is the next one, at `start`; it is empty at the end."""

    def __init__(self, text: bytes, offset: int) -> None:
        self.text = text
        self.jump(offset)

    def jump(self, offset: int) -> None:
        match = _TOKEN.match(self.text, offset)
        assert match  # the pattern also matches nothing
        self.start, self._end = match.span(1)
        self.token = match[1].translate(None, b"\r\n")

    def take(self) -> bytes:
        token = self.token
        self.jump(self._end)
        return token

    def accept(self, token: bytes) -> bool:
        """Take the next token if it is this one, in either case."""
        return self.token.upper() == token and bool(self.take())

    def expect(self, token: bytes) -> None:
        if not self.accept(token):
            raise self.unexpected(f"'{token.decode()}'")

    def unexpected(self, wanted: str) -> Unreadable:
        found = self.text[self.start : self.start + 30].split(b"\n")[0].strip().decode("ascii", "replace")
        found = "".join(sign if sign.isprintable() else "?" for sign in found)
        return Unreadable(f'expected {wanted} but found "{found}"', self.start)

    def entity(self) -> Entity:
        match = _NUMBER.fullmatch(self.token)
        if not match or int(match[1]) > LARGEST_NUMBER:
            raise self.unexpected("an entity number such as #12")
        self.take()
        try:
            self.expect(b"=")
            return Entity(int(match[1]), *self.record())
        except Unreadable as error:
            raise Unreadable(f"{error} in #{int(match[1])}", error.offset) from None

    def record(self) -> Typed:
        """A name with its values and the closing semicolon."""
        if not _WORD.fullmatch(self.token):
            raise self.unexpected("a name")
        record = Typed(self.take(), self.values())
        self.expect(b";")
        return record

    def values(self, depth: int = 0) -> list[Value]:
        if depth > _DEEPEST:
            raise self.unexpected("fewer brackets")
        self.expect(b"(")
        values: list[Value] = []
        while not self.accept(b")"):
            if values and not self.accept(b","):
                raise self.unexpected("',' or ')'")
            values.append(self._value(depth))
        return values

    def _value(self, depth: int) -> Value:
        if self.token == b"(":
            return self.values(depth + 1)
        if _SIMPLE.fullmatch(self.token):
            token = self.take()
            if self.token == b"(" and NOT_FINITE.fullmatch(token):  # as in -nan(ind)
                self.jump(self.text.find(b")", self.start) + 1 or len(self.text))
            return token
        if _WORD.fullmatch(self.token):
            return Typed(self.take(), self.values(depth + 1))
        raise self.unexpected("a value")
