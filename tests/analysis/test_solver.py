"""The solver against closed forms, and on frames that cannot stand."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh

from ifccheck.analysis.solver import assemble
from ifccheck.analysis.sway import Struts, sway_modes
from ifccheck.model.response import MY, VZ, N
from tests.frames import EA, EIY, FIXED, HINGE, PINNED, RIGID, along, down, frame_of, loads_of

L, Q, P = 6.0, 10e3, 20e3
SPAN = [(0, 0, 0), (L, 0, 0)]
UNIFORM = [(0, 0, (0, L), (down(Q), down(Q)))]


def test_a_beam_that_could_spin_on_its_pins_is_solved():
    system = assemble(frame_of(SPAN, [(0, 1)], {0: PINNED, 1: PINNED}))
    response = system.solve(loads_of(line=UNIFORM))
    assert along(response, response.forces, 0, L / 2)[MY] == approx(Q * L**2 / 8)
    assert along(response, response.deflections, 0, L / 2)[2] == approx(-5 * Q * L**4 / (384 * EIY))
    assert not system.moving.any()
    assert not response.adrift.any()


def test_a_torque_sets_that_beam_spinning():
    system = assemble(frame_of(SPAN, [(0, 1)], {0: PINNED, 1: PINNED}))
    assert system.solve(loads_of(point=[(0, 0, 2.0, [0, 0, 0, 1e3, 0, 0])])).adrift.all()


def test_sprung_ends_take_part_of_the_fixing_moment():
    spring = [RIGID] * 4 + [2 * EIY / L, RIGID]
    frame = frame_of(SPAN, [(0, 1)], {0: FIXED, 1: FIXED}, {(0, 0): spring, (0, 1): spring})
    response = assemble(frame).solve(loads_of(line=UNIFORM))
    assert along(response, response.forces, 0, 0)[MY] == approx(-Q * L**2 / 24)


def test_rigid_arms_shorten_the_span_and_carry_its_moment():
    frame = frame_of([(-0.5, 0, 0), (L, 0, 0.3)], [(0, 1)], {0: FIXED}, offsets=[[(0.5, 0, 0), (0, 0, -0.3)]])
    response = assemble(frame).solve(loads_of(nodal=[(0, 1, [P, 0, -P, 0, 0, 0])]))
    assert along(response, response.forces, 0, 0)[MY] == approx(-P * (L + 0.3))
    assert response.reactions[0, 4, 0] == approx(-P * (L + 0.5 + 0.3))


def test_a_sloping_roller_pushes_along_the_beam():
    tilted = [[0.8, 0, 0.6], [0, 1, 0], [-0.6, 0, 0.8]]
    frame = frame_of(
        SPAN, [(0, 1)], {0: PINNED, 1: [0, RIGID, RIGID, 0, 0, 0]}, support_axes=[np.eye(3), tilted]
    )
    response = assemble(frame).solve(loads_of(line=UNIFORM))
    assert along(response, response.forces, 0, 1.0)[N] == approx(-0.75 * Q * L / 2)


def test_free_strain_stresses_a_bar_that_is_held():
    frame = frame_of(SPAN, [(0, 1)], {0: FIXED, 1: FIXED})
    response = assemble(frame).solve(loads_of(strain=[(0, 0, (2e-4, 0, -1e-3))]))
    assert along(response, response.forces, 0, 2.0)[[N, MY]] == approx([-2e-4 * EA, 1e-3 * EIY])


def test_a_settling_support_bends_a_fixed_beam():
    frame = frame_of(SPAN, [(0, 1)], {0: FIXED, 1: FIXED})
    response = assemble(frame).solve(loads_of(settlement=[(0, 1, down(0.01))]))
    assert along(response, response.forces, 0, 0)[MY] == approx(-6 * EIY * 0.01 / L**2)


def test_a_distributed_moment_is_resisted_by_a_couple():
    moment = [0, 0, 0, 0, Q, 0]
    frame = frame_of(SPAN, [(0, 1)], {0: PINNED, 1: PINNED})
    response = assemble(frame).solve(loads_of(line=[(0, 0, (0, L), (moment, moment))]))
    assert along(response, response.forces, 0, 2.0)[[VZ, MY]] == approx([-Q, 0], abs=1e-6)


@pytest.mark.parametrize("joint", [PINNED, HINGE])
def test_a_fully_pinned_tripod_solves(joint):
    feet = [(3 * np.cos(angle), 3 * np.sin(angle), 0) for angle in np.radians([10, 130, 250])]
    joints = {(bar, end): joint for bar in range(3) for end in (0, 1)}
    system = assemble(
        frame_of([*feet, (0, 0, 4)], [(0, 3), (1, 3), (2, 3)], dict.fromkeys(range(3), PINNED), joints)
    )
    response = system.solve(loads_of(nodal=[(0, 3, down(P))]))
    assert response.forces[:, N, 0, 0] == approx(-P / 3 * 5 / 4)
    assert not system.moving.any()
    assert not response.adrift.any()


def test_a_mechanism_is_named_and_the_rest_is_solved():
    nodes = [*SPAN, (L + 2, 0, 0), (0, 5, 0), (L, 5, 1)]
    frame = frame_of(nodes, [(0, 1), (1, 2), (3, 4)], {0: FIXED}, {(1, 0): HINGE})
    system = assemble(frame)
    response = system.solve(loads_of(line=[*UNIFORM, (0, 2, (0, L), (down(Q), down(Q)))]))
    assert system.moving.tolist() == [False, True, True]
    assert response.adrift[:, 0].tolist() == [False, False, True]
    assert along(response, response.forces, 0, 0)[MY] == approx(-Q * L**2 / 2, rel=1e-5)


def test_a_bar_released_along_its_length_at_both_ends_is_loose():
    sliding = [0] + [RIGID] * 5
    frame = frame_of(SPAN, [(0, 1)], {0: FIXED, 1: FIXED}, {(0, 0): sliding, (0, 1): sliding})
    assert assemble(frame).moving.all()


def test_a_long_chain_of_short_bars_is_not_taken_for_a_mechanism():
    count = 300
    frame = frame_of(
        [(L * i / count, 0, 0) for i in range(count + 1)], [(i, i + 1) for i in range(count)], {0: FIXED}
    )
    system = assemble(frame)
    assert not system.moving.any()
    response = system.solve(loads_of(nodal=[(0, count, down(P))]))
    assert response.displacements[count, 2, 0] == approx(-P * L**3 / (3 * EIY), rel=1e-4)


@pytest.mark.parametrize("columns", [1, 250])
def test_alpha_cr_of_sprung_columns_is_spring_times_height_over_load(columns):
    nodes = [(i, 0, z) for i in range(columns) for z in (0, 4)]
    springs = 1e5 * (1 + np.arange(columns))
    supports = {2 * i: PINNED for i in range(columns)}
    supports |= {2 * i + 1: [spring, RIGID, 0, 0, 0, RIGID] for i, spring in enumerate(springs)}
    frame = frame_of(nodes, [(2 * i, 2 * i + 1) for i in range(columns)], supports)
    compression = np.tile([[50e3, 150e3]], (columns, 1))
    struts = Struts(frame.ends, np.tile([1.0, 0, 0], (columns, 1)), compression[:, 1] / 4)
    modes = sway_modes(assemble(frame), struts, compression, limit=10)
    assert modes.lowest == approx(1e5 * 4 / 150e3)
    assert sorted(modes.alpha_cr) == approx([alpha for alpha in springs * 4 / 150e3 if alpha < 10])


def test_more_low_modes_than_are_sought_are_owned_up_to():
    columns = 250
    nodes = [(i, 0, z) for i in range(columns) for z in (0, 4)]
    supports = {2 * i: PINNED for i in range(columns)}
    supports |= {2 * i + 1: [1e5 + 1e3 * i, RIGID, 0, 0, 0, RIGID] for i in range(columns)}
    frame = frame_of(nodes, [(2 * i, 2 * i + 1) for i in range(columns)], supports)
    compression = np.full((columns, 1), 150e3)
    struts = Struts(frame.ends, np.tile([1.0, 0, 0], (columns, 1)), compression[:, 0] / 4)
    modes = sway_modes(assemble(frame), struts, compression, limit=10)
    assert modes.unsought <= (1e5 + 1e3 * len(modes.alpha_cr)) * 4 / 150e3 < 10


@pytest.mark.parametrize("link", [2e4, 1e9])
def test_a_hanger_steadies_a_column_only_as_far_as_their_link_lets_it(link):
    """A sprung column, linked at its head to the foot of a taut hanger: a problem of two freedoms."""
    spring, push, pull = 1e5, 40e3, 30e3
    nodes = [(0, 0, 0), (0, 0, 4), (2, 0, 4), (2, 0, 8)]
    supports = {0: FIXED, 1: [spring, RIGID, 0, 0, 0, 0], 2: [0, RIGID, 0, 0, 0, 0], 3: FIXED}
    joints = {(bar, end): PINNED for bar in range(3) for end in (0, 1)}
    rigidity = [[EA, EIY, EIY, 1], [2 * link, EIY, EIY, 1], [EA, EIY, EIY, 1]]
    frame = frame_of(nodes, [(0, 1), (1, 2), (2, 3)], supports, joints, rigidity=rigidity)
    struts = Struts(frame.ends[:1], np.array([[1.0, 0, 0]]), np.array([push]))
    modes = sway_modes(assemble(frame), struts, 4 * np.array([[push], [0], [-pull]]), limit=50)
    gains = eigh(np.diag([push, -pull]), [[spring + link, -link], [-link, link]], eigvals_only=True)
    assert modes.lowest == approx(1 / gains.max(), rel=1e-3)
