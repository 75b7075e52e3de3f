"""Describes what the package offers. At a release, keep the result for the tests:

python tests/released/interface.py > tests/released/VERSION.json
"""

import argparse
import dataclasses
import inspect
import json
from operator import attrgetter

import workbook as wb
from workbook import cli

PUBLIC = [*wb.__all__, *(f"{p}.{n}" for p in ("plots", "ecology") for n in getattr(wb, p).__all__)]


def arguments(function):
    """The name, kind and default of each."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def members(kind):
    names = {name for name in vars(kind) if not name.startswith("_") or name == "__call__"}
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind) if field.name[0] != "_"}
    found = {name: getattr(kind, name, None) for name in sorted(names)}
    return {name: arguments(m) if inspect.isfunction(m) else [] for name, m in found.items()}


def describe(name):
    thing = attrgetter(name)(wb)
    found = {"module": thing.__module__, "arguments": arguments(thing)}
    return found | ({"members": members(thing)} if inspect.isclass(thing) else {})


def commands():
    """For each command, its positional arguments and its flags with their choices."""
    parser = cli._parser()
    (choices,) = (a.choices for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: {
            flag: list(action.choices or ()) if action.option_strings else []
            for action in command._actions
            for flag in action.option_strings or [action.metavar]
        }
        for name, command in {"": parser, **choices}.items()
    }


if __name__ == "__main__":
    lines = [f"{json.dumps(name)}: {json.dumps(describe(name))}" for name in PUBLIC]
    print('{"names": {\n' + ",\n".join(lines) + f'\n}},\n"commands": {json.dumps(commands())}}}')
