"""Level a job list or a plant file."""

import argparse
import sys
from pathlib import Path

from pmsp.cli import status
from pmsp.cli.search_flags import add_ga_flags, add_search_flags, solve_arguments
from pmsp.cli.source_flags import EVERYDAY_RULES, add_source_flags, source_from, source_options

EVERYDAY = ("--out", "--warm-start", "--verbose", "--time", *EVERYDAY_RULES)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags of `run`."""
    add = parser.add_argument
    add("file", metavar="FILE", help="a job list (CSV, TSV, XLSX, XLS, ODS, JSON) or a plant file")
    add("--out", metavar="DIR", help="write the plan, work orders and report here")
    add("--json", action="store_true", help="print the plan file, and nothing else, on standard output")
    add("--verbose", action="store_true", help="add each craft's variance, the objective, method and proofs")
    add(
        "--warm-start",
        metavar="PLAN",
        help="the plan before: its visits keep their ids and, but for a plain rigid list, their dates",
    )
    add(
        "--max-moves",
        type=int,
        metavar="N",
        help="change at most N assets; with kept dates, let N move for a gain",
    )
    add_source_flags(parser)
    add_search_flags(parser)
    add_ga_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Solve, write the files, and print what was read and what came of it."""
    import pmsp
    from pmsp.cli.progress_bar import progress_bar, working_on
    from pmsp.cli.saved_rules import source_under
    from pmsp.cli.summary import print_plan

    talk = sys.stderr if args.json else sys.stdout
    with working_on("Reading"):
        source_options(args)  # the options file may name the warm start
        initial = pmsp.Plan.load(args.warm_start) if args.warm_start else None
        source, taken = source_under(args, initial, replans=True) if initial else (source_from(args), [])
    if args.out is not None:
        from pmsp.writers.outputs import require_writable

        require_writable(source, args.out, [args.file])
    with progress_bar("Levelling") as progress:
        plan = pmsp.solve(
            source, initial=initial, max_moves=args.max_moves, progress=progress, **solve_arguments(args)
        )
    # Files come first, so that a closed pipe cannot cost them.
    written: list[Path] = []
    notes: list[str] = []
    if args.out is not None:
        with working_on("Writing"):
            written = pmsp.write_outputs(
                plan, args.out, start=args.start, period=args.period, on_note=notes.append
            )
    if args.json:
        plan.save(sys.stdout.buffer)
    inherited = [f"Taken from the plan in {args.warm_start}: {', '.join(taken)}."] if taken else []
    # Whoever chooses the method or the objective wants to see what came of it.
    print_plan(plan, talk, read=inherited, verbose=bool(args.verbose or args.method or args.objective))
    for note in notes:
        print(f"Note: {note}", file=talk)
    if written:
        print(f"Wrote to {args.out}: {', '.join(path.name for path in written)}", file=talk)
    elif not args.json:
        if isinstance(source, pmsp.JobList) and plan.schedule.single_visits:
            print("Note: Visits have dates of their own, which one next due date per job cannot give.")
        print("Nothing was written: add --out DIR for the work orders and the report.")
    return status.OK if plan.feasible else status.INFEASIBLE
