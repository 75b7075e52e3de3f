"""Before SciPy 1.17, LSODA is Fortran that prints its troubles, past Python's `sys.stdout`.

A `SolverError` says the same in words, so those lines are taken out. All else is passed on.
"""

import os
import re
import tempfile
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext

import scipy

IS_FORTRAN = tuple(map(int, scipy.__version__.split(".")[:2])) < (1, 17)
_CHATTER = re.compile(rb" (?:lsoda|intdy)--.*\n(?: {6}.*\n)*")
_ONE_THREAD_AT_A_TIME = threading.RLock()  # all share the one standard output


def without_chatter() -> AbstractContextManager[None]:
    return _filtered_output() if IS_FORTRAN else nullcontext()


@contextmanager
def _filtered_output() -> Iterator[None]:
    with _ONE_THREAD_AT_A_TIME, ExitStack() as files:
        try:
            original = files.enter_context(os.fdopen(os.dup(1), "wb"))
            held = files.enter_context(tempfile.TemporaryFile())
        except OSError:  # there is no standard output, or nowhere to hold it
            held = None
        if held is None:
            yield
            return
        os.dup2(held.fileno(), 1)
        try:
            yield
        finally:
            os.dup2(original.fileno(), 1)
            held.seek(0)
            original.write(_CHATTER.sub(b"", held.read()))
