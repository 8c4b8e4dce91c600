"""Resistance of the cross-section at every station: 6.2."""

from collections.abc import Iterator

import numpy as np

from ifccheck.checks.steel.table import Steel
from ifccheck.checks.worst import Trial
from ifccheck.eurocode.en1993_1_1_2005 import resistance
from ifccheck.eurocode.numbers import Real
from ifccheck.model.arrays import Floats
from ifccheck.model.response import MY, MZ, VY, VZ, N

STANDARD = "EN 1993-1-1:2005"
_LEAST = (
    1e-3  # the share of a resistance that is left when shear or axial force takes it all; keeps ratios finite
)
_UNIAXIAL = 0.01  # a moment below this share of the other leaves the bending uniaxial


def cited(*clauses: str) -> tuple[str, ...]:
    return tuple(f"{STANDARD}, {clause}" for clause in clauses)


def section_trials(
    steel: Steel, forces: Floats, x: Floats, grade: Floats, gamma_M0: float
) -> Iterator[Trial]:
    """`grade` is the class of the section. Class 4 is checked as class 3, which it cannot exceed."""
    f_y, tube = steel.f_y, steel.tube
    N_Ed, V_y, V_z, M_y, M_z = (np.abs(forces[force]) for force in (N, VY, VZ, MY, MZ))
    if tube.any():  # it has no axes, so it takes the resultants
        V_y, V_z = V_y * ~tube, np.where(tube, np.hypot(V_y, V_z), V_z)
        M_y, M_z = np.where(tube, np.hypot(forces[MY], forces[MZ]), M_y), M_z * ~tube
    shown_class = np.where(steel.covered, grade, np.nan)

    N_Rd = resistance.N_pl_Rd(steel.A, f_y, gamma_M0)
    basic: dict[str, Real] = {"f_y": f_y, "gamma_M0": gamma_M0}
    yield Trial(
        "steel.tension",
        cited("6.2.3, (6.5)"),
        "N",
        np.maximum(forces[N], 0),
        N_Rd,
        x,
        {"A": steel.A, **basic},
    )
    yield Trial(
        "steel.compression",
        cited("6.2.4, (6.9)"),
        "N",
        np.maximum(-forces[N], 0),
        N_Rd,
        x,
        {"class": shown_class, "A": steel.A, **basic},
    )

    V_y_Rd, V_z_Rd = (resistance.V_pl_Rd(A_v, f_y, gamma_M0) for A_v in (steel.A_v_y, steel.A_v_z))
    rho_w = resistance.rho(V_z / V_z_Rd) * steel.covered
    rho_f = np.where(tube, rho_w, resistance.rho(V_y / V_y_Rd) * steel.covered)

    def left(web_share: Floats) -> Floats:
        """What shear leaves of a resistance that the webs give this share of: 6.2.8(3) and (5), 6.2.10(3)."""
        return np.asarray(np.maximum(1 - rho_w * web_share - rho_f * (1 - web_share), _LEAST))

    plastic = grade <= 2
    M_Rd = []
    for axis, M_Ed, W_pl, W_el, W_w in (
        ("y", M_y, steel.W_pl_y, steel.W_el_y, steel.W_w_y),
        ("z", M_z, steel.W_pl_z, steel.W_el_z, steel.W_w_z),
    ):
        W, share = np.where(plastic, W_pl, W_el), left(W_w / W_pl)
        M_Rd.append(resistance.M_c_Rd(W, f_y, gamma_M0) * share)
        values = {
            "class": shown_class,
            f"W_{axis}": W,
            **basic,
            "rho": np.where(share < 1, np.maximum(rho_w, rho_f), np.nan),
        }
        yield Trial(
            f"steel.bending_{axis}",
            cited("6.2.5, (6.12)", "6.2.8(3)"),
            "Nm",
            M_Ed,
            M_Rd[-1],
            x,
            values,
            share < 1,
        )
    for axis, V_Ed, V_Rd, A_v in (("y", V_y, V_y_Rd, steel.A_v_y), ("z", V_z, V_z_Rd, steel.A_v_z)):
        yield Trial(f"steel.shear_{axis}", cited("6.2.6, (6.17)"), "N", V_Ed, V_Rd, x, {"A_v": A_v, **basic})

    area = left(steel.A_w / steel.A)
    n = N_Ed / (N_Rd * area)
    m_y, m_z = M_y / M_Rd[0], M_z / M_Rd[1]
    a_w, a_f = steel.a_w * (1 - rho_w) / area, steel.a_f * (1 - rho_f) / area
    kept_y = np.maximum(np.where(tube, resistance.m_N_tube(n), resistance.m_N_y(n, a_w)), _LEAST)
    kept_z = np.maximum(np.where(steel.box, resistance.m_N_y(n, a_f), resistance.m_N_z(n, a_w)), _LEAST)
    r_y, r_z = m_y / kept_y, m_z / kept_z
    exponent = resistance.alpha_box(n)
    alpha, beta = (
        np.where(steel.box, exponent, 2.0),
        np.where(steel.box, exponent, resistance.beta_I(np.minimum(n, 1))),
    )
    larger = np.maximum(r_y, r_z)
    uniaxial = np.minimum(r_y, r_z) <= _UNIAXIAL * larger
    reduced = np.maximum(
        resistance.biaxial(r_y, r_z, alpha, beta) * ~(uniaxial & (larger > 1)), larger * uniaxial
    )
    # The linear sum is always allowed. It is the lower of the two only beyond failure, where M_N,Rd vanishes.
    linear = n + m_y + m_z
    is_plastic = plastic & (n < 1) & (reduced < linear)
    combined = steel.covered & ((n > 0).astype(int) + (m_y > 0) + (m_z > 0) + (area < 1) * (n > 0) > 1)
    shown = np.where(is_plastic, 1.0, np.nan)
    yield Trial(
        "steel.section_interaction",
        cited("6.2.9.1, (6.41)", "6.2.9.1, (6.31)", "6.2.1(7), (6.2)", "6.2.9.2, (6.42)"),
        "",
        np.where(is_plastic, reduced, linear) * combined,
        1.0,
        x,
        {
            "class": shown_class, "N_Ed": forces[N], "M_y_Ed": M_y, "M_z_Ed": M_z, "n": n,
            "M_y_Rd": M_Rd[0], "M_z_Rd": M_Rd[1],
            "M_N_y_Rd": shown * kept_y * M_Rd[0], "M_N_z_Rd": shown * kept_z * M_Rd[1],
            "alpha": shown * alpha, "beta": shown * beta,
        },
        np.where(is_plastic, uniaxial, 3 - plastic),
    )  # fmt: skip
