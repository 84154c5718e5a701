"""Cuts statements into tokens, expanding macros and matching brackets on the way."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator

from ...base import limits
from ...base.diagnostics import Fatal, Problem
from ..source.macros import Macros, OpenCall
from .context import Context
from .cursor import NAME, Cursor
from .grammar import STATEMENT_KEYWORDS, literal_terminals
from .lexeme import INDEX, Lexeme, spelling_of
from .messages import stray_character

_NAME = "[A-Za-z_][A-Za-z0-9_]*+"
_TOKEN = re.compile(
    rf"""[ \t\v]*+(?:
        (?P<LPAR>[(\[{{]) | (?P<RPAR>[)\]}}])
      | (?P<INDEXED>{_NAME}(?:\.{_NAME})*+\(\ *+{INDEX}\ *+(?:,\ *+{INDEX}\ *+)*+\))
      | (?P<NAME>{_NAME})
      | (?P<NUMBER>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[Ee][+-]?[0-9]+)?)
      | (?P<RELATION>=[EeLlGgNnXxCcBb]=)
      | (?P<MARK><=>|\.\.|\*\*|\+\+|--|->|<=|>=|<>|\$=|(?!==|:=)[-+*/=<>$,;:@\#])
      | (?P<TEXT>'[^']*'|"[^"]*")
      | (?P<SUFFIX>\.\ *[A-Za-z_][A-Za-z0-9_]*)
      | (?P<EQUALS>:=|==)
      | (?P<STRAY>.))""",
    re.VERBOSE | re.DOTALL,
)
_KINDS = {number: sys.intern(kind) for kind, number in _TOKEN.groupindex.items()}
_SUSPECT = frozenset(("LPAR", "RPAR", "STRAY", "EQUALS"))
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Lexer:
    def __init__(self, cursor: Cursor, macros: Macros, context: Context) -> None:
        self._context = context
        self._cursor = cursor
        self._macros = macros
        self._terminals = literal_terminals()
        self._keywords = self._reserved = STATEMENT_KEYWORDS.union(self._terminals)
        self._macro_count = 0
        self.is_dollar_control = False
        self.open_brackets: list[Lexeme] = []

    def tokens(self) -> Iterator[Lexeme]:
        """The cursor stands after the token last given. The parser decides whether a WORD is a keyword or a NAME."""
        cursor, terminals, brackets = self._cursor, self._terminals, self.open_brackets
        while True:
            line, reserved = cursor.line, self._reserved_words()
            for match in _TOKEN.finditer(cursor.text, cursor.position):
                group: int = match.lastindex  # type: ignore[assignment]
                kind, text = _KINDS[group], match[group]
                column, cursor.position = match.span(group)
                if kind == "MARK":
                    kind = terminals[text]
                elif kind == "NAME":
                    if (word := text.lower()) in reserved:
                        if self._is_macro(word):
                            cursor.position = column
                            self.expand_macros()
                            break
                        kind = "WORD"
                elif kind == "INDEXED":
                    if not reserved.isdisjoint(spelling_of(text).words):
                        yield from self._name_alone(spelling_of(text).name, column)
                        break
                elif kind != "NUMBER":
                    token = Lexeme(kind, text, line, column)
                    if kind == "LPAR" and len(brackets) < limits.BRACKET_DEPTH:
                        brackets.append(token)
                    elif kind == "RPAR" and brackets and _CLOSING[brackets[-1].text] == text:
                        brackets.pop()
                    elif kind in _SUSPECT and (problem := self._objection(token)):
                        raise problem
                    yield token
                    continue
                yield Lexeme(kind, text, line, column)
            else:
                if not cursor.advance_line():
                    return

    def _reserved_words(self) -> frozenset[str]:
        if len(macros := self._macros.definitions) != self._macro_count:
            self._reserved, self._macro_count = self._keywords.union(macros), len(macros)
        return self._reserved

    def _name_alone(self, name: str, column: int) -> Iterator[Lexeme]:
        """Where a keyword or a macro is among them, a name and its indices are read one by one."""
        cursor = self._cursor
        if self._is_macro(name.lower()):
            cursor.position = column
            self.expand_macros()
        else:
            cursor.position = column + len(name)
            yield Lexeme("WORD" if name.lower() in self._keywords else "NAME", name, cursor.line, column)

    def _objection(self, token: Lexeme) -> Problem | None:
        if token.type == "LPAR":
            return Fatal(f"brackets nest more than {limits.BRACKET_DEPTH} deep", token.at)
        if token.type == "RPAR" and not self.open_brackets:
            return Problem(f"this '{token}' closes nothing", token.at, 408, "remove it, or add the opening bracket")
        if token.type == "RPAR":
            opening = self.open_brackets.pop()
            return Problem(f"'{token}' does not match the '{opening}' at {opening.at}", token.at, 8)
        if token.type == "STRAY":
            return stray_character(self._cursor, token.column)
        if token.text == "==" and not self.is_dollar_control:
            hint = "compare with '=' or 'eq'; an equation takes =e="
            return Problem("'==' is for dollar control only", token.at, 119, hint)
        return None

    def expand_macros(self) -> str:
        """Like `Cursor.peek`, after replacing a macro call that stands next."""
        cursor = self._cursor
        while (next_character := cursor.peek()) and (name := self._macro_call()):
            at, text = cursor.span(name), cursor.text
            while True:
                try:
                    expansion, end = self._macros.expand_call(text, name.start(), name.end(), at)
                    break
                except OpenCall:
                    if not cursor.advance_line():
                        raise Problem(f"the arguments of macro '{name[0]}' never close", at, 8) from None
                    text = f"{text} {cursor.text.strip()}"
                    self._macros.budget.spend_text(10 * len(text), at)  # It is scanned anew each time.
            self._macros.budget.spend_text(len(text), at)
            cursor.rewrite(f"{text[: name.start()]}{expansion}{text[end:]}")
            cursor.position = name.start()
        return next_character

    def _macro_call(self) -> re.Match[str] | None:
        name = self._cursor.looking_at(NAME) if self._macros.definitions else None
        return name if name and self._is_macro(name[0].lower()) else None

    def _is_macro(self, word: str) -> bool:
        return word in self._macros.definitions and self._context.switch("macro")
