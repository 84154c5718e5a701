"""Evaluates an expression for every row of a frame at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import reduce

import numpy as np

from ...base.arithmetic.functions import FUNCTIONS, Function
from ...base.arithmetic.operators import is_zero_times_infinity
from ...base.arithmetic.values import UNDF, DomainError, Floats, Ints, Mask, without_eps
from ...base.diagnostics import Location
from ..data.keys import stack
from ..data.labels import NO_LABEL
from ..data.symbols import Set
from ..program import expressions as ex
from . import sparsity
from .candidates import candidates
from .frames import Frame
from .joins import Expansion, concatenated, in_order
from .lookups import cardinality, label_property, lag_steps, may_be_missing, sole_label
from .state import State

_REDUCERS = {"sum": np.add, "prod": np.multiply, "smin": np.minimum, "smax": np.maximum}
_REDUCERS |= {"sand": np.minimum, "sor": np.maximum}


class VectorEvaluator:
    """Call it under `np.errstate(all="ignore")`: invalid results are found by looking at them."""

    def __init__(self, state: State) -> None:
        self.state = state

    def values(self, expression: ex.Expression, frame: Frame) -> Floats:
        """One value per row. The result may share memory with others, and must not be changed."""
        if not frame.size:
            return np.empty(0)
        match expression:
            case ex.Reference():
                return self._stored(expression, frame)
            case ex.Constant():
                return np.full(frame.size, expression.value)
            case ex.Factors():
                result = self.values(expression.operands[0], frame)
                for sign, operand, at in list(
                    zip(expression.operators, expression.operands, expression.places, strict=True)
                )[1:]:
                    result = self.apply(FUNCTIONS[sign], [result, self.values(operand, frame)], frame, at)
                return result
            case ex.Terms():
                terms = list(zip(expression.operators, expression.operands, strict=True))
                result = self.values(terms.pop(0)[1], frame) if terms[0][0] == "+" else np.zeros(frame.size)
                for sign, operand in terms:
                    result = self.apply(FUNCTIONS[sign], [result, self.values(operand, frame)], frame, expression.at)
                return result
            case ex.Call():
                return self._call(expression, frame)
            case ex.Conditional():
                return self._where(self.holds(expression.condition, frame), expression.value, frame)
            case ex.Reduction():
                return self._reduction(expression, frame)
            case ex.Position():
                return np.asarray(
                    self._positions(expression.within, self._column(expression.argument, frame)) + 1, float
                )
            case ex.Cardinality():
                return np.full(frame.size, float(cardinality(expression.symbol)))
            case ex.SameLabel():
                left, right = self._column(expression.left, frame), self._column(expression.right, frame)
                return np.where((left == right) & (left != NO_LABEL), 1.0, 0.0)
            case ex.LabelProperty():
                return self._label_property(expression, frame)
            case ex.Query():
                query = self.state.query(expression.name, expression.at)
                if not expression.operands:
                    return np.full(frame.size, query())
                operands = [self.values(operand, frame) for operand in expression.operands]
                return self.apply(Function(expression.name, (0, 0), query), operands, frame, expression.at)
        raise AssertionError(f"{type(expression).__name__} has no value of its own")

    def holds(self, condition: ex.Expression, frame: Frame) -> Mask:
        mask: Mask = self.values(condition, frame) != 0
        return mask

    def keys(self, arguments: Sequence[ex.Argument], frame: Frame) -> Ints:
        return stack([self._labels(argument, frame) for argument in arguments], frame.size)

    def existing_keys(self, arguments: Sequence[ex.Argument], frame: Frame) -> tuple[Ints, Frame, Ints]:
        """The keys of the rows where no lag falls off its set, those rows, and their positions."""
        keys = self.keys(arguments, frame)
        if not may_be_missing(arguments):
            return keys, frame, np.arange(frame.size)
        frame, rows = frame.where((keys != NO_LABEL).all(axis=0))
        return keys.take(rows, axis=1), frame, rows

    def expand(self, domain: ex.Domain, frame: Frame, nonzero: ex.Expression | None = None) -> Expansion:
        """Each row of the frame with each tuple of the domain. Tuples where `nonzero` is zero may be left out."""
        pieces = self.pieces(domain, frame, sparsity.of_term(domain, nonzero))
        return in_order(concatenated(pieces, domain.at), domain.indices)

    def pieces(self, domain: ex.Domain, frame: Frame, support: Callable[[], sparsity.Support]) -> Iterator[Expansion]:
        """The expansion within the support, a part at a time, so that a large product never exists as a whole."""
        tests = None
        for piece in candidates(domain, frame, support, self.state.bindings):
            if piece.frame.size:
                if tests is None:
                    lagged = [reference for reference in domain.memberships if may_be_missing(reference.arguments)]
                    tests = (*lagged, *ex.conjuncts(domain.condition))
                piece = in_order(piece, domain.indices)
                for test in tests:
                    piece = piece.take(self.holds(test, piece.frame).nonzero()[0])
            yield piece

    def apply(self, function: Function, operands: list[Floats], frame: Frame, at: Location) -> Floats:
        """NumPy computes the ordinary rows, and the function's definition the rest."""
        if function.vector is None:
            result, irregular = np.empty(frame.size), np.ones(frame.size, bool)
        else:
            result = np.asarray(function.vector(*operands), float)
            irregular = ~np.isfinite(result)
            if function.name not in "+-*/":
                for operand in operands:
                    irregular |= np.isnan(operand)
            if not irregular.any():
                return result
            result = result.copy()
        rows = np.flatnonzero(irregular)
        failures: list[tuple[int, DomainError]] = []
        exact = []
        for row, *arguments in zip(rows.tolist(), *(operand[rows].tolist() for operand in operands), strict=True):
            try:
                exact.append(function.scalar(*arguments))
            except DomainError as error:
                exact.append(UNDF)
                failures.append((row, error))
        result[rows] = exact
        if function.name == "*" and any(map(is_zero_times_infinity, *(operand[rows].tolist() for operand in operands))):
            self.state.warn_of_zero_times_infinity(at)
        if failures:
            self.fail(str(failures[0][1]), at, frame, failures[0][0], len(failures))
        return result

    def fail(self, message: str, at: Location, frame: Frame, row: int, count: int = 1) -> None:
        labels = {index: int(column[row]) for index, column in frame.columns.items()}
        hint = f"and for {count - 1:,} more index tuples" if count > 1 else ""
        self.state.fail(message, at, labels, hint, count)

    def _stored(self, reference: ex.Reference, frame: Frame) -> Floats:
        records = reference.symbol.records(reference.attribute)
        if not reference.arguments:
            return np.full(frame.size, records.get(()))
        keys = self.keys(reference.arguments, frame)
        values = records.lookup(keys)
        if records.default != 0 and may_be_missing(reference.arguments):
            values[(keys == NO_LABEL).any(axis=0)] = 0.0
        return values

    def _where(self, mask: Mask, expression: ex.Expression, frame: Frame) -> Floats:
        chosen, rows = frame.where(mask)
        result = np.zeros(frame.size)
        result[rows] = self.values(expression, chosen)
        return result

    def _call(self, call: ex.Call, frame: Frame) -> Floats:
        if ex.is_lazy_and(call):
            left = self.values(call.operands[0], frame)
            right = self._where(left != 0, call.operands[1], frame)
            return self.apply(call.function, [np.where(right != 0, left, 0.0), right], frame, call.at)
        if call.function.name == "ifthen":
            test, if_true, if_false = call.operands
            mask = self.holds(test, frame)
            return np.where(mask, self._where(mask, if_true, frame), self._where(~mask, if_false, frame))
        return self.apply(call.function, [self.values(operand, frame) for operand in call.operands], frame, call.at)

    def _reduction(self, reduction: ex.Reduction, frame: Frame) -> Floats:
        domain, (_, neutral) = reduction.domain, ex.REDUCTIONS[reduction.operation]
        result = np.full(frame.size, neutral)
        support = sparsity.of_term(domain, reduction.body if neutral == 0 else None)
        for inner, parents in self.pieces(domain, frame, support):
            if not inner.size:
                continue
            values = self.values(reduction.body, inner)
            if reduction.operation in ("sand", "sor"):
                values = np.where(np.isnan(values), values, values != 0)
            result = self._accumulated(reduction, result, values, parents, frame)
        return result

    def _accumulated(
        self, reduction: ex.Reduction, start: Floats, values: Floats, parents: Ints, frame: Frame
    ) -> Floats:
        result, combine = start.copy(), FUNCTIONS[ex.REDUCTIONS[reduction.operation][0]].scalar
        _REDUCERS[reduction.operation].at(result, parents, values)
        irregular = ~np.isfinite(result) if reduction.operation in ("sum", "prod") else np.isnan(result)
        for row in dict.fromkeys(parents[irregular[parents]].tolist()) if irregular.any() else ():
            first, last = parents.searchsorted([row, row + 1])
            try:
                result[row] = reduce(combine, values[first:last].tolist(), float(start[row]))
            except DomainError as error:
                result[row] = UNDF
                self.fail(str(error), reduction.domain.at, frame, row)
        return result

    def _column(self, argument: ex.Argument, frame: Frame) -> Ints:
        return np.broadcast_to(self._labels(argument, frame), frame.size)

    def _labels(self, argument: ex.Argument, frame: Frame) -> Ints | int:
        match argument:
            case ex.Index():
                column = frame.columns.get(argument)
                return self.state.bindings[argument] if column is None else column
            case ex.Label():
                return argument.number
            case ex.SoleMember():
                return sole_label(argument)
        members = argument.along.members
        if not len(members):
            return NO_LABEL
        positions = self._positions(argument.along, self._column(argument.origin, frame))
        offsets = without_eps(self.values(argument.offset, frame))
        is_known = np.isfinite(offsets) & (positions >= 0)
        shifted = positions + np.where(is_known, lag_steps(offsets), 0)
        if argument.is_circular:
            shifted %= len(members)
        inside = is_known & (shifted >= 0) & (shifted < len(members))
        return np.where(inside, members[np.where(inside, shifted, 0).astype(np.intp)], NO_LABEL)

    def _positions(self, within: Set, labels: Ints) -> Ints:
        positions, found = within.records().locate(labels[None])
        return np.where(found, positions, -1)

    def _label_property(self, expression: ex.LabelProperty, frame: Frame) -> Floats:
        function = Function(expression.name, (2, 2), label_property(expression, self.state.symbols.labels.names))
        labels = self._column(expression.argument, frame).astype(float)
        return self.apply(function, [labels, self.values(expression.place, frame)], frame, expression.at)
