"""Choices and constraints, as the user writes them and as the solver calls them."""

from dataclasses import dataclass
from typing import Any

from ..._core.arguments import Array
from ..._core.mistakes import misplaced, swapped
from ..._core.user_function import Model, Rate, UserFunction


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
    if misplaced(function, ["t", "y"]):
        raise swapped(name, ["t", "y"])
    UserFunction(name, function, "t, y", remedy="It needs one even if it is constant.")


class Term:
    """One of the user's functions, as the solver calls it: with a flat state."""

    def __init__(self, function: UserFunction, y0: Array) -> None:
        self.function, self.name, self.shape = function, function.name, function.shape
        calls: list[Rate] = [function.quick, function, function.probe]
        self.quick, self.finite, self.probe = calls if y0.ndim else map(_on_one_number, calls)


def _on_one_number(call: Rate) -> Rate:
    return lambda t, y: call(t, y.item())
