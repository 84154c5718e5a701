"""The methods for a square system, cheapest first. Each is given up as soon as it stalls."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...base.arithmetic.values import Floats
from ..instance import Budget
from . import complementarity, interior, newton
from .newton import HASTY, PATIENT, Effort
from .scaled import Problem, Scaled

Rung = Callable[[Problem, Floats, Budget], Floats]
"""From a start to the best point that it finds."""

_FIRST = HASTY._replace(most=10)
"""From far away, plain steps crawl down a high power without ever stalling."""
_BRIEF = Effort(3, 0.5, 8)
_EXACT = 1e-9
_MOST_INSTALMENTS = 60
_MANY_AT_BOUNDS = 0.2


def attempts(problem: Problem, start: Floats, budget: Budget, rungs: list[Rung]) -> Iterator[Floats]:
    """Points for the caller to judge. Each rung's is followed by a few more steps, in the units of that point."""
    for rung in rungs:
        if budget.is_spent:
            return
        yield (x := rung(problem, start, budget))
        if not np.array_equal(x, start):
            yield _continued(problem, x, budget, _BRIEF)


def polished(problem: Problem, x: Floats, budget: Budget) -> Floats:
    """A point can pass the check while steps still gain, and printed results need all their digits."""
    scaled = Scaled(problem, x)
    is_exact = np.abs(scaled.equations().residual(scaled.start)).max(initial=0.0) <= _EXACT
    return x if is_exact else _continued(problem, x, budget, _BRIEF._replace(most=HASTY.most))


def quick_rungs(problem: Problem, start: Floats) -> list[Rung]:
    smooth: list[Rung] = [
        partial(_direct, effort=_FIRST),
        _in_ratios,
        partial(_direct, effort=HASTY, in_logarithms=True),
    ]
    if len(problem.rows) != len(problem.columns):
        return smooth  # Rows that follow from each other would contradict each other once they were shifted.
    if not (problem.is_complementary and np.isfinite([problem.lower, problem.upper]).any()):
        return [*smooth, _in_instalments]
    semismooth = partial(complementarity.semismooth, effort=HASTY)
    near, far = (partial(interior.solve, push=push) for push in (0.1, 100.0))
    levels = start[problem.columns]
    if problem.system.instance.is_linear:
        return [semismooth, far, near]
    if np.mean((levels <= problem.lower) | (levels >= problem.upper)) > _MANY_AT_BOUNDS:
        return [semismooth, near, *smooth, far, _in_instalments]
    return [*smooth, semismooth, near, _in_instalments, far]


def slow_rungs(problem: Problem) -> list[Rung]:
    if not problem.is_complementary:
        direct = partial(_direct, effort=PATIENT)
        return [direct, partial(direct, in_logarithms=True), partial(direct, is_scaled=False)]
    semismooth, smoothed = partial(complementarity.semismooth, effort=PATIENT), complementarity.smoothed
    plain = [partial(rung, is_plain=True) for rung in (smoothed, semismooth)]
    return [semismooth, complementarity.proximal, smoothed, *plain]


def _continued(problem: Problem, x: Floats, budget: Budget, effort: Effort) -> Floats:
    return (complementarity.semismooth if problem.is_complementary else _direct)(problem, x, budget, effort)


def _direct(
    problem: Problem, x: Floats, budget: Budget, effort: Effort, in_logarithms: bool = False, is_scaled: bool = True
) -> Floats:
    scaled = Scaled(problem, x, is_scaled)
    y = newton.iterate(scaled.equations(in_logarithms=in_logarithms), scaled.start, budget, effort)
    return complementarity.settled(scaled, y) if problem.is_complementary else scaled.point(y)


def _in_ratios(problem: Problem, x: Floats, budget: Budget) -> Floats:
    from .ratios import Ratios  # It needs SciPy.

    ratios = Ratios(problem, x)
    y = newton.iterate(ratios.equations(in_logarithms=True), ratios.start, budget, HASTY)
    return complementarity.settled(ratios, y) if problem.is_complementary else ratios.point(y)


def _in_instalments(problem: Problem, x: Floats, budget: Budget) -> Floats:
    """Shifts the rows so that the start solves them, and takes the shift away in steps. Returns how far it got."""
    scaled = Scaled(problem, x)
    excess = scaled.equations().residual(scaled.start) / scaled.weights
    share, step = 1.0, 0.25
    for _ in range(_MOST_INSTALMENTS):
        if not share or step < 1e-3 * share or budget.is_spent:
            break
        scaled, target = Scaled(problem, x), max(share - step, 0.0)
        shift = -target * excess * scaled.weights
        y = newton.corrected(scaled.equations(shift), scaled.start, budget)
        if y is None and problem.is_complementary:
            y = newton.corrected(complementarity.fischer(scaled, shift), scaled.start, budget)
        x, share, step = (x, share, min(step, share) / 4) if y is None else (scaled.point(y), target, step * 2)
    return x
