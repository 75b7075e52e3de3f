"""Choices and constraints, as the user writes them and as the solver calls them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core.arguments import Array, brief, real_if_it_is
from ..._core.errors import SolverError
from ..._core.user_function import DOMAIN_ADVICE, Model, call_fault, names_time_second, place
from .._shared.plain_floats import floats_will_do


@dataclass(frozen=True)
class Choice:
    """Two or more options, of which those with the highest payoff are taken.

    Adds ``sum(u[i] * effects[i])`` to the rates, where the weights u are not negative, add up to
    1, and are zero for each option that pays less than the best.

    Parameters
    ----------
    payoffs : function
        ``payoffs(t, y, *args)`` returns one number for each option.
    effects : function
        ``effects(t, y, *args)`` returns, for each option, what it adds to the rates.

    Examples
    --------
    >>> minus_sign = wb.Choice(payoffs=lambda t, y: [y, -y], effects=lambda t, y: [-1, 1])
    """

    payoffs: Model
    effects: Model

    def __post_init__(self) -> None:
        _require_function("payoffs", self.payoffs)
        _require_function("effects", self.effects)


@dataclass(frozen=True)
class Constraint:
    """Keeps ``value <= 0``, by taking ``m * direction`` from the rates with m >= 0 as needed.

    Parameters
    ----------
    value : function
        ``value(t, y, *args)`` returns one number.
    direction : function, optional
        ``direction(t, y, *args)`` is shaped like y. By default it is the gradient of `value`,
        which makes the projection orthogonal.

    Examples
    --------
    >>> crowding = wb.Constraint(value=lambda t, y: y.sum() - 1, direction=lambda t, y: y)
    """

    value: Model
    direction: Model | None = None

    def __post_init__(self) -> None:
        _require_function("value", self.value)
        if self.direction is not None:
            _require_function("direction", self.direction)


def _require_function(name: str, function: Any) -> None:
    if not callable(function):
        raise TypeError(
            f"{name} is {brief(function)}, not a function. Write lambda t, y: ... even if it "
            "is constant."
        )
    if names_time_second(function):
        raise TypeError(f"{name} seems to take (y, t). Time comes first: def {name}(t, y).")


class Term:
    """One of the user's functions, called with a flat state. Each call returns a new array."""

    def __init__(
        self, name: str, function: Model, args: tuple[Any, ...], y0: Array, shape: tuple[int, ...]
    ) -> None:
        if fault := call_fault(function, 2 + len(args)):
            raise TypeError(
                f"{name} cannot be called with t, y and {len(args)} parameter(s): {fault}. "
                "Every function of a switching model takes (t, y, *args), with the same args."
            )
        self.name, self.shape, self._function, self._args = name, shape, function, args
        self._own_copy: Any = np.ndarray.copy if y0.ndim else np.ndarray.item
        plain = y0.ndim and floats_will_do(function, args)
        self._quick_copy: Any = np.ndarray.tolist if plain else self._own_copy

    def __call__(self, t: float, y: Array) -> Array:
        """Quick, and may return NaN. Whoever meets one calls `checked` for the reason."""
        try:
            state, args = self._quick_copy(y), self._args
            result = np.array(
                self._function(t, state, *args) if args else self._function(t, state), float
            )
            if result.shape == self.shape:
                return result
            if self.shape[-1] == 1 and result.shape == self.shape[:-1]:
                return result[..., None]
        except Exception:  # the checked call meets it again
            pass
        return self.checked(t, y)

    def checked(self, t: float, y: Array) -> Array:
        result = self.numbers(t, y)
        if result.squeeze().shape != tuple(n for n in self.shape if n != 1):
            raise ValueError(f"{self.name} returned {brief(result)}. {self._wanted()}")
        return result.reshape(self.shape)

    def numbers(self, t: float, y: Array) -> Array:
        """Call the function, and insist on finite numbers of any shape."""
        state = self._own_copy(y)
        try:
            returned = self._function(t, self._own_copy(y), *self._args)
        except (ArithmeticError, ValueError) as error:
            if isinstance(error, ValueError) and not str(error).startswith(("math", "expected a ")):
                raise
            raise SolverError(
                f"{self.name} failed {place(t, state)}: {error}. {DOMAIN_ADVICE}"
            ) from error
        try:
            result = real_if_it_is(np.array(returned))
        except ValueError:
            raise ValueError(f"{self.name} returned {brief(returned)}. {self._wanted()}") from None
        if result.dtype.kind == "b":
            raise TypeError(
                f"{self.name} returned {brief(returned)}, a truth value. Return a number that "
                "changes smoothly: for y <= 1, return y - 1."
            )
        if result.dtype.kind not in "iufc":
            raise TypeError(f"{self.name} returned {brief(returned)}. {self._wanted()}")
        if result.dtype.kind == "c" or not np.isfinite(result).all():
            raise SolverError(
                f"{self.name} returned {brief(result)} {place(t, state)}. {DOMAIN_ADVICE}"
            )
        return result.astype(float)

    def _wanted(self) -> str:
        kind = self.name.rpartition(".")[2]
        if kind == "effects":
            options, n = self.shape
            return f"Return {options} effects, one for each payoff, of {n} number(s) each, like y."
        return {
            "payoffs": "Return a flat list of numbers, one for each option, always as many.",
            "value": "Return one number. For several limits, give several constraints.",
        }.get(kind, f"Return {self.shape[0]} number(s), one for each variable.")
