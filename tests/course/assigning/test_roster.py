"""Every name here is made up."""

from pathlib import PurePosixPath, PureWindowsPath

import openpyxl
import pytest

from workbook.course.assigning.roster import read_roster
from workbook.course.assigning.students import Student, folded

PLAIN = "id,name,email\n0071,Žofia Madeup,z@example.org\n12,Bo Sample,b@example.org\n"
FORMS = {
    "plain": PLAIN.encode(),
    "Excel's UTF-8": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "Unicode text": PLAIN.replace(",", "\t").encode("utf-16"),
    "semicolons on Windows": PLAIN.replace(",", ";").encode("cp1252"),
    "a title and blank rows": f"Biology 101,,\n,,\n{PLAIN},,\n".encode(),
    "a fence and a rule": f"```csv\n{PLAIN}---,---,---\n```\n".encode(),
    "capitals": PLAIN.replace("id,name,email", "STUDENT NUMBER,Full_Name,E-Mail").encode(),
    "Moodle": """First name,Last name,ID number,Institution,Email address
Žofia,Madeup,0071,,z@example.org
Bo,Sample,12,,b@example.org
""".encode(),
    "Canvas": """Student,ID,SIS User ID,Email,Section,Quiz (7)
    Points Possible,,,,,10
Žofia Madeup,0071,s1,z@example.org,A,
Bo Sample,12,s2,b@example.org,A,
""".encode(),
    "Blackboard": """"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Email"
"Madeup"\t"Žofia"\t"zm"\t"0071"\t"z@example.org"
"Sample"\t"Bo"\t"bs"\t"12"\t"b@example.org"
""".encode("utf-16"),
    "Brightspace": """OrgDefinedId,Last Name,First Name,Email,End-of-Line Indicator
#0071,Madeup,Žofia,z@example.org,#
#12,Sample,Bo,b@example.org,#
""".encode(),
}
CLASS = [("0071", "Žofia Madeup", "z@example.org"), ("12", "Bo Sample", "b@example.org")]


def listed(path, content=None, **options):
    if content is not None:
        path.write_bytes(content)
    return [(s.id, s.name, s.email) for s in read_roster(path, **options).students]


@pytest.mark.parametrize("form", FORMS)
def test_each_export_gives_the_same_class(form, tmp_path):
    assert listed(tmp_path / "roster.csv", FORMS[form]) == CLASS


def test_a_spreadsheet_keeps_text_ids_and_gives_numbers_no_decimals(tmp_path):
    book = openpyxl.Workbook()
    for row in (["ID", "Name", "Email"], CLASS[0], [12, *CLASS[1][1:]]):
        book.active.append(row)
    book.save(tmp_path / "roster.xlsx")
    assert listed(tmp_path / "roster.xlsx") == CLASS


def test_the_column_of_ids_can_be_chosen(tmp_path):
    found = listed(tmp_path / "r.txt", FORMS["Blackboard"], id_column="username")
    assert [student[0] for student in found] == ["zm", "bs"]


def test_words_that_look_like_gaps_or_numbers_stay_text(tmp_path):
    found = listed(tmp_path / "r.csv", b"id,name\nNA,Null\n1e5,Nan\n1.50,True\n")
    assert found == [("NA", "Null", ""), ("1e5", "Nan", ""), ("1.50", "True", "")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\na1,Al\nb2,Bo\nA1,Cy\n", "the id a1 is on lines 2 and 4"),
        ("id,name\na1,Al\n,Bo\n", r"line 3 \(Bo\) has no id"),
        ("id,name\n1.23457E+11,Al\n", "a spreadsheet has rounded the id on line 2"),
        (f"id,name\n{'x' * 200},Al\n", "too long"),
        ("who,name\nAl,Al\n", "--id-column"),
        ("id,name\n", "no students"),
        ("id,name\na1,Al\nb2,Sample, Bo\nc3,Cy\n", "Line 3 has more cells"),
    ],
)
def test_a_fault_is_named(text, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        listed(tmp_path / "roster.csv", text.encode())


def test_no_id_leads_out_of_the_folder_or_shares_a_file():
    ids = [
        "../x",
        "..",
        ".",
        "/etc/x",
        r"C:\x",
        "a/b",
        "a%2Fb",
        "a_b",
        "CON",
        "nul.txt",
        "x.",
        "-r",
    ]
    stems = [Student(key).stem for key in ids]
    assert len(set(map(folded, stems))) == len(ids)
    for stem in stems:
        assert PurePosixPath(stem).parts == PureWindowsPath(stem).parts == (stem,)
        assert stem.split(".")[0].upper() not in ("", "CON", "NUL")
