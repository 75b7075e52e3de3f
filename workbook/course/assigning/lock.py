"""Lets one run at a time work in an assignment's folder."""

import contextlib
import math
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

LOCK = ".lock"
POLL_SECONDS = 0.2


@contextlib.contextmanager
def locked(folder: Path, patience: float = math.inf) -> Iterator[None]:
    """Wait for any other run, for `patience` seconds. The system frees a killed run's lock.

    A folder that had to be made for the lock is removed if it stays empty.
    """
    if os.path.lexists(folder) and not folder.is_dir():
        raise ValueError(f"{folder} is not a folder. Give the assignment's folder, or a new one.")
    path, is_new = folder / LOCK, not folder.exists()
    deadline = time.monotonic() + patience
    if (descriptor := _take(path)) is None and patience == math.inf:
        print(f"Another run is working in {folder}. Waiting for it to end.")
    while descriptor is None:
        if time.monotonic() > deadline:
            raise ValueError(f"Another run is working in {folder}. Wait for it to end.")
        time.sleep(POLL_SECONDS)
        descriptor = _take(path)
    try:
        yield
    finally:
        # Windows removes only a closed file. Elsewhere it must go while it is still locked.
        if sys.platform == "win32":
            os.close(descriptor)
        with contextlib.suppress(OSError):
            path.unlink()
            if is_new:
                folder.rmdir()
        if sys.platform != "win32":
            os.close(descriptor)


def _take(path: Path) -> int | None:
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    with contextlib.suppress(BlockingIOError, PermissionError, FileNotFoundError):
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        if os.path.samestat(os.fstat(descriptor), path.stat()):  # its last holder may remove it
            return descriptor
    os.close(descriptor)
    return None
