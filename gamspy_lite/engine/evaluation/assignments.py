"""Carries out assignments. The right side always sees the values from before the statement."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from ...base.arithmetic.values import Floats, Ints
from ..data.labels import NO_LABEL
from ..data.records import Key
from ..data.symbols import Set
from ..program import expressions as ex
from ..program.statements import Assignment
from . import sparsity
from .element_texts import TextCopy
from .frames import Frame
from .joins import check_size, concatenated, in_order
from .lookups import may_be_missing
from .scalar import ScalarCompiler
from .vector import VectorEvaluator

Step = Callable[[], None]

_PLAIN_ARGUMENTS = frozenset((ex.Index, ex.Label))


class AssignmentRunner:
    def __init__(self, assignment: Assignment, vectors: VectorEvaluator, scalars: ScalarCompiler) -> None:
        self._assignment = assignment
        self._vectors = vectors
        self._scalars = scalars
        symbol, attribute = assignment.target.symbol, assignment.target.attribute
        self._tables = list(map(symbol.records, ("lo", "up", "l") if attribute == "fx" else (attribute,)))
        self._is_set = isinstance(symbol, Set)
        self._is_singleton = isinstance(symbol, Set) and symbol.base.is_singleton
        self._is_plain = attribute != "fx" and _PLAIN_ARGUMENTS.issuperset(map(type, assignment.target.arguments))
        """Whether each tuple of the domain writes one record, and no other tuple writes it."""
        self._text_copy = TextCopy.of(assignment)
        self._draws = ex.random_draws(assignment.value, assignment.target, *assignment.domain.expressions())

    def prepare(self, is_repeated: bool) -> Step:
        quickest, copy = self._quickest(is_repeated), self._text_copy
        return quickest if copy is None else lambda: self._whole_frame() if copy.has_texts else quickest()

    def _quickest(self, is_repeated: bool) -> Step:
        assignment, domain = self._assignment, self._assignment.domain
        if not (domain.memberships or assignment.is_sparse or self._is_singleton):
            return self._single_value()
        if self._draws and (is_repeated or not self._frame_draws_in_order()):
            passes = self._scalars.iteration(domain).in_turn(ex.random_draws)
            return lambda: self._one_by_one(passes())
        if not is_repeated:
            return self._whole_frame
        iteration = self._scalars.iteration(domain)
        few = iteration.few(assignment.value, sparsity.recurring(domain, self._support_of_changes))

        def assign() -> None:
            if (keys := few()) is None:
                self._whole_frame()
            elif keys or self._is_singleton:
                self._one_by_one(iteration.over(keys))

        return assign

    def _frame_draws_in_order(self) -> bool:
        """GAMS draws tuple by tuple. A sorted frame does the same only for one call, outside any reduction."""
        value = self._assignment.value
        return self._draws == ex.random_draws(value) == 1 and not value.traits & ex.REDUCTION

    def _single_value(self) -> Step:
        assignment, scalars, store = self._assignment, self._scalars, self._setter()
        key, value = scalars.key(assignment.target.arguments), self._stored_value()
        condition = scalars.value(assignment.domain.condition) if assignment.domain.condition else None

        def assign() -> None:
            if (condition is None or condition()) and NO_LABEL not in (labels := key()):
                store(labels, value())

        if condition is None and all(isinstance(argument, ex.Label) for argument in assignment.target.arguments):
            fixed = key()
            return lambda: store(fixed, value())
        return assign

    @cached_property
    def _one_by_one(self) -> Callable[[Iterator[None]], None]:
        assignment, scalars = self._assignment, self._scalars
        key, value = scalars.key(assignment.target.arguments), self._stored_value()

        def assign(passes: Iterator[None]) -> None:
            results = [(labels, value()) for _ in passes if NO_LABEL not in (labels := key())]
            if self._is_singleton or len(results) > 1_000:
                keys = np.array([labels for labels, _ in results], np.int32)
                values = np.array([result for _, result in results], float)
                self._store(keys.reshape(len(results), self._tables[0].dimension).T, values)
                return
            if assignment.is_sparse:
                results = [each for each in results if each[1]]
            for table in self._tables:
                table.set_all(results)

        return assign

    def _stored_value(self) -> Callable[[], float]:
        value = self._scalars.value(self._assignment.value)
        return (lambda: 1.0 if value() else 0.0) if self._is_set else value

    def _setter(self) -> Callable[[Key, float], None]:
        def set_each(key: Key, value: float) -> None:
            for table in self._tables:
                table.set(key, value)

        return set_each if len(self._tables) > 1 else self._tables[0].set

    def _whole_frame(self) -> None:
        kept, size = [], 0
        for keys, values in self._results():
            if size and self._is_plain and not self._is_singleton:
                # Of a large product, keep only what changes a record.
                changes = values != self._tables[0].lookup(keys)
                keys, values = keys.compress(changes, axis=1), values[changes]
            kept.append((keys, values))
            size += len(values)
            check_size(size, len(keys), self._assignment.at)
        if kept:
            self._store(*(kept[0] if len(kept) == 1 else map(np.hstack, zip(*kept, strict=True))))
        elif self._is_singleton:
            self._tables[0].clear()

    def _results(self) -> Iterator[tuple[Ints, Floats]]:
        assignment, vectors, domain = self._assignment, self._vectors, self._assignment.domain
        pieces = vectors.pieces(domain, Frame(), self._support)
        if self._draws or (may_be_missing(assignment.target.arguments) and all(self._support())):
            # Numbers are drawn in GAMS's order; and of several tuples that write one record, the last in it wins.
            pieces = iter([in_order(concatenated(pieces, domain.at), domain.indices)])
        for frame, _ in pieces:
            if not frame.size:
                continue
            keys, frame, _ = vectors.existing_keys(assignment.target.arguments, frame)
            values = vectors.values(assignment.value, frame)
            if (copy := self._text_copy) and copy.has_texts:
                copy.carry_out(vectors.keys(copy.arguments, frame)[:, values != 0], keys[:, values != 0])
            yield keys, values

    def _support(self) -> sparsity.Support:
        return sparsity.both(
            sparsity.support_of_condition(self._assignment.domain.condition), self._support_of_changes()
        )

    def _support_of_changes(self) -> sparsity.Support:
        """Only two kinds of record change: those that leave their default, and those that had left it."""
        assignment, table = self._assignment, self._tables[0]
        if self._draws:
            return sparsity.EVERYWHERE
        if assignment.is_sparse:
            return sparsity.support_of_value(assignment.value)
        support = sparsity.support_beside(table.default, assignment.value) if self._is_plain else sparsity.EVERYWHERE
        return [*support, [assignment.target]] if all(support) and len(table) else support

    def _store(self, keys: Ints, values: Floats) -> None:
        if self._assignment.is_sparse:
            keys, values = keys.compress(values != 0, axis=1), values[values != 0]
        if self._is_set:
            values = np.where(values != 0, 1.0, 0.0)
        if self._is_singleton:
            symbol, members = self._assignment.target.symbol, np.flatnonzero(values)
            if len(members) > 1 and self._vectors.state.strict_singletons:
                message = f"{len(members)} elements are assigned to the singleton set '{symbol.name}'"
                self._vectors.state.fail(message, self._assignment.at)
            self._tables[0].clear()
            keys, values = keys[:, members[:1]], values[members[:1]]
        for table in self._tables:
            table.update(keys, values)
