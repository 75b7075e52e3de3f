"""A model may run on whole arrays and mean something else there. That changes no answer."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import workbook as wb


def singly(f):
    """The same function, made to refuse more than one point."""

    def strict(t, y, *rest):
        assert np.ndim(y) < 2
        return f(float(t), y, *rest)

    return strict


def crowded(limit):
    def model(t, y):
        r = 1 if y.sum() < limit else 0.2
        return r * y[0] - y[0] * y[1], y[0] * y[1] - y[1]

    return model


@pytest.mark.parametrize("limit", [7, 30, 100, 1000, 2000, 10_000])
def test_equilibria_jacobians_and_nullclines(limit):
    model, box = crowded(limit), [(0, 3), (0, 3)]
    found = wb.equilibria(model, box)
    assert_allclose([e.y for e in found], [[0, 0], [1, 1]], atol=1e-9)
    assert_allclose(wb.jacobian(model, [2, 3]), [[-2, -2], [3, 1]], atol=1e-8)
    axes = Figure().subplots(2)
    for ax, f in zip(axes, (model, singly(model)), strict=True):
        wb.plots.phase_portrait(ax, f, box)
    for ours, plain in zip(axes[0].lines, axes[1].lines, strict=True):
        assert_allclose(ours.get_xydata(), plain.get_xydata(), atol=1e-9)


def test_a_root_that_only_some_whole_arrays_have_is_not_returned():
    def model(t, y):  # it is right on the grid, and at the one point of each call that is compared
        shift = 0.3 * (
            np.ndim(y) > 1 and np.ptp(y[0]) < 1 and np.arange(y.shape[1]) != y.shape[1] // 3
        )
        return 1 + shift - y[0], 1 - y[1]

    assert_allclose([e.y for e in wb.equilibria(model, [(0, 3)] * 2)], [[1, 1]])


@pytest.mark.parametrize("solve", [wb.solve_control, wb.steepest_descent])
@pytest.mark.parametrize("limit", [25, 60, 200])
def test_optimal_controls(solve, limit):
    def f(t, y, u):  # the total reaches the limit only over many points, and only as y grows
        return u * (1 if y.sum() < limit else 0.5), -y[1]

    def best(model):
        cost = singly(lambda t, y, u: (y[0] - 2) ** 2 + u**2) if model is not f else None
        running = cost or (lambda t, y, u: (y[0] - 2) ** 2 + u**2)
        return solve(model, running, (0, 2), [0, 0], bounds=(0, 5), intervals=30, u0=0)

    ours, plain = best(f), best(singly(f))
    assert ours.objective == pytest.approx(plain.objective, rel=1e-6)
    assert_allclose(ours.y, plain.y, atol=1e-3)


def test_a_shortest_time():
    def f(t, y, u):
        return u * (1 if np.sum(y) < 20 else 0.5)

    best = wb.minimum_time(f, 0, lambda y: 1 - y, bounds=(0, 1), t_max=5)
    assert best.objective == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize("start", [1, 20])
def test_an_ensemble_whose_runs_share_a_threshold_is_refused(start):
    def model(t, y):
        return y * (1 if y.sum() < 100 else 0)

    with pytest.raises(ValueError, match="lets one run affect another"):
        wb.solve_ode(model, (0, 3), np.full((1, 10), start))
    with pytest.raises(ValueError, match="lets one run affect another"):
        wb.rk4(model, (0, 3), np.full((1, 10), start), steps=30)


def test_an_ensemble_that_sums_each_run_is_not():
    sol = wb.solve_ode(lambda t, y: -y * y.sum(axis=0), (0, 1), [[1, 2], [1, 2]])
    assert_array_equal(sol(1).round(6), np.round([[1 / 3, 0.4]] * 2, 6))
