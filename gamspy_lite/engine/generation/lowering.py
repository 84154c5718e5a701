"""Turns an expression in the variables into a form, folding whatever the data makes constant."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ...base.arithmetic.functions import FUNCTIONS, Function
from ...base.arithmetic.values import Ints, Mask, plain, without_eps
from ...base.diagnostics import Location
from ..data.symbols import Variable
from ..evaluation.frames import Frame
from ..evaluation.vector import VectorEvaluator
from ..program import expressions as ex
from .columns import Mentions
from .composition import Composer
from .folding import EPS_WEIGHT
from .forms import Form, eps_as_zero, linear, total
from .patterns import base_of_rooted_square, opposed_unknowns


class Lowering:
    def __init__(
        self, vectors: VectorEvaluator, mentions: Mentions, composer: Composer, is_held: Callable[[Variable], bool]
    ) -> None:
        self._vectors = vectors
        self.mentions = mentions
        self.composer = composer
        self._is_held = is_held
        """Whether a variable counts as a constant where it is fixed."""

    def form(self, expression: ex.Expression, frame: Frame) -> Form:
        if not expression.endogenous or not frame.size:
            return Form(without_eps(self._vectors.values(expression, frame), EPS_WEIGHT))
        match expression:
            case ex.Unknown():
                return self._unknown(expression, frame)
            case ex.Terms():
                return self._terms(expression, frame)
            case ex.Factors():
                return self._factors(expression, frame)
            case ex.Conditional():
                return self._where(self._vectors.holds(expression.condition, frame), expression.value, frame)
            case ex.Call():
                return self._call(expression, frame)
            case ex.Reduction():
                return self._reduction(expression, frame)
        raise AssertionError(f"{type(expression).__name__} cannot depend on a variable")

    def scalar_unknowns(self, variables: Sequence[Variable]) -> Form:
        """A row for each of these variables without indices."""
        held = {each: value for each in set(variables) if (value := self._held_value(each)) is not None}
        rows = [row for row, variable in enumerate(variables) if variable not in held]
        mentions = self.mentions.of_scalars([variables[row] for row in rows])
        return linear(np.array(rows, np.int32), mentions, np.array([held.get(each, 0.0) for each in variables]))

    def _held_value(self, scalar: Variable) -> float | None:
        if not self._is_held(scalar):
            return None
        lower, upper = (plain(scalar.scalar_value(bound)) for bound in ("lo", "up"))
        return lower if lower == upper else None

    def _unknown(self, unknown: ex.Unknown, frame: Frame) -> Form:
        variable, constant = unknown.variable, np.zeros(frame.size)
        keys, _, rows = self._vectors.existing_keys(unknown.arguments, frame)
        if self._is_held(variable):
            lower, upper = (without_eps(variable.records(bound).lookup(keys)) for bound in ("lo", "up"))
            is_fixed = lower == upper
            constant[rows[is_fixed]] = lower[is_fixed]
            keys, rows = keys.compress(~is_fixed, axis=1), rows[~is_fixed]
        return linear(rows, self.mentions.of(variable, keys), constant)

    def _terms(self, terms: ex.Terms, frame: Frame) -> Form:
        forms = [self.form(operand, frame) for operand in terms.operands]
        # In f(x(i) - x(j)), x drops out where i is j, and f is then constant, even if it has no derivative there.
        for plus, minus in opposed_unknowns(terms):
            left, right = (self._vectors.keys(unknown.arguments, frame) for _, unknown in (plus, minus))
            stays = (left != right).any(axis=0) | ~(forms[plus[0]].varying() & forms[minus[0]].varying())
            for position, _ in (plus, minus):
                forms[position] = _only(forms[position], stays)
        signed = zip(terms.operators, forms, strict=True)
        return total([form.negated() if sign == "-" else form for sign, form in signed])

    def _factors(self, factors: ex.Factors, frame: Frame) -> Form:
        """Where the data make a term zero, its functions of variables are not generated: 1 stands in for them."""
        steps = list(zip(factors.operators, factors.operands, factors.places, strict=True))
        known = [None if _is_compound(operand) else self.form(operand, frame) for operand in factors.operands]
        is_zero = np.zeros(frame.size, bool)
        for (sign, operand, _), form in zip(steps, known, strict=True) if None in known else ():
            if form and sign == "*" and not operand.endogenous:
                is_zero |= form.constant == 0
        result, *others = (
            form or self._unless(is_zero, operand, frame) for form, operand in zip(known, factors.operands, strict=True)
        )
        for (sign, _, at), form in zip(steps[1:], others, strict=True):
            result = self.apply(FUNCTIONS[sign], [result, form], frame, at)
        return result

    def _unless(self, is_skipped: Mask, expression: ex.Expression, frame: Frame) -> Form:
        if not is_skipped.any():
            return self.form(expression, frame)
        return total([self._where(~is_skipped, expression, frame), Form(is_skipped.astype(float))])

    def _where(self, mask: Mask, expression: ex.Expression, frame: Frame) -> Form:
        chosen, rows = frame.where(mask)
        return self.form(expression, chosen).added_into(rows, frame.size)

    def _call(self, call: ex.Call, frame: Frame) -> Form:
        first = call.operands[0]
        if call.function.name == "ifthen" and not first.endogenous:
            mask = self._vectors.holds(first, frame)
            return total([self._where(mask, call.operands[1], frame), self._where(~mask, call.operands[2], frame)])
        if base := base_of_rooted_square(call):
            # The chain rule gives 0/0 at zero, where such terms usually sit.
            return self.apply(FUNCTIONS["abs"], [self.form(base, frame)], frame, call.at)
        return self.apply(call.function, [self.form(operand, frame) for operand in call.operands], frame, call.at)

    def apply(self, function: Function, operands: list[Form], frame: Frame, at: Location) -> Form:
        if function.name == "*" and (operands[0].parts or operands[1].parts):
            return self._product(*operands)
        if function.name == "*":
            return Form(self._vectors.apply(function, [operand.constant for operand in operands], frame, at))
        if function.name == "/":
            return self._quotient(operands[0], operands[1], frame, at)
        varying = np.logical_or.reduce([operand.varying() for operand in operands])
        fixed, fixed_rows = frame.where(~varying)
        constant = np.zeros(frame.size)
        if fixed.size:
            numbers = [eps_as_zero(operand.constant[fixed_rows]) for operand in operands]
            constant[fixed_rows] = self._vectors.apply(function, numbers, fixed, at)
        if function.name not in ("**", "power"):
            return total([Form(constant), self._composed(function.name, operands, varying)])
        base, exponent = operands
        is_plain, powers = varying & ~exponent.varying(), eps_as_zero(exponent.constant)
        if function.name == "power" and (exponent.parts or (np.abs(powers - np.round(powers))[varying] > 1e-12).any()):
            message = "GAMS would refuse power(x, n) here, since n is not a constant whole number"
            self._vectors.state.warn_once(message, at, "write x**n")
        is_zeroth, is_first = is_plain & (powers == 0), is_plain & (powers == 1)
        curved = self._composed(function.name, operands, varying & ~is_zeroth & ~is_first)
        return total([Form(constant + is_zeroth), _only(base, is_first), curved])

    def _product(self, left: Form, right: Form) -> Form:
        if not right.parts:
            return left.scaled(right.constant)
        if not left.parts:
            return right.scaled(left.constant)
        left_varies, right_varies = left.varying(), right.varying()
        return total(
            [
                _only(left, ~right_varies).scaled(right.constant),
                _only(right, right_varies & ~left_varies).scaled(left.constant),
                self._composed("*", [left, right], left_varies & right_varies),
            ]
        )

    def _quotient(self, top: Form, bottom: Form, frame: Frame, at: Location) -> Form:
        varies = bottom.varying()
        is_zero = ~varies & (eps_as_zero(bottom.constant) == 0)
        if is_zero.any():
            self._vectors.fail("division by zero", at, frame, int(is_zero.argmax()), int(is_zero.sum()))
        divided = _only(top, ~varies).scaled(1 / np.where(varies | is_zero, 1.0, bottom.constant))
        return total([divided, self._composed("/", [top, bottom], varies & (top.varying() | (top.constant != 0)))])

    def _composed(self, name: str, operands: list[Form], mask: Mask) -> Form:
        return _within(mask, lambda rows: self.composer.compose(name, [operand.take(rows) for operand in operands]))

    def _reduction(self, reduction: ex.Reduction, frame: Frame) -> Form:
        is_sum = reduction.operation == "sum"
        inner, parents = self._vectors.expand(reduction.domain, frame, reduction.body if is_sum else None)
        form = self.form(reduction.body, inner)
        if is_sum:
            return form.added_into(parents, frame.size)
        name, neutral = ex.REDUCTIONS[reduction.operation]
        # Neighbours are combined in pairs, round after round, until each parent has one row left.
        while len(seconds := np.flatnonzero((np.arange(len(parents)) - parents.searchsorted(parents)) % 2)):
            kept, firsts = np.delete(np.arange(len(parents)), seconds), seconds - 1
            singles = np.delete(np.arange(len(parents)), np.concatenate([firsts, seconds]))
            operands = [form.take(firsts), form.take(seconds)]
            pairs = self.apply(FUNCTIONS[name], operands, frame.take(parents[firsts]), reduction.domain.at)
            form = total(
                [
                    each.added_into(kept.searchsorted(rows), len(kept))
                    for each, rows in ((pairs, firsts), (form.take(singles), singles))
                ]
            )
            parents = parents[kept]
        is_empty = np.bincount(parents, minlength=frame.size) == 0
        return total([form.added_into(parents, frame.size), Form(np.where(is_empty, neutral, 0.0))])


def _is_compound(expression: ex.Expression) -> bool:
    return expression.endogenous and not isinstance(expression, ex.Unknown)


def _within(mask: Mask, make: Callable[[Ints], Form]) -> Form:
    """The form that `make` gives for the rows where the mask holds, and zero elsewhere."""
    rows = np.flatnonzero(mask)
    if not len(rows):
        return Form(np.zeros(len(mask)))
    return make(rows) if len(rows) == len(mask) else make(rows).added_into(rows, len(mask))


def _only(form: Form, mask: Mask) -> Form:
    return _within(mask, form.take)
