"""Finds the bars that a body is made of."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ifccheck.ifc.entities import Unreadable
from ifccheck.ifc.geometry.axis import Hint, axes_of, is_section
from ifccheck.ifc.geometry.bars import Bar, Link, bar_of, merged
from ifccheck.ifc.geometry.curved import NoBar, curved_bar
from ifccheck.ifc.geometry.slices import slices_of
from ifccheck.ifc.geometry.solid import Solid, into, points_of
from ifccheck.ifc.geometry.straight import straight_bar, wanders
from ifccheck.model.arrays import Floats

_FITTING = 0.2  # a separate piece shorter than this share of the longest is no bar
_WIDEST_BREAK = 1.5  # m: a bar runs on across a break up to this long, or three times its depth
_SLENDER = 4.0  # no hint can turn an extrusion that is this many times as long as broad


def evident_bar(solids: Sequence[Solid]) -> Bar | None:
    """The bar, where nothing need be cut or guessed: one slender prism, or equal prisms end to end."""
    prisms = [prism for solid in solids if (prism := solid.whole_prism) and prism.is_true]
    if len(prisms) != len(solids):
        return None
    bar = bar_of(prisms[0]) if len(prisms) == 1 else _chain([bar_of(prism) for prism in prisms])
    if bar is None:
        return None
    slender = sum(link.length for link in bar.links) >= _SLENDER * prisms[0].drawing.size
    return bar if slender or is_section(solids[0]) else None


def bars_of(solids: Sequence[Solid], hint: Hint) -> list[Bar]:
    if bar := evident_bar(solids):
        return [bar]
    axes = axes_of(solids, hint)
    matrix = into(solids[0].points[0], axes)
    back = np.linalg.inv(matrix)
    along_x = [solid.moved(matrix) for solid in solids]
    groups = _apart(along_x)
    if len(groups) > 1:
        return _separately([[solid.moved(back) for solid in group] for group in groups], hint)
    slices = slices_of(along_x)
    if not slices:
        raise Unreadable("its body has no volume")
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
    long = [group for group, size in zip(groups, sizes, strict=True) if size >= _FITTING * max(sizes)]
    return [bar for group in long for bar in bars_of(group, hint)]


def _chain(bars: Sequence[Bar]) -> Bar | None:
    links: list[Link] = [bar.links[0] for bar in bars]
    for before, after in pairwise(links):
        if math.dist(before.end, after.start) > 1e-3 or not before.drawing.is_like(after.drawing):
            return None
    joined = merged(links)
    points, volume = np.concatenate([bar.points for bar in bars]), sum(bar.volume or 0.0 for bar in bars)
    return Bar(joined, points, volume or None, curved=len(joined) > 1)


def _apart(solids: Sequence[Solid]) -> list[list[Solid]]:
    """Two groups, if a gap wider than their sections parts the solids; otherwise one. They lie along X."""
    edges = np.concatenate([solid.shell.edges for solid in solids])
    for axis in (1, 2, 0):
        low, high = np.sort(edges[:, :, axis], axis=1)[np.argsort(edges[:, :, axis].min(axis=1))].T
        gaps = low[1:] - np.maximum.accumulate(high)[:-1]
        width = float(gaps.max())
        if width <= 0:
            continue
        place = low[1 + gaps.argmax()] - width / 2
        before = edges[:, 0, axis] < place
        size = min(float(np.ptp(edges[side, 0, 1:], axis=0).max()) for side in (before, ~before))
        if width > (size if axis else max(_WIDEST_BREAK, 3 * size)):
            return [_side(solids, np.eye(3)[axis] * sign, place * sign) for sign in (1, -1)]
    return [list(solids)]


def _side(solids: Sequence[Solid], normal: Floats, place: float) -> list[Solid]:
    """What lies behind a plane that meets none of the solids."""
    sides = [(solid, solid.shell.points @ normal < place) for solid in solids]
    return [
        solid if behind.all() else replace(solid, surface=solid.shell.only(behind))
        for solid, behind in sides
        if behind.any()
    ]
