"""Order a shutdown's jobs and give them to people, so that it ends soonest."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from pmsp.base.errors import InputError
from pmsp.base.wording import counted
from pmsp.cli import status
from pmsp.cli.reading_flags import READING_FLAGS
from pmsp.cli.search_flags import add_limit_flags, solve_arguments

if TYPE_CHECKING:
    from pmsp import SideTable

_READING = ("means", "date_order", "decimal", "encoding")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags of `shutdown`."""
    add = parser.add_argument
    add("file", metavar="TASKS", help="a table of Order, Job, Craft, Hours, Crew and After")
    add("--people", metavar="FILE", help="a table of Name, Skills and Shift (default: a sheet of TASKS)")
    add("--start", required=True, metavar="TIME", help='such as "2027-08-09 06:00"')
    add("--end", metavar="TIME", help="the deadline; if it is missed, find the fewest extra people")
    add("--out", metavar="DIR", help="write the schedule, report, calendars and MS Project file here")
    add("--json", action="store_true", help="print shutdown.json, and nothing else, on standard output")
    add_limit_flags(parser.add_argument_group("search").add_argument, "schedules")
    add = parser.add_argument_group("reading the tables").add_argument
    for name in _READING:
        text, settings = READING_FLAGS["reading a job list"][name]
        text = 'such as "1 day=12 h" or "cancelled=skip"' if name == "means" else text
        add(f"--{name.replace('_', '-')}", help=text, **settings)
    add("--sheet", metavar="NAME", help="the sheet of TASKS that holds them (default: detected)")


def run(args: argparse.Namespace) -> int:
    """Plan, write the files, and print what came of it."""
    import pmsp
    from pmsp.cli.progress_bar import progress_bar, working_on
    from pmsp.writers.people.outputs import require_shutdown_room

    talk, inputs = sys.stderr if args.json else sys.stdout, [args.file, args.people or args.file]
    with working_on("Reading"):
        tasks = _read(args, args.file, "tasks")
        people = _read(args, args.people, "people") if args.people else _people_sheet(args)
    if args.out is not None:
        require_shutdown_room(args.out, inputs)
    with progress_bar("Ordering", " h", "does not fit") as progress:
        shutdown = pmsp.plan_shutdown(
            tasks.rows,
            people.rows,
            start=args.start,
            end=args.end,
            progress=progress,
            **solve_arguments(args),
        )
    # Files come first, so that a closed pipe cannot cost them.
    notes, written = [*tasks.notes, *people.notes], []
    if args.out is not None:
        with working_on("Writing"):
            written = pmsp.write_shutdown(
                shutdown, args.out, name=Path(args.file).stem, notes=notes, keep=inputs
            )
    if args.json:
        print(json.dumps(shutdown.to_dict()))
    table = shutdown.timetable
    jobs, everyone = (
        counted(len(table.jobs) + len(table.unseated), "job"),
        counted(len(table.people), "person", "people"),
    )
    print(f"Read {jobs} and {everyone}.", *shutdown.verdict, sep="\n", file=talk)
    for note in [
        *notes,
        *["The search was interrupted: this is its best schedule so far."] * shutdown.interrupted,
    ]:
        print(f"Note: {note}", file=talk)
    if written:
        print(f"Wrote to {args.out}: {', '.join(path.name for path in written)}", file=talk)
    elif not args.json:
        print("Nothing was written: add --out DIR for the schedule and the report.")
    return status.OK if shutdown.fits else status.INFEASIBLE


def _read(args: argparse.Namespace, path: str, kind: Literal["tasks", "people"]) -> "SideTable":
    from pmsp import read_side_table

    options = {name: getattr(args, name) for name in _READING}
    table = read_side_table(path, kind, sheet=args.sheet if kind == "tasks" else None, **options)
    if not table.rows:
        raise InputError(f"{path}: the {kind} table has no rows")
    return table


def _people_sheet(args: argparse.Namespace) -> "SideTable":
    if Path(args.file).suffix.lower() in (".csv", ".tsv", ".txt"):
        raise InputError("who does the work? Add --people FILE; `pmsp-fast template people` writes one")
    return _read(args, args.file, "people")
