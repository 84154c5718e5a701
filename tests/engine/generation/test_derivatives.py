"""Random nonlinear models: values against the evaluator, and derivatives against finite differences."""

import io
import random
from pathlib import Path

import numpy as np
import pytest

from gamspy_lite.engine.generation.generator import Generator
from gamspy_lite.runtime.job import Job, Source
from gamspy_lite.runtime.settings import Settings
from gamspy_lite.solvers.system import GraphCache, System

DATA = """
set i / a, b, c, d /; alias (i, j, k);
parameter w(i) / a 2, b 0, c 1, d 0.5 /, link(i,j), expected(i);
link(i,j) = mod(ord(i) + 2*ord(j), 3);
variable x(i), y(i,j), z; equation row(i), everything;
x.l(i) = 0.5 + ord(i)/7; y.l(i,j) = 0.3 + ord(i)/9 + ord(j)/11; z.l = 0.8;
"""
TEMPLATES = (
    *("({} + {})", "({} - {})", "({} * {})", "({} / (2 + sqr({})))", "(w(i)*{} - {})", "({}$w(i) + {})"),
    *("exp(sin({}))", "log(1 + sqr({}))", "(1 + sqr({}))**w(i)", "power({}, ord(i) - 1)", "(2 + cos({}))**sin({})"),
    *("sqrt(2 + sqr({}))", "errorf({})", "ifthen(w(i) > 0.7, {}, {})", "arctan2({}, 3 + sqr({}))"),
)


def expression(draw, depth, indices=("i",)):
    if not depth:
        first, second = draw.choice(indices), draw.choice(indices)
        leaves = (f"x@({first})", f"x@({first}+1)", f"x@({first}--1)", f"y@({first},{second})", "z@", f"w({first})")
        return draw.choice(leaves)
    if len(indices) < 3 and draw.random() < 0.3:
        new = "jk"[len(indices) - 1]
        body = expression(draw, depth - 1, (*indices, new))
        return f"{draw.choice(['sum', 'sum', 'prod'])}({new}{draw.choice(['', f'$link(i,{new})'])}, sin({body}))"
    template = draw.choice(TEMPLATES)
    return template.format(*(expression(draw, depth - 1, indices) for _ in range(template.count("{}"))))


def generated(body):
    source = f"""{DATA}
    row(i).. {body.replace("@", "")} + z =n= 0;
    everything.. sum(i, x(i)) + sum((i,j), y(i,j)) + sqr(z) =n= 0;
    expected(i) = {body.replace("@", ".l")} + z.l;
    model m / all /; solve m using nlp minimizing z;"""
    job = Job(Source(source), Settings(Path.cwd()), io.StringIO())
    job.compile()
    solve = job.program.statements.pop()
    job.execute()
    with np.errstate(all="ignore"):
        model = Generator(solve, job.environment.vectors, job.environment.options.get).generate(job.program.definitions)
    return model, job.program.symbols.find("expected").records().lookup(model.rows[0].keys)


def differences(function, x):
    return np.column_stack([(function(x + step) - function(x - step)) / 2e-6 for step in 1e-6 * np.eye(len(x))])


@pytest.mark.parametrize("seed", range(60))
def test_values_and_derivatives_of_a_random_model(seed):
    model, expected = generated(expression(random.Random(seed), 4))
    system, x = System(model.instance, GraphCache()), model.instance.start

    def jacobian(point):
        matrix = np.zeros((model.instance.row_count, len(x)))
        matrix[system.rows, system.columns] = system.jacobian(point)
        return matrix

    assert (system.values(x) - model.right_sides)[:4] == pytest.approx(expected, rel=1e-12, abs=1e-12)
    assert jacobian(x) == pytest.approx(differences(system.values, x), rel=1e-6, abs=1e-6)
    # IPOPT is given a graph, which is built apart from all that.
    assert system.graph.values(x, system.parameters).full().ravel() == pytest.approx(system.values(x), rel=1e-12)
    assert system.graph.jacobian(x, system.parameters).full() == pytest.approx(jacobian(x), rel=1e-10, abs=1e-12)
    weights = np.array([1.0, -2.0, 0.5, 3.0, 0.25])
    hessian = system.graph.hessian(x, system.parameters, weights).full()
    assert hessian == pytest.approx(
        np.triu(differences(lambda point: weights @ jacobian(point), x)), rel=1e-6, abs=1e-5
    )
