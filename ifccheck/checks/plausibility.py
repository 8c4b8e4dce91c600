"""Findings on an analysis model that can be solved, but is probably not what its author meant."""

from collections.abc import Iterator

import numpy as np

from ifccheck.checks.analysed import Analysed
from ifccheck.checks.remarks import Doubt, Remarks
from ifccheck.model.frame import UP
from ifccheck.model.notes import Finding, Reason, Severity
from ifccheck.model.response import MY, MZ

_UNEVEN = 2.0  # I_y over I_z, from which a section has a weak way to lie


def check_plausibility(analysed: Analysed, remarks: Remarks) -> None:
    remarks.findings += _on_their_side(analysed)
    _doubled(analysed, remarks)


def _on_their_side(analysed: Analysed) -> Iterator[Finding]:
    structure, response = analysed.structure, analysed.response
    frame = structure.frame
    flat = (np.abs(frame.axes[:, 1] @ UP) > 0.7) & (frame.rigidity[:, 1] > _UNEVEN * frame.rigidity[:, 2])
    # A wind rail lies flat on purpose: its largest moment is about its major axis.
    reach = response.pieces.length[:, None] ** np.arange(4)
    bending = np.abs(response.forces[:, [MY, MZ]] * reach[:, None, :, None]).max(axis=(2, 3), initial=0.0)
    about_y, about_z = np.maximum.reduceat(bending, response.pieces.first[:-1]).T
    if (lying := flat & (about_z > about_y)).any():
        names, ids = analysed.named(lying)
        text = (
            f"Lying on its side, so that gravity bends it about its weak axis: {names}. If that is not "
            "meant, turn the member's Axis so that its web stands upright."
        )
        yield Finding("beam_on_side", Severity.WARNING, text, ids)


def _doubled(analysed: Analysed, remarks: Remarks) -> None:
    structure = analysed.structure
    frame = structure.frame
    middles = np.round(frame.points.mean(axis=1) - frame.nodes[frame.ends].mean(axis=1), 1) + 0.0
    places = np.column_stack([np.sort(frame.ends), middles])
    _, which, counts = np.unique(places, axis=0, return_inverse=True, return_counts=True)
    if (doubled := (counts[which] > 1) & ~structure.vouched).any():
        names, ids = analysed.named(doubled)
        remedy = "Delete the copies, or confirm that all are there with structural = true in [[members]]."
        text = (
            f"These members lie on top of each other, and share their load in the analysis: {names}. {remedy}"
        )
        remarks.findings.append(Finding("duplicate_members", Severity.WARNING, text, ids))
        remarks.doubts.append(
            Doubt(
                doubled, Reason("duplicate", f"It shares its load with a member in the same place. {remedy}")
            )
        )
