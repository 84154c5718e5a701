"""Label tuples picked from a table's keys, ready to be joined on any of their positions."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...base.arithmetic.values import Ints, Mask
from .keys import KeyCode, distinct

Pattern = tuple[int | tuple[int] | None, ...]
"""For each position of a key: the label that it must have, `(n,)` if it gives position n of the result, or None."""
Locate = Callable[[Ints], tuple[Ints, Mask]]


class Selection:
    """Distinct tuples. `locate` finds them, if they are all the keys of a table."""

    __slots__ = ("_orders", "keys", "locate", "size")

    def __init__(self, keys: Ints, locate: Locate | None = None) -> None:
        self.keys = keys
        self.size: int = keys.shape[1]
        self.locate = locate
        self._orders: dict[tuple[int, ...], Order] = {}

    def by(self, positions: tuple[int, ...]) -> Order:
        if positions not in self._orders:
            self._orders[positions] = Order(self.keys, positions)
        return self._orders[positions]


class Order:
    """Tuples sorted by some of their positions."""

    __slots__ = ("_code", "_codes", "others")

    def __init__(self, keys: Ints, positions: tuple[int, ...]) -> None:
        leading = keys.take(positions, axis=0)
        self._code = KeyCode(leading)
        codes = self._code.pack(leading)
        order = codes.argsort(kind="stable")
        self._codes = codes[order]
        self.others = [keys[position][order] for position in range(len(keys)) if position not in positions]
        """The labels at the other positions."""

    def matches(self, keys: Ints) -> tuple[Ints, Ints]:
        """For each key, where the tuples that have it start, and how many there are."""
        wanted = self._code.pack_any(keys)
        starts = self._codes.searchsorted(wanted)
        return starts, self._codes.searchsorted(wanted, "right") - starts


def select(keys: Ints, pattern: Pattern, locate: Locate) -> Selection:
    """`keys` are sorted and distinct."""
    kept: list[int] = []
    is_projected = False
    for position, part in enumerate(pattern):
        if part is None:
            is_projected = True
        elif isinstance(part, tuple) and part[0] == len(kept):
            kept.append(position)
        elif isinstance(part, tuple):
            keys = keys.compress(keys[position] == keys[kept[part[0]]], axis=1)
        elif kept or is_projected:
            keys = keys.compress(keys[position] == part, axis=1)
        else:
            first, last = keys[position].searchsorted(np.array([part, part + 1], keys.dtype))
            keys = keys[:, first:last]
    if len(kept) == len(keys):
        return Selection(keys, locate)
    keys = keys[kept]
    return Selection(keys.take(distinct(keys)[0], axis=1) if is_projected else keys)
