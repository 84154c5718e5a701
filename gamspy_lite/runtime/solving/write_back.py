"""Stores a solution in the variables, the equations and the model's attributes."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...base.arithmetic.values import Floats
from ...base.status import ModelStatus, SolverStatus
from ...engine.data.symbols import ATTRIBUTES, Model, Variable
from ...engine.generation import rules
from ...engine.generation.generated import GeneratedModel, Span, stored
from ...engine.program import expressions as ex
from ...solvers.instance import Solution
from ..environment import Environment
from .points import save_point
from .record import Attempt, Snapshot, SolveRecord


def store(environment: Environment, attempt: Attempt, number: int) -> None:
    model, solution, record = attempt.model, attempt.solution, attempt.record
    solve = record.statement
    own = rules.Rules(solve.type, partial(environment.option, solve.model))
    if own.replaces(solution):
        _forget_other_records(model, named_variables(environment, solve.model) if own.clears() else [])
    _store_solution(model, solution)
    _store_attributes(record, attempt.attributes, number)
    if solution.levels is not None:
        save_point(environment, solve, model, number)
    if environment.settings.keeps_solutions:
        for span in (*model.rows, *model.columns):
            record.snapshots[span.symbol] = Snapshot(span.keys, {name: stored([span], name) for name in ATTRIBUTES})


def store_unsolved(model: Model, reason: SolverStatus = SolverStatus.NORMAL_COMPLETION) -> None:
    model.records("modelstat").set((), float(ModelStatus.NO_SOLUTION_RETURNED))
    model.records("solvestat").set((), float(reason))


def named_variables(environment: Environment, model: Model) -> list[Variable]:
    """All that the model's equations name, whether or not any record of them is generated."""
    definitions = (environment.program.definitions[equation] for equation in model.equations)
    parts = (part for definition in definitions for part in ex.walk(definition.left, definition.right))
    return list(dict.fromkeys(part.variable for part in parts if isinstance(part, ex.Unknown)))


def _store_solution(model: GeneratedModel, solution: Solution) -> None:
    _store(model.rows, rules.row_attributes(model.instance, solution))
    _store(model.columns, rules.column_attributes(solution))


def _store_attributes(record: SolveRecord, attributes: dict[str, float], number: int) -> None:
    line = record.statement.at.line.sequence
    of_the_run = rules.run_attributes(record.generation_seconds, record.solver_seconds, line, number)
    for name, value in (attributes | of_the_run).items():
        record.statement.model.records(name).set((), float(value))


def _forget_other_records(model: GeneratedModel, named: list[Variable]) -> None:
    generated = {span.symbol: span.keys for span in (*model.rows, *model.columns)}
    for symbol in {*generated, *named}:
        if not any(map(len, symbol.tables.values())):
            continue
        keys = symbol.record_keys()
        is_fixed = (symbol.records("lo").lookup(keys) == symbol.records("up").lookup(keys)) & (
            symbol.kind != "equation"
        )
        kept = np.hstack([keys[:, is_fixed], generated.get(symbol, keys[:, :0])])
        for table in symbol.tables.values():
            values = table.lookup(kept)
            table.clear()
            table.update(kept, values)


def _store(spans: list[Span], attributes: dict[str, Floats]) -> None:
    for symbol, keys, first in spans:
        size = keys.shape[1]
        symbol.mark_generated(keys)
        for name, values in attributes.items():
            if len(keys) or not size:
                symbol.records(name).update(keys, values[first : first + size])
            elif name in symbol.tables or values[first] != symbol.default(name):
                # Most attributes of a scalar model's thousands of symbols need no table at all.
                symbol.records(name).set((), float(values[first]))
