"""Factorises a sparse stiffness matrix by the method that suits it, and finds what it leaves free.

Matrices come scaled so that the bars at a node have a stiffness of about 1.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ifccheck.model.arrays import Floats

Solve = Callable[[Floats], Floats]

_MOST_BAND_BYTES = 600e6
_SINGULAR = 1e-14  # a hundred times the rounding error; sound frames lie far above


def factorise(matrix: sparse.csr_array) -> Solve | None:
    """A function that solves for columns of loads, or None if the matrix is singular."""
    solve = _factorise(matrix)
    if solve is None or not matrix.shape[0]:
        return solve
    # A factorisation can slip past a zero pivot. Inverse iteration cannot: it finds the softest mode.
    with np.errstate(all="ignore"):
        softest = _iterate(solve, matrix.shape[0], columns=1, steps=3)
        return solve if np.sum(softest * (matrix @ softest)) > _SINGULAR else None


def free_motions(matrix: sparse.csr_array) -> Floats:
    """Six random mixtures of all the motions that meet no stiffness, as columns of length 1.

    Six are enough to span every direction in which any one node can move.
    """
    shift = _SINGULAR
    while (solve := _factorise(matrix + shift * sparse.eye_array(matrix.shape[0], format="csr"))) is None:
        shift *= 10
    return _iterate(solve, matrix.shape[0], columns=6, steps=10)


def _iterate(solve: Solve, size: int, columns: int, steps: int) -> Floats:
    vectors = np.random.default_rng(0).standard_normal((size, columns))
    for _ in range(steps):
        vectors = solve(vectors)
        vectors /= np.linalg.norm(vectors, axis=0)
    return vectors


def _factorise(matrix: sparse.csr_array) -> Solve | None:
    """Banded Cholesky is the fastest on building frames, unless the band is wide or too large to hold."""
    size = matrix.shape[0]
    if not size:
        return lambda loads: loads
    order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
    rank = np.argsort(order)
    entries = matrix.tocoo()
    row, column = rank[entries.row], rank[entries.col]
    width = int((row - column).max(initial=0))
    try:
        if width > 15 * size**0.5 or 8 * size * width > _MOST_BAND_BYTES:
            symmetric = {"SymmetricMode": True}
            general: Solve = splu(
                matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=symmetric
            ).solve
            return general
        lower = row >= column
        band = np.zeros((width + 1, size), order="F")
        band[(row - column)[lower], column[lower]] = entries.data[lower]
        factor = cholesky_banded(band, lower=True, overwrite_ab=True, check_finite=False)
    except (np.linalg.LinAlgError, RuntimeError):  # how each of the two reports a pivot that is not positive
        return None
    return lambda loads: cho_solve_banded((factor, True), loads[order], check_finite=False)[rank]
