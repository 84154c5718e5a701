"""Removes what an interior-point method cannot digest, and restores the marginals afterwards.

Models written for active-set solvers fix variables by bounds and again by rows, and keep rows such as 0 = 0.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..base.arithmetic.values import Floats, Ints, Mask
from .system import System, finite
from .verification import ABSOLUTE_TOLERANCE

_MOST_PASSES = 100
_PROBE = 3.7
_NEAR = 1e-3


def defining_row(system: System) -> tuple[int | None, float]:
    """The one equality that holds a free objective variable, if there is just one, and the variable's slope in it."""
    instance = system.instance
    column = instance.objective
    if column is None or np.isfinite(instance.lower[column]) or np.isfinite(instance.upper[column]):
        return None, 1.0
    entries, linear = np.flatnonzero(system.columns == column), instance.layers[-1].linear
    if len(entries) != 1 or system.is_curved[entries[0]]:
        return None, 1.0
    row, slope = int(system.rows[entries[0]]), float(linear.values[linear.columns == column][0])
    return (row, slope) if slope and instance.row_lower[row] == instance.row_upper[row] else (None, 1.0)


class Reduced:
    """The rows and columns that remain. The objective variable is replaced by its row where one row defines it."""

    def __init__(self, system: System, keeps_objective: bool = False) -> None:
        self.system, instance = system, system.instance
        self.lower, self.upper = instance.lower.copy(), instance.upper.copy()
        self.point = np.clip(instance.start, self.lower, self.upper)
        self.is_row = np.isfinite(instance.row_lower) | np.isfinite(instance.row_upper)
        self._may_be_linear = np.ones(instance.row_count, bool)
        self._fixings: list[tuple[Ints, Ints, Floats]] = []
        self.objective_row, self._objective_slope = (None, 1.0) if keeps_objective else defining_row(system)
        if self.objective_row is not None:
            self.is_row[self.objective_row] = False
            self.lower[instance.objective] = self.upper[instance.objective] = self.point[instance.objective] = 0.0
        for _ in range(_MOST_PASSES):
            if not self._fix_determined_columns():
                break
        is_free = self.lower < self.upper
        self.columns = np.flatnonzero(is_free)
        self.is_row &= system.row_sums(is_free[system.columns]) > 0
        self.rows = np.flatnonzero(self.is_row)
        self.equalities = self.rows[(instance.row_lower == instance.row_upper)[self.rows]]

    @property
    def freedom(self) -> int:
        """Columns less equalities. Negative where some equalities must follow from others, as by Walras' law."""
        return len(self.columns) - len(self.equalities)

    @cached_property
    def start(self) -> Floats:
        """With the levels that rows fix or define."""
        return self.full_point(self.point[self.columns])

    def is_unbeatable(self, x: Floats, tolerance: float) -> bool:
        """Whether the objective is linear and as good as the bounds alone allow, which proves the point optimal.

        So it is where a CGE model is written as an NLP, with a dummy objective or a sum of slacks that reach zero.
        """
        system, is_free = self.system, self.lower < self.upper
        if (system.is_curved & (system.rows == self.objective_row) & is_free[system.columns]).any():
            return False
        slopes = self.objective_gradient(x)
        room = x[self.columns] - np.where(slopes > 0, self.lower[self.columns], self.upper[self.columns])
        return bool(slopes[slopes != 0] @ room[slopes != 0] <= tolerance)

    def objective_weights(self) -> tuple[float, float]:
        """The function to minimise, as weights on the objective column and on the objective row."""
        instance = self.system.instance
        sense = 0.0 if instance.objective is None else instance.sense
        return (sense, 0.0) if self.objective_row is None else (0.0, -sense / self._objective_slope)

    def objective_level(self, minimized: float) -> float:
        """The objective variable's, where the function to minimise has this value."""
        instance, row = self.system.instance, self.objective_row
        return instance.sense * minimized + (0.0 if row is None else instance.row_lower[row] / self._objective_slope)

    def full_point(self, free_levels: Floats) -> Floats:
        instance, x = self.system.instance, self.point.copy()
        x[self.columns] = free_levels
        if self.objective_row is not None:
            gap = instance.row_lower[self.objective_row] - self.system.values(x)[self.objective_row]
            x[instance.objective] = gap / self._objective_slope
        return x

    def objective_gradient(self, x: Floats) -> Floats:
        """Of the function to minimise, by the remaining columns."""
        system, (by_column, by_row) = self.system, self.objective_weights()
        if self.objective_row is None:
            return np.where(self.columns == system.instance.objective, by_column, 0.0)
        slopes = np.where(system.rows == self.objective_row, system.jacobian(x), 0.0)
        return by_row * system.column_sums(slopes)[self.columns]

    def marginals(self, x: Floats, multipliers: Floats) -> tuple[Floats, Floats]:
        """GAMS's row and column marginals, from the multipliers of the remaining rows in the minimisation."""
        system, instance = self.system, self.system.instance
        rows, gradient = np.zeros(instance.row_count), np.zeros(instance.column_count)
        if instance.objective is None:
            return rows, gradient
        rows[self.rows] = multipliers if instance.is_maximizing else -multipliers
        gradient[instance.objective] = 1.0
        if self.objective_row is not None:
            rows[self.objective_row] = 1 / self._objective_slope
        jacobian = finite(system.jacobian(x), 1e150)

        def reduced_costs(slopes: Floats = jacobian) -> Floats:
            return gradient - system.column_sums(slopes * rows[system.rows])

        for fixing_rows, columns, slopes in reversed(self._fixings):
            rows[fixing_rows] = reduced_costs()[columns] / slopes
        costs, is_held = reduced_costs(), (x <= instance.lower) | (x >= instance.upper)
        # The barrier may leave a level a little short of its bound. That bound is active if the slope lasts up to it.
        bounds = np.where(instance.sense * costs > 0, instance.lower, instance.upper)
        is_near = ~is_held & (np.abs(x - bounds) <= _NEAR * np.maximum(np.abs(x), 1.0))
        if is_near.any():
            is_near &= np.abs(costs) > _NEAR * system.column_sums(np.abs(jacobian * rows[system.rows]))
        if is_near.any():
            there = reduced_costs(system.jacobian(np.where(is_near, bounds, x)))
            is_held |= is_near & (np.abs(there - costs) <= np.abs(costs) / 10)
        return rows, np.where(is_held, costs, 0.0)

    def _fix_determined_columns(self) -> bool:
        """An equality that is linear in its one free column fixes that column."""
        system, instance = self.system, self.system.instance
        is_free = (self.lower < self.upper)[system.columns]
        is_single = self.is_row & (instance.row_lower == instance.row_upper) & (system.row_sums(is_free) == 1)
        if not is_single.any():
            return False
        entries = np.flatnonzero(is_free & is_single[system.rows] & self._may_be_linear[system.rows])
        entries = entries[self._are_linear(entries)]
        if not len(entries):
            return False
        rows, columns, slopes = system.rows[entries], system.columns[entries], system.jacobian(self.point)[entries]
        targets = self.point[columns] + (instance.row_lower - system.values(self.point))[rows] / slopes
        levels = np.clip(targets, self.lower[columns], self.upper[columns])
        usable = np.flatnonzero(
            np.isfinite(targets) & (np.abs(slopes * (levels - targets)) <= ABSOLUTE_TOLERANCE / 100)
        )
        usable = usable[np.unique(columns[usable], return_index=True)[1]]
        usable = usable[self._still_hold(entries[usable], levels[usable])]
        rows, columns = rows[usable], columns[usable]
        self.lower[columns] = self.upper[columns] = self.point[columns] = levels[usable]
        self.is_row[rows] = False
        self._fixings.append((rows, columns, slopes[usable]))
        return bool(len(usable))

    def _are_linear(self, entries: Ints) -> Mask:
        """A product is linear in one factor once the others are fixed: its slope is the same on either side."""
        system, is_linear = self.system, np.ones(len(entries), bool)
        if len(columns := system.columns[entries[system.is_curved[entries]]]):
            slopes = system.jacobian(self.point)[entries]
            for step in (_PROBE, -_PROBE):
                probe = self.point.copy()
                probe[columns] += step * np.maximum(np.abs(probe[columns]), 1.0)
                is_linear &= system.jacobian(np.clip(probe, self.lower, self.upper))[entries] == slopes
            self._may_be_linear[system.rows[entries[~is_linear]]] = False
        return is_linear

    def _still_hold(self, entries: Ints, levels: Floats) -> Mask:
        """Whether the rows hold at these levels. A kink may lie beyond the probes."""
        system, point = self.system, self.point.copy()
        if not (is_curved := system.is_curved[entries]).any():
            return ~is_curved
        point[system.columns[entries]], rows = levels, system.rows[entries]
        holds: Mask = np.abs(system.values(point) - system.instance.row_lower)[rows] <= ABSOLUTE_TOLERANCE / 100
        self._may_be_linear[rows[is_curved & ~holds]] = False
        return holds | ~is_curved
