"""plan.xlsx: the grid, people and loads, the lists, the notes, and a sheet for each week."""

from collections.abc import Sequence
from pathlib import Path

from xlsxwriter import Workbook

from pmsp.base.wording import counted
from pmsp.plants.plant import Plant
from pmsp.results.plan import Plan
from pmsp.results.views.key_figures import key_figures
from pmsp.results.views.order_table import orders_of
from pmsp.results.views.wording import period_name
from pmsp.writers.sheets import lists, loads
from pmsp.writers.sheets.grid import add_grid
from pmsp.writers.sheets.weeks import add_weeks, weeks_that_fit
from pmsp.writers.spreadsheet import new_workbook, write_cells

_OVERLOADS_NOTED = 1000


def write_plan_workbook(plan: Plan, path: Path, notes: Sequence[str] = ()) -> None:
    """A sheet that would be empty is left out. What is too long to read is cut, and Notes says so."""
    schedule, orders, figures = plan.schedule, orders_of(plan), key_figures(plan)
    by_job = not isinstance(plan.source, Plant) and bool(schedule.period_starts)
    weeks, weeks_cut = weeks_that_fit(orders) if by_job else ([], [])
    with new_workbook(path) as workbook:
        cut = add_grid(workbook, orders, by_job=by_job)
        if figures.crafts:
            loads.add_people(workbook, figures)
        cut += lists.add_unmet(workbook, schedule, plan.broken_rules)
        loads.add_load(workbook, schedule)
        if schedule.daily and schedule.daily.crafts and schedule.period != "day":
            loads.add_days(workbook, schedule.daily)
        cut += lists.add_production(workbook, schedule)
        cut += lists.add_trends(workbook, schedule)
        cut += lists.add_visit_lists(workbook, schedule)
        cut += lists.add_changes(workbook, schedule, by_job=by_job)
        cut += lists.add_work_orders(workbook, orders)
        _add_notes(workbook, [*_overloads(plan), *plan.notes, *schedule.warnings, *notes, *cut, *weeks_cut])
        add_weeks(workbook, orders, weeks, plan.week)


def _overloads(plan: Plan) -> list[str]:
    """Those of single days have a sheet of their own."""
    overloads = [overload for overload in plan.overloads if overload.date is None]
    noted, others = overloads[:_OVERLOADS_NOTED], len(overloads) - _OVERLOADS_NOTED
    lines = [
        f"{o.resource} is {o.amount:,.6g} over its limit in {period_name(plan.schedule, o.period)}."
        for o in noted
    ]
    return [*lines, f"The sheet Load shows {counted(others, 'more overload')}."] if others > 0 else lines


def _add_notes(workbook: Workbook, lines: Sequence[str]) -> None:
    if not lines:
        return
    sheet = workbook.add_worksheet("Notes")
    sheet.set_column(0, 0, 130)
    sheet.fit_to_pages(1, 0)
    wrapped = workbook.add_format({"text_wrap": True, "valign": "top"})
    for row, line in enumerate(lines):
        write_cells(sheet, row, [line], wrapped)
