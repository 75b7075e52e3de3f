"""The one exception that a failed computation raises."""

from typing import Any


class SolverError(RuntimeError):
    """A computation failed. The message says where and why.

    Attributes
    ----------
    partial
        The work done before the failure, or None if there was none.
    """

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial
