"""The Crank–Nicolson scheme for diffusion."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dpttrf, dpttrs

from ..._core.arguments import Array
from ..._core.errors import SolverError
from ..._core.user_function import Model
from .boundaries import NO_FLUX, Robin
from .diffusion import Diffusion
from .field import Field

CORRECTIONS = 60


def crank_nicolson(
    x: ArrayLike,
    t: ArrayLike,
    u0: Any,
    *,
    diffusion: ArrayLike,
    reaction: Model | None = None,
    left: Robin | Sequence[Robin] = NO_FLUX,
    right: Robin | Sequence[Robin] = NO_FLUX,
    substeps: int = 1,
    args: Sequence[Any] = (),
) -> Field:
    """Solve u_t = D·u_xx + reaction by Crank and Nicolson's scheme, of order 2 in time and space.

    A step of length k takes the rates at w, the mean of the old and the new values:

        w = u + (k/2)·(D·w_xx + reaction(w)),    new u = 2w − u.

    Diffusion is stable at any step, though rough data ring if D·k/h² is large. The reaction is
    found by repeated correction, which needs k times its fastest rate to be below about 1.5.

    Parameters
    ----------
    x, t, u0, diffusion, reaction, left, right, args
        As for `method_of_lines`.
    substeps : int
        The number of equal steps from one time in `t` to the next.

    Examples
    --------
    >>> x = np.linspace(0, np.pi, 201)
    >>> field = wb.crank_nicolson(x, [0, 1], np.cos, diffusion=1, substeps=100)
    >>> print(f"{field.u[0, -1]:.4f}")  # exp(-1)
    0.3679
    """
    equation = Diffusion(x, t, u0, diffusion, reaction, left, right, args)
    diffuse = _HalfStep(equation)

    def step(t: float, u: Array, k: float) -> Array:
        if reaction is None:
            w = diffuse(t, u, k)
            return w + w - u
        w = u
        for corrections in range(CORRECTIONS):
            w, guess = diffuse(t, u + k / 2 * equation.source(t + k / 2, w), k), w
            if corrections and _settled(w, guess, u):
                return 2 * w - u
            if not np.abs(w).max() < 1e100:
                break
        raise SolverError(
            f"At t = {t:.6g} the reaction is too fast for a step of {k:.3g}, or the solution "
            "blows up. Raise substeps, or use method_of_lines."
        )

    return equation.march(step, substeps)


def _settled(w: Array, guess: Array, u: Array) -> bool:
    """Is each species' last correction nothing beside its change in the step?"""
    correction, change, size = (np.abs(part).max(axis=1) for part in (w - guess, w - u, w))
    return bool((correction <= 1e-3 * change + 1e-12 * size).all())


class _HalfStep:
    """Solves w = start + (k/2)·D·w_xx. The matrix is factored again only if k changes."""

    def __init__(self, equation: Diffusion) -> None:
        self._equation, self._k = equation, 0.0
        self._diagonal, self._off = equation.symmetric_form()
        self._inflow = equation.D * [-1, 1] * ~equation.ends.fixed
        self._pull = equation.conductance[:, [0, -1]] * equation.ends.fixed
        self._volumes = np.tile(equation.mesh.volumes, (len(equation.D), 1))
        self._given: Array | None = None

    def __call__(self, t: float, start: Array, k: float) -> Array:
        equation = self._equation
        if abs(k - self._k) > 1e-9 * k:
            self._factor(k)
        if self._given is None or equation.ends.moving:
            self._given = (equation.ends.given(t) + equation.ends.given(t + k)) / 2
            self._supply = np.zeros((len(start), 4))
            self._supply[:, [0, 3]] = k / 2 * self._inflow * self._given
            self._supply[:, [1, 2]] = k / 2 * self._pull * self._given
            self._supplied = self._supply.any()
        mass = self._volumes * start
        if self._supplied:
            mass[:, :2] += self._supply[:, :2]
            mass[:, -2:] += self._supply[:, 2:]
        w: Array = dpttrs(*self._factors, mass.ravel(), overwrite_b=True)[0].reshape(start.shape)
        if equation.reaction is not None:  # which must see the prescribed values
            np.copyto(w[equation.outer], self._given, where=equation.ends.fixed)
        return w

    def _factor(self, k: float) -> None:
        volumes = self._volumes.ravel()
        *self._factors, failed = dpttrf(volumes + k / 2 * self._diagonal, k / 2 * self._off)
        self._k, self._given = k, None
        if failed:
            raise SolverError(
                f"A Robin end feeds growth too fast for a step of {k:.3g}. Raise substeps, or "
                "check its signs: u_x is along +x at both ends."
            )
