"""Tells whether a model may be given a list of floats, on which it runs three times as fast.

It may if it cannot notice: it only takes `y` apart, and does arithmetic on the parts. Comparisons
must go straight into an `if`, since NumPy's truth values add and negate differently from Python's.
What else differs, such as a division by zero, raises, and the solver then starts again on arrays.
"""

import dis
import inspect
import math
from functools import lru_cache
from numbers import Real
from types import CodeType
from typing import Any

import numpy as np

from ..._core.user_function import Model


def floats_will_do(f: Model, args: tuple[Any, ...]) -> bool:
    if not (inspect.isfunction(f) and f.__code__.co_argcount > 1 and _is_arithmetic(f.__code__)):
        return False
    try:
        enclosed = [cell.cell_contents for cell in f.__closure__ or ()]
    except ValueError:  # a name that has no value yet
        return False
    named = [f.__globals__.get(name, 0) for name in f.__code__.co_names]
    defaults = [*(f.__defaults__ or ()), *(f.__kwdefaults__ or {}).values()]
    return all(map(_hides_no_code, [*args, *defaults, *enclosed, *named]))


def _hides_no_code(value: Any) -> bool:
    known = isinstance(value, Real | np.ndarray | np.ufunc) or value is math or value is np
    return known or inspect.isbuiltin(value)


@lru_cache(maxsize=256)
def _is_arithmetic(code: CodeType) -> bool:
    state = code.co_varnames[1]
    operations = list(dis.get_instructions(code))
    for i, operation in enumerate(operations):
        if operation.opname in ("MAKE_FUNCTION", "IMPORT_NAME"):
            return False
        if operation.opname == "COMPARE_OP" and "POP_JUMP" not in operations[i + 1].opname:
            return False
        # Newer Pythons join two loads or stores into one operation, which has two names.
        names = operation.argval if isinstance(operation.argval, tuple) else (operation.argval,)
        if state in names:
            loaded_last = "LOAD_FAST" in operation.opname and names.index(state) == len(names) - 1
            if not (loaded_last and _takes_items(operations[i + 1 : i + 3])):
                return False
    return True


def _takes_items(following: list[dis.Instruction]) -> bool:
    if following[0].opname == "UNPACK_SEQUENCE":
        return True
    return (
        following[0].opname in ("LOAD_CONST", "LOAD_SMALL_INT")
        and type(following[0].argval) is int
        and (following[1].opname == "BINARY_SUBSCR" or following[1].argrepr == "[]")
    )
