"""Show a plan's changes to the maintenance system that it was pulled from, and write them with --apply."""

import argparse
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from pmsp.base.errors import InputError
from pmsp.base.wording import counted
from pmsp.cli import status
from pmsp.cli.streams import for_progress
from pmsp.cli.system_flags import add_system_flags, system_from

if TYPE_CHECKING:
    from pmsp import PushReport

_DRIFTS_SHOWN = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `pmsp-fast push`."""
    add_system_flags(parser)
    add = parser.add_argument
    add("plan", metavar="PLAN", help="a plan file, or the folder that holds plan.json")
    add(
        "--apply",
        action="store_true",
        help="write the changes, or after a preview those that it showed; without it they are only shown",
    )
    add(
        "--undo",
        action="store_true",
        help="the changes are the old dates from the journal; write them with --apply",
    )
    add(
        "--journal", metavar="FILE", help="keeps the old dates (default: SYSTEM-journal.json beside the plan)"
    )
    add("--allow-infeasible", action="store_true", help="write a plan even if it breaks a limit or a rule")
    add("--json", action="store_true", help="print the whole report as JSON, and nothing else")


def run(args: argparse.Namespace) -> int:
    """Show or write the changes. A record that the system refuses makes it fail, after all the others."""
    import msgspec
    from rich.console import Console
    from rich.progress import Progress

    from pmsp import Plan, push_plan, undo_push

    path = Path(args.plan, "plan.json") if Path(args.plan).is_dir() else Path(args.plan)
    journal = Path(args.journal or path.parent / f"{args.system}-journal.json")
    console = Console(file=for_progress())
    shown = args.apply and console.is_terminal
    with system_from(args) as system, Progress(console=console, transient=True, disable=not shown) as bar:
        task = bar.add_task("Writing", total=None)

        def advance(done: int, total: int) -> None:
            bar.update(task, completed=done, total=total)

        if args.undo:
            report = undo_push(system, journal=journal, apply=args.apply, progress=advance)
        else:
            plan, anyway = Plan.load(path), args.allow_infeasible
            report = push_plan(
                system, plan, journal=journal, apply=args.apply, allow_infeasible=anyway, progress=advance
            )
    if args.json:
        print(msgspec.json.encode(report, enc_hook=str).decode())
    else:
        print(*_lines(report, system.name), *_next_step(report, journal, undo=args.undo), sep="\n")
    if report.refused:
        raise InputError(f"{system.name} did not take {counted(len(report.refused), 'date')}")
    return status.OK


def _lines(report: "PushReport", system: str) -> list[str]:
    lines = [f"{_day(m.old)} -> {_day(m.new)}  {m.asset} / {m.job} (#{m.record_id})" for m in report.moves]
    for word, skips in (("Skipped", report.skipped), ("Refused", report.refused)):
        for skip in skips:
            number = f" (#{skip.record_id})" if skip.record_id else ""
            lines.append(f"{word}: {skip.asset} / {skip.job}{number} {skip.reason}.")
    counts = [f"{report.in_place:,} in place", f"{len(report.skipped):,} skipped"]
    counts += [f"{len(report.refused):,} refused"] if report.refused else []
    moved = f"{'Moved' if report.applied else 'Would move'} {counted(len(report.moves), 'request')}"
    lines.append(f"{moved} in {system}; {', '.join(counts)}.")
    lines += [f"Note: {note}" for note in report.notes]
    for drift in report.drifts[:_DRIFTS_SHOWN]:
        days = f"{drift.made or 'none'} in {system}, {drift.planned or 'none'} in the plan"
        lines.append(f"  {drift.asset} / {drift.job}: {days} ({drift.cause})")
    if len(report.drifts) > _DRIFTS_SHOWN:
        lines.append(f"  and {len(report.drifts) - _DRIFTS_SHOWN:,} more, which --json lists")
    return lines


def _next_step(report: "PushReport", journal: Path, *, undo: bool) -> list[str]:
    if not report.moves:
        return []
    if not report.applied:
        return ["Nothing was written. Add --apply to write these dates."]
    return [] if undo else [f"The old dates are in {journal}. To put them back, add --undo."]


def _day(day: date | None) -> str:
    return f"{day:%a} {day}" if day else f"{'no date':14}"
