"""plan.xlsx: the grid, the load with its charts, the changes, the work orders and the notes."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from pmsp.results.schedule import ResourceLoad, Schedule
from pmsp.writers.grid_sheet import add_grid
from pmsp.writers.spreadsheet import HEADING, add_table, new_workbook, width_for, write_cells

# More would add half a minute to a large plan, for a sheet that work-orders.csv repeats.
_MOST_WORK_ORDERS = 50_000
_CHART_ROWS = 17
_CHARTS_ON_A_PAGE = 3


def write_plan_workbook(schedule: Schedule, notes: Sequence[str], path: Path, *, by_job: bool) -> None:
    with new_workbook(path) as workbook:
        cut = add_grid(workbook, schedule, by_job=by_job)
        _add_load(workbook, schedule)
        _add_changes(workbook, schedule, by_job)
        if len(schedule.work_orders) <= _MOST_WORK_ORDERS:
            _add_work_orders(workbook, schedule)
        else:
            cut.append(f"The {len(schedule.work_orders):,} work orders are listed in work-orders.csv.")
        if lines := [*notes, *schedule.warnings, *cut]:
            sheet = workbook.add_worksheet("Notes")
            sheet.set_column(0, 0, 130)
            sheet.fit_to_pages(1, 0)
            wrapped = workbook.add_format({"text_wrap": True, "valign": "top"})
            for row, line in enumerate(lines):
                write_cells(sheet, row, [line], wrapped)


def _shown(resource: ResourceLoad) -> dict[str, Sequence[float | None]]:
    series = {"before": resource.before, "after": resource.after, "limit": resource.capacity}
    return {name: values for name, values in series.items() if any(v is not None for v in values)}  # type: ignore[attr-defined,misc]


def _add_load(workbook: Workbook, schedule: Schedule) -> None:
    sheet, charts = workbook.add_worksheet("Load"), workbook.add_worksheet("Charts")
    periods = len(schedule.resources[0].after)
    columns: dict[str, Sequence[object]] = {schedule.period.capitalize(): range(1, periods + 1)}
    if schedule.period_starts:
        columns["From"] = schedule.period_starts
    labels = len(columns)
    for number, resource in enumerate(schedule.resources):
        places = {name: len(columns) + n for n, name in enumerate(_shown(resource))}
        columns |= {f"{resource.name} {name}": values for name, values in _shown(resource).items()}
        charts.insert_chart(number * _CHART_ROWS, 0, _chart(workbook, schedule, resource, places))
    sheet.set_column(0, labels - 1, 11)
    sheet.set_column(labels, len(columns) - 1, 13, workbook.add_format({"num_format": "#,##0.0"}))
    sheet.set_row(0, 32)
    write_cells(sheet, 0, columns, workbook.add_format(HEADING | {"text_wrap": True, "align": "right"}))
    for row, cells in enumerate(zip(*columns.values(), strict=True), 1):
        write_cells(sheet, row, cells)
    sheet.freeze_panes(1, labels)
    sheet.repeat_rows(0)
    charts.hide_gridlines(2)
    page = _CHART_ROWS * _CHARTS_ON_A_PAGE
    charts.set_h_pagebreaks(list(range(page, _CHART_ROWS * len(schedule.resources), page)))
    for each in (sheet, charts):
        each.fit_to_pages(1, 0)


def _chart(workbook: Workbook, schedule: Schedule, resource: ResourceLoad, places: dict[str, int]) -> Any:
    def series(name: str) -> dict[str, object]:
        column, last = places[name], len(resource.after)
        return {
            "name": ["Load", 0, column],
            "categories": ["Load", 1, 0, last, 0],
            "values": ["Load", 1, column, last, column],
            # Viewers that do not recalculate draw from these.
            "name_data": [f"{resource.name} {name}"],
            "categories_data": list(range(1, last + 1)),
            "values_data": ["" if value is None else value for value in _shown(resource)[name]],
        }

    chart, lines = workbook.add_chart({"type": "column"}), workbook.add_chart({"type": "line"})
    chart.add_series(series("after") | {"fill": {"color": "#2F6FB0"}, "gap": 40})
    lines.add_series(series("before") | {"line": {"color": "#7A7A7A", "width": 1.25}})
    if "limit" in places:
        lines.add_series(series("limit") | {"line": {"color": "#B3261E", "width": 1.5, "dash_type": "dash"}})
    chart.combine(lines)
    # Led by our own word, a craft's name cannot be taken for a reference.
    title = f"Load: {resource.name}".replace("!", " ")
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_x_axis({"name": schedule.period.capitalize()})
    grid = {"visible": True, "line": {"color": "#E0E0E0"}}
    chart.set_y_axis(
        {"name": resource.unit.capitalize(), "min": 0, "num_format": "General", "major_gridlines": grid}
    )
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 900, "height": 320})
    return chart


def _names(schedule: Schedule, field: str) -> int:
    return width_for({getattr(order, field) for order in schedule.work_orders[:_MOST_WORK_ORDERS]})


def _add_changes(workbook: Workbook, schedule: Schedule, by_job: bool) -> None:
    asset = _names(schedule, "asset")
    if not by_job:
        starts = ((change.asset, change.old, change.new) for change in schedule.changes)
        add_table(workbook, "Changes", {"Machine": asset, "Old start": 12, "New start": 12}, starts)
        return
    widths = {
        "Asset": asset,
        "Job": _names(schedule, "job"),
        "Old due date": 15,
        "New due date": 15,
        "Days": 8,
    }
    rows = (
        (
            c.asset,
            c.job,
            c.old,
            c.new,
            (c.new - c.old).days if isinstance(c.old, date) and isinstance(c.new, date) else None,
        )
        for c in schedule.changes
    )
    add_table(workbook, "Changes", widths, rows)


def _add_work_orders(workbook: Workbook, schedule: Schedule) -> None:
    widths = {"Asset": _names(schedule, "asset"), "Job": _names(schedule, "job"), "Date": 12, "Period": 9}
    widths |= {"Craft": _names(schedule, "craft"), "Hours": 9, "Cost": 12, "Overdue": 11}
    rows = (
        (o.asset, o.job, o.date, o.period, o.craft, o.hours, o.cost, "yes" if o.overdue else None)
        for o in schedule.work_orders
    )
    add_table(workbook, "Work orders", widths, rows)
