"""Copies the course to a student's folder, and never replaces what they have edited.

The folder's record holds a fingerprint of each file as it was delivered. A file that still has
that fingerprint is untouched, and a later version may replace it.
"""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..sheets.files import fingerprint, parse_notebook, read_notebook, write_whole

RECORD = ".workbook.json"
FORMAT = 1  # of the record


@dataclass
class Changes:
    folder: Path
    added: list[str] = field(default_factory=list)
    refreshed: list[str] = field(default_factory=list)
    edited: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        lines = [f"Your course is in {self.folder}"]
        for heading, names in (
            ("Added", self.added),
            ("Refreshed, as you had not edited them", self.refreshed),
            ("Kept with your edits", self.edited),
            ("Kept, though there is a newer version (rename yours to get it)", self.outdated),
        ):
            if names:
                lines += [f"{heading}:", *(f"  {name}" for name in names)]
        if not (self.added or self.refreshed or self.outdated):
            lines.append("Everything is up to date.")
        return "\n".join(lines)


def update_folder(folder: Path, files: Mapping[str, bytes]) -> Changes:
    """Add what is missing, and refresh what is untouched."""
    for place in {folder, *((folder / name).parent for name in files)}:
        if os.path.lexists(place) and not place.is_dir():
            raise ValueError(f"{place} is not a folder. Move it away, or choose another place.")
    before = _read_record(folder / RECORD)
    delivered, changes = dict(before), Changes(folder)
    try:
        for name, content in files.items():
            path, latest = folder / name, fingerprint(parse_notebook(content))
            if not os.path.lexists(path):
                write_whole(path, content)
                changes.added.append(name)
            elif (present := _fingerprint_on_disk(path)) == latest:
                pass
            elif present is not None and present == delivered.get(name):
                write_whole(path, content)
                changes.refreshed.append(name)
            else:
                current = delivered.get(name) == latest
                (changes.edited if current else changes.outdated).append(name)
                continue
            delivered[name] = latest
    finally:
        if delivered != before:
            record = {"format": FORMAT, "files": delivered}
            write_whole(folder / RECORD, json.dumps(record, indent=1).encode())
    return changes


def _read_record(path: Path) -> dict[str, str]:
    """Without a record that can be read, every file that differs counts as edited."""
    try:
        record = json.loads(path.read_bytes())
        later, files = record["format"] > FORMAT, dict(record.get("files", {}))
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return {}
    if later:
        raise ValueError(
            f"{path.parent} was made by a later version of the workbook. Upgrade "
            "biomath-workbook, or choose another folder."
        )
    return files


def _fingerprint_on_disk(path: Path) -> str | None:
    try:
        return None if path.is_symlink() else fingerprint(read_notebook(path))
    except (OSError, ValueError):
        return None
