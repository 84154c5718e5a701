"""Solves square systems (CNS) and complementarity problems (MCP) by Newton's method, with IPOPT behind it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...base.arithmetic.values import Floats
from ...base.status import ModelStatus
from .. import verification
from ..instance import Budget, Controls, Solution
from ..system import System
from ..validation import square_part
from . import illusions, ladder, singularity
from .products import Optimizer, least_products
from .scaled import Problem


def solve(system: System, controls: Controls, optimize: Optimizer) -> Solution:
    instance, budget, problem = system.instance, Budget(controls), _problem(system)
    x, notes = _best_point(problem, budget, optimize)
    if verification.is_feasible(system, x):
        solution = Solution(ModelStatus.OPTIMAL if problem.is_complementary else ModelStatus.SOLVED)
    elif budget.is_spent:
        solution = Solution(ModelStatus.INTERMEDIATE_INFEASIBLE, budget.interruption, notes=notes)
    else:
        solution = Solution(ModelStatus.LOCALLY_INFEASIBLE, notes=notes)
    solution.levels, solution.iterations = x, budget.iterations
    if solution.model_status is ModelStatus.SOLVED:
        _add_singularity(solution, singularity.find(problem, x))
    elif solution.model_status is ModelStatus.OPTIMAL:
        _add_singularity(solution, singularity.of_pattern(problem))
    elif solution.model_status is ModelStatus.LOCALLY_INFEASIBLE:
        _add_singularity(solution, singularity.of_pattern(problem) or singularity.everywhere(problem))
    if instance.partners is not None:
        add_marginals(system, solution, x)
    return solution


def _problem(system: System) -> Problem:
    partners = system.instance.partners
    rows, columns = map(np.flatnonzero, square_part(system.instance))
    return Problem(system, rows if partners is None else rows[np.argsort(partners[rows])], columns)


def _best_point(problem: Problem, budget: Budget, optimize: Optimizer) -> tuple[Floats, list[str]]:
    """The first that passes the check, or else the closest, and what the attempts showed."""
    system, start = problem.system, problem.system.instance.start
    rungs = ladder.quick_rungs(problem, start) + ladder.slow_rungs(problem)
    rungs.append(partial(_by_ipopt, optimize))
    best, least = start, verification.shortfall(system, start)
    notes: list[str] = []
    for x in ladder.attempts(problem, start, budget, rungs):
        shortfall = verification.shortfall(system, x)
        if not shortfall and (illusion := illusions.found_at(problem, x)):
            notes = notes or [illusion]
        elif shortfall <= least:
            best, least = x, shortfall
        if not least:
            x = ladder.polished(problem, best, budget)
            is_sound = verification.is_feasible(system, x) and not illusions.found_at(problem, x)
            return x if is_sound else best, []
    return best, notes


def _by_ipopt(optimize: Optimizer, problem: Problem, start: Floats, budget: Budget) -> Floats:
    system = problem.system
    program = system.of(least_products(system)) if problem.is_complementary else system
    solution = optimize(program, replace(budget.controls, iteration_limit=budget.iterations_left))
    budget.iterations += solution.iterations
    return start if solution.levels is None else solution.levels[: len(start)]


def _add_singularity(solution: Solution, found: singularity.Singularity | None) -> None:
    if found is not None:
        solution.rank_deficiency, solution.dependent_rows, solution.open_columns = found
        if solution.model_status is ModelStatus.SOLVED:
            solution.model_status = ModelStatus.SOLVED_SINGULAR


def add_marginals(system: System, solution: Solution, x: Floats) -> None:
    """In an MCP a row's marginal is its column's level, and a column's is its row's residual."""
    instance = system.instance
    assert instance.partners is not None and instance.right_sides is not None and instance.signs is not None
    solution.row_marginals, solution.column_marginals = instance.signs * x[instance.partners] + 0.0, np.zeros(len(x))
    solution.column_marginals[instance.partners] = instance.signs * (system.values(x) - instance.right_sides) + 0.0
    if solution.model_status.is_solved:
        solution.column_marginals[(x > instance.lower) & (x < instance.upper)] = 0.0
