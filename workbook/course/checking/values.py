"""Reduces an answer to plain data, so that it can be stored, sent and compared anywhere."""

import json
from collections.abc import Iterator, Mapping
from numbers import Complex, Integral, Real
from typing import Any

import numpy as np

Plain = bool | int | float | complex | str | list["Plain"]

MAX_VALUES = 100_000
MAX_DEPTH = 8


class NotPlain(TypeError):
    """A value cannot be an answer. The message says what it is, as in "a dict"."""


class Blank(NotPlain):
    """A value still is, or holds, the sheet's `...`."""


def plain(value: Any) -> Plain:
    """Return `value` as a number, a truth value, a word, or nested lists of them."""
    room = MAX_VALUES

    def convert(item: Any, depth: int) -> Plain:
        nonlocal room
        room -= 1
        if room < 0 or (isinstance(item, np.ndarray) and item.size > room) or depth > MAX_DEPTH:
            raise NotPlain("too large to check")
        if hasattr(item, "__array__"):  # NumPy's numbers and arrays, and pandas' columns
            item = np.asarray(item).tolist()
        if isinstance(item, list | tuple | range):
            return [convert(part, depth + 1) for part in item]
        return _single(item)

    return convert(value, 0)


def _single(item: Any) -> Plain:
    if item is ...:
        raise Blank("...")
    if isinstance(item, bool | str):
        return item
    if isinstance(item, Integral) and abs(int(item)) < 2**53:
        return int(item)
    if isinstance(item, Complex) and not isinstance(item, Real):
        return complex(item) if item.imag else float(item.real)  # as NumPy 2.5's real eigenvalues
    try:
        return float(item)  # also fractions, decimals and symbolic numbers
    except OverflowError:
        raise NotPlain("too large to check") from None
    except (TypeError, ValueError):
        pass
    if item is None:
        raise NotPlain("None, as from a function that lacks its return")
    if isinstance(item, Mapping):
        raise NotPlain("a dict")
    raise NotPlain(f"a {type(item).__name__}")


def to_json(content: Any) -> str:
    """JSON that also carries complex numbers, infinities and NaN."""
    return json.dumps(content, separators=(",", ":"), default=lambda z: {"j": [z.real, z.imag]})


def from_json(text: str | bytes) -> Any:
    return json.loads(
        text, object_hook=lambda d: complex(*d["j"]) if type(d.get("j")) is list else d
    )


def leaves(value: Plain) -> Iterator[Plain]:
    if isinstance(value, list):
        for item in value:
            yield from leaves(item)
    else:
        yield value


def shape(value: Plain) -> tuple[int, ...] | None:
    """The shape without its axes of length 1, or None if the rows differ in length."""
    if not isinstance(value, list):
        return ()
    inner = {shape(item) for item in value} or {()}
    rest = inner.pop()
    if inner or rest is None:
        return None
    return rest if len(value) == 1 else (len(value), *rest)


def kind(leaf: Plain) -> str:
    if isinstance(leaf, bool):
        return "True or False"
    return "text" if isinstance(leaf, str) else "a number"
