"""The two calls that test an answer: `expect` in a solution, and `check` on a sheet."""

import html
import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from .expectations import WRITE_A_CALL, decode, encode, expectation
from .verdicts import NOT_ATTEMPTED, NOT_YET, RIGHT, WELL_FORMED, Verdict, judge, overall

RECORD = "biomath-workbook/check"
"""In an output's metadata, this holds the verdicts for a program that runs the notebook."""
RECORDING = "WORKBOOK_RECORD"
"""Where this variable is set, `expect` publishes its expectation and does not raise."""

_LOOKS = {
    RIGHT: ("✓", "#009E73"),
    NOT_YET: ("✗", "#D55E00"),
    NOT_ATTEMPTED: ("○", "#888888"),
    WELL_FORMED: ("●", "#0072B2"),
}


def expect(
    expression: str,
    value: Any,
    *,
    rtol: float | None = None,
    atol: float = 0.0,
    hint: str = "",
    mistakes: Sequence[tuple[Any, str]] = (),
) -> None:
    """State the right value of an answer, and raise AssertionError if the answer differs.

    Parameters
    ----------
    expression : str
        A name, or a call of the student's function. It is evaluated in the notebook.
    value : number, array, truth value or word
        Its right value.
    rtol, atol : float
        A number may be off by ``atol + rtol * abs(value)``. With neither given, integers must be
        equal and floats have an `rtol` of 1e-3.
    hint : str
        Advice for a wrong answer.
    mistakes : list of (value, hint)
        Likely wrong values, each with advice of its own.

    Examples
    --------
    >>> doubling_time = np.log10(2) / 0.35
    >>> wb.expect("doubling_time", 0.693147 / 0.35, hint="When is exp(r t) equal to 2?")
    Traceback (most recent call last):
    AssertionError: doubling_time: not yet. When is exp(r t) equal to 2?
    """
    __tracebackhide__ = True
    expected = expectation(expression, value, rtol, atol, hint, mistakes)
    if hasattr(sys._getframe(1).f_globals.get(expression), "__code__"):
        raise TypeError(f"{expression} is a function. {WRITE_A_CALL}")
    verdict = judge(expected, sys._getframe(1).f_globals)
    if os.environ.get(RECORDING):
        record = {"verdicts": [asdict(verdict)], "token": encode([expected], {})}
        _publish({"text/plain": _line(verdict)}, record)
    elif verdict.status != RIGHT:
        raise AssertionError(_line(verdict))


def check(label: str = "Check", token: str = "") -> None:
    """Say whether an answer is right, not yet right (with a hint), or not attempted.

    Each sheet comes with its calls of `check`; `token` holds the expectations. It never raises.
    On a handout it may only say whether the answer is well formed.

    Examples
    --------
    >>> from workbook.course.checking.expectations import encode, expectation
    >>> token = encode([expectation("half", 0.5, None, 0, "Divide by two.", [])], {})
    >>> half = 2
    >>> wb.check("Exercise 1", token)
    ✗ Exercise 1: not yet
      half: not yet. Divide by two.
    """
    namespace = sys._getframe(1).f_globals
    try:
        expectations, givens = decode(token)
    except ValueError as error:
        verdicts, givens = [Verdict("wb.check", NOT_YET, str(error))], {}
    else:
        verdicts = [judge(expected, namespace) for expected in expectations]
    status = overall(verdict.status for verdict in verdicts)
    note = _changed_givens(givens, namespace) if status in (NOT_YET, WELL_FORMED) else ""
    if status == WELL_FORMED:
        note = f"Whether it is right is checked when you hand it in. {note}".strip()
    details = _advised_once([v for v in verdicts if status == NOT_YET or v.advice])
    mark, colour = _LOOKS[status]
    heading = f"{mark} {label}: {status}"

    rows = [f"<code>{html.escape(v.expression)}</code>: {html.escape(_said(v))}" for v in details]
    body = "<br>".join(filter(None, [f"<b>{html.escape(heading)}</b>", html.escape(note), *rows]))
    style = f"border-left: 4px solid {colour}; background: {colour}14; padding: 0.4em 0.8em"
    text = "\n  ".join(filter(None, [heading, note, *map(_line, details)]))
    page = f'<div class="mathjax_ignore tex2jax_ignore" style="{style}">{body}</div>'
    record = {"label": str(label), "note": note, "verdicts": list(map(asdict, verdicts))}
    _publish({"text/plain": text, "text/html": page}, record)


def _changed_givens(givens: Mapping[str, float], namespace: dict[str, Any]) -> str:
    """Name the given numbers that no longer have the values for which a check was made."""
    now = {name: namespace[name] for name in givens if name in namespace}
    same = {name for name, x in now.items() if isinstance(x, int | float) and x == givens[name]}
    if not (changed := [f"{name} = {givens[name]:.12g}" for name in now if name not in same]):
        return ""
    return (
        f"The check assumes the given {', '.join(changed)}, which has changed since. "
        "Put it back, and run the exercise again from its first cell."
    )


def _advised_once(verdicts: list[Verdict]) -> list[Verdict]:
    """One slip can fail several expectations, and its advice need not be read each time."""
    advice = [verdict.advice for verdict in verdicts]
    return [
        replace(v, advice="As above.") if v.advice and v.advice in advice[:n] else v
        for n, v in enumerate(verdicts)
    ]


def _said(verdict: Verdict) -> str:
    return f"{verdict.status}. {verdict.advice}" if verdict.advice else verdict.status


def _line(verdict: Verdict) -> str:
    return f"{verdict.expression}: {_said(verdict)}"


def _publish(forms: dict[str, str], record: dict[str, Any]) -> None:
    ipython = sys.modules.get("IPython")
    if ipython and hasattr(ipython.get_ipython(), "kernel"):
        ipython.display.display(forms, raw=True, metadata={RECORD: record})
    else:
        print(forms["text/plain"])
