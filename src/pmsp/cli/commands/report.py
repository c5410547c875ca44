"""Make the report again from a saved plan, or one week's sheet for the crew."""

import argparse
from pathlib import Path

from pmsp.base.errors import InputError
from pmsp.base.files import naming, write_bytes
from pmsp.cli import status


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags of `report`."""
    add = parser.add_argument
    add("plan", metavar="PLAN", help="a plan.json, or the folder that holds it")
    add("--out", metavar="PATH", help="an .html file or a folder (default: beside the plan)")
    add(
        "--week",
        metavar="WEEK",
        help="write one week's sheet to print: a date, W9, or N from the plan's start",
    )
    add("--craft", metavar="NAME", help="with --week: only this craft's work")
    add_hours_per_person(parser)


def add_hours_per_person(parser: argparse.ArgumentParser) -> None:
    """The flag that `whatif` shares."""
    parser.add_argument(
        "--hours-per-person",
        type=float,
        metavar="H",
        help="hours that one person works in a period (default: from the plan's rules, or 40 a week)",
    )


def run(args: argparse.Namespace) -> int:
    """Write the page, and give the exit status."""
    from pmsp import Plan, render_report, render_week

    if args.craft is not None and args.week is None:
        raise InputError("--craft chooses the work on a week's sheet: add --week")
    source = Path(args.plan)
    if source.is_dir():
        source /= "plan.json"
    plan = Plan.load(source)
    try:
        with naming(source):
            _ = plan.schedule
    except InputError:
        if plan.source is not None:
            raise
        raise InputError(
            f"{source}: the plan holds only starts, and a report needs the loads too; "
            f"make a full plan with: pmsp-fast run FILE --warm-start {source} --out DIR"
        ) from None
    if args.week is None:
        name, page = "report", render_report(plan, args.hours_per_person)
    else:
        name, page = _sheet_name(args.week, args.craft), render_week(plan, args.week, craft=args.craft)
    target = Path(args.out or source.parent)
    if target.is_dir() or target.suffix.lower() not in (".html", ".htm"):
        target /= f"{name}.html"
    if target.exists() and target.samefile(source):
        raise InputError(f"{target} is the input, and would be overwritten: choose another name")
    write_bytes(target, page.encode())
    print(f"Wrote {target}")
    return status.OK


def _sheet_name(week: str, craft: str | None) -> str:
    name = "-".join(filter(None, ["week", week, craft]))
    return "".join(letter if letter.isalnum() else "-" for letter in name)[:80]
