"""Points that pass the check without solving anything, because levels have slid towards zero or infinity."""

from __future__ import annotations

import numpy as np

from ...base.arithmetic.values import Floats
from .. import verification
from . import singularity
from .scaled import Problem

_GROWTH = 1e3
_ROUNDING = 1e-14
_CONVERGED = 1e-12


def found_at(problem: Problem, x: Floats) -> str:
    """What to tell the user; empty for a true solution."""
    if verification.has_collapsed(problem.system, x):
        return "levels shrank towards zero without solving the rows; does the model fix a numeraire?"
    if _has_run_away(problem, x):
        return "levels grew without solving the rows; do some of the rows contradict each other?"
    return ""


def _has_run_away(problem: Problem, x: Floats) -> bool:
    """Whether a row holds only because some levels have grown until its other terms hardly count, as in x = x + 1.

    Other terms may grow along, as a quantity's does with its price. Then only a singular Jacobian tells.
    """
    system, instance = problem.system, problem.system.instance
    has_grown = np.abs(x) > _GROWTH * np.maximum(np.abs(instance.start), 1.0)
    if not has_grown.any():
        return False
    terms = np.nan_to_num(np.abs(system.jacobian(x) * x[system.columns]), posinf=0.0)
    grown, others = (system.row_sums(terms * (has_grown[system.columns] == side)) for side in (True, False))
    levels = system.values(x)
    sides = np.abs(
        np.clip(levels, instance.row_lower, instance.row_upper)
        if instance.right_sides is None
        else instance.right_sides
    )
    others += sides
    misses, least = verification.misses(system, x, levels), verification.ABSOLUTE_TOLERANCE
    if ((misses > least * (1 + others) + _ROUNDING * grown) & (grown > 0) & (others > 0)).any():
        return True
    is_swamped = (sides > least) & (sides < verification.RELATIVE_TOLERANCE * grown)
    is_excused = (misses > least + _CONVERGED * (grown + others)) & (grown > 0)
    return bool((is_swamped | is_excused).any()) and singularity.is_singular(problem, x)
