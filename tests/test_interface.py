"""What is released stays: the public functions, classes and flags."""

import argparse
import inspect

import pytest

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


def parameters_of(line):
    """The positional ones in order, and those by keyword alone."""
    positional, _, by_keyword = line.partition("(")[2].removesuffix(")").partition("*, ")
    return [
        [each for each in part.split(", ") if each and each != "**options"]
        for part in (positional, by_keyword)
    ]


def keeps(new, old):
    """Whether whatever worked with the `old` line of the list works with the `new`."""
    if old.startswith("pmsp-fast"):
        (*words, choices), (*new_words, new_choices) = old.split(), new.split()
        return words == new_words and set(choices.split("|")) <= set(new_choices.split("|"))
    (positional, by_keyword), (new_positional, new_by_keyword) = parameters_of(old), parameters_of(new)
    added = {*new_positional, *new_by_keyword} - {*positional, *by_keyword}
    return (
        new.partition("(")[0] == old.partition("(")[0]
        and new_positional[: len(positional)] == positional
        and set(by_keyword) <= {*new_positional, *new_by_keyword}
        # Release 0.1 listed no arguments of JobList that were not private, and only `read_jobs` made one.
        and (old.startswith("JobList(") or all("=" in each or each.startswith("**") for each in added))
    )


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_all_that_a_release_had_is_still_there(release):
    now = interface()
    released = (DATA / f"interface-{release}.txt").read_text("utf-8").splitlines()
    assert [old for old in released if not any(keeps(new, old) for new in now)] == []


if __name__ == "__main__":
    print(*interface(), sep="\n")
