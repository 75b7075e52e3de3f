"""The process that runs keys, each in a fresh fork of itself, so that it imports only once.

A request is a line of JSON with a folder and the cells. Each cell's outputs go back as a line, and
then `null` ends the key. Only Linux forks safely: elsewhere the process serves one request.
"""

import contextlib
import faulthandler
import gc
import io
import json
import os
import pkgutil
import sys
from base64 import b64encode
from typing import Any, BinaryIO

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher

from ..sheets.shell import BareShell, private_streams

FORKS = sys.platform == "linux"
# Importing these starts no thread and reads nothing of a notebook's.
SHARED = ("numpy", "scipy", "matplotlib", "pandas", "workbook", "ipywidgets", "PIL")

_outputs: list[dict[str, Any]] = []


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, metadata: Any = None, *_: Any, **__: Any) -> None:
        _outputs.append({"output_type": "display_data", "data": data, "metadata": metadata or {}})


class _Hook(DisplayHook):
    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        shown = {"data": format_dict, "metadata": md_dict or {}, "execution_count": None}
        _outputs.append({"output_type": "execute_result"} | shown)


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, name: str, descriptor: int) -> None:
        self._name, self._descriptor = name, descriptor

    def fileno(self) -> int:
        return self._descriptor

    def write(self, text: str) -> int:
        if _outputs and _outputs[-1].get("name") == self._name:
            _outputs[-1]["text"].append(text)
        elif text:
            _outputs.append({"output_type": "stream", "name": self._name, "text": [text]})
        return len(text)


class _KeyShell(BareShell):
    kernel = None  # `wb.expect` publishes its record only to a shell that has one


def main() -> None:
    requests, replies = private_streams()
    shell = _KeyShell.start(display_pub_class=_Publisher, displayhook_class=_Hook)
    shell.separate_out = shell.separate_out2 = ""
    for line in requests:
        request = json.loads(line)
        _import_ahead(request["imports"])
        if not FORKS or not (child := os.fork()):
            try:
                _run(shell, request, replies)
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        _reply(replies, None)
    os._exit(0)


def _import_ahead(names: list[str]) -> None:
    """Each is a module, or a name in one."""
    drew = "matplotlib.pyplot" in sys.modules
    for name in names if FORKS else ():
        if name.partition(".")[0] in SHARED and name not in sys.modules:
            with contextlib.suppress(ImportError, AttributeError, ValueError):  # its cell will say
                pkgutil.resolve_name(name)
    if "matplotlib.pyplot" in sys.modules and not drew:  # the first figure fills many caches
        figure = sys.modules["matplotlib.figure"].Figure()
        figure.subplots().set_title("$x$")
        figure.savefig(io.BytesIO())
    gc.freeze()  # or a fork's first collection would visit, and so copy, every object


def _run(shell: BareShell, request: dict[str, Any], replies: BinaryIO) -> None:
    os.chdir(request["folder"])
    sys.path.insert(0, "")  # as in Jupyter, a module beside the notebook can be imported
    sys.stdout, sys.stderr = _Stream("stdout", 1), _Stream("stderr", 2)
    if random := sys.modules.get("numpy.random"):
        random.seed()  # or every fork would draw the same numbers
    process = os.getpid()
    for source in request["cells"]:
        faulthandler.dump_traceback_later(request["timeout"], exit=True, file=2)
        if error := shell.error_of(source, numbered=True):
            raised = {"ename": type(error).__name__, "evalue": str(error), "traceback": []}
            _outputs.append({"output_type": "error"} | raised)
        if os.getpid() != process:  # a child that a cell has forked must not answer too
            return
        for output in _outputs:
            if "text" in output:
                output["text"] = "".join(output["text"])
        _reply(replies, _outputs)
        _outputs.clear()
    _reply(replies, {"imports": list(sys.modules)})


def _reply(replies: BinaryIO, content: object) -> None:
    def as_text(value: object) -> str:
        return b64encode(value).decode() if isinstance(value, bytes) else str(value)

    replies.write(f"{json.dumps(content, default=as_text)}\n".encode())
    replies.flush()


if __name__ == "__main__":
    main()
