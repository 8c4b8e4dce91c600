"""Limits on deflection, and the spans that it is measured over."""

import pytest
from pytest import approx

from sample_models.builder import FIXED, FORK, PINNED, ROLLER
from tests.steel.models import (
    FOOT,
    HEAD,
    HEB300,
    IPE200,
    IPE500,
    PINS,
    E,
    Model,
    along_x,
    beam,
    box,
    down,
    line,
    properties,
    ratios,
)
from tests.support import IPE300, check_of

EI = E * 8356e-8  # IPE 300
TOTAL, VARIABLE = "deflection.total", "deflection.variable"
CHORD = box(100, 100, 5)


def sag(q, L, stiffness=EI):
    return 5 * q * L**4 / (384 * stiffness)


def measured(element, check_id=TOTAL):
    check = check_of(element, check_id)
    return check.effect, check.values["L"]


@pytest.mark.parametrize(
    ("annex", "L", "total", "variable"),
    [
        ("EN", 6, sag(9e3, 6) / 0.024, sag(4e3, 6) / 0.02),
        ("UK", 6, 0, sag(4e3, 6) / (6 / 360)),
        ("UA", 6, sag(5e3 + 0.35 * 4e3, 6) / 0.03, sag(4e3, 6) / 0.02),
        ("UA", 9, sag(5e3 + 0.35 * 4e3, 9) / ((0.03 + 0.048) / 2), sag(4e3, 9) / 0.03),
    ],
)
def test_each_annex_has_its_limits(annex, L, total, variable, tmp_path):
    model = beam(L, q=5e3)
    model.line_load(model.case("Q", "imposed"), model.bars[0], down(4e3))
    found = ratios(model.check(tmp_path, annex=annex, cases=[{"name": "Q", "category": "B"}])["B"])
    assert (found.get(TOTAL, 0), found[VARIABLE]) == approx((total, variable), rel=1e-3)


@pytest.mark.parametrize(
    ("q", "precamber", "expected"),
    [(20e3, 10, sag(20e3, 6) - 0.01), (20e3, 40, 0), (-20e3, 10, sag(20e3, 6))],
)
def test_a_precamber_makes_up_for_sag_alone(q, precamber, expected, tmp_path):
    element = beam(q=q, places=[2]).check(tmp_path, {"precamber_mm": precamber})["B"]
    assert ratios(element).get(TOTAL, 0) * 0.024 == approx(expected, abs=2e-5)


def test_a_precamber_leaves_variable_and_sideways_deflection_alone(tmp_path):
    model = beam(q=1e3)
    model.line_load(model.case("W", "wind"), model.bars[0], (0, 1e3, 0))
    element = model.check(tmp_path, {"precamber_mm": 20})["B"]
    for check_id in (TOTAL, VARIABLE):
        assert measured(element, check_id)[0] == approx(sag(1e3, 6, E * 603.8e-8), rel=1e-3)


def test_a_continuous_beam_is_measured_span_by_span(tmp_path):
    model = beam(12, q=10e3, places=[6])
    model.node((6, 0, 0), ROLLER)
    assert measured(model.check(tmp_path)["B"]) == approx((10e3 * 6**4 / (184.6 * EI), 6), rel=1e-3)


def test_a_soft_spring_does_not_halve_the_span(tmp_path):
    model = beam(q=10e3, places=[3])
    model.node((3, 0, 0), (False, False, 5e4, False, False, False))
    assert measured(model.check(tmp_path)["B"]) == approx((sag(10e3, 6), 6), rel=0.02)


def overhanging(reach, q=None):
    model = Model()
    model.node((0, 0, 0), FORK)
    model.node((6, 0, 0), ROLLER)
    model.chain("B", along_x(0, 6, 6 + reach), q=q)
    return model


def test_an_overhang_includes_the_turning_of_its_root(tmp_path):
    model = overhanging(2)
    model.at((8, 0, 0), down(20e3))
    element = model.check(tmp_path, {"precamber_mm": 20})["B"]
    assert measured(element) == approx((20e3 * 4 * 8 / (3 * EI), 4), rel=1e-3)


def test_a_stub_that_its_back_span_tilts_does_not_govern(tmp_path):
    element = overhanging(0.3, down(22e3)).check(tmp_path, {"ltb_length_m": 0})["B"]
    assert element.status == "pass"
    assert measured(element) == approx((sag(22e3, 6), 6), rel=0.01)


def test_a_girder_spans_past_its_joists_and_they_span_between_girders(tmp_path):
    model = Model()
    for y in (0, 5, 10):
        model.node((0, y, 0), FORK)
        model.node((9, y, 0), FORK)
        model.chain(f"G{y}", along_x(0, 3, 6, 9, y=y), IPE500)
    for x in (3, 6):
        for y in (0, 5):
            model.chain(f"J{x}.{y}", [(x, y, 0), (x, y + 5, 0)], q=down(10e3), releases=PINS)
    found = model.check(tmp_path)
    assert measured(found["G5"]) == approx((23 * 50e3 * 9**3 / (648 * E * 48200e-8), 9), rel=1e-3)
    assert measured(found["J3.0"]) == approx((sag(10e3, 5), 5), rel=1e-3)


def test_joists_that_run_over_girders_span_between_them(tmp_path):
    model = Model()
    for y in (0, 5, 10):
        model.supports(PINNED, *along_x(0, 2, y=y))
        model.chain(f"G{y}", along_x(0, 1, 2, y=y), IPE500)
    model.chain("J", line((1, 0, 0), (1, 10, 0), 2), IPE200, down(5e3))
    assert measured(model.check(tmp_path)["J"]) == approx((5e3 * 5**4 / (184.6 * E * 1943e-8), 5), rel=0.02)


@pytest.mark.parametrize("backed", [False, True])
def test_cantilevers_stay_cantilevers_behind_an_edge_beam(backed, tmp_path):
    """The edge beam helps the middle one. With `backed`, the building reaches past the tips elsewhere."""
    model = Model()
    for y, q in ((0, 10e3), (3, 20e3), (6, 10e3)):
        model.node((0, y, 0), FIXED)
        model.chain(f"C{y}", along_x(0, 3, y=y), q=down(q))
    model.chain("edge", line((3, 0, 0), (3, 6, 0), 2), IPE200)
    if backed:
        model.node((9, 9, 0), FIXED)
        model.chain("far", [(0, 6, 0), (9, 9, 0)])
    w, L = measured(model.check(tmp_path)["C3"])
    assert approx(6) == L
    assert 0.7 < w / (20e3 * 3**4 / (8 * EI)) < 1


def truss(panels, depth, pinned, split=1, q=None):
    """A Pratt truss with panels 2 m long. Its chords are single elements unless it is pinned."""
    model, options = Model(), {"releases": PINS} if pinned else {}
    for name, z in (("bottom", 0), ("top", depth)):
        model.chain(name, line((0, 0, z), (2 * panels, 0, z), panels * split), CHORD, q, **options)
    for n in range(panels + 1):
        model.chain(f"post {n}", [(2 * n, 0, 0), (2 * n, 0, depth)], CHORD, **options)
    for n in range(panels):
        high, low = (n, n + 1) if 2 * n < panels else (n + 1, n)
        model.chain(f"diagonal {n}", [(2 * high, 0, depth), (2 * low, 0, 0)], CHORD, **options)
    return model


@pytest.mark.parametrize(("pinned", "split"), [(True, 1), (False, 1), (False, 2)])
def test_a_truss_is_measured_as_a_whole(pinned, split, tmp_path):
    model = truss(10, 1.0, pinned, split, down(1.7e3))
    model.node((0, 0, 0), FORK)
    model.node((20, 0, 0), ROLLER)
    found = model.check(tmp_path)
    as_beam = sag(3.4e3, 20, E * properties(CHORD).A / 2)
    for chord in ("top", "bottom"):
        w, L = measured(found[chord])
        assert approx(20) == L
        assert 1 < w / as_beam < 1.15
    assert {element.status for element in found.values()} == {"pass"}


def test_a_chord_whose_panels_sag_is_still_measured_as_a_whole(tmp_path):
    model = truss(10, 1.0, False, 4, down(8e3))
    model.node((0, 0, 0), FORK)
    model.node((20, 0, 0), ROLLER)
    assert measured(model.check(tmp_path)["top"])[1] == approx(20)


@pytest.mark.parametrize("pinned", [True, False])
def test_a_cantilever_truss_is_measured_from_its_root(pinned, tmp_path):
    model = truss(4, 1.0, pinned)
    model.supports(PINNED, (0, 0, 0), (0, 0, 1))
    model.at((8, 0, 1), down(20e3))
    w, L = measured(model.check(tmp_path)["top"])
    assert approx(16) == L
    assert 1 < w / (20e3 * 8**3 / (3 * E * properties(CHORD).A / 2)) < 1.2


def test_rails_do_not_shorten_a_wind_post(tmp_path):
    model = Model()
    for y in (0, 5):
        model.node((0, y, 0), FOOT)
        model.node((0, y, 9), HEAD)
        model.chain(f"P{y}", line((0, y, 0), (0, y, 9), 3), IPE300, (3e3, 0, 0))
    for z in (3, 6):
        model.chain(f"R{z}", [(0, 0, z), (0, 5, z)], IPE200, releases=PINS)
    assert measured(model.check(tmp_path)["P0"]) == approx((sag(3e3, 9), 9), rel=1e-3)


def test_a_flagpole_is_measured_from_its_foot(tmp_path):
    model = Model()
    model.node((0, 0, 0), FIXED)
    model.chain("P", line((0, 0, 5), (0, 0, 0), 2), HEB300, (2e3, 0, 0))
    assert measured(model.check(tmp_path)["P"]) == approx((2e3 * 5**4 / (8 * E * 25170e-8), 10), rel=1e-3)
