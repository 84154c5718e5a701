"""Multipliers at a vertex of all that are valid, as an active-set solver reports them.

Where the active rows and bounds depend on each other, IPOPT ends in the middle of that set, which may be far out.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import casadi as ca
import numpy as np

from ...base.arithmetic.values import Floats, Ints, Mask
from ...base.status import ModelStatus
from ..derivatives.graph import sparsity
from ..instance import Controls, Instance, Layer, Options, Triplets, merged
from ..linear import highs
from ..presolve import Reduced
from ..system import finite
from .ipopt import Attempt
from .units import column_units

_AT_BOUND = 1e-6
_REGULARIZATION = 1e-12
"""The square of the least singular value that counts as not zero."""
_CLEAR_SLOPE = 1e-3
_MOST_DENSE = 150
_MOST_NONZEROS = 100_000
_OPTIONS: Options = {"dual_feasibility_tolerance": 1e-10, "simplex_iteration_limit": 5_000}


def with_vertex_marginals(attempt: Attempt, controls: Controls) -> Attempt:
    """One factorisation shows whether the multipliers are unique. If not, an LP on the rows concerned picks them."""
    reduced, solution, x = attempt.reduced, attempt.solution, attempt.levels
    if reduced.freedom <= 0 or not len(reduced.rows) or reduced.system.instance.objective is None:
        return attempt
    assert solution.row_marginals is not None
    is_active = np.zeros(len(solution.row_marginals), bool)
    is_active[reduced.rows] = solution.row_marginals[reduced.rows] != 0
    is_active[reduced.equalities] = True
    model, multipliers = Linearized(reduced, x), np.zeros(len(is_active))
    # Among equalities alone the valid multipliers fill a line, which has no vertex.
    if is_active.sum() == len(reduced.equalities) and not model.is_at_bound[reduced.columns].any():
        return attempt
    if not (is_dependent := model.dependent_rows(is_active)).any():
        return attempt
    multipliers[reduced.rows] = np.where(is_active[reduced.rows], attempt.outcome.multipliers, 0.0)
    if (chosen := model.multipliers(is_dependent, multipliers, controls)) is not None:
        solution.row_marginals, solution.column_marginals = reduced.marginals(x, chosen)
    return attempt


class Linearized:
    """The model's slopes at a point, by the free columns in their natural units, and with no row steeper than 1."""

    def __init__(self, reduced: Reduced, x: Floats) -> None:
        self._reduced, self._x, system = reduced, x, reduced.system
        self._units = column_units(reduced, x)
        slopes = np.where((reduced.lower < reduced.upper)[system.columns], system.jacobian(x), 0.0)
        slopes = finite(slopes, 1e20) * self._units[system.columns]
        steepest = system.row_maxima(np.abs(slopes))
        self._row_units = np.where(steepest > 0, steepest, 1.0)
        self._slopes = slopes / self._row_units[system.rows]
        self._down, self._up = (reduced.lower - x) / self._units, (reduced.upper - x) / self._units
        self.is_at_bound = np.minimum(-self._down, self._up) <= _AT_BOUND

    def dependent_rows(self, is_active: Mask) -> Mask:
        """Those of which some combination has no slope in any column that is off its bounds."""
        system = self._reduced.system
        kept = is_active[system.rows] & ~self.is_at_bound[system.columns] & (self._slopes != 0)
        is_dependent = np.zeros(len(is_active), bool)
        # Rows that each have a column to themselves are independent, and need no factorisation to show it.
        is_own = kept & (system.column_sums(kept) == 1)[system.columns] & (np.abs(self._slopes) > _CLEAR_SLOPE)
        if not system.row_sums(is_own)[is_active].all():
            rows = (np.cumsum(is_active) - 1)[system.rows[kept]]
            columns = np.unique(system.columns[kept], return_inverse=True)[1]
            shares = np.abs(_null_part(Triplets(rows, columns, self._slopes[kept]), int(is_active.sum())))
            is_dependent[is_active] = (shares > 1e-8) & (shares.max() > 1e-3)
        return is_dependent

    def multipliers(self, is_chosen: Mask, given: Floats, controls: Controls) -> Floats | None:
        """Of the remaining rows. The chosen ones get an LP's, and the others keep theirs. None if a step would gain."""
        reduced, system = self._reduced, self._reduced.system
        kept = is_chosen[system.rows] & (self._slopes != 0)
        if kept.sum() > _MOST_NONZEROS:
            return None
        terms = self._slopes * np.where(is_chosen, 0.0, given * self._row_units)[system.rows]
        gradient = np.zeros(len(self._x))
        gradient[reduced.columns] = finite(reduced.objective_gradient(self._x), 1e20)
        gradient *= self._units
        sizes = np.abs(gradient) + system.column_sums(np.abs(terms))
        is_moved = reduced.lower < reduced.upper if is_chosen[reduced.rows].all() else system.column_sums(kept) > 0
        size = float(sizes[is_moved].max(initial=0.0)) or 1.0
        costs = np.where(is_moved, gradient + system.column_sums(terms), 0.0) / size
        step = highs.run(system.of(self._step_model(kept, costs)), controls.for_step(), _OPTIONS)
        if step.model_status is not ModelStatus.OPTIMAL or step.levels is None or step.row_marginals is None:
            return None
        if step.levels[-1] < -1e-5 * max(sizes[is_moved].sum() / size, 1.0):
            return None
        return np.where(is_chosen, -size * step.row_marginals[:-1] / self._row_units, given)[reduced.rows]

    def _step_model(self, kept: Mask, costs: Floats) -> Instance:
        """The cheapest step of at most one unit in each column. A last row and column hold its cost."""
        system, instance = self._reduced.system, self._reduced.system.instance
        levels, priced = system.values(self._x), np.flatnonzero(costs)
        last_row, last_column = instance.row_count, instance.column_count
        matrix = merged(
            np.concatenate([system.rows[kept], np.full(len(priced) + 1, last_row)]),
            np.concatenate([system.columns[kept], priced, [last_column]]),
            np.concatenate([self._slopes[kept], -costs[priced], [1.0]]),
            last_row + 1,
        )
        return Instance(
            "lp",
            [Layer(np.zeros(last_row + 1), matrix, [])],
            np.append(np.minimum((instance.row_lower - levels) / self._row_units, 0.0), 0.0),
            np.append(np.maximum((instance.row_upper - levels) / self._row_units, 0.0), 0.0),
            np.append(np.clip(self._down, -1.0, 0.0), -np.inf),
            np.append(np.clip(self._up, 0.0, 1.0), np.inf),
            np.zeros(last_column + 1),
            last_column,
        )


def _null_part(matrix: Triplets, row_count: int) -> Floats:
    """An arbitrary vector's part that the transposed matrix maps to zero, by two steps of inverse iteration."""
    column_count = int(matrix.columns.max(initial=-1)) + 1
    size = column_count + row_count
    diagonal: Ints = np.arange(size)
    augmented = merged(
        np.concatenate([diagonal, column_count + matrix.rows, matrix.columns]),
        np.concatenate([diagonal, matrix.columns, column_count + matrix.rows]),
        np.concatenate([np.where(diagonal < column_count, 1.0, -_REGULARIZATION), matrix.values, matrix.values]),
        size,
    )
    vector: Floats = 1 + np.sin(diagonal**2.0) / 2
    try:
        solve = _factorized(augmented, size)
        for _ in range(2):
            vector[:column_count] = 0.0
            vector = np.array(solve(-_REGULARIZATION * vector)).ravel()
    except (np.linalg.LinAlgError, RuntimeError):
        return np.ones(row_count)
    return vector[column_count:]


def _factorized(matrix: Triplets, size: int) -> Callable[[Floats], Any]:
    if size <= _MOST_DENSE:
        dense = np.zeros((size, size))
        dense[matrix.rows, matrix.columns] = matrix.values
        return partial(np.linalg.solve, dense)
    sparse = ca.DM(sparsity(size, size, matrix.rows, matrix.columns), matrix.values)
    mumps = ca.Linsol("null", "mumps", sparse.sparsity(), {"symmetric": True})
    mumps.sfact(sparse)  # Without these two, MUMPS prints a banner when it is freed.
    mumps.nfact(sparse)
    return partial(mumps.solve, sparse)
