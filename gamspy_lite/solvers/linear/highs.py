"""One run of HiGHS on a linear instance, which may have integer columns but no other discrete ones."""

from __future__ import annotations

import time

import numpy as np

from ...base.arithmetic.values import INF
from ...base.status import ModelStatus, SolverStatus
from ..instance import Controls, Instance, Options, Solution
from ..presolve import defining_row
from ..system import System
from ..watch import release_free_memory
from .highs_library import Highs, Progress, Status

_VERDICTS = {
    Status.OPTIMAL: ModelStatus.OPTIMAL,
    Status.INTERRUPT: ModelStatus.INTEGER_SOLUTION,  # By the gap: Ctrl-C has been raised by then.
    Status.INFEASIBLE: ModelStatus.INFEASIBLE_NO_SOLUTION,
    Status.UNBOUNDED: ModelStatus.UNBOUNDED_NO_SOLUTION,
    Status.UNBOUNDED_OR_INFEASIBLE: ModelStatus.UNBOUNDED_NO_SOLUTION,
}
_LIMITS = {
    Status.TIME_LIMIT: SolverStatus.RESOURCE_INTERRUPT,
    Status.MEMORY_LIMIT: SolverStatus.RESOURCE_INTERRUPT,
    Status.ITERATION_LIMIT: SolverStatus.ITERATION_INTERRUPT,
    Status.SOLUTION_LIMIT: SolverStatus.ITERATION_INTERRUPT,
    Status.OBJECTIVE_BOUND: SolverStatus.TERMINATED_BY_SOLVER,
    Status.OBJECTIVE_TARGET: SolverStatus.TERMINATED_BY_SOLVER,
}
_FEASIBLE = 2
_TIGHT_GAP = 1e-4
_NOTE_INTERVAL = 0.5
_SMALL_NONZEROS = 5_000
_LEAST_NODES = 100
"""A small model is searched this far even if `optcr` would let it stop, since that mostly ends at the optimum."""


def objection(name: str, value: str | float) -> str | None:
    """Why HiGHS would refuse this option."""
    with Highs() as highs:
        if not highs.has_option(name):
            return "there is no such option"
        return None if highs.set_option(name, value) else "it cannot take this value"


def run(
    system: System, controls: Controls, overrides: Options | None = None, ignores_objective: bool = False
) -> Solution:
    """Infeasible and unbounded models come back without a point. What is called unbounded may also be infeasible."""
    instance, gap = system.instance, controls.relative_gap
    is_integer = instance.integer is not None
    goes_on = is_integer and len(system.rows) <= _SMALL_NONZEROS and "mip_rel_gap" not in controls.options
    options: Options = {
        "threads": 1,  # Worker threads gain little, and would hang a process that forks after a solve.
        "time_limit": controls.time_left,
        "mip_rel_gap": min(gap, _TIGHT_GAP) if goes_on else gap,
        "mip_abs_gap": max(controls.absolute_gap, 1e-9),
        "small_matrix_value": 1e-12,
        "large_matrix_value": 1e300,
        "infinite_cost": 1e300,
        **({} if is_integer else {"simplex_iteration_limit": controls.iteration_limit}),
        **({"mip_max_nodes": controls.node_limit} if controls.node_limit else {}),
    }
    row, slope = defining_row(system)
    with Highs() as highs:
        for name, value in (options | controls.options | (overrides or {})).items():
            if not (is_integer and name == "solver"):  # Some versions would then solve the relaxation.
                highs.set_option(name, value)
        if not _load(highs, system, row, slope, 0.0 if ignores_objective else instance.sense):
            notes = ["HiGHS refused the model; it reads a bound or a right side of 1e20 or more as infinite"]
            return Solution(ModelStatus.ERROR_NO_SOLUTION, SolverStatus.SETUP_FAILURE, notes=notes)
        if not is_integer:
            _suggest_basis(highs, system, controls, row)
        release_free_memory(len(system.rows))
        with controls.watch.native():
            status = highs.run(_Poll(controls, goes_on))
        release_free_memory(len(system.rows))
        solution = _outcome(highs, status, is_integer)
        if solution.model_status.is_feasible:
            _read_point(highs, instance, solution)
        if is_integer:
            _read_bound(highs, instance.sense, solution)
        elif status is Status.UNBOUNDED:
            solution.runaways = np.flatnonzero(np.abs(highs.ray()) > 1e-9)
    if row is not None:
        _restore_objective(system, solution, row, slope)
    return solution


class _Poll:
    """Says whether HiGHS must stop, and now and then notes how far it has come."""

    def __init__(self, controls: Controls, stops_at_gap: bool) -> None:
        self._watch, self._gap = controls.watch, controls.relative_gap if stops_at_gap else 0.0
        self._next_note = 0.0

    def __call__(self, progress: Progress) -> bool:
        if (now := time.perf_counter()) > self._next_note:
            self._watch.progress, self._next_note = str(progress), now + _NOTE_INTERVAL
        return self._watch.is_stopped or (
            progress.is_branching and progress.nodes >= _LEAST_NODES and _TIGHT_GAP < progress.gap <= self._gap
        )


def _suggest_basis(highs: Highs, system: System, controls: Controls, objective_row: int | None) -> None:
    """As in GAMS, levels and marginals hold the basis, so it outlasts a work file or a `savePoint`."""
    instance, count = system.instance, system.instance.column_count
    if (
        instance.has_marginal is None
        or instance.has_marginal[count:].sum() <= controls.basis_ratio * instance.row_count
    ):
        return
    if controls.options.get("solver", "simplex") not in ("simplex", "choose"):
        return
    is_basic = ~instance.has_marginal
    if objective_row is not None:
        is_basic[instance.objective], is_basic[count + objective_row] = False, True
    levels = np.append(instance.start, system.values(instance.start))
    lower, upper = np.append(instance.lower, instance.row_lower), np.append(instance.upper, instance.row_upper)
    if (surplus := int(is_basic.sum()) - instance.row_count) > 0:
        # Columns that are new to the model have no marginal yet, but rest on a bound.
        is_basic[np.flatnonzero((is_basic & ((levels == lower) | (levels == upper)))[:count])[-surplus:]] = False
    highs.suggest_basis(is_basic, upper - levels < levels - lower)


def _load(highs: Highs, system: System, row: int | None, slope: float, sense: float) -> bool:
    """A row that defines the objective becomes the costs. It and its variable stay, empty, to keep the numbering."""
    instance = system.instance
    constant, (rows, columns, values), _ = instance.layers[0]
    lower, upper = instance.lower.copy(), instance.upper.copy()
    row_lower, row_upper = instance.row_lower - constant, instance.row_upper - constant
    costs, offset = np.zeros(instance.column_count), 0.0
    if row is not None:
        own = rows == row
        costs[columns[own]], offset = -sense / slope * values[own], sense / slope * row_lower[row]
        rows, columns, values = rows[~own], columns[~own], values[~own]
        costs[instance.objective] = lower[instance.objective] = upper[instance.objective] = 0.0
        row_lower[row], row_upper[row] = -INF, INF
    elif instance.objective is not None:
        costs[instance.objective] = sense
    matrix = np.searchsorted(columns, np.arange(instance.column_count + 1, dtype=columns.dtype)), rows, values
    return highs.load(costs, offset, (lower, upper, row_lower, row_upper), matrix, instance.integer)


def _outcome(highs: Highs, status: Status, is_integer: bool) -> Solution:
    if status in _VERDICTS:
        solution = Solution(_VERDICTS[status])
    else:
        found = ModelStatus.INTEGER_SOLUTION if is_integer else ModelStatus.FEASIBLE_SOLUTION
        solution = Solution(
            found if highs.count("primal_solution_status") == _FEASIBLE else ModelStatus.NO_SOLUTION_RETURNED,
            _LIMITS.get(status, SolverStatus.SOLVER_FAILURE),
            notes=[f"HiGHS ended with: {status.name.replace('_', ' ').lower()}"],
        )
    solution.iterations = highs.count("simplex_iteration_count") + highs.count("ipm_iteration_count")
    solution.nodes = highs.count("mip_node_count")
    return solution


def _read_point(highs: Highs, instance: Instance, solution: Solution) -> None:
    """In place, since HiGHS still holds all its memory."""
    solution.levels, columns, rows = highs.point()
    solution.levels += 0.0  # No zero is to be negative.
    if instance.integer is None and highs.count("dual_solution_status"):
        for marginals in (rows, columns):
            marginals *= instance.sense
            marginals += 0.0
        solution.row_marginals, solution.column_marginals, solution.is_nonbasic = rows, columns, highs.nonbasic()


def _restore_objective(system: System, solution: Solution, row: int, slope: float) -> None:
    instance, x = system.instance, solution.levels
    if x is not None:
        x[instance.objective] = (instance.row_lower[row] - system.values(x)[row]) / slope + 0.0
    if solution.row_marginals is not None:
        solution.row_marginals[row] = 1 / slope
    if solution.is_nonbasic is not None:
        solution.is_nonbasic[instance.objective] = False


def _read_bound(highs: Highs, sense: float, solution: Solution) -> None:
    """HiGHS calls optimal whatever is within the gap that it was allowed."""
    bound = highs.number("mip_dual_bound")
    solution.best_bound = sense * bound + 0.0 if np.isfinite(bound) else None
    is_open = highs.number("objective_function_value") - bound > 1e-8 * max(1.0, abs(bound))
    if solution.model_status is ModelStatus.OPTIMAL and is_open:
        solution.model_status = ModelStatus.INTEGER_SOLUTION
