"""Finds the files that a program names, though it was written on another machine."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import compress
from pathlib import Path, PureWindowsPath

_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9])(?= *(\.|$))", re.IGNORECASE)


def portable_name(name: str) -> str:
    """Windows keeps some names for its devices, whatever their extension: `aux.csv` becomes `aux_.csv`."""
    return f"{name[: device.end()]}_{name[device.end() :]}" if (device := _DEVICE.match(name)) else name


def is_nowhere(name: str) -> bool:
    return name.lower() in ("nul", "nul:", "/dev/null")


@dataclass
class Folders:
    """Where a run reads and writes. It changes only paths that `output` gives, so a tool can divert them all."""

    working: Path
    includes: Sequence[Path]
    note: Callable[[str], None]
    recase: Callable[[str], str] = field(default=str, kw_only=True)
    """Gives a new file's name its letter case."""

    def find(self, name: str, beside: Path | None = None, suffix: str = "") -> Path | None:
        """The file as named; else the file of that base name beside the one that names it, with a note."""
        folders = [self.working, *self.includes, *([beside] if beside else [])]
        names = [name, name + suffix] if suffix else [name]
        for folder in dict.fromkeys(folders):
            for candidate in names:
                if found := _file(folder, candidate):
                    return found
        if self._is_foreign(name):
            for folder in reversed(folders):
                for candidate in names:
                    if found := _file(folder, PureWindowsPath(candidate).name):
                        self.note(f"'{name}' does not exist here; reading {self.display_name(found)}")
                        return found
        return None

    def find_program(self, name: str) -> Path | None:
        """A main program is never looked for elsewhere by its base name."""
        found = (_file(folder, each) for folder in (self.working, *self.includes) for each in (name, f"{name}.gms"))
        return next(filter(None, found), None)

    def exists(self, name: str) -> bool:
        return any(_file(folder, name) for folder in (self.working, *self.includes))

    def has_folder(self, name: str) -> bool:
        return os.path.isdir(_in_any_case(self.working, name) or "")

    def output(self, name: str) -> Path:
        """Where to write: as named, or by base name in the working folder if the named folder is not here."""
        if is_nowhere(name):
            return Path(os.devnull)
        if self._is_foreign(name):
            folder, base_name = self.working, PureWindowsPath(name).name
            self.note(f"the folder of '{name}' does not exist here; writing {base_name}")
        else:
            named, base_name = os.path.split(name.replace("\\", "/"))
            folder = _in_any_case(self.working, named) or self.working
        path = folder / _as_stored(base_name)
        return path if os.path.lexists(path) else folder / self.recase(_as_stored(base_name))

    def entries(self, folder: str, mask: str = "*") -> list[str]:
        """The names in a folder that match in any letter case; none if it does not exist."""
        try:
            names = os.listdir(_in_any_case(self.working, folder) or "")
        except (OSError, ValueError):
            return []
        return sorted(name for name in names if fnmatchcase(name.lower(), mask.lower()))

    def make_folder(self, name: str) -> None:
        self.output(name).mkdir()

    def remove(self, name: str) -> None:
        """Removes a file, a link or an empty folder."""
        path = self.output(os.path.join(".", name))  # A file may be named `nul`, and is then no device.
        if path.is_dir() and not path.is_symlink():
            path.rmdir()
        else:
            path.unlink(missing_ok=True)

    def is_link(self, name: str) -> bool:
        return os.path.islink(_in_any_case(self.working, name) or "")

    def is_inside(self, name: str) -> bool:
        """Whether this is the working folder or lies within it, once links and `..` are resolved."""
        if os.name != "nt" and PureWindowsPath(name).drive:
            return False
        path = self.working
        for part in Path(name.replace("\\", "/")).parts:
            path = _in_any_case(path, part) or path / part
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(self.working))

    def display_name(self, path: Path) -> str:
        return str(path.relative_to(self.working) if path.is_relative_to(self.working) else path)

    def _is_foreign(self, name: str) -> bool:
        has_foreign_drive = os.name != "nt" and bool(PureWindowsPath(name).drive)
        return has_foreign_drive or not self.has_folder(os.path.dirname(name.replace("\\", "/")))


def _as_stored(name: str) -> str:
    """A program from Unix may give a file a name that Windows cannot store."""
    return portable_name(name) if os.name == "nt" else name


def _file(folder: Path, name: str) -> Path | None:
    path = _in_any_case(folder, name)
    return path if path and os.path.isfile(path) else None


def _in_any_case(folder: Path, name: str) -> Path | None:
    """Follows a path that may have backslashes, and the wrong letter case."""
    path = folder
    for part in map(_as_stored, Path(name.replace("\\", "/")).parts):
        if os.path.exists(os.path.join(path, part)):
            path /= part
            continue
        try:
            entries = os.listdir(path)
            path /= min(compress(entries, map(part.lower().__eq__, map(str.lower, entries))))
        except (OSError, ValueError):
            return None
    return path
