"""Pulses in time, in both adaptive solvers in space."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb

NODES = np.linspace(0, 1, 5)


def by_lines(t, source, **options):
    def reaction(x, t, u):
        return source(t)

    return wb.method_of_lines(NODES, t, 0, diffusion=1, reaction=reaction, **options)


def with_a_lag(t, source, **options):
    def reaction(x, t, u, lagged):
        return source(t)

    return wb.method_of_lines(NODES, t, 0, diffusion=1, lag=12.4, reaction=reaction, **options)


def in_general_form(t, source, **options):
    def pde(x, t, u, ux):
        return 1, ux, source(t)

    return wb.solve_pde(0, pde, 0, lambda *_: (0, 1, 0, 1), NODES, t, **options)


def through_an_end(t, source, **options):
    return wb.method_of_lines(NODES, t, 0, diffusion=1, right=wb.Neumann(source), **options)


def pulse(t):
    return 10.0 * (37.2 < t < 37.3)


every_solver = pytest.mark.parametrize(
    "solve", [by_lines, with_a_lag, in_general_form, through_an_end]
)


@every_solver
@pytest.mark.parametrize(
    "t", [np.linspace(0, 100, 1501), [0, 37.15, 37.25, 37.35, 100]], ids=["even", "uneven"]
)
def test_a_pulse_that_the_times_resolve_is_seen(solve, t):
    assert_allclose(solve(t, pulse).u[:, -1], 1, rtol=1e-5)


def test_on_ten_thousand_times():
    assert_allclose(by_lines(np.linspace(0, 100, 10_001), pulse).u[:, -1], 1, rtol=1e-6)


@every_solver
def test_max_step_finds_a_pulse_between_the_times(solve):
    assert_allclose(solve([0, 50], pulse, max_step=0.08).u[:, -1], 1, rtol=1e-5)


@every_solver
@pytest.mark.parametrize("width", [0.1, 1e-7])
def test_breaks_catch_a_pulse_of_any_width(solve, width):
    """The times and the lags meet the breaks but for rounding."""
    end, t = 37.2 + width, [0, 12.4 * 3, 37.2 + width / 2, 100]
    field = solve(t, lambda t: (37.2 <= t <= end) / width, breaks=[200, end, 37.2, 37.2, -1, 0])
    assert_allclose(np.trapezoid(field.u, NODES, axis=0), [0, 0, 0.5, 1], atol=1e-5)


@pytest.mark.slow
def test_a_brief_response_is_remembered_by_the_lag():
    def reaction(x, t, u, lagged):
        return [100 * (pulse(t) - u[0]), lagged[0]]

    t = np.linspace(0, 100, 2001)
    field = wb.method_of_lines(NODES, t, [0, 0], diffusion=1, lag=30, reaction=reaction)
    assert_allclose(field.u[1, :, -1], 1, rtol=1e-4)


@every_solver
@pytest.mark.parametrize("options", [{"max_step": 0}, {"max_step": 1e-9}, {"breaks": [np.nan]}])
def test_bad_options_are_named(solve, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        solve([0, 1], pulse, **options)


@pytest.mark.parametrize(
    "solve",
    [
        lambda **t: wb.solve_ode(lambda t, y: pulse(t), (0, 100), 0, **t),
        lambda **t: wb.solve_dde(lambda t, y, lagged: pulse(t), (0, 100), 0, 70, **t),
        lambda **t: wb.solve_switching(lambda t, y: pulse(t), (0, 100), 0, **t),
    ],
    ids=["solve_ode", "solve_dde", "solve_switching"],
)
def test_the_solvers_without_space_see_it_too(solve):
    assert solve(t_eval=np.linspace(0, 100, 2501)).y[-1] == pytest.approx(1, rel=1e-5)
