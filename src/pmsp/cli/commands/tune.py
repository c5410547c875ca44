"""Try every combination of the genetic algorithm's eight factors, as the paper did."""

import argparse

from pmsp.cli import status
from pmsp.cli.many_runs import add_worker_flags, print_table, print_usage, watching


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the levels, the runs and the workers."""
    add = parser.add_argument
    add("--levels", metavar="FILE", help='TOML or JSON, such as: selection = ["roulette", "tournament"]')
    add("--runs", type=int, default=10, metavar="N", help="runs per setting and plant (default: 10)")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add_worker_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Run or resume the tuning, and print the main effects."""
    from pathlib import Path

    from pmsp.study.dispatch import Where
    from pmsp.study.levels import DEFAULT_LEVELS, read_levels
    from pmsp.study.tuning import Tuning
    from pmsp.study.tuning_report import tune

    levels = DEFAULT_LEVELS if args.levels is None else read_levels(args.levels)
    tuning = Tuning(levels=levels, runs=args.runs, seed=args.seed)
    with watching("runs") as watch:
        effects, answer, usage = tune(tuning, Path(args.out), Where(args.scheduler, args.workers), watch)
    print_table(effects, text_columns=2)
    print(answer)
    print_usage(usage, "runs", args.out)
    return status.OK
