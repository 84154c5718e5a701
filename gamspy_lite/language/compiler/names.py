"""Looks symbols up, and says what went wrong when that fails."""

from __future__ import annotations

from collections.abc import Callable

from ...base import limits
from ...base.arithmetic.functions import FUNCTIONS
from ...base.diagnostics import Diagnostic, Location, Problem, closest
from ...engine.data.symbols import Set, Symbol, SymbolT, SymbolTable
from ..source.switch_states import SwitchStates


class Names:
    def __init__(
        self, symbols: SymbolTable, switches: SwitchStates, phantoms: set[str], report: Callable[[Diagnostic], None]
    ) -> None:
        self.symbols = symbols
        self.switches = switches
        self.phantoms = phantoms
        self.report = report
        self.external_inputs: set[Symbol] = set()

    def switch(self, name: str, at: Location | None = None) -> bool:
        """Its state at this place; else at the line last read."""
        return self.switches.is_on(name, at)

    def complain(self, message: str, at: Location | None, code: int | None = None, hint: str = "") -> None:
        """Records an error after which the statement can still be checked."""
        self.report(Diagnostic("error", message, at, code, hint))

    def warn(self, message: str, at: Location | None, code: int | None = None, hint: str = "") -> None:
        self.report(Diagnostic("warning", message, at, code, hint))

    def find(self, name: str, at: Location, code: int = 140) -> Symbol:
        symbol = self.symbols.find(name)
        if symbol is None:
            raise Problem(f"unknown symbol '{name}'", at, code, self._suggestion(name))
        return symbol

    def find_kind(self, kind: type[SymbolT], name: str, at: Location, code: int = 140) -> SymbolT:
        symbol = self.find(name, at, code)
        if not isinstance(symbol, kind):
            raise Problem(
                f"expected {a(kind.kind)}, but '{symbol.name}' is {a(symbol.kind)}",
                at,
                code + 1 if kind is Set else code,
                declared(symbol),
            )
        return symbol

    def find_set(self, name: str, at: Location) -> Set:
        found = self.symbols.find(name)
        if not isinstance(found, Set):
            found = self.find_kind(Set, name, at, 120)
        if found.domain is None:
            found.domain = (None,)
        return found

    def require_dimension(self, symbol: Symbol, count: int, at: Location) -> None:
        """A symbol declared without a domain takes its dimension from its first use."""
        if count > limits.DIMENSION:
            raise Problem(f"a symbol can have at most {limits.DIMENSION} indices", at, 146)
        if symbol.domain is None:
            symbol.domain = (None,) * count
        elif symbol.dimension != count:
            indices = "1 index" if symbol.dimension == 1 else f"{symbol.dimension or 'no'} indices"
            raise Problem(f"'{symbol.name}' takes {indices}, not {count}", at, 148, declared(symbol))

    def require_within(self, over: Set | None, domain: Set | None, symbol: Symbol, at: Location) -> None:
        """`$onUni` waives this check, and `$onWarning` makes it a warning."""
        if domain and not (over and over.is_within(domain)) and not self.switch("uni", at):
            message = f"'{over.name if over else '*'}' is not '{domain.name}' or a subset of it"
            (self.warn if self.switch("warning", at) else self.complain)(message, at, 171, declared(symbol))

    def require_values(self, symbol: Symbol, at: Location, code: int = 141) -> None:
        holder = symbol.base if isinstance(symbol, Set) else symbol
        if not holder.has_values and not self.switch("implicitassign", at):
            hint = "give it data or assign to it first; a variable has levels after an assignment or a solve"
            self.complain(f"'{symbol.name}' is declared, but has no values yet", at, code, hint)
            holder.has_values = True

    def _suggestion(self, name: str) -> str:
        match = closest(name, [*FUNCTIONS, *(symbol.name for symbol in self.symbols)])
        if match is None:
            return "declare it before its first use, or put it in quotes if it is a label"
        symbol = self.symbols.find(match)
        zero = " (digit zero)" if "0" in match and "0" not in name else ""
        place = f", declared at {symbol.at.file_and_line}" if symbol and symbol.at else ""
        return f"did you mean '{match}'{zero}{place}?"


def a(noun: str) -> str:
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"


def declared(symbol: Symbol) -> str:
    domain = f"({','.join(over.name if over else '*' for over in symbol.domain)})" if symbol.domain else ""
    return f"it is declared as {symbol.name}{domain} at {symbol.at.file_and_line}" if symbol.at else ""
