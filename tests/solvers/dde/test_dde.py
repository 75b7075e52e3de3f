import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb


def decay(t, y, lagged):
    return -lagged


def decay_exactly(t, lag=1):
    """y' = -y(t - lag) from a history of 1, by the method of steps in fractions."""
    t, lag = Fraction(t), Fraction(lag)
    terms = range(min(int(t / lag) + 2, 60))
    return float(sum((-(t - (k - 1) * lag)) ** k / math.factorial(k) for k in terms))


def logistic(t, x, lagged, r=1):
    return r * x * (1 - lagged / 2)


@pytest.mark.parametrize("lag", [3, 1, 0.3, 1e-2, 1e-4, 1e-9, 1e-15])
@pytest.mark.parametrize("history", [1, [1], lambda t: 1])
def test_any_lag_against_the_method_of_steps(lag, history):
    sol, t = wb.solve_dde(decay, (0, 5), history, lag), np.linspace(0, 5, 18)
    assert_allclose(np.ravel(sol(t)), [decay_exactly(time, lag) for time in t], atol=3e-8)
    assert sol.evaluations < 5000  # a short lag does not force short steps


@pytest.mark.parametrize("lag", [0.1, 0.125])
def test_a_step_as_long_as_the_lag_looks_back_to_its_own_start(lag):
    sol = wb.solve_dde(lambda t, y, z: -z / 50, (0, 20), 1, lag, max_step=lag)
    assert sol(20) == pytest.approx(decay_exactly(0.4, lag / 50), rel=1e-10)
    assert sol.evaluations < 6.5 * 20 / lag + 50


def test_a_population_returns_on_time_from_far_below_the_tolerance():
    exact = wb.solve_dde(lambda t, x, z: 4 * (1 - np.exp(z) / 2), (0, 60), 0, 1, rtol=1e-11)
    assert exact.y.min() < math.log(1e-18)
    assert_allclose(
        np.log(wb.solve_dde(logistic, (0, 60), 1, 1, args=(4,))(exact.t)), exact.y, atol=1e-3
    )


def test_zero_lag():
    assert wb.solve_dde(decay, (0, 1), 1, 0)(1) == pytest.approx(1 / math.e, rel=1e-8)
    both = wb.solve_dde(lambda t, y, lagged: lagged[0] - y - lagged[1], (0, 3), 1, [0, 1])
    assert both(3) == pytest.approx(-1 / 6, abs=1e-9)


@pytest.mark.parametrize("start", [0, 0.1, 1900.3])
def test_a_jump_at_the_start(start):
    sol = wb.solve_dde(decay, (start, start + 3), 0, 1, y0=1)
    assert_allclose(sol(start + np.array([0, 1, 2, 3])), [1, 1, 0, -0.5], atol=1e-9)


def test_the_error_follows_the_tolerance_at_order_five():
    exact, errors, costs = decay_exactly(12), [], []
    for rtol in (1e-6, 1e-11):
        sol = wb.solve_dde(decay, (0, 12), 1, 1, rtol=rtol, atol=rtol / 100, max_step=np.inf)
        errors.append(abs(sol(12) - exact) / rtol)
        costs.append(sol.evaluations)
    assert max(errors) < 5
    assert costs[1] / costs[0] < 10 ** (5 / 5) * 1.2


@pytest.mark.parametrize("seed", range(8))
def test_a_system_with_several_lags_keeps_to_an_exponential_solution(seed):
    random = np.random.default_rng(seed)
    lags, rate = 10.0 ** random.uniform(-4, 0.5, 3), random.uniform(-0.5, 1)
    B, v = random.normal(0, 0.3, (3, 2, 2)), random.normal(size=2) * 10.0 ** random.integers(-9, 9)
    A = rate * np.eye(2) - np.tensordot(np.exp(-rate * lags), B, 1)

    def model(t, y, lagged):
        return A @ y + np.einsum("kij,kj->i", B, lagged)

    sol = wb.solve_dde(model, (0, 3), lambda t: v * math.exp(rate * t), lags)
    assert_allclose(sol.y, np.outer(v, np.exp(rate * sol.t)), atol=1e-6 * np.abs(v).max())


@pytest.mark.parametrize("pause", [0.4, 1, 2.5])
def test_an_earlier_solution_is_continued_with_its_own_past_and_jumps(pause):
    first = wb.solve_dde(decay, (0, pause), 0, 1, y0=1, t_eval=[0])
    second = wb.solve_dde(decay, (pause, pause + 0.2), first, 1)
    third = wb.solve_dde(decay, (pause + 0.2, 5), second, 1)
    assert third(5) == pytest.approx(decay_exactly(4), abs=1e-9)


def test_an_ordinary_solution_serves_as_a_history_if_it_is_long_enough():
    wave = wb.solve_ode(lambda t, y: math.cos(t), (-2, 0), math.sin(-2))
    assert wb.solve_dde(decay, (0, 9), wave, math.pi / 2)(9) == pytest.approx(math.sin(9), abs=1e-6)
    with pytest.raises(ValueError, match="needed from -3 to 0"):
        wb.solve_dde(decay, (0, 9), wave, 3)


def test_breaks_catch_a_pulse_in_the_history():
    sol = wb.solve_dde(
        decay, (0, 1), lambda t: 1e4 * (-0.5 <= t < -0.4999), 1, breaks=[-0.5, -0.4999]
    )
    assert sol(1) == pytest.approx(-1, rel=1e-8)


@pytest.mark.filterwarnings("ignore:f writes to y")
def test_a_model_may_overwrite_what_it_is_given():
    def model(t, y, lagged):
        y *= 0
        lagged *= -1
        return lagged

    assert_allclose(wb.solve_dde(model, (0, 3), [1, 2], 1)(3), [-1 / 6, -1 / 3], atol=1e-9)


def test_blow_up_keeps_the_work_so_far():
    with pytest.raises(wb.SolverError, match=r"blows up.* t = (1|0\.9999\d*),") as failure:
        wb.solve_dde(lambda t, y, lagged: lagged * y**2, (0, 3), 1, 2)
    assert failure.value.partial(0.9) == pytest.approx(10, rel=1e-6)


def chain(*problem, **options):
    return wb.linear_spline_dde(*problem, intervals=5, **options)


@pytest.mark.parametrize("solve", [wb.solve_dde, chain])
@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({0: lambda t, y: -y}, TypeError, r"def f\(t, y, lagged"),
        ({0: lambda t, y, z: None}, TypeError, "returned None"),
        ({0: lambda t, y, z: [1, 2]}, ValueError, "returned 2 values"),
        ({0: lambda t, y, z: math.sqrt(1.5 - t)}, wb.SolverError, r"t = 1\.5"),
        ({0: lambda t, y, z: np.nan if t > 1.5 else 0}, wb.SolverError, r"nan at t = 1\.5"),
        ({0: lambda t, y, z: {}["mine"] if t > 1 else 0}, KeyError, "mine"),
        ({1: (3, 0)}, ValueError, "only forwards"),
        ({2: lambda t: None}, TypeError, "history"),
        ({2: lambda t: np.nan if t < -0.5 else 1.0}, ValueError, r"history\(-"),
        ({3: -1}, ValueError, "lags is -1"),
        ({3: lambda t: 1}, TypeError, "not supported"),
    ],
)
def test_faults_are_explained(solve, change, error, message):
    with pytest.raises(error, match=message):
        solve(*(dict(enumerate([decay, (0, 3), 1, 1])) | change).values())


def test_the_linear_spline_has_order_one_for_a_system_with_several_lags():
    def model(t, y, lagged):
        return [-lagged[0][1], lagged[1][0] - y[1]]

    problem = model, (0, 4), lambda t: [math.cos(t), 1 + t], [1, 0.37]
    exact, t = wb.solve_dde(*problem), np.linspace(0, 4, 41)
    errors = [
        np.abs(wb.linear_spline_dde(*problem, intervals=n, t_eval=t).y - exact(t)).max()
        for n in (60, 120)
    ]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(1, abs=0.05)


def test_the_linear_spline_with_no_lag_is_an_ordinary_equation():
    assert chain(decay, (0, 1), 1, 0)(1) == pytest.approx(1 / math.e, rel=1e-7)
