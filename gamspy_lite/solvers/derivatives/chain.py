"""The chain rule over an instance's layers: where the Jacobian has entries, and how the terms' slopes add up to them.

The slopes of a layer are its linear coefficients, followed by the gradient of each term of each block.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats, Ints, Mask
from ..instance import Layer, pattern


class _Substitution(NamedTuple):
    """Replaces each entry whose input is a value of one layer by entries for that value's own inputs."""

    is_replaced: Mask
    outer_places: Ints
    inner_places: Ints
    """These two add up the entries that are repeated on either side."""
    counts: Ints
    picks: Ints
    """How many inner entries each outer one meets, and which."""

    def applied(self, slopes: Floats, layer_slopes: Floats) -> Floats:
        outer = np.bincount(self.outer_places, slopes[self.is_replaced])
        inner = np.bincount(self.inner_places, layer_slopes)
        return np.concatenate([slopes[~self.is_replaced], np.repeat(outer, self.counts) * inner[self.picks]])


class Chain:
    """`rows` and `columns` place the Jacobian's entries, sorted by column and then by row."""

    def __init__(self, layers: list[Layer], column_count: int) -> None:
        rows, columns, self._substitutions = traced(layers, column_count)
        rows, columns, self._places = pattern(rows, columns, len(layers[-1].constant))
        self.rows, self.columns = rows.astype(np.intp), columns.astype(np.intp)
        self.is_curved = np.zeros(len(rows), bool)
        # The last layer's linear terms are in columns alone, so they stay in front.
        self.is_curved[self._places[len(layers[-1].linear.rows) :]] = True

    def jacobian(self, slopes_of_layers: list[Floats]) -> Floats:
        *inner, slopes = slopes_of_layers
        for substitution, layer_slopes in zip(self._substitutions, reversed(inner), strict=True):
            slopes = substitution.applied(slopes, layer_slopes)
        return np.bincount(self._places, slopes, len(self.rows)).astype(float, copy=False)


def traced(layers: list[Layer], column_count: int) -> tuple[Ints, Ints, list[_Substitution]]:
    """The row and the column of every path through the layers, and the steps that lead there from the last."""
    *inner, last = layers
    rows, inputs = _entries(last)
    substitutions, width = [], column_count + sum(len(layer.constant) for layer in inner)
    for layer in reversed(inner):
        width -= len(layer.constant)
        is_replaced = inputs >= width
        outer_rows, values, outer_places = pattern(rows[is_replaced], inputs[is_replaced] - width, len(last.constant))
        inner_rows, inner_inputs = _entries(layer)
        inner_inputs, inner_rows, inner_places = pattern(inner_inputs, inner_rows, width)
        # Each entry that names a value of this layer is repeated for each input of that value, which `picks` lists.
        sizes = np.bincount(inner_rows, minlength=len(layer.constant))
        counts, ends = sizes[values], np.cumsum(sizes)[values]
        picks = (np.arange(counts.sum()) + np.repeat(ends - np.cumsum(counts), counts)).astype(np.int32)
        substitutions.append(_Substitution(is_replaced, outer_places, inner_places, counts, picks))
        rows = np.concatenate([rows[~is_replaced], np.repeat(outer_rows, counts)])
        inputs = np.concatenate([inputs[~is_replaced], inner_inputs[picks]])
    return rows, inputs, substitutions


def _entries(layer: Layer) -> tuple[Ints, Ints]:
    """The row and the input of each slope."""
    rows = [layer.linear.rows, *(np.repeat(block.rows, block.inputs.shape[1]) for block in layer.blocks)]
    inputs = [layer.linear.columns, *(block.inputs.ravel() for block in layer.blocks)]
    return np.concatenate(rows, dtype=np.int32), np.concatenate(inputs, dtype=np.int32)
