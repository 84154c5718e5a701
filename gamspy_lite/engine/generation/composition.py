"""Applies a nonlinear function to forms, keeping every resulting shape small.

A short operand is written into the shape. A long one, such as a sum over a set, becomes an intermediate value
that an earlier layer computes, and the shape takes that value as one input.
"""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats, Ints
from ...solvers.instance import CONSTANT, Shape
from ..data.keys import distinct, stack
from .folding import fits_in_a_shape
from .forms import Form, Part, eps_as_zero, linear


class Intermediate(NamedTuple):
    form: Form
    first: int
    """Row n of the form is referred to as input `-1 - (first + n)`."""
    depth: int


class _Leaves(NamedTuple):
    inputs: list[Ints]
    constants: list[Floats]


class Composer:
    """Numbers its intermediate values from `first` on."""

    def __init__(self, first: int) -> None:
        self.intermediates: list[Intermediate] = []
        self.end = first
        self._firsts: list[int] = []

    def compose(self, name: str, operands: list[Form]) -> Form:
        """The function of the operands, for rows in each of which some operand varies."""
        size = operands[0].size
        if not size:
            return operands[0]
        operands = [form if _is_short(form) else self._lifted(form) for form in operands]
        slots = [[_slots(part, size) for part in form.parts] for form in operands]
        parts = []
        for rows in _groups([slot for own in slots for slot in own], size):
            leaves = _Leaves([], [np.empty((len(rows), 0))])
            shape = (name, *(_written_out(form, own, rows, leaves) for form, own in zip(operands, slots, strict=True)))
            constants = eps_as_zero(np.hstack(leaves.constants))
            parts.append(Part(shape, rows, np.ones(len(rows)), np.hstack(leaves.inputs), constants))
        return Form(np.zeros(size), tuple(parts))

    def _lifted(self, form: Form) -> Form:
        varying = form.varying()
        rows = np.flatnonzero(varying)
        used = np.concatenate([-1 - part.inputs[part.inputs < 0] for part in form.parts])
        owners = set((np.searchsorted(self._firsts, used, "right") - 1).tolist()) if len(used) else ()
        depth = max((self.intermediates[owner].depth + 1 for owner in owners), default=0)
        self.intermediates.append(Intermediate(form.take(rows), self.end, depth))
        self._firsts.append(self.end)
        inputs = -1 - self.end - np.arange(len(rows))
        self.end += len(rows)
        return linear(rows, inputs, np.where(varying, 0.0, form.constant))


def _is_short(form: Form) -> bool:
    inputs = sum(part.inputs.shape[1] for part in form.parts)
    constants = sum(part.constants.shape[1] for part in form.parts)
    has_single_terms = (np.bincount(part.rows).max() == 1 for part in form.parts)
    return fits_in_a_shape(len(form.parts), inputs, constants) and all(has_single_terms)


def _slots(part: Part, size: int) -> Ints:
    """For each row, the number of its term in the part, or -1."""
    slots = np.full(size, -1)
    slots[part.rows] = np.arange(len(part.rows))
    return slots


def _groups(slots: list[Ints], size: int) -> list[Ints]:
    """Splits the rows by which parts they have a term in."""
    partial = [present for slot in slots if not (present := slot >= 0).all()]
    if not partial:
        return [np.arange(size)]
    _, ranks = distinct(stack([present.astype(np.int32) for present in partial], size))
    return list(np.split(np.argsort(ranks, kind="stable"), np.cumsum(np.bincount(ranks))[:-1]))


def _written_out(form: Form, slots: list[Ints], rows: Ints, leaves: _Leaves) -> Shape:
    summands: list[Shape] = []
    for part, slot in zip(form.parts, slots, strict=True):
        if slot[rows[0]] < 0:
            continue
        own = part.take(slot[rows])
        if (own.weights == 1).all():
            summands.append(own.shape)
        else:
            summands.append(("*", CONSTANT, own.shape))
            leaves.constants.append(own.weights[:, None])
        leaves.inputs.append(own.inputs)
        leaves.constants.append(own.constants)
    if not summands or form.constant[rows].any():
        summands.append(CONSTANT)
        leaves.constants.append(form.constant[rows, None])
    return reduce(lambda left, right: ("+", left, right), summands)
