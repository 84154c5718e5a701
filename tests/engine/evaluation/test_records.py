"""Records against a plain dictionary, while they go back and forth between arrays and listed keys."""

import random

import numpy as np
import pytest

from gamspy_lite.engine.data import records


def matrix(keys):
    return np.array(keys, np.int32).T


@pytest.mark.parametrize("seed", range(40))
def test_any_order_of_reads_and_writes(seed, monkeypatch):
    draw = random.Random(seed)
    for name, choices in {"_ALLOWANCE": [0, 3, 100], "_JOIN_COST": [1, 400], "_MOST_LISTED": [10, 1000]}.items():
        monkeypatch.setattr(records, name, draw.choice(choices))
    default = draw.choice([0.0, 1.0])
    table, expected = records.Records(2, default), {}
    for step in draw.choices(
        ["set", "set all", "clear", "get", "update", "lookup", "len", "group", "project", "select", "arrays"],
        [9, 2, 0.3, 3, 1, 1, 2, 2, 1, 1, 1],
        k=200,
    ):
        keys = [(draw.randrange(7), draw.randrange(7)) for _ in range(draw.choice([1, 2, 12]))]
        values = [float(draw.randrange(3)) for _ in keys]
        stored = {key: value for key, value in expected.items() if value != default}
        if step == "set":
            table.set(keys[0], values[0])
            expected[keys[0]] = values[0]
        elif step == "set all":
            table.set_all(zip(keys, values, strict=True))
            expected.update(zip(keys, values, strict=True))
        elif step == "clear":
            table.clear()
            expected.clear()
        elif step == "select":
            assert table.selection((None, (0,))).keys[0].tolist() == sorted({second for _, second in stored})
            assert table.selection((3, (0,))).keys[0].tolist() == sorted(b for a, b in stored if a == 3)
            assert table.selection(((0,), (0,))).keys[0].tolist() == sorted(a for a, b in stored if a == b)
        elif step == "project":
            if (groups := table.grouped((), (1,))) is not None:
                assert groups.get((), set()) == {key[1:] for key in stored}
        elif step == "update":
            table.update(matrix(keys), np.array(values))
            expected.update(zip(keys, values, strict=True))
        elif step == "get":
            assert table.get(keys[0]) == stored.get(keys[0], default)
        elif step == "lookup":
            assert table.lookup(matrix(keys)).tolist() == [stored.get(key, default) for key in keys]
        elif step == "len":
            assert len(table) == len(stored)
        elif step == "arrays":
            assert dict(zip(map(tuple, table.keys.T.tolist()), table.values.tolist(), strict=True)) == stored
        elif (groups := table.grouped((1,), (0,))) is not None:
            assert {first + second for second, firsts in groups.items() for first in firsts} == set(stored)
