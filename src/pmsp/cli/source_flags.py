"""The flags that say what to level, how to read it and under which rules."""

import argparse
from typing import TYPE_CHECKING, Any

from pmsp.cli.reading_flags import READING_FLAGS
from pmsp.cli.rule_flags import RULE_FLAGS

if TYPE_CHECKING:
    from pmsp import JobList, Plant

_GROUPS = RULE_FLAGS | READING_FLAGS
# Locked visits have no flag, and come only from an options file.
SOURCE_OPTIONS = (*(name for flags in _GROUPS.values() for name in flags), "pins")
EVERYDAY_RULES = """
    --options --start --schedule --tolerance-early --tolerance-late --shutdown --no-work --working-days
    --holidays --freeze --crew --people --reserve --production --readings --column
""".split()


def add_source_flags(parser: argparse.ArgumentParser) -> None:
    """The command adds its own positional argument for the file."""
    parser.add_argument("--options", metavar="TOML", help="take any of these flags from a file")
    for title, flags in _GROUPS.items():
        group = parser.add_argument_group(title)
        for name, (text, settings) in flags.items():
            group.add_argument(f"--{name.replace('_', '-')}", help=text, **settings)


def source_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments of `load_source`. First fills all of `args` from its options file."""
    if args.options:
        from pmsp.cli.options_file import fill_from_file

        fill_from_file(args, SOURCE_OPTIONS)
    return {name: value for name in SOURCE_OPTIONS if (value := getattr(args, name, None)) is not None}


def source_from(args: argparse.Namespace) -> "Plant | JobList":
    """What `args.file` holds. Call it before reading other flags: the options file may set them too."""
    from pmsp import load_source

    return load_source(args.file, **source_options(args))
