"""Deflection of each span from its chord, or of a cantilever from its root: EN 1990:2002, A1.4.3."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifccheck.actions.combinations import CombinationSet
from ifccheck.checks.batch import Batch, batches, spans_in
from ifccheck.checks.polynomials import STATIONS, derivative, evaluate
from ifccheck.checks.spans import Spans, spans_between
from ifccheck.checks.worst import Trial, Worst, worst_of
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Bools, Floats, dot, unit
from ifccheck.model.frame import UP
from ifccheck.model.response import Response
from ifccheck.model.results import LimitState
from ifccheck.structure.idealise import Structure
from ifccheck.structure.meetings import supported_along, upright
from ifccheck.structure.restraints import Restraints

_CLAUSE = "EN 1990:2002, A1.4.3"
_BEARS = 0.02  # the least share of a run's load that a joint must take to count as its support


def deflection_spans(
    structure: Structure, restraints: Restraints, response: Response, gravity: Floats
) -> list[Spans]:
    """Two ways to divide the runs; the worse governs. `gravity` holds the factors of the loads that weigh.

    Geometry cannot tell a joist that rests on a girder from a girder that carries it, but the forces can.
    The short spans end wherever a joint pushes the run up. The long ones end only where it also sags less
    than its neighbours, and so catch a truss or a rafter that sags as a whole.
    """
    frame = structure.frame
    across = unit(UP - frame.axes[:, 0] * frame.axes[:, 0, 2:])
    lift = dot((response.end_forces[:, :, :3] @ gravity) @ frame.axes, across[:, None])
    height = (response.displacements[:, 2] @ gravity)[frame.ends]
    neighbours = height[:, ::-1].copy()
    inner = np.flatnonzero(np.diff(structure.run) == 0)
    lift[inner, 1] = lift[inner + 1, 0] = lift[inner, 1] + lift[inner + 1, 0]
    neighbours[inner, 1] = neighbours[inner + 1, 0] = np.maximum(height[inner, 0], height[inner + 1, 1])

    load = np.bincount(structure.run, np.abs(lift).sum(axis=1))[structure.run, None]
    bears = restraints.joined & (lift > _BEARS * load / np.bincount(structure.run)[structure.run, None])
    supported = supported_along(frame, frame.ends.ravel(), np.repeat(across, 2, axis=0)).reshape(-1, 2)
    outer = np.ones_like(supported)
    outer[inner, 1] = outer[inner + 1, 0] = False
    long = supported | (restraints.joined & outer) | (bears & (height >= neighbours))
    short = supported | bears | (restraints.broken & ~outer)

    def any_in_run(held: Bools) -> Bools:
        return np.isin(structure.run, structure.run[held.any(axis=1)])[:, None]

    is_column = upright(frame)[:, None]
    long = np.where(is_column | ~any_in_run(long), restraints.joined, long)
    short = np.where(is_column | ~any_in_run(short), long, short)
    return [spans_between(structure, held) for held in ([long] if (long == short).all() else [long, short])]


@dataclass(frozen=True, eq=False)
class _Limit:
    id: str
    combinations: CombinationSet
    factors: Floats
    bars: Bools
    spans_m: tuple[float, ...]
    ratios: tuple[float, ...]  # of the annex; a member's own setting replaces them


def check_deflections(
    structure: Structure,
    response: Response,
    divisions: list[Spans],
    service: dict[LimitState, CombinationSet],
    permanent: Bools,
    chosen: Bools,
    annex: Annex,
) -> Iterator[Worst]:
    """`permanent` marks the cases that the check under variable loads leaves out."""
    own = np.array([kind.settings.deflection_limit or 0.0 for kind in structure.kinds])[structure.kind]
    precamber = (
        1e-3 * np.array([kind.settings.precamber_mm or 0.0 for kind in structure.kinds])[structure.kind]
    )
    for limit in _limits(service, permanent, chosen, own > 0, annex):
        names = [combination.name for combination in limit.combinations.combinations]
        camber = precamber * (limit.id == "deflection.total")
        for batch in batches(structure, response, limit.factors, limit.bars):
            for spans in divisions:
                span = (spans.length * (1 + spans.cantilever))[spans.of_bar[batch.bar]]
                allowed = np.where(
                    own[batch.bar] > 0, span / np.maximum(own[batch.bar], 1e-9), _allowed(span, limit)
                )
                w, x = _from_chord(structure, batch, spans, camber)
                applies = limit.bars[batch.bar, None, None]
                values = {
                    "L": span[:, None, None],
                    "ratio": (span / allowed)[:, None, None],
                    "w_c": np.where(camber > 0, camber, np.nan)[batch.bar, None, None],
                }
                trial = Trial(
                    limit.id, (_CLAUSE,), "m", w * applies, allowed[:, None, None], batch.start + x, values
                )
                yield worst_of(trial, batch.bars, batch.starts, names)


def _limits(
    service: dict[LimitState, CombinationSet], permanent: Bools, chosen: Bools, has_own: Bools, annex: Annex
) -> Iterator[_Limit]:
    characteristic = service[LimitState.CHARACTERISTIC]
    variable = characteristic.factors * ~permanent[:, None]
    if (chosen & has_own).any():
        yield _Limit(
            "deflection.total", characteristic, characteristic.factors, chosen & has_own, (0.0,), (1.0,)
        )
        yield _Limit("deflection.variable", characteristic, variable, chosen & has_own, (0.0,), (1.0,))
    if (rest := chosen & ~has_own).any():
        if all(ratios := annex.numbers("deflection.total_ratios")):
            total = service[LimitState(f"SLS-{annex.word('deflection.total_combination')}")]
            spans = annex.numbers("deflection.total_spans_m") if len(ratios) > 1 else (0.0,)
            yield _Limit("deflection.total", total, total.factors, rest, spans, ratios)
        if variable.any() and (ratio := annex.number("deflection.variable_ratio")):
            yield _Limit("deflection.variable", characteristic, variable, rest, (0.0,), (ratio,))


def _allowed(span: Floats, limit: _Limit) -> Floats:
    """Between the table's spans the deflection itself is interpolated; outside them the end ratio holds."""
    spans, ratios = np.array(sorted(zip(limit.spans_m, limit.ratios, strict=True))).T
    between = np.interp(span, spans, spans / ratios)
    return np.asarray(
        np.select([span <= spans[0], span >= spans[-1]], [span / ratios[0], span / ratios[-1]], between)
    )


def _from_chord(structure: Structure, batch: Batch, spans: Spans, precamber: Floats) -> tuple[Floats, Floats]:
    """The largest deflection of each piece across its span's chord, and where on the piece that is."""
    frame, within = structure.frame, spans_in(batch, spans)
    span = within.spans[within.of_piece]
    axes = frame.axes[batch.bar]
    shape = np.einsum("nipc,pij->njpc", batch.combined(batch.response.deflections), axes)

    start = shape[0][:, within.starts][:, within.of_piece]
    end = evaluate(shape[:, :, within.last], batch.length[within.last])[..., 0][:, within.of_piece]
    free = spans.free[span].T[:, :, None]
    start, end = np.where(free[0], end, start), np.where(free[1], start, end)
    length, offset = spans.length[span, None], within.offset[:, 0]
    shape[0] -= start + (end - start) * offset / length
    shape[1] -= (end - start) / length

    # A precamber is a parabola: over the span, or rising from the root to the tip.
    at, step = offset / length, 1 / length
    bow = np.select(
        [free[0], free[1]],
        [np.stack([(1 - at) ** 2, -2 * (1 - at) * step, step**2]), np.stack([at**2, 2 * at * step, step**2])],
        4 * np.stack([at * (1 - at), (1 - 2 * at) * step, -(step**2)]),
    )
    shape[:3, 2] += precamber[batch.bar, None] * bow

    chord = unit(frame.points[spans.last, 1] - frame.points[spans.first, 0])[span].T[:, :, None]
    shape -= chord * np.sum(shape * chord, axis=1, keepdims=True)
    w, x = _farthest(shape, batch.length)
    # A member that a precamber leaves above its chord has not sagged.
    lifted = (precamber[batch.bar, None, None] > 0) & (evaluate(shape[:, 2], x) > 0)
    return np.where(lifted, np.maximum(w - precamber[batch.bar, None, None], 0), w), x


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
