"""Level a job list or a plant file."""

import argparse
import sys

from pmsp.cli import status
from pmsp.cli.search_flags import add_ga_flags, add_search_flags, solve_arguments
from pmsp.cli.source_flags import add_source_flags, source_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a job list (CSV, TSV, XLSX, XLS, ODS, JSON) or a plant file")
    add("--out", metavar="DIR", help="write the plan, work orders and report here")
    add("--json", action="store_true", help="print the plan file, and nothing else, on standard output")
    add("--warm-start", metavar="PLAN", help="start from a saved plan")
    add("--max-moves", type=int, metavar="N", help="change at most N assets")
    add_source_flags(parser)
    add_search_flags(parser)
    add_ga_flags(parser)


def run(args: argparse.Namespace) -> int:
    from pmsp.cli.progress_bar import progress_bar
    from pmsp.cli.summary import print_summary
    from pmsp.readers.tables.job_file import JobFile
    from pmsp.results.plan import Plan
    from pmsp.solving.solve import solve

    talk = sys.stderr if args.json else sys.stdout
    source = source_from(args)
    if args.out is not None:
        from pmsp.writers import outputs

        outputs.require_writable(source, args.out, [args.file])
    initial = Plan.load(args.warm_start) if args.warm_start else None
    with progress_bar("Levelling") as progress:
        plan = solve(
            source, initial=initial, max_moves=args.max_moves, progress=progress, **solve_arguments(args)
        )
    # Files come first, so that a closed pipe cannot cost them.
    written = (
        []
        if args.out is None
        else outputs.write_outputs(plan, args.out, start=args.start, period=args.period)
    )
    if args.json:
        plan.save(sys.stdout.buffer)
    if isinstance(source, JobFile):
        print(*source.describe(), "", sep="\n", file=talk)
    print_summary(plan, talk)
    if isinstance(source, JobFile):
        schedule = plan.schedule
        counts = f"{len(schedule.work_orders):,} work orders; {len(schedule.changes):,} new due dates."
        print(counts, *(f"Note: {warning}" for warning in schedule.warnings), sep="\n", file=talk)
    if written:
        print(f"Wrote to {args.out}: {', '.join(path.name for path in written)}", file=talk)
    elif not args.json:
        print("Nothing was written: add --out DIR for the work orders and the report.")
    return status.OK if plan.feasible else status.INFEASIBLE
