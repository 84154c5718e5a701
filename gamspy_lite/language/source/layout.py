"""The marks and margins by which lines are read."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class Layout:
    comment_mark: str = "*"
    dollar_mark: str = "$"
    end_of_line: str = "!!"
    end_of_line_on: bool = False
    opening: str = "/*"
    closing: str = "*/"
    inline_on: bool = False
    nesting_on: bool = False
    first_column: int = 0
    last_column: int | None = None

    @property
    def comment_openers(self) -> list[str]:
        """The marks that start a comment within a line."""
        return [*[self.opening] * self.inline_on, *[self.end_of_line] * self.end_of_line_on]

    def may_open_comment(self, text: str) -> bool:
        return (self.end_of_line_on and self.end_of_line in text) or (self.inline_on and self.opening in text)

    @property
    def leaves_data_alone(self) -> bool:
        """Whether a line of nothing but labels and numbers is sure to be read as it stands."""
        marks = (self.comment_mark, self.dollar_mark, *self.comment_openers)
        return not (self.first_column or self.last_column) and all(mark[0] in "*$!#/{[%&@~|^\\<>?:" for mark in marks)

    def within_margins(self, text: str) -> str:
        if text[:1] in (self.comment_mark, self.dollar_mark):
            return text
        kept = text.expandtabs()[self.first_column : self.last_column]
        return kept and " " * self.first_column + kept
