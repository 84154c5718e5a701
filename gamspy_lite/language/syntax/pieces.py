"""Cuts a line into pieces, each a token with the blanks before it, and tells what kind of token a piece is."""

from __future__ import annotations

import re
from collections.abc import Iterable, KeysView, Mapping
from operator import itemgetter

from .lexeme import INDEX, spelling_of

_NAME = "[A-Za-z_][A-Za-z0-9_]*+"
_PATTERNS = {
    "LPAR": r"[(\[{]",
    "RPAR": r"[)\]}]",
    "INDEXED": rf"{_NAME}(?:\.{_NAME})*+\( *+{INDEX} *+(?:, *+{INDEX} *+)*+\)",
    "NAME": _NAME,
    "NUMBER": r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?",
    "RELATION": "=[EeLlGgNnXxCcBb]=",
    "MARK": r"<=>|\.\.|\*\*|\+\+|--|->|<=|>=|<>|\$=|(?!==|:=)[-+*/=<>$,;:@#]",
    "TEXT": r"""'[^']*'|"[^"]*\"""",
    "SUFFIX": rf"\. *{_NAME}",
    "OTHER_EQUALS": ":=|==",
    "STRAY": r"[^ \t\v]",
}
_PIECE = re.compile(rf"[ \t\v]*+(?:{'|'.join(_PATTERNS.values())})")
_TOKEN = re.compile("|".join(f"({pattern})" for pattern in _PATTERNS.values()))
_KINDS = ["", *_PATTERNS]
_SHORT_LINE = 400
_MOST_KEPT = 50_000


def pieces(text: str, start: int) -> Iterable[str]:
    """A long line may hold many statements, so it is cut only as far as it is read."""
    if len(text) - start < _SHORT_LINE:
        return _PIECE.findall(text, start)
    return map(itemgetter(0), _PIECE.finditer(text, start, len(text.rstrip(" \t\v"))))


class Vocabulary(dict[str, tuple[str, str, int, int]]):
    """For each piece: its kind, its token, the number of blanks before that, and its length. Most pieces recur.

    A keyword is a WORD. A macro's name is RESERVED, and so is a name with plain indices that has either among them.
    """

    def __init__(self, marks: Mapping[str, str], keywords: frozenset[str], macros: KeysView[str]) -> None:
        self._marks = marks
        self._keywords = keywords
        self._macros = macros

    def __missing__(self, piece: str) -> tuple[str, str, int, int]:
        if len(self) > _MOST_KEPT:
            self.clear()
        text = piece.lstrip(" \t\v")
        entry = self[piece] = self._kind(text), text, len(piece) - len(text), len(piece)
        return entry

    def _kind(self, text: str) -> str:
        match = _TOKEN.match(text)
        assert match and match.lastindex
        kind = _KINDS[match.lastindex]
        if kind == "NAME":
            return "RESERVED" if text.lower() in self._macros else "WORD" if text.lower() in self._keywords else kind
        if kind == "INDEXED":
            words = spelling_of(text).words
            return kind if self._keywords.isdisjoint(words) and self._macros.isdisjoint(words) else "RESERVED"
        return self._marks[text] if kind == "MARK" else kind
