import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import j0

import workbook as wb

X = np.linspace(0, 1, 21)


def heat(x, t, u, ux):
    return 1, ux, 0


def closed(xl, ul, xr, ur, t):
    return 0, 1, 0, 1


@pytest.mark.parametrize("ql", [0, 1])
def test_the_centre_of_a_sphere(ql):
    field = wb.solve_pde(
        2, lambda r, t, u, ux: (1, ux, -6), 1, lambda a, ul, b, ur, t: (0, ql, ur - 1, 0), X, [0, 5]
    )
    assert_allclose(field.u[:, -1], X**2, atol=1e-7)


@pytest.mark.parametrize(("m", "mode"), [(0, np.cos), (1, j0), (2, lambda r: np.sinc(r / np.pi))])
@pytest.mark.parametrize("end", ["value", "nonlinear value", "flux", "nonlinear flux"])
def test_second_order_in_each_geometry(m, mode, end):
    def exact(x, t):
        return 1 + mode(2 * x) * math.exp(-4 * t)

    def boundary(xl, ul, xr, ur, t):
        value, slope = exact(1, t), (exact(1 + 1e-5, t) - exact(1 - 1e-5, t)) / 2e-5
        p = {"value": ur - value, "flux": -2 * slope, "nonlinear value": ur**3 - value**3}
        return 0, 1, p.get(end, ur**4 - value**4 - 2 * slope), 2 * ("flux" in end)

    errors = []
    for n in (40, 80):
        x = np.linspace(0, 1, n + 1)
        field = wb.solve_pde(m, heat, exact(x, 0), boundary, x, [0, 0.3], rtol=1e-10)
        errors.append(np.abs(field.u[:, -1] - exact(x, 0.3)).max())
    assert math.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.1)


def test_it_shares_its_discretisation_with_the_method_of_lines():
    x, t = X**1.5, [0, 0.1, 1]

    def reaction(x, t, u):
        return [u[0] * (1 - u[1]), u[1] * (u[0] - 1)]

    def pde(x, t, u, ux):
        return np.ones(2), [ux[0] - 0.5 * u[0], 0.1 * ux[1]], reaction(x, t, u)

    def boundary(xl, ul, xr, ur, t):
        return [ul[0] - 1 - t, 0.1], [0, 1], [0.5 * ur[0], 0.3 * ur[1]], [1, 1]

    left, right = (
        [wb.Dirichlet(lambda t: 1 + t), wb.Neumann(-1)],
        [wb.Neumann(0), wb.Robin(3, 1, 0)],
    )
    lines = wb.method_of_lines(
        x,
        t,
        [1, 2],
        diffusion=[1, 0.1],
        velocity=[0.5, 0],
        reaction=reaction,
        left=left,
        right=right,
    )
    assert_allclose(wb.solve_pde(0, pde, [1, 2], boundary, x, t).u, lines.u, rtol=1e-6)


def test_a_nonlinear_flux_spreads_as_barenblatts_solution():
    def exact(x, t):
        return np.maximum(0, t ** (-1 / 3) - x**2 / (6 * t))

    x = np.linspace(0, 5, 201)
    field = wb.solve_pde(
        0, lambda x, t, u, ux: (1, u * ux, 0), exact(x, 1), closed, x, [1, 4], rtol=1e-6
    )
    assert np.abs(field.u[:, -1] - exact(x, 4)).mean() < 1e-4
    assert_allclose(*np.trapezoid(field.u, x, axis=0), rtol=1e-10)


def test_layers_in_a_hollow_sphere():
    def pde(r, t, u, ux):
        return 1, np.where(r < 1.5, 1, 4) * ux, 0

    r = np.linspace(1, 2, 101)
    resistance = np.where(r < 1.5, 1 - 1 / r, 1 / 3 + (2 / 3 - 1 / r) / 4)
    field = wb.solve_pde(2, pde, 0, lambda a, ul, b, ur, t: (ul, 0, ur - 1, 0), r, [0, 9])
    assert_allclose(field.u[:, -1], resistance / resistance[-1], atol=1e-5)


@pytest.mark.parametrize("size", [1e-9, 1e12])
def test_units_do_not_matter(size):
    def solve(size):
        return (
            wb.solve_pde(0, heat, 0, lambda a, ul, b, ur, t: (ul - size, 0, 0, 1), X, [0, 0.1]).u
            / size
        )

    assert_allclose(solve(size), solve(1), atol=1e-6)
    lines = wb.method_of_lines(X, [0, 0.1], 0, diffusion=1, left=wb.Dirichlet(size))
    assert_allclose(lines.u / size, solve(1), atol=1e-6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"m": 3}, "2 for a sphere"),
        ({"m": 1, "x": X - 1}, "radius"),
        ({"m": 2, "boundary": lambda a, ul, b, ur, t: (ul - 1, 0, 0, 1)}, "symmetry"),
        ({"m": 2, "u0": 0, "boundary": lambda a, ul, b, ur, t: (ul, 0, 0, 1)}, "symmetry"),
        ({"pde": lambda x, t, u, ux: (0, ux, 1)}, "elliptic"),
        ({"pde": lambda x, t, u, ux: (1, -u, 0)}, "Hyperbolic"),
        ({"pde": lambda x, t, u, ux: (1, -ux, 0)}, "backward diffusion"),
        ({"pde": lambda x, t, u, ux: (1, ux)}, "c, f, s"),
        ({"pde": lambda x, t, u, ux: (1, ux, 1 if x < 0.5 else 0)}, r"np\.where"),
        ({"boundary": lambda a, ul, b, ur, t: (0, 0, 0, 1)}, "p must fix"),
        ({"boundary": lambda a, ul, b, ur, t: (ul - ur, 0, ur - ul, 0)}, "Periodic"),
        ({"boundary": lambda a, ul, b, ur, t: (ul - 1, t > 0.5, 0, 1)}, "switches"),
        ({"boundary": lambda a, ul, b, ur, t: (0, 1)}, "pl, ql, pr, qr"),
    ],
)
def test_what_it_cannot_solve_is_refused_by_name(change, message):
    problem = {"m": 0, "pde": heat, "u0": 1, "boundary": closed, "x": X, "t": [0, 1]}
    with pytest.raises(ValueError, match=message):
        wb.solve_pde(**(problem | change))
