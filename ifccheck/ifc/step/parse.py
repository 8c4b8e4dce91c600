"""Runs ifcopenshell's parser on a scanned text, and turns its log into faults of entities."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import ifcopenshell

from ifccheck.ifc.step.faults import Fault, Kind, is_incidental
from ifccheck.ifc.step.scan import Scan
from ifccheck.ifc.step.schemas import classes, stand_in
from ifccheck.ifc.step.syntax import Entity, Reader, Span, Unreadable, spans

# A parsed file goes on using its logger, so this one is never let go.
_LOGGER = ifcopenshell.logger()
_LOGGER.output_format(_LOGGER.FMT_INMEMORY)

_UNKNOWN = re.compile(r"(?:Entity with name '.*' not found in schema|Non-entity type).* at offset (\d+)")
_DANGLING = re.compile(r"Instance reference #(\d+) used by instance #(\d+) at attribute index (\d+)")
_COUNT = re.compile(r"Expected (\d+) attribute values, found \d+ for instance #(\d+)")
_ENUMERATION = re.compile(r"An enumeration literal '(.*?)' .* at offset (\d+)")
_REPEATED = re.compile(r"Overwriting instance with name #(\d+)")
_ABOUT_GLOBAL_IDS = re.compile(r"non-unique GlobalId|Requested type <string> .* at index 0")


def parse(scan: Scan) -> tuple[Any, list[Fault]]:
    """The ifcopenshell file, and what the parser could not take into it."""
    run = _Run(scan, scan.entities)
    stand_ins = {
        span: (entity.name, other)
        for span, entity in run.unknown.items()
        if (other := stand_in(entity, scan.read_as))
    }
    if not stand_ins:
        return run.file, list(run.faults())
    pieces, done, faults = [], len(scan.header), []
    for span, (name, other) in sorted(stand_ins.items(), key=lambda item: item[0].start):
        pieces += [run.text[done : span.start], bytes(other)]
        faults.append(Fault(Kind.PARENT_CLASS, span.number, f"{name.decode()} as {other.name.decode()}"))
        done = span.end
    run = _Run(scan, b"".join([*pieces, run.text[done : len(scan.header) + len(scan.entities)]]))
    return run.file, [*faults, *run.faults()]


class _Run:
    """One run of the parser, with the text that the offsets in its log refer to."""

    def __init__(self, scan: Scan, entities: bytes) -> None:
        self._scan = scan
        self.text = b"".join([scan.header, entities, b"\nENDSEC;\nEND-ISO-10303-21;\n"])
        _LOGGER.clear()
        try:
            # Only a file on disk can be parsed with a logger of one's own.
            with TemporaryDirectory(prefix="ifccheck-") as folder:
                path = Path(folder, "model.ifc")
                path.write_bytes(self.text)
                self.file = ifcopenshell.open(path, logger=_LOGGER)
        except OSError as error:
            raise Unreadable(
                f"no working copy can be made ({error}). Make room in the folder for temporary files."
            ) from error
        except ifcopenshell.Error as error:
            last = [str(error), *(entry.message for entry in _LOGGER)][-1]
            offset = re.search(r" at offset (\d+)", last)
            place = f" in #{self._span_at(int(offset[1])).number}" if offset else ""
            raise Unreadable(f"broken syntax{place}. Correct it, or export the model again.") from error
        self._messages = [entry.message for entry in _LOGGER]

    @cached_property
    def _spans(self) -> list[Span]:
        return list(spans(self.text, len(self._scan.header)))

    @cached_property
    def _starts(self) -> dict[int, int]:
        return {span.number: span.start for span in reversed(self._spans)}

    def _span_at(self, offset: int) -> Span:
        return self._spans[bisect_right(self._spans, offset, key=lambda span: span.start) - 1]

    def _entity(self, number: int) -> Entity:
        return Reader(self.text, self._starts[number]).entity()

    def _class(self, number: int) -> bytes:
        """The class name of an entity; empty if the text has none of that number."""
        if number not in self._starts:
            return b""
        start = self._starts[number]
        return self.text[self.text.index(b"=", start) + 1 : self.text.index(b"(", start)].strip()

    def _fault(self, kind: Kind, number: int, detail: str = "", harmless: bool = False) -> Fault:
        name = self._class(number)
        return Fault(kind, number, f"{name.decode()}{detail}", harmless or is_incidental(name))

    @cached_property
    def unknown(self) -> dict[Span, Entity]:
        """The entities whose class the schema lacks."""
        offsets = (int(match[1]) for message in self._messages if (match := _UNKNOWN.match(message)))
        return {span: Reader(self.text, span.start).entity() for span in map(self._span_at, offsets)}

    def faults(self) -> Iterator[Fault]:
        """Every message is accounted for: one that is not known counts as a loss."""
        for span in self.unknown:
            yield self._fault(Kind.UNKNOWN_ENTITY, span.number)
        for message in self._messages:
            if match := _DANGLING.match(message):
                yield from self._dangling(*map(int, match.groups()))
            elif match := _COUNT.match(message):
                yield from self._miscounted(*map(int, match.groups()))
            elif match := _ENUMERATION.match(message):
                yield self._fault(Kind.DROPPED_VALUE, self._span_at(int(match[2])).number, f", .{match[1]}.")
            elif match := _REPEATED.match(message):
                yield Fault(Kind.REPEATED_NUMBER, int(match[1]))
            elif not (_UNKNOWN.match(message) or _ABOUT_GLOBAL_IDS.search(message)):
                yield Fault(Kind.PARSER_MESSAGE, None, message)
        if any(map(_ABOUT_GLOBAL_IDS.search, self._messages)):
            yield from self._global_ids()

    def _dangling(self, target: int, number: int, index: int) -> Iterator[Fault]:
        if target in self._starts:
            return  # its class is unknown, which is a fault already
        declaration = classes(self._scan.read_as).get(self._class(number))
        attributes = declaration.all_attributes()[index : index + 1] if declaration else ()
        history = any(attribute.name() == "OwnerHistory" for attribute in attributes)
        yield self._fault(Kind.DANGLING_REFERENCE, number, f", to #{target}", harmless=history)

    def _miscounted(self, expected: int, number: int) -> Iterator[Fault]:
        entity = self._entity(number)
        if any(value != b"$" for value in entity.values[expected:]):
            tags = entity.name.startswith(b"IFCCARTESIANPOINTLIST")  # names of points, from IFC4X1 on
            yield self._fault(Kind.DROPPED_VALUE, number, ", too many attributes", harmless=tags)
        elif len(entity.values) < expected:
            declaration = classes(self._scan.read_as).get(entity.name)
            missing = declaration.all_attributes()[len(entity.values) :] if declaration else ()
            needed = any(not one.optional() and not _is_enumeration(one) for one in missing)
            yield self._fault(Kind.MISSING_VALUE if needed else Kind.SHORT_ENTITY, number)

    def _global_ids(self) -> Iterator[Fault]:
        numbers = defaultdict(set)
        for rooted in self.file.by_type("IfcRoot"):
            if isinstance(rooted[0], str):
                numbers[rooted[0]].add(rooted.id())
            else:
                yield Fault(Kind.BAD_GLOBAL_ID, rooted.id())
        for global_id, sharing in numbers.items():
            if len(sharing) > 1:
                yield from (Fault(Kind.REPEATED_GLOBAL_ID, number, global_id) for number in sharing)


def _is_enumeration(attribute: Any) -> bool:
    named = attribute.type_of_attribute().as_named_type()
    return bool(named and named.declared_type().as_enumeration_type())
