"""Takes the rows that define one variable from a few others out of a linear system, many at a time.

Most rows of a CGE model are of that kind. What is left is small, and a general sparse LU orders it far better.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ....base.arithmetic.values import Floats, Ints, Mask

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
            rest = matrix[other_rows]
            beside, below = sparse.diags_array(1 / pivots) @ matrix[rows][:, other_columns], rest[:, columns]
            self._rounds.append(_Round(pivots, beside, below.tocsc()))
            splits.append((rows, columns, other_rows, other_columns))
            matrix = rest[:, other_columns] - below @ beside
        self.core = matrix
        # Rows and columns are renumbered in their order of elimination, so that a solve works on slices.
        self._rows = self._columns = np.arange(matrix.shape[0])
        for each, (rows, columns, other_rows, other_columns) in zip(self._rounds[::-1], splits[::-1], strict=True):
            for part, order in ((each.below, self._rows), (each.beside, self._columns)):
                part.indices[:], part.has_sorted_indices = _inverse(order)[part.indices], False
            self._rows = np.concatenate([rows, other_rows[self._rows]])
            self._columns = np.concatenate([columns, other_columns[self._columns]])

    def solve(self, right_side: Floats, solve_core: Callable[[Floats], Floats]) -> Floats:
        work, end = right_side[self._rows], 0
        for pivots, _, below in self._rounds:
            start, end = end, end + len(pivots)
            work[start:end] /= pivots
            work[end:] -= below @ work[start:end]
        work[end:] = solve_core(work[end:])
        for pivots, beside, _ in reversed(self._rounds):
            work[end - len(pivots) : end] -= beside @ work[end:]
            end -= len(pivots)
        solution = np.empty(len(work))
        solution[self._columns] = work
        return solution


def row_maxima(matrix: Any) -> Floats:
    """The size of each row's largest entry; 1 for an empty row."""
    maxima, is_used = np.ones(matrix.shape[0]), np.diff(matrix.indptr) > 0
    maxima[is_used] = np.maximum.reduceat(np.abs(matrix.data), matrix.indptr[:-1][is_used])
    return maxima


def _independent_pivots(matrix: Any) -> tuple[Ints, Ints, Floats]:
    """Large entries that cause little fill (Markowitz's rule), none of them in another's row or column."""
    height, width = matrix.shape
    row_counts, columns = np.diff(matrix.indptr), matrix.indices
    rows, sizes = np.repeat(np.arange(height), row_counts), np.abs(matrix.data)
    largest = row_maxima(matrix)
    across, down = row_counts[rows].astype(float), np.bincount(columns, minlength=width)[columns]
    fill = (across - 1) * (down - 1) - (across + down - 1)
    entries = np.flatnonzero((fill <= _MOST_FILL) & (sizes >= np.maximum(_SMALLEST_PIVOT * largest, _NOISE)[rows]))
    # Ties are broken as if by lot: in order, a chain of equal rows would yield a single pivot.
    entries = entries[np.argsort(fill[entries] + entries * 0.6180339887 % 1)]
    entries = entries[_is_first(rows[entries], height)]
    entries = entries[_is_first(columns[entries], width)]
    ranks = np.full(height, -1), np.full(width, -1)
    ranks[0][rows[entries]] = ranks[1][columns[entries]] = np.arange(len(entries))
    entries = entries[_without_clashes(ranks[0][rows], ranks[1][columns], len(entries))]
    return rows[entries], columns[entries], matrix.data[entries]


def _without_clashes(first: Ints, second: Ints, count: int) -> Mask:
    """Of candidates that are numbered from the best, chooses some of which no two stand as a pair in the lists."""
    is_clash = (first >= 0) & (second >= 0) & (first != second)
    better, worse = np.minimum(first, second)[is_clash], np.maximum(first, second)[is_clash]
    is_chosen, is_open = np.zeros(count, bool), np.ones(count, bool)
    for _ in range(_PASSES):
        wins = is_open.copy()
        wins[worse[is_open[better]]] = False
        is_chosen |= wins
        is_open[wins] = is_open[worse[wins[better]]] = False
    return is_chosen


def _is_first(numbers: Ints, count: int) -> Mask:
    places, firsts = np.arange(len(numbers)), np.full(count, len(numbers))
    np.minimum.at(firsts, numbers, places)
    is_first: Mask = firsts[numbers] == places
    return is_first


def _inverse(order: Ints) -> Ints:
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return places
