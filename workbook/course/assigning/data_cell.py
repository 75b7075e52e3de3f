"""The cell that lets a solution or a key read its data where it lies in the assignment's folder."""

import copy

from nbformat import NotebookNode, v4

from .master import DATA_TAG

_SOURCE = """\
# This cell moves to a scratch copy of the assignment's data. It is on no handout.
import os
import shutil
import tempfile

if os.path.exists("{home}assignment.json"):
    _scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    for _folder in filter(os.path.isdir, ["{home}data", "{home}key-data"]):
        shutil.copytree(_folder, _scratch.name, dirs_exist_ok=True)
    os.chdir(_scratch.name)"""


def with_data_cell(notebook: NotebookNode, home: str = "") -> NotebookNode:
    """`home` is the way from the notebook to the assignment's folder."""
    cell = v4.new_code_cell(_SOURCE.format(home=home), id=DATA_TAG, metadata={"tags": [DATA_TAG]})
    made = copy.copy(notebook)
    made.cells = [cell, *notebook.cells]
    return made


def without_data_cell(notebook: NotebookNode) -> NotebookNode:
    notebook.cells = [c for c in notebook.cells if DATA_TAG not in c.metadata.get("tags", ())]
    return notebook
