"""A sheet for each week, set up to print and hand to the crew."""

from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any

from xlsxwriter import Workbook

from pmsp.base.findings import Finding
from pmsp.results.views.order_table import OrderTable
from pmsp.results.views.weeks import CELLS, Shift, Week, columns_for, orders_in, shifts_of, weeks_of
from pmsp.results.views.wording import weekday
from pmsp.results.week import Week as PlannedWeek
from pmsp.writers.spreadsheet import HEADING, write_cells

# Each sheet keeps a file open while the workbook is written, and some systems allow only 256.
_MOST_WEEKS = 106
_MOST_ROWS = 30_000
_SAMPLE_ROWS = 8_000
_WIDTHS = {
    "Done": 6,
    "Craft": 16,
    "Order": 14,
    "Area": 14,
    "Asset": 20,
    "Job": 38,
    "Crew": 6,
    "Hours": 7,
    "Remarks": 28,
}
_A4 = 9


def weeks_that_fit(orders: OrderTable) -> tuple[list[Week], list[str]]:
    """All weeks, or for a large plan the first, with a note on how to get the others."""
    weeks, fitting = weeks_of(orders.schedule), list[Week]()
    room = _MOST_ROWS if len(orders.task) <= _MOST_ROWS else _SAMPLE_ROWS
    for week in weeks[:_MOST_WEEKS]:
        room -= len(orders_in(orders, week))
        if room < 0 and len(orders.task) > _MOST_ROWS:
            break
        fitting.append(week)
    if len(fitting) == len(weeks):
        return fitting, []
    some = f"Only the first {len(fitting)} of {len(weeks):,} weeks have" if fitting else "No week has"
    return fitting, [Finding("weeks_left_out", some=some)]


def add_weeks(
    workbook: Workbook, orders: OrderTable, weeks: Sequence[Week], planned: PlannedWeek | None
) -> None:
    """By day, then by craft. A long job is on each of its days, with that day's hours."""
    line = {"bottom": 1, "bottom_color": "#C9CED6", "valign": "top"}
    styles = {
        "title": {"bold": True, "font_size": 14},
        "heading": HEADING,
        "day": {"bold": True, "font_size": 12, "bottom": 2},
        "shift": {"bold": True, "bg_color": "#E8ECF1"},
        "text": line | {"text_wrap": True},
        "hours": line | {"align": "center"},
    }
    formats = {name: workbook.add_format(style) for name, style in styles.items()}
    for week in weeks:
        sheet = workbook.add_worksheet(week.label)
        shifts = shifts_of(orders, week, planned)
        titles = ["Done", "Craft", *columns_for(shifts)]
        for column, title in enumerate(titles):
            sheet.set_column(column, column, _WIDTHS[title])
        sheet.set_row(0, 24)
        write_cells(sheet, 0, [f"{orders.schedule.name}, {week.title}".removeprefix(", ")], formats["title"])
        write_cells(sheet, 1, titles, formats["heading"])
        _write_days(sheet, shifts, titles, formats)
        sheet.freeze_panes(2, 0)
        sheet.repeat_rows(0, 1)
        sheet.set_paper(_A4)
        sheet.set_margins(0.5, 0.5, 0.5, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.hide_gridlines(2)
        sheet.set_footer("&RPage &P of &N")


def _write_days(sheet: Any, shifts: Sequence[Shift], titles: list[str], formats: dict[str, Any]) -> None:
    row = 2
    cells = [
        (CELLS[title], formats["hours" if title in ("Crew", "Hours") else "text"]) for title in titles[2:]
    ]
    if not shifts:
        write_cells(sheet, row, ["No work is planned in this week."])
    for date, of_day in groupby(shifts, attrgetter("date")):
        sheet.set_row(row, 28)
        write_cells(sheet, row, [weekday(date), *[""] * (len(titles) - 1)], formats["day"])
        row += 1
        for shift in of_day:
            if shift.craft or shift.summary:
                heading = ", ".join(filter(None, [shift.craft, shift.summary]))
                write_cells(sheet, row, ["", heading, *[""] * (len(titles) - 2)], formats["shift"])
                row += 1
            for part in shift.work:
                write_cells(sheet, row, ["☐", shift.craft], formats["text"])
                for column, (cell, style) in enumerate(cells, 2):
                    write_cells(sheet, row, [cell(part)], style, column)
                row += 1
