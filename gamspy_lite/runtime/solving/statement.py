"""Carries out `solve`: generate, solve, store, report."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from functools import partial

from ...base.status import SolverStatus
from ...engine.generation.generated import GeneratedModel
from ...engine.generation.generator import Generator
from ...engine.generation.pieces import PieceCache
from ...engine.generation.rules import reported_levels
from ...engine.program.statements import Solve
from ...solvers import dispatch, findings, validation
from ...solvers.summary import Statistics
from ...solvers.system import GraphCache, System
from ..environment import Environment
from .controls import ControlReader
from .economy import EconomyView
from .grid import Grid
from .record import Attempt, SolveRecord
from .report import SolveReport
from .scenarios import ScenarioSolver
from .write_back import store, store_unsolved

_NEEDS_A_START = "give the variable a starting level (.l) or a bound (.lo) that keeps it where the function is defined"


class Solving:
    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self._pieces, self._cache = PieceCache(), GraphCache()
        self._controls = ControlReader(environment)
        self.grid = Grid(environment)
        self.records: list[SolveRecord] = []

    def carry_out(self, solve: Solve) -> None:
        """The statement may solve for many scenarios, or leave its solution on the grid to be collected."""
        handle, is_submitted = self.grid.name(solve.model), self.grid.takes(solve)
        load: Callable[[], object] | None = None
        if solve.scenarios:
            scenarios = ScenarioSolver(self._environment, solve, solve.scenarios, partial(self.solve, solve))
            scenarios.run()
            load = scenarios.scatter
            if not is_submitted:
                load()
        elif attempt := self.solve(solve, is_submitted):
            load = partial(store, self._environment, attempt, len(self.records))
        if is_submitted and load:
            self.grid.submit(handle, solve, load)
        self._environment.settings.progress("executing")

    def solve(self, solve: Solve, is_submitted: bool = False) -> Attempt | None:
        report, started = SolveReport(self._environment, solve), time.perf_counter()
        generated = self._generate(solve, report)
        if generated is None:
            store_unsolved(solve.model, SolverStatus.SOLVE_PROCESSING_SKIPPED)
            report.skipped()
            return None
        attempt = self._solve(solve, *generated, report, started)
        if is_submitted:
            store_unsolved(solve.model)
        else:
            store(self._environment, attempt, len(self.records))
        report.outcome(attempt)
        return attempt

    def _generate(self, solve: Solve, report: SolveReport) -> tuple[GeneratedModel, System] | None:
        """None after any execution error, whether it is this solve's or an earlier one."""
        environment = self._environment

        def has_failed(problems: Iterable[str], hint: str = "") -> bool:
            for problem in problems:
                environment.state.fail(problem, solve.at, hint=hint)
            return bool(environment.state.error_count)

        environment.settings.progress(f"generating {solve.model.name}")
        objections = dispatch.objections(environment.requested_solvers.get(solve.type, ""))
        if environment.state.error_count or has_failed(
            objections, "write out the scenarios in the model, and solve that"
        ):
            return None
        generator = Generator(solve, environment.vectors, partial(environment.option, solve.model), self._pieces)
        model = generator.generate(environment.program.definitions_for(solve.model))
        if environment.state.error_count or has_failed(validation.structural_problems(model)):
            return None
        if not solve.economy:  # A constant row is ordinary there: a good that is owned, but not wanted.
            for problem in validation.tolerated_problems(model):
                environment.say_once(problem, solve.at, is_warning=True)
        system = System(model.instance, self._cache)
        report.rows_and_columns(model, system)
        return None if has_failed(validation.undefined_rows(model, system), _NEEDS_A_START) else (model, system)

    def _solve(
        self, solve: Solve, model: GeneratedModel, system: System, report: SolveReport, started: float
    ) -> Attempt:
        statistics, solver = _statistics(model, system), dispatch.solver_name(model.instance)
        if view := solve.economy and EconomyView(self._environment, solve, solve.economy, model):
            statistics = view.statistics(statistics)
        report.statistics(statistics)
        self._environment.settings.progress(f"solving {solve.model.name} with {solver} (solve {len(self.records) + 1})")
        controls = self._controls.read(solve, solver, model.instance)
        solution = dispatch.solve(system, controls, report.progress(statistics, controls))
        seconds = controls.started - started, time.perf_counter() - controls.started
        record = SolveRecord(
            solve,
            solution.model_status,
            solution.solver_status,
            solution.solver,
            findings.objective_value(system, solution),
            statistics,
            solution.iterations,
            *seconds,
            findings.worst_rows(model, solution),
            report.is_listed,
        )
        self.records.append(record)
        attributes = findings.attributes(system, solution)
        attempt = Attempt(model, controls, solution, record, attributes, findings.explanation(model, system, solution))
        solution.row_levels = reported_levels(model.rows, model.right_sides, solution.row_levels)
        return view.of(attempt, system) if view else attempt


def _statistics(model: GeneratedModel, system: System) -> Statistics:
    instance = model.instance
    sizes = len(model.rows), instance.row_count, len(model.columns), instance.column_count
    return Statistics(*sizes, *findings.counts(system))
