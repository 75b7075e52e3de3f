"""What a single cell holds: nothing, a gap, a number, a date, a time or text."""

import re

EMPTY, GAP, TEXT, NUMBER, DATE, TIME = range(6)  # those from NUMBER on are values
KIND_NAMES = {NUMBER: "number", DATE: "date", TIME: "time"}

# "ND" and "<LOD" are not here: a reading below the limit of detection is not a missing one.
GAPS = frozenset(
    {"na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "nat", "null", "none", "missing"}
    | {"-", "--", "---", "–", "—", ".", "..", "?", "\\n"}
)

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?"
DAY_FORMS = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?",
    r"\d\d?[-/]\d\d?[-/](?:\d{4}|\d\d)|\d\d?\. ?\d\d?\. ?(?:\d{4}|\d\d)",
    rf"\d\d?\.?[- ]{_MONTH}[- ](?:\d{{4}}|\d\d)|{_MONTH} \d\d?,? \d{{4}}",
)
_KINDS = re.compile(
    rf"(?P<date>(?:{'|'.join(DAY_FORMS)})(?:(?:T|,? +){CLOCK} ?(?:Z|UTC|[-+]\d\d:?\d\d)?)?)"
    r"|[-+−–]?(?:inf|(?:\d+(?:[.,'’]\d+|[ \xa0\u202f\u2009]\d{3})*[.,]?|[.,]\d+)(?:e[-+−]?\d+)?)"
    r"|(?P<time>[-−]?(?:\d+(?: days?,? |\.))?\d+:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?)",
    re.IGNORECASE | re.ASCII,
)
# A spreadsheet's errors begin with # too.
COMMENT = re.compile(r"(?!#[A-Z/01]+[!?]|#N/?A\b)(?:[#%]|//)[#%/]*\s*")


def kind_of(cell: str) -> int:
    if not cell:
        return EMPTY
    if cell.lower() in GAPS:
        return GAP
    found = _KINDS.fullmatch(cell)
    return (DATE if found["date"] else TIME if found["time"] else NUMBER) if found else TEXT
