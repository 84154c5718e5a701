"""The equation and column listings: the model as generated, linearised at the starting point."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...base.arithmetic.values import Floats, Ints
from ...base.formatting.numbers import shortest
from ...engine.data.symbols import Equation
from ...engine.generation.generated import GeneratedModel, Span, stored
from ...solvers import verification
from ...solvers.system import System


def equation_lines(model: GeneratedModel, system: System, limit: int, page_width: int) -> Iterator[str]:
    """A coefficient in brackets is a derivative that changes with the levels."""
    instance = model.instance
    levels, slopes = system.values(instance.start), system.jacobian(instance.start)
    misses = np.maximum(instance.row_lower - levels, levels - instance.row_upper)
    is_shown = np.zeros(instance.row_count, bool)
    for span in model.rows:
        is_shown[span.positions][:limit] = True
    shown = np.flatnonzero(is_shown[system.rows])
    terms: dict[int, list[str]] = {}
    for row, column, slope, is_curved in _entries(system, slopes, shown):
        terms.setdefault(row, []).append(_term(slope, is_curved, model.column_name(column)))
    for span in model.rows:
        assert isinstance(span.symbol, Equation)
        relation = f"={span.symbol.relation.upper()}="
        yield from ("", f"---- {span.symbol.name}  {relation}  {span.symbol.text}", "")
        for row in _shown(span, limit):
            body = " ".join(terms.get(row, [])).removeprefix("+\0") or "0"
            mark = f", INFES\0=\0{shortest(misses[row])}\0****" if misses[row] > verification.ABSOLUTE_TOLERANCE else ""
            right_side, level = shortest(model.right_sides[row]), shortest(levels[row])
            text = f"{model.row_name(row)}..  {body} {relation}\0{right_side}\0; (LHS\0=\0{level}{mark})"
            yield from (*(line.replace("\0", " ") for line in _wrapped(text, page_width)), "")
        yield from _skipped(span, limit)


def column_lines(model: GeneratedModel, system: System, limit: int) -> Iterator[str]:
    instance = model.instance
    slopes = system.jacobian(instance.start)
    for span in model.columns:
        yield from ("", f"---- {span.symbol.name}  {span.symbol.text}", "")
        marginals = stored([span._replace(keys=span.keys[:, :limit])], "m")
        shown = _shown(span, limit)
        starts = system.columns.searchsorted(np.arange(shown.start, shown.stop + 1, dtype=system.columns.dtype))
        for column, marginal, (first, end) in zip(shown, marginals.tolist(), pairwise(starts.tolist()), strict=True):
            values = (*(side.item(column) for side in (instance.lower, instance.start, instance.upper)), marginal)
            yield model.column_name(column)
            yield f"{'':16}(.LO, .L, .UP, .M = {', '.join(map(shortest, values))})"
            for row, _, slope, is_curved in _entries(system, slopes, slice(first, end)):
                whole, dot, fraction = shortest(float(f"{slope:.5g}")).partition(".")
                opening, closing = ("(", ")") if is_curved else ("", "")
                yield f"{opening + whole:>9}{dot + fraction + closing:<6} {model.row_name(row)}"
            yield ""
        yield from _skipped(span, limit)


def _entries(system: System, slopes: Floats, chosen: Ints | slice) -> Iterator[tuple[int, int, float, bool]]:
    """The row, the column and the slope of each, and whether it is curved."""
    return zip(
        *(each[chosen].tolist() for each in (system.rows, system.columns, slopes, system.is_curved)), strict=True
    )


def _wrapped(text: str, width: int) -> list[str]:
    if len(text) <= width:
        return [text]
    return textwrap.wrap(text, width, subsequent_indent=" " * 6, break_long_words=False, break_on_hyphens=False)


def _shown(span: Span, limit: int) -> range:
    return range(span.first, span.first + min(span.size, limit))


def _term(slope: float, is_curved: bool, name: str) -> str:
    """NUL stands for a blank at which the line must not break."""
    size = shortest(abs(slope))
    factor = f"({size})*" if is_curved else "" if size == "1" else f"{size}*"
    return f"{'-' if slope < 0 else '+'}\0{factor}{name}"


def _skipped(span: Span, limit: int) -> Iterator[str]:
    if not span.size:
        yield f"{'':16}NONE"
    elif (count := span.size - limit) > 0:
        yield "REMAINING ENTRY SKIPPED" if count == 1 else f"REMAINING {count} ENTRIES SKIPPED"
