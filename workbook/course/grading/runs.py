"""Keeps the values that each submission gave, so that a kernel runs only if something changed."""

import errno
import shutil
import tempfile
from dataclasses import replace

from ..assigning.assignment import Assignment
from ..assigning.keys import RightValues
from ..assigning.students import Student
from ..checking.values import from_json, to_json
from ..checking.verdicts import Verdict
from ..sheets.files import contents_digest, digest_of, files_in, write_whole
from .answers import Answers, collect_answers
from .kernel import Conditions
from .outline import Outline
from .sorting import Submission

LEAST_FREE_BYTES = 20_000_000


class Runs:
    """Values are kept and not verdicts, so a mended tolerance runs no submission again."""

    def __init__(self, assignment: Assignment, outline: Outline, conditions: Conditions) -> None:
        self._assignment, self._outline, self._conditions = assignment, outline, conditions
        self._data = contents_digest(files_in(assignment.data))
        self.started: list[Student] = []

    def answers(self, student: Student, submission: Submission, right: RightValues) -> Answers:
        path, limits = self._assignment.results / f"{student.stem}.json", self._conditions.limits
        asked = {label: [expected.expression for expected in right[label]] for label in right}
        sent = {name: file.digest for name, file in submission.beside.items()}
        stamp = digest_of([submission.file.digest, sent, self._data, asked])
        allowed = [limits.timeout, limits.memory]
        try:
            kept = from_json(path.read_bytes())
            if kept["stamp"] == stamp and (kept["limits"] == allowed or not kept["problems"]):
                values = {
                    (label, expression): Verdict(**value) if isinstance(value, dict) else value
                    for label, expression, value in kept["values"]
                }
                return Answers(values, kept["problems"], kept["mishaps"])
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            pass
        self.started.append(student)
        readers = {name: file.content for name, file in submission.beside.items()}
        conditions = replace(self._conditions, sent=readers)
        answers = collect_answers(submission.file.notebook(), right, self._outline, conditions)
        scratch = tempfile.gettempdir()
        if answers.problems and shutil.disk_usage(scratch).free < LEAST_FREE_BYTES:
            raise OSError(errno.ENOSPC, "No space left on device", scratch)  # and no one's fault
        listed = [
            [*key, vars(v) if isinstance(v, Verdict) else v] for key, v in answers.values.items()
        ]
        record = {"file": submission.file.name, "stamp": stamp, "limits": allowed}
        write_whole(path, to_json(record | vars(answers) | {"values": listed}).encode())
        return answers
