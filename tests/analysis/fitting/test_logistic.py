"""The yeast figures were found by two independent least-squares codes, which agree."""

import numpy as np
import pytest

import workbook as wb

YEAST = wb.dataset("yeast_ten")


def logistic(t, r, K, x0):
    return x0 * K / (x0 + (K - x0) * np.exp(-r * t))


def test_yeast_with_the_start_held():
    result = wb.fit_logistic(YEAST["t"], YEAST["amount"], fixed={"x0": 9.6})
    assert result.params == pytest.approx({"r": 1.08025996, "K": 663.370855, "x0": 9.6}, rel=1e-7)
    assert result.errors == pytest.approx({"r": 0.00460512, "K": 2.460132, "x0": 0}, rel=1e-5)
    assert result.sse == pytest.approx(139.3078915, rel=1e-9)


def test_yeast_with_the_start_free():
    result = wb.fit_logistic(YEAST["t"], YEAST["amount"])
    expected = {"r": 1.10334741, "K": 661.765890, "x0": 8.78572718}
    assert result.params == pytest.approx(expected, rel=1e-6)
    assert result.sse == pytest.approx(111.641533, rel=1e-8)


def test_yeast_from_the_textbooks_distant_guess():
    result = wb.fit(logistic, YEAST["t"], YEAST["amount"], {"r": 1, "K": 10}, fixed={"x0": 9.6})
    assert result.params["K"] == pytest.approx(663.370855, rel=1e-7)


def test_calendar_years():
    years = np.arange(1900, 1921)
    result = wb.fit_logistic(years, 500 / (1 + np.exp(-0.5 * (years - 1910))))
    assert result.params == pytest.approx({"r": 0.5, "K": 500, "x0": 3.346425}, rel=1e-6)
    assert result(1910) == pytest.approx(250)


@pytest.mark.parametrize("seed", range(25))
def test_it_needs_no_guess_in_any_units(seed):
    random = np.random.default_rng(seed)
    r, K = 10.0 ** random.uniform(-5, 3), 10.0 ** random.uniform(-9, 9)
    true = {"r": r, "K": K, "x0": K * random.choice([1e-4, 0.01, 0.3, 3])}
    t = np.linspace(0, random.uniform(10, 16) / r, 25)
    data = logistic(t, **true) + random.normal(0, 0.01 * K, 25)
    data[random.integers(25)] = np.nan
    assert wb.fit_logistic(t, data).sse <= wb.fit(logistic, t, data, true).sse * (1 + 1e-6)


@pytest.mark.parametrize("held", [["r"], ["K"], ["r", "K"], ["K", "x0"]])
def test_any_parameter_can_be_held(held):
    true, t = {"r": 0.4, "K": 90, "x0": 2}, np.arange(20)
    result = wb.fit_logistic(t, logistic(t, **true), fixed={name: true[name] for name in held})
    assert result.params == pytest.approx(true)


@pytest.mark.parametrize(("data", "name"), [(2 ** np.arange(8), "K"), (np.full(8, 5), "r")])
def test_what_the_data_cannot_show_is_named(data, name):
    with pytest.warns(UserWarning, match=f"cannot determine {name}"):
        wb.fit_logistic(np.arange(8), data)


@pytest.mark.parametrize(
    ("data", "fixed", "message"),
    [
        ([0, 0, 0, 0], None, "above zero"),
        ([1, 2, 4, 5], {"k": 5}, "Hold r"),
        ([1, 2, 4, 5], {"K": -5}, "positive K"),
    ],
)
def test_bad_input_is_named(data, fixed, message):
    with pytest.raises(ValueError, match=message):
        wb.fit_logistic([0, 1, 2, 3], data, fixed=fixed)
