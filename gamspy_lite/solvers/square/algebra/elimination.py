"""Takes the rows that define one variable from a few others out of a linear system, many at a time.

Most rows of a CGE model are of that kind. What is left is small, and a general sparse LU orders it far better.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ....base.arithmetic.values import Floats, Ints

_SMALLEST_PIVOT = 0.01
"""As a share of its row's largest entry."""
_NOISE = 1e-8
"""Rows start with a largest entry of 1. One that has cancelled to less than this gives no pivot."""
_MOST_FILL = 100
"""New entries that one pivot may cause, beyond those that it removes."""
_LEAST_SHARE = 0.03
_FEWEST_PIVOTS = 100
SMALL = 300
"""Up to this many rows, neither elimination nor a good ordering saves what it costs."""
_PASSES = 3
_GOLDEN = np.uint32(0.6180339887 * 2**32)


class _Round(NamedTuple):
    """The matrix is [[D, B], [C, E]], with D diagonal. What remains of it is E - C D⁻¹ B."""

    pivots: Floats
    beside: Any
    """D⁻¹ B, stored by rows."""
    below: Any
    """C, stored by columns."""


class Elimination:
    """Of a square matrix that is stored by rows, without zeros. Rounds are taken for as long as they pay."""

    def __init__(self, matrix: Any) -> None:
        self._rounds: list[_Round] = []
        splits = []
        while matrix.nnz and (size := matrix.shape[0]) > SMALL:
            rows, columns, pivots = _independent_pivots(matrix)
            if len(rows) < max(_LEAST_SHARE * size, _FEWEST_PIVOTS):
                break
            other_rows, other_columns = (np.delete(np.arange(size), chosen) for chosen in (rows, columns))
            beside = sparse.diags_array(1 / pivots) @ matrix[rows][:, other_columns]
            matrix = matrix[other_rows]
            self._rounds.append(_Round(pivots, beside, matrix[:, columns].tocsc()))
            splits.append((rows, columns, other_rows, other_columns))
            matrix = matrix @ _substitution(beside, columns, other_columns)
        self.core = matrix
        # Rows and columns are renumbered in their order of elimination, so that a solve works on slices.
        self._rows = self._places = np.arange(matrix.shape[0])
        for each, (rows, columns, other_rows, other_columns) in zip(self._rounds[::-1], splits[::-1], strict=True):
            for part, places in ((each.below, _inverse(self._rows)), (each.beside, self._places)):
                part.indices[:], part.has_sorted_indices = places[part.indices], False
            self._rows = np.concatenate([rows, other_rows[self._rows]])
            self._places = _inverse(np.concatenate([columns, other_columns[_inverse(self._places)]]))

    def solve(self, right_side: Floats, solve_core: Callable[[Floats], Floats]) -> Floats:
        work, end = right_side.take(self._rows), 0
        for pivots, _, below in self._rounds:
            start, end = end, end + len(pivots)
            work[start:end] /= pivots
            work[end:] -= below @ work[start:end]
        work[end:] = solve_core(work[end:])
        for pivots, beside, _ in reversed(self._rounds):
            work[end - len(pivots) : end] -= beside @ work[end:]
            end -= len(pivots)
        return work.take(self._places)


def row_maxima(matrix: Any) -> Floats:
    """The size of each row's largest entry; 1 for an empty row."""
    maxima, is_used = np.ones(matrix.shape[0]), np.diff(matrix.indptr) > 0
    maxima[is_used] = np.maximum.reduceat(np.abs(matrix.data), matrix.indptr[:-1][is_used])
    return maxima


def _substitution(beside: Any, columns: Ints, other_columns: Ints) -> Any:
    """Gives all columns in terms of the other columns, so that one product both selects and subtracts."""
    stacked = sparse.vstack([-beside, sparse.eye_array(len(other_columns), format="csr")], format="csr")
    return stacked[_inverse(np.concatenate([columns, other_columns]))]


def _independent_pivots(matrix: Any) -> tuple[Ints, Ints, Floats]:
    """Large entries that cause little fill (Markowitz's rule), none of them in another's row or column."""
    size, counts = matrix.shape[0], np.diff(matrix.indptr)
    entries, rows = _candidates(matrix)
    columns = matrix.indices[entries]
    row_ranks, column_ranks = np.full((2, size), -1, np.int32)
    row_ranks[rows] = column_ranks[columns] = np.arange(len(entries))
    chosen = _without_clashes(np.repeat(row_ranks, counts), column_ranks.take(matrix.indices), len(entries))
    chosen = chosen[np.argsort(rows[chosen])]  # Neighbours in the model stay so in memory.
    return rows[chosen], columns[chosen], matrix.data[entries[chosen]]


def _candidates(matrix: Any) -> tuple[Ints, Ints]:
    """At most one entry of each row and of each column, the best first; and their rows."""
    size, counts, columns = matrix.shape[0], np.diff(matrix.indptr), matrix.indices
    # A pivot with a entries across and d down makes (a - 1)(d - 1) new ones, and removes a + d - 1.
    across, down = ((each - 2).astype(np.float32) for each in (counts, np.bincount(columns, minlength=size)))
    fill = np.repeat(across, counts) * down.take(columns) - 2
    is_large = np.abs(matrix.data) >= np.repeat(np.maximum(_SMALLEST_PIVOT * row_maxima(matrix), _NOISE), counts)
    entries = np.flatnonzero(is_large & (fill <= _MOST_FILL))
    # Ties are broken as if by lot: in order, a chain of equal rows would yield a single pivot.
    costs = fill[entries] + (entries.astype(np.uint32) * _GOLDEN) / 2**32
    rows = np.repeat(np.arange(size, dtype=np.int32), counts)[entries]
    best = _cheapest(costs, rows, size)
    best = best[_cheapest(costs[best], columns[entries[best]], size)]
    best = best[np.argsort(costs[best])]
    return entries[best], rows[best]


def _cheapest(costs: Floats, groups: Ints, count: int) -> Ints:
    """The place of one least cost in each group."""
    least, places = np.full(count, np.inf), np.full(count, -1)
    np.minimum.at(least, groups, costs)
    winners = np.flatnonzero(costs == least.take(groups))
    places[groups[winners]] = winners
    return places[places >= 0]


def _without_clashes(first: Ints, second: Ints, count: int) -> Ints:
    """Of candidates that are numbered from the best, chooses some of which no two stand as a pair in the lists."""
    better, worse = np.minimum(first, second), np.maximum(first, second)
    is_clash = (better >= 0) & (better != worse)
    is_chosen, is_open = np.zeros(count, bool), np.ones(count, bool)
    for _ in range(_PASSES):
        better, worse = better.compress(is_clash), worse.compress(is_clash)
        wins = is_open.copy()
        wins[worse] = False
        is_chosen |= wins
        is_open[wins] = is_open[worse.compress(wins.take(better))] = False
        is_clash = is_open.take(better) & is_open.take(worse)
    return np.flatnonzero(is_chosen)


def _inverse(order: Ints) -> Ints:
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return places
