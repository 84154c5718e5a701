"""End-of-line and in-line comments."""

from __future__ import annotations

import re

from .layout import Layout

# An apostrophe within a word is explanatory text, and opens no quotation.
_QUOTATIONS = (r"(?<!\w)'[^']*'", r'"[^"]*"')


class CommentStripper:
    """Blanks comments out, so that what remains keeps its columns."""

    def __init__(self) -> None:
        self.depth = 0
        """How many in-line comments are open."""

    def strip(self, text: str, layout: Layout) -> tuple[str, str]:
        """The line without its comments, and their text."""
        if not (self.depth or layout.may_open_comment(text)):
            return text, ""
        code: list[str] = []
        comment: list[str] = []
        position = 0
        while match := self._pattern(layout).search(text, position):
            before, mark = text[position : match.start()], match[0]
            position = match.end()
            if self.depth:
                code.append(_blanked(before + mark))
                comment.append(before)
                self.depth += -1 if mark == layout.closing else 1
            elif layout.inline_on and mark == layout.opening:
                code.append(before + _blanked(mark))
                self.depth = 1
            elif layout.end_of_line_on and mark == layout.end_of_line:
                return "".join([*code, before]), "".join([*comment, text[position:]])
            else:
                code.append(before + mark)
        (comment if self.depth else code).append(text[position:])
        return "".join(code), "".join(comment)

    def _pattern(self, layout: Layout) -> re.Pattern[str]:
        if self.depth:
            return re.compile("|".join(map(re.escape, [layout.closing, *[layout.opening] * layout.nesting_on])))
        return re.compile("|".join([*map(re.escape, layout.comment_openers), *_QUOTATIONS]))


def _blanked(text: str) -> str:
    return re.sub(r"[^\t]", " ", text)
