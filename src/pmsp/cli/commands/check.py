"""Score any plan against a plant file, and list what it breaks."""

import argparse
import math

from pmsp import choices
from pmsp.cli import status


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plant", metavar="PLANT")
    add("plan", metavar="PLAN")
    add("--objective", choices=choices.OBJECTIVES, help="default: the one that the plan names")
    add("--alpha", type=float, metavar="A", help="weight of labour against cost, from 0 to 1")


def run(args: argparse.Namespace) -> int:
    from pmsp.cli.summary import overload_lines
    from pmsp.errors import InputError
    from pmsp.files import naming
    from pmsp.plan import Plan
    from pmsp.plant import Plant
    from pmsp.scoring import score

    plant, plan = Plant.load(args.plant), Plan.load(args.plan)
    if args.alpha is not None:
        plant = plant.with_alpha(args.alpha)
    model = plant._model.aiming_at(args.objective or plan.minimised)
    with naming(args.plan):
        options = model.options_of(plan.starts)
        if missing := [name for name in model.machine_names if name not in plan.starts]:
            raise InputError(f"starts: no start for {len(missing)} machine(s): {', '.join(missing[:10])}")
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
