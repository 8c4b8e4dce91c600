"""Resistance of the cross-section at every station: 6.2."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifccheck.checks.steel.table import Steel
from ifccheck.checks.worst import Trial
from ifccheck.eurocode.en1993_1_1_2005 import resistance
from ifccheck.eurocode.numbers import Real
from ifccheck.model.arrays import Floats
from ifccheck.model.response import MY, MZ, VY, VZ, N

STANDARD = "EN 1993-1-1:2005"
_LEAST = 1e-3  # what is left of a resistance that shear or axial force uses up; it keeps ratios finite
_UNIAXIAL = 0.01  # a moment below this share of the other leaves the bending uniaxial


def cited(*clauses: str) -> tuple[str, ...]:
    return tuple(f"{STANDARD}, {clause}" for clause in clauses)


@dataclass(frozen=True, eq=False)
class _Shear:
    """The shares of their yield strength that the webs and the flanges lose: 6.2.8(3) and (5), 6.2.10(3)."""

    rho_w: Real
    rho_f: Real

    def leaves(self, web_share: Floats) -> Floats:
        """What is left of a resistance that the webs give this share of."""
        return np.asarray(np.maximum(1 - self.rho_w * web_share - self.rho_f * (1 - web_share), _LEAST))


def section_trials(
    steel: Steel, forces: Floats, x: Floats, section_class: Floats, gamma_M0: float
) -> Iterator[Trial]:
    """Class 4 is checked as class 3, which it cannot exceed."""
    (V_y, V_z), (M_z, M_y) = _sizes(steel, forces[VY], forces[VZ]), _sizes(steel, forces[MZ], forces[MY])
    shown_class = np.where(steel.covered, section_class, np.nan)
    basic: dict[str, Real] = {"f_y": steel.f_y, "gamma_M0": gamma_M0}

    N_Rd = resistance.N_pl_Rd(steel.A, steel.f_y, gamma_M0)
    tension, compression = np.maximum(forces[N], 0), np.maximum(-forces[N], 0)
    yield Trial("steel.tension", cited("6.2.3, (6.5)"), "N", tension, N_Rd, x, {"A": steel.A, **basic})
    values = {"class": shown_class, "A": steel.A, **basic}
    yield Trial("steel.compression", cited("6.2.4, (6.9)"), "N", compression, N_Rd, x, values)

    V_y_Rd, V_z_Rd = (resistance.V_pl_Rd(A_v, steel.f_y, gamma_M0) for A_v in (steel.A_v_y, steel.A_v_z))
    rho_w = resistance.rho(V_z / V_z_Rd) * steel.covered
    shear = _Shear(rho_w, np.where(steel.tube, rho_w, resistance.rho(V_y / V_y_Rd) * steel.covered))
    M_Rd = {}
    for axis, M_Ed, W_pl, W_el, W_w in (
        ("y", M_y, steel.W_pl_y, steel.W_el_y, steel.W_w_y),
        ("z", M_z, steel.W_pl_z, steel.W_el_z, steel.W_w_z),
    ):
        W, left = np.where(section_class <= 2, W_pl, W_el), shear.leaves(W_w / W_pl)
        M_Rd[axis] = resistance.M_c_Rd(W, steel.f_y, gamma_M0) * left
        rho = np.where(left < 1, np.maximum(shear.rho_w, shear.rho_f), np.nan)
        values = {"class": shown_class, f"W_{axis}": W, **basic, "rho": rho}
        clauses = cited("6.2.5, (6.12)", "6.2.8(3)")
        yield Trial(f"steel.bending_{axis}", clauses, "Nm", M_Ed, M_Rd[axis], x, values, left < 1)
    for axis, V_Ed, V_Rd, A_v in (("y", V_y, V_y_Rd, steel.A_v_y), ("z", V_z, V_z_Rd, steel.A_v_z)):
        yield Trial(f"steel.shear_{axis}", cited("6.2.6, (6.17)"), "N", V_Ed, V_Rd, x, {"A_v": A_v, **basic})
    yield _interaction(steel, shear, shown_class, (forces[N], M_y, M_z), (N_Rd, M_Rd["y"], M_Rd["z"]), x)


def _sizes(steel: Steel, minor: Floats, major: Floats) -> tuple[Floats, Floats]:
    """Two components without sign. A tube has no axes, so it takes their resultant as the major one."""
    if not steel.tube.any():
        return np.abs(minor), np.abs(major)
    return np.abs(minor) * ~steel.tube, np.hypot(major, minor * steel.tube)


def _interaction(
    steel: Steel,
    shear: _Shear,
    section_class: Floats,
    effects: tuple[Floats, Floats, Floats],
    resistances: tuple[Real, Floats, Floats],
    x: Floats,
) -> Trial:
    """Axial force with bending or high shear, or bending about both axes: 6.2.9 and 6.2.10."""
    (N_Ed, M_y, M_z), (N_Rd, M_y_Rd, M_z_Rd) = effects, resistances
    area_left = shear.leaves(steel.A_w / steel.A)
    n, m_y, m_z = np.abs(N_Ed) / (N_Rd * area_left), M_y / M_y_Rd, M_z / M_z_Rd
    together = (n > 0).astype(int) + (m_y > 0) + (m_z > 0) + ((n > 0) & (area_left < 1))
    applies = steel.covered & (together > 1)

    a_w, a_f = steel.a_w * (1 - shear.rho_w) / area_left, steel.a_f * (1 - shear.rho_f) / area_left
    kept_y = np.maximum(np.where(steel.tube, resistance.m_N_tube(n), resistance.m_N_y(n, a_w)), _LEAST)
    kept_z = np.maximum(np.where(steel.box, resistance.m_N_y(n, a_f), resistance.m_N_z(n, a_w)), _LEAST)
    alpha = np.where(steel.box, resistance.alpha_box(n), 2.0)
    beta = np.where(steel.box, alpha, resistance.beta_I(np.minimum(n, 1)))
    r_y, r_z = m_y / kept_y, m_z / kept_z
    larger, biaxial = np.maximum(r_y, r_z), resistance.biaxial(r_y, r_z, alpha, beta)
    uniaxial = np.minimum(r_y, r_z) <= _UNIAXIAL * larger
    reduced = np.where(uniaxial & ((larger > 1) | (larger > biaxial)), larger, biaxial)

    # The linear sum is always allowed. It is the lower of the two only beyond failure, where M_N,Rd vanishes.
    linear, plastic = n + m_y + m_z, section_class <= 2
    by_reduced = plastic & (n < 1) & (reduced < linear)
    shown = np.where(by_reduced, 1.0, np.nan)
    values = {
        "class": section_class, "N_Ed": N_Ed, "M_y_Ed": M_y, "M_z_Ed": M_z, "n": n,
        "M_y_Rd": M_y_Rd, "M_z_Rd": M_z_Rd,
        "M_N_y_Rd": shown * kept_y * M_y_Rd, "M_N_z_Rd": shown * kept_z * M_z_Rd,
        "alpha": shown * alpha, "beta": shown * beta,
    }  # fmt: skip
    clauses = cited("6.2.9.1, (6.31)", "6.2.9.1, (6.41)", "6.2.1(7), (6.2)", "6.2.9.2, (6.42)")
    clause = np.select([by_reduced & uniaxial, by_reduced, plastic], [0, 1, 2], 3)
    effect = np.where(by_reduced, reduced, linear) * applies
    return Trial("steel.section_interaction", clauses, "", effect, 1.0, x, values, clause)
