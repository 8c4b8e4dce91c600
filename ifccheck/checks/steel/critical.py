"""The elastic critical moment of each span between restraints, from its own moment diagram."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import Batch, BatchSpans
from ifccheck.checks.polynomials import evaluate
from ifccheck.checks.steel.forces import Forces
from ifccheck.checks.steel.lengths import Buckling, Lengths
from ifccheck.checks.steel.moment_shape import MomentShape
from ifccheck.checks.steel.table import Steel
from ifccheck.eurocode.en1993_1_1_2005.critical_moment import M_cr, M_cr_uniform, quadrature, twist_products
from ifccheck.model.arrays import Bools, Floats, Ints, group_starts, ranges
from ifccheck.model.response import MY, VZ

_UPRIGHT = 0.5  # the least cosine between a web and the vertical, for the section to have a top


@dataclass(frozen=True, eq=False)
class Critical:
    """Each array is (pieces, combinations, 1)."""

    M_cr: Floats  # infinite where nothing bends the span
    C_1: Floats
    z_g: Floats  # positive where the load helps the span to twist


def critical_moments(
    batch: Batch,
    steel: Steel,
    forces: Forces,
    lengths: Lengths,
    shape: MomentShape,
    web_up: Floats,
    applies: Bools,
) -> Critical:
    """A span that changes section takes the least of each stiffness throughout."""
    mode, starts = lengths.lateral, shape.spans.starts
    first_bar, largest = batch.bar[starts], shape.largest[starts, :, 0]
    L = np.maximum.reduceat(mode.length[batch.bar], starts)
    stiffnesses = (steel.E * steel.I_z, steel.G * steel.I_t, steel.E * steel.I_w)
    beams = np.array([*(np.minimum.reduceat(each.ravel(), starts) for each in stiffnesses), L])
    height = np.maximum.reduceat(lengths.load_height[batch.bar], starts)[:, None]
    depth = np.maximum.reduceat(steel.h[:, 0], starts)
    unknown = np.logical_or.reduceat(mode.shorter_than(1.0)[batch.bar], starts)
    q_L_squared = shape.load[starts, :, 0] * (L**2 / mode.span_length[first_bar])[:, None]
    needed = np.logical_or.reduceat(applies[:, 0], starts) & (largest > 0)

    critical, C_1, z_g = np.full(largest.shape, np.inf), np.ones(largest.shape), np.zeros(largest.shape)
    for cantilever in (False, True):
        spans = np.flatnonzero(needed.any(axis=1) & ((mode.cantilever[first_bar] & ~unknown) == cantilever))
        if not len(spans):
            continue
        moments, loads = _integrals(batch, forces, mode, shape.spans, spans, cantilever)
        if (blind := unknown[spans]).any():
            moments[blind], loads[blind] = _uniform_integrals(
                largest[spans[blind]], q_L_squared[spans[blind]], loads[blind]
            )
        # The direction of the load is judged on the twist that the moments favour.
        towards_minus_z = np.sign(np.sum(loads * moments, axis=-1))
        z = _loaded_side(web_up[first_bar[spans], None], height[spans], towards_minus_z) * depth[spans] / 2
        z_g[spans] = z * towards_minus_z

        row, combination = chosen = np.nonzero(needed[spans])
        place = spans[row], combination
        size = largest[place][:, None]
        critical[place], C_1[place] = _solve(
            moments[chosen] / size**2, (loads * z[..., None])[chosen] / size, beams[:, spans[row]], cantilever
        )
    return Critical(*(each[shape.spans.of_piece, :, None] for each in (critical, C_1, z_g)))


def _solve(moments: Floats, loads: Floats, beam: Floats, cantilever: bool) -> tuple[Floats, Floats]:
    """M_cr, and C_1, which takes the same loads at the shear centre."""
    critical = M_cr(moments, np.zeros_like(loads), beam, cantilever)
    C_1 = critical / M_cr_uniform(*beam)
    off_centre = loads.any(axis=1)
    critical[off_centre] = M_cr(moments[off_centre], loads[off_centre], beam[:, off_centre], cantilever)
    return critical, C_1


def _loaded_side(web_up: Floats, height: Floats, towards_minus_z: Floats) -> Floats:
    """The flange that takes the load, as the sign of its z, or 0 for the shear centre.

    A section with no top takes the worse flange. Uplift on the top flange is not relied on to steady it.
    """
    side = np.where(np.abs(web_up) > _UPRIGHT, np.sign(web_up) * height, towards_minus_z * np.abs(height))
    return np.where((side * towards_minus_z > 0) | (height < 0), side, 0.0)


def _integrals(
    batch: Batch, forces: Forces, mode: Buckling, spans: BatchSpans, chosen: Ints, cantilever: bool
) -> tuple[Floats, Floats]:
    """(chosen spans, combinations, terms²): the integrals for `M_cr`, before dividing by the largest moment.

    The second is the work of loads along -z that act at z = +1.
    """
    span, pieces = ranges(spans.starts[chosen], spans.last[chosen] + 1)
    bar, length = batch.bar[pieces], batch.length[pieces]
    points, weights = quadrature(cantilever)
    M, V = evaluate(forces.polynomials[:, [MY, VZ]][:, :, pieces], points * length)

    span_length = mode.span_length[bar, None, None]
    position = (spans.offset[pieces] + points * length) / span_length
    from_tip = mode.spans.free[mode.spans.of_bar[bar], 0, None, None]  # a cantilever must count from its root
    products, slopes = twist_products(np.where(from_tip, 1 - position, position)[:, 0], cantilever)
    moments = (M**2 * weights * length / span_length) @ products
    loads = (V * weights * np.where(from_tip, -length, length)) @ slopes
    return np.add.reduceat(moments, group_starts(span)), np.add.reduceat(loads, group_starts(span))


def _uniform_integrals(M: Floats, q_L_squared: Floats, loads: Floats) -> tuple[Floats, Floats]:
    """Those of a uniform moment and a uniform load, which acts the way that `loads` do."""
    points, weights = quadrature(cantilever=False)
    uniform = weights @ twist_products(points, cantilever=False)[0]
    return M[..., None] ** 2 * uniform, (np.sign(loads @ uniform) * q_L_squared)[..., None] * uniform
