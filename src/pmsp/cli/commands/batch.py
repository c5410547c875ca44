"""Level many sites' files, on all cores or on a cluster."""

import argparse
import sys
from collections import Counter

from pmsp.base.wording import figure
from pmsp.cli import status
from pmsp.cli.many_runs import add_worker_flags, print_table, print_usage, watching
from pmsp.cli.search_flags import add_ga_flags, add_search_flags, solve_arguments
from pmsp.cli.source_flags import add_source_flags, source_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the files, the workers, and the flags of `run`."""
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="job lists, plant files, or folders of them")
    add_worker_flags(parser)
    add("--max-moves", type=int, metavar="N", help="change at most N assets of each site")
    add_source_flags(parser)
    add_search_flags(parser)
    add_ga_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Level every file. The status is 2 if one failed, else 3 if one has no feasible plan, else 0."""
    from pathlib import Path

    from pmsp.base.errors import InputError
    from pmsp.study.batch import level_all
    from pmsp.study.dispatch import Where

    reading = source_options(args)
    if "warm_start" in args:
        raise InputError(f"{args.options}: warm-start: one plan cannot start many sites")
    search = solve_arguments(args) | {"max_moves": args.max_moves}
    where = Where(args.scheduler, args.workers)
    with watching("files") as watch:
        outcomes, usage = level_all(args.files, Path(args.out), reading, search, where, watch)
    for site, result in outcomes:
        if result.message:
            print(f"{site.file}: {result.message}", file=sys.stderr)
    print_table(
        [
            {
                "Site": site.folder.name,
                "Status": result.status,
                "Objective": "–" if result.objective is None else figure(result.objective, digits=7),
            }
            for site, result in outcomes
        ],
        text_columns=2,
    )
    counts = Counter(result.status for _, result in outcomes)
    print(f"Sites: {', '.join(f'{count:,} {name}' for name, count in counts.most_common())}.")
    print_usage(usage, "files", args.out)
    if counts["failed"]:
        return status.BAD_INPUT
    return status.INFEASIBLE if counts["infeasible"] else status.OK
