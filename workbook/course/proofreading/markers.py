"""Recognises a line that opens or closes a region, however it is spelt."""

import re
from dataclasses import dataclass

from .draft import misspells

SOLUTION, TESTS, SCHEME = "SOLUTION", "HIDDEN TESTS", "MARK SCHEME"
_EXACT = re.compile(r"^[ \t]*+#++ *(BEGIN|END) (SOLUTION|HIDDEN TESTS)|(BEGIN|END) (MARK SCHEME)")
_ENDS = {"begin": True, "start": True, "beginning": True, "end": False, "stop": False}
_REGIONS = {
    **dict.fromkeys(("solution", "answer", "soln", "sol", "modelanswer"), SOLUTION),
    **dict.fromkeys(("hiddensolution", "modelsolution"), SOLUTION),
    **dict.fromkeys(("hiddentest", "test"), TESTS),
    **dict.fromkeys(("markscheme", "markingscheme", "rubric"), SCHEME),
}
_FILLERS = {"of", "the", "here", "region", "block"}


@dataclass(frozen=True)
class Marker:
    line: int
    region: str
    opens: bool
    exact: bool = False
    sure: bool = True
    """One that is not sure may be prose, and counts only if it has a partner."""

    def __str__(self) -> str:
        words = f"{'BEGIN' if self.opens else 'END'} {self.region}"
        return f"=== {words} ===" if self.region == SCHEME else f"### {words}"


def markers_in(lines: list[str], in_code: bool) -> list[Marker]:
    found = []
    for n, line in enumerate(lines):
        exact = [[*filter(None, groups)] for groups in _EXACT.findall(line)]
        found += [Marker(n, region, end == "BEGIN", exact=True) for end, region in exact]
        if not exact and (near := _near(n, line.strip(), in_code)):
            found.append(near)
    return found


def _near(n: int, line: str, in_code: bool) -> Marker | None:
    line = re.sub(r"</?(?:b|i|em|strong|p|h\d)>", "", line)
    if (
        in_code
        and line[:1] != "#"
        and not re.fullmatch(r"[^\w(\[{]*+[A-Za-z]+ [A-Za-z ]+\W*", line)
    ):
        return None  # `start_solution,` is code
    if re.match(r"([-*+]|\d+[.)]) ", line) and not line.isupper():
        return None  # a step in a list
    spaced = re.sub(r"(?i)^([\W_]*+(?:begin(?!n)|start|end))(?=[a-z]{4})", r"\1 ", line[:200])
    words = [w for w in re.findall(r"[^\W\d_]+", spaced) if w.lower() not in _FILLERS]
    hashes = re.match(r"#[# ]*#|<!--|==" if in_code else "#|<!--|==", line) is not None
    for size in (3, 2):
        own, more = words[:size], len(words) > size
        if len(own) < size or len(own[-1]) < 2 or (more and not (hashes or "".join(own).isupper())):
            continue
        for end, name in ((own[0], own[1:]), (own[-1].lower().removesuffix("s"), own[:-1])):
            noun = "".join(name).lower().removesuffix("s")
            region = _REGIONS.get(noun) or _meant(noun, [k for k in _REGIONS if len(k) > 7])
            verb = end.lower() if end.lower() in _ENDS else _meant(end, list(_ENDS))
            if region and verb and not (noun == "test" and not in_code):
                region = _REGIONS.get(region, region)
                # Alone, "## Stop solution" names a reagent and "# end test" is a comment.
                usual = verb != "stop" and noun not in ("test", "answer", "sol", "rubric")
                plain = end.lower() == "begin" or (not more and (hashes or end.lower() == "end"))
                sure = usual and (plain or "".join(own).isupper())
                return Marker(n, region, _ENDS[verb], sure=sure)
    return None


def _meant(word: str, choices: list[str]) -> str | None:
    return next((choice for choice in choices if misspells(word, choice)), None)
