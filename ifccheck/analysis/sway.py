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
_COUNTS = (4, 24)  # beyond that: how many are sought, at first and at most
_BOWING = 1.25  # the most by which bowing lowers an alpha_cr
_RIGID = 1e-6  # a mode whose 1 / alpha_cr is below this does not sway
_SLOPES, _CHORD = 6, 2  # terms for each bar, and how many of them are its chord's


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
    unsought: float = np.inf  # no mode that was not sought has a lower alpha_cr


def sway_modes(system: System, struts: Struts, compression: Floats, limit: float) -> SwayModes:
    """The modes whose alpha_cr is below `limit` in some combination.

    `compression` is (bars, combinations), and negative for tension. Each combination's alpha_cr comes from
    its own forces on the shapes, by the Rayleigh-Ritz method.
    """
    forces, rest = _shapes(system, struts, floor=0.5 / limit)
    count = forces.shape[2]
    if not count:
        return SwayModes(np.inf, np.zeros(0), forces.transpose(0, 2, 1))
    relief = _relief(system, forces, np.maximum(-compression.min(axis=1), 0))
    slopes = _slopes(system, np.concatenate([forces, relief], axis=2)).reshape(len(compression) * _SLOPES, -1)
    # A taut bar resists the turning of its chord. It would also resist bowing, which is not relied on.
    counted = (compression[:, None] > 0) | (np.arange(_SLOPES) < _CHORD)[:, None]
    weights = (compression[:, None] * counted).reshape(len(slopes), -1)
    gains, mixtures = np.linalg.eigh(np.stack([slopes.T * each @ slopes for each in weights.T]))
    # A shape counts for as much as the worst mode of any combination in which it has a real part.
    has_part = np.abs(mixtures[:, :count]) > 0.5 / np.sqrt(slopes.shape[1])
    worst = np.where(has_part, gains[:, None, :], 0.0).max(axis=(0, 2))
    critical = worst > 1 / limit
    lowest = 1 / gains.max() if gains.max() > _RIGID else np.inf
    shapes = forces[:, :, critical].transpose(0, 2, 1)
    return SwayModes(lowest, 1 / worst[critical], shapes, 1 / (_BOWING * max(rest, _RIGID)))


def _relief(system: System, forces: Floats, tension: Floats) -> Floats:
    """Further shapes, by which a mode can give way to the pull of taut bars rather than fight it.

    Without them, tension would stiffen the frame more than it does. They do unit work on themselves, and
    none on each other or on the shapes of `forces`.
    """
    frame = system.frame
    moved = system.translations(forces)
    shift, along = moved[frame.ends[:, 1]] - moved[frame.ends[:, 0]], frame.axes[:, 0, :, None]
    pull = (shift - along * np.sum(shift * along, axis=1, keepdims=True)) * (tension / frame.lengths)[
        :, None, None
    ]
    added = np.zeros_like(forces)
    np.add.at(added, frame.ends[:, 1], pull)
    np.subtract.at(added, frame.ends[:, 0], pull)
    added -= forces @ np.tensordot(moved, added, ([0, 1], [0, 1]))
    work, mixtures = np.linalg.eigh(np.tensordot(system.translations(added), added, ([0, 1], [0, 1])))
    distinct = work > _RIGID**2 + 1e-10 * work.max()
    return np.asarray(added @ (mixtures[:, distinct] / np.sqrt(work[distinct])))


def _shapes(system: System, struts: Struts, floor: float) -> tuple[Floats, float]:
    """(nodes, 3, shapes): the forces of the struts' softest modes, each scaled to do unit work.

    The second result is the most that 1 / alpha_cr can be for the other modes.
    """
    nodes = len(system.frame.nodes)
    used = np.flatnonzero(struts.push > 0)
    if not len(used):
        return np.zeros((nodes, 3, 0)), 0.0
    weights = np.sqrt(struts.push[used])[:, None, None] * struts.direction[used, None] * np.array([[-1], [1]])
    places = (np.repeat(np.arange(len(used)), 6), (3 * struts.ends[used, :, None] + np.arange(3)).ravel())
    shift = sparse.csr_array((weights.ravel(), places), shape=(len(used), 3 * nodes))

    def amplify(shifts: Floats) -> Floats:
        forces = (shift.T @ shifts).reshape(nodes, 3, -1)
        return np.asarray(shift @ system.translations(forces).reshape(3 * nodes, -1))

    gain, shapes, rest = _largest_modes(amplify, len(used), floor)
    moves = gain > _RIGID
    return np.asarray(shift.T @ (shapes[:, moves] / np.sqrt(gain[moves]))).reshape(
        nodes, 3, moves.sum()
    ), rest


def _slopes(system: System, forces: Floats) -> Floats:
    """(bars, 6, shapes): terms whose squares add up to the integral of each bar's slope squared."""
    ends, length = system.bar_ends(forces), system.frame.lengths[:, None, None]
    chord = (ends[:, 1, 1:3] - ends[:, 0, 1:3]) / length
    start, end = (np.stack([ends[:, side, 5], -ends[:, side, 4]], axis=1) - chord for side in (0, 1))
    terms = np.concatenate([chord, (start + end) / np.sqrt(20), (start - end) / np.sqrt(12)], axis=1)
    return np.asarray(terms * np.sqrt(length))


def _largest_modes(amplify: Solve, size: int, floor: float) -> tuple[Floats, Floats, float]:
    """The eigenpairs above `floor`: at least a few, and of a large frame not too many.

    The last result bounds the eigenvalues that are left out.
    """
    if size <= _DENSE:
        gain, shapes = np.linalg.eigh(amplify(np.eye(size)))
        kept = (gain > floor) | (np.arange(size) >= size - _COUNTS[0])
        return gain[kept], shapes[:, kept], floor
    operator = LinearOperator((size, size), matvec=amplify, dtype=float)
    start = np.random.default_rng(0).standard_normal(size)
    for count in _COUNTS:
        gain, shapes = eigsh(operator, count, which="LA", v0=start, tol=1e-6)
        if gain.min() < floor:
            break
    return gain, shapes, float(gain.min())
