"""GAMS evaluates a product only where its factors have records: `a(i)/b(i)*c(i)` never divides where c is zero.

The rule is written into the program as a `$`, so assignments, sums, equations and ports all follow it.
"""

from __future__ import annotations

from itertools import takewhile

from ...base.diagnostics import Location
from . import expressions as ex

_Step = tuple[str, ex.Expression, Location]


def product(factors: ex.Factors) -> ex.Expression:
    """A division is carried out whatever its numerator, so each run of factors up to a `/` is guarded by itself."""
    if not factors.traits & ex.RISK_BY_INDEX or not any(map(guards, factors.operands)) or ex.random_draws(factors):
        return factors
    done: list[_Step] = []
    for step in zip(factors.operators, factors.operands, factors.places, strict=True):
        if ex.may_divide_by_zero(*step[:2]) and isinstance(guarded := _guarded(done), ex.SparseProduct):
            done = [("*", guarded, factors.places[0])]
        done.append(step)
    return _guarded(done)


def _guarded(steps: list[_Step]) -> ex.Expression:
    factors = ex.Factors(*zip(*steps, strict=True))
    condition = ex.conjunction(guards(factors), factors.places[0]) if len(steps) > 1 else None
    return ex.SparseProduct(factors, condition) if condition and factors.traits & ex.RISK_BY_INDEX else factors


def guards(factor: ex.Expression) -> list[ex.Expression]:
    """Tests of indexed data that cannot fail themselves, and all hold where the factor is not zero."""
    match factor:
        case ex.Reference():
            return [factor] if factor.arguments and factor.attribute in ("", "l", "m") else []
        case ex.SameLabel():
            return [] if ex.may_fail(factor) else [factor]
        case ex.Conditional():
            if isinstance(factor, ex.SparseProduct):
                return [factor.condition]
            return ([] if ex.may_fail(factor.condition) else [factor.condition]) + guards(factor.value)
        case ex.Factors():
            steps = zip(reversed(factor.operators), reversed(factor.operands), strict=True)
            last_run = [operand for _, operand in takewhile(lambda step: not ex.may_divide_by_zero(*step), steps)]
            return [test for each in reversed(last_run) for test in guards(each)]
        case ex.Call() if not factor.endogenous and any(map(guards, factor.operands)):
            return [] if ex.may_fail(factor) else [factor]
        case ex.Terms() if not factor.endogenous and all(map(guards, factor.operands)):
            return [] if ex.may_fail(factor) else [factor]
        case ex.Reduction(operation="sum") if not factor.endogenous:
            return [] if ex.may_fail(factor) else [factor]
    return []
