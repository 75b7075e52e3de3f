"""The kernel that runs one submission. It never sees a right value, and reaches no verdict.

It reads one request a line, as JSON, and answers in kind: it runs a cell, or gives the value of an
expression. It is IPython without Jupyter's sockets and outputs, and so it starts in half the time.
"""

import builtins
import contextlib
import os
import signal
import sys
from collections.abc import Iterator
from importlib import import_module
from types import SimpleNamespace
from typing import Any, BinaryIO

import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import workbook as wb

from ..checking.values import from_json, to_json
from ..checking.verdicts import Verdict, evaluate

# A check's own calls of NumPy and of built-in functions get these, whatever a cell has patched.
PRISTINE = vars(builtins) | {"np": SimpleNamespace(**vars(np))}


class QuietShell(InteractiveShell):
    def _ignore(self, *arguments: Any, **keywords: Any) -> None:
        pass

    showtraceback = showsyntaxerror = enable_gui = ask_exit = _ignore

    def enable_matplotlib(self, gui: Any = None) -> tuple[None, str]:
        return None, "agg"


def main() -> None:
    requests, replies = _private_streams()
    settings = from_json(requests.readline())
    _set_limits(settings["limits"])
    for module in settings["preload"]:  # so that no cell's time goes on these
        import_module(module)
    vars(wb).update(check=_skip, expect=_skip)
    shell = QuietShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    shell.register_magic_function(_skip, magic_name="pip")  # as a sheet done in Colab may begin
    sys.path.insert(0, "")  # as in Jupyter, a module beside the notebook can be imported
    process, reply = os.getpid(), dict[str, Any]()
    while os.getpid() == process:  # a child that a cell has forked must not answer too
        replies.write(f"{to_json(reply)}\n".encode())
        replies.flush()
        if not (line := requests.readline()):
            break
        request = from_json(line)
        with _interrupted_after(request["seconds"]) as clock:
            reply = _run(shell, request["run"]) if "run" in request else _ask(shell, request)
        reply["late"] = clock.rang
    os._exit(0)


def _run(shell: InteractiveShell, source: str) -> dict[str, Any]:
    result = shell.run_cell(source, store_history=False)
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
    error = result.error_before_exec or result.error_in_exec
    return {"error": f"{type(error).__name__}: {str(error)[:300]}" if error else ""}


def _ask(shell: InteractiveShell, request: dict[str, Any]) -> dict[str, Any]:
    pinned = {name: PRISTINE[name] for name in request["pinned"] if name in PRISTINE}
    answer = evaluate(request["ask"], shell.user_ns | pinned)
    if isinstance(answer, Verdict):
        return {"status": answer.status, "advice": answer.advice}
    return {"value": answer}


def _skip(*arguments: Any, **keywords: Any) -> None:
    pass


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keep the pipes for requests. What cells print is thrown away, and input() finds nothing."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    return streams


def _set_limits(limits: dict[str, int]) -> None:
    if sys.platform != "win32":
        import resource

        for name, value in limits.items():
            with contextlib.suppress(ValueError, OSError):  # lower already, or not on this system
                resource.setrlimit(getattr(resource, name), (value, value))


@contextlib.contextmanager
def _interrupted_after(seconds: float) -> Iterator[SimpleNamespace]:
    """Where this fails, the grader ends the kernel. An interrupt only spares it a new start."""
    clock = SimpleNamespace(rang=False)

    def ring(*_: Any) -> None:
        clock.rang = True
        raise KeyboardInterrupt

    if sys.platform != "win32":
        signal.signal(signal.SIGALRM, ring)
        signal.setitimer(signal.ITIMER_REAL, seconds)
    yield clock
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, 0)


if __name__ == "__main__":
    main()
