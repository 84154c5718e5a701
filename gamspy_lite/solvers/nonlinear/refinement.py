"""Goes on from IPOPT's point, in the model's natural units, wherever its absolute tolerances let it stop too soon.

They do for an objective in millionths, for rows in millionths, and for log(x), whose slope passes once x is 1e9.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats
from ...base.status import ModelStatus, SolverStatus
from ..system import finite
from .ipopt import STAY_CLOSE, Attempt, Ipopt
from .units import Units, natural_units

_PRECISION, _COARSE = 1e-7, 1e-5
"""Shares of the objective's size."""
_POLISHING_ITERATIONS, _MOST_ITERATIONS = 100, 500
_MOST_ROUNDS = 5
_LARGE_LEVEL = 1e3
_AS_GOOD_AS_INFINITE = 1e18


class _Errors(NamedTuple):
    """By how much the cost may be wrong, to first order. No change of the units of rows or columns alters these."""

    columns: Floats
    """The gain from moving each by its unit."""
    rows: Floats
    """The worth of each one's distance from the bound that its multiplier belongs to."""

    @property
    def largest(self) -> float:
        return float(max(self.columns.max(initial=0.0), self.rows.max(initial=0.0)))


def refined(ipopt: Ipopt, attempt: Attempt) -> Attempt:
    instance, size = ipopt.system.instance, 0.0
    if not attempt.is_solved or instance.objective is None or ipopt.reduced.freedom <= 0:
        return attempt
    for _ in range(_MOST_ROUNDS):
        units, cost = natural_units(attempt.reduced, attempt.levels), instance.cost(attempt.solution)
        errors = _errors(attempt, units)
        # The size may not shrink, or 1/x would be followed for ever.
        size = max(size, min(units.cost, max(abs(cost), 1.0)))
        if not size or (attempt.is_solved and _is_precise(attempt, errors, _PRECISION * size)):
            return attempt
        if np.abs(attempt.levels).max() > _AS_GOOD_AS_INFINITE and errors.largest > size / 10:
            return attempt.restated(ModelStatus.UNBOUNDED)
        rescaled = units._replace(cost=size).applied_to(replace(instance, start=attempt.levels))
        most = _MOST_ITERATIONS if errors.largest > _COARSE * size else _POLISHING_ITERATIONS
        further = Ipopt(ipopt.system.of(rescaled), ipopt.budget).attempt(STAY_CLOSE, most=most)
        if further.solution.model_status is ModelStatus.UNBOUNDED:
            return further
        gain = cost - instance.cost(further.solution)
        if not (further.solution.model_status.is_feasible and gain > 1e-6 * max(size, abs(cost))):
            # The first point may owe some of its cost to rows that it misses.
            is_as_good = gain >= -(10 * errors.rows.sum() + 1e-6 * size)
            return further if further.is_solved and is_as_good else attempt
        attempt = further
    if attempt.is_solved and not is_running_away(attempt):
        return attempt
    return attempt.restated(ModelStatus.FEASIBLE_SOLUTION, SolverStatus.TERMINATED_BY_SOLVER)


def _is_precise(attempt: Attempt, errors: _Errors, tolerance: float) -> bool:
    return errors.largest <= tolerance or (
        errors.rows.max(initial=0.0) <= tolerance and attempt.reduced.is_unbeatable(attempt.levels, tolerance)
    )


def is_running_away(attempt: Attempt) -> bool:
    """Whether changing a large variable by a share of its level would still gain."""
    reduced, instance = attempt.reduced, attempt.reduced.system.instance
    if reduced.freedom <= 0 or not (is_large := np.abs(attempt.levels[reduced.columns]) >= _LARGE_LEVEL).any():
        return False
    gain, cost = _errors(attempt, natural_units(reduced, attempt.levels)).columns[is_large].max(), attempt.cost
    return instance.is_better(cost - gain, cost)


def _errors(attempt: Attempt, units: Units) -> _Errors:
    reduced, system, x = attempt.reduced, attempt.reduced.system, attempt.levels
    instance, columns, rows = system.instance, reduced.columns, reduced.rows
    multipliers = np.zeros(instance.row_count)
    multipliers[rows] = attempt.outcome.multipliers
    terms, gradient = system.jacobian(x) * multipliers[system.rows], reduced.objective_gradient(x)
    slopes = gradient + system.column_sums(terms)[columns]
    is_rounding = np.abs(slopes) <= _PRECISION * (np.abs(gradient) + system.column_sums(np.abs(terms))[columns])
    room = np.where(slopes > 0, (x - reduced.lower)[columns], (reduced.upper - x)[columns])
    gains = np.where(is_rounding, 0.0, np.abs(slopes) * np.minimum(units.columns[columns], room))
    distances = np.abs(np.where(multipliers > 0, instance.row_upper, instance.row_lower) - attempt.solution.row_levels)
    worths = np.abs(multipliers) * np.where(np.isfinite(distances), distances, units.rows)
    return _Errors(finite(gains), finite(worths[rows]))
