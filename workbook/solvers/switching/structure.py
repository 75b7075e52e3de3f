"""Which options are in use, and which constraints are active."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

Numbers = tuple[int, ...]  # of options or of constraints


class Structure(NamedTuple):
    """The form that the equations have between two events.

    Attributes
    ----------
    options : tuple
        For each choice, the numbers of the options in use. Two or more are tied.
    active : tuple
        The numbers of the constraints that are active.
    """

    options: tuple[Numbers, ...]
    active: Numbers

    @property
    def equalities(self) -> int:
        """How many conditions hold with equality. With none, the equations are a plain ODE."""
        return sum(len(tied) - 1 for tied in self.options) + len(self.active)

    def __str__(self) -> str:
        parts = [self._describe(c) for c in range(len(self.options))]
        if self.active:
            parts.append(f"{_listed('constraint', self.active)} active")
        return "; ".join(parts) or "free"

    def _describe(self, choice: int) -> str:
        tied, prefix = self.options[choice], f"choice {choice}: " if len(self.options) > 1 else ""
        return prefix + _listed("option", tied) + (" mixed" if len(tied) > 1 else "")


def describe_change(before: Structure, after: Structure) -> str:
    parts = []
    for choice, (old, new) in enumerate(zip(before.options, after.options, strict=True)):
        prefix = f"choice {choice}: " if len(before.options) > 1 else ""
        parts += [prefix + text for text in _changes("option", old, new, "taken up", "dropped")]
    parts += _changes("constraint", before.active, after.active, "reached", "released")
    return "; ".join(parts)


def substructures(widest: Structure) -> Iterator[Structure]:
    by_choice = (_subsets(tied, 1) for tied in widest.options)
    for *options, active in product(*by_choice, _subsets(widest.active, 0)):
        yield Structure(tuple(options), active)


def neighbours(structure: Structure, widest: Structure) -> Iterator[Structure]:
    """The substructures of `widest` that differ from `structure` in one option or constraint."""
    options = structure.options
    for c, tied in enumerate(widest.options):
        for i in tied:
            if changed := tuple(sorted(set(options[c]) ^ {i})):
                yield Structure((*options[:c], changed, *options[c + 1 :]), structure.active)
    for j in widest.active:
        yield Structure(options, tuple(sorted(set(structure.active) ^ {j})))


def _subsets(items: Numbers, least: int) -> list[Numbers]:
    return [part for size in range(least, len(items) + 1) for part in combinations(items, size)]


def _changes(noun: str, old: Numbers, new: Numbers, gained: str, lost: str) -> list[str]:
    changes = ((set(new) - set(old), gained), (set(old) - set(new), lost))
    return [f"{_listed(noun, tuple(sorted(which)))} {verb}" for which, verb in changes if which]


def _listed(noun: str, numbers: Numbers) -> str:
    *most, last = numbers
    return f"{noun}s {', '.join(map(str, most))} and {last}" if most else f"{noun} {last}"
