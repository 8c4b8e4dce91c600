"""The sections of `mappings/sections/`, found by name or by dimensions."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import cache, lru_cache

from ifccheck.library.files import Mappings
from ifccheck.model.section import Dimensions, Fabrication, Section, Shape
from ifccheck.sections.dimensions import MM, SectionError, describe, validate
from ifccheck.sections.matching import (
    hinted,
    matches,
    section_of,
    standing,
    weakest,
    with_both_finishes,
)
from ifccheck.sections.patterns import Needs, Patterns, Reading
from ifccheck.sections.tables import Entry, read_table

_TABLES = "sections/*.[cC][sS][vV]"


@dataclass(frozen=True, slots=True)
class Meaning:
    """A section that a text may name."""

    entry: Entry
    needs: Needs
    whole: bool  # the designation is all of the text


class Catalogue:
    def __init__(self, entries: Sequence[Entry], patterns: Patterns) -> None:
        """An entry of the user's own replaces the built-in ones of the same name."""
        self._patterns = patterns
        self._by_key: dict[str, list[Entry]] = {}
        kept = []
        for entry in sorted(entries, key=lambda entry: not entry.own):
            namesakes = self._by_key.setdefault(patterns.key(entry.name), [])
            if not namesakes or namesakes[0].own == entry.own:
                namesakes.append(entry)
                kept.append(entry)
        self.entries = tuple(kept)
        self._by_size = sorted((_size(entry.dimensions), index) for index, entry in enumerate(kept))
        self.meanings = lru_cache(maxsize=16384)(self._meanings)
        self.untabled = lru_cache(maxsize=16384)(patterns.untabled)
        self.hints = lru_cache(maxsize=16384)(patterns.hints)

    def search(self, pattern: str = "") -> list[Entry]:
        """The rows that a text designates, or whose name or series holds it; `*` and `?` are wildcards."""
        key = self._patterns.key
        wanted = f"*{key(pattern)}*"
        meant = {meaning.entry for meaning in self.meanings(pattern)}
        return [
            entry
            for entry in self.entries
            if entry in meant
            or fnmatchcase(key(entry.name), wanted)
            or fnmatchcase(key(entry.series), wanted)
        ]

    def by_name(self, text: str) -> Section | None:
        """The section that someone means by typing this, with h >= b; of several, the weakest."""
        entries = [m.entry for m in self.meanings(text) if m.whole or m.needs is Needs.NOTHING]
        return section_of(weakest(hinted(entries, self.hints(text)))) if entries else None

    def matching(self, dimensions: Dimensions) -> list[Entry]:
        """Every row that the dimensions match within rounding, in the order of the tables; or half of one."""
        size = _size(dimensions)
        start, end = bisect_left(self._by_size, (size - MM, 0)), bisect_right(self._by_size, (size + MM, 0))
        rows = (self.entries[index] for index in sorted(index for _, index in self._by_size[start:end]))
        found = [row for row in rows if matches(dimensions, row.dimensions)]
        if not found and dimensions.shape is Shape.TEE:
            return list(_halves(self.matching(replace(dimensions, shape=Shape.I, h=2 * dimensions.h))))
        return found

    def _meanings(self, text: str) -> tuple[Meaning, ...]:
        return tuple(
            Meaning(entry, reading.needs, reading.whole)
            for reading in self._patterns.read(text)
            for entry in self._entries_for(reading)
        )

    def _entries_for(self, reading: Reading) -> list[Entry]:
        entries = [row for name in reading.names for row in self._by_key.get(self._patterns.key(name), [])]
        for sizes in reading.sizes:
            entries += self._sized(sizes, reading)
        return list(_halves(entries)) if reading.half else with_both_finishes(entries)

    def _sized(self, sizes: Dimensions, reading: Reading) -> list[Entry]:
        """The rows of these sizes, lying as the name has them, or else the bare sizes."""
        try:
            validate(sizes)
        except SectionError:
            return []
        name = describe(standing(sizes))
        rows = [
            row
            for row in self._by_key.get(self._patterns.key(name), [])
            if row.dimensions.shape is sizes.shape
        ]
        if sizes != standing(sizes):
            rows = [replace(row, dimensions=replace(row.dimensions, h=sizes.h, b=sizes.b)) for row in rows]
        return rows or [Entry(reading.text if reading.in_inches else name, "", sizes, Fabrication.UNKNOWN)]


def load_catalogue(mappings: Mappings) -> Catalogue:
    """Raises `InputError` if one of the user's files cannot be used."""
    return _built_in() if mappings.own is None else _load(mappings)


@cache
def _built_in() -> Catalogue:
    """Kept, since a program may check many models; a user's folder may change between them."""
    return _load(Mappings())


def _load(mappings: Mappings) -> Catalogue:
    built_in = set(Mappings().find(_TABLES))
    entries = [entry for path in mappings.find(_TABLES) for entry in read_table(path, path not in built_in)]
    own_names = [entry.name for entry in entries if entry.own]
    return Catalogue(entries, Patterns(mappings.find("section_names.toml"), own_names))


def _size(d: Dimensions) -> float:
    return max(d.h, d.b)


def _halves(entries: Sequence[Entry]) -> Iterator[Entry]:
    """The tees that come of splitting I sections along the web."""
    for entry in entries:
        if entry.dimensions.shape is Shape.I:
            tee = replace(entry.dimensions, shape=Shape.TEE, h=entry.dimensions.h / 2)
            yield replace(entry, name=f"1/2{entry.name}", dimensions=tee)
