import inspect
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb

METHODS = pytest.mark.parametrize(("method", "order"), [(wb.euler, 1), (wb.heun, 2), (wb.rk4, 4)])


def forced(t, y):
    """Nonlinear, coupled and dependent on time, so that every stage of a step matters."""
    return [y[0] * math.cos(t), y[0] ** 2 * math.cos(t)]


def forced_exactly(t):
    return np.array([np.exp(np.sin(t)), np.exp(2 * np.sin(t)) / 2])


def test_an_integer_start_is_not_truncated():
    assert_allclose(wb.euler(lambda t, y: -y, (0, 1), [1], steps=10).y[0, -1], 0.9**10, rtol=1e-14)


@METHODS
@pytest.mark.parametrize("span", [(0, 2), (2, 0)])
def test_observed_order_at_and_between_the_steps(method, order, span):
    between, at_nodes, anywhere = np.linspace(0, 2, 1777), [], []
    for steps in (200, 400):
        sol = method(forced, span, forced_exactly(span[0]), steps=steps)
        at_nodes.append(np.abs(sol.y - forced_exactly(sol.t)).max())
        anywhere.append(np.abs(sol(between) - forced_exactly(between)).max())
    assert math.log2(at_nodes[0] / at_nodes[1]) == pytest.approx(order, abs=0.05)
    assert math.log2(anywhere[0] / anywhere[1]) == pytest.approx(order, abs=0.05)


@METHODS
@pytest.mark.parametrize("seed", range(5))
def test_a_linear_step_is_the_taylor_polynomial_of_the_exponential(method, order, seed):
    random = np.random.default_rng(seed)
    A, y0, h = random.normal(size=(3, 3)), random.normal(size=3), random.uniform(-1, 1)
    powers = [np.linalg.matrix_power(h * A, k) / math.factorial(k) for k in range(order + 1)]
    sol = method(lambda t, y: A @ y, (0, h), y0, steps=1)
    assert_allclose(sol.y[:, 1], sum(powers) @ y0, atol=1e-13)
    assert sol.evaluations == order


def test_heun_is_the_trapezium_rule_and_rk4_is_simpsons():
    assert wb.heun(lambda t, y: t**2, (0, 1), 0, steps=1).y[-1] == 0.5
    assert wb.rk4(lambda t, y: t**4, (0, 1), 0, steps=1).y[-1] == pytest.approx(5 / 24)


@METHODS
def test_a_linear_invariant_is_kept_to_rounding(method, order):
    def epidemic(t, y):
        infections, recoveries = 2 * y[0] * y[1], y[1] / 2
        return -infections, infections - recoveries, recoveries

    assert_allclose(method(epidemic, (0, 20), [0.99, 0.01, 0], steps=50).y.sum(0), 1, rtol=1e-14)


def test_an_unstable_step_can_be_watched():
    assert_allclose(wb.euler(lambda t, y: -3 * y, (0, 5), 1, steps=5).y, (-2.0) ** np.arange(6))


@METHODS
@pytest.mark.parametrize("y0", [1, [1]])
def test_overflow_raises_with_the_work_so_far(method, order, y0):
    with pytest.raises(wb.SolverError, match=r"blows up.*t = 1\.0") as failure:
        method(lambda t, y: y**2, (0, 2), y0, steps=2000)
    assert_allclose(failure.value.partial(0.5), 2, rtol=2e-3)


@pytest.mark.parametrize("steps", [0, -3, 0.1, 2.5, True, "ten", None, np.nan])
def test_steps_must_be_a_count(steps):
    with pytest.raises((TypeError, ValueError), match="steps"):
        wb.euler(lambda t, y: y, (0, 1), 1, steps=steps)


def test_a_count_that_was_computed_in_floats_will_do():
    assert len(wb.euler(lambda t, y: y, (0, 0.3), 1, steps=0.3 / 0.1).t) == 4


def test_a_student_can_read_the_formula_in_the_source():
    assert "k1 + 2 * k2 + 2 * k3 + k4" in inspect.getsource(wb.rk4)
