"""The load factor at which the joints of a frame sway: alpha_cr of EN 1993-1-1:2005, 5.2.1.

A strut between two joints pushes them sideways by N/L per unit of their relative shift. That is the
model behind (5.2), here solved as an eigenvalue problem, which holds for any frame. Buckling between the
joints is left to the member checks.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from ifccheck.analysis.factor import Solve
from ifccheck.analysis.solver import System
from ifccheck.model.arrays import Floats, Ints

_DENSE = 200  # up to this many struts, every mode is found at once


@dataclass(frozen=True, eq=False)
class Struts:
    ends: Ints  # (struts, 2): nodes
    direction: Floats  # (struts, 3): in which the ends may shift against each other
    push: Floats  # (struts, combinations): compression over length


@dataclass(frozen=True, eq=False)
class SwayModes:
    lowest: float  # of all alpha_cr; infinite where nothing can sway
    alpha_cr: Floats  # (modes,): of those below the limit
    forces: Floats  # (nodes, modes, 3): that give their shapes


def sway_modes(system: System, struts: Struts, limit: float) -> SwayModes:
    """The modes whose alpha_cr is below `limit` in some combination.

    Shapes come from the largest compression of each strut, which no combination exceeds. Each combination's
    alpha_cr then comes from its own forces on those shapes, by the Rayleigh-Ritz method.
    """
    nodes = len(system.frame.nodes)
    envelope = struts.push.max(axis=1, initial=0.0)
    used = np.flatnonzero(envelope > 0)
    if not len(used):
        return SwayModes(np.inf, np.zeros(0), np.zeros((nodes, 0, 3)))
    weights = np.sqrt(envelope[used])[:, None, None] * struts.direction[used, None] * np.array([[-1], [1]])
    places = (np.repeat(np.arange(len(used)), 6), (3 * struts.ends[used, :, None] + np.arange(3)).ravel())
    shift = sparse.csr_array((weights.ravel(), places), shape=(len(used), 3 * nodes))

    def amplify(shifts: Floats) -> Floats:
        forces = (shift.T @ shifts).reshape(nodes, 3, -1)
        return np.asarray(shift @ system.translations(forces).reshape(3 * nodes, -1))

    gain, shapes = _largest_modes(amplify, len(used), floor=0.5 / limit)
    scaled = shapes * np.sqrt(np.maximum(gain, 0))
    shares = struts.push[used] / envelope[used, None]
    gains, mixtures = np.linalg.eigh(np.stack([scaled.T * share @ scaled for share in shares.T]))
    # A shape counts for as much as the worst mode of any combination in which it has a real part.
    worst = np.where(np.abs(mixtures) > 0.5 / np.sqrt(len(gain)), gains[:, None, :], 0.0).max(axis=(0, 2))
    critical = worst > 1 / limit
    forces = (shift.T @ shapes[:, critical]).reshape(nodes, 3, critical.sum()).transpose(0, 2, 1)
    return SwayModes(1 / gains.max() if gains.max() > 0 else np.inf, 1 / worst[critical], forces)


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
