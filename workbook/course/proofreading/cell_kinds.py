"""Mends whole cells: text that was pasted from a script, and tags."""

import re

from nbformat import NotebookNode

from ..sheets.markup import SOLUTION, is_explanation, is_solution, is_test
from .draft import Draft, misspells, quoted

_BREAK = re.compile(r"^# ?%%(?!\S)(.*)", re.MULTILINE)
_COMMENTED = re.compile(r"^# #+ *(Exercise \d|BEGIN SOLUTION)", re.MULTILINE | re.IGNORECASE)


def split_scripts(draft: Draft) -> None:
    for cell in list(draft.cells):
        if not _BREAK.search(cell.source):
            continue
        # A bare `# %%` is only a comment, unless the cell cannot stand as one.
        options = "".join(_BREAK.findall(SOLUTION.sub("", cell.source)))
        mixed = is_solution(cell) and re.search(r"(?m)^wb\.expect\(", cell.source)
        if not (mixed or re.search(r"\[(markdown|md|raw)\]|(points|tags|nbgrader)=", options)):
            continue
        import jupytext  # slow to import, and seldom needed

        try:
            parts = jupytext.reads(cell.source, "py:percent").cells
        except Exception:  # of many kinds, from the parsers of its header and its options
            draft.refuse(cell, "It holds a script. Start a new cell at each `# %%` line.")
            continue
        for part in parts:
            part.id = ""  # jupytext's are random
        draft.note(cell, "it holds a script, and each `# %%` line is read as starting a cell.")
        draft.replace(cell, parts)


def uncomment_text(draft: Draft) -> None:
    for cell in draft.cells:
        lines = cell.source.split("\n")
        if not (all(re.match(r"# |#?\s*$", line) for line in lines) and not is_explanation(cell)):
            continue
        if not _COMMENTED.search(SOLUTION.sub("", cell.source)):
            continue
        if cell.cell_type == "markdown":
            cell.source = "\n".join(line[2:] for line in lines)
            draft.note(cell, "the `#` that starts each line is left out, as in a script.")
        else:
            remedy = "Make it a Markdown cell, or delete it if it is not meant to be set."
            draft.refuse(cell, f"It holds a heading or a solution as a comment. {remedy}")


def read_tags(draft: Draft) -> None:
    for cell in draft.cells:
        for tag in cell.metadata.get("tags", ()):
            if not is_explanation(cell) and misspells(tag, "explanation"):
                cell.metadata.tags = [*cell.metadata.tags, "explanation"]
                draft.note(cell, f"the tag {quoted(tag)} is read as `explanation`.")


def hide_tagged(draft: Draft) -> None:
    """Other tools hide a cell by a tag, and nbgrader by its metadata."""
    for cell in draft.cells:
        tags = [tag for tag in cell.metadata.get("tags", ()) if misspells(tag, "solution")]
        if tags and not (is_solution(cell) or is_test(cell) or is_explanation(cell)):
            enclose(cell)
            draft.note(cell, f"it is tagged {quoted(tags[0])}, and is read as a solution region.")
        enclose_as_nbgrader(cell)


def enclose_as_nbgrader(cell: NotebookNode) -> None:
    if cell.metadata.get("nbgrader", {}).get("solution") and "BEGIN SOLUTION" not in cell.source:
        enclose(cell)


def enclose(cell: NotebookNode, region: str = "SOLUTION") -> None:
    cell.source = f"### BEGIN {region}\n{cell.source}\n### END {region}"
