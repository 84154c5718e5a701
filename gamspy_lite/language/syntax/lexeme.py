"""The tokens that the lexer hands to the parser."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ...base.diagnostics import Line, Location, new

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
        return new(Location, (self.line, self.column, len(self.text)))


class Spelling(NamedTuple):
    """The parts of an INDEXED token."""

    text: str
    name: str
    suffixes: tuple[str, ...]
    keys: tuple[str, ...]
    """The indices in lower case."""
    words: tuple[str, ...]
    """The name and the indices in lower case."""


@lru_cache(maxsize=8192)
def spelling_of(text: str) -> Spelling:
    head, _, inside = text[:-1].partition("(")
    name, *suffixes = head.split(".")
    indices = _INDEX.findall(inside) if "'" in inside or '"' in inside else inside.replace(" ", "").split(",")
    keys = tuple(map(str.lower, indices))
    return Spelling(text, name, tuple(map(str.lower, suffixes)), keys, (name.lower(), *keys))


@lru_cache(maxsize=8192)
def indices_in(text: str) -> list[tuple[str, str, int]]:
    """Each name or quoted label of an INDEXED token: in lower case, as written, and its offset."""
    return [(match[0].lower(), match[0], match.start()) for match in _INDEX.finditer(text, text.index("("))]
