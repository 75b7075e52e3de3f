"""Replaces a solution region in code with the outline of what the student must define."""

import ast
import re
import textwrap
from collections.abc import Collection, Iterator

from .markup import SOLUTION

_TIMED = re.compile(r"^([ \t]*+)%time +", re.MULTILINE)
_MAGIC = re.compile(r"^([ \t]*+(?:\w+ *= *)?)(?:%%?[A-Za-z]|!(?!=)).*", re.MULTILINE)


def parsed(source: str) -> ast.Module:
    """Parse a cell's code, line for line, passing over IPython's magics and shell commands."""
    for text in (source, _MAGIC.sub(r"\1...", _TIMED.sub(r"\1", source))):
        try:
            return ast.parse(text)
        except SyntaxError as error:
            fault = f"{error.msg}, at `{(error.text or '').strip()[:60]}`"
        except (ValueError, RecursionError, MemoryError):
            fault = "Python cannot read it"
    raise ValueError(
        f"A solution region is not whole Python statements ({fault}). Mend the code, or move the "
        "markers so that they enclose whole statements."
    )


def stubbed(source: str, answers: Collection[str]) -> str:
    """Blank each solution region, leaving `...` for each of the `answers` that it defines."""

    def stub(region: re.Match[str]) -> str:
        parts = dict(_region_definitions(region["body"]))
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
    return {name for body in regions for name, _ in _region_definitions(body)}


def _region_definitions(body: str) -> Iterator[tuple[str, str]]:
    body = textwrap.dedent(body)
    if re.match(r"(?:[ \t]*+(?:#.*)?\n)*+[ \t]", body):  # a comment or a string held the margin
        body = f"if True:\n{body}"
    return _definitions(parsed(body).body, body)


def _definitions(nodes: list[ast.stmt], body: str) -> Iterator[tuple[str, str]]:
    """Yield each name that these statements bind, with its stub."""
    waiting = list[ast.AST](reversed(nodes))  # a long sum is too deep for recursion
    while waiting:
        node = waiting.pop()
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
            waiting += reversed(list(ast.iter_child_nodes(node)))
