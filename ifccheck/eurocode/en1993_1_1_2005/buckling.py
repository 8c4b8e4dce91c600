"""Buckling of uniform members in compression, 6.3.1, and in bending, 6.3.2."""

import numpy as np

from ifccheck.eurocode.numbers import Real

IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # Tables 6.1 and 6.3


def rolled_I_curves(h: float, b: float, t_f: float, s460: bool) -> tuple[str, str]:
    """Table 6.2: the curves about y and z."""
    if t_f > 0.1:
        return ("c", "c") if s460 else ("d", "d")
    if h / b > 1.2 + 1e-9 and t_f <= 0.04:
        return ("a0", "a0") if s460 else ("a", "b")
    return ("a", "a") if s460 else ("b", "c")


def welded_I_curves(t_f: float) -> tuple[str, str]:
    """Table 6.2: the curves about y and z."""
    return ("b", "c") if t_f <= 0.04 else ("c", "d")


def hollow_curve(hot_finished: bool, s460: bool) -> str:
    """Table 6.2."""
    return ("a0" if s460 else "a") if hot_finished else "c"


def general_ltb_curve(h: float, b: float, rolled: bool) -> str:
    """Table 6.4, for I sections. All others take curve d."""
    return ("ab" if rolled else "cd")[h / b > 2 + 1e-9]


def N_cr(EI: Real, L_cr: Real) -> Real:
    """Euler's load."""
    return np.pi**2 * EI / L_cr**2


def N_cr_T(GI_t: Real, EI_w: Real, i_0_squared: Real, L_T: Real) -> Real:
    """The load for torsional buckling of a doubly symmetric section: 6.3.1.4, by EN 1993-1-3, (6.33a)."""
    return (GI_t + np.pi**2 * EI_w / L_T**2) / i_0_squared


def slenderness(characteristic: Real, critical: Real) -> Real:
    """6.3.1.2(1) from A f_y and N_cr; 6.3.2.2(1) from W_y f_y and M_cr."""
    return np.sqrt(characteristic / critical)


def Phi(lambda_bar: Real, alpha: Real, lambda_0: Real = 0.2, beta: Real = 1.0) -> Real:
    return 0.5 * (1 + alpha * (lambda_bar - lambda_0) + beta * lambda_bar**2)


def chi(lambda_bar: Real, alpha: Real, lambda_0: Real = 0.2, beta: Real = 1.0) -> Real:
    """The reduction factor: (6.49) and (6.56) as it stands, (6.57) with the annex's lambda_LT,0 and beta."""
    lambda_bar = np.maximum(lambda_bar, lambda_0)
    phi = Phi(lambda_bar, alpha, lambda_0, beta)
    reduced = 1 / (phi + np.sqrt(np.maximum(phi**2 - beta * lambda_bar**2, 0)))
    return np.minimum(reduced, 1 / np.maximum(lambda_bar, 1) ** 2)


def f(k_c: Real, lambda_LT: Real) -> Real:
    """6.3.2.3(2): the allowance for the shape of the moment diagram."""
    return np.minimum(1 - 0.5 * (1 - k_c) * (1 - 2 * (lambda_LT - 0.8) ** 2), 1)


def chi_LT_mod(chi_LT: Real, f: Real, lambda_LT: Real) -> Real:
    """6.3.2.3(2), (6.58)."""
    return np.minimum(chi_LT / f, 1 / np.maximum(lambda_LT, 1) ** 2)


def k_c_linear(psi: Real) -> Real:
    """Table 6.6, for a moment that varies linearly."""
    return 1 / (1.33 - 0.33 * psi)


def k_c_loaded(C_1: Real, end_share: Real, point_load: Real) -> Real:
    """Table 6.6, for a loaded span. `end_share` is its larger end moment over its largest moment.

    The table has six diagrams. 1/sqrt(C_1) reproduces the two without end moments, and serves between
    them; it is never taken below the table's value for one fixed end.
    """
    floor = np.where(point_load, 0.82, 0.91)
    return np.clip(1 / np.sqrt(C_1), np.where(end_share > 0.01, floor, 0.86), 1)
