"""The shape of the moment diagram over each span, as the buckling rules ask for it."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import Batch, BatchSpans, spans_in
from ifccheck.checks.polynomials import STATIONS, evaluate
from ifccheck.checks.steel.forces import FIXED, Forces
from ifccheck.checks.steel.lengths import Buckling
from ifccheck.eurocode.en1993_1_1_2005.interaction import C_M_SWAY, C_m
from ifccheck.model.arrays import Bools, Floats, group_argmax
from ifccheck.model.response import MY, VY, VZ

_END = len(STATIONS) - 1
_STRAIGHT = 0.02  # of the largest moment: what the loads on a span may add to a diagram that counts as linear
_POINT_LOADS = 0.9  # the share of the load that must act at points, for it to count as concentrated


@dataclass(frozen=True, eq=False)
class MomentShape:
    """Each array is (pieces, combinations, 1), and describes the whole span that the piece is in."""

    spans: BatchSpans
    largest: Floats  # without sign
    x: Floats  # where that is, from the start of the piece's bar
    psi: Floats  # the smaller end moment over the larger
    end_share: Floats  # the larger end moment over the largest moment
    load: Floats  # the sum of the transverse loads, without sign
    linear: Bools
    point_loads: Bools
    C_m: Floats


def largest_in_span(batch: Batch, spans: BatchSpans, values: Floats, x: Floats) -> tuple[Floats, Floats]:
    """The largest value at any station of each piece's span, and how far that is along the piece's bar."""
    station = values.argmax(axis=-1, keepdims=True)
    largest = np.take_along_axis(values, station, -1)
    along_span = np.take_along_axis(x, station, -1) + spans.offset
    piece = group_argmax(largest, spans.starts)[spans.of_piece]
    along_bar = np.take_along_axis(along_span, piece, 0) - spans.offset + batch.start
    return np.take_along_axis(largest, piece, 0), along_bar


def moment_shape(batch: Batch, forces: Forces, moment: int, mode: Buckling, unknown: Bools) -> MomentShape:
    """`unknown` marks the bars whose restraints are at unknown places; they take a uniform moment."""
    spans, span_length = spans_in(batch, mode.spans), batch.by_piece(mode.span_length)
    M = forces.values[moment]
    largest, x = largest_in_span(batch, spans, np.abs(M), forces.x)
    first, last = M[spans.starts, :, :1][spans.of_piece], M[spans.last, :, _END, None][spans.of_piece]
    M_h, other = np.where(np.abs(first) >= np.abs(last), (first, last), (last, first))
    psi = np.divide(other, M_h, out=np.ones_like(M_h), where=M_h != 0)
    end_share = np.divide(np.abs(M_h), largest, out=np.ones_like(M_h), where=largest > 0)

    load, concentrated = _transverse_loads(spans, forces.values[VZ if moment == MY else VY])
    point_loads = concentrated > _POINT_LOADS * load
    linear = (load * span_length / 8 <= _STRAIGHT * largest) & (end_share >= 1 - _STRAIGHT)

    # Table B.3 knows one span moment. Try the middle, and each extreme that lies inside the span.
    middle = _at_middle(batch, spans, span_length, forces.polynomials[:, moment])
    highest, lowest = spans.largest(M.max(axis=-1, keepdims=True)), spans.least(M.min(axis=-1, keepdims=True))
    highest = np.where(highest > np.maximum(first, last) + 1e-6 * largest, highest, middle)
    lowest = np.where(lowest < np.minimum(first, last) - 1e-6 * largest, lowest, middle)
    factor = np.max(C_m(M_h, psi, np.stack([middle, highest, lowest]), point_loads), axis=0)
    factor = np.maximum(factor, C_M_SWAY * batch.by_piece(mode.sways))
    factor = np.where(batch.by_piece(unknown) | (largest == 0), 1.0, factor)
    return MomentShape(spans, largest, x, psi, end_share, load, linear, point_loads, factor)


def _transverse_loads(spans: BatchSpans, V: Floats) -> tuple[Floats, Floats]:
    """From the changes of shear along each span: all its load, and the part that acts at points."""
    spread = np.abs(np.diff(V[:, :, FIXED], axis=-1)).sum(axis=-1, keepdims=True)
    jumps = np.abs(V[:, :, :1] - np.roll(V[:, :, _END, None], 1, axis=0))
    jumps[spans.starts] = 0
    return spans.total(spread + jumps), spans.total(jumps)


def _at_middle(batch: Batch, spans: BatchSpans, span_length: Floats, polynomials: Floats) -> Floats:
    from_piece = span_length / 2 - spans.offset
    inside_by = np.minimum(from_piece, batch.length - from_piece)[:, 0, 0]
    piece = group_argmax(inside_by, spans.starts)
    return evaluate(polynomials[:, piece], from_piece[piece])[spans.of_piece]
