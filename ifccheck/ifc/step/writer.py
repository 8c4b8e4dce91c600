"""Writes new property sets as STEP text, to be added to a text that exists."""

import re
from collections.abc import Mapping
from hashlib import sha256
from itertools import chain

import ifcopenshell.guid

from ifccheck.ifc.step.removal import mentions
from ifccheck.ifc.step.strings import quoted
from ifccheck.ifc.step.syntax import LARGEST_NUMBER
from ifccheck.version import VERSION

PROGRAM = "ifccheck"
_LONGEST_LABEL = 255
_GLOBAL_ID = re.compile(rb"'([0-3][\w$]{21})'")


def label(words: str) -> str:
    """A short name as a value; as text if it is too long for a label."""
    return f"IFCLABEL({quoted(words)})" if len(words) <= _LONGEST_LABEL else text(words)


def text(words: str) -> str:
    return f"IFCTEXT({quoted(words)})"


def integer(number: int) -> str:
    return f"IFCINTEGER({number:d})"


def ratio(number: float) -> str:
    """A ratio to six decimals. One above 1 stays above 1."""
    shown = max(number, 1.000001) if number > 1 else number
    return f"IFCRATIOMEASURE({f'{shown:.6f}'.rstrip('0')})"


class Writer:
    """Collects new entities in `lines`, with numbers and GlobalIds that the existing text does not use."""

    def __init__(self, existing: bytes) -> None:
        self.lines: list[str] = []
        # Mere references count too: a new entity must not become the target of a dangling one.
        self.used = frozenset(mentions(existing))
        first = max(self.used, default=0) + 1
        candidates = chain(range(first, LARGEST_NUMBER + 1), range(1, first))
        self._numbers = (number for number in candidates if number not in self.used)
        self._global_ids = {found.decode() for found in _GLOBAL_ID.findall(existing)}
        self._properties: dict[tuple[str, str], str] = {}
        self._history = "$"

    def sign(self, application: int | None) -> None:
        """Give the sets that follow an owner history, which names this program and no person or time."""
        name = quoted(PROGRAM)
        organisation = self._add(f"IFCORGANIZATION($,{name},$,$,$)")
        person = self._add(f"IFCPERSON($,{name},$,$,$,$,$,$)")  # the schema demands some name
        user = self._add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
        if application is None:
            program = self._add(f"IFCAPPLICATION({organisation},{quoted(VERSION)},{name},{name})")
        else:
            program = f"#{application}"
        self._history = self._add(f"IFCOWNERHISTORY({user},{program},$,.NOCHANGE.,$,$,$,0)")

    def attach(self, number: int, global_id: str, name: str, values: Mapping[str, str]) -> None:
        """Give the object with this number and GlobalId a set of its own. Equal properties are shared."""
        properties = ",".join(self._property(*item) for item in values.items())
        own, link = (self._global_id(f"{global_id}/{name}/{part}") for part in ("set", "link"))
        made = self._add(f"IFCPROPERTYSET('{own}',{self._history},{quoted(name)},$,({properties}))")
        self._add(f"IFCRELDEFINESBYPROPERTIES('{link}',{self._history},$,$,(#{number}),{made})")

    def _add(self, record: str) -> str:
        reference = f"#{next(self._numbers)}"
        self.lines.append(f"{reference}={record};")
        return reference

    def _property(self, name: str, value: str) -> str:
        if (name, value) not in self._properties:
            self._properties[name, value] = self._add(f"IFCPROPERTYSINGLEVALUE({quoted(name)},$,{value},$)")
        return self._properties[name, value]

    def _global_id(self, seed: str) -> str:
        digest = sha256(seed.encode(errors="replace")).hexdigest()
        global_id: str = ifcopenshell.guid.compress(digest[:32])
        while global_id in self._global_ids:
            digest = sha256(f"{digest}/{len(self.lines)}".encode()).hexdigest()
            global_id = ifcopenshell.guid.compress(digest[:32])
        self._global_ids.add(global_id)
        return global_id
