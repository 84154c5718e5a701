"""All rows of a model as one form, with what each row came from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...base.arithmetic.values import Ints, Mask
from ..evaluation.frames import Frame
from ..program.statements import Definition
from .forms import Form
from .generated import Span


class Block(NamedTuple):
    """The rows of one equation."""

    definition: Definition
    frame: Frame
    keys: Ints

    def where(self, mask: Mask) -> Block:
        frame, rows = self.frame.where(mask)
        return self if frame is self.frame else Block(self.definition, frame, self.keys.take(rows, axis=1))


class Body:
    def __init__(self, blocks: Sequence[Block], form: Form) -> None:
        self.blocks = blocks
        self.form = form
        firsts = accumulate((block.frame.size for block in blocks), initial=0)
        self.spans = [
            Span(each.definition.equation, each.keys, first) for each, first in zip(blocks, firsts, strict=False)
        ]

    def where(self, mask: Mask) -> Body:
        if mask.all():
            return self
        blocks = [block.where(mask[span.positions]) for block, span in zip(self.blocks, self.spans, strict=True)]
        return Body(blocks, self.form.take(np.flatnonzero(mask)))

    def by_relation(self) -> Iterator[tuple[str, Mask]]:
        relations = [span.type for span in self.spans]
        each_row = np.repeat(np.array(relations, str), np.array([span.size for span in self.spans], np.intp))
        return ((relation, each_row == relation) for relation in set(relations))

    def blocks_with(self, mask: Mask) -> Iterator[tuple[Block, Ints, int]]:
        """Each block that has any of these rows; which they are within it; and the first one's place in the body."""
        for block, span in zip(self.blocks, self.spans, strict=True) if mask.any() else ():
            if len(rows := np.flatnonzero(mask[span.positions])):
                yield block, rows, span.first + int(rows[0])
