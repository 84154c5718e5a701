import json
import zipfile
from pathlib import Path

import pytest
from support import compile_errors, execution_errors, gams

from gamspy_lite import UsageError
from gamspy_lite.cli import main

FILES = Path(__file__).parent / "files"
FIRST = (FILES / "version1.gms").read_text()
SECOND = """
solve plan minimizing cost using nlp;  # The comment mark carries over too.
scalar next, year /%year%/, halved, is_monday;
next = uniform(0, 1); halved = half(card(late)); is_monday = odd('day') = monday;
put t.te('t1'), next /;
display need, odd, next;
"""


def check_continuation(result):
    # With `grow` binding, the cost is 6.796875 - a/4 + 85/64 a^2 in the first stock a.
    assert result.solves[0].objective == pytest.approx(6.796875 - 1 / 85)
    assert [result[name] for name in ("drawn", "next")] == pytest.approx([0.171747132, 0.843266708])
    assert [result[name] for name in ("year", "halved", "is_monday")] == [1999, 1, 1]
    assert result["stock"]["upper"].tolist() == [50] * 4
    assert Path("report.txt").read_text().split() == ["first", "first", "0.8433"]
    shown = " ".join(result.listing.split())
    assert "t1 1.0, t2 2.0, t3 EPS, t4 4.0" in shown
    assert "day monday, gap NA, top +INF" in shown
    assert "next = 0.84327" in shown


def test_one_run_and_two_give_the_same():
    check_continuation(gams(FIRST + SECOND))
    gams(FIRST, save="first")
    check_continuation(gams(SECOND, restart="first"))


def test_a_file_of_version_1_still_opens():
    Path("report.txt").write_text("first\n")
    check_continuation(gams(SECOND, restart=FILES / "version1.g00"))


def test_a_chain_of_runs_that_starts_with_compiling_only():
    Path("first.gms").write_text(FIRST)
    Path("empty.gms").write_text("")
    assert main(["first", "a=c", "s=one", "lo=0"]) == main(["empty", "r=one", "s=two", "lo=0"]) == 0
    check_continuation(gams(SECOND, restart="two.g00"))


def test_the_compiler_remembers_what_was_declared():
    gams("set i /a/; parameter p(i) /a 1/, unset(i);", save="first")
    errors = compile_errors("parameter p /a 2/; display unset; i('a') = no;", restart="first")
    assert [error.code for error in errors] == [194, 141, 188]


def test_data_and_options_of_the_new_run_win():
    gams("scalar s /1/; s = 2; option decimals = 1;", save="first")
    result = gams(
        "$eval seen s\nscalar t /%seen%/; display t;", restart="first", data={"s": 5}, options={"decimals": 4}
    )
    assert "5.0000" in result.listing


def test_execution_errors_carry_over():
    execution_errors("scalar s /0/; s = 1/s;", save="first")
    execution_errors("display s;", restart="first")
    assert gams("execError = 0; s = 3;", restart="first")["s"] == 3


def rewritten(change):
    with zipfile.ZipFile(FILES / "version1.g00") as old, zipfile.ZipFile("other.g00", "w") as new:
        for name in old.namelist():
            new.writestr(
                name, json.dumps(change(json.loads(old.read(name)))) if name == "state.json" else old.read(name)
            )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2, "producer": "9.0"}, r"'other\.g00' needs gamspy-lite 9\.0 or later"),
        ({"nodes": [["pathlib.Path", {}]]}, r"'other\.g00' is truncated or corrupt"),
        ({"labels": []}, r"'other\.g00' is truncated or corrupt"),
    ],
)
def test_files_that_this_release_did_not_write(change, message):
    rewritten(lambda document: document | change)
    with pytest.raises(UsageError, match=message):
        gams("", restart="other")


def test_missing_and_foreign_files():
    with pytest.raises(UsageError, match=r"cannot find 'base\.g00'"):
        gams("", restart="base")
    Path("base.g00").write_bytes(b"\x02\x34\x12 saved by another program")
    with pytest.raises(UsageError, match="not a work file of gamspy-lite"):
        gams("", restart="base")


def test_a_set_is_saved_with_the_fields_of_format_one():
    gams("set i /a/; alias (i, j);", save="work.g00")
    members, alias = json.loads(zipfile.ZipFile("work.g00").read("state.json"))["symbols"]
    fields = {"at", "text", "domain", "has_values", "is_singleton", "is_assigned", "is_domain", "is_ordered"}
    assert set(dict(alias["fields"]["dict"])) == fields
    assert set(dict(members["fields"]["dict"])) == fields | {"element_texts"}
