"""What is released stays: the public functions, classes and flags."""

import argparse
import inspect

import pmsp
from pmsp.cli.main import build_parser
from tests.support import DATA


def call_of(name, function):
    """Names, kinds and defaults. Annotations are spelt differently from one Python to the next."""
    signature = inspect.signature(function)
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if not parameter.name.startswith("_") and parameter.name != "self"
    ]
    return f"{name}{inspect.Signature(parameters)}"


def python_interface():
    for name in pmsp.__all__:
        public = getattr(pmsp, name)
        if inspect.isclass(public) and issubclass(public, Exception):
            yield f"{name}: {public.__base__.__name__}"
            continue
        yield call_of(name, public)
        for key in vars(public) if inspect.isclass(public) else ():
            member = getattr(public, key)
            if not key.startswith("_") and key not in inspect.signature(public).parameters:
                yield call_of(f"{name}.{key}", member) if callable(member) else f"{name}.{key}"


def command_line(parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from command_line(command)
        elif action.dest != "help":
            names = action.option_strings or [action.dest.upper()]
            yield " ".join([parser.prog, *names, *(["|".join(action.choices)] if action.choices else [])])


def interface():
    return sorted([*python_interface(), *command_line(build_parser())])


def test_the_interface_is_the_released_one():
    assert interface() == (DATA / "interface.txt").read_text("utf-8").splitlines()


if __name__ == "__main__":
    print(*interface(), sep="\n")
