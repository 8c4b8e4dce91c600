"""What a first-order analysis of a perfect frame leaves out: sway (5.2) and imperfections (5.3)."""

import numpy as np

from ifccheck.analysis.sway import Struts, SwayModes, sway_modes
from ifccheck.checks.analysed import Analysed
from ifccheck.checks.remarks import Doubt, Remarks
from ifccheck.checks.spans import Spans, spans_between
from ifccheck.checks.steel.design import SteelDesign
from ifccheck.model.arrays import Bools, Floats, dot, unit
from ifccheck.model.frame import Frame, nodal_loads
from ifccheck.model.notes import Assumption, Finding, Reason, Severity
from ifccheck.model.response import MY, MZ, N
from ifccheck.settings import AnalysisSettings

_PHI = 1 / 200  # the largest sway imperfection: 5.3.2(3)
_TAKES_PART = 0.05  # of the highest strain in a sway mode
_SLIGHT = 1e-3  # of a member's strength: imperfections that take less are neglected
_AMPLIFIED = 10  # the most by which interaction is taken to raise the share that imperfections take alone


def check_stability(design: SteelDesign, settings: AnalysisSettings, remarks: Remarks) -> None:
    if design.bars.any() and design.analysed.ultimate_factors.size:
        _sway(design, settings, remarks)
        _imperfections(design, settings, remarks)


def _sway(design: SteelDesign, settings: AnalysisSettings, remarks: Remarks) -> None:
    analysed, limit = design.analysed, design.annex.number("steel.alpha_cr_limit")
    if settings.second_order is True:
        text = (
            "The settings ask for a second-order analysis, which is not made. Set analysis.second_order = "
            '"auto".'
        )
        remarks.doubts.append(Doubt(design.bars, Reason("second_order", text)))
    thrust = analysed.thrust * ~analysed.unstable[:, None]
    modes = sway_modes(analysed.system, _struts(analysed), thrust, limit)
    if not len(modes.alpha_cr) and modes.unsought >= limit:
        if np.isfinite(modes.lowest):
            text = (
                f"The frame's alpha_cr for sway is {modes.lowest:.3g}, so a first-order analysis is enough "
                "(5.2.1(3))."
            )
            remarks.findings.append(Finding("alpha_cr", Severity.INFO, text))
        return

    # Where there are more low modes than are sought, any member may take part in one.
    alpha_cr = np.append(modes.alpha_cr, modes.unsought)
    takes_part = np.column_stack([*_taking_part(analysed, modes), design.bars & (modes.unsought < limit)])
    lowest = modes.lowest if len(modes.alpha_cr) else modes.unsought
    remarks.findings.append(_low_alpha_cr(analysed, lowest, limit, takes_part.sum(axis=1) > 0))
    if settings.second_order is False:
        text = "Second-order effects are left out, as the settings ask, although alpha_cr is below its limit."
        remarks.assumptions.append(Assumption("first_order", text))
        takes_part &= alpha_cr <= 1
    text = (
        "It takes part in a sway whose second-order effects are not analysed. Stiffen or brace the frame, "
        "or set analysis.braced if something outside the model does."
    )
    remarks.doubts.append(Doubt(takes_part.sum(axis=1) > 0, Reason("second_order", text)))


def _low_alpha_cr(analysed: Analysed, alpha_cr: float, limit: float, bars: Bools) -> Finding:
    names, ids = analysed.named(bars)
    severity, verdict = (
        (Severity.ERROR, "so it buckles under its design loads. Stiffen or brace it")
        if alpha_cr <= 1
        else (
            Severity.WARNING,
            f"below {limit:g}, so second-order effects matter (5.2.1(3)); they are not analysed",
        )
    )
    text = f"The frame's alpha_cr for sway is {alpha_cr:.3g}, {verdict}. It concerns {names}."
    return Finding("alpha_cr", severity, text, ids)


def _taking_part(analysed: Analysed, modes: SwayModes) -> list[Bools]:
    """For each mode: the bars of the runs that it strains, and of those that lean on them."""
    if not len(modes.alpha_cr):
        return []
    frame, run = analysed.structure.frame, analysed.structure.run
    ends = analysed.system.solve(nodal_loads(modes.forces)).end_forces[:, :, [N, MY, MZ]]
    energy_per_length = np.sum(ends**2 / frame.rigidity[:, None, :3, None], axis=2).max(axis=1)
    strain = np.sqrt(energy_per_length / frame.rigidity[:, :1])
    push = np.abs(modes.forces).sum(axis=2)
    leans = (push > _TAKES_PART * push.max(axis=0))[frame.ends].all(axis=1)
    strained = strain > _TAKES_PART * strain.max(axis=0)
    return [np.isin(run, run[bars]) for bars in (strained | leans).T]


def _struts(analysed: Analysed) -> Struts:
    """In each direction, each span between hinges and the joints that the model shows to hold it."""
    structure, restraints = analysed.structure, analysed.restraints
    frame = structure.frame
    tables = []
    for axis, held in ((1, restraints.along_y), (2, restraints.along_z)):
        spans = spans_between(structure, held | frame.hinged)
        ends = spans.at_ends(frame.ends)
        chord = unit(frame.nodes[ends[:, 1]] - frame.nodes[ends[:, 0]])
        across = np.add.reduceat(frame.axes[:, axis], spans.first)
        across = unit(across - chord * dot(across, chord)[:, None])
        at_start, at_end = frame.held[ends.T, 0]
        normal = np.where(at_start.any(axis=1)[:, None], at_start, at_end)  # of a plane frame
        across -= normal * dot(across, normal)[:, None]

        N_times_L = np.add.reduceat(analysed.compression * frame.lengths[:, None], spans.first)
        push = N_times_L.max(axis=1) / spans.length**2
        kept = ~_fixed_cantilever(frame, spans, axis) & ~spans.any(analysed.unstable)[spans.first]
        tables.append((ends[kept], across[kept], push[kept]))
    return Struts(*(np.concatenate(column) for column in zip(*tables, strict=True)))


def _fixed_cantilever(frame: Frame, spans: Spans, axis: int) -> Bools:
    """Cantilevers from a rigid support, whose doubled buckling length covers their sway: 5.2.2(8)."""
    end = spans.free[:, 0].astype(int)
    bar = np.where(spans.free[:, 0], spans.last, spans.first)
    root = frame.ends[bar, end]
    turns_about = np.abs(dot(frame.support_axes[root], frame.axes[bar, 3 - axis, None])) > 0.01
    rigid_support = (np.isinf(frame.support_stiffness[root, 3:]) | ~turns_about).all(axis=1)
    rigid_joint = np.isinf(frame.joint_stiffness[bar, end]).all(axis=1)
    return np.asarray(spans.cantilever & rigid_support & rigid_joint)


def _imperfections(design: SteelDesign, settings: AnalysisSettings, remarks: Remarks) -> None:
    """Sway imperfections are not in the reported forces. A member that fails with them does not pass."""
    if not settings.imperfections:
        text = "Sway imperfections are left out, as the settings ask."
        remarks.assumptions.append(Assumption("imperfections", text))
        return
    analysed = design.analysed
    forces = _leaning_forces(design)[:, None, None] * np.eye(3)[:2]
    if not forces.any():
        return
    text = (
        "Sway imperfections (5.3.2) are not in the forces. A member that would fail with them is incomplete."
    )
    remarks.assumptions.append(Assumption("imperfections", text))

    directions = _grid_directions(analysed.structure.frame)
    alone = design.share_of_strength(analysed.system.solve(nodal_loads(forces)), directions)
    at_risk = (alone > _SLIGHT) & (design.utilisation + _AMPLIFIED * alone > 1) & ~design.overloaded
    if at_risk.any():
        text = (
            "Sway imperfections are not in its forces, and could use up its margin. Add them as loads and "
            "set analysis.imperfections = false, or choose a stronger section."
        )
        failing = design.utilisation_with(forces, directions, at_risk) > 1
        remarks.doubts.append(Doubt(failing, Reason("imperfections", text)))


def _leaning_forces(design: SteelDesign) -> Floats:
    """(nodes,): a bar that leans pushes its ends apart by phi N (Figure 5.4); less if it is not upright.

    The buckling curves hold the imperfections of a cantilever, whose length covers its sway: 5.2.2(3)c.
    """
    analysed, lengths = design.analysed, design.lengths
    frame = analysed.structure.frame
    leans = ~analysed.unstable & ~(lengths.y.cantilever & lengths.z.cantilever)
    rise = frame.axes[:, 0, 2]
    push = _PHI * analysed.compression.max(axis=1) * rise * np.abs(rise) * leans
    at_start, at_end = (np.bincount(nodes, push, len(frame.nodes)) for nodes in frame.ends.T)
    return np.asarray(at_end - at_start, dtype=float)


def _grid_directions(frame: Frame) -> Floats:
    """(2, 4): the X and Y of the four directions in plan that the frame is set out in."""
    in_plan = frame.axes[:, :, 0] + 1j * frame.axes[:, :, 1]
    angles = np.angle(np.sum(in_plan**4)) / 4 + np.arange(4) * np.pi / 2
    return np.array([np.cos(angles), np.sin(angles)])
