"""Every name here is made up."""

import random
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
    "Brightspace, edited": """OrgDefinedId,Last Name,First Name,Email,End-of-Line Indicator
#0071,Madeup,Žofia,z@example.org,#
12,Sample,Bo,b@example.org,
#,ZZStudent,ZZDemo,,#
""".encode(),
    "Canvas, with all its own rows": """Student,ID,SIS Login ID,Section,Quiz (7),Lab (8)
,,,,Muted,
,,,,Manual Posting (scores hidden from instructors),
    Points Possible,,,,10,(read only)
Žofia Madeup,0071,z@example.org,A,,
Bo Sample,12,b@example.org,A,,
"Student, Test",99,0a1b2c,A,,
""".encode(),
    "Canvas in German": """Studierende;ID;SIS Login ID;Abschnitt;Quiz (7)
    Mögliche Punkte;;;;10,00
Žofia Madeup;0071;z@example.org;A;
Bo Sample;12;b@example.org;A;
Teststudent;99;;A;
""".encode(),
    "Blackboard, with a preview": """Last Name,First Name,Username,Student ID,Email
Madeup,Žofia,zm,0071,z@example.org
Tutor_PreviewUser,Ed,et_previewuser,,
Sample,Bo,bs,12,b@example.org
""".encode(),
    "Excel's guard for zeros": PLAIN.replace("0071", '="0071"').encode(),
    "unseen marks": PLAIN.replace("12", "\ufeff12\u200b").encode(),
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


PEOPLE = [
    ("70071", "Žofia", "Madeup", "z@example.org"),
    ("70012", "Bo", "van Sample", "b@example.org"),
    ("70450", "Maria", "Test", "m@example.org"),
]
WORKSHEET = "{word}{0},{1} {2},{3},Abgegeben,,10"
GRADEBOOK = "{1},{2},{0},Some College,Biology,{3},7.5"


@pytest.mark.parametrize(
    ("titles", "row", "word"),
    [
        ("ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Max", WORKSHEET, "Teilnehmer/in"),
        ("Identifiant,Nom complet,Adresse de courriel,Statut,Note,Max", WORKSHEET, "Participant "),
        (
            "Identificador,Nombre completo,Dirección de correo,Estado,Nota,Máx",
            WORKSHEET,
            "Participante",
        ),
        ("Identifikátor,Celé meno,E-mailová adresa,Stav,Známka,Max", WORKSHEET, "Účastník "),
        ("ID,フルネーム,メールアドレス,ステータス,評点,最大評点", WORKSHEET, "参加者"),
        ("Tunniste,Koko nimi,Sähköposti,Tila,Arvosana,Enintään", WORKSHEET, "Osallistuja "),
        ("Vorname,Nachname,ID-Nummer,Institution,Abteilung,E-Mail-Adresse,HW1", GRADEBOOK, ""),
        ("Prénom,Nom,Numéro d’identification,Institution,Département,Courriel,HW1", GRADEBOOK, ""),
        ("Nombre,Apellido(s),Número de ID,Institución,Departamento,Correo,HW1", GRADEBOOK, ""),
        ("Meno,Priezvisko,Číslo,Inštitúcia,Oddelenie,Adresa,HW1", GRADEBOOK, ""),
        ("Etunimi,Sukunimi,Tunnistenumero,Laitos,Osasto,Sähköposti,HW1", GRADEBOOK, ""),
        ("Biologia 101\nImię,Nazwisko,Numer,Instytucja,Wydział,Adres,HW1", GRADEBOOK, ""),
        ("Vorname,Name,Matrikelnummer,Ort,Fach,Adresse,HW1", GRADEBOOK, ""),
        ("", GRADEBOOK, ""),
        ("", "{0},{1} {2},{3}", ""),
        ("BIO101", "{3},{1},{2},{0}", ""),
    ],
)
def test_columns_are_found_in_any_language_or_with_no_titles(titles, row, word, tmp_path):
    text = "\n".join([titles, *(row.format(*person, word=word) for person in PEOPLE)])
    found = listed(tmp_path / "r.csv", text.encode())
    assert found == [(word + key, f"{given} {family}", mail) for key, given, family, mail in PEOPLE]


def read(tmp_path, text, codec="utf-8", **options):
    (tmp_path / "r.csv").write_bytes(text.encode(codec))
    return read_roster(tmp_path / "r.csv", **options)


def ids(roster):
    return [student.id for student in roster.students]


def test_the_notes_say_what_was_taken_and_who_was_left_out(tmp_path):
    roster = read(
        tmp_path, "Nr,Numer,Imię,Nazwisko\n1,701,Al,Madeup\n2,,Test,Student\n3,9a,Bo,Test\n"
    )
    assert roster.notes == [
        "Line 1 is taken for the titles: Nr, Numer, Imię, Nazwisko",
        "Line 3 is left out as a platform's test student: Test Student",
        "The ids come from the column 'Numer'.",
        "The names come from the column 'Imię' and the column 'Nazwisko'.",
        "No column holds addresses.",
    ]


@pytest.mark.parametrize(
    "name",
    ["Test", '"Test, Maria"', "Demo Madeup", "Al Student", "Muted", "Sid", "Test Student Lee"],
)
@pytest.mark.parametrize("titles", ["name,id\n", ""])
def test_a_real_student_with_a_platforms_word_for_a_name_stays(name, titles, tmp_path):
    roster = read(tmp_path, f"{titles}Al Madeup,701\n{name},702\nBo Sample,703\n")
    assert ids(roster) == ["701", "702", "703"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,id\nAl,1\nMary Ann Lee,\n", r"line 3 \(Mary Ann Lee\) has no id"),
        ("Student ID,Username\n1,al\n,bo\n", r'--id-column "Username":\n  line 3 \(bo\) has no'),
        ("OrgDefinedId,Name\n#1,Al\n#,Bo\n,Cy\n", r"(?s)line 3 \(Bo\).*line 4 \(Cy\)"),
        ("Numer,Telefon\n701,5550100\n702,5550101\n", '--id-column "Numer" .* "Telefon"'),
        ("701,al9,Al Madeup\n702,bo9,Bo Sample\n", "--id-column 1 .* --id-column 2"),
        ("amadeup,Al Madeup\nbs9,Bo Sample\nct9,Cy Twin\n", "Line 1 may hold titles or a student"),
        (",Al Madeup\n702,Bo Sample\n703,Cy Twin\n", "Line 1 may hold titles or a student"),
        ("BIO101,Fall\nNumer,Osoba\n701,Al\n702,Bo\n", "Line 2 has 'Numer'"),
        ("701,Al\nid,name\ns702,Bo\n703,Cy\n", "Line 1 looks like a student, but is above"),
        ("Al Madeup\nBo Sample\n", "--id-column"),
        ("id,name\n1,Test Student\n", "no students.*Test Student"),
    ],
)
def test_a_doubt_is_refused_with_its_remedy(text, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, text)


def test_a_row_without_its_mark_drops_no_one_and_a_comment_is_named(tmp_path):
    assert ids(read(tmp_path, "Username,Name\n#al,Al\nbo,Bo\n#cy,Cy\n")) == ["al", "bo", "cy"]
    roster = read(tmp_path, "id,name\n1,Al\n#2,Bo Sample\n3,Cy\n")
    assert (ids(roster), "Bo Sample" in roster.notes[0]) == (["1", "3"], True)


def test_an_english_title_decides_the_ids_as_it_did_in_0_1_0(tmp_path):
    (student,) = read(tmp_path, "Matrikelnummer,Name,E-Mail\n701,Al,a@example.org\n").students
    assert (student.id, student.aliases) == ("a@example.org", ["701"])


def test_the_column_of_ids_is_remembered_where_it_exists(tmp_path):
    both = "Student ID,Username\n701,al\n"
    earlier = read(tmp_path, both, id_column="username").options
    assert earlier == {"id_column": "Username"}
    assert ids(read(tmp_path, both, earlier=earlier)) == ["al"]
    assert ids(read(tmp_path, both, id_column="student id", earlier=earlier)) == ["701"]
    late = read(tmp_path, "id\n702\n", earlier=earlier)
    assert (late.options, "'Username', which this file lacks" in late.notes[0]) == (
        {"id_column": "id"},
        True,
    )


def test_a_column_without_a_title_is_chosen_and_remembered_by_its_number(tmp_path):
    text = "701,al9,2\n702,bo9,3\n"
    earlier = read(tmp_path, text, id_column="2").options
    assert ids(read(tmp_path, text, earlier=earlier)) == ["al9", "bo9"]
    assert ids(read(tmp_path, "id,name\n701,Al\n", earlier=earlier)) == ["701"]


@pytest.mark.parametrize("codec", ["cp1250", "utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_a_remembered_encoding_never_garbles_unicode(codec, tmp_path):
    roster = read(tmp_path, "id,name\n1,Ľuba Vymyslená\n", codec, earlier={"encoding": "cp1250"})
    assert (roster.students[0].name, roster.options["encoding"]) == ("Ľuba Vymyslená", "cp1250")
    assert ("not used" in roster.notes[0]) == (codec != "cp1250")


def test_a_remembered_tab_is_used_where_it_exists(tmp_path):
    book = openpyxl.Workbook()
    for sheet, key in ((book.active, "a1"), (book.create_sheet("Group B"), "b1")):
        sheet.append(["id", "name"])
        sheet.append([key, "Made Up"])
    book.save(path := tmp_path / "r.xlsx")
    earlier = read_roster(path, tab="Group B").options
    assert ids(read_roster(path, earlier=earlier)) == ["b1"]
    assert ids(read_roster(path, tab="Sheet", earlier=earlier)) == ["a1"]
    del book["Group B"]
    book.save(path)
    for late in (read_roster(path, earlier=earlier), read(tmp_path, "id\na1\n", earlier=earlier)):
        assert (ids(late), "'Group B' is not used" in late.notes[0]) == (["a1"], True)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("6206,Student,Sid\n3116,Madeup,Al\n", "6206 3116"),
        (
            "Teilnehmer/in204,Al,First\nTeilnehmer/in710,Bo,Last\n",
            "Teilnehmer/in204 Teilnehmer/in710",
        ),
        ("8.5,Red team,1,#8497\n7,Red team,2,#5030\n", "8497 5030"),
        ("BIO101,Fall\n6133,Al Madeup,A\n5573,Bo Sample,B\n", "6133 5573"),
        ("Biology 101\n9543\n3148\n", "9543 3148"),
        ("id,name,mark\n701,Al,3\n702,Sum,4\nTotal,,7\n", "701 702"),
    ],
)
def test_titles_totals_and_students_are_not_taken_for_each_other(text, found, tmp_path):
    assert ids(read(tmp_path, text)) == found.split()


def test_a_random_roster_is_refused_or_names_every_student(tmp_path):
    chance = random.Random(1)
    words = ["Al", "Sid", "Test", "Student", "Last", "Mail", "Nom", "Mary Ann Lee", "架空", "Muted"]
    titles = [["id", "Numer"], ["First name", "Imię"], ["Nom", "Nazwisko"], ["Email", "Adres"]]
    accepted = 0
    for _ in range(150):
        numbers = chance.sample(range(1000, 9999), chance.randint(1, 5))
        rows = [list(map(chance.choice, titles))] if chance.random() < 0.7 else []
        for n in numbers:
            key = chance.choice([f"{n}", f"{n}", f"#{n}", f"s{n}", f"s{n}", ""])
            rows.append([key, *chance.choices(words, k=2), f"p{n}@example.org"])
        order, delimiter = chance.sample(range(4), 4), chance.choice(",;\t")
        text = "\n".join(delimiter.join(row[j] for j in order) for row in rows)
        try:
            roster = read(tmp_path, text)
        except ValueError:
            continue
        accepted += 1
        said = repr(roster)
        assert sum(str(n) not in said for n in numbers) <= said.count("test student"), text
    assert accepted > 60
