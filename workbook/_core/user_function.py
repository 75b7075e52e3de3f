"""Calls a user's model, and explains what is wrong when it misbehaves."""

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .arguments import Array, brief, extra_arguments, real_if_it_is
from .errors import SolverError

Model = Callable[..., Any]
State = Any  # a float for one equation, an array for a system
Rate = Callable[[float, State], State]

SWAPPED = "f seems to take its arguments in the order (y, t). Time comes first: def f(t, y)."
DOMAIN_ADVICE = (
    "Look for a division by zero, or for the root or logarithm of a negative number. "
    "If a variable has only just crossed zero, use max(y, 0) in its place."
)


class CheckedModel:
    """A model with its parameters. Each call returns new, finite rates in the shape of `y0`."""

    def __init__(self, f: Model, t0: float, y0: Array, args: Any) -> None:
        if not callable(f):
            raise TypeError(
                f"f is {brief(f)}, not a function. Pass the model by its name, with no brackets."
            )
        self.f, self.args, self.shape = f, extra_arguments(args), y0.shape
        self._worked = False
        if names_time_second(f):
            raise TypeError(SWAPPED)
        if y0.ndim == 2 and y0.shape[1] > 1:
            self._require_separate_runs(t0, y0)

    def __call__(self, t: float, y: State) -> State:
        try:
            rates = self.as_rates(self.f(t, self._own_copy(y), *self.args), t, y)
        except OverflowError:
            raise SolverError(blow_up(t, y)) from None
        except ArithmeticError as error:
            raise SolverError(f"f failed {place(t, y)}: {error}. {DOMAIN_ADVICE}") from error
        except (TypeError, ValueError, IndexError) as error:
            self._explain(error, t, y)
            raise
        if not all_finite(rates):
            if np.abs(y).max() > 1e100 or not np.isfinite(y).all():
                raise SolverError(blow_up(t, y))
            raise SolverError(
                f"f returned {brief(rates)} {place(t, y)}, but a rate must be finite (not NaN or "
                f"inf). Either the solution blows up here or f is undefined. {DOMAIN_ADVICE}"
            )
        self._worked = True
        return rates

    def _own_copy(self, y: State) -> State:
        return np.array(y, dtype=float) if self.shape else float(y)

    def as_rates(self, returned: Any, t: float, y: State) -> State:
        """Like `shaped`, but quick when nothing is wrong. One equation's rate is a float."""
        if not self.shape:
            return float(returned if isinstance(returned, float) else self.shaped(returned, t, y))
        try:
            rates = np.array(returned)
        except ValueError:  # its parts differ in length
            return self.shaped(returned, t, y)
        sound = rates.shape == self.shape and rates.dtype == np.float64
        return rates if sound else self.shaped(returned, t, y)

    def shaped(self, returned: Any, t: float, y: State) -> Array:
        if returned is None:
            raise TypeError(
                f"f returned None {place(t, y)}. End the function, and each branch of an if, "
                "with return and the rates."
            )
        if len(self.shape) == 2 and isinstance(returned, list | tuple):
            # In an ensemble, a constant rate stands for the same value in every run.
            returned = [np.full(self.shape[1], r) if np.isscalar(r) else r for r in returned]
        try:
            rates = real_if_it_is(np.array(returned))
        except ValueError:
            raise ValueError(
                f"f returned {brief(returned)}, whose parts differ in length. "
                "Return one rate for each variable."
            ) from None
        if rates.dtype.kind == "c":
            raise SolverError(f"f returned a complex number {place(t, y)}. {DOMAIN_ADVICE}")
        if rates.dtype.kind not in "biuf" and not all(
            hasattr(rate, "__float__") for rate in rates.ravel().tolist()
        ):
            raise TypeError(f"f returned {brief(returned)}. Return a number for each variable.")
        if rates.shape != self.shape:
            if np.squeeze(rates).shape != tuple(n for n in self.shape if n != 1):
                raise ValueError(_wrong_shape(rates.shape, self.shape))
            rates = rates.reshape(self.shape)
        return rates.astype(float, copy=False)

    def _explain(self, error: Exception, t: float, y: State) -> None:
        """Raise a clearer error than `error` if its cause is a common one."""
        text = str(error)
        if "math domain error" in text or text.startswith("expected a "):  # from the math module
            raise SolverError(f"f failed {place(t, y)}: {error}. {DOMAIN_ADVICE}") from error
        if self._worked:
            return
        if call_fault(self.f, 2 + len(self.args)):
            raise TypeError(
                f"f cannot be called with t, y and {len(self.args)} parameter(s): {error}. "
                "Write it as def f(t, y, a, b), with t even if unused, and pass args=(a, b)."
            ) from None
        if self._works_swapped(t, y):
            raise TypeError(f"{error} {SWAPPED}" if text.endswith(".") else SWAPPED) from None
        if not text.startswith("f returned"):
            kinds = ["one number", "an array of shape {}", "a whole ensemble, of shape {}"]
            advice = " Use NumPy's functions, not math, max or if." if len(self.shape) == 2 else ""
            given = kinds[len(self.shape)].format(self.shape)
            error.add_note(f"f was called with y as {given}, like y0.{advice}")

    def _works_swapped(self, t: float, y: State) -> bool:
        if _argument_names(self.f)[:1] == ("t",):
            return False
        try:
            self.shaped(self.f(self._own_copy(y), t, *self.args), t, y)
        except Exception:
            return False
        return True

    def _require_separate_runs(self, t0: float, y0: Array) -> None:
        """Refuse an ensemble whose runs affect each other, as after a sum with no axis."""
        before = self(t0, y0)
        for run in (0, -1):
            nudged = y0.copy()
            nudged[:, run] += 1e-3 * (np.abs(nudged[:, run]) + np.abs(y0).max()) + 1e-300
            try:
                change = np.abs(self(t0, nudged) - before)
            except (SolverError, ValueError):  # the nudge left the model's domain
                continue
            change[:, run] = 0
            if (change > 1e-12 * np.abs(before).max()).any():
                raise ValueError(
                    f"y0 has shape {y0.shape}, so each column is a separate run, but f lets one "
                    "run affect another. Write sums as y.sum(axis=0), or make y0 a flat list."
                )


def all_finite(values: State) -> bool:
    if isinstance(values, float):
        return math.isfinite(values)
    # The sum of squares settles it in a third of the time, unless that overflows.
    return math.isfinite(np.vdot(values, values)) or bool(np.isfinite(values).all())


def in_rows(returned: Any, rates: Array) -> Array:
    """Fill `rates` with what a model returned for many states: a row or a constant a variable."""
    if len(returned) != len(rates):
        raise ValueError(_wrong_shape((len(returned),), (len(rates),)))
    for k, values in enumerate(returned):
        np.copyto(rates[k], real_if_it_is(np.asarray(values)))
    return rates


def call_fault(function: Any, count: int) -> str:
    """Say why `function` cannot be called with so many arguments, or nothing if it can."""
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError as error:
        return str(error)
    except ValueError:  # a compiled function with no signature
        pass
    return ""


def place(t: float, y: State) -> str:
    return f"at t = {t:.6g}, y = {brief(y)}"


def blow_up(t: float, y: State) -> str:
    return f"The solution blows up: it grows too large for a float {place(t, y)}."


def _argument_names(f: Model) -> tuple[str, ...]:
    return f.__code__.co_varnames[: f.__code__.co_argcount] if inspect.isfunction(f) else ()


def names_time_second(f: Model) -> bool:
    """Spot f(y, t) by its names: with one equation it would run, and give a wrong answer."""
    names = _argument_names(f)
    return len(names) > 1 and names[1] in ("t", "time") and names[0] not in ("t", "time")


def _wrong_shape(got: tuple[int, ...], wanted: tuple[int, ...]) -> str:
    if len(got) > 1 or len(wanted) > 1:
        sizes = f"shape {got}, but y0 has shape {wanted}"
    else:
        count = got[0] if got else 1
        sizes = f"{count} value{'s' * (count != 1)}, but y0 has {wanted[0] if wanted else 1}"
    return f"f returned {sizes}. Return one rate for each variable."
