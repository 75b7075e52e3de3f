"""Pairs the markers of each cell, so that nothing between two of them is handed out."""

import re
from collections.abc import Iterator
from itertools import pairwise

from nbformat import NotebookNode

from ..sheets import markup
from ..sheets.markup import is_explanation, is_solution, is_test
from ..sheets.stubs import parsed, stubbed
from .draft import MARKERS, Draft, quoted, shown, statements
from .markers import SCHEME, SOLUTION, TESTS, Marker, markers_in

_ASTRAY = re.compile(
    r"(BEGIN|END)[ _](SOLUTION|HIDDEN[ _]TESTS|MARK[ _]SCHEME)"
    r"|(?i:(##|<!--) *+(begin|start|end)[ _-]*+solutions?\b *+($|[-#:]))"
)
_OTTER = re.compile(r"(?P<indent>[ \t]*+)(?P<code>[^#\s][^#]*)# *SOLUTION( NO PROMPT)? *")


def pair_markers(draft: Draft) -> None:
    left_open: dict[str, NotebookNode] = {}
    for cell in draft.cells:
        if draft.is_faulty([cell]):
            continue
        lines = cell.source.split("\n")
        markers = markers_in(lines, cell.cell_type == "code")
        for region in (SOLUTION, TESTS, SCHEME):
            own = [marker for marker in markers if marker.region == region]
            if region != SOLUTION:  # what a solution holds is hidden already
                hidden = _inside([marker for marker in markers if marker.region == SOLUTION])
                own = [m for m in own if m.line not in hidden or (m.exact and region == TESTS)]
            own = _likeliest(own)
            markers = [marker for marker in markers if marker.region != region] + own
            faults = [(m, fault, quoted(lines[m.line])) for m, fault in _unpaired(own)]
            for marker in (marker for marker in own if not marker.exact):
                draft.read_as(cell, lines[marker.line], str(marker))
                lines[marker.line] = _indent(lines[marker.line]) + str(marker)
            cell.source = "\n".join(lines)
            opener = left_open.pop(region, None) if own else None
            for marker, fault, written in faults[:1]:
                _report(draft, cell, marker, f"{written} {fault}", opener)
            if own and own[-1].opens:
                left_open[region] = cell


def _likeliest(markers: list[Marker]) -> list[Marker]:
    """The fullest reading in which the markers pair up, or else the one to complain of."""
    exact = [marker for marker in markers if marker.exact]
    inside = set() if any(_unpaired(exact)) else _inside(exact)
    full = [m for m in markers if m.sure or m.line not in inside]
    sure = [m for m in markers if m.sure]
    outer = [m for m in markers if m.exact or m.line not in inside]
    readings = (full, outer, sure, [m for m in outer if m.sure])
    return next((reading for reading in readings if not any(_unpaired(reading))), sure)


def _inside(markers: list[Marker]) -> set[int]:
    pairs = pairwise(markers)
    return {n for a, b in pairs if a.opens and not b.opens for n in range(a.line + 1, b.line)}


def _unpaired(markers: list[Marker]) -> Iterator[tuple[Marker, str]]:
    opened: Marker | None = None
    for marker in markers:
        if marker.opens and opened and not (opened.exact and marker.line == opened.line + 1):
            yield marker, "opens a region inside another"
        elif not (marker.opens or opened):
            later = marker is markers[0] and markers[-1].opens
            yield marker, "comes before its BEGIN" if later else "closes a region that is not open"
        opened = marker if marker.opens else None
    if opened:
        yield opened, "is not closed in this cell"


def _report(
    draft: Draft, cell: NotebookNode, marker: Marker, fault: str, opener: NotebookNode | None
) -> None:
    pair = " and ".join(f"`{Marker(0, marker.region, opens)}`" for opens in (True, False))
    spans = opener is not None and not marker.opens
    span = [cell]
    if opener is not None and spans:
        span = [
            c for c in draft.cells if draft.number(opener) <= draft.number(c) <= draft.number(cell)
        ]
    if all(is_explanation(c) or is_test(c) or not c.source.strip() for c in span):
        draft.note(cell, f"{fault}, but the whole cell is hidden.")
    elif opener is not None and spans:
        fault = f"The region that opens in cell {draft.number(opener)} ends here"
        draft.refuse(
            cell, f"{fault}, but a region cannot span cells. Give each cell its own {pair}."
        )
    else:
        draft.refuse(
            cell, f"{fault}. Put what is hidden between {pair}, each on a line of its own."
        )


def read_otter_lines(draft: Draft) -> None:
    """Otter hides a single line that ends in `# SOLUTION`."""
    for cell in draft.of_type("code"):
        lines = cell.source.split("\n")
        for n, line in enumerate(shown(cell).split("\n")):
            if found := _OTTER.fullmatch(line):
                region = ("### BEGIN SOLUTION", found["code"].rstrip(), "### END SOLUTION")
                lines[n] = "\n".join(found["indent"] + part for part in region)
                draft.note(cell, f"{quoted(line)} is read as a solution region.")
        cell.source = "\n".join(lines)


def check_regions(draft: Draft) -> None:
    for cell in draft.cells:
        if draft.is_faulty([cell]):
            continue
        text = shown(cell)
        astray = next(filter(_ASTRAY.search, text.split("\n")), None)
        marked = cell.metadata.get("nbgrader") or "points" in cell.metadata or is_explanation(cell)
        if cell.cell_type != "code" and re.search(r"BEGIN HIDDEN TESTS", text):
            draft.refuse(cell, "It holds a test, but is not code. Make it a code cell.")
        elif astray and cell.cell_type == "code" and SCHEME in astray:
            draft.refuse(cell, f"A mark scheme in code is handed out. Put it {MARKERS}.")
        elif astray:
            remedy = "Put each marker on a line of its own, or reword this one."
            draft.refuse(cell, f"{quoted(astray)} is not a marker that hides anything. {remedy}")
        elif cell.cell_type == "raw" and is_solution(cell) and not marked:
            draft.refuse(cell, "It holds a solution, but is a raw cell. Make it code or Markdown.")
        elif cell.cell_type == "code" and not is_test(cell):
            _check_code(draft, cell)


def _check_code(draft: Draft, cell: NotebookNode) -> None:
    try:
        outline = stubbed(cell.source, ())
    except ValueError as error:
        draft.refuse(cell, str(error))
        return
    # A stub is indented as its marker is, and must stand where the code did.
    broken = not _is_python(outline) and statements(cell.source)

    def aligned(region: re.Match[str]) -> str:
        code = (line for line in region["body"].split("\n") if line.strip()[:1] not in ("", "#"))
        indent, own = _indent(next(code, region["indent"])), region["indent"]
        if indent == own or not (broken or (own and not indent)):
            return region[0]
        draft.note(cell, "its markers are read as indented like the code between them.")
        return indent + region[0].removeprefix(own)

    cell.source = markup.SOLUTION.sub(aligned, cell.source)


def _is_python(source: str) -> bool:
    try:
        return bool(parsed(source))
    except ValueError:
        return False


def _indent(line: str) -> str:
    return line[: len(line) - len(line.lstrip(" \t"))]
