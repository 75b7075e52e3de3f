"""IPython without Jupyter's sockets, for a process that runs cells on request."""

import os
from typing import Any, BinaryIO, TypeVar

from IPython.core.error import StdinNotImplementedError
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

Shell = TypeVar("Shell", bound="BareShell")


class BareShell(InteractiveShell):
    """It has no window, no history and no keyboard."""

    def _ignore(self, *arguments: Any, **keywords: Any) -> None:
        pass

    showtraceback = showsyntaxerror = enable_gui = ask_exit = _ignore

    @classmethod
    def start(cls: type[Shell], **traits: Any) -> Shell:
        shell = cls.instance(config=Config({"HistoryManager": {"enabled": False}}), **traits)
        shell.register_magic_function(skip, magic_name="pip")  # as a sheet done in Colab may begin
        shell.builtin_trap.auto_builtins["input"] = _no_input
        return shell

    def error_of(self, source: str, numbered: bool = False) -> BaseException | None:
        """Run a cell."""
        result = self.run_cell(source, store_history=numbered)  # type: ignore[no-untyped-call]
        error: BaseException | None = result.error_before_exec or result.error_in_exec
        return error


def skip(*arguments: Any, **keywords: Any) -> None:
    pass


def private_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keep the pipes for requests and replies, out of reach of what a cell prints or reads."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    return streams


def _no_input(prompt: object = "") -> str:
    raise StdinNotImplementedError("input() waits for typing, and nobody is there")
