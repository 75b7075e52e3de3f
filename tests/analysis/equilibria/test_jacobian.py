import math
from random import Random

import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb

pytestmark = pytest.mark.filterwarnings("error")


def predator_prey(t, y):
    x, z = y
    eaten = 2 * x * z / (0.5 + x)
    return x * (1 - x / 3) - eaten, 0.4 * eaten - 0.3 * z


def by_hand(x, z):
    by_x, by_z = z / (0.5 + x) ** 2, 2 * x / (0.5 + x)
    return np.array([[1 - 2 * x / 3 - by_x, -by_z], [0.4 * by_x, 0.4 * by_z - 0.3]])


@pytest.mark.parametrize("seed", range(40))
def test_any_units_at_any_state_zero_and_nearly_zero_included(seed):
    random = np.random.default_rng(seed)
    units, pace = 10.0 ** random.uniform(-12, 12, 2), 10.0 ** random.uniform(-6, 6)
    state = random.uniform(0.1, 4, 2) * random.choice([0, 1e-17, 1e-6, 1, 1, 1], 2)
    found = wb.jacobian(lambda t, y: pace * units * predator_prey(t, y / units), state * units)
    assert_allclose(found / pace * units / units[:, None], by_hand(*state), rtol=1e-7, atol=1e-8)


@pytest.mark.parametrize(
    ("f", "y", "slope"),
    [
        (lambda x: 1 - math.exp(-x), 0, 1),
        (lambda x: 3 * x + 1 - math.exp(-1e6 * x), 0, 3 + 1e6),
        (lambda x: 3 * x + math.log(1 + x), 0, 4),
        (lambda x: x / (1e-12 + x) + x, 0, 1e12 + 1),
        (lambda x: x**3 / (1 + x**2), 0, 0),
        (lambda x: x**1.5, 0, 0),
        (lambda x: max(x - 1, 0), 0, 0),
        (lambda x: max(x - 1, 0), 0.5, 0),
        (lambda x: max(x, 0), 0, 1),
        (lambda x: 1.0 if x > 2 else 0.0, 1, 0),
        (lambda x: math.sin(x), 1000, math.cos(1000)),
        (lambda x: math.exp(x), -20, math.exp(-20)),
        (lambda x: math.log(x), 1e-9, 1e9),
        (lambda x: math.sqrt(1 - x) ** 4 + x, 1, 1),
        (lambda x: 5, 3, 0),
    ],
)
def test_awkward_functions(f, y, slope):
    assert_allclose(
        wb.jacobian(lambda t, x: f(x), y), [[slope]], rtol=1e-7, atol=1e-12 * (not slope)
    )


def test_a_matrix_model_with_parameters():
    A = np.random.default_rng(0).normal(size=(3, 3))
    y, r = np.array([1.0, 2, 3]), np.array([1.0, -1, 2])
    found = wb.jacobian(lambda t, y, r, A: y * (r + A @ y), y, args=(r, A))
    assert_allclose(found, np.diag(r + A @ y) + y[:, None] * A, rtol=1e-9)


@pytest.mark.parametrize("f", [lambda t, x: math.sqrt(x), lambda t, x: float(x > 0)])
def test_an_infinite_slope_is_refused(f):
    with pytest.raises(wb.SolverError, match="no finite derivative"):
        wb.jacobian(f, 0)


def test_a_faulty_model_is_explained():
    with pytest.raises(ValueError, match="returned 3 values"):
        wb.jacobian(lambda t, y: [1, 2, 3], [1, 2])
    with pytest.raises(wb.SolverError, match="logarithm"):
        wb.jacobian(lambda t, y: np.log(y), [-1.0])


def test_a_model_that_calls_a_solver_is_tried_only_nearby():
    def end_of_growth(t, p):
        tried.append(p)
        return wb.solve_ode(lambda t, x: p * x, (0, 1), 1)(1)

    tried = []
    assert wb.jacobian(end_of_growth, 1) == pytest.approx(math.e, rel=1e-6)
    assert np.ptp(tried) < 0.6


@pytest.mark.parametrize("y", [[2, 30, 0.5], [0, 0, 0], [1e-5, 0, 7]])
def test_rates_that_ignore_a_variable_do_not_send_it_far(y):
    def chain(t, y):
        tried.append(y)
        return y * (np.array([1, -1, -1]) + np.array([-y[1], y[0] - y[2], y[1]]))

    tried = []
    wb.jacobian(chain, y)
    assert (np.abs(np.array(tried) - y) < 0.6 * np.maximum(y, 1)).all()


def test_a_rough_model_is_warned_of_and_a_finer_one_serves():
    def rough(t, x, noise):
        return x**2 + noise * Random(round(x, 9)).random()

    with pytest.warns(UserWarning, match="too rough in variable 0"):
        wb.jacobian(rough, 1.5, args=(1e-2,))
    assert wb.jacobian(rough, 1.5, args=(1e-10,)) == pytest.approx(3, rel=1e-4)
