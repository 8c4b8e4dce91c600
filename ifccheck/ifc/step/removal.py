"""Takes entities out of a STEP text, with all that only they used, and leaves every other byte as it is."""

import re
from collections import Counter
from collections.abc import Collection

from ifccheck.ifc.step.syntax import COMMENT, STRING, Entity, Reader, Typed, Value, spans

_MENTION = re.compile(STRING + b"|" + COMMENT + rb"|#([\r\n]*\d[\d\r\n]*)")
_LINE_END = re.compile(rb"\r\n?|\n|")


def mentions(text: bytes) -> list[int]:
    """Every entity number in a text, defined or referred to; strings and comments do not count."""
    return [int(digits.translate(None, b"\r\n")) for digits in _MENTION.findall(text) if digits]


def without(
    text: bytes,
    sections: Collection[range],
    numbers: Collection[int],
    users: Collection[int],
    if_unused: Collection[int],
    resources: Collection[int],
) -> bytes:
    """The text without the entities `numbers`, nor those of `resources` that this leaves unused.

    `users` are the entities that refer to `numbers`. They lose those references; a relationship
    that is left with nothing to relate goes too. So do those of `if_unused` that were unused already.
    """
    where = {span.number: span for section in sections for span in spans(text, section.start)}
    count = Counter(mentions(text))  # 1 for an unused entity, whose definition is its only mention
    edits: dict[int, bytes] = {}
    pending = [*numbers, *(number for number in if_unused if count[number] == 1)]
    references = {b"#%d" % number for number in numbers}
    for user in set(users).difference(numbers):
        entity = Reader(text, where[user].start).entity()
        values = [_pruned(value, references) for value in entity.values]
        emptied = any(new == b"$" != old for new, old in zip(values, entity.values, strict=True))
        if emptied and b"REL" in entity.name.upper():
            pending.append(user)
        else:
            edits[user] = bytes(Entity(user, entity.name, values))
    while pending:
        number = pending.pop()
        if number in edits or number not in where:
            continue
        edits[number] = b""
        for used in mentions(text[where[number].start : where[number].end])[1:]:
            count[used] -= 1
            if count[used] == 1 and used in resources:
                pending.append(used)
    pieces, done = [], 0
    for number, start, end in sorted(map(where.__getitem__, edits), key=lambda span: span.start):
        pieces += [text[done:start], edits[number]]
        line_end = _LINE_END.match(text, end)
        done = line_end.end() if line_end and not edits[number] and text[start - 1] in b"\r\n" else end
    return b"".join([*pieces, text[done:]])


def _pruned(value: Value, references: Collection[bytes]) -> Value:
    """The value without those references; unset if nothing is left of it."""
    if isinstance(value, bytes):
        return b"$" if value in references else value
    items = value.values if isinstance(value, Typed) else value
    kept = [new for old in items if (new := _pruned(old, references)) != b"$" or old == b"$"]
    if items and not kept:
        return b"$"
    return Typed(value.name, kept) if isinstance(value, Typed) else kept
