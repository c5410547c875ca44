"""Score any plan against a plant or job list, and list what it breaks."""

import argparse
import math

from pmsp.base import choices
from pmsp.base.files import naming
from pmsp.cli import status
from pmsp.cli.source_flags import add_source_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags of `check`."""
    add = parser.add_argument
    add("file", metavar="PLANT", help="a plant file or a job list; rules that no flag gives are the plan's")
    add("plan", metavar="PLAN", help="a plan file; only its starts or its dates are needed")
    add("--objective", choices=choices.OBJECTIVES, help="default: the one that the plan names")
    add_source_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Print the plan's objective and all that it breaks."""
    import pmsp
    from pmsp.cli.saved_rules import source_under
    from pmsp.cli.summary import overload_lines

    plan = pmsp.Plan.load(args.plan)
    source, _ = source_under(args, plan, replans=False)
    with naming(args.plan):
        judged = pmsp.check(source, plan, objective=args.objective)
    verdict = "feasible" if judged.feasible else "NOT FEASIBLE"
    print(f"Objective ({judged.minimised}) {judged.objective:,.10g}: {verdict}.")
    claimed = plan.objective if judged.minimised == plan.minimised else math.nan
    if not math.isnan(claimed) and not math.isclose(claimed, judged.objective, rel_tol=1e-6, abs_tol=1e-12):
        print(f"The plan file says {claimed:,.10g}: it was made for other loads or weights.")
    for line in (
        *(broken.message for broken in judged.broken_rules),
        *overload_lines(judged.overloads, None),
    ):
        print(line)
    return status.OK if judged.feasible else status.INFEASIBLE
