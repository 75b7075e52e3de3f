"""A notebook's cells and their saved outputs. Whatever is left out is said to be."""

import re
from collections.abc import Callable, Iterator, Mapping
from html import escape
from typing import Any

from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.python import PythonLexer

from .markdown import MAX_ADDRESS, markdown_html, output_html
from .pictures import data_address, picture_in

Files = Mapping[str, Callable[[], bytes]]
MAX_CELL, MAX_OUTPUT, MAX_TABLE, MAX_TEXT = 20_000, 6_000, 60_000, 150_000  # characters
MAX_OUTPUTS = 100  # of one cell
MAX_LINES = 60  # of one output
MAX_PICTURES = 10_000_000  # bytes
_PASTED = re.compile(r"data:image/[\w+]{3,7};base64,([A-Za-z\d+/=]+)")  # as Colab pastes one
_COLOURS = re.compile(r"\x1b\[[\d;]*[A-Za-z]")
_LEXER, _FORMATTER = PythonLexer(), HtmlFormatter(nowrap=True)


class Renderer:
    """It has room for `MAX_TEXT` and `MAX_PICTURES` in all, so take a new one for each exercise.

    `files` are those that a text may show as pictures. With `is_trusted`, a text's HTML counts.
    """

    def __init__(self, files: Files, *, is_trusted: bool = False, colours: bool = False) -> None:
        self._files, self._is_trusted, self._colours = files, is_trusted, colours
        self._text_left, self._bytes_left = MAX_TEXT, MAX_PICTURES

    def cell(self, cell: NotebookNode) -> str:
        if cell.cell_type == "markdown":
            return self.text(cell.source, cell.get("attachments"), with_unused=True)
        source, cut = self._taken(cell.source, MAX_CELL)
        is_coloured = self._colours and cell.cell_type == "code"
        code = highlight(source, _LEXER, _FORMATTER) if is_coloured else escape(source)
        return f'<pre class="code">{code}</pre>{cut}{"".join(self._outputs(cell.get("outputs")))}'

    def text(self, source: str, attachments: Any = None, with_unused: bool = False) -> str:
        bundles = dict(attachments) if isinstance(attachments, dict) else {}
        used = set()

        def attach(pasted: re.Match[str]) -> str:
            bundles[name := f"pasted-{len(bundles)}"] = {"image/png": pasted[1]}
            return f"attachment:{name}"

        def picture(address: str, description: str) -> str:
            used.add(name := address.removeprefix("attachment:").removeprefix("./"))
            bundle = bundles.get(name)
            content = picture_in(bundle) if isinstance(bundle, dict) else self._file(name)
            return self._picture(content, description or name, name)

        source, cut = self._taken(_PASTED.sub(attach, source), MAX_CELL)
        html = markdown_html(source, picture, html=self._is_trusted)
        unused = [name for name in bundles if name not in used] if with_unused else []
        more = _left_out(len(unused) - MAX_OUTPUTS, "pictures")
        return html + cut + "".join(picture(name, "") for name in unused[:MAX_OUTPUTS]) + more

    def _outputs(self, outputs: Any) -> Iterator[str]:
        bundles: list[dict[str, Any]] = []
        for output in outputs if isinstance(outputs, list) else ():
            if not isinstance(output, dict):
                continue
            if isinstance(output.get("data"), dict):
                bundles.append(output["data"])
            elif output.get("output_type") == "error":
                bundles.append({"text/plain": f"{output.get('ename')}: {output.get('evalue')}"})
            elif isinstance(text := output.get("text"), str):
                if not (bundles and isinstance(bundles[-1].get(""), list)):
                    bundles.append({"": []})  # what is printed comes in arbitrary pieces
                bundles[-1][""].append(str(text))
        yield from (f'<div class="output">{self._output(b)}</div>' for b in bundles[:MAX_OUTPUTS])
        yield _left_out(len(bundles) - MAX_OUTPUTS, "outputs")

    def _output(self, bundle: dict[str, Any]) -> str:
        if content := picture_in(bundle):
            return self._picture(content, "a saved figure", "a figure")
        forms = {kind: text for kind, text in bundle.items() if isinstance(text, str)}
        if source := forms.get("text/markdown") or forms.get("text/latex"):
            return self.text(source)
        if source := forms.get("text/html"):
            source, cut = self._taken(source, MAX_TABLE)
            if re.sub(r"<[^>]*>|\s", "", html := output_html(source)):
                return html + cut
        printed = bundle.get("")
        plain = "".join(map(str, printed)) if isinstance(printed, list) else forms.get("text/plain")
        unshown = [kind for kind in bundle if kind not in ("", "text/plain")]
        lines = _COLOURS.sub("", plain or "").splitlines(keepends=True)
        cuts = _left_out(len(lines) - MAX_LINES, "lines")
        if cuts:  # a result is often printed last
            lines[MAX_LINES // 2 : -MAX_LINES // 2] = ["…\n"]
        text, cut = self._taken("".join(lines), MAX_OUTPUT)
        lost = _note("This output can be shown only as text here.") if unshown else ""
        return f"<pre>{escape(text)}</pre>{cuts}{cut}{lost}"

    def _file(self, name: str) -> bytes | None:
        try:
            return self._files[name]() if self._bytes_left > 0 else None
        except (KeyError, ValueError, OSError):
            return None

    def _picture(self, content: bytes | None, description: str, name: str) -> str:
        self._bytes_left -= len(content or b"")
        if self._bytes_left < 0:
            return _note(f"A picture is left out for lack of room: {name[:MAX_ADDRESS]}")
        if not (address := data_address(content or b"")):
            return _note(f"A picture is not in the notebook: {name[:MAX_ADDRESS]}")
        return f'<img alt="{escape(description[:MAX_ADDRESS])}" src="{address}">'

    def _taken(self, text: str, most: int) -> tuple[str, str]:
        """As much as there is room for, and a note of the rest."""
        most = min(most, self._text_left)
        self._text_left -= min(most, len(text))
        return text[:most], _left_out(len(text) - most, "characters")


def comment_html(text: str) -> str:
    """A marker's line breaks count, as they do in a spreadsheet's cell."""
    return markdown_html(text, lambda address, _: escape(address), breaks=True)


def _left_out(count: int, what: str) -> str:
    return _note(f"Cut short: {count:,} {what} are left out.") if count > 0 else ""


def _note(text: str) -> str:
    return f'<span class="cut">{escape(text)}</span>'
