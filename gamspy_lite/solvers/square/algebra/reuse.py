"""Solves one sparse linear system after another, with as few factorisations as will do."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from ....base.arithmetic.values import Floats
from .factors import Factors
from .krylov import gmres
from .lu import SingularError

_ACCURACY = 1e-6
"""New factors must reach it, whatever was asked."""
_LARGE = 3000
"""From this many rows, a factorisation costs more than many back-solves."""
_FACTORISATION = 60
"""About what one costs, in iterations."""
_MOST_ITERATIONS = 40
_MOST_REFINEMENTS = 3
_ROUGH = 0.03
"""Old factors are further than this from the matrix anyway."""


class SparseSolver:
    """Keeps its last factors, which precondition GMRES for the next matrices: a Jacobian changes slowly."""

    def __init__(self) -> None:
        self.factors: Factors | None = None
        self._iterations, self._digits = 0, 0.0
        """What the factors have cost so far, their making included, and the digits of accuracy that they gave."""

    def solve(self, matrix: Any, right_side: Floats, accuracy: float) -> Floats | None:
        """None if the matrix is singular."""
        solution = self._by_old_factors(matrix, right_side, accuracy)
        return self._by_new_factors(matrix, right_side, min(accuracy, _ACCURACY)) if solution is None else solution

    def _by_old_factors(self, matrix: Any, right_side: Floats, accuracy: float) -> Floats | None:
        """They are dropped once a digit costs more than it has on average, which from then on could only rise."""
        if self.factors is None or not _LARGE <= self.factors.size == len(right_side):
            return None
        found = gmres(matrix, partial(self.factors.solve, accuracy=_ROUGH), right_side, accuracy, _MOST_ITERATIONS)
        if found is None:
            return None
        digits = -math.log10(accuracy)
        if found.iterations * self._digits > self._iterations * digits:
            self.factors = None
        self._iterations += found.iterations
        self._digits += digits
        return found.solution

    def _by_new_factors(self, matrix: Any, right_side: Floats, accuracy: float) -> Floats | None:
        self.factors = None  # Frees the memory first.
        try:
            factors = Factors(matrix)
        except SingularError:
            return None
        found = gmres(matrix, factors.solve, right_side, accuracy, _MOST_REFINEMENTS)
        if found is None:
            return None
        self.factors, self._iterations, self._digits = factors, _FACTORISATION, 0.0
        return found.solution
