"""plan.ics: the work orders as all-day events."""

import uuid
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from functools import cache
from pathlib import Path

from icalendar import Parameters, vText
from icalendar.parser import Contentline

from pmsp.results.schedule import Schedule, WorkOrder

# Calendar programs refuse or crawl past this, so a larger plan gets one event for each day and craft.
MOST_EVENTS = 20_000
_LISTED_IN_A_DAY = 50
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "pmsp-fast")

# What identifies the event, its day, craft, title and description.
_Entry = tuple[tuple[object, ...], date | None, str, str, str]


def write_calendar(schedule: Schedule, path: Path) -> None:
    """icalendar escapes and folds each distinct line once, as an `Event` for each order is slow."""
    line = cache(_line)
    head = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//pmsp-fast//maintenance plan//EN"]
    stamp = f"DTSTAMP:{datetime.now(UTC):%Y%m%dT%H%M%SZ}"
    entries = _each_order if len(schedule.work_orders) <= MOST_EVENTS else _each_day
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write("\r\n".join([*head, *line("X-WR-CALNAME", schedule.name), ""]))
        for identity, day, craft, title, description in entries(schedule.work_orders):
            assert day is not None
            event = [
                "BEGIN:VEVENT",
                # The same visit keeps its id in a new plan, so a second import does not double it.
                f"UID:{uuid.uuid5(_NAMESPACE, repr((schedule.name, *identity)))}",
                stamp,
                f"DTSTART;VALUE=DATE:{day:%Y%m%d}",
                f"DTEND;VALUE=DATE:{day + timedelta(1):%Y%m%d}",
                *line("SUMMARY", title),
                *line("DESCRIPTION", description),
                *line("CATEGORIES", craft),
                "TRANSP:TRANSPARENT",
                "END:VEVENT\r\n",
            ]
            file.write("\r\n".join(event))
        file.write("END:VCALENDAR\r\n")


def _line(name: str, text: str) -> list[str]:
    """No line for an empty text."""
    if not text:
        return []
    return [Contentline.from_parts(name, Parameters(), vText(_printable(text))).to_ical().decode()]


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(c for c in text if c.isprintable() or c == "\n")


def _title(order: WorkOrder) -> str:
    return f"{'OVERDUE: ' * order.overdue}{order.asset}: {order.job}"


def _each_order(orders: list[WorkOrder]) -> Iterator[_Entry]:
    visits: Counter[tuple[object, ...]] = Counter()
    for order in orders:
        job = (order.asset, order.job, order.craft, order.date and order.date.year)
        visits[job] += 1
        facts = [
            order.craft,
            f"{order.hours:g} h" * bool(order.hours),
            f"cost {order.cost:,.2f}" * bool(order.cost),
        ]
        yield (*job, visits[job]), order.date, order.craft, _title(order), ", ".join(filter(None, facts))


def _each_day(orders: list[WorkOrder]) -> Iterator[_Entry]:
    days: dict[tuple[date | None, str], list[WorkOrder]] = {}
    for order in orders:
        days.setdefault((order.date, order.craft), []).append(order)
    for (day, craft), due in days.items():
        lines = [_title(order) for order in due[:_LISTED_IN_A_DAY]]
        if len(due) > len(lines):
            lines.append(f"and {len(due) - len(lines):,} more, in work-orders.csv")
        title = f"{craft or 'Maintenance'}: {len(due):,} work orders, {sum(o.hours for o in due):,.0f} h"
        yield (day, craft), day, craft, title, "\n".join(lines)
