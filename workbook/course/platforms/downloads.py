"""Reads the names that a learning platform gives to the files in a download."""

import re
from dataclasses import dataclass, replace
from datetime import datetime

MOODLE, CANVAS, BLACKBOARD, BRIGHTSPACE = "moodle", "canvas", "blackboard", "brightspace"

# Each matches from the start of one part of a path, up to the student's own name for the file.
_MARKED = {
    MOODLE: r"(?P<prefix>(?P<name>.*?)_(?P<number>\d+)_assignsubmission_[a-z]+)(?:_|$)",
    BLACKBOARD: r"(?P<prefix>(?P<label>.+?)_attempt_(?P<date>\d{4}(?:-\d\d){5}))(?:_|\.txt$|$)",
    BRIGHTSPACE: r"(?P<prefix>(?P<number>\d+)-\d+ - (?P<name>.+?) - "
    r"(?P<date>(?:(?! - ).)*?\d{4}(?:(?! - ).)*?\d[:_.h]?\d\d(?:\s?[AaPp]\.? ?[Mm]\.?)?))(?: - |$)",
}
_CANVAS = (
    r"(?P<prefix>(?:(?:LATE_)?anon_[A-Za-z\d]+"
    r"|(?P<name>[^\W\d_][^_\s]*)(?:_(?i:late))?_(?P<number>\d+)))"
    r"_(?:(?P<serial>[1-9]\d{0,19})_|(?=(?:text|link)\.html$))"
)
# Canvas has no mark of its own, and students write hw_2_2026_final or sample_2026_10_12_final.
_OWN_NAME = re.compile(
    r"(?i)(hw|homework|week|sheet|exercises?|assignment|lab)\d*_"
    r"|[^_]+_(20\d\d_[01]?\d_[0-3]?\d|[0-3]?\d_[0-3]?\d_20\d\d)(?!\d)"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WORDED_DATE = re.compile(
    r"(?P<first>\w+)\.? (?P<second>\w+)\.?,? (?P<year>\d{4}),? "
    r"(?P<hour>\d\d?)[:_.h]?(?P<minute>\d\d)(?: ?(?P<half>[ap])\.? ?m\.?)?"
)


@dataclass(frozen=True)
class Download:
    platform: str
    prefix: str
    """What the platform wrote, less Canvas's serial. Files that were sent together share it."""
    file: str
    """The student's own path. It is empty for the platform's receipt."""
    sent: datetime | None = None
    """By the platform's clock, whose time zone is not given."""
    serial: int | None = None
    """Canvas's number for the file, which grows with each upload."""
    name: str = ""
    """The sender's, unless marking is anonymous. Canvas runs the words together."""
    number: str = ""
    """The platform's own for the sender: Moodle's participant, or the others' user."""
    label: str = ""
    """Blackboard's `<title>_<user name>`. Either half may hold underscores."""
    folders: str = ""
    """Those above the prefix, which the instructor made."""


def download(path: str) -> Download | None:
    """The outermost name counts, since a student chooses all that follows it."""
    parts = path.split("/")
    for n, part in enumerate(parts):
        is_file = n == len(parts) - 1 or part.lower().endswith(".zip")
        if found := _marked(part) or (_canvas(part) if is_file else None):
            file = "/".join(filter(None, [found.file, *parts[n + 1 :]]))
            return replace(found, file=file, folders="/".join(parts[:n]))
    return None


def participant_number(identifier: str) -> str | None:
    """The number in Moodle's `Participant 881`, `Teilnehmer/in881` or `参加者881`."""
    found = re.fullmatch(r"(\D+?) ?(\d+)", identifier)
    return found[2] if found and _means_participant(found[1]) else None


def _means_participant(word: str) -> bool:
    """Languages are too many to list. The word is long, where an id starts with s or STU."""
    if re.match(r"(?i)stud|estud|étud|štud|matri", word):
        return False
    if re.fullmatch(r"[^\0-\u024f]{3,}", word):  # not in Latin letters
        return True
    return bool(re.fullmatch(r"[^\W\d_]{7,}([/*:(]\w+\)?)?", word)) and word[:7].istitle()


def _marked(part: str) -> Download | None:
    matches = {name: m for name, pattern in _MARKED.items() if (m := re.match(pattern, part))}
    if not matches:
        return None
    platform = min(matches, key=lambda name: matches[name].end())
    found = _read(platform, matches[platform])
    hidden = re.fullmatch(
        r"(?i)(parti[ck]i?pant|partecipante|teilnehm|deelnemer)\S* ?\d*", found.name
    )
    return replace(found, name="") if hidden and platform == MOODLE else found


def _canvas(part: str) -> Download | None:
    match = re.match(_CANVAS, part)
    return _read(CANVAS, match) if match and not _OWN_NAME.match(part) else None


def _read(platform: str, match: re.Match[str]) -> Download:
    fields = match.groupdict("")
    date, serial = fields.pop("date", ""), fields.pop("serial", "")
    file = match.string[match.end() :]
    return Download(
        platform, file=file, sent=_time(date), serial=int(serial or 0) or None, **fields
    )


def _time(text: str) -> datetime | None:
    """Without strptime's month names, which follow this machine's language."""
    try:
        if not (found := _WORDED_DATE.fullmatch(" ".join(text.lower().split()))):
            return datetime.strptime(text, "%Y-%m-%d-%H-%M-%S")
        day, month = sorted([found["first"], found["second"]])  # digits come before letters
        hour = int(found["hour"])
        if found["half"]:
            hour = hour % 12 + 12 * (found["half"] == "p")
        month_number = _MONTHS.index(month[:3]) + 1
        return datetime(int(found["year"]), month_number, int(day), hour, int(found["minute"]))
    except ValueError:
        return None
