"""Resistance of cross-sections: 6.2. In these formulas n is N_Ed / N_pl,Rd, without sign."""

import numpy as np

from ifccheck.eurocode.en1993_1_1_2005.classification import epsilon
from ifccheck.eurocode.numbers import Real


def N_pl_Rd(A: Real, f_y: Real, gamma_M0: float) -> Real:
    """6.2.3(2), (6.6) in tension, and 6.2.4(2), (6.10) in compression."""
    return A * f_y / gamma_M0


def M_c_Rd(W: Real, f_y: Real, gamma_M0: float) -> Real:
    """6.2.5(2), (6.13) with W_pl and (6.14) with W_el."""
    return W * f_y / gamma_M0


def V_pl_Rd(A_v: Real, f_y: Real, gamma_M0: float) -> Real:
    """6.2.6(2), (6.18)."""
    return A_v * f_y / (np.sqrt(3) * gamma_M0)


def shear_buckling_limit(f_y: Real, eta: float) -> Real:
    """The largest h_w/t_w of an unstiffened web that needs no check for shear buckling: 6.2.6(6), (6.22)."""
    return 72 * epsilon(f_y) / eta


def rho(shear_ratio: Real) -> Real:
    """The share of yield strength that the shear area loses at V_Ed / V_pl,Rd: 6.2.8(3)."""
    return np.clip(2 * shear_ratio - 1, 0, 1) ** 2


def m_N_y(n: Real, a: Real) -> Real:
    """M_N,Rd / M_pl,Rd of an I section about y, (6.36), and of a box about either axis, (6.39) and (6.40).

    `a` is the share of the area that lies outside the flanges.
    """
    return np.clip((1 - n) / (1 - 0.5 * np.minimum(a, 0.5)), 0, 1)


def m_N_z(n: Real, a: Real) -> Real:
    """M_N,z,Rd / M_pl,z,Rd of an I section: (6.37) and (6.38)."""
    a = np.minimum(a, 0.5)
    return 1 - np.clip((n - a) / (1 - a), 0, 1) ** 2


def m_N_tube(n: Real) -> Real:
    """M_N,Rd / M_pl,Rd of a circular hollow section: 6.2.9.1(6), as corrected in 2009."""
    return 1 - np.minimum(n, 1) ** 1.7


def beta_I(n: Real) -> Real:
    """The exponent of the minor-axis term of an I section in (6.41); that of the major axis is 2."""
    return np.maximum(5 * n, 1)


def alpha_box(n: Real) -> Real:
    """Both exponents of a rectangular hollow section in (6.41)."""
    return 1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6)


def biaxial(m_y: Real, m_z: Real, alpha: Real, beta: Real) -> Real:
    """6.2.9.1(6), (6.41), from the ratios M_Ed / M_N,Rd."""
    return np.power(m_y, alpha) + np.power(m_z, beta)
