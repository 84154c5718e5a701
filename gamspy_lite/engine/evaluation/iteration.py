"""Passes over the tuples of a domain one at a time, binding its indices to each."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import product, repeat, takewhile

from ...base.lazy import once
from ..data.records import Key, Records
from ..program import expressions as ex
from ..program.sparse_products import guards
from . import sparsity
from .frames import Frame
from .searches import TupleSearch
from .vector import VectorEvaluator

Thunk = Callable[[], float]

FEW_TUPLES = 64
"""Up to this many tuples, a pass over each is quicker than a frame of all."""
_SEARCH_COST = 12
"""A search takes about as long as this many passes."""
_PATIENCE = 16
"""A small product is no longer searched once that has not paid so many times in a row."""
_REDUCTION_COST = 8
"""A reduction inside a pass takes about as long as this many passes."""


class Iteration:
    def __init__(self, domain: ex.Domain, vectors: VectorEvaluator, compiled: Callable[[ex.Expression], Thunk]) -> None:
        self._domain = domain
        self._vectors = vectors
        self._compiled = compiled
        self._bindings = vectors.state.bindings
        self._factors = _factors(domain)
        self._search = TupleSearch(domain, self._bindings)
        self._patience = _PATIENCE

    def in_turn(self, may_change: Callable[[ex.Expression], object]) -> Callable[[], Iterator[None]]:
        """A pass for each tuple, however many. A test that passes `may_change` waits for its tuple's turn."""
        domain, tests = self._domain, ex.conjuncts(self._domain.condition)
        early, late = _early_and_late(tests, may_change)
        planned = domain._replace(condition=ex.conjunction(early, domain.at))
        support = sparsity.recurring(planned)
        late_condition = once(self._test, late)

        def passes() -> Iterator[None]:
            if self._factors is not None and (not early or math.prod(map(len, self._factors)) <= FEW_TUPLES // 4):
                return self.over(_product(self._factors))
            if (keys := self._searched(support, 4 * FEW_TUPLES)) is not None:
                return self.over(keys)
            frame, _ = self._vectors.expand(planned, Frame())
            columns = [frame.columns[index].tolist() for index in domain.indices]
            return self._bound(zip(*columns, strict=True) if columns else [()] * frame.size, late_condition())

        return passes

    def few(self, body: ex.Expression, support: Callable[[], sparsity.Support]) -> Callable[[], Iterable[Key] | None]:
        """The tuples within the support, if they are so few that the body is best computed for one at a time."""
        parts = ex.parts_with(ex.REDUCTION, body, *self._domain.expressions())
        inner = [_factors(part.domain) for part in parts if isinstance(part, ex.Reduction)]
        most = FEW_TUPLES // _REDUCTION_COST if inner else FEW_TUPLES
        own, is_plain = self._factors, None not in inner
        every = [factor for group in (own, *inner) for factor in group or ()]

        def tuples() -> Iterable[Key] | None:
            if own is None or not is_plain or (size := math.prod(map(len, every))) > FEW_TUPLES:
                return self._searched(support, most)
            if size > _SEARCH_COST and not inner and self._patience:
                keys = self._searched(support, size - _SEARCH_COST)
                self._patience = self._patience - 1 if keys is None else _PATIENCE
                if keys is not None:
                    return keys
            return _product(own)

        return tuples

    def over(self, keys: Iterable[Key]) -> Iterator[None]:
        """A pass for each of these tuples that meets the condition."""
        return self._bound(keys, self._condition) if keys else iter(())

    @cached_property
    def _condition(self) -> Thunk | None:
        return self._compiled(self._domain.condition) if self._domain.condition else None

    @cached_property
    def _lagged_memberships(self) -> Thunk | None:
        return self._test([each for each in self._domain.memberships if each.children()])

    def _test(self, tests: list[ex.Expression]) -> Thunk | None:
        condition = ex.conjunction(tests, self._domain.at)
        return self._compiled(condition) if condition else None

    def _searched(self, support: Callable[[], sparsity.Support], most: int) -> list[Key] | None:
        keys = self._search.find(support, most) if most > 0 else None
        if keys and (test := self._lagged_memberships):
            return [key for key, _ in zip(keys, self._bound(keys, None), strict=True) if test()]
        return keys

    def _bound(self, keys: Iterable[Key], condition: Thunk | None) -> Iterator[None]:
        bindings, indices = self._bindings, self._domain.indices
        try:
            if len(indices) == 1:
                (only,) = indices
                for (bindings[only],) in keys:
                    if condition is None or condition():
                        yield
                return
            for pairs in map(zip, repeat(indices), keys):
                bindings.update(pairs)
                if condition is None or condition():
                    yield
        finally:
            for index in indices:
                bindings.pop(index, None)


def _early_and_late(
    tests: list[ex.Expression], may_change: Callable[[ex.Expression], object]
) -> tuple[list[ex.Expression], list[ex.Expression]]:
    """What can be tested for all tuples at the start; that includes the lasting factors of the later tests."""
    early = list(takewhile(lambda test: not may_change(test), tests))
    late = tests[len(early) :]
    if not any(map(ex.may_fail, late)):
        early += [guard for test in late for guard in guards(test) if not may_change(guard)]
    return early, late


def _product(factors: list[Records]) -> Iterable[Key]:
    return product(*map(Records.members, factors))


def _factors(domain: ex.Domain) -> list[Records] | None:
    """The sets of a domain that is their plain product."""
    if [membership.arguments for membership in domain.memberships] != [(index,) for index in domain.indices]:
        return None
    return [membership.symbol.records() for membership in domain.memberships]
