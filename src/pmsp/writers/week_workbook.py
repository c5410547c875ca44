"""week.xlsx: the week's orders to tick off, and what was left out."""

from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter
from pathlib import Path
from typing import TypeVar

from xlsxwriter import Workbook

from pmsp.results.week import LeftOut, Week, WeekOrder
from pmsp.writers.spreadsheet import add_table, new_workbook, width_for

Item = TypeVar("Item")

_ORDERS: dict[str, Callable[[WeekOrder], object]] = {
    "ID": attrgetter("id"),
    "Job ID": lambda order: order.record_id if order.kind == "pm" else None,
    **{
        title: attrgetter(title.lower())
        for title in ("Area", "Asset", "Job", "Kind", "Priority", "Craft", "Crew")
    },
    "Planned for": attrgetter("date"),
    "Planned days": attrgetter("parts"),
    "Planned hours": lambda order: round(order.hours * order.parts, 6),
    **dict.fromkeys(("Done", "Actual hours", "Status"), lambda _: None),
}
_LEFT_OUT: dict[str, Callable[[LeftOut], object]] = {
    "Order": attrgetter("id"),
    **{
        title: attrgetter(title.lower())
        for title in ("Asset", "Job", "Priority", "Craft", "Hours", "Latest", "Why")
    },
}


def write_week_workbook(week: Week, path: Path) -> None:
    """The first sheet has a row for each order and craft. With its last columns filled in, it is `done`."""
    firsts: dict[tuple[str, str], WeekOrder] = {}
    for order in week.orders:
        firsts.setdefault((order.id, order.craft), order)
    with new_workbook(path) as workbook:
        _add_sheet(workbook, "Done", _ORDERS, firsts.values())
        if week.left_out:
            _add_sheet(workbook, "Left out", _LEFT_OUT, week.left_out)


def _add_sheet(
    workbook: Workbook, name: str, columns: Mapping[str, Callable[[Item], object]], items: Iterable[Item]
) -> None:
    rows = [[cell(item) for cell in columns.values()] for item in items]
    widths = {
        title: width_for([f"{title:12}", *(str(row[n] or "") for row in rows)], 70)
        for n, title in enumerate(columns)
    }
    add_table(workbook, name, widths, rows).set_landscape()
