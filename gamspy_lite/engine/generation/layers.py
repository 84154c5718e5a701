"""Assembles lowered forms into the layers of an instance."""

from __future__ import annotations

import numpy as np

from ...base.arithmetic.values import Ints, Mask
from ...solvers.instance import CONSTANT, INPUT, Block, Layer, merged
from .composition import Intermediate
from .forms import Form, by_shape, eps_as_zero


class Layering:
    """Intermediate values that no row needs, because their factor was zero, are left out."""

    def __init__(self, rows: Form, intermediates: list[Intermediate], mention_count: int) -> None:
        self._rows = rows
        self._mention_count = mention_count
        # Intermediates have negative numbers, so they index this array from its end.
        self._is_used = np.zeros(mention_count + sum(each.form.size for each in intermediates), bool)
        self._mark(rows)
        self._needed: dict[int, list[tuple[Form, Ints]]] = {}
        for intermediate in reversed(intermediates):
            self._keep_needed(intermediate)

    @property
    def used_mentions(self) -> Mask:
        return self._is_used[: self._mention_count]

    def layers(self, columns: Ints, column_count: int) -> list[Layer]:
        """`columns` has the column of each mention."""
        positions = np.concatenate([columns, np.zeros(len(self._is_used) - len(columns), np.int32)])
        layers, width = [], column_count
        for depth in sorted(self._needed):
            forms, numbers = zip(*reversed(self._needed[depth]), strict=True)
            layers.append(_layer(stacked(list(forms)), positions))
            own = np.concatenate(numbers)
            positions[own] = width + np.arange(len(own))
            width += len(own)
        return [*layers, _layer(self._rows, positions)]

    def _mark(self, form: Form) -> None:
        for part in form.parts:
            self._is_used[part.inputs] = True

    def _keep_needed(self, intermediate: Intermediate) -> None:
        numbers = -1 - intermediate.first - np.arange(intermediate.form.size)
        rows = np.flatnonzero(self._is_used[numbers])
        if len(rows):
            form = intermediate.form.take(rows)
            self._mark(form)
            self._needed.setdefault(intermediate.depth, []).append((form, numbers[rows]))


def stacked(forms: list[Form]) -> Form:
    """The rows of all forms, one form after another."""
    parts, first = [], 0
    for form in forms:
        parts += [part._replace(rows=part.rows + first) for part in form.parts]
        first += form.size
    return Form(np.concatenate([np.empty(0), *(form.constant for form in forms)]), tuple(parts))


def _layer(form: Form, positions: Ints) -> Layer:
    nothing = np.empty(0, np.intp)
    linear, blocks = merged(nothing, nothing, np.empty(0), form.size), []
    for shape, rows, weights, inputs, constants in by_shape(form.parts):
        if shape == INPUT:
            linear = merged(rows, positions.take(inputs[:, 0]), eps_as_zero(weights), form.size)
        else:
            numbers = np.hstack([eps_as_zero(weights)[:, None], constants])
            blocks.append(Block(("*", CONSTANT, shape), rows, positions.take(inputs), numbers))
    return Layer(eps_as_zero(form.constant), linear, blocks)
