import pytest
from support import execution_errors, gams

from gamspy_lite.base import limits
from gamspy_lite.engine.evaluation import joins

DATA = "set i /a, b, c/; alias (i, j); parameter p(i) /a 1, b 2, c 5/, q(i) /b 10/;"


@pytest.mark.parametrize(
    ("statement", "values"),
    [
        ("p(i) = p(i)/sum(j, p(j));", {"a": 0.125, "b": 0.25, "c": 0.625}),
        ("p(i)$q(i) = 7;", {"a": 1, "b": 7, "c": 5}),
        ("p(i) = 7$q(i);", {"b": 7}),
        ("p(i) $= q(i);", {"a": 1, "b": 10, "c": 5}),
        ("p(i) = (1/q(i))$q(i);", {"b": 0.1}),
        ("p(i)$q(i)$(1/q(i) > 0) = 0;", {"a": 1, "c": 5}),
        ("p(i) = smax(j$(ord(j) <= ord(i)), -q(j)) - 1;", {"a": -1, "b": -1, "c": -1}),
        ("p(i) = prod(j$(not sameAs(i,j)), p(j));", {"a": 10, "b": 5, "c": 2}),
    ],
)
def test_conditions_filter_and_the_right_side_sees_old_values(statement, values):
    assert dict(gams(DATA + statement)["p"]) == values


def test_fixing_sets_both_bounds_and_the_level():
    result = gams("positive variable x; x.fx = 3; x.up = 5;")
    assert list(result["x"][["lower", "level", "upper"]]) == [3, 3, 5]


def test_derived_attributes():
    result = gams("""
        variable x; x.lo = 1; x.up = 5; x.l = 2; parameter r(*);
        r('range') = x.range; r('lo') = x.slackLo; r('up') = x.slackUp; r('slack') = x.slack;
        x.l = 7; r('infeas') = x.infeas;""")
    assert list(result["r"]) == [4, 1, 3, 1, 2]


def test_a_long_sum_costs_no_recursion():
    assert gams("scalar a; a = 0" + " + 1" * 5000 + ";")["a"] == 5000


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr(limits, "FRAME_CELLS", 60_000)
    monkeypatch.setattr(joins, "PIECE", 2_000)


@pytest.mark.usefixtures("little_memory")
def test_a_large_product_is_filtered_in_pieces():
    result = gams("""
        set i /1*50/, next(i,i,i); alias (i, j, k); scalar n;
        n = sum((i,j,k)$(ord(i) < ord(j) and ord(j) < ord(k)), 1);
        next(i,j,k) = ord(i) + 1 = ord(j) and ord(j) + 1 = ord(k);""")
    assert (result["n"], len(result["next"])) == (50 * 49 * 48 / 6, 48)


@pytest.mark.usefixtures("little_memory")
def test_what_cannot_be_kept_is_an_error():
    (error,) = execution_errors("set i /1*50/; alias (i, j, k); parameter p(i,j,k); p(i,j,k) = 1;")
    assert "too many" in error.message


def test_a_hopeless_product_is_refused_at_once():
    (error,) = execution_errors("set i /1*1000/; alias (i, j, k, l); scalar n; n = sum((i,j,k,l), 1);")
    assert "index tuples, which is too many" in error.message


def test_work_follows_the_nonzeros(monkeypatch):
    monkeypatch.setattr(joins, "PIECE", 20_000)
    monkeypatch.setattr(limits, "TUPLES", 20_000)
    result = gams("""
        set i /1*1000/, arc(i,i); alias (i, j, k); parameter a(i,j), two(i,k), weight(i), level /1/;
        arc(i,i+1) = yes; weight(i) = 2;
        a(arc) = 3;
        a(i,j) = 4*a(i,j)/weight(j);
        two(i,k) = sum(j, a(i,j)*a(j,k));
        two(i,k) = power(max(two(i,k), a(i,k)), 2);
        arc(i,j) = arc(j,i) or two(i,j) > level;
        a(i,j) = 0;""")
    assert (result["two"].sum(), len(result["arc"]), len(result["a"])) == (998 * 36**2 + 999 * 36, 2996, 0)


def test_small_writes_and_reads_in_a_loop_see_one_another():
    result = gams("""
        set t /1*200/, j /1*50/, seen(t); parameter p(t,j), n(t); p('1',j) = ord(j); seen(t) = no;
        loop(t, p(t+1,j) = p(t,j) + 1; seen(t) = yes; seen(t-3) = no; n(t) = card(seen) + card(p));""")
    assert (result["p"]["200", "50"], result["n"]["2"], result["n"]["200"]) == (249, 152, 10_003)


@pytest.mark.usefixtures("little_memory")
@pytest.mark.parametrize(
    "statement",
    [
        "r(i,j) = uniform(0, 1 + ord(i));",
        "r(i,j)$link(j,i) = normal(0, 1);",
        "r(i,j) = rare(j)$(uniform(0, 1) > 0.5);",
        "r(i,j) $= rare(j)*uniformInt(0, 2);",
        "r(i,j) = uniform(0, 1)$link(i,j) + uniform(1, 2);",
    ],
)
def test_a_large_assignment_draws_as_a_loop_does(statement):
    data = """set i /1*60/, link(i,i); alias (i, j); parameter r(i,j), rare(i) /7 1, 30 2/; scalar next;
        link(i,j) = mod(ord(i) + 2*ord(j), 3) = 0;"""
    whole, looped = (gams(f"{data} {each} next = uniform(0, 1);") for each in (statement, f"loop((i,j), {statement});"))
    assert len(whole["r"]) > 30
    assert (dict(whole["r"]), whole["next"]) == (dict(looped["r"]), looped["next"])
