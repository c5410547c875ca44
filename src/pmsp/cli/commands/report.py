"""Make the report again from a saved plan."""

import argparse

from pmsp.cli import status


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

    from pmsp.errors import InputError
    from pmsp.files import write_bytes
    from pmsp.plan import Plan
    from pmsp.writers.report import render_report

    source = Path(args.plan)
    if source.is_dir():
        source /= "plan.json"
    plan = Plan.load(source)
    if plan._source is None:
        raise InputError(
            f"{source}: the plan holds only starts, and a report needs the loads too; "
            f"make a full plan with: pmsp-fast run FILE --warm-start {source} --out DIR"
        )
    target = Path(args.out or source.parent)
    if target.is_dir() or target.suffix.lower() not in (".html", ".htm"):
        target /= "report.html"
    write_bytes(target, render_report(plan, args.hours_per_person).encode())
    print(f"Wrote {target}")
    return status.OK
