"""The method of lines: one ordinary differential equation for each node."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arguments import Array, brief, real_array
from ..._core.user_function import Model
from .banded import BandedIntegrator
from .boundaries import NO_FLUX, Robin
from .diffusion import Diffusion
from .field import Field, profile
from .lag_by_lag import Past, lag_by_lag


@np.errstate(all="ignore")  # overflow and NaN are reported as errors
def method_of_lines(
    x: ArrayLike,
    t: ArrayLike,
    u0: Any,
    *,
    diffusion: ArrayLike,
    reaction: Model | None = None,
    left: Robin | Sequence[Robin] = NO_FLUX,
    right: Robin | Sequence[Robin] = NO_FLUX,
    velocity: ArrayLike = 0,
    lag: float | None = None,
    history: Any = None,
    args: Sequence[Any] = (),
    rtol: float = 1e-8,
    atol: ArrayLike = 1e-10,
) -> Field:
    """Solve u_t + v·u_x = D·u_xx + reaction, to order 2 in space and adaptively in time.

    Parameters
    ----------
    x : array
        The nodes, both ends included. They need not be evenly spaced.
    t : array
        The times to report. The first is the start.
    u0 : number, array or function of x
        The start. For a system, a list with one of these for each species.
    diffusion, velocity : number, or one for each species
        D and v.
    reaction : function, optional
        ``reaction(x, t, u, *args)``, on whole arrays. With a lag it is
        ``reaction(x, t, u, lagged, *args)``.
    left, right : Dirichlet, Neumann or Robin, or one for each species
        By default u_x = 0.
    lag : float, optional
        The delay of `lagged`.
    history : function, optional
        ``history(x, t)`` before the start, or a constant like `u0`. By default it is `u0`.
    args : tuple
        The reaction's parameters.
    rtol, atol : float
        Tolerances for the steps in time, as for `solve_ode`. The mesh has an error of its own.

    Examples
    --------
    >>> x = np.linspace(0, 1, 5)
    >>> ends = {"left": wb.Dirichlet(1), "right": wb.Robin(1, 1, 0)}
    >>> wb.method_of_lines(x, [0, 20], 0, diffusion=1, **ends).u[:, -1].round(4)
    array([1.   , 0.875, 0.75 , 0.625, 0.5  ])
    """
    equation = Diffusion(x, t, u0, diffusion, reaction, left, right, args, velocity)
    delay = _delay(lag, history)
    _warn_if_coarse(equation)
    layout = equation.layout
    past = _past(equation, history if delay else None)
    moves, pinned = np.ones_like(layout.u0), equation.ends.fixed.any()
    moves[equation.outer] = ~equation.ends.fixed

    def rate(t: float, u: Array, *lagged: Array) -> Array:
        u = equation.pin(t, u)
        rates = equation.transport(t, u) + equation.source(t, u, *lagged)
        return rates * moves if pinned else rates

    def undelayed(t: float, u: Array) -> Array:
        return rate(t, u) if delay is None else rate(t, u, u)

    def frames_until(times: Array) -> Array:
        start = equation.pin(times[0], layout.u0.copy())
        if delay:
            frames = lag_by_lag(integrator, rate, times, start, delay, past)
        else:
            frames = integrator.run(rate if delay is None else undelayed, times, start)
        for time, frame in zip(times.tolist(), frames, strict=True):
            equation.pin(time, frame)
        return frames

    first = (lambda t, u: rate(t, u, past(t - delay))) if delay else undelayed
    integrator = BandedIntegrator(layout, len(layout.u0), rtol, atol, first)
    return integrator.field(frames_until)


def _delay(lag: Any, history: Any) -> float | None:
    if lag is None:
        if history is not None:
            raise ValueError("history is given, but lag is not. Give both, or neither.")
        return None
    value = real_array("lag", lag)
    if value.ndim or value < 0:
        raise ValueError(f"lag is {brief(lag)}. Give one number, 0 or more.")
    return float(value)


def _past(equation: Diffusion, history: Any) -> Past:
    layout = equation.layout

    def checked(given: Any) -> Array:
        values = profile("history", given, layout.x)
        if values.shape not in (layout.u0.shape, layout.x.shape):
            raise ValueError(f"history has shape {values.shape}. Give it the shape of u0.")
        return np.broadcast_to(values, layout.u0.shape)

    if callable(history):
        return lambda t: checked(lambda x: history(x, min(t, layout.t[0])))
    constant = layout.u0 if history is None else checked(history)
    return lambda t: constant


def _warn_if_coarse(equation: Diffusion) -> None:
    """Central differences wiggle where flow crosses a gap faster than diffusion can smooth it."""
    mesh, flowing = equation.mesh, equation.v != 0
    widest = (2 * equation.D[flowing] / np.abs(equation.v[flowing])).min(initial=math.inf)
    if mesh.gaps.max() > widest * (1 + 1e-9):
        remedy = (
            f"Keep the nodes within {widest:.3g} of each other."
            if widest
            else "Add some diffusion."
        )
        warnings.warn(
            f"The flow is too fast for this mesh (|v|·h/D is above 2), so a steep front will have "
            f"false wiggles. {remedy}",
            stacklevel=4,
        )
