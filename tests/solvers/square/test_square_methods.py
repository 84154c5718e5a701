"""The rungs of the ladder for square systems, and what a failure tells."""

import numpy as np
import pytest
from support import execution_errors, gams

from gamspy_lite import ModelStatus
from gamspy_lite.solvers.structure import largest_matching


@pytest.mark.parametrize(
    ("solve", "more"), [("cns", ""), ("mcp", ""), ("nlp maximizing z", "equation twice; twice.. 2*z =e= 2*p('1');")]
)
def test_a_large_shock_with_high_elasticities_takes_few_steps(solve, more):
    """From 1, plain Newton steps would take the powers down by a factor of about e each."""
    result = gams(f"""
        set i / 1*6 /; parameter wanted(i), c(i); wanted(i) = 0.01*ord(i); c(i) = wanted(i)**(-20)*wanted(i++1)**3;
        variable p(i), z; equation demand(i), first; {more}
        demand(i).. p(i)**20*c(i) =e= p(i++1)**3; first.. z =e= p('1');
        p.l(i) = 1; z.l = 1; model m / all /; m.iterLim = {40 + 50 * bool(more)}; solve m using {solve};
    """)
    assert (result.solved, list(result["p"].level)) == (True, pytest.approx([0.01 * i for i in range(1, 7)]))


def test_a_transport_equilibrium_with_most_flows_at_zero():
    """It has the cost of the linear program whose conditions it states."""
    result = gams("""
        set i / i1*i25 /, j / j1*j30 /; parameter c(i,j), a(i), b(j); execSeed = 5;
        c(i,j) = uniformInt(1, 9)*100; a(i) = uniformInt(20, 40)*1000; b(j) = uniformInt(10, 20)*1000;
        positive variable x(i,j), rent(i), price(j); variable z; equation supply(i), demand(j), margin(i,j), total;
        supply(i).. a(i) =g= sum(j, x(i,j)); demand(j).. sum(i, x(i,j)) =g= b(j);
        margin(i,j).. rent(i) + c(i,j) =g= price(j); total.. z =e= sum((i,j), c(i,j)*x(i,j));
        model market / supply.rent, demand.price, margin.x /, plan / supply, demand, total /;
        market.iterLim = 80; solve market using mcp; scalar paid; paid = sum((i,j), c(i,j)*x.l(i,j));
        solve plan using lp minimizing z;
    """)
    assert (result.solved, result["paid"]) == (True, pytest.approx(result["z"].level, rel=1e-9))


def test_a_matching_is_extended_along_a_chain():
    """Row n can have column n or n + 1, and the last row only column 0. So every other row must move on."""
    size = 500
    rows, columns = np.r_[: size - 1, : size - 1, size - 1], np.r_[: size - 1, 1:size, 0]
    mates = largest_matching(rows, columns, size, np.r_[: size - 1, -1])
    assert mates.tolist() == [size - 1, *range(size - 1)]


CLOSURE = """
    set i / a, b, c /; variable x(i), total, spare, idle; equation each(i), adding, target, other;
    each(i).. x(i) =e= ord(i); adding.. total =e= sum(i, x(i)); target.. total =e= 7; other.. spare*idle =e= total;
    spare.l = 1; idle.l = 1; model m / all /;
"""
TOO_MANY = "equations is too many: adding; target; each(a) and 2 more of each"


@pytest.mark.parametrize("kind", ["cns", "mcp"])
def test_a_closure_with_a_row_too_many_names_the_candidates(kind):
    message = execution_errors(f"{CLOSURE} idle.fx = 1; solve m using {kind};")[0].message
    assert TOO_MANY in message
    assert "under-determined" not in message


@pytest.mark.parametrize("kind", ["cns", "mcp"])
def test_a_square_closure_that_is_wrong_on_both_sides(kind):
    result = gams(f"{CLOSURE} solve m using {kind};")
    assert not result.solved
    assert TOO_MANY in result.diagnostics[0].hint
    assert "variables is left open: spare; idle" in result.diagnostics[0].hint


@pytest.mark.parametrize("count", [1, 7])
def test_dependent_rows_are_counted_and_named(count):
    result = gams(f"""
        set i / 1*{count} /; variable u(i), v(i), z; equation half(i), whole(i), apart;
        half(i).. u(i)/2 + v(i)/6 =e= 1; whole(i).. 3*u(i) + v(i) =e= 6; apart.. z =e= 4;
        model m / all /; solve m using cns; scalar found; found = m.numDepnd;
    """)
    assert (result.solves[0].model_status, result["found"]) == (ModelStatus.SOLVED_SINGULAR, count)
    too_many, left_open = result.diagnostics[0].hint.splitlines()
    assert "half(1)" in too_many and "whole(1)" in too_many and "apart" not in too_many
    assert "u(1)" in left_open and "v(1)" in left_open and "z" not in left_open


@pytest.mark.parametrize(
    ("rows", "pairs", "kind", "warning"),
    [
        ("e.. 2 =g= 0; f.. y =e= x + 3;", "e.x, f", "mcp", "only a constant, but its paired variable is not fixed: e"),
        ("e.. y =g= 1; f.. y =e= 3;", "e.x, f", "mcp", "is in no equation of the model: e"),
        ("e.. x =e= 0; f.. y =e= x + 3; x.fx = 0;", "e, f", "cns", "without the equations of fixed variables: e"),
    ],
)
def test_what_gams_refuses_but_leaves_no_doubt_is_solved_with_a_warning(rows, pairs, kind, warning):
    result = gams(f"positive variable x; variable y; equation e, f; {rows} model m / {pairs} /; solve m using {kind};")
    assert (result.solved, result["x"].level, result["y"].level) == (True, 0, pytest.approx(3))
    (said,) = result.diagnostics
    assert (said.severity, "GAMS would refuse" in said.message, warning in said.message) == ("warning", True, True)


def test_an_empty_row_leaves_with_a_partner_that_nothing_uses():
    result = gams("""
        set i / on, off /; positive variable x(i); equation e(i); e(i).. (x(i) - 2)$(ord(i) = 1) =e= 0;
        model m / e.x /; solve m using mcp; scalar size; size = 10*m.numEqu + m.numVar;
    """)
    assert (result.solved, result["size"], list(result.diagnostics)) == (True, 11, [])


def test_levels_may_truly_grow_a_billionfold():
    result = gams("""
        variable x, y; equation e, f; e.. x =e= y + 1; f.. x*y =e= 1e18; x.l = 1; y.l = 1;
        model m / all /; solve m using cns;
    """)
    assert (result.solved, result["x"].level) == (True, pytest.approx(1e9 + 0.5, abs=1e-3))


@pytest.mark.parametrize("kind", ["cns", "mcp"])
@pytest.mark.parametrize("rows", ["e.. x =e= y + 1; f.. x =e= y + 1.01;", "e.. x =e= sqrt(x*y) + 2; f.. y =e= x;"])
def test_levels_that_grow_until_the_constants_vanish_solve_nothing(rows, kind):
    result = gams(f"variable x, y; equation e, f; {rows} x.l = 1; y.l = 1; model m / all /; solve m using {kind};")
    assert not result.solved


@pytest.mark.parametrize(("kind", "rows"), [("cns", "e.. x =l= 3;"), ("mcp", "e.. x =n= 3;")])
def test_nothing_is_left_to_solve(kind, rows):
    result = gams(f"variable x; equation e; {rows} x.fx = 2; model m / e.x /; solve m using {kind};")
    assert (result.solved, result["x"].level) == (True, 2)


@pytest.mark.parametrize(
    ("rows", "kind", "status", "open_variables"),
    [
        ("a.. x =e= 1; b.. sqr(x) =e= 1; c.. y + w =e= x;", "mcp", ModelStatus.OPTIMAL, "y; w"),
        ("a.. x + y =e= 2; b.. 2*x + 2*y =e= 5; c.. w =e= 1;", "cns", ModelStatus.LOCALLY_INFEASIBLE, "x; y"),
    ],
)
def test_a_wrong_closure_is_named_whether_or_not_the_rows_hold(rows, kind, status, open_variables):
    result = gams(f"variables x, y, w; equations a, b, c; {rows} model m / all /; solve m using {kind};")
    assert result.solves[0].model_status is status
    assert "is too many: a; b\n" in result.diagnostics[-1].hint
    assert result.diagnostics[-1].hint.endswith(f"is left open: {open_variables}")


def test_a_system_that_is_singular_only_at_its_least_miss_is_not_called_over_determined():
    result = gams("variable x; equation a; a.. sqr(x) =e= -1; model m / all /; solve m using cns;")
    assert (result.solved, "determined" in result.diagnostics[-1].hint) == (False, False)
