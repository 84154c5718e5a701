"""Checks expressions and resolves their names."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce
from typing import Any

from ....base import limits
from ....base.arithmetic.functions import FUNCTIONS, LIBRARY_QUERIES, MANY, RANDOM_FUNCTIONS
from ....base.arithmetic.values import NAMED_VALUES
from ....base.diagnostics import Diagnostic, Fatal, Location, Problem, Unsupported, did_you_mean, new
from ....base.formatting.put_file import FILE_ATTRIBUTES
from ....engine.data.labels import NO_LABEL
from ....engine.data.symbols import (
    ATTRIBUTES,
    Acronym,
    Extrinsic,
    File,
    Model,
    Parameter,
    Set,
    Solved,
    Symbol,
    Variable,
)
from ....engine.evaluation.attributes import DERIVED_ATTRIBUTES, attribute_value
from ....engine.program import expressions as ex
from ....engine.program.options import GRID_QUERIES, MODEL_ATTRIBUTES, RUN_QUERIES
from ....engine.program.sparse_products import product
from ...syntax import nodes
from ..names import Names, a
from .current_file import attribute_of_current_file, names_current_file
from .indexing import Control, Indexing
from .set_algebra import LOGICAL_OPERATORS, as_logical, counts_members, logical_call

STORED_ATTRIBUTES = (*ATTRIBUTES, "prior", "stage")
_SET_ATTRIBUTES = ("ord", "pos", "off", "rev", "first", "last", "val", "len", "uel", "tlen", "tval")
_UNSUPPORTED_FUNCTIONS = ("embeddedhandle", "platformcode")
_ARITIES = {**RANDOM_FUNCTIONS, **LIBRARY_QUERIES, **dict.fromkeys(RUN_QUERIES, 0)}
_ARITIES |= dict.fromkeys(("sleep", "jobstatus", "jobkill", "jobterminate"), 1)
QUERIES = {name: (arity, arity) for name, arity in _ARITIES.items()} | GRID_QUERIES


class Expressions:
    def __init__(self, names: Names) -> None:
        self._names = names
        self.indexing = Indexing(names, self.number, self._use)
        self.in_equation = False
        """There a variable stands for itself, and data need not exist until the solve."""
        self.faults: list[Diagnostic] = []
        """Errors of the equation at hand that GAMS raises only if a solve uses it."""
        self._depth = 0
        self._checks: dict[type, Callable[[Any], ex.Expression]] = {
            nodes.Number: self._constant,
            nodes.Reference: self._reference,
            nodes.Indexed: self._reference,
            nodes.Terms: self._terms,
            nodes.Factors: self._factors,
            nodes.Operation: self._operation,
            nodes.Conditional: self._conditional,
            nodes.Text: self._text,
            nodes.IndexList: self._list,
        }

    def number(self, node: nodes.Expression) -> ex.Expression:
        """An error is recorded and a stand-in returned, so that the rest of the statement is still checked."""
        if self._depth > limits.EXPRESSION_DEPTH:
            raise Fatal(f"this expression nests more than {limits.EXPRESSION_DEPTH:,} operations deep", node.at)
        self._depth += 1
        try:
            return self._checks[type(node)](node)
        except Fatal:
            raise
        except Problem as problem:
            self._names.report(problem.diagnostic)
            return ex.Constant(1.0)
        finally:
            self._depth -= 1

    def quantity(self, node: nodes.Expression) -> ex.Expression:
        """An expression of which the value matters, not just the truth."""
        value = self.number(node)
        if counts_members(value):
            message = "set memberships are added up as numbers here; GAMS may take this for a union or a difference"
            self._names.report(Diagnostic("warning", message, node.at, hint="write 1$s(i) to count members"))
        return value

    def condition(self, node: nodes.Expression, code: int = 53) -> ex.Expression:
        condition = as_logical(self.number(node))
        if condition.endogenous:
            hint = "use the variable's level (.l), or ifThen in a DNLP"
            self.faults.append(Diagnostic("error", "a $ condition cannot depend on a variable", node.at, code, hint))
        return condition

    def domain(self, control: Control, at: Location) -> ex.Domain:
        """Call this once every set is under control, since a condition may use any of them."""
        tests = control.conditions
        condition = ex.conjunction([self.condition(node, 52) for node in tests], at) if tests else None
        return new(ex.Domain, (tuple(control.indices), tuple(control.memberships), condition, at))

    def attribute_of(self, symbol: Symbol, node: nodes.Reference, extra: tuple[str, ...] = ()) -> str:
        """The suffix of a reference, if the symbol has such an attribute."""
        if not node.suffixes and isinstance(symbol, (Parameter, Set)):
            return ""
        allowed: tuple[str, ...] = ("",)
        if isinstance(symbol, Solved):
            allowed = (*STORED_ATTRIBUTES, *extra)
        elif isinstance(symbol, Model | File):
            allowed = tuple(MODEL_ATTRIBUTES if isinstance(symbol, Model) else FILE_ATTRIBUTES)
        attribute = ".".join(node.suffixes)
        if attribute in allowed:
            return attribute
        if not attribute:
            hint = f"write {symbol.name}.l for its level" if isinstance(symbol, Solved) else ""
            raise Problem(f"the {symbol.kind} '{symbol.name}' needs a suffix here", node.at, 143, hint)
        hint = "did you mean '.l' (letter l)?" if attribute == "i" else did_you_mean(attribute, allowed)
        raise Problem(f"{a(symbol.kind)} has no attribute '.{attribute}' here", node.at, 142, hint)

    def _use(self, symbol: Symbol, at: Location, code: int = 141) -> None:
        if not (symbol.has_values or self.in_equation):
            self._names.require_values(symbol, at, code)

    def _constant(self, node: nodes.Number) -> ex.Expression:
        return ex.Constant(node.value)

    def _reference(self, node: nodes.Reference) -> ex.Expression:
        symbol = self._names.symbols.find(node.name)
        if symbol is None:
            return self._built_in(node.spelled_out())
        if not node.suffixes and (type(symbol) is Parameter or (isinstance(symbol, Set) and node.has_arguments)):
            reference = ex.Reference(symbol, "", self.indexing.arguments(symbol, node))
            self._use(symbol, node.at)
            return reference
        return self._symbol(symbol, node)

    def _terms(self, node: nodes.Terms) -> ex.Expression:
        signs, places, operands = self._chain(node)
        if "++" in signs or "--" in signs:
            place = next(place for sign, place in zip(signs, places, strict=True) if len(sign) > 1)
            raise Problem("two operators in a row", place, 445, "'++' and '--' are for circular lags")
        return ex.Terms(signs, operands, node.at)

    def _factors(self, node: nodes.Factors) -> ex.Expression:
        signs, places, operands = self._chain(node)
        return product(ex.Factors(signs, operands, places))

    def _chain(
        self, node: nodes.Terms | nodes.Factors
    ) -> tuple[tuple[str, ...], tuple[Location, ...], tuple[ex.Expression, ...]]:
        signs, places, operands = [], [], []
        for (sign, place), operand in node.items:
            signs.append(sign)
            places.append(place)
            operands.append(self.number(operand))
        return tuple(signs), tuple(places), tuple(operands)

    def _operation(self, node: nodes.Operation) -> ex.Expression:
        function = FUNCTIONS[node.operator]
        if function.name in LOGICAL_OPERATORS:
            return logical_call(function, [self.number(each) for each in node.operands], node.at)
        return ex.Call(function, tuple([self.quantity(each) for each in node.operands]), node.at)

    def _conditional(self, node: nodes.Conditional) -> ex.Expression:
        return ex.Conditional(self.number(node.value), self.condition(node.condition))

    def _text(self, node: nodes.Text) -> ex.Expression:
        raise Problem("expected a number, found text", node.at, 119, "compare labels with sameAs(i, 'label')")

    def _list(self, node: nodes.IndexList) -> ex.Expression:
        raise Problem("expected a value, found a list", node.at, 8, "a bracket may be missing before a comma")

    def _symbol(self, symbol: Symbol, node: nodes.Reference) -> ex.Expression:
        if self.in_equation and isinstance(symbol, Variable) and not node.suffixes:
            return ex.Unknown(symbol, self.indexing.arguments(symbol, node))
        if isinstance(symbol, Acronym):
            return ex.Constant(symbol.value)
        if isinstance(symbol, Extrinsic):
            return self._extrinsic(symbol, node)
        if isinstance(symbol, Set) and node.suffixes:
            return self._set_attribute(symbol, node)
        if isinstance(symbol, Set) and not node.arguments and symbol.domain != ():
            if not symbol.base.is_singleton:
                hint = f"use ord({node.name}) for its position, {node.name}.val for its label, or sameAs to compare"
                raise Problem(f"the set '{node.name}' is no number; it needs indices here", node.at, 148, hint)
            node = node._replace(arguments=(node,))
        if isinstance(symbol, Variable) and not node.suffixes and self._names.switch("dotl", node.at):
            node = node._replace(suffixes=("l",))
        attribute = self.attribute_of(symbol, node, DERIVED_ATTRIBUTES)
        arguments = self.indexing.arguments(symbol, node)
        if isinstance(symbol, (Set, Parameter)) or attribute in ("l", "m"):
            self._use(symbol, node.at)
        return attribute_value(symbol, attribute, arguments, node.at)

    def _set_attribute(self, index_set: Set, node: nodes.Reference) -> ex.Expression:
        name, at = ".".join(node.suffixes), node.at
        if name not in _SET_ATTRIBUTES or node.arguments:
            raise Problem(f"a set has no attribute '.{name}' here", at, 142, did_you_mean(name, _SET_ATTRIBUTES))
        argument = self._single_index(node._replace(suffixes=()))
        if name in ("val", "len", "uel"):
            return ex.LabelProperty(name, argument, ex.Constant(0.0), at)
        if name in ("tlen", "tval"):
            return ex.LabelProperty(name[1:], argument, ex.Constant(0.0), at, index_set)
        if name == "ord":
            self.indexing.require_ordered(index_set, at)
        position, one, size = ex.Position(argument, index_set), ex.Constant(1.0), ex.Cardinality(index_set)
        return {
            "off": ex.difference(position, one, at),
            "rev": ex.difference(size, position, at),
            "first": ex.call("=", at, position, one),
            "last": ex.call("=", at, position, size),
        }.get(name, position)

    def _single_index(self, node: nodes.Expression) -> ex.Argument:
        written = self.indexing.written([node])
        if len(written) != 1:
            raise Problem("expected a one-dimensional set", node.at, 122)
        return self.indexing.for_comparison(written[0])

    def _built_in(self, node: nodes.Reference) -> ex.Expression:
        name, at = node.name.lower(), node.at
        if name in ex.REDUCTIONS:
            return self._reduction(name, node)
        if names_current_file(node, self._names.symbols):
            return self.number(attribute_of_current_file(node, self._names.symbols))
        if name in _UNSUPPORTED_FUNCTIONS or (name in FUNCTIONS and node.suffixes):
            raise Unsupported(f"the function {'.'.join((node.name, *node.suffixes))}", at)
        if name in FUNCTIONS:
            return self._function(name, node)
        if name in ("ord", "card", "sameas", "diag"):
            return self._set_function(name, node)
        if name in QUERIES:
            return self._query(name, node)
        if name not in NAMED_VALUES and name != "pi":
            self._names.find(node.name, at)
        _require_arity(node, 0, 0)
        return (ex.Truth if name in ("yes", "no") else ex.Constant)(NAMED_VALUES.get(name, math.pi))

    def _reduction(self, name: str, node: nodes.Reference) -> ex.Expression:
        _require_arity(node, 2, 2)
        with self.indexing.controlling() as control:
            self.indexing.run_over(node.arguments[0], control)
            return ex.Reduction(name, self.domain(control, node.at), self.number(node.arguments[1]))

    def _extrinsic(self, symbol: Extrinsic, node: nodes.Reference) -> ex.Expression:
        if node.suffixes:
            raise Unsupported(f"the function {'.'.join((node.name, *node.suffixes))}", node.at)
        if not symbol.member:
            hint = f"declare it as: function {symbol.name} / library.member /;"
            raise Problem(f"'{symbol.name}' names no function of a library that runs here", node.at, hint=hint)
        return (self._function if symbol.member in FUNCTIONS else self._query)(symbol.member, node)

    def _query(self, name: str, node: nodes.Reference) -> ex.Expression:
        _require_arity(node, *QUERIES[name])
        first = self._handles if name == "readycollect" else self.number
        query = ex.Query(name, (*map(first, node.arguments[:1]), *map(self.number, node.arguments[1:])), node.at)
        if query.endogenous:
            raise Problem(f"the arguments of {node.name} cannot depend on a variable", node.at)
        return query

    def _handles(self, node: nodes.Expression) -> ex.Expression:
        """`readyCollect` also takes a model, or a whole parameter. Only whether there is any handle matters."""
        if isinstance(node, nodes.Reference) and not (node.arguments or node.suffixes):
            symbol = self._names.find(node.name, node.at)
            return ex.Reference(symbol, "handle", ()) if isinstance(symbol, Model) else ex.Cardinality(symbol)
        return self.number(node)

    def _function(self, name: str, node: nodes.Reference) -> ex.Expression:
        function = FUNCTIONS[name]
        _require_arity(node, *function.arity)
        operands = [self.number(argument) for argument in node.arguments]
        if function.name in LOGICAL_OPERATORS:
            return logical_call(function, operands, node.at)
        call = ex.Call(function, tuple(operands), node.at)
        if call.endogenous and function.symbolic is None:
            if "." in name:
                raise Unsupported(f"{name} of a variable", node.at)
            raise Problem(f"the arguments of {node.name} cannot depend on a variable", node.at)
        return call

    def _set_function(self, name: str, node: nodes.Reference) -> ex.Expression:
        _require_arity(node, 1 if name in ("ord", "card") else 2, 1 if name == "card" else 2)
        first, at = node.arguments[0], node.at
        if name in ("sameas", "diag"):
            same = self._same_labels(node)
            # Only sameAs takes part in set arithmetic; diag is a number.
            return same if name == "sameas" else ex.Factors(("*", "*"), (ex.Constant(1.0), same), (at, at))
        if isinstance(first, nodes.Text) or (isinstance(first, nodes.Reference) and first.suffixes):
            return self._text_function(name, first, node)
        if not isinstance(first, nodes.Reference) or first.arguments or len(node.arguments) > 1:
            raise Problem(f"{name} takes the name of a set", first.at, 121)
        if name == "card":
            symbol = self._names.find(first.name, first.at)
            if isinstance(symbol, Set | Parameter):
                self._use(symbol, first.at)
            return ex.Cardinality(symbol)
        ordered = self._names.find_set(first.name, first.at)
        self.indexing.require_ordered(ordered, first.at)
        return ex.Position(self._single_index(first), ordered)

    def _text_function(self, name: str, text: nodes.Text | nodes.Reference, node: nodes.Reference) -> ex.Expression:
        """`card` is the length of a text, and `ord` the code of one of its characters."""
        place = self.number(node.arguments[1]) if len(node.arguments) > 1 else ex.Constant(1.0)
        if isinstance(text, nodes.Reference) and text.suffixes in (("tl",), ("te",)) and not text.arguments:
            owner = self._names.find_set(text.name, text.at) if text.suffixes == ("te",) else None
            argument = self._single_index(text._replace(suffixes=()))
            return ex.LabelProperty("len" if name == "card" else "char", argument, place, node.at, owner)
        if isinstance(text, nodes.Reference) and text.suffixes != ("ts",):
            raise Problem(f"{name} takes a name, or a text with .tl, .te or .ts", text.at, 142)
        known = text.text if isinstance(text, nodes.Text) else self._names.find(text.name, text.at).text
        if name == "card":
            return ex.Constant(float(len(known)))
        codes = [
            ex.Conditional(ex.Constant(float(ord(character))), ex.call("=", node.at, place, ex.Constant(float(number))))
            for number, character in enumerate(known, 1)
        ]
        return ex.Terms(("+",) * (len(codes) + 1), (ex.Constant(0.0), *codes), node.at)

    def _same_labels(self, node: nodes.Reference) -> ex.Expression:
        left, right = (self.indexing.written([side]) for side in node.arguments)
        if len(left) != len(right):
            raise Problem("these two have different dimensions", node.at, 148)
        if isinstance(left[0].value, str) and isinstance(right[0].value, str) and len(left) == 1:
            labels = ex.Label(NO_LABEL, left[0].value), ex.Label(NO_LABEL, right[0].value)
            return ex.Truth(float(left[0].value.lower() == right[0].value.lower()), labels)
        compare, diagonal = self.indexing.for_comparison, self._names.symbols.diagonal
        pairs = [(compare(one), compare(other)) for one, other in zip(left, right, strict=True)]
        tests: list[ex.Expression] = [ex.SameLabel(*pair, ex.Reference(diagonal, "", pair)) for pair in pairs]
        return reduce(lambda first, second: ex.call("and", node.at, first, second), tests)


def _require_arity(node: nodes.Reference, least: int, most: int) -> None:
    count = len(node.arguments)
    if not least <= count <= most:
        wanted = f"at least {least}" if most == MANY else f"{least} or {most}" if least < most else least or "no"
        plural = "" if wanted == 1 else "s"
        raise Problem(
            f"{node.name} takes {wanted} argument{plural}, not {count}", node.at, 129 if count > most else 128
        )
