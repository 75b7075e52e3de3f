"""Every name here is made up."""

import pytest

from workbook.course.assigning.students import Student
from workbook.course.grading.owners import Owners

OWNERS = Owners(
    [
        Student("0071", "Žofia Madeup", "zmadeup@example.org", ["5501"]),
        Student("2", "Bo Sample", "", ["bs9"]),
        Student("2026", "Cy Twin"),
        Student("t44", "Cy Twin"),
    ]
)


@pytest.mark.parametrize(
    ("name", "claim", "owner"),
    [
        ("0071.ipynb", None, "0071"),
        ("0071 (1).IPYNB", None, "0071"),
        ("2-Copy1.ipynb", None, "2"),
        ("week 2 zofia_madeup final.ipynb", None, "0071"),
        ("zmadeup.ipynb.txt", None, "0071"),
        ("Sample, Bo/homework.ipynb", None, "2"),
        ("madeupzofia_LATE_5501_998877_Untitled.ipynb", None, "0071"),
        ("Bo Sample_31337_assignsubmission_file_/0071.ipynb", "0071", "2"),
        ("Week 2_bs9_attempt_2026-10-02-09-15-00_hw.ipynb", None, "2"),
        ("104-2026 - Bo Sample - Oct 2, 2026 915 AM - hw.ipynb", None, "2"),
        ("Untitled.ipynb", "2", "2"),
        ("Cy Twin.ipynb", "t44", "t44"),
        ("Cy Twin.ipynb", "2", None),
        ("week 2.ipynb", None, None),
        ("00711.ipynb", None, None),
    ],
)
def test_a_file_goes_to_its_sender_and_never_to_a_guess(name, claim, owner):
    found = OWNERS.candidates(name, claim)
    assert (found[0] if len(found) == 1 else None) == owner


CLASS = [
    Student("0071", "Žofia Madeup", "zm@example.org", ["5501", "Teilnehmer/in881"]),
    Student("4401", "Bo Sample"),
    Student("a_b2", "Ann Lee"),
    Student("b2", "Mary Ann Lee"),
    Student("2026", "Cy Twin"),
    Student("t44", "Cy Twin"),
    Student("2", "Di Invented"),
    Student("101", "山田 架空"),
]
MOODLE, WHEN = "_assignsubmission_file/", "_attempt_2026-10-02-09-15-00_"


@pytest.mark.parametrize(
    ("path", "claim", "candidates"),
    [
        # Moodle's number counts only against its own identifiers.
        (f"Žofia Madeup_4401{MOODLE}hw.ipynb", None, "0071"),
        (f"Participant_4401{MOODLE}hw.ipynb", None, ""),
        (f"Participant_4401{MOODLE}hw.ipynb", "b2", "b2"),
        (f"Participant_881{MOODLE}4401.ipynb", "4401", "0071"),
        (f"Žofia Married_881{MOODLE}hw.ipynb", None, "0071"),
        (f"Bo Sample_881{MOODLE}hw.ipynb", "4401", "0071 4401"),
        (f"架空 山田_5{MOODLE}hw.ipynb", None, "101"),
        # Canvas's may equal an id by chance.
        ("madeupzofia_5501_990_4401.ipynb", "4401", "0071"),
        ("leeann_4401_990_hw.ipynb", "a_b2", "a_b2"),
        ("leeann_4401_990_hw.ipynb", "4401", "4401 a_b2"),
        ("leeann_4401_990_hw.ipynb", None, "4401 a_b2"),
        ("strangered_4401_990_hw.ipynb", None, ""),
        ("madeupzosia_5501_990_hw.ipynb", None, "0071"),
        ("anon_4401_2026_hw.ipynb", None, ""),
        ("LATE_anon_t44_4401_hw.ipynb", "b2", "b2"),
        ("anon_Xy7Qp_990_0071.ipynb", None, "0071"),
        # Blackboard's title and user name may both hold underscores.
        (f"Week_2_b2{WHEN}hw.ipynb", "a_b2", "b2"),
        (f"Week 2_a_b2{WHEN}hw.ipynb", "a_b2", "a_b2"),
        (f"Week 2_a_b2{WHEN}hw.ipynb", "b2", "a_b2 b2"),
        (f"Week 2_a_b2{WHEN}hw.ipynb", None, "a_b2 b2"),
        (f"Week_2_ZM{WHEN}hw.ipynb", None, "0071"),
        # A stranger's file does not fall to the student from whom it was copied.
        (f"Ed Stranger_7{MOODLE}0071.ipynb", "0071", ""),
        (f"Ed Madeup_7{MOODLE}0071.ipynb", "0071", ""),
        ("strangered_7_990_0071.ipynb", "0071", ""),
        (f"Week 2_es1{WHEN}0071.ipynb", "0071", ""),
        ("4401-7 - Ed Stranger - Oct 2, 2026 915 AM/4401.ipynb", "4401", ""),
        (f"Bo Middle Sample_7{MOODLE}hw.ipynb", "4401", "4401"),
        (f"Bo Middle Sample_7{MOODLE}hw.ipynb", None, ""),
        # Labels that disagree, and namesakes.
        ("Bo Sample 0071.ipynb", "0071", "0071 4401"),
        ("Bo Sample/0071.ipynb", "4401", "0071 4401"),
        ("hw Mary Ann Lee.ipynb", None, "b2"),
        ("Cy Twin.ipynb", None, "2026 t44"),
        ("Cy Twin t44.ipynb", None, "t44"),
        (f"Cy Twin_7{MOODLE}hw.ipynb", None, "2026 t44"),
        (f"Cy Twin_7{MOODLE}hw.ipynb", "t44", "t44"),
        (f"Cy Twin_7{MOODLE}hw.ipynb", "b2", "2026 t44"),
        # Years, weeks and course codes.
        ("2026.ipynb", None, "2026"),
        ("2026/2/0071.ipynb", None, "0071"),
        ("hw 2026 Bo Sample.ipynb", None, "4401"),
        ("hw 2026.ipynb", None, ""),
        ("hw 2026.ipynb", "2026", "2026"),
        ("hw 2026.ipynb", "b2", "2026 b2"),
        ("hw 2026-10-02.ipynb", "b2", "b2"),
        ("week 2.ipynb", "b2", "b2"),
        ("2/hw.ipynb", None, ""),
        ("BIO101 hw.pdf", None, ""),
        ("hw_101.pdf", None, "101"),
        ("hw.ipynb", "no one", ""),
    ],
)
def test_every_student_whose_file_it_may_be_is_listed(path, claim, candidates):
    assert Owners(CLASS).candidates(path, claim) == candidates.split()


@pytest.mark.parametrize("title", ["Week 2", "Week_2", "Lab_a"])
def test_the_rest_of_a_download_shows_where_blackboards_title_ends(title):
    paths = {user: f"{title}_{user}{WHEN}hw.ipynb" for user in ("a_b2", "b2", "t44", "x_t44")}
    owners = Owners(CLASS, paths.values())
    found = {user: owners.candidates(path, "4401") for user, path in paths.items()}
    assert found == {"a_b2": ["a_b2"], "b2": ["b2"], "t44": ["t44"], "x_t44": []}


def test_a_roster_that_cannot_tell_a_sender_leaves_it_to_the_file():
    bare = [Student("0071"), Student("s72")]
    paths = [f"Week 2_{user}{WHEN}0071.ipynb" for user in ("zm", "bs", "ct")]
    assert Owners(bare, paths).candidates(paths[0], None) == ["0071"]
    assert Owners(bare[:1]).candidates(paths[0], None) == ["0071"]
    assert Owners(bare).candidates(f"Žofia Madeup_7{MOODLE}hw.ipynb", "0071") == ["0071"]
