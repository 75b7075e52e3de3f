import numpy as np
import pytest

import workbook as wb


@pytest.mark.parametrize("seed", range(30))
def test_routh_hurwitz_agrees_with_the_roots_in_any_unit_of_time(seed):
    random = np.random.default_rng(seed)
    n = random.integers(1, 9)
    roots = np.linalg.eigvals(random.normal(size=(n, n)) - np.sqrt(n) * 0.8 * np.eye(n))
    coefficients = np.poly(roots * 10.0 ** random.uniform(-12, 12)).real * random.normal()
    assert wb.routh_hurwitz(coefficients) is bool((roots.real < 0).all())


@pytest.mark.parametrize(
    ("coefficients", "stable"),
    [
        ([1, 0, 1], False),
        ([1, 1, 0], False),
        ([1, 0.1, 0.1, 0.01], False),  # roots on the axis, though 0.1 * 0.1 > 0.01 in floats
        ([1, 1, 2, 2, 3], False),  # a zero in the first column
        ([1, 1, 1, 2], False),  # positive coefficients are not enough
        ([0, 1, 2, 1], True),
        ([1, 1e6 + 1e-6, 1], True),
    ],
)
def test_borderline_polynomials(coefficients, stable):
    assert wb.routh_hurwitz(coefficients) is stable


@pytest.mark.parametrize("coefficients", [[], [0, 0], np.eye(2), [1, np.nan], [1] * 99])
def test_what_is_no_polynomial_is_refused(coefficients):
    with pytest.raises(ValueError, match="coefficients is"):
        wb.routh_hurwitz(coefficients)
