"""A damped sparse Newton method, with Levenberg-Marquardt steps where the Jacobian is singular or not square."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats
from ..instance import Budget
from .algebra.steps import LinearSolver, least_squares

_HALVINGS = 30
_MEMORY = 4
_MOST_BLOCKINGS = 3
_CLOSE = 1e-9

Projection = Callable[[Floats, Floats], Floats]
"""From a trial point and the point that the step starts at, to the point that is tried."""


class Equations(NamedTuple):
    residual: Callable[[Floats], Floats]
    jacobian: Callable[[Floats], Any]
    project: Projection
    linear: LinearSolver


class Effort(NamedTuple):
    """A run has stalled when `patience` steps have not brought the residual down to `share` of what it was."""

    patience: int
    share: float
    most: int
    tolerance: float = 1e-13

    def has_stalled(self, norms: list[float]) -> bool:
        recent, earlier = norms[-self.patience :], norms[: -self.patience]
        return len(norms) > self.most or (bool(earlier) and min(recent) > self.share * min(earlier))


HASTY, PATIENT = Effort(5, 0.5, 60), Effort(15, 0.99, 200)
_ROUGH = Effort(3, 0.5, 8, 1e-6)


def iterate(equations: Equations, x: Floats, budget: Budget, effort: Effort) -> Floats:
    """The best point found. The caller judges whether it is good enough."""
    residual = equations.residual(x)
    norms, best = [float(np.linalg.norm(residual))], x
    while np.abs(residual).max(initial=0.0) > effort.tolerance and not (budget.is_spent or effort.has_stalled(norms)):
        budget.iterations += 1
        budget.controls.watch.progress = f"step {budget.iterations}, residual {norms[-1]:.0e}"
        found = _step(equations, x, residual, max(norms[-_MEMORY:]), budget)
        if found is None:
            break
        x, residual = found
        norms.append(float(np.linalg.norm(residual)))
        best = x if norms[-1] <= min(norms) else best
    return best


def corrected(equations: Equations, x: Floats, budget: Budget) -> Floats | None:
    """A rough solution that is a few steps from x, if there is one."""
    x = iterate(equations, x, budget, _ROUGH)
    return x if np.abs(equations.residual(x)).max() <= _ROUGH.tolerance else None


def _step(
    equations: Equations, x: Floats, residual: Floats, ceiling: float, budget: Budget
) -> tuple[Floats, Floats] | None:
    jacobian, norm = equations.jacobian(x), float(np.linalg.norm(residual))
    # Near the end only rounding is left, and a step must really gain.
    is_close = norm < _CLOSE
    ceiling = norm / 2 if is_close else ceiling
    for damping in (0.0, 1e-6 * min(norm, 1.0), *(() if is_close else (min(norm, 1.0), 1e3))):
        if budget.controls.is_out_of_time:
            break
        if damping:
            direction = _damped_direction(equations, x, jacobian, residual, damping)
        else:
            direction = equations.linear.solve(jacobian, -residual, np.clip(max(norm, 1e-14 / norm), 1e-6, 1e-3))
        # A huge step comes from a matrix that is singular but for rounding.
        if direction is None or (not damping and np.abs(direction / np.maximum(np.abs(x), 1)).max() > 1e9 * norm):
            continue
        for halvings in range(1 if is_close else _HALVINGS if damping else _HALVINGS // 2):
            length = 0.5**halvings
            trial = equations.project(x + length * direction, x)
            trial_residual = equations.residual(trial)
            if np.linalg.norm(trial_residual) < ceiling - 1e-4 * length * norm and (trial != x).any():
                return trial, trial_residual
        if is_close:
            break
    return None


def _damped_direction(
    equations: Equations, x: Floats, jacobian: Any, residual: Floats, damping: float
) -> Floats | None:
    """If bounds spoil the step, the columns that they block are left out, so that the others make up for them."""
    is_moving = np.ones(len(x), bool)
    for _ in range(_MOST_BLOCKINGS):
        direction = least_squares(jacobian * is_moving, residual, damping)
        if direction is None:
            break
        change = equations.project(x + direction, x) - x
        is_blocked = (change == 0) & (np.abs(direction) > 1e-3 * np.abs(direction).max())
        if not is_blocked.any() or np.linalg.norm(residual + jacobian @ change) < np.linalg.norm(residual) / 2:
            break
        is_moving &= ~is_blocked
    return direction
