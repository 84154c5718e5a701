"""Turns references to sparse records into the relations that a join takes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from ...base.arithmetic.values import Ints
from ...base.diagnostics import Location
from ..data.keys import distinct, stack
from ..data.selections import Selection
from ..program import expressions as ex
from .frames import Frame
from .joins import Relation, join_all
from .lookups import sole_label


def relations_of(
    references: Sequence[ex.Reference], wanted: set[ex.Index], bindings: Mapping[ex.Index, int]
) -> list[Relation]:
    """Where each reference is nonzero, projected onto the wanted indices; each such relation once."""
    return list(dict.fromkeys([_relation_of(reference, wanted, bindings) for reference in references]))


def linked_relations_of(
    references: list[ex.Reference], wanted: set[ex.Index], bindings: Mapping[ex.Index, int], at: Location
) -> list[Relation]:
    """Like `relations_of`, for references that must all be nonzero at once.

    Those that share the index of an inner sum, as in `sum(j, a(i,j)*b(j,k))`, are joined on it if that leaves
    fewer tuples than their product has.
    """
    indices = [{each for each in reference.arguments if isinstance(each, ex.Index)} for reference in references]
    uses = Counter(index for own in indices for index in own if index not in wanted and index not in bindings)
    links = {index for index, count in uses.items() if count > 1}
    linked = [reference for reference, own in zip(references, indices, strict=True) if own & links]
    others = relations_of([each for each in references if each not in linked], wanted, bindings)
    apart = [_relation_of(reference, wanted, bindings) for reference in linked]
    parts = [_relation_of(reference, wanted | links, bindings) for reference in linked]
    selectivity = math.prod(len(link.over.records()) ** (uses[link] - 1) for link in links if link.over)
    if not links or _product_size(parts) >= selectivity * _product_size(apart):
        return [*others, *apart]
    every = tuple(dict.fromkeys(index for part in parts for index in part.indices))
    kept = tuple(index for index in every if index in wanted)
    pieces = [
        _distinct(stack([frame.columns[index] for index in kept], frame.size))
        for frame, _ in join_all(Frame(), every, parts, at)
    ]
    return [*others, Relation(kept, Selection(_distinct(np.hstack(pieces))))]


def _relation_of(reference: ex.Reference, wanted: set[ex.Index], bindings: Mapping[ex.Index, int]) -> Relation:
    """Lagged positions constrain nothing."""
    indices: list[ex.Index] = []
    pattern: list[int | tuple[int] | None] = []
    for argument in reference.arguments:
        if type(argument) is ex.Index and argument in wanted:
            if argument not in indices:
                indices.append(argument)
            pattern.append((indices.index(argument),))
        else:
            pattern.append(_fixed_label(argument, bindings))
    return Relation(tuple(indices), reference.symbol.records(reference.attribute).selection(tuple(pattern)))


def _fixed_label(argument: ex.Argument, bindings: Mapping[ex.Index, int]) -> int | None:
    if isinstance(argument, ex.Index):
        return bindings.get(argument)
    if isinstance(argument, ex.SoleMember):
        return sole_label(argument)
    return argument.number if isinstance(argument, ex.Label) else None


def _distinct(keys: Ints) -> Ints:
    return keys.take(distinct(keys)[0], axis=1)


def _product_size(relations: list[Relation]) -> int:
    return math.prod(relation.tuples.size for relation in relations)
