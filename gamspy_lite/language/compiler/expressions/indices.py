"""Resolves the indices of a symbol, and checks them against its declared domain."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple

from ....base.diagnostics import Location, Problem, did_you_mean, new
from ....engine.data.labels import NO_LABEL
from ....engine.data.symbols import Set, Symbol
from ....engine.program import expressions as ex
from ...syntax import nodes
from ..names import Names, declared

_first, _second = itemgetter(0), itemgetter(1)


class Written(NamedTuple):
    """One index position as written: a quoted label, or an argument with the set that it was named by."""

    value: ex.Argument | str
    over: Set | None
    at: Location
    narrowed_to: tuple[Set | None, ...] = ()
    """The other sets known to hold it: within `pair(sub, j)`, the first position of `pair` lies in `sub`."""


Controlled = tuple[ex.Argument, Set | None, tuple[Set | None, ...]]
"""A `Written` argument without its place."""
Scope = dict[str, list[Controlled]]
"""What each controlled set stands for, position by position, under its name in lower case."""


class Indices:
    def __init__(
        self,
        names: Names,
        number: Callable[[nodes.Expression], ex.Expression],
        used: Callable[[Symbol, Location, int], None],
    ) -> None:
        self._names = names
        self._labels = names.symbols.labels
        self._number = number
        self._used = used
        self._scopes: list[Scope] = [{}]
        self._fitting: set[tuple[tuple[Set | None, ...], tuple[Set | None, ...]]] = set()
        """The sets of some indices, with a domain that they are known to lie within."""
        self._compared: list[ex.Label] = []

    def arguments(self, symbol: Symbol, node: nodes.Reference, is_target: bool = False) -> tuple[ex.Argument, ...]:
        if symbol.domain == () and not node.has_arguments:
            return ()
        if (plain := self._plain(symbol, node)) is not None:
            return tuple(map(_first, plain))
        return self._checked(symbol, self.written(node.arguments, is_target), node.at)

    def _plain(self, symbol: Symbol, node: nodes.Reference) -> list[Controlled] | None:
        """A shortcut for the usual case: the names of controlled sets, each declared to lie within its domain."""
        scope, domains = self._scopes[-1], symbol.domain
        positions: list[Controlled] = []
        for key in node.keys:
            if key not in scope:
                return None
            positions += scope[key]
        if domains is None or len(positions) != len(domains):
            return None
        if (pair := (tuple(map(_second, positions)), domains)) not in self._fitting:
            if not all(map(_is_within, *pair)):
                return None
            self._fitting.add(pair)
        return positions

    def _checked(self, symbol: Symbol, written: list[Written], at: Location) -> tuple[ex.Argument, ...]:
        if symbol.domain is None or len(symbol.domain) != len(written):
            self._names.require_dimension(symbol, len(written), at)
        return tuple(map(self._within, written, symbol.domain or (), repeat(symbol)))

    def _narrowed(self, index_set: Set, node: nodes.Reference) -> tuple[tuple[ex.Argument, ...], list[Controlled]]:
        """The arguments of a set written with indices, and what it then stands for as an index itself."""
        if (positions := self._plain(index_set, node)) is None:
            written = self.written(node.arguments, is_target=True)
            checked = zip(self._checked(index_set, written, node.at), written, strict=True)
            positions = [(argument, each.over, each.narrowed_to) for argument, each in checked]
        overs = position_sets(index_set)
        narrowed = [(value, overs[place], (over, *others)) for place, (value, over, others) in enumerate(positions)]
        return tuple(map(_first, positions)), narrowed

    def written(self, arguments: Sequence[nodes.Expression], is_target: bool = False) -> list[Written]:
        result, scope = [], self._scopes[-1]
        for node in arguments:
            if type(node) is nodes.Reference and not (node.arguments or node.suffixes) and node.name.lower() in scope:
                for value, over, others in scope[node.name.lower()]:
                    result.append(new(Written, (value, over, node.at, others)))
                continue
            match node:
                case nodes.Text():
                    result.append(new(Written, (node.text.rstrip(), None, node.at, ())))
                case nodes.Reference() if is_target and self._is_diagonal(node):
                    result += self.written(node.arguments, is_target)
                case nodes.Reference() if set(node.suffixes) <= {"local"} and (is_target or not node.arguments):
                    result += self._named(node)
                case nodes.Terms() if node.items[0][0].text == "+" and len(node.items) > 1:
                    result.append(self._shifted(node, is_target))
                case _:
                    hint = "put it in quotes to name a label" if isinstance(node, nodes.Number) else ""
                    raise Problem("an index must be a set or a quoted label", node.at, 145, hint)
        return result

    def for_comparison(self, written: Written) -> ex.Argument:
        """A label that is only compared does not enter the order of labels."""
        if not isinstance(written.value, str):
            return written.value
        number = self._labels.find(written.value)
        label = ex.Label(NO_LABEL if number is None else number, written.value)
        if number is None:
            self._compared.append(label)
        return label

    def finish(self) -> None:
        for label in self._compared:
            number = self._labels.find(label.text)
            label.number = NO_LABEL if number is None else number

    def require_ordered(self, ordered: Set, at: Location) -> None:
        if ordered.dimension != 1:
            raise Problem(f"ord, lags and leads need a one-dimensional set, not '{ordered.name}'", at, 122)
        if not self._names.switch("order", at):
            return
        if ordered.base.is_assigned:
            hint = "use the set that it is a subset of, or allow this with $offOrder"
            self._names.complain(f"'{ordered.name}' is assigned to, so it has no fixed order", at, 197, hint)
        elif not ordered.base.is_ordered:
            hint = "labels are ordered by first appearance in the program: declare this set before others that use them"
            self._names.complain(f"set '{ordered.name}' is not ordered", at, 198, hint)

    def _is_diagonal(self, node: nodes.Reference) -> bool:
        """`sameAs` and `diag` are also the set of all pairs of equal labels."""
        return node.name.lower() in ("sameas", "diag") and node.has_arguments and node.name not in self._names.symbols

    def _set_of(self, node: nodes.Reference) -> Set:
        """A set declared without a domain takes its dimension from the indices that it is written with."""
        if node.has_arguments:
            return self._names.find_kind(Set, node.name, node.at, 120)
        return self._names.find_set(node.name, node.at)

    def _named(self, node: nodes.Reference) -> list[Written]:
        if node.has_arguments:
            positions = self._narrowed(self._set_of(node), node)[1]
        elif (known := self._scopes[-1].get(node.name.lower())) is None:
            return self._sole_member(node)
        else:
            positions = known
        return [new(Written, (value, over, node.at, others)) for value, over, others in positions]

    def _sole_member(self, node: nodes.Reference) -> list[Written]:
        index_set = self._set_of(node)
        if not index_set.base.is_singleton:
            hint = f"sum over {node.name}, or make it an index on the left side"
            raise Problem(f"set '{node.name}' is not controlled here", node.at, 149, hint)
        self._used(index_set, node.at, 352)
        return [Written(ex.SoleMember(index_set, n), over, node.at) for n, over in enumerate(position_sets(index_set))]

    def _shifted(self, node: nodes.Terms, is_target: bool) -> Written:
        (_, first), *steps = node.items
        origins = self.written([first], is_target)
        origin, along, *_ = origins[0]
        if len(origins) != 1 or along is None or not isinstance(origin, ex.Index | ex.SoleMember):
            raise Problem("a lag or a lead needs a one-dimensional set", node.at, 122)
        self.require_ordered(along, node.at)
        if len(steps) > 1:
            hint = "put the offset in brackets, as in t-(2+1)"
            self._names.warn("GAMS would refuse a lag or a lead of several terms", steps[1][0].at, hint=hint)
        offset = nodes.Terms([(sign._replace(text=sign.text[0]), step) for sign, step in steps], node.at)
        if len(steps) == 1 and isinstance(size := steps[0][1], nodes.Number):
            amount: ex.Expression = ex.Constant(size.value if steps[0][0].text[0] == "+" else -size.value)
        else:
            amount = self._number(offset)
        if amount.endogenous:
            raise Problem("a lag or a lead cannot depend on a variable", node.at, 62)
        return Written(ex.Shift(origin, along, amount, len(steps[0][0].text) == 2), along, node.at)

    def _within(self, written: Written, domain: Set | None, symbol: Symbol) -> ex.Argument:
        value, over, at, narrowed_to = written
        if isinstance(value, str):
            return self._label(value, domain, symbol, at)
        if domain is None or over is domain or any(map(_is_within, (over, *narrowed_to), repeat(domain))):
            return value
        if not (isinstance(value, ex.Label) and (value.number == NO_LABEL or domain.records().get((value.number,)))):
            self._names.require_within(over, domain, symbol, at)
        return value

    def _label(self, text: str, domain: Set | None, symbol: Symbol, at: Location) -> ex.Label:
        """A phantom belongs to no set, and passes every check."""
        names = self._names
        if text.lower() in names.phantoms:
            return ex.Label(NO_LABEL, text)
        number = self._labels.add(text)
        if domain is None or domain.records().get((number,)):
            return ex.Label(number)
        message = f"'{text}' is not an element of '{domain.name}'"
        if names.switch("warning", at):
            names.warn(f"{message}, so nothing is stored under it", at, 170)
            return ex.Label(NO_LABEL, text)
        hint = did_you_mean(text, self._labels.spell(domain.members[:10_000].tolist())) or declared(symbol)
        names.complain(message, at, 170, hint)
        return ex.Label(number)


def _is_within(over: Set | None, domain: Set | None) -> bool:
    return domain is None or (over is not None and over.is_within(domain))


def position_sets(index_set: Set) -> tuple[Set | None, ...]:
    """The set that each of its positions runs over."""
    domain = index_set.domain or ()
    return (index_set,) if len(domain) == 1 else domain
