"""Builds the functions that CasADi's solvers call: an instance's values, Jacobian and Hessian of the Lagrangian.

Nothing is differentiated here. Kernel derivatives are scattered into known sparsity patterns, and layers are
joined by the chain rule as sparse products. All numbers come in through one parameter vector, so that a model
solved again with other data reuses its graph.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from typing import Any

import casadi as ca
import numpy as np

from ...base.arithmetic.values import Floats, Ints, Mask
from ..instance import Block, Layer, pattern
from .kernels import Kernel

_MOST_HESSIAN_ENTRIES = 20_000_000


def parameters_of(layers: list[Layer]) -> Floats:
    return np.concatenate(_parameter_parts(layers))


def _parameter_parts(layers: list[Layer]) -> list[Floats]:
    return [
        part
        for layer in layers
        for part in (layer.constant, layer.linear.values, *(block.constants.ravel() for block in layer.blocks))
    ]


def sparsity(row_count: int, column_count: int, rows: Ints, columns: Ints) -> Any:
    """Of entries that are sorted by column and then by row."""
    starts = np.searchsorted(columns, np.arange(column_count + 1))
    return ca.Sparsity(row_count, column_count, starts.tolist(), rows.tolist())


def entries(matrix_sparsity: Any) -> tuple[Ints, Ints]:
    starts: Ints = np.array(matrix_sparsity.colind(), np.intp)
    counts = starts[1:] - starts[:-1]
    return np.array(matrix_sparsity.row(), np.intp), np.repeat(np.arange(len(counts)), counts)


def gather(values: Any, positions: Ints) -> Any:
    """A column of the nonzeros at these positions."""
    return ca.vec(values.nz[positions.tolist()]) if len(positions) else ca.MX(0, 1)


def scatter(values: Any, positions: Ints, size: int) -> Any:
    """A dense column in which each value is added at its position."""
    count = len(positions)
    return ca.densify(ca.mtimes(ca.DM(sparsity(size, count, positions, np.arange(count)), 1.0), values))


class _Stage:
    """One layer within the graph."""

    def __init__(self, layer: Layer, inputs: Any, parameters: list[Any], kernels: list[Kernel]) -> None:
        self.layer, self.kernels = layer, kernels
        self.size, self.width = len(layer.constant), inputs.numel()
        self._constant, self._coefficients, *constants = parameters
        blocks = layer.blocks
        gathered = _split(gather(inputs, _joined([block.inputs for block in blocks])), [b.inputs.size for b in blocks])
        self._operands = [
            (ca.reshape(values, block.inputs.shape[::-1]), ca.reshape(numbers, block.constants.shape[::-1]))
            for block, values, numbers in zip(blocks, gathered, constants, strict=True)
        ]
        linear = ca.MX(sparsity(self.size, self.width, layer.linear.rows, layer.linear.columns), self._coefficients)
        terms = scatter(
            self._mapped([each.value for each in kernels]), _joined([block.rows for block in blocks]), self.size
        )
        self.values = ca.densify(self._constant + ca.mtimes(linear, inputs) + terms)

    def _mapped(self, functions: list[Any], *weights: list[Any]) -> Any:
        """One function, and perhaps one row of weights, for each block."""
        results = [
            ca.vec(function.map(len(block.rows))(*operands, *own))
            for block, function, operands, *own in zip(
                self.layer.blocks, functions, self._operands, *weights, strict=True
            )
            if function.nnz_out(0)
        ]
        return ca.vertcat(ca.MX(0, 1), *results)

    @cached_property
    def jacobian(self) -> Any:
        linear, blocks = self.layer.linear, self.layer.blocks
        rows = _joined([linear.rows, *(np.repeat(block.rows, block.inputs.shape[1]) for block in blocks)])
        columns = _joined([linear.columns, *(block.inputs for block in blocks)])
        gradients = self._mapped([kernel.gradient for kernel in self.kernels])
        return _assembled(ca.vertcat(self._coefficients, gradients), rows, columns, self.size, self.width)

    def hessian_terms(self, weights: Any) -> tuple[Any, Ints, Ints, Mask]:
        """Values, rows and columns of one triangle of each kernel's Hessian, and which lie off its diagonal."""
        blocks, hessians = self.layer.blocks, [kernel.hessian for kernel in self.kernels]
        own = _split(gather(weights, _joined([block.rows for block in blocks])), [len(block.rows) for block in blocks])
        pairs = list(zip(blocks, hessians, strict=True))
        return (
            self._mapped([hessian.function for hessian in hessians], [column.T for column in own]),
            _joined([block.inputs[:, hessian.rows] for block, hessian in pairs]),
            _joined([block.inputs[:, hessian.columns] for block, hessian in pairs]),
            _joined([np.tile(hessian.rows != hessian.columns, len(block.rows)) for block, hessian in pairs]) > 0,
        )


class Graph:
    def __init__(self, layers: list[Layer], column_count: int, kernel_for: Callable[[Block], Kernel]) -> None:
        self.column_count, self.row_count = column_count, len(layers[-1].constant)
        sizes = [len(part) for part in _parameter_parts(layers)]
        self._x, self._parameters = ca.MX.sym("x", column_count), ca.MX.sym("p", sum(sizes))
        pieces = iter(_split(self._parameters, sizes))
        self._stages: list[_Stage] = []
        for layer in layers:
            inputs = ca.vertcat(self._x, *(stage.values for stage in self._stages))
            parameters = [next(pieces) for _ in range(2 + len(layer.blocks))]
            self._stages.append(_Stage(layer, inputs, parameters, [kernel_for(block) for block in layer.blocks]))
        # The derivative of the last layer's inputs with respect to the columns.
        self._chain = ca.MX(ca.DM.eye(column_count)) if len(layers) > 1 else None
        for stage in self._stages[:-1]:
            self._chain = ca.vertcat(self._chain, ca.mtimes(stage.jacobian, self._chain))
        last = self._stages[-1]
        jacobian = last.jacobian if self._chain is None else ca.mtimes(last.jacobian, self._chain)
        self.values = ca.Function("values", [self._x, self._parameters], [last.values])
        self.jacobian = ca.Function("jacobian", [self._x, self._parameters], [jacobian])
        self.jacobian_rows, self.jacobian_columns = entries(jacobian.sparsity())
        self.programs: dict[object, Any] = {}
        """Solver objects made for this graph, kept for the next solve."""

    @cached_property
    def hessian(self) -> Any:
        """The upper triangle, for given row weights. None if it would be too dense to store."""
        multipliers = ca.MX.sym("lambda", self.row_count)
        width = self._stages[-1].width
        parts, adjoint, weights = [], ca.MX.zeros(width), multipliers
        for position, stage in reversed(list(enumerate(self._stages))):
            if stage is not self._stages[-1]:
                weights = adjoint[stage.width : stage.width + stage.size]
            parts.append(stage.hessian_terms(weights))
            if position:
                adjoint = adjoint[: stage.width] + ca.densify(ca.mtimes(weights.T, stage.jacobian)).T
        terms, *places = zip(*parts, strict=True)
        values, (rows, columns, mirrored) = ca.vertcat(*terms), map(np.concatenate, places)
        sources = np.concatenate([np.arange(len(rows)), np.flatnonzero(mirrored)])
        rows, columns = np.concatenate([rows, columns[mirrored]]), np.concatenate([columns, rows[mirrored]])
        if self._chain is None:
            upper = rows <= columns
            matrix = _assembled(gather(values, sources[upper]), rows[upper], columns[upper], width, width)
        else:
            inner = _assembled(gather(values, sources), rows, columns, width, width)
            reach = np.bincount(entries(self._chain.sparsity())[0], minlength=width).astype(float)
            inner_rows, inner_columns = entries(inner.sparsity())
            if min(reach[inner_rows] @ reach[inner_columns], self.column_count**2) > _MOST_HESSIAN_ENTRIES:
                return None
            matrix = ca.triu(ca.mtimes(self._chain.T, ca.mtimes(inner, self._chain)))
        return ca.Function("hessian", [self._x, self._parameters, multipliers], [matrix])


def _joined(parts: list[Any]) -> Ints:
    return np.concatenate([np.empty(0, np.intp), *(part.ravel() for part in parts)])


def _split(column: Any, sizes: list[int]) -> list[Any]:
    return list(ca.vertsplit(column, [0, *accumulate(sizes)])) if sizes else []


def _assembled(values: Any, rows: Ints, columns: Ints, row_count: int, column_count: int) -> Any:
    rows, columns, places = pattern(rows, columns, row_count)
    return ca.MX(sparsity(row_count, column_count, rows, columns), scatter(values, places, len(rows)))
