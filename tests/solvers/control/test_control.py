import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.optimize import lsq_linear

import workbook as wb
from workbook.solvers.control import objective, trust_region
from workbook.solvers.control.control_problem import Problem
from workbook.solvers.control.hessian import Hessian
from workbook.solvers.control.interior_point import lowest_in_box

BOTH = pytest.mark.parametrize("solve", [wb.steepest_descent, wb.solve_control])


def steer(t, y, u):
    return u


def effort(t, y, u):
    return y**2 + u**2


@pytest.mark.parametrize("lib", [np, math], ids=["on arrays", "point by point"])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_gradient_against_finite_differences(lib, sign):
    def f(t, y, u):
        return [lib.sin(y[1] * u[0]) - 9 * y[0], lib.cos(t) * y[0] + u[1] ** 2]

    def running(t, y, u):
        return lib.exp(-t) * y[0] * u[1] + u[0] ** 2

    problem = Problem(f, running, lambda y: y[0] * y[1], (0, 2), [1, 2], [(-2, 2)] * 2, 6, ())
    cost = objective.Objective(problem, sign, np.array([np.nan, 3]), objective.Progress(1))
    cost.multipliers, cost.penalty = np.array([0, 0.3]), 2
    u, move = np.random.default_rng(0).uniform(-1, 1, (2, 2, 6))
    cost.latest = cost.iterate(cost.mesh.fit(u))
    ahead, behind = (cost.iterate(cost.state_forward(u + h * move)) for h in (1e-3, -1e-3))
    change = (ahead.gradient - behind.gradient) / 2e-3
    curvature = Hessian(cost, cost.latest, np.ones((2, 1)), np.ones(6))
    found = curvature.solve(np.full(12, 4.0), (change + 4 * move).T.ravel())
    assert_allclose(found, move.T.ravel(), atol=1e-3)
    assert curvature.solve(np.full(12, -4.0), np.ones(12)) is None


@pytest.mark.parametrize("seed", range(5))
def test_the_lowest_point_in_a_box_against_bounded_least_squares(seed):
    random = np.random.default_rng(seed)
    A, b = random.normal(size=(30, 20)), 3 * random.normal(size=30)
    low, high = -random.uniform(0, 1, 20).round(1), random.uniform(0.1, 1, 20)

    def solve(diagonal, slope):
        return np.linalg.solve(A.T @ A + np.diag(diagonal), slope)

    move, promised = lowest_in_box(solve, -A.T @ b, low, high, np.ones(20), gap=1e-12)
    exact = lsq_linear(A, b, (low, high), method="bvls")
    assert_allclose(move, exact.x, atol=1e-8)
    assert ((move == low) | (move == high)).tolist() == (exact.active_mask != 0).tolist()
    assert promised == pytest.approx(exact.cost - b @ b / 2)


def test_a_singular_arc_takes_few_iterations_however_many_intervals():
    """Hold y at zero once it is there: u = -1 until t = 1, and then 0."""
    for intervals in (20, 2000):
        best = wb.solve_control(
            steer, lambda t, y, u: y**2, (0, 2), 1, bounds=(-1, 1), intervals=intervals
        )
        assert len(best.history) < 15
        assert best.objective == pytest.approx(1 / 3, abs=1e-7)


def test_a_model_too_large_for_second_derivatives():
    def cost(t, y, u):
        return (y**2).mean(axis=0) + u**2

    n = trust_region.MOST_VARIABLES
    best = wb.solve_control(lambda t, y, u: [u] * n, cost, (0, 1), np.ones(n), bounds=(-5, 5))
    assert best.objective == pytest.approx(math.tanh(1), rel=1e-5)


def test_a_first_guess_that_is_stiff_is_not_taken_for_one_that_blows_up():
    """At rest the gradient vanishes, so only a start from another guess can find the optimum."""
    best = wb.solve_control(
        lambda t, y, u: 2000 * u**2 * (1 - y), lambda t, y, u: -y, (0, 1), 0, bounds=(0, 1)
    )
    assert best.objective == pytest.approx(-1 + 1 / 2000, abs=1e-6)


@BOTH
@pytest.mark.parametrize("seed", range(4))
def test_linear_quadratic_problems_against_riccati(solve, seed):
    random = np.random.default_rng(seed)
    A, B, y0 = random.normal(0, 0.7, (3, 3)), random.normal(0, 0.7, (3, 2)), random.normal(size=3)

    def riccati(t, flat):
        P = flat.reshape(3, 3)
        return -(A.T @ P + P @ A - P @ B @ B.T @ P + np.eye(3)).ravel()

    P = solve_ivp(
        riccati, (2, 0), 2 * np.eye(3).ravel(), dense_output=True, rtol=1e-10, atol=1e-12
    ).sol
    best = solve(
        lambda t, y, u: A @ y + B @ u,
        lambda t, y, u: (y**2).sum(axis=0) + (u**2).sum(axis=0),
        (0, 2),
        y0,
        bounds=[(None, None), (-1e6, 1e6)],
        terminal=lambda y: 2 * y @ y,
    )

    def price(t):
        return 2 * np.einsum("ijk,jk->ik", P(t).reshape(3, 3, -1), best(t))

    assert best.objective == pytest.approx(y0 @ P(0).reshape(3, 3) @ y0, rel=2e-4)
    u = -B.T @ price((best.t[1:] + best.t[:-1]) / 2) / 2
    assert_allclose(best.u, u, atol=5e-3 * np.abs(u).max())
    assert_allclose(best.adjoint, price(best.t), atol=2e-3 * np.abs(price(best.t)).max())
    assert (np.diff(best.history) <= 1e-6).all()


def test_the_objective_has_order_two_in_the_intervals():
    found = [
        wb.solve_control(steer, effort, (0, 1), 1, bounds=(-5, 5), intervals=n) for n in (10, 20)
    ]
    errors = [best.objective - math.tanh(1) for best in found]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.02)


@BOTH
@pytest.mark.parametrize(
    ("size", "pace", "worth"), [(1, 1, 1), (1e9, 1e-4, 1e-12), (1e-9, 1e3, 1e9)]
)
def test_a_prescribed_end_in_any_units(solve, size, pace, worth):
    best = solve(
        lambda t, y, u: [pace * y[1], pace * u],
        lambda t, y, u: -worth * pace * (u / size) ** 2,
        (0, 1 / pace),
        [0, 0],
        bounds=(-9 * size, 9 * size),
        final=[size, None],
        maximize=True,
    )
    assert best.objective / worth == pytest.approx(-3, rel=1e-4)
    assert_allclose(best.u / size, 3 - 3 * pace * (best.t[1:] + best.t[:-1]) / 2, atol=2e-3)
    assert best.adjoint[0, 0] * size / worth == pytest.approx(6, rel=1e-3)


@BOTH
def test_a_model_with_math_and_if_whose_trials_leave_its_domain(solve):
    """Eat a cake of size 1 with log utility, valuing the leftovers: u = 1/3, and 1/3 is left."""
    failures = []

    def utility(t, y, u):
        if y <= 0 or u <= 0:
            failures.append(t)
        return math.log(u) + 0 * math.sqrt(y)

    cake = {"bounds": (0, 50), "terminal": math.log, "maximize": True, "intervals": 20}
    for u0 in (0.1, [4] + [0.2] * 19):
        best = solve(lambda t, y, u: -u, utility, (0, 2), 1, u0=u0, **cake)
        assert_allclose(best.u, 1 / 3, rtol=1e-3)
    assert failures


def test_a_model_that_means_something_else_on_arrays_is_run_point_by_point():
    best = wb.solve_control(
        lambda t, y, u: u, lambda t, y, u: np.sum(y**2 + u**2), (0, 1), [1], bounds=[(-5, 5)]
    )
    assert best.objective == pytest.approx(math.tanh(1), rel=1e-5)
    assert best.u.shape == (1, 150)


@pytest.mark.parametrize(
    "f",
    [
        lambda t, y, u: 400 * (u - y),
        lambda t, y, u: u * np.cos(90 * t) * 20 - y,
        lambda t, y, u: u * np.where(t < 0.777, 3, -1) - y,
        lambda t, y, u: u - 300 * u**2 * y,
    ],
    ids=["stiff", "fast", "jump", "stiff only when steered"],
)
def test_the_trajectory_is_the_true_one_under_the_control(f):
    def cost(t, y, u):
        return (y - 1) ** 2 + u**2 / 100

    best = wb.solve_control(f, cost, (0, 2), 0, bounds=(-2, 2), intervals=20)

    def both(t, z):
        u = best.u[min(int(t * 10), 19)]
        return f(t, z[0], u), cost(t, z[0], u)

    true = wb.solve_ode(both, (0, 2), [0, 0], breaks=[*best.t, 0.777])
    assert best.objective == pytest.approx(true(2)[1], rel=1e-5)
    assert best.objective < best.history[0] - 0.01
    assert_allclose(best(true.t), true.y[0], atol=1e-4)


def test_dynamics_too_stiff_to_follow_are_refused():
    with pytest.raises(wb.SolverError, match="too stiff"):
        wb.solve_control(lambda t, y, u: 1e8 * (u - y), effort, (0, 2), 1, bounds=(-2, 2))
    shorter = wb.solve_control(lambda t, y, u: 1e8 * (u - y), effort, (0, 2e-8), 1, bounds=(-2, 2))
    assert shorter.objective < shorter.history[0]
    steady = wb.solve_control(steer, lambda t, y, u: effort(t, u, u), (0, 2), 1, bounds=(-2, 2))
    assert steady.objective == 0


@BOTH
def test_no_convergence_keeps_the_best_so_far(solve):
    with pytest.raises(wb.SolverError, match="not converged after 2 iterations") as failure:
        solve(
            steer, lambda t, y, u: y**2 + u**2 + 9 * u**4, (0, 9), 1, bounds=(-5, 5), iterations=2
        )
    best = failure.value.partial
    assert 1 < best.objective == best.history[-1] < best.history[0] == pytest.approx(9)


@BOTH
def test_an_end_out_of_reach_keeps_the_nearest(solve):
    with pytest.raises(wb.SolverError, match="out of reach") as failure:
        solve(steer, effort, (0, 1), 0, bounds=(-1, 1), final=2)
    assert failure.value.partial.y[-1] == pytest.approx(1)


def test_only_a_long_run_shows_progress(capsys, monkeypatch):
    wb.solve_control(steer, effort, (0, 1), 1, bounds=(-5, 5))
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(objective, "PATIENCE", -1)
    wb.solve_control(steer, effort, (0, 1), 1, bounds=(-5, 5))
    assert "iteration 1: objective 0." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"bounds": (1, 0)}, "low < high"),
        ({"bounds": 4}, "bounds is 4"),
        ({"f": lambda t, y: y}, r"def f\(t, y, u"),
        ({"f": lambda t, y, u: None}, "returned None"),
        ({"f": lambda t, y, u: [u, u]}, "returned 2 values"),
        ({"f": lambda t, y, u: np.nan}, "No first control.*nan"),
        ({"running": lambda t, y, u: None}, "running returned None"),
        ({"terminal": lambda t, y: y}, r"def terminal\(y"),
        ({"final": [1, 2]}, "final is"),
        ({"u0": [1, 2]}, "150 intervals"),
        ({"intervals": 10**6}, "the limit is"),
        ({"t_span": (1, 0)}, "only forwards"),
    ],
)
def test_faults_are_explained(change, message):
    problem = {"f": steer, "running": effort, "t_span": (0, 1), "y0": 1, "bounds": (-1, 1)}
    with pytest.raises((TypeError, ValueError, wb.SolverError), match=message):
        wb.solve_control(**(problem | change))


def test_the_quickest_stop_is_bang_bang():
    best = wb.minimum_time(
        lambda t, y, u: (y[1], u),
        [1, 0],
        lambda y: math.hypot(*y) - 1e-3,
        bounds=(-1, 1),
        t_max=10,
        intervals=50,
    )
    assert best.objective == best.t[-1] == pytest.approx(2 - 1e-3 * math.sqrt(2), abs=5e-5)
    assert math.hypot(*best.y[:, -1]) <= 1e-3
    assert (best.u[:24] == -1).all()
    assert (best.u[26:] == 1).all()


def test_a_boat_with_a_smooth_best_heading_crosses_a_current():
    def boat(t, y, heading, drift):
        return math.cos(heading) + drift, math.sin(heading)

    def buoy(y, drift):
        return y[0] ** 2 + (y[1] - 1) ** 2 - 0.01

    best = wb.minimum_time(boat, [0, 0], buoy, bounds=(0, 3), t_max=9, intervals=10, args=(0.6,))
    assert best.objective == pytest.approx(max(np.roots([0.64, 0.2, -0.99])), rel=1e-5)


def test_the_adjoint_of_a_shortest_time_is_in_units_of_time():
    best = wb.minimum_time(lambda t, y, u: -u * y, 2, lambda y: 7 * (y - 1), bounds=(0, 3), t_max=5)
    assert_allclose(best.adjoint, 1 / (3 * best.y), rtol=1e-5)


def test_a_target_out_of_reach_keeps_the_nearest():
    with pytest.raises(wb.SolverError, match="out of reach by t = 10") as failure:
        wb.minimum_time(lambda t, y, u: u - y, 0, lambda y: 2 - y, bounds=(-1, 1), t_max=10)
    assert failure.value.partial.y[-1] == pytest.approx(1 - math.exp(-10))


def test_a_start_inside_the_target_is_refused():
    with pytest.raises(ValueError, match="target is -1 at y0"):
        wb.minimum_time(steer, 0, lambda y: y - 1, bounds=(-1, 1), t_max=1)
