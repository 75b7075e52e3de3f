"""Each platform's export for the made-up class, and how it would read an upload.

The rules are those of Moodle's and Canvas's importers, and of the others' help pages.
"""

import csv
import io
import re
import zipfile

from tests.course.made_up_class import STUDENTS, downloaded_path

PLATFORMS = ("moodle", "canvas", "blackboard", "brightspace")
CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section"
BLACKBOARD = "Week 2 [Total Pts: 8 Score] |1234"
BRIGHTSPACE = "Week 2 Points Grade <Numeric MaxPoints:8 Weight:10>"
WORKSHEET = (
    "Identifier,Full name,Email address,Status,Grade,Maximum grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments"
)


def table(platform):
    people = [(key, *name.split(" ", 1), user, n) for key, (name, user, n) in STUDENTS.items()][
        ::-1
    ]
    if platform == "moodle":
        rest = ["Submitted", "", "8.00", "Yes", "Thursday, 1 October 2026, 9:30 AM", "-", "a; -b"]
        rows = [
            [f"Participant {n}", f"{f} {s}", f"{u}@example.org", *rest] for _, f, s, u, n in people
        ]
        return [WORKSHEET.split(","), *rows]
    if platform == "canvas":
        return [
            [*CANVAS.split(","), "Week 1 (11)", "Week 2 (12)", "Week 12 (13)", "Current Score"],
            [*[""] * 6, "Manual Posting", "", ""],
            ["    Points Possible", *[""] * 4, "10.00", "8.00", "5.00", "(read only)"],
            *(
                [f"{s}, {f}", n, key, u, "Biomath", "9.00", "", "", "90"]
                for key, f, s, u, n in people
            ),
            ["Student, Test", "999", "", "0a1b2c", "Biomath", "", "", "", ""],
        ]
    if platform == "blackboard":
        titles = [
            "Last Name",
            "First Name",
            "Username",
            "Student ID",
            "Last Access",
            "Availability",
        ]
        rows = [[s, f, u, key, "2026-10-01 09:30:00", "Yes", "9", ""] for key, f, s, u, _ in people]
        return [[*titles, "Week 1 [Total Pts: 10 Score] |1233", BLACKBOARD], *rows]
    titles = ["OrgDefinedId", "Username", "Last Name", "First Name", "Week 1 Points Grade"]
    rows = [[f"#{key}", f"#{u}", s, f, "9", "", "#"] for key, f, s, u, _ in people]
    return [[*titles, BRIGHTSPACE, "End-of-Line Indicator"], *rows]


def write(path, rows, encoding="utf-8-sig", delimiter=","):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return path


def uploaded(folder):
    text = (folder / "export/grades.csv").read_text(encoding="utf-8-sig")
    titles, *rows = csv.reader(io.StringIO(text))
    assert {len(row) for row in rows} <= {len(titles)}
    return [dict(zip(titles, row, strict=True)) for row in rows]


def imported(platform, folder):
    """The marks that the platform would record, by the roster's id."""
    by_number = {str(number): key for key, (_, _, number) in STUDENTS.items()}
    by_user = {user: key for key, (_, user, _) in STUDENTS.items()}
    rows = uploaded(folder)
    (title,) = (title for title in rows[0] if re.match(r"Week|Grade$", title))
    if platform == "moodle":
        assert "Last modified (grade)" in rows[0]
        keys = [by_number[row["Identifier"].removeprefix("Participant ")] for row in rows]
    elif platform == "canvas":
        assert (folder / "export/grades.csv").read_bytes().startswith(CANVAS.encode())
        rows = [row for row in rows if row["Student"] != "Points Possible"]
        keys = [by_number.get(row["ID"], row["SIS User ID"]) for row in rows]
    elif platform == "blackboard":
        keys = [by_user[row["Username"]] for row in rows]
    else:
        assert all([*row.items()][-1] == ("End-of-Line Indicator", "#") for row in rows)
        assert not any("Name" in title for title in rows[0])
        keys = [row["OrgDefinedId"].lstrip("#") for row in rows]
    return {key: float(row[title]) for key, row in zip(keys, rows, strict=True)}


def delivered(platform, folder):
    """The feedback that each student would get."""
    if platform == "blackboard":
        by_user = {user: key for key, (_, user, _) in STUDENTS.items()}
        return {by_user[row["Username"]]: row["Feedback to Learner"] for row in uploaded(folder)}
    found = {}
    with zipfile.ZipFile(folder / "export/feedback.zip") as archive:
        for name in archive.namelist():
            (key,) = (key for key in STUDENTS if _is_for(platform, name, key))
            found[key] = archive.read(name).decode()
    return found


def _is_for(platform, name, key):
    sent = downloaded_path(platform, key, "work.ipynb")
    if platform == "moodle":
        return name.split("/")[0].split("_")[1:4] == [
            str(STUDENTS[key][2]),
            "assignsubmission",
            "file",
        ]
    if platform == "canvas":
        return [*filter(str.isdigit, name.split("_"))][:2] == sent.split("_")[1:3]
    return name.split("/")[0] == sent.split("/")[0]
