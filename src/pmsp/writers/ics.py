"""plan.ics: the work orders as all-day events."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import NamedTuple

from icalendar import Parameters, vText
from icalendar.parser import Contentline

from pmsp.base.errors import InputError
from pmsp.base.files import read_bytes
from pmsp.base.wording import counted
from pmsp.results.schedule import Schedule, WorkOrder
from pmsp.writers.visit_ids import stem_of, visits_by_job

# Calendar programs refuse or crawl past this, so a larger plan gets one event for each day and craft.
MOST_EVENTS = 20_000
_LISTED_IN_A_DAY = 50
# SEQUENCE counts seconds from here, so it rises with no memory of the last plan, and fits 32 bits until 2093.
_SEQUENCE_ZERO = datetime(2025, 1, 1, tzinfo=UTC)
_OWN_EVENT = re.compile(
    rb"UID:(\w{24})_(\d{1,7})@pmsp-fast\r?\nSEQUENCE:(\d{1,10})\r?\nDTSTAMP:\w+\r?\nDTSTART;VALUE=DATE:(\d{8})"
)

# The days of an earlier calendar's events, by the stem and the number of their identifiers.
_Earlier = dict[str, dict[int, date]]


class _Event(NamedTuple):
    first: date
    last: date
    identifier: str
    title: str
    craft: str = ""
    description: str = ""
    cancelled: bool = False


def write_calendar(schedule: Schedule, path: Path, earlier: Iterable[Path] = ()) -> None:
    """An event for each work order, from its first day to its last, that replaces an earlier plan's.

    Args:
        schedule: One with dates.
        path: The file to write.
        earlier: Where the last plan's calendar may be. From the first that is ours, each visit takes the
            identifier of the nearest event, and an event too many for its job is cancelled.
    """
    now = datetime.now(UTC)
    before, sequence = _read_earlier(earlier)
    sequence = max(sequence + 1, int((now - _SEQUENCE_ZERO).total_seconds()))
    many = len(schedule.work_orders) > MOST_EVENTS
    events = _each_day(schedule.work_orders) if many else _each_order(schedule, before)
    line = cache(_line)  # an icalendar `Event` for each order is slow
    head = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//pmsp-fast//maintenance plan//EN"]
    stamp = f"SEQUENCE:{sequence}\r\nDTSTAMP:{now:%Y%m%dT%H%M%SZ}"
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write("\r\n".join([*head, *line("X-WR-CALNAME", schedule.name), ""]))
        for event in events:
            lines = [
                "BEGIN:VEVENT",
                f"UID:{event.identifier}@pmsp-fast",
                stamp,
                f"DTSTART;VALUE=DATE:{event.first:%Y%m%d}",
                f"DTEND;VALUE=DATE:{event.last + timedelta(1):%Y%m%d}",
                *line("SUMMARY", event.title),
                *line("DESCRIPTION", event.description),
                *line("CATEGORIES", event.craft),
                f"STATUS:{'CANCELLED' if event.cancelled else 'CONFIRMED'}",
                "TRANSP:TRANSPARENT",
                "END:VEVENT\r\n",
            ]
            file.write("\r\n".join(lines))
        file.write("END:VCALENDAR\r\n")


def _read_earlier(paths: Iterable[Path]) -> tuple[_Earlier, int]:
    for path in filter(Path.is_file, paths):
        with suppress(InputError, ValueError):
            if found := _OWN_EVENT.findall(read_bytes(path)):
                days: _Earlier = {}
                for stem, number, _, day in found:
                    days.setdefault(stem.decode(), {})[int(number)] = date.fromisoformat(day.decode())
                return days, int(found[0][2])
    return {}, 0


def _line(name: str, text: str) -> list[str]:
    """No line for an empty text."""
    if not text:
        return []
    return [Contentline.from_parts(name, Parameters(), vText(_printable(text))).to_ical().decode()]


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(c for c in text if c.isprintable() or c == "\n")


def _title(order: WorkOrder) -> str:
    return f"{'OVERDUE: ' * order.overdue}{order.asset}: {order.job}"


def _first_day(order: WorkOrder) -> date:
    assert order.date is not None
    return order.date


def _each_order(schedule: Schedule, earlier: _Earlier) -> list[_Event]:
    events: dict[int, _Event] = {}
    cancelled = []
    for visits in visits_by_job(schedule, schedule.work_orders):
        own, before = visits.orders, earlier.get(visits.stem, {})
        if before:
            nearest = min(before, key=lambda number: abs(before[number] - _first_day(own[0])))
            visits = visits._replace(first=nearest % len(own))
        for number, order in zip(visits.numbers(), own, strict=True):
            hours, cost = (
                f"{order.hours:g} h" * bool(order.hours),
                f"cost {order.cost:,.2f}" * bool(order.cost),
            )
            facts, day = ", ".join(filter(None, [order.craft, hours, cost])), _first_day(order)
            identifier = visits.identifier(number)
            events[id(order)] = _Event(day, order.end or day, identifier, _title(order), order.craft, facts)
        cancelled += [
            _Event(day, day, visits.identifier(number), f"CANCELLED: {_title(own[-1])}", cancelled=True)
            for number, day in before.items()
            if number >= len(own) and day >= schedule.period_starts[0]
        ]
    return [*(events[id(order)] for order in schedule.work_orders), *cancelled]


def _each_day(orders: list[WorkOrder]) -> Iterator[_Event]:
    days: dict[tuple[date | None, str], list[WorkOrder]] = defaultdict(list)
    for order in orders:
        days[order.date, order.craft].append(order)
    for (_, craft), due in days.items():
        lines = [_title(order) for order in due[:_LISTED_IN_A_DAY]]
        if len(due) > len(lines):
            lines.append(f"and {len(due) - len(lines):,} more, in work-orders.csv")
        day, hours = _first_day(due[0]), sum([order.hours for order in due])
        title = f"{craft or 'Maintenance'}: {counted(len(due), 'work order')}, {hours:,.0f} h"
        yield _Event(day, day, f"{stem_of(day, craft)}_0", title, craft, "\n".join(lines))
