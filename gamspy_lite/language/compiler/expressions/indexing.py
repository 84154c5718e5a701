"""Decides which sets control a statement."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, repeat
from operator import is_

from ....base.diagnostics import Problem
from ....engine.data.symbols import Set
from ....engine.program import expressions as ex
from ...syntax import nodes
from .indices import Controlled, Indices, Scope, position_sets


class Control:
    """Collects what one `sum`, `loop`, assignment or definition brings under control, until its `with` ends."""

    __slots__ = ("_scopes", "conditions", "indices", "memberships", "nested")

    def __init__(self, scopes: list[Scope]) -> None:
        self._scopes = scopes
        self.indices: list[ex.Index] = []
        self.memberships: list[ex.Reference] = []
        self.conditions: list[nodes.Expression] = []
        self.nested: list[nodes.Reference] = []
        """Sets written with indices, as in `ij(i, j-n)`. They wait for all indices, since `n` may use a later one."""

    def __enter__(self) -> Control:
        self._scopes.append(self._scopes[-1].copy())
        return self

    def __exit__(self, *_: object) -> None:
        self._scopes.pop()


class Indexing(Indices):
    """Brings sets under control, so that they can serve as indices."""

    def controlling(self) -> Control:
        return Control(self._scopes)

    def run_over(self, node: nodes.Expression, control: Control) -> None:
        """The domain of a `sum` or a `loop`."""
        self._run_over(node, control)
        self._control_nested(control)

    def control_arguments(self, arguments: Sequence[nodes.Expression], control: Control) -> None:
        """On the left of an assignment or a definition, every set not yet controlled starts to run."""
        self._control_arguments(arguments, control)
        self._control_nested(control)

    def control_target(self, target: nodes.Reference, control: Control) -> None:
        self.control_arguments(target.arguments_besides(self._scopes[-1]), control)

    def _run_over(self, node: nodes.Expression, control: Control) -> None:
        match node:
            case nodes.Conditional():
                self._run_over(node.value, control)
                control.conditions.append(node.condition)
            case nodes.IndexList():
                for item in node.items:
                    self._run_over(item, control)
            case nodes.Reference() if self._is_diagonal(node):
                self._control_set(node, control)
            case nodes.Reference():
                if "local" in node.suffixes:
                    self._scopes[-1].pop(node.name.lower(), None)
                elif not node.has_arguments and self._is_controlled(node, control):
                    hint = f"run over an alias of it, declared as alias({node.name}, {node.name}2)"
                    raise Problem(f"set '{node.name}' is already under control", node.at, 125, hint)
                self._control_set(node, control)
            case nodes.Terms() if isinstance(node.items[0][1], nodes.Reference):
                self._run_over_shifted(node, control)
            case _:
                raise Problem("expected a set to run over", node.at, 121)

    def _run_over_shifted(self, node: nodes.Terms, control: Control) -> None:
        """`loop(t+1, ...)` passes over the elements that have a successor."""
        self.run_over(node.items[0][1], control)
        (written,) = self.written([node])
        assert isinstance(written.value, ex.Shift)
        control.memberships.append(ex.Reference(written.value.along, "", (written.value,)))

    def _control_arguments(self, arguments: Sequence[nodes.Expression], control: Control) -> None:
        for node in arguments:
            origin = node.items[0][1] if type(node) is nodes.Terms else node
            if not isinstance(origin, nodes.Reference):
                continue
            if origin.has_arguments:
                self._control_set(origin, control)
            elif not self._is_controlled(origin, control):
                index_set = self._names.find_set(origin.name, origin.at)
                if not index_set.base.is_singleton:
                    self._start_running(index_set, origin, control)

    def _is_controlled(self, node: nodes.Reference, control: Control) -> bool:
        key = node.name.lower()
        return key in self._scopes[-1] or (
            bool(control.nested) and key in [each.name.lower() for each in control.nested]
        )

    def _control_set(self, node: nodes.Reference, control: Control) -> None:
        if node.has_arguments:
            self._control_arguments(node.arguments_besides(self._scopes[-1]), control)
            control.nested.append(node)
        else:
            self._start_running(self._set_of(node), node, control)

    def _start_running(self, index_set: Set, node: nodes.Reference, control: Control) -> None:
        self._used(index_set, node.at, 352)
        indices: tuple[ex.Index, ...] = ()
        positions: list[Controlled] = []
        for over in position_sets(index_set):
            indices += (index := ex.Index(over.name if over else f"{index_set.name}{len(indices) + 1}", over),)
            positions.append((index, over, ()))
        control.indices += indices
        control.memberships.append(ex.Reference(index_set, "", indices))
        self._scopes[-1].setdefault(node.name.lower(), positions)

    def _control_nested(self, control: Control) -> None:
        while control.nested:
            node = control.nested.pop(0)
            if self._is_diagonal(node):
                control.conditions.insert(0, node._replace(arguments=tuple(map(_bare, node.arguments))))
                continue
            index_set = self._set_of(node)
            self._used(index_set, node.at, 352)
            arguments, self._scopes[-1][node.name.lower()] = self._narrowed(index_set, node)
            control.memberships = [each for each in control.memberships if not _is_implied(each, index_set, arguments)]
            control.memberships.append(ex.Reference(index_set, "", arguments))


def _bare(index: nodes.Expression) -> nodes.Expression:
    """`sub` for `sub(i)`: once it is controlled, the name alone stands for its indices."""
    if isinstance(index, nodes.Terms):
        (sign, origin), *steps = index.items
        return index._replace(items=[(sign, _bare(origin)), *steps])
    return index._replace(arguments=()) if isinstance(index, nodes.Reference) else index


def _is_implied(membership: ex.Reference, tuples: Set, arguments: tuple[ex.Argument, ...]) -> bool:
    """In `ij(i,j)`, the declaration of `ij` already keeps each index within its set."""
    member_set = membership.symbol
    assert isinstance(member_set, Set)
    if len(membership.arguments) == 1 and not member_set.base.is_assigned:
        for domain in compress(tuples.domain or (), map(is_, arguments, repeat(membership.arguments[0]))):
            if domain is member_set or (domain is not None and domain.is_within(member_set)):
                return True
    return False
