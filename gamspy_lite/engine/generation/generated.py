"""A generated model: the solver's instance, and what its rows and columns are called."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats, Ints
from ...solvers.instance import Instance
from ..data.symbols import Equation, Solved, SymbolTable, Variable
from .rules import stored as stored


class Span(NamedTuple):
    """The consecutive rows of one equation, or columns of one variable."""

    symbol: Solved
    keys: Ints
    first: int

    @property
    def size(self) -> int:
        return int(self.keys.shape[1])

    @property
    def positions(self) -> slice:
        return slice(self.first, self.first + self.size)

    @property
    def type(self) -> str:
        assert isinstance(self.symbol, Variable | Equation)
        return self.symbol.type if isinstance(self.symbol, Variable) else self.symbol.relation

    def lookup(self, attribute: str) -> Floats:
        if self.keys.shape == (0, 1):
            return np.array([self.symbol.scalar_value(attribute)])
        return self.symbol.records(attribute).lookup(self.keys)


@dataclass
class GeneratedModel:
    instance: Instance
    rows: list[Span]
    columns: list[Span]
    right_sides: Floats
    """Each row's constant terms, moved to the right."""
    symbols: SymbolTable

    def row_name(self, row: int) -> str:
        return self._name(self.rows, row)

    def column_name(self, column: int) -> str:
        return self._name(self.columns, column)

    def _name(self, spans: list[Span], position: int) -> str:
        span = span_of(spans, position)
        return self.symbols.describe(span.symbol, tuple(span.keys[:, position - span.first].tolist()))


def span_of(spans: list[Span], position: int) -> Span:
    return spans[bisect_right(spans, position, key=attrgetter("first")) - 1]
