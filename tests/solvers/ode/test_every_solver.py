"""What all four solvers promise: shapes, directions, and messages for a faulty model."""

import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb

# Each solver with the relative error that its order allows on y' = -y over a unit of time.
SOLVERS = {
    "euler": (partial(wb.euler, steps=1000), 1e-3),
    "heun": (partial(wb.heun, steps=1000), 1e-6),
    "rk4": (partial(wb.rk4, steps=100), 1e-9),
    "solve_ode": (wb.solve_ode, 1e-7),
}


@pytest.fixture(params=SOLVERS)
def name(request):
    return request.param


@pytest.fixture
def solve(name):
    return SOLVERS[name][0]


@pytest.fixture
def rtol(name):
    return SOLVERS[name][1]


def decay(t, y):
    return -y


@pytest.mark.parametrize("y0", [1, 1.0, [1], (1, 2), np.array([1, 2, 3]), [[1, 2, 3], [4, 5, 6]]])
def test_time_is_the_last_axis(solve, rtol, y0):
    sol = solve(decay, (0, 1), y0)
    assert sol.y.shape == np.shape(y0) + sol.t.shape
    assert (sol.t[0], sol.t[-1]) == (0, 1)
    assert_allclose(sol.y, np.multiply.outer(y0, np.exp(-sol.t)), rtol=rtol)
    assert np.shape(sol(0.5)) == np.shape(y0)
    assert sol(np.full((4, 5), 0.5)).shape == (*np.shape(y0), 4, 5)


def test_one_equation_gets_a_float(solve):
    seen = set()
    solve(lambda t, y: seen.add(type(y)) or -math.sqrt(max(y, 0)), (0, 1), 4)
    assert seen == {float}


@pytest.mark.parametrize("y0", [1, [1, 1], [[1, 1], [1, 1]]])
def test_backward_time(solve, rtol, y0):
    sol = solve(decay, (1, 0), y0)
    assert (np.diff(sol.t) < 0).all()
    assert_allclose(sol.y[..., -1], math.e, rtol=rtol)
    assert_allclose(sol(0.3337), math.exp(0.6663), rtol=rtol)


@pytest.mark.parametrize("span", [(0, 1e-4), (1e-4, 0), (0.1, 0.1 + 0.2), (1900, 1900.7)])
def test_the_model_is_never_called_past_the_end(solve, rtol, span):
    def model(t, y):
        assert min(span) <= t <= max(span)
        return -y

    assert_allclose(solve(model, span, 1).y[-1], math.exp(span[0] - span[1]), rtol=rtol)


def test_a_model_may_overwrite_y(solve, rtol):
    def model(t, y):
        y *= -1
        return y

    y0 = np.ones(2)
    assert_allclose(solve(model, (0, 1), y0)(1), 1 / math.e, rtol=rtol)
    assert (y0 == 1).all()


def test_a_model_may_reuse_its_result(solve, rtol):
    rates = np.empty(2)
    sol = solve(lambda t, y: np.negative(y, out=rates), (0, 1), [1, 1])
    assert_allclose(sol(1), 1 / math.e, rtol=rtol)


@pytest.mark.parametrize("form", [list, tuple, np.array, lambda r: [Fraction(x) for x in r]])
def test_rates_in_any_container(solve, rtol, form):
    sol = solve(lambda t, y, k: form([-k * y[0], 1]), (0, 1), [1, 0], args=(1,))
    assert_allclose(sol(1), [1 / math.e, 1], rtol=rtol)


def test_the_solution_does_not_call_the_model_again(solve, rtol):
    calls = []
    sol = solve(lambda t, y: calls.append(t) or -y, (0, 1), 1)
    assert len(calls) == sol.evaluations
    sol.y[:] = 0
    assert_allclose(sol(0.1234), math.exp(-0.1234), rtol=rtol)
    assert_allclose(sol.crossings(lambda t, y: y - 0.5), [math.log(2)], rtol=rtol)
    assert len(calls) == sol.evaluations


def test_a_time_outside_the_span_is_refused(solve):
    with pytest.raises(ValueError, match=r"1\.01, outside the span"):
        solve(decay, (0, 1), 1)(1.01)


@pytest.mark.parametrize(
    ("model", "y0", "error", "message"),
    [
        (lambda t, y: [1, 2, 3], [1, 2], ValueError, "f returned 3 values, but y0 has 2"),
        (lambda t, y: 1.0, [1, 2], ValueError, "f returned 1 value, but y0 has 2"),
        (lambda t, y: [1, 2], 1, ValueError, "f returned 2 values, but y0 has 1"),
        (lambda t, y: [y, 1], [1, 2], ValueError, "differ in length"),
        (lambda t, y: 1.0 if t > 0.5 else [1, 2], [1, 2], ValueError, "1 value, but y0 has 2"),
        (lambda t, y: None, 1, TypeError, "returned None.*return"),
        (lambda t, y: -y if t < 0.5 else None, 1, TypeError, r"None at t = 0\.5"),
        (lambda t, y: [y[0], None], [1, 2], TypeError, "a number for each variable"),
        (lambda t, y: "1", 1, TypeError, "a number for each variable"),
        (lambda t, y: ..., 1, TypeError, "a number for each variable"),
        (lambda t, y: np.nan, 1, wb.SolverError, "nan at t = 0.*finite"),
        (lambda t, y: np.log(0.5 - t), 1, wb.SolverError, r"at t = 0\.[45]"),
        (lambda t, y: math.sqrt(0.5 - t), 1, wb.SolverError, r"at t = 0\.5.*root"),
        (lambda t, y: (0.5 - t) ** 0.5, 1, wb.SolverError, "complex number"),
        (lambda t, y: np.emath.sqrt([0.5 - t, 1]), [1, 1], wb.SolverError, "complex number"),
        (lambda t, y: 1 / y, 0, wb.SolverError, "division by zero"),
        (lambda y, t: [y[1], -y[0]], [1, 0], TypeError, r"order \(y, t\).*def f\(t, y\)"),
        (lambda u, s: [u[1], -u[0]], [1, 0], TypeError, r"order \(y, t\)"),
        (lambda y, t: -y, 1, TypeError, r"order \(y, t\)"),
        (lambda y: -y, 1, TypeError, "with t even if unused"),
        (lambda t, y, r: r * y, 1, TypeError, "args="),
        (-1.0, 1, TypeError, "not a function"),
        (lambda t, y: -y * y.sum(), np.ones((2, 3)), ValueError, "axis=0"),
    ],
)
def test_a_faulty_model_is_explained(solve, model, y0, error, message):
    with pytest.raises(error, match=message):
        solve(model, (0, 1), y0)


def test_an_error_of_the_models_own_is_left_alone(solve):
    with pytest.raises(KeyError, match="rate"):
        solve(lambda t, y: {}["rate"] if t > 0.5 else -y, (0, 1), 1)


def test_a_failure_keeps_the_work_so_far(solve, rtol):
    with pytest.raises(wb.SolverError) as failure:
        solve(lambda t, y: -y if t < 0.5 else np.nan, (0, 1), 1)
    partial_solution = failure.value.partial
    assert 0.48 < partial_solution.t[-1] <= 0.5
    assert_allclose(partial_solution(0.4), math.exp(-0.4), rtol=rtol)


@pytest.mark.parametrize(
    ("span", "y0", "args", "message"),
    [
        (10, 1, (), "t_span is 10"),
        ((0, 1, 2), 1, (), "two times"),
        ((1, 1), 1, (), "differs from the start"),
        ((0, np.inf), 1, (), "finite"),
        ((0, 1), np.nan, (), "y0 is nan"),
        ((0, 1), None, (), "y0 is None"),
        ((0, 1), "1", (), "y0 is '1'"),
        ((0, 1), 1j, (), "real numbers"),
        ((0, 1), [], (), "y0 has shape"),
        ((0, 1), [[1, 2], [3]], (), "equal length"),
        ((0, 1), 1, 0.3, r"args=\(r,\)"),
    ],
)
def test_bad_arguments_are_named(solve, span, y0, args, message):
    with pytest.raises((TypeError, ValueError), match=message):
        solve(decay, span, y0, args=args)


@pytest.mark.parametrize(
    "request_",
    [
        lambda f: wb.euler(f, (0, 1), 1, steps=10**12),
        lambda f: wb.rk4(f, (0, 1), np.ones(10**4), steps=10**5),
        lambda f: wb.solve_ode(f, (0, 1), np.ones((2, 10**6))),
        lambda f: wb.solve_ode(f, (0, 1), np.ones(10**5)),
        lambda f: wb.solve_ode(f, (0, 1), np.ones(1000), t_eval=np.linspace(0, 1, 10**6)),
        lambda f: wb.solve_ode(f, (0, 1), 1, max_step=1e-12),
    ],
)
def test_too_large_a_request_is_refused_before_any_work(request_):
    with pytest.raises(ValueError, match=r"the limit is [\d,]+"):
        request_(lambda t, y: pytest.fail("the model was called"))
