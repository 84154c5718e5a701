"""Reads a program one statement at a time."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import Any

from lark.exceptions import UnexpectedToken
from lark.parsers.lalr_parser_state import ParserState

from ...base import limits
from ...base.diagnostics import Fatal, Line, Location, Problem, Unsupported
from ..source.macros import Macros
from ..source.passages import Kind, Passage
from . import nodes
from .context import Context
from .cursor import NAME, Cursor
from .grammar import (
    COMMANDS,
    DECLARATION_KINDS,
    EMBEDDED_CODE,
    MODIFIERS,
    STATEMENT_KEYWORDS,
    UNSUPPORTED_STATEMENTS,
    literal_terminals,
    short_table,
)
from .lexeme import Lexeme
from .lexer import Lexer
from .messages import model_list_problem, syntax_problem
from .scanners.declarations import DeclarationScanner
from .shortcuts import can_take

_ENDS_BY_WORD = ("LOOP", "IF", "WHILE", "FOR")
_BLOCK_STEPS = {"REPEAT": 1, "UNTIL": -1}
_BLOCK_STEPS |= {name: step for word in _ENDS_BY_WORD for name, step in ((f"{word}_UNTIL_END", 1), (f"END{word}", -1))}
_STRUCTURE = re.compile(r"""'[^']*'|"[^"]*"|[;()\[\]{}]""")
_CURRENT_FILE = re.compile(r"file\.[A-Za-z]", re.IGNORECASE)
_END_OF_CODE = re.compile(r"\s*(end|pause)embeddedcode", re.IGNORECASE)


class Parser:
    def __init__(self, cursor: Cursor, macros: Macros, context: Context) -> None:
        self._cursor = cursor
        self._context = context
        self._lexer = Lexer(cursor, macros, context)
        self._terminals = literal_terminals()
        self._tokens: list[Lexeme] = []
        self._open_blocks = 0

    def read(self) -> Iterator[nodes.Node]:
        """Yields each node before reading on, so that later dollar control sees its effect."""
        cursor = self._cursor
        declarations = DeclarationScanner(cursor, self._lexer, self._context, lambda: self._parse("model_list"))
        while cursor.peek():
            self._tokens, self._open_blocks = [], 0
            self._lexer.open_brackets.clear()
            cursor.trail, start, is_declaration = [cursor.line], cursor.position, False
            try:
                if (first := self._lexer.expand_macros()) in ("", ";"):
                    cursor.position += len(first)
                    continue
                word = self._next_keyword()
                if is_declaration := word in DECLARATION_KINDS or word in MODIFIERS:
                    yield from declarations.scan()
                elif word in UNSUPPORTED_STATEMENTS:
                    raise self._refusal(word)
                else:
                    yield self._parse("program_statement")
            except Fatal:
                raise
            except Problem as problem:
                self._context.report(problem.diagnostic)
                self._recover(start)
            if (passages := self._context.source.passages) is not None:
                kind: Kind = "table" if declarations.is_table else "declaration"
                passages.append(self._passage(kind if is_declaration else "statement", start))

    def _passage(self, kind: Kind, start: int) -> Passage:
        cursor, lines = self._cursor, list(self._cursor.trail)
        # Tabs or macros that were expanded leave the position meaningless in the line as written.
        is_rewritten = cursor.text != lines[-1].text and cursor.text[: cursor.position].strip()
        end = len(lines[-1].text) if is_rewritten else cursor.position
        return Passage(kind, lines, start, end)

    def expression(self) -> nodes.Expression:
        self._lexer.is_dollar_control = True
        expression: nodes.Expression = self._parse("lone_expression")
        return expression

    def _next_keyword(self) -> str:
        match = self._cursor.looking_at(NAME)
        if not match or (word := match[0].lower()) not in STATEMENT_KEYWORDS:
            return ""
        return "" if self._context.is_declared(word) or self._cursor.looking_at(_CURRENT_FILE) else word

    def _parse(self, start: str) -> Any:
        """Feeds tokens to Lark's parser until `start` is complete."""
        parser: Any = short_table().parser(start)
        tokens, brackets, feed = self._tokens, self._lexer.open_brackets, parser.feed_token
        tokens.clear()
        try:
            for token in self._lexer.tokens():
                if token.type == "WORD" and self._ends_before(token, parser):
                    return self._finish(parser)
                feed(token)
                tokens.append(token)
                if not brackets and token.type in ("SEMICOLON", "SLASH") and "$END" in _choices(parser):
                    return self._finish(parser)
            if start != "lone_expression" or "$END" not in _choices(parser) or brackets:
                self._end_at_end_of_text(parser)
            return self._finish(parser)
        except UnexpectedToken as error:
            raise self._explained(error, start) from None

    def _finish(self, parser: Any) -> Any:
        return parser.feed_token(self._supplied("$END", self._cursor.position), is_end=True)

    def _supplied(self, terminal: str, column: int) -> Lexeme:
        return Lexeme(terminal, ";", self._cursor.line, column)

    def _supply_semicolon(self, parser: Any, column: int) -> bool:
        """Whether it ends the whole statement, and not just one within a block."""
        parser.feed_token(semicolon := self._supplied("SEMICOLON", column))
        self._tokens.append(semicolon)
        return "$END" in _choices(parser)

    def _end_at_end_of_text(self, parser: Any) -> None:
        if not self._supply_semicolon(parser, self._cursor.position):
            first = self._tokens[0]
            raise Problem(f"the program ends inside this '{first}'", first.at, 8, "close its bracket")

    def _explained(self, error: Any, start: str) -> Problem:
        token = error.token
        if self._tokens and token.type != "RPAR":
            self._cursor.position = token.column
        if start == "model_list":
            return model_list_problem(token)
        return syntax_problem(token, self._tokens, error.expected, self._lexer.open_brackets)

    def _ends_before(self, word: Lexeme, parser: ParserState[int]) -> bool:
        """Whether the word starts the next statement, which may follow without a `;`."""
        word.type = "NAME"
        while self._classify(word, parser):
            if self._supply_semicolon(parser, word.column):
                self._cursor.position = word.column
                return True
        return False

    def _classify(self, token: Lexeme, parser: ParserState[int]) -> bool:
        """Gives a word its terminal if it is a keyword here. True if a `;` must come first."""
        word, acceptable = token.text.lower(), _choices(parser)
        terminal = "COMMAND" if word in COMMANDS else self._terminals.get(word)
        if self._context.is_declared(word) and (terminal not in acceptable or can_take(parser, "NAME")):
            return False
        if terminal in _ENDS_BY_WORD and self._context.switch("end"):
            terminal = f"{terminal}_UNTIL_END"
        if terminal is not None and terminal in acceptable:
            token.type = terminal
            if terminal in _BLOCK_STEPS:
                self._count_blocks(token)
            return False
        if word not in STATEMENT_KEYWORDS or _CURRENT_FILE.match(token.line.text, token.column):
            return False
        if "DISPLAY" in acceptable and self._tokens:
            if word in UNSUPPORTED_STATEMENTS:
                raise self._refusal(word)
            hint = "move it ahead of the loop, or close a bracket that was left open"
            raise Problem("a declaration cannot stand inside a loop or an if statement", token.at, 349, hint)
        # Inside a bracket or before a relation, the `;` is refused in turn, with a message that says what is missing.
        return "SEMICOLON" in acceptable or "DOLLAR" in acceptable

    def _count_blocks(self, keyword: Lexeme) -> None:
        """The lexer limits the depth of brackets, but these blocks open and close with words."""
        self._open_blocks += _BLOCK_STEPS[keyword.type]
        if self._open_blocks > limits.BRACKET_DEPTH:
            raise Fatal(f"blocks nest more than {limits.BRACKET_DEPTH} deep", keyword.at)

    def _refusal(self, word: str) -> Unsupported:
        """Embedded code is passed over, since it is no GAMS."""
        cursor, at = self._cursor, self._cursor.here()
        while word in EMBEDDED_CODE and cursor.advance_line() and not cursor.looking_at(_END_OF_CODE):
            pass
        return Unsupported(UNSUPPORTED_STATEMENTS[word], at)

    def _recover(self, start: int) -> None:
        """Skips to the end of the broken statement: a `;`, or a line that starts with a keyword."""
        cursor, tokens = self._cursor, self._tokens
        if len(cursor.trail) == 1:
            cursor.position = max(cursor.position, start + 1)
        is_block = bool(tokens) and tokens[0].type in (*_ENDS_BY_WORD, "REPEAT")
        depth = len(self._lexer.open_brackets) if is_block else 0
        self._context.abandon(_assigned_names(tokens))
        while True:
            for match in _STRUCTURE.finditer(cursor.text, cursor.position):
                if is_block:
                    depth += (match[0] in "([{") - (match[0] in ")]}")
                if match[0] == ";" and depth <= 0:
                    cursor.position = match.end()
                    return
            if not cursor.advance_line():
                return
            cursor.peek_on_line()
            word = self._next_keyword()
            if word and (depth <= 0 or word in DECLARATION_KINDS):
                return


def _choices(parser: ParserState[int]) -> Collection[str]:
    return parser.parse_conf.states[parser.state_stack[-1]]


def _assigned_names(tokens: list[Lexeme]) -> list[str]:
    """The words that may start an assignment or a definition."""
    befores = [";", *(token.text for token in tokens)]
    firsts = [each for before, each in zip(befores, tokens, strict=False) if before in ";,"]
    return [name[0] for each in firsts if each.type in ("NAME", "INDEXED") and (name := NAME.match(each.text))]


def parse_expression(text: str, at: Location, context: Context) -> nodes.Expression:
    """Reads the expression of a dollar control option."""
    lines = [Line(text, *at.line[1:])]
    return Parser(Cursor(lambda: lines.pop() if lines else None), context.source.macros, context).expression()
