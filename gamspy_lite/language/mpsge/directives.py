"""The dollar control by which a program uses MPSGE: the `$onText` block, `$sysInclude mpsgeset`, `$include M.gen`."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from pathlib import PureWindowsPath

from ...base.diagnostics import Line, Problem, did_you_mean
from ...base.words import unquoted, words
from ..source.preprocessor import Directive, Handler, OpenFile, Preprocessor

_OPENING = re.compile(r"\$\s*model\s*:\s*(\S+)", re.IGNORECASE)
_MAY_BE_OURS = re.compile(r"mpsgeset|\.gen", re.IGNORECASE)
_SECTIONS = """model sector sectors commodity commodities consumer consumers auxiliary auxiliaries prod demand
    constraint constraints report reports peps eulchk walchk echop funlog datech""".split()


class BlockFinder:
    """Each of the two includes becomes a statement, so that it takes effect in its turn, and ends the one before."""

    def __init__(self, source: Preprocessor) -> None:
        self._source = source
        self.written: dict[str, OpenFile] = {}
        """Where each block starts, in a file that is cut off where it ends."""
        self.blocks: dict[str, list[Line]] = {}
        """The lines of each model that `mpsgeset` has declared, by its name in lower case."""
        handlers = source.handlers
        handlers["ontext"] = partial(self._text_block, handlers["ontext"])
        for name in ("include", "batinclude", "libinclude", "sysinclude"):
            handlers[name] = partial(self._include, handlers[name])

    def _text_block(self, pass_over: Handler, directive: Directive) -> str | None:
        """A block is only a comment until `mpsgeset` asks for it."""
        file = self._source.files[-1]
        first = file.position
        remainder = pass_over(directive)
        for position in range(first, file.position):
            if opening := _OPENING.match(file.lines[position]):
                name = self._source.substituted(directive.at.line._replace(text=opening[1])).text
                block = OpenFile(file.name, file.folder, file.lines[: file.position - 1], position=position)
                self.written[name.partition("!")[0].lower()] = block
                break
        return remainder

    def _include(self, include: Handler, directive: Directive) -> str | None:
        if not _MAY_BE_OURS.search(directive.rest):
            return include(directive)
        name, *arguments = [
            unquoted(word).rstrip(";") for word in words(self._source.without_comment(directive.rest))
        ] or [""]
        path = PureWindowsPath(name.lower())
        if path.name in ("mpsgeset", "mpsgeset.gms"):
            model = arguments[0] if arguments else ""
            self.blocks[model.lower()] = self._lines_of(model, directive)
            return f"mpsge_step declare {model};"
        if path.suffix == ".gen" and path.stem in self.blocks:
            return f"mpsge_step generate {path.stem};"
        if path.suffix == ".gen" and path.stem in self.written:
            hint = f"put $sysInclude mpsgeset {path.stem} after the block"
            raise Problem(f"the MPSGE model '{path.stem}' is not declared yet", directive.at, 282, hint)
        return include(directive)

    def _lines_of(self, model: str, directive: Directive) -> list[Line]:
        """Reads the block again, this time as a program's text: with substitution and dollar control."""
        if model.lower() not in self.written:
            hint = did_you_mean(model, self.written) or f"put $onText, $model:{model or 'NAME'} ... $offText before it"
            raise Problem(f"there is no MPSGE block for the model '{model}'", directive.at, 282, hint)
        source = self._source
        outer = source.files, source.handlers, source.layout
        source.layout = replace(source.layout, end_of_line_on=False, inline_on=False)  # `#` is no comment here.
        source.files = [replace(self.written[model.lower()])]
        source.handlers = source.handlers | dict.fromkeys(_SECTIONS, lambda each: source.queued.append(each.at.line))
        try:
            return list(iter(source.next_line, None))
        finally:
            source.files, source.handlers, source.layout = outer
