"""The flags that say what to level, how to read it and under which rules."""

import argparse
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pmsp.jobs.job_list import JobList
    from pmsp.plant import Plant

_MANY = {"action": "append"}
# Every default is None, so that a value from an options file can stand in.
_GROUPS: dict[str, dict[str, tuple[str, dict[str, Any]]]] = {
    "calendar": {
        "start": ("the plan's first day (default: next Monday; by month, the next 1st)", {"metavar": "DATE"}),
        "period": ("default: week", {"choices": ("day", "week", "month")}),
        "periods": ("default: a year of them", {"type": int, "metavar": "N"}),
    },
    "planning rules": {
        "alpha": (
            "weight of labour against cost, from 0 to 1 (default: 0.5)",
            {"type": float, "metavar": "A"},
        ),
        "nesting": ("jobs due together all run (add), or the longest alone", {"choices": ("add", "replace")}),
        "move_alone": (
            "let each job move without its asset's others",
            {"action": "store_true", "default": None},
        ),
        "tolerance_late": ("a share of the interval, or days (default: 10%%)", {"metavar": "AMOUNT"}),
        "tolerance_early": ("default: 50%%", {"metavar": "AMOUNT"}),
        "capacity": (
            "hours per period: one number, or a list with commas",
            _MANY | {"metavar": "[CRAFT=]HOURS"},
        ),
        "budget": ("cost per period: one number, or a list with commas", {"metavar": "COST"}),
        "shutdown": ("days for the jobs that need a shutdown", _MANY | {"metavar": "FROM..TO"}),
        "no_work": ("days on which nothing is done", _MANY | {"metavar": "FROM..TO"}),
        "working_days": ("such as Mon-Fri (default: all)", {"metavar": "DAYS"}),
        "holidays": ("keep a country's public holidays free: US, DE-BY", {"metavar": "PLACE"}),
    },
    "reading a job list": {
        "column": (
            'such as hours="Est. time"; with no header, ignore it',
            _MANY | {"metavar": "FIELD=HEADER"},
        ),
        "unit": (
            "of bare numbers: interval=days, hours=min, tolerance=%%",
            _MANY | {"metavar": "FIELD=UNIT"},
        ),
        "means": ('such as "biannual=6 months" or "as needed=skip"', _MANY | {"metavar": "TEXT=MEANING"}),
        "usage": ('for meter intervals with no rate: "40 h/week"', {"metavar": "RATE"}),
        "date_order": ("for dates such as 04/05/2027", {"choices": ("dmy", "mdy", "ymd")}),
        "decimal": ("for numbers such as 1,234", {"choices": ("point", "comma")}),
        "encoding": ("of a text file (default: detected)", {"metavar": "NAME"}),
        "sheet": ("read only this sheet (default: all that hold jobs)", _MANY | {"metavar": "NAME"}),
    },
}
SOURCE_OPTIONS = tuple(name for flags in _GROUPS.values() for name in flags)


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
    return {name: value for name in SOURCE_OPTIONS if (value := getattr(args, name)) is not None}


def source_from(args: argparse.Namespace) -> "Plant | JobList":
    """What `args.file` holds. Call it before reading other flags: the options file may set them too."""
    from pmsp.readers import load_source

    return load_source(args.file, **source_options(args))
