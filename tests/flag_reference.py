"""Writes docs/reference/flags.md from the command's own parser: `python -m tests.flag_reference`."""

import argparse
from collections import defaultdict
from pathlib import Path

from pmsp.cli.main import build_parser

PAGE = Path(__file__).parents[1] / "docs/reference/flags.md"
OPENING = """\
<!-- Written by `python -m tests.flag_reference`. Do not edit it. -->

# Flags

Every command's arguments, as `pmsp-fast COMMAND --help` gives them, or `--help-all` where it has many.
[Commands](commands.md) explains their use."""


def commands_of(parser):
    """Each command's parser by its name, such as "run" or "pull odoo"."""
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield command.prog.removeprefix("pmsp-fast "), command
                yield from commands_of(command)


def row_of(action):
    value = "|".join(action.choices) if action.choices and not action.metavar else action.metavar
    value = "" if action.nargs == 0 else value or action.dest.upper()
    usage = " ".join(filter(None, [", ".join(action.option_strings), value, "..." * (action.nargs == "+")]))
    required = "required" if action.required and action.option_strings else ""
    meaning = "; ".join(filter(None, [(action.help or "") % vars(action), required]))
    cells = (f"`{usage}`", meaning.replace("<", "&lt;"))
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def groups_of(command):
    """(title, table) for each group of arguments. Those in no named group come first, with no title."""
    rows = defaultdict(list)
    for group in command._action_groups:
        title = "" if group in (command._positionals, command._optionals) else group.title
        for action in group._group_actions:
            if not action.dest.startswith("help") and action.help != argparse.SUPPRESS:
                rows[title].append(row_of(action))
    return [(title, "\n".join(["| Argument | Meaning |", "|---|---|", *rows[title]])) for title in rows]


def page():
    """A group that several commands share is listed once, under the first of them."""
    parts, listed_under = [OPENING], {}
    for name, command in commands_of(build_parser()):
        parts += [f"## {name}", *filter(None, [command.description])]
        shared = defaultdict(list)
        for title, table in groups_of(command):
            if title and listed_under.setdefault(table, name) != name:
                shared[listed_under[table]].append(title)
            else:
                parts += [f"**{title}**", table] if title else [table]
        parts += [
            f"It also takes these flags of [{other}](#{other.replace(' ', '-')}): {'; '.join(titles)}."
            for other, titles in shared.items()
        ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
