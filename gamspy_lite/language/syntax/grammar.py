"""Loads the LALR tables of gams.lark."""

from __future__ import annotations

import os
import sys
import zlib
from functools import cache
from pathlib import Path

from lark import Lark
from lark.lexer import PatternStr

from ...version import __version__
from .shortcuts import ShortTable
from .tree_builder import OPERANDS, TreeBuilder

DECLARATION_KINDS = {
    f"{kind}{plural}": kind
    for kind in ("set", "parameter", "scalar", "table", "variable", "equation", "model", "file", "acronym", "function")
    for plural in ("", "s")
}
MODIFIERS = frozenset("free positive nonnegative negative binary integer sos1 sos2 semicont semiint singleton".split())
COMMANDS = frozenset(
    f"execute{ending}"
    for ending in ("", "_load", "_loaddc", "_loadhandle", "_loadpoint", "_unload", "_unloaddi", "_unloadidx")
)
EMBEDDED_CODE = frozenset(f"{verb}embeddedcode{ending}" for verb in ("", "continue") for ending in ("", "s", "v"))
UNSUPPORTED_STATEMENTS = {
    "executetool": "executeTool",
    **dict.fromkeys(EMBEDDED_CODE, "embedded code"),
}
STATEMENT_KEYWORDS = frozenset(
    {*DECLARATION_KINDS, *MODIFIERS, *COMMANDS, *UNSUPPORTED_STATEMENTS}
    | set("alias solve option options display abort loop if while repeat for mpsge_step".split())
    | set("put putclose putpage puttl puthd putclear put_utility put_utilities".split())
)
"""The words that start a statement, and so end the one before."""


@cache
def parser_tables() -> Lark:
    """Building the tables takes longer than most programs run, so they are kept in the user's cache folder."""
    grammar = Path(__file__).with_name("gams.lark").read_text("utf-8")
    tables = Lark(
        grammar,
        parser="lalr",
        lexer="basic",
        start=["program_statement", "lone_expression", "model_list"],
        transformer=TreeBuilder(),
        cache=_cache_file(grammar) or False,
    )
    # Lark asks a transformer only for the terminals that it lexes itself.
    tables._callbacks.update(OPERANDS)
    return tables


@cache
def literal_terminals() -> dict[str, str]:
    """The terminal for each keyword and each piece of punctuation."""
    terminals = parser_tables().terminals
    return {
        each.pattern.value: sys.intern(str(each.name)) for each in terminals if isinstance(each.pattern, PatternStr)
    }


@cache
def short_table() -> ShortTable:
    return ShortTable(parser_tables())


def _cache_file(grammar: str) -> str | None:
    try:
        home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        folder = Path(home, "gamspy-lite")
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return (
        str(folder / f"grammar-{__version__}-{zlib.crc32(grammar.encode()):08x}")
        if os.access(folder, os.W_OK)
        else None
    )
