"""plan.ics: the work orders as all-day events."""

import uuid
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

from icalendar import Calendar, Event

from pmsp.schedule import Schedule, WorkOrder

# Calendar programs refuse or crawl past this, so a larger plan gets one event for each day and craft.
MOST_EVENTS = 20_000
_LISTED_IN_A_DAY = 200
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "pmsp-fast")

# What identifies the event, its day, craft, title and description.
_Entry = tuple[tuple[object, ...], date | None, str, str, str]


def write_calendar(schedule: Schedule, path: Path) -> None:
    calendar = Calendar()
    calendar.add("prodid", "-//pmsp-fast//maintenance plan//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _printable(schedule.name))
    stamp = datetime.now(UTC).replace(microsecond=0)
    entries = _each_order if len(schedule.work_orders) <= MOST_EVENTS else _each_day
    for identity, day, craft, title, description in entries(schedule.work_orders):
        assert day is not None
        event = Event()
        # The same visit keeps its id in a new plan, so importing again moves it and does not double it.
        event.add("uid", str(uuid.uuid5(_NAMESPACE, repr((schedule.name, *identity)))))
        event.add("dtstamp", stamp)
        event.add("dtstart", day)
        event.add("dtend", day + timedelta(1))
        event.add("summary", _printable(title))
        event.add("transp", "TRANSPARENT")
        if description:
            event.add("description", _printable(description))
        if craft:
            event.add("categories", [_printable(craft)])
        calendar.add_component(event)
    path.write_bytes(calendar.to_ical())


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
