"""Names for the kinds of array in use, and the few operations on ragged rows that every stage needs."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def ranges(first: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Unroll the ranges first[i]:stop[i]. Returns, for each item, its range's index and the item itself."""
    counts = stop - first
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts - first)[owner]


def group_starts(labels: Ints) -> Ints:
    """Where each stretch of equal labels begins: the indices that `ufunc.reduceat` takes."""
    return np.flatnonzero(np.diff(labels, prepend=labels[:1] - 1))


def group_argmax(values: Floats, starts: Ints) -> Ints:
    """The row of the largest value in each group, for each column. Of equals, the first."""
    rows = np.arange(len(values)).reshape(-1, *[1] * (values.ndim - 1))
    largest = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)), axis=0)
    found: Ints = np.minimum.reduceat(np.where(values < largest, len(values), rows), starts)
    return found


def unit(vectors: Floats) -> Floats:
    """The vectors along the last axis, scaled to length 1; a zero vector stays zero."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    scaled: Floats = vectors / np.where(lengths > 0, lengths, 1.0)
    return scaled


def dot(a: Floats, b: Floats) -> Floats:
    """Scalar products along the last axis."""
    products: Floats = np.sum(a * b, axis=-1)
    return products
