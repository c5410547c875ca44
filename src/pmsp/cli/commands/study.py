"""Repeat the paper's study of 100 designs, and set every method beside it."""

import argparse
from typing import TYPE_CHECKING

from pmsp.base import choices
from pmsp.cli import status
from pmsp.cli.many_runs import add_worker_flags, print_table, print_usage, watching

if TYPE_CHECKING:
    from pmsp.study.experiment import Experiment


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the settings of an `Experiment`, and the workers."""
    add = parser.add_argument
    add("--replicates", type=int, default=1, metavar="N", help="plants per design (default: 1)")
    add("--runs", type=int, default=10, metavar="N", help="runs per plant and search (default: 10)")
    add("--methods", metavar="A,B", help=f"from {', '.join(choices.METHODS)} (default: all)")
    add("--designs", default="1-100", metavar="LIST", help="such as 1,5,72-100 (default: all)")
    add("--time", type=float, metavar="SECONDS", help="stop each run after this (default: a budget of work)")
    add(
        "--proof-time",
        type=float,
        metavar="SECONDS",
        help="for minlp, milp and exact (default: --time, or 10)",
    )
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add_worker_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Run or resume the study, and print each method's figures."""
    from pathlib import Path

    from pmsp.study.conduct import conduct
    from pmsp.study.dispatch import Where
    from pmsp.study.report import method_table

    experiment = experiment_from(args)
    with watching("runs") as watch:
        findings, usage = conduct(experiment, Path(args.out), Where(args.scheduler, args.workers), watch)
    print_table(method_table(findings))
    print_usage(usage, "runs", args.out)
    return status.OK


def experiment_from(args: argparse.Namespace) -> "Experiment":
    """The experiment that the flags describe. Raises `InputError` if one of them is wrong."""
    from pmsp.study.designs import parse_designs
    from pmsp.study.experiment import Experiment

    named = choices.METHODS if args.methods is None else args.methods.split(",")
    return Experiment(
        designs=parse_designs(args.designs),
        methods=tuple(dict.fromkeys(name.strip() for name in named)),
        replicates=args.replicates,
        runs=args.runs,
        time=args.time,
        proof_time=args.proof_time,
        seed=args.seed,
    )
