"""Whether the forces can be trusted: mechanisms, loads that went nowhere, and members that got none."""

from collections.abc import Iterable

import numpy as np
from scipy.spatial import KDTree

from ifccheck.checks.analysed import Analysed
from ifccheck.checks.remarks import Assumed, Doubt, Effect, Remarks
from ifccheck.checks.steel.design import SteelDesign
from ifccheck.model.arrays import Bools
from ifccheck.model.building import Action, Behaviour, Gap
from ifccheck.model.frame import connected, nodal_loads
from ifccheck.model.notes import Assumption, Finding, Reason, Severity, some
from ifccheck.structure.meetings import upright

_MATTERS = 0.01  # of a member's strength
_NEAR = 0.6  # m
_LEVEL = np.sin(np.radians(5))


def check_load_path(design: SteelDesign, gaps: Iterable[Gap], remarks: Remarks) -> None:
    analysed = design.analysed
    _mechanisms(design, remarks)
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


def _mechanisms(design: SteelDesign, remarks: Remarks) -> None:
    analysed = design.analysed
    frame, unstable = analysed.structure.frame, analysed.unstable
    if not unstable.any():
        return
    names, ids = analysed.named(unstable)
    remedy = (
        "Add a support or a brace, or remove a release."
        if frame.supported.any()
        else "The model has no supports: add them."
    )
    remarks.findings.append(
        Finding(
            "mechanism", Severity.ERROR, f"These members can move without resistance: {names}. {remedy}", ids
        )
    )
    remarks.doubts.append(
        Doubt(unstable, Reason("mechanism", f"It is part of a mechanism. {remedy}"), Effect.NO_NUMBERS)
    )

    # Once mended, a mechanism will pass its load to what it hangs on. Try that load at each such node.
    group = connected(len(frame.nodes), frame.ends[unstable])
    most = np.abs(analysed.ultimate_factors).max(axis=1, initial=0.0)[:, None]
    lost = np.zeros((len(frame.nodes), 3))
    loads = analysed.loading.all
    np.add.at(
        lost,
        group[frame.ends[unstable, 0]],
        np.sum(np.abs(loads.on_bars(len(unstable))[unstable]) * most, axis=1),
    )
    moves, stays = (np.isin(np.arange(len(frame.nodes)), frame.ends[bars]) for bars in (unstable, ~unstable))
    own = moves & ~stays
    np.add.at(lost, group[own], np.sum(np.abs(loads.on_nodes(len(frame.nodes))[own, :, :3]) * most, axis=1))
    adrift = np.isin(group, group[frame.ends[analysed.response.adrift.any(axis=1), 0]])
    forces = -lost[group] * (moves & stays & adrift)[:, None]
    # A part that hangs on nothing is most likely meant for what is nearest.
    loose = np.flatnonzero(moves & adrift & ~np.isin(group, group[moves & stays]))
    if len(loose) and stays.any():
        gap, nearest = KDTree(frame.nodes[stays]).query(frame.nodes[loose])
        near = gap < _NEAR
        np.subtract.at(forces, np.flatnonzero(stays)[nearest[near]], lost[group[loose[near]]])
    if forces.any():
        response = analysed.system.solve(nodal_loads(forces[:, None] * np.eye(3)))
        affected = design.share_of_strength(response, np.hstack([np.eye(3), -np.eye(3)])) > _MATTERS
        text = (
            "It carries a mechanism, or lies close to one, whose load is not in its forces. Mend the "
            "mechanism."
        )
        remarks.doubts.append(Doubt(affected, Reason("carries_mechanism", text)))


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
    signs = {Behaviour.TENSION_ONLY: 1.0, Behaviour.COMPRESSION_ONLY: -1.0}
    sign = np.array([signs.get(member.behaviour, 0.0) for member in structure.members])[structure.member]
    wrong = np.asarray((sign[:, None] * analysed.thrust > 0).any(axis=1))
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
    affected = design.share_of_strength(analysed.response, np.eye(len(loaded))[:, left]) > _MATTERS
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

    slope = np.abs(frame.axes[:, 0, 2])
    diagonal = (slope > _LEVEL) & ~upright(frame)
    in_truss = frame.hinged.all(axis=1) & np.isin(
        frame.ends, frame.ends[diagonal & frame.hinged.all(axis=1)]
    ).any(axis=1)
    axial_only = np.array([member.behaviour is not Behaviour.BEAM for member in structure.members])[
        structure.member
    ]
    is_beam: Bools = (slope < np.sin(np.radians(45))) & ~in_truss & ~axial_only
    vouched = np.array([bool(kind.settings.structural) for kind in structure.kinds])[structure.kind]
    idle = ~carries & (is_beam | ~structure.joined_to(carries)) & ~vouched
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
        if not held.all():
            remarks.assumed.append(Assumed(held, assumption))
