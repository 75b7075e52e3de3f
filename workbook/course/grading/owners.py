"""Works out whose a file is, from its name as a student or a learning platform gave it."""

from collections import defaultdict
from collections.abc import Iterable

from ..assigning.students import Student, folded
from ..platforms.downloads import BLACKBOARD, CANVAS, MOODLE, Download, download
from .labels import Labels, words

ENOUGH_SENDERS = 3  # to show whether a roster has Blackboard's user names


class Owners:
    """`paths` are those of the whole download, which show where Blackboard's title ends."""

    def __init__(self, students: Iterable[Student], paths: Iterable[str] = ()) -> None:
        self._labels = Labels(students)
        self._senders = {sent.label for sent in map(download, paths) if sent and sent.label}
        self._titles: dict[str, set[str]] = defaultdict(set)
        for label in self._senders:
            if len(readings := self._readings(label)) == 1:
                self._titles[next(iter(readings))].add(label)

    def candidates(self, path: str, claim: str | None) -> list[str]:
        """One id if it is clear whose the file is, several if it is not, and none if unknown.

        A platform's word comes first, then the file's name, and last `claim`, who the file says
        it is for: a copied file still names the student it was copied from.
        """
        sent = download(path)
        own = self._by_path(sent.file if sent else path, claim)
        if sent is None:
            return sorted(own)
        if sent.platform == BLACKBOARD:
            return sorted(self._by_user_name(sent.label, own))
        return sorted(self._by_name_and_number(sent, own))

    def _by_path(self, path: str, claim: str | None) -> set[str]:
        sure, by_chance = self._labels.in_path(path)
        claimed = {claim} if claim in self._labels.students else set()
        if not sure:
            return claimed | by_chance if claimed and not claimed <= by_chance else claimed
        agreed = set.intersection(*sure)
        return agreed & claimed or agreed or set.union(*sure)

    def _by_name_and_number(self, sent: Download, own: set[str]) -> set[str]:
        named = self._labels.called(sent.name)
        numbers = {MOODLE: self._labels.participants, CANVAS: self._labels.accounts}
        numbered = numbers.get(sent.platform, {}).get(sent.number, set())
        if both := named & numbered:
            return both
        if named and numbered:
            # Canvas's number is not the university's, so it may equal an id by chance.
            return own if sent.platform == CANVAS and own and own <= named else named | numbered
        if named:
            return named & own or named
        if numbered and sent.platform == MOODLE:
            return numbered
        if numbered & own:
            return numbered & own
        if alike := {key for key in numbered if self._shared(sent, key)}:
            return alike
        if nameless := {key for key in numbered if not self._labels.students[key].name}:
            return nameless | own
        return own if all(self._may_have_sent(sent, key) for key in own) else set()

    def _may_have_sent(self, sent: Download, key: str) -> bool:
        """Is there nothing against it? A middle name more or less is nothing."""
        name = words(self._labels.students[key].name)
        if not (name and sent.name):
            return True
        return self._shared(sent, key) >= min(2, len(name))

    def _shared(self, sent: Download, key: str) -> int:
        """How many words of a student's name are in the sender's."""
        name, given = set(words(self._labels.students[key].name)), words(sent.name)
        if sent.platform == CANVAS:
            return sum(word in "".join(given) for word in name if len(word) > 1)
        return len(name.intersection(given))

    def _by_user_name(self, label: str, own: set[str]) -> set[str]:
        readings = self._readings(label)
        known = [t for t, by in self._titles.items() if label.startswith(f"{t}_") and by - {label}]
        if known and (found := readings.get(max(known, key=len))):
            return found & own or found
        if not readings:
            return set() if self._has_user_names(label) else own
        # The longest user name is the likeliest, but the title may end in its first half.
        longest, everyone = readings[min(readings, key=len)], set().union(*readings.values())
        return longest & own or (set() if known else everyone)

    def _readings(self, label: str) -> dict[str, set[str]]:
        """Each title that the label may start with, and whose user name the rest would be."""
        cuts = [n for n, letter in enumerate(f"_{label}") if letter == "_"]
        found = {label[: max(n - 1, 0)]: self._labels.accounts.get(folded(label[n:])) for n in cuts}
        return {title: keys for title, keys in found.items() if keys}

    def _has_user_names(self, label: str) -> bool:
        """If the roster has none, a sender who is not found on it need not be a stranger."""
        if len(self._senders) >= ENOUGH_SENDERS:
            return bool(self._titles)
        is_number = label.rpartition("_")[2].isdigit()
        return any(account.isdigit() == is_number for account in self._labels.accounts)
