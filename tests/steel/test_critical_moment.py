"""M_cr of whole models against closed forms, published factors and a finite-element solution."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh

from sample_models.builder import FIXED, FORK, ROLLER, i_section
from tests.steel.models import LTB, E, G, Model, along_x, beam, beam_column, box, down, properties, values
from tests.support import IPE300

HEIGHTS = {"top": 0.5, "shear_centre": 0.0, "bottom": -0.5}
DEEP_BOX = box(400, 200, 10)
# From much warping to none: sqrt(pi² EI_w / (GI_t L²)) is 3.4, 0.56, 0.17 and 0.
BEAMS = [(IPE300, 1.0), (IPE300, 6.0), (IPE300, 20.0), (DEEP_BOX, 12.0)]
# End moments, a uniform load and point loads by position, for a length of 1. Down and sagging are positive.
SPANS = {
    "uniform load": (0, 0, 1, {}),
    "central load": (0, 0, 0, {0.5: 1}),
    "load near an end": (0, 0, 0, {0.1: 1}),
    "loads at the quarters": (0, 0, 0, {0.25: 1, 0.75: 1}),
    "opposed loads": (0, 0, 0, {0.25: 2, 0.75: -1}),
    "fixed, uniform load": (-1 / 12, -1 / 12, 1, {}),
    "fixed, central load": (-1 / 8, -1 / 8, 0, {0.5: 1}),
    "propped": (-1 / 8, 0, 1, {}),
    "hogging throughout": (-1 / 6, -1 / 6, 1, {}),
    "double curvature": (0.1, -0.1, 0, {}),
    "uplift": (0, 0, -1, {}),
}
CANTILEVERS = {"tip load": (0, {1.0: 1}), "uniform load": (1, {}), "load near the root": (0, {0.25: 1})}


def finite_elements(section, L, moment, q, points, z_g, cantilever, count=40):
    """The load factor at buckling, from cubic elements in both sideways movement and twist."""
    size, h = 2 * count + 2, L / count
    x, weights = np.polynomial.legendre.leggauss(4)
    x, weights = (x + 1) / 2, weights * h / 2
    hermite = np.array([[1, 0, -3, 2], [0, h, -2 * h, h], [0, 0, 3, -2], [0, 0, -h, h]]).T
    N, dN, ddN = (
        np.polynomial.polynomial.polyval(x, np.polynomial.polynomial.polyder(hermite, n)) / h**n
        for n in range(3)
    )
    K, K_g = np.zeros((2, 2 * size, 2 * size))
    for element in range(count):
        v, phi = slice(2 * element, 2 * element + 4), slice(size + 2 * element, size + 2 * element + 4)
        K[v, v] += E * section.I_z * ddN * weights @ ddN.T
        K[phi, phi] += E * section.I_w * ddN * weights @ ddN.T + G * section.I_t * dN * weights @ dN.T
        coupling = ddN * weights * moment((element + x) * h) @ N.T
        K_g[v, phi] += coupling
        K_g[phi, v] += coupling.T
        K_g[phi, phi] += q * z_g * N * weights @ N.T
    for share, P in points.items():
        twist = size + 2 * round(share * count)
        K_g[twist, twist] += P * z_g
    held = [0, 1, size] if cantilever else [0, size - 2, size, 2 * size - 2]
    free = np.ix_(*[np.setdiff1d(np.arange(2 * size), held)] * 2)
    return 1 / eigh(K_g[free], K[free], eigvals_only=True)[-1]


def loaded(model, name, y, section, L, q, points, sign=1):
    (bar,) = model.chain(name, along_x(0, L, y=y)[::sign], section, q and down(q))
    for share, P in points.items():
        model.point_load(model.design, bar, down(P), at=(share * L, y, 0))


def assert_close(ours, section, L, moment, q, points, height, cantilever):
    """At most 1 % too high. Too low only where a load that steadies the beam is not relied on."""
    z_g = HEIGHTS[height] * section.dimensions.h
    largest = np.abs(moment(np.linspace(0, L, 401))).max()
    exact = largest * finite_elements(section, L, moment, q, points, z_g, cantilever)
    assert ours["M_cr"] < 1.01 * exact
    if z_g == 0 or ours["z_g"]:
        assert ours["M_cr"] > 0.99 * exact


@pytest.mark.parametrize("height", HEIGHTS)
@pytest.mark.parametrize(("profile", "L"), BEAMS)
def test_spans_agree_with_finite_elements(profile, L, height, tmp_path):
    model, cases, size = Model(), {}, 1e4
    for y, (case, (M_1, M_2, q, points)) in enumerate(SPANS.items()):
        M_1, M_2, q = size * M_1, size * M_2, size * q / L**2
        points = {share: size * P / L for share, P in points.items()}
        model.node((0, y, 0), FORK)
        model.node((L, y, 0), ROLLER)
        loaded(model, case, y, profile, L, q, points)
        model.at((0, y, 0), moment=(0, M_1, 0))
        model.at((L, y, 0), moment=(0, -M_2, 0))

        def moment(x, M_1=M_1, M_2=M_2, q=q, points=points):
            of_points = sum(P * np.minimum(x * (1 - a), a * (L - x)) for a, P in points.items())
            return M_1 + (M_2 - M_1) * x / L + q * x * (L - x) / 2 + of_points

        cases[case] = moment, q, points
    found = model.check(tmp_path, {"load_height": height})
    for case, loads in cases.items():
        assert_close(values(found[case], LTB), properties(profile), L, *loads, height, cantilever=False)


@pytest.mark.parametrize("height", HEIGHTS)
@pytest.mark.parametrize(("profile", "L"), BEAMS)
def test_cantilevers_drawn_either_way_agree_with_finite_elements(profile, L, height, tmp_path):
    model, cases = Model(), {}
    for case, (q, points) in CANTILEVERS.items():
        q, points = 1e3 * q, {share: 1e3 * P for share, P in points.items()}

        def moment(x, q=q, points=points):
            return -q * (L - x) ** 2 / 2 - sum(P * np.maximum(a * L - x, 0) for a, P in points.items())

        for sign in (1, -1):
            model.node((0, len(cases), 0), FIXED)
            loaded(model, f"{case} {sign}", len(cases), profile, L, q, points, sign)
            cases[f"{case} {sign}"] = moment, q, points
    found = model.check(tmp_path, {"load_height": height})
    for case, loads in cases.items():
        assert_close(values(found[case], LTB), properties(profile), L, *loads, height, cantilever=True)


def test_the_french_staad_beam_agrees_with_finite_elements(tmp_path):
    """The source's rounded C_1 and C_2 give nearly 3 % less than either."""
    profile = i_section("HD", 320, 300, 11.5, 20.5, 27)
    model = beam(5, profile, places=[2.5])
    model.at((2.5, 0, 0), down(30e3))
    ours = values(model.check(tmp_path)["B"], LTB)
    assert_close(
        ours, properties(profile), 5, lambda x: 15e3 * np.minimum(x, 5 - x), 0, {0.5: 30e3}, "top", False
    )


def test_a_uniform_moment_gives_the_closed_form(tmp_path):
    """SCI P364, example 3, prints 134.2 kNm; its section gives 133.577."""
    model = beam_column(9, i_section("UKB", 453.4, 189.9, 8.5, 12.7, 10.2), 0, 50e3, psi=1)
    assert values(model.check(tmp_path)["B"], LTB)["M_cr"] == approx(133.577e3, rel=0.01)


@pytest.mark.parametrize(
    ("psi", "C_1"), [(1, 1.0), (0.5, 1.31), (0, 1.77), (-0.5, 2.33), (-0.75, 2.57), (-1, 2.55)]
)
def test_end_moments_without_warping_give_the_known_C_1(psi, C_1, tmp_path):
    model = beam_column(12, DEEP_BOX, 0, 50e3, psi=psi)
    assert values(model.check(tmp_path)["B"], LTB)["C_1"] == approx(C_1, rel=0.01)


@pytest.mark.parametrize(("q", "P", "factor"), [(0, 1e3, 4.013), (1e3, 0, 12.85 / 2)])
def test_a_cantilever_without_warping_gives_timoshenkos_load(q, P, factor, tmp_path):
    model, section = Model(), properties(DEEP_BOX)
    model.node((0, 0, 0), FIXED)
    loaded(model, "B", 0, DEEP_BOX, 8, q, {1.0: P})
    ours = values(model.check(tmp_path, {"load_height": "shear_centre"})["B"], LTB)["M_cr"]
    assert ours == approx(factor / 8 * np.sqrt(E * section.I_z * G * section.I_t), rel=0.005)


@pytest.mark.parametrize(("height", "z_g"), [("top", 0.15), ("bottom", -0.15)])
def test_a_uniform_load_gives_the_three_factor_formula(height, z_g, tmp_path):
    section, C_1, C_2 = properties(IPE300), 1.127, 0.454
    N_z = np.pi**2 * E * section.I_z / 36
    root = np.sqrt(section.I_w / section.I_z + G * section.I_t / N_z + (C_2 * z_g) ** 2)
    ours = values(beam(q=5e3).check(tmp_path, {"load_height": height})["B"], LTB)
    assert (ours["M_cr"], ours["z_g"]) == approx((C_1 * N_z * (root - C_2 * z_g), z_g), rel=0.01)
