"""Take in what was done, keep what was agreed, and fill the next week from the backlog."""

import argparse
import shlex
import sys
from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pmsp.base.errors import InputError
from pmsp.cli import status
from pmsp.cli.search_flags import add_limit_flags
from pmsp.cli.source_flags import add_source_flags, source_options

if TYPE_CHECKING:
    from pmsp import JobList, Plan

EVERYDAY = """
    --plan --start --done --backlog --reverse-priority --out --crew --people --reserve --no-work --freeze
    --example
""".split()
_LIMITS = ("time", "iterations", "seed", "threads", "max_moves")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags of `week`."""
    add = parser.add_argument
    add("file", metavar="JOBS", nargs="?", help="the job list")
    add(
        "--plan", metavar="PLAN", help="last week's plan.json, with its rules (default: level the year first)"
    )
    add("--done", metavar="FILE", help="a table of ID or Asset and Job, Done, Hours, Status")
    add("--backlog", metavar="FILE", help="a table of Order, Asset, Job, Hours, Craft, Priority, Status")
    add(
        "--reverse-priority",
        action=argparse.BooleanOptionalAction,
        help="the highest number is the highest priority (default: as in the plan)",
    )
    add("--out", metavar="DIR", help="write the week, its report and the new plan here")
    add("--example", action="store_true", help="try it on an invented dairy, whose files go into --out")
    add_source_flags(parser)
    search = parser.add_argument_group("search").add_argument
    add_limit_flags(search, "sweeps of each search")
    search("--max-moves", type=int, metavar="N", help="let N assets leave their agreed dates for a gain")


def run(args: argparse.Namespace) -> int:
    """Plan the week, write its files, and print what needs a decision."""
    import pmsp
    from pmsp.cli.progress_bar import progress_bar, working_on
    from pmsp.cli.summary import print_summary
    from pmsp.writers.outputs import require_writable

    with working_on("Reading"):
        if args.example or not args.file:
            _take_example(args)
        source_options(args)  # the options file may name the plan
        before = pmsp.Plan.load(args.plan) if args.plan else None
        jobs, taken = _read(args, before)
    if args.out is not None:
        require_writable(jobs, args.out, [args.file])
    limits = {name: value for name in _LIMITS if (value := getattr(args, name)) is not None}
    with progress_bar("Planning") as progress:
        plan = pmsp.plan_week(
            jobs, before, inherit=False, reverse_priority=args.reverse_priority, progress=progress, **limits
        )
    notes: list[str] = []
    with working_on("Writing"):
        written = [] if args.out is None else pmsp.write_outputs(plan, args.out, on_note=notes.append)
    inherited = [f"Taken from the plan in {args.plan}: {', '.join(taken)}."] if taken else []
    print_summary(pmsp.summarise_week(plan), sys.stdout, ["", *jobs.describe(), *inherited])
    for note in notes:
        print(f"Note: {note}")
    if written:
        print(f"Wrote to {args.out}: {', '.join(path.name for path in written)}")
    else:
        print("Nothing was written: add --out DIR for the week's sheets, and the plan that next week needs.")
    return status.OK if plan.feasible else status.INFEASIBLE


def _take_example(args: argparse.Namespace) -> None:
    from pmsp.writers.starters import write_site

    if not args.example:
        raise InputError("give the job list, or try: pmsp-fast week --example --out dairy")
    if args.file or args.plan or not args.out:
        raise InputError("--example brings its own job list and plan, and needs --out for them")
    args.file, args.plan, args.start = map(str, write_site(Path(args.out)))
    words = ["pmsp-fast", "week", args.file, "--plan", args.plan, "--start", args.start, "--out", args.out]
    print(f"Wrote the dairy's workbook and last week's plan. What follows is: {shlex.join(words)}\n")


def _read(args: argparse.Namespace, before: "Plan | None") -> tuple["JobList", list[str]]:
    import pmsp
    from pmsp.base.choices import FIRST_WEEK
    from pmsp.cli.saved_rules import source_under

    tables = {name: value for name in ("done", "backlog") if (value := getattr(args, name))}
    if before is None:
        options: dict[str, Any] = FIRST_WEEK | source_options(args) | tables
        source, taken = pmsp.load_source(args.file, **options), list[str]()
    else:
        if not before.dates:
            raise InputError(f"{args.plan}: this is not the plan of a job list")
        args.start = args.start or _coming_week(before.schedule.period_starts[0])
        source, taken = source_under(args, before, replans=False, **tables)
    if not isinstance(source, pmsp.JobList):
        raise InputError(f"{args.file}: a week is planned for a job list, and this is a plant of cycles")
    return source, taken


def _coming_week(began: date) -> date:
    """The first day from today on that has the weekday on which the plan `began`."""
    return max(began, date.today() + timedelta((began - date.today()).days % 7))
