"""What differs from one version of NumPy or SciPy to another must not show."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import workbook as wb
from workbook.course.checking.values import plain

X = np.linspace(0, 1, 11)
# Each is given the number 2 as a real eigenvalue: a float, or from NumPy 2.5 on, 2 + 0j.
USES = {
    "a start": lambda k: wb.solve_ode(lambda t, y: -y, (0, 1), [k, 1])(1),
    "a span": lambda k: wb.solve_ode(lambda t, y: -y, (0, k), 1).y,
    "a time": lambda k: wb.solve_ode(lambda t, y: -y, (0, 3), 1)(k),
    "one rate": lambda k: wb.solve_ode(lambda t, y: -k * y, (0, 1), 1)(1),
    "rates": lambda k: wb.solve_ode(lambda t, y: -k * y, (0, 1), [1, 2])(1),
    "an ensemble": lambda k: wb.solve_ode(lambda t, y: [-k * y[0]], (0, 1), [[1, 2]])(1),
    "rk4": lambda k: wb.rk4(lambda t, y: -k * y, (0, 1), [k, 1], steps=10).y,
    "a delay": lambda k: wb.solve_dde(lambda t, y, late: -k * late, (0, 3), k, k / 2)(3),
    "a reaction": lambda k: (
        wb.method_of_lines(X, [0, 1], k + X, diffusion=k, reaction=lambda t, x, u: -k * u).u
    ),
    "a flux": lambda k: (
        wb.solve_pde(
            0,
            lambda x, t, u, slope: (1, k * slope, -k * u),
            lambda x: k + x,
            lambda xl, ul, xr, ur, t: (ul - k, 0, 0, 1),
            X,
            [0, 1],
        ).u
    ),
    "a cost": lambda k: (
        wb.solve_control(
            lambda t, y, u: k * u, lambda t, y, u: k * y**2 + u**2, (0, 1), k, bounds=(-1, 1)
        ).objective
    ),
    "a constraint": lambda k: wb.solve_switching(
        lambda t, y: k, (0, 3), 0, constraints=[wb.Constraint(lambda t, y: y - k)]
    )(3),
    "a jacobian": lambda k: wb.jacobian(lambda t, y: k * y**2, [k, 1]),
    "equilibria": lambda k: [e.y for e in wb.equilibria(lambda t, y: y * (k - y), (0, 2 * k))],
    "a fit": lambda k: wb.fit(lambda t, a: k * a * t, X, 3 * X, {"a": k}).params["a"],
    "a polynomial": lambda k: wb.routh_hurwitz([1, k, k]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", USES)
def test_a_complex_number_with_no_imaginary_part_is_real(name):
    result = USES[name](np.complex128(2))
    assert not np.iscomplexobj(result)
    assert_allclose(result, USES[name](2.0), rtol=1e-6)


def test_any_imaginary_part_is_refused():
    with pytest.raises(TypeError, match="Give real numbers"):
        wb.solve_ode(lambda t, y: -y, (0, 1), [2 + 1e-30j, 1])


def test_an_answer_with_no_imaginary_part_is_real():
    assert repr(plain(np.array([2 + 0j, 1j]))) == "[2.0, 1j]"


BLOWING_UP = """
import numpy as np, workbook as wb

def square(t, *rest):
    if not said:
        said.append(print("from the model", flush=True))
    return rest[-1] ** 2

for solve in (
    lambda: wb.solve_ode(square, (0, 2), 1),
    lambda: wb.method_of_lines(np.linspace(0, 1, 5), [0, 2], 1, diffusion=1, reaction=square),
    lambda: wb.solve_switching(square, (0, 2), 1, constraints=[wb.Constraint(lambda t, y: -y)]),
):
    said = []
    try:
        solve()
    except wb.SolverError:
        print("raised", flush=True)
"""


def test_a_blow_up_prints_nothing_of_its_own():
    printed = subprocess.check_output([sys.executable, "-c", BLOWING_UP], text=True)
    assert printed.splitlines() == ["from the model", "raised"] * 3
