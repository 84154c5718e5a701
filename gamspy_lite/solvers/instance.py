"""One generated model, and what a solver makes of it."""

from __future__ import annotations

import time
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from ..base.arithmetic.values import Floats, Ints, Mask
from ..base.status import ModelStatus, SolverStatus
from .watch import Watch

Shape: TypeAlias = "str | tuple[Shape, ...]"
"""A scalar formula: INPUT, CONSTANT, or a name from the function table followed by its operands."""
INPUT, CONSTANT = "x", "c"
Options: TypeAlias = dict[str, str | float]


class Block(NamedTuple):
    """Many terms of one shape. Each adds the shape's value, at its own inputs and constants, to its row."""

    shape: Shape
    rows: Ints
    inputs: Ints
    """For each term, the position of each INPUT of the shape, in order."""
    constants: Floats
    """For each term, the value of each CONSTANT of the shape, in order."""


class Triplets(NamedTuple):
    """A sparse matrix without repeated entries, sorted by column and then by row."""

    rows: Ints
    columns: Ints
    values: Floats


class Layer(NamedTuple):
    """A vector function: `constant + linear @ inputs + blocks`.

    Its inputs are the model's columns followed by the values of all earlier layers. The last layer gives the
    rows. Earlier ones give the sums that stand inside nonlinear functions, which keeps every shape small.
    """

    constant: Floats
    linear: Triplets
    blocks: list[Block]

    def linear_part(self, inputs: Floats) -> Floats:
        rows, columns, values = self.linear
        return self.constant + np.bincount(rows, values * inputs.take(columns), len(self.constant))


class OrderedSet(NamedTuple):
    """At most `width` neighbouring columns may be nonzero: SOS1 or SOS2."""

    width: int
    columns: Ints


@dataclass
class Instance:
    type: str
    """The model type in lower case, such as `nlp`."""
    layers: list[Layer]
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    start: Floats
    objective: int | None = None
    is_maximizing: bool = False
    integer: Mask | None = None
    binary: Mask | None = None
    """Those of the integer columns that were declared binary."""
    priorities: Floats | None = None
    """Under `priorOpt`, each column's. They are checked, but no solver follows them."""
    semicontinuous: Mask | None = None
    """These columns may also be zero, whatever their lower bound."""
    ordered_sets: list[OrderedSet] = field(default_factory=list)
    partners: Ints | None = None
    """For an MCP, each row's column; -1 until `validation.structural_problems` has found it one."""
    right_sides: Floats | None = None
    """For an MCP: a row's function is its level minus this."""
    signs: Floats | None = None
    """For an MCP: -1 for a row whose function is reversed."""
    row_scales: Floats | None = None
    column_scales: Floats | None = None
    has_marginal: Mask | None = None
    """For each column and then each row, whether it starts with a marginal, EPS included. That suggests a basis."""

    @property
    def row_count(self) -> int:
        return len(self.row_lower)

    @property
    def column_count(self) -> int:
        return len(self.lower)

    @property
    def is_linear(self) -> bool:
        return len(self.layers) == 1 and not self.layers[0].blocks

    @property
    def has_disjunctions(self) -> bool:
        return self.semicontinuous is not None or bool(self.ordered_sets)

    @property
    def is_discrete(self) -> bool:
        return self.integer is not None or self.has_disjunctions

    @property
    def least_levels(self) -> Floats:
        return self.lower if self.semicontinuous is None else np.where(self.semicontinuous, 0.0, self.lower)

    @property
    def sense(self) -> float:
        """The objective times this is minimised."""
        return -1.0 if self.is_maximizing else 1.0

    def cost(self, solution: Solution) -> float:
        """Of a solution that has a point: lower is better."""
        assert solution.levels is not None
        return 0.0 if self.objective is None else self.sense * float(solution.levels[self.objective])

    @property
    def cost_unit(self) -> float:
        """The objective variable's scale."""
        scales, objective = self.column_scales, self.objective
        return 1.0 if scales is None or objective is None else float(scales[objective])

    def is_better(self, cost: float, rival: float, margin: float = 1e-6) -> bool:
        """By more than the solvers' tolerances explain."""
        return rival - cost > margin * max(min(self.cost_unit, 1.0), min(abs(cost), abs(rival)))

    def with_choices_fixed(self, x: Floats) -> Instance:
        """The continuous model that is left where integers, switches and sets stay as they are at this point."""
        lower, upper, is_off = self.lower, self.upper, np.zeros(len(x), bool)
        if self.semicontinuous is not None:
            is_off = self.semicontinuous & (x < self.lower / 2)
        for width, columns in self.ordered_sets:
            first = int(np.convolve(np.abs(x[columns]), np.ones(width), "valid").argmax())
            is_off[columns[:first]] = is_off[columns[first + width :]] = True
        if self.integer is not None:
            lower, upper = (np.where(self.integer, np.round(x) + 0.0, bound) for bound in (lower, upper))
        lower, upper = np.where(is_off, 0.0, lower), np.where(is_off, 0.0, upper)
        continuous = replace(self, integer=None, semicontinuous=None, ordered_sets=[], has_marginal=None)
        return replace(continuous, lower=lower, upper=upper, start=np.clip(x, lower, upper))


class NamedModel(Protocol):
    """An instance whose rows and columns can be named in messages."""

    @property
    def instance(self) -> Instance: ...

    def row_name(self, row: int) -> str: ...

    def column_name(self, column: int) -> str: ...


@dataclass
class Controls:
    iteration_limit: int = 2**31 - 1
    time_limit: float = 1e10
    node_limit: int = 0
    relative_gap: float = 1e-4
    absolute_gap: float = 0.0
    options: Options = field(default_factory=dict)
    """From the solver's option file."""
    cutoff: float | None = None
    """A discrete model's solution must be at least this good."""
    wants_global: bool = False
    """The program asked for a global solver, so the start does not say which optimum is meant."""
    scip_options: Options | None = None
    """None where SCIP is to take no part."""
    basis_ratio: float = 0.25
    """A suggested basis is used if more than this share of the rows have a marginal."""
    projection: float = 0.0
    """A level this near a bound is reported at the bound."""
    started: float = field(default_factory=time.perf_counter)
    watch: Watch = field(default_factory=Watch)

    def for_step(self, is_timed: bool = True) -> Controls:
        """For an auxiliary model, to which the program's options do not apply. An untimed one completes a result."""
        return Controls(time_limit=self.time_left if is_timed else Controls.time_limit, watch=self.watch)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def time_left(self) -> float:
        """Ctrl-C leaves none."""
        return max(0.0 if self.watch.is_stopped else self.time_limit - self.seconds, 1e-6)

    @property
    def is_out_of_time(self) -> bool:
        return self.time_left <= 1e-6


class Budget:
    """The iterations that all attempts at one model may take together."""

    def __init__(self, controls: Controls) -> None:
        self.controls = controls
        self.iterations = 0

    @property
    def iterations_left(self) -> int:
        return max(self.controls.iteration_limit - self.iterations, 0)

    @property
    def is_spent(self) -> bool:
        return not self.iterations_left or self.controls.is_out_of_time

    @property
    def interruption(self) -> SolverStatus:
        return SolverStatus.RESOURCE_INTERRUPT if self.controls.is_out_of_time else SolverStatus.ITERATION_INTERRUPT


@dataclass
class Solution:
    """A marginal is the change of the objective per unit of the row's or the column's active bound.

    Once `dispatch.solve` returns, a marginal may be EPS: zero, but of a nonbasic row or column.
    """

    model_status: ModelStatus
    solver_status: SolverStatus = SolverStatus.NORMAL_COMPLETION
    levels: Floats | None = None
    """None where the solver has no point to offer."""
    row_marginals: Floats | None = None
    column_marginals: Floats | None = None
    row_levels: Floats = field(default_factory=lambda: np.empty(0))
    violations: Floats = field(default_factory=lambda: np.empty(0))
    """By how much each row is missed; zero where it holds within tolerance, NaN where it is undefined."""
    is_nonbasic: Mask | None = None
    """For each column and then each row, where the solver knows a basis."""
    runaways: Ints | None = None
    """The columns that make an unbounded model so."""
    conflict: Ints | None = None
    """A few rows that, with the bounds, cannot all hold."""
    dependent_rows: Ints | None = None
    open_columns: Ints | None = None
    """With `dependent_rows`, the under- and the over-determined part of a singular system."""
    rank_deficiency: int = 0
    best_bound: float | None = None
    solver: str = ""
    iterations: int = 0
    nodes: int = 0
    notes: list[str] = field(default_factory=list)

    def at(self, other: Solution) -> Solution:
        """With the other's point and marginals."""
        return replace(
            self,
            levels=other.levels,
            row_marginals=other.row_marginals,
            column_marginals=other.column_marginals,
            is_nonbasic=other.is_nonbasic,
        )

    def restricted_to(self, instance: Instance) -> Solution:
        """Without the rows and columns that a reformulation added to the instance."""
        rows, columns, is_nonbasic = instance.row_count, instance.column_count, self.is_nonbasic
        if is_nonbasic is not None and self.levels is not None:
            is_nonbasic = np.append(is_nonbasic[:columns], is_nonbasic[len(self.levels) :][:rows])
        return replace(
            self,
            is_nonbasic=is_nonbasic,
            runaways=None if self.runaways is None else self.runaways[self.runaways < columns],
            levels=None if self.levels is None else self.levels[:columns],
            row_marginals=None if self.row_marginals is None else self.row_marginals[:rows],
            column_marginals=None if self.column_marginals is None else self.column_marginals[:columns],
        )


def merged(rows: Ints, columns: Ints, values: Floats, row_count: int) -> Triplets:
    """Adds repeated entries up."""
    pattern_rows, pattern_columns, places = pattern(rows, columns, row_count)
    return Triplets(
        pattern_rows, pattern_columns, np.bincount(places, values, len(pattern_rows)).astype(float, copy=False)
    )


def pattern(rows: Ints, columns: Ints, row_count: int) -> tuple[Ints, Ints, Ints]:
    """The distinct entries, sorted by column and then by row; and where each given entry stands among them."""
    codes = columns.astype(np.int64)
    codes *= row_count
    codes += rows
    order = np.argsort(codes, kind="stable")
    codes = codes.take(order)
    is_first = np.ones(len(codes), bool)
    np.not_equal(codes[1:], codes[:-1], out=is_first[1:])
    places = np.empty(len(codes), np.int32)
    places[order] = np.cumsum(is_first, dtype=np.int32) - 1
    firsts = order if is_first.all() else order[is_first]
    return rows.take(firsts), columns.take(firsts), places
