"""Presents a reduced instance to CasADi's `nlpsol`, with its derivatives ready made."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from ...base.arithmetic.values import INF, Floats, Ints
from ..derivatives.graph import entries, gather, scatter, sparsity
from ..presolve import Reduced
from ..watch import Watch

_LARGEST_SLOPE = 100.0
_PROGRAMS_KEPT = 8
_REPORTED_NONZEROS = 5_000
_SETTINGS = {
    **dict.fromkeys(("print_time", "show_eval_warnings", "error_on_fail"), False),
    "no_nlp_grad": True,
    "calc_lam_p": False,
    "calc_multipliers": False,  # Nothing is left to differentiate.
}


class Outcome(NamedTuple):
    status: str
    free_levels: Floats
    multipliers: Floats
    bound_multipliers: Floats
    statistics: dict[str, Any]


class _Reporter(ca.Callback):  # type: ignore[misc]
    """Hears the objective at each of IPOPT's iterations. That would slow a small model down."""

    def __init__(self) -> None:
        super().__init__()
        self.begin(Watch(), float)
        self.construct("reporter", {})

    def begin(self, watch: Watch, level_of: Callable[[float], float]) -> None:
        self._watch, self._level_of, self._iterations = watch, level_of, count()

    def get_n_in(self) -> int:
        return int(ca.nlpsol_n_out())

    def get_sparsity_in(self, position: int) -> Any:
        return ca.Sparsity.scalar() if ca.nlpsol_out(position) == "f" else ca.Sparsity(0, 0)

    def eval(self, values: list[Any]) -> list[float]:
        objective = self._level_of(float(values[ca.nlpsol_out().index("f")]))
        self._watch.progress = f"iteration {next(self._iterations):,} of an attempt by IPOPT, objective {objective:.8g}"
        return [0.0]


class NonlinearProgram:
    """Padding columns, which nothing depends on, let IPOPT take more equalities than columns."""

    def __init__(self, reduced: Reduced, padding: int = 0) -> None:
        self._reduced, self._padding = reduced, padding

    def run(self, plugin: str, options: dict[str, Any], start: Floats, watch: Watch, seconds: float = INF) -> Outcome:
        """The solver is broken off after so many seconds, should it overrun the limit in its options."""
        reduced, instance = self._reduced, self._reduced.system.instance
        rows, columns, padding = reduced.rows, reduced.columns, self._padding
        point = reduced.point.copy()
        point[columns] = start
        units = np.ones(len(columns)) if instance.column_scales is None else instance.column_scales[columns]
        weights = self._row_weights(point, units)
        cost_weights = np.divide(reduced.objective_weights(), instance.cost_unit)
        point[columns] = 0.0
        solver, reporter = self._solver(plugin, options)
        if reporter:
            reporter.begin(watch, lambda value: reduced.objective_level(value * instance.cost_unit))
        parameters = np.concatenate([reduced.system.parameters, point, weights, units, cost_weights])
        # CasADi has no way to stop a solver. But this one reads the parameters in place, and gives up once its rows
        # are NaN. The objective is spoilt only for want of rows, since Bonmin complains of that on the terminal.
        spoilt = parameters[len(reduced.system.parameters) + len(point) :][: len(rows)] if len(rows) else parameters
        x, multipliers, bound_multipliers, statistics = _call(
            solver,
            watch.native(partial(spoilt.fill, np.nan), seconds),
            x0=np.concatenate([start / units, np.zeros(padding)]),
            lbx=np.concatenate([reduced.lower[columns] / units, np.full(padding, -1.0)]),
            ubx=np.concatenate([reduced.upper[columns] / units, np.ones(padding)]),
            lbg=instance.row_lower[rows] * weights,
            ubg=instance.row_upper[rows] * weights,
            p=parameters,
        )
        if reporter:
            reporter.begin(Watch(), float)  # It outlives the solve, and must not keep the model alive.
        levels = np.clip(x[: len(columns)] * units, reduced.lower[columns], reduced.upper[columns])
        return Outcome(
            statistics["return_status"],
            levels,
            multipliers * weights * instance.cost_unit,
            bound_multipliers[: len(columns)] / units * instance.cost_unit,
            statistics,
        )

    def _row_weights(self, point: Floats, units: Floats) -> Floats:
        """No row may be steeper than _LARGEST_SLOPE at the start: IPOPT's own scaling stops short of that."""
        reduced, system = self._reduced, self._reduced.system
        column_units = np.zeros(len(point))
        column_units[reduced.columns] = units
        slopes = np.abs(system.jacobian(point)) * column_units[system.columns]
        steepest = system.row_maxima(np.where(np.isfinite(slopes), slopes, 0.0))
        scales = 1.0 if system.instance.row_scales is None else system.instance.row_scales
        weights: Floats = 1 / np.maximum(scales, steepest / _LARGEST_SLOPE)[reduced.rows]
        return weights

    def _solver(self, plugin: str, options: dict[str, Any]) -> tuple[Any, _Reporter | None]:
        reduced, programs = self._reduced, self._reduced.system.graph.programs
        objective = reduced.system.instance.objective
        key = (reduced.rows.tobytes(), reduced.columns.tobytes(), objective, reduced.objective_row, self._padding)
        if len(programs) > _PROGRAMS_KEPT:
            programs.clear()
        if key not in programs:
            programs[key] = self._functions()
        if (own := (key, plugin, repr(options))) not in programs:
            problem, derivatives = programs[key]
            if "hess_lag" not in derivatives:
                options = options | {plugin: options[plugin] | {"hessian_approximation": "limited-memory"}}
            reporter = _Reporter() if plugin == "ipopt" and len(reduced.system.rows) >= _REPORTED_NONZEROS else None
            settings = options | derivatives | _SETTINGS | ({"iteration_callback": reporter} if reporter else {})
            programs[own] = ca.nlpsol("solver", plugin, problem, settings), reporter
        solver, reporter = programs[own]
        return solver, reporter

    def _functions(self) -> tuple[dict[str, Any], dict[str, Any]]:
        reduced, graph = self._reduced, self._reduced.system.graph
        rows, columns, objective_row = reduced.rows, reduced.columns, reduced.objective_row
        objective, size = reduced.system.instance.objective or 0, len(columns) + self._padding
        sizes = [len(reduced.system.parameters), graph.column_count, len(rows), len(columns), 1, 1]
        free, parameters = ca.MX.sym("x", size), ca.MX.sym("p", sum(sizes))
        data, fixed, weights, units, column_weight, row_weight = ca.vertsplit(
            parameters, [0, *np.cumsum(sizes).tolist()]
        )
        x = fixed + scatter(free[: len(columns)] * units, columns, graph.column_count)
        new_row, new_column = _renumbering(rows, graph.row_count), _renumbering(columns, graph.column_count)

        values, jacobian = graph.values(x, data), graph.jacobian(x, data)
        at_row, at_column = new_row[graph.jacobian_rows], new_column[graph.jacobian_columns]
        if objective_row is None:
            f = column_weight * x[objective]
            gradient = column_weight * ca.DM((columns == objective).astype(float))
        else:
            f = row_weight * values[objective_row]
            own = np.flatnonzero((graph.jacobian_rows == objective_row) & (at_column >= 0))
            gradient = row_weight * scatter(gather(jacobian, own), at_column[own], len(columns))
        g = gather(values, rows) * weights
        kept = np.flatnonzero((at_row >= 0) & (at_column >= 0))
        slopes = gather(jacobian, kept) * gather(weights, at_row[kept]) * gather(units, at_column[kept])
        derivatives = {
            "grad_f": ca.Function(
                "grad_f", [free, parameters], [f, ca.vertcat(gradient * units, ca.MX.zeros(self._padding))]
            ),
            "jac_g": ca.Function(
                "jac_g",
                [free, parameters],
                [g, ca.MX(sparsity(len(rows), size, at_row[kept], at_column[kept]), slopes)],
            ),
        }
        if graph.hessian is not None:
            factor, multipliers = ca.MX.sym("sigma"), ca.MX.sym("lambda", len(rows))
            all_multipliers = scatter(multipliers * weights, rows, graph.row_count)
            if objective_row is not None:
                all_multipliers += scatter(factor * row_weight, np.array([objective_row]), graph.row_count)
            hessian = graph.hessian(x, data, all_multipliers)
            first, second = (new_column[side] for side in entries(hessian.sparsity()))
            kept = np.flatnonzero((first >= 0) & (second >= 0))
            curvatures = gather(hessian, kept) * gather(units, first[kept]) * gather(units, second[kept])
            matrix = ca.MX(sparsity(size, size, first[kept], second[kept]), curvatures)
            derivatives["hess_lag"] = ca.Function("hess_lag", [free, parameters, factor, multipliers], [matrix])
        return {"x": free, "p": parameters, "f": f, "g": g}, derivatives


def _call(
    solver: Any, watched: AbstractContextManager[None], **inputs: Floats
) -> tuple[Floats, Floats, Floats, dict[str, Any]]:
    """The levels, the multipliers of the rows and of the bounds, and the statistics."""
    buffer, evaluate = solver.buffer()
    outputs = {name: np.zeros(solver.nnz_out(name)) for name in ("x", "lam_g", "lam_x")}
    for name, values in inputs.items():
        buffer.set_arg(solver.index_in(name), values.data)
    for name, values in outputs.items():
        buffer.set_res(solver.index_out(name), values.data)
    with watched:
        evaluate()
    return outputs["x"], outputs["lam_g"], outputs["lam_x"], buffer.stats()


def _renumbering(kept: Ints, count: int) -> Ints:
    numbers = np.full(count, -1)
    numbers[kept] = np.arange(len(kept))
    return numbers
