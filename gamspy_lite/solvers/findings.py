"""What is told of a solve: the model's size, the worst rows, an explanation, and the model's attributes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arithmetic.values import NA
from . import structure, verification
from .instance import NamedModel, Solution
from .system import System
from .validation import MOST_NAMED, blamed_columns, listed

_MOST_IN_CONFLICT = 30


class Counts(NamedTuple):
    nonzeros: int
    nonlinear_nonzeros: int
    discrete_variables: int
    unfixed_variables: int | None
    """Only of a CNS."""


def counts(system: System) -> Counts:
    instance = system.instance
    is_discrete = np.zeros(instance.column_count, bool)
    for chosen in (instance.integer, instance.semicontinuous, *(columns for _, columns in instance.ordered_sets)):
        if chosen is not None:
            is_discrete[chosen] = True
    is_free = instance.lower < instance.upper
    unfixed = int(is_free.sum()) if instance.type == "cns" else None
    return Counts(
        len(system.rows), int(np.count_nonzero(system.is_curved)), int((is_discrete & is_free).sum()), unfixed
    )


def objective_value(system: System, solution: Solution) -> float | None:
    column = system.instance.objective
    return None if column is None or solution.levels is None else float(solution.levels[column])


def worst_rows(model: NamedModel, solution: Solution) -> list[tuple[str, float]]:
    if not len(missed := np.flatnonzero(solution.violations)):
        return []
    worst = missed[np.argsort(-np.nan_to_num(solution.violations[missed], nan=np.inf), kind="stable")[:MOST_NAMED]]
    return [(model.row_name(row), float(solution.violations[row])) for row in worst.tolist()]


def explanation(model: NamedModel, system: System, solution: Solution) -> list[str]:
    """The solver's notes, and for a failure the rows and variables to look at."""
    lines, x = list(solution.notes), solution.levels
    for name, size in worst_rows(model, solution):
        lines.append(f"{name} is undefined" if size != size else f"{name} is off by {size:.6g}")
    if x is not None and not solution.model_status.is_solved:
        for row in np.unique(system.rows[~np.isfinite(system.jacobian(x))])[:MOST_NAMED].tolist():
            lines.append(f"{model.row_name(row)} has no derivative where {blamed_columns(model, system, row, x)}")
    if solution.runaways is not None and len(solution.runaways):
        lines.append(f"these grow without limit: {listed(model.column_name, solution.runaways)}")
    if solution.conflict is not None:
        rows = solution.conflict.tolist()
        names = ", ".join(map(model.row_name, rows[:_MOST_IN_CONFLICT]))
        more = f" and {len(rows) - _MOST_IN_CONFLICT:,} more" if len(rows) > _MOST_IN_CONFLICT else ""
        lines.append(f"within the variables' bounds, these cannot all hold: {names}{more}")
    if solution.dependent_rows is not None and solution.open_columns is not None:
        lines += structure.explanation(model, solution.dependent_rows, solution.open_columns)
    return lines


def attributes(system: System, solution: Solution) -> dict[str, float]:
    """GAMS's model attributes, but for those that tell of times and of the program."""
    instance, size, missed = system.instance, counts(system), solution.violations[solution.violations != 0]
    objective = objective_value(system, solution)
    if instance.objective is None and solution.levels is not None:
        # CGE programs test this after `iterlim = 0`, to see whether the benchmark replicates.
        objective = verification.misses(system, solution.levels, solution.row_levels).max(initial=0.0)
    values = {
        "modelstat": solution.model_status,
        "solvestat": solution.solver_status,
        "objval": NA if objective is None else objective,
        "objest": NA if solution.best_bound is None else solution.best_bound,
        "iterusd": solution.iterations,
        "nodusd": solution.nodes,
        "numequ": instance.row_count,
        "numvar": instance.column_count,
        "numdvar": size.discrete_variables,
        "numnz": size.nonzeros,
        "numnlnz": size.nonlinear_nonzeros,
        "numinfes": len(missed),
        "suminfes": missed.sum(),
        "maxinfes": missed.max(initial=0.0),
        "meaninfes": missed.sum() / max(len(missed), 1),
        "numdepnd": solution.rank_deficiency,
        "numnopt": 0,
        "numredef": verification.redefined_rows(instance, solution).sum(),
        "domusd": np.isnan(missed).sum(),
        "marginals": solution.row_marginals is not None,
    }
    return {name: float(value) for name, value in values.items()}
