"""The load factor at which the joints of a frame sway: alpha_cr of EN 1993-1-1:2005, 5.2.1.

A strut between two joints pushes them sideways by N/L per unit of their relative shift. That is the
model behind (5.2), here solved as an eigenvalue problem, which holds for any frame. It gives the shapes
of sway. Their load factors also count the bowing of every bar, which that model would overrate by up to
a fifth. Buckling between joints that stay in place is left to the member checks.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from ifccheck.analysis.factor import Solve
from ifccheck.analysis.solver import System
from ifccheck.model.arrays import Floats, Ints

_DENSE = 200  # up to this many struts, every mode is found at once
_RIGID = 1e-6  # a mode whose 1 / alpha_cr is below this does not sway
_SLOPES = 6  # terms for each bar


@dataclass(frozen=True, eq=False)
class Struts:
    ends: Ints  # (struts, 2): nodes
    direction: Floats  # (struts, 3): in which the ends may shift against each other
    push: Floats  # (struts,): the largest compression in any combination, over the length


@dataclass(frozen=True, eq=False)
class SwayModes:
    lowest: float  # of all alpha_cr; infinite where nothing can sway
    alpha_cr: Floats  # (modes,): of those below the limit
    forces: Floats  # (nodes, modes, 3): that give their shapes


def sway_modes(system: System, struts: Struts, compression: Floats, limit: float) -> SwayModes:
    """The modes whose alpha_cr is below `limit` in some combination. `compression` is (bars, combinations).

    Each combination's alpha_cr comes from its own forces on the shapes, by the Rayleigh-Ritz method.
    """
    forces = _shapes(system, struts, floor=0.5 / limit)
    if not forces.size:
        return SwayModes(np.inf, np.zeros(0), forces.transpose(0, 2, 1))
    pressed = compression.any(axis=1)
    slopes = _slopes(system, forces)[pressed].reshape(-1, forces.shape[2])
    work = [slopes.T * np.repeat(N, _SLOPES) @ slopes for N in compression[pressed].T]
    gains, mixtures = np.linalg.eigh(np.stack(work))
    # A shape counts for as much as the worst mode of any combination in which it has a real part.
    has_part = np.abs(mixtures) > 0.5 / np.sqrt(forces.shape[2])
    worst = np.where(has_part, gains[:, None, :], 0.0).max(axis=(0, 2))
    critical = worst > 1 / limit
    return SwayModes(1 / gains.max(), 1 / worst[critical], forces[:, :, critical].transpose(0, 2, 1))


def _shapes(system: System, struts: Struts, floor: float) -> Floats:
    """(nodes, 3, shapes): the forces of the struts' softest modes, each scaled to do unit work."""
    nodes = len(system.frame.nodes)
    used = np.flatnonzero(struts.push > 0)
    if not len(used):
        return np.zeros((nodes, 3, 0))
    weights = np.sqrt(struts.push[used])[:, None, None] * struts.direction[used, None] * np.array([[-1], [1]])
    places = (np.repeat(np.arange(len(used)), 6), (3 * struts.ends[used, :, None] + np.arange(3)).ravel())
    shift = sparse.csr_array((weights.ravel(), places), shape=(len(used), 3 * nodes))

    def amplify(shifts: Floats) -> Floats:
        forces = (shift.T @ shifts).reshape(nodes, 3, -1)
        return np.asarray(shift @ system.translations(forces).reshape(3 * nodes, -1))

    gain, shapes = _largest_modes(amplify, len(used), floor)
    moves = gain > _RIGID
    return np.asarray(shift.T @ (shapes[:, moves] / np.sqrt(gain[moves]))).reshape(nodes, 3, moves.sum())


def _slopes(system: System, forces: Floats) -> Floats:
    """(bars, 6, shapes): terms whose squares add up to the integral of each bar's slope squared."""
    ends, length = system.bar_ends(forces), system.frame.lengths[:, None, None]
    chord = (ends[:, 1, 1:3] - ends[:, 0, 1:3]) / length
    start, end = (np.stack([ends[:, side, 5], -ends[:, side, 4]], axis=1) - chord for side in (0, 1))
    terms = np.concatenate([chord, (start + end) / np.sqrt(20), (start - end) / np.sqrt(12)], axis=1)
    return np.asarray(terms * np.sqrt(length))


def _largest_modes(amplify: Solve, size: int, floor: float) -> tuple[Floats, Floats]:
    """All eigenpairs above `floor`, and at least the largest few."""
    count = 4
    while size > _DENSE and 3 * count < size:
        operator = LinearOperator((size, size), matvec=amplify, dtype=float)
        start = np.random.default_rng(0).standard_normal(size)
        gain, shapes = eigsh(operator, count, which="LA", v0=start, tol=1e-8)
        if gain.min() < floor:
            return gain, shapes
        count *= 3
    gain, shapes = np.linalg.eigh(amplify(np.eye(size)))
    kept = (gain > floor) | (np.arange(size) >= size - 4)
    return gain[kept], shapes[:, kept]
