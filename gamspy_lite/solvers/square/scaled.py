"""Some rows as equations in some columns, each divided by its typical size."""

from __future__ import annotations

from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...base.arithmetic.values import Floats, Ints, Mask
from ..system import System
from . import newton
from .algebra.steps import Columns, LinearSolver

_STEEPEST = 1e12
T = TypeVar("T", bound=np.generic)


class Problem:
    """A CNS, an MCP or the equalities of an NLP. Columns rise, and in an MCP each row stands at its column's place."""

    def __init__(self, system: System, rows: Ints, columns: Ints) -> None:
        instance = system.instance
        self.system, self.rows, self.columns = system, rows, columns
        self.lower, self.upper = instance.lower[columns], instance.upper[columns]
        self.is_complementary = instance.partners is not None
        self.right_sides = (instance.row_lower if instance.right_sides is None else instance.right_sides)[rows]
        self.signs = np.ones(len(rows)) if instance.signs is None else instance.signs[rows]
        at_row = _places(rows, instance.row_count)[system.rows]
        at_column = _places(columns, instance.column_count)[system.columns]
        self._is_inside = (at_row >= 0) & (at_column >= 0)
        self.at_row: Ints = at_row[self._is_inside]
        self._column_counts = np.bincount(at_column[self._is_inside], minlength=len(columns))
        self.column_starts = np.append(0, self._column_counts.cumsum()).astype(np.int32)

    @cached_property
    def linear(self) -> LinearSolver:
        """Outlives the solve: the next one is often of the same model, a year later or under another policy."""
        solver: LinearSolver = self.system.kept.setdefault(LinearSolver, LinearSolver())
        return solver

    def slopes(self, x: Floats) -> Floats:
        return self.system.jacobian(x)[self._is_inside]

    def at_entries(self, per_column: NDArray[T]) -> NDArray[T]:
        return np.repeat(per_column, self._column_counts)


class Scaled:
    """Sizes are taken at the reference point, which also gives the levels of all other columns."""

    def __init__(self, problem: Problem, reference: Floats, is_scaled: bool = True) -> None:
        self.problem, self._reference = problem, reference
        columns, scales = problem.columns, problem.system.instance.column_scales
        self.units, steepest = np.ones(len(columns)), np.zeros(len(problem.rows))
        if is_scaled:
            self.units = np.maximum(np.abs(reference[columns]), 1.0 if scales is None else scales[columns])
            slopes = np.abs(problem.slopes(reference))
            slopes[~np.isfinite(slopes)] = 0.0
            slopes *= problem.at_entries(self.units)
            np.maximum.at(steepest, problem.at_row, slopes)
        self.weights = problem.signs / np.where(steepest > 0, np.maximum(steepest, 1e-4), 1.0)
        self.lower, self.upper = problem.lower / self.units, problem.upper / self.units
        self.start = reference[columns] / self.units

    def point(self, y: Floats) -> Floats:
        """A level at its bound is the bound exactly."""
        x, problem = self._reference.copy(), self.problem
        inside = np.where(y == self.upper, problem.upper, y * self.units)
        x[problem.columns] = np.where(y == self.lower, problem.lower, inside)
        return x

    def function(self, y: Floats) -> Floats:
        problem = self.problem
        return (problem.system.values(self.point(y))[problem.rows] - problem.right_sides) * self.weights

    def jacobian(self, y: Floats, by_value: Floats | None = None, by_level: Floats | None = None) -> Any:
        """Of `by_value * function + by_level * y`. An infinite slope, as of a root at zero, is taken as very steep."""
        slopes = self._slopes(self.point(y))
        values = slopes.values.clip(-_STEEPEST, _STEEPEST, out=slopes.values)
        values[np.isnan(values)] = 0.0
        if by_value is not None:
            values *= by_value[slopes.rows]
        return slopes.matrix(len(self.weights), by_level)

    def project(self, trial: Floats, origin: Floats) -> Floats:
        return np.clip(trial, self.lower, self.upper)

    def multiply(self, trial: Floats, origin: Floats) -> Floats:
        """A step in logarithms for the levels that are positive at the reference, so that prices stay so."""
        multiplied = origin * np.exp(np.clip((trial - origin) / origin, -2, 2))
        return self.project(np.where((self.start > 0) & (origin > 0), multiplied, trial), origin)

    def equations(self, shift: Floats | float = 0.0, in_logarithms: bool = False) -> newton.Equations:
        """In an MCP, a row that presses its column against a bound holds the column there, and is not solved."""

        def residual(y: Floats) -> Floats:
            values = self.function(y) + shift
            return np.where(self._is_held(y, values), 0.0, values)

        def jacobian(y: Floats) -> Any:
            if not (self.problem.is_complementary and ((y <= self.lower) | (y >= self.upper)).any()):
                return self.jacobian(y)
            held = self._is_held(y, self.function(y) + shift).astype(float)
            return self.jacobian(y, 1.0 - held, held)

        project = self.multiply if in_logarithms else self.project
        return newton.Equations(residual, jacobian, project, self.problem.linear)

    def _slopes(self, x: Floats) -> Columns:
        problem = self.problem
        slopes = problem.slopes(x)
        slopes *= problem.at_entries(self.units)
        slopes *= self.weights[problem.at_row]
        return Columns(slopes, problem.at_row, problem.column_starts)

    def _is_held(self, y: Floats, values: Floats) -> Mask:
        if not self.problem.is_complementary:
            return np.zeros(len(values), bool)
        return ((y <= self.lower) & (values > 0)) | ((y >= self.upper) & (values < 0))


def _places(chosen: Ints, count: int) -> Ints:
    places = np.full(count, -1, np.int32)
    places[chosen] = np.arange(len(chosen))
    return places
