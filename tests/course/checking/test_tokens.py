"""A token comes from a student's file, so its reader trusts nothing in it."""

import base64
import json
import random
import tracemalloc
import zlib

import pytest

import workbook as wb
from workbook.course.checking.expectations import MAX_BYTES, Form, decode, encode, expectation

TOKEN = encode(
    [expectation("x", [1.5, 0], None, 0, "Hint.", [(2, "Other.")]), Form("x", ["a number"], [2])],
    {"r": 0.35},
)
ODD = [
    *(None, True, 0, -1, 2.5, 10**400, float("nan"), float("inf"), "", "x", "x =", "\ud800", "\0"),
    *("(" * 300, "-" * 20_000 + "x", "x" + "+x" * 20_000, [], [[]], [1, [2]], [None], ["a", 1], {}),
    *({"j": []}, {"j": [1.7e308, 1.7e308]}, {"j": ["a"]}, {"j": [10**400]}, {"r": "a"}, [[1, 2]]),
]


def packed(content):
    return base64.b64encode(zlib.compress(content)).decode()


def spoilt(rng, changes):
    """Well-formed JSON, in which some values are gone or have another type."""
    content = json.loads(zlib.decompress(base64.b64decode(TOKEN)))
    for _ in range(changes):
        places, waiting = [], [content]
        for part in waiting:
            keys = list(part) if isinstance(part, dict) else range(len(part))
            places += [(part, key) for key in keys]
            waiting += [part[key] for key in keys if isinstance(part[key], dict | list)]
        part, key = rng.choice(places)
        part[key] = json.loads(json.dumps(rng.choice(ODD)))
        if rng.random() < 0.1:
            del part[key]
    return packed(json.dumps(content).encode())


def checked(token, answer):
    exec("wb.check('E', token)", {"wb": wb, "token": token, "x": answer, "r": 0.5})


def test_check_never_raises_whatever_a_token_holds(capsys):
    rng = random.Random(0)
    for _ in range(1000):
        checked(spoilt(rng, rng.randint(1, 2)), rng.choice([2, [1.5, 0], [3, 4], "word"]))
        assert " E: " in capsys.readouterr().out


@pytest.mark.parametrize("content", [b"[" * 100_000, b"null", b'"text"', b"\xff", b"9" * 5000])
def test_content_that_is_no_check_is_refused(content):
    with pytest.raises(ValueError, match="altered"):
        decode(packed(content))


def test_a_token_is_not_unpacked_beyond_a_limit():
    stream = zlib.compressobj(1)
    bomb = b"".join(stream.compress(b" " * (MAX_BYTES // 4)) for _ in range(20)) + stream.flush()
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="altered"):
            decode(base64.b64encode(bomb).decode())
        assert tracemalloc.get_traced_memory()[1] < 3 * MAX_BYTES
    finally:
        tracemalloc.stop()
