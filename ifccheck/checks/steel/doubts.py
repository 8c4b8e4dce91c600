"""Why a steel member may not pass although its checks do, or not fail although one of them does."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifccheck.checks.remarks import Doubt, Effect
from ifccheck.checks.spans import largest_in_group
from ifccheck.checks.steel.lengths import Buckling, Lengths
from ifccheck.checks.steel.table import is_covered, thickest_part
from ifccheck.checks.steel.utilisations import Utilisations
from ifccheck.checks.worst import Worst, highest
from ifccheck.model.arrays import Bools, dot
from ifccheck.model.notes import Reason
from ifccheck.model.response import VZ, N
from ifccheck.model.section import Shape
from ifccheck.structure.meetings import find_meetings, upright

_SLIGHT_OFFSET = 0.01  # of the elastic resistance: a smaller moment from an offset is neglected
_SLIGHT_HEIGHT = 0.1  # of the effect of load height that M_cr allows for
_SAME_WAY = np.cos(np.radians(8))
_SAME_ROLL = np.cos(np.radians(18))

_TEXTS = {
    "section_shape": "Only I and hollow sections are checked in full. This shape is checked for single "
    "forces and flexural buckling, with its gross plastic resistance. Check it by other means.",
    "built_up": "Its section has separate parts, which are taken to act as one. What joins them is not "
    "checked (6.4). Check it by other means.",
    "class_4": "The section is class 4, and is checked as class 3, without effective widths. Choose a "
    "stockier one, or check it by other means.",
    "shear_buckling": "The web needs a check for shear buckling (6.2.6(6)), which is not made. Check it to "
    "EN 1993-1-5, or choose a thicker web.",
    "torsion": "It carries torsion, which is not checked (6.2.7). Check that by other means, or release the "
    "twist if equilibrium does not need it.",
    "thickness": "It is thicker than the table of its grade goes. Add the strength for that thickness to "
    "materials.toml in your mappings.",
    "rolled_apart": "Its section turns about its axis between restraints, so buckling about y and z cannot "
    "be told apart. Turn its parts alike.",
    "eccentricity": "The section lies off the member's axis, and the moment from that may make it fail. "
    "Model the offset in its joints, or centre the profile.",
    "load_on_post": (
        "It carries load on a free-standing post, far above its top flange, where nothing stops it "
        "twisting. Hold the head of the post, or the beam at its foot."
    ),
    "stepped": "Its section changes between restraints, and it buckles if the least stiff one is taken "
    "throughout. That may be too harsh. Add a restraint where the section changes, or check it by other "
    "means.",
    "curved": "It is curved or kinked, and buckles in its plane if taken as a straight bar of its whole "
    "length. That may be too harsh. Set 'buckling_length_y_m' in [[members]].",
}


def steel_doubts(design: Utilisations) -> Iterator[Doubt]:
    strength = design.strength
    unchecked = {
        "section_shape": design.where(lambda _, section: not is_covered(section)),
        "built_up": design.where(lambda _, section: section.parts > 1),
        "class_4": strength.class_4,
        "shear_buckling": strength.shear_buckling,
        "torsion": strength.torsion,
        "thickness": design.where(
            lambda kind, section: kind.material.yield_strength(thickest_part(section)) is None
        ),
        "rolled_apart": _rolled_apart(design),
        "load_on_post": _load_on_post(design),
        "eccentricity": _offset_matters(design) & ~design.overloaded,
    }
    for code, bars in unchecked.items():
        yield Doubt(bars, Reason(code, _TEXTS[code]))
    yield from _harsh_failures(design)
    yield from _stronger_grades(design)


def _rolled_apart(design: Utilisations) -> Bools:
    """Straight spans in which the major axis changes direction."""
    axes = design.analysed.structure.frame.axes
    has_major_axis = design.where(lambda _, section: section.I_y > 1.001 * section.I_z)

    def within(mode: Buckling) -> Bools:
        cosines = dot(axes, axes[mode.spans.first[mode.spans.of_bar]])
        turned = (cosines[:, 0] > _SAME_WAY) & (np.abs(cosines[:, 1:]).max(axis=1) < _SAME_ROLL)
        return mode.spans.any(turned) & mode.spans.any(has_major_axis)

    return within(design.lengths.y) | within(design.lengths.z)


def _load_on_post(design: Utilisations) -> Bools:
    """Spans of open section whose M_cr overlooks a load that stands high above them and can topple."""
    analysed = design.analysed
    structure, restraints = analysed.structure, analysed.restraints
    frame, meet = structure.frame, find_meetings(structure.frame)
    summit = largest_in_group(frame.points[:, :, 2].max(axis=1), structure.run)
    beam, post = meet.mine // 2, meet.other // 2
    height = summit[post] - frame.nodes[meet.node[meet.mine], 2]
    shear = np.abs(analysed.response.end_forces[:, :, VZ] @ analysed.ultimate_factors).max(
        axis=(1, 2), initial=0.0
    )
    allowed_for = shear * design.table.h[structure.kind]  # the span's load, at the top flange
    topples = (
        analysed.compression.max(axis=1, initial=0.0)[post] * height > _SLIGHT_HEIGHT * allowed_for[beam]
    )
    stands_free = ~meet.holds[meet.other] & (structure.run[beam] != structure.run[post])
    unheld = meet.any(stands_free & topples) & ~restraints.twist.ravel()
    is_open = design.where(lambda _, section: section.shape not in (Shape.RHS, Shape.CHS)) & ~upright(frame)
    return design.lengths.lateral.spans.any(unheld.reshape(-1, 2).any(axis=1) & is_open)


def _offset_matters(design: Utilisations) -> Bools:
    """Whether the axial force, acting at the offset of the section, could use up the margin."""
    analysed, steel = design.analysed, design.table
    axial = np.abs(analysed.response.end_forces[:, :, N] @ analysed.ultimate_factors)
    M_el = (steel.f_y[:, None] * np.column_stack([steel.W_el_z, steel.W_el_y]))[analysed.structure.kind]
    added = axial.max(axis=(1, 2), initial=0.0) * np.sum(design.offsets / M_el, axis=1)
    return np.asarray((added > _SLIGHT_OFFSET) & (design.utilisation + added > 1))


def _harsh_checks(lengths: Lengths) -> dict[str, dict[str, Bools]]:
    """By reason and check: the bars for which that check is only a bound on the safe side."""
    stepped = lengths.stepped
    curved = lengths.y.curved & np.isnan(lengths.y.given)
    return {
        "stepped": {
            "steel.flexural_buckling_y": lengths.y.stepped,
            "steel.flexural_buckling_z": lengths.z.stepped,
            "steel.torsional_buckling": lengths.z.stepped,
            "steel.lateral_torsional_buckling": lengths.lateral.stepped,
            "steel.member_interaction_y": stepped,
            "steel.member_interaction_z": stepped,
        },
        "curved": {"steel.flexural_buckling_y": curved, "steel.member_interaction_y": curved},
    }


def _fail_for_sure(design: Utilisations, worsts: Sequence[Worst]) -> Bools:
    """All bars of the elements that fail in deflection, or in one of these checks that is no mere bound."""
    for checks in _harsh_checks(design.lengths).values():
        worsts = [
            worst.of(~checks[worst.id][worst.bars]) if worst.id in checks else worst for worst in worsts
        ]
    return design.whole_elements((highest(worsts, len(design.bars)) > 1) | design.sags)


def _harsh_failures(design: Utilisations) -> Iterator[Doubt]:
    worsts = design.strength.worsts
    unsure = ~_fail_for_sure(design, worsts)
    for code, checks in _harsh_checks(design.lengths).items():
        bounds = [worst.of(checks[worst.id][worst.bars]) for worst in worsts if worst.id in checks]
        failing = highest(bounds, len(unsure)) > 1
        yield Doubt(failing & unsure, Reason(code, _TEXTS[code]), Effect.NO_VERDICT)


def _stronger_grades(design: Utilisations) -> Iterator[Doubt]:
    """A member of unknown grade that fails in the lowest is not known to fail, if a higher passes."""
    ungraded = design.where(lambda kind, _: not kind.material.graded)
    undecided = design.whole_elements(ungraded) & ~design.whole_elements(design.sags)
    undecided &= design.bars & _fail_for_sure(design, design.strength.worsts)
    for grade in design.materials.stronger_steels():
        if not undecided.any():
            return
        cured = undecided & ~_fail_for_sure(design, design.strength_in(grade, undecided).worsts)
        text = (
            f"The grade is not given. It fails in the lowest, but its strength would do in {grade.name}. "
            "Set 'grade' in [[members]]."
        )
        yield Doubt(cured, Reason("grade_needed", text), Effect.NO_VERDICT)
        undecided = undecided & ~cured
