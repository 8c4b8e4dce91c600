"""Deflection of each span from its chord, or of a cantilever from its root: EN 1990:2002, A1.4.3."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifccheck.actions.combinations import CombinationSet
from ifccheck.checks.analysed import Analysed
from ifccheck.checks.batch import Batch, batches, spans_in
from ifccheck.checks.deflection_spans import Division, deflection_spans, upward
from ifccheck.checks.polynomials import STATIONS, derivative, evaluate
from ifccheck.checks.spans import Spans
from ifccheck.checks.worst import Trial, Worst, worst_of
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Bools, Floats, unit
from ifccheck.model.building import Action
from ifccheck.model.frame import Frame
from ifccheck.model.results import LimitState

_CLAUSE = "EN 1990:2002, A1.4.3"
_TOTAL, _VARIABLE = "deflection.total", "deflection.variable"
_TILTED = 0.05  # a cantilever whose own bending gives less than this share of its deflection is only tilted


@dataclass(frozen=True, eq=False)
class _Limit:
    id: str
    combinations: CombinationSet
    factors: Floats
    bars: Bools
    spans_m: tuple[float, ...] = (0.0,)
    ratios: tuple[float, ...] = (1.0,)  # of the annex; a member's own setting replaces them

    def allowed(self, span: Floats) -> Floats:
        """Between the table's spans the deflection itself is interpolated; outside, the end ratio holds."""
        spans, ratios = np.array(sorted(zip(self.spans_m, self.ratios, strict=True))).T
        outside = span / np.where(span <= spans[0], ratios[0], ratios[-1])
        between = np.interp(span, spans, spans / ratios)
        return np.asarray(np.where((span > spans[0]) & (span < spans[-1]), between, outside))


@dataclass(frozen=True, eq=False)
class _Deflected:
    """The pieces of a batch, each measured in its span."""

    shape: Floats  # (powers, 3, pieces, combinations): across the chord, in world axes
    tilted: Bools  # (pieces, combinations, 1): in a cantilever that the turning of its root moves
    camber: Floats  # (powers, pieces, 1): the shape of a precamber of 1
    up: Floats  # (3, pieces, 1): its direction


def check_deflections(analysed: Analysed, chosen: Bools, annex: Annex) -> Iterator[Worst]:
    structure = analysed.structure
    settings = [kind.settings for kind in structure.kinds]
    own_ratio = np.array([each.deflection_limit or np.nan for each in settings])[structure.kind]
    precamber = 1e-3 * np.array([each.precamber_mm or 0.0 for each in settings])[structure.kind]
    divisions = deflection_spans(analysed)
    for limit in _limits(analysed, chosen, own_ratio > 0, annex):
        names = [combination.name for combination in limit.combinations.combinations]
        for division in divisions:
            camber = precamber * _share_of_precamber(division) * (limit.id == _TOTAL)
            for batch in batches(structure, analysed.response, limit.factors, limit.bars & division.bars):
                trial = _trial(structure.frame, batch, limit, division, own_ratio, camber)
                yield worst_of(trial, batch.bars, batch.starts, names).of(limit.bars[batch.bars])


def _limits(analysed: Analysed, chosen: Bools, has_own: Bools, annex: Annex) -> Iterator[_Limit]:
    service = analysed.plan.service
    characteristic = service[LimitState.CHARACTERISTIC]
    varies = np.array([case.action is not Action.PERMANENT for case in analysed.cases], dtype=bool)
    variable = characteristic.factors * varies[:, None]
    if (own := chosen & has_own).any():
        yield _Limit(_TOTAL, characteristic, characteristic.factors, own)
        yield _Limit(_VARIABLE, characteristic, variable, own)
    if (rest := chosen & ~has_own).any():
        if all(ratios := annex.numbers("deflection.total_ratios")):
            total = service[LimitState(f"SLS-{annex.word('deflection.total_combination')}")]
            spans = annex.numbers("deflection.total_spans_m") if len(ratios) > 1 else (0.0,)
            yield _Limit(_TOTAL, total, total.factors, rest, spans, ratios)
        if variable.any() and (ratio := annex.number("deflection.variable_ratio")):
            yield _Limit(_VARIABLE, characteristic, variable, rest, ratios=(ratio,))


def _share_of_precamber(division: Division) -> Floats:
    """(bars,): an element's longest span has all of it, others the same curvature, and overhangs none."""
    spans = division.spans
    share = np.minimum(spans.length[spans.of_bar] / division.longest_in_element, 1) ** 2
    return np.where(spans.cantilever[spans.of_bar] & (share < 0.99), 0.0, share)


def _trial(
    frame: Frame, batch: Batch, limit: _Limit, division: Division, own_ratio: Floats, precamber: Floats
) -> Trial:
    spans = division.spans
    deflected = _from_chord(frame, batch, spans)
    w, x = _farthest(deflected.shape, batch.length)
    w_c = batch.by_piece(precamber)
    if w_c.any():
        w, x = _less_precamber(deflected, w_c, x, batch.length)

    span = batch.by_piece((spans.length * (1 + spans.cantilever))[spans.of_bar])
    # An overhang that its back span tilts may move as far as that span may.
    span = np.where(deflected.tilted, np.maximum(span, batch.by_piece(division.longest_in_run)), span)
    ratio = batch.by_piece(own_ratio)
    allowed = np.where(ratio > 0, span / ratio, limit.allowed(span))
    values = {"L": span, "ratio": span / allowed, "w_c": np.where(w_c > 0, w_c, np.nan)}
    return Trial(limit.id, (_CLAUSE,), "m", w, allowed, batch.start + x, values)


def _from_chord(frame: Frame, batch: Batch, spans: Spans) -> _Deflected:
    within, span = spans_in(batch, spans), spans.of_bar[batch.bar]
    length, offset = spans.length[span, None], within.offset[:, 0]
    tip_first, tip_last = spans.free[span].T[:, :, None]
    chord = unit(frame.points[spans.last[span], 1] - frame.points[spans.first[span], 0])
    square_to_chord = np.eye(3) - chord[:, :, None] * chord[:, None, :]
    local = batch.combined(batch.response.deflections)
    shape = np.einsum("nipc,pij->njpc", local, frame.axes[batch.bar] @ square_to_chord)

    def at_ends(polynomials: Floats) -> tuple[Floats, Floats]:
        end = evaluate(polynomials[:, :, within.last], batch.length[within.last])[..., 0]
        return polynomials[0][:, within.starts[within.of_piece]], end[:, within.of_piece]

    (start, end), (start_slope, end_slope) = at_ends(shape), at_ends(derivative(shape))
    drop = end - start
    by_bending = drop - np.where(tip_first, end_slope, start_slope) * length
    tilted = (tip_first | tip_last) & (np.sum(by_bending * drop, axis=0) < _TILTED * np.sum(drop**2, axis=0))

    start, end = np.where(tip_first, end, start), np.where(tip_last, start, end)
    shape[0] -= start + (end - start) * offset / length
    shape[1] -= (end - start) / length
    camber = _parabola(offset / length, 1 / length, tip_first, tip_last)
    return _Deflected(shape, tilted[..., None], camber, upward(chord).T[:, :, None])


def _parabola(at: Floats, step: Floats, tip_first: Bools, tip_last: Bools) -> Floats:
    """Of height 1 over a span, or rising from root to tip, for pieces that start `at` shares of it."""
    falling = np.stack([(1 - at) ** 2, -2 * (1 - at) * step, step**2])
    rising = np.stack([at**2, 2 * at * step, step**2])
    arch = 4 * np.stack([at * (1 - at), (1 - 2 * at) * step, -(step**2)])
    return np.select([tip_first, tip_last], [falling, rising], arch)


def _less_precamber(
    deflected: _Deflected, w_c: Floats, peak: Floats, length: Floats
) -> tuple[Floats, Floats]:
    """The largest deflection and its place, where a precamber makes up for sag, and for nothing else."""
    shape, up, camber = deflected.shape, deflected.up, deflected.camber * w_c[..., 0]
    net = shape.copy()
    net[:3] += camber[:, None] * up
    stations = np.broadcast_to(STATIONS * length, (*peak.shape[:2], len(STATIONS)))
    x = np.concatenate([stations, peak, _farthest(net, length)[1]], axis=-1)
    moved = evaluate(shape, x)
    made_up = np.clip(-np.sum(moved * up[..., None], axis=0), 0, np.maximum(evaluate(camber, x), 0))
    w = np.linalg.norm(moved + made_up * up[..., None], axis=0)
    worst = w.argmax(axis=-1, keepdims=True)
    return np.take_along_axis(w, worst, -1), np.take_along_axis(x, worst, -1)


def _farthest(shape: Floats, length: Floats) -> tuple[Floats, Floats]:
    """The greatest length of a polynomial vector: the best station, improved by Newton's method."""
    stations = STATIONS * length
    sizes = np.sum(evaluate(shape, stations) ** 2, axis=0)
    best = sizes.argmax(axis=-1, keepdims=True)
    size, first = (
        np.take_along_axis(np.broadcast_to(each, sizes.shape), best, -1) for each in (sizes, stations)
    )
    slope = derivative(shape)
    curvature = derivative(slope)
    x = first
    for _ in range(2):
        w, dw, ddw = (evaluate(each, x) for each in (shape, slope, curvature))
        bend = np.sum(dw * dw + w * ddw, axis=0)
        x = np.clip(x - np.sum(w * dw, axis=0) / np.where(bend < 0, bend, -np.inf), 0, length)
    better = np.sum(evaluate(shape, x) ** 2, axis=0)
    return np.sqrt(np.maximum(better, size)), np.where(better > size, x, first)
