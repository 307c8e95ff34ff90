"""The one place that factorises a symmetric matrix."""

import os
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from portique.analysis.memory import fits, need_memory
from portique.analysis.sparse_solver import sparse_solver
from portique.model.arrays import Floats, Ints

Solve = Callable[[Floats], Floats]
LARGE = 1500  # unknowns from which rslab is the quickest
NARROW = 200  # the widest band that is quicker than a sparse factorisation
SHIFT = 1e-13  # on a unit diagonal: lets a singular matrix factorise, so that its mechanism can be found


class Factors(NamedTuple):
    solve: Solve
    negatives: Callable[[], int]  # how many of the matrix's eigenvalues are negative


def factorise(matrix: sparse.csc_array, nodes: Ints | None = None) -> Solve:
    """For a matrix with a unit diagonal. The answers are approximate where it is singular: refine and check them.

    The `nodes` that the unknowns belong to only make it quicker.
    """
    return (0 < matrix.shape[0] < LARGE and _banded(matrix)) or _factors(matrix, nodes).solve


def factorise_scaled(matrix: sparse.csr_array, diagonal: Floats, nodes: Ints | None = None) -> Factors:
    """For a matrix that may be indefinite, such as K − ω²M. It is scaled by a positive `diagonal`: that of K."""
    scale = diagonal[:, None] ** -0.5
    solve, negatives = _factors(scaled(matrix, scale[:, 0]), nodes)
    return Factors(lambda loads: scale * solve(scale * loads), negatives)


def scaled(matrix: sparse.csr_array, scale: Floats) -> sparse.csc_array:
    """Each row and each column times its `scale`."""
    copy = matrix.tocsc(copy=True)
    copy.data *= scale[copy.indices] * scale.repeat(np.diff(copy.indptr))
    return copy


def _narrowest(matrix: sparse.csc_array) -> tuple[int, Ints]:
    """The width of the band, and each unknown's place in it. A model numbered floor by floor is best as it stands."""
    own = np.arange(matrix.shape[0])
    columns, places = own.repeat(np.diff(matrix.indptr)), (own, np.argsort(reverse_cuthill_mckee(matrix, True)))
    widths = [int((place[matrix.indices] - place[columns]).max(initial=0)) + 1 for place in places]
    return min(widths), places[np.argmin(widths)]


def _banded(matrix: sparse.csc_array) -> Solve | None:
    """Cholesky's method, if the band is narrow and the matrix is positive definite."""
    width, place = _narrowest(matrix)
    if width > NARROW:
        return None
    order, columns = np.argsort(place), place.repeat(np.diff(matrix.indptr))
    below = place[matrix.indices] - columns
    band, lower = np.zeros((width, len(place)), order="F"), below >= 0
    band[below[lower], columns[lower]] = matrix.data[lower]
    factor, fault = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    if fault:
        return None
    return lambda loads: lapack.dpbtrs(factor, loads[order], lower=1)[0][place] if loads.size else loads


def _factors(matrix: sparse.csc_array, nodes: Ints | None) -> Factors:
    if matrix.shape[0] == 0:
        return Factors(lambda loads: loads, lambda: 0)
    try:
        return _factorise(matrix, nodes)
    except RuntimeError:
        shifted = matrix + SHIFT * sparse.eye_array(matrix.shape[0], format="csc")
    try:
        return _factorise(shifted, nodes)
    except RuntimeError:
        return _superlu(shifted)


def _factorise(matrix: sparse.csc_array, nodes: Ints | None) -> Factors:
    if matrix.shape[0] < LARGE or (rslab := sparse_solver()) is None:
        return _superlu(matrix)
    lower = matrix if nodes is None else _in_blocks(matrix, nodes)
    # Planning apart would stall the window, so it is kept for a matrix whose band would not fit twice over.
    if not fits(16 * matrix.shape[0] ** 2) and not fits(16 * matrix.shape[0] * _narrowest(matrix)[0]):
        size = rslab.analyze(lower, path="ldlt", race_candidates=["amf"]).memory_plan()["peak_bytes"]
        need_memory(size, f"The model's {matrix.shape[0]:,} unknowns", "use a coarser mesh or fewer members")
    factors = rslab.ldlt(lower, race_candidates=["amf"], threads=("auto", min(4, os.cpu_count() or 1)))
    return Factors(
        lambda loads: np.asarray(factors.solve_many(np.ascontiguousarray(loads))) if loads.size else loads,
        lambda: int(factors.inertia[1]),
    )


def _in_blocks(matrix: sparse.csc_array, nodes: Ints) -> sparse.csc_array:
    """The values of the lower triangle, with zeros stored so that a node's unknowns are ordered as one.

    Unknowns that never meet, such as a flat slab's stretching and bending, are kept apart.
    """
    size = matrix.shape[0]
    count, part = connected_components(matrix.T, directed=False)
    _, block = np.unique(nodes * count + part, return_inverse=True)
    belongs = sparse.csc_array((np.ones(size, dtype=bool), block, np.arange(size + 1)))
    lower = sparse.tril(matrix, format="coo")
    meets = sparse.csc_array((np.ones(lower.nnz, dtype=bool), (block[lower.row], block[lower.col])))
    filled = sparse.csc_array(belongs.T.tocsc() @ meets @ belongs)
    filled.sort_indices()
    places = size * np.arange(size).repeat(np.diff(filled.indptr)) + filled.indices
    found = np.searchsorted(places, size * lower.col.astype(np.int64) + lower.row)
    filled.data = np.bincount(found, lower.data, filled.nnz)
    return filled


def _superlu(matrix: sparse.csc_array) -> Factors:
    factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    # Every pivot is on the diagonal, so they are the D of L D Lᵀ.
    return Factors(lambda loads: np.asarray(factors.solve(loads)), lambda: int((factors.U.diagonal() < 0).sum()))
