"""The syntax tree: what was written, before any name is resolved."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from ...base.diagnostics import Line, Location, new
from .lexeme import Spelling, indices_in


class Word(NamedTuple):
    text: str
    at: Location

    @property
    def key(self) -> str:
        return self.text.lower()


class Number(NamedTuple):
    value: float
    at: Location


class Text(NamedTuple):
    text: str
    at: Location


class Reference(NamedTuple):
    """A symbol, a function call or an indexed operation: only the declarations can tell which."""

    name: str
    suffixes: tuple[str, ...]
    arguments: tuple[Expression, ...]
    at: Location

    @property
    def has_arguments(self) -> bool:
        return bool(self[2])

    @property
    def keys(self) -> Sequence[str]:
        """Each argument that is a bare name, in lower case. The others give something that is no name."""
        keys = []
        for each in self.arguments:
            keys.append(each.name.lower() if type(each) is Reference and not (each.arguments or each.suffixes) else "")
        return keys

    def arguments_besides(self, known: Container[str]) -> Sequence[Expression]:
        """At least those whose keys are not known."""
        return self.arguments

    def spelled_out(self) -> Reference:
        return self


class Indexed(Reference):
    """A name with plain indices, such as `x(i,'a')`. Most of these never need to be nodes.

    So the tuple holds their `Spelling` in the place of the arguments, and must be read by its attributes alone.
    """

    __slots__ = ()

    @property
    def keys(self) -> Sequence[str]:
        spelling: Spelling = self[2]  # type: ignore[assignment]
        return spelling.keys

    @property
    def arguments(self) -> tuple[Expression, ...]:
        return tuple(self.arguments_besides(()))

    def arguments_besides(self, known: Container[str]) -> Sequence[Expression]:
        spelling: Spelling = self[2]  # type: ignore[assignment]
        (line, column, _), nodes = self.at, []
        for key, text, offset in indices_in(spelling.text):
            if key not in known:
                at = new(Location, (line, column + offset, len(text)))
                nodes.append(Text(text[1:-1], at) if text[0] in "'\"" else new(Reference, (text, (), (), at)))
        return nodes

    def spelled_out(self) -> Reference:
        return new(Reference, (self.name, self.suffixes, self.arguments, self.at))

    def _replace(self, **changes: Any) -> Any:
        return self.spelled_out()._replace(**changes)

    def __repr__(self) -> str:
        return repr(self.spelled_out())


class IndexList(NamedTuple):
    items: tuple[Expression, ...]
    at: Location


class Operation(NamedTuple):
    operator: str
    operands: tuple[Expression, ...]
    at: Location


class Terms(NamedTuple):
    """A chain of + and -. It is flat, so that its length costs no recursion."""

    items: list[tuple[Word, Expression]]
    at: Location


class Factors(NamedTuple):
    """A chain of * and /."""

    items: list[tuple[Word, Expression]]
    at: Location


class Conditional(NamedTuple):
    value: Expression
    condition: Expression
    at: Location


Expression: TypeAlias = Number | Text | Reference | IndexList | Operation | Terms | Factors | Conditional


class Assignment(NamedTuple):
    target: Expression
    value: Expression
    is_sparse: bool
    at: Location


class Definition(NamedTuple):
    target: Expression
    left: Expression
    relation: Word
    right: Expression
    at: Location


class Alias(NamedTuple):
    groups: list[list[Word]]
    at: Location


class Solve(NamedTuple):
    words: list[Word]
    at: Location


class Option(NamedTuple):
    name: Word
    operator: str
    """`=`, `<`, `<=` or `>`; `:` for a display format, `(` for a matching, or empty."""
    values: tuple[Expression, ...]
    """For a matching such as `ijk(i:j,k)`, its comma-separated parts; `i:j` is an `Operation(":")`."""


class Options(NamedTuple):
    items: list[Option]
    at: Location


class Display(NamedTuple):
    """A `display` or an `abort`."""

    keyword: str
    suffixes: tuple[str, ...]
    condition: Expression | None
    items: list[Reference | Text]
    at: Location


class PutFormat(NamedTuple):
    alignment: str
    size: Expression | None


class PutField(NamedTuple):
    value: Expression
    formats: list[PutFormat]


class PutMove(NamedTuple):
    mark: str
    """`@` for a column, `#` for a row, `/` for a new line."""
    position: Expression | None


class Put(NamedTuple):
    keyword: str
    condition: Expression | None
    items: list[PutField | PutMove]
    at: Location


class Command(NamedTuple):
    """`execute` and its relatives. An item may be renamed, as in `execute_load "f", a = b`."""

    keyword: str
    suffixes: tuple[str, ...]
    condition: Expression | None
    items: list[tuple[Reference | Text, Reference | None]]
    at: Location


class Loop(NamedTuple):
    domain: Expression
    body: list[Statement]
    at: Location


class If(NamedTuple):
    branches: list[tuple[Expression, list[Statement]]]
    otherwise: list[Statement]
    at: Location


class While(NamedTuple):
    condition: Expression
    body: list[Statement]
    at: Location


class Repeat(NamedTuple):
    body: list[Statement]
    condition: Expression
    at: Location


class For(NamedTuple):
    counter: Reference
    first: Expression
    last: Expression
    step: Expression | None
    is_descending: bool
    body: list[Statement]
    at: Location


class Jump(NamedTuple):
    keyword: str
    condition: Expression | None
    levels: int
    at: Location


class MpsgeStep(NamedTuple):
    action: str
    """`declare` or `generate`."""
    model: Word
    at: Location


Statement: TypeAlias = (
    Assignment
    | Definition
    | Alias
    | Solve
    | Options
    | Display
    | Put
    | Command
    | Loop
    | If
    | While
    | Repeat
    | For
    | Jump
    | MpsgeStep
)


class Declaration(NamedTuple):
    """One symbol of a declaration statement. Its data follows as a node of its own."""

    kind: str
    modifier: str
    """A variable's type, `singleton`, or empty."""
    name: Word
    domain: list[Word] | None
    """A name that ends in `<` takes its members from this symbol's data."""
    text: str


@dataclass
class Data:
    """The records of a data list or table, in flat lists because there may be millions."""

    name: Word
    width: int | None = None
    labels: list[str] = field(default_factory=list)
    """`width` labels for each record."""
    mentioned: list[str] = field(default_factory=list)
    """The labels in the order in which they were written."""
    values: list[float] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    texts: dict[int, str] = field(default_factory=dict)
    headers: list[Line] = field(default_factory=list)
    """A table's lines of column labels."""


class ModelItem(NamedTuple):
    sign: str
    reference: Reference


class ModelList(NamedTuple):
    name: Word
    items: list[ModelItem]


class FilePath(NamedTuple):
    name: Word
    path: str


Node: TypeAlias = Statement | Declaration | Data | ModelList | FilePath
