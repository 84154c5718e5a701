"""Explains why a token or a character cannot stand where it does."""

from __future__ import annotations

import re
from collections.abc import Collection

from ...base.diagnostics import Problem, Unsupported, did_you_mean
from .cursor import Cursor
from .grammar import STATEMENT_KEYWORDS
from .lexeme import Lexeme

_OPERATORS = ("PLUS", "MINUS", "STAR", "SLASH", "POWER")
_OPERANDS = ("NAME", "INDEXED", "NUMBER", "TEXT")
_FIXABLE = "`gamspy-lite check --fix` repairs damage of this kind"
_CHARACTER_HINTS = {
    "^": "write powers as x**y or power(x, n)",
    "!": "write 'not' or '<>'; for end-of-line comments, set $eolCom",
    "%": "this compile-time variable is not set; give it with $set or --name=value",
    "&": "write 'and'",
    "|": "write 'or'",
    "`": f"this looks like Markdown; {_FIXABLE}",
    "\\": f"this looks like a Markdown escape; {_FIXABLE}",
}


def _character_hint(text: str, position: int) -> str:
    character = text[position : position + 1]
    if character in ("*", "$") and not text[:position].strip():
        return "a comment's '*' must stand in column 1" if character == "*" else "dollar control must start in column 1"
    if not character.isascii() and not character.isalpha():
        return f"this came from a word processor or a PDF; {_FIXABLE}"
    return _CHARACTER_HINTS[character] if character in ("%", "`", "\\") else ""


def name_hint(text: str, position: int) -> str:
    return _character_hint(text, position) or "quote explanatory text that holds a comma, a slash or a semicolon"


def label_hint(text: str, position: int) -> str:
    quoting = "quote a label that holds other characters than letters, digits, '+', '-' and '_'"
    return _character_hint(text, position) or quoting


def number_hint(text: str, position: int, is_delimited: bool) -> str:
    if is_delimited and "," in text[position:] and "," not in text[:position]:
        return "a blank ends a field too, so quote a label that holds one"
    if re.match(r"[-+]?(?=[.OoIl]*[0-9])[.0-9]*[OoIl][.0-9OoIl]*(?!\w)", text[position : position + 40]):
        return "a letter stands where a digit should"
    if text[position : position + 1] == ",":
        return "each label needs a value; write decimals with a point, and no thousands separators"
    return _character_hint(text, position)


def stray_character(cursor: Cursor, column: int) -> Problem:
    """Leaves the cursor after it."""
    cursor.position = column
    character, at, description = cursor.text[column], cursor.here(), cursor.describe_next()
    cursor.position = column + 1
    if character in "'\"":
        return Problem("this quotation never closes", at, 191, "close it on the same line")
    name = f"'{character}'" if character.isascii() and character.isprintable() else description
    hint = _CHARACTER_HINTS.get(character) or _character_hint(cursor.text, column)
    return Problem(f"unexpected character {name}", at, 409, hint)


def model_list_problem(token: Lexeme) -> Problem:
    if token.text == ":":
        return Unsupported("matching equations and variables with ':'", token.at, hint="write equation.variable")
    hint = "close the list with a '/'" if token.text == ";" else "list the equations by name, or write / all /"
    return Problem(f"unexpected '{token}' in the model's list of equations", token.at, 409, hint)


def syntax_problem(token: Lexeme, before: list[Lexeme], expected: Collection[str], brackets: list[Lexeme]) -> Problem:
    """`before` holds the statement's tokens so far, and `brackets` those still open."""
    at, previous = token.at, before[-1] if before else None
    starts_line = not at.line.text[: at.column].strip()
    is_definition = any(earlier.text == ".." for earlier in before)
    if token.type == "STAR" and starts_line and "STAR" not in expected:
        return Problem("a statement cannot start with '*'", at, 409, "a comment's '*' must stand in column 1")
    if previous is None:
        hint = "dollar control must start in column 1, or with $$" if token.text == "$" else ""
        return Problem(f"a statement cannot start with '{token}'", at, 409, hint)
    if token.type in _OPERATORS and previous.type in _OPERATORS:
        return Problem("two operators in a row", at, 445, "put the signed value in brackets, as in a*(-b)")
    if token.type == "NUMBER" and previous.type == "NAME" and token.text.startswith(".1"):
        return Problem(f"'{token}' is no suffix", at, 409, "did you mean the letter l, as in .l and .lo?")
    if token.type == "RELATION" and not is_definition:
        return Problem(f"'{token}' outside an equation definition", at, 409, "an equation's name is followed by '..'")
    if brackets and (token.text == ";" or token.type == "RELATION") and "NUMBER" not in expected:
        opening = brackets[-1]
        return Problem(f"this '{opening}' is never closed", opening.at, 8, f"close it before the '{token}' at {at}")
    if is_definition and token.text == ";" and not any(earlier.type == "RELATION" for earlier in before):
        return Problem("this equation has no relation", at, 37, "join its sides with =e=, =l= or =g=")
    if len(before) == 1 and previous.type == "NAME":
        hint = (
            did_you_mean(previous.text, STATEMENT_KEYWORDS)
            or "if this continues a declaration, remove the ';' before it"
        )
        return Problem(f"'{previous}' is no keyword, and no '=' or '..' follows it", previous.at, 36, hint)
    if token.text == ".." or (token.type in _OPERANDS and "SEMICOLON" in expected):
        hint = (
            "is a ';' missing before this statement?"
            if starts_line or token.text == ".."
            else "is an operator missing?"
        )
        return Problem(f"unexpected '{token}'", at, 409, hint)
    if token.type in _OPERATORS and "AT" in expected and "COMMA" in expected:
        return Problem(f"unexpected '{token}' among the items of a put", at, 409, "put the expression in brackets")
    if "NUMBER" in expected:
        return Problem(f"expected a value after '{previous}', found '{token}'", at, 119)
    return Problem(f"unexpected '{token}' after '{previous}'", at, 409)
