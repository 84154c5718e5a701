"""Finds which rows of a singular Jacobian depend on each other, and which columns it leaves open."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats, Ints
from .. import structure
from .algebra.probe import generic_vector
from .scaled import Problem, Scaled

_NULL = 1e-9
"""A singular value below this counts as zero. Each row's largest entry is 1."""
_FIRST_PROBES, _MOST_PROBED_ENTRIES = 4, 5_000_000


class Singularity(NamedTuple):
    deficiency: int
    rows: Ints
    columns: Ints


def is_singular(problem: Problem, x: Floats) -> bool:
    """A singular Jacobian misses a generic vector by about one part in the root of its length."""
    if not (size := len(problem.rows)) or size != len(problem.columns):
        return False
    return problem.linear.solve(_jacobian(problem, x), generic_vector(size), min(1e-4, 0.01 / size**0.5)) is None


def find(problem: Problem, x: Floats) -> Singularity | None:
    """None where the Jacobian is regular. The rows and columns are those that its null vectors touch."""
    if not is_singular(problem, x):
        return None
    null, size = _null_vectors(_jacobian(problem, x)), len(problem.rows)
    if not null.size:
        return None
    weights = np.linalg.norm(null, axis=1)
    is_touched = weights > 1e-6 * weights.max()
    rows, columns = np.sort(problem.rows[is_touched[:size]]), problem.columns[is_touched[size:]]
    return Singularity((null.shape[1] + 1) // 2, rows, columns)


def everywhere(problem: Problem) -> Singularity | None:
    """What is singular at an arbitrary point near the start, as where one row repeats others with another constant.

    The point at which a solver gives up says nothing, since every least miss is singular.
    """
    x, columns = problem.system.instance.start.copy(), problem.columns
    steps = (0.05 + columns * 0.618 % 0.1) * np.where(x[columns] == 0, 1.0, np.abs(x[columns]))
    steps = np.minimum(steps, (problem.upper - problem.lower) / 3)
    x[columns] += np.where(x[columns] + steps < problem.upper, steps, -steps)
    # Inside its bounds, a variable of an MCP is no longer held where it may well be at a solution.
    is_telling = not (problem.is_complementary and np.isfinite([problem.lower, problem.upper]).any())
    return find(problem, x) if is_telling and np.isfinite(problem.slopes(x)).all() else None


def of_pattern(problem: Problem) -> Singularity | None:
    """What is singular at every point. A row of an MCP may also be met by its column's bound, if that has one."""
    is_bounded = np.isfinite([problem.lower, problem.upper]).any(axis=0) & problem.is_complementary
    has_own, at_column = np.array(is_bounded), problem.at_entries(np.arange(len(problem.rows), dtype=np.int32))
    has_own[problem.at_row[problem.at_row == at_column]] = True
    if has_own.all():
        return None
    own, everything = np.flatnonzero(is_bounded), np.ones(len(problem.rows), bool)
    entries = np.concatenate([problem.at_row, own]), np.concatenate([at_column, own])
    rows, columns = structure.unbalanced_parts(*entries, everything, everything)
    deficiency = len(rows) - len(np.unique(entries[1][np.isin(entries[0], rows)]))
    return Singularity(deficiency, np.sort(problem.rows[rows]), problem.columns[columns]) if deficiency else None


def _jacobian(problem: Problem, x: Floats) -> Any:
    scaled = Scaled(problem, x)
    return scaled.equations().jacobian(scaled.start)


def _null_vectors(matrix: Any) -> Floats:
    """An orthonormal basis for the left and right null vectors together, each stacked on the other's zeros.

    They are found by inverse iteration. In a large model with thousands of them, only some are.
    """
    from scipy import sparse

    from .algebra.factors import Factors
    from .algebra.lu import SingularError

    matrix = sparse.coo_array(matrix)
    both = sparse.block_array([[None, matrix], [matrix.T, None]], format="csr")
    size = both.shape[0]
    try:
        factors = Factors(both + sparse.eye_array(size) * _NULL / 100)
    except SingularError:
        return np.empty((size, 0))
    count, random = _FIRST_PROBES, np.random.default_rng(0)
    while True:
        basis = random.standard_normal((size, min(count, size)))
        for _ in range(3):
            basis = np.linalg.qr(np.column_stack([factors.solve(probe) for probe in basis.T]))[0]
        _, values, turns = np.linalg.svd(both @ basis, full_matrices=False)
        null: Floats = basis @ turns[values < _NULL].T
        if null.shape[1] < count or 4 * count * size > _MOST_PROBED_ENTRIES:
            return null
        count *= 4
