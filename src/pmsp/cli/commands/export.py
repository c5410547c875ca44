"""Write the paper's nonlinear or linear model as an LP or MPS file for another solver."""

import argparse

from pmsp.base import choices
from pmsp.cli import status
from pmsp.cli.source_flags import add_source_flags, source_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the source, the model file, and the flags that shape the model."""
    add = parser.add_argument
    add("file", metavar="FILE", help="a job list or a plant file")
    add("model", metavar="MODEL", help="the file to write; .lp or .mps chooses the format")
    add("--method", choices=("minlp", "milp"), help="default: minlp")
    add("--objective", choices=choices.OBJECTIVES, help="default: variance")
    add("--max-moves", type=int, metavar="N", help="change at most N assets")
    add_source_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Write the model, and print its size."""
    from pmsp.solving.exact.model_file import write_model
    from pmsp.solving.solve import model_for

    model = model_for(source_from(args), args.objective or "variance", args.max_moves)
    variables, constraints = write_model(model, args.method or "minlp", args.model)
    print(f"Wrote {args.model}: {variables:,} variables, {constraints:,} constraints.")
    return status.OK
