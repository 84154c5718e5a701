"""The linear systems of Newton's method. A small one is dense, since SciPy takes longer to load than it to solve."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ....base.arithmetic.values import Floats, Ints
from .probe import generic_vector

if TYPE_CHECKING:
    from .reuse import SparseSolver

_MOST_DENSE_ROWS = 200
_WORST_CONDITION = 1e7


class Columns(NamedTuple):
    """The entries of a matrix, column by column."""

    values: Floats
    rows: Ints
    starts: Ints

    def matrix(self, height: int, diagonal: Floats | None) -> Any:
        """With the diagonal added: an array if it is small, else a sparse one."""
        width = len(self.starts) - 1
        if max(height, width) <= _MOST_DENSE_ROWS:
            dense = np.zeros((height, width)) if diagonal is None else np.diag(diagonal)
            dense[self.rows, np.repeat(np.arange(width), np.diff(self.starts))] += self.values
            return dense
        from scipy import sparse

        matrix = sparse.csc_array((self.values, self.rows, self.starts), (height, width))
        return matrix if diagonal is None or not diagonal.any() else matrix + sparse.diags_array(diagonal)


class LinearSolver:
    def solve(self, matrix: Any, right_side: Floats, accuracy: float) -> Floats | None:
        """None if the matrix is singular, or not square."""
        if matrix.shape[0] != matrix.shape[1]:
            return None
        solution = _if_well_conditioned(matrix, right_side) if isinstance(matrix, np.ndarray) else None
        return self._sparse.solve(matrix, right_side, accuracy) if solution is None else solution

    @cached_property
    def _sparse(self) -> SparseSolver:
        from .reuse import SparseSolver

        return SparseSolver()


def least_squares(matrix: Any, residual: Floats, damping: float) -> Floats | None:
    """Solves (J'J + damping) d = -J'r without forming J'J, which one dense row would fill."""
    from scipy import sparse

    from .factors import Factors
    from .lu import SingularError

    matrix, (height, width) = sparse.coo_array(matrix), matrix.shape
    above, below = (sparse.eye_array(size) * max(damping, 1e-18) ** 0.5 for size in (height, width))
    augmented = sparse.block_array([[above, matrix], [matrix.T, -below]], format="csr")
    right_side = np.concatenate([-residual, np.zeros(width)])
    try:
        factors = Factors(augmented)
    except SingularError:
        return None
    solution = factors.solve(right_side)
    solution += factors.solve(right_side - augmented @ solution)
    return solution[height:] if np.isfinite(solution).all() else None


def _if_well_conditioned(matrix: Floats, right_side: Floats) -> Floats | None:
    """All doubtful cases are left to the sparse solver, so that one rule says what is singular."""
    sizes = np.abs(matrix).max(axis=1, initial=1e-300)
    sides = np.array([right_side / sizes, generic_vector(len(sizes))]).T
    try:
        solution, response = np.linalg.solve(matrix / sizes[:, None], sides).T
    except np.linalg.LinAlgError:
        return None
    return solution if np.abs(response).max(initial=0.0) <= _WORST_CONDITION and np.isfinite(solution).all() else None
