"""A `--help` with the flags that a planner needs, and a `--help-all` with the rest."""

import argparse
import copy
from collections.abc import Collection
from typing import Any


def shorten_help(parser: argparse.ArgumentParser, everyday: Collection[str]) -> None:
    """Leave the positional arguments and the `everyday` flags in `--help`. Call it once all are added."""
    flags = {flag for action in parser._actions for flag in action.option_strings}  # noqa: SLF001
    assert flags >= set(everyday), f"{parser.prog} has no {set(everyday) - flags}"
    parser.add_argument("-h", "--help", action=_Help, const=everyday, help="show the everyday flags")
    parser.add_argument("--help-all", action=_Help, help="show every flag")


class _Help(argparse.Action):
    def __init__(self, option_strings: list[str], dest: str, **settings: Any) -> None:
        super().__init__(option_strings, dest, nargs=0, default=argparse.SUPPRESS, **settings)

    def __call__(self, parser: argparse.ArgumentParser, *_: object) -> None:
        shown = copy.deepcopy(parser)
        for action in shown._actions if self.const else ():  # noqa: SLF001
            if action.option_strings and not set(action.option_strings) & {*self.const, "--help-all"}:
                action.help = argparse.SUPPRESS
        shown.print_help()
        parser.exit()
