"""Tokens are remembered by their text, which must not outlast a change in what a word means."""

import pytest
from support import compile_errors, gams

DATA = "set i /a, b/; parameter p(i) /a 1, b 2/; scalar s, t;\n"


def test_a_name_that_becomes_a_macro():
    result = gams(f"{DATA}s = p('b');\n$macro p(label) 10\nt = p('b');")
    assert (result["s"], result["t"]) == (2, 10)


def test_a_macro_among_plain_indices():
    assert gams(f"{DATA}$macro last 'b'\ns = p(last);")["s"] == 2


def test_many_statements_on_a_long_line():
    assert gams(f"{DATA}s = 0; " + "if(s < 500, s = s + p('b')); " * 300 + " " * 500)["s"] == 500


def test_an_error_among_plain_indices_has_its_place():
    (error,) = compile_errors(f"{DATA}parameter q(i,i); q(i,  j) = 1;")
    assert (error.code, error.at.line.number, error.at.column) == (120, 2, 24)


@pytest.mark.parametrize("operand", ["p(i)", "s", "1", "(s)"])
def test_a_bracket_left_open_before_the_next_statement(operand):
    error, *_ = compile_errors(f"{DATA}s = 1; t = sum(i, {operand}\ndisplay t;")
    assert (error.code, error.message, error.at.line.number) == (8, "this '(' is never closed", 2)


def test_an_option_takes_no_suffix():
    (error,) = compile_errors(f"{DATA}alias (i, j); set pair(i,j); option pair.l(i,j);")
    assert error.message == "an option takes no suffix, such as '.l'"
