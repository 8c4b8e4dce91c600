"""Members in bending and compression: 6.3.3, with the factors of Annex B.

n_y and n_z are N_Ed over the buckling resistance about y and z. `plastic` holds for classes 1 and 2.
"""

import numpy as np

from ifccheck.eurocode.numbers import Real

C_M_SWAY = 0.9  # Table B.3, for a member that buckles in a sway mode


def C_m(M_h: Real, psi: Real, M_s: Real, point_load: Real) -> Real:
    """Table B.3, as corrected in 2009, for the larger end moment M_h and the span moment M_s, with signs.

    With M_s midway between the end moments, this is the table's 0.6 + 0.4 psi.
    """
    ends_govern = np.abs(M_h) > np.abs(M_s)
    larger, smaller = np.where(ends_govern, M_h, M_s), np.where(ends_govern, M_s, M_h)
    alpha = smaller / np.where(larger == 0, 1, larger)
    reversal = np.minimum(psi, 0)

    opposed = np.where(point_load, -0.2 * reversal, 0.1 * (1 - reversal)) - 0.8 * alpha
    by_ends = np.maximum(np.where(alpha >= 0, 0.2 + 0.8 * alpha, opposed), 0.4)
    weight = np.where(point_load, 0.10, 0.05)
    by_span = 1 - weight + weight * alpha * np.where(alpha < 0, 1 + 2 * reversal, 1)
    return np.where(ends_govern, by_ends, by_span)


def k_yy(C_my: Real, lambda_y: Real, n_y: Real, plastic: Real) -> Real:
    """Table B.1."""
    return C_my * (
        1 + np.where(plastic, np.minimum(lambda_y - 0.2, 0.8), 0.6 * np.minimum(lambda_y, 1)) * n_y
    )


def k_zz(C_mz: Real, lambda_z: Real, n_z: Real, plastic: Real, I_section: Real) -> Real:
    """Table B.1."""
    open_plastic = C_mz * (1 + np.minimum(2 * lambda_z - 0.6, 1.4) * n_z)
    return np.where(np.logical_and(plastic, I_section), open_plastic, k_yy(C_mz, lambda_z, n_z, plastic))


def k_yz(k_zz: Real, plastic: Real) -> Real:
    """Table B.1."""
    return np.where(plastic, 0.6, 1.0) * k_zz


def k_zy_untwisted(k_yy: Real, plastic: Real) -> Real:
    """Table B.1, for members that cannot twist."""
    return np.where(plastic, 0.6, 0.8) * k_yy


def k_zy_twisting(C_mLT: Real, lambda_z: Real, n_z: Real, plastic: Real) -> Real:
    """Table B.2."""
    k = 1 - np.where(plastic, 0.1, 0.05) * np.minimum(lambda_z, 1) * n_z / (C_mLT - 0.25)
    return np.where(np.logical_and(plastic, lambda_z < 0.4), np.minimum(0.6 + lambda_z, k), k)
