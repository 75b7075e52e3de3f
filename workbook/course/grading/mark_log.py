"""Every mark and comment that marks.csv has held, by version, so that an older copy is known."""

import json
from pathlib import Path

from ..sheets.files import write_whole

NAME = ".marks.json"
Entered = dict[tuple[str, str, str], str]  # by student, item and column


class MarkLog:
    def __init__(self, folder: Path) -> None:
        self._path = folder / NAME
        try:
            versions = json.loads(self._path.read_bytes())
            self._changes = [{(s, i, c): text for s, i, c, text in changes} for changes in versions]
        except (FileNotFoundError, ValueError, TypeError):  # the marks themselves are in marks.csv
            self._changes = []

    @property
    def version(self) -> int:
        return max(len(self._changes) - 1, 0)

    def at(self, version: int) -> Entered:
        merged = {key: text for step in self._changes[: version + 1] for key, text in step.items()}
        return {key: text for key, text in merged.items() if text}

    def record(self, entered: Entered) -> int:
        """Return the version that holds these entries."""
        last = self.at(self.version)
        changes = {key: "" for key in last if key not in entered}
        changes |= {key: text for key, text in entered.items() if last.get(key) != text}
        if changes or not self._changes:
            self._changes.append(changes)
            versions = [[[*key, text] for key, text in step.items()] for step in self._changes]
            write_whole(self._path, json.dumps(versions).encode())
        return self.version
