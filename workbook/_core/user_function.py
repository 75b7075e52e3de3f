"""The one way in which a user's function is called: a model, a payoff, a boundary or any other.

It gets a copy of each array, and a float for one number. Its result is a new array of the agreed
shape, or a float. Where it is undefined, `SolverError` is raised; its own errors pass unchanged.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
from numpy import ndarray

from .arguments import Array, brief, real_if_it_is
from .errors import DOMAIN_ADVICE, SolverError, blow_up, warn
from .mistakes import in_order, is_domain_error, names, suits, swapped

Model = Callable[..., Any]
State = Any  # a float for one equation, an array for a system
Rate = Callable[[float, State], State]

FLOAT = np.dtype(float)
SAMPLES = 16  # the most calls that are kept, to be repeated as a test of memory
FEW = 8  # points, below which a call on whole arrays gains nothing
_MASKED = np.ma.MaskedArray
_MEMORY = (
    "{} has a memory: it gave two different results for the same arguments, so the result cannot "
    "be trusted. Draw any random numbers beforehand. For a switch that remembers, solve up to "
    "each switch and start again."
)


class WrongShape(ValueError):
    """A result's shape is wrong, which is a fault of the function at any point."""


class UserFunction:
    """Calls `function` with the arguments named in `form`, such as "t, y", and then `args`.

    `remedy` says what it must return. `convert`, if given, makes the array from a result that has
    several parts. A `signed` result must not be a truth value. `hint` goes with its own errors.
    """

    def __init__(
        self,
        name: str,
        function: Model,
        form: str,
        args: Any = (),
        shape: tuple[int, ...] = (),
        remedy: str = "Return one number.",
        *,
        convert: Callable[[Any, tuple[Any, ...]], Array] | None = None,
        signed: bool = False,
        hint: str = "",
    ) -> None:
        if not callable(function):
            raise TypeError(
                f"{name} is {brief(function)}, not a function. Pass one by its name, with no "
                f"brackets, or write lambda {form}: ... {remedy}"
            )
        if not isinstance(args, tuple | list | Mapping):
            raise TypeError(
                f"args is {brief(args)}. Give a dict of the model's parameters, or a tuple of "
                "them in order. A single one needs a comma: args=(r,)."
            )
        self.name, self.shape, self.remedy = name, shape, remedy
        self.calls, self.takes_arrays = 0, True  # until it is seen not to
        self.own_error: ValueError | None = None  # the first that `probe` passed over
        self._form, self.convert = form.split(", "), convert
        self._signed, self._hint = signed, hint
        self._state = next((k for k, n in enumerate(self._form) if n in ("y", "u", "ul")), 0)
        self._function = partial(function, **args) if isinstance(args, Mapping) else function
        self._args = () if isinstance(args, Mapping) else tuple(args)
        self._call = in_order(self._function, self._form, name)
        self._samples: list[tuple[list[Any], Any]] = []
        self._stride, self._warned, self._sizes = 4, set[str](), set[int]()

    def __call__(self, *given: Any) -> State:
        """Return a finite result."""
        result = self.quick(*given)
        # A sum of squares settles it in a third of the time, unless that overflows.
        total = np.vdot(result, result) if self.shape else result
        if not (math.isfinite(total) or np.isfinite(result).all()):
            raise self._undefined(given, f"returned {brief(result)}")
        return result

    def quick(self, *given: Any) -> State:
        """Return a result that may be NaN or infinite. Whoever meets one then calls in full."""
        own = [a if type(a) is float else a.copy() if a.ndim else float(a) for a in given]
        try:
            returned = self._call(*own, *self._args)
        except Exception as error:
            self._explain(error, given)
            raise
        state = own[self._state]
        changed = type(state) is ndarray and state.tobytes() != given[self._state].tobytes()
        if changed and returned is not state:
            self._warn_of_writing()
        if self.convert:
            result: State = self.convert(returned, given)
        elif not self.shape and isinstance(returned, float):
            result = float(returned)
        else:
            result = self.numbers(returned, self.shape, given)
        if not self.calls % self._stride:
            self._remember(given, result)
        self.calls += 1
        return result

    def probe(self, *given: Any) -> State:
        """For a trial point that the solver has chosen: NaN where the function refuses it."""
        try:
            return self.quick(*given)
        except WrongShape:
            raise
        except (SolverError, ValueError) as error:
            if isinstance(error, ValueError) and all(np.isfinite(a).all() for a in given):
                self.own_error = self.own_error or error
            return np.full(self.shape, np.nan) if self.shape else np.nan

    def each(self, *given: Any) -> Array:
        """Probe many points, one at a time. Points lie along the last axis, in and out."""
        parts = (
            repeat(a) if type(a) is float else a.T if a.ndim > 1 else a.tolist() for a in given
        )
        results = [self.probe(*point) for point in zip(*parts, strict=False)]
        return np.array(results).reshape(len(results), *self.shape).T

    def propose(self, *given: Any) -> Array:
        """Like `each`, but in one call if the function takes whole arrays.

        It may run on them and mean something else, as with a sum. One point of each size of
        call is compared, which finds most such cases early. The caller must still confirm.
        """
        count = given[-1].shape[-1]
        if count < FEW:
            return self.each(*given)
        if self.takes_arrays:
            with suppress(Exception):  # it is written for one point, with math or if
                values = self.on_arrays(*given)
                if count in self._sizes:
                    return values
                self._sizes.add(count)
                point = slice(count // 3, count // 3 + 1)
                single = self.each(*(a if type(a) is float else a[..., point] for a in given))
                if agree(values[..., point], single, values):
                    return values
        self.takes_arrays = False
        return self.each(*given)

    def stop_proposing(self) -> bool:
        """Call only on single points from now on. Return whether anything had been proposed."""
        proposed, self._sizes, self.takes_arrays = bool(self._sizes), set(), False
        return proposed

    def on_arrays(self, *given: Any) -> Array:
        """One unexamined call, on points that lie along the last axis."""
        self.calls += 1
        returned = self._call(*(a if type(a) is float else a.copy() for a in given), *self._args)
        return rows(returned, (*self.shape[:1], given[-1].shape[-1]))

    def numbers(self, returned: Any, shape: tuple[int, ...], given: tuple[Any, ...] = ()) -> State:
        """Make a result, or a part of one, into real numbers of this shape."""
        try:
            result = np.array(returned.filled(np.nan) if type(returned) is _MASKED else returned)
        except ValueError:
            raise WrongShape(
                f"{self.name} returned {brief(returned)}, whose parts differ in length. "
                + self.remedy
            ) from None
        if result.dtype is not FLOAT:
            result = self._real(returned, real_if_it_is(result), given)
        if result.shape != shape:
            if result.squeeze().shape != tuple(n for n in shape if n != 1):
                raise WrongShape(self._wrong_shape(result))
            result = result.reshape(shape)
        return result if shape else float(result)

    @np.errstate(all="ignore")
    def has_memory(self) -> bool:
        """Repeat some earlier calls, in another order. Does any give another result?"""
        samples = self._samples[::-1]
        then = np.array([result for _, result in samples])
        now = np.array([self.probe(*given) for given, _ in samples])
        sizes = np.nan_to_num(np.abs(then))  # it may itself iterate, to a tolerance
        return (
            bool(samples)
            and (np.abs(now - then) > 1e-6 * (sizes + sizes[-1] + np.median(sizes, 0))).any()
        )

    def warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warn(message)

    def _remember(self, given: tuple[Any, ...], result: State) -> None:
        self._samples.append(([a if type(a) is float else a.copy() for a in given], result + 0.0))
        if len(self._samples) > SAMPLES:
            self._samples, self._stride = self._samples[::2], 2 * self._stride

    def _warn_of_writing(self) -> None:
        self.warn_once(
            f"{self.name} writes to {self._form[self._state]}, which is only a copy, so that does "
            "not change the solution. To make it jump, solve up to the jump and start again."
        )

    def _real(self, returned: Any, result: Any, given: tuple[Any, ...]) -> Array:
        kind = result.dtype.kind
        if kind == "c":
            raise self._undefined(given, "returned a complex number")
        if returned is None:
            raise TypeError(
                f"{self.name} returned None {self._place(given)}. End the function, and each "
                f"branch of an if, with return. {self.remedy}"
            )
        if kind == "b" and self._signed:
            raise TypeError(
                f"{self.name} returned {brief(returned)}, a truth value. Return a number that "
                "changes smoothly, such as y - 1 for y <= 1."
            )
        if kind not in "biuf" and not all(hasattr(x, "__float__") for x in result.ravel().tolist()):
            raise TypeError(f"{self.name} returned {brief(returned)}. {self.remedy}")
        return np.asarray(result, float)

    def _explain(self, error: Exception, given: tuple[Any, ...]) -> None:
        """Raise a clearer error if the cause is seen to be a common one."""
        if is_domain_error(error):
            raise self._undefined(given, f"failed ({error})", error) from error
        if not isinstance(error, TypeError | ValueError | IndexError | AttributeError):
            return
        form = ", ".join(self._form)
        if not suits(self._function, len(given) + len(self._args)):
            raise TypeError(
                f"{self.name} cannot be called as {self.name}({form}, *args): {error}. Write it as "
                f"def {self.name}({form}, a, b), with {self._form[0]} even if unused, and pass "
                "args=(a, b). Every function of a problem gets the same args."
            ) from None
        if self._works_swapped(given):
            raise swapped(self.name, self._form) from error
        if self.calls < SAMPLES:
            shapes = (
                f"{n} of shape {a.shape}"
                for n, a in zip(self._form, given, strict=True)
                if np.ndim(a)
            )
            error.add_note(
                f"{self.name} was called with {', '.join(shapes) or 'single numbers'}. {self._hint}"
            )

    def _works_swapped(self, given: tuple[Any, ...]) -> bool:
        """A model that has failed at once may be f(u, s), whose names do not show its order."""
        if self.calls or self._form[:2] != ["t", "y"] or names(self._function)[:1] == ["t"]:
            return False
        try:
            self.numbers(
                self._function(np.copy(given[1])[()], given[0], *given[2:], *self._args), self.shape
            )
        except Exception:
            return False
        return True

    def _wrong_shape(self, result: Array) -> str:
        return f"{self.name} returned shape {result.shape}. {self.remedy}"

    def _undefined(self, given: tuple[Any, ...], what: str, error: Any = None) -> SolverError:
        if isinstance(error, OverflowError) or (
            given and not np.abs(given[self._state]).max() < 1e100
        ):
            return blow_up(self._place(given))
        return SolverError(
            f"{self.name} {what} {self._place(given)}, and must be finite. {DOMAIN_ADVICE}"
        )

    def _place(self, given: tuple[Any, ...]) -> str:
        shown = ("t", self._form[self._state])
        pairs = zip(self._form, given, strict=False)
        return "at " + ", ".join(f"{name} = {brief(a)}" for name, a in pairs if name in shown)


class Rates(UserFunction):
    """The model itself: the rates of a state shaped like `y0`."""

    def __init__(self, f: Model, y0: Any, args: Any, form: str = "t, y", **options: Any) -> None:
        remedy = "Return a number for each variable."
        super().__init__("f", f, form, args, np.shape(y0), remedy, **options)

    def _wrong_shape(self, result: Array) -> str:
        if max(result.ndim, len(self.shape)) > 1:
            sizes = f"shape {result.shape}, but y0 has shape {self.shape}"
        else:
            values = "1 value" if result.size == 1 else f"{result.size} values"
            sizes = f"{values}, but y0 has {math.prod(self.shape)}"
        return f"f returned {sizes}. Return one rate for each variable."


@contextmanager
def without_memory(*functions: UserFunction | None) -> Iterator[None]:
    """An adaptive solver tries steps and takes them back, so a call must not affect the next."""
    try:
        yield
    except SolverError:
        for function in filter(None, functions):
            if function.has_memory():
                raise ValueError(_MEMORY.format(function.name)) from None
        raise
    for function in filter(None, functions):
        if function.has_memory():
            function.warn_once(_MEMORY.format(function.name))


def rows(returned: Any, shape: tuple[int, ...]) -> Array:
    """Stack a result for many points, in which each variable has a row or else a constant."""
    values = np.empty(shape)
    for row, part in zip(
        np.atleast_2d(values), returned if len(shape) > 1 else [returned], strict=True
    ):
        np.copyto(row, real_if_it_is(np.asarray(part)))
    return values


def agree(proposed: Array, single: Array, others: Array) -> bool:
    """Do two results differ only by rounding, beside the size of `others` of their kind?"""
    size = np.fmax.reduce(np.abs(others), axis=-1, keepdims=True, initial=0)
    close = np.abs(proposed - single) <= 1e-9 * np.abs(single) + 1e-12 * size
    return bool((close | ~(np.isfinite(proposed) | np.isfinite(single))).all())
