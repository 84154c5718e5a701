"""A sparse table from label tuples to numbers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, repeat
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import Floats, Ints, Mask, is_eps, without_eps
from .keys import KeyIndex, distinct, no_keys
from .selections import Pattern, Selection, select

Key = tuple[int, ...]

_MERGE_COST = 30
"""Handling one key in a dictionary takes about as long as merging this many in the arrays."""
_HANDFUL = 8
"""This many keys are looked up more quickly one by one."""
_QUICKER_THAN_MERGING = 300
_MOST_LISTED = 200_000
_MOST_SELECTIONS, _MOST_SELECTED = 16, 20_000
_ALLOWANCE, _SEARCH_COST, _JOIN_COST = 100, 8, 400
"""In the time that it takes to list one record: what a table may cost unasked, one search, and one join of arrays."""

_NO_VALUES: Floats = np.empty(0)
_no_keys = cache(no_keys)

Picker = Callable[[Key], Key]
Groups = dict[Key, set[Key]]


def picker(positions: Sequence[int]) -> Picker:
    """A function that takes these positions of a key."""
    if len(positions) > 1:
        return itemgetter(*positions)
    return itemgetter(slice(positions[0], positions[0] + 1) if positions else slice(0))


class Ordering(NamedTuple):
    """The labels of a one-dimensional table, and the position of each."""

    members: list[int]
    positions: dict[int, int]


class _Cache(dict[Key, float]):
    __slots__ = ("_search",)

    def __init__(self, search: Callable[[Key], float]) -> None:
        self._search = search

    def __missing__(self, key: Key) -> float:
        return self._search(key)


class Records:
    """Holds the values that differ from a default, sorted by key.

    Whole frames read and write the arrays. Statements in loops read and write a few values at a time, through
    a dictionary that is merged into the arrays only when all of them are next needed. Once such
    statements have spent as long on the arrays as it takes to list all keys, the keys are listed. They
    stay so while the table grows no faster than the list is used.
    """

    def __init__(self, dimension: int, default: float = 0.0) -> None:
        self.dimension = dimension
        self.default = default
        self.version = 0
        """Rises with every write."""
        self.known = _Cache(self._search)
        """Gives the value of any key. It holds those read or written singly; once listed, exactly the records."""
        self.is_listed = False
        self._unmerged: dict[Key, float] = {}
        self._count: int | None = None
        """Kept up by `set`, once the length has been asked for between single writes."""
        self._groups: dict[tuple[tuple[int, ...], tuple[int, ...]], tuple[Groups, Picker, Picker]] = {}
        self._spent = _ALLOWANCE
        self._keys = _no_keys(dimension)
        self._values = _NO_VALUES
        self._index: KeyIndex | None = None
        self._ordering: Ordering | None = None
        self._selections: dict[Pattern, Selection] | None = None
        self._may_be_unknown: bool | None = None

    def __len__(self) -> int:
        if self.is_listed:
            return len(self.known)
        if self._count is None:
            if not self._unmerged:
                return len(self._values)
            if self._affords_listing():
                return len(self._list())
            self._count = len(self.values)
        return self._count

    @property
    def keys(self) -> Ints:
        if self._unmerged:
            self._merge()
        return self._keys

    @property
    def values(self) -> Floats:
        self._merge()
        return self._values

    @property
    def may_be_unknown(self) -> bool:
        """False only if no value is NA, UNDF or an acronym."""
        if self._may_be_unknown is None:
            self._may_be_unknown = bool(np.isnan(without_eps(self.values)).any())
        return self._may_be_unknown

    def get(self, key: Key) -> float:
        return self.known[key]

    def set(self, key: Key, value: float) -> None:
        known = self.known
        if value != value and not is_eps(value):
            self._may_be_unknown = True
        if self._count is not None:
            was_stored = (known[key] if key in known else self._search_arrays(key)) != self.default
            self._count += (value != self.default) - was_stored
        self._unmerged[key] = value
        self.version += 1
        if not self.is_listed or (key in known and value != self.default):
            known[key] = value
        elif key in known:
            self._remove(key)
        elif value != self.default:
            self._add(key, value)

    def set_all(self, records: Iterable[tuple[Key, float]]) -> None:
        get, default = self.known.get, self.default
        for key, value in records:
            if not self.is_listed or get(key, default) != value:
                self.set(key, value)

    def members(self) -> list[int]:
        """The labels of a one-dimensional table, in order."""
        if self._unmerged and self.is_listed:
            return sorted([label for (label,) in self.known])
        labels: list[int] = self.keys[0].tolist()
        return labels

    def grouped(self, given: tuple[int, ...], wanted: tuple[int, ...]) -> Groups | None:
        """For the labels at some positions, those found at others. None while that is not worth making."""
        self._spent += _JOIN_COST
        if made := self._groups.get((given, wanted)):
            return made[0]
        if not self._affords_listing():
            return None
        groups: Groups = defaultdict(set)
        first, second = picker(given), picker(wanted)
        for key in self._list():
            groups[first(key)].add(second(key))
        self._groups[given, wanted] = groups, first, second
        return groups

    def ordering(self) -> Ordering:
        if self._unmerged or self._ordering is None:
            members = self.keys[0].tolist()
            self._ordering = Ordering(members, dict(zip(members, range(len(members)), strict=True)))
        return self._ordering

    def selection(self, pattern: Pattern) -> Selection:
        """A small table keeps its last few, since one statement after another joins it in the same way."""
        keys = self.keys
        if keys.shape[1] > _MOST_SELECTED:
            return select(keys, pattern, self.locate)
        if self._selections is None or len(self._selections) > _MOST_SELECTIONS:
            self._selections = {}
        if pattern not in self._selections:
            self._selections[pattern] = select(keys, pattern, self.locate)
        return self._selections[pattern]

    def locate(self, keys: Ints) -> tuple[Ints, Mask]:
        """Each key's position among the records, and whether it is there at all."""
        self._merge()
        return self._search_index().locate(keys)

    def lookup(self, keys: Ints) -> Floats:
        if keys.shape[1] <= _HANDFUL:
            return np.array([self.known[tuple(key)] for key in keys.T.tolist()], float)
        if self._unmerged and self.is_listed and self.dimension and keys.shape[1] <= _QUICKER_THAN_MERGING:
            listed = zip(*keys.tolist(), strict=True)
            return np.fromiter(map(self.known.get, listed, repeat(self.default)), float, keys.shape[1])
        if self._unmerged and not self._are_few(keys):
            self._merge()
        if not len(self._values):
            return np.full(keys.shape[1], self.default)
        if self._has_just(keys):
            return self._values.copy()
        positions, found = self._search_index().locate(keys)
        values = np.where(found, self._values[positions], self.default)
        if self._unmerged:
            return np.array(list(map(self._unmerged.get, map(tuple, keys.T.tolist()), values.tolist())), float)
        return values

    def update(self, keys: Ints, values: Floats) -> None:
        """Writes many values. Where a key repeats, the last one stays."""
        if not len(values):
            return
        if len(values) == 1 or (self._are_few(keys) and len(self._unmerged) < len(self._values)):
            self.set_all(zip(map(tuple, keys.T.tolist()), values.tolist(), strict=True))
            return
        self._merge()
        self._forget()
        self._write(keys, values)

    def clear(self) -> None:
        if self.is_listed and not self.known:
            return
        self._unmerged.clear()
        self._forget()
        self.is_listed = True
        if len(self._values):
            self._replace(_no_keys(self.dimension), _NO_VALUES)
        self._may_be_unknown = False

    def change_default(self, default: float) -> None:
        self._merge()
        self._forget()
        self.default = default

    def _are_few(self, keys: Ints) -> bool:
        return bool((keys.shape[1] + 1) * _MERGE_COST < len(self._values))

    def _has_just(self, keys: Ints) -> bool:
        """Whether these are the table's own keys, in order, as they often are. Then no search is needed."""
        return keys.shape == self._keys.shape and not self._unmerged and bool((keys == self._keys).all())

    def _forget(self) -> None:
        self.known.clear()
        self._unlist()
        self.version += 1

    def _unlist(self) -> None:
        self.is_listed, self._count = False, None
        self._groups, self._spent = {}, _ALLOWANCE

    def _affords_listing(self) -> bool:
        if self.is_listed:
            size = len(self.known)
        else:
            size = len(self._values) + len(self._unmerged) if self._count is None else self._count
        return size <= self._spent and size <= _MOST_LISTED

    def _list(self) -> dict[Key, float]:
        known = self.known
        if not self.is_listed:
            known.clear()
            if len(self._values):
                keys = zip(*self._keys.tolist(), strict=True) if self.dimension else [()]
                known.update(zip(keys, self._values.tolist(), strict=True))
            for key, value in self._unmerged.items():
                if value != self.default:
                    known[key] = value
                else:
                    known.pop(key, None)
            self.is_listed, self._count = True, None
        return known

    def _add(self, key: Key, value: float) -> None:
        self.known[key] = value
        for groups, first, second in self._groups.values():
            groups[first(key)].add(second(key))
        if len(self.known) > self._spent + _ALLOWANCE or len(self.known) > _MOST_LISTED:
            self._unlist()
            self.known.update(self._unmerged)

    def _remove(self, key: Key) -> None:
        del self.known[key]
        for (given, wanted), (groups, first, second) in list(self._groups.items()):
            if len(given) + len(wanted) < self.dimension:  # Another record may have these labels too.
                del self._groups[given, wanted]
                self._spent = _ALLOWANCE
                continue
            groups[first(key)].remove(second(key))
            if not groups[first(key)]:
                del groups[first(key)]

    def _replace(self, keys: Ints, values: Floats) -> None:
        self._keys, self._values = keys, values
        self._index = self._ordering = self._selections = self._may_be_unknown = None

    def _write(self, keys: Ints, values: Floats) -> None:
        is_stored = values != self.default
        if not len(self._values):
            if not is_stored.any():
                return
        elif self._has_just(keys) and is_stored.all():
            self._values[:], self._may_be_unknown = values, None
            return
        else:
            positions, found = self._search_index().locate(keys)
            if (found == is_stored).all():
                # No record comes or goes.
                self._values[positions[found]] = values[found]
                self._may_be_unknown = None
                return
            stays = np.ones(len(self._values), bool)
            stays[positions[found]] = False
            if stays.any():
                keys = np.hstack([self._keys.compress(stays, axis=1), keys])
                values = np.concatenate([self._values[stays], values])
        last, _ = distinct(keys)
        last = last[values[last] != self.default]
        self._replace(keys.take(last, axis=1), values[last])

    def _merge(self) -> None:
        if self._unmerged:
            pending, self._unmerged = self._unmerged, {}
            labels = np.fromiter(chain.from_iterable(pending), np.int32, len(pending) * self.dimension)
            keys = np.ascontiguousarray(labels.reshape(len(pending), self.dimension).T)
            self._write(keys, np.fromiter(pending.values(), float, len(pending)))

    def _search(self, key: Key) -> float:
        self._spent += _SEARCH_COST
        if self.is_listed or self._affords_listing():
            return self._list().get(key, self.default)
        value = self.known[key] = self._search_arrays(key)
        return value

    def _search_arrays(self, key: Key) -> float:
        position = self._search_index().position(key)
        return self.default if position is None else float(self._values[position])

    def _search_index(self) -> KeyIndex:
        if self._index is None:
            self._index = KeyIndex(self._keys)
        return self._index
