import numpy as np
from numpy.testing import assert_allclose

from workbook._core.differences import difference_quotients

POINTS = np.array([[1.0, 2.0], [0.5, 3.0]])


def function(p):
    return np.array([np.exp(p[0]) * p[1], p[1] ** 3, p[0]])


def test_forward_differences_have_order_one_and_central_ones_order_two():
    exact = [[[np.exp(a) * b, np.exp(a)], [0, 3 * b**2], [1, 0]] for a, b in POINTS.T]
    for here, order in ((function(POINTS), 1), (None, 2)):
        slopes = [
            difference_quotients(function, POINTS, np.full((2, 2), h), here=here)
            for h in (1e-2, 5e-3)
        ]
        coarse, fine = (np.abs(found - exact).max() for found in slopes)
        assert_allclose(np.log2(coarse / fine), order, atol=0.02)


def test_they_are_one_sided_at_a_limit_and_at_the_edge_of_the_domain():
    def line(p):
        assert (p <= 1).all()
        return np.where(p < 0, np.nan, 3 * p)

    found = difference_quotients(line, np.array([[0.0, 1.0]]), np.full((1, 2), 0.1), limits=(-9, 1))
    assert_allclose(found.ravel(), 3)
