"""Finds the course's notebooks, and builds the start page that lists them."""

import re
from pathlib import Path

from nbformat import v4

from ..sheets.files import notebook_bytes, read_notebook

START_PAGE = "start.ipynb"
_PACKAGE = Path(__file__).parents[2]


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
    return {START_PAGE: _start_page(chapters)} | files


def _start_page(chapters: list[Path]) -> bytes:
    rows = []
    for path in chapters:
        chapter = read_notebook(path)
        heading = re.match(r"# Week \d+\. (.+)", chapter.cells[0].source)
        title = heading[1] if heading else path.stem
        links = f"[{title}](chapters/{path.name}) | [exercises](exercises/{path.name})"
        rows.append(f"| {int(path.name.split('_')[0])} | {links} |")
    text = Path(__file__).with_name("start.md").read_text(encoding="utf-8")
    sections = re.split(r"\n\n(?=## )", text.replace("{weeks}", "\n".join(rows)).strip())
    cells = [v4.new_markdown_cell(part, id=f"start-{n}") for n, part in enumerate(sections)]
    # Naming the kernel spares a student the dialog that asks for one.
    metadata = {"kernelspec": chapter.metadata.kernelspec}
    return notebook_bytes(v4.new_notebook(cells=cells, metadata=metadata))
