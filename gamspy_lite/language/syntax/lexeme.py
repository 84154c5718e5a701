"""The tokens that the lexer hands to the parser."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ...base.diagnostics import Line, Location

INDEX = r"""(?:[A-Za-z_][A-Za-z0-9_]*+|'[^']*+'|"[^"]*+")"""
_INDEX = re.compile(INDEX)


class Lexeme:
    """Lark's parser asks a token for its type only, so this one can be far cheaper to make than Lark's own."""

    __slots__ = ("column", "line", "text", "type")

    def __init__(self, kind: str, text: str, line: Line, column: int) -> None:
        self.type = kind
        self.text = text
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return self.text

    @property
    def at(self) -> Location:
        return tuple.__new__(Location, (self.line, self.column, len(self.text)))


class Spelling(NamedTuple):
    """The parts of an INDEXED token."""

    name: str
    suffixes: tuple[str, ...]
    indices: tuple[tuple[str, int], ...]
    """Each name or quoted label, with its offset."""
    keys: tuple[str, ...]
    """The indices in lower case."""
    words: frozenset[str]
    """The name and the indices in lower case."""


@lru_cache(maxsize=8192)
def spelling_of(text: str) -> Spelling:
    bracket = text.index("(")
    name, *suffixes = text[:bracket].split(".")
    indices = tuple([(match[0], match.start()) for match in _INDEX.finditer(text, bracket)])
    keys = tuple([index.lower() for index, _ in indices])
    return Spelling(name, tuple(map(str.lower, suffixes)), indices, keys, frozenset((name.lower(), *keys)))
