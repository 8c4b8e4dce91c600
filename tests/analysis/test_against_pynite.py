"""Seeded random space frames, solved here and by PyNite."""

import itertools

import numpy as np
import pytest
from Pynite import FEModel3D

from ifccheck.analysis import factor
from ifccheck.analysis.solver import assemble
from ifccheck.model.response import MY, MZ, VY, VZ, N, T
from tests.frames import RIGID, along, frame_of, loads_of

E, G = 210e9, 81e9
FREEDOMS = ["DX", "DY", "DZ", "RX", "RY", "RZ"]
FORCES = ["FX", "FY", "FZ", "MX", "MY", "MZ"]


def twin_frames(seed):
    """A skewed two-storey frame with braces, releases, springs, rolled members and partial loads."""
    rng = np.random.default_rng(seed)
    grid = list(itertools.product(range(3), range(2), range(3)))
    nodes = np.array(grid) * [5.0, 4.0, 3.0] + rng.uniform(-0.6, 0.6, (len(grid), 3))
    steps = {(0, 0, 1): 1.0, (1, 0, 0): 1.0, (0, 1, 0): 1.0, (1, 0, 1): 0.4}
    pairs = itertools.combinations(range(len(grid)), 2)
    ends = [(i, j) for i, j in pairs if rng.random() < steps.get(tuple(np.subtract(grid[j], grid[i])), 0)]

    model = FEModel3D()
    model.add_material("steel", E, G, 0.3, 0)
    model.add_load_combo("all", {"Case 1": 1.0})
    supports, joints, axes, rigidity, nodal, point, line = {}, {}, [], [], [], [], []
    for node, position in enumerate(nodes):
        model.add_node(f"N{node}", *position)
        if grid[node][2] == 0:
            supports[node] = [RIGID if rng.random() < 0.6 else 10 ** rng.uniform(6, 8) for _ in range(6)]
            model.def_support(f"N{node}", *(stiffness == RIGID for stiffness in supports[node]))
            for freedom, stiffness in zip(FREEDOMS, supports[node], strict=True):
                if stiffness != RIGID:
                    model.def_support_spring(f"N{node}", freedom, stiffness)
        elif rng.random() < 0.5:
            nodal.append((0, node, rng.uniform(-2e4, 2e4, 6)))
            for direction, value in zip(FORCES, nodal[-1][2], strict=True):
                model.add_node_load(f"N{node}", direction, value)

    for bar, (i, j) in enumerate(ends):
        name = f"M{bar}"
        A, Iy, Iz, It = rng.uniform([3e-3, 5e-5, 5e-6, 2e-7], [1e-2, 3e-4, 4e-5, 2e-6])
        model.add_section(name, A, Iy, Iz, It)
        model.add_member(name, f"N{i}", f"N{j}", "steel", name, rotation=rng.uniform(0, 360))
        axes.append(model.members[name].T()[:3, :3])
        rigidity.append([E * A, E * Iy, E * Iz, G * It])
        if grid[i][:2] != grid[j][:2]:
            released = np.zeros((2, 6), dtype=bool)
            released[:, 4:] = rng.random((2, 2)) < 0.4
            released[rng.integers(2), 3] = rng.random() < 0.3
            model.def_releases(name, *released.ravel().tolist())
            joints |= {(bar, end): np.where(released[end], 0, RIGID) for end in (0, 1)}
        length = np.linalg.norm(nodes[j] - nodes[i])
        x, (start, stop), direction = (
            np.sort(rng.uniform(0, length, 2)),
            rng.uniform(-9e3, 9e3, 2),
            rng.integers(3),
        )
        model.add_member_dist_load(name, FORCES[direction], start, stop, *x)
        line.append((0, bar, x, np.outer([start, stop], np.eye(6)[direction])))
        x, value, direction = rng.uniform(0, length), rng.uniform(-2e4, 2e4), rng.integers(6)
        value = value / 20 if direction > 2 else value
        model.add_member_pt_load(name, FORCES[direction], value, x)
        point.append((0, bar, x, value * np.eye(6)[direction]))

    model.analyze_linear(check_stability=False)
    frame = frame_of(nodes, ends, supports, joints, axes=axes, rigidity=rigidity)
    return model, frame, loads_of(nodal=nodal, point=point, line=line)


def assert_agree(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6 * np.abs(theirs).max())


@pytest.mark.parametrize("seed", range(8))
def test_forces_reactions_and_deflections_agree(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(factor, "_MOST_BAND_BYTES", 0)  # the solver for wide bands
    model, frame, loads = twin_frames(seed)
    response = assemble(frame).solve(loads)

    nodes = model.nodes.values()
    assert_agree(response.displacements[..., 0], [[getattr(n, f)["all"] for f in FREEDOMS] for n in nodes])
    assert_agree(response.reactions[..., 0], [[getattr(n, f"Rxn{f}")["all"] for f in FORCES] for n in nodes])

    members = list(model.members.values())
    places = [
        (bar, share * frame.lengths[bar]) for bar in range(len(members)) for share in (0, 0.27, 0.5, 0.83)
    ]
    forces = np.array([along(response, response.forces, bar, x) for bar, x in places])
    theirs = {  # PyNite counts compression and hogging as positive
        N: lambda member, x: -member.axial(x, "all"),
        VY: lambda member, x: member.shear("Fy", x, "all"),
        VZ: lambda member, x: member.shear("Fz", x, "all"),
        T: lambda member, x: -member.torque(x, "all"),
        MY: lambda member, x: -member.moment("My", x, "all"),
        MZ: lambda member, x: -member.moment("Mz", x, "all"),
    }
    for force, value in theirs.items():
        assert_agree(forces[:, force], [value(members[bar], x) for bar, x in places])
    deflections = [along(response, response.deflections, bar, x) for bar, x in places]
    assert_agree(
        deflections, [[members[bar].deflection(d, x, "all") for d in ("dx", "dy", "dz")] for bar, x in places]
    )
