"""Finds the tuples of a domain through dictionaries, where they are few.

A statement in a loop usually meets a handful of records. Joining those in Python takes a tenth of the time that
NumPy's calls take on empty arrays.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import partial
from itertools import repeat
from operator import add, call
from typing import NamedTuple

from ..data.records import Key, Picker, Records, picker
from ..program import expressions as ex
from .lookups import record_count, sole_label
from .sparsity import Support

_SLACK = 6
"""A join may pass through this many times as many rows as it may end with."""
_LONGEST_PAUSE = 64


class _Crowded(Exception):
    """There are more rows than it pays to join in Python."""


class _Step(NamedTuple):
    """Extends each row by the labels that a table has at some positions, given those at others."""

    records: Records
    given: tuple[int, ...]
    wanted: tuple[int, ...]
    pick: Picker
    """Takes the given labels from a row."""


class _Plan(NamedTuple):
    fixed: list[Callable[[], int]]
    """The labels that every row starts with: those that are quoted, or that a loop controls."""
    steps: list[_Step]
    pick: Picker
    """Takes the domain's tuple from a finished row."""


class TupleSearch:
    """Lagged positions constrain nothing here, and the domain's condition is not tested."""

    def __init__(self, domain: ex.Domain, bindings: Mapping[ex.Index, int]) -> None:
        self._domain = domain
        self._bindings = bindings
        self._plans: dict[tuple[ex.Reference, ...], _Plan] = {}
        self._pause = self._waited = 0

    def find(self, support: Callable[[], Support], most: int) -> list[Key] | None:
        """The tuples within the support, in order; None if they are too many. After that it tries less often."""
        if self._waited < self._pause:
            self._waited += 1
            return None
        found: set[Key] = set()
        try:
            for drivers in map(tuple, support()):
                if not (plan := self._plans.get(drivers)):
                    if not all(map(record_count, (*self._domain.memberships, *drivers))):
                        continue
                    plan = self._plans[drivers] = self._planned(drivers)
                if (rows := _joined(plan, most * _SLACK)) is None:
                    return None
                found.update(map(plan.pick, rows))
            if len(found) > most:
                raise _Crowded
        except _Crowded:
            self._pause, self._waited = min(2 * self._pause + 1, _LONGEST_PAUSE), 0
            self._plans.clear()
            return None
        self._pause = 0
        return sorted(found)

    def _planned(self, drivers: tuple[ex.Reference, ...]) -> _Plan:
        """Takes the table that multiplies the rows least, again and again."""
        pending, indices = [*self._domain.memberships, *drivers], self._domain.indices
        fixed = {id(each): label for own in pending for each in own.arguments if (label := self._fixed(each))}
        # Where each argument's label stands in a row. Labels compare by value, so arguments go by identity.
        slots = {identity: slot for slot, identity in enumerate(fixed)}
        steps = []
        while pending:
            reference = min(pending, key=partial(self._growth, slots)) if pending[1:] else pending[0]
            arguments = reference.arguments
            given = tuple(place for place, each in enumerate(arguments) if id(each) in slots)
            new = [place for place, each in enumerate(arguments) if id(each) not in slots and each in indices]
            wanted = {id(arguments[place]): place for place in new}
            if given or wanted:
                pick = picker([slots[id(arguments[place])] for place in given])
                steps.append(_Step(reference.symbol.records(reference.attribute), given, tuple(wanted.values()), pick))
            slots |= {identity: len(slots) + number for number, identity in enumerate(wanted)}
            if len(wanted) == len(new):
                # One that repeats a new index, as `a(i,i)` does, stays to be tested once more.
                pending.remove(reference)
        return _Plan(list(fixed.values()), steps, picker([slots[id(index)] for index in indices]))

    def _fixed(self, argument: ex.Argument) -> Callable[[], int] | None:
        if isinstance(argument, ex.Index):
            return partial(self._bindings.__getitem__, argument) if argument in self._bindings else None
        if isinstance(argument, ex.SoleMember):
            return partial(sole_label, argument)
        return repeat(argument.number).__next__ if isinstance(argument, ex.Label) else None

    def _growth(self, slots: dict[int, int], reference: ex.Reference) -> float:
        arguments, given, adds = reference.arguments, [], False
        for each in arguments:
            if id(each) in slots:
                given.append(each)
            elif type(each) is ex.Index and each in self._domain.indices:
                adds = True
        if not adds:
            return 0.0
        size = record_count(reference)
        return float(max(size / math.prod(map(_spread, given)), size ** (1 - len(given) / len(arguments)) / 8))


def _spread(argument: ex.Argument) -> int:
    return max(len(argument.over.records()), 2) if isinstance(argument, ex.Index) and argument.over else 2


def _joined(plan: _Plan, most: int) -> list[Key] | None:
    """None if a table is not worth listing yet."""
    rows = [tuple(map(call, plan.fixed))]
    for records, given, wanted, pick in plan.steps:
        longer: list[Key] = []
        if len(given) == records.dimension:
            known, default = records.known, records.default
            for row in rows:
                if pick(row) in known if records.is_listed else known[pick(row)] != default:
                    longer.append(row)
        elif (groups := records.grouped(given, wanted)) is None:
            return None
        else:
            for row in rows:
                if matches := groups.get(pick(row)):
                    if len(longer) + len(matches) > most:
                        raise _Crowded
                    longer += map(add, repeat(row), matches)
        if not (rows := longer):
            break
    return rows
