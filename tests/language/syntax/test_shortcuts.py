"""The shortened table and the token for plain indices change no tree."""

import random

import pytest
from lark.parsers.lalr_analysis import Shift

from gamspy_lite.base.diagnostics import Line, Location, Problem
from gamspy_lite.language.source.budget import Budget
from gamspy_lite.language.source.macros import Macros
from gamspy_lite.language.syntax import grammar, parser, pieces
from gamspy_lite.language.syntax.cursor import Cursor
from gamspy_lite.language.syntax.lexeme import Lexeme, spelling_of

OPERANDS = ["1", "2.5", "a", "b(i)", "c(i, 'k')", "v.l(i,j)", "f(g(i), 2)", "(a)", "(i,j)", "not a", "-a"]
OPERATORS = ["+", "-", "*", "/", "**", "$", " and ", " or ", " xor ", "<", "=", " ne ", "--"]


class NothingDeclared:
    def switch(self, name):
        return False

    def is_declared(self, name):
        return False


class FullTable:
    def parser(self, start):
        return grammar.parser_tables().parse_interactive(start=start).parser_state


def expression(choose, depth):
    parts = [choose(OPERANDS) if depth == 0 or choose([0, 1]) else f"({expression(choose, depth - 1)})" for _ in "abc"]
    return f"{parts[0]}{choose(OPERATORS)}{parts[1]}{choose(OPERATORS)}{parts[2]}"


def tree_or_place_of_error(text):
    lines = [Line(text, "", 1, 1)]
    cursor = Cursor(lambda: lines.pop() if lines else None)
    try:
        return repr(parser.Parser(cursor, Macros(Budget()), NothingDeclared()).expression())
    except Problem as problem:
        return problem.diagnostic.at


@pytest.mark.parametrize("seed", range(3))
def test_trees_are_those_of_the_full_table(seed, monkeypatch):
    choose = random.Random(seed).choice
    texts = [expression(choose, 2) for _ in range(100)]
    short = list(map(tree_or_place_of_error, texts))
    monkeypatch.setattr(parser, "short_table", FullTable)
    monkeypatch.setattr(pieces, "spelling_of", lambda text: spelling_of(text)._replace(words={"not"}))
    assert short == list(map(tree_or_place_of_error, texts))
    assert 20 < sum(isinstance(each, Location) for each in short) < 80


def test_an_operand_takes_no_reduction_on_its_way_to_the_operator():
    state = grammar.short_table().parser("lone_expression")
    state.feed_token(Lexeme("NUMBER", "1", Line("1+", "", 1, 1), 0))
    action, _ = state.parse_conf.states[state.state_stack[-1]]["PLUS"]
    assert action is Shift
