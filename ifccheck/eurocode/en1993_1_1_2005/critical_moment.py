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
from numpy.polynomial.legendre import leggauss, legint, legvander
from numpy.typing import NDArray
from scipy.linalg import eigh

Array = NDArray[np.float64]
# The number of shapes. A cantilever that is loaded near its root twists sharply there, and needs more.
_SPAN_TERMS, _CANTILEVER_TERMS = 7, 16


@cache
def _basis(cantilever: bool) -> tuple[Array, Array]:
    """Shapes with ∫ phi_i' phi_j' = 1 or 0, and the diagonal of ∫ phi_i'' phi_j'', which is all there is.

    Each column of the first holds the Legendre coefficients of one shape's slope.
    """
    # The integral of every Legendre polynomial but the first returns to 0.
    degrees = range(_CANTILEVER_TERMS) if cantilever else range(1, _SPAN_TERMS + 1)
    slopes = [np.sqrt(2 * n + 1) * Legendre.basis(n, domain=[0, 1]) for n in degrees]
    x, weights = quadrature(cantilever)
    curvatures = np.array([slope.deriv()(x) for slope in slopes])
    values, vectors = eigh(curvatures * weights @ curvatures.T)
    coefficients = np.sqrt(2 * np.array(degrees) + 1)[:, None] * vectors
    return np.pad(coefficients, ((degrees.start, 0), (0, 0))), values


@cache
def quadrature(cantilever: bool) -> tuple[Array, Array]:
    """Gauss points and weights on 0 to 1 that give the integrals exactly, where the moment is a cubic."""
    x, weights = leggauss((_CANTILEVER_TERMS if cantilever else _SPAN_TERMS) + 5)
    return (x + 1) / 2, weights / 2


def twist_products(position: Array, cantilever: bool) -> tuple[Array, Array]:
    """phi_i phi_j and its slope at each position, flattened along a last axis.

    Twist is prevented at both ends, or for a cantilever at position 0 alone.
    """
    slopes = _basis(cantilever)[0]
    shapes = legint(slopes, lbnd=-1, scl=0.5)
    polynomials = legvander(2 * position - 1, len(slopes))
    phi, slope = polynomials @ shapes, polynomials[..., :-1] @ slopes
    half = slope[..., :, None] * phi[..., None, :]
    flat = (*position.shape, -1)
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
    A = moments.reshape(scale.shape) * scale * (L**2 / EI_z)[:, None, None]
    B = loads.reshape(scale.shape) * scale
    inverse = np.sqrt(np.linalg.eigvalsh(A)[:, -1]) if not B.any() else _largest_root(A, B)
    return 1 / inverse


def _largest_root(A: Array, B: Array) -> Array:
    """The largest mu for which mu² - mu B - A is singular, from an equivalent symmetric matrix."""
    terms, size = A.shape[-1], np.einsum("bii->b", A)[:, None, None]
    root = np.linalg.cholesky(A + 1e-12 * size * np.eye(terms))
    whole = np.zeros((len(A), 2 * terms, 2 * terms))
    whole[:, :terms, :terms], whole[:, terms:, :terms] = B, root.swapaxes(1, 2)
    return np.asarray(np.linalg.eigvalsh(whole, UPLO="L")[:, -1], dtype=float)


def M_cr_uniform(EI_z: Array, GI_t: Array, EI_w: Array, L: Array) -> Array:
    """The closed form for a uniform moment between forks."""
    return np.pi / L * np.sqrt(EI_z * (GI_t + np.pi**2 * EI_w / L**2))
