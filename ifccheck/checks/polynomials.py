"""Values and peaks of polynomials whose coefficients rise in power along the first axis."""

import numpy as np

from ifccheck.model.arrays import Floats

STATIONS = np.linspace(0, 1, 9)  # along each piece, as shares of its length


def evaluate(coefficients: Floats, x: Floats) -> Floats:
    """At the points along the last axis of `x`, which the coefficients lack."""
    values = np.zeros(np.broadcast_shapes((*coefficients.shape[1:], 1), x.shape))
    values += coefficients[-1, ..., None]
    for coefficient in coefficients[-2::-1]:
        values *= x
        values += coefficient[..., None]
    return values


def derivative(coefficients: Floats) -> Floats:
    powers = np.arange(1, len(coefficients)).reshape(-1, *[1] * (coefficients.ndim - 1))
    return np.asarray(coefficients[1:] * powers)


def peak(cubic: Floats, length: Floats) -> Floats:
    """Where from 0 to `length` a cubic turns with the larger magnitude; an end if it does not turn there."""
    c, b, a = derivative(cubic)
    root = np.sqrt(np.maximum(b * b - 4 * a * c, 0))
    q = -0.5 * (b + np.copysign(root, b))
    with np.errstate(all="ignore"):  # a quadratic or a straight line lacks one or both turning points
        turns = np.nan_to_num(np.stack([c / q, q / a], axis=-1))
    turns = np.clip(turns, 0, length[..., None])
    sizes = np.abs(evaluate(cubic, turns)) * ((turns > 0) & (turns < length[..., None]))
    return np.asarray(np.where(sizes[..., 0] >= sizes[..., 1], turns[..., 0], turns[..., 1]))
