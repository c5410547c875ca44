"""The sheets that are plain lists."""

from collections.abc import Callable, Sequence
from datetime import date
from operator import itemgetter
from typing import TypeVar

from msgspec.structs import astuple
from xlsxwriter import Workbook

from pmsp.results.schedule import BrokenRule, Change, LineStops, Schedule, Shortfall, WorkOrder
from pmsp.results.views.order_table import OrderTable
from pmsp.writers.spreadsheet import add_table, width_for

Item = TypeVar("Item")
Columns = dict[str, Callable[[Item], object]]

# A longer list would add seconds to a large plan, for a sheet that nobody reads to its end.
_MOST_ROWS = 20_000
_SAMPLE_ROWS = 2_000
_MOST_WORK_ORDERS = 50_000


def add_work_orders(workbook: Workbook, orders: OrderTable) -> list[str]:
    """The columns of work-orders.csv, and why each order is on its day."""
    listed = orders.schedule.work_orders
    if len(listed) > _MOST_WORK_ORDERS:
        return [f"The {len(listed):,} work orders are listed in work-orders.csv."]
    columns: Columns[WorkOrder] = {
        "Asset": lambda order: order.asset,
        "Job": lambda order: order.job,
        "Date": lambda order: order.date,
        "Period": lambda order: order.period,
        "Craft": lambda order: order.craft,
        "Hours": lambda order: order.hours,
        "Cost": lambda order: order.cost,
        "Overdue": lambda order: "yes" if order.overdue else None,
        "End": lambda order: order.end or order.date,
        "Due": lambda order: order.due,
        "Why": lambda order: order.why,
        "ID": lambda order: order.id,
    }
    return _add_list(workbook, "Work orders", columns, listed, most=_MOST_WORK_ORDERS)


def add_changes(workbook: Workbook, schedule: Schedule, *, by_job: bool) -> list[str]:
    """Old and new due dates or first moves, or for a plant of cycles old and new starts."""
    columns: Columns[Change] = {
        "Machine": lambda change: change.asset,
        "Old start": lambda change: change.old,
        "New start": lambda change: change.new,
    }
    if by_job:
        old, new = ("Due", "First moved to") if schedule.single_visits else ("Old due date", "New due date")
        columns = {
            "Asset": lambda change: change.asset,
            "Job": lambda change: change.job,
            old: lambda change: change.old,
            new: lambda change: change.new,
            "Days": lambda c: (
                (c.new - c.old).days if isinstance(c.old, date) and isinstance(c.new, date) else None
            ),
        }
    return _add_list(workbook, "Changes", columns, schedule.changes, rest="report.html")


def add_visit_lists(workbook: Workbook, schedule: Schedule) -> list[str]:
    """What differs from the plan before, and the statutory register."""
    cut = []
    for name, visits, titles in (
        ("Since the plan before", schedule.visit_changes, ("ID", "Asset", "Job", "Was", "Now", "Why")),
        ("Statutory", schedule.statutory, ("ID", "Asset", "Job", "Date", "Due by", "Margin in days")),
    ):
        if visits:
            columns: Columns[tuple[object, ...]] = {title: itemgetter(n) for n, title in enumerate(titles)}
            cut += _add_list(workbook, name, columns, list(map(astuple, visits)))
    return cut


def add_unmet(workbook: Workbook, schedule: Schedule, broken_rules: Sequence[BrokenRule]) -> list[str]:
    """The days on which a crew is short, and the rules that the plan breaks."""
    short: Columns[Shortfall] = {
        "Craft": lambda day: day.craft,
        "Date": lambda day: day.date,
        "Work": lambda day: round(day.load, 6),
        "Available": lambda day: round(day.available, 6),
        "Hours short": lambda day: round(day.load - day.available, 6),
    }
    broken: Columns[BrokenRule] = {
        "Rule": lambda each: each.rule,
        "Asset": lambda each: each.asset,
        "Job": lambda each: each.job,
        "Date": lambda each: each.date,
        "What is wrong": lambda each: each.message,
    }
    cut = _add_list(workbook, "Shortfalls", short, schedule.shortfalls) if schedule.shortfalls else []
    return cut + (_add_list(workbook, "Broken rules", broken, broken_rules) if broken_rules else [])


def add_production(workbook: Workbook, schedule: Schedule) -> list[str]:
    """Each line's totals before and after, and the plan's stops by date."""
    if not schedule.lines:
        return []
    totals: Columns[LineStops] = {
        "Line": lambda line: line.line,
        "Stops before": lambda line: len(line.before),
        "Stops after": lambda line: len(line.after),
        "Hours before": lambda line: sum(stop.hours for stop in line.before),
        "Hours after": lambda line: sum(stop.hours for stop in line.after),
        "Lost production before": lambda line: sum(stop.cost for stop in line.before),
        "Lost production after": lambda line: sum(stop.cost for stop in line.after),
    }
    stops = sorted(
        ((stop, line.line) for line in schedule.lines for stop in line.after), key=lambda s: s[0].date
    )
    return _add_list(workbook, "Lines", totals, schedule.lines) + _add_list(
        workbook,
        "Stops",
        {
            "Line": lambda pair: pair[1],
            "Date": lambda pair: pair[0].date,
            "Hours": lambda pair: pair[0].hours,
            "Lost production": lambda pair: pair[0].cost,
            "Visits": lambda pair: pair[0].visits,
        },
        stops,
    )


def add_trends(workbook: Workbook, schedule: Schedule) -> list[str]:
    """Each job with a limit, its last reading, and the day on which its trend reaches the limit."""
    if not schedule.trends:
        return []
    return _add_list(
        workbook,
        "Trends",
        {
            "Asset": lambda trend: trend.asset,
            "Job": lambda trend: trend.job,
            "Meter": lambda trend: trend.meter,
            "Last read": lambda trend: trend.dates[-1] if trend.dates else None,
            "Reading": lambda trend: trend.readings[-1] if trend.readings else None,
            "Change a day": lambda trend: trend.per_day,
            "Limit": lambda trend: trend.limit,
            "Reaches it": lambda trend: trend.reaches,
        },
        schedule.trends,
    )


def _add_list(
    workbook: Workbook,
    name: str,
    columns: Columns[Item],
    items: Sequence[Item],
    *,
    most: int = _MOST_ROWS,
    rest: str = "plan.json",
) -> list[str]:
    shown = items if len(items) <= most else items[:_SAMPLE_ROWS]
    rows = [[cell(item) for cell in columns.values()] for item in shown]
    widths = {
        title: max(
            12, len(title) + 4, width_for((cell for row in rows if isinstance(cell := row[n], str)), 70)
        )
        for n, title in enumerate(columns)
    }
    add_table(workbook, name, widths, rows)
    cut = f"The sheet {name} shows the first {len(shown):,} of {len(items):,} rows; {rest} has all."
    return [cut] if len(shown) < len(items) else []
