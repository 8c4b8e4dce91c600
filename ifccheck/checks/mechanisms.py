"""Members that can move without resistance, and those that would carry them once they are mended."""

import numpy as np
from scipy.spatial import KDTree

from ifccheck.checks.analysed import Analysed
from ifccheck.checks.remarks import MATTERS, Doubt, Effect, Remarks
from ifccheck.checks.steel.design import SteelDesign
from ifccheck.model.arrays import Floats, Ints
from ifccheck.model.frame import connected, nodal_loads
from ifccheck.model.notes import Finding, Reason, Severity

_NEAR = 0.6  # m: a part that hangs on nothing is most likely meant for a node this near


def check_mechanisms(design: SteelDesign, remarks: Remarks) -> None:
    analysed = design.analysed
    if not analysed.unstable.any():
        return
    names, ids = analysed.named(analysed.unstable)
    supported = analysed.structure.frame.supported.any()
    remedy = (
        "Add a support or a brace, or remove a release."
        if supported
        else "The model has no supports: add them."
    )
    text = f"These members can move without resistance: {names}. {remedy}"
    remarks.findings.append(Finding("mechanism", Severity.ERROR, text, ids))
    reason = Reason("mechanism", f"It is part of a mechanism. {remedy}")
    remarks.doubts.append(Doubt(analysed.unstable, reason, Effect.NO_NUMBERS))

    if (forces := _forces_to_come(analysed)).any():
        response = analysed.system.solve(nodal_loads(forces[:, None] * np.eye(3)))
        affected = design.share_of_strength(response, np.hstack([np.eye(3), -np.eye(3)])) > MATTERS
        text = (
            "It carries a mechanism, or lies close to one, whose load is not in its forces. Mend the "
            "mechanism."
        )
        remarks.doubts.append(Doubt(affected, Reason("carries_mechanism", text)))


def _forces_to_come(analysed: Analysed) -> Floats:
    """(nodes, 3): the whole load of each mechanism, at every sound node that it may come to rest on."""
    frame, unstable = analysed.structure.frame, analysed.unstable
    group = connected(len(frame.nodes), frame.ends[unstable])
    moves, stays = (np.isin(np.arange(len(group)), frame.ends[bars]) for bars in (unstable, ~unstable))
    lost = _load_of_groups(analysed, group, np.flatnonzero(moves & ~stays))[group]
    adrift = moves & np.isin(group, group[frame.ends[analysed.response.adrift.any(axis=1), 0]])
    forces = lost * (adrift & stays)[:, None]
    loose = np.flatnonzero(adrift & ~np.isin(group, group[moves & stays]))
    if len(loose) and stays.any():
        gap, nearest = KDTree(frame.nodes[stays]).query(frame.nodes[loose])
        np.add.at(forces, np.flatnonzero(stays)[nearest[gap < _NEAR]], lost[loose[gap < _NEAR]])
    return np.asarray(forces)


def _load_of_groups(analysed: Analysed, group: Ints, own_nodes: Ints) -> Floats:
    """(groups, 3): the most that the design loads on each mechanism add up to, without sign."""
    frame, unstable, loads = analysed.structure.frame, analysed.unstable, analysed.loading.all
    factor = np.abs(analysed.ultimate_factors).max(axis=1, initial=0.0)
    on_bars, on_nodes = loads.on_bars(len(unstable))[unstable], loads.on_nodes(len(group))[own_nodes, :, :3]
    total = np.zeros((len(group), 3))
    np.add.at(total, group[frame.ends[unstable, 0]], factor @ np.abs(on_bars))
    np.add.at(total, group[own_nodes], factor @ np.abs(on_nodes))
    return total
