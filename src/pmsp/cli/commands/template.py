"""Write a filled-in job list, side table or plant workbook to start from, or a whole example."""

import argparse
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pmsp.base.wording import listed
from pmsp.cli import status

_SIDE_TABLES = ("crew", "production", "readings", "failures")
_FILE_NAMES = {
    "jobs": "jobs.xlsx",
    "plant": "plant.xlsx",
    "example": "plant-500.csv",
    "bottling": "bottling.xlsx",
    "shutdown": "shutdown.xlsx",
    "people": "people.csv",
} | {kind: f"{kind}.csv" for kind in _SIDE_TABLES}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Adds the command's flags."""
    parser.add_argument(
        "kind",
        nargs="?",
        choices=_FILE_NAMES,
        default="jobs",
        help="a short job list with blank sheets for its side tables (the default), a plant of cycles, "
        "a job list of 500 assets, a bottling plant with all side tables, a shutdown with its people, "
        "or one side table",
    )
    parser.add_argument(
        "--out", metavar="FILE", help=f".xlsx or .csv (default: {', '.join(_FILE_NAMES.values())})"
    )


def run(args: argparse.Namespace) -> int:
    """Writes the files, and prints the commands that use them."""
    from pmsp.writers.starters import write_starter

    path = Path(args.out or ".")
    if path.is_dir():
        path /= _FILE_NAMES[args.kind]
    written = write_starter(args.kind, path)
    print(f"Wrote {listed([str(each) for each in written.values()])}. {_next_step(args.kind, path, written)}")
    return status.OK


def _next_step(kind: str, path: Path, written: Mapping[str, Path]) -> str:
    from pmsp import list_examples

    bottling = list_examples()["bottling"]
    fit = _command("intervals", written.get("failures", path), bottling.costs)
    if kind == "failures":
        return f"Fit it with: {fit}"
    if kind == "people":
        return "Give it to a command with --people."
    if kind == "shutdown":
        from pmsp.writers.starters import SHUTDOWN_TIMES

        people = {"people": written["people"]} if "people" in written else {}
        return f"Plan it with: {_command('shutdown', path, {**people, **SHUTDOWN_TIMES, 'out': 'shutdown'})}"
    tables = {name: file for name, file in written.items() if name in _SIDE_TABLES and name != "failures"}
    if kind in _SIDE_TABLES:
        return f"It goes with the sample job list: {_command('run', Path(_FILE_NAMES['jobs']), tables)}"
    example = list_examples().get("plant-500" if kind == "example" else kind)
    level = _command("run", path, {**(example.options if example else {}), **tables, "out": "plan"})
    return f"Level it with: {level}" + f"\nFit its failures with: {fit}" * (kind == "bottling")


def _command(name: str, file: Path, options: Mapping[str, Any]) -> str:
    flags = [
        part for option, value in options.items() for part in (f"--{option.replace('_', '-')}", str(value))
    ]
    return shlex.join(["pmsp-fast", name, str(file), *flags])
