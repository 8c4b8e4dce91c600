"""Recognises plane frames that are loaded in their plane, and holds them there."""

from dataclasses import replace

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints, dot, unit
from ifccheck.model.frame import Frame, Loads
from ifccheck.structure.meetings import find_meetings

_FLAT = 1e-5  # the most that a node or a load may stray from the plane, as a share of its size
_SPREAD = 1e-4  # below this, nodes and loads lie along one line


def hold_planes(frame: Frame, run: Ints, loads: Loads) -> Frame:
    """The frame with `held` filled in.

    Where every section of a plane frame has a principal axis in the plane, nothing in the plane depends on
    what happens across it, and all nodes are held. Otherwise only joints and supports are, so that a rolled
    member still bends sideways between them.
    """
    normal = _normals(frame, loads)[frame.parts]
    skew = np.abs(dot(frame.axes[:, 1:], normal[frame.ends[:, :1]])).min(axis=1) > _FLAT
    plain = ~np.isin(frame.parts, frame.parts[frame.ends[skew, 0]])
    meet = find_meetings(frame)
    runs_meet = meet.holds[meet.mine] & meet.holds[meet.other] & (run[meet.mine // 2] != run[meet.other // 2])
    joint = frame.supported.copy()
    joint[meet.node[meet.any(runs_meet)]] = True
    return replace(frame, held=np.stack([normal * (plain | joint)[:, None], normal * plain[:, None]], axis=1))


def _normals(frame: Frame, loads: Loads) -> Floats:
    """(parts, 3): the normal of the one plane that holds a part's nodes and loads, or zero."""
    parts = frame.parts
    count = parts.max() + 1
    of_bar = parts[frame.ends[:, 0]]
    anchor = frame.nodes[np.unique(parts, return_index=True)[1]]
    owner = np.concatenate([parts, np.repeat(of_bar, 2)])
    offsets = np.concatenate([frame.nodes, frame.points.reshape(-1, 3)]) - anchor[owner]
    size = np.zeros(count)
    np.maximum.at(size, owner, np.linalg.norm(offsets, axis=1))

    forces, moments, loaded = _load_directions(frame, loads)
    within = np.concatenate([offsets / size[owner, None], forces])
    owner = np.concatenate([owner, loaded])

    # The normal lies across every offset and force, and along every moment.
    spread = np.zeros((count, 3, 3))
    np.add.at(spread, owner, within[:, :, None] * within[:, None, :])
    across_moments = dot(moments, moments)[:, None, None] * np.eye(3) - moments[:, :, None] * moments[:, None]
    np.add.at(spread, loaded, across_moments)
    straight = np.linalg.eigvalsh(spread)[:, 1] <= _SPREAD
    spread += _rollers(frame) * straight[:, None, None]
    extents, directions = np.linalg.eigh(spread)
    normal = directions[:, :, 0]
    flat: Bools = extents[:, 1] > _SPREAD
    flat &= extents[:, 0] < _SPREAD
    flat[owner[np.abs(dot(within, normal[owner])) > _FLAT]] = False
    flat[loaded[np.linalg.norm(np.cross(moments, normal[loaded]), axis=1) > _FLAT]] = False
    return np.asarray(normal * flat[:, None])


def _rollers(frame: Frame) -> Floats:
    """(parts, 3, 3): the directions of a part's rollers, as a sum of outer products.

    A straight bar under axial load lies in no one plane, but between a pin and a roller it is drawn in the
    roller's. A bar with a clamped end stands by itself, and is given no plane.
    """
    holds = frame.support_stiffness[:, :3] > 0
    on_roller = holds & ~holds.all(axis=1, keepdims=True)
    directions = np.zeros((frame.parts.max() + 1, 3, 3))
    np.add.at(
        directions,
        frame.parts,
        np.einsum("na,nai,naj->nij", on_roller, frame.support_axes, frame.support_axes),
    )
    directions[frame.parts[(frame.support_stiffness[:, 3:] > 0).all(axis=1)]] = 0
    return directions


def _load_directions(frame: Frame, loads: Loads) -> tuple[Floats, Floats, Ints]:
    """The direction of each load's force and moment, and its part. A free curvature counts as a force."""
    of_bar = frame.parts[frame.ends[:, 0]]
    bent = np.sum(frame.axes[loads.strain["bar"], 1:] * loads.strain["value"][:, 1:, None], axis=1)
    values, parts = zip(
        (loads.nodal["value"], frame.parts[loads.nodal["node"]]),
        (loads.settlement["value"], frame.parts[loads.settlement["node"]]),
        (loads.point["value"], of_bar[loads.point["bar"]]),
        (loads.line["value"][:, 0], of_bar[loads.line["bar"]]),
        (loads.line["value"][:, 1], of_bar[loads.line["bar"]]),
        (np.pad(bent, ((0, 0), (0, 3))), of_bar[loads.strain["bar"]]),
        strict=True,
    )
    forces, moments = unit(np.concatenate(values).reshape(-1, 2, 3)).transpose(1, 0, 2)
    return forces, moments, np.concatenate(parts)
