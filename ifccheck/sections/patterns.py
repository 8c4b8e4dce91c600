"""Finds designations in free text, by the patterns of `section_names.toml`."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from string import Formatter
from typing import Any

from ifccheck.library.files import read_toml
from ifccheck.model.errors import InputError, did_you_mean
from ifccheck.model.section import Dimensions, Shape
from ifccheck.sections.dimensions import MM, has_likely_size
from ifccheck.sections.tables import choice

_UNITS = {"mm": MM, "cm": 0.01, "m": 1.0, "in": 0.0254}
_SIZES = ("h", "b", "t", "tw", "tf", "n")
_NEEDED_SIZES = {Shape.RECTANGLE: ("h", "b"), Shape.ROUND: ("h",)} | dict.fromkeys(
    (Shape.RHS, Shape.CHS, Shape.ANGLE), ("h", "t")
)
_PLATE_SIZES = ("h", "b", "tw", "tf")

_LETTER = "[A-ZА-ЯЄҐŁØ]"
_GAP = r"[\s_-]*"
_NUMBER = r"\d{1,5}(?:\.\d{1,6})?"
_INCHES = r"(?:\d{1,2}[- ])?\d{1,2}/[1-9]\d?|\d{1,2}(?:\.\d{1,6})?|\.\d{1,6}"
_UNIT = r"(?:\s*(?P<unit>MM|CM|M)\b)?"
# A designation is not the tail or the head of a longer word, number or list of sizes.
_BEFORE = rf"(?<!{_LETTER})(?<!\d)(?<!\d[.*/])(?<!\d[X*]\s)(?<!\d\s[X*]\s)"
_AFTER = rf"(?!{_LETTER}|\d|\.\d|\s*[X*]\s*\d|/\d)"


class Needs(StrEnum):
    """What must back a pattern that a mark or a code could match by chance."""

    NOTHING = "nothing"
    WHOLE_NAME = "whole name"  # it is all of the profile's name, or the geometry agrees
    GEOMETRY = "geometry"


@dataclass(frozen=True, slots=True)
class Reading:
    """What one stretch of text may mean: names of catalogue rows, or sizes."""

    text: str
    needs: Needs
    whole: bool  # there is no other text
    half: bool  # a tee, cut from the section named
    in_inches: bool
    names: tuple[str, ...]
    sizes: tuple[Dimensions, ...]


@dataclass(frozen=True)
class _Pattern:
    regex: re.Pattern[str]
    needs: Needs
    own: bool
    names: tuple[str, ...] = ()
    shapes: tuple[Shape, ...] = ()
    units: tuple[str, ...] = ("mm",)


class Patterns:
    """The patterns of the built-in file and the user's, whose word lists are joined."""

    def __init__(self, paths: Iterable[Path], own_names: Iterable[str]) -> None:
        files = [(path, _checked(path, read_toml(path))) for path in paths]
        letters = {k.upper(): v for _, data in files for k, v in data.get("lookalikes", {}).items()}
        self._lookalikes = str.maketrans(letters)
        self._words = _joined(data.get("words", {}) for _, data in files)
        self._hints = {
            meaning: re.compile(rf"(?<!{_LETTER})(?<!\d){self._either(words)}(?!{_LETTER})", re.IGNORECASE)
            for meaning, words in _joined(data.get("hints", {}) for _, data in files).items()
        }
        self._patterns = [
            self._read_pattern(table, f"{path}, pattern {number}", own=index > 0)
            for index, (path, data) in enumerate(files)
            for number, table in enumerate(data.get("pattern", []), start=1)
        ]
        self._untabled = [each for path, data in files for each in self._read_untabled(data, path)]
        regex = self._compiled(f"(?P<row>{self._either(own_names)})")
        self._patterns.append(_Pattern(regex, Needs.NOTHING, own=True, names=("{row}",)))

    def fold(self, text: str) -> str:
        """In capitals, with no accents, look-alikes or decimal commas."""
        parts = unicodedata.normalize("NFKD", text.upper().translate(self._lookalikes)).upper()
        plain = "".join(part for part in parts if not unicodedata.combining(part))
        return re.sub(r"(?<=\d),(?=\d)", ".", " ".join(plain.translate(self._lookalikes).split()))

    def key(self, name: str) -> str:
        """What all spellings of a row's name have in common."""
        return re.sub(r"[\s_-]+|\.0+(?!\d)", "", self.fold(name))

    def hints(self, text: str) -> frozenset[str]:
        """The fabrications and series that words in the text point to."""
        folded = self.fold(text)
        return frozenset(meaning for meaning, regex in self._hints.items() if regex.search(folded))

    def untabled(self, text: str) -> tuple[tuple[Shape, str], ...]:
        """The shape and the spelling of each designation that has no table."""
        folded = self.fold(text)
        found = ((shape, regex.search(folded)) for shape, regex in self._untabled)
        return tuple((shape, re.sub(_GAP, "", match[0])) for shape, match in found if match)

    def read(self, text: str) -> list[Reading]:
        """Every designation that is not part of a longer one. On the same words, the user's pattern wins."""
        folded = self.fold(text)
        found = [(pattern, match) for pattern in self._patterns for match in pattern.regex.finditer(folded)]
        spans = {match.span() for _, match in found}
        own = {match.span() for pattern, match in found if pattern.own}
        return [
            _reading(pattern, match)
            for pattern, match in found
            if not _inside(match.span(), spans) and (pattern.own or match.span() not in own)
        ]

    def _either(self, words: Iterable[str]) -> str:
        """A regular expression for any of the words, whatever their spacing."""
        folded = sorted({self.fold(word) for word in words}, key=lambda word: (-len(word), word))
        pieces = (re.findall(r"[\d.]+|[^\W\d_]+|[^\s_-]", word) for word in folded)
        return "(?:" + ("|".join(_GAP.join(map(re.escape, each)) for each in pieces if each) or "(?!)") + ")"

    def _compiled(self, body: str) -> re.Pattern[str]:
        half = self._either(self._words.get("half", []))
        return re.compile(f"{_BEFORE}(?P<half>{half}{_GAP})?(?:{body}){_AFTER}", re.IGNORECASE)

    def _expanded(self, match: str, units: tuple[str, ...]) -> str:
        inches = units == ("in",)
        fields = {name: self._either(words) for name, words in self._words.items()}
        fields |= {size: f"(?P<{size}>{_INCHES if inches else _NUMBER})" for size in _SIZES}
        fields |= {"x": r"\s*[X*]\s*" if inches else r"(?:\s*[X*/]\s*|-)", "unit": _UNIT}

        def expand(token: re.Match[str]) -> str:
            if token[1] is None:
                return _GAP if token[0] == " " else re.escape(self.fold(token[0]))
            if token[1] not in fields:
                raise ValueError(f"{token[0]} is neither a size nor a list under [words]. Correct or add it")
            return fields[token[1]]

        return re.sub(r"\{([a-z_]+)\}| |[^\x00-\x7f]", expand, match)

    def _read_untabled(self, data: dict[str, Any], path: Path) -> list[tuple[Shape, re.Pattern[str]]]:
        try:
            return [
                (choice(Shape, shape), self._compiled(self._expanded(match, ("mm",))))
                for shape, matches in data.get("untabled", {}).items()
                for match in _texts(matches, shape)
            ]
        except (ValueError, re.error) as error:
            raise InputError(f"{path}, [untabled]: {error}.") from error

    def _read_pattern(self, table: dict[str, Any], place: str, own: bool) -> _Pattern:
        try:
            _only(table, ("match", "name", "shape", "units", "needs"))
            names, shapes, units = (_texts(table.get(key, []), key) for key in ("name", "shape", "units"))
            if not isinstance(table.get("match"), str) or bool(names) == bool(shapes):
                raise ValueError("it needs the text 'match', and either 'name' or 'shape'. Correct it")
            if not set(units) <= set(_UNITS):
                raise ValueError(f"unknown units. Write any of: {', '.join(_UNITS)}")
            pattern = _Pattern(
                regex=self._compiled(self._expanded(table["match"], units)),
                needs=choice(Needs, str(table.get("needs", "nothing"))),
                own=own,
                names=names,
                shapes=tuple(choice(Shape, shape) for shape in shapes),
                units=units or ("mm",),
            )
            used = {
                field for name in names for _, field, _, _ in Formatter().parse(name) if field is not None
            }
            used |= {size for shape in pattern.shapes for size in _NEEDED_SIZES.get(shape, _PLATE_SIZES)}
            if missing := sorted(used - set(pattern.regex.groupindex)):
                raise ValueError(f"'match' does not read {{{missing[0]}}}. Add it there")
        except re.error as error:
            raise InputError(f"{place}: not a regular expression ({error.msg}). Correct 'match'.") from error
        except ValueError as error:
            raise InputError(f"{place}: {error}.") from error
        return pattern


def _inside(span: tuple[int, int], spans: set[tuple[int, int]]) -> bool:
    return any(other != span and other[0] <= span[0] and span[1] <= other[1] for other in spans)


def _reading(pattern: _Pattern, match: re.Match[str]) -> Reading:
    groups = match.groupdict(default="")
    units = (groups["unit"].lower(),) if groups.get("unit") else pattern.units
    figures = {
        size: float(sum(map(Fraction, re.split("[- ]", groups[size])))) for size in _SIZES if groups.get(size)
    }
    sizes = (_dimensions(shape, figures, _UNITS[unit]) for shape in pattern.shapes for unit in units)
    return Reading(
        text=match[0],
        needs=pattern.needs,
        whole=match[0] == match.string,
        half=bool(groups["half"]),
        in_inches=units == ("in",),
        names=tuple(name.format_map(groups) for name in pattern.names),
        sizes=tuple(filter(_is_plausible, sizes)),
    )


def _dimensions(shape: Shape, figures: dict[str, float], unit: float) -> Dimensions:
    size = {name: round(figure * unit, 9) for name, figure in figures.items()}
    h, t = size.get("h", 0.0), size.get("t", 0.0)
    return Dimensions(shape, h, size.get("b", h), size.get("tw", t), size.get("tf", t))


def _is_plausible(d: Dimensions) -> bool:
    """This tells `L150x100`, which gives two legs, from `L150x10`, which gives a leg and a thickness."""
    return has_likely_size(d) and max(d.tw, d.tf) <= min(d.h, d.b) / 3.5


def _joined(tables: Iterator[dict[str, Any]]) -> dict[str, list[str]]:
    lists: dict[str, list[str]] = {}
    for table in tables:
        for name, words in table.items():
            lists.setdefault(name, []).extend(_texts(words, name))
    return lists


def _checked(path: Path, data: dict[str, Any]) -> dict[str, Any]:
    """The file's tables, once their layout is known to be right."""
    try:
        _only(data, ("lookalikes", "words", "hints", "untabled", "pattern"))
        patterns = data.get("pattern", [])
        if not isinstance(patterns, list) or not all(isinstance(table, dict) for table in patterns):
            raise ValueError("'pattern' is not a list of tables. Head each one with [[pattern]]")
        for title in ("lookalikes", "words", "hints", "untabled"):
            if not isinstance(data.get(title, {}), dict):
                raise ValueError(f"'{title}' is not a table. Head it with [{title}]")
            for key, value in data.get(title, {}).items():
                _texts(value, key)
                if title == "lookalikes" and (len(key.upper()) != 1 or not isinstance(value, str)):
                    raise ValueError(f"'{key}' under [lookalikes] must be one letter, set to one text")
    except ValueError as error:
        raise InputError(f"{path}: {error}.") from error
    return data


def _only(table: dict[str, Any], keys: tuple[str, ...]) -> None:
    for key in table:
        if key not in keys:
            raise ValueError(f"unknown key '{key}'.{did_you_mean(key, keys)} The keys are {', '.join(keys)}")


def _texts(value: object, key: str) -> tuple[str, ...]:
    items = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str) for item in items):
        raise ValueError(f"'{key}' is not a text or a list of texts. Put each one in quotes")
    return tuple(map(str, items))
