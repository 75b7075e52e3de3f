import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

import workbook as wb

T = np.arange(8.0)
NOISY_LINE = 2 + 3 * T + np.random.default_rng(1).normal(size=8)


def line(t, a, b):
    return a + b * t


def decay(t, c0, k):
    return c0 * np.exp(-k * t)


def test_a_line_matches_the_formulas_of_linear_regression():
    (b, a), covariance = np.polyfit(T, NOISY_LINE, 1, cov=True)
    result = wb.fit(line, T, NOISY_LINE, {"a": 0, "b": 0})
    assert result.params == pytest.approx({"a": a, "b": b}, rel=1e-7)
    assert_allclose([result.errors["b"], result.errors["a"]], np.diag(covariance) ** 0.5, 1e-7)
    assert_allclose(result.residuals, NOISY_LINE - result(T), atol=1e-12)
    assert (result.sse, result.dof) == (pytest.approx((result.residuals**2).sum()), 6)


def test_standard_errors_match_the_scatter_of_repeated_experiments():
    random, t = np.random.default_rng(0), np.linspace(0, 5, 30)
    experiments = decay(t, 8, 0.7) + random.normal(0, 0.1, (150, 30))
    fits = [wb.fit(decay, t, data, {"c0": 5, "k": 1}) for data in experiments]
    scatter = np.std([result.params["k"] for result in fits])
    assert np.mean([result.errors["k"] for result in fits]) == pytest.approx(scatter, rel=0.15)


@pytest.mark.parametrize(
    "with_gap",
    [
        lambda x: np.where(T == 3, np.nan, x),
        lambda x: [None if i == 3 else v for i, v in enumerate(x)],
        lambda x: np.ma.masked_where(T == 3, x),
        lambda x: pd.Series(x, dtype="Float64").mask(T == 3),
    ],
)
def test_a_missing_value_is_left_out(with_gap):
    result = wb.fit(line, T, with_gap(NOISY_LINE), {"a": 1, "b": 1})
    without = wb.fit(line, T[T != 3], NOISY_LINE[T != 3], {"a": 1, "b": 1})
    assert result.params == pytest.approx(without.params)
    assert result.errors == pytest.approx(without.errors)
    assert np.isnan(result.residuals).tolist() == (T == 3).tolist()


def test_a_fixed_parameter_wins_over_its_guess_and_has_no_error():
    result = wb.fit(line, T, NOISY_LINE, {"a": 9, "b": 1}, fixed={"a": 2})
    assert result.params == pytest.approx({"a": 2, "b": T @ (NOISY_LINE - 2) / (T @ T)})
    assert (result.errors["a"], result.dof) == (0, 7)


@pytest.mark.parametrize(("size", "time"), [(1e-12, 1), (1e12, 1), (1, 1e-9), (1e9, 1e9)])
def test_units_change_nothing(size, time):
    data = decay(T, 8, 0.7) + 0.01 * np.cos(5 * T)
    plain = wb.fit(decay, T, data, {"c0": 5, "k": 1})
    scaled = wb.fit(decay, T * time, data * size, {"c0": 5 * size, "k": 1 / time})
    assert scaled.params["k"] * time == pytest.approx(plain.params["k"], rel=1e-7)
    assert scaled.errors["c0"] / size == pytest.approx(plain.errors["c0"], rel=1e-5)


def test_a_model_may_solve_a_differential_equation():
    def solved(t, c0, k):
        return wb.solve_ode(lambda t, c: -k * c, (0, 7), c0)(t)

    data = decay(T, 8, 0.7) + 0.05 * np.cos(5 * T)
    numerical, exact = (wb.fit(model, T, data, {"c0": 5, "k": 1}) for model in (solved, decay))
    assert numerical.params == pytest.approx(exact.params, rel=1e-5)
    assert numerical.errors == pytest.approx(exact.errors, rel=1e-3)


def test_parameters_that_act_only_together_are_named():
    with pytest.warns(UserWarning, match="cannot determine b, d:"):
        result = wb.fit(lambda t, a, b, d: a + (b - d) * t, T, NOISY_LINE, {"a": 1, "b": 2, "d": 1})
    assert result.errors["b"] == np.inf > result.errors["a"]


@pytest.mark.filterwarnings("ignore:The search stopped short")
def test_a_search_that_ends_far_from_the_data_says_so():
    def gompertz(t, a, K, x0):
        return K * (x0 / K) ** np.exp(-a * t)

    yeast = wb.dataset("yeast")
    with pytest.warns(UserWarning, match="more than their mean does"):
        wb.fit(gompertz, yeast["hours"], yeast["amount"], {"a": 1, "K": 1, "x0": 1})


def test_a_parameter_on_its_bound_is_named():
    with pytest.warns(UserWarning, match="b ended on its bound"):
        result = wb.fit(line, T, NOISY_LINE, {"a": 0, "b": 0}, bounds={"b": (None, 1)})
    assert result.params == pytest.approx({"a": np.mean(NOISY_LINE - T), "b": 1})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"data": NOISY_LINE[:5]}, "one value for each time"),
        ({"data": np.ones((8, 2))}, r"try data\.T"),
        ({"data": np.full(8, np.nan)}, "too few"),
        ({"data": np.full(8, np.inf)}, "finite"),
        ({"data": list("abcdefgh")}, "real numbers"),
        ({"guess": [1, 2]}, "Give a dict"),
        ({"guess": {"a": 1}}, "missing a required argument: 'b'"),
        ({"fixed": {"c": 1}}, "unexpected keyword argument 'c'"),
        ({"fixed": {"a": 1, "b": 1}}, "No parameter is left"),
        ({"bounds": {"a": (2, 3)}}, "guess between them"),
        ({"bounds": {"z": (0, 3)}}, "bounds names 'z'"),
        ({"model": lambda t, a, b: None}, "model returned None"),
        ({"model": lambda t, a, b: t[:3]}, r"returned shape \(3,\)"),
        ({"model": lambda t, a, b: a / t}, "NaN or inf at the guess"),
    ],
)
def test_bad_input_is_named(change, message):
    arguments = {"model": line, "t": T, "data": NOISY_LINE, "guess": {"a": 1, "b": 1}} | change
    with pytest.raises((TypeError, ValueError), match=message):
        wb.fit(**arguments)


def predator_and_prey(t, a, b, c, d, x0, z0):
    def rates(t, y):
        return y[0] * (a - b * y[1]), y[1] * (c * y[0] - d)

    return wb.solve_ode(rates, (0, 20), [x0, z0], t_eval=t).y


TRUE = {"a": 0.55, "b": 0.028, "c": 0.026, "d": 0.84, "x0": 33, "z0": 6}
YEARS = np.arange(21.0)
SIMULATED = predator_and_prey(YEARS, **TRUE) + np.random.default_rng(2).normal(0, 1, (2, 21))


def test_two_series_with_gaps_and_bounds_agree_with_curve_fit():
    data = SIMULATED.copy()
    data[0, 3] = data[1, [0, 9]] = np.nan
    guess, seen = {name: 1.1 * value for name, value in TRUE.items()}, ~np.isnan(data)
    result = wb.fit(predator_and_prey, YEARS, data, guess, bounds=dict.fromkeys(TRUE, (0, None)))
    best, covariance = curve_fit(
        lambda t, *p: predator_and_prey(t, *p)[seen],
        YEARS,
        data[seen],
        [*TRUE.values()],
        epsfcn=1e-9,
    )
    assert_allclose([*result.params.values()], best, rtol=1e-4)
    assert_allclose([*result.errors.values()], np.sqrt(np.diag(covariance)), rtol=1e-2)
    assert result.dof == 42 - 3 - 6


def test_an_unseen_predator_leaves_its_scale_undetermined():
    data = [SIMULATED[0], np.full(21, np.nan)]
    with pytest.warns(UserWarning, match="cannot determine b, z0:"):
        result = wb.fit(predator_and_prey, YEARS, data, TRUE)
    assert abs(result.params["a"] - TRUE["a"]) < 3 * result.errors["a"] < 0.3


@pytest.mark.filterwarnings("error")
def test_parameters_that_are_nearly_redundant_keep_their_errors():
    """Simulated data, from the model and the certified values of NIST's problem Bennett5."""

    def magnetism(x, a, b, c):
        return a * (b + x) ** (-1 / c)

    x = np.linspace(7.45, 12.27, 154)
    data = magnetism(x, -2523.5, 46.737, 0.93218) + np.random.default_rng(0).normal(0, 2e-3, 154)
    result = wb.fit(magnetism, x, data, {"a": -1500, "b": 45, "c": 0.85})
    a, b, c = result.params.values()
    slopes = result(x) * [x**0 / a, -1 / c / (b + x), np.log(b + x) / c**2]
    exact = np.linalg.norm(np.linalg.pinv(slopes.T), axis=1) * np.sqrt(result.sse / result.dof)
    assert_allclose(list(result.errors.values()), exact, rtol=1e-3)


@pytest.mark.filterwarnings("ignore:The fitted curve misses")
def test_a_search_that_is_held_up_says_so_and_a_smooth_model_serves():
    def rippled(t, a, b, ripple):
        return a + t * (b + ripple * np.abs(np.sin(1e7 * b)))

    with pytest.warns(UserWarning, match="stopped short"):
        wb.fit(rippled, T, NOISY_LINE, {"a": 0, "b": 1}, fixed={"ripple": 1e-2})
    smooth = wb.fit(rippled, T, NOISY_LINE, {"a": 0, "b": 1}, fixed={"ripple": 0})
    assert smooth.params["b"] == pytest.approx(np.polyfit(T, NOISY_LINE, 1)[0])
