"""All that the rows of some equations depend on, so that a later solve can tell whether they would be the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import fields

from ...base.arithmetic.functions import Function
from ...base.diagnostics import Location
from ..data.symbols import Parameter, Set, Symbol, Variable
from ..program import expressions as ex
from ..program.statements import Definition


class Inputs:
    """It looks through every field of every node, so that a new kind of expression is not overlooked."""

    def __init__(self, definitions: Sequence[Definition]) -> None:
        self._tables: set[tuple[Symbol, str]] = set()
        self._variables: set[Variable] = set()
        self.are_tables = True
        """False if anything else matters too, such as a random number or an element's text."""
        pending: list[object] = [(each.arguments, each.domain, each.left, each.right) for each in definitions]
        while pending:
            pending += self._noted(pending.pop())

    def versions(self, is_held: Callable[[Variable], bool]) -> list[object]:
        """Equal to an earlier list only if no input has been written to since."""
        bounds = [(variable, bound) for variable in self._variables if is_held(variable) for bound in ("lo", "up")]
        tables = (symbol.records(attribute) for symbol, attribute in (*self._tables, *bounds))
        return [(table, table.version) for table in tables]

    def _noted(self, part: object) -> Sequence[object]:
        """Returns what the part contains."""
        match part:
            case ex.Constant() | Location() | Function():
                pass
            case ex.Unknown():
                self._variables.add(part.variable)
                return part.arguments
            case ex.Reference():
                self._tables.add((part.symbol, part.attribute))
                return part.arguments
            case Set() | Parameter():
                self._tables.add((part, ""))
            case Symbol() | ex.Query() | ex.LabelProperty(texts_of=Set()):
                self.are_tables = False
            case ex.Expression():
                return [getattr(part, field.name) for field in fields(part)]
            case tuple():
                return part
        return ()
