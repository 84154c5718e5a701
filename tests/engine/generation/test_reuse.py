"""A later solve takes over the rows of equations whose data have not changed, and only those."""

import gc
import weakref

import pytest
from support import execution_errors, gams

from gamspy_lite.engine.generation import generator
from gamspy_lite.engine.generation.columns import Mentions
from gamspy_lite.engine.generation.generator import Generator
from gamspy_lite.solvers import dispatch

PASSES = 8


def totals(body, change, before=""):
    """The value of `body` in each pass of a loop, where `change` runs before the sixth solve."""
    result = gams(f"""set i /a, b, c/, sub(i) /a, b/, pass /1*{PASSES}/; singleton set one(i) /a/; alias (sub, other);
        parameter p(i) /a 1, b 2, c 4/, k /1/, total(pass); variable x(i), y(i), held, z, w;
        equation fixing(i), indexed(i), scalar_one, adding;
        fixing(i)$(p(i) < 50).. x(i) =e= ord(i);
        indexed('c').. y('c') =e= {body};
        scalar_one.. w =e= {body};
        adding$1.. z =e= y('c') + w;
        model m /all/; held.fx = 1; x.lo(i) = 0; x.up(i) = 3; x.l(i) = 1; {before}
        loop(pass, if(ord(pass) = 6, {change};); solve m using nlp maximizing z; total(pass) = z.l/2);""")
    return list(result["total"])


@pytest.mark.parametrize(
    ("body", "change", "old", "new"),
    [
        ("k*x('b')", "k = 3", 2, 6),
        ("sum(i, p(i)*x(i))", "p('c') = 0", 17, 5),
        ("sum(i, p(i)*x(i))", "p(i) = 2*p(i)", 17, 34),
        ("1 + sum(i, p(i)*x(i))", "option clear = p", 18, 1),
        ("sum(sub, x(sub))", "sub('c') = yes", 3, 6),
        ("sum(other, x(other))", "sub('a') = no", 3, 2),
        ("card(sub)", "sub('c') = yes", 2, 3),
        ("x(one)", "one('c') = yes", 1, 3),
        ("sum(i$sameAs(i, 'a'), x(i+k))", "k = 2", 2, 3),
        ("sqr(sum(i, k*x(i)))", "k = 2", 36, 144),
        ("held.up + x('a')", "held.fx = 5", 2, 6),
        ("execSeed", "execSeed = 7", 3141, 7),
    ],
)
def test_a_change_is_seen(body, change, old, new):
    assert totals(body, change) == pytest.approx([old] * 5 + [new] * 3)


@pytest.mark.parametrize(
    ("before", "change"),
    [
        ("option holdFixed = 1;", "held.fx = 4"),
        ("option holdFixed = 1;", "held.up = 4"),
        ("option holdFixed = 1;", "m.holdFixed = 0; held.fx = 4"),
        ("", "m.holdFixed = 1; held.fx = 4"),
    ],
)
def test_a_variable_that_is_held_fixed_counts_as_data(before, change):
    assert totals("held*x('b')", change, before) == pytest.approx([2] * 5 + [8] * 3)


def test_rows_follow_an_earlier_equation_that_shrinks():
    assert totals("sqr(sum(i, x(i)))", "p('a') = 99") == pytest.approx([36] * 5 + [64] * 3)


def test_only_the_equation_whose_data_change_is_lowered_again(monkeypatch):
    names, block = [], Generator._block
    monkeypatch.setattr(Generator, "_block", lambda own, each: names.append(each.equation.name) or block(own, each))
    result = gams("""set i /a, b/, pass /1*10/; scalar k; variable x(i), y(i); equation moving(i), steady(i);
        moving(i).. x(i) =e= k; steady(i).. y(i) =e= 2*x(i); model m /all/;
        loop(pass, k = ord(pass); solve m using cns); k = y.l('b');""")
    assert (names.count("moving"), names.count("steady"), result["k"]) == (10, 3, pytest.approx(20))


def test_an_error_is_reported_at_every_solve():
    errors = execution_errors("""set i /a/, pass /1*6/; scalar none /0/; variable x(i); equation e(i);
        e(i).. x(i)/none =e= 1; model m /all/;
        loop(pass, execError = 0; solve m using cns);""")
    assert sum("division by zero" in error.message for error in errors) == 6


def test_what_is_not_kept_is_freed_before_the_solver_starts(monkeypatch):
    """Without the garbage collector, which the command line seldom runs."""
    made, alive, solve = weakref.WeakSet(), [], dispatch.solve
    monkeypatch.setattr(generator, "Mentions", lambda first: made.add(each := Mentions(first)) or each)
    monkeypatch.setattr(dispatch, "solve", lambda *arguments: alive.append(len(made)) or solve(*arguments))
    gc.disable()
    try:
        gams("set i /a, b/; variable x(i); equation e(i); e(i).. x(i) =e= 1; model m /all/; solve m using cns;")
    finally:
        gc.enable()
    assert alive == [0]
