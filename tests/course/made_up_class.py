"""A made-up class with formulas, plots and hostile text, as each platform would deliver it."""

import base64
import io
import shutil

import nbformat
from matplotlib.figure import Figure
from nbformat import v4

from tests.course.samples import answered, cell_with, workbook, write_solution
from workbook.course.sheets.practice import PROMPT

WRITTEN = "Exercise 1, written answer"
HOSTILE = (
    "<script>window.hacked = 1</script> <img src=x onerror='window.hacked = 1'> </div></main>\n\n"
    "[here](javascript:window.hacked=1) ![far](http://127.0.0.1:9/far.png) "
    r"$\text{<script>window.hacked = 1</script>} \href{javascript:window.hacked=1}{x}$"
)
FORMULAS = r"""Since $x' = r x$,
$$\begin{aligned} x(t) &= x_0 e^{rt} \\ T &= \frac{\ln 2}{r} \end{aligned}$$

| $r$ | $T$ |
|--:|--:|
| 0.1 | 6.9 |

![my sketch](attachment:sketch.png)"""
QUESTION = """# %% [markdown]
# Why does the doubling time not depend on $x_0$?
#
# === BEGIN MARK SCHEME ===
# Half a point for the rate per cell.
# === END MARK SCHEME ===

# %% [markdown] points=1"""
# By id: the name, the user name and the platform's own number. Of the last, no file comes.
STUDENTS = {
    "0071": ("Ada Madeup", "amadeup", 881),
    "0072": ("=Bo <b>Invented</b>", "b_invented", 882),
    "0073": ("Cy Fictive", "cfictive", 883),
    "0074": ("Dée Notreal", "dnotreal", 884),
    "0075": ("Eli Imagined", "eimagined", 885),
    "0076": ("Fay Pretend", "fpretend", 886),
}


def picture():
    figure, content = Figure(figsize=(2, 1)), io.BytesIO()
    figure.subplots().plot([0, 1, 4])
    figure.savefig(content, format="png")
    return content.getvalue()


def _notebook(handout, key):
    """0071 has formulas, 0072 hostile text. 0073 and 0074 leave a blank; 0075 only seems to."""
    notebook = answered(handout, **({"density": "density = 1"} if key == "0072" else {}))
    answer, png = cell_with(notebook, "Every cell divides"), base64.b64encode(picture()).decode()
    answer.source = {"0071": FORMULAS, "0072": HOSTILE}.get(key, PROMPT)
    code = cell_with(notebook, "doubling_time =")
    if key == "0071":
        answer.attachments = {"sketch.png": {"image/png": png}}
        code.outputs = [v4.new_output("display_data", {"image/png": png})]
    elif key == "0072":
        svg = (
            '<svg xmlns="http://www.w3.org/2000/svg" onload="top.hacked = 1" width="9" height="9"/>'
        )
        forms = {"text/html": HOSTILE, "image/svg+xml": svg, "text/markdown": HOSTILE}
        code.outputs = [v4.new_output("display_data", {kind: text}) for kind, text in forms.items()]
    elif key == "0075":
        cell_with(notebook, "Why does").source += "\n\nBecause each cell divides alike."
    return notebook


def downloaded_path(platform, key, file):
    name, user, number = STUDENTS[key]
    name = name.replace("<b>", "").replace("</b>", "").lstrip("=")
    serial = 5000 + 10 * number + len(file)
    return {
        "moodle": f"{name}_{number}_assignsubmission_file/{file}",
        "canvas": f"{''.join(name.lower().split()[::-1])}_{number}_{serial}_{file}",
        "blackboard": f"Week 2_{user}_attempt_2026-10-01-09-30-00_{file}",
        "brightspace": f"{number}-77 - {name} - Oct 1, 2026 930 AM/{file}",
    }[platform]


def download(home, platform):
    for key in [*STUDENTS][:-1]:
        path = home / platform / downloaded_path(platform, key, "work.ipynb")
        path.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(_notebook(home / f"hw/handouts/{key}.ipynb", key), path)
    (home / platform / downloaded_path(platform, "0071", "photo.png")).write_bytes(picture())
    return home / platform


def build(home):
    """The checks give 7 of 8 points, and 3 to 0072."""
    lines = [f"{k},{name},{user},{user}@example.org" for k, (name, user, _) in STUDENTS.items()]
    roster = home / "roster.csv"
    roster.write_text("\n".join(["Student ID,Name,Username,Email", *lines]), encoding="utf-8")
    sheet = write_solution(home, ("# %% [markdown] points=1", QUESTION))
    assert workbook("assign", sheet, "--roster", roster, "--out", home / "hw", "--jobs", 2) == 0
    assert workbook("grade", home / "hw", download(home, "moodle")) == 0
    return home


def forget_grading(home):
    shutil.rmtree(home / "hw/feedback")
    for name in ("received.json", "grades.csv", ".grades.json"):
        (home / "hw" / name).unlink()


def deliver_again(home, platform):
    """The same work under another platform's names. The kept values spare the kernels."""
    forget_grading(home)
    assert workbook("grade", home / "hw", download(home, platform)) == 0
