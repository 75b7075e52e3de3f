"""Finds the students whom an id, a user name or a name in a path may stand for."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..assigning.students import Student, folded
from ..platforms.downloads import participant_number

_ENDING = re.compile(r"(?i)(\.(ipynb|json|txt|zip))+$|\.\w{1,4}$")
_COPY = re.compile(r"(?i)( ?\(\d+\)| - copy| copy( \d+)?|-copy\d+)+$")
_DATE = re.compile(r"(?<!\d)(20\d\d([-_. ])[01]\d\2[0-3]\d|\d\d?([-_.])\d\d?\3(20\d\d))(?!\d)")
_WEEK_OR_YEAR = re.compile(r"\d\d?|(19|20)\d\d")
_COURSE_CODE = re.compile(r"(?:[A-Z]{3,}[ _-]?|[a-z]{3})([1-9]\d{2,3})(?!\d)")
SHORTEST = 3  # a shorter id inside a longer name may as well be the number of the week
LONGEST = 8  # words in a name


class Labels:
    """Each table maps a spelling to the ids of those who have it."""

    def __init__(self, students: Iterable[Student]) -> None:
        self.students = {student.id: student for student in students}
        self._ids: dict[str, set[str]] = defaultdict(set)
        self._handles: dict[str, set[str]] = defaultdict(set)
        self._names: dict[str, set[str]] = defaultdict(set)
        self._full_names: dict[str, set[str]] = defaultdict(set)
        self.accounts: dict[str, set[str]] = defaultdict(set)
        self.participants: dict[str, set[str]] = defaultdict(set)
        for key, student in self.students.items():
            for exact in (key, student.stem):
                self._ids[folded(exact)].add(key)
            mailboxes = [a.partition("@")[0] for a in (student.email, key, *student.aliases)]
            for account in filter(None, {key, *student.aliases, student.email, *mailboxes}):
                self.accounts[folded(account)].add(key)
                self._handles[" ".join(words(account))].add(key)
                if number := participant_number(account):
                    self.participants[number].add(key)
                    self._handles[number].add(key)
            name = words(student.name)
            for n in range(len(name)):  # with the family name first or last
                self._names["".join(name[n:] + name[:n])].add(key)
                if len(name) > 1 or not name[0].isascii():  # one word is too common to go by
                    self._full_names["".join(name[n:] + name[:n])].add(key)
        self._handles.pop("", None)

    def called(self, name: str) -> set[str]:
        return set(self._names.get("".join(words(name)), ()))

    def in_path(self, path: str) -> tuple[list[set[str]], set[str]]:
        """A set for each label in the path, and those whose id may be there by chance."""
        sure, by_chance = [], set()
        parts = path.split("/")
        for n, part in enumerate(parts, 1):
            stem = _COPY.sub("", _ENDING.sub("", part))
            if (
                found := self._whole(_ENDING.sub("", part))
                or self._whole(part)
                or self._whole(stem)
            ):
                if n < len(parts) and _WEEK_OR_YEAR.fullmatch(part):
                    by_chance |= found
                else:
                    sure.append(found)
                continue
            for label, found in self._within(words(_DATE.sub(" ", stem))):
                if _WEEK_OR_YEAR.fullmatch(label) or label in _COURSE_CODE.findall(stem):
                    by_chance |= found
                else:
                    sure.append(found)
        return sure, by_chance

    def _whole(self, text: str) -> set[str]:
        exact = self._ids.get(folded(text)) or self.accounts.get(folded(text))
        return set(exact or self._spelt(words(text)))

    def _spelt(self, run: list[str]) -> set[str]:
        return {*self._handles.get(" ".join(run), ()), *self._full_names.get("".join(run), ())}

    def _within(self, text: list[str]) -> Iterator[tuple[str, set[str]]]:
        """Leave out a label that is part of a longer one, as Ann Lee is of Mary Ann Lee."""
        reached = 0
        for start in range(len(text)):
            for end in range(min(start + LONGEST, len(text)), max(start, reached), -1):
                label = "".join(text[start:end])
                if len(label) >= SHORTEST and (found := self._spelt(text[start:end])):
                    yield label, found
                    reached = end
                    break


def words(text: str) -> list[str]:
    """Without case and accents, which platforms drop."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+", bare.casefold())
