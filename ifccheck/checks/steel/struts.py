"""Flexural and torsional buckling under compression: 6.3.1."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import Batch, spans_in
from ifccheck.checks.steel.cross_section import cited
from ifccheck.checks.steel.forces import Forces
from ifccheck.checks.steel.lengths import Buckling, Lengths
from ifccheck.checks.steel.moment_shape import largest_in_span
from ifccheck.checks.steel.table import Steel
from ifccheck.checks.worst import Trial
from ifccheck.eurocode.en1993_1_1_2005 import buckling
from ifccheck.eurocode.numbers import Real
from ifccheck.model.arrays import Floats
from ifccheck.model.response import N

_CLAUSES = {"flexural": "6.3.1.1, (6.46)", "torsional": "6.3.1.4"}


@dataclass(frozen=True, eq=False)
class Strut:
    """One mode. Each piece takes the largest compression and the least critical load of its span."""

    N_Ed: Floats
    N_cr: Floats
    lambda_bar: Real
    N_b_Rd: Floats
    trial: Trial


@dataclass(frozen=True, eq=False)
class Struts:
    y: Strut
    z: Strut
    torsional: Strut


def check_struts(batch: Batch, steel: Steel, forces: Forces, lengths: Lengths, gamma_M1: float) -> Struts:
    compression = np.maximum(-forces.values[N], 0)
    N_Rk = steel.A * steel.f_y

    def strut(name: str, mode: Buckling, L_cr: Floats, own_N_cr: Real, alpha: Floats, applies: Real) -> Strut:
        spans = spans_in(batch, mode.spans)
        N_Ed, x = largest_in_span(batch, spans, compression, forces.x)
        N_cr = spans.least(np.asarray(own_N_cr))
        lambda_bar = buckling.slenderness(N_Rk, N_cr)
        chi = buckling.chi(lambda_bar, alpha)
        N_b_Rd = chi * N_Rk / gamma_M1
        values = {
            "L_cr": L_cr, "N_cr": N_cr, "A": steel.A, "f_y": steel.f_y,
            "lambda_bar": lambda_bar, "alpha": alpha, "chi": chi, "gamma_M1": gamma_M1,
        }  # fmt: skip
        clause = cited(_CLAUSES[name.partition("_")[0]])
        trial = Trial(f"steel.{name}", clause, "N", N_Ed * applies, N_b_Rd, x, values)
        return Strut(N_Ed, N_cr, lambda_bar, N_b_Rd, trial)

    L_y, L_z, L_T = map(batch.by_piece, (lengths.y.length, lengths.z.length, lengths.torsional))
    N_cr_y, N_cr_z = buckling.N_cr(steel.E * steel.I_y, L_y), buckling.N_cr(steel.E * steel.I_z, L_z)
    N_cr_T = buckling.N_cr_T(steel.G * steel.I_t, steel.E * steel.I_w, (steel.I_y + steel.I_z) / steel.A, L_T)
    return Struts(
        strut("flexural_buckling_y", lengths.y, L_y, N_cr_y, steel.alpha_y, True),
        strut("flexural_buckling_z", lengths.z, L_z, N_cr_z, steel.alpha_z, True),
        strut("torsional_buckling", lengths.z, L_T, N_cr_T, steel.alpha_z, steel.I_section),
    )
