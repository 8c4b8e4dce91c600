"""Buckling resistance of members: 6.3. Each piece takes the largest forces of the spans that it is in."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import Batch
from ifccheck.checks.steel.classes import member_class
from ifccheck.checks.steel.cross_section import cited
from ifccheck.checks.steel.forces import Forces
from ifccheck.checks.steel.lateral import Lateral, lateral_buckling
from ifccheck.checks.steel.lengths import Lengths
from ifccheck.checks.steel.moment_shape import MomentShape, moment_shape
from ifccheck.checks.steel.struts import Struts, check_struts
from ifccheck.checks.steel.table import Steel
from ifccheck.checks.worst import Trial
from ifccheck.eurocode.en1993_1_1_2005 import interaction
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Bools, Floats
from ifccheck.model.response import MY, MZ

_FIXED_ENDS = 0.7  # a buckling length below this share of the span implies restraints between its ends


@dataclass(frozen=True, eq=False)
class _BeamColumn:
    struts: Struts
    lateral: Lateral
    about_y: MomentShape
    about_z: MomentShape
    section_class: Floats
    M_z_Rd: Floats


def member_trials(
    batch: Batch, steel: Steel, forces: Forces, lengths: Lengths, web_up: Floats, annex: Annex
) -> tuple[list[Trial], Bools]:
    """The trials, and where one of them applies to a section of class 4.

    `web_up` is (bars,): the vertical component of each bar's z axis.
    """
    gamma_M1 = annex.number("steel.gamma_M1")
    struts = check_struts(batch, steel, forces, lengths, gamma_M1)
    about_y = moment_shape(batch, forces, MY, lengths.y, lengths.y.shorter_than(_FIXED_ENDS))
    about_z = moment_shape(batch, forces, MZ, lengths.z, lengths.z.shorter_than(_FIXED_ENDS))
    N_Ed, N_cr = np.maximum(struts.y.N_Ed, struts.z.N_Ed), np.minimum(struts.y.N_cr, struts.z.N_cr)
    section_class = member_class(steel, N_Ed, about_y.largest, about_z.largest, N_cr)

    lateral = lateral_buckling(batch, steel, forces, lengths, web_up, section_class, annex)
    M_z_Rd = np.where(section_class <= 2, steel.W_pl_z, steel.W_el_z) * steel.f_y / gamma_M1
    member = _BeamColumn(struts, lateral, about_y, about_z, section_class, M_z_Rd)
    trials = [struts.y.trial, struts.z.trial, struts.torsional.trial, lateral.trial]
    can_buckle = (N_Ed > 0) | (lateral.chi < 1)
    return [*trials, *_interaction(steel, member)], can_buckle & (section_class == 4)


def _interaction(steel: Steel, member: _BeamColumn) -> tuple[Trial, Trial]:
    """(6.61) and (6.62). They apply under compression with bending, or biaxial bending that can twist."""
    y, z, lateral, plastic = member.struts.y, member.struts.z, member.lateral, member.section_class <= 2
    twisting = lateral.applies & (steel.I_section | (lateral.chi < 1))
    M_y_Ed = np.where(twisting, lateral.shape.largest, member.about_y.largest)
    M_z_Ed = member.about_z.largest
    compressed, bent_y, bent_z = (y.N_Ed > 0) | (z.N_Ed > 0), M_y_Ed > 0, M_z_Ed > 0
    applies = steel.covered & ((compressed & (bent_y | bent_z)) | (twisting & bent_y & bent_z))

    N_b_z_Rd = np.where(steel.I_section, np.minimum(z.N_b_Rd, member.struts.torsional.N_b_Rd), z.N_b_Rd)
    n_y, n_z = y.N_Ed / y.N_b_Rd, z.N_Ed / N_b_z_Rd
    m_y, m_z = M_y_Ed / lateral.M_b_Rd, M_z_Ed / member.M_z_Rd
    C_my, C_mz, C_mLT = member.about_y.C_m, member.about_z.C_m, lateral.shape.C_m
    # Beyond failure the factors would turn negative, and so hide it.
    capped_y, capped_z = np.minimum(n_y, 1), np.minimum(n_z, 1)
    k_yy = interaction.k_yy(C_my, y.lambda_bar, capped_y, plastic)
    k_zz = interaction.k_zz(C_mz, z.lambda_bar, capped_z, plastic, steel.I_section)
    k_yz = interaction.k_yz(k_zz, plastic)
    k_zy = np.where(
        twisting,
        interaction.k_zy_twisting(C_mLT, z.lambda_bar, capped_z, plastic),
        interaction.k_zy_untwisted(k_yy, plastic),
    )

    x = np.where(m_z > m_y, member.about_z.x, np.where(twisting, lateral.shape.x, member.about_y.x))
    bending = {
        "M_y_Ed": M_y_Ed, "M_b_Rd": lateral.M_b_Rd, "M_z_Ed": M_z_Ed, "M_z_Rd": member.M_z_Rd,
        "C_my": C_my, "C_mz": C_mz,
    }  # fmt: skip
    values_y = {
        "class": member.section_class, "N_Ed": y.N_Ed, "N_b_y_Rd": y.N_b_Rd, **bending,
        "k_yy": k_yy, "k_yz": k_yz,
    }  # fmt: skip
    values_z = {
        "class": member.section_class, "N_Ed": z.N_Ed, "N_b_z_Rd": N_b_z_Rd, **bending,
        "C_mLT": np.where(twisting, C_mLT, np.nan), "k_zy": k_zy, "k_zz": k_zz,
    }  # fmt: skip
    sum_y, sum_z = (n_y + k_yy * m_y + k_yz * m_z) * applies, (n_z + k_zy * m_y + k_zz * m_z) * applies
    return (
        Trial("steel.member_interaction_y", cited("6.3.3, (6.61), Annex B"), "", sum_y, 1.0, x, values_y),
        Trial("steel.member_interaction_z", cited("6.3.3, (6.62), Annex B"), "", sum_z, 1.0, x, values_z),
    )
