"""Draws a student's own numbers from the assignment's secret."""

import hmac
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import count

from ..sheets.markup import Given

Numbers = dict[str, float]
CHOICES = 50  # a range of floats is cut into between 50 and 500 round steps


def draws(givens: Sequence[Given], secret: str, student: str) -> Iterator[Numbers]:
    """The student's first choice of numbers, then their second, and so on."""
    for attempt in count():
        yield {g.name: _pick(g, _random(secret, student, g.name, attempt)) for g in givens}


def public_tag(secret: str) -> str:
    """A mark by which a handout names its assignment, and which tells nothing of the secret."""
    return f"{_random(secret, 'assignment'):064x}"[:12]


def _random(secret: str, *parts: object) -> int:
    # HMAC and not a seeded generator, whose numbers may change with a library's version.
    message = "\0".join(map(str, parts)).encode()
    return int.from_bytes(hmac.digest(secret.encode(), message, "sha256"))


def _pick(given: Given, random: int) -> float:
    assert given.ends
    low, high = (Decimal(repr(end)) for end in given.ends)
    whole = all(isinstance(number, int) for number in (given.value, *given.ends))
    step = Decimal(1 if whole else 10) ** ((high - low) / CHOICES).adjusted()
    first, last = math.ceil(low / step), math.floor(high / step)
    value = (first + random % (last - first + 1)) * step
    return int(value) if whole else float(value)
