"""Integrates the beam equations along bars, exactly, for loads that vary linearly or act at a point."""

from dataclasses import dataclass

import numpy as np

from ifccheck.model.arrays import Floats, Ints, ranges
from ifccheck.model.frame import Frame, Loads
from ifccheck.model.response import MY, MZ, VY, VZ, N, Pieces, T

# From the force on a face that looks along +x to the signs of the internal forces.
FACE = np.array([1.0, -1.0, -1.0, 1.0, -1.0, 1.0])[:, None]
_STEPS = 2**32  # positions along a bar are told apart to this share of its length


@dataclass(frozen=True, eq=False)
class BarLoads:
    """Loads in the bars' own axes, as what they add to the internal forces."""

    pieces: Pieces
    rate: Floats  # (pieces, 6, 2, cases): a linear polynomial, per length
    jump: Floats  # (pieces, 6, cases): at the start of the piece
    last_jump: Floats  # (bars, 6, cases): at the end of the bar
    strain: Floats  # (bars, 3, cases)


@dataclass(frozen=True, eq=False)
class Integral:
    forces: Floats  # (pieces, 6, 4, cases)
    deflections: Floats  # (pieces, 3, 6, cases)
    end_force: Floats  # (bars, 6, cases): what the end node exerts on the bar
    end_displacement: Floats  # (bars, 6, cases)


def cut(frame: Frame, loads: Loads) -> BarLoads:
    """Cut the bars into pieces at every load of every case, and hand each piece its share."""
    bars, lengths = np.arange(len(frame.ends)), frame.lengths
    point, line = loads.point, loads.line

    def key(bar: Ints, x: Floats) -> Ints:
        return bar * 2 * _STEPS + np.rint(np.clip(x / lengths[bar], 0, 1) * _STEPS).astype(np.intp)

    at, begin, stop = key(point["bar"], point["x"]), *key(line["bar"][:, None], line["x"]).T
    cuts = np.unique(np.concatenate([key(bars, 0 * lengths), key(bars, lengths), at, begin, stop]))
    inside = cuts % (2 * _STEPS) < _STEPS
    starts = cuts[inside]
    bar, step = np.divmod(starts, 2 * _STEPS)
    pieces = Pieces(bar, step / _STEPS * lengths[bar], np.diff(cuts)[inside[:-1]] / _STEPS * lengths[bar])

    def effect(bar: Ints, values: Floats) -> Floats:
        local = values.reshape(len(bar), 2, 3) @ frame.axes[bar].transpose(0, 2, 1)
        added: Floats = -FACE.T * local.reshape(len(bar), 6)
        return added

    jump, last_jump = np.zeros((len(bar), loads.cases, 6)), np.zeros((len(bars), loads.cases, 6))
    last = at % (2 * _STEPS) == _STEPS
    added = effect(point["bar"], point["value"])
    np.add.at(jump, (np.searchsorted(starts, at[~last]), point["case"][~last]), added[~last])
    np.add.at(last_jump, (point["bar"][last], point["case"][last]), added[last])

    rate = np.zeros((len(bar), loads.cases, 6, 2))
    row, piece = ranges(np.searchsorted(starts, begin), np.searchsorted(starts, stop))
    line = line[row]
    first, second = (effect(line["bar"], line["value"][:, end]) for end in (0, 1))
    slope = (second - first) / np.diff(line["x"])
    level = first + slope * (pieces.start[piece] - line["x"][:, 0])[:, None]
    np.add.at(rate, (piece, line["case"]), np.stack([level, slope], axis=-1))

    strain = np.zeros((len(bars), loads.cases, 3))
    np.add.at(strain, (loads.strain["bar"], loads.strain["case"]), loads.strain["value"])
    return BarLoads(pieces, *(np.moveaxis(table, 1, -1) for table in (rate, jump, last_jump, strain)))


def integrate(frame: Frame, loads: BarLoads, start_force: Floats, start_displacement: Floats) -> Integral:
    """March from the start of each bar, given what its node exerts there and how that end has moved."""
    pieces = loads.pieces
    cases = start_force.shape[-1]
    forces = np.zeros((len(pieces.bar), 6, 4, cases))
    deflections = np.zeros((len(pieces.bar), 3, 6, cases))
    force, moved = -FACE * start_force, start_displacement.copy()
    counts = np.diff(pieces.first)

    for rank in range(counts.max()):
        bar = np.flatnonzero(counts > rank)
        piece = pieces.first[bar] + rank
        powers = pieces.length[piece, None] ** np.arange(6)
        EA, EIy, EIz, GIt = frame.rigidity[bar].T[:, :, None, None]

        rate, begin = loads.rate[piece], force[bar] + loads.jump[piece]
        internal = np.zeros((len(bar), 6, 4, cases))
        internal[:, :, :3] = _integral(rate, begin)
        for moment, shear in ((MY, VZ), (MZ, VY)):
            internal[:, moment] += _integral(internal[:, shear, :3], np.zeros((len(bar), cases)))

        strain = np.stack([internal[:, N] / EA, internal[:, MZ] / EIz, internal[:, MY] / EIy], axis=1)
        strain[:, :, 0] += loads.strain[bar]
        state = moved[bar]
        slopes = _integral(strain[:, 1:], np.stack([state[:, 5], -state[:, 4]], axis=1))
        shape = np.zeros((len(bar), 3, 6, cases))
        shape[:, 0, :5] = _integral(strain[:, 0], state[:, 0])
        shape[:, 1:] = _integral(slopes, state[:, 1:3])
        twist = _integral(internal[:, T, None] / GIt[:, None], state[:, 3, None])

        forces[piece], deflections[piece] = internal, shape
        force[bar] = _at(internal, powers)
        end_slopes = _at(slopes, powers)
        ends = [_at(shape, powers), _at(twist, powers), -end_slopes[:, 1:], end_slopes[:, :1]]
        moved[bar] = np.concatenate(ends, axis=1)

    return Integral(forces, deflections, FACE * (force + loads.last_jump), moved)


def _integral(polynomial: Floats, start: Floats) -> Floats:
    terms = polynomial / np.arange(1, polynomial.shape[-2] + 1)[:, None]
    return np.concatenate([start[..., None, :], terms], axis=-2)


def _at(polynomials: Floats, powers: Floats) -> Floats:
    values: Floats = (powers[:, None, None, : polynomials.shape[2]] @ polynomials)[:, :, 0]
    return values
