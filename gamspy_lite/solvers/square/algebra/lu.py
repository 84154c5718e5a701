"""The exact LU factors of a sparse square matrix, by SuperLU."""

from __future__ import annotations

from typing import Any

import casadi as ca
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from ....base.arithmetic.values import Floats, Ints
from ...structure import largest_matching
from .elimination import SMALL
from .probe import generic_vector

_THRESHOLDS = (0.99, 0.5, 0.1, 1e-2, 1e-4, 0.0)
_LARGEST_MISS = 1e-8


class SingularError(Exception):
    """The matrix has no factors. One that is singular but for rounding has, so check what they give."""


class LU:
    """Of a matrix that is stored by rows. In the order `rows`, they have no gap on their diagonal."""

    def __init__(self, matrix: Any, rows: Ints) -> None:
        is_small = len(rows) <= SMALL
        self._columns: Ints = np.arange(len(rows)) if is_small else _least_fill(matrix[rows])
        self._rows = rows[self._columns]
        matrix = (matrix if is_small else matrix[:, self._columns])[self._rows].tocsc()
        try:
            self._factors = (None if is_small else _on_the_diagonal(matrix)) or splu(matrix)
        except RuntimeError:
            raise SingularError from None

    def solve(self, right_side: Floats) -> Floats:
        solution = np.empty(len(right_side))
        solution[self._columns] = self._factors.solve(right_side[self._rows])
        return solution


def diagonal_rows(matrix: Any) -> Ints:
    """An order of rows that fills the diagonal. SuperLU may crash on a matrix that has none."""
    is_small = matrix.shape[0] <= SMALL
    rows: Ints = csgraph.maximum_bipartite_matching(matrix, "row") if is_small else _heavy_diagonal(matrix)
    if (rows < 0).any() or not np.isfinite(matrix.data).all():
        raise SingularError
    return rows


def shares_of_columns(matrix: Any) -> Floats:
    """The size of each entry, against the largest of its column."""
    sizes, largest = np.abs(matrix.data), np.zeros(matrix.shape[1])
    np.maximum.at(largest, matrix.indices, sizes)
    shares: Floats = sizes / largest[matrix.indices]
    return shares


def _on_the_diagonal(matrix: Any) -> Any:
    """The factors in the given order, unless they are inaccurate: SuperLU must then order for pivoting anywhere.

    Pivots that left the diagonal only now and then would be accurate too, but their fill has no bound.
    """
    try:
        factors = splu(matrix, permc_spec="NATURAL", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    except RuntimeError:
        return None
    probe = matrix @ generic_vector(matrix.shape[0])
    miss = np.abs(matrix @ factors.solve(probe) - probe).max()
    return factors if miss <= _LARGEST_MISS * np.abs(probe).max() else None


def _heavy_diagonal(matrix: Any) -> Ints:
    """An order of rows with large entries on the diagonal, so that they can be the pivots. -1 for a gap."""
    entries, size = matrix.tocoo(), matrix.shape[0]
    shares, order = shares_of_columns(matrix), np.full(size, -1)
    for threshold in _THRESHOLDS:
        is_large = shares >= threshold
        order = largest_matching(entries.row[is_large], entries.col[is_large], size, order)
        if (order >= 0).all():
            break
    return order


def _least_fill(matrix: Any) -> Ints:
    """Approximate minimum degree. SuperLU's own ordering can take ten times as long as the factorisation."""
    both = sparse.csc_array(abs(matrix) + abs(matrix).T)
    both.sort_indices()
    return np.array(ca.Sparsity(*both.shape, both.indptr.tolist(), both.indices.tolist()).amd(), np.intp)
