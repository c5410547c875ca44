"""The files that a week adds to those of its plan."""

from collections.abc import Callable
from operator import attrgetter
from pathlib import Path

import msgspec

from pmsp.results.plan import Plan
from pmsp.results.views.week_summary import week_of
from pmsp.writers.visit_tables import write_table
from pmsp.writers.week_workbook import write_week_workbook

_ORDER = ("id", "asset", "job", "kind", "date", "craft", "hours")
_LEFT_OUT = ("id", "asset", "job", "why")


def _write_orders(plan: Plan, path: Path) -> None:
    write_table(_ORDER, map(attrgetter(*_ORDER), week_of(plan).orders), path)


def _write_left_out(plan: Plan, path: Path) -> None:
    write_table(_LEFT_OUT, map(attrgetter(*_LEFT_OUT), week_of(plan).left_out), path)


def _write_scorecard(plan: Plan, path: Path) -> None:
    *earlier, card = week_of(plan).scorecards
    figures = msgspec.json.encode(msgspec.structs.asdict(card) | {"earlier": earlier})
    path.write_bytes(msgspec.json.format(figures) + b"\n")


def _write_report(plan: Plan, path: Path) -> None:
    from pmsp.writers.report.week_report import render_week_report

    path.write_bytes(render_week_report(plan).encode())


def _write_sheets(plan: Plan, path: Path) -> None:
    from pmsp.writers.report.week_page import render_crafts_sheets

    path.write_bytes(render_crafts_sheets(plan, week_of(plan).start).encode())


WEEK_FILES: dict[str, Callable[[Plan, Path], None]] = {
    "week-report.html": _write_report,
    "week-sheets.html": _write_sheets,
    "week.xlsx": lambda plan, path: write_week_workbook(week_of(plan), path),
    "week.csv": _write_orders,
    "left-out.csv": _write_left_out,
    "scorecard.json": _write_scorecard,
}
