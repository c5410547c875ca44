"""Score any plan against a plant or job list, and list what it breaks."""

import argparse
import math

from pmsp.base import choices
from pmsp.cli import status
from pmsp.cli.source_flags import add_source_flags, source_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file", metavar="PLANT", help="a plant file, or a job list with the flags that the plan was made with"
    )
    add("plan", metavar="PLAN", help="a plan file; only its starts are needed")
    add("--objective", choices=choices.OBJECTIVES, help="default: the one that the plan names")
    add_source_flags(parser)


def run(args: argparse.Namespace) -> int:
    from pmsp.base.files import naming
    from pmsp.cli.summary import overload_lines
    from pmsp.model.scoring import score
    from pmsp.results.plan import Plan, options_in
    from pmsp.results.sources import model_of

    source, plan = source_from(args), Plan.load(args.plan)
    model = model_of(source).aiming_at(args.objective or plan.minimised)
    with naming(args.plan):
        options = options_in(model, plan)
    result = score(model, options)
    broken = [
        f"Machine {name}: start {options[machine] + 1} is not allowed"
        for machine, name in enumerate(model.machine_names)
        if options[machine] not in model.allowed_options(machine)
    ]
    broken += overload_lines(result.overloads, shown=None)
    print(
        f"Objective ({model.objective}) {result.objective:,.10g}: {'NOT FEASIBLE' if broken else 'feasible'}."
    )
    claimed = plan.objective if model.objective == plan.minimised else math.nan
    if not math.isnan(claimed) and not math.isclose(claimed, result.objective, rel_tol=1e-6, abs_tol=1e-12):
        print(f"The plan file says {claimed:,.10g}: it was made for other loads or weights.")
    for line in broken:
        print(line)
    return status.INFEASIBLE if broken else status.OK
