"""Solves nonlinear programs: a ladder of attempts until a point passes verification, then a look for a better one."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from ...base.arithmetic.values import INF, Floats
from ...base.status import ModelStatus, SolverStatus
from .. import verification
from ..instance import Budget, Controls, Options, Solution
from ..linear import solver as linear
from ..presolve import Reduced
from ..system import System
from . import restarts, smoothing, vertex
from .ipopt import STAY_CLOSE, SUCCEEDED, Attempt, Ipopt
from .program import Outcome
from .refinement import refined
from .units import natural_units

_RETRIES: list[Options] = [
    {"mu_strategy": "adaptive"},
    {"bound_relax_factor": 0.0, **STAY_CLOSE},
    {"nlp_scaling_method": "none", "tol": 1e-7, "bound_relax_factor": 1e-8, "acceptable_iter": 5},
    {"hessian_approximation": "limited-memory", "tol": 1e-7},
]
_RETRY_ITERATIONS = 1000
_QUICK_ITERATIONS = 50
_LARGE_SYSTEM = 2000
"""With fewer rows IPOPT ends sooner than SciPy loads, which Newton's method needs for all but the smallest."""
_SMALL_COST = 1e-2
_FINAL = (ModelStatus.UNBOUNDED, ModelStatus.INFEASIBLE)
_RADII = [10.0**-power for power in range(9)]


def solve(system: System, controls: Controls, is_subproblem: bool = False) -> Solution:
    """A subproblem starts near its optimum, and no other is looked for."""
    own_limit = controls.options.get("max_iter", INF)
    budget = Budget(replace(controls, iteration_limit=int(min(controls.iteration_limit, float(own_limit)))))
    ipopt = Ipopt(system, budget)
    attempt = refined(ipopt, _first_success(ipopt, is_subproblem))
    if not is_subproblem and attempt.solution.model_status not in _FINAL:
        attempt = restarts.improved(ipopt, attempt)
    if attempt.solution.model_status not in _FINAL:
        attempt = _no_worse_than_start(ipopt, attempt)
    if attempt.is_solved:
        attempt = vertex.with_vertex_marginals(attempt, controls)
    solution = attempt.solution
    if budget.is_spent and solution.solver_status is SolverStatus.TERMINATED_BY_SOLVER:
        solution = _at_limit(ipopt, solution)
    if solution.model_status is ModelStatus.UNBOUNDED:
        is_huge = np.abs(attempt.levels) > 1e15
        is_huge[system.instance.objective] = False
        solution.runaways = np.flatnonzero(is_huge)
    solution.iterations = budget.iterations
    return solution


def _first_success(ipopt: Ipopt, is_near: bool) -> Attempt:
    """Or the failure that tells most."""
    failures: list[Attempt] = []
    is_checked = False
    for attempt in _ladder(ipopt, is_near, failures):
        if attempt.is_solved:
            return attempt
        failures.append(attempt)
        if attempt.solution.model_status is ModelStatus.UNBOUNDED:
            return attempt
        if ipopt.budget.is_spent:
            break
        if not is_checked and not attempt.solution.model_status.is_feasible:
            is_checked = True
            if linear.has_infeasible_linear_part(ipopt.system, ipopt.budget.controls):
                attempt.solution.notes = ["the bounds and the linear rows alone contradict each other"]
                return attempt.restated(ModelStatus.INFEASIBLE)
    return min(failures, key=lambda attempt: restarts.rank(ipopt.system, attempt))


def _ladder(ipopt: Ipopt, is_near: bool, failures: list[Attempt]) -> Iterator[Attempt]:
    reduced = ipopt.reduced
    if reduced.freedom <= 0:
        yield from _without_freedom(ipopt)
    elif is_near:
        yield ipopt.attempt(STAY_CLOSE, most=_RETRY_ITERATIONS)
    if smoothing.has_kinks(ipopt.system.instance):
        yield ipopt.attempt({}, most=2 * _QUICK_ITERATIONS)
        yield _around_kinks(ipopt)
    ipopt = yield from _with_defaults(ipopt)
    if (units := natural_units(reduced, reduced.point)).are_far_from_one(reduced):
        rescaled = ipopt.system.of(units.applied_to(ipopt.system.instance))
        yield Ipopt(rescaled, ipopt.budget).attempt({}, most=_RETRY_ITERATIONS)
    if reduced.objective_row is not None and reduced.freedom > 0:
        yield Ipopt(ipopt.system, ipopt.budget, keeps_objective=True).attempt({}, most=_RETRY_ITERATIONS)
    for options in _RETRIES:
        yield ipopt.attempt(options, most=_RETRY_ITERATIONS)
    best = min(failures, key=lambda attempt: restarts.rank(ipopt.system, attempt))
    yield ipopt.attempt(STAY_CLOSE, best.levels)


def _with_defaults(ipopt: Ipopt) -> Generator[Attempt, None, Ipopt]:
    """An objective that is tiny at the solution may be steep at the start, so its size shows only on the way."""
    if ipopt.system.instance.cost_unit == 1 and 0 < abs(_start_cost(ipopt.reduced)) < _SMALL_COST:
        probe = ipopt.attempt({}, most=_QUICK_ITERATIONS)
        yield probe
        ipopt = ipopt.magnified(probe.levels)
    plain = ipopt.attempt({}, most=_RETRY_ITERATIONS)
    yield plain
    larger = ipopt.magnified(plain.levels)
    if larger.system.instance.cost_unit >= ipopt.system.instance.cost_unit / 10:
        return ipopt
    yield larger.attempt({}, most=_RETRY_ITERATIONS)
    return larger


def _start_cost(reduced: Reduced) -> float:
    instance = reduced.system.instance
    return 0.0 if instance.objective is None else instance.sense * float(reduced.start[instance.objective])


def _without_freedom(ipopt: Ipopt) -> Iterator[Attempt]:
    """The equations alone decide the point, as in most CGE models. A barrier only leads away from the start."""
    reduced = ipopt.reduced
    is_large = len(reduced.rows) >= _LARGE_SYSTEM
    if is_large:
        yield from _by_newton(ipopt, reduced.point)
    first = ipopt.attempt(STAY_CLOSE, most=_QUICK_ITERATIONS)
    if first.outcome.status == SUCCEEDED and _has_wild_multipliers(first):
        yield from _by_newton(ipopt, first.levels)
    elif first.outcome.status != SUCCEEDED and not is_large:
        yield from _by_newton(ipopt, reduced.point)
    yield first


def _by_newton(ipopt: Ipopt, start: Floats) -> Iterator[Attempt]:
    from . import determined

    if not ipopt.budget.is_spent and (outcome := determined.solve(ipopt.reduced, ipopt.budget, start)):
        yield ipopt.judged(outcome)


def _has_wild_multipliers(attempt: Attempt) -> bool:
    """Redundant rows leave the multipliers free along a line, and IPOPT may end anywhere on it."""
    if attempt.reduced.freedom == 0 or not len(attempt.reduced.columns):
        return False
    slope = np.abs(attempt.reduced.objective_gradient(attempt.levels)).max()
    return bool(np.abs(attempt.outcome.multipliers).max() > 1e3 * max(slope, 1.0))


def _around_kinks(ipopt: Ipopt) -> Attempt:
    """Solves with the kinks rounded less and less. The last point that converged is judged by the real model."""
    system, start, last = ipopt.system, None, None
    for radius in _RADII:
        rounded = Ipopt(system.of(smoothing.smoothed(system.instance, radius)), ipopt.budget)
        options: Options = {} if last is None else STAY_CLOSE | {"tol": 1e-6}
        attempt = rounded.attempt(options, start, 2 * _QUICK_ITERATIONS)
        if not attempt.is_solved:
            break
        start, last = attempt.levels, (attempt.outcome, radius)
    if last is None or not np.array_equal(rounded.reduced.columns, ipopt.reduced.columns):
        return ipopt.attempt(STAY_CLOSE, start, _QUICK_ITERATIONS)
    outcome, radius = last
    return ipopt.judged(outcome if radius <= 1e-7 else outcome._replace(status="Stalled_At_A_Kink"))


def _no_worse_than_start(ipopt: Ipopt, found: Attempt) -> Attempt:
    """The barrier may lead off a plateau, or over a ridge. An active-set solver never leaves the feasible region."""
    system, reduced, instance = ipopt.system, ipopt.reduced, found.reduced.system.instance
    if instance.objective is None or ipopt.budget.is_spent:
        return found
    if found.solution.model_status.is_feasible and reduced.freedom <= 0:
        return found
    start, cost = reduced.start, _start_cost(reduced)
    if found.solution.model_status.is_feasible:
        if not instance.is_better(cost, found.cost):
            return found
        # The start may owe some of its cost to rows that hold only within the tolerance.
        misses = verification.misses(system, start, system.values(start))
        cost += 2 * float(np.abs(np.asarray(found.solution.row_marginals)) @ misses)
    if not verification.is_feasible(system, start) or (found.is_solved and cost >= found.cost):
        return found
    near = refined(ipopt, ipopt.attempt(STAY_CLOSE | {"mu_init": 1e-9}, most=2 * _QUICK_ITERATIONS))
    if near.is_solved and not instance.is_better(cost, near.cost):
        return near
    none = np.zeros(instance.row_count)
    multipliers = vertex.Linearized(reduced, start).multipliers(reduced.is_row, none, ipopt.budget.controls)
    levels, pressures = start[reduced.columns], np.zeros(len(reduced.columns))
    if multipliers is not None:
        return ipopt.judged(Outcome(SUCCEEDED, levels, multipliers, pressures, {}))
    if near.solution.model_status.is_feasible and near.cost < cost:
        return near
    return ipopt.judged(Outcome("No_Better_Point_Than_The_Start", levels, none[reduced.rows], pressures, {}))


def _at_limit(ipopt: Ipopt, reached: Solution) -> Solution:
    """IPOPT takes several steps even from an optimum, so a low `iterlim` must not hide that the start is one."""
    system, budget = ipopt.system, ipopt.budget
    start = ipopt.reduced.full_point(system.instance.start[ipopt.reduced.columns])
    is_feasible = verification.is_feasible(system, start)
    if is_feasible and budget.iterations < _QUICK_ITERATIONS and not budget.controls.is_out_of_time:
        check = Ipopt(system, Budget(replace(budget.controls, iteration_limit=_RETRY_ITERATIONS)))
        confirmed = _first_success(check, is_near=True)
        if confirmed.is_solved and np.allclose(confirmed.levels, start, rtol=1e-5, atol=1e-5):
            return confirmed.solution
    at_start, cost = Solution(ModelStatus.FEASIBLE_SOLUTION, levels=start), system.instance.cost
    if is_feasible and not (budget.iterations and reached.model_status.is_feasible and cost(reached) <= cost(at_start)):
        reached = at_start
    elif not budget.iterations:
        reached = Solution(ModelStatus.INTERMEDIATE_INFEASIBLE, levels=system.instance.start)
    return replace(reached, solver_status=budget.interruption, notes=[])
