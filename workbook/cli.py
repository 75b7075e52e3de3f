"""The `workbook` command: its arguments, and nothing else."""

import argparse
import io
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from . import __version__

DEFAULT_FOLDER = "~/biomath-course"
_NO_ACCESS = " Choose a place where you may read and write."


def main(argv: list[str] | None = None) -> int:
    """Return 0 on success, 1 if a check fails, and 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows pipe cannot encode every hint
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    words = sys.argv[1:] if argv is None else argv
    parser = _parser()
    arguments, unknown = parser.parse_known_args(words)
    if unknown and arguments.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    try:
        if arguments.command == "check":
            return _check(arguments.notebook, arguments.timeout)
        if arguments.command == "assign":
            _assign(arguments)
        elif arguments.command == "grade":
            _grade(arguments)
        elif arguments.command == "init":
            _init(arguments.folder)
        else:
            _lab(words[words.index("lab") + 1 :])
    except (ValueError, OSError) as error:
        remedy = _NO_ACCESS if isinstance(error, OSError) else ""
        print(f"workbook {arguments.command}: {str(error).rstrip('.')}.{remedy}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="workbook", description="The Biomath Workbook.")
    parser.add_argument("--version", action="version", version=f"biomath-workbook {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, description: str) -> Callable[..., object]:
        return commands.add_parser(name, help=purpose, description=description).add_argument

    timeout = {"default": 60, "metavar": "SECONDS", "help": "for each cell; default: 60"}
    jobs = {"type": int, "metavar": "N", "help": "kernels at once; default: one a core, up to 8"}
    for name, purpose, more in (
        ("lab", "copy the course to a folder, and open it", "Other options go to JupyterLab."),
        ("init", "copy the course to a folder", ""),
    ):
        about = f"{purpose.capitalize()}. No file that you have edited is replaced. {more}"
        add = command(name, purpose, about)
        add("folder", nargs="?", default=DEFAULT_FOLDER, metavar="DIR", help="default: %(default)s")

    about = "Run a sheet or a solution in a fresh kernel. Exit 1 unless all checks pass."
    add = command("check", "run a sheet in a fresh kernel, and list its checks", about)
    add("notebook", type=_path, metavar="NOTEBOOK")
    add("--timeout", type=int, **timeout)

    about = "Write a handout and a key for each student. Run it again to add students."
    add = command("assign", "give each student on a roster a handout with their own numbers", about)
    add("sheet", metavar="SHEET", help="a week's number, or the path of a solution notebook")
    add("--roster", type=_path, required=True, metavar="FILE", help="CSV, text or a spreadsheet")
    add("--out", type=_path, required=True, metavar="DIR", help="the assignment's folder")
    add("--only", nargs="+", action="extend", metavar="EXERCISE", help="as in --only 1 3 4")
    add("--checks", choices=("form", "full"), help="what a handout's checks test; default: form")
    add("--same-numbers", action="store_const", const=True, help="give everyone the sheet's own")
    add("--data", type=_path, nargs="+", action="extend", metavar="FILE", help="more data files")
    add("--id-column", metavar="NAME", help="the roster's column of ids")
    add("--tab", metavar="NAME", help="the sheet of a spreadsheet that holds the roster")
    add("--encoding", help="of the roster, if it is not UTF-8 or Western")
    add("--jobs", **jobs)

    about = "Run each submission, and write a gradebook and a feedback page for each."
    add = command("grade", "grade a folder or a zip of submissions", about)
    add("folder", type=_path, metavar="DIR", help="the folder that assign wrote")
    add("places", type=_path, nargs="+", metavar="SUBMISSIONS", help="folders or zips")
    add("--memory", type=int, default=2000, metavar="MB", help="for each student; default: 2000")
    add("--encoding", help="of marks.csv, if it is not UTF-8 or Western")
    add("--timeout", type=float, **timeout)
    add("--jobs", **jobs)
    return parser


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _init(place: str) -> Path:
    from .course.student.content import content_root, student_files
    from .course.student.folder import update_folder

    folder = Path(place).expanduser().absolute()
    print(update_folder(folder, student_files(content_root())))
    return folder


def _lab(words: list[str]) -> None:
    """Tell the folder from JupyterLab's options: in `--port 9999`, 9999 is no folder."""
    from .course.student.lab import open_lab, takes_value

    places, options = [], []
    for before, word in zip(["", *words], words, strict=False):
        if word.startswith("-") or (before.startswith("-") and takes_value(before)):
            options.append(word)
        else:
            places.append(word)
    if len(places) > 1:
        raise ValueError(f'Give one folder. If its name has spaces, quote it: "{" ".join(places)}"')
    open_lab(_init(places[0] if places else DEFAULT_FOLDER), options)


def _check(notebook: Path, timeout: int) -> int:
    from .course.student.review import review

    _require_at_least("--timeout", timeout, 1, "1 second")
    result = review(notebook, timeout)
    print(result)
    return 0 if result.passed else 1


def _assign(arguments: argparse.Namespace) -> None:
    from .course.assigning.assign import Options, assign
    from .course.assigning.master import chosen_numbers, find_sheet
    from .course.assigning.roster import read_roster

    sheet, jobs = find_sheet(arguments.sheet), _jobs(arguments.jobs)
    full_checks = arguments.checks and arguments.checks == "full"
    only = chosen_numbers(arguments.only or ())
    options = Options(only, full_checks, arguments.same_numbers, arguments.data or ())
    roster = read_roster(arguments.roster, arguments.id_column, arguments.tab, arguments.encoding)
    print(f"Students on the roster: {len(roster.students)}.", *roster.notes, sep="\n")
    print(assign(sheet, roster.students, arguments.out, options, jobs))


def _grade(arguments: argparse.Namespace) -> None:
    from .course.grading.grade import grade
    from .course.grading.limits import Limits

    _require_at_least("--timeout", arguments.timeout, 1, "1 second")
    _require_at_least("--memory", arguments.memory, 500, "500 MB")
    limits = Limits(arguments.timeout, arguments.memory * 1_000_000)
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that kernels are ended
    try:
        grade(arguments.folder, arguments.places, limits, _jobs(arguments.jobs), arguments.encoding)
    finally:
        signal.signal(signal.SIGTERM, before)


def _jobs(given: int | None) -> int:
    from .course.assigning.parallel import default_jobs, jobs_with_room

    jobs = default_jobs() if given is None else given
    _require_at_least("--jobs", jobs, 1, "1")
    if (possible := jobs_with_room(jobs)) < jobs:
        print(f"Kernels at once: {possible}, since the limit on open files (ulimit -n) is low.")
    return possible


def _require_at_least(option: str, value: float, least: float, in_words: str) -> None:
    if not least <= value < 1e7:
        most = ", below ten million" if value > least else ""
        raise ValueError(f"{option} is {value:g}. Give {in_words} or more{most}.")
