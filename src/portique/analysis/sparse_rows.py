"""Sparse matrices from arrays of like rows."""

import numpy as np
from scipy import sparse

from portique.model.arrays import Floats, Ints


def blocks(diagonal: Floats) -> sparse.csr_array:
    """(n, k, k) -> the block-diagonal matrix, without its zeros."""
    count, size, _ = diagonal.shape
    return rows_of(diagonal, np.arange(count * size).reshape(count, 1, size), count * size)


def joined(diagonal: list[sparse.csr_array]) -> sparse.csr_array:
    """Square matrices along a diagonal."""
    filled = [part for part in diagonal if part.shape[0]] or diagonal[:1]
    return filled[0] if len(filled) == 1 else sparse.block_diag(filled, format="csr")


def rows_of(values: Floats, columns: Ints, width: int) -> sparse.csr_array:
    """A matrix from rows of equal length (..., length) and the column of each value, which may be broadcast."""
    starts = np.arange(0, values.size + 1, values.shape[-1], dtype=np.int32)
    places = np.empty(values.shape, dtype=np.int32)
    places[...] = columns
    matrix = sparse.csr_array((values.flatten(), places.ravel(), starts), shape=(len(starts) - 1, width))
    matrix.eliminate_zeros()
    return matrix
