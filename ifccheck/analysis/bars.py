"""Stiffness of Euler-Bernoulli bars with released or sprung ends and rigid arms, all at once."""

from dataclasses import dataclass

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints
from ifccheck.model.frame import Frame

_SINGULAR = 1e-12  # least eigenvalue, on a unit diagonal, of a bar that its joints still hold
_SOFT = 1e-9  # share of its own stiffness that holds a bar which they do not


@dataclass(frozen=True, eq=False)
class Bars:
    """The 12 freedoms of a bar are the six at its start, then the six at its end, in its own axes."""

    clamped: Floats  # (bars, 12, 12): stiffness with both ends rigidly joined
    stiffness: Floats  # (bars, 12, 12): as its nodes feel it, through the joints
    transfer: Floats  # (bars, 12, 12): from the freedoms of its nodes, in their support axes, to its own
    jointed: Ints  # the bars with a release or a spring
    give: Floats  # (jointed, 12, 12): how far their ends slip under forces that act on them
    loose: Bools  # (bars,): released so far that it can move between its nodes

    def moved_with(self, nodes: Floats) -> Floats:
        """(bars, 12, columns): how the ends of unloaded bars move with the freedoms of their nodes."""
        ends = self.transfer @ nodes
        ends[self.jointed] -= self.give @ (self.clamped[self.jointed] @ ends[self.jointed])
        return ends


def build_bars(frame: Frame) -> Bars:
    clamped = _clamped_stiffness(frame.rigidity, frame.lengths)
    jointed = np.flatnonzero(np.isfinite(frame.joint_stiffness).any(axis=(1, 2)))
    give, free = _give(clamped[jointed], frame.joint_stiffness[jointed], frame.joint_axes[jointed])
    stiffness = clamped.copy()
    stiffness[jointed] -= clamped[jointed] @ give @ clamped[jointed]
    # A released freedom comes out as a rounding error, which must not pass for stiffness.
    size = np.sqrt(np.einsum("bii->bi", clamped[jointed]))
    stiffness[jointed] *= np.abs(stiffness[jointed]) > 1e-12 * size[:, :, None] * size[:, None, :]
    loose = np.zeros(len(clamped), dtype=bool)
    loose[jointed] = free
    return Bars(clamped, stiffness, _transfer(frame), jointed, give, loose)


def _clamped_stiffness(rigidity: Floats, length: Floats) -> Floats:
    EA, EIy, EIz, GIt = rigidity.T
    k = np.zeros((len(length), 12, 12))
    for freedom, value in ((0, EA / length), (3, GIt / length)):
        pair = np.array([freedom, freedom + 6])
        k[:, pair[:, None], pair] = value[:, None, None] * np.array([[1.0, -1.0], [-1.0, 1.0]])
    bending = np.array([[12.0, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    for shift, turn, EI, sign in ((1, 5, EIz, 1.0), (2, 4, EIy, -1.0)):
        four = np.array([shift, turn, shift + 6, turn + 6])
        arm = np.ones((len(length), 4))
        arm[:, 1::2] = sign * length[:, None]
        k[:, four[:, None], four] = (EI / length**3)[:, None, None] * bending * arm[:, :, None] * arm[:, None]
    return k


def _give(clamped: Floats, joint_stiffness: Floats, joint_axes: Floats) -> tuple[Floats, Bools]:
    """Condense the slip in the joints. Returns its flexibility, and which bars are free to move."""
    springs = joint_stiffness.copy()
    # A bar that may twist at both ends passes no torque either way, so one end can as well be held.
    twists = (springs[:, :, 3:] == 0) & (np.abs(joint_axes[..., 0]) > 1 - 1e-9)
    spins = twists.any(axis=2).all(axis=1)
    springs[:, 0, 3:][twists[:, 0] & spins[:, None]] = np.inf
    springs = springs.reshape(-1, 12)
    slips = np.isfinite(springs)

    directions = np.zeros_like(clamped)
    for block in range(4):
        three = slice(3 * block, 3 * block + 3)
        directions[:, three, three] = joint_axes[:, block // 2].transpose(0, 2, 1)
    directions *= slips[:, None, :]
    inner = directions.transpose(0, 2, 1) @ clamped @ directions
    inner += np.where(slips, springs, 1.0)[:, :, None] * np.eye(12)

    scale = 1 / np.sqrt(np.einsum("bii->bi", inner))
    inner *= scale[:, :, None] * scale[:, None, :]
    directions *= scale[:, None, :]
    free = np.linalg.eigvalsh(inner)[:, 0] < _SINGULAR
    inner[free] += _SOFT * np.eye(12)
    return directions @ np.linalg.solve(inner, directions.transpose(0, 2, 1)), free


def _transfer(frame: Frame) -> Floats:
    transfer = np.zeros((len(frame.ends), 12, 12))
    for end in (0, 1):
        to_world = frame.support_axes[frame.ends[:, end]].transpose(0, 2, 1)
        shift, turn = slice(6 * end, 6 * end + 3), slice(6 * end + 3, 6 * end + 6)
        transfer[:, shift, shift] = transfer[:, turn, turn] = frame.axes @ to_world
        transfer[:, shift, turn] = np.cross(frame.offsets[:, end, None], frame.axes) @ to_world
    return transfer
