import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb


@pytest.mark.parametrize(
    "solve", [wb.solve_ode, lambda *problem: wb.rk4(*problem, steps=1)], ids=["adaptive", "rk4"]
)
def test_two_crossings_in_one_step(solve):
    sol = solve(lambda t, y: 2 * t - 7, (0, 10), 12)
    assert_allclose(sol.crossings(lambda t, y: y), [3, 4], atol=1e-6)


def test_backward_crossings_come_in_the_order_met():
    sol = wb.solve_ode(lambda t, y: 1, (1, 0), 1)
    assert_allclose(sol.crossings(lambda t, y: (y - 0.6) * (y - 0.4)), [0.6, 0.4], atol=1e-9)


def test_crossings_closer_than_the_samples():
    sol = wb.solve_ode(lambda t, y: 1, (0, 10), 0)
    found = sol.crossings(lambda t, y: (y - 3.14159) * (y - 3.14169))
    assert_allclose(found, [3.14159, 3.14169], atol=1e-8)


@pytest.mark.parametrize(
    ("g", "times"),
    [
        (lambda t, y: t - 0.5, [0.5]),  # on a node: found once
        (lambda t, y: (t - 0.5) ** 2, []),  # a touch
        (lambda t, y: t * (1 - t), []),  # at the ends
        (lambda t, y: 0, []),
    ],
)
def test_only_changes_of_sign_count(g, times):
    assert_allclose(wb.euler(lambda t, y: 1, (0, 1), 0, steps=4).crossings(g), times)


def test_settling_on_a_level_is_no_crossing():
    sol = wb.solve_ode(lambda t, x: x * (1 - x / 500), (0, 400), 5)
    assert sol.crossings(lambda t, x: x - 500).size == 0


def test_every_crossing_of_a_long_oscillation():
    sol = wb.solve_ode(lambda t, y: [y[1], -y[0]], (0, 200), [0, 1])
    assert_allclose(sol.crossings(lambda t, y: y[0]), np.pi * np.arange(1, 64), atol=1e-5)


@pytest.mark.parametrize("g", [lambda t, y: y, lambda t, y: y[0] > 1, lambda t, y: None, 0.5])
def test_g_must_give_one_signed_number(g):
    with pytest.raises((TypeError, ValueError), match="such as"):
        wb.solve_ode(lambda t, y: y, (0, 1), [1, 2]).crossings(g)
