"""A pulse that the output times resolve, however they are spaced, in the solvers without space."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb

pytestmark = pytest.mark.filterwarnings("error")
SOLVERS = {
    "solve_ode": lambda f, t: wb.solve_ode(f, (0, 1000), 0, t_eval=t).y,
    "ensemble": lambda f, t: wb.solve_ode(f, (0, 1000), [[0, 0]], t_eval=t).y[0, 1],
    "backwards": lambda f, t: wb.solve_ode(lambda t, y: -f(-t, y), (0, -1000), 0, t_eval=-t).y,
    "solve_dde": lambda f, t: wb.solve_dde(lambda t, y, _: f(t, y), (0, 1000), 0, 70, t_eval=t).y,
    "solve_switching": lambda f, t: wb.solve_switching(f, (0, 1000), 0, t_eval=t).y,
}
every_solver = pytest.mark.parametrize("solve", SOLVERS.values(), ids=SOLVERS)


@every_solver
@pytest.mark.parametrize("seed", range(4))
def test_a_pulse_that_holds_four_of_the_times_is_seen(solve, seed):
    rng = np.random.default_rng(seed)
    start, width = rng.uniform(1, 900), 10 ** rng.uniform(-3, 0)
    during = start + width * np.sort(rng.random(4))
    t = np.concatenate([np.linspace(0, start - 0.5, 3 + seed), during, [1000]])

    def f(t, y):
        return (
            0 * y + math.sin(math.pi * (t - start) / width) ** 2 * (0 < t - start < width) / width
        )

    share = np.clip((t - start) / width, 0, 1)
    assert_allclose(solve(f, t), share / 2 - np.sin(2 * np.pi * share) / (4 * np.pi), atol=1e-6)


@every_solver
@pytest.mark.parametrize(
    "t",
    [
        np.geomspace(1e-30, 1000, 60),
        np.repeat([0, 0.1, 0.2, 0.3, 1000], 3),
        np.array([0, 0.3, 0.1 + 0.2, 0.3 + 1e-16, 0.3 + 2e-16, 0.3 + 3e-16, 1000]),
        np.array([9, 0.3, 0.1, 0.5, 0.2, 0.4, 1000, 999.9, 999.8, 999.7]),
    ],
    ids=["geometric", "repeated", "within rounding", "unsorted"],
)
def test_crowded_times_leave_a_smooth_solution_right(solve, t):
    assert_allclose(solve(lambda t, y: 1 - y, t), -np.expm1(-t), rtol=1e-6, atol=1e-9)


def test_the_echo_of_a_pulse_is_seen_one_lag_later():
    def f(t, y, lagged):
        slope = math.sin(200 * math.pi * (t - 5)) * (5 < t < 5.01)
        return 100 * math.pi * slope, 200 * lagged[0]

    t = [0, *np.linspace(5, 5.01, 9), 76]
    assert wb.solve_dde(f, (0, 1000), [0, 0], 70, t_eval=t).y[1, -1] == pytest.approx(1, rel=1e-5)
