"""Lemke's method, against answers found by trying every support."""

import warnings
from contextlib import suppress

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import hilbert

import workbook as wb
from workbook.solvers.lcp import lemke

PAIR = [[2, 1], [1, 2]]
CYCLIC = [[1, 2, 0], [0, 1, 2], [2, 0, 1]]  # Kostreva's: a careless rule for ties cycles on it


@pytest.mark.parametrize(
    ("M", "q", "z"),
    [
        (PAIR, [-5, -6], [4 / 3, 7 / 3]),
        (PAIR, [-4, 1], [2, 0]),
        (PAIR, [1, 2], [0, 0]),
        (PAIR, [-2, -1], [1, 0]),
        (PAIR, [-1, -1], [1 / 3, 1 / 3]),
        (CYCLIC, [-1, -1, -1], [1 / 3] * 3),
        ([[1, -3], [0, 1]], [1, -1], [2, 1]),
        ([[2]], [-3], [1.5]),
        (np.eye(3), [-1e15, -1, -1e-15], [1e15, 1, 1e-15]),
        (np.diag([1e-200, 1e200]), [-1, -1], [1e200, 1e-200]),
        (np.zeros((0, 0)), [], []),
    ],
)
def test_unique_solutions(M, q, z):
    assert_allclose(wb.solve_lcp(M, q), z, rtol=1e-13)


def test_with_several_solutions_it_returns_one():
    z = wb.solve_lcp([[1, 2], [2, 1]], [-1, -1])
    assert any(np.allclose(z, known) for known in ([0, 1], [1, 0], [1 / 3, 1 / 3]))
    z = wb.solve_lcp([[1, 1], [1, 1]], [-1, -1])
    assert z.min() >= 0 and z.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("M", "q"),
    [
        ([[-1]], [-1]),
        ([[0]], [-1]),
        ([[1, -1], [-1, 1]], [-1, -1]),
        ([[-2, 1], [-1, 2]], [-1, -1]),
        (np.outer([0.1, -0.3], [0.1, -0.3]), [-1, -1]),  # singular but for rounding
        ([[1, -1], [-1, 1]], [-1, 1 - 1e-8]),
    ],
)
def test_no_solution(M, q):
    with pytest.raises(wb.SolverError, match="found no solution"):
        wb.solve_lcp(M, q)


@pytest.mark.parametrize("spread", [0, 12])
def test_random_p_matrices_in_any_units(spread):
    rng = np.random.default_rng(spread)
    for _ in range(150):
        n = rng.integers(1, 25)
        a, b = rng.normal(size=(2, n, n))
        M = a @ a.T / n + b - b.T + np.eye(n) / 10
        kind = rng.integers(0, 3, n)  # z > 0, w > 0, or both zero
        z, w = rng.uniform(0.1, 1, (2, n)) * [kind == 0, kind == 1]
        rows, columns = 10 ** rng.uniform(-spread, spread, (2, n))
        found = wb.solve_lcp(rows[:, None] * M * columns, rows * (w - M @ z))
        assert_allclose(found * columns, z, atol=1e-9)


def test_ties_never_make_the_pivots_cycle():
    """Small whole numbers tie all the time. A semidefinite problem with a solution is solved."""
    rng = np.random.default_rng(0)
    for _ in range(400):
        n = rng.integers(2, 9)
        a, b = rng.integers(-1, 2, (n, 2)), rng.integers(-1, 2, (n, n))
        assert "pivots" not in lemke(1.0 * b, -np.ones(n))[1]
        M = a @ a.T + b - b.T
        z = rng.integers(0, 2, n)
        q = (1 - z) * rng.integers(0, 2, n) - M @ z
        found = wb.solve_lcp(M, q)
        w = M @ found + q
        assert found.min() >= 0 and w.min() > -1e-10 and abs(found @ w) < 1e-10


@pytest.mark.parametrize(
    ("M", "q", "message"),
    [([[1, 2]], [1], "square"), (PAIR, [1], "one number for each"), (PAIR, [1, np.nan], "finite")],
)
def test_bad_input_is_named(M, q, message):
    with pytest.raises(ValueError, match=message):
        wb.solve_lcp(M, q)


@pytest.mark.parametrize("n", range(2, 16))
def test_a_hilbert_matrix_is_solved_or_warned_of(n):
    H = hilbert(n)
    with warnings.catch_warnings(record=True, action="always") as doubts:
        z = wb.solve_lcp(H, -H.sum(axis=1))
    assert bool(doubts) == (n > 7)
    assert_allclose(H @ z, H.sum(axis=1), rtol=1e-10)  # on which the warning says to rely
    if n <= 10:
        assert_allclose(z, 1, atol=1e-2 if doubts else 1e-6)


def test_no_ill_conditioned_problem_is_wrong_in_silence():
    silent = 0
    for rng in map(np.random.default_rng, range(200)):
        n = rng.integers(2, 15)
        Q = np.linalg.qr(rng.normal(size=(n, n)))[0]
        M = Q * np.geomspace(1, 10 ** -rng.uniform(0, 15), n) @ Q.T
        exact = rng.uniform(0.5, 1, n) * (rng.random(n) < 0.8)
        with warnings.catch_warnings(action="error"), suppress(UserWarning, wb.SolverError):
            assert_allclose(wb.solve_lcp(M, -M @ exact), exact, atol=1e-3)
            silent += 1
    assert silent > 120
