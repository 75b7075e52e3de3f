"""Gives each student on a roster a handout and a key, and leaves earlier handouts alone."""

import os
import secrets
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from nbformat import NotebookNode

from ..sheets.files import copy_files, files_in, fingerprint, write_notebook
from ..sheets.markup import varying
from ..sheets.points import items
from ..sheets.practice import practice_sheet
from .assignment import RECORD, Assignment
from .data_files import data_files
from .handouts import handout
from .keys import key_files, personal, save_key, work_out
from .master import load_master
from .parallel import for_each
from .students import Student, folded
from .variants import Numbers, draws, public_tag

SECRET = "secret.txt"
KEY_TRIALS = 4  # sets of numbers to try, if the solution misses its own checks
DRAWS = 50  # to find numbers that no other student has


@dataclass(frozen=True)
class Options:
    """On a later run, an option that is left out keeps its first value."""

    only: Sequence[int] = ()
    full_checks: bool | None = None
    same_numbers: bool | None = None
    data: Sequence[Path] = ()


def assign(
    sheet: Path, students: Sequence[Student], folder: Path, options: Options, jobs: int
) -> str:
    """Return a report of what was done."""
    earlier = Assignment.load(folder) if (folder / RECORD).exists() else None
    if earlier and earlier.students:
        assignment = _reopened(earlier, sheet, options)
    else:
        assignment = _created(sheet, folder, options, again=earlier is not None)
    master = load_master(assignment.master)
    students = [_as_known(student, assignment) for student in students]
    waiting = [student for student in students if not os.path.lexists(assignment.handout(student))]
    choices = _choices(assignment, master, waiting)
    lock, common = threading.Lock(), None
    if len({str(trials) for trials in choices.values()}) == 1:  # one key does for everyone
        common = _first_sound_key(assignment, master, waiting[0], choices[waiting[0].id])

    def prepare(student: Student) -> None:
        key, numbers = common or _first_sound_key(assignment, master, student, choices[student.id])
        if not assignment.key(student).exists() or student.id not in assignment.students:
            save_key(key, assignment.key(student))
        with lock:  # the record goes first: no handout may exist without its numbers
            assignment.students[student.id], assignment.numbers[student.id] = student, numbers
            assignment.save()
        write_notebook(assignment.handout(student), handout(key, assignment, student))

    for_each(prepare, waiting, jobs, "Working out the keys")
    listed = {student.id: student for student in students if student.id in assignment.numbers}
    dropped = {key: student for key, student in assignment.students.items() if key not in listed}
    assignment.students = listed | dropped
    assignment.save()
    return _report(assignment, master, len(waiting), len(dropped))


def _created(sheet: Path, folder: Path, options: Options, again: bool) -> Assignment:
    """Nothing is written until the solution has passed its own checks."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise ValueError(f"{folder} is not a folder. Give --out a new one.")
    for name in () if again else ("solution.ipynb", "handouts", "keys", "data", "grades.csv"):
        if os.path.lexists(folder / name):
            raise ValueError(f"{folder} has {name}, but no {RECORD}. Give --out a new folder.")
    master = load_master(sheet, options.only)
    public, private = data_files(master, sheet.parent, options.data)
    trial = personal(master, {})
    try:
        work_out(trial, public | private)
        practice_sheet(trial)
    except (ValueError, SyntaxError) as error:
        remedy = " It may need an exercise that --only leaves out." if options.only else ""
        remedy = " Name its data files with --data." if "FileNotFound" in str(error) else remedy
        raise ValueError(f"{sheet.name} cannot be assigned. {error}{remedy}") from None
    tag = public_tag(_secret(folder, create=True))
    settings = list(options.only), bool(options.full_checks), bool(options.same_numbers)
    assignment = Assignment(folder, tag, fingerprint(master), *settings)
    assignment.save()
    write_notebook(assignment.master, master)
    copy_files(public, assignment.data)
    copy_files(private, assignment.key_data)
    return assignment


def _reopened(assignment: Assignment, sheet: Path, options: Options) -> Assignment:
    for flag, given, first in (
        ("--only", list(options.only) or None, assignment.only),
        ("--checks", options.full_checks, assignment.full_checks),
        ("--same-numbers", options.same_numbers, assignment.same_numbers),
    ):
        if given not in (None, first):
            raise ValueError(
                f"{assignment.folder} was made with another {flag}. Leave it out to add students, "
                "or give --out a new folder."
            )
    kept = fingerprint(load_master(assignment.master))
    if fingerprint(load_master(sheet, assignment.only)) not in (assignment.source, kept):
        raise ValueError(
            f"{assignment.folder} holds another sheet, or another version of this one. To add "
            f"students, give {assignment.master} as the sheet; to mend a check, edit that file. "
            "For a new assignment, give --out a new folder."
        )
    named, _ = data_files(NotebookNode(cells=[]), sheet.parent, options.data)
    present = files_in(assignment.data)
    copy_files({name: file for name, file in named.items() if name not in present}, assignment.data)
    return assignment


def _secret(folder: Path, create: bool = False) -> str:
    path = folder / SECRET
    if create and not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        path.touch(0o600)
        path.write_text(f"{secrets.token_hex(32)}\n", encoding="ascii")
    if not (path.is_file() and (secret := path.read_text(encoding="utf-8-sig").strip())):
        raise ValueError(f"{path} is missing or empty. Restore it, or write any long phrase in it.")
    return secret


def _as_known(student: Student, assignment: Assignment) -> Student:
    """A later roster may spell an id in another case, or have lost its zeros in a spreadsheet."""
    if student.id not in assignment.students:
        for known in assignment.students.values():
            same_person = known.name and (known.name, known.email) == (student.name, student.email)
            unpadded = same_person and known.id.lstrip("0") == student.id.lstrip("0")
            if unpadded or folded(known.id) == folded(student.id):
                return replace(student, id=known.id)
    return student


def _choices(
    assignment: Assignment, master: NotebookNode, students: Sequence[Student]
) -> dict[str, list[Numbers]]:
    """The numbers to try for each student: as far as the ranges allow, those of no one else."""
    givens, choices = varying(master), {}
    taken = {str(numbers) for numbers in assignment.numbers.values()}
    for key in sorted(student.id for student in students):
        if key in assignment.numbers:
            choices[key] = [assignment.numbers[key]]
        elif assignment.same_numbers or not givens:
            choices[key] = [{given.name: given.value for given in givens}]
        else:
            drawn = islice(draws(givens, _secret(assignment.folder), key), DRAWS)
            choices[key] = sorted(drawn, key=lambda numbers: str(numbers) in taken)[:KEY_TRIALS]
            taken.add(str(choices[key][0]))
    return choices


def _first_sound_key(
    assignment: Assignment, master: NotebookNode, student: Student, choices: list[Numbers]
) -> tuple[NotebookNode, Numbers]:
    for numbers in choices:
        key = personal(master, numbers)
        try:
            work_out(key, key_files(assignment))
            return key, numbers
        except ValueError as error:
            fault = error
    raise ValueError(
        f"The solution fails for {student}, with {numbers}. {fault} Narrow the ranges or mend "
        f"the cell in {assignment.master}, and run this again with that file as the sheet."
    )


def _report(assignment: Assignment, master: NotebookNode, made: int, dropped: int) -> str:
    parts, total = items(master), len(assignment.students)
    by_hand = sum(item.points for item in parts if item.by_hand)
    variants = len({str(numbers) for numbers in assignment.numbers.values()})
    lines = [
        f"Handouts in {assignment.folder / 'handouts'}: {made} new, {total - made} unchanged.",
        f"Points: {sum(item.points for item in parts):g}, of which {by_hand:g} are marked by hand.",
        f"Different sets of numbers: {variants}.",
    ]
    if dropped:
        lines.append(f"Kept, though not on this roster: {dropped} of the earlier students.")
    public = "Give everyone these files too"
    private = "Only the solution or a test names these, so students do not get them"
    for place, advice in ((assignment.data, public), (assignment.key_data, private)):
        if files := list(files_in(place)):
            more = " …" if len(files) > 10 else ""
            lines.append(f"{advice} (in {place}): {', '.join(files[:10])}{more}")
    lines.append("Give each student their own handout, and keep the rest of the folder private.")
    return "\n".join(lines)
