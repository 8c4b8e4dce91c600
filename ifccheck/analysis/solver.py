"""Assembles and factorises a frame once, then solves it for any loads."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ifccheck.analysis.bars import Bars, build_bars
from ifccheck.analysis.diagrams import BarLoads, cut, integrate
from ifccheck.analysis.factor import Solve, factorise, free_motions
from ifccheck.model.arrays import Bools, Floats, Ints
from ifccheck.model.frame import Frame, Loads, at_nodes
from ifccheck.model.response import Response

# Relative to the stiffness of the bars at a node:
_FIRM = 1e3  # holds a plane frame in its plane
_SOFT = 1e-10  # holds a mechanism, so that the rest of the frame can be solved
_STILL = 1e-6  # the share of the largest motion below which a node counts as not moving


@dataclass(frozen=True, eq=False)
class System:
    """A factorised frame. Freedoms are numbered six to a node, along the axes of its support."""

    frame: Frame
    bars: Bars
    stiffness: sparse.csr_array  # of the bars alone
    springs: Floats  # (freedoms,): of the supports that are not rigid
    free: Ints  # the freedoms that no support fixes
    scale: Floats  # (freedoms,)
    soft: sparse.csr_array  # the springs that hold mechanisms
    solve_scaled: Solve
    moving: Bools  # (bars,): can move from its place without straining anything
    slack: Bools  # (bars,): can move, or spin about its own axis

    def solve(self, loads: Loads) -> Response:
        frame, bars = self.frame, self.bars
        on_bars = cut(frame, loads)
        clamping = self._clamping(on_bars, loads.cases)
        slip = bars.give @ clamping[bars.jointed]
        fixing = clamping.copy()
        fixing[bars.jointed] -= bars.clamped[bars.jointed] @ slip

        freedoms = _freedoms(frame)
        applied = self._to_supports(loads.on_nodes(len(frame.nodes)).transpose(0, 2, 1))
        np.subtract.at(applied, freedoms, bars.transfer.transpose(0, 2, 1) @ fixing)
        settlement = at_nodes(loads.settlement, len(frame.nodes), loads.cases)
        ground = self._to_supports(settlement.transpose(0, 2, 1))
        moved = ground.copy()
        moved[self.free] = 0
        driving = applied - self.stiffness @ moved + self.springs[:, None] * ground
        moved += self._displace(driving)

        reactions = self.stiffness @ moved - applied
        reactions[frame.support_stiffness.ravel() == 0] = 0
        end_forces = bars.stiffness @ (bars.transfer @ moved[freedoms]) + fixing
        ends = bars.moved_with(moved[freedoms])
        ends[bars.jointed] -= slip
        along = integrate(frame, on_bars, end_forces[:, :6], ends[:, :6])

        return Response(
            on_bars.pieces,
            along.forces,
            along.deflections,
            end_forces.reshape(-1, 2, 6, loads.cases),
            self._to_world(moved),
            self._to_world(reactions),
            self._adrift(moved, driving) | (bars.loose[:, None] & clamping.any(axis=1)),
        )

    def translations(self, forces: Floats) -> Floats:
        """How the nodes move under (nodes, 3, columns) forces, in world axes."""
        return self._to_world(self._under(forces))[:, :3]

    def bar_ends(self, forces: Floats) -> Floats:
        """(bars, 2, 6, columns): how the ends of the bars move under such forces, in the bars' axes."""
        ends = self.bars.moved_with(self._under(forces)[_freedoms(self.frame)])
        return ends.reshape(len(ends), 2, 6, -1)

    def _clamping(self, on_bars: BarLoads, cases: int) -> Floats:
        """(bars, 12, cases): the end forces that keep both ends of each loaded bar from moving."""
        rest = np.zeros((len(self.frame.ends), 6, cases))
        unheld = integrate(self.frame, on_bars, rest, rest)
        balancing = np.concatenate([rest, unheld.end_force], axis=1)
        return np.asarray(balancing - self.bars.clamped[:, :, 6:] @ unheld.end_displacement)

    def _under(self, forces: Floats) -> Floats:
        return self._displace(self._to_supports(np.concatenate([forces, np.zeros_like(forces)], axis=1)))

    def _displace(self, loads: Floats) -> Floats:
        scale = self.scale[self.free, None]
        moved = np.zeros_like(loads)
        moved[self.free] = scale * self.solve_scaled(scale * loads[self.free])
        return moved

    def _adrift(self, moved: Floats, loads: Floats) -> Bools:
        """The bars whose soft springs carry load, in each case."""
        scale = self.scale[:, None]
        carried = np.abs(self.soft @ (moved / scale)).reshape(len(self.frame.nodes), 6, -1).max(axis=1)
        pushed = carried > _STILL * np.abs(scale * loads).max(axis=0)
        return np.asarray(self.slack[:, None] & pushed[self.frame.ends].any(axis=1))

    def _to_supports(self, values: Floats) -> Floats:
        turned = self.frame.support_axes[:, None] @ values.reshape(len(values), 2, 3, -1)
        return turned.reshape(6 * len(values), -1)

    def _to_world(self, values: Floats) -> Floats:
        axes = self.frame.support_axes.transpose(0, 2, 1)[:, None]
        return (axes @ values.reshape(len(axes), 2, 3, -1)).reshape(len(axes), 6, -1)


def assemble(frame: Frame) -> System:
    """Factorise the frame. What is a mechanism is held by springs too soft to matter elsewhere."""
    bars = build_bars(frame)
    size = 6 * len(frame.nodes)
    stiffness = _sum_blocks(
        bars.transfer.transpose(0, 2, 1) @ bars.stiffness @ bars.transfer, _freedoms(frame), size
    )
    supports = frame.support_stiffness.ravel()
    free = np.flatnonzero(np.isfinite(supports))
    springs = np.where(np.isfinite(supports), supports, 0.0)
    scale = _scale(frame, bars)
    scaling = sparse.diags_array(scale)
    matrix = scaling @ (stiffness + sparse.diags_array(springs)) @ scaling + _FIRM * _plane_holds(frame)

    soft = sparse.csr_array((size, size))
    moving, slack = bars.loose.copy(), bars.loose.copy()
    while (solve := factorise(reduced := (matrix + soft).tocsr()[free][:, free])) is None:
        motions = np.zeros((size, 6))
        motions[free] = free_motions(reduced)
        motions /= np.abs(motions).max()
        soft += _SOFT * _directions(motions.reshape(-1, 6, 6))
        shifts, turns = _bar_motions(frame, bars, scale[:, None] * motions, scale)
        moving |= shifts
        slack |= shifts | turns
    return System(frame, bars, stiffness, springs, free, scale, soft, solve, moving, slack)


def _freedoms(frame: Frame) -> Ints:
    return (6 * frame.ends[:, :, None] + np.arange(6)).reshape(-1, 12)


def _sum_blocks(blocks: Floats, freedoms: Ints, size: int) -> sparse.csr_array:
    block, row, column = np.nonzero(blocks)
    places = (freedoms[block, row], freedoms[block, column])
    return sparse.coo_array((blocks[block, row, column], places), shape=(size, size)).tocsr()


def _node_blocks(blocks: Floats) -> sparse.csr_array:
    return _sum_blocks(blocks, np.arange(6 * len(blocks)).reshape(-1, 6), 6 * len(blocks))


def _scale(frame: Frame, bars: Bars) -> Floats:
    """One factor for a node's translations and one for its rotations, so that no direction is favoured."""
    diagonal = np.einsum("bii->bi", bars.clamped).reshape(-1, 2, 2, 3).sum(axis=3)
    total = np.zeros((len(frame.nodes), 2))
    np.add.at(total, frame.ends, diagonal)
    return np.repeat(1 / np.sqrt(total.ravel()), 3)


def _plane_holds(frame: Frame) -> sparse.csr_array:
    normals = frame.held @ frame.support_axes.transpose(0, 2, 1)
    along = normals[:, :, :, None] * normals[:, :, None, :]
    blocks = np.zeros((len(frame.nodes), 6, 6))
    blocks[:, :3, :3] = along[:, 0]
    blocks[:, 3:, 3:] = np.sum(normals[:, 1] ** 2, axis=1)[:, None, None] * np.eye(3) - along[:, 1]
    return _node_blocks(blocks)


def _directions(motions: Floats) -> sparse.csr_array:
    """Unit springs at each node, along just those directions in which it moves."""
    basis, sizes, _ = np.linalg.svd(motions)
    basis = basis * (sizes > _STILL)[:, None, :]
    return _node_blocks(basis @ basis.transpose(0, 2, 1))


def _bar_motions(frame: Frame, bars: Bars, motions: Floats, scale: Floats) -> tuple[Bools, Bools]:
    """Which bars a free motion takes from their place, and which have a node that it turns."""
    freedoms = _freedoms(frame)
    ends = bars.moved_with(motions[freedoms])
    shifts = np.abs(ends / scale[freedoms, None]).reshape(-1, 2, 2, 18)[:, :, 0].max(axis=(1, 2))
    turns = np.abs(motions / scale[:, None]).reshape(-1, 2, 18)[:, 1].max(axis=1)[frame.ends].max(axis=1)
    return shifts > _STILL, turns > _STILL
