"""Lowers the equations without indices together: their terms are grouped by shape, and each group is one block.

A model that GAMS's Convert wrote has thousands of such equations, but only a few shapes.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ...base.arithmetic.functions import FUNCTIONS
from ...base.arithmetic.values import without_eps
from ...base.diagnostics import Location
from ..evaluation.frames import Frame
from ..evaluation.scalar import ScalarCompiler
from ..program import expressions as ex
from ..program.statements import Definition
from .folding import EPS_WEIGHT, SHORT_SUM
from .forms import Form, total
from .lowering import Lowering
from .patterns import base_of_rooted_square, opposed_unknowns

_NUMBER, _VARIABLE, _LONG_SUM, _UNIQUE = "number", "variable", "long sum", "unique"
_FEW_EQUATIONS = 4
_SIGNS = {"+": 1.0, "-": -1.0}

_Summands = Iterable[tuple[float, ex.Expression]]


class NeedsOrder(Exception):
    """The equations must be generated one by one, in the model's order."""


def gain_by_grouping(definitions: Sequence[Definition]) -> bool:
    """A few short equations are lowered sooner one by one."""
    parts = (part for each in definitions for part in ex.walk(each.left, each.right))
    return len(definitions) > _FEW_EQUATIONS or any(map(_is_long_sum, parts))


class ScalarRows:
    """What it lowers has no place of its own, so an error cannot be reported: it must raise `NeedsOrder`."""

    def __init__(self, lowering: Lowering, scalars: ScalarCompiler, at: Location) -> None:
        self._lowering = lowering
        self._scalars = scalars
        self._at = at

    def form(self, definitions: Sequence[Definition]) -> Form:
        """One row for each."""
        return self._sums([(*_summands(each.left, 1.0), *_summands(each.right, -1.0)) for each in definitions])

    def _sums(self, sums: Sequence[_Summands]) -> Form:
        groups: dict[Hashable, list[list[Any]]] = {}
        for row, summands in enumerate(sums):
            for sign, term in summands:
                member: list[Any] = [row, sign]
                groups.setdefault(self._shape(term, member), []).append(member)
        forms = []
        for shape, members in groups.items():
            rows, signs, *leaves = zip(*members, strict=True)
            form = self._lowered(shape, iter(leaves), Frame(len(rows)))
            forms.append(form.scaled(np.array(signs)).added_into(np.array(rows), len(sums)))
        return total(forms)

    def _shape(self, expression: ex.Expression, leaves: list[Any]) -> Hashable:
        """What is the same in all terms of a group. What differs is added to `leaves`."""
        if type(expression) is ex.Constant:
            leaves.append(expression.value)
            return _NUMBER
        if type(expression) is ex.Unknown and not expression.arguments:
            leaves.append(expression.variable)
            return _VARIABLE
        if not expression.endogenous:
            leaves.append(self._scalars.value(_without_state(expression))())
            return _NUMBER
        if _is_long_sum(expression):
            leaves.append(_summands(expression, 1.0))
            return _LONG_SUM
        if (operation := _operation(expression)) is None:
            return _UNIQUE, _without_state(expression)
        return *operation, *[self._shape(operand, leaves) for operand in expression.children()]

    def _lowered(self, shape: Any, leaves: Iterator[Sequence[Any]], frame: Frame) -> Form:
        if shape is _NUMBER:
            return Form(without_eps(np.array(next(leaves), float), EPS_WEIGHT))
        if shape is _VARIABLE:
            return self._lowering.scalar_unknowns(next(leaves))
        if shape is _LONG_SUM:
            return self._sums(next(leaves))
        kind, detail, *parts = shape
        if kind is _UNIQUE:
            return self._lowering.form(detail, frame)
        operands = [self._lowered(part, leaves, frame) for part in parts]
        if kind is ex.Call:
            return self._lowering.apply(FUNCTIONS[detail], operands, frame, self._at)
        if kind is ex.Terms:
            return total([form.negated() if sign == "-" else form for sign, form in zip(detail, operands, strict=True)])
        result = operands[0]
        for sign, operand in zip(detail[1:], operands[1:], strict=True):
            result = self._lowering.apply(FUNCTIONS[sign], [result, operand], frame, self._at)
        return result


def _is_long_sum(expression: ex.Expression) -> bool:
    return isinstance(expression, ex.Terms) and len(expression.operands) > SHORT_SUM


def _summands(expression: ex.Expression, sign: float) -> _Summands:
    if isinstance(expression, ex.Terms) and expression.endogenous:
        return [(sign * _SIGNS[own], each) for own, each in zip(expression.operators, expression.operands, strict=True)]
    return [(sign, expression)]


def _operation(expression: ex.Expression) -> tuple[type, Hashable] | None:
    """None where lowering looks at more than the operation and its operands' forms."""
    if isinstance(expression, ex.Factors):
        return ex.Factors, expression.operators
    if isinstance(expression, ex.Terms) and not any(opposed_unknowns(expression)):
        return ex.Terms, expression.operators
    if isinstance(expression, ex.Call) and not (
        expression.function.name == "ifthen" or base_of_rooted_square(expression)
    ):
        return ex.Call, expression.function.name
    return None


def _without_state(expression: ex.Expression) -> ex.Expression:
    if any(isinstance(part, ex.Query) for part in ex.walk(expression)):
        raise NeedsOrder
    return expression
