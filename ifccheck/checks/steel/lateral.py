"""Lateral-torsional buckling: 6.3.2."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import Batch
from ifccheck.checks.polynomials import STATIONS, WEIGHTS
from ifccheck.checks.steel.forces import FIXED, Forces
from ifccheck.checks.steel.lengths import Lengths
from ifccheck.checks.steel.moment_shape import MomentShape, moment_shape
from ifccheck.checks.steel.table import Steel
from ifccheck.eurocode.en1993_1_1_2005 import buckling
from ifccheck.eurocode.en1993_1_1_2005.critical_moment import M_cr, M_cr_uniform, twist_products
from ifccheck.eurocode.numbers import Real
from ifccheck.model.arrays import Bools, Floats
from ifccheck.model.response import MY, VZ

_UPRIGHT = 0.5  # the least cosine between a web and the vertical, for the section to have a top


@dataclass(frozen=True, eq=False)
class Lateral:
    """Each array is (pieces, combinations, 1), or broadcasts to that."""

    shape: MomentShape
    applies: Bools
    chi: Floats  # 1 where it does not apply
    values: dict[str, Real]


def lateral_buckling(
    batch: Batch,
    steel: Steel,
    forces: Forces,
    lengths: Lengths,
    web_up: Floats,
    W_y: Floats,
    k_c_from_C_1: bool,
) -> Lateral:
    """`web_up` is (bars,): the vertical component of each bar's z axis."""
    mode = lengths.lateral
    unknown = mode.shorter_than(1.0)
    shape = moment_shape(batch, forces, MY, mode, unknown)
    L = mode.length[batch.bar, None, None]
    applies = steel.can_twist & (L > 0)
    unknown, cantilever = unknown[batch.bar, None, None], mode.cantilever[batch.bar, None, None]
    critical, C_1, z_g = _critical_moments(batch, steel, forces, lengths, shape, web_up, applies)

    lambda_LT = buckling.slenderness(W_y * steel.f_y, critical)
    rolled = steel.rolled_method
    chi = buckling.chi(lambda_LT, steel.alpha_LT, np.where(rolled, steel.lambda_LT_0, 0.2), steel.beta)
    chi = np.where(lambda_LT <= steel.lambda_LT_0, 1.0, chi)  # 6.3.2.2(4)
    if k_c_from_C_1:
        k_c = 1 / np.sqrt(np.maximum(C_1, 1))
    else:
        k_c = np.where(
            shape.linear,
            buckling.k_c_linear(shape.psi),
            buckling.k_c_loaded(C_1, shape.end_share, shape.point_loads),
        )
    k_c = np.where(unknown | cantilever | ~rolled, 1.0, k_c)
    f = buckling.f(k_c, lambda_LT)
    modified = np.where(applies, buckling.chi_LT_mod(chi, f, lambda_LT), 1.0)
    only_rolled = np.where(rolled, 1.0, np.nan)
    values = {
        "L": L, "z_g": z_g, "C_1": C_1, "M_cr": critical, "W_y": W_y, "f_y": steel.f_y,
        "lambda_LT": lambda_LT, "alpha_LT": steel.alpha_LT,
        "chi_LT": chi, "k_c": k_c * only_rolled, "f": f * only_rolled, "chi_LT_mod": modified * only_rolled,
    }  # fmt: skip
    return Lateral(shape, applies, modified, values)


def _critical_moments(
    batch: Batch,
    steel: Steel,
    forces: Forces,
    lengths: Lengths,
    shape: MomentShape,
    web_up: Floats,
    applies: Bools,
) -> tuple[Floats, Floats, Floats]:
    """M_cr, C_1 and the height of the load. A span that changes section takes its weakest throughout."""
    mode, spans = lengths.lateral, shape.spans
    starts, bar = spans.starts, batch.bar[spans.starts]
    moments, loads = _integrals(batch, forces, lengths, shape)
    span_length = mode.span_length[bar, None]
    L = spans.largest(mode.length[batch.bar])[starts, None]
    largest = shape.largest[starts, :, 0]
    unknown = spans.largest(mode.shorter_than(1.0)[batch.bar].astype(float))[starts, None] > 0
    cantilever = mode.cantilever[bar, None] & ~unknown

    # Between restraints at unknown places, take a uniform moment and the span's mean load.
    products = twist_products(STATIONS, cantilever=False)[0]
    uniform = WEIGHTS @ products
    mean_load = np.sign(np.sum(loads * uniform, axis=-1)) * shape.load[starts, :, 0] / span_length
    moments = np.where(unknown[..., None], largest[..., None] ** 2 * uniform, moments)
    loads = np.where(unknown[..., None], (mean_load * L**2)[..., None] * uniform, loads)

    # `loads` is the work of loads along -z that act at z = +1. It is measured on the twist that the moments
    # favour.
    towards_minus_z = np.sign(np.sum(loads * moments, axis=-1))
    up, height = web_up[bar, None], spans.largest(lengths.load_height[batch.bar])[starts, None]
    side = np.where(np.abs(up) > _UPRIGHT, np.sign(up) * height, towards_minus_z * np.abs(height))
    side = np.where(
        (side * towards_minus_z > 0) | (height < 0), side, 0.0
    )  # only a load that hangs steadies it
    z_g = side * spans.largest(steel.h[:, 0])[starts] / 2

    EI_z, GI_t, EI_w = (
        spans.least(each[:, 0])[starts]
        for each in (steel.E * steel.I_z, steel.G * steel.I_t, steel.E * steel.I_w)
    )
    critical, C_1 = np.full(largest.shape, np.inf), np.ones(largest.shape)
    needed = (spans.largest(applies[:, 0].astype(float))[starts] > 0) & (largest > 0)
    for free_tip in (False, True):
        span, combination = np.nonzero(needed & (cantilever == free_tip))
        if len(span):
            size = largest[span, combination, None]
            A, B = (
                moments[span, combination] / size**2,
                loads[span, combination] * z_g[span, combination, None] / size,
            )
            beam = np.array([each[span, 0] for each in (EI_z, GI_t, EI_w, L)])
            centred = M_cr(A, 0 * B, beam, free_tip)
            C_1[span, combination] = centred / M_cr_uniform(*beam)
            high = B.any(axis=1)
            centred[high] = M_cr(A[high], B[high], beam[:, high], free_tip)
            critical[span, combination] = centred
    return (
        critical[spans.of_piece, :, None],
        C_1[spans.of_piece, :, None],
        (z_g * towards_minus_z)[spans.of_piece, :, None],
    )


def _integrals(batch: Batch, forces: Forces, lengths: Lengths, shape: MomentShape) -> tuple[Floats, Floats]:
    """(spans, combinations, terms²): the integrals for `M_cr`, before dividing by the largest moment."""
    mode, spans = lengths.lateral, shape.spans
    span_length = mode.span_length[batch.bar, None]
    free = mode.spans.free[mode.spans.of_bar[batch.bar]]
    position = (spans.offset[:, 0] + STATIONS * batch.length[:, 0]) / span_length
    position = np.where(free[:, :1], 1 - position, position)  # a cantilever counts from its root
    products, slopes = twist_products(position, cantilever=False)
    if (tipped := free.any(axis=1)).any():
        products[tipped], slopes[tipped] = twist_products(position[tipped], cantilever=True)
    weights = (WEIGHTS * batch.length[:, 0] / span_length)[:, None]
    M, V = forces.values[MY, :, :, FIXED], forces.values[VZ, :, :, FIXED]
    V = V * np.where(free[:, :1], -span_length, span_length)[:, None]
    return np.add.reduceat((M**2 * weights) @ products, spans.starts), np.add.reduceat(
        (V * weights) @ slopes, spans.starts
    )
