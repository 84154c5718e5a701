"""An instance's rows and slopes, as the solvers and the checks read them."""

import numpy as np
import pytest

from gamspy_lite.solvers.instance import Block, Instance, Layer, merged
from gamspy_lite.solvers.system import GraphCache, System, incidence

SQUARE = ("*", "c", ("sqr", "x"))


def layer(size, linear, rows, inputs, weights):
    """Linear entries as (row, input, coefficient), and weighted squares."""
    at_rows, at_inputs, values = np.array(linear, float).reshape(-1, 3).T
    squares = Block(SQUARE, np.array(rows), np.array(inputs)[:, None], np.array(weights, float)[:, None])
    return Layer(np.zeros(size), merged(at_rows.astype(int), at_inputs.astype(int), values, size), [squares])


def system_of(layers, column_count, cache=None):
    rows, columns = np.zeros(len(layers[-1].constant)), np.zeros(column_count)
    return System(Instance("nlp", layers, rows, rows, columns, columns, columns), cache or GraphCache())


def test_a_block_of_many_batches():
    numbers = np.arange(5000)
    system, x = system_of([layer(5000, [], numbers, numbers, numbers)], 5000), numbers + 0.5
    assert system.values(x) == pytest.approx(numbers * x**2)
    assert system.jacobian(x) == pytest.approx(2 * numbers * x)


def test_an_intermediate_value_that_several_terms_use():
    """With s = 3a + a^2 + b^2, the rows are 7c + s^2 + 2s^2, and 5s^2 + c^2."""
    inner = layer(1, [(0, 0, 3)], [0, 0], [0, 1], [1, 1])
    system = system_of([inner, layer(2, [(0, 2, 7)], [0, 0, 1, 1], [3, 3, 3, 2], [1, 2, 5, 1])], 3)
    x = np.array([1.0, 2.0, 3.0])
    assert system.values(x).tolist() == [213, 329]
    assert system.jacobian(x).tolist() == [240, 400, 192, 320, 7, 6]
    assert system.is_curved.tolist() == [True, True, True, True, False, True]
    assert set(zip(*incidence(system.instance), strict=True)) == set(zip(system.rows, system.columns, strict=True))


def test_the_latest_answer_is_not_given_for_another_point_or_other_data():
    cache, x = GraphCache(), np.array([2.0, 1.0])
    first, second = (system_of([layer(1, [(0, 1, 1)], [0], [0], [weight])], 2, cache) for weight in (1, 10))
    found = [first.values(x)[0], second.values(x)[0]]
    for column in (1, 0):
        x[column] = 5.0
        found.append(first.values(x)[0])
    assert found == [5, 41, 9, 30]
