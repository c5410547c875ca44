"""Read the open preventive work from a maintenance system, as a job list."""

import argparse

from pmsp.base.errors import InputError
from pmsp.base.wording import counted
from pmsp.cli import status
from pmsp.cli.system_flags import add_system_flags, system_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `pmsp-fast pull`."""
    add_system_flags(parser)
    parser.add_argument(
        "--out", default="jobs.csv", metavar="FILE", help="the job list to write (default: jobs.csv)"
    )


def run(args: argparse.Namespace) -> int:
    """Write the job list, and say how to level it."""
    from pathlib import Path

    from pmsp import pull_jobs

    if Path(args.out).suffix.lower() not in (".csv", ""):
        raise InputError(f"--out {args.out}: the list is a CSV file, so its name must end in .csv")
    with system_from(args) as system:
        pulled = pull_jobs(system)
    pulled.save(args.out)
    print(f"Wrote {counted(pulled.count, 'job')} from {system.name} to {args.out}.")
    for note in pulled.notes:
        print(f"Note: {note}")
    print(f"Level them with: pmsp-fast run {args.out} --out plan")
    return status.OK
