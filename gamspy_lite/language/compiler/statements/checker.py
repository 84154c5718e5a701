"""Checks executable statements and equation definitions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from ....base.diagnostics import Diagnostic, Fatal, Location, Problem, Unsupported
from ....engine.data.labels import NO_LABEL
from ....engine.data.symbols import Acronym, Equation, Parameter, Set, Solved, Symbol, Variable
from ....engine.program import expressions as ex
from ....engine.program import statements as st
from ....engine.program.options import ASSIGNABLE_QUERIES
from ...syntax import nodes
from ..expressions.checker import Expressions
from ..expressions.current_file import names_current_file, of_each_file
from ..expressions.indexing import Control
from ..expressions.set_algebra import as_logical
from ..names import Names
from .options import check_option, mark_assigned
from .outputs import Outputs
from .solves import check_model, read_load_handle, read_solve


class Economies(Protocol):
    """The compiler of MPSGE models, which in turn has the statements that it writes checked here."""

    def step(self, node: nodes.MpsgeStep, statements: Statements) -> list[st.Statement]: ...
    def around(self, solve: st.Solve) -> tuple[list[st.Statement], st.Solve]: ...


class Statements:
    def __init__(
        self, names: Names, program: st.Program, is_error_free: Callable[[], bool], economies: Economies
    ) -> None:
        self._economies = economies
        self._names = names
        self._program = program
        self._is_error_free = is_error_free
        self.expressions = Expressions(names)
        self._indexing = self.expressions.indexing
        self._outputs = Outputs(names, self.expressions)
        self._faulty: dict[Equation, list[Diagnostic]] = {}
        self._loop_depth = 0
        self._block_depth = 0

    def check(self, node: nodes.Statement) -> list[st.Statement]:
        try:
            return self._checked(node)
        except Fatal:
            raise
        except Problem as problem:
            self._names.report(problem.diagnostic)
            return []

    def finish(self, faults_are_errors: bool = False) -> None:
        """A faulty equation that no solve uses gets a warning; the others have been reported."""
        self._indexing.finish()
        for faults in self._faulty.values():
            for fault in faults:
                self._names.report(fault if faults_are_errors else replace(fault, severity="warning"))

    def forbid(
        self, indices: tuple[nodes.Expression, ...], condition: nodes.Expression, message: str, at: Location
    ) -> st.Statement:
        with self._indexing.controlling() as control:
            self._indexing.control_arguments(indices, control)
            control.conditions.append(condition)
            return st.Forbid(self.expressions.domain(control, at), message, at)

    def _checked(self, node: nodes.Statement) -> list[st.Statement]:
        if type(node) is nodes.Assignment:
            return [self._assignment(node)]
        condition = self.expressions.condition
        match node:
            case nodes.Definition() if not self._block_depth:
                self._define(node)
                return []
            case nodes.Solve():
                return self._solve(node)
            case nodes.MpsgeStep() if node.action == "generate" or not self._block_depth:
                return self._economies.step(node, self)
            case nodes.Options():
                return [check_option(option, self._names) for option in node.items]
            case nodes.Display():
                return self._guarded(node, self._outputs.display(node))
            case nodes.Put():
                return self._guarded(node, self._outputs.put(node))
            case nodes.Command(keyword="execute_loadhandle"):
                return self._guarded(node, read_load_handle(node, self._names))
            case nodes.Command():
                return self._guarded(node, self._outputs.command(node))
            case nodes.Jump():
                if node.levels > self._loop_depth:
                    raise Problem(f"this '{node.keyword}' has no loop to leave", node.at, 409)
                return self._guarded(
                    node, st.Break(node.levels, node.at) if node.keyword == "break" else st.Continue(node.at)
                )
            case nodes.Loop():
                with self._indexing.controlling() as control:
                    self._indexing.run_over(node.domain, control)
                    return [st.Loop(self.expressions.domain(control, node.at), self._block(node.body, True), node.at)]
            case nodes.If():
                branches = [(condition(test), self._block(body, False)) for test, body in node.branches]
                return [st.If(branches, self._block(node.otherwise, False), node.at)]
            case nodes.While():
                return [st.While(condition(node.condition), self._block(node.body, True), node.at)]
            case nodes.Repeat():
                return [st.Repeat(self._block(node.body, True), condition(node.condition), node.at)]
            case nodes.For():
                return [self._for(node)]
        raise Problem("a declaration or a definition cannot stand inside a loop or an if statement", node.at, 349)

    def _solve(self, node: nodes.Solve) -> list[st.Statement]:
        is_sound = False
        try:
            preparation, solve = self._economies.around(read_solve(node, self._names))
            for equation in solve.model.equations:
                for fault in self._faulty.get(equation, ()):
                    self._names.report(fault)
            check_model(solve, self._program.definitions, self._names, self._is_error_free())
            is_sound = all(equation in self._program.definitions for equation in solve.model.equations)
            return [*preparation, solve]
        finally:
            # What a broken solve would give values to is unknown, and guessing would add errors that are none.
            for symbol in () if is_sound else self._names.symbols.of_kind(Solved):
                symbol.has_values = True

    def _block(self, body: list[nodes.Statement], is_loop: bool) -> list[st.Statement]:
        self._block_depth += 1
        self._loop_depth += is_loop
        try:
            return [statement for node in body for statement in self.check(node)]
        finally:
            self._block_depth -= 1
            self._loop_depth -= is_loop

    def _guarded(
        self, node: nodes.Display | nodes.Put | nodes.Command | nodes.Jump, statement: st.Statement
    ) -> list[st.Statement]:
        if node.condition is None:
            return [statement]
        return [st.If([(self.expressions.condition(node.condition), [statement])], [], node.at)]

    def _head(self, target: nodes.Expression, control: Control) -> nodes.Reference:
        if isinstance(target, nodes.Conditional):
            control.conditions.append(target.condition)
            target = target.value
        assert isinstance(target, nodes.Reference)
        return target

    def _assignment(self, node: nodes.Assignment) -> st.Statement:
        with self._indexing.controlling() as control:
            head = self._head(node.target, control)
            if head.name.lower() in ASSIGNABLE_QUERIES and head.name not in self._names.symbols:
                statement = st.StateAssignment(head.name.lower(), self.expressions.number(node.value), node.at)
                guard = self.expressions.domain(control, node.at).condition
                return st.If([(guard, [statement])], [], node.at) if guard else statement
            if names_current_file(head, self._names.symbols):
                own = [node._replace(target=target) for target in of_each_file(head, self._names.symbols)]
                guard = self.expressions.domain(control, node.at).condition or ex.Constant(1.0)
                return st.If([(guard, list(map(self._assignment, own)))], [], node.at)
            symbol = self._names.find(head.name, head.at)
            try:
                self._indexing.control_target(head, control)
                target = self._target(symbol, head)
                domain = self._domain_of(target.arguments, control, node.at)
                value = (self.expressions.number if isinstance(symbol, Set) else self.expressions.quantity)(node.value)
            finally:
                mark_assigned(symbol, head, self._names)
            return st.Assignment(
                target, domain, as_logical(value) if isinstance(symbol, Set) else value, node.is_sparse, node.at
            )

    def _domain_of(self, arguments: tuple[ex.Argument, ...], control: Control, at: Location) -> ex.Domain:
        """A left side that names a phantom label stands for nothing."""
        for argument in arguments:
            if type(argument) is ex.Label and argument.number == NO_LABEL:
                control.conditions.insert(0, nodes.Number(0.0, at))
                break
        return self.expressions.domain(control, at)

    def _target(self, symbol: Symbol, head: nodes.Reference) -> ex.Reference:
        if isinstance(symbol, Acronym):
            raise Problem(f"the acronym '{symbol.name}' cannot be assigned to", head.at, 141)
        if isinstance(symbol, Equation) and not head.suffixes:
            raise Problem(f"equation '{symbol.name}' is assigned to", head.at, 143, "define it with '..' and =e=")
        attribute = self.expressions.attribute_of(symbol, head, ("fx",) if isinstance(symbol, Variable) else ())
        return ex.Reference(symbol, attribute, self._indexing.arguments(symbol, head, is_target=True))

    def _for(self, node: nodes.For) -> st.Statement:
        number = self.expressions.number
        counter = self._target(self._names.find_kind(Parameter, node.counter.name, node.counter.at), node.counter)
        first, last = number(node.first), number(node.last)
        step = number(node.step) if node.step else ex.Constant(1.0)
        counter.symbol.has_values = True
        return st.For(counter, first, last, step, node.is_descending, self._block(node.body, True), node.at)

    def _define(self, node: nodes.Definition) -> None:
        self.expressions.in_equation, self.expressions.faults = True, []
        try:
            with self._indexing.controlling() as control:
                head = self._head(node.target, control)
                equation = self._names.find_kind(Equation, head.name, head.at)
                if equation in self._program.definitions and not self._names.switch("multi"):
                    earlier = self._program.definitions[equation].at.file_and_line
                    raise Problem(f"equation '{equation.name}' is already defined at {earlier}", head.at, 150)
                if node.relation.text not in "elgn":
                    raise Unsupported(f"equations of type ={node.relation.text}=", node.relation.at)
                self._indexing.control_target(head, control)
                arguments = self._indexing.arguments(equation, head, is_target=True)
                domain = self._domain_of(arguments, control, node.at)
                left, right = self.expressions.quantity(node.left), self.expressions.quantity(node.right)
                if ex.random_draws(left, right, *domain.expressions()) > 1:
                    # With one call, a frame draws in GAMS's order: row by row.
                    hint = "draw them into parameters first"
                    raise Unsupported("more than one random function in an equation", node.at, hint=hint)
        finally:
            self.expressions.in_equation = False
        equation.relation = node.relation.text
        equation.refresh_defaults()
        self._faulty[equation] = self.expressions.faults
        if not self.expressions.faults:
            self._program.definitions[equation] = st.Definition(equation, arguments, domain, left, right, node.at)
