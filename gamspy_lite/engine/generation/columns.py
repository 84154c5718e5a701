"""Numbers a model's columns, which are known only once every equation has been lowered."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...base.arithmetic.values import Ints, Mask
from ..data.keys import distinct, no_keys
from ..data.symbols import SymbolTable, Variable
from .generated import Span


class Mentions:
    """Gives provisional numbers, from `first` on, to the variables' records. One record may get several."""

    def __init__(self, first: int) -> None:
        self.end = first
        self.indexed: list[tuple[Variable, int, Ints]] = []
        """Each with the number of its first key."""
        self.scalars: dict[Variable, int] = {}

    def of_scalars(self, variables: Sequence[Variable]) -> Ints:
        for variable in dict.fromkeys(variables):
            if variable not in self.scalars:
                self.scalars[variable] = self.end
                self.end += 1
        return np.array([self.scalars[variable] for variable in variables], np.int32)

    def of(self, variable: Variable, keys: Ints) -> Ints:
        if not len(keys):
            return self.of_scalars([variable]).repeat(keys.shape[1])
        first, self.end = self.end, self.end + keys.shape[1]
        self.indexed.append((variable, first, keys))
        return np.arange(first, self.end, dtype=np.int32)


def numbered(mentions: Sequence[Mentions], is_used: Mask, symbols: SymbolTable) -> tuple[list[Span], Ints]:
    """The columns in GAMS's order, and the column of each used mention."""
    scalars: dict[Variable, list[int]] = {}
    indexed: dict[Variable, list[tuple[int, Ints]]] = {}
    for each in mentions:
        for variable, number in each.scalars.items():
            if is_used[number]:
                scalars.setdefault(variable, []).append(number)
        for variable, first, keys in each.indexed:
            indexed.setdefault(variable, []).append((first, keys))
    spans: list[Span] = []
    columns, count, no_index = np.full(len(is_used), -1, np.int32), 0, no_keys(0, 1)
    for symbol in symbols.everything():
        if not isinstance(symbol, Variable):
            continue
        if symbol in scalars:
            for number in scalars[symbol]:
                columns[number] = count
            spans.append(Span(symbol, no_index, count))
            count += 1
        elif symbol in indexed:
            numbers, keys = _used(indexed[symbol], is_used)
            if len(numbers):
                last, ranks = distinct(keys)
                columns[numbers] = count + ranks
                spans.append(Span(symbol, keys.take(last, axis=1), count))
                count += len(last)
    return spans, columns


def _used(mentions: list[tuple[int, Ints]], is_used: Mask) -> tuple[Ints, Ints]:
    """Their numbers and their keys."""
    numbers = np.concatenate([np.arange(first, first + keys.shape[1]) for first, keys in mentions])
    keys, used = np.concatenate([keys for _, keys in mentions], axis=1), is_used[numbers]
    return (numbers, keys) if used.all() else (numbers[used], keys.compress(used, axis=1))
