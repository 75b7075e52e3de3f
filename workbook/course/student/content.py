"""Finds the course's notebooks, and builds the start page that lists them."""

import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from urllib.parse import quote

from nbformat import NotebookNode, v4

from ..sheets.files import notebook_bytes, parse_notebook
from .weeks import week_label, week_of, week_order

START_PAGE = "start.ipynb"
_PACKAGE = Path(__file__).parents[2]
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_ROW = r"\| \w+ \| (\[.+\]\(chapters/\S+\))? \| (\[exercises\]\(exercises/\S+\))? \|"
_TABLE = re.compile(rf"\|:--\|:--\|:--\|(\n{_ROW})*(?=\n\n|\n?\Z)")


def content_root() -> Path:
    """The folder that holds chapters/, exercises/ and solutions/."""
    packed = _PACKAGE / "content"
    return packed if packed.is_dir() else _PACKAGE.parent  # an editable install: the checkout


def student_files(root: Path) -> dict[str, bytes]:
    """What a student's folder should hold, by path. Solutions and text twins are left out."""
    chapters = sorted(root.glob("chapters/[0-9]*.ipynb"))
    if not chapters:
        raise ValueError(f"There are no chapters in {root}. Install biomath-workbook again.")
    sheets = sorted(root.glob("exercises/[0-9]*.ipynb"))
    files = {path.relative_to(root).as_posix(): path.read_bytes() for path in chapters + sheets}
    return {START_PAGE: start_page(files)} | files


def start_page(files: Mapping[str, bytes]) -> bytes:
    """It links to these chapters and sheets, and to no others."""
    notebooks = {name: _parsed(name, files[name]) for name in files if week_of(name) is not None}
    names = sorted({PurePosixPath(name).name for name in notebooks}, key=week_order)
    rows = "\n".join(_row(name, notebooks) for name in names)
    text = Path(__file__).with_name("start.md").read_text(encoding="utf-8")
    sections = re.split(r"\n\n(?=## )", text.replace("{weeks}", rows).strip())
    cells = [v4.new_markdown_cell(part, id=f"start-{n}") for n, part in enumerate(sections)]
    # Naming the kernel spares a student the dialog that asks for one.
    kernel = next(filter(None, (n.metadata.get("kernelspec") for n in notebooks.values())), _KERNEL)
    return notebook_bytes(v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}))


def relist(page: NotebookNode, latest: NotebookNode) -> bool:
    """Put the latest weeks on an edited start page, unless the student has written among them."""
    wanted = _TABLE.search(latest.cells[0].source) if latest.cells else None
    for cell in page.cells:
        if wanted and (found := _TABLE.search(cell.source)) and found[0] != wanted[0]:
            cell.source = cell.source.replace(found[0], wanted[0], 1)
            return True
    return False


def heading(notebook: NotebookNode) -> str:
    found = (re.match(r"\s*# +(.+)", c.source) for c in notebook.cells if c.cell_type == "markdown")
    return next((line[1].strip() for line in found if line), "")


def _row(name: str, notebooks: Mapping[str, NotebookNode]) -> str:
    chapter = sheet = ""
    if notebook := notebooks.get(f"chapters/{name}"):
        title = re.sub(r"^Week \w+\. ", "", heading(notebook)) or name.removesuffix(".ipynb")
        title = re.sub(r"[\[\]|]", r"\\\g<0>", title)
        chapter = f"[{title}](chapters/{quote(name)})"
    if f"exercises/{name}" in notebooks:
        sheet = f"[exercises](exercises/{quote(name)})"
    return f"| {week_label(name)} | {chapter} | {sheet} |"


def _parsed(name: str, content: bytes) -> NotebookNode:
    try:
        return parse_notebook(content)
    except ValueError as error:
        remedy = "Mend or remove it, or install biomath-workbook again."
        raise ValueError(f"The course's {name} is not a notebook ({error}). {remedy}") from None
