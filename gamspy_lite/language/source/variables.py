"""Compile-time variables, and the substitution of `%name%`."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path, PurePath

from .built_in_texts import CONSTANTS, PARAMETER_DEFAULTS, machine_text

_REFERENCE = re.compile(r"%(?=(([A-Za-z_][\w. -]*+)%|[0-9]+))")


@lru_cache(maxsize=4096)
def _references(text: str) -> list[tuple[int, int, str | int]]:
    """Where each name or argument number may stand. Neighbours can share a `%`, so they may overlap."""
    return [(match.start(), match.end(1), match[2] or int(match[1][:9])) for match in _REFERENCE.finditer(text)]


@dataclass
class Scope:
    """What one open file has set."""

    file: str
    arguments: list[str] = field(default_factory=list)
    """What `%0`, `%1` and so on stand for. The main file has none, so there they stay as written."""
    path: Path | None = None
    scoped: dict[str, str] = field(default_factory=dict)
    local: dict[str, str] = field(default_factory=dict)


class Variables:
    def __init__(self, main_file: str, defines: Mapping[str, str], parameters: Mapping[str, str]) -> None:
        self.scopes = [Scope(main_file, scoped={name.lower(): value for name, value in defines.items()})]
        self.globals: dict[str, str] = {}
        self.environment: dict[str, str] = {}
        self.title = ""
        self.defined_outside = [name.lower() for name in defines]
        self.substitutions: dict[str, dict[str, str]] = {}
        """For each %name% read, by lower-case name: the values that it stood for, each with its first `file:line`."""
        self.tested: set[str] = set()
        """The lower-case names that `$if set` has asked about."""
        self._started = time.perf_counter()
        self.escape = ""
        """After `$escape &`, `%&` stands for a percent sign that opens no reference."""
        self.error_level: Callable[[], int] = lambda: 0
        self.on_demand: dict[str, Callable[[], str]] = {}
        """The `%gams.name%` texts that stand for something that is made only if a program asks."""
        self._parameters = {**PARAMETER_DEFAULTS, **parameters}

    def table(self, reach: str) -> dict[str, str]:
        """The table that `$set`, `$setLocal`, `$setGlobal` or `$setEnv` writes to."""
        scope = self.scopes[-1]
        return {"": scope.scoped, "local": scope.local, "global": self.globals, "env": self.environment}[reach]

    def get(self, name: str) -> str | None:
        key = name.lower()
        if key in (local := self.scopes[-1].local):
            return local[key]
        for scope in reversed(self.scopes):
            if key in scope.scoped:
                return scope.scoped[key]
        return self.globals.get(key)

    def from_environment(self, name: str) -> str | None:
        return self.environment.get(name.lower(), os.environ.get(name))

    def substitute(self, text: str, line_number: int) -> list[str]:
        """The pieces of the new text. A reference to nothing stays, and its closing `%` may open the next one."""
        if self.escape and len(parts := text.split(f"%{self.escape}")) > 1:
            return [piece for part in parts for piece in ("%", *self.substitute(part, line_number))][1:]
        pieces: list[str] = []
        done, arguments = 0, self.scopes[-1].arguments
        for start, end, name in _references(text):
            if start < done:
                continue
            if isinstance(name, str):
                value = self._value(name, line_number)
            else:
                value = arguments[name] if name < len(arguments) else "" if arguments else None
            if value is not None:
                pieces += text[done:start], value
                done = end
        pieces.append(text[done:])
        return pieces

    def _value(self, name: str, line_number: int) -> str | None:
        if "." not in name:
            value = self.get(name)
            if value is not None and value not in (uses := self.substitutions.setdefault(name.lower(), {})):
                uses[value] = f"{self.scopes[-1].file}:{line_number}"
            return value
        family, _, member = name.partition(".")
        family, key = family.lower(), member.replace(" ", "").replace("-", "").lower()
        if family == "system":
            return str(line_number) if key in ("line", "incline", "listline", "prline") else self.system_text(key)
        if family == "gams":
            return self.on_demand[key]() if key in self.on_demand else self._parameters.get(key, "")
        if family == "sysenv":
            return self.from_environment(member)
        number = CONSTANTS.get(family, {}).get(key)
        return None if number is None else str(number)

    def system_text(self, key: str) -> str | None:
        """`fp`, `fn` and `fe` are the parts of the name of the file being read, which may be an included one."""
        current, parent = self.scopes[-1], self.scopes[max(len(self.scopes) - 2, 0)]
        main_file = self._parameters.get("input", "")
        return {
            "fn": PurePath(current.file).stem,
            "fe": PurePath(current.file).suffix,
            "fp": f"{current.path.parent}{os.sep}" if current.path else self._parameters.get("inputfolder", ""),
            "incname": str(current.path or main_file or current.file),
            "incparent": str(parent.path or main_file or parent.file),
            "ifile": main_file,
            "ofile": self._parameters.get("output", ""),
            "rfile": self._parameters.get("restart", ""),
            "sfile": self._parameters.get("save", ""),
            **dict.fromkeys(("elapsed", "tcomp", "texec"), f"{time.perf_counter() - self._started:.3f}"),
            "title": self.title,
            "errorlevel": str(self.error_level()),
        }.get(key, machine_text(key))
