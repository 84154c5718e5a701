"""Evaluates the nonlinear terms of an instance and its Jacobian: kernels compute the terms, and NumPy adds them up.

This takes a fraction of the time and memory that building a `Graph` does, which only CasADi's own solvers need.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ...base.arithmetic.values import Floats
from ..instance import Block, Layer
from .chain import Chain
from .kernels import Kernel, Mapped

if TYPE_CHECKING:
    from .graph import Graph


class Evaluator:
    """It keeps no numbers, so it serves all layers that have the structure of those that it was made for."""

    def __init__(self, layers: list[Layer], column_count: int, kernel_for: Callable[[Block], Kernel]) -> None:
        self.chain = chain = Chain(layers, column_count)
        self.curved_columns = np.flatnonzero(np.bincount(chain.columns[chain.is_curved]))
        """No other column's level matters to the terms or to the Jacobian."""
        self._stages = [_Stage(layer, [kernel_for(block) for block in layer.blocks]) for layer in layers]
        self._column_count, self._kernel_for = column_count, kernel_for
        self._graph: Graph | None = None

    def terms(self, layers: list[Layer], x: Floats) -> Floats:
        """The sum of each row's nonlinear terms."""
        return self._stages[-1].terms(layers[-1], self._inputs(layers, x))

    def jacobian(self, layers: list[Layer], x: Floats) -> Floats:
        inputs = self._inputs(layers, x)
        slopes = [stage.slopes(layer, inputs) for stage, layer in zip(self._stages, layers, strict=True)]
        return self.chain.jacobian(slopes)

    def graph(self, layers: list[Layer]) -> Graph:
        from .graph import Graph

        self._graph = self._graph or Graph(layers, self._column_count, self._kernel_for)
        return self._graph

    def _inputs(self, layers: list[Layer], x: Floats) -> Floats:
        """Of the last layer. Those of any other are the first of these."""
        inputs = np.asarray(x, float)
        for stage, layer in zip(self._stages[:-1], layers, strict=False):
            inputs = np.concatenate([inputs, layer.linear_part(inputs) + stage.terms(layer, inputs)])
        return inputs


class _Stage:
    def __init__(self, layer: Layer, kernels: list[Kernel]) -> None:
        pairs = list(zip(kernels, layer.blocks, strict=True))
        self._values = [Mapped(kernel.value, len(block.rows)) for kernel, block in pairs]
        self._gradients = [Mapped(kernel.gradient, len(block.rows)) for kernel, block in pairs]
        self._rows = np.concatenate([np.empty(0, np.int32), *(block.rows for block in layer.blocks)])

    def terms(self, layer: Layer, inputs: Floats) -> Floats:
        terms = np.concatenate([np.empty(0), *_results(self._values, layer, inputs)])
        return np.bincount(self._rows, terms, len(layer.constant)).astype(float, copy=False)

    def slopes(self, layer: Layer, inputs: Floats) -> Floats:
        return np.concatenate([layer.linear.values, *_results(self._gradients, layer, inputs)])


def _results(functions: list[Mapped], layer: Layer, inputs: Floats) -> list[Floats]:
    return [
        function(inputs.take(block.inputs), block.constants)
        for function, block in zip(functions, layer.blocks, strict=True)
    ]
