"""Finds the sparse records outside which an expression is certainly zero.

This only saves work. It must never change a result, so a zero factor counts only where the other factors
can neither fail nor be NA. Those that may fail are under a `$` already; see `program.sparse_products`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from itertools import compress

import numpy as np

from ...base.arithmetic.operators import negate
from ...base.arithmetic.values import DomainError
from ..program import expressions as ex
from .lookups import may_be_missing

Support = list[list[ex.Reference]]
"""Alternatives. The expression may be nonzero only where, for some alternative, all references are."""

EVERYWHERE: Support = [[]]
_MOST_ALTERNATIVES = 8


def support_of_value(expression: ex.Expression) -> Support:
    if type(expression) is ex.Reference and expression.arguments:
        return [[expression]] if expression.symbol.default(expression.attribute) == 0 else EVERYWHERE
    match expression:
        case ex.Reference() | ex.Constant():
            return [] if _fixed(expression) == 0 else EVERYWHERE
        case ex.Conditional():
            return _of_all((*ex.conjuncts(expression.condition), expression.value))
        case ex.Terms():
            return _either(expression.operands)
        case ex.Factors():
            return _of_factors(expression)
        case ex.StrictAnd() if _is_harmless(expression):
            return _of_all(expression.operands)
        case ex.Call() if ex.is_lazy_and(expression):
            return support_of_condition(expression)
        case ex.Call() if _is_zero_at_zero(expression):
            return _either([operand for operand in expression.operands if _fixed(operand) is None])
        case ex.Reduction(operation="sum" | "sor"):
            return both(support_of_domain(expression.domain), support_of_value(expression.body))
        case ex.SameLabel(pairs=ex.Reference() as pairs):
            return [[pairs]]
    return EVERYWHERE


def _of_factors(factors: ex.Factors) -> Support:
    if "*" not in factors.operators[1:] and all(map(_is_never_zero, factors.operands[1:])):
        return support_of_value(factors.operands[0])
    support = _of_all(factors.operands)
    return support if support == EVERYWHERE or _is_harmless(factors) else EVERYWHERE


def of_term(domain: ex.Domain, nonzero: ex.Expression | None) -> Callable[[], Support]:
    """Where the domain's condition may hold and `nonzero` may differ from zero. No random draw may be skipped."""

    def support() -> Support:
        if ex.random_draws(*domain.expressions(), *filter(None, [nonzero])):
            return EVERYWHERE
        support = support_of_condition(domain.condition)
        return support if nonzero is None else both(support, support_of_value(nonzero))

    return support


def recurring(domain: ex.Domain, more: Callable[[], Support] | None = None) -> Callable[[], Support]:
    """Where the domain's condition may hold, within `more`, for a statement that asks again and again."""
    tests = ex.conjuncts(domain.condition)
    lasting = [
        test for test in tests if isinstance(test, ex.SameLabel) or (type(test) is ex.Reference and test.arguments)
    ]
    known = _of_all(lasting)
    others = [test for test in tests if test not in lasting]

    def support() -> Support:
        result = both(known, _of_all(others)) if others else known
        return both(result, more()) if more and result else result

    return support


def support_beside(default: float, expression: ex.Expression) -> Support:
    """Where the expression may differ from a default value."""
    if default == 0:
        return support_of_value(expression)
    if _fixed(expression) == default:
        return []
    if (
        isinstance(expression, ex.Reference)
        and expression.symbol.default(expression.attribute) == default
        and not may_be_missing(expression.arguments)
    ):
        return [[expression]]
    return EVERYWHERE


def support_of_domain(domain: ex.Domain) -> Support:
    memberships = [reference for reference in domain.memberships if len(reference.arguments) > 1]
    return both([memberships], support_of_condition(domain.condition))


def support_of_condition(condition: ex.Expression | None) -> Support:
    return _of_all(ex.conjuncts(condition))


def _of_all(expressions: Iterable[ex.Expression]) -> Support:
    support = EVERYWHERE
    for expression in expressions:
        if not (support := both(support, support_of_value(expression))):
            break
    return support


def both(left: Support, right: Support) -> Support:
    if left is EVERYWHERE or right is EVERYWHERE:
        return right if left is EVERYWHERE else left
    if len(left) == len(right) == 1:
        return [left[0] + right[0]]
    if len(left) * len(right) > _MOST_ALTERNATIVES:
        return min(left, right, key=len)
    return [first + second for first in left for second in right]


def _either(expressions: Iterable[ex.Expression]) -> Support:
    alternatives: Support = []
    for expression in expressions:
        alternatives += support_of_value(expression)
        if not all(alternatives) or len(alternatives) > _MOST_ALTERNATIVES:
            return EVERYWHERE
    return alternatives


def _is_zero_at_zero(call: ex.Call) -> bool:
    """Such as `p(i) > 0`, `p(i)**2` or `max(p(i), q(i))`."""
    try:
        return call.function.scalar(*(_fixed(operand) or 0.0 for operand in call.operands)) == 0
    except DomainError:
        return False


def _fixed(expression: ex.Expression) -> float | None:
    """The value of a constant or a scalar, which may have a sign."""
    if type(expression) is ex.Reference:
        return None if expression.arguments else expression.symbol.records(expression.attribute).known[()]
    if type(expression) is ex.Terms and len(expression.operands) == 1:
        value = _fixed(expression.operands[0])
        return negate(value) if value is not None and expression.operators == ("-",) else value
    return expression.value if isinstance(expression, ex.Constant) else None


def _is_harmless(expression: ex.Expression) -> bool:
    parts = [expression]
    for part in parts:
        if type(part) is ex.Reference:
            if part.symbol.records(part.attribute).may_be_unknown:
                return False
        elif not _is_harmless_operation(part):
            return False
        parts += part.children()
    return True


def _is_harmless_operation(part: ex.Expression) -> bool:
    match part:
        case ex.Factors():
            divisors = compress(part.operands, map("/".__eq__, part.operators))
            return "/" not in part.operators or all(map(_is_never_zero, divisors))
        case ex.Call():
            return part.function.name in ex.TOTAL_FUNCTIONS or part.endogenous
        case ex.Constant():
            return part.value == part.value
    return not isinstance(part, (ex.Query, ex.LabelProperty))


def _is_never_zero(divisor: ex.Expression) -> bool:
    """A constant, a scalar, or a parameter with a number for every tuple of its declared domain."""
    if (value := _fixed(divisor)) is not None:
        return abs(value) > 0
    if not isinstance(divisor, ex.Reference) or may_be_missing(divisor.arguments):
        return False
    records, domain = divisor.symbol.records(divisor.attribute), divisor.symbol.domain or ()
    is_full = all(domain) and len(records) == math.prod(len(over.records()) for over in domain if over)
    return is_full and bool((np.abs(records.values) > 0).all())
