"""The solution print: bounds, level and marginal of every row and column, and the report summary."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...base.arithmetic.values import Floats, Ints
from ...base.formatting.numbers import fitted
from ...base.status import ModelStatus
from ...engine.data.keys import distinct
from ...engine.generation.generated import GeneratedModel, Span
from ...solvers.instance import Solution
from ...solvers.verification import redefined_rows
from . import number_columns

_HEADING = "      LOWER          LEVEL          UPPER         MARGINAL"
_SCALAR_MARGIN = 21
_MARKS = np.array([list(mark) for mark in (b"     ", b"REDEF", b"INFES")], np.uint8)
_LINES_AT_ONCE = 8_000


def solution_lines(model: GeneratedModel, solution: Solution, shows_slacks: bool = False) -> Iterator[str]:
    instance = model.instance
    assert solution.levels is not None
    marks = np.where(solution.violations != 0, 2, redefined_rows(instance, solution))
    slacks = np.minimum(solution.row_levels - instance.row_lower, instance.row_upper - solution.row_levels)
    slacks = np.where(np.abs(slacks) < 1e-8, 0.0, slacks)
    rows = [
        instance.row_lower,
        slacks if shows_slacks else solution.row_levels,
        instance.row_upper,
        solution.row_marginals,
    ]
    columns = [instance.lower, solution.levels, instance.upper, solution.column_marginals]
    yield from _blocks(
        model, "EQU", model.rows, rows, marks, _HEADING.replace("LEVEL", "SLACK") if shows_slacks else _HEADING
    )
    yield from _blocks(model, "VAR", model.columns, columns, np.zeros(instance.column_count, np.intp), _HEADING)


def report_summary(model: GeneratedModel, solution: Solution) -> Iterator[str]:
    missed = solution.violations[solution.violations > 0]
    yield from (
        "",
        f"**** REPORT SUMMARY : {0:>8}     NONOPT",
        f"{len(missed):>30} INFEASIBLE{' (INFES)' * bool(len(missed))}",
    )
    if len(missed):
        yield from (
            f"{name:>23} {fitted(value, 4, 12):>17}" for name, value in (("SUM", missed.sum()), ("MAX", missed.max()))
        )
    is_unbounded = solution.model_status in (ModelStatus.UNBOUNDED, ModelStatus.UNBOUNDED_NO_SOLUTION)
    yield f"{int(is_unbounded):>30}  UNBOUNDED"
    if model.instance.partners is not None:
        count = int(redefined_rows(model.instance, solution).sum())
        yield f"{count:>30}  REDEFINED{' (REDEF)' * bool(count)}"
    if not model.instance.is_linear:
        yield f"{int(np.isnan(solution.violations).sum()):>30}     ERRORS"


def _blocks(
    model: GeneratedModel, kind: str, spans: list[Span], table: list[Floats | None], marks: Ints, heading: str
) -> Iterator[str]:
    """`marks` gives each line's place in _MARKS."""
    bodies = _bodies([np.zeros(len(marks)) if values is None else values for values in table], marks)
    scalars: list[Span] = []
    for span in spans:
        name, text, own = span.symbol.name, span.symbol.text, bodies[span.positions]
        if span.size and not span.symbol.dimension:
            yield from [] if scalars else ["", " " * _SCALAR_MARGIN + heading, ""]
            yield f"---- {kind} {name}".ljust(_SCALAR_MARGIN) + own.tobytes().decode().rstrip()
            scalars.append(span)
            continue
        yield from _legend(scalars)
        scalars = []
        yield from ("", f"---- {kind} {name}  {text}", "")
        yield from _records(model.symbols.labels.names, span.keys, own, heading) if span.size else [f"{'':16}NONE"]
    yield from _legend(scalars)


def _bodies(table: list[Floats], marks: Ints) -> number_columns.Characters:
    """All of each line that follows its labels."""
    width = len(table) * number_columns.CELL_WIDTH
    bodies = np.empty((len(marks), width + _MARKS.shape[1]), np.uint8)
    bodies[:, width:] = _MARKS[marks]
    for first in range(0, len(marks), _LINES_AT_ONCE):
        part = slice(first, first + _LINES_AT_ONCE)
        numbers = np.array([values[part] for values in table]).T.ravel()
        bodies[part, :width] = number_columns.cells(numbers).reshape(-1, width)
    return bodies


def _records(names: list[str], keys: Ints, bodies: number_columns.Characters, heading: str) -> Iterator[str]:
    """Many lines come as one text."""
    positions = [_padded_labels(names, numbers, ".") for numbers in keys[:-1]] + [_padded_labels(names, keys[-1], "  ")]
    yield from (" " * sum(labels.shape[1] for labels, _ in positions) + heading, "")
    for first in range(0, len(bodies), _LINES_AT_ONCE):
        part = slice(first, first + _LINES_AT_ONCE)
        lines = np.hstack([*(labels[places[part]] for labels, places in positions), bodies[part]])
        yield "\n".join(np.char.rstrip(lines.view(f"U{lines.shape[1]}").ravel()).tolist())


def _padded_labels(names: list[str], numbers: Ints, separator: str) -> tuple[NDArray[np.uint32], Ints]:
    """The characters of each distinct label, padded to the longest; and which of them each record has."""
    lasts, places = distinct(numbers[None])
    labels = [names[number] for number in numbers[lasts].tolist()]
    width = max(map(len, labels))
    padded = np.array([label.ljust(width) + separator for label in labels])
    return padded.view(np.uint32).reshape(len(labels), -1), places


def _legend(scalars: list[Span]) -> Iterator[str]:
    described = [f"  {span.symbol.name}  {span.symbol.text}" for span in scalars if span.symbol.text]
    yield from ["", *described] if described else []
