"""Finds the files that an instructor's notebook needs, and which of them students may have."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from nbformat import NotebookNode

from ..sheets.markup import SOLUTION, is_explanation, is_test

Files = dict[str, Path]  # by the path under which the notebook opens them


def data_files(master: NotebookNode, folder: Path, named: Sequence[Path]) -> tuple[Files, Files]:
    """Return the files for students, and those that only a solution or a test mentions."""
    cells = (cell for cell in master.cells if not (is_test(cell) or is_explanation(cell)))
    shown = "\n".join(SOLUTION.sub("", cell.source) for cell in cells)
    public: Files = {}
    private: Files = {}
    for word, name in _mentions(master):
        if (file := _file_under(folder, name)) and file.suffix != ".ipynb":
            seen = re.search(rf"\b{re.escape(Path(word).name)}\b", shown)
            (public if seen else private)[Path(name).as_posix()] = file
    for path in named:
        if not path.exists():
            raise ValueError(f"--data names {path}, which does not exist. Give a file or a folder.")
        place = path.resolve()
        inside = place.is_relative_to(folder.resolve()) and place != folder.resolve()
        root = folder.resolve() if inside else place.parent
        files = filter(Path.is_file, place.rglob("*")) if place.is_dir() else [place]
        public |= {f.relative_to(root).as_posix(): f for f in files if f.suffix != ".ipynb"}
    return public, {name: file for name, file in private.items() if name not in public}


def _mentions(master: NotebookNode) -> Iterator[tuple[str, str]]:
    """Each quoted word, linked picture and imported module, with the file that it may stand for."""
    for cell in master.cells:
        for found in re.finditer(r"""(?=["'(]([^"'()\n]{1,200})["')])""", cell.source):
            yield found[1], found[1]
        for module in re.findall(r"^\s*(?:from|import) +(\w+)", cell.source, re.MULTILINE):
            yield module, f"{module}.py"


def _file_under(folder: Path, name: str) -> Path | None:
    path = Path(name)
    try:
        found = not path.anchor and ".." not in path.parts and (folder / path).is_file()
    except (OSError, ValueError):  # most quoted words are no file's name
        return None
    return folder / path if found else None
