"""The shape of the moment diagram over each span, as the buckling rules ask for it."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import Batch, BatchSpans, spans_in
from ifccheck.checks.polynomials import STATIONS, evaluate
from ifccheck.checks.steel.forces import Forces
from ifccheck.checks.steel.lengths import Buckling
from ifccheck.eurocode.en1993_1_1_2005.interaction import C_m_loaded
from ifccheck.model.arrays import Bools, Floats, group_argmax
from ifccheck.model.response import MY, VY, VZ

_END = len(STATIONS) - 1
_STRAIGHT = (
    0.02  # of the largest moment: what the loads on a span may add, for its diagram to count as linear
)
_POINT_LOADS = 0.9  # the share of the load that must act at points, for it to count as concentrated
SWAY_C_M = 0.9  # Table B.3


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
    return np.take_along_axis(largest, piece, 0), np.take_along_axis(
        along_span, piece, 0
    ) - spans.offset + batch.start


def moment_shape(batch: Batch, forces: Forces, moment: int, mode: Buckling, unknown: Bools) -> MomentShape:
    """`unknown` marks the bars whose restraints are at unknown places; they take a uniform moment."""
    spans = spans_in(batch, mode.spans)
    M, V = forces.values[moment], forces.values[VZ if moment == MY else VY]
    largest, x = largest_in_span(batch, spans, np.abs(M), forces.x)
    first, last = M[spans.starts, :, :1], M[spans.last, :, _END, None]
    M_h, other = (
        np.where(np.abs(first) >= np.abs(last), a, b)[spans.of_piece]
        for a, b in ((first, last), (last, first))
    )
    psi = np.divide(other, M_h, out=np.ones_like(M_h), where=M_h != 0)

    span_length = mode.span_length[batch.bar, None, None]
    middle = span_length / 2 - spans.offset
    holder = group_argmax(-np.maximum(-middle, middle - batch.length)[:, 0, 0], spans.starts)
    M_s = evaluate(forces.polynomials[:, moment, holder], middle[holder])[spans.of_piece]

    spread = np.abs(np.diff(V[:, :, : _END + 1], axis=-1)).sum(axis=-1, keepdims=True)
    jumps = np.abs(V[:, :, :1] - np.roll(V[:, :, _END, None], 1, axis=0))
    jumps[spans.starts] = 0
    spread, jumps = (np.add.reduceat(each, spans.starts)[spans.of_piece] for each in (spread, jumps))
    point_loads = jumps > _POINT_LOADS * (jumps + spread)
    linear = ((spread + jumps) * span_length / 8 <= _STRAIGHT * largest) & (
        np.abs(M_h) >= (1 - _STRAIGHT) * largest
    )

    # Table B.3 knows one span moment. Try the middle, and each extreme that lies inside the span.
    highest, lowest = spans.largest(M.max(axis=-1, keepdims=True)), spans.least(M.min(axis=-1, keepdims=True))
    ends = np.maximum(M_h, other), np.minimum(M_h, other)
    inside = [
        np.where(highest > ends[0] + 1e-6 * largest, highest, M_s),
        np.where(lowest < ends[1] - 1e-6 * largest, lowest, M_s),
    ]
    C_m = np.max(C_m_loaded(M_h, psi, np.stack([M_s, *inside]), point_loads), axis=0)
    C_m = np.where(unknown[batch.bar, None, None] | (largest == 0), 1.0, C_m)
    end_share = np.divide(np.abs(M_h), largest, out=np.ones_like(M_h), where=largest > 0)
    return MomentShape(spans, largest, x, psi, end_share, spread + jumps, linear, point_loads, C_m)
