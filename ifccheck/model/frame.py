"""The frame and its loads as arrays: what the solver takes.

Six values in a row are always three translations or forces, then three rotations or moments.
A stiffness of 0 is free and one of infinity is rigid. A 3 × 3 block of axes holds x, y and z as rows.
"""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ifccheck.model.arrays import Bools, Floats, Ints

UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Frame:
    """Straight prismatic bars between nodes."""

    nodes: Floats  # (nodes, 3)
    support_stiffness: Floats  # (nodes, 6), along the support's axes
    support_axes: Floats  # (nodes, 3, 3)
    ends: Ints  # (bars, 2): the nodes at the start and the end
    offsets: Floats  # (bars, 2, 3): rigid arms from those nodes to the ends of the bar
    axes: Floats  # (bars, 3, 3): the bar's x, and the principal axes of its section
    rigidity: Floats  # (bars, 4): EA, EIy, EIz, GIt
    joint_stiffness: Floats  # (bars, 2, 6): between each end and its node, along the joint's axes
    joint_axes: Floats  # (bars, 2, 3, 3), in the bar's axes
    # (nodes, 2, 3), zero in a space frame. Of a plane frame: its normal where the node may not leave the
    # plane, and again where it may turn about that normal only.
    held: Floats

    @cached_property
    def points(self) -> Floats:
        """(bars, 2, 3): where each bar starts and ends."""
        return self.nodes[self.ends] + self.offsets

    @cached_property
    def lengths(self) -> Floats:
        lengths: Floats = np.linalg.norm(self.points[:, 1] - self.points[:, 0], axis=1)
        return lengths

    @cached_property
    def supported(self) -> Bools:
        """(nodes,): whether a support resists any translation."""
        return np.asarray((self.support_stiffness[:, :3] > 0).any(axis=1))

    @cached_property
    def hinged(self) -> Bools:
        """(bars, 2): whether the end is free to turn about either axis of the section."""
        free = self.joint_stiffness[:, :, 3:] == 0
        across = np.abs(self.joint_axes[..., 0]) < 0.7
        return np.asarray((free & across).any(axis=2))

    @cached_property
    def parts(self) -> Ints:
        """(nodes,): a label that the nodes of one connected structure share."""
        return connected(len(self.nodes), self.ends)


def connected(count: int, pairs: Ints) -> Ints:
    """Label `count` items so that those linked through `pairs` share a label, counting from 0."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)


Rows = NDArray[Any]
AT_NODE = np.dtype([("case", np.intp), ("node", np.intp), ("value", float, 6)])
AT_POINT = np.dtype([("case", np.intp), ("bar", np.intp), ("x", float), ("value", float, 6)])
ALONG = np.dtype([("case", np.intp), ("bar", np.intp), ("x", float, 2), ("value", float, (2, 6))])
STRAIN = np.dtype([("case", np.intp), ("bar", np.intp), ("value", float, 3)])


@dataclass(frozen=True, eq=False)
class Loads:
    """A row for each load, in world axes. Positions count from the start of the bar."""

    cases: int
    nodal: Rows = field(default_factory=lambda: np.zeros(0, AT_NODE))
    point: Rows = field(default_factory=lambda: np.zeros(0, AT_POINT))
    line: Rows = field(default_factory=lambda: np.zeros(0, ALONG))  # per true length, varying linearly
    # Free strain, and the free curvatures d²v/dx² and d²w/dx² along the bar's y and z.
    strain: Rows = field(default_factory=lambda: np.zeros(0, STRAIN))
    settlement: Rows = field(default_factory=lambda: np.zeros(0, AT_NODE))  # of a node's support

    def _tables(self) -> dict[str, Rows]:
        return {each.name: getattr(self, each.name) for each in fields(self) if each.name != "cases"}

    def __add__(self, other: "Loads") -> "Loads":
        theirs = other._tables()
        tables = {name: np.concatenate([rows, theirs[name]]) for name, rows in self._tables().items()}
        return Loads(max(self.cases, other.cases), **tables)

    def combined(self, factors: Floats) -> "Loads":
        """One case: the sum of all these, each times its factor."""
        tables = {name: rows.copy() for name, rows in self._tables().items()}
        for rows in tables.values():
            rows["value"] = (rows["value"].T * factors[rows["case"]]).T
            rows["case"] = 0
        return replace(self, cases=1, **tables)

    def on_bars(self, bars: int) -> Floats:
        """(bars, cases, 3): the sum of the forces on each bar."""
        total = np.zeros((bars, self.cases, 3))
        line = self.line
        np.add.at(total, (self.point["bar"], self.point["case"]), self.point["value"][:, :3])
        np.add.at(
            total, (line["bar"], line["case"]), line["value"][:, :, :3].mean(axis=1) * np.diff(line["x"])
        )
        return total

    def on_nodes(self, nodes: int) -> Floats:
        """(nodes, cases, 6): the sum of the loads on each node."""
        return at_nodes(self.nodal, nodes, self.cases)


def at_nodes(rows: Rows, nodes: int, cases: int) -> Floats:
    """(nodes, cases, 6): the sum of the values in rows of type `AT_NODE`."""
    total = np.zeros((nodes, cases, 6))
    np.add.at(total, (rows["node"], rows["case"]), rows["value"])
    return total


def nodal_loads(values: Floats) -> Loads:
    """The loads for a (nodes, cases, 3) array of forces."""
    node, case = np.nonzero(values.any(axis=2))
    rows = np.zeros(len(node), AT_NODE)
    rows["node"], rows["case"] = node, case
    rows["value"][:, :3] = values[node, case]
    return Loads(values.shape[1], nodal=rows)
