"""Decides which section a member has, from what its file draws and what it calls it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from math import isclose, remainder
from typing import Literal

from ifccheck.model.section import Dimensions, Fabrication, Point, Profile, Section, Shape
from ifccheck.sections.catalogue import Catalogue
from ifccheck.sections.dimensions import MM, SectionError, describe
from ifccheck.sections.general import general_section
from ifccheck.sections.matching import (
    HOLLOW,
    doubt,
    has_corners_of,
    hinted,
    matches,
    narrowed,
    nearest,
    resembles,
    section_of,
    standing,
    weakest,
    with_both_finishes,
)
from ifccheck.sections.patterns import Needs
from ifccheck.sections.placing import placed, upright
from ifccheck.sections.properties import section_from
from ifccheck.sections.recognise import Fit, fit_of
from ifccheck.sections.tables import Entry

Origin = Literal["catalogue", "geometry", "name"]

_OPEN = (Shape.I, Shape.CHANNEL, Shape.TEE, Shape.ANGLE)
_SOLID = (Shape.RECTANGLE, Shape.ROUND)
_TWELVE_SIDES = 1.1  # the excess of a circle over the dodecagon within it
_ELEMENT_ID = re.compile(r":\d{4,}$")  # dropped, so that the members of one type share a look-up
_DESIGNATION = re.compile(r"(?=.*[^\W\d_])(?=.*\d\D*\d|\S*\d\S*$).{4,24}")


@dataclass(frozen=True, slots=True)
class Identified:
    section: Section | None
    angle: float = 0.0  # with `mirrored` and `offset`: how the section's drawing sits, as in `Profile`
    mirrored: bool = False
    offset: Point = (0.0, 0.0)
    origin: Origin = "geometry"
    conflict: str | None = None  # a designation that a name states and the geometry contradicts
    ambiguity: str | None = None  # a sentence: what was left open, and what is taken
    named: bool = False  # some name was understood
    problem: str | None = None  # why there is no section


@dataclass(frozen=True, slots=True)
class _Names:
    """What the texts say, the most trusted first."""

    stated: tuple[tuple[Entry, ...], ...]  # for each text that surely names a section, what it may mean
    possible: tuple[Entry, ...]  # those, and readings that only the geometry can confirm
    hints: frozenset[str]
    label: str  # the profile's name, if it looks like a designation that no pattern knows
    untabled: tuple[tuple[Shape, str], ...]

    def label_for(self, shape: Shape) -> str:
        return next((name for named, name in self.untabled if named is shape), self.label)


def identify(profile: Profile, names: Sequence[str], catalogue: Catalogue) -> Identified:
    """`names` are other texts that may hold a designation, the most trusted first. Geometry beats names."""
    return _identify(
        profile, _read(profile.name, tuple(_ELEMENT_ID.sub("", n) for n in names), catalogue), catalogue
    )


@lru_cache(maxsize=16384)
def _read(profile_name: str, others: tuple[str, ...], catalogue: Catalogue) -> _Names:
    stated, possible = [], []
    for index, text in enumerate((profile_name, *others)):
        meanings = catalogue.meanings(text)
        possible += [meaning.entry for meaning in meanings]
        sure = tuple(
            meaning.entry
            for meaning in meanings
            if meaning.needs is Needs.NOTHING
            or (meaning.needs is Needs.WHOLE_NAME and meaning.whole and not index)
        )
        stated += [sure] if sure else []
    label = " ".join(profile_name.split())
    foreign = _DESIGNATION.fullmatch(label) and not catalogue.meanings(profile_name)
    hints = frozenset[str]().union(*map(catalogue.hints, (profile_name, *others)))
    untabled = tuple(each for text in (profile_name, *others) for each in catalogue.untabled(text))
    return _Names(tuple(stated), tuple(dict.fromkeys(possible)), hints, label if foreign else "", untabled)


@lru_cache(maxsize=16384)
def _identify(profile: Profile, names: _Names, catalogue: Catalogue) -> Identified:
    try:
        if profile.dimensions:
            return _from_dimensions(upright(profile), names, catalogue)
        if not profile.outline:
            return _from_name(profile, names)
        fit = fit_of(profile.outline)
        return _from_fit(profile, fit, names, catalogue) if fit else _from_outline(profile, names)
    except SectionError as error:
        fault = f"The profile cannot be used: {error}."
    if not names.stated:
        return Identified(None, problem=fault)
    by_name = _from_name(profile, names)
    return replace(by_name, ambiguity=f"{fault} Its name is used instead. {by_name.ambiguity or ''}".strip())


def _at(profile: Profile, section: Section, origin: Origin) -> Identified:
    return Identified(section, profile.angle, profile.mirrored, profile.offset, origin)


def _from_name(profile: Profile, names: _Names) -> Identified:
    """Names that disagree are meanings like any other, since nothing is drawn to settle them."""
    if not names.stated:
        return Identified(None, origin="name", problem=_why_unknown(profile.name, names))
    entries = [entry for meanings in names.stated for entry in hinted(meanings, names.hints)]
    entry = weakest(entries)
    found = _at(upright(replace(profile, dimensions=entry.dimensions)), section_of(entry), "name")
    return replace(found, named=True, ambiguity=doubt("By its name the section", entry, entries))


def _why_unknown(name: str, names: _Names) -> str:
    if names.possible:
        return (
            f"No section is drawn, and a name that may mean {names.possible[0].name} is too vague by itself."
        )
    if name.strip():
        return f"No section is drawn, and '{name.strip()}' is in no catalogue."
    return "No section is drawn or named."


def _from_outline(profile: Profile, names: _Names) -> Identified:
    section = general_section(profile.outline)
    agreeing = [entry for entry in names.possible if _is_like(section, section_of(entry))]
    name = agreeing[0].name if agreeing else names.label_for(Shape.GENERAL) or section.name
    return _judged(_at(profile, replace(section, name=name), "geometry"), names, agreeing)


def _is_like(a: Section, b: Section) -> bool:
    figures = ((s.A, min(s.I_y, s.I_z), max(s.I_y, s.I_z)) for s in (a, b))
    return all(isclose(one, other, rel_tol=0.1) for one, other in zip(*figures, strict=True))


def _from_fit(profile: Profile, fit: Fit, names: _Names, catalogue: Catalogue) -> Identified:
    """Chords are read as arcs where that is harmless, or where a row, a name or a round figure agrees."""
    smooth = fit.smooth.dimensions
    assert smooth is not None
    round_figure = smooth.shape is Shape.ROUND and abs(remainder(smooth.h, 10 * MM)) < 0.1 * MM
    if (
        fit.safe == fit.smooth
        or (round_figure and fit.excess < _TWELVE_SIDES)
        or catalogue.matching(smooth)
        or any(matches(smooth, e.dimensions) and smooth.shape is not Shape.RECTANGLE for e in names.possible)
    ):
        return _from_dimensions(placed(fit.smooth, profile), names, catalogue, fit.bevelled)
    found = _from_dimensions(placed(fit.safe, profile), names, catalogue, fit.bevelled)
    if smooth.shape is Shape.RECTANGLE:
        return found
    sentence = f"The outline may be a faceted {describe(smooth)}; it is taken as no stronger than drawn."
    return replace(found, ambiguity=found.ambiguity or sentence)


def _from_dimensions(
    profile: Profile, names: _Names, catalogue: Catalogue, bevelled: bool = False
) -> Identified:
    drawn = profile.dimensions
    assert drawn is not None
    named = [entry for entry in names.possible if matches(drawn, entry.dimensions)]
    welded = drawn.shape in _OPEN and Fabrication.WELDED in names.hints
    rows = [] if welded else catalogue.matching(drawn)
    if drawn.shape not in HOLLOW:  # bare sizes know less than the drawing does
        entries = [entry for entry in named if entry.series] or rows
    else:
        entries = named or with_both_finishes(rows)
    if not entries:
        agreeing = named or [entry for entry in names.possible if resembles(drawn, entry.dimensions)]
        section = _as_drawn(drawn, agreeing, names, bevelled)
        return _judged(_at(profile, section, "geometry"), names, agreeing)

    entries = nearest(hinted(entries, names.hints), drawn)
    entry = weakest(entries)
    section = _tube(drawn, entry, entries) if drawn.shape in HOLLOW else section_of(entry)
    found = _at(profile, section, "catalogue" if entry.series or rows else "geometry")
    return _judged(replace(found, ambiguity=doubt("The section", entry, entries)), names, named)


def _tube(drawn: Dimensions, entry: Entry, entries: Sequence[Entry]) -> Section:
    """The entry, of unknown fabrication unless that is settled, and with corners no squarer than drawn."""
    settled = all(other.fabrication is entry.fabrication for other in entries)
    d = standing(entry.dimensions)
    if drawn.r and not has_corners_of(drawn, d) and (drawn.r > d.r or not settled):
        d = replace(d, r=drawn.r, r2=drawn.r2)
    return section_from(d, entry.name, entry.fabrication if settled else Fabrication.UNKNOWN)


def _as_drawn(drawn: Dimensions, agreeing: Sequence[Entry], names: _Names, bevelled: bool) -> Section:
    """A section that is in no table. A fillet of one chord may be a weld, so it does not show rolling."""
    fabrication = Fabrication.UNKNOWN
    if drawn.shape in HOLLOW:
        finishes = with_both_finishes([Entry("", "", drawn, Fabrication.UNKNOWN)])
        left = narrowed(hinted(finishes, names.hints), lambda entry: has_corners_of(drawn, entry.dimensions))
        fabrication = left[0].fabrication if len(left) == 1 else fabrication
    elif drawn.shape in _OPEN and Fabrication.WELDED in names.hints:
        fabrication = Fabrication.WELDED
    elif drawn.shape in _OPEN and drawn.r and not bevelled:
        fabrication = Fabrication.ROLLED
    name = (
        agreeing[0].name if agreeing and drawn.shape is not Shape.RECTANGLE else names.label_for(drawn.shape)
    )
    return section_from(drawn, name, fabrication)


def _judged(found: Identified, names: _Names, agreeing: Sequence[Entry]) -> Identified:
    """With what the names say about it."""
    contradicted = (meanings for meanings in names.stated if not set(meanings) & set(agreeing))
    conflict = next((meanings[0].name for meanings in contradicted), None)
    assert found.section is not None
    if not agreeing and found.section.shape in _SOLID:  # a tube or a rolled section, drawn as its envelope
        conflict = conflict or next((name for _, name in names.untabled), None)
    return replace(found, conflict=conflict, named=bool(names.stated or agreeing or names.untabled))
