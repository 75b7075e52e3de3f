import json
import os
import shutil
from pathlib import Path

import nbformat
import pytest
from nbformat import v4

from tools.notebooks import ROOT
from workbook.cli import main
from workbook.course.sheets.files import notebook_bytes
from workbook.course.student.folder import RECORD, update_folder

SHEET = "exercises/01.ipynb"


def version(text):
    return notebook_bytes(v4.new_notebook(cells=[v4.new_code_cell(text, id="a")]))


FIRST, SECOND, MINE = version("x = ..."), version("y = ..."), version("x = 42")


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "môj kurz"
    assert update_folder(folder, {SHEET: FIRST}).added == [SHEET]
    return folder


def snapshot(folder):
    return {p: (p.read_bytes(), p.stat().st_mtime_ns) for p in folder.rglob("*") if p.is_file()}


def test_a_second_run_writes_nothing(folder):
    before = snapshot(folder)
    assert "up to date" in str(update_folder(folder, {SHEET: FIRST}))
    assert snapshot(folder) == before


def test_an_upgrade_adds_what_is_new_and_refreshes_what_is_untouched(folder):
    changes = update_folder(folder, {SHEET: SECOND, "exercises/02.ipynb": FIRST})
    assert (changes.added, changes.refreshed) == (["exercises/02.ipynb"], [SHEET])
    assert (folder / SHEET).read_bytes() == SECOND
    assert update_folder(folder, {SHEET: FIRST}).refreshed == [SHEET]


def test_opening_and_running_a_notebook_is_not_editing_it(folder):
    ran = nbformat.read(folder / SHEET, 4)
    ran.cells[0].execution_count = 1
    ran.cells.append(v4.new_code_cell())
    ran.metadata.language_info = {"name": "python", "version": "3.13"}
    (folder / SHEET).write_bytes(notebook_bytes(ran))
    update_folder(folder, {SHEET: FIRST})
    assert (folder / SHEET).read_bytes() == notebook_bytes(ran)
    assert update_folder(folder, {SHEET: SECOND}).refreshed == [SHEET]


@pytest.mark.parametrize("work", [MINE, FIRST[:40], b""], ids=["edited", "cut short", "empty"])
def test_an_edited_file_survives_every_upgrade(folder, work):
    (folder / SHEET).write_bytes(work)
    assert update_folder(folder, {SHEET: FIRST}).edited == [SHEET]
    for _ in range(2):
        changes = update_folder(folder, {SHEET: SECOND})
        assert f"rename yours to get it):\n  {SHEET}" in str(changes)
    assert (folder / SHEET).read_bytes() == work


def test_renaming_a_spoilt_sheet_brings_a_fresh_one(folder):
    (folder / SHEET).write_bytes(MINE)
    spoilt = (folder / SHEET).rename(folder / "exercises" / "spoilt.ipynb")
    assert update_folder(folder, {SHEET: FIRST}).added == [SHEET]
    assert ((folder / SHEET).read_bytes(), spoilt.read_bytes()) == (FIRST, MINE)


@pytest.mark.parametrize("record", [None, b"", b"[]", b'{"format": 1, "files": 3}', b"\xff\xfe\0"])
def test_with_no_sound_record_nothing_is_replaced(folder, record):
    (folder / SHEET).write_bytes(MINE)
    (folder / RECORD).unlink()
    if record is not None:
        (folder / RECORD).write_bytes(record)
    update_folder(folder, {SHEET: SECOND})
    assert (folder / SHEET).read_bytes() == MINE


def test_a_folder_from_a_later_version_is_left_alone(folder):
    (folder / RECORD).write_text(json.dumps({"format": 2}))
    before = snapshot(folder)
    with pytest.raises(ValueError, match="Upgrade"):
        update_folder(folder, {SHEET: SECOND})
    assert snapshot(folder) == before


def test_a_stored_folder_of_format_1_still_opens(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("folder_format_1"), tmp_path / "course")
    changes = update_folder(folder, {"untouched.json": SECOND, "edited.json": SECOND})
    assert (changes.refreshed, changes.outdated) == (["untouched.json"], ["edited.json"])


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege on Windows")
def test_a_link_is_neither_replaced_nor_followed(folder, tmp_path):
    target = (folder / SHEET).rename(tmp_path / "elsewhere.ipynb")
    (folder / SHEET).symlink_to(target)
    update_folder(folder, {SHEET: SECOND})
    assert ((folder / SHEET).is_symlink(), target.read_bytes()) == (True, FIRST)


def test_an_interrupted_upgrade_leaves_whole_files_and_can_be_finished(folder, monkeypatch):
    def disk_full(path, content):
        path.write_text("{")
        raise OSError("No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError):
        patch.setattr(Path, "write_bytes", disk_full)
        update_folder(folder, {SHEET: SECOND})
    assert [path.read_bytes() for path in (folder / "exercises").iterdir()] == [FIRST]
    assert update_folder(folder, {SHEET: SECOND}).refreshed == [SHEET]


def test_init_copies_chapters_sheets_and_a_start_page_to_the_home_folder(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    assert main(["init"]) == 0
    course = tmp_path / "biomath-course"
    weeks = [path.name for path in ROOT.glob("chapters/*.ipynb")]
    notebooks = {f"{part}/{week}" for part in ("chapters", "exercises") for week in weeks}
    found = {path.relative_to(course).as_posix() for path in snapshot(course)}
    assert found == notebooks | {"start.ipynb", RECORD}
    start = nbformat.read(course / "start.ipynb", 4).cells[0].source
    assert all(f"]({notebook})" in start for notebook in notebooks)


def test_a_file_in_the_way_is_named(tmp_path, capsys):
    (tmp_path / "chapters").write_text("my notes")
    assert main(["init", str(tmp_path)]) == 2
    assert "chapters is not a folder" in capsys.readouterr().err
    assert (tmp_path / "chapters").read_text() == "my notes"
