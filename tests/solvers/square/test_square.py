"""Complementarity problems and square systems."""

import numpy as np
import pytest
from support import execution_errors, gams

from gamspy_lite import ModelStatus, SolverStatus


def economy(shock, elasticity, settings):
    """Two factors make one good by CES, so their relative price is shock**(-1/elasticity)."""
    return gams(f"""
        set f / labor, capital /; parameter supply(f) / labor 50, capital 50 /; scalar s / {elasticity} /;
        positive variable y, p, w(f), income; equation profit, goods, market(f), earning;
        profit..    sum(f, 0.5*w(f)**(1 - s))**(1/(1 - s)) =g= p;
        goods..     100*y =g= income/p;
        market(f).. supply(f) =g= 50*y*(p/w(f))**s;
        earning..   income =e= sum(f, w(f)*supply(f));
        model m / profit.y, goods.p, market.w, earning.income /;
        y.l = 1; p.l = 1; w.l(f) = 1; income.l = 100; supply('labor') = 50*{shock}; {settings}
        solve m using mcp; scalar residual; residual = m.objVal;
    """)


@pytest.mark.parametrize("numeraire", ["w.fx('capital') = 1;", ""])
@pytest.mark.parametrize("elasticity", [0.5, 3, 7])
@pytest.mark.parametrize("shock", [0.02, 2, 300])
def test_large_shocks_with_and_without_a_numeraire(shock, elasticity, numeraire):
    result = economy(shock, elasticity, numeraire)
    wage, rent = result["w"].level
    assert result.solves[0].model_status is ModelStatus.OPTIMAL
    assert wage / rent == pytest.approx(shock ** (-1 / elasticity), rel=1e-6)


def test_prices_that_slide_to_zero_solve_nothing():
    """The first row wants p = 2q and the second p = q. Both hold within 1e-6 once the prices are small enough."""
    result = gams("""
        positive variable p, q; equation e, f; e.. p =e= 2*q; f.. p*sqrt(q/p) =e= q;
        model m / e.p, f.q /; p.l = 1; q.l = 1; solve m using mcp;
    """)
    assert not result.solved
    assert "numeraire" in result.diagnostics[0].hint


def test_no_iterations_check_a_benchmark():
    replicated = economy(1, 2, "m.iterLim = 0;")
    assert (replicated.solved, replicated["residual"]) == (True, pytest.approx(0, abs=1e-12))
    broken = economy(0.9, 2, "m.iterLim = 0;")
    (solve,) = broken.solves
    assert solve.model_status is ModelStatus.INTERMEDIATE_INFEASIBLE
    assert solve.solver_status is SolverStatus.ITERATION_INTERRUPT
    assert solve.worst_rows == pytest.approx({"market(labor)": 5, "earning": 5})
    assert [broken["residual"], broken["w"].marginal["labor"], broken["w"].level["labor"]] == pytest.approx([5, -5, 1])


@pytest.mark.parametrize(
    ("bounds", "level"), [("", 3), ("x.lo = 4;", 4), ("x.up = 1;", 1), ("x.lo = 0; x.up = 2;", 2), ("x.fx = 7;", 7)]
)
def test_each_kind_of_bound(bounds, level):
    result = gams(f"variable x; equation e; e.. 2*x =n= 6; model m / e.x /; {bounds} solve m using mcp;")
    found = [result["x"].level, result["x"].marginal, result["e"].marginal]
    assert found == pytest.approx([level, 2 * level - 6, level])


def test_a_flipped_row():
    result = gams("positive variable x; equation e; e.. 4 =l= x*x; model m / -e.x /; x.l = 1; solve m using mcp;")
    assert result["x"].level == pytest.approx(2)


def test_a_dip_in_the_residual_is_crossed():
    """Billups's example: from zero, every descent method stalls."""
    result = gams("positive variable x; equation e; e.. sqr(x - 1) =g= 1.01; model m / e.x /; solve m using mcp;")
    assert result["x"].level == pytest.approx(1 + 1.01**0.5)


@pytest.mark.parametrize("seed", range(1, 5))
def test_the_conditions_of_a_degenerate_linear_program(seed):
    """Built around a known solution with many ties, whose value every other solution shares."""
    result = gams(f"""
        execSeed = {seed}; set i / 1*8 /, j / 1*12 /; parameter a(i,j), x0(j), u0(i), b(i), c(j);
        a(i,j) = uniformInt(-2, 3); x0(j) = uniformInt(1, 5)$(uniform(0, 1) < 0.4); u0(i) = max(uniformInt(-3, 3), 0);
        b(i) = sum(j, a(i,j)*x0(j)); c(j) = sum(i, a(i,j)*u0(i)) + 1$(not x0(j) and mod(ord(j), 2));
        positive variable x(j), u(i); equation primal(i), dual(j);
        primal(i).. sum(j, a(i,j)*x(j)) =g= b(i); dual(j).. c(j) =g= sum(i, a(i,j)*u(i));
        model m / primal.u, dual.x /; solve m using mcp; scalar gap; gap = sum(j, c(j)*(x.l(j) - x0(j)));
    """)
    assert (result.solved, result["gap"]) == (True, pytest.approx(0, abs=1e-5))


def test_a_problem_without_a_solution():
    (solve,) = gams("positive variable x; equation e; e.. -1 =g= x; model m / e.x /; solve m using mcp;").solves
    assert (solve.model_status, solve.worst_rows) == (ModelStatus.LOCALLY_INFEASIBLE, {"e": pytest.approx(1)})


@pytest.mark.parametrize(
    ("rows", "pairs", "message"),
    [
        ("e.. x =g= 1; f.. y =e= x;", "e, f.y", "an equation without a paired variable must be an equality: e"),
        ("e.. x =e= 1; f.. y =e= x;", "e, f.y", "a variable without a paired equation must be free or fixed: x"),
        ("e.. x =l= 1; f.. y =e= x;", "e.x, f", "contradicts the paired variable's bound"),
        ("e.. 0*x =g= 0; f.. y =e= x;", "e.x, f", "its paired variable is not fixed: e"),
        ("e.. x =g= y; f.. x =e= 1;", "e.x", "0 equations and 1 variables are unpaired: y"),
    ],
)
def test_matching_rules(rows, pairs, message):
    errors = execution_errors(f"""
        positive variable x; variable y; equation e, f; {rows} model m / {pairs} /; solve m using mcp;
    """)
    assert any(message in error.message for error in errors)


@pytest.mark.parametrize(
    ("rows", "settings", "status", "levels"),
    [
        ("e.. x*y =e= 6; f.. x - y =e= 1;", "x.l = 1; y.l = 1;", ModelStatus.SOLVED, [3, 2]),
        ("e.. x*y =e= 6; f.. x - y =e= 1;", "x.up = 0;", ModelStatus.SOLVED, [-2, -3]),
        ("e.. arctan(x - 1) =e= 0; f.. exp(y) =e= x;", "x.l = 30; y.l = 9;", ModelStatus.SOLVED, [1, 0]),
        ("e.. x + y =e= 2; f.. 2*x + 2*y =e= 4;", "", ModelStatus.SOLVED_SINGULAR, [1, 1]),
    ],
)
def test_square_systems(rows, settings, status, levels):
    result = gams(f"variable x, y; equation e, f; {rows} model m / all /; {settings} solve m using cns;")
    assert result.solves[0].model_status is status
    np.testing.assert_allclose([result["x"].level, result["y"].level], levels, atol=1e-7)


def test_a_square_system_without_a_solution():
    (solve,) = gams("variable x; equation e; e.. x*x =e= -1; model m / all /; x.l = 2; solve m using cns;").solves
    assert (solve.model_status, list(solve.worst_rows)) == (ModelStatus.LOCALLY_INFEASIBLE, ["e"])


def test_a_system_that_is_not_square_is_refused_with_its_counts():
    error = execution_errors("variable x, y; equation e; e.. x*y =e= 1; model m / all /; solve m using cns;")[0]
    assert "1 equalities and 2 variables" in error.message


@pytest.mark.parametrize("gap", [0.1, 1e-3, 7])
def test_a_price_level_that_runs_away_hides_no_contradiction(gap):
    result = gams(f"""
        variable price, output, income, wage; equation earned, spent, markup, sold;
        earned.. income =e= 100*wage + 0.2*price*output;
        spent..  income + {gap} =e= 100*wage + 0.2*price*output;
        markup.. price =e= 1.25*wage;
        sold..   price*output =e= income;
        price.l = 1; output.l = 100; income.l = 100; wage.l = 1;
        model m / all /; solve m using cns;
    """)
    assert not result.solved


def test_a_regular_model_may_grow_until_a_constant_is_lost():
    result = gams("""
        variable price, output, income; equation markup, made, sold;
        markup.. price =e= 1.25; made.. output =e= 3e12; sold.. income =e= price*output + 0.001;
        price.l = 1; output.l = 1; model m / all /; solve m using cns;
    """)
    assert (result.solved, result["income"]["level"]) == (True, pytest.approx(3.75e12))
