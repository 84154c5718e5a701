"""Solves with what elimination leaves: by exact factors, or by iteration where those would be dense.

The long rows of an economic model are sums of shares, of which few can be large. They cause nearly all the fill, and
the factors of the matrix without its small entries are a good preconditioner.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ....base.arithmetic.values import Floats, Ints
from .krylov import gmres
from .lu import LU, SingularError, diagonal_rows, shares_of_columns
from .probe import generic_vector

FULL_ACCURACY = 1e-10
_CHEAP_ENTRIES = 4_000_000
"""Factors up to this size are always made."""
_CHEAP_FILL = 10
"""Up to this many times the matrix's entries, a back-solve costs no more than the iterations would."""
_SMALLEST_SHARES = (0.3, 0.1, 0.01)
"""Of a column's largest entry, to be kept in each attempt. Fill grows much faster than the entries."""
_MOST_KEPT = 0.25
_MOST_ITERATIONS = 60


class Core:
    """Exact factors decide wherever iteration fails, so only they can call a matrix singular."""

    def __init__(self, matrix: Any) -> None:
        self._matrix, self._rows = matrix, diagonal_rows(matrix)
        thinned = _preconditioner(matrix, self._rows) if _has_dense_factors(matrix, self._rows) else None
        self.is_exact, self._factors = thinned is None, thinned or LU(matrix, self._rows)

    def solve(self, right_side: Floats, accuracy: float) -> Floats:
        if not self.is_exact:
            found = gmres(self._matrix, self._factors.solve, right_side, accuracy, 2 * _MOST_ITERATIONS)
            if found is not None:
                return found.solution
            try:
                self.is_exact, self._factors = True, LU(self._matrix, self._rows)
            except SingularError:
                return np.full(len(right_side), np.nan)
        return self._factors.solve(right_side)


def _has_dense_factors(matrix: Any, rows: Ints) -> bool:
    """Judged by the envelope of the narrowest band, which is quick to find and holds all fill."""
    if len(rows) ** 2 <= _CHEAP_ENTRIES:
        return False
    links = matrix.astype(bool)[rows]
    links += links.T
    places = np.argsort(csgraph.reverse_cuthill_mckee(links, symmetric_mode=True))
    widths = places - np.minimum.reduceat(places[links.indices], links.indptr[:-1])
    return bool(2 * widths.sum() > max(_CHEAP_ENTRIES, _CHEAP_FILL * matrix.nnz))


def _preconditioner(matrix: Any, rows: Ints) -> LU | None:
    """The factors of a thinned matrix that have passed a trial, which they cannot if the whole one is singular."""
    entries, shares = matrix.tocoo(), shares_of_columns(matrix)
    is_diagonal = rows[entries.col] == entries.row
    for smallest in _SMALLEST_SHARES:
        kept = np.flatnonzero(is_diagonal | (shares >= smallest))
        if len(kept) > _MOST_KEPT * matrix.nnz:
            break
        with suppress(SingularError):
            thinned = sparse.csr_array((entries.data[kept], (entries.row[kept], entries.col[kept])), matrix.shape)
            factors = LU(thinned, rows)
            if gmres(matrix, factors.solve, generic_vector(len(rows)), FULL_ACCURACY, _MOST_ITERATIONS):
                return factors
    return None
