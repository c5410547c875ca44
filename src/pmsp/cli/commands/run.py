"""Level a job list or a plant file."""

import argparse
import sys

from pmsp.cli import status
from pmsp.cli.search_flags import add_ga_flags, add_search_flags, solve_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a job list or a plant file")
    add("--out", metavar="DIR", help="write the plan, work orders and report here")
    add("--json", action="store_true", help="print the plan file, and nothing else, on standard output")
    add("--alpha", type=float, metavar="A", help="weight of labour against cost, from 0 to 1")
    add("--warm-start", metavar="PLAN", help="start from a saved plan")
    add("--max-moves", type=int, metavar="N", help="change at most N assets")
    add_search_flags(parser)
    add_ga_flags(parser)


def run(args: argparse.Namespace) -> int:
    from pmsp.cli.progress_bar import progress_bar
    from pmsp.cli.summary import print_summary
    from pmsp.plan import Plan
    from pmsp.plant import Plant
    from pmsp.solver import solve

    plant = Plant.load(args.file)
    if args.alpha is not None:
        plant = plant.with_alpha(args.alpha)
    initial = Plan.load(args.warm_start) if args.warm_start else None
    with progress_bar("Levelling") as progress:
        plan = solve(
            plant, initial=initial, max_moves=args.max_moves, progress=progress, **solve_arguments(args)
        )
    if args.out:
        plan.save(f"{args.out}/plan.json")
    if args.json:
        sys.stdout.buffer.write(plan.to_json().encode())
    print_summary(plan, sys.stderr if args.json else sys.stdout)
    return status.OK if plan.feasible else status.INFEASIBLE
