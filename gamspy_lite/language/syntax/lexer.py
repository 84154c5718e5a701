"""Cuts statements into tokens, expanding macros and matching brackets on the way."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...base import limits
from ...base.diagnostics import Fatal, Problem
from ..source.macros import Macros, OpenCall
from .context import Context
from .cursor import NAME, Cursor
from .grammar import STATEMENT_KEYWORDS, literal_terminals
from .lexeme import Lexeme, spelling_of
from .messages import stray_character
from .pieces import Vocabulary, pieces

_NOTEWORTHY = frozenset(("LPAR", "RPAR", "RESERVED", "OTHER_EQUALS", "STRAY"))
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Lexer:
    def __init__(self, cursor: Cursor, macros: Macros, context: Context) -> None:
        self._context = context
        self._cursor = cursor
        self._macros = macros
        self._keywords = STATEMENT_KEYWORDS.union(literal_terminals())
        self._learn_macros()
        self.is_dollar_control = False
        self.open_brackets: list[Lexeme] = []

    def tokens(self) -> Iterator[Lexeme]:
        """The cursor stands after the token last given. The parser decides whether a WORD is a keyword or a NAME."""
        cursor, brackets = self._cursor, self.open_brackets
        while True:
            if len(self._macros.definitions) != self._macro_count:
                self._learn_macros()
            line, position, vocabulary = cursor.line, cursor.position, self._vocabulary
            for piece in pieces(cursor.text, position):
                kind, text, blanks, length = vocabulary[piece]
                token = Lexeme(kind, text, line, position + blanks)
                cursor.position = position = position + length
                if kind not in _NOTEWORTHY:
                    pass
                elif kind == "LPAR" and len(brackets) < limits.BRACKET_DEPTH:
                    brackets.append(token)
                elif kind == "RPAR" and brackets and _CLOSING[brackets[-1].text] == text:
                    brackets.pop()
                elif kind == "RESERVED":
                    if word := self._first_word(token):
                        yield word
                    break
                elif text == ":=" or (text == "==" and self.is_dollar_control):
                    token.type = "EQUALS"
                else:
                    raise self._objection(token)
                yield token
            else:
                if not cursor.advance_line():
                    return

    def _learn_macros(self) -> None:
        self._macro_count = len(self._macros.definitions)
        self._vocabulary = Vocabulary(literal_terminals(), self._keywords, self._macros.definitions.keys())

    def _first_word(self, token: Lexeme) -> Lexeme | None:
        """Leaves the cursor after it, or before what it expands to if it is a macro."""
        name = token.text if token.text[-1] != ")" else spelling_of(token.text).name
        if self._is_macro(key := name.lower()):
            self._cursor.position = token.column
            self.expand_macros()
            return None
        self._cursor.position = token.column + len(name)
        return Lexeme("WORD" if key in self._keywords else "NAME", name, token.line, token.column)

    def _objection(self, token: Lexeme) -> Problem:
        if token.type == "LPAR":
            return Fatal(f"brackets nest more than {limits.BRACKET_DEPTH} deep", token.at)
        if token.type == "RPAR" and not self.open_brackets:
            return Problem(f"this '{token}' closes nothing", token.at, 408, "remove it, or add the opening bracket")
        if token.type == "RPAR":
            opening = self.open_brackets.pop()
            return Problem(f"'{token}' does not match the '{opening}' at {opening.at}", token.at, 8)
        if token.type == "STRAY":
            return stray_character(self._cursor, token.column)
        hint = "compare with '=' or 'eq'; an equation takes =e="
        return Problem("'==' is for dollar control only", token.at, 119, hint)

    def expand_macros(self) -> str:
        """Like `Cursor.peek`, after replacing a macro call that stands next."""
        cursor = self._cursor
        while (next_character := cursor.peek()) and self._macros.definitions and (name := self._macro_call()):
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
        name = self._cursor.looking_at(NAME)
        return name if name and self._is_macro(name[0].lower()) else None

    def _is_macro(self, word: str) -> bool:
        return word in self._macros.definitions and self._context.switch("macro")
