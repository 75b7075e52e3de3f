"""The model itself, which is the function that a solver calls most."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .arguments import Array
from .user_function import FLOAT, MASKED, Model, Rate, UserFunction


class Rates(UserFunction):
    """It returns the rates of a state shaped like `y0`."""

    def __init__(self, f: Model, y0: Any, args: Any, form: str = "t, y", **options: Any) -> None:
        remedy = "Return a number for each variable."
        super().__init__("f", f, form, args, np.shape(y0), remedy, **options)
        self._stride = 16  # it is called so often that fewer samples do

    def hurried(self, note: Callable[[float], None], otherwise: Rate) -> Rate:
        """`quick` for a system's usual case, in half the time, with a `note` of each call's time.

        The rest go to `otherwise`. The model's errors are not explained: the solver must then
        call again in full.
        """
        f, args, array = self._call, self._args, np.array

        def rate(t: float, y: Array) -> Any:
            if self.calls % self._stride:
                self.calls += 1
                state = y.copy()
                returned = f(t, state, *args) if args else f(t, state)
                if type(returned) is not MASKED and state.tobytes() == y.tobytes():
                    rates = array(returned)
                    if rates.dtype is FLOAT:  # LSODA itself refuses a wrong shape
                        note(t)
                        return rates
            return otherwise(t, y)

        return rate

    def _wrong_shape(self, result: Array) -> str:
        if max(result.ndim, len(self.shape)) > 1:
            sizes = f"shape {result.shape}, but y0 has shape {self.shape}"
        else:
            values = "1 value" if result.size == 1 else f"{result.size} values"
            sizes = f"{values}, but y0 has {math.prod(self.shape)}"
        return f"f returned {sizes}. Return one rate for each variable."
