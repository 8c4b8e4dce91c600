"""Compares drawn dimensions with catalogue entries, and chooses among those that fit."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ifccheck.model.section import Dimensions, Fabrication, Profile, Section, Shape
from ifccheck.sections.dimensions import MM
from ifccheck.sections.placing import upright
from ifccheck.sections.properties import section_from
from ifccheck.sections.tables import Entry

HOLLOW = (Shape.RHS, Shape.CHS)
_SAME = 1.002  # a ratio of strengths that rounding explains
_MATERIAL = 1.02  # and one that is worth a sentence


def standing(d: Dimensions) -> Dimensions:
    """With h >= b, where the shape allows the two to change places."""
    return upright(Profile("", d)).dimensions or d


def section_of(entry: Entry) -> Section:
    return section_from(standing(entry.dimensions), entry.name, entry.fabrication)


def matches(drawn: Dimensions, listed: Dimensions) -> bool:
    """Whether they differ by no more than rounding. The drawing may leave out radii and slope."""
    return _within(
        drawn, listed, lambda size: min(0.55 * MM, 0.008 * size), lambda t: min(0.3 * MM, 0.015 * t)
    )


def resembles(drawn: Dimensions, listed: Dimensions) -> bool:
    """Whether they differ by no more than the editions of a catalogue do."""
    return _within(drawn, listed, lambda size: 0.01 * size, lambda t: 0.04 * t)


def _within(
    drawn: Dimensions, listed: Dimensions, overall: Callable[[float], float], plate: Callable[[float], float]
) -> bool:
    if drawn.shape is not listed.shape or (drawn.slope and not listed.slope):
        return False
    a, b = standing(drawn), standing(listed)
    gauge = b.slope * b.tw / 2  # tables measure a sloped flange up to this much thicker than its mean
    return (
        abs(a.h - b.h) <= overall(b.h)
        and abs(a.b - b.b) <= overall(b.b)
        and abs(a.tw - b.tw) <= plate(b.tw)
        and -plate(b.tf) <= a.tf - b.tf <= plate(b.tf) + gauge
    )


def with_both_finishes(entries: Iterable[Entry]) -> list[Entry]:
    """A tube may be hot-finished or cold-formed, whichever table lists it, unless it is the user's own."""
    result = list(dict.fromkeys(entries))
    for entry in [entry for entry in result if entry.dimensions.shape in HOLLOW and not entry.own]:
        for fabrication in (Fabrication.HOT_FINISHED, Fabrication.COLD_FORMED):
            if not any(other.name == entry.name and other.fabrication is fabrication for other in result):
                result.append(Entry(entry.name, "", _cornered(entry.dimensions, fabrication), fabrication))
    return [
        e for e in result if e.own or e.dimensions.shape not in HOLLOW or e.fabrication != Fabrication.UNKNOWN
    ]


def _cornered(d: Dimensions, fabrication: Fabrication) -> Dimensions:
    """With the corner radii that EN 10210-2 and EN 10219-2 calculate with."""
    if d.shape is Shape.CHS:
        return d
    t, half = d.tw, min(d.h, d.b) / 2
    if fabrication is Fabrication.HOT_FINISHED:
        return replace(d, r=1.5 * t, r2=min(t, half - t))
    r = min(half, t * (2.0 if t <= 6.001 * MM else 2.5 if t <= 10.001 * MM else 3.0))
    return replace(d, r=r, r2=r - t)


def narrowed(entries: Sequence[Entry], keep: Callable[[Entry], bool]) -> list[Entry]:
    """Those that pass a test, or all of them if none does."""
    return [entry for entry in entries if keep(entry)] or list(entries)


def hinted(entries: Sequence[Entry], hints: frozenset[str]) -> list[Entry]:
    """Those of the fabrication or series that the words of a name point to."""
    return narrowed(entries, lambda entry: entry.fabrication in hints or entry.series in hints)


def nearest(entries: Sequence[Entry], drawn: Dimensions) -> list[Entry]:
    """Those that the drawing fits best: by its sizes, then by the radii and slope that it shows."""

    def misfit(entry: Entry) -> float:
        a, b = standing(drawn), standing(entry.dimensions)
        flange = 0.0 if b.slope else abs(a.tf - b.tf)
        return abs(a.h - b.h) + abs(a.b - b.b) + abs(a.tw - b.tw) + flange

    least = min(map(misfit, entries))
    entries = narrowed(entries, lambda entry: misfit(entry) <= least + 0.05 * MM)
    if not drawn.r:
        return entries
    if drawn.shape is Shape.RHS:
        return narrowed(entries, lambda entry: has_corners_of(drawn, entry.dimensions))
    entries = narrowed(entries, lambda entry: bool(entry.dimensions.slope) == bool(drawn.slope))
    least = min(abs(entry.dimensions.r - drawn.r) for entry in entries)
    return narrowed(entries, lambda entry: abs(entry.dimensions.r - drawn.r) <= least + 0.2 * MM)


def has_corners_of(drawn: Dimensions, listed: Dimensions) -> bool:
    return max(abs(drawn.r - listed.r), abs(drawn.r2 - listed.r2)) <= 0.12 * listed.tw


def weakest(entries: Sequence[Entry]) -> Entry:
    """By the product of area and both moduli; of equals, a cold-formed one, else the first."""
    if len(entries) == 1:
        return entries[0]
    strengths = {entry: _strength(section_of(entry)) for entry in entries}
    least = min(strengths.values())
    equals = narrowed(entries, lambda entry: strengths[entry] <= _SAME * least)
    return narrowed(equals, lambda entry: entry.fabrication is Fabrication.COLD_FORMED)[0]


def doubt(subject: str, taken: Entry, entries: Sequence[Entry]) -> str | None:
    """A sentence, if another of the entries would give materially different results."""
    ratios = {entry: _ratios(section_of(entry), section_of(taken)) for entry in entries if entry != taken}
    rivals = [
        entry
        for entry, each in ratios.items()
        if entry.fabrication is not taken.fabrication or max(each) > _MATERIAL or min(each) < 1 / _MATERIAL
    ]
    if not rivals:
        return None
    others = " or ".join(dict.fromkeys(map(_label, rivals)))
    mixed = any(min(ratios[entry]) < 1 / _MATERIAL for entry in rivals)
    reason = "the weaker overall, though not in every property" if mixed else "the weaker"
    return f"{subject} can be {_label(taken)} or {others}; the first is taken, as {reason}."


def _label(entry: Entry) -> str:
    if entry.dimensions.shape in HOLLOW and entry.fabrication is not Fabrication.UNKNOWN:
        return f"{entry.fabrication.replace('_', '-')} {entry.name}"
    return f"{entry.name} ({entry.series})" if entry.series else entry.name


def _strength(section: Section) -> float:
    return section.A * section.W_el_y * section.W_el_z


def _ratios(a: Section, b: Section) -> tuple[float, ...]:
    return a.A / b.A, a.W_el_y / b.W_el_y, a.W_el_z / b.W_el_z
