"""Times rivals in turn, so that a change in the machine's speed affects them all alike."""

import os
import sys
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from types import FrameType
from typing import Any

Call = Callable[[], object]


def milliseconds(call: Call) -> float:
    """The processor time of one call, with that of any compiler that it starts."""
    children, start = sum(os.times()[2:4]), time.process_time()
    call()
    return 1e3 * (time.process_time() - start + sum(os.times()[2:4]) - children)


def interleaved(rivals: Mapping[str, Call], rounds: int) -> dict[str, float]:
    """Return each rival's median time in milliseconds, after one call to warm up."""
    times: dict[str, list[float]] = {name: [] for name in rivals}
    for _ in range(rounds + 1):
        for name, call in rivals.items():
            times[name].append(milliseconds(call))
    return {name: median(taken[1:]) for name, taken in times.items()}


def first_call(call: Call) -> float:
    """The time of `call` in a new process, which has done its imports but compiled nothing."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(milliseconds, call).result()


def floor(solve: Call, *model: Any) -> Call:
    """Note each call of the model's functions in `solve`, and return a replay of them alone."""
    functions, calls = {function.__code__: function for function in model}, []

    def note(frame: FrameType, event: str, _: Any) -> None:
        if event == "call" and (code := frame.f_code) in functions:
            names = code.co_varnames[: code.co_argcount]
            calls.append((functions[code], [frame.f_locals[name] for name in names]))

    sys.setprofile(note)
    try:
        solve()
    finally:
        sys.setprofile(None)

    def replay() -> None:
        for function, arguments in calls:
            function(*arguments)

    return replay
