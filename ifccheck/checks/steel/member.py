"""Buckling resistance of members: 6.3. Each piece takes the largest forces of the spans that it is in."""

import numpy as np

from ifccheck.checks.batch import Batch, spans_in
from ifccheck.checks.steel.classes import member_class
from ifccheck.checks.steel.cross_section import cited
from ifccheck.checks.steel.forces import Forces
from ifccheck.checks.steel.lateral import lateral_buckling
from ifccheck.checks.steel.lengths import Buckling, Lengths
from ifccheck.checks.steel.moment_shape import SWAY_C_M, MomentShape, largest_in_span, moment_shape
from ifccheck.checks.steel.table import Steel
from ifccheck.checks.worst import Trial
from ifccheck.eurocode.en1993_1_1_2005 import buckling, interaction
from ifccheck.eurocode.numbers import Real
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Floats
from ifccheck.model.response import MY, MZ, N

_FIXED_ENDS = 0.7  # a buckling length below this share of the span implies restraints between its ends


def member_trials(
    batch: Batch, steel: Steel, forces: Forces, lengths: Lengths, web_up: Floats, annex: Annex
) -> tuple[list[Trial], Floats]:
    """The trials, and the class that they were made with."""
    gamma_M1 = annex.number("steel.gamma_M1")
    compression = np.maximum(-forces.values[N], 0)

    def strut(
        name: str, clause: str, mode: Buckling, L_cr: Floats, N_cr: Real, alpha: Floats, applies: Real = True
    ) -> Trial:
        spans = spans_in(batch, mode.spans)
        N_Ed, x = largest_in_span(batch, spans, compression, forces.x)
        N_cr = spans.least(np.asarray(N_cr))
        lambda_bar = buckling.slenderness(steel.A * steel.f_y, N_cr)
        chi = buckling.chi(lambda_bar, alpha)
        values = {
            "L_cr": L_cr,
            "N_cr": N_cr,
            "A": steel.A,
            "f_y": steel.f_y,
            "lambda_bar": lambda_bar,
            "alpha": alpha,
            "chi": chi,
            "gamma_M1": gamma_M1,
        }
        return Trial(
            f"steel.{name}",
            cited(clause),
            "N",
            N_Ed * applies,
            chi * steel.A * steel.f_y / gamma_M1,
            x,
            values,
        )

    L_y, L_z, L_T = (mode.length[batch.bar, None, None] for mode in (lengths.y, lengths.z, lengths.lateral))
    about_y = strut(
        "flexural_buckling_y",
        "6.3.1.1, (6.46)",
        lengths.y,
        L_y,
        buckling.N_cr(steel.E * steel.I_y, L_y),
        steel.alpha_y,
    )
    about_z = strut(
        "flexural_buckling_z",
        "6.3.1.1, (6.46)",
        lengths.z,
        L_z,
        buckling.N_cr(steel.E * steel.I_z, L_z),
        steel.alpha_z,
    )
    # Where no length is set against twisting, whatever holds the member sideways is taken to do that too.
    L_T = np.where(
        np.isnan(lengths.lateral.given[batch.bar, None, None]) | (L_T == 0),
        L_z,
        L_T * (1 + lengths.lateral.cantilever[batch.bar, None, None]),
    )
    N_cr_T = buckling.N_cr_T(steel.G * steel.I_t, steel.E * steel.I_w, (steel.I_y + steel.I_z) / steel.A, L_T)
    torsional = strut("torsional_buckling", "6.3.1.4", lengths.z, L_T, N_cr_T, steel.alpha_z, steel.I_section)

    M_y = moment_shape(batch, forces, MY, lengths.y, lengths.y.shorter_than(_FIXED_ENDS))
    M_z = moment_shape(batch, forces, MZ, lengths.z, lengths.z.shorter_than(_FIXED_ENDS))
    N_Ed = np.maximum(about_y.effect, about_z.effect)
    grade = member_class(
        steel, N_Ed, M_y.largest, M_z.largest, np.minimum(about_y.values["N_cr"], about_z.values["N_cr"])
    )
    plastic = grade <= 2
    W_y, W_z = np.where(plastic, steel.W_pl_y, steel.W_el_y), np.where(plastic, steel.W_pl_z, steel.W_el_z)

    by_C_1 = bool(steel.rolled_method.any()) and annex.word("steel.k_c_from") == "C_1"
    lateral = lateral_buckling(batch, steel, forces, lengths, web_up, W_y, by_C_1)
    M_y_Rd, M_z_Rd = (W * steel.f_y / gamma_M1 for W in (W_y, W_z))
    M_b_Rd = lateral.chi * M_y_Rd
    bending = Trial(
        "steel.lateral_torsional_buckling",
        cited("6.3.2.2, (6.54)", "6.3.2.3, (6.54)"),
        "Nm",
        lateral.shape.largest * lateral.applies,
        M_b_Rd,
        lateral.shape.x,
        {"class": grade, **lateral.values, "gamma_M1": gamma_M1},
        steel.rolled_method,
    )

    def C_m(shape: MomentShape, mode: Buckling) -> Floats:
        return np.where(mode.sways[batch.bar, None, None], np.maximum(shape.C_m, SWAY_C_M), shape.C_m)

    C_my, C_mz, C_mLT = C_m(M_y, lengths.y), C_m(M_z, lengths.z), C_m(lateral.shape, lengths.lateral)
    N_b_z_Rd = np.minimum(about_z.resistance, np.where(steel.I_section, torsional.resistance, np.inf))
    n_y, n_z = about_y.effect / about_y.resistance, about_z.effect / N_b_z_Rd
    lambda_y, lambda_z = about_y.values["lambda_bar"], about_z.values["lambda_bar"]
    # Beyond failure the factors would turn negative, and so hide it.
    k_yy = interaction.k_yy(C_my, lambda_y, np.minimum(n_y, 1), plastic)
    k_zz = interaction.k_zz(C_mz, lambda_z, np.minimum(n_z, 1), plastic, steel.I_section)
    twisting = lateral.applies & (steel.I_section | (lateral.chi < 1))
    k_yz = interaction.k_yz(k_zz, plastic)
    k_zy = np.where(
        twisting,
        interaction.k_zy_twisting(C_mLT, lambda_z, np.minimum(n_z, 1), plastic),
        interaction.k_zy_untwisted(k_yy, plastic),
    )

    M_y_Ed = np.where(twisting, lateral.shape.largest, M_y.largest)
    bent_y, bent_z = M_y_Ed > 0, M_z.largest > 0
    applies = steel.covered & (((N_Ed > 0) & (bent_y | bent_z)) | (twisting & bent_y & bent_z))
    m_y, m_z = M_y_Ed / M_b_Rd, M_z.largest / M_z_Rd
    x = np.where(m_z > m_y, M_z.x, np.where(twisting, lateral.shape.x, M_y.x))
    shared = {
        "M_y_Ed": M_y_Ed,
        "M_b_Rd": M_b_Rd,
        "M_z_Ed": M_z.largest,
        "M_z_Rd": M_z_Rd,
        "C_my": C_my,
        "C_mz": C_mz,
    }
    first = {
        "class": grade,
        "N_Ed": about_y.effect,
        "N_b_y_Rd": about_y.resistance,
        **shared,
        "k_yy": k_yy,
        "k_yz": k_yz,
    }
    second = {
        "class": grade,
        "N_Ed": about_z.effect,
        "N_b_z_Rd": N_b_z_Rd,
        **shared,
        "C_mLT": np.where(twisting, C_mLT, np.nan),
        "k_zy": k_zy,
        "k_zz": k_zz,
    }
    return [
        about_y,
        about_z,
        torsional,
        bending,
        Trial(
            "steel.member_interaction_y",
            cited("6.3.3, (6.61), Annex B"),
            "",
            (n_y + k_yy * m_y + k_yz * m_z) * applies,
            1.0,
            x,
            first,
        ),
        Trial(
            "steel.member_interaction_z",
            cited("6.3.3, (6.62), Annex B"),
            "",
            (n_z + k_zy * m_y + k_zz * m_z) * applies,
            1.0,
            x,
            second,
        ),
    ], grade
