"""Frames: the index tuples in play, as columns of label numbers."""

from __future__ import annotations

from ...base.arithmetic.values import Ints, Mask
from ..program.expressions import Index


class Frame:
    """Indices that a loop controls have one label for all rows, and are not among the columns."""

    __slots__ = ("columns", "size")

    def __init__(self, size: int = 1, columns: dict[Index, Ints] | None = None) -> None:
        self.size = size
        self.columns = columns or {}

    def take(self, rows: Ints) -> Frame:
        return Frame(len(rows), {index: labels[rows] for index, labels in self.columns.items()})

    def where(self, mask: Mask) -> tuple[Frame, Ints]:
        """The rows where the mask holds, and their positions."""
        rows = mask.nonzero()[0]
        return (self if len(rows) == self.size else self.take(rows)), rows
