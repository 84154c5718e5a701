"""Differentiates one small scalar formula per term shape; CasADi then maps it over all terms of that shape."""

from __future__ import annotations

import threading
from functools import cached_property
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from ...base.arithmetic.functions import FUNCTIONS
from ...base.arithmetic.values import Floats, Ints
from ..instance import CONSTANT, INPUT, Shape

_BATCH = 2048
"""A mapped function takes memory for each of its terms, so a large block goes through a small one many times."""


class Hessian(NamedTuple):
    """The nonzeros of the upper triangle."""

    function: Any
    """Takes the inputs, the constants and a weight."""
    rows: Ints
    columns: Ints


class Kernel:
    """`value` and `gradient` take the inputs and the constants."""

    def __init__(self, shape: Shape, input_count: int, constant_count: int) -> None:
        self._leaves = inputs, constants = ca.SX.sym("x", input_count), ca.SX.sym("c", constant_count)
        self._value = _formula(shape, {INPUT: iter(ca.vertsplit(inputs)), CONSTANT: iter(ca.vertsplit(constants))})
        self.value = ca.Function("value", self._leaves, [self._value])
        self.gradient = ca.Function("gradient", self._leaves, [ca.densify(ca.gradient(self._value, inputs))])

    @cached_property
    def hessian(self) -> Hessian:
        triangle, weight = ca.triu(ca.hessian(self._value, self._leaves[0])[0]), ca.SX.sym("w")
        function = ca.Function("hessian", [*self._leaves, weight], [weight * ca.vertcat(*triangle.nonzeros())])
        return Hessian(function, *(np.array(side, np.intp) for side in triangle.sparsity().get_triplet()))


class Mapped:
    """A kernel's value or gradient for so many terms, on NumPy's own memory."""

    def __init__(self, function: Any, count: int) -> None:
        self._shape = count, function.nnz_out(0)
        parts = [range(count)[first : first + _BATCH] for first in range(0, count, _BATCH)]
        buffers = {size: function.map(size).buffer() for size in set(map(len, parts))}
        self._batches = [(slice(part.start, part.stop), buffers[len(part)]) for part in parts]
        self._in_use = threading.Lock()  # A solver that Ctrl-C left behind may still be at work.

    def __call__(self, inputs: Floats, constants: Floats) -> Floats:
        """Both have a row for each term."""
        results, constants = np.empty(self._shape), np.ascontiguousarray(constants, float)
        with self._in_use:
            for part, (buffer, evaluate) in self._batches:
                buffer.set_arg(0, inputs[part].data)
                buffer.set_arg(1, constants[part].data)
                buffer.set_res(0, results[part].data)
                evaluate()
        return results.ravel()


def _formula(shape: Shape, leaves: dict[str, Any]) -> Any:
    if isinstance(shape, str):
        return next(leaves[shape])
    name, *operands = shape
    symbolic = FUNCTIONS[str(name)].symbolic
    assert symbolic
    return symbolic(ca, *[_formula(operand, leaves) for operand in operands])
