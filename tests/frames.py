"""Builds `Frame` and `Loads` arrays directly, for tests of the solver."""

import numpy as np

from ifccheck.model.frame import ALONG, AT_NODE, AT_POINT, STRAIN, Frame, Loads

RIGID = np.inf
FIXED = [RIGID] * 6
PINNED = [RIGID, RIGID, RIGID, 0, 0, 0]
HINGE = [RIGID, RIGID, RIGID, RIGID, 0, 0]
EA, EIY, EIZ, GIT = 1.2e9, 2.0e7, 3.0e6, 4.0e4


def frame_of(nodes, ends, supports, joints=None, offsets=None, axes=None, rigidity=None, support_axes=None):
    """`supports` maps nodes, and `joints` maps (bar, end), to six stiffnesses."""
    nodes, ends = np.array(nodes, dtype=float), np.array(ends, dtype=np.intp)
    offsets = np.zeros((len(ends), 2, 3)) if offsets is None else np.array(offsets, dtype=float)
    support_stiffness, joint_stiffness = np.zeros((len(nodes), 6)), np.full((len(ends), 2, 6), RIGID)
    for node, stiffness in supports.items():
        support_stiffness[node] = stiffness
    for place, stiffness in (joints or {}).items():
        joint_stiffness[place] = stiffness
    if axes is None:
        axes = [upright_axes(end - start) for start, end in nodes[ends] + offsets]
    return Frame(
        nodes=nodes,
        support_stiffness=support_stiffness,
        support_axes=np.tile(np.eye(3), (len(nodes), 1, 1))
        if support_axes is None
        else np.array(support_axes),
        ends=ends,
        offsets=offsets,
        axes=np.array(axes),
        rigidity=np.tile([EA, EIY, EIZ, GIT], (len(ends), 1)) if rigidity is None else np.array(rigidity),
        joint_stiffness=joint_stiffness,
        joint_axes=np.tile(np.eye(3), (len(ends), 2, 1, 1)),
        held=np.zeros((len(nodes), 2, 3)),
    )


def upright_axes(along):
    x = along / np.linalg.norm(along)
    y = np.cross([1, 0, 0] if abs(x[2]) > 0.999 else [0, 0, 1], x)
    y /= np.linalg.norm(y)
    return [x, y, np.cross(x, y)]


def loads_of(cases=1, nodal=(), point=(), line=(), strain=(), settlement=()):
    tables = zip(
        (nodal, point, line, strain, settlement), (AT_NODE, AT_POINT, ALONG, STRAIN, AT_NODE), strict=True
    )
    return Loads(cases, *(np.array(list(rows), dtype) for rows, dtype in tables))


def down(value):
    return [0, 0, -value, 0, 0, 0]


def along(response, table, bar, x, case=0):
    """The values of `response.forces` or `.deflections` at a distance x along a bar."""
    pieces = response.pieces
    piece = np.flatnonzero((pieces.bar == bar) & (pieces.start <= x))[-1]
    return np.polynomial.polynomial.polyval(x - pieces.start[piece], table[piece, :, :, case].T)
