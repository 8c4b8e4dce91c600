"""What the steel checks take for granted, and the settings that would replace it."""

from collections.abc import Iterator

import numpy as np

from ifccheck.checks.remarks import Assumed
from ifccheck.checks.steel.utilisations import Utilisations
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Bools
from ifccheck.model.notes import Assumption
from ifccheck.model.section import Fabrication, Shape

_STRUT = ("steel.flexural_buckling_y", "steel.flexural_buckling_z")
_LATERAL = ("steel.lateral_torsional_buckling",)
_DEFLECTION = ("deflection.total", "deflection.variable")
_ON_AXIS = 1e-3  # m


def steel_assumptions(design: Utilisations) -> Iterator[Assumed]:
    yield from _of_struts(design)
    yield from _of_lateral_buckling(design)
    yield from _of_sections(design)
    if design.analysed.plan.importance_matters:
        unset = design.where(lambda kind, _: not kind.settings.importance)
        yield _assumed(
            unset, "importance", "It is of the most important category, А, for K_FI.", "importance"
        )
    if (unset := design.where(lambda kind, _: not kind.settings.deflection_limit) & design.bars).any():
        text = _deflection_limits(design.annex)
        yield _assumed(unset, "deflection_limit", text, "deflection_limit", _DEFLECTION)


def _assumed(bars: Bools, code: str, text: str, key: str | None, checks: tuple[str, ...] = ()) -> Assumed:
    return Assumed(bars, Assumption(code, text, key and f"members.{key}"), checks)


def _of_struts(design: Utilisations) -> Iterator[Assumed]:
    for axis, mode in (("y", design.lengths.y), ("z", design.lengths.z)):
        code, inferred = f"buckling_length_{axis}", np.isnan(mode.given)
        half_arch = ~mode.cantilever & (mode.length > mode.span_length)
        for bars, length in (
            (~mode.cantilever & ~half_arch, "the distance between the joints that hold it"),
            (mode.cantilever, "twice the length of the cantilever"),
            (half_arch, "a quarter more than the length of the arch up to its hinge"),
        ):
            text = f"The buckling length about {axis} is {length}."
            yield _assumed(inferred & bars, code, text, f"{code}_m", _STRUT)


def _of_lateral_buckling(design: Utilisations) -> Iterator[Assumed]:
    mode = design.lengths.lateral
    text = (
        "Supports, and the tied members that frame in, hold it sideways and against twist. Nothing holds it "
        "between them."
    )
    yield _assumed(np.isnan(mode.given), "ltb_length", text, "ltb_length_m", _LATERAL)
    text = (
        "Its restraints are at unknown places, so the largest moment is taken to act all along each length "
        "between them."
    )
    yield _assumed(mode.shorter_than(1.0), "ltb_moment", text, None, _LATERAL)
    text = "Loads act on the top flange, and are free to move sideways with it."
    unset = design.where(lambda kind, _: not kind.settings.load_height)
    yield _assumed(unset, "load_height", text, "load_height", _LATERAL)


def _of_sections(design: Utilisations) -> Iterator[Assumed]:
    def of_unknown_make(*shapes: Shape) -> Bools:
        return design.where(lambda _, each: each.fabrication is Fabrication.UNKNOWN and each.shape in shapes)

    text = "It may be rolled or welded, and is taken as welded, which is worse."
    yield _assumed(of_unknown_make(Shape.I), "fabrication", text, "fabrication")
    text = "It may be hot finished or cold formed, and is taken as cold formed, which is worse."
    yield _assumed(
        of_unknown_make(Shape.RHS, Shape.CHS), "fabrication", text, "fabrication", _STRUT + _LATERAL
    )
    text = "The section lies off the member's axis, but is analysed on it."
    yield _assumed(design.offsets.max(axis=1) > _ON_AXIS, "eccentricity", text, None)
    text = (
        "Its section changes between restraints. For buckling, the least stiff section is taken throughout, "
        "with the largest forces."
    )
    yield _assumed(design.lengths.stepped, "stepped", text, None, _STRUT + _LATERAL)


def _deflection_limits(annex: Annex) -> str:
    ratios, variable = annex.numbers("deflection.total_ratios"), annex.parameter("deflection.variable_ratio")
    limits = []
    if all(ratios):
        by_span = f" to span/{ratios[-1]:g}, by span," if len(ratios) > 1 else ""
        combination = annex.word("deflection.total_combination")
        limits.append(f"span/{ratios[0]:g}{by_span} in all, under the {combination} combination")
    if variable.value:
        limits.append(f"span/{variable.value:g} under variable loads")
    subject = "The annex sets no limit, so deflection" if variable.mark == "default" else "Deflection"
    return (
        f"{subject} is limited to {', and '.join(limits) or 'nothing'}. A cantilever's span is twice its "
        "length."
    )
