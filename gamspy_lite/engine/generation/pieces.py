"""The pieces that a model is lowered in. One whose data have not changed is taken over from the solve before."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..data.symbols import Equation, Model, Variable
from ..program.statements import Definition
from .body import Block
from .columns import Mentions
from .composition import Composer
from .forms import Form
from .inputs import Inputs

_MOST_KEPT = 500_000
"""Rows and mentions of variables. Each takes about 50 bytes, which a large model's solver needs more."""


class Numbers(NamedTuple):
    """The first that are free for mentions and for intermediate values."""

    mention: int = 0
    intermediate: int = 0


class Piece(NamedTuple):
    """One equation, or all that have no indices."""

    blocks: list[Block]
    form: Form
    mentions: Mentions
    composer: Composer
    is_sound: bool
    """Whether there was no error to report."""

    @property
    def end(self) -> Numbers:
        return Numbers(self.mentions.end, self.composer.end)


@dataclass
class _Memo:
    definitions: list[Definition]
    inputs: Inputs
    state: object = None
    """All that the latest piece depended on."""
    piece: Piece | None = None
    size: int = 0


class PieceCache:
    """A piece is kept once its inputs have been the same twice in a row. A single solve pays nothing."""

    def __init__(self) -> None:
        self._seen: set[tuple[Model, Equation, int]] = set()
        self._memos: dict[tuple[Model, Equation, int], _Memo] = {}
        self._size = 0

    def piece(
        self,
        model: Model,
        definitions: list[Definition],
        start: Numbers,
        is_held: Callable[[Variable], bool],
        lower: Callable[[], Piece],
    ) -> Piece:
        memo = self._memo(model, definitions)
        if memo is None or not memo.inputs.are_tables:
            return lower()
        previous, memo.state = memo.state, (start, memo.inputs.versions(is_held))
        if memo.state != previous:
            self._keep(memo, None)
            return lower()
        piece = memo.piece or lower()
        size = piece.form.size + piece.end.mention - start.mention
        if piece.is_sound and not memo.piece and self._size + size <= _MOST_KEPT:
            self._keep(memo, piece, size)
        return piece

    def _memo(self, model: Model, definitions: list[Definition]) -> _Memo | None:
        """None the first time, and for a model with limits, whose definitions are new at each solve."""
        key = model, definitions[0].equation, len(definitions)
        if key not in self._seen or model.limits:
            self._seen.add(key)
            return None
        if key not in self._memos:
            self._memos[key] = _Memo(definitions, Inputs(definitions))
        return self._memos[key] if self._memos[key].definitions == definitions else None

    def _keep(self, memo: _Memo, piece: Piece | None, size: int = 0) -> None:
        self._size += size - memo.size
        memo.piece, memo.size = piece, size
