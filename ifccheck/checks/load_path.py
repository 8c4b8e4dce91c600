"""Whether the forces can be trusted: loads that went nowhere, guessed supports, and members that got none."""

from collections.abc import Iterable

import numpy as np

from ifccheck.checks.analysed import Analysed
from ifccheck.checks.remarks import MATTERS, Assumed, Doubt, Effect, Remarks
from ifccheck.checks.steel.design import SteelDesign
from ifccheck.model.building import Action, Behaviour, Gap
from ifccheck.model.notes import Assumption, Finding, Reason, Severity, some
from ifccheck.structure.meetings import upright

_LEVEL, _SLOPING = np.sin(np.radians([5, 45]))


def check_load_path(design: SteelDesign, gaps: Iterable[Gap], remarks: Remarks) -> None:
    analysed = design.analysed
    for gap in gaps:
        _gap(analysed, gap, remarks)
    _resting(analysed, remarks)
    _one_way_members(analysed, remarks)
    _uncombined_cases(design, remarks)
    _unloaded(analysed, remarks)
    if not analysed.plan.complete:
        text = (
            "The load cases can act together in too many ways to try them all. Put alternatives in one "
            "'group' in [[cases]]."
        )
        remarks.findings.append(Finding("too_many_combinations", Severity.WARNING, text))
        remarks.doubts.append(Doubt(design.bars, Reason("too_many_combinations", text)))


def _gap(analysed: Analysed, gap: Gap, remarks: Remarks) -> None:
    structure = analysed.structure
    at = np.isin(structure.member, gap.members)
    remarks.findings.append(Finding(gap.code, Severity.ERROR, gap.text, analysed.named(at)[1]))
    bars = structure.joined_to(at) if gap.members else ~at
    reason = Reason(
        gap.code,
        f"Its forces are in doubt, since the analysis leaves something out. See the finding '{gap.code}'.",
    )
    remarks.doubts.append(Doubt(bars, reason, Effect.NO_VERDICT if gap.either_way else Effect.NO_PASS))


def _resting(analysed: Analysed, remarks: Remarks) -> None:
    resting = analysed.structure.resting
    if resting.any():
        names, ids = analysed.named(resting)
        text = (
            f"The file joins these members to nothing that stands, but they touch the frame: {names}. Join "
            "them in the model."
        )
        remarks.findings.append(Finding("not_joined", Severity.WARNING, text, ids))
        text = (
            "Members that are joined to nothing rest on those that they touch: pinned at their ends, "
            "rigidly between. They bring their load, but restrain nothing."
        )
        remarks.assumptions.append(Assumption("resting", text))
        reason = Reason(
            "support_guessed", "Its supports are guessed from what it touches. Join it to them in the model."
        )
        remarks.doubts.append(Doubt(resting, reason, Effect.NO_VERDICT))


def _one_way_members(analysed: Analysed, remarks: Remarks) -> None:
    """A linear analysis holds while no tension-only member is pushed, and no compression-only one pulled."""
    structure = analysed.structure
    pushed, pulled = (analysed.thrust > 0).any(axis=1), (analysed.thrust < 0).any(axis=1)
    wrong = structure.behaving(Behaviour.TENSION_ONLY) & pushed
    wrong |= structure.behaving(Behaviour.COMPRESSION_ONLY) & pulled
    if wrong.any():
        names, ids = analysed.named(wrong)
        text = (
            f"{names} can only pull, or only push, and would go slack in some combination. The analysis is "
            "linear, and cannot follow that. Remove the members that go slack from the model."
        )
        remarks.findings.append(Finding("one_way_member", Severity.WARNING, text, ids))
        reason = Reason(
            "one_way_member",
            "Its forces are in doubt, since a member that would go slack is analysed as if it did not. See "
            "the finding 'one_way_member'.",
        )
        remarks.doubts.append(Doubt(structure.joined_to(wrong), reason, Effect.NO_VERDICT))


def _uncombined_cases(design: SteelDesign, remarks: Remarks) -> None:
    analysed = design.analysed
    loaded = np.array([case.loaded for case in analysed.cases], dtype=bool)
    exceptional = np.isin([case.action for case in analysed.cases], (Action.ACCIDENTAL, Action.SEISMIC))
    left = np.flatnonzero(loaded & ~analysed.ultimate_factors.any(axis=1))
    if not len(left):
        return
    names = some(analysed.cases[case].name for case in left)
    why = "Accidental and seismic situations are not checked. " if exceptional[left].any() else ""
    text = (
        f"The load cases {names} are in no ultimate combination. {why}Check them by other means, then set "
        'action = "ignored" in [[cases]].'
    )
    remarks.findings.append(Finding("case_not_combined", Severity.WARNING, text))
    affected = design.share_of_strength(analysed.response, np.eye(len(loaded))[:, left]) > MATTERS
    remarks.doubts.append(Doubt(affected, Reason("case_not_combined", text)))


def _unloaded(analysed: Analysed, remarks: Remarks) -> None:
    """A beam with nothing but its own weight has probably lost its load, unless the settings vouch for it."""
    structure = analysed.structure
    frame = structure.frame
    mixture = 1 / np.sqrt(np.arange(len(analysed.cases)) + np.pi)  # so that no two cases cancel
    response = analysed.system.solve(analysed.loading.given.combined(mixture))
    size = np.abs(response.forces).max(axis=(1, 2, 3))
    carries = np.maximum.reduceat(size, response.pieces.first[:-1]) > max(1e-7 * size.max(), 1e-6)
    carries = np.isin(analysed.element, analysed.element[carries])

    slope, pin_ended = np.abs(frame.axes[:, 0, 2]), frame.hinged.all(axis=1)
    diagonal = pin_ended & (slope > _LEVEL) & ~upright(frame)
    in_truss = pin_ended & np.isin(frame.ends, frame.ends[diagonal]).any(axis=1)
    is_beam = structure.behaving(Behaviour.BEAM) & (slope < _SLOPING) & ~in_truss
    idle = ~carries & (is_beam | ~structure.joined_to(carries)) & ~structure.vouched
    text = (
        "It carries nothing but its own weight. Give it its loads, or confirm that with structural = true "
        "in [[members]]."
    )
    remarks.doubts.append(Doubt(idle, Reason("no_load", text)))


def note_plane_frames(analysed: Analysed, braced: bool, remarks: Remarks) -> None:
    frame = analysed.structure.frame
    if braced:
        text = (
            "Something outside the model holds every floor sideways, as the settings say. It is not checked."
        )
        remarks.assumptions.append(Assumption("braced", text))
    held = analysed.structure.joined_to(frame.held[frame.ends, 0].any(axis=(1, 2))) & ~analysed.unstable
    if held.any():
        text = (
            "A plane frame that is loaded in its plane is held out of it, at its joints and supports, by "
            "something outside the model."
        )
        assumption = Assumption("plane_frame", text, None if braced else "analysis.braced")
        remarks.assumptions.append(assumption)
        remarks.assumed.append(Assumed(held, assumption))
