"""Checks a point against the rows and bounds, whatever the solver said of it."""

from __future__ import annotations

import numpy as np

from ..base.arithmetic.values import INF, Floats, Mask
from .instance import Instance, Solution
from .system import System

ABSOLUTE_TOLERANCE = 1e-6
RELATIVE_TOLERANCE = 1e-9
"""A row may also miss by what moving each variable by this share of its level would mend."""
INTEGER_TOLERANCE = 1e-5


def tolerances(system: System, x: Floats) -> Floats:
    """Weighing slopes by levels keeps a steep function near zero from excusing a real miss."""
    return ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * row_sizes(system, x)


def row_sizes(system: System, x: Floats) -> Floats:
    terms = np.abs(system.jacobian(x) * x[system.columns])
    return system.row_sums(np.where(np.isfinite(terms), terms, 0.0))


def misses(system: System, x: Floats, row_levels: Floats) -> Floats:
    """How far each row is from holding; or if it has a partner, from being complementary to that column."""
    instance = system.instance
    plain = np.maximum(np.maximum(instance.row_lower - row_levels, row_levels - instance.row_upper), 0.0)
    plain[~np.isfinite(row_levels)] = np.nan
    if instance.partners is None:
        return plain
    assert instance.right_sides is not None and instance.signs is not None
    function, partners = instance.signs * (row_levels - instance.right_sides), instance.partners
    own = x[partners]
    missed = np.abs(np.clip(function, own - instance.upper[partners], own - instance.lower[partners]))
    missed[np.isinf(function) & (missed > 0)] = np.nan
    return np.where(partners < 0, plain, np.where((instance.lower < instance.upper)[partners], missed, 0.0))


def violations(system: System, x: Floats) -> tuple[Floats, Floats]:
    """The row levels, and the misses that exceed the tolerance. NaN marks an undefined row."""
    row_levels = system.values(x)
    missed = misses(system, x, row_levels)
    if (missed <= ABSOLUTE_TOLERANCE).all():  # No row's tolerance is less, so the Jacobian is not needed.
        return row_levels, np.zeros(len(missed))
    return row_levels, np.where(missed <= tolerances(system, x), 0.0, missed)


def redefined_rows(instance: Instance, solution: Solution) -> Mask:
    """Rows of an MCP whose stated relation fails, as it may where their variable sits at a bound."""
    if instance.partners is None or solution.levels is None:
        return np.zeros(instance.row_count, bool)
    levels = solution.row_levels
    missed = np.maximum(instance.row_lower - levels, levels - instance.row_upper)
    fails = missed > ABSOLUTE_TOLERANCE * np.maximum(np.abs(levels), 1)
    is_redefined: Mask = fails & (instance.partners >= 0) & (solution.violations == 0)
    return is_redefined


def shortfall(system: System, x: Floats) -> float:
    """The worst violation: zero exactly where the point passes."""
    if not respects_columns(system, x):
        return INF
    worst = float(violations(system, x)[1].max(initial=0.0))
    return worst if worst == worst else INF


def has_collapsed(system: System, x: Floats) -> bool:
    """Whether rows hold only because their levels have shrunk, as when all prices of a CGE model slide towards zero.

    Rounding noise around a true zero also misses by much of its own size, but then zero itself passes.
    """
    instance = system.instance
    has_shrunk = (np.abs(x) < 1e-5 * np.abs(instance.start)) & (x != 0)
    if not has_shrunk.any():
        return False
    is_loose = misses(system, x, system.values(x)) > 1e-5 * row_sizes(system, x)
    is_suspect = has_shrunk & (system.column_sums(is_loose[system.rows]) > 0)
    return not is_feasible(system, np.clip(np.where(is_suspect, 0.0, x), instance.lower, instance.upper))


def respects_columns(system: System, x: Floats) -> bool:
    instance = system.instance
    slack = ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * np.abs(x)
    within = np.isfinite(x) & (x >= instance.lower - slack) & (x <= instance.upper + slack)
    is_zero = np.abs(x) <= ABSOLUTE_TOLERANCE
    if instance.semicontinuous is not None:
        within |= instance.semicontinuous & is_zero
    if instance.integer is not None:
        within &= ~instance.integer | (np.abs(x - np.round(x)) <= INTEGER_TOLERANCE)
    spreads = ((np.flatnonzero(~is_zero[columns]), width) for width, columns in instance.ordered_sets)
    return bool(within.all()) and all(len(used) == 0 or used[-1] - used[0] < width for used, width in spreads)


def is_feasible(system: System, x: Floats) -> bool:
    return not shortfall(system, x)
