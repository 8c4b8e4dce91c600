"""A solid as a shell less other solids. Subtraction is done in each section, never in space."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ifccheck.ifc.entities import Unreadable
from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.drawing import Drawing
from ifccheck.ifc.geometry.planar import Area, OpenSurface
from ifccheck.ifc.geometry.shell import Shell, lofted, patched
from ifccheck.model.arrays import Floats
from ifccheck.model.solids import Form

SLENDER = 4.0  # an extrusion this many times as long as broad surely runs that way
_TOUCH = 1e-6  # m


@dataclass(frozen=True, eq=False)
class Prism:
    drawing: Drawing
    frame: Floats  # its columns: the drawing's y and z, the whole extrusion, and where it starts

    @cached_property
    def is_true(self) -> bool:
        """Whether its section is the drawing: it is neither scaled nor extruded askew."""
        (yy, yz, yx), (_, zz, zx), (_, _, xx) = (self.frame[:3, :3].T @ self.frame[:3, :3]).tolist()
        return bool(abs(yy - 1) + abs(zz - 1) + abs(yz) < 1e-5 and yx * yx + zx * zx < 1e-6 * xx)

    @property
    def is_slender(self) -> bool:
        return bool(np.linalg.norm(self.frame[:3, 2]) >= SLENDER * self.drawing.size)

    @property
    def is_along_x(self) -> bool:
        x, y, z = self.frame[:3, 2].tolist()
        return bool(y * y + z * z < 1e-6 * x * x)

    @property
    def hull(self) -> Floats:
        return self.drawing.hull @ self.frame[:3].T

    @cached_property
    def shell(self) -> Shell:
        regions = planar.boundaries(self.drawing.area)
        if not regions:
            raise Unreadable("its profile has no shape that can be read")
        return lofted(regions, regions, np.array([0.0, 0.0, 1.0])).moved(self.frame)


@dataclass(frozen=True, eq=False)
class Solid:
    form: Form
    surface: Shell | Prism
    stock: Prism | None = None  # what it was cut from, or is
    cutters: tuple["Solid", ...] = ()

    @property
    def shell(self) -> Shell:
        return self.surface.shell if isinstance(self.surface, Prism) else self.surface

    @property
    def points(self) -> Floats:
        """Every corner of its shell."""
        return self.shell.points

    @property
    def hull(self) -> Floats:
        """Enough points to bound it, which a prism gives without its shell."""
        return self.surface.hull if isinstance(self.surface, Prism) else self.points

    @property
    def whole_prism(self) -> Prism | None:
        """The prism that it is, if nothing is cut from it."""
        return self.stock if self.surface is self.stock and not self.cutters else None

    @cached_property
    def box(self) -> Floats:
        points = self.hull
        return np.array([points.min(axis=0), points.max(axis=0)])

    def moved(self, matrix: Floats) -> "Solid":
        stock = self.stock and Prism(self.stock.drawing, matrix @ self.stock.frame)
        surface = stock if stock and self.surface is self.stock else self.shell.moved(matrix)
        return Solid(self.form, surface, stock, tuple(cutter.moved(matrix) for cutter in self.cutters))

    def less(self, others: Sequence["Solid"]) -> "Solid":
        if others and any(each.stock and each.stock.drawing.area.is_empty for each in (self, *others)):
            raise Unreadable("it is cut, and a profile in it has no shape that can be read")
        low, high = self.box
        near = [o for o in others if (np.minimum(high, o.box[1]) - np.maximum(low, o.box[0])).min() > _TOUCH]
        return replace(self, cutters=(*self.cutters, *near)) if near else self

    def cut(self, origin: Floats, axes: Floats) -> Area:
        """The section square to the first of the axes, drawn in the other two."""
        try:
            area = self.shell.cut(origin, axes)
        except OpenSurface:
            area = self._closed.cut(origin, axes)
        if area.is_empty or not self.cutters:
            return area
        removed = section(self.cutters, origin, axes)
        return area if removed.is_empty else planar.less(area, removed)

    def tools(self) -> Iterator["Solid"]:
        """Its cutters, and theirs."""
        for cutter in self.cutters:
            yield cutter
            yield from cutter.tools()

    @cached_property
    def _closed(self) -> Shell:
        return patched(self.shell)


def extruded(drawing: Drawing, frame: Floats) -> Solid:
    """`frame` is that of a prism, but places the profile as it was drawn."""
    prism = Prism(drawing, frame @ drawing.placement)
    return Solid(Form.PROFILE if drawing.profile.dimensions else Form.OUTLINE, prism, prism)


def clipped(solids: Sequence[Solid], origin: Floats, normal: Floats) -> list[Solid]:
    """What lies behind a plane."""
    shells = [(solid, solid.shell.clipped(origin, normal)) for solid in solids]
    return [s if shell is s.shell else replace(s, surface=shell) for s, shell in shells if len(shell.edges)]


def section(solids: Sequence[Solid], origin: Floats, axes: Floats) -> Area:
    return planar.united([solid.cut(origin, axes) for solid in solids])


def points_of(solids: Sequence[Solid]) -> Floats:
    return np.concatenate([solid.points for solid in solids])


def faces_of(solids: Sequence[Solid]) -> tuple[Floats, Floats]:
    """The normal and the area of every face, cutters aside."""
    shells = [solid.shell for solid in solids]
    return np.concatenate([s.normals for s in shells]), np.concatenate([s.areas for s in shells])


def into(origin: Floats, axes: Floats) -> Floats:
    """The placement that gives coordinates along these axes from this origin."""
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = axes, -axes @ origin
    return matrix
