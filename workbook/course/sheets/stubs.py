"""Replaces a solution region in code with the outline of what the student must define."""

import ast
import re
import textwrap
from collections.abc import Collection, Iterator

from .markup import SOLUTION


def stubbed(source: str, answers: Collection[str]) -> str:
    """Blank each solution region, leaving `...` for each of the `answers` that it defines."""

    def stub(region: re.Match[str]) -> str:
        body = textwrap.dedent(region["body"])
        parts = dict(_definitions(ast.parse(body).body, body))
        wanted = [text for name, text in parts.items() if name in answers or name == "return"]
        # A function stands apart from its neighbours, as a formatter would leave it.
        text = "\n".join(f"\n\n{part}\n\n" if "\n" in part else part for part in wanted)
        text = re.sub(r"\n{4,}", "\n\n\n", text).strip("\n")
        empty = "...  # your code here" if region["indent"] else "# Your code here."
        return textwrap.indent(text or empty, region["indent"])

    return SOLUTION.sub(stub, source)


def defined_names(source: str) -> set[str]:
    """The names that the solution regions of a cell define, at its top level."""
    regions = [region["body"] for region in SOLUTION.finditer(source) if not region["indent"]]
    return {name for body in regions for name, _ in _definitions(ast.parse(body).body, body)}


def _definitions(nodes: list[ast.AST] | list[ast.stmt], body: str) -> Iterator[tuple[str, str]]:
    """Yield each name that these statements bind, with its stub."""
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            lines = [f"def {node.name}({ast.unparse(node.args)}):"]
            if ast.get_docstring(node):
                lines.append(f"    {ast.get_source_segment(body, node.body[0])}")
            yield node.name, "\n".join([*lines, "    return ..."])
        elif isinstance(node, ast.Return):
            yield "return", "return ..."
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id, f"{node.id} = ..."
        elif not isinstance(node, ast.comprehension | ast.ClassDef):
            yield from _definitions(list(ast.iter_child_nodes(node)), body)
