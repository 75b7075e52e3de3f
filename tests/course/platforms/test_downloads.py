"""Every name here is made up."""

from datetime import datetime

import pytest

from workbook.course.platforms.downloads import download, participant_number

PREFIXES = [
    ("moodle", "Žofia Madeup_881_assignsubmission_file", "/"),
    ("moodle", "Žofia Madeup_881_assignsubmission_file", "_/"),
    ("moodle", "Žofia Madeup_881_assignsubmission_file", "_"),
    ("canvas", "madeupžofia_5501", "_998877_"),
    ("canvas", "madeupzofia_LATE_5501", "_998877_"),
    ("canvas", "anon_Xy7Qp", "_998877_"),
    ("canvas", "LATE_anon_12345", "_998877_"),
    ("blackboard", "HW_2_1234_z_m9_attempt_2026-10-02-09-15-00", "_"),
    ("brightspace", "104-2026 - Žofia Madeup - Sep 30, 2026 926 PM", "/"),
    ("brightspace", "104-2026 - Žofia Madeup - Sample - Sep 30, 2026 926 PM", " - "),
]
FILES = [
    "hw.ipynb",
    "my - work_1_2_final.zip/a/b.ipynb",
    "old.zip/Bo Sample_7_assignsubmission_file/hw.ipynb",
    "a.zip/Week 1_bs9_attempt_2026-09-02-09-15-00_hw.ipynb",
]


@pytest.mark.parametrize("folders", ["", "late/bio_101_3050_fall"])
@pytest.mark.parametrize("file", FILES)
@pytest.mark.parametrize(("platform", "prefix", "joint"), PREFIXES)
def test_a_path_is_cut_where_the_platform_stopped_writing(platform, prefix, joint, file, folders):
    found = download(f"{folders}/{prefix}{joint}{file}".lstrip("/"))
    assert (found.platform, found.prefix, found.file) == (platform, prefix, file)
    assert found.folders == folders


@pytest.mark.parametrize(
    ("path", "name", "number", "serial"),
    [
        ("Bo Sample_881_assignsubmission_file/a.pdf", "Bo Sample", "881", None),
        ("Teilnehmer_in_881_assignsubmission_file/a.pdf", "", "881", None),
        ("Participant_881_assignsubmission_file/a.pdf", "", "881", None),
        ("参加者_881_assignsubmission_file/a.pdf", "参加者", "881", None),
        ("samplebo_LATE_55_9900_1_2_a.pdf", "samplebo", "55", 9900),
        ("samplebo_55_text.html", "samplebo", "55", None),
        ("anon_12345_9900_a.pdf", "", "", 9900),
        ("104-7 - Bo Sample - Oct 1, 2026 805 AM/a.pdf", "Bo Sample", "104", None),
    ],
)
def test_the_sender_is_read(path, name, number, serial):
    found = download(path)
    assert (found.name, found.number, found.serial) == (name, number, serial)


def test_blackboards_receipt_shares_the_prefix_and_has_no_file():
    prefix = "Week 2_bs9_attempt_2026-10-02-21-15-07"
    receipt, notes = download(f"{prefix}.txt"), download(f"{prefix}_notes.txt")
    assert (receipt.prefix, receipt.file, notes.prefix, notes.file) == (
        prefix,
        "",
        prefix,
        "notes.txt",
    )
    assert (receipt.label, receipt.sent) == ("Week 2_bs9", datetime(2026, 10, 2, 21, 15, 7))
    assert download("Week 2_bs9_attempt_2026-13-45-21-15-07.txt").sent is None


@pytest.mark.parametrize(
    ("date", "sent"),
    [
        ("Sep 30, 2026 926 PM", "2026-09-30 21:26"),
        ("Oct 1, 2026 805 AM", "2026-10-01 08:05"),
        ("Oct 1, 2026 1205 AM", "2026-10-01 00:05"),
        ("Oct 1, 2026 1205 PM", "2026-10-01 12:05"),
        ("Oct 10, 2025 1022\u202fAM", "2025-10-10 10:22"),
        ("Sept. 30, 2026 9_26 p.m.", "2026-09-30 21:26"),
        ("30 September 2026 2126", "2026-09-30 21:26"),
        ("30 September, 2026 926 PM", "2026-09-30 21:26"),
        ("Feb 30, 2026 926 PM", None),
        ("30 août 2026 2126", None),
    ],
)
def test_brightspaces_date_is_read_or_left_unknown(date, sent):
    found = download(f"104-7 - Bo Sample - {date}/hw.ipynb")
    assert (found.sent, found.file) == (sent and datetime.fromisoformat(sent), "hw.ipynb")


@pytest.mark.parametrize(
    "path",
    [
        "",
        "0071.ipynb",
        "sample_2026_10_12_final.ipynb",
        "hw_2_4401_final.ipynb",
        "sample_2_0071_final.ipynb",
        "2026-2027 - Biology - Fall 2026/0071.ipynb",
        "bio_101_3050_fall/0071.ipynb",
    ],
)
def test_a_name_that_a_person_chose_is_no_download(path):
    assert download(path) is None


def test_moodles_identifier_is_known_in_any_language_and_an_id_is_not():
    words = ["Participant ", "Teilnehmer/in", "Participante", "Účastník ", "Участник", "参加者"]
    assert {participant_number(f"{word}4401") for word in words} == {"4401"}
    others = ["", "s", "STU", "Student ", "Matrikel", "zmadeup", "Б", "BIOLOGY"]
    assert {participant_number(f"{word}4401") for word in others} == {None}
