"""Where each statement stands in the text, for tools that examine the text itself."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ...base.diagnostics import Line

Kind = Literal["statement", "declaration", "table"]


class Passage(NamedTuple):
    kind: Kind
    lines: list[Line]
    start: int
    """The column of the first line at which it starts."""
    end: int
    """The column of the last line at which it ends."""

    def pieces(self) -> Iterator[tuple[Line, int, int]]:
        """Each of its lines, with the columns that it takes up there."""
        for place, line in enumerate(self.lines):
            start = self.start if place == 0 else 0
            end = self.end if place == len(self.lines) - 1 else len(line.text)
            if line.text[start:end].strip():
                yield line, start, end
