"""Make the report again from a saved plan."""

import argparse
import math
from dataclasses import replace
from typing import TYPE_CHECKING

from pmsp.cli import status

if TYPE_CHECKING:
    from pmsp.results.plan import Plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN", help="a plan.json, or the folder that holds it")
    add("--out", metavar="PATH", help="an .html file or a folder (default: report.html beside the plan)")
    add_hours_per_person(parser)


def add_hours_per_person(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--hours-per-person",
        type=float,
        metavar="H",
        help="hours that one person works in a period (default: 8 a day, 40 a week, 173 a month)",
    )


def run(args: argparse.Namespace) -> int:
    from pathlib import Path

    from pmsp.base.errors import InputError
    from pmsp.base.files import naming, write_bytes
    from pmsp.results.plan import Plan
    from pmsp.writers.report import render_report

    source = Path(args.plan)
    if source.is_dir():
        source /= "plan.json"
    plan = Plan.load(source)
    try:
        _ = plan.schedule
    except InputError:
        if plan.source is not None:
            raise
        raise InputError(
            f"{source}: the plan holds only starts, and a report needs the loads too; "
            f"make a full plan with: pmsp-fast run FILE --warm-start {source} --out DIR"
        ) from None
    target = Path(args.out or source.parent)
    if target.is_dir() or target.suffix.lower() not in (".html", ".htm"):
        target /= "report.html"
    with naming(source):
        plan = _rescored(plan)
    write_bytes(target, render_report(plan, args.hours_per_person).encode())
    print(f"Wrote {target}")
    return status.OK


def _rescored(plan: "Plan") -> "Plan":
    """What was proven of a plan no longer holds once its starts or its plant have been edited."""
    from pmsp.model.scoring import score
    from pmsp.plants.plant import Plant
    from pmsp.results.plan import options_in
    from pmsp.results.sources import model_of

    if not isinstance(plan.source, Plant):
        return plan
    model = model_of(plan.source).aiming_at(plan.minimised)
    now = score(model, options_in(model, plan))
    if now.feasible == plan.feasible and math.isclose(now.objective, plan.objective, rel_tol=1e-9):
        return replace(plan, overloads=now.overloads)
    return replace(
        plan,
        objective=now.objective,
        feasible=now.feasible,
        overloads=now.overloads,
        lower_bound=None,
        optimal=False,
        details={},
        notes=("The plan file was changed after the search, so its figures were worked out again.",),
    )
