"""An instance's rows as numeric functions of its columns."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arithmetic.values import Floats, Ints, Mask
from .instance import Block, Instance, Layer, Shape

if TYPE_CHECKING:  # A linear model needs none of these, so its port has no copy of them.
    from .derivatives.evaluator import Evaluator
    from .derivatives.graph import Graph
    from .derivatives.kernels import Kernel

_STRUCTURES_KEPT = 4
_ENTRIES_KEPT = 600_000
"""Of the Jacobians of earlier structures. One with a graph takes about 150 bytes for each."""


class GraphCache:
    """Keeps derivatives between the solves of one run."""

    def __init__(self) -> None:
        self._kernels: dict[Shape, Kernel] = {}
        self._evaluators: dict[object, Evaluator] = {}
        self.kept: dict[object, Any] = {}

    def evaluator(self, layers: list[Layer], column_count: int) -> Evaluator:
        from .derivatives.evaluator import Evaluator

        key = (column_count, _structure(layers))
        evaluator = self._evaluators.pop(key, None)
        if evaluator is None:
            self._make_room()
            evaluator = Evaluator(layers, column_count, self._kernel)
        self._evaluators[key] = evaluator
        return evaluator

    def _make_room(self) -> None:
        kept = self._evaluators
        while len(kept) >= _STRUCTURES_KEPT or sum(len(each.chain.rows) for each in kept.values()) > _ENTRIES_KEPT:
            del kept[next(iter(kept))]

    def _kernel(self, block: Block) -> Kernel:
        from .derivatives.kernels import Kernel

        if block.shape not in self._kernels:
            self._kernels[block.shape] = Kernel(block.shape, block.inputs.shape[1], block.constants.shape[1])
        return self._kernels[block.shape]


def _structure(layers: list[Layer]) -> tuple[object, ...]:
    digest, outline = hashlib.blake2b(), []
    for constant, linear, blocks in layers:
        outline.append((len(constant), len(linear.rows), tuple((block.shape, len(block.rows)) for block in blocks)))
        for positions in (
            linear.rows,
            linear.columns,
            *(part for block in blocks for part in (block.rows, block.inputs)),
        ):
            digest.update(np.ascontiguousarray(positions, np.int32).data)
    return digest.digest(), *outline


class System:
    """`rows` and `columns` place the Jacobian's entries. A linear instance needs no CasADi."""

    def __init__(self, instance: Instance, cache: GraphCache) -> None:
        self.instance = instance
        self._cache = cache
        self._latest: dict[object, tuple[bytes, Floats]] = {}
        entries = instance.layers[0].linear if instance.is_linear else self._evaluator.chain
        self.rows: Ints = entries.rows
        self.columns: Ints = entries.columns

    def of(self, instance: Instance) -> System:
        """The system of a related instance, sharing what has been differentiated."""
        return System(instance, self._cache)

    @property
    def kept(self) -> dict[object, Any]:
        """What a solver leaves for the run's next solve, whatever its model."""
        return self._cache.kept

    @cached_property
    def graph(self) -> Graph:
        return self._evaluator.graph(self.instance.layers)

    @cached_property
    def parameters(self) -> Floats:
        from .derivatives.graph import parameters_of

        return parameters_of(self.instance.layers)

    def values(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            linear = self.instance.layers[-1].linear_part(x)
            return linear if self.instance.is_linear else linear + self._evaluate(self._evaluator.terms, x)

    def jacobian(self, x: Floats) -> Floats:
        """The result is shared, and must not be changed."""
        if self.instance.is_linear:
            return self.instance.layers[0].linear.values
        with np.errstate(all="ignore"):
            return self._evaluate(self._evaluator.jacobian, x)

    def row_sums(self, per_entry: Floats | Mask) -> Floats:
        return np.bincount(self.rows, per_entry, self.instance.row_count).astype(float, copy=False)

    def column_sums(self, per_entry: Floats | Mask) -> Floats:
        return np.bincount(self.columns, per_entry, self.instance.column_count).astype(float, copy=False)

    def row_maxima(self, per_entry: Floats) -> Floats:
        maxima = np.zeros(self.instance.row_count)
        np.maximum.at(maxima, self.rows, per_entry)
        return maxima

    @cached_property
    def is_curved(self) -> Mask:
        """For each entry of the Jacobian, whether it comes from a nonlinear term."""
        return np.zeros(len(self.rows), bool) if self.instance.is_linear else self._evaluator.chain.is_curved

    @cached_property
    def _evaluator(self) -> Evaluator:
        return self._cache.evaluator(self.instance.layers, self.instance.column_count)

    def _evaluate(self, function: Callable[[list[Layer], Floats], Floats], x: Floats) -> Floats:
        """Checks and reports ask again and again about one point, so the latest answer is kept."""
        point, latest = x.take(self._evaluator.curved_columns).tobytes(), self._latest.get(function)
        if latest is None or latest[0] != point:
            latest = self._latest[function] = point, function(self.instance.layers, x)
            latest[1].flags.writeable = False
        return latest[1]


def finite(values: Floats, largest: float = 0.0) -> Floats:
    """With zero in place of NaN, and `largest` in place of infinity."""
    return values if np.isfinite(values).all() else np.nan_to_num(values, posinf=largest, neginf=-largest)


def incidence(instance: Instance) -> tuple[Ints, Ints]:
    """The row and the column of each place where a variable stands in an equation, perhaps more than once."""
    if instance.is_linear:
        return instance.layers[0].linear[:2]
    from .derivatives.chain import traced

    return traced(instance.layers, instance.column_count)[:2]
