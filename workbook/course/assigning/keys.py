"""A student's worked key: the solution with their numbers, run for its right values."""

import copy
import tempfile
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode

from ..checking.checks import RECORD
from ..checking.expectations import Expectation, decode, encode
from ..saving import keep_still_pictures
from ..sheets.files import copy_files, files_in, fingerprint, read_notebook, write_notebook
from ..sheets.markup import exercises, is_test, with_givens
from ..sheets.practice import METADATA, expectations_of
from ..sheets.running import errors, run
from .assignment import Assignment
from .students import Student
from .variants import Numbers

TIMEOUT = 300  # seconds for one cell of the instructor's own code


def personal(master: NotebookNode, numbers: Numbers) -> NotebookNode:
    key = copy.deepcopy(master)
    for cell in key.cells:
        if cell.cell_type == "code":
            cell.source = with_givens(cell.source, numbers)
    key.metadata[METADATA] = {"made": fingerprint(key)}
    return key


def work_out(key: NotebookNode, files: Mapping[str, Path]) -> None:
    """Run the key beside its data, and note its right values. Raise if it fails its own checks."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        copy_files(files, Path(scratch))
        stopped = run(key, Path(scratch), TIMEOUT)
    if faults := [*errors(key), *filter(None, [stopped])]:
        raise ValueError(faults[0].rstrip(".") + ".")
    tests = {label: cell for exercise in exercises(key) for label, cell in exercise.tests.items()}
    checks = {label: encode(expectations_of(label, cell), {}) for label, cell in tests.items()}
    key.metadata[METADATA] |= {"ran": fingerprint(key), "checks": checks}


def save_key(key: NotebookNode, path: Path) -> None:
    key = copy.deepcopy(key)
    for cell in filter(is_test, key.cells):
        cell.outputs = [out for out in cell.outputs if RECORD not in out.get("metadata", ())]
    keep_still_pictures(key)
    write_notebook(path, key)


def right_values(
    assignment: Assignment, master: NotebookNode, student: Student
) -> dict[str, list[Expectation]]:
    """Each check's expectations. The key is run again if it or the solution has been edited."""
    path, key = assignment.key(student), personal(master, assignment.numbers[student.id])
    if path.exists():
        stored = read_notebook(path)
        made = stored.metadata.setdefault(METADATA, {}).get("made")
        if made == key.metadata[METADATA]["made"]:
            key = stored
        elif made not in (None, fingerprint(stored)):
            raise ValueError(
                f"Both {path} and {assignment.master.name} have been edited. Move the key away, "
                "and it is made again."
            )
    if key.metadata[METADATA].get("ran") != fingerprint(key):
        try:
            work_out(key, key_files(assignment))
        except ValueError as error:
            raise ValueError(f"The key of {student} fails. {error} Mend that cell.") from None
        save_key(key, path)
    return {label: decode(token)[0] for label, token in key.metadata[METADATA]["checks"].items()}


def key_files(assignment: Assignment) -> dict[str, Path]:
    return files_in(assignment.data) | files_in(assignment.key_data)
