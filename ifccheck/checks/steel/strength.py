"""Runs every ultimate check of steel bars, and notes what they leave open."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import batches
from ifccheck.checks.steel.classes import section_class
from ifccheck.checks.steel.cross_section import section_trials
from ifccheck.checks.steel.forces import design_forces
from ifccheck.checks.steel.lengths import Lengths
from ifccheck.checks.steel.member import member_trials
from ifccheck.checks.steel.table import Steel
from ifccheck.checks.worst import Worst, worst_of
from ifccheck.eurocode.en1993_1_1_2005.resistance import V_pl_Rd, shear_buckling_limit
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Bools, Floats
from ifccheck.model.response import MY, MZ, VY, VZ, N, Response, T
from ifccheck.structure.idealise import Structure

SLIGHT_TORSION = 0.05  # of the St Venant resistance
_SLIGHT_SHEAR = 0.01  # of the plastic resistance: no web buckles under less


@dataclass(frozen=True, eq=False)
class Demand:
    """A response, with the combinations that some bars are checked in."""

    response: Response
    factors: Floats
    names: Sequence[str]
    bars: Bools


@dataclass(frozen=True, eq=False)
class Strength:
    """The arrays are (bars,)."""

    worsts: list[Worst]
    class_4: Bools
    shear_buckling: Bools  # it needs that check
    torsion: Bools  # likewise


def check_strength(
    structure: Structure, table: Steel, lengths: Lengths, demands: Sequence[Demand], annex: Annex
) -> Strength:
    result = Strength([], *np.zeros((3, len(structure.kind)), dtype=bool))
    gamma_M0, web_up = annex.number("steel.gamma_M0"), structure.frame.axes[:, 2, 2]
    for demand in demands:
        for batch in batches(structure, demand.response, demand.factors, demand.bars):
            steel = table.rows(structure.kind[batch.bar])
            forces = design_forces(batch, steel)
            sizes = np.abs(forces.values)
            classes = section_class(steel, -forces.values[N], sizes[MY], sizes[MZ])
            in_section = section_trials(steel, forces.values, batch.start + forces.x, classes, gamma_M0)
            in_buckling, slender_member = member_trials(batch, steel, forces, lengths, web_up, annex)

            wanted = demand.bars[batch.bars]
            for trial in (*in_section, *in_buckling):
                result.worsts.append(worst_of(trial, batch.bars, batch.starts, demand.names).of(wanted))
            thin, twisted = _beyond_plain_shear(steel, sizes, gamma_M0, annex.number("steel.eta"))
            for flags, found in (
                (result.class_4, (classes == 4) | slender_member),
                (result.shear_buckling, thin),
                (result.torsion, twisted),
            ):
                flags[batch.bars] |= wanted & np.logical_or.reduceat(found.any(axis=(1, 2)), batch.starts)
    return result


def _beyond_plain_shear(steel: Steel, sizes: Floats, gamma_M0: float, eta: float) -> tuple[Bools, Bools]:
    """Where a wall could buckle in shear, and where torsion is too large to neglect."""
    shear_y, shear_z, torsion = (
        sizes[force] / V_pl_Rd(area, steel.f_y, gamma_M0)
        for force, area in ((VY, steel.A_v_y), (VZ, steel.A_v_z), (T, steel.W_t))
    )
    limit = shear_buckling_limit(steel.f_y, eta)
    thin_webs = (steel.h_w / steel.t_w > limit) & (shear_z > _SLIGHT_SHEAR)
    thin_flanges = steel.box & (steel.b / steel.t_f - 2 > limit) & (shear_y > _SLIGHT_SHEAR)
    tips_shear_over = (torsion > 0) & (torsion + np.maximum(shear_y, shear_z) > 1)
    return thin_webs | thin_flanges, (torsion > SLIGHT_TORSION) | tips_shear_over
