"""Copies the course to a student's folder, and never replaces what they have edited.

The folder's record holds a fingerprint of each file as it was delivered. A file that still has
that fingerprint is untouched, and a later version may replace it.
"""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..sheets.files import fingerprint, parse_notebook, read_notebook, write_notebook, write_whole
from .content import START_PAGE, relist, start_page
from .removed import removed_weeks
from .weeks import ALL, Weeks, week_label, week_of, week_order

RECORD = ".workbook.json"
FORMAT = 2  # of the record; format 1 has no weeks


@dataclass
class Changes:
    folder: Path
    added: list[str] = field(default_factory=list)
    refreshed: list[str] = field(default_factory=list)
    edited: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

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
        return "\n".join(lines + self.notes)


def update_folder(folder: Path, files: Mapping[str, bytes], weeks: str | None = None) -> Changes:
    """Add what is missing, and refresh what is untouched.

    `weeks`, such as "1-8,16" or "all", is remembered. Giving it brings back any that were removed.
    """
    for place in {folder, *((folder / name).parent for name in files)}:
        if os.path.lexists(place) and not place.is_dir():
            raise ValueError(f"{place} is not a folder. Move it away, or choose another place.")
    before, earlier = _read_record(folder / RECORD)
    chosen = earlier if weeks is None else Weeks.parse(weeks)
    removed = removed_weeks(folder, files, before) if weeks is None else []
    wanted = {name: files[name] for name in files if chosen.holds(name) and name not in removed}
    if weeks is not None and chosen.spans and chosen.lacking(files) == chosen:
        last = max((week_of(name) or 0 for name in files), default=0)
        raise ValueError(f"The course has no week {chosen}. Its last is {last}.")
    if START_PAGE in wanted and len(wanted) < len(files):
        wanted[START_PAGE] = start_page(wanted)
    delivered, changes = dict(before), Changes(folder, notes=_notes(chosen, files, removed))
    try:
        for name, content in wanted.items():
            _deliver(name, content, delivered, changes)
    finally:
        if (delivered, chosen) != (before, earlier):
            record = {"format": FORMAT, "weeks": str(chosen), "files": delivered}
            write_whole(folder / RECORD, json.dumps(record, indent=1).encode())
    return changes


def _deliver(name: str, content: bytes, delivered: dict[str, str], changes: Changes) -> None:
    path, latest = changes.folder / name, fingerprint(parse_notebook(content))
    if not os.path.lexists(path):
        write_whole(path, content)
        changes.added.append(name)
    elif (present := _fingerprint_on_disk(path)) == latest:
        pass
    elif present is not None and present == delivered.get(name):
        write_whole(path, content)
        changes.refreshed.append(name)
    elif delivered.get(name) == latest or (
        name == START_PAGE and present and _relisted(path, content)
    ):
        changes.edited.append(name)
    else:
        changes.outdated.append(name)
        return
    delivered[name] = latest


def _relisted(path: Path, content: bytes) -> bool:
    """The start page invites a cell of one's own. Say whether it now has all of the latest."""
    page, latest = read_notebook(path), parse_notebook(content)
    if relist(page, latest):
        write_notebook(path, page)
    return {cell.source for cell in latest.cells} <= {cell.source for cell in page.cells}


def _notes(chosen: Weeks, files: Mapping[str, bytes], removed: list[str]) -> list[str]:
    notes = []
    if chosen.spans:
        notes.append(f"Weeks: {chosen}. For every week, run this again with --weeks {ALL}.")
    if (lacking := chosen.lacking(files)).spans:
        notes.append(f"The course has no week {lacking} yet.")
    if gone := dict.fromkeys(
        map(week_label, sorted(filter(chosen.holds, removed), key=week_order))
    ):
        notes.append(
            f"Left out, as you removed them: week {', '.join(gone)}. To get them back, run this "
            f"again with --weeks {chosen}."
        )
    return notes


def _read_record(path: Path) -> tuple[dict[str, str], Weeks]:
    """Without a record that can be read, every file that differs counts as edited."""
    try:
        record = json.loads(path.read_bytes())
        if record["format"] <= FORMAT:
            return dict(record.get("files", {})), Weeks.parse(str(record.get("weeks", ALL)))
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return {}, Weeks()
    raise ValueError(
        f"{path.parent} was made by a later version of the workbook. Upgrade "
        "biomath-workbook, or choose another folder."
    )


def _fingerprint_on_disk(path: Path) -> str | None:
    try:
        return None if path.is_symlink() else fingerprint(read_notebook(path))
    except (OSError, ValueError):
        return None
