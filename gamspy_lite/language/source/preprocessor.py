"""Hands the parser one line at a time, carrying out dollar control on the way.

This cannot be a finished pass: `$if defined` and `$eval` ask about the symbols compiled so far.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count, repeat
from pathlib import Path
from typing import NamedTuple, Protocol

from ...base import limits
from ...base.decoding import split_lines
from ...base.diagnostics import Diagnostic, Fatal, Line, Location, Problem, did_you_mean, new
from ...base.paths import Folders
from .budget import Budget
from .comments import CommentStripper
from .disk import Disk
from .layout import Layout
from .macros import Macros
from .passages import Passage
from .switch_states import SwitchStates
from .variables import Scope, Variables

_DIRECTIVE = re.compile(r"\s*([A-Za-z]\w*)(?:\.(\w[\w.-]*))?")


class Host(Protocol):
    """What dollar control needs of the compiler."""

    error_level: int

    def report(self, diagnostic: Diagnostic) -> None: ...
    def log(self, text: str) -> None: ...
    def is_error_free(self) -> bool: ...
    def has_warnings(self) -> bool: ...
    def clear_errors(self) -> None: ...
    def evaluate(self, text: str, at: Location) -> float: ...
    def has_label(self, label: str) -> bool: ...
    def symbol_test(self, test: str, name: str) -> bool: ...
    def dimension_of(self, name: str) -> int | None: ...
    def dimension_in_gdx(self, name: str) -> int | None: ...
    def set_text(self, name: str, attribute: str, at: Location) -> str: ...


class Directive(NamedTuple):
    name: str
    tag: str
    """What follows a dot, as in `$ifThen.outer` or `$abort.noError`."""
    rest: str
    at: Location


Handler = Callable[[Directive], str | None]
"""Carries out a directive. It may return text of its line that remains to be read, as if it began a line."""


class Comment(NamedTuple):
    sequence: int
    text: str
    follows_code: bool


class Inclusion(NamedTuple):
    path: Path
    at: Location


@dataclass
class OpenFile:
    name: str
    folder: Path | None
    lines: list[str]
    outer_settings: tuple[Layout, dict[str, bool]] | None = None
    """The including file's layout and switches, which hold again once this file ends."""
    position: int = 0
    jumps: dict[str, int] = field(default_factory=dict)


class Preprocessor:
    def __init__(self, text: str, folder: Path | None, folders: Folders, variables: Variables, host: Host) -> None:
        self.folders = folders
        self.disk = Disk(folders)
        self.variables = variables
        variables.error_level = lambda: host.error_level
        self.host = host
        self.handlers: dict[str, Handler] = {}
        self.switches = SwitchStates()
        self.layout = Layout()
        self.budget = Budget()
        self.macros = Macros(self.budget)
        self.phantoms: set[str] = set()
        """Lower-case labels that stand for no element."""
        self.files = [OpenFile(variables.scopes[0].file, folder, split_lines(text))]
        self.texts: dict[Path, list[str]] = {}
        """Lines to be read in place of what a file holds."""
        self.queued: deque[Line] = deque()
        """Lines that a directive made, to be read before the file goes on."""
        self.echo: list[Line] = []
        self.comments: list[Comment] = []
        self.included: list[Path] = []
        self.inclusions: list[Inclusion] = []
        self.passages: list[Passage] | None = None
        """Where the parser notes each statement's extent, if this is a list."""
        self._stripper = CommentStripper()
        self._display_names: dict[Path, str] = {}
        self._sequence = 0

    def next_line(self) -> Line | None:
        """The next line of statements, or None at the end of the program."""
        while self.files or self.queued:
            if self.queued:
                return self.queued.popleft()
            line = self.read_raw()
            if line is None:
                self._close_file()
                continue
            try:
                if code := self.process(line):
                    return code
            except Fatal:
                raise
            except Problem as problem:
                self.host.report(problem.diagnostic)
        return None

    def read_raw(self) -> Line | None:
        """The next line of the current file as written, or None at its end."""
        file = self.files[-1]
        if (position := file.position) >= len(file.lines):
            return None
        file.position = position + 1
        self._sequence += 1
        line = new(Line, (file.lines[position], file.name, position + 1, self._sequence))
        if self.switches["listing"]:
            self.echo.append(line)
        return line

    def upcoming(self, most: int) -> list[str]:
        """The next lines as written, for a scanner that will `take` those that hold only labels and numbers."""
        if not self.files or self.queued or self._stripper.depth or not self.layout.leaves_data_alone:
            return []
        file = self.files[-1]
        return file.lines[file.position : file.position + most]

    def take(self, number: int) -> list[Line]:
        """Like `read_raw`, for many lines at once."""
        file = self.files[-1]
        texts = file.lines[file.position : file.position + number]
        fields = zip(texts, repeat(file.name), count(file.position + 1), count(self._sequence + 1))
        lines: list[Line] = list(map(new, repeat(Line), fields))
        file.position += number
        self._sequence += number
        if self.switches["listing"]:
            self.echo += lines
        return lines

    def directive_in(self, line: Line) -> Directive | None:
        text, mark = line.text, self.layout.dollar_mark
        if not (text[:1] == mark or (mark in text and text.lstrip().startswith(mark * 2))):
            return None
        rest = text.lstrip().lstrip(f" \t{mark}")
        match = _DIRECTIVE.match(text, len(text) - len(rest))
        if not match:
            return Directive("", "", rest, Location(line))
        name, tag = match.groups("")
        at = new(Location, (line, match.start(1), len(name)))
        return new(Directive, (name.lower(), tag.lower(), text[match.end() :], at))

    def substituted(self, line: Line) -> Line:
        if "%" not in line.text:
            return line
        if len(pieces := self.variables.substitute(line.text, line.number)) == 1:
            return line
        length = sum(map(len, pieces))
        if length > len(line.text):
            self.budget.check_line(length, at := new(Location, (line, 0, 1)))
            self.budget.spend_text(length, at)
        replaced = line.with_text("".join(pieces))
        if self.echo and self.echo[-1] is line:
            self.echo[-1] = replaced
        return replaced

    def without_comment(self, text: str) -> str:
        """The arguments of a directive, less their comments."""
        return CommentStripper().strip(text, self.layout)[0] if self.layout.may_open_comment(text) else text

    def further_options(self, text: str) -> str | None:
        """Options may follow one another on a line, the later ones without their dollar sign."""
        text = text.lstrip(f" \t,;{self.layout.dollar_mark}")
        match = _DIRECTIVE.match(text)
        return self.layout.dollar_mark + text if match and match[1].lower() in self.handlers else None

    def include(self, path: Path, arguments: list[str], at: Location) -> None:
        if len(self.files) > limits.INCLUDE_DEPTH:
            message = f"includes nest more than {limits.INCLUDE_DEPTH} deep"
            raise Fatal(message, at, hint=f"does {path.name} include itself?")
        try:
            lines = self.texts.get(path) or self.disk.lines(path)
        except OSError as error:
            raise Problem(f"cannot read {path}: {error.strerror}", at, 282) from None
        if name := self._display_names.get(path):
            self.budget.spend_lines(lines, at)
        else:
            name = self._display_names[path] = self.folders.display_name(path)
            self.included.append(path)
        self.inclusions.append(Inclusion(path, at))
        self.files.append(OpenFile(name, path.parent, lines, (Layout(**vars(self.layout)), dict(self.switches))))
        self.variables.scopes.append(Scope(name, arguments, path))

    def _close_file(self) -> None:
        file = self.files.pop()
        if self.files:
            self.variables.scopes.pop()
        if file.outer_settings and not (self.switches.get("global") or self.switches.get("terminated")):
            self.layout, switches = file.outer_settings
            switches["order"] &= self.switches["order"]  # $offOrder outlasts its file.
            self.switches.restore(switches, self._sequence + 1)

    def process(self, line: Line) -> Line | None:
        """Carries out the line's dollar control, and gives what it leaves for the parser."""
        layout, in_comment = self.layout, self._stripper.depth
        if layout.first_column or layout.last_column:
            line = line.with_text(layout.within_margins(line.text))
        if not (text := line.text):
            return None
        if "%" in text and (in_comment or text[0] != layout.comment_mark):
            text = (line := self.substituted(line)).text
        if not in_comment:
            if text[:1] == layout.comment_mark:  # Also where substitution put the mark there.
                self.comments.append(new(Comment, (line.sequence, text[1:], False)))
                return None
            while layout.dollar_mark in text and (directive := self.directive_in(line)):
                text = self._carry_out(directive) or ""
                if not text or text[0] == layout.comment_mark:
                    return None
                self.budget.spend_text(len(text), directive.at)
                line = line.with_text(text)
        if in_comment or layout.may_open_comment(text):
            text, comment = self._stripper.strip(text, layout)
            if comment.strip():
                self.comments.append(Comment(line.sequence, comment, bool(text.strip())))
            if text != line.text:
                line = line.with_text(text)
        return line if text and not text.isspace() else None

    def _carry_out(self, directive: Directive) -> str | None:
        if not directive.name and not directive.rest.strip():
            return None
        if handler := self.handlers.get(directive.name):
            if "call" in directive.name or "echo" in directive.name:  # These may write files.
                self.disk.forget()
            return handler(directive)
        message = f"unknown dollar control option '${directive.name or directive.rest.strip()[:20]}'"
        hint = did_you_mean(directive.name, self.handlers) if directive.name else "indent a line that starts with '$'"
        raise Problem(message, directive.at, 299, hint)
