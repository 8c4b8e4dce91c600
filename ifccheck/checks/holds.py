"""Tests whether the bars that seem to hold a beam sideways are stiff enough to do so.

The sway check sees only axial compression, which a beam lacks. So every such joint is pushed sideways at
once, and each span's give is compared with that of the bare beam. The ratio is the factor by which the
holds raise its critical load in one half wave. It must reach the load at which the beam would buckle between
the holds, or yield.
"""

from dataclasses import replace

import numpy as np

from ifccheck.analysis.solver import System
from ifccheck.checks.spans import spans_between
from ifccheck.model.arrays import dot
from ifccheck.structure.idealise import Structure
from ifccheck.structure.meetings import upright
from ifccheck.structure.restraints import Restraints

_YIELD_STRAIN = 1e-3
_LEAST_GAIN = 2.0
_ONE_WAY = np.array([0.8, 0.53, 0.28])  # parallel beams are pushed to the same side, whichever way they run


def without_soft_holds(structure: Structure, system: System, restraints: Restraints) -> Restraints:
    frame = structure.frame
    tested = restraints.by_bar_alone & ~upright(frame)[:, None]
    if not tested.any():
        return restraints
    spans = spans_between(structure, restraints.twist & ~tested)
    bar, end = np.nonzero(tested)
    span, node = spans.of_bar[bar], frame.ends[bar, end]
    sideways = np.add.reduceat(frame.axes[:, 1], spans.first)
    push = frame.axes[bar, 1] * np.where(sideways @ _ONE_WAY < 0, -1.0, 1.0)[span, None]
    forces = np.zeros((len(frame.nodes), 3, 1))
    np.add.at(forces[:, :, 0], node, push)
    moved = system.translations(forces)[:, :, 0]

    at = (spans.offset[bar] + end * frame.lengths[bar]) / spans.length[span]
    from_tip, to_tip = spans.free[span].T
    of_end = np.select([from_tip, to_tip], [1.0, 0.0], at)[:, None]  # a cantilever gives from its root
    start, stop = moved[spans.at_ends(frame.ends)[span].T]
    give = np.bincount(span, dot(moved[node] - start - of_end * (stop - start), push), len(spans.length))

    wave = spans.length * np.where(spans.cantilever, 2.0, 1.0)
    N_cr = np.pi**2 * np.minimum.reduceat(frame.rigidity[:, 2], spans.first) / wave**2
    bow = np.select(
        [from_tip, to_tip], [1 - np.sin(np.pi * at / 2), 1 - np.cos(np.pi * at / 2)], np.sin(np.pi * at)
    )
    bare = np.bincount(span, bow, len(wave)) ** 2 * 2 * wave**2 / (np.pi**2 * N_cr * spans.length)

    joints = np.bincount(span, minlength=len(wave)) / 2  # each is met by two bar ends
    yielding = _YIELD_STRAIN * np.maximum.reduceat(frame.rigidity[:, 0], spans.first) / N_cr
    needed = np.maximum(np.minimum((joints + 1) ** 2, yielding), _LEAST_GAIN)
    soft = tested & (needed * give > bare)[spans.of_bar, None]
    return replace(restraints, twist=restraints.twist & ~soft, along_y=restraints.along_y & ~soft)
