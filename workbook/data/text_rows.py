"""Splits a text file into rows, finding out what separates its cells."""

import csv
import re
from itertools import islice
from operator import itemgetter

import numpy as np

from .cells import COMMENT, NUMBER, TEXT, kind_of
from .grid import BREAK, Grid

WIDE_SPACE, ANY_SPACE = "  ", " "
DELIMITERS = ("\t", ";", ",", "|", WIDE_SPACE, ANY_SPACE)  # a tie goes to the earlier
SAMPLE = 400  # lines
_START = r'"(?:\\"|""|[^"])*"|(?:^ *(?:[#%]|//)+\s+)?'
SPACED = {  # a comment's mark stays with the first cell, and a unit with its name
    WIDE_SPACE: re.compile(_START + r"\S+(?: \S+)*"),
    ANY_SPACE: re.compile(_START + r"\S+(?: [(\[][^)\]]*[)\]])?"),
}
_TWO_CELLS = re.compile(r"[-\d.,]+( +[-\d.,]+)+|[-\de]+[\t;].*|.*[\t;]-?\d+")
_MARKED_CELL = re.compile(
    r'"?([#%]\d|% ?|# of )[^,;|\t]*([,;|\t]|" )\S'
)  # as in "#1,5" or "% cover,n"
_QUOTED = re.compile(r'(?<![^\0]) *"([^\0]*)" *(?![^\0])')  # a whole cell, between breaks
_WITH_COMMA = re.compile(r"\s*-?\d+,\d+([eE][-+]?\d+)?\s*")
_SEPARATOR = re.compile(r'[;|\t]|,(?=\S)|(?<=\S") (?=["\d])')
_RULE = re.compile(r"\n(?=[-=+|: ]*(?:---|===))[-=+|: ]*(?=\n)")  # as under a header


def text_rows(text: str, delimiter: str | None, decimal: str | None) -> Grid:
    lines = _RULE.sub("\n", f"\n{text}\n").split("\n")[1:]
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0]):  # a line that Excel understands
        delimiter, lines[0] = delimiter or declared[1], ""
    chosen = delimiter or _choose(lines, decimal)
    rows = split(lines, chosen)
    grid = Grid(rows, lines, chosen)
    return _aligned(grid, rows) if chosen in SPACED else grid


def split(lines: list[str], delimiter: str) -> dict[int, str]:
    """Map each row's line to its joined cells. An empty delimiter leaves a line as one cell."""
    if delimiter in SPACED:
        rows = (BREAK.join(SPACED[delimiter].findall(line)) for line in lines)
        return {n: _unquoted(row) if '"' in row else row for n, row in enumerate(rows, 1)}
    delimiter = delimiter or "\x1f"
    if '"' not in (text := "\n".join(lines)):
        return dict(enumerate(text.replace(delimiter, BREAK).split("\n"), 1))
    found, done = {}, 0
    while (start := done) < len(lines):
        rest = (lines[i] + "\n" for i in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            for cells in reader:  # a quoted cell may run over several lines
                found[done + 1], done = BREAK.join(cells), start + reader.line_num
        except csv.Error:  # a quote that never closes is just a mark
            found[done + 1], done = _unquoted(lines[done].replace(delimiter, BREAK)), done + 1
    return found


def delimiter_doubts(cells: list[str]) -> list[str]:
    """A short table among titles and notes can pass for a single column of text."""
    for cell in cells:
        if (found := _SEPARATOR.search(cell)) and kind_of(cell) == TEXT:
            return [
                f"It was read as one column, with the cell {cell[:40]!r}. If that is several, "
                f"say delimiter={found[0]!r}. If not, name one that the file lacks: delimiter='~'."
            ]
    return []


def _unquoted(row: str) -> str:
    return _QUOTED.sub(itemgetter(1), row).replace('""', '"').replace('\\"', '"')


def _choose(lines: list[str], decimal: str | None) -> str:
    """Take the delimiter that gives the most lines one width, and leaves the least text."""
    sample = list(islice(filter(str.strip, lines), SAMPLE))
    plain = [s for s in sample if not COMMENT.match(s.lstrip(' "')) or _MARKED_CELL.match(s)]
    scored = sample if len(plain) < 2 else plain
    named_with_commas = any(re.search(r"[^\W\d],\S", line) for line in plain)

    def score(delimiter: str) -> float:
        grid = Grid(split(scored, delimiter))
        rows = grid.widths > bool(delimiter)
        # "1 200" may be two cells, and "5;north" surely is.
        unread = (grid.kinds == TEXT) + grid.matches(_TWO_CELLS.fullmatch, np.s_[:]).astype(int)
        data = rows & (grid.kinds >= NUMBER).any(axis=1)
        if named_with_commas and not delimiter:  # under "a,b", 1,2 is no decimal
            data &= ~grid.matches(lambda shape: "," in shape, 0)
        readable = (1 - unread[data].sum(axis=1) / grid.widths[data]).sum()
        # Words have spaces too, so they prove little. What stands between quotes proves more.
        weight = 0.5 if delimiter in SPACED else 1 if delimiter else 0.6
        if delimiter and any(f'"{delimiter}"' in line for line in plain):
            weight += 0.4
        return float(weight * np.bincount(grid.widths[rows]).max(initial=0) + readable)

    spelled = "".join(scored).replace("\t", "\t  ")  # a tab is a space too
    best = max([d for d in (*DELIMITERS, "") if d in spelled], key=score)
    with_commas = [line for line in scored if "," in line]
    if best != "," or decimal == "." or not all(map(_WITH_COMMA.fullmatch, with_commas)):
        return best
    # Is "0,5" one number or two? Only a header of two names, or the caller, can say.
    above = sample[: sample.index(with_commas[0])]
    if decimal is None and not (above and "," in above[-1]):
        raise ValueError(
            f'{with_commas[0].strip()!r} could be one number or two. Say decimal="," for one '
            'column, or delimiter="," for two.'
        )
    return "" if decimal else best


def _aligned(grid: Grid, rows: dict[int, str]) -> Grid:
    """In aligned text a gap is only space, so place a short row's cells under the full rows'."""
    values, pattern = grid.kinds >= NUMBER, SPACED[grid.delimiter]
    data = values.any(axis=1) & ~grid.marked
    counts = np.bincount(grid.widths[data], minlength=1)
    width = max(range(len(counts)), key=lambda w: (counts[w] * w**2, w))
    full, odd = data & (grid.widths == width), (grid.filled > 0) & (grid.widths != width)
    if not (width and odd.any()):
        return grid
    found = (pattern.finditer(grid.text[i].expandtabs()) for i in np.flatnonzero(full).tolist())
    edges = np.fromiter((x for row in found for cell in row for x in cell.span()), int)
    if len(edges) != 2 * width * full.sum():  # a tab has shrunk to one space
        return grid
    starts = edges[::2].reshape(-1, width).min(axis=0)
    ends = edges[1::2].reshape(-1, width).max(axis=0)
    if (ends[:-1] >= starts[1:]).any():
        return grid  # the columns do not line up
    for i in np.flatnonzero(odd).tolist():
        line = grid.text[i].expandtabs()
        if i < data.argmax() and len(names := SPACED[WIDE_SPACE].findall(line)) == width:
            rows[i + 1] = _unquoted(BREAK.join(names))  # they have spaces in them
            continue
        if not data[i] and width not in grid.widths[:i]:
            continue  # a title, or a header with no cell above the row names
        cells = [""] * width
        for cell in pattern.finditer(line):
            under = np.flatnonzero((cell.start() < ends) & (starts < cell.end()))
            word_among_values = not data[i] and values[full.argmax(), under].any()
            if len(under) != 1 or cells[under[0]] or word_among_values:
                break
            cells[under[0]] = cell[0].strip('"')
        else:
            rows[i + 1] = BREAK.join(cells)
    return Grid(rows, grid.text, grid.delimiter)
