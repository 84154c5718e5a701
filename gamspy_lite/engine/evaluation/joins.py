"""Extends a frame by new indices, joining sparse records instead of multiplying sets out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...base import limits
from ...base.arithmetic.values import Ints, Mask
from ...base.diagnostics import Fatal, Location
from ..data.keys import distinct, stack
from ..data.selections import Selection
from ..program import expressions as ex
from .frames import Frame

PIECE = 2**19
"""About this many rows are made at a time."""

_NOTHING: Ints = np.empty(0, np.int32)
_HINT = "restrict the indices with a set of tuples or a $ condition on a sparse parameter"


class Relation(NamedTuple):
    """The distinct label tuples that some indices may take."""

    indices: tuple[ex.Index, ...]
    tuples: Selection


class Expansion(NamedTuple):
    frame: Frame
    parents: Ints
    """For each row, the row of the outer frame that it extends. Never decreasing."""

    def take(self, rows: Ints) -> Expansion:
        return self if len(rows) == self.frame.size else Expansion(self.frame.take(rows), self.parents[rows])


class _Matches(NamedTuple):
    """For each row of a frame, where its matches start and how many there are; and the labels that they add."""

    starts: Ints
    counts: Ints | Mask
    added: dict[ex.Index, Ints]


def empty(frame: Frame, new: Iterable[ex.Index]) -> Expansion:
    return Expansion(Frame(0, dict.fromkeys((*frame.columns, *new), _NOTHING)), _NOTHING)


def join_all(frame: Frame, new: tuple[ex.Index, ...], relations: list[Relation], at: Location) -> Iterator[Expansion]:
    """Yields the result in one or more pieces."""
    plan = [relation for relation, _ in _plan(frame, new, relations)]
    return _joined(Expansion(frame, np.arange(frame.size)), plan, 1.0, at)


def join_few(
    frame: Frame, new: tuple[ex.Index, ...], members: list[Relation], drivers: list[Relation], most: int
) -> Expansion | None:
    """None unless the rows stay few throughout. Then a driver that would only drop some is not worth joining."""
    result = Expansion(frame, np.arange(frame.size))
    for relation, growth in _plan(frame, new, members + drivers):
        if result.frame.columns.keys().isdisjoint(relation.indices):
            if result.frame.size * relation.tuples.size > most:
                return None
            result = _product(result, relation)
        elif growth or relation in members or result.frame.size > most // 8:
            matches = _matches(result.frame, relation)
            if not matches.added:
                result = result.take(matches.counts.nonzero()[0])
            elif matches.counts.sum() > most:
                return None
            else:
                result = _extended(result, matches, 0, result.frame.size)
        if not result.frame.size:
            return empty(frame, new)
    return result


def concatenated(pieces: Iterable[Expansion], at: Location) -> Expansion:
    kept, size = [], 0
    for piece in pieces:
        kept.append(piece)
        size += piece.frame.size
        check_size(size, len(piece.frame.columns), at)
    if len(kept) == 1:
        return kept[0]
    columns = {index: np.concatenate([piece.frame.columns[index] for piece in kept]) for index in kept[0].frame.columns}
    return Expansion(Frame(size, columns), np.concatenate([piece.parents for piece in kept]))


def in_order(expansion: Expansion, new: tuple[ex.Index, ...]) -> Expansion:
    """Sorted as GAMS runs through them. Rows are so already if their columns were joined in the order written."""
    joined_order = tuple([index for index in expansion.frame.columns if index in new])
    return expansion if joined_order == new or expansion.frame.size < 2 else without_repeats(expansion, new)


def without_repeats(expansion: Expansion, new: tuple[ex.Index, ...]) -> Expansion:
    """Sorted too."""
    frame, parents = expansion
    rows, _ = distinct(stack([parents, *(frame.columns[index] for index in new)], frame.size))
    return Expansion(frame.take(rows), parents[rows])


def check_size(rows: int, width: int, at: Location) -> None:
    # Each row also carries a parent and a few values, eight bytes apiece.
    if rows * (width + 3) > limits.FRAME_CELLS:
        raise Fatal(f"this statement needs {rows:,} index tuples or more at once, which is too many", at, hint=_HINT)


def _plan(frame: Frame, new: tuple[ex.Index, ...], relations: list[Relation]) -> Iterator[tuple[Relation, float]]:
    """The relation that multiplies the rows least, again and again; each with an estimate of that factor."""
    pending, columns = list(relations), set(frame.columns)
    while pending:
        growths: list[Any] = [_growth(relation, columns) for relation in pending]
        ranks = growths
        if len(pending) > 1 and all(len(relation.indices) <= 1 for relation in pending):
            # Only a product remains, and taking it in the order written saves a sort.
            ranks = [
                (new.index(relation.indices[0]) if growth else -1, growth)
                for relation, growth in zip(pending, growths, strict=True)
            ]
        best = ranks.index(min(ranks))
        yield pending[best], growths[best]
        columns.update(pending.pop(best).indices)


def _growth(relation: Relation, columns: set[ex.Index]) -> float:
    if columns.issuperset(relation.indices):
        return 0.0
    growth = float(relation.tuples.size)
    for index in relation.indices:
        if index in columns:
            growth /= max(len(index.over.records()), 1) if index.over else 2
    return growth


def _matches(frame: Frame, relation: Relation) -> _Matches:
    indices, tuples = relation
    shared = tuple([position for position, index in enumerate(indices) if index in frame.columns])
    if not shared:
        starts, counts = np.zeros(frame.size, np.intp), np.full(frame.size, tuples.size)
        return _Matches(starts, counts, dict(zip(indices, tuples.keys, strict=True)))
    keys = np.array([frame.columns[indices[position]] for position in shared], np.int32)
    if len(shared) == len(indices) and tuples.locate:
        return _Matches(*tuples.locate(keys), {})
    order, added = tuples.by(shared), [index for index in indices if index not in frame.columns]
    return _Matches(*order.matches(keys), dict(zip(added, order.others, strict=True)))


def _extended(left: Expansion, matches: _Matches, first: int, last: int) -> Expansion:
    """These rows, each once for each of its matches."""
    counts = matches.counts[first:last]
    rows = np.arange(first, last).repeat(counts)
    frame = left.frame.take(rows)
    chosen = np.arange(len(rows)) + (matches.starts[first:last] - counts.cumsum() + counts).repeat(counts)
    for index, labels in matches.added.items():
        frame.columns[index] = labels[chosen]
    return Expansion(frame, left.parents[rows])


def _product(left: Expansion, relation: Relation) -> Expansion:
    rows = np.arange(left.frame.size).repeat(relation.tuples.size)
    frame = left.frame.take(rows)
    for index, labels in zip(relation.indices, relation.tuples.keys, strict=True):
        frame.columns[index] = labels if left.frame.size == 1 else labels[None].repeat(left.frame.size, 0).ravel()
    return Expansion(frame, left.parents[rows])


def _joined(left: Expansion, plan: list[Relation], peers: float, at: Location) -> Iterator[Expansion]:
    """`peers` estimates how many pieces like `left` there are."""
    if not plan or not left.frame.size:
        yield left if not plan else empty(left.frame, [index for relation in plan for index in relation.indices])
        return
    relation, *later = plan
    if left.frame.columns.keys().isdisjoint(relation.indices) and relation.tuples.size * left.frame.size <= PIECE:
        yield from _joined(_product(left, relation), later, peers, at)
        return
    matches = _matches(left.frame, relation)
    if not matches.added:
        yield from _joined(left.take(matches.counts.nonzero()[0]), later, peers, at)
        return
    ends = matches.counts.cumsum()
    if peers * (total := int(ends[-1])) > limits.TUPLES:
        raise Fatal(
            f"this statement runs over about {peers * total:.0e} index tuples, which is too many", at, hint=_HINT
        )
    cuts = ends.searchsorted(np.arange(PIECE, total, PIECE), "right").tolist() if total > PIECE else []
    bounds = [0, *sorted(set(cuts) - {0}), len(ends)]
    for first, last in pairwise(bounds):
        yield from _joined(_extended(left, matches, first, last), later, peers * (len(bounds) - 1), at)
