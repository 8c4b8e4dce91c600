"""Finds the bars that a body is made of."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from ifccheck.ifc.entities import Unreadable
from ifccheck.ifc.geometry.axis import Hint, axes_of, is_section
from ifccheck.ifc.geometry.bars import Bar, Link, bar_of, merged
from ifccheck.ifc.geometry.curved import NoBar, curved_bar
from ifccheck.ifc.geometry.slices import Slice, slices_of
from ifccheck.ifc.geometry.solid import SLENDER, Solid, clipped, into, points_of
from ifccheck.ifc.geometry.straight import straight_bar, wanders
from ifccheck.ifc.placement import inverse, placed

_FITTING = 0.2  # a separate piece shorter than this share of the longest and than 1 m is no bar
_WIDEST_BREAK = 1.5  # m: a solid bar runs on across a break up to this long, or three times its depth
_SPLICE = 0.025  # m: and a thin-walled one across this
_THIN_WALLED = 0.6  # the share of its hull that such a section fills at most


def evident_bar(solids: Sequence[Solid]) -> Bar | None:
    """The bar, where nothing need be cut or guessed: one slender prism, or equal prisms end to end."""
    prisms = [prism for solid in solids if (prism := solid.whole_prism) and prism.is_true]
    if len(prisms) != len(solids):
        return None
    bar = bar_of(prisms[0]) if len(prisms) == 1 else _chain([bar_of(prism) for prism in prisms])
    if bar is None:
        return None
    slender = sum(link.length for link in bar.links) >= SLENDER * prisms[0].drawing.size
    return bar if slender or is_section(solids[0]) else None


def bars_of(solids: Sequence[Solid], hint: Hint) -> list[Bar]:
    if bar := evident_bar(solids):
        return [bar]
    axes = axes_of(solids, hint)
    matrix = into(solids[0].points[0], axes)
    back, along_x = inverse(matrix), [solid.moved(matrix) for solid in solids]

    def parted(axis: int, place: float) -> list[Bar]:
        origin = placed(back, place * np.eye(3)[axis])
        return _separately([clipped(solids, origin, side * axes[axis]) for side in (1, -1)], hint)

    if between := _side_by_side(along_x):
        return parted(*between)
    slices = slices_of(along_x)
    if not slices:
        raise Unreadable("its body has no volume")
    if (place := _break(slices)) is not None:
        return parted(0, place)
    if _is_lattice(along_x, slices):
        return _separately([[solid] for solid in solids], hint)
    if not wanders(slices):
        return [straight_bar(along_x, slices, back)]
    try:
        return [curved_bar(solids, axes)]
    except NoBar:
        if len(solids) == 1:
            raise
    return _separately([[solid] for solid in solids], hint)


def _separately(groups: Sequence[Sequence[Solid]], hint: Hint) -> list[Bar]:
    sizes = [math.hypot(*np.ptp(points_of(group), axis=0)) for group in groups]
    long = [
        group for group, size in zip(groups, sizes, strict=True) if size >= min(_FITTING * max(sizes), 1.0)
    ]
    return [bar for group in long for bar in bars_of(group, hint)]


def _chain(bars: Sequence[Bar]) -> Bar | None:
    links: list[Link] = [bar.links[0] for bar in bars]
    for before, after in pairwise(links):
        if math.dist(before.end, after.start) > 1e-3 or not before.drawing.is_like(after.drawing):
            return None
    joined = merged(links)
    points, volume = np.concatenate([bar.points for bar in bars]), sum(bar.volume or 0.0 for bar in bars)
    return Bar(joined, points, volume or None, curved=len(joined) > 1)


def _side_by_side(solids: Sequence[Solid]) -> tuple[int, float] | None:
    """The axis and the place of a plane that parts solids along X, if they are farther apart than deep."""
    edges = np.concatenate([solid.shell.edges for solid in solids])
    for axis in (1, 2):
        low, high = np.sort(edges[:, :, axis], axis=1)[np.argsort(edges[:, :, axis].min(axis=1))].T
        gaps = low[1:] - np.maximum.accumulate(high)[:-1]
        if (width := float(gaps.max())) > _SPLICE:
            place = float(low[1 + gaps.argmax()]) - width / 2
            before = edges[:, 0, axis] < place
            if width > min(np.ptp(edges[side, 0, 1:], axis=0).max() for side in (before, ~before)):
                return axis, place
    return None


def _is_lattice(solids: Sequence[Solid], slices: Sequence[Slice]) -> bool:
    """Whether extrusions run different ways and apart, as in a truss or a pair of crossed braces."""
    prisms = [solid.stock for solid in solids if solid.stock and solid.stock.is_slender]
    if len(prisms) < 2 or all(prism.is_along_x for prism in prisms):
        return False
    return sum(each.length for each in slices if each.pieces > 1) > 0.2 * (slices[-1].high - slices[0].low)


def _break(slices: Sequence[Slice]) -> float | None:
    """Where one bar ends and another begins.

    A solid section lacks the concrete of whatever crosses it, and still runs on. A rolled one does not.
    """
    breaks = [list(run) for solid, run in groupby(slices, lambda each: each.area > 0) if not solid]
    if not breaks:
        return None
    widest = max(breaks, key=lambda run: run[-1].high - run[0].low)
    main = max(slices, key=lambda each: each.area * each.length)
    thin = main.area < _THIN_WALLED * main.shape.convex_hull.area
    low, high = widest[0].low, widest[-1].high
    return (low + high) / 2 if high - low > (_SPLICE if thin else max(_WIDEST_BREAK, 3 * main.size)) else None
