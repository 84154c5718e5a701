"""Solves with one sparse square matrix, for many right sides."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from ....base.arithmetic.values import Floats
from .core import FULL_ACCURACY, Core
from .elimination import Elimination, row_maxima


class Factors:
    """Defining rows are eliminated first, which leaves a small core. Raises SingularError."""

    def __init__(self, matrix: Any) -> None:
        self.size = matrix.shape[0]
        self._weights, matrix = _equilibrated(sparse.csr_array(matrix, copy=True))
        self._elimination = Elimination(matrix)
        self._core_weights, core = _equilibrated(self._elimination.core)
        self._core = Core(core)

    def solve(self, right_side: Floats, accuracy: float = FULL_ACCURACY) -> Floats:
        """A large core may be solved only to this share of its right side."""
        return self._elimination.solve(right_side * self._weights, partial(self._solve_core, accuracy=accuracy))

    def _solve_core(self, right_side: Floats, accuracy: float) -> Floats:
        return self._core.solve(right_side * self._core_weights, accuracy)


def _equilibrated(matrix: Any) -> tuple[Floats, Any]:
    """The weights that make each row's largest entry 1, and the matrix, changed in place."""
    matrix.eliminate_zeros()
    weights = 1 / np.maximum(row_maxima(matrix), 1e-300)
    matrix.data *= np.repeat(weights, np.diff(matrix.indptr))
    return weights, matrix
