"""Keeps one entry for each person, as rosters change and students leave."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from .assignment import Assignment
from .lock import locked
from .students import Student, folded


def recognised(
    listed: Sequence[Student], assignment: Assignment
) -> tuple[list[Student], list[str]]:
    """Give each student the id that they already have, and say where the roster has another.

    A later roster may spell an id in another case, lose its zeros, or take another column's.
    """
    spelt = {folded(key): key for key in assignment.students}
    students = [replace(s, id=spelt.get(folded(s.id), s.id)) for s in listed]
    present, absent = {student.id for student in students}, defaultdict(list)
    for known in assignment.students.values():
        if known.id not in present:
            absent[_name(known)].append(known)
    renamed, namesakes = [], []
    for n, student in enumerate(students):
        if known_as := assignment.students.get(student.id):
            if are_two_people(student, known_as):
                raise ValueError(
                    f"The roster has {student}, but that id was given to {known_as}. Mend the "
                    "roster, or give the column that holds the earlier ids with --id-column."
                )
            continue
        alike = absent[_name(student)]
        if len(same := [known for known in alike if are_one_person(student, known)]) == 1:
            alike.remove(same[0])
            students[n] = replace(student, id=same[0].id, aliases=[student.id, *student.aliases])
            renamed.append(f"{student.id} is {same[0]}")
        elif student.name and (unsure := [k for k in alike if not (k.email and student.email)]):
            namesakes.append(f"{student} has the name of {unsure[0]}")
    if len(namesakes) > 1:
        raise ValueError(
            f"{len(namesakes)} students would be in the class twice: {namesakes[0]}. Give the "
            "column that holds the earlier ids with --id-column."
        )
    notes = [f"{pair}. If they are one person, withdraw the new id." for pair in namesakes]
    if renamed:
        notes.append(f"Students who keep their earlier id: {len(renamed)}. {renamed[0]}.")
    return [_completed(s, assignment.students.get(s.id)) for s in students], notes


def withdraw(folder: Path, keys: Sequence[str], undo: bool) -> str:
    with locked(folder):
        assignment = Assignment.load(folder)
        students = {student.id: student for student in map(assignment.find, keys)}
        others = [key for key in assignment.withdrawn if key not in students]
        assignment.withdrawn = others if undo else [*others, *students]
        assignment.save()
    return (
        f"{'Back in the class' if undo else 'Withdrawn'}: {', '.join(map(str, students.values()))}."
        f" Their files and marks are kept. The gradebook follows at the next workbook grade."
    )


def _name(student: Student) -> str:
    return " ".join(sorted(folded(student.name).replace(",", " ").split()))


def are_namesakes(one: Student, other: Student) -> bool:
    return bool(one.name) and _name(one) == _name(other)


def are_one_person(new: Student, known: Student) -> bool:
    """Under two ids. Their names agree, and so does something else."""
    ids = [{folded(key) for key in (s.id, s.email, *s.aliases) if key} for s in (new, known)]
    unpadded = new.name and new.id.lstrip("0") == known.id.lstrip("0")
    return bool(ids[0] & ids[1] or unpadded) and _name(new) == _name(known)


def are_two_people(new: Student, known: Student) -> bool:
    """Under one id. A name or an address can change, but hardly both: two rosters may overlap."""
    both = new.name and known.name and new.email and known.email
    shared = {*_name(new).split()} & {*_name(known).split()}
    return bool(both) and not shared and folded(new.email) != folded(known.email)


def _completed(new: Student, known: Student | None) -> Student:
    """A shorter roster does not make the class forget how a platform names a student."""
    if not known:
        return new
    aliases = [key for key in dict.fromkeys([*known.aliases, *new.aliases]) if key != new.id]
    return Student(new.id, new.name or known.name, new.email or known.email, aliases)
