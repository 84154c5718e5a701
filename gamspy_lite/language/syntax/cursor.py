"""A reading position in the stream of lines."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from ...base.diagnostics import Line, Location

_BLANKS = re.compile(r"[ \t\v]*")
NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
QUOTED = re.compile(r"""'([^']*)'|"([^"]*)\"""")


class Cursor:
    """Asks for the next line only when it must, since fetching one may run dollar control."""

    def __init__(self, next_line: Callable[[], Line | None]) -> None:
        self._next_line = next_line
        self.line = Line("", "", 0, 0)
        self.text = ""
        self.position = 0
        self.trail: list[Line] = []
        """The lines read since the parser last emptied this."""

    def advance_line(self) -> bool:
        line = self._next_line()
        if line is None:
            self.position = len(self.text)
            return False
        self.line, self.text, self.position = line, line.text, 0
        self.trail.append(line)
        return True

    def pass_over(self, lines: list[Line]) -> None:
        """Moves to the end of lines that were read in bulk."""
        self.line, self.text, self.position = lines[-1], lines[-1].text, len(lines[-1].text)
        self.trail += lines

    def rewrite(self, text: str) -> None:
        """Replaces the current line, so that messages show what is really being read."""
        self.line, self.text = self.line.with_text(text), text

    def peek_on_line(self) -> str:
        """Skips blanks, and gives the next character; empty at the end of the line."""
        text, position = self.text, self.position
        if position >= len(text):
            return ""
        if text[position] not in " \t\v":
            return text[position]
        self.take(_BLANKS)
        return text[self.position : self.position + 1]

    def peek(self) -> str:
        """Skips blanks and line ends, and gives the next character; empty at the end of the program."""
        while not (character := self.peek_on_line()):
            if not self.advance_line():
                break
        return character

    def looking_at(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def skip(self, characters: str) -> bool:
        """Steps over the next character of this line, if it is one of these."""
        character = self.peek_on_line()
        found = bool(character) and character in characters
        self.position += found
        return found

    def take_quoted(self) -> str | None:
        match = self.take(QUOTED)
        return match[0][1:-1] if match else None

    def here(self, width: int = 1) -> Location:
        return Location(self.line, self.position, width)

    def span(self, match: re.Match[str]) -> Location:
        return Location(self.line, match.start(), match.end() - match.start())

    def describe_next(self) -> str:
        character = self.peek_on_line()
        if not character:
            return "the end of the line"
        if character.isascii() and character.isprintable():
            return f"'{self.text[self.position : self.position + 20].split()[0]}'"
        return f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
