"""An infeasible primal-dual interior-point method, for an MCP with many active bounds.

Each bound gets a multiplier. The rows must equal the multipliers, and each multiplier times its column's distance
from the bound is led down to zero, by Mehrotra's predictor and corrector.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats
from ..instance import Budget
from . import complementarity, newton
from .scaled import Problem, Scaled

_EFFORT = newton.Effort(20, 0.5, 200)
_LEAST_GAP = 1e-18
_TO_BOUNDARY = 0.995
_REGULARISATION = 1e-10
_HALVINGS = 20
_MEMORY = 4


class _Point(NamedTuple):
    """Also a step. The distances are kept apart from the levels, where rounding would lose them."""

    levels: Floats
    distances: Floats
    multipliers: Floats

    def moved(self, step: _Point, length: float) -> _Point:
        return _Point(*(own + length * change for own, change in zip(self, step, strict=True)))

    def reach(self, step: _Point) -> float:
        """The length of step at which a distance or a multiplier is zero."""
        shrinking = max((-step.distances / self.distances).max(), (-step.multipliers / self.multipliers).max())
        return 1 / max(float(shrinking), 1e-9)

    @property
    def gap(self) -> float:
        return float(self.distances @ self.multipliers) / len(self.distances)


class _Path:
    def __init__(self, scaled: Scaled) -> None:
        self._scaled = scaled
        below, above = np.flatnonzero(np.isfinite(scaled.lower)), np.flatnonzero(np.isfinite(scaled.upper))
        self._columns = np.concatenate([below, above])
        self._sides = np.repeat([1.0, -1.0], [len(below), len(above)])
        self._bounds = np.concatenate([scaled.lower[below], scaled.upper[above]])

    def start(self, push: float) -> _Point:
        scaled = self._scaled
        margin = np.minimum(push, (scaled.upper - scaled.lower) / 4)
        levels = np.clip(scaled.start, scaled.lower + margin, scaled.upper - margin)
        pressures = np.nan_to_num(self._sides * scaled.function(levels)[self._columns], posinf=0.0)
        return _Point(levels, self._sides * (levels[self._columns] - self._bounds), np.maximum(pressures, 0) + push)

    def imbalance(self, point: _Point) -> Floats:
        return self._scaled.function(point.levels) - self._by_column(self._sides * point.multipliers)

    def error(self, point: _Point) -> float:
        return float(np.linalg.norm(self.imbalance(point)) / len(point.levels) ** 0.5 + point.gap)

    def advanced(self, point: _Point, ceiling: float) -> _Point | None:
        """The next point, if one has an error below the ceiling."""
        from .algebra.factors import Factors
        from .algebra.lu import SingularError

        stiffness = self._by_column(point.multipliers / point.distances) + _REGULARISATION
        matrix, imbalance = self._scaled.jacobian(point.levels, by_level=stiffness), self.imbalance(point)
        try:
            factors = Factors(matrix)
        except SingularError:
            return None

        def towards(products: Floats | float) -> _Point:
            wanted = products / point.distances - point.multipliers
            right_side = self._by_column(self._sides * wanted) - imbalance
            levels = factors.solve(right_side)
            levels += factors.solve(right_side - matrix @ levels)
            distances = self._sides * levels[self._columns]
            return _Point(levels, distances, wanted - point.multipliers / point.distances * distances)

        predictor = towards(0.0)
        reach = min(point.reach(predictor), 1.0)
        target = point.gap * min(point.moved(predictor, reach).gap / point.gap, 0.9) ** 3
        step = towards(target - reach * predictor.distances * predictor.multipliers)
        if point.reach(step) < 0.1:
            step = max(step, towards(point.gap / 2), key=point.reach)
        length = min(_TO_BOUNDARY * point.reach(step), 1.0)
        trials = (point.moved(step, length * 0.5**halvings) for halvings in range(_HALVINGS))
        return next((trial for trial in trials if self.error(trial) < ceiling), None)

    def _by_column(self, per_bound: Floats) -> Floats:
        return np.bincount(self._columns, per_bound, len(self._scaled.start)).astype(float, copy=False)


def solve(problem: Problem, x: Floats, budget: Budget, push: float) -> Floats:
    """`push` is how far inside the bounds the path starts, in units of the levels. Some bound must be finite."""
    scaled = Scaled(problem, x)
    path = _Path(scaled)
    best = point = path.start(push)
    errors = [path.error(point)]
    while point.gap > _LEAST_GAP and not (budget.is_spent or _EFFORT.has_stalled(errors)):
        budget.iterations += 1
        budget.controls.watch.progress = f"step {budget.iterations}, residual {errors[-1]:.0e}"
        # A linear model's steps are exact, and its error may have to rise before the path leads down.
        ceiling = np.inf if problem.system.instance.is_linear else 2 * max(errors[-_MEMORY:])
        if (found := path.advanced(point, ceiling)) is None:
            break
        point = found
        errors.append(path.error(point))
        best = point if errors[-1] <= min(errors) else best
    return complementarity.settled(scaled, best.levels)
