"""Recognises plane frames that are loaded in their plane, and holds them there."""

from dataclasses import replace

import numpy as np

from ifccheck.model.arrays import Bools, Floats, Ints, dot, unit
from ifccheck.model.frame import Frame, Loads
from ifccheck.structure.meetings import find_meetings

_FLAT = 1e-5  # the most that a node or a load may stray from the plane, as a share of its size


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
    joint = frame.supported.copy()
    joint[
        meet.node[
            meet.any(
                meet.holds[meet.mine] & meet.holds[meet.other] & (run[meet.mine // 2] != run[meet.other // 2])
            )
        ]
    ] = True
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

    bent = frame.axes[loads.strain["bar"], 1:] * loads.strain["value"][:, 1:, None]
    values = [
        loads.nodal["value"],
        loads.settlement["value"],
        loads.point["value"],
        *loads.line["value"].transpose(1, 0, 2),
    ]
    places = [
        parts[loads.nodal["node"]],
        parts[loads.settlement["node"]],
        of_bar[loads.point["bar"]],
        *[of_bar[loads.line["bar"]]] * 2,
    ]
    forces, moments = unit(np.concatenate(values).reshape(-1, 2, 3)).transpose(1, 0, 2)
    loaded = np.concatenate(places)
    within = np.concatenate([offsets / size[owner, None], forces, unit(bent.sum(axis=1))])
    owner = np.concatenate([owner, loaded, of_bar[loads.strain["bar"]]])

    spread = np.zeros((count, 3, 3))
    np.add.at(spread, owner, within[:, :, None] * within[:, None, :])
    np.add.at(
        spread,
        loaded,
        dot(moments, moments)[:, None, None] * np.eye(3) - moments[:, :, None] * moments[:, None, :],
    )
    extents, directions = np.linalg.eigh(spread)
    normal = directions[:, :, 0]
    flat: Bools = extents[:, 1] > 1e-4  # a straight bar under axial load lies in no one plane
    flat[owner[np.abs(dot(within, normal[owner])) > _FLAT]] = False
    flat[loaded[np.linalg.norm(np.cross(moments, normal[loaded]), axis=1) > _FLAT]] = False
    return np.asarray(normal * flat[:, None])
