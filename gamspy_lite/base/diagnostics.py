"""Places in source text, and the messages that point at them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

_EXCERPT_WIDTH = 110
_LOOK_ALIKES = str.maketrans("oli", "011")

new = tuple.__new__
"""Makes a NamedTuple twice as fast as calling it does; for the lines, places and nodes that come by the million."""


class Line(NamedTuple):
    """One line as the compiler sees it, after substitution."""

    text: str
    file: str
    number: int
    sequence: int
    """Its number in the listing, which counts through included files."""

    def with_text(self, text: str) -> Line:
        return new(Line, (text, self.file, self.number, self.sequence))


class Location(NamedTuple):
    line: Line
    column: int = 0
    width: int = 1

    def __str__(self) -> str:
        return f"{self.line.file}:{self.line.number}:{self.column + 1}"

    @property
    def file_and_line(self) -> str:
        return f"{self.line.file}:{self.line.number}"

    def excerpt(self) -> str:
        """The line, cut to fit a terminal, with carets under this place."""
        text = self.line.text.rstrip().expandtabs()
        column = len(self.line.text[: self.column].expandtabs())
        start = 0 if column < _EXCERPT_WIDTH - 20 else column - _EXCERPT_WIDTH // 2
        number = str(self.line.number)
        carets = " " * (column - start) + "^" * max(1, min(self.width, _EXCERPT_WIDTH // 2))
        return f"  {number} | {text[start : start + _EXCERPT_WIDTH]}\n  {' ' * len(number)} | {carets}"


Severity = Literal["error", "unsupported", "warning", "note"]


@dataclass(frozen=True)
class Diagnostic:
    """One finding: its cause, its place, GAMS's number for it, and a way to fix it."""

    severity: Severity
    message: str
    at: Location | None = None
    code: int | None = None
    hint: str = ""

    @property
    def is_error(self) -> bool:
        return self.severity in ("error", "unsupported")

    def __str__(self) -> str:
        kind = "error: not supported" if self.severity == "unsupported" else self.severity
        lines = [f"{f'{self.at}: ' if self.at else ''}{kind}{f' {self.code}' if self.code else ''}: {self.message}"]
        if self.at and self.is_error:
            lines.append(self.at.excerpt())
        if self.hint:
            lines.append(f"  {self.hint}")
        return "\n".join(lines)


class Problem(Exception):
    """Abandons the statement at hand. Whoever catches it records the diagnostic and goes on."""

    severity: Severity = "error"

    def __init__(self, message: str, at: Location | None, code: int | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.diagnostic = Diagnostic(self.severity, message, at, code, hint)


class Unsupported(Problem):
    """Valid GAMS that gamspy-lite does not run."""

    severity = "unsupported"


class Fatal(Problem):
    """A problem after which nothing more of the program can be read or run."""


def closest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `word` most likely misspells; look-alike characters count as equal."""
    import difflib

    by_shape = {candidate.lower().translate(_LOOK_ALIKES): candidate for candidate in candidates}
    matches = difflib.get_close_matches(word.lower().translate(_LOOK_ALIKES), by_shape, n=1, cutoff=0.7)
    return by_shape[matches[0]] if matches else None


def did_you_mean(word: str, candidates: Iterable[str]) -> str:
    match = closest(word, candidates)
    return f"did you mean '{match}'?" if match else ""


def counted(count: int, noun: str, zero: str = "0") -> str:
    return f"{f'{count:,}' if count else zero} {noun}{'s' * (count != 1)}"
