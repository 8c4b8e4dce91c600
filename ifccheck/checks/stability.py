"""What a first-order analysis of a perfect frame leaves out: sway (5.2) and imperfections (5.3)."""

import numpy as np

from ifccheck.analysis.sway import Struts, sway_modes
from ifccheck.checks.analysed import Analysed
from ifccheck.checks.remarks import Doubt, Remarks
from ifccheck.checks.spans import Spans, spans_between
from ifccheck.checks.steel.design import SteelDesign
from ifccheck.model.arrays import Bools, Floats, dot, unit
from ifccheck.model.frame import nodal_loads
from ifccheck.model.notes import Assumption, Finding, Reason, Severity
from ifccheck.settings import AnalysisSettings

_PHI = 1 / 200  # the largest sway imperfection: 5.3.2(3)
_TAKES_PART = 0.05  # of the highest strain in a sway mode


def check_stability(design: SteelDesign, settings: AnalysisSettings, remarks: Remarks) -> None:
    if design.bars.any() and design.analysed.ultimate_factors.size:
        _sway(design, settings, remarks)
        _imperfections(design, settings, remarks)


def _sway(design: SteelDesign, settings: AnalysisSettings, remarks: Remarks) -> None:
    analysed = design.analysed
    limit = design.annex.number("steel.alpha_cr_limit")
    modes = sway_modes(analysed.system, _struts(analysed), limit)
    if settings.second_order is True:
        text = (
            "The settings ask for a second-order analysis, which is not made. Set analysis.second_order = "
            '"auto".'
        )
        remarks.doubts.append(Doubt(design.bars, Reason("second_order", text)))
    if not len(modes.alpha_cr):
        if np.isfinite(modes.lowest):
            text = (
                f"The frame's alpha_cr for sway is {modes.lowest:.3g}, so a first-order analysis is enough "
                "(5.2.1(3))."
            )
            remarks.findings.append(Finding("alpha_cr", Severity.INFO, text))
        return

    strain = _strain(analysed, modes.forces)
    takes_part = strain > _TAKES_PART * strain.max(axis=0)
    for mode, part in enumerate(takes_part.T):  # and what leans on it
        pushed = np.abs(modes.forces[:, mode]).sum(axis=1)
        part |= (pushed > _TAKES_PART * pushed.max())[analysed.structure.frame.ends].all(axis=1)
    takes_part = np.column_stack(
        [np.isin(analysed.structure.run, analysed.structure.run[part]) for part in takes_part.T]
    )
    names, ids = analysed.named(takes_part.sum(axis=1) > 0)
    collapses = modes.lowest <= 1
    verdict = (
        "so it buckles under its design loads. Stiffen or brace it"
        if collapses
        else f"below {limit:g}, so second-order effects matter (5.2.1(3)); they are not analysed"
    )
    severity = Severity.ERROR if collapses else Severity.WARNING
    remarks.findings.append(
        Finding(
            "alpha_cr",
            severity,
            f"The frame's alpha_cr for sway is {modes.lowest:.3g}, {verdict}. It concerns {names}.",
            ids,
        )
    )
    if settings.second_order is False:
        remarks.assumptions.append(
            Assumption(
                "first_order",
                "Second-order effects are left out, as the settings ask, although alpha_cr is below its "
                "limit.",
            )
        )
        takes_part &= modes.alpha_cr <= 1
    text = (
        "It takes part in a sway whose second-order effects are not analysed. Stiffen or brace the frame, "
        "or set analysis.braced if something outside the model does."
    )
    remarks.doubts.append(Doubt(takes_part.sum(axis=1) > 0, Reason("second_order", text)))


def _strain(analysed: Analysed, forces: Floats) -> Floats:
    """(bars, columns): a measure of the strain that nodal forces cause, as the root of energy per volume."""
    frame = analysed.structure.frame
    ends = analysed.system.solve(nodal_loads(forces)).end_forces[:, :, [0, 4, 5]]
    return np.asarray(
        np.sqrt(
            np.sum(ends**2 / frame.rigidity[:, None, :3, None], axis=2).max(axis=1) / frame.rigidity[:, :1]
        )
    )


def _struts(analysed: Analysed) -> Struts:
    """Each span between the joints that the model shows to hold it, in each direction."""
    structure, restraints = analysed.structure, analysed.restraints
    frame = structure.frame
    compression = analysed.compression * frame.lengths[:, None]
    tables = []
    for axis, held in ((1, restraints.along_y), (2, restraints.along_z)):
        spans = spans_between(structure, held)
        ends = np.column_stack([frame.ends[spans.first, 0], frame.ends[spans.last, 1]])
        chord = unit(frame.nodes[ends[:, 1]] - frame.nodes[ends[:, 0]])
        across = np.add.reduceat(frame.axes[:, axis], spans.first)
        across = unit(across - chord * dot(across, chord)[:, None])
        normal = np.where(
            frame.held[ends[:, 0], 0].any(axis=1)[:, None],
            frame.held[ends[:, 0], 0],
            frame.held[ends[:, 1], 0],
        )
        across -= normal * dot(across, normal)[:, None]
        kept = ~_fixed_cantilever(analysed, spans, axis) & ~np.logical_or.reduceat(
            analysed.unstable, spans.first
        )
        push = np.add.reduceat(compression, spans.first) / spans.length[:, None] ** 2
        tables.append((ends[kept], across[kept], push[kept]))
    return Struts(*(np.concatenate(column) for column in zip(*tables, strict=True)))


def _fixed_cantilever(analysed: Analysed, spans: Spans, axis: int) -> Bools:
    """Cantilevers from a rigid support, whose doubled buckling length covers their sway: 5.2.2(8)."""
    frame = analysed.structure.frame
    end = spans.free[:, 0].astype(int)
    bar = np.where(spans.free[:, 0], spans.last, spans.first)
    node = frame.ends[bar, end]
    about = np.abs(dot(frame.support_axes[node], frame.axes[bar, 3 - axis, None])) > 0.01
    rigid = (np.isinf(frame.support_stiffness[node, 3:]) | ~about).all(axis=1) & np.isinf(
        frame.joint_stiffness[bar, end]
    ).all(axis=1)
    return np.asarray(spans.cantilever & rigid)


def _imperfections(design: SteelDesign, settings: AnalysisSettings, remarks: Remarks) -> None:
    """Sway imperfections are not in the forces. A member that they could make fail does not pass."""
    if not settings.imperfections:
        remarks.assumptions.append(
            Assumption("imperfections", "Sway imperfections are left out, as the settings ask.")
        )
        return
    analysed = design.analysed
    frame = analysed.structure.frame
    # A leaning bar pushes its ends apart by phi N (Figure 5.4). Members that are not upright lean less.
    compression = analysed.compression.max(axis=1)
    lean = _PHI * compression * np.abs(frame.axes[:, 0, 2]) * frame.axes[:, 0, 2] * ~analysed.unstable
    lean *= ~_is_cantilever(design)
    push = np.bincount(frame.ends[:, 1], lean, len(frame.nodes)) - np.bincount(
        frame.ends[:, 0], lean, len(frame.nodes)
    )
    if not push.any():
        return
    level = frame.axes[:, :, :2].reshape(-1, 2)
    grid = (
        np.angle(np.sum((level[:, 0] + 1j * level[:, 1]) ** 4)) / 4
    )  # the directions that the frame is set out in
    turn = grid + np.arange(4) * np.pi / 2
    response = analysed.system.solve(nodal_loads(push[:, None, None] * np.eye(3)[:2]))
    added = design.share_of_strength(response, np.array([np.cos(turn), np.sin(turn)]))
    remarks.assumptions.append(
        Assumption(
            "imperfections",
            "Sway imperfections (5.3.2) are not in the forces. A member whose margin they could use up is "
            "incomplete.",
        )
    )
    text = (
        "Sway imperfections are not in its forces, and could use up its margin. Add them as loads and set "
        "analysis.imperfections = false, or choose a stronger section."
    )
    remarks.doubts.append(
        Doubt((added > 1e-3) & (design.utilisation + added > 1), Reason("imperfections", text))
    )


def _is_cantilever(design: SteelDesign) -> Bools:
    """Buckling curves hold the imperfections of a member whose buckling length covers its sway: 5.2.2(3)c."""
    return design.lengths.y.cantilever & design.lengths.z.cantilever
