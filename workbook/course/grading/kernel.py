"""The grader's end of a submission's kernel. It trusts nothing that the kernel sends."""

import contextlib
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..checking.values import from_json, to_json
from ..sheets.files import copy_files
from .limits import MAX_SCRATCH_BYTES, Limits, end_processes, excess, usage
from .sandbox import Sandbox, prepare

MAX_REPLY_BYTES = 5_000_000
START_SECONDS = 120
GRACE_SECONDS = 2  # for the kernel to interrupt a cell by itself
POLL_SECONDS = 0.2


class Lost(Exception):
    """The kernel is gone. The message says what the cell did, as in "ended the kernel"."""


class Stopped(Exception):
    """The whole run is being abandoned."""


@dataclass(frozen=True)
class Conditions:
    """What a submission is run with."""

    sandbox: Sandbox
    limits: Limits
    files: Mapping[str, Path]
    """What each scratch folder starts with."""
    preload: Sequence[str] = ()
    sent: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)
    """The student's other files, to be laid beside the notebook."""
    stop: threading.Event = field(default_factory=threading.Event)


class Kernel:
    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self._folder = tempfile.TemporaryDirectory(prefix="workbook-", ignore_cleanup_errors=True)
        self._scratch = Path(self._folder.name)
        environment = prepare(self._scratch)
        _lay_out(conditions.sent, self._scratch / "work", conditions.files)
        copy_files(conditions.files, self._scratch)
        self._given = usage(self._scratch)
        self._process = subprocess.Popen(
            conditions.sandbox.command(self._scratch, "-m", f"{__package__}.runner"),
            cwd=self._scratch / "work",
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        settings = {"limits": conditions.limits.for_the_system(), "preload": conditions.preload}
        try:
            self._exchange(settings, START_SECONDS)
        except Lost as error:  # no fault of the student's, so it must not become a mark
            raise ValueError(
                f"A kernel {error} before it ran any cell. Give a larger --memory or fewer --jobs, "
                "or install biomath-workbook again."
            ) from None

    def request(self, **content: Any) -> dict[str, Any]:
        """Return the kernel's reply, or end the kernel and raise `Lost`."""
        seconds = self._conditions.limits.timeout
        return self._exchange(content | {"seconds": seconds}, seconds + GRACE_SECONDS)

    def close(self) -> None:
        if self._process.returncode is None:
            end_processes(self._process.pid, self._scratch, bool(self._conditions.sandbox.walls))
            self._process.wait()
        self._talker.join(GRACE_SECONDS)
        if not self._talker.is_alive():  # or else closing would wait for it
            for pipe in filter(None, [self._process.stdin, self._process.stdout]):
                with contextlib.suppress(OSError):
                    pipe.close()
        try:
            self._folder.cleanup()
        except RecursionError:  # folders nested without end
            if remove := shutil.which("rm"):
                subprocess.run([remove, "-rf", "--", self._scratch], check=False)

    def _exchange(self, content: dict[str, Any], seconds: float) -> dict[str, Any]:
        lines: list[bytes] = []
        # A pipe has no time limit of its own on every system, so a thread waits on it.
        request = to_json(content)
        self._talker = threading.Thread(target=self._talk, args=(request, lines), daemon=True)
        self._talker.start()
        try:
            self._watch(seconds)
            return _parsed(lines)
        except BaseException:
            self.close()
            raise

    def _talk(self, request: str, lines: list[bytes]) -> None:
        assert self._process.stdin and self._process.stdout
        with contextlib.suppress(OSError, ValueError):
            self._process.stdin.write(f"{request}\n".encode())
            self._process.stdin.flush()
            lines.append(self._process.stdout.readline(MAX_REPLY_BYTES))

    def _watch(self, seconds: float) -> None:
        limits, deadline = self._conditions.limits, time.monotonic() + seconds
        while not self._conditions.stop.is_set():
            self._talker.join(POLL_SECONDS)
            if fault := excess(self._process.pid, self._scratch, limits, self._given):
                raise Lost(fault)
            if not self._talker.is_alive():
                return
            if time.monotonic() > deadline:
                raise Lost(too_slow(limits))
        raise Stopped


def _lay_out(
    sent: Mapping[str, Callable[[], bytes]], work: Path, given: Mapping[str, Path]
) -> None:
    """A file that cannot be laid out is as good as not sent, and the notebook will say so."""
    room, taken = MAX_SCRATCH_BYTES, [work.parent / name for name in given]
    for name, read in sent.items():
        path = work / name
        clashes = any(path.is_relative_to(t) or t.is_relative_to(path) for t in taken)
        if room > 0 and path.is_relative_to(work) and not clashes:
            with contextlib.suppress(ValueError, OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                room -= path.write_bytes(read())


def too_slow(limits: Limits) -> str:
    return f"was still running after {limits.timeout:g} s"


def _parsed(lines: list[bytes]) -> dict[str, Any]:
    if not any(lines):
        raise Lost("ended the kernel")
    with contextlib.suppress(ValueError, TypeError, OverflowError, RecursionError):
        if isinstance(reply := from_json(lines[0]), dict):
            return reply
    raise Lost("sent the grader something too large, or not a value")
