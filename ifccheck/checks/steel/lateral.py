"""Lateral-torsional buckling: 6.3.2."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import Batch
from ifccheck.checks.steel.critical import critical_moments
from ifccheck.checks.steel.cross_section import cited
from ifccheck.checks.steel.forces import Forces
from ifccheck.checks.steel.lengths import Lengths
from ifccheck.checks.steel.moment_shape import MomentShape, moment_shape
from ifccheck.checks.steel.table import Steel
from ifccheck.checks.worst import Trial
from ifccheck.eurocode.en1993_1_1_2005 import buckling
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Bools, Floats
from ifccheck.model.response import MY


@dataclass(frozen=True, eq=False)
class Lateral:
    """Each array is (pieces, combinations, 1), or broadcasts to that."""

    shape: MomentShape
    applies: Bools
    chi: Floats  # 1 where it does not apply
    M_b_Rd: Floats
    trial: Trial


def lateral_buckling(
    batch: Batch,
    steel: Steel,
    forces: Forces,
    lengths: Lengths,
    web_up: Floats,
    section_class: Floats,
    annex: Annex,
) -> Lateral:
    mode, rolled, gamma_M1 = lengths.lateral, steel.rolled_method, annex.number("steel.gamma_M1")
    unknown = mode.shorter_than(1.0)
    shape = moment_shape(batch, forces, MY, mode, unknown)
    L = batch.by_piece(mode.length)
    applies = steel.can_twist & (L > 0)
    critical = critical_moments(batch, steel, forces, lengths, shape, web_up, applies)

    W_y = np.where(section_class <= 2, steel.W_pl_y, steel.W_el_y)
    lambda_LT = buckling.slenderness(W_y * steel.f_y, critical.M_cr)
    chi = buckling.chi(lambda_LT, steel.alpha_LT, np.where(rolled, steel.lambda_LT_0, 0.2), steel.beta)
    chi = np.where(lambda_LT <= steel.lambda_LT_0, 1.0, chi)  # 6.3.2.2(4)
    by_C_1 = bool(rolled.any()) and annex.word("steel.k_c_from") == "C_1"
    may_modify = rolled & ~batch.by_piece(unknown | mode.cantilever)
    k_c = np.where(may_modify, _k_c(shape, critical.C_1, by_C_1), 1.0)
    f = buckling.f(k_c, lambda_LT)
    modified = np.where(applies, buckling.chi_LT_mod(chi, f, lambda_LT), 1.0)
    M_b_Rd = modified * W_y * steel.f_y / gamma_M1

    only_rolled = np.where(rolled, 1.0, np.nan)
    values = {
        "class": section_class, "L": L, "z_g": critical.z_g, "C_1": critical.C_1, "M_cr": critical.M_cr,
        "W_y": W_y, "f_y": steel.f_y, "lambda_LT": lambda_LT, "alpha_LT": steel.alpha_LT, "chi_LT": chi,
        "k_c": k_c * only_rolled, "f": f * only_rolled, "chi_LT_mod": modified * only_rolled,
        "gamma_M1": gamma_M1,
    }  # fmt: skip
    clauses, M_Ed = cited("6.3.2.2, (6.54)", "6.3.2.3, (6.54)"), shape.largest * applies
    trial = Trial("steel.lateral_torsional_buckling", clauses, "Nm", M_Ed, M_b_Rd, shape.x, values, rolled)
    return Lateral(shape, applies, modified, M_b_Rd, trial)


def _k_c(shape: MomentShape, C_1: Floats, by_C_1: bool) -> Floats:
    if by_C_1:
        return np.asarray(1 / np.sqrt(np.maximum(C_1, 1)))
    loaded = buckling.k_c_loaded(C_1, shape.end_share, shape.point_loads)
    return np.where(shape.linear, buckling.k_c_linear(shape.psi), loaded)
