"""Spares Lark's parser the reductions that only pass a child on.

Between `atom` and `expression` lie eight such rules, and every operand would climb through them all. Here a state
that would make them is merged with the states that they lead to. The language and the tree stay the same.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from lark import Lark
from lark.grammar import NonTerminal, Rule
from lark.parsers.lalr_analysis import Reduce, Shift
from lark.parsers.lalr_parser_state import ParseConf, ParserState

Row = dict[str, tuple[Any, Any]]
"""A state's action on each terminal, and the state that it goes to after each rule."""


class _Reduction:
    """What the parser reads of a rule. Unlike a `Rule`, it is hashed by identity, which is ten times as fast."""

    __slots__ = ("expansion", "origin")

    def __init__(self, rule: Rule) -> None:
        self.expansion = rule.expansion
        self.origin = NonTerminal(_plain(rule.origin.name))


class ShortTable(dict[int, Row]):
    """Lark's LALR table with those shortcuts. A state is worked out when the parser first enters it."""

    def __init__(self, lark: Lark) -> None:
        parser: Any = lark.parse_interactive(start=lark.options.start[0])
        self._configuration = parser.parser_state.parse_conf
        self._original: dict[int, Row] = self._configuration.states
        self._own_rows: dict[int, tuple[Row, dict[str, list[str]]]] = {}
        self._passing = {id(rule) for rule in self._configuration.callbacks if type(rule) is Rule and _passes_on(rule)}
        self._reductions: dict[int, _Reduction] = {}
        callbacks = self._configuration.callbacks
        self._callbacks: dict[Any, Callable[..., Any]] = {key: callbacks[key] for key in callbacks if type(key) is str}
        """Those of the terminals, and of each reduction so far."""
        self._configurations: dict[str, ParseConf[int]] = {}
        for start in lark.options.start:
            self._configurations[start] = ParseConf(self._configuration.parse_table, self._callbacks, start)
            self._configurations[start].states = self
        self._merges: dict[int, bool] = {}
        self._state_count = max(self._original) + 1

    def parser(self, start: str) -> ParserState[int]:
        return ParserState(self._configurations[start], None)  # type: ignore[arg-type]

    def __missing__(self, number: int) -> Row:
        below, state = divmod(number, self._state_count)
        row = self[number] = self._row(state, below - 1 if below else None)
        return row

    def _row(self, state: int, below: int | None) -> Row:
        row, passed_on = self._own_row(state)
        if below is None:
            return row
        after_rules: Row = {}
        for origin, terminals in passed_on.items():
            further = self[self._entered(self._original[below][origin][1], below)]
            after_rules |= {name: step for name, step in further.items() if not name.isupper()}
            row = row | {terminal: further[terminal] for terminal in terminals if terminal in further}
        return after_rules | row

    def _own_row(self, state: int) -> tuple[Row, dict[str, list[str]]]:
        """What the state does itself; and for each rule that only passes a child on, the terminals that call for it."""
        if state not in self._own_rows:
            row: Row = {}
            passed_on: dict[str, list[str]] = {}
            for symbol, (action, argument) in self._original[state].items():
                if action is Shift:
                    row[_plain(symbol)] = Shift, self._entered(argument, state)
                elif id(argument) in self._passing:
                    passed_on.setdefault(argument.origin.name, []).append(_plain(symbol))
                else:
                    row[_plain(symbol)] = Reduce, self._reduction(argument)
            self._own_rows[state] = row, passed_on
        return self._own_rows[state]

    def _entered(self, state: int, below: int) -> int:
        """A merged state's number tells which state it stands for, and which lies below it on the stack."""
        return state + self._state_count * (below + 1) if self._is_merged(state) else state

    def _is_merged(self, state: int) -> bool:
        if state not in self._merges:
            rules = [id(rule) for action, rule in self._original[state].values() if action is Reduce]
            self._merges[state] = not self._passing.isdisjoint(rules)
        return self._merges[state]

    def _reduction(self, rule: Rule) -> _Reduction:
        if id(rule) not in self._reductions:
            reduction = _Reduction(rule)
            self._callbacks[reduction] = self._configuration.callbacks[rule]
            self._reductions[id(rule)] = reduction
        return self._reductions[id(rule)]


def can_take(parser: ParserState[int], terminal: str) -> bool:
    """Whether the terminal may come next. The state's row is not enough: LALR merges what follows a name anywhere."""
    table, stack = parser.parse_conf.states, list(parser.state_stack)
    while terminal in table[stack[-1]]:
        action, rule = table[stack[-1]][terminal]
        if action is Shift:
            return True
        del stack[len(stack) - len(rule.expansion) :]
        stack.append(table[stack[-1]][rule.origin.name][1])
    return False


def _passes_on(rule: Rule) -> bool:
    """A `?rule` of one symbol, with no alias and no `[optional]` part."""
    if len(rule.expansion) != 1 or rule.alias or not rule.options.expand1 or rule.options.empty_indices:
        return False
    return not (getattr(rule.expansion[0], "filter_out", False) or rule.expansion[0].name.startswith("_"))


def _plain(name: str) -> str:
    """Lark's names may be tokens, which compare slowly."""
    return sys.intern(str(name))
