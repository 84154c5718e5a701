"""The linear algebra of Newton's method."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse
from support import gams

from gamspy_lite import ModelStatus
from gamspy_lite.solvers.square.algebra import core, lu, steps
from gamspy_lite.solvers.square.algebra.core import Core
from gamspy_lite.solvers.square.algebra.elimination import Elimination
from gamspy_lite.solvers.square.algebra.factors import Factors
from gamspy_lite.solvers.square.algebra.reuse import SparseSolver


def test_pivots_on_the_diagonal_are_kept_only_if_they_are_accurate():
    dominant = sparse.csc_array([[4.0, 1, 0], [1, 4, 1], [0, 1, 4]])
    assert lu._on_the_diagonal(dominant).solve(np.array([5.0, 6, 5])) == pytest.approx([1, 1, 1])
    assert lu._on_the_diagonal(sparse.csc_array([[1e-20, 1.0], [1, 1]])) is None


def test_a_large_matrix_without_a_dominant_diagonal_is_solved():
    random, size = np.random.default_rng(1), 4000
    bands = [random.choice([-1.0, 1.0], size - abs(offset)) for offset in range(-7, 8)]
    matrix = sparse.diags_array(bands, offsets=range(-7, 8)).tocsr()
    right_side = matrix @ random.normal(size=size)
    assert matrix @ Factors(matrix).solve(right_side) == pytest.approx(right_side, abs=1e-6)


@pytest.fixture
def chain():
    """Each row has its own column and two others."""
    size, random = 4000, np.random.default_rng(2)
    rows = np.repeat(np.arange(size), 2)
    others = (rows + random.integers(1, 30, 2 * size)) % size
    matrix = sparse.csr_array((random.uniform(-1, 1, 2 * size), (rows, others))) + 3 * sparse.eye_array(size)
    return sparse.csr_array(matrix)[random.permutation(size)], random.standard_normal(size)


def test_elimination_leaves_a_small_core_and_the_same_solution(chain):
    matrix, wanted = chain
    elimination = Elimination(matrix)
    assert elimination.core.shape[0] < len(wanted) / 5
    found = elimination.solve(matrix @ wanted, lambda side: np.linalg.solve(elimination.core.toarray(), side))
    np.testing.assert_allclose(found, wanted, atol=1e-7)


def test_factors_serve_a_changed_matrix_but_not_an_unrelated_one(chain):
    (matrix, wanted), solver = chain, SparseSolver()
    solver.solve(matrix, wanted, 1e-6)
    first, changed = solver.factors, matrix.copy()
    changed.data *= np.random.default_rng(3).uniform(0.9, 1.1, changed.nnz)
    for other, is_served in ((changed, True), (matrix[np.argsort(wanted)], False)):
        np.testing.assert_allclose(solver.solve(other, other @ wanted, 1e-6), wanted, atol=1e-4)
        assert (solver.factors is first) == is_served


def test_old_factors_do_not_hide_that_a_matrix_is_singular(chain):
    (matrix, side), solver = chain, SparseSolver()
    solver.solve(matrix, side, 1e-6)
    assert solver.solve(sparse.vstack([matrix[:-1], matrix[[0]] / 3 + matrix[[1]] / 7]), side, 1e-6) is None


def test_factors_are_renewed_once_they_cost_more_than_new_ones(chain):
    """Each of these matrices alone is within the old factors' reach."""
    (matrix, wanted), solver, random = chain, SparseSolver(), np.random.default_rng(3)
    solver.solve(matrix, wanted, 1e-6)
    first, served = solver.factors, []
    for spread in [0.001] * 20 + [0.4]:
        changed = matrix.copy()
        changed.data *= random.uniform(1 - spread, 1 + spread, changed.nnz)
        np.testing.assert_allclose(solver.solve(changed, changed @ wanted, 1e-6), wanted, atol=1e-4)
        served.append(solver.factors)
    assert served == [first] * 20 + [None]


def test_a_long_ring_of_differences_is_singular_after_a_regular_model():
    """Its rows add up to zero, and the factors of the first solve are still there."""
    result = gams("""
        set i / 1*7100 /; scalar anchor / 1 /; variable x(i); equation e(i);
        e(i).. x(i) - x(i++1) + (anchor*x(i))$(ord(i) = 1) =e= 0; model m / all /;
        option solPrint = off; solve m using cns; anchor = 0; solve m using cns;
    """)
    assert [each.model_status for each in result.solves] == [ModelStatus.SOLVED, ModelStatus.SOLVED_SINGULAR]


SIZE = 700


@pytest.fixture
def shares(monkeypatch):
    """Each row has twenty-five shares that add up to 1. At this size its factors count as dense."""
    monkeypatch.setattr(core, "_CHEAP_ENTRIES", 0)
    random, rows = np.random.default_rng(4), np.repeat(np.arange(SIZE), 25)
    others = (rows + random.integers(1, SIZE, len(rows))) % SIZE
    return sparse.csr_array((np.full(len(rows), 1 / 25), (rows, others)))


def shuffled(matrix):
    return sparse.csr_array(matrix)[np.random.default_rng(5).permutation(SIZE)]


@pytest.mark.parametrize(("diagonal", "is_exact"), [(1.01, False), (0.05, True)])
def test_a_core_of_small_shares_is_iterated_on_where_that_converges(shares, diagonal, is_exact):
    matrix, wanted = shuffled(diagonal * sparse.eye_array(SIZE) - shares), np.sin(np.arange(SIZE))
    solver = Core(matrix)
    np.testing.assert_allclose(solver.solve(matrix @ wanted, 1e-10), wanted, atol=1e-7)
    assert solver.is_exact == is_exact


def test_a_singular_core_does_not_pass_for_its_regular_preconditioner(shares):
    matrix = shuffled(sparse.eye_array(SIZE) - shares.T)
    assert Core(matrix).is_exact
    assert SparseSolver().solve(matrix, np.ones(SIZE), 1e-6) is None


def test_exact_factors_take_over_when_a_later_iteration_fails(shares):
    matrix, wanted = shuffled(2 * sparse.eye_array(SIZE) - shares), np.sin(np.arange(SIZE))
    solver = Core(matrix)
    assert not solver.is_exact
    np.testing.assert_allclose(solver.solve(matrix @ wanted, 1e-30), wanted, atol=1e-12)
    assert solver.is_exact


def test_a_band_is_factorised_however_small_its_entries(monkeypatch):
    monkeypatch.setattr(core, "_CHEAP_ENTRIES", 0)
    band = sparse.diags_array([0.01] * 15 + [1.0] + [0.01] * 15, offsets=range(-15, 16), shape=(SIZE, SIZE))
    assert Core(shuffled(band)).is_exact


def test_a_small_matrix_that_is_singular_but_for_rounding_has_no_solution():
    matrix, solver = np.arange(1, 10).reshape(3, 3) / 10, steps.LinearSolver()
    assert solver.solve(matrix, np.array([1.0, 0, 0]), 1e-6) is None
    assert solver.solve(matrix + np.eye(3), np.array([1.1, 0.4, 0.7]), 1e-6) == pytest.approx([1, 0, 0])


def test_a_small_matrix_with_a_column_in_tiny_units_is_solved():
    matrix = np.array([[1.0, 1e-12], [1, 3e-12]])
    assert steps.LinearSolver().solve(matrix, np.array([2.0, 4]), 1e-6) == pytest.approx([1, 1e12])


def test_small_square_systems_do_not_load_scipy(tmp_path):
    (tmp_path / "model.gms").write_text("""
        positive variable x; equation e; e.. x*x =e= 2; x.l = 1; model m / e.x /;
        solve m using cns; x.l = 1; solve m using mcp; abort$(abs(x.l - sqrt(2)) > 1e-9) x.l;
    """)
    script = "import sys, gamspy_lite; print(gamspy_lite.run('model.gms').solved, 'scipy' in sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["True", "False"]
