"""The people that each craft needs, and its load by period and by day."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from pmsp.results.schedule import DailyLoads, ResourceLoad, Schedule
from pmsp.results.views import loads
from pmsp.results.views.key_figures import KeyFigures
from pmsp.results.views.wording import period_numbers
from pmsp.writers.spreadsheet import HEADING, write_cells

_CHART_ROWS = 17
_CHARTS_ON_A_PAGE = 3


def add_people(workbook: Workbook, figures: KeyFigures) -> None:
    """A row for each craft and for their total, without the columns that the plan has nothing for."""
    crafts = [*figures.crafts, figures.total] if len(figures.crafts) > 1 else figures.crafts
    period = figures.period

    def both(title: str, field: str) -> dict[str, Sequence[object]]:
        sides = ("before", "after")
        return {f"{title} {when}": [getattr(getattr(c, when), field) for c in crafts] for when in sides}

    columns: dict[str, Sequence[object]] = {"Craft": [craft.name for craft in crafts]}
    columns |= (
        both("People needed", "people")
        | both("People on the busiest day", "people_on_peak_day")
        | {"People available": [c.people_available for c in crafts]}
    )
    columns |= both(f"Busiest {period}", "peak_period")
    columns |= {f"Available a {period}": [craft.hours_available for craft in crafts]}
    columns |= {f"Average {period}": [craft.mean_period for craft in crafts]}
    columns |= (
        both("Busiest day", "peak_day") | both("Over capacity", "over_capacity") | both("Spread", "spread")
    )
    filled = {title: cells for title, cells in columns.items() if any(cell is not None for cell in cells)}
    sheet = workbook.add_worksheet("People")
    sheet.set_landscape()
    _write_columns(workbook, sheet, filled, labels=1, first_width=22)
    if figures.people_assume:
        write_cells(sheet, len(crafts) + 2, [f"Loads are in hours. People assume {figures.people_assume}."])


def _shown(resource: ResourceLoad) -> dict[str, Sequence[float | None]]:
    series: dict[str, Sequence[float | None]] = {"before": resource.before, "after": resource.after}
    return series | ({"limit": resource.capacity} if loads.limited(resource) else {})


def add_load(workbook: Workbook, schedule: Schedule) -> None:
    """Each resource's load and limit per period, and a chart of each."""
    sheet, charts = workbook.add_worksheet("Load"), workbook.add_worksheet("Charts")
    columns: dict[str, Sequence[object]] = {schedule.period.capitalize(): period_numbers(schedule)}
    if schedule.period_starts:
        columns["From"] = schedule.period_starts
    labels = len(columns)
    for number, resource in enumerate(schedule.resources):
        places = {name: len(columns) + n for n, name in enumerate(_shown(resource))}
        columns |= {f"{resource.name} {name}": values for name, values in _shown(resource).items()}
        charts.insert_chart(number * _CHART_ROWS, 0, _chart(workbook, schedule, resource, places))
    _write_columns(workbook, sheet, columns, labels)
    charts.hide_gridlines(2)
    page = _CHART_ROWS * _CHARTS_ON_A_PAGE
    charts.set_h_pagebreaks(list(range(page, _CHART_ROWS * len(schedule.resources), page)))
    charts.fit_to_pages(1, 0)


def add_days(workbook: Workbook, daily: DailyLoads) -> None:
    """Each craft's load on each day, and the hours that its crew has. A day that is short is red."""
    dates = loads.dates_of(daily)
    columns: dict[str, Sequence[object]] = {"Date": dates, "Day": [f"{date:%a}" for date in dates]}
    columns["Working day"] = ["yes" if working else "no" for working in daily.working]
    sheet, labels = workbook.add_worksheet("Days"), len(columns)
    red = workbook.add_format({"font_color": "#B3261E", "bg_color": "#FDF1EF", "bold": True})
    for craft in loads.with_total(daily.crafts):
        columns |= {f"{craft.name} {name}": values for name, values in _shown(craft).items()}
        if loads.limited(craft):
            after, limit = (xl_rowcol_to_cell(1, len(columns) - back) for back in (2, 1))
            rule = {"type": "formula", "criteria": f"=AND(ISNUMBER({limit}),{after}>{limit}+0.000001)"}
            sheet.conditional_format(
                1, len(columns) - 2, len(dates), len(columns) - 2, rule | {"format": red}
            )
    _write_columns(workbook, sheet, columns, labels)


def _write_columns(
    workbook: Workbook, sheet: Any, columns: dict[str, Sequence[object]], labels: int, first_width: int = 11
) -> None:
    sheet.set_column(0, labels - 1, first_width)
    decimals = workbook.add_format({"num_format": "#,##0.0"})
    for column, cells in list(enumerate(columns.values()))[labels:]:
        sheet.set_column(column, column, 13, None if type(cells[0]) is int else decimals)
    sheet.set_row(0, 46)
    write_cells(sheet, 0, columns, workbook.add_format(HEADING | {"text_wrap": True, "align": "right"}))
    for row, cells in enumerate(zip(*columns.values(), strict=True), 1):
        write_cells(sheet, row, cells)
    sheet.freeze_panes(1, labels)
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)


def _chart(workbook: Workbook, schedule: Schedule, resource: ResourceLoad, places: dict[str, int]) -> Any:
    def series(name: str) -> dict[str, object]:
        column, last = places[name], len(resource.after)
        return {
            "name": ["Load", 0, column],
            "categories": ["Load", 1, 0, last, 0],
            "values": ["Load", 1, column, last, column],
            # Viewers that do not recalculate draw from these.
            "name_data": [f"{resource.name} {name}"],
            "categories_data": period_numbers(schedule),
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
