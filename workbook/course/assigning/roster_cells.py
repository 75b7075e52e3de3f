"""Tells an id, a name and an address apart by their look, in any language."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from ..platforms.downloads import participant_number

_DATE_OR_MARK = re.compile(r"\d{1,4}([-./])\d\d?\1\d{1,4}(T.*)?|-?\d+[.,]\d+")
_MADE_UP_NAMES = re.compile(  # each is matched against the words of a name, in either order
    r"(d2l )?(zz)?(test|demo|preview) ?(zz)?student(in)?|test ?teilnehmer( in)?|[eé]tudiant test"
    r"|(estudiante|alumno) de prueba|testovací [sš]tudent|テスト ?(受講者|受講生|学生)"
)


def is_address(cell: str) -> bool:
    return bool(re.fullmatch(r"[^@\s]+@[^@\s.]+(\.[^@\s.]+)+", cell))


def is_id(cell: str) -> bool:
    """One word with a digit in it, or Moodle's identifier."""
    word = re.fullmatch(r"#?\w[\w./-]*", cell) and re.search(r"\d", cell)
    return bool(word and not _DATE_OR_MARK.fullmatch(cell)) or is_participant(cell)


def is_participant(cell: str) -> bool:
    return participant_number(cell) is not None


def is_user_name(cell: str) -> bool:
    return bool(re.fullmatch(r"#?[a-z][a-z\d._-]+", cell))


def is_name(cell: str) -> bool:
    letters = [c for c in cell if c not in " .,'’-()・" and unicodedata.category(c)[0] != "M"]
    return "".join(letters).isalpha() and not is_user_name(cell)


def mostly(test: Callable[[str], object], column: Sequence[str]) -> bool:
    """Of the cells that are filled."""
    filled = [cell for cell in column if cell]
    return 2 * sum(bool(test(cell)) for cell in filled) > len(filled)


def shape(cell: str) -> str:
    return re.sub(r"\d+", "1", re.sub(r"[^\W\d_]+", "a", cell.lstrip("#")))


def is_test_student(name: str, cells: Sequence[str]) -> bool:
    """The whole name must be a platform's own, since Test and Demo are people's names too."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", name).casefold())
    orders = (" ".join(words[n:] + words[:n]) for n in range(min(len(words), 4)))
    previews = any(cell.casefold().endswith("_previewuser") for cell in cells)  # Blackboard
    return previews or any(map(_MADE_UP_NAMES.fullmatch, orders))
