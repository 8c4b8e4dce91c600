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
    for demand in demands:
        for batch in batches(structure, demand.response, demand.factors, demand.bars):
            steel = table.rows(structure.kind[batch.bar])
            forces = design_forces(batch, steel)
            sizes = np.abs(forces.values)
            gamma_M0 = annex.number("steel.gamma_M0")
            grade = section_class(steel, -forces.values[N], sizes[MY], sizes[MZ])
            in_buckling, member_grade = member_trials(
                batch, steel, forces, lengths, structure.frame.axes[:, 2, 2], annex
            )
            trials = [
                *section_trials(steel, forces.values, batch.start + forces.x, grade, gamma_M0),
                *in_buckling,
            ]
            wanted = demand.bars[batch.bars]
            result.worsts.extend(
                worst_of(trial, batch.bars, batch.starts, demand.names).of(wanted) for trial in trials
            )

            shear_y, shear_z, torsion = (
                sizes[force] / V_pl_Rd(area, steel.f_y, gamma_M0)
                for force, area in ((VY, steel.A_v_y), (VZ, steel.A_v_z), (T, steel.W_t))
            )
            limit = shear_buckling_limit(steel.f_y, annex.number("steel.eta"))
            thin_webs = (steel.h_w / steel.t_w > limit) & (shear_z > _SLIGHT_SHEAR)
            thin_flanges = steel.box & (steel.b / steel.t_f - 2 > limit) & (shear_y > _SLIGHT_SHEAR)
            twisted = (torsion > SLIGHT_TORSION) | (
                (torsion > 0) & (torsion + np.maximum(shear_y, shear_z) > 1)
            )
            for flags, found in (
                (result.class_4, (grade == 4) | (member_grade == 4)),
                (result.shear_buckling, thin_webs | thin_flanges),
                (result.torsion, twisted),
            ):
                flags[batch.bars] |= wanted & np.logical_or.reduceat(found.any(axis=(1, 2)), batch.starts)
    return result
