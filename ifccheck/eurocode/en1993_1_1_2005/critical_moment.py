"""The elastic critical moment that 6.3.2.2(2) asks for, from any moment diagram and load height.

For a doubly symmetric beam that is free to turn in plan, buckling under the load factor k needs a twist
phi(x) for which

    ∫ (GI_t phi'² + EI_w phi''²) dx  =  k² ∫ M² phi² / EI_z dx  +  k z_g ∫ q phi² dx,

with q acting downwards at the height z_g above the shear centre. The Rayleigh-Ritz method solves this
with polynomial shapes. Since q = -dV/dx, the last integral is ∫ V (phi²)' dx, point loads included.
Positions are shares of the length. Warping is free at both ends.
"""

from functools import cache

import numpy as np
from numpy.polynomial import Legendre
from numpy.typing import NDArray
from scipy.linalg import eigh

Array = NDArray[np.float64]
TERMS = 6


@cache
def _basis(cantilever: bool) -> tuple[list[Legendre], Array]:
    """Shapes with ∫ phi_i' phi_j' = 1 or 0, and the diagonal of ∫ phi_i'' phi_j'', which is all there is."""
    first = 0 if cantilever else 1  # the integral of every Legendre polynomial but the first returns to 0
    slopes = [np.sqrt(2 * n + 1) * Legendre.basis(n, domain=[0, 1]) for n in range(first, first + TERMS)]
    warping = [[(a.deriv() * b.deriv()).integ(lbnd=0)(1.0) for b in slopes] for a in slopes]
    values, vectors = eigh(warping)
    weights = np.sqrt(2 * np.arange(first, first + TERMS) + 1)[:, None] * vectors
    return [Legendre([*[0] * first, *each], domain=[0, 1]).integ(lbnd=0) for each in weights.T], values


def twist_products(position: Array, cantilever: bool) -> tuple[Array, Array]:
    """phi_i phi_j and its slope at each position, flattened along a last axis.

    Twist is prevented at both ends, or for a cantilever at position 0 alone.
    """
    shapes = _basis(cantilever)[0]
    phi = np.stack([shape(position) for shape in shapes], axis=-1)
    slope = np.stack([shape.deriv()(position) for shape in shapes], axis=-1)
    half = slope[..., :, None] * phi[..., None, :]
    flat = (*position.shape, TERMS * TERMS)
    return (phi[..., :, None] * phi[..., None, :]).reshape(flat), (half + half.swapaxes(-1, -2)).reshape(flat)


def M_cr(moments: Array, loads: Array, beam: Array, cantilever: bool) -> Array:
    """The largest moment at buckling, for a row of beams.

    `beam` holds EI_z, GI_t, EI_w and L as rows.
    With M and V divided by the largest moment, `moments` is the integral of M² times the products of
    `twist_products` over positions 0 to 1, and `loads` that of z_g V L times their slopes.
    """
    EI_z, GI_t, EI_w, L = beam
    stiffness = np.sqrt(GI_t[:, None] + (EI_w / L**2)[:, None] * _basis(cantilever)[1])
    scale = 1 / (stiffness[:, :, None] * stiffness[:, None, :])
    A = moments.reshape(-1, TERMS, TERMS) * scale * (L**2 / EI_z)[:, None, None]
    B = loads.reshape(-1, TERMS, TERMS) * scale
    inverse = np.sqrt(np.linalg.eigvalsh(A)[:, -1]) if not B.any() else _largest_root(A, B)
    return 1 / inverse


def _largest_root(A: Array, B: Array) -> Array:
    """The largest mu for which mu² - mu B - A is singular, from an equivalent symmetric matrix."""
    size = np.einsum("bii->b", A)[:, None, None]
    root = np.linalg.cholesky(A + 1e-12 * size * np.eye(TERMS))
    whole = np.zeros((len(A), 2 * TERMS, 2 * TERMS))
    whole[:, :TERMS, :TERMS], whole[:, TERMS:, :TERMS] = B, root.swapaxes(1, 2)
    return np.asarray(np.linalg.eigvalsh(whole, UPLO="L")[:, -1], dtype=float)


def M_cr_uniform(EI_z: Array, GI_t: Array, EI_w: Array, L: Array) -> Array:
    """The closed form for a uniform moment between forks."""
    return np.pi / L * np.sqrt(EI_z * (GI_t + np.pi**2 * EI_w / L**2))
