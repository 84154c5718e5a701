"""Compiles an expression into a closure that computes one value, free of NumPy's call overhead."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import repeat
from typing import Any, TypeVar

from ...base.arithmetic.functions import FUNCTIONS
from ...base.arithmetic.operators import is_zero_times_infinity
from ...base.arithmetic.values import UNDF, DomainError, plain
from ...base.diagnostics import Location
from ...base.lazy import once
from ..data.labels import NO_LABEL
from ..data.records import Key
from ..program import expressions as ex
from . import sparsity
from .frames import Frame
from .iteration import Iteration, Thunk
from .lookups import cardinality, label_property, lag_steps, may_be_missing, sole_label
from .vector import VectorEvaluator

Value = TypeVar("Value")

_LONGEST_NESTING = 4
_QUICK: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda top, bottom: top / bottom if bottom else UNDF,
    "**": lambda base, power: math.exp(power * math.log(base)) if 1e-30 < base < 1e30 and -10 < power < 10 else UNDF,
}
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_COMPARISONS |= {"=": operator.eq, "<>": operator.ne}


class ScalarCompiler:
    """Every index of the expression must be bound in `State.bindings` when the closure runs."""

    def __init__(self, vectors: VectorEvaluator) -> None:
        self._vectors = vectors
        self._state = vectors.state

    def value(self, expression: ex.Expression) -> Thunk:
        match expression:
            case ex.Constant():
                return _always(expression.value)
            case ex.Reference():
                return self._stored(expression)
            case ex.Terms():
                steps = [
                    (sign, operand, expression.at)
                    for sign, operand in zip(expression.operators, expression.operands, strict=True)
                ]
                return self._chain(steps if steps[0][0] == "+" else [("+", ex.Constant(0.0), expression.at), *steps])
            case ex.Factors():
                return self._chain(list(zip(expression.operators, expression.operands, expression.places, strict=True)))
            case ex.Call():
                return self._call(expression)
            case ex.Conditional():
                value, condition = self.value(expression.value), self.value(expression.condition)
                return lambda: value() if condition() else 0.0
            case ex.Position():
                label, ordering = self.label(expression.argument), expression.within.records().ordering
                return lambda: ordering().positions.get(label(), -1) + 1.0
            case ex.Cardinality():
                return lambda: float(cardinality(expression.symbol))
            case ex.SameLabel():
                left, right = self.label(expression.left), self.label(expression.right)
                return lambda: float(left() == right() != NO_LABEL)
            case ex.LabelProperty():
                function = label_property(expression, self._state.symbols.labels.names)
                return self._applied(
                    function, [self.label(expression.argument), self.value(expression.place)], expression.at
                )
            case ex.Query():
                query = self._state.query(expression.name, expression.at)
                return self._applied(query, list(map(self.value, expression.operands)), expression.at)
            case ex.Reduction():
                return self._reduction(expression)
        raise AssertionError(f"{type(expression).__name__} has no value of its own")

    def label(self, argument: ex.Argument) -> Callable[[], int]:
        match argument:
            case ex.Index():
                return partial(self._state.bindings.__getitem__, argument)
            case ex.Label():
                return _always(argument.number)
            case ex.SoleMember():
                return partial(sole_label, argument)
        origin, offset = self.label(argument.origin), self.value(argument.offset)
        ordering, is_circular = argument.along.records().ordering, argument.is_circular
        fixed_step = _whole(argument.offset.value) if isinstance(argument.offset, ex.Constant) else None

        def shifted() -> int:
            members, positions = ordering()
            position, step = positions.get(origin()), fixed_step or _whole(offset())
            if position is None or step is None:
                return NO_LABEL
            position += step
            if is_circular:
                return members[position % len(members)]
            return members[position] if 0 <= position < len(members) else NO_LABEL

        return shifted

    def key(self, arguments: Sequence[ex.Argument]) -> Callable[[], Key]:
        bindings = self._state.bindings
        if set(map(type, arguments)) == {ex.Index}:
            index: Any = arguments[0]
            return partial(operator.itemgetter(*arguments), bindings) if arguments[1:] else lambda: (bindings[index],)
        labels = [self.label(argument) for argument in arguments]
        match labels:
            case []:
                return tuple
            case [only]:
                return lambda: (only(),)
            case [first, second]:
                return lambda: (first(), second())
        return lambda: tuple(map(operator.call, labels))

    def iteration(self, domain: ex.Domain) -> Iteration:
        return Iteration(domain, self._vectors, self.value)

    def _stored(self, reference: ex.Reference) -> Thunk:
        records, bindings = reference.symbol.records(reference.attribute), self._state.bindings
        known, get, default, arguments = records.known, records.known.get, records.default, reference.arguments
        if not arguments:
            return lambda: get((), default) if records.is_listed else known[()]
        if len(arguments) == 1 and type(only := arguments[0]) is ex.Index:
            return lambda: get((bindings[only],), default) if records.is_listed else known[bindings[only],]
        key = self.key(arguments)
        if default != 0 and may_be_missing(arguments):
            return lambda: 0.0 if NO_LABEL in (labels := key()) else known[labels]
        return lambda: get(key(), default) if records.is_listed else known[key()]

    def _chain(self, steps: list[tuple[str, ex.Expression, Location]]) -> Thunk:
        first = self.value(steps[0][1])
        if len(steps) <= _LONGEST_NESTING:
            for sign, operand, at in steps[1:]:
                first = self._arithmetic(sign, first, self.value(operand), at)
            return first
        rest = [(self._exact(sign, at), self.value(operand)) for sign, operand, at in steps[1:]]

        def chain() -> float:
            result = first()
            for operation, operand in rest:
                result = operation(result, operand())
            return result

        return chain

    def _call(self, call: ex.Call) -> Thunk:
        operands = list(map(self.value, call.operands))
        if ex.is_lazy_and(call):
            (left, right), exact = operands, call.function.scalar

            def both() -> float:
                if (first := left()) and (second := right()):
                    return 1.0 if first == first and second == second else exact(first, second)
                return 0.0

            return both
        if call.function.name == "ifthen":
            test, if_true, if_false = operands
            return lambda: if_true() if test() else if_false()
        if call.function.name in _COMPARISONS:
            return _compared(_COMPARISONS[call.function.name], call.function.scalar, *operands)
        if call.function.name in _QUICK:
            return self._arithmetic(call.function.name, operands[0], operands[1], call.at)
        return self._applied(call.function.scalar, operands, call.at)

    def _arithmetic(self, sign: str, left: Thunk, right: Thunk, at: Location) -> Thunk:
        """Python computes the ordinary cases, and the operator's definition the rest."""
        quick, exact = _QUICK[sign], once(self._exact, sign, at)

        def computed() -> float:
            first, second = left(), right()
            result = quick(first, second)
            return result if result - result == 0 else exact()(first, second)

        return computed

    def _exact(self, sign: str, at: Location) -> Callable[[float, float], float]:
        guarded = self._guarded(FUNCTIONS[sign].scalar, at)

        def product(left: float, right: float) -> float:
            if is_zero_times_infinity(left, right):
                self._state.warn_of_zero_times_infinity(at)
            return guarded(left, right)

        return product if sign == "*" else guarded

    def _applied(self, function: Callable[..., float], operands: Sequence[Thunk], at: Location) -> Thunk:
        guarded = self._guarded(function, at)
        match operands:
            case [only]:
                return lambda: guarded(only())
            case [left, right]:
                return lambda: guarded(left(), right())
        return lambda: guarded(*[operand() for operand in operands])

    def _guarded(self, function: Callable[..., float], at: Location) -> Callable[..., float]:
        def guarded(*arguments: float) -> float:
            try:
                return function(*arguments)
            except DomainError as error:
                self._state.fail(str(error), at)
                return UNDF

        return guarded

    def _reduction(self, reduction: ex.Reduction) -> Thunk:
        (name, neutral), domain = ex.REDUCTIONS[reduction.operation], reduction.domain
        iteration, body = self.iteration(domain), once(self.value, reduction.body)
        combine = self._guarded(FUNCTIONS[name].scalar, domain.at)

        def reduced(passes: Iterator[None]) -> float:
            result, term = neutral, None
            for _ in passes:
                term = term or body()
                result = combine(result, term())
            return result

        if ex.random_draws(reduction):
            every = iteration.in_turn(ex.random_draws)
            return lambda: reduced(every())
        nonzero = partial(sparsity.support_of_value, reduction.body) if neutral == 0 else None
        few = iteration.few(reduction.body, sparsity.recurring(domain, nonzero))

        def value() -> float:
            keys = few()
            return float(self._vectors.values(reduction, Frame())[0]) if keys is None else reduced(iteration.over(keys))

        return value


def _compared(quick: Callable[[float, float], bool], exact: Callable[..., float], left: Thunk, right: Thunk) -> Thunk:
    """Python compares ordinary numbers, and the operator's definition the special ones."""

    def compared() -> float:
        first, second = left(), right()
        if first == first and second == second:
            return 1.0 if quick(first, second) else 0.0
        return exact(first, second)

    return compared


def _always(value: Value) -> Callable[[], Value]:
    """Quicker to call than a lambda."""
    return repeat(value).__next__


def _whole(offset: float) -> int | None:
    """A lag by NA or INF refers to no element."""
    offset = plain(offset)
    return int(lag_steps(offset)) if offset - offset == 0 else None
