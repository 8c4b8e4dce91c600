"""Each formula on both sides of its branches, against the standard's tables and published figures."""

import numpy as np
import pytest
from pytest import approx

from ifccheck.eurocode.en1993_1_1_2005 import buckling, classification, interaction, resistance
from ifccheck.eurocode.en1993_1_1_2005.critical_moment import M_cr, M_cr_uniform, quadrature, twist_products

# The guide of the Ukrainian Steel Construction Center: lambda, then 100 chi for the curves a0, a, b, c and d.
CHI = """
    0.20 100 100 100 100 100     0.25  99  99  98  97  96     0.30  99  98  96  95  92
    0.35  98  97  95  92  89     0.40  97  95  93  90  85     0.45  96  94  91  87  81
    0.50  95  92  88  84  78     0.55  94  91  86  81  74     0.60  93  89  84  79  71
    0.65  91  87  81  76  68     0.70  90  85  78  72  64     0.75  88  82  75  69  61
    0.80  85  80  72  66  58     0.85  83  77  69  63  55     0.90  80  73  66  60  52
    0.95  76  70  63  57  49     1.00  73  67  60  54  47     1.05  69  63  57  51  44
    1.10  65  60  54  48  42     1.15  61  56  51  46  40     1.20  57  53  48  43  38
    1.25  54  50  45  41  36     1.30  51  47  43  39  34     1.35  47  44  40  37  32
    1.40  45  42  38  35  31     1.45  42  39  36  33  29     1.50  40  37  34  31  28
    1.60  35  33  31  28  25     1.70  31  30  28  26  23     1.80  28  27  25  23  21
    1.90  26  24  23  21  19     2.00  23  22  21  20  18     2.50  15  15  14  13  12
    3.00  11  10  10  10   9
"""
a, b, c = (buckling.IMPERFECTION[curve] for curve in "abc")
S235, S355 = 235e6, 355e6


def test_chi_matches_the_printed_table():
    table = np.array(CHI.split(), dtype=float).reshape(34, 6)
    ours = buckling.chi(table[:, :1], np.array(list(buckling.IMPERFECTION.values())))
    assert 100 * ours == approx(table[:, 1:], abs=0.501)


@pytest.mark.parametrize(
    ("formula", "arguments", "expected"),
    [
        (buckling.rolled_I_curves, (0.3, 0.15, 0.04, False), ("a", "b")),
        (buckling.rolled_I_curves, (0.3, 0.15, 0.04, True), ("a0", "a0")),
        (buckling.rolled_I_curves, (0.3, 0.15, 0.041, False), ("b", "c")),
        (buckling.rolled_I_curves, (0.36, 0.3, 0.02, False), ("b", "c")),
        (buckling.rolled_I_curves, (0.36, 0.3, 0.1, True), ("a", "a")),
        (buckling.rolled_I_curves, (0.5, 0.45, 0.101, False), ("d", "d")),
        (buckling.rolled_I_curves, (0.5, 0.45, 0.101, True), ("c", "c")),
        (buckling.welded_I_curves, (0.04,), ("b", "c")),
        (buckling.welded_I_curves, (0.041,), ("c", "d")),
        (buckling.hollow_curve, (True, False), "a"),
        (buckling.hollow_curve, (True, True), "a0"),
        (buckling.hollow_curve, (False, True), "c"),
        (buckling.general_ltb_curve, (0.3, 0.15, True), "a"),
        (buckling.general_ltb_curve, (0.33, 0.16, True), "b"),
        (buckling.general_ltb_curve, (0.3, 0.15, False), "c"),
        (buckling.general_ltb_curve, (0.33, 0.16, False), "d"),
    ],
)
def test_tables_6_2_and_6_4(formula, arguments, expected):
    assert formula(*arguments) == expected


BRANCHES = [
    (classification.epsilon, (S355,), 0.8136),
    (classification.plastic_share, (127e3, 0.3788, 0.0094, S355), 0.5502),
    (classification.plastic_share, (9e6, 0.3788, 0.0094, S355), 1),
    (classification.internal_limits, (0.5, -1, S235), (72, 83, 124)),
    (classification.internal_limits, (1, 1, S235), (33, 38, 42)),
    (classification.internal_limits, (0.75, 0, S235), (45.26, 52.11, 62.69)),
    (classification.internal_limits, (0.25, -4, S235), (144, 166, 620)),
    (classification.outstand_limits, (S355,), (7.323, 8.136, 11.39)),
    (classification.tube_limits, (S355,), (33.10, 46.34, 59.58)),
    (classification.part_class, (np.array([9, 9.1, 10, 10.1, 14, 14.1]), (9, 10, 14)), (1, 2, 2, 3, 3, 4)),
    (resistance.N_pl_Rd, (0.01, S235, 1.1), 2136e3),
    (resistance.M_c_Rd, (1e-3, S235, 1.1), 213.6e3),
    (resistance.V_pl_Rd, (0.01, S235, 1.1), 1233e3),
    (resistance.shear_buckling_limit, (S235, 1.2), 60),
    (resistance.rho, (np.array([0.2, 0.5, 0.75, 1, 2]),), (0, 0, 0.25, 1, 1)),
    (resistance.m_N_y, (np.array([0.1, 0.6, 1.2]), 0.4), (1, 0.5, 0)),
    (resistance.m_N_y, (0.625, 0.7), 0.5),
    (resistance.m_N_z, (np.array([0.3, 0.7, 1.2]), 0.4), (1, 0.75, 0)),
    (resistance.m_N_z, (0.75, 0.7), 0.75),
    (resistance.m_N_tube, (np.array([0, 0.5, 1.2]),), (1, 0.6922, 0)),
    (resistance.beta_I, (np.array([0.1, 0.4]),), (1, 2)),
    (resistance.alpha_box, (np.array([0, 0.5, 0.81, 1]),), (1.66, 2.314, 6, 6)),
    (resistance.biaxial, (0.5, 0.5, 2, 3), 0.375),
    (buckling.chi, (np.array([0, 0.4, 3]), b, 0.4, 0.75), (1, 1, 1 / 9)),
    (buckling.f, (0.6, np.array([0.8, 1.3, 2])), (0.8, 0.9, 1)),
    (buckling.chi_LT_mod, (np.array([0.95, 0.6, 0.6]), 0.8, np.array([0.5, 1, 1.25])), (1, 0.75, 0.64)),
    (buckling.k_c_linear, (np.array([1, 0, -1]),), (1, 0.7519, 0.6024)),
    (buckling.k_c_loaded, (np.array([0.9, 1.132, 2.6]), np.array([0, 0, 1]), False), (1, 0.94, 0.91)),
    (buckling.k_c_loaded, (np.array([1.36, 1.7]), np.array([0, 1]), True), (0.86, 0.82)),
    (interaction.C_m, (1, np.array([1, 0, -1]), np.array([1, 0.5, 0]), False), (1, 0.6, 0.4)),
    (interaction.C_m, (1, 1, -0.75, np.array([False, True])), (0.7, 0.6)),
    (interaction.C_m, (1, -0.5, -0.75, np.array([False, True])), (0.75, 0.7)),
    (interaction.C_m, (0, 1, 1, np.array([False, True])), (0.95, 0.9)),
    (interaction.C_m, (0.5, -1, 1, np.array([False, True])), (0.975, 0.95)),
    (interaction.C_m, (-0.5, 1, 1, np.array([False, True])), (0.925, 0.85)),
    (interaction.C_m, (-0.5, -1, 1, np.array([False, True])), (0.975, 0.95)),
    (interaction.k_yy, (1, np.array([0.5, 2]), 1, True), (1.3, 1.8)),
    (interaction.k_yy, (1, np.array([0.25, 2]), 1, False), (1.15, 1.6)),
    (interaction.k_zz, (1, np.array([0.5, 2]), 1, True, True), (1.4, 2.4)),
    (interaction.k_zz, (1, 2, 1, np.array([True, False]), np.array([False, True])), (1.8, 1.6)),
    (interaction.k_yz, (2, np.array([True, False])), (1.2, 2)),
    (interaction.k_zy_untwisted, (2, np.array([True, False])), (1.2, 1.6)),
    (interaction.k_zy_twisting, (0.75, np.array([0.2, 0.39, 0.5, 2]), 1, True), (0.8, 0.922, 0.9, 0.8)),
    (interaction.k_zy_twisting, (0.75, np.array([0.2, 2]), 1, False), (0.98, 0.9)),
]


@pytest.mark.parametrize(("formula", "arguments", "expected"), BRANCHES)
def test_each_branch(formula, arguments, expected):
    assert np.array(formula(*arguments)) == approx(np.array(expected), rel=5e-4)


def modified(lambda_LT, alpha, k_c):
    """phi, chi, f and chi_mod of 6.3.2.3."""
    chi, f = buckling.chi(lambda_LT, alpha, 0.4, 0.75), buckling.f(k_c, lambda_LT)
    return buckling.Phi(lambda_LT, alpha, 0.4, 0.75), chi, f, buckling.chi_LT_mod(chi, f, lambda_LT)


def test_p364_example_3_from_its_critical_moment():
    lambda_LT = buckling.slenderness(404.25, 355.7)
    ours = lambda_LT, *modified(lambda_LT, c, 2.65**-0.5)
    assert ours == approx((1.0661, 1.0894, 0.5997, 0.8345, 0.7186), rel=1e-3)
    assert ours[-1] * 404.25 == approx(291, abs=1)


def test_the_german_staad_example_from_its_critical_moment():
    lambda_LT = buckling.slenderness(590.975, 966.7)
    ours = lambda_LT, *modified(lambda_LT, b, 0.9)
    assert ours == approx((0.782, 0.794, 0.827, 0.950, 0.871), abs=1e-3)
    assert ours[-1] * 590.975 / 1.1 == approx(467.7, abs=0.1)


def test_the_french_staad_example_from_its_critical_moment():
    assert buckling.chi(buckling.slenderness(590.975, 1415.31), 0.32171, 0.29375) == approx(0.85047, rel=1e-4)


def test_the_class_4_chord_of_steel_buildings_in_europe_from_its_effective_area():
    slenderness = buckling.slenderness(6095 * 0.355, np.array([3373.25, 4357.47]))
    assert buckling.chi(slenderness, np.array([a, b])) == approx([0.7952, 0.781], abs=1e-4)


def test_the_new_steel_construction_example_with_its_C_1():
    critical = 1.77 * M_cr_uniform(210e9 * 1180e-8, 81e9 * 89.2e-8, 210e9 * 0.591e-6, 4.0)
    chi = modified(buckling.slenderness(1810 * 345, critical), c, 1.77**-0.5)[-1]
    assert chi * 1810 * 0.345 == approx(517.08, rel=1e-3)


def test_p364_example_11_from_its_slenderness():
    chi_LT = modified(0.76, b, 1.77**-0.5)[-1]
    n_y, n_z = 590 / 1614.25 / buckling.chi(np.array([0.6527, 1.1208]), np.array([b, c]))
    m_y, m_z = 30 / (chi_LT * 136.675), 1 / 63.525
    k_zz = interaction.k_zz(0.6, 1.1208, n_z, True, True)
    first = n_y + interaction.k_yy(0.6, 0.6527, n_y, True) * m_y + interaction.k_yz(k_zz, True) * m_z
    second = n_z + interaction.k_zy_twisting(0.6, 1.1208, n_z, True) * m_y + k_zz * m_z
    assert (chi_LT, first, second) == approx((0.9571, 0.6289, 0.9706), rel=1e-3)


@pytest.mark.parametrize(
    ("I_z", "I_t", "I_w", "L", "C_1", "C_2_z_g", "recomputed"),
    [
        (9239e-8, 225.1e-8, 2.069e-6, 5, 1.35, 0.59 * 0.16, 1415.31e3),
        (457.85e-8, 110.3e-8, 0.1321e-6, 6, 1.046, 0.42 * 0.1905, 142.899e3),
    ],
)
def test_the_french_staad_critical_moments_with_their_own_factors(I_z, I_t, I_w, L, C_1, C_2_z_g, recomputed):
    uniform = M_cr_uniform(205e9 * I_z, 78.846e9 * I_t, 205e9 * I_w, L)
    height = buckling.N_cr(205e9 * I_z, L) * C_2_z_g
    assert C_1 * (np.hypot(uniform, height) - height) == approx(recomputed, rel=1e-3)


def test_the_ritz_solution_for_a_uniform_moment_is_the_closed_form():
    x, weights = quadrature(cantilever=False)
    moments = weights[None] @ twist_products(x, cantilever=False)[0]
    beam = np.array([[210e9 * 2142e-8], [81e9 * 88.57e-8], [210e9 * 1.236e-6], [3.75]])
    assert M_cr(moments, 0 * moments, beam, False) == approx(895.32e3, rel=1e-4)  # ECCS 119, example 5
    assert M_cr_uniform(*beam) == approx(895.32e3, rel=1e-4)
