"""Reads the slices of a straight body as stretches, and tells what is cut from them."""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import groupby, pairwise

import numpy as np

from ifccheck.ifc.geometry import planar
from ifccheck.ifc.geometry.bars import Bar, Link, frame_of, merged
from ifccheck.ifc.geometry.drawing import Drawing, traced
from ifccheck.ifc.geometry.slices import NOISE, SAME_AREA, Slice, slice_of
from ifccheck.ifc.geometry.solid import Solid, points_of
from ifccheck.ifc.placement import placed
from ifccheck.model.arrays import Floats
from ifccheck.model.solids import UNCUT, Cuts

_PREVAILING = 0.2  # the least share of a length that makes one section its own
_LONG = 0.25  # the share of the member from which any other section gets its own stretch
_END_PLATE = 0.025  # m: what lies wholly this near an end is not judged
_TIP = 5e-5  # m
_BOLT = 0.05  # m: the largest hole that belongs to an end connection
_CONNECTION = 0.3  # m: the least reach of an end connection
_TAPER_STRETCHES = 8


class _State(Enum):
    """A slice against the prevailing one."""

    SAME = auto()
    MORE = auto()
    LESS = auto()
    EMPTY = auto()


def wanders(slices: Sequence[Slice]) -> bool:
    """Whether the body leaves its line, so that slices square to that line are no sections."""
    solid = [each for each in slices if each.area]
    reference = _prevailing(slices) or solid[len(solid) // 2]
    steady = {each for pair in pairwise(solid) if pair[0].equals(pair[1]) for each in pair}
    astray = sum(each.length for each in solid if each not in steady and each.is_beside(reference))
    return astray > max(0.5 * reference.size, 0.03 * _length(slices))


def straight_bar(solids: Sequence[Solid], slices: Sequence[Slice], back: Floats) -> Bar:
    """The solids lie along X; `back` takes them to where they came from."""
    reading = _Reading(solids, slices)
    parts = reading.parts
    drawn = [_drawn(solids, each) for *_, each in parts]
    longest = max(range(len(parts)), key=lambda index: parts[index][1] - parts[index][0])
    anchor = np.mean([centre for *_, centre in drawn], axis=0) if reading.varies else drawn[longest][2]
    links = []
    for (low, high, _), (drawing, sides, centre) in zip(parts, drawn, strict=True):
        y, z = sides @ np.eye(2, 3, 1)
        frame = frame_of(y, z, np.array([high - low, 0.0, 0.0]), np.array([low, *anchor]))
        across, up = (sides @ (centre - anchor)).round(7).tolist()
        links.append(Link(back @ frame, drawing, (across, up)))
    areas = [each.area for *_, each in parts]
    tapered = reading.varies and max(areas) > 1.02 * min(areas)
    volume = sum(each.area * each.length for each in slices)
    points = placed(back, _points(solids, slices))
    abreast = sum(np.ptp(solid.points[:, 0]) > 0.6 * _length(slices) for solid in solids)
    cuts = reading.cuts | Cuts(unjoined=bool(abreast > 1))
    return Bar(merged(links), points, volume, reading.varies and not tapered, tapered, cuts)


class _Reading:
    """Gives each length of the body the section that prevails there."""

    def __init__(self, solids: Sequence[Solid], slices: Sequence[Slice]) -> None:
        self._solids = solids
        self._length = _length(slices)
        breaks = [each for each in slices if not each.area]
        self._ends = (slices[0].low, slices[-1].high, *(x for each in breaks for x in (each.low, each.high)))
        self.parts: list[tuple[float, float, Slice]] = []
        self.cuts = UNCUT
        self.varies = False
        self._follow(slices)

    def _follow(self, slices: Sequence[Slice]) -> None:
        main = _prevailing(slices)
        if main is None:
            self._taper(slices)
            return
        if self._is_slotted(main, slices):
            self.cuts |= Cuts(openings=True, remaining=main.area / max(s.area for s in slices))
        for state, group in groupby(slices, lambda each: _state(each, main)):
            run = list(group)
            if self._stands_alone(state, run, main):
                self._follow(run)
            elif self.parts and self.parts[-1][2] is main:
                self.parts[-1] = (self.parts[-1][0], run[-1].high, main)
            else:
                self.parts.append((run[0].low, run[-1].high, main))

    def _is_slotted(self, main: Slice, slices: Sequence[Slice]) -> bool:
        """Whether a section is in pieces for want of a web, and not for being built up with battens."""
        joined = sum(each.length for each in slices if 0 < each.pieces < main.pieces and not each.lacks(main))
        built_up = len(self._solids) > main.pieces and not any(solid.cutters for solid in self._solids)
        return joined > (0.15 * _length(slices) if built_up else 0.0)

    def _stands_alone(self, state: _State, run: list[Slice], main: Slice) -> bool:
        """Whether a run needs stretches of its own. What it lacks otherwise is noted."""
        length = _length(run)
        if state is _State.EMPTY:
            self.cuts |= Cuts(gap=length)
        if state is not _State.LESS:
            return state is _State.MORE and length > _LONG * self._length
        judged = [s for s in run if max(self._from_end(s.low), self._from_end(s.high)) > _END_PLATE + NOISE]
        if not judged:
            return False
        remaining = self._least(judged, main)
        near, far = sorted((self._from_end(run[0].low), self._from_end(run[-1].high)))
        if near > _END_PLATE + NOISE:
            bolts = length <= _BOLT and far <= max(1.5 * main.size, _CONNECTION)
            self.cuts |= Cuts(openings=not bolts, notched=bolts, remaining=remaining)
            return length > _LONG * self._length
        short = length <= max(1.5 * main.size, _CONNECTION)
        mitre = length <= 3 * main.size and self._comes_to_an_edge(run, main) and _is_plain(judged, main)
        if short and mitre:
            return False
        if short or mitre:
            self.cuts |= Cuts(notched=True, remaining=remaining)
            return False
        if any(each.pieces > main.pieces for each in judged):
            self.cuts |= Cuts(openings=True, remaining=remaining)
        elif length <= _LONG * self._length:
            self.cuts |= Cuts(notched=True)
        return True

    def _least(self, slices: Sequence[Slice], main: Slice) -> float:
        """The least share of the section that is left, at the middle or an end of the weakest slice."""
        left = {shape: shape.intersection(main.shape).area for shape in {each.shape for each in slices}}
        weakest = min(slices, key=lambda each: left[each.shape])
        places = [x for x in (weakest.low + _TIP, weakest.high - _TIP) if self._from_end(x) > _END_PLATE]
        others = {slice_of(self._solids, x, x).shape for x in places} - left.keys()
        return (
            min([left[weakest.shape], *(shape.intersection(main.shape).area for shape in others)]) / main.area
        )

    def _comes_to_an_edge(self, run: Sequence[Slice], main: Slice) -> bool:
        tip = min(run[0].low + _TIP, run[-1].high - _TIP, key=self._from_end)
        return slice_of(self._solids, tip, tip).area < 0.1 * main.area

    def _taper(self, slices: Sequence[Slice]) -> None:
        """Equal stretches, each with the section of its weaker end."""
        self.varies = True
        count = max(2, round(_TAPER_STRETCHES * _length(slices) / self._length))
        for low, high in pairwise(np.linspace(slices[0].low, slices[-1].high, count + 1).tolist()):
            within = [each for each in slices if low < (each.low + each.high) / 2 < high]
            (first, start), (last, end) = self._inside(low, high), self._inside(high, low)
            ends = [each for each in (start, end) if each.area] or [max(slices, key=lambda each: each.area)]
            weakest = min(ends, key=lambda each: each.area)
            self.parts.append((low, high, weakest))
            inner = [each for each in within if first <= (each.low + each.high) / 2 <= last]
            least = min(each.area for each in (start, end, *inner)) / weakest.area
            if least < 0.98 or any(each.pieces > 1 for each in (start, end, *inner)):
                self.cuts |= Cuts(openings=True, remaining=least * weakest.area / max(e.area for e in ends))

    def _inside(self, place: float, towards: float) -> tuple[float, Slice]:
        """The section just inside the end of a stretch, or behind the mitre if the member ends in one."""
        reach, sign = abs(towards - place) / 2, np.sign(towards - place)
        at_end = self._from_end(place) <= NOISE
        near = place + sign * min(_END_PLATE if at_end else NOISE, reach)
        outer = slice_of(self._solids, near, near)
        if not at_end:
            return near, outer
        halfway = slice_of(self._solids, place, towards)
        far = place + sign * min(halfway.size, reach)
        inner = slice_of(self._solids, far, far)
        if outer.area >= inner.area / 2:
            return near, outer
        self.cuts |= Cuts(notched=True, remaining=outer.area / inner.area)
        return far, inner

    def _from_end(self, place: float) -> float:
        return min(abs(place - end) for end in self._ends)


def _prevailing(slices: Sequence[Slice]) -> Slice | None:
    kinds: dict[Slice, float] = {}
    for each in sorted((each for each in slices if each.area), key=lambda each: -each.length):
        kind = next((kind for kind in kinds if kind.equals(each)), each)
        kinds[kind] = kinds.get(kind, 0.0) + each.length
    best = max(kinds, key=lambda kind: (round(kinds[kind], 4), -kind.area))
    repeated = len(slices) == 1 or kinds[best] > best.length
    return best if repeated and kinds[best] >= _PREVAILING * sum(kinds.values()) else None


def _state(each: Slice, main: Slice) -> _State:
    if not each.area:
        return _State.EMPTY
    if main.equals(each):
        return _State.SAME
    return _State.LESS if each.lacks(main) else _State.MORE


def _is_plain(judged: Sequence[Slice], main: Slice) -> bool:
    """Whether planes cut the section down steadily, with no step and no hole."""
    if any(a.equals(b) and a.length + b.length > 0.2 * _length(judged) for a, b in pairwise(judged)):
        return False
    missing = (main.shape.intersection(each.shape.convex_hull).area - each.area for each in judged)
    return all(area <= SAME_AREA * main.area for area in missing)


def _length(slices: Sequence[Slice]) -> float:
    return slices[-1].high - slices[0].low


def _drawn(solids: Sequence[Solid], each: Slice) -> tuple[Drawing, Floats, Floats]:
    """The drawing of a slice, the rows of its y and z, and its centre. The file's own is kept if it fits."""
    stocks = [solid.stock for solid in solids if solid.stock and solid.stock.is_along_x]
    for stock in stocks:
        sides, centre = stock.frame[1:3, :2], stock.frame[1:3, 3]
        if stock.is_true and abs(stock.drawing.surface - each.area) <= 1e-3 * each.area:
            whole = planar.mapped(stock.drawing.area, sides, centre)
            if whole.symmetric_difference(each.shape).area <= SAME_AREA * each.area:
                return stock.drawing, sides.T, centre
    names = {stock.drawing.profile.name for stock in stocks if stock.drawing.surface < 1.1 * each.area}
    drawing = traced(planar.tidied(each.shape), names.pop() if len(names) == 1 else "")
    return drawing, planar.rotation(drawing.angle).T, np.array(drawing.centre)


def _points(solids: Sequence[Solid], slices: Sequence[Slice]) -> Floats:
    """The corners of the body, drawn in to its slices where cutters may have taken some."""
    points = points_of(solids)
    if not any(solid.cutters for solid in solids):
        return points
    marks = np.array([each.marks for each in slices if each.area])
    low, high = (slices[0].low, *marks[:, :2].min(axis=0)), (slices[-1].high, *marks[:, 2:4].max(axis=0))
    return np.clip(points, low, high)
