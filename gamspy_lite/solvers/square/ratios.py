"""Rows as the logarithm of a ratio: what a row adds up, over what it takes away.

A CGE model is made of products and powers, and of sums with slowly changing shares. In logarithms on both sides, of
rows and of levels, it is nearly linear, and Newton's method reaches a solution from much further away.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from ...base.arithmetic.values import Floats, Ints
from ..instance import Instance, Layer
from .algebra.steps import Columns
from .scaled import Problem, Scaled

_NOISE = 1e-9
_MOST_GROWTH = 1e6
"""Beyond it, rounding would hide that rows which contradict each other only seem to hold."""


class Ratios(Scaled):
    """Each row has the sign and the zeros that it had. One with an empty side at the reference stays near linear."""

    def __init__(self, problem: Problem, reference: Floats) -> None:
        super().__init__(problem, reference)
        system = problem.system
        separated, owners = _separated(system.instance)
        self._terms = system.of(separated)
        by_row = sparse.csr_array(
            (np.ones(len(owners)), (owners, np.arange(len(owners)))), (system.instance.row_count, len(owners))
        )
        self._sums = by_row[problem.rows]
        self._constants = system.instance.layers[-1].constant[problem.rows] - problem.right_sides
        self._cushions = np.zeros(len(problem.rows))
        smaller, larger = np.sort(self._sides(self._terms.values(reference)), axis=0)
        sizes = np.maximum(larger, 1 / np.abs(self.weights))
        self._cushions = np.where(smaller > _NOISE * np.minimum(sizes, 1.0), _NOISE * smaller, sizes)

    def function(self, y: Floats) -> Floats:
        added, taken = self._sides(self._terms.values(self.point(y)))
        return self.problem.signs * np.log(added / taken)

    def project(self, trial: Floats, origin: Floats) -> Floats:
        return super().project(np.clip(trial, -_MOST_GROWTH, _MOST_GROWTH), origin)

    def _slopes(self, x: Floats) -> Columns:
        terms, problem, sums = self._terms, self.problem, self._sums
        values = terms.values(x)
        added, taken = self._sides(values)
        slopes = sparse.csc_array((terms.jacobian(x), (terms.rows, terms.columns)), (len(values), len(x)))
        rows = np.repeat(np.arange(sums.shape[0]), np.diff(sums.indptr))
        own = values[sums.indices]
        sides = np.select([own > 0, own < 0], [added[rows], taken[rows]], np.maximum(added, taken)[rows])
        shares = sparse.csr_array((problem.signs[rows] / sides, sums.indices, sums.indptr), sums.shape)
        matrix: Any = sparse.csc_array(shares @ slopes[:, problem.columns] @ sparse.diags_array(self.units))
        return Columns(matrix.data, matrix.indices, matrix.indptr)

    def _sides(self, values: Floats) -> list[Floats]:
        return [
            self._sums @ np.maximum(sign * values, 0) + np.maximum(sign * self._constants, 0) + self._cushions
            for sign in (1, -1)
        ]


def _separated(instance: Instance) -> tuple[Instance, Ints]:
    """An instance in which each term is a row of its own, and the row that each came from."""
    *inner, last = instance.layers
    parts = [last.linear.rows, *(block.rows for block in last.blocks)]
    owners = np.concatenate(parts)
    linear, *numbers = np.split(np.arange(len(owners)), np.cumsum([len(part) for part in parts[:-1]], dtype=int))
    blocks = [block._replace(rows=own) for block, own in zip(last.blocks, numbers, strict=True)]
    zeros = np.zeros(len(owners))
    layers = [*inner, Layer(zeros, last.linear._replace(rows=linear), blocks)]
    return replace(instance, layers=layers, row_lower=zeros, row_upper=zeros), owners
