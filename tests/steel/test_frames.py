"""Restraints, sway and imperfections, on whole frames."""

import re
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from sample_models.builder import FIXED, FORK, HINGE, PINNED, ROLLER
from tests.steel.models import (
    FOOT,
    HEAD,
    HEB300,
    IPE200,
    IPE500,
    LTB,
    PINS,
    E,
    Model,
    along_x,
    beam,
    box,
    down,
    line,
    ratios,
    tube,
    values,
    verdict,
)
from tests.support import HEB200, IPE300, codes

ABOUT_Y, ABOUT_Z = "steel.flexural_buckling_y", "steel.flexural_buckling_z"
EI = E * 5696e-8  # HE 200 B


def alpha_cr(model):
    (finding,) = (each for each in model.results.findings if each.code == "alpha_cr")
    return float(re.search(r"for sway is ([\d.e+]+\d|\d)", finding.text)[1])


def portal(foot, P, wind=0.0, bars=1):
    model = Model()
    for name, x in (("left", 0), ("right", 6)):
        model.node((x, 0, 0), foot)
        model.chain(name, line((x, 0, 0), (x, 0, 4), bars), HEB200)
        model.at((x, 0, 4), (wind / 2, 0, -P))
    model.chain("beam", line((0, 0, 4), (6, 0, 4), bars), HEB200, down(1.0))
    return model


@pytest.mark.parametrize("bars", [1, 3])
@pytest.mark.parametrize(
    ("foot", "equation", "bracket"),
    [(PINNED, lambda u: u * np.tan(u) - 4, (0.1, 1.5)), (FIXED, lambda u: u / np.tan(u) + 4, (1.6, 3.1))],
)
def test_alpha_cr_of_a_portal_is_the_closed_form(foot, equation, bracket, bars, tmp_path):
    """With u = h sqrt(N / EI), and 6 h / L = 4 for the beam's restraint."""
    model = portal(foot, 200e3, bars=bars)
    model.check(tmp_path)
    assert alpha_cr(model) == approx(brentq(equation, *bracket) ** 2 * EI / 16 / 200e3, rel=0.02)


@pytest.mark.parametrize(
    ("P", "analysis", "expected"),
    [
        (110e3, {}, ("pass",)),
        (125e3, {}, ("incomplete", "second_order")),
        (125e3, {"braced": True}, ("pass",)),
        (125e3, {"second_order": False}, ("pass",)),
        (110e3, {"second_order": True}, ("incomplete", "second_order")),
        (1300e3, {"second_order": False, "imperfections": False}, ("incomplete", "second_order")),
    ],
)
def test_a_portal_below_alpha_cr_10_does_not_pass(P, analysis, expected, tmp_path):
    """Its critical load is 1196 kN on each column."""
    assert verdict(portal(PINNED, P).check(tmp_path, analysis=analysis)["left"]) == expected


def test_a_leaning_column_shares_the_doubt_of_the_post_that_holds_it(tmp_path):
    model = Model()
    model.node((0, 0, 0), FIXED)
    model.node((6, 0, 0), PINNED)
    model.chain("post", [(0, 0, 0), (0, 0, 4)], HEB200)
    model.chain("leaning", [(6, 0, 0), (6, 0, 4)], HEB200)
    model.chain("link", along_x(0, 6, z=4), q=down(1.0), releases=PINS)
    model.at((6, 0, 4), down(400e3))
    found = model.check(tmp_path)
    assert alpha_cr(model) == approx(3 * EI / 16 / 400e3, rel=0.01)
    assert verdict(found["post"]) == verdict(found["leaning"]) == ("incomplete", "second_order")


def test_a_hinge_within_a_column_is_a_way_to_sway(tmp_path):
    """The short link overturns the cantilever under it, far below the Euler load of the whole."""
    model = Model()
    model.node((0, 0, 0), FIXED)
    model.node((0, 0, 4), HEAD)
    model.chain("post", [(0, 0, 0), (0, 0, 3.8)], HEB200)
    model.chain("link", [(0, 0, 3.8), (0, 0, 4)], HEB200, releases=(HINGE, None))
    model.at((0, 0, 4), down(500e3))
    assert "second_order" in verdict(model.check(tmp_path)["post"])
    assert alpha_cr(model) == approx(3 * E * 2003e-8 / 3.8**3 / (1 / 3.8 + 1 / 0.2) / 500e3, rel=0.02)


def test_imperfections_hold_back_only_a_member_that_they_make_fail(tmp_path):
    """Wind on a portal with phi N = 1 kN beside it on each column, by (6.61)."""
    settings = {"every": {"deflection_limit": 10, "ltb_length_m": 0}, "analysis": {"second_order": False}}

    def column(wind):
        return portal(PINNED, 200e3, wind).check(tmp_path, **settings)["right"]

    winds = [100e3, 110e3]
    low, high = (column(wind).utilisation for wind in winds)
    limit = winds[0] + (1 - low) / (high - low) * 10e3
    assert verdict(column(limit - 3e3)) == ("pass",)
    assert verdict(column(limit - 1e3)) == ("incomplete", "imperfections")
    assert verdict(column(limit + 1e3)) == ("fail",)


def test_a_flagpole_takes_twice_its_length_and_needs_no_sway_check(tmp_path):
    model = Model()
    model.node((0, 0, 0), FIXED)
    model.chain("P", line((0, 0, 0), (0, 0, 4), 2), HEB200)
    model.at((0, 0, 4), (3e3, 0, -250e3))
    element = model.check(tmp_path)["P"]
    assert verdict(element) == ("pass",)
    assert values(element, ABOUT_Y)["N_cr"] == approx(np.pi**2 * EI / 64, rel=1e-3)
    assert values(element, ABOUT_Z)["L_cr"] == approx(8)
    assert values(element, "steel.member_interaction_y")["C_my"] == 0.9


def storeys(braced_bays):
    """Three storeys of pinned beams on four continuous columns, with diagonals in some of the four sides."""
    model, corners = Model(), [(0, 0), (6, 0), (6, 6), (0, 6)]
    for n, (x, y) in enumerate(corners):
        model.node((x, y, 0), FOOT)
        model.chain(f"C{n}", line((x, y, 0), (x, y, 10.5), 3), HEB200)
        beyond = corners[(n + 1) % 4]
        for z in (3.5, 7.0, 10.5):
            model.chain(f"B{n}.{z}", [(x, y, z), (*beyond, z)], q=down(8e3), releases=PINS)
            if n in braced_bays:
                model.chain(f"D{n}.{z}", [(x, y, z - 3.5), (*beyond, z)], tube(114.3, 5), releases=PINS)
    return model


def test_a_braced_building_passes_with_columns_held_at_each_floor(tmp_path):
    found = storeys({0, 1, 2, 3}).check(tmp_path)
    assert {verdict(element) for element in found.values()} == {("pass",)}
    assert [values(found["C0"], mode)["L_cr"] for mode in (ABOUT_Y, ABOUT_Z)] == approx([3.5, 3.5])


def test_no_column_passes_in_a_building_braced_one_way(tmp_path):
    found = storeys({0, 2}).check(tmp_path)
    assert "pass" not in {found[f"C{n}"].status for n in range(4)}


@pytest.mark.parametrize(("tied", "expected"), [(False, 8), (True, 4)])
def test_a_joist_restrains_girders_only_if_it_is_tied(tied, expected, tmp_path):
    model = Model()
    for y in (0, 3):
        model.supports(FORK, *along_x(0, 8, y=y))
        model.chain(f"G{y}", along_x(0, 4, 8, y=y), IPE500, down(10e3))
    model.chain("J", [(4, 0, 0), (4, 3, 0)], IPE200, down(1e3), releases=PINS)
    if tied:
        model.chain("D", [(0, 0, 0), (4, 3, 0)], tube(76.1, 4), releases=PINS)
    assert values(model.check(tmp_path)["G0"], LTB)["L"] == approx(expected)


@pytest.mark.parametrize(("stiffness", "expected"), [(1e3, 6), (1e8, 3), (True, 3)])
def test_a_soft_spring_is_no_restraint(stiffness, expected, tmp_path):
    model = beam(q=10e3, places=[3])
    model.node((3, 0, 0), (False, stiffness, False, False, False, False))
    model.at((6, 0, 0), (-10e3, 0, 0))
    element = model.check(tmp_path)["B"]
    assert (values(element, LTB)["L"], values(element, ABOUT_Z)["L_cr"]) == approx((expected, expected))


@pytest.mark.parametrize(("head", "expected"), [(HINGE, 12), (None, 6)])
def test_a_pinned_prop_does_not_stop_a_beam_twisting(head, expected, tmp_path):
    model = beam(12, q=10e3, places=[6])
    model.node((6, 0, -3), FOOT)
    model.chain("prop", [(6, 0, -3), (6, 0, 0)], HEB200, releases=(None, head))
    model.at((6, 0, 0), (0, 10, 0))  # so that it is no plane frame
    assert values(model.check(tmp_path)["B"], LTB)["L"] == approx(expected)


def test_a_pinned_trimmer_does_not_stop_a_cantilever_twisting(tmp_path):
    def M_cr(trimmed):
        model = Model()
        for y in (0, 3):
            model.node((0, y, 0), FIXED)
            model.chain(f"C{y}", along_x(0, 3, y=y))
            model.at((3, y, 0), down(10e3))
        if trimmed:
            model.chain("T", [(3, 0, 0), (3, 3, 0)], IPE200, releases=PINS)
        return values(model.check(tmp_path)["C0"], LTB)["M_cr"]

    assert M_cr(trimmed=True) == approx(M_cr(trimmed=False))


def test_a_long_ltb_length_overrules_the_members_that_frame_in(tmp_path):
    model = beam(q=5e3, places=[3])
    model.node((3, 2, 0), PINNED)
    model.chain("tie", [(3, 0, 0), (3, 2, 0)], tube(76.1, 4), releases=PINS)
    assert values(model.check(tmp_path)["B"], LTB)["L"] == approx(3)
    alone = ratios(beam(q=5e3).check(tmp_path)["B"])[LTB]
    assert ratios(model.check(tmp_path, {"ltb_length_m": 6})["B"])[LTB] == approx(alone)


def test_an_ordinary_pitched_portal_passes(tmp_path):
    model = Model()
    for name, x in (("left", 0), ("right", 16)):
        model.node((x, 0, 0), PINNED)
        model.chain(f"{name} column", [(x, 0, 0), (x, 0, 5)], IPE500)
        model.chain(f"{name} rafter", [(x, 0, 5), (8, 0, 6.5)], IPE500, down(9e3))
    found = model.check(tmp_path, {"ltb_length_m": 1.8, "buckling_length_z_m": 1.8})
    assert {verdict(element) for element in found.values()} == {("pass",)}
    assert values(found["left rafter"], ABOUT_Y)["L_cr"] == approx(2 * np.hypot(8, 1.5))
    assert values(found["left rafter"], "deflection.total")["L"] == approx(2 * np.hypot(8, 1.5))
    assert "plane_frame" in codes(model.results.assumptions)


def arch(P, crown=None):
    """A parabola of 20 m by 4 m, with a load that does not bend it."""
    model = Model()
    points = [(x, 0, 4 - (x - 10) ** 2 / 25) for x in range(0, 21, 2)]
    model.supports(PINNED, points[0], points[-1])
    section = box(120, 120, 6.3)
    model.chain("A", points[:5], section)
    model.chain("A2", points[4:6], section, releases=(None, crown))
    model.chain("A3", points[5:], section)
    for point in points[1:-1]:
        model.at(point, down(P))
    return model, sum(np.linalg.norm(np.diff(points, axis=0), axis=1))


def test_an_arch_that_buckles_only_as_a_straight_bar_is_no_sure_failure(tmp_path):
    model, length = arch(6e3)
    held = {"buckling_length_z_m": 2}
    assert verdict(model.check(tmp_path, held)["A"]) == ("incomplete", "curved")
    assert verdict(model.check(tmp_path, held | {"buckling_length_y_m": 0.55 * length})["A"]) == ("pass",)
    assert verdict(model.check(tmp_path, held | {"buckling_length_y_m": length})["A"]) == ("fail",)


def test_a_three_hinged_arch_buckles_over_more_than_its_half(tmp_path):
    model, length = arch(3e3, HINGE)
    assert values(model.check(tmp_path)["A"], ABOUT_Y)["L_cr"] > 0.58 * length


def mixed_beam(places, turned=(), flipped=(), linked=True):
    """An overhanging beam-column with loads of every kind, cut at `places`."""
    model, cuts = Model(), sorted({0, 6, 8, *places})
    model.node((0, 0, 0), FORK)
    model.node((6, 0, 0), ROLLER)
    bars = []
    for n, (a, b) in enumerate(pairwise(cuts)):
        ends = along_x(a, b)[:: -1 if n in turned else 1]
        bars.append(model.member(f"B{n}", *ends, IPE300, z=(0, 0, -1 if n in flipped else 1)))
        model.line_load(model.design, bars[-1], (0, 300, -6e3))
        if a <= 2.2 < b:
            model.point_load(model.design, bars[-1], down(9e3), at=(2.2, 0, 0))
    model.at((6, 0, 0), (-40e3, 0, 0))
    if linked:
        model.element("IfcBeam", "B", bars)
    return model


def envelope(found):
    ids = {check_id for element in found.values() for check_id in ratios(element)}
    return {each: max(ratios(element).get(each, 0) for element in found.values()) for each in ids}


@pytest.mark.parametrize("linked", [True, False])
@pytest.mark.parametrize(
    ("turned", "flipped"), [((), ()), ((0, 2, 5), ()), ((1,), (0, 3, 4)), (range(6), range(6))]
)
def test_splitting_a_member_changes_nothing(turned, flipped, linked, tmp_path):
    whole = envelope(mixed_beam([]).check(tmp_path))
    assert envelope(mixed_beam([1, 2.2, 4.5, 7], turned, flipped, linked).check(tmp_path)) == approx(
        whole, rel=2e-3
    )


def random_frame(seed, scale=1.0, angle=0.0, shift=(0, 0, 0)):
    """Two bays by one, of two storeys, with random sections, pins and loads."""
    rng, model = np.random.default_rng(seed), Model()
    sections = [IPE300, HEB200, HEB300, box(200, 100, 8), box(150, 150, 8), tube(168.3, 8)]
    turn = np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])

    def place(point):
        return tuple((turn @ np.multiply(point, (5, 4, 3)) + shift).tolist())

    for node in np.ndindex(3, 2, 3):
        if node[2] == 0:
            model.node(place(node), FIXED)
        for step in np.eye(3, dtype=int):
            end = node + step
            if (end < (3, 2, 3)).all() and end[2]:
                pins = PINS if not step[2] and rng.random() < 0.3 else (None, None)
                web = tuple(turn[:, 0]) if step[2] else None
                q = scale * turn @ rng.uniform((-1e3, -1e3, -30e3), (1e3, 1e3, 5e3))
                section, name = sections[rng.integers(len(sections))], f"{node}{step}"
                model.chain(name, [place(node), place(end)], section, tuple(q.tolist()), z=web, releases=pins)
    return model


@pytest.mark.parametrize("seed", range(3))
def test_turning_and_shifting_a_frame_changes_nothing(seed, tmp_path):
    plain = random_frame(seed).check(tmp_path)
    moved = random_frame(seed, angle=0.6 + seed, shift=(1200, -800, 50)).check(tmp_path)
    for name, element in plain.items():
        assert verdict(moved[name]) == verdict(element)
        assert ratios(moved[name]) == approx(ratios(element), rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("seed", range(3))
def test_more_load_never_turns_a_failure_into_a_pass(seed, tmp_path):
    failed = set()
    for scale in (0, 1e-7, 1e-5, 1, 2, 4, 30, 1e4):
        found = random_frame(seed, scale).check(tmp_path)
        assert all("no_number" not in verdict(element) for element in found.values())
        assert all(found[name].status != "pass" for name in failed)
        failed |= {name for name, element in found.items() if element.status == "fail"}
        assert scale >= 1 or not failed
    assert len(failed) > len(found) / 2


def test_a_skew_joist_between_two_girders_holds_neither(tmp_path):
    model = Model()
    for y, x in ((0, 3.2), (3, 4.8)):
        model.supports(FORK, *along_x(0, 8, y=y))
        model.chain(f"G{y}", along_x(0, x, 8, y=y), IPE500, down(10e3))
    model.chain("J", [(3.2, 0, 0), (4.8, 3, 0)], IPE200, down(1e3), releases=PINS)
    assert values(model.check(tmp_path)["G0"], LTB)["L"] == approx(8)


@pytest.mark.parametrize(("stiffness", "expected"), [(1.0, 6), (3e5, 6), (2e6, 3), (True, 3)])
def test_a_tie_holds_a_beam_only_if_its_anchor_is_stiff(stiffness, expected, tmp_path):
    """Winter's stiffness for a full brace, 16 pi² EI / L³, is 0.93 MN/m."""
    model = beam(q=10e3, places=[3])
    model.node((3, 3, 0), (True, stiffness, True, False, True, False))
    model.chain("J", [(3, 0, 0), (3, 3, 0)], IPE200, down(1e3), releases=(HINGE, None))
    assert values(model.check(tmp_path)["B"], LTB)["L"] == approx(expected)


@pytest.mark.parametrize("support", [(True, *[False] * 5), (False, False, 1.0, False, False, False)])
def test_a_plane_frame_is_not_held_at_what_is_no_bearing(support, tmp_path):
    model = beam(q=10e3, places=[3])
    model.node((3, 0, 0), support)
    assert values(model.check(tmp_path)["B"], LTB)["L"] == approx(6)


@pytest.mark.parametrize(("height", "expected"), [(1.5, ("incomplete", "load_on_post")), (-1.5, ("pass",))])
def test_a_load_may_hang_from_a_beam_but_not_stand_high_on_it(height, expected, tmp_path):
    model = beam(places=[3])
    model.chain("post", [(3, 0, 0), (3, 0, height)], HEB200)
    model.at((3, 0, height), down(30e3))
    assert verdict(model.check(tmp_path)["B"]) == expected


def test_a_column_between_a_pin_and_a_roller_is_a_plane_frame(tmp_path):
    model = Model()
    model.node((0, 0, 0), PINNED)
    model.node((0, 0, 4), (True, *[False] * 5))
    model.chain("C", [(0, 0, 0), (0, 0, 4)], HEB200)
    model.at((0, 0, 4), down(500e3))
    column = model.check(tmp_path)["C"]
    assert (column.status, values(column, ABOUT_Z)["L_cr"]) == ("pass", approx(4))
    assert "plane_frame" in codes(column.assumptions)


def test_a_member_with_no_force_has_a_utilisation_of_zero(tmp_path):
    model = beam(q=1e3)
    model.chain("post", [(6, 0, 0), (6, 0, -1)], HEB200)
    post = model.check(tmp_path, every={"deflection_limit": 1e-3})["post"]
    assert (post.status, post.utilisation) == ("pass", approx(0, abs=1e-5))
