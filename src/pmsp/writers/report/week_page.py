"""A week's sheet to print and hand to the crew."""

import datetime
from collections.abc import Mapping
from itertools import groupby
from operator import attrgetter

from pmsp.base.errors import InputError, did_you_mean
from pmsp.results.plan import Plan
from pmsp.results.views.order_table import orders_of
from pmsp.results.views.weeks import CELLS, Shift, Week, columns_for, find_week, shifts_of, week_or_day
from pmsp.writers.report.pages import render_page


def render_week(plan: Plan, week: int | datetime.date | str, *, craft: str | None = None) -> str:
    """One week's work by day and craft, as an HTML page with no scripts that is set up to print.

    A long job is listed on each of its days, with that day's hours. The week of `plan_week` has its backlog.

    Args:
        plan: From `solve`, `check` or `Plan.load`.
        week: Any day in it, its calendar week such as "W9", or its place from 1 at the plan's start.
        craft: List only this craft's work.

    Raises:
        InputError: The plan has no dates, no such week or no such craft.
    """
    orders, found = orders_of(plan), find_week(plan.schedule, week_or_day(week))
    shifts = shifts_of(orders, found, plan.week)
    if craft is not None:
        crafts = sorted({task[2] for task in orders.tasks} | {shift.craft for shift in shifts})
        if craft.casefold() not in map(str.casefold, crafts):
            raise InputError(f"craft: the plan has no work for '{craft}'{did_you_mean(craft, crafts)}")
        shifts = [shift for shift in shifts if shift.craft.casefold() == craft.casefold()]
    return _render(plan, found, {craft: shifts})


def render_crafts_sheets(plan: Plan, start: datetime.date) -> str:
    """The same for the seven days from `start`, with each craft on pages of its own."""
    week, by_craft = Week(1, start), dict[str | None, list[Shift]]()
    for shift in sorted(shifts_of(orders_of(plan), week, plan.week), key=attrgetter("craft")):
        by_craft.setdefault(shift.craft, []).append(shift)
    return _render(plan, week, by_craft or {None: []})


def _render(plan: Plan, week: Week, sheets: Mapping[str | None, list[Shift]]) -> str:
    return render_page(
        "week.html",
        name=plan.schedule.name or "Maintenance plan",
        week=week,
        cells=CELLS,
        sheets=[
            (
                craft,
                columns_for(shifts),
                sum(part.hours for shift in shifts for part in shift.work),
                [(date, list(of_day)) for date, of_day in groupby(shifts, attrgetter("date"))],
            )
            for craft, shifts in sheets.items()
        ],
    )
