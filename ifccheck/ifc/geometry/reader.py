"""The geometry of a file's products, in world coordinates and metres."""

import operator
from collections.abc import Callable, Hashable, Sequence
from functools import reduce, wraps
from itertools import pairwise
from typing import TypeVar

import numpy as np
from shapely.errors import ShapelyError

from ifccheck.ifc.entities import MALFORMED, Entity, File, Unreadable, why
from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.axis import Hint
from ifccheck.ifc.geometry.bars import Bar, runs_backwards, strand_of
from ifccheck.ifc.geometry.bodies import Bodies, Body
from ifccheck.ifc.geometry.items import Items
from ifccheck.ifc.geometry.members import bars_of, evident_bar
from ifccheck.ifc.geometry.plates import Lie, Sheet, facet_of, layered, sheets_of
from ifccheck.ifc.geometry.solid import points_of
from ifccheck.ifc.placement import Placements, placed
from ifccheck.ifc.profiles import Profiles
from ifccheck.ifc.units import Units
from ifccheck.model.arrays import Floats, unit
from ifccheck.model.building import TOLERANCE, segment_axes
from ifccheck.model.solids import Box, Cuts, Footprint, Form, MemberShape, PlateShape, Stretch

T = TypeVar("T")

_LIES = {"IfcWall": Lie.UPRIGHT, "IfcSlab": Lie.LEVEL, "IfcRoof": Lie.LEVEL, "IfcFooting": Lie.FOUNDED}
_UP = np.array([0.0, 0.0, 1.0])


def _guarded(read: Callable[["Geometry", Entity], T]) -> Callable[["Geometry", Entity], T]:
    """Whatever is wrong with one product is `Unreadable`, a number that overflows included."""

    @wraps(read)
    def guarded(geometry: "Geometry", product: Entity) -> T:
        try:
            with np.errstate(divide="raise", over="raise", invalid="raise"):
                return read(geometry, product)
        except (*MALFORMED, ArithmeticError, AssertionError, RuntimeError, ShapelyError) as error:
            raise Unreadable(why(error)) from error

    return guarded


class Geometry:
    """Each method raises `Unreadable`, and nothing else, for a product that it cannot read."""

    def __init__(self, file: File, units: Units, placements: Placements, profiles: Profiles) -> None:
        self._bodies = Bodies(file, placements, Items(units, placements, profiles))
        self._bars: dict[Hashable, list[Bar]] = {}
        self._sheets: dict[Hashable, list[Sheet]] = {}

    @_guarded
    def member(self, product: Entity) -> MemberShape:
        """A beam, column, member or pile."""
        body = self._bodies.of(product)
        if body is None:
            return _from_axis(self._bodies.lines(product, "axis"))
        axis = self._axis(product)
        evident = evident_bar(body.solids)
        bars = [evident] if evident else self._find_bars(body, _hint(product, axis, body.matrix))
        strands = [strand_of(bar, body.matrix) for bar in bars]
        if len(strands) > 1:
            strands.sort(key=lambda strand: strand[0].start.round(3).tolist()[::-1])
        cuts = reduce(operator.or_, (bar.cuts for bar in bars))
        return MemberShape(
            tuple(strands),
            body.solids[0].form,
            _box(placed(body.matrix, np.concatenate([bar.points for bar in bars]))),
            sum(bar.volume or 0.0 for bar in bars) or None,
            any(bar.curved for bar in bars),
            any(bar.tapered for bar in bars),
            cuts | Cuts(openings=True, remaining=0.0) if body.unknown_opening else cuts,
            axis,
            body.from_parts,
        )

    @_guarded
    def plate(self, product: Entity) -> PlateShape:
        """A slab, wall, roof, plate or footing."""
        body = self._body(product)
        lie = _lie(product)
        up = body.matrix[2, :3]
        key = body.key and (body.key, lie, _rounded(up))
        sheets = _remembered(self._sheets, key, lambda: sheets_of(body.solids, lie, up))
        facets = sorted((facet_of(sheet, body.matrix) for sheet in sheets), key=lambda facet: -facet.area)
        return PlateShape(tuple(facets), body.solids[0].form, _plate_bounds(body, sheets), body.from_parts)

    @_guarded
    def footprint(self, product: Entity) -> Footprint:
        """A space, from its body or else from its 'FootPrint'."""
        if body := self._bodies.of(product):
            solids = [solid.moved(body.matrix) for solid in body.solids]
            points, sheet = points_of(solids), layered(solids, _UP)
            area = planar.mapped(sheet.shape, np.eye(2), sheet.origin[:2]) if sheet else planar.NOTHING
        elif lines := self._bodies.lines(product, "footprint"):
            points = np.concatenate(lines)
            area = planar.enclosed(np.array([pair for line in lines for pair in pairwise(line[:, :2])]))
        else:
            raise Unreadable("it has no geometry")
        if area.is_empty:
            raise Unreadable("it covers no area")
        return Footprint(
            planar.outline_of(area), area.area, float(points[:, 2].min()), float(points[:, 2].max())
        )

    @_guarded
    def bounds(self, product: Entity) -> Box:
        """A box that holds any product. Clipping planes shrink it; other cuts do not."""
        if body := self._bodies.of(product):
            return _box(placed(body.matrix, np.concatenate([solid.hull for solid in body.solids])))
        if lines := self._bodies.lines(product, "axis") or self._bodies.lines(product, "footprint"):
            return _box(np.concatenate(lines))
        raise Unreadable("it has no geometry")

    def _body(self, product: Entity) -> Body:
        if body := self._bodies.of(product):
            return body
        raise Unreadable("it has no body")

    def _find_bars(self, body: Body, hint: Hint) -> list[Bar]:
        return _remembered(self._bars, body.key and (body.key, hint), lambda: bars_of(body.solids, hint))

    def _axis(self, product: Entity) -> tuple[Floats, Floats] | None:
        """A broken 'Axis' does not spoil a sound body."""
        try:
            lines = self._bodies.lines(product, "axis")
        except (Unreadable, *MALFORMED):
            return None
        if not lines:
            return None
        start, end = lines[0][0], lines[-1][-1]
        return (end, start) if runs_backwards(start.tolist(), end.tolist()) else (start, end)


def _remembered(known: dict[Hashable, T], key: Hashable, find: Callable[[], T]) -> T:
    if key is None:
        return find()
    if key not in known:
        known[key] = find()
    return known[key]


def _hint(product: Entity, axis: tuple[Floats, Floats] | None, matrix: Floats) -> Hint:
    up = _rounded(matrix[2, :3])
    if axis is not None:
        return Hint(expected=_rounded(unit(axis[1] - axis[0]) @ matrix[:3, :3]))
    if product.is_a("IfcColumn") or product.is_a("IfcPile"):
        return Hint(expected=up)
    return Hint(unlikely=up) if product.is_a("IfcBeam") else Hint()


def _lie(product: Entity) -> Lie:
    if product.is_a("IfcSlab") and product.PredefinedType == "BASESLAB":
        return Lie.FOUNDED
    return next((lie for ifc_class, lie in _LIES.items() if product.is_a(ifc_class)), Lie.UNKNOWN)


def _rounded(vector: Floats) -> tuple[float, ...]:
    return tuple(vector.round(4).tolist())


def _from_axis(lines: Sequence[Floats]) -> MemberShape:
    strands = []
    for line in lines:
        points = line[::-1] if runs_backwards(line[0].tolist(), line[-1].tolist()) else line
        chords = [(a, b, segment_axes(b - a, None)) for a, b in pairwise(points)]
        strands.append(tuple(Stretch(a, b, axes, None) for a, b, axes in chords if axes is not None))
    if not strands:
        raise Unreadable("it has no geometry")
    if min(sum(stretch.length for stretch in strand) for strand in strands) < TOLERANCE:
        raise Unreadable("its axis has no length")
    curved = any(abs(a.axes[0] @ b.axes[0]) < 1 - 1e-8 for strand in strands for a, b in pairwise(strand))
    ends = strands[0][0].start, strands[-1][-1].end
    return MemberShape(tuple(strands), Form.AXIS, _box(np.concatenate(lines)), curved=curved, axis=ends)


def _plate_bounds(body: Body, sheets: Sequence[Sheet]) -> Box:
    """Where cutters may have taken corners off the solids, the sheets know better."""
    box = _box(placed(body.matrix, points_of(body.solids)))
    if not any(solid.cutters for solid in body.solids):
        return box
    left = _box(placed(body.matrix, np.concatenate([sheet.corners() for sheet in sheets])))
    doubt = max(sheet.depth for sheet in sheets)  # a sheet shows a mitred edge at its middle
    low = np.where(left.low > box.low + doubt, left.low, box.low)
    return Box(low, np.where(left.high < box.high - doubt, left.high, box.high))


def _box(points: Floats) -> Box:
    return Box(points.min(axis=0), points.max(axis=0))
