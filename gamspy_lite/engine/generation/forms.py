"""Forms: for each row of a frame, a constant plus a weighted sum of terms in the variables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats, Ints, Mask
from ...solvers.instance import INPUT, Shape, pattern
from .folding import came_from_eps, is_zero_times_infinity


class Part(NamedTuple):
    """Terms of one shape. Those of shape INPUT are the linear ones."""

    shape: Shape
    rows: Ints
    weights: Floats
    inputs: Ints
    constants: Floats

    def take(self, terms: Ints) -> Part:
        inputs, constants = self.inputs.take(terms, axis=0), self.constants.take(terms, axis=0)
        return Part(self.shape, self.rows.take(terms), self.weights.take(terms), inputs, constants)

    def where(self, mask: Mask) -> Part:
        return self if mask.all() else self.take(np.flatnonzero(mask))


class Form(NamedTuple):
    constant: Floats
    parts: tuple[Part, ...] = ()

    @property
    def size(self) -> int:
        return len(self.constant)

    def varying(self) -> Mask:
        """The rows that have a term."""
        mask = np.zeros(self.size, bool)
        for part in self.parts:
            mask[part.rows] = True
        return mask

    def negated(self) -> Form:
        return Form(0.0 - self.constant, tuple(part._replace(weights=-part.weights) for part in self.parts))

    def scaled(self, factors: Floats) -> Form:
        """Terms that get a zero factor vanish."""
        parts = []
        for part in self.parts:
            part = part._replace(weights=part.weights * factors.take(part.rows))
            parts.append(part.where(part.weights != 0))
        constant = self.constant * factors
        if np.isnan(constant).any():
            constant[is_zero_times_infinity(self.constant, factors)] = 0.0
        return Form(constant, _nonempty(parts))

    def take(self, rows: Ints) -> Form:
        """The given rows, which must be ascending."""
        if len(rows) == self.size:
            return self
        numbers = np.full(self.size, -1, np.int32)
        numbers[rows] = np.arange(len(rows))
        renumbered = (part._replace(rows=numbers.take(part.rows)) for part in self.parts)
        parts = [part.where(part.rows >= 0) for part in renumbered]
        return Form(self.constant[rows], _nonempty(parts))

    def added_into(self, rows: Ints, size: int) -> Form:
        """A form of `size` rows, in which each row of this one is added to the row named for it."""
        constant = np.bincount(rows, self.constant, size).astype(float, copy=False)
        rows = rows.astype(np.int32, copy=False)
        return Form(constant, tuple(part._replace(rows=rows.take(part.rows)) for part in self.parts))


def linear(rows: Ints, inputs: Ints, constant: Floats) -> Form:
    """One input in each of the given rows."""
    part = Part(INPUT, rows.astype(np.int32, copy=False), np.ones(len(rows)), inputs[:, None], np.empty((len(rows), 0)))
    return Form(constant, _nonempty([part]))


def total(forms: Sequence[Form]) -> Form:
    constant = forms[0].constant
    for form in forms[1:]:
        constant = constant + form.constant
    return Form(constant, tuple(part for form in forms for part in form.parts))


def arranged(placed: Sequence[tuple[Form, Ints]], size: int) -> Form:
    """One form of many, each of which is given rows of its own."""
    constant, parts = np.zeros(size), []
    for form, rows in placed:
        constant[rows] = form.constant
        parts += [part._replace(rows=rows.take(part.rows)) for part in form.parts]
    return Form(constant, tuple(parts))


def by_shape(parts: Sequence[Part]) -> list[Part]:
    """One part for each shape."""
    groups: dict[Shape, list[Part]] = {}
    for part in parts:
        groups.setdefault(part.shape, []).append(part)
    return [group[0] if len(group) == 1 else _joined(group) for group in groups.values()]


def _joined(parts: list[Part]) -> Part:
    shapes, *arrays = zip(*parts, strict=True)
    return Part(shapes[0], *map(np.concatenate, arrays))


def without_cancelled_terms(form: Form, column_of: Ints) -> Form:
    """Drops the linear terms that add up to zero in their row and column."""
    parts = by_shape(form.parts)
    for position, part in enumerate(parts):
        if part.shape == INPUT:
            _, _, places = pattern(part.rows, column_of[part.inputs[:, 0]], form.size)
            parts[position] = part.where(np.bincount(places, part.weights)[places] != 0)
    return Form(form.constant, _nonempty(parts))


def eps_as_zero(values: Floats) -> Floats:
    is_eps = came_from_eps(values)
    return np.where(is_eps, 0.0, values) if is_eps.any() else values


def _nonempty(parts: Sequence[Part]) -> tuple[Part, ...]:
    return tuple(part for part in parts if len(part.rows))
