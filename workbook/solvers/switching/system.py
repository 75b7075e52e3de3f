"""A switching model, with its choices and constraints put in one form.

Each option and each constraint is one *entry*. An entry has a level (its payoff, or its value),
a push (its effect, or minus its direction) and an amount z (its weight, or its multiplier). Then

    y' = f + z @ pushes.
"""

import math
from contextlib import suppress
from itertools import accumulate
from typing import Any

import numpy as np

from ..._core.arguments import Array, brief
from ..._core.errors import SolverError
from ..._core.rates import Rates
from ..._core.user_function import Model, UserFunction
from .gradients import EPS, Gradient
from .structure import Structure
from .terms import Choice, Constraint, Term


class System:
    def __init__(
        self, f: Model, t0: float, y0: Array, choices: Any, constraints: Any, args: Any
    ) -> None:
        self.shape, self.evaluations, y, n = y0.shape, 0, y0.ravel(), y0.size

        def term(name: str, function: Model, shape: tuple[int, ...], remedy: str) -> Term:
            signed = name.endswith("value")
            called = UserFunction(name, function, "t, y", args, shape, remedy, signed=signed)
            return Term(called, y0)

        self.f = Term(Rates(f, y, args), y0)
        self.f.finite(t0, y)
        self.payoffs, self.effects, self.values = [], [], []
        for c, choice in enumerate(_list_of(Choice, "choices", choices)):
            payoffs = _payoffs(f"choices[{c}].payoffs", choice.payoffs, t0, y0, args)
            self.payoffs.append(Term(payoffs, y0))
            (count,) = self.payoffs[-1].shape
            remedy = f"Return {count} effects, one for each payoff, of {n} number(s) each, like y."
            self.effects.append(term(f"choices[{c}].effects", choice.effects, (count, n), remedy))
        self.directions: list[Term | None] = []
        for j, constraint in enumerate(_list_of(Constraint, "constraints", constraints)):
            name, direction = f"constraints[{j}]", constraint.direction
            remedy = "Return one number. For several limits, give several constraints."
            self.values.append(term(f"{name}.value", constraint.value, (1,), remedy))
            remedy = f"Return {n} number(s), one for each variable."
            self.directions.append(direction and term(f"{name}.direction", direction, (n,), remedy))
        for each in (*self.payoffs, *self.effects, *self.values):
            each.finite(t0, y)
        for given in filter(None, self.directions):
            with suppress(SolverError):  # it need only be defined on its own boundary
                given.finite(t0, y)
        terms = (self.f, *self.payoffs, *self.effects, *self.values, *self.directions)
        self.functions = [each.function for each in filter(None, terms)]
        self.derivatives = [Gradient(each) for each in (*self.payoffs, *self.values)]
        # Where each choice's entries start, and after them the constraints'.
        self.first = [0, *accumulate(payoffs.shape[0] for payoffs in self.payoffs)]
        self.size = self.first[-1] + len(self.values)
        self.period = (t0, t0)  # the times, between two breaks, at which the model may be called

    def state(self, y: Array) -> Any:
        """A flat state in the shape of y0."""
        return y.reshape(self.shape).copy()[()]

    def speed(self, t: float, y: Array) -> Array:
        """How fast each variable can change, whatever is chosen."""
        speed = np.abs(self.f.finite(t, y))
        return np.asarray(speed + sum(np.abs(e.finite(t, y)).max(axis=0) for e in self.effects))

    def calibrate(self, t: float, y: Array, sizes: Array) -> None:
        for gradient in self.derivatives:
            gradient.calibrate(t, y, sizes, self.period)

    def levels(self, t: float, y: Array) -> Array:
        levels = np.concatenate([g.term.quick(t, y) for g in self.derivatives] or [y[:0]])
        if not math.isfinite(levels.dot(levels)):
            for gradient in self.derivatives:
                gradient.term.finite(t, y)
        return levels

    def gradients(self, t: float, y: Array) -> Array:
        """A row for each entry's level. Column 0 is the derivative in time."""
        rows = [gradient(t, y) for gradient in self.derivatives]
        return np.concatenate(rows or [np.zeros((0, 1 + len(y)))])

    def direction(self, j: int, t: float, y: Array) -> Array:
        given = self.directions[j]
        return given.quick(t, y) if given else self.derivatives[len(self.payoffs) + j](t, y)[0, 1:]

    def entries(self, structure: Structure) -> list[int]:
        options = [self.first[c] + i for c, tied in enumerate(structure.options) for i in tied]
        return options + [self.first[-1] + j for j in structure.active]

    def structure(self, entries: Any) -> Structure:
        """The structure made of the entries that are true."""
        parts = np.split(entries, self.first[1:])
        *options, active = (tuple(np.flatnonzero(part).tolist()) for part in parts)
        return Structure(tuple(options), active)

    def comparisons(self, structure: Structure) -> tuple[Array, Array, Array]:
        """Return (z0, on, off). The amounts are z0 + unknowns @ on.

        `on @ levels` is zero in this structure, and `off @ levels` must not become positive. Each
        row measures an option against the first one in use, or a constraint against zero.
        """
        rows, z0 = np.eye(self.size), np.zeros(self.size)
        for c, tied in enumerate(structure.options):
            leader = self.first[c] + tied[0]
            rows[self.first[c] : self.first[c + 1], leader] -= 1
            z0[leader] = 1
        used = np.zeros(self.size, bool)
        used[self.entries(structure)] = True
        return z0, rows[used & (z0 == 0)], rows[~used]


class Accuracy:
    """What is too small to matter, for a state, a velocity and the level of a surface."""

    def __init__(
        self,
        rtol: float,
        atol: Array,
        span: tuple[float, float],
        max_step: float,
        stops: list[float],
    ) -> None:
        self.stops = stops  # no step passes over one
        self.rtol, self.atol, self.length = rtol, atol.ravel(), span[1] - span[0]
        self.max_step, self.resolution = max_step, 32 * math.ulp(abs(span[0]) + self.length)

    def state(self, y: Array) -> Array:
        return np.asarray(self.atol + self.rtol * np.abs(y))

    def velocity(self, y: Array, terms: Array) -> Array:
        """Lost in the rounding of its `terms`, or too slow to matter in the whole span."""
        return np.asarray(1e-10 * terms + self.state(y) / self.length)

    def level(self, t: float, y: Array, rows: Array, levels: Array, gradients: Array) -> Array:
        """For each of `rows @ levels`."""
        tolerance = np.abs(rows @ gradients[:, 1:]) @ self.state(y)
        return np.asarray(tolerance + np.abs(rows) @ rounding(t, y, levels, gradients))


def rounding(t: float, y: Array, levels: Array, gradients: Array) -> Array:
    terms = np.abs(levels) + np.abs(gradients) @ np.abs(np.concatenate([[t], y]))
    return np.asarray(16 * EPS * terms)


def _payoffs(name: str, function: Model, t0: float, y0: Array, args: Any) -> UserFunction:
    """Their first call shows how many options there are."""
    remedy = "Return a flat list of numbers, one for each option, always as many."
    payoffs = UserFunction(name, function, "t, y", args, remedy=remedy, signed=True)
    payoffs.convert = lambda got, given: payoffs.numbers(got, (np.array(got, object).size,), given)
    first = payoffs.quick(t0, y0)
    if len(first) < 2:
        raise ValueError(
            f"{name} returned {brief(first)}. Return one payoff for each of two or more options: "
            "for a switch at c = 0, return [c, 0]."
        )
    payoffs.shape, payoffs.convert = first.shape, None
    return payoffs


def _list_of(kind: type, name: str, given: Any) -> list[Any]:
    items = list(given) if hasattr(given, "__iter__") else [given]
    if not all(isinstance(item, kind) for item in items):
        raise TypeError(f"{name} is {brief(given)}. Give a list of wb.{kind.__name__}(...).")
    return items
