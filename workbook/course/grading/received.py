"""The assignment's store of every file that was handed in. Nothing in it is ever deleted."""

import hashlib
import json
import re
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from ..assigning.assignment import Assignment
from ..assigning.students import Student
from ..sheets.files import write_whole
from .submissions import File, list_files, opened

RECORD = "received.json"
NOBODY = ""  # the owner of a file that the instructor has set aside


@dataclass
class Entry:
    path: str
    """Within the folder or the zip, as it was downloaded."""
    source: str
    """That folder or zip."""
    time: float
    batch: int
    """Which run brought it."""
    kept: str
    """Its place under received/, whose folder is named for its content."""
    fault: str = ""
    """Why it could not be kept."""
    is_trial: bool = False
    """It is one of the assignment's own keys or handouts."""
    owners: dict[str, str] = field(default_factory=dict)
    """By its path, or by the path of each file in it. Once found, an owner stays."""
    chosen: dict[str, int] = field(default_factory=dict)
    """The paths that the instructor has picked, each with the batch up to which that holds."""


@dataclass
class Received:
    assignment: Assignment
    entries: list[Entry] = field(default_factory=list)
    carried: dict[str, Any] = field(default_factory=dict)
    """What a folder of format 1 said of each student. It kept no files."""

    @classmethod
    def load(cls, assignment: Assignment) -> "Received | None":
        path = assignment.folder / RECORD
        try:
            record = json.loads(path.read_bytes())
            return cls(assignment, [Entry(**entry) for entry in record["files"]], record["carried"])
        except FileNotFoundError:
            return None
        except (ValueError, KeyError, TypeError):
            remedy = "Restore it from a backup, or give all the submissions with --afresh."
            raise ValueError(f"{path} is damaged. {remedy}") from None

    def save(self) -> None:
        record = {"files": list(map(vars, self.entries)), "carried": self.carried}
        write_whole(self.assignment.folder / RECORD, json.dumps(record, indent=1).encode())

    def add(self, places: Sequence[Path]) -> None:
        """Keep what is new in these folders, zips and files. Every place is looked at first."""
        folder, batch = self.assignment.folder.resolve(), self._batch() + 1
        for place in places:
            if folder.is_relative_to(place.resolve()):
                raise ValueError(f"{place} holds the keys. Give a folder with only submissions.")
        with ExitStack() as open_zips:
            listed = [(place.resolve(), list_files(place, open_zips)) for place in places]
            if places:
                self.entries = [entry for entry in self.entries if not entry.is_trial]
            own = {entry.kept for entry in self.entries}
            for place, files in listed:
                is_trial = any(place.is_relative_to(folder / n) for n in ("keys", "handouts"))
                for file in files:
                    if not (place == self.assignment.received.resolve() and file.name in own):
                        kept, fault = self._keep(file)
                        at = file.name, str(place), file.modified, batch
                        self._enter(Entry(*at, kept, fault, is_trial))

    def on_trial(self) -> dict[str, set[str]]:
        """The students who have only the instructor's own files, and where those are kept."""
        real = {key for e in self.entries if not e.is_trial for key in e.owners.values()}
        found: dict[str, set[str]] = {}
        for entry in self.entries:
            for key in {*entry.owners.values()} - real - {*self.carried}:
                found.setdefault(key, set()).add(entry.kept)
        return found

    def files(self) -> list[tuple[Entry, File]]:
        """A student's own zip gives the files that are in it."""
        found = []
        for entry in self.entries:
            digest = entry.kept.partition("/")[0]
            file = File(entry.path, entry.time, partial(self._read, entry), digest)
            found += [(entry, inner) for inner in opened(file) or [file]]
        return found

    def give(self, path: str, owner: str) -> None:
        """The instructor says whose a file is, and so that it is the one to grade."""
        wanted, files = path.replace("\\", "/"), self.files()
        found = [pair for pair in files if pair[1].name == wanted]
        found = found or [(e, f) for e, f in files if f"/{f.name}".endswith(f"/{wanted}")]
        found = [(e, f) for e, f in files if f.digest == wanted] or found
        if len({file.digest for _, file in found}) != 1:
            listed = "".join(f"\n  {f.digest} for {f.name} in {e.source}" for e, f in found[:10])
            remedy = f"Give one of these codes:{listed}" if found else "Copy it from the summary."
            raise ValueError(f"--give has {path!r}, which fits {len(found)} files. {remedy}")
        for entry in self.entries:
            entry.chosen = {n: b for n, b in entry.chosen.items() if entry.owners[n] != owner}
        for entry, file in found:
            entry.owners[file.name], entry.chosen[file.name] = owner, self._batch()

    def _batch(self) -> int:
        return max((entry.batch for entry in self.entries), default=0)

    def _keep(self, file: File) -> tuple[str, str]:
        try:
            content = file.content()
        except ValueError as error:
            return "", str(error)
        name = PurePosixPath(file.name)
        safe = Student(name.stem[-30:] + re.sub(r"[^\w.]", "", name.suffix)[:12]).stem[-60:]
        kept = f"{hashlib.sha256(content).hexdigest()[:20]}/{safe}"
        path = self.assignment.received / kept
        if not (path.is_file() and path.read_bytes() == content):
            write_whole(path, content)
        return kept, ""

    def _enter(self, new: Entry) -> None:
        """A file that is given again changes nothing, unless it has replaced another in place."""
        alike = [entry for entry in self.entries if entry.path == new.path]
        known = next((e for e in alike if (e.kept, e.fault) == (new.kept, new.fault)), None)
        there = [entry for entry in alike if entry.source == new.source]
        if there and there[-1] is not known:
            new.time = max(new.time, there[-1].time)
            if known:
                self.entries.remove(known)
                new = replace(new, owners=known.owners)
        elif known:
            return
        self.entries.append(new)

    def _read(self, entry: Entry) -> bytes:
        if entry.fault:
            raise ValueError(entry.fault)
        return (self.assignment.received / entry.kept).read_bytes()

    def require_whole(self) -> None:
        """A copy that has gone must not turn into a mark of zero."""
        for entry in self.entries:
            path = self.assignment.received / entry.kept
            if entry.kept and not path.is_file():
                raise ValueError(
                    f"{path} is gone. It was the copy of {entry.path} in {entry.source}: give "
                    "that again, or all the submissions with --afresh."
                )
