"""Reads the strengths that a file states beside a grade, and settles between several."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ifccheck.model.material import Material, StatedMaterial
from ifccheck.model.notes import Assumption

_STATED_STRENGTH = re.compile(
    r"fy\s*=?\s*(\d{2,3})\b|\b(\d{2,3})\s*(?:mpa|n/mm|мпа)|(?<![a-z])[sqс] ?([1-9]\d[05])(?!\d)",
    re.IGNORECASE,
)
_TENSILE_STRENGTH = re.compile(
    r"\b(?:fu|rm|tensile|ultimate|zugfest)[^\d,;]{0,15}\d+"
    r"|\d+\s*mpa\s*\(?(?:tensile|ultimate)(?!\D{0,15}\d)",
    re.IGNORECASE,
)
_THICK = 0.04  # m: where grades that start alike are told apart
_KSI = 6.894757e6
_YIELD_RANGE = (120e6, 1100e6)
_HIGHEST_YIELD = 460e6  # EN 1993-1-1 ends here
GRADE_SETTING = "members.grade"


def plausible(readings: Sequence[float], low: float, high: float) -> float | None:
    return next((value for value in readings if low <= value <= high), None)


def _strengths_in(name: str) -> list[float]:
    """Strengths written in a name: 'fy=50' in ksi, 'fy 355', '345 MPa', or a grade such as S220GD or Q345."""
    return [
        float(f_y) * _KSI if f_y and int(f_y) < 120 else float(f_y or mpa or grade) * 1e6
        for f_y, mpa, grade in _STATED_STRENGTH.findall(_TENSILE_STRENGTH.sub("", name))
    ]


def cubes_in(name: str) -> list[float]:
    """A strength in the name of a concrete may be a cube's, so counts less."""
    return [0.8 * strength for strength in _strengths_in(name)]


def weakest(materials: Sequence[Material]) -> Material:
    """Of one family. Where they differ, it says so."""
    strengths = [
        (each.f_y[0][1] if each.f_y else each.E, each.yield_strength(_THICK) or 0.0) for each in materials
    ]
    least = materials[strengths.index(min(strengths))]
    names = list(dict.fromkeys(each.name for each in materials))
    if len(names) == 1 or min(strengths) == max(strengths):
        return least
    text = f"The file gives several grades: {', '.join(names)}. The weakest, {least.name}, is used."
    return replace(least, assumptions=(Assumption("grades_differ", text, GRADE_SETTING), *least.assumptions))


def with_stated_yield(steel: Material, stated: StatedMaterial) -> Material:
    """A stated yield strength stands in for a missing grade, and caps a named one."""
    f_y = plausible([*stated.f_y, *_strengths_in(stated.name)], *_YIELD_RANGE)
    if f_y is None or (steel.graded and f_y >= 0.99 * steel.f_y[0][1]):
        return steel
    f_y = min(f_y, _HIGHEST_YIELD)
    if steel.graded:
        text = (
            f"The yield strength is the {f_y / 1e6:.0f} MPa that the file states, below that of {steel.name}."
        )
        bands = tuple((up_to, min(strength, f_y)) for up_to, strength in steel.f_y)
        return replace(
            steel, f_y=bands, assumptions=(*steel.assumptions, Assumption("yield", text, GRADE_SETTING))
        )
    text = f"No known grade is named; the yield strength is {f_y / 1e6:.0f} MPa, from what the file states."
    return replace(
        steel,
        name=f"steel, f_y {f_y / 1e6:.0f} MPa",
        f_y=((0.016, f_y), (0.04, 0.95 * f_y), (0.08, 0.88 * f_y)),  # as the grades of EN 10025 fall
        graded=True,
        assumptions=(Assumption("yield", text, GRADE_SETTING),),
    )
