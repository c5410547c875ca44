"""Write a filled-in job list or plant workbook to start from, or a 500-asset example."""

import argparse

from pmsp.cli import status

_FILE_NAMES = {"jobs": "jobs.xlsx", "plant": "plant.xlsx", "example": "plant-500.csv"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "kind",
        nargs="?",
        choices=_FILE_NAMES,
        default="jobs",
        help="a short job list (the default), a plant of cycles, or a whole plant's job list",
    )
    parser.add_argument(
        "--out", metavar="FILE", help=f".xlsx or .csv (default: {', '.join(_FILE_NAMES.values())})"
    )


def run(args: argparse.Namespace) -> int:
    from pathlib import Path

    from pmsp.writers.starters import EXAMPLE_START, write_starter

    path = Path(args.out or ".")
    if path.is_dir():
        path /= _FILE_NAMES[args.kind]
    write_starter(args.kind, path)
    start = f" --start {EXAMPLE_START}" if args.kind == "example" else ""
    print(f"Wrote {path}. Level it with: pmsp-fast run {path}{start} --out plan")
    return status.OK
