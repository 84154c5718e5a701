"""Chooses how to find the tuples of a domain: the more there may be, the more effort goes into leaving some out."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from itertools import repeat
from operator import contains

from ..program import expressions as ex
from .frames import Frame
from .joins import Expansion, concatenated, empty, join_all, join_few, without_repeats
from .lookups import record_count
from .relations import linked_relations_of, relations_of
from .sparsity import EVERYWHERE, Support

SMALL_PRODUCT = 300
"""Up to this many tuples, multiplying sets out is quicker than looking for sparsity."""
FEW_ROWS = 4_000
"""Computing this many rows takes less time than ruling them out."""
_SMALL_TABLE = 20_000


def candidates(
    domain: ex.Domain, frame: Frame, support: Callable[[], Support], bindings: Mapping[ex.Index, int]
) -> Iterable[Expansion]:
    """Each row of the frame with at least those tuples of the domain that lie within the support, in pieces."""
    new, at = domain.indices, domain.at
    counts = list(map(record_count, domain.memberships))
    size = frame.size * math.prod(counts)
    alternatives = [] if not size else EVERYWHERE if size <= SMALL_PRODUCT else support()
    if not (alternatives := [drivers for drivers in alternatives if all(map(record_count, drivers))]):
        return [empty(frame, new)]
    wanted = {*frame.columns, *new}
    members = relations_of(domain.memberships, wanted, bindings)
    common = [each for each in alternatives[0] if all(map(contains, alternatives, repeat(each)))]
    if frame.size <= FEW_ROWS and max([0, *counts, *map(record_count, common)]) <= _SMALL_TABLE:
        drivers = relations_of(common, wanted, bindings) if size > FEW_ROWS // 2 else []
        if few := join_few(frame, new, members, drivers, FEW_ROWS):
            return [few]
    pieces = (
        piece
        for drivers in alternatives
        for piece in join_all(frame, new, members + linked_relations_of(drivers, wanted, bindings, at), at)
    )
    return [without_repeats(concatenated(pieces, at), new)] if len(alternatives) > 1 else pieces
