"""Between sets, + is union, * is intersection and - is difference."""

from __future__ import annotations

from ....base.arithmetic.functions import FUNCTIONS, Function
from ....base.diagnostics import Location
from ....engine.data.symbols import Set
from ....engine.program import expressions as ex

LOGICAL_OPERATORS = ("not", "and", "or", "xor", "imp", "eqv")
_LEAVES = frozenset((ex.Constant, ex.Truth, ex.Unknown, ex.Reference))


def logical_call(function: Function, operands: list[ex.Expression], at: Location) -> ex.Expression:
    """As in a product, a zero on the left of `and` skips a right side that may fail."""
    operands = [each if isinstance(each, ex.Call) else as_logical(each) for each in operands]
    is_strict = function.name == "and" and not ex.may_fail(operands[1])
    return (ex.StrictAnd if is_strict else ex.Call)(function, tuple(operands), at)


def as_logical(expression: ex.Expression) -> ex.Expression:
    """An expression of which only the truth matters: a condition, or the value assigned to a set."""
    if type(expression) in _LEAVES:
        return expression
    match expression:
        case ex.Call() if expression.function.name in LOGICAL_OPERATORS:
            return ex.Call(
                expression.function, tuple([as_logical(each) for each in expression.operands]), expression.at
            )
        case ex.Terms() if "-" in expression.operators[1:] and _is_set_valued(expression):
            result = as_logical(expression.operands[0])
            for sign, operand in zip(expression.operators[1:], expression.operands[1:], strict=True):
                right = as_logical(operand)
                if sign == "-":
                    right = ex.Call(FUNCTIONS["not"], (right,), expression.at)
                result = ex.Call(FUNCTIONS["and" if sign == "-" else "or"], (result, right), expression.at)
            return result
        case ex.Terms() if _is_set_valued(expression):
            return ex.Terms(expression.operators, tuple(map(as_logical, expression.operands)), expression.at)
        case ex.Factors() if _is_set_valued(expression):
            return ex.Factors(expression.operators, tuple(map(as_logical, expression.operands)), expression.places)
        case ex.Conditional():
            return type(expression)(as_logical(expression.value), expression.condition)
        case ex.Reduction() if _is_set_valued(expression):
            return ex.Reduction(expression.operation, expression.domain, as_logical(expression.body))
    return expression


def counts_members(expression: ex.Expression) -> bool:
    """Whether it has another value as arithmetic on zeros and ones than as an operation on sets."""
    if type(expression) in _LEAVES or not expression.traits & ex.SUM:
        return False
    match expression:
        case ex.Conditional():
            return counts_members(expression.value)
        case ex.Terms() if _is_set_valued(expression):
            return True
        case ex.Reduction():
            return (expression.operation == "sum" and _is_set_valued(expression)) or counts_members(expression.body)
        case ex.Call() if expression.function.name in LOGICAL_OPERATORS:
            return False
    return any(map(counts_members, expression.children()))


def _is_set_valued(expression: ex.Expression) -> bool:
    if type(expression) in _LEAVES:
        return isinstance(expression.symbol, Set) if type(expression) is ex.Reference else type(expression) is ex.Truth
    match expression:
        case ex.Conditional():
            return _is_set_valued(expression.value)
        case ex.Reduction():
            return _is_set_valued(expression.body)
        case ex.Terms():
            return expression.operators[0] == "+" and all(map(_is_set_valued, expression.operands))
        case ex.Factors():
            return "/" not in expression.operators and all(map(_is_set_valued, expression.operands))
        case ex.Call():
            return expression.function.name in LOGICAL_OPERATORS and all(map(_is_set_valued, expression.operands))
    return isinstance(expression, ex.SameLabel)
