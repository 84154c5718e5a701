"""Key matrices: one row per index position, one column per record, holding label numbers."""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arithmetic.values import Ints, Mask

_SHORT = 1_000
"""For fewer keys than this, the number of NumPy's calls matters more than their work."""
_FEW_SLOTS = 20_000


def no_keys(dimension: int, count: int = 0) -> Ints:
    return np.empty((dimension, count), np.int32)


def stack(positions: Sequence[Ints | int], count: int) -> Ints:
    """A key matrix from its rows; a single number stands for a row that repeats it."""
    keys = no_keys(len(positions), count)
    for row, labels in enumerate(positions):
        keys[row] = labels
    return keys


class KeyCode:
    """Packs each key into one code, keeping their order, so that tuples sort and search as numbers do.

    A code is an integer, or where 62 bits do not suffice a string of bytes.
    """

    def __init__(self, keys: Ints) -> None:
        self._lows: list[int] = np.minimum.reduce(keys, 1).tolist() if keys.size else [0] * len(keys)
        highs: list[int] = np.maximum.reduce(keys, 1).tolist() if keys.size else self._lows
        self._spans = [high - low + 1 for low, high in zip(self._lows, highs, strict=True)]
        self.is_integer = math.prod(self._spans) < 2**62
        if self.is_integer:
            steps = list(accumulate(self._spans[:0:-1], operator.mul, initial=1))[::-1]
            self._steps = np.array(steps[: len(keys)], np.int64)
            """What one step in each position adds to a code."""
            self._low_column = np.array(self._lows, np.int32)[:, None]
            self._span_column = np.array(self._spans, np.uint32)[:, None]

    def pack(self, keys: Ints) -> NDArray[Any]:
        """Codes of keys that lie within the range that this code was made for."""
        if not self.is_integer:
            return np.ascontiguousarray(keys.T + 1, ">u4").view(f"S{4 * len(keys)}").ravel()
        if keys.shape[1] < _SHORT:
            return self._steps @ (keys - self._low_column)
        codes = np.zeros(keys.shape[1], np.int64)
        for labels, low, span in zip(keys, self._lows, self._spans, strict=True):
            codes *= span
            codes += labels - low
        return codes

    def pack_any(self, keys: Ints) -> NDArray[Any]:
        """Codes of any keys: one that is out of range gets a code that none within has."""
        if not self.is_integer:
            return self.pack(keys)
        if keys.shape[1] < _SHORT:
            offsets = np.subtract(keys, self._low_column, dtype=np.int32, casting="unsafe")
            codes: Ints = self._steps @ offsets
            codes[np.logical_or.reduce(offsets.view(np.uint32) >= self._span_column)] = -1
            return codes
        codes = self.pack(keys)
        for labels, low, span in zip(keys, self._lows, self._spans, strict=True):
            codes[(labels < low) | (labels >= low + span)] = -1
        return codes

    def pack_one(self, key: Sequence[int]) -> int | bytes | None:
        """None if it is out of range."""
        code = 0
        for label, low, span in zip(key, self._lows, self._spans, strict=True):
            if not 0 <= label - low < span:
                return None
            code = code * span + label - low
        return code if self.is_integer else b"".join([int(label + 1).to_bytes(4) for label in key]).rstrip(b"\0")


class KeyIndex:
    """Finds keys among sorted, distinct ones."""

    def __init__(self, keys: Ints) -> None:
        self._slots: Ints | None = None
        """The position for each code, or -1. The last slot stays empty."""
        self._is_by_label = len(keys) == 1 and keys.size > 0 and keys[0, -1] < _FEW_SLOTS
        if self._is_by_label:
            self._fill_slots(keys[0])
        else:
            self._code = KeyCode(keys)
            self._codes = self._code.pack(keys)

    def locate(self, keys: Ints) -> tuple[Ints, Mask]:
        """Each key's position, and whether it is there at all."""
        if self._is_by_label:
            return self._from_slots(keys[0])
        codes, count = self._codes, keys.shape[1]
        if not len(codes):
            return np.zeros(count, np.intp), np.zeros(count, bool)
        wanted = self._code.pack_any(keys)
        if self._slots is None and self._code.is_integer and codes[-1] < 4 * count:
            # Filling a slot for every code costs less than searching for these keys.
            self._fill_slots(codes)
        if self._slots is not None:
            return self._from_slots(wanted)
        positions = np.minimum(codes.searchsorted(wanted), len(codes) - 1)
        return positions, codes[positions] == wanted

    def position(self, key: Sequence[int]) -> int | None:
        if self._is_by_label and self._slots is not None:
            position = int(self._slots[min(key[0], len(self._slots) - 1)])
            return position if position >= 0 else None
        if (wanted := self._code.pack_one(key)) is None:
            return None
        position = int(self._codes.searchsorted(wanted))
        return position if position < len(self._codes) and self._codes[position] == wanted else None

    def _fill_slots(self, codes: Ints) -> None:
        self._slots = np.full(codes[-1] + 2, -1, np.int32)
        self._slots[codes] = np.arange(len(codes))

    def _from_slots(self, codes: Ints) -> tuple[Ints, Mask]:
        assert self._slots is not None
        positions = self._slots[np.minimum(codes, len(self._slots) - 1)]
        return positions, positions >= 0


def distinct(keys: Ints) -> tuple[Ints, Ints]:
    """Where each distinct key last stands, in key order; and the rank of every key among them."""
    if keys.shape[1] < 2:
        return np.arange(keys.shape[1]), np.arange(keys.shape[1])
    codes = keys[0] if len(keys) == 1 else KeyCode(keys).pack(keys)
    if (codes[1:] > codes[:-1]).all():
        everything = np.arange(len(codes))
        return everything, everything
    if codes.dtype.kind == "i" and codes.min() >= 0 and (size := int(codes.max()) + 1) <= 2 * len(codes):
        # A slot for every code costs less than sorting.
        slots = np.full(size, -1)
        slots[codes] = np.arange(len(codes))
        return slots[slots >= 0], (np.cumsum(slots >= 0) - 1)[codes]
    order = np.argsort(codes, kind="stable")
    codes = codes[order]
    changes = codes[1:] != codes[:-1]
    ranks = np.empty(len(codes), np.intp)
    ranks[order] = np.concatenate([[0], np.cumsum(changes)])
    return order[np.append(changes, True)], ranks
