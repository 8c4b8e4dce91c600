"""A pattern for entities that the parser reads rightly as they stand.

It passes over nearly all of a file at the speed of the regular expression engine. What it does not match
is not wrong for that, but gets a close look.
"""

import re
from functools import cache

from ifccheck.ifc.step.schemas import value_types
from ifccheck.ifc.step.syntax import GAP

_REFERENCE = rb"#\d{1,9}+"
_NUMBER = rb"-?+\d{1,18}+(?:\.\d*+(?:E[-+]?+\d\d?+|E[-+]0\d\d|)|)"
_ENUMERATION = rb"\.(?!TRUE\.|FALSE\.)[A-Z][A-Z0-9_]*+\."
_PLAIN = rb"[ -&(-\[\]-~]*+"
_ESCAPE = (
    rb"''|\\\\|\\S\\[ -&(-~]|\\X\\(?!00)[0-9A-F]{2}"
    rb"|\\X2\\(?:(?!0000|D[89A-F])[0-9A-F]{4})+\\X0\\|\\X4\\(?:000[1-9A-F][0-9A-F]{4})+\\X0\\"
)
_STRING = rb"'%s(?:'(?!')|(?>(?:(?:%s)%s)+)')" % (_PLAIN, _ESCAPE, _PLAIN)
_COMMA = rb",\s*+"


def _list(item: bytes) -> bytes:
    return rb"\(\s*+(?>%s(?:,\s*+%s)*)\s*+\)" % (item, item)


def _long_list(item: bytes) -> bytes:
    """As `_list`, for an item whose pattern is too long to be compiled twice."""
    return rb"\(\s*+(?>(?:%s(?:,\s*+(?!\))|\s*+(?=\))))+)\)" % item


def _either(*patterns: bytes) -> bytes:
    return b"(?:" + b"|".join(patterns) + b")"


@cache
def sound_entities(schema: str) -> re.Pattern[bytes]:
    """Matches a run of sound entities, short enough that the engine's memory stays small."""
    numbers = _list(_NUMBER)
    pair = rb"\(%s%s%s\)" % (_NUMBER, _COMMA, _NUMBER)
    triple = rb"\(%s%s%s%s%s\)" % (_NUMBER, _COMMA, _NUMBER, _COMMA, _NUMBER)
    point = rb"\(%s%s%s(?:%s%s|)\)" % (_NUMBER, _COMMA, _NUMBER, _COMMA, _NUMBER)
    typed = rb"%s\(%s\)" % (
        _either(*sorted(value_types(schema))),
        _either(_STRING, _NUMBER, _ENUMERATION, numbers),
    )
    references = _list(_REFERENCE)
    value = _either(
        _REFERENCE,
        rb"\$",
        _STRING,
        _ENUMERATION,
        references,
        _NUMBER,
        typed,
        numbers,
        _long_list(_either(_REFERENCE, typed)),
        _list(_STRING),
        _list(numbers),
        _list(references),
        rb"\(\)",
        rb"\*",
    )
    record = _either(
        rb"CARTESIANPOINT\(%s\)" % point,
        rb"DIRECTION\(%s\)" % point,
        rb"CARTESIANPOINTLIST2D\(%s(?:,\$|)\)" % _list(pair),
        rb"CARTESIANPOINTLIST3D\(%s(?:,\$|)\)" % _list(triple),
        rb"(?!CARTESIANPOINT|DIRECTION)[A-Z0-9]++ ?+%s" % _long_list(value),
    )
    return re.compile(rb"(?>%s%s ?+= ?+IFC%s;){0,500}" % (GAP, _REFERENCE, record))
