"""The grid that planners pin up: jobs down the side, periods across."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from pmsp.results.schedule import Schedule
from pmsp.results.views.order_table import OrderTable
from pmsp.results.views.wording import period_numbers
from pmsp.writers.spreadsheet import HEADING, width_for, write_cells

# Well inside Excel's limits, and written in seconds.
_MOST_PERIODS = 16_000
_MOST_CELLS = 300_000
# Of a grid that cannot be whole, a sample is as much use as a large part.
_SAMPLE_CELLS = 15_000
_PERIODS_ON_A_PAGE = 60
_TINTS = ("#CFE2F3", "#FCE5CD", "#D9EAD3", "#EAD1DC", "#FFF2CC", "#D9D2E9")
_A3 = 8
_TOP = 4

# Each row's labels, and its cells by period.
_Rows = dict[tuple[str, ...], dict[int, Any]]


def add_grid(workbook: Workbook, orders: OrderTable, *, by_job: bool) -> list[str]:
    """A row for each job with its hours, or for each machine with its operations. Returns what was cut."""
    schedule, assets = orders.schedule, _assets_that_fit(orders, by_job)
    periods = min(len(schedule.resources[0].after), _MOST_PERIODS)
    counted = schedule.resources[0].unit == "jobs"
    rows = _job_rows(orders, assets, counted) if by_job else _machine_rows(orders, assets)
    titles = ["Asset", "Job", "Craft"][: 2 + any(key[2] for key in rows)] if by_job else ["Machine"]
    left = len(titles)

    sheet = workbook.add_worksheet("Plan")
    for column in range(left):
        sheet.set_column(column, column, width_for((key[column] for key in rows), 30))
    names = {task[1] for task in orders.tasks} if not by_job else set()
    sheet.set_column(left, left + periods - 1, width_for(names, 14) - 2 if names else 5 + 3 * (periods < 20))
    shown = "operations" if not by_job else "work orders" if counted else "hours"
    title = f"{schedule.name or 'Plan'}: {shown} by {schedule.period}"
    sheet.set_row(0, 24)
    write_cells(sheet, 0, [title], workbook.add_format({"bold": True, "font_size": 14}))
    _write_heading(workbook, sheet, schedule, titles, periods)

    crafts = {craft: n for n, craft in enumerate(dict.fromkeys(key[-1] if by_job else "" for key in rows))}
    cell = {"align": "center", "font_size": 9, "shrink": True, "border": 1, "border_color": "#FFFFFF"}
    tints = [workbook.add_format(cell | {"bg_color": tint}) for tint in _TINTS]
    late = workbook.add_format(cell | {"bg_color": "#B3261E", "font_color": "#FFFFFF", "bold": True})
    overdue_tasks = np.flatnonzero([task[5] for task in orders.tasks])
    overdue_orders = (schedule.work_orders[n] for n in np.flatnonzero(np.isin(orders.task, overdue_tasks)))
    overdue: dict[tuple[str, ...], int] = {(o.asset, o.job, o.craft): o.period for o in overdue_orders}
    for written, (key, row) in enumerate(rows.items()):
        write_cells(sheet, _TOP + written, key[:left])
        tint, late_period = tints[crafts.get(key[-1], 0) % len(tints)], overdue.get(key)
        write = sheet.write_number if by_job else sheet.write_string
        for period, value in row.items():
            if period <= periods:
                write(_TOP + written, left + period - 1, value, late if period == late_period else tint)

    sheet.freeze_panes(_TOP, left)
    sheet.set_landscape()
    sheet.set_paper(_A3)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)
    sheet.fit_to_pages(-(-periods // _PERIODS_ON_A_PAGE), 0)
    sheet.repeat_rows(0, _TOP - 1)
    sheet.repeat_columns(0, left - 1)
    sheet.hide_gridlines(0)
    sheet.set_footer("&RPage &P of &N")
    whole = assets == len(orders.assets) and periods == len(schedule.resources[0].after)
    part = f"{assets:,} of {len(orders.assets):,} assets over {periods:,} periods"
    return [] if whole else [f"The grid shows {part}; work-orders.csv has all."]


def _write_heading(
    workbook: Workbook, sheet: Any, schedule: Schedule, titles: Sequence[str], periods: int
) -> None:
    left, heading = len(titles), workbook.add_format(HEADING)
    centred = HEADING | {"align": "center", "font_size": 9}
    write_cells(sheet, 1, [*[""] * (left - 1), schedule.period.capitalize()], heading)
    write_cells(sheet, 1, period_numbers(schedule)[:periods], workbook.add_format(centred), left)
    dated = {"num_format": "mmm yy" if schedule.period == "month" else "d mmm", "bold": False, "shrink": True}
    write_cells(sheet, 2, titles, heading)
    write_cells(
        sheet,
        2,
        schedule.period_starts[:periods] or [""] * periods,
        workbook.add_format(centred | dated),
        left,
    )
    labour = [resource.after for resource in schedule.resources if resource.unit != "cost"]
    total = {"bold": True, "bg_color": "#E8ECF1", "bottom": 1}
    write_cells(sheet, 3, ["Total", *[""] * (left - 1)], workbook.add_format(total))
    figures = workbook.add_format(
        total | {"align": "center", "font_size": 9, "shrink": True, "num_format": "0"}
    )
    write_cells(sheet, 3, list(map(sum, zip(*labour, strict=True)))[:periods], figures, left)


def _assets_that_fit(orders: OrderTable, by_job: bool) -> int:
    tasks = np.bincount(orders.asset_of_task, minlength=len(orders.assets))
    periods = len(orders.schedule.resources[0].after)
    # A daily job has one cell a period, and a machine one row for all its operations.
    rows = tasks if by_job else 1
    cells = np.cumsum(np.minimum(orders.order_counts, rows * periods) + 3 * rows)
    if not len(cells) or cells[-1] <= _MOST_CELLS:
        return len(cells)
    return max(1, int(np.searchsorted(cells, _SAMPLE_CELLS)))


def _job_rows(orders: OrderTable, assets: int, counted: bool) -> _Rows:
    rows: _Rows = {}
    for index in np.flatnonzero(orders.asset < assets).tolist():
        order = orders.schedule.work_orders[index]
        row = rows.setdefault((order.asset, order.job, order.craft), {})
        for period, share in orders.shares.get(index, {order.period: 1}).items():
            row[period] = row.get(period, 0) + share * (1 if counted else order.hours)
    place = {asset: n for n, asset in enumerate(orders.assets[:assets])}
    return dict(sorted(rows.items(), key=lambda item: (place[item[0][0]], -len(item[1]))))


def _machine_rows(orders: OrderTable, assets: int) -> _Rows:
    rows: _Rows = {(asset,): {} for asset in orders.assets[:assets]}
    for index in np.flatnonzero(orders.asset < assets).tolist():
        order = orders.schedule.work_orders[index]
        rows[order.asset,][order.period] = order.job
    return rows
