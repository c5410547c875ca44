"""Print a random plant file, drawn as in the paper."""

import argparse
import sys

from pmsp.cli import status


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `pmsp.generate`."""
    add = parser.add_argument
    add("--machines", type=int, required=True, metavar="M", help="how many machines")
    add("--periods", type=int, required=True, metavar="T", help="the length of the horizon and of each cycle")
    add("--operations", type=int, required=True, metavar="O", help="kinds of operation in a cycle, 2 to 9")
    add("--types", type=int, default=1, metavar="K", help="different cycles (default: 1)")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")


def run(args: argparse.Namespace) -> int:
    """Write the plant file to standard output."""
    from pmsp import generate
    from pmsp.base import documents

    plant = generate(args.machines, args.periods, args.operations, types=args.types, seed=args.seed)
    sys.stdout.buffer.write(documents.encode(plant.to_dict()))
    return status.OK
