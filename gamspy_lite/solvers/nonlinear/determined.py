"""Newton's method for a nonlinear program whose equalities alone decide the point.

IPOPT needs independent equalities. A CGE model that states every market has one too many, by Walras' law.
"""

from __future__ import annotations

import numpy as np

from ...base.arithmetic.values import Floats
from ..instance import Budget
from ..presolve import Reduced
from ..square import illusions, ladder
from ..square.algebra import steps
from ..square.scaled import Problem, Scaled
from .ipopt import SUCCEEDED
from .program import Outcome

_PATIENT_ROWS = 2000
"""Up to this size the slow rungs are cheap, and IPOPT is no help with redundant rows."""


def solve(reduced: Reduced, budget: Budget, start: Floats) -> Outcome | None:
    """None unless the equalities hold, and multipliers explain the objective's slope. Those are of least norm."""
    system, columns, origin = reduced.system, reduced.columns, reduced.point.copy()
    if system.instance.type == "cns":
        return None  # IPOPT is asked about a CNS only after this ladder has failed.
    origin[columns] = start[columns]
    problem = Problem(system, reduced.equalities, columns)
    rungs = ladder.quick_rungs(problem, origin)
    if len(problem.columns) < len(problem.rows) <= _PATIENT_ROWS:
        rungs += ladder.slow_rungs(problem)
    for x in ladder.attempts(problem, origin, budget, rungs):
        scaled = Scaled(problem, x)
        holds = np.abs(scaled.function(scaled.start)).max(initial=0.0) <= 1e-9
        if holds and not illusions.found_at(problem, reduced.full_point(x[columns])):
            return _with_multipliers(reduced, scaled, x)
    return None


def _with_multipliers(reduced: Reduced, scaled: Scaled, x: Floats) -> Outcome | None:
    gradient, transposed = reduced.objective_gradient(x) * scaled.units, scaled.jacobian(scaled.start).T
    multipliers = np.zeros(reduced.system.instance.row_count)
    if gradient.any():
        shares = steps.LinearSolver().solve(transposed, -gradient, 1e-10)
        shares = steps.least_squares(transposed, gradient, 0.0) if shares is None else shares
        if shares is None or not np.linalg.norm(transposed @ shares + gradient) <= 1e-7 * np.linalg.norm(gradient):
            return None
        multipliers[reduced.equalities] = shares * scaled.weights
    return Outcome(SUCCEEDED, x[reduced.columns], multipliers[reduced.rows], np.zeros(len(gradient)), {})
