"""Runs IPOPT on a presolved model, and judges the point that it returns."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats
from ...base.status import ModelStatus, SolverStatus
from .. import verification
from ..instance import Budget, Options, Solution
from ..presolve import Reduced
from ..system import System, finite
from . import units
from .program import NonlinearProgram, Outcome

_BASE_OPTIONS = {
    "print_level": 0,
    "sb": "yes",
    "option_file_name": "",
    "tol": 1e-9,
    "constr_viol_tol": 1e-7,
    "compl_inf_tol": 1e-7,
    "acceptable_tol": 1e-6,
    "acceptable_constr_viol_tol": 1e-6,
    "acceptable_compl_inf_tol": 1e-5,
    "acceptable_dual_inf_tol": 1.0,
    "bound_relax_factor": 1e-10,
    "honor_original_bounds": "yes",
}
STAY_CLOSE: Options = {"bound_push": 1e-8, "bound_frac": 1e-8, "mu_init": 1e-4}
"""By default IPOPT first moves well inside the bounds, which throws a good start away."""
SUCCEEDED = "Solve_Succeeded"
_CONVERGED = (SUCCEEDED, "Solved_To_Acceptable_Level", "Feasible_Point_Found")
_SNAP_DISTANCE = 1e-5
_LARGE_ROW = 1e3
_NEARLY = 1e-4
"""A slack below this share of its row's terms may be the barrier's doing."""


class Attempt(NamedTuple):
    solution: Solution
    outcome: Outcome
    reduced: Reduced

    @property
    def levels(self) -> Floats:
        assert self.solution.levels is not None
        return self.solution.levels

    @property
    def cost(self) -> float:
        return self.reduced.system.instance.cost(self.solution)

    @property
    def is_solved(self) -> bool:
        return self.solution.model_status.is_solved

    def restated(self, status: ModelStatus, stop: SolverStatus = SolverStatus.NORMAL_COMPLETION) -> Attempt:
        return self._replace(solution=replace(self.solution, model_status=status, solver_status=stop))

    def history(self, name: str) -> list[float]:
        """A column of IPOPT's iteration log."""
        return list(self.outcome.statistics.get("iterations", {}).get(name, []))


class Ipopt:
    """All attempts at one formulation of a model."""

    def __init__(self, system: System, budget: Budget, keeps_objective: bool = False) -> None:
        self.system, self.budget = system, budget
        self.reduced = Reduced(system, keeps_objective)
        self._program = NonlinearProgram(self.reduced, padding(self.reduced))

    def magnified(self, x: Floats) -> Ipopt:
        """With scales for an objective and for rows that are small around this point."""
        instance = units.magnified(self.reduced, x)
        return self if instance is self.system.instance else Ipopt(self.system.of(instance), self.budget)

    def attempt(self, options: Options, start: Floats | None = None, most: int = 3000) -> Attempt:
        controls = self.budget.controls
        if not len(self.reduced.columns):
            empty = np.empty(0)
            return self.judged(Outcome(SUCCEEDED, empty, empty, empty, {}))
        limits: dict[str, Any] = {"max_iter": min(self.budget.iterations_left, most)}
        if controls.time_limit < 1e9:
            # Rounded up, so that the next solve can reuse the solver object.
            limits["max_wall_time"] = float(f"{1.05 * controls.time_left:.2g}")
        settings = {"ipopt": _BASE_OPTIONS | options | controls.options | limits}
        controls.watch.progress = f"IPOPT has taken {self.budget.iterations:,} iterations"
        outcome = self._program.run("ipopt", settings, defined_start(self.reduced, start), controls.watch)
        self.budget.iterations += max(outcome.statistics.get("iter_count", 0), 0)
        return self.judged(outcome)

    def judged(self, outcome: Outcome) -> Attempt:
        reduced, system = self.reduced, self.system
        x, is_feasible = _point(reduced, outcome)
        if outcome.status in _CONVERGED and is_feasible:
            solution = Solution(ModelStatus.LOCALLY_OPTIMAL)
        elif outcome.status == "Diverging_Iterates" and is_feasible and _objective_diverges(system, x):
            solution = Solution(ModelStatus.UNBOUNDED)
        elif not is_feasible and (outcome.status == "Infeasible_Problem_Detected" or _fails_removed_row(reduced, x)):
            solution = Solution(ModelStatus.LOCALLY_INFEASIBLE)
        else:
            status = ModelStatus.FEASIBLE_SOLUTION if is_feasible else ModelStatus.INTERMEDIATE_INFEASIBLE
            solution = Solution(status, SolverStatus.TERMINATED_BY_SOLVER)
        if not solution.model_status.is_solved and outcome.status not in _CONVERGED:
            solution.notes.append(f"IPOPT ended with: {outcome.status.replace('_', ' ').lower()}")
        solution.levels = x if np.isfinite(x).all() else system.instance.start
        solution.row_levels, solution.violations = verification.violations(system, solution.levels)
        multipliers = finite(_active_multipliers(reduced, outcome, solution))
        solution.row_marginals, solution.column_marginals = reduced.marginals(solution.levels, multipliers)
        return Attempt(solution, outcome, reduced)


def padding(reduced: Reduced) -> int:
    """IPOPT refuses more equalities than columns, and with equally many it ignores the objective."""
    return max(1 - reduced.freedom, 0)


def defined_start(reduced: Reduced, start: Floats | None = None) -> Floats:
    """The free columns of a starting point, nudged off places where a derivative is undefined."""
    system = reduced.system
    point = np.clip(reduced.point if start is None else start, reduced.lower, reduced.upper)
    is_free = reduced.lower < reduced.upper
    for size in (1e-4, 1e-2):
        troubled = np.flatnonzero(is_free & (system.column_sums(~np.isfinite(system.jacobian(point))) > 0))
        if not len(troubled):
            break
        step = size * (1 + troubled * 0.618 % 1) * np.maximum(1, np.abs(point[troubled]))
        point[troubled] += np.where(point[troubled] + step <= reduced.upper[troubled], step, -step)
    return np.clip(point, reduced.lower, reduced.upper)[reduced.columns]


def _objective_diverges(system: System, x: Floats) -> bool:
    """A column that nothing holds can run away while the objective stays where it is."""
    instance = system.instance
    column = instance.objective
    return column is not None and bool(instance.sense * (instance.start[column] - x[column]) > 10 * instance.cost_unit)


def _fails_removed_row(reduced: Reduced, x: Floats) -> bool:
    missed = np.delete(verification.violations(reduced.system, x)[1], reduced.rows)
    return bool((missed > 0).any())


def _point(reduced: Reduced, outcome: Outcome) -> tuple[Floats, bool]:
    """And whether it is feasible. To a variable in millionths, a bound that seems near may be far."""
    system, instance = reduced.system, reduced.system.instance
    x, levels = reduced.full_point(outcome.free_levels), _at_bounds(reduced, outcome)
    if not np.array_equal(levels, outcome.free_levels):
        tidy, column, sense = reduced.full_point(levels), instance.objective, instance.sense
        is_worse = column is not None and instance.is_better(sense * x[column], sense * tidy[column], 1e-5)
        if not is_worse and verification.is_feasible(system, tidy):
            return tidy, True
    return x, verification.is_feasible(system, x)


def _at_bounds(reduced: Reduced, outcome: Outcome) -> Floats:
    """An interior-point method stops just short of a bound that it presses against."""
    instance, levels = reduced.system.instance, outcome.free_levels.copy()
    scales = 1.0 if instance.column_scales is None else instance.column_scales[reduced.columns]
    pressure = outcome.bound_multipliers * scales / instance.cost_unit
    for bounds, sign in ((reduced.lower[reduced.columns], -1), (reduced.upper[reduced.columns], 1)):
        distance = np.abs(levels - bounds) / scales
        is_active = (distance <= _SNAP_DISTANCE) & (distance <= sign * pressure * 1e-3)
        levels[is_active] = bounds[is_active]
    return levels


def _active_multipliers(reduced: Reduced, outcome: Outcome, solution: Solution) -> Floats:
    """A row with slack has no marginal, though the barrier leaves it a tiny one."""
    system, instance, x = reduced.system, reduced.system.instance, np.asarray(solution.levels)
    slack = np.minimum(solution.row_levels - instance.row_lower, instance.row_upper - solution.row_levels)
    if (slack[reduced.rows] <= verification.ABSOLUTE_TOLERANCE).all():
        return outcome.multipliers
    slack[slack <= verification.tolerances(system, x)] = 0.0
    scales = 1.0 if instance.row_scales is None else instance.row_scales
    own_sizes = verification.row_sizes(system, x)
    sizes = np.maximum(scales, own_sizes / _LARGE_ROW)[reduced.rows]
    has_slack = slack[reduced.rows] / sizes > np.abs(outcome.multipliers) * sizes / instance.cost_unit
    if (is_near := has_slack & (slack < _NEARLY * own_sizes)[reduced.rows]).any():
        # A large row or a small objective has small multipliers, which are no less real.
        has_slack &= ~(is_near & (_shares(reduced, x, outcome.multipliers) > _NEARLY**0.5))
    return np.where(has_slack, 0.0, outcome.multipliers)


def _shares(reduced: Reduced, x: Floats, multipliers: Floats) -> Floats:
    """For each remaining row, the most that its multiplier makes up of all that pulls on a column."""
    system, instance = reduced.system, reduced.system.instance
    prices, totals = np.zeros(instance.row_count), np.full(instance.column_count, np.inf)
    prices[reduced.rows] = multipliers
    pulls = np.abs(system.jacobian(x) * prices[system.rows])
    totals[reduced.columns] = np.abs(reduced.objective_gradient(x)) + system.column_sums(pulls)[reduced.columns]
    return system.row_maxima(np.nan_to_num(pulls / totals[system.columns]))[reduced.rows]
