"""Builds the nodes of the syntax tree as the parser reduces the rules of gams.lark."""

from __future__ import annotations

from functools import reduce
from operator import itemgetter
from typing import Any

from lark import Token, Transformer

from ...base.diagnostics import Location, Problem, new
from . import nodes
from .lexeme import Lexeme, spelling_of
from .nodes import Expression, Word


def _word(token: Lexeme | nodes.Reference) -> Word:
    return new(Word, (token.text if isinstance(token, Lexeme) else token.name, token.at))


def _all(expressions: Any) -> tuple[Expression, ...]:
    """The rule `expressions` gives a single one as it is."""
    return tuple(expressions) if type(expressions) is list else (expressions,)


def _both(left: Expression, right: Expression) -> Expression:
    return nodes.Operation("and", (left, right), right.at)


Children = list[Any]


class TreeBuilder(Transformer[Token, Any]):
    leading = itemgetter(0)
    bracketed = itemgetter(1)
    nothing = first = model_list = list

    def further(self, children: Children) -> Children:
        items: Children = children[0]
        items.append(children[2])
        return items

    def assignment(self, children: Children) -> nodes.Assignment:
        target, operator, value = children
        return new(nodes.Assignment, (target, value, operator.text == "$=", target.at))

    def definition(self, children: Children) -> nodes.Definition:
        target, left, relation, right = children
        return nodes.Definition(target, left, Word(relation.text[1].lower(), relation.at), right, target.at)

    def alias(self, children: Children) -> nodes.Alias:
        return nodes.Alias(children[1:], children[0].at)

    def alias_group(self, children: Children) -> list[Word]:
        return [_word(name) for name in children]

    def solve(self, children: Children) -> nodes.Solve:
        return nodes.Solve([_word(name) for name in children[1:]], children[0].at)

    def model_item(self, children: Children) -> nodes.ModelItem:
        return nodes.ModelItem(str(children[0] or ""), children[1])

    def options(self, children: Children) -> nodes.Options:
        return nodes.Options(children[1:], children[0].at)

    def option(self, children: Children) -> nodes.Option:
        name, operator, value = children
        return nodes.Option(_word(name), str(operator or ""), (value,) if operator else ())

    def display_format(self, children: Children) -> nodes.Option:
        return nodes.Option(_word(children[0]), ":", tuple(children[1:]))

    def matching(self, children: Children) -> nodes.Option:
        return nodes.Option(_word(children[0]), "(", tuple(children[1:]))

    def plain_matching(self, children: Children) -> nodes.Option:
        (target,) = children
        if target.suffixes:
            raise Problem(f"an option takes no suffix, such as '.{target.suffixes[0]}'", target.at, 409)
        return nodes.Option(_word(target), "(", target.arguments)

    def matched(self, children: Children) -> Expression:
        sides: list[Expression] = children
        return nodes.Operation(":", tuple(sides), sides[0].at) if len(sides) > 1 else sides[0]

    def display(self, children: Children) -> nodes.Display:
        keyword, suffixes, condition, *items = children
        return nodes.Display(keyword.text.lower(), suffixes, condition, items, keyword.at)

    def put(self, children: Children) -> nodes.Put:
        keyword, condition, *items = children
        return nodes.Put(keyword.text.lower(), condition, items, keyword.at)

    def put_field(self, children: Children) -> nodes.PutField:
        return nodes.PutField(children[0], children[1:])

    def put_move(self, children: Children) -> nodes.PutMove:
        return nodes.PutMove(children[0].text, children[1])

    def put_newline(self, children: Children) -> nodes.PutMove:
        return nodes.PutMove("/", None)

    def put_format(self, children: Children) -> nodes.PutFormat:
        return nodes.PutFormat(str(children[0] or ""), children[1])

    def command(self, children: Children) -> nodes.Command:
        keyword, suffixes, condition, *items = children
        return nodes.Command(keyword.text.lower(), suffixes, condition, items, keyword.at)

    def command_item(self, children: Children) -> tuple[Any, Any]:
        return children[0], children[-1]

    def guard(self, children: Children) -> Expression:
        conditions: list[Expression] = children
        return reduce(_both, conditions)

    def suffixes(self, children: Children) -> tuple[str, ...]:
        return tuple(suffix.text.lstrip(". ").lower() for suffix in children)

    def loop(self, children: Children) -> nodes.Loop:
        keyword, domain, body = children
        return nodes.Loop(domain, body, keyword.at)

    def if_statement(self, children: Children) -> nodes.If:
        keyword, *branches, otherwise = children
        return nodes.If(branches, otherwise or [], keyword.at)

    def branch(self, children: Children) -> tuple[Any, Any]:
        return children[0], children[1]

    def while_statement(self, children: Children) -> nodes.While:
        keyword, condition, body = children
        return nodes.While(condition, body, keyword.at)

    def repeat(self, children: Children) -> nodes.Repeat:
        keyword, body, condition = children
        return nodes.Repeat(body, condition, keyword.at)

    def for_statement(self, children: Children) -> nodes.For:
        keyword, counter, _, first, direction, last, step, body = children
        return nodes.For(counter, first, last, step, direction.type == "DOWNTO", body, keyword.at)

    def jump(self, children: Children) -> nodes.Jump:
        keyword, condition, levels = children
        return nodes.Jump(keyword.text.lower(), condition, int(min(levels.value, 1e6)) if levels else 1, keyword.at)

    def mpsge_step(self, children: Children) -> nodes.MpsgeStep:
        keyword, action, model = children
        return nodes.MpsgeStep(action.name, _word(model), keyword.at)

    def binary(self, children: Children) -> nodes.Operation:
        left, operator, right = children
        return new(nodes.Operation, (operator.text.lower(), (left, right), operator.at))

    def negated(self, children: Children) -> nodes.Operation:
        return nodes.Operation("not", (children[1],), children[0].at)

    def signed(self, children: Children) -> Expression:
        sign, operand = children
        if isinstance(operand, nodes.Number):
            return nodes.Number(0.0 - operand.value if sign.text == "-" else operand.value, sign.at)
        return nodes.Terms([(_word(sign), operand)], sign.at)

    def terms(self, children: Children) -> Expression:
        return _extended(nodes.Terms, "+", children)

    def factors(self, children: Children) -> Expression:
        return _extended(nodes.Factors, "*", children)

    def conditional(self, children: Children) -> nodes.Conditional:
        value, _, condition = children
        if type(value) is nodes.Conditional:
            return nodes.Conditional(value.value, _both(value.condition, condition), value.at)
        return new(nodes.Conditional, (value, condition, value.at))

    def index_list(self, children: Children) -> nodes.IndexList:
        _, first, _, others, _ = children
        return nodes.IndexList((first, *_all(others)), first.at)

    def listed(self, children: Children) -> Children:
        return self.further(children) if type(children[0]) is list else children[::2]

    def call(self, children: Children) -> nodes.Reference:
        name, _, arguments, _ = children
        return new(nodes.Reference, (name.name, (), _all(arguments), name.at))

    def attribute(self, children: Children) -> nodes.Reference:
        name, *suffixes, arguments = children
        return nodes.Reference(name.name, self.suffixes(suffixes), _all(arguments or []), name.at)


def _extended(kind: type[nodes.Terms | nodes.Factors], neutral: str, children: Children) -> Expression:
    left, operator, right = children
    chain = left if type(left) is kind else new(kind, ([(new(Word, (neutral, left.at)), left)], left.at))
    chain.items.append((new(Word, (operator.text, operator.at)), right))
    return chain


def _name(token: Lexeme) -> nodes.Reference:
    text = token.text
    return new(nodes.Reference, (text, (), (), new(Location, (token.line, token.column, len(text)))))


def _number(token: Lexeme) -> nodes.Number:
    return new(nodes.Number, (float(token.text), token.at))


def _text(token: Lexeme) -> nodes.Text:
    return nodes.Text(token.text[1:-1], token.at)


def _indexed(token: Lexeme) -> nodes.Indexed:
    spelling = spelling_of(token.text)
    at = new(Location, (token.line, token.column, len(spelling.name)))
    return new(nodes.Indexed, (spelling.name, spelling.suffixes, spelling, at))


OPERANDS = {"NAME": _name, "NUMBER": _number, "TEXT": _text, "INDEXED": _indexed}
"""The terminals that are nodes by themselves."""
