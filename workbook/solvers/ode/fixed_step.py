"""The three fixed-step methods that the course derives. Each shows its step as a formula."""

from numpy.typing import ArrayLike

from ..._core.arguments import Args
from ..._core.user_function import Model, Rate, State
from .._shared.solution import Solution
from .marching import march


def euler(f: Model, t_span: ArrayLike, y0: ArrayLike, *, steps: int, args: Args = ()) -> Solution:
    """Solve y' = f(t, y) by Euler's method, of order 1.

    Parameters
    ----------
    f : function
        The model, ``f(t, y, *args)``. It returns one rate for each variable.
    t_span : (start, end)
        The end may lie before the start.
    y0 : number or array
        The state at the start.
    steps : int
        The number of equal steps. Each calls `f` once.
    args : tuple or dict
        The model's parameters, in order or by name.

    Examples
    --------
    >>> wb.euler(lambda t, y: y, (0, 1), 1, steps=2).y.round(4)
    array([1.  , 1.5 , 2.25])
    """

    def step(f: Rate, t: float, y: State, h: float) -> State:
        """Follow the slope at the start for the whole step."""
        return y + h * f(t, y)

    return march(step, f, t_span, y0, steps, args)


def heun(f: Model, t_span: ArrayLike, y0: ArrayLike, *, steps: int, args: Args = ()) -> Solution:
    """Solve y' = f(t, y) by Heun's method, of order 2.

    Parameters
    ----------
    f, t_span, y0, args
        As for `euler`.
    steps : int
        The number of equal steps. Each calls `f` twice.

    Examples
    --------
    >>> wb.heun(lambda t, y: y, (0, 1), 1, steps=2).y.round(4)
    array([1.    , 1.625 , 2.6406])
    """

    def step(f: Rate, t: float, y: State, h: float) -> State:
        """Predict with Euler's method, then correct with the mean of both slopes."""
        slope = f(t, y)
        predicted = y + h * slope
        return y + h * (slope + f(t + h, predicted)) / 2

    return march(step, f, t_span, y0, steps, args)


def rk4(f: Model, t_span: ArrayLike, y0: ArrayLike, *, steps: int, args: Args = ()) -> Solution:
    """Solve y' = f(t, y) by the classical Runge–Kutta method, of order 4.

    Parameters
    ----------
    f, t_span, y0, args
        As for `euler`.
    steps : int
        The number of equal steps. Each calls `f` four times.

    Examples
    --------
    >>> wb.rk4(lambda t, y: y, (0, 1), 1, steps=2).y.round(4)
    array([1.    , 1.6484, 2.7173])
    """

    def step(f: Rate, t: float, y: State, h: float) -> State:
        """Average four slopes: one at the start, two in the middle, one at the end."""
        k1 = f(t, y)
        k2 = f(t + h / 2, y + h * k1 / 2)
        k3 = f(t + h / 2, y + h * k2 / 2)
        k4 = f(t + h, y + h * k3)
        return y + h * (k1 + 2 * k2 + 2 * k3 + k4) / 6

    return march(step, f, t_span, y0, steps, args)
