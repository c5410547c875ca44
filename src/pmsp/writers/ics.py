"""plan.ics: the work orders as all-day events."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from icalendar import Parameters, vText
from icalendar.parser import Contentline

from pmsp.base.errors import InputError
from pmsp.base.files import read_bytes
from pmsp.base.wording import counted
from pmsp.results.schedule import WorkOrder
from pmsp.results.views.order_table import OrderTable, numbered
from pmsp.writers.visit_ids import VisitIds, stem_of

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


def write_calendar(orders: OrderTable, path: Path, earlier: Iterable[Path] = ()) -> None:
    """An event for each work order, from its first day to its last, that replaces an earlier plan's.

    Args:
        orders: Those of a schedule with dates.
        path: The file to write.
        earlier: Where the last plan's calendar may be. From the first that is ours, each visit takes the
            identifier of the nearest event, and an event too many for its job is cancelled.
    """
    schedule, now = orders.schedule, datetime.now(UTC)
    before, sequence = _read_earlier(earlier)
    sequence = max(sequence + 1, int((now - _SEQUENCE_ZERO).total_seconds()))
    many = len(schedule.work_orders) > MOST_EVENTS
    events = _each_day(orders) if many else _each_order(orders, before)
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
    if text.replace("\n", "").isprintable():
        return text
    return "".join(c for c in text if c.isprintable() or c == "\n")


def _title(order: WorkOrder) -> str:
    return f"{'OVERDUE: ' * order.overdue}{order.asset}: {order.job}"


def _each_order(table: OrderTable, earlier: _Earlier) -> Iterator[_Event]:
    ids, orders, cancelled = VisitIds(table), table.schedule.work_orders, []
    for job, stem in enumerate(ids.stems):
        if before := earlier.get(stem):
            first = int(table.day[ids.earliest[job]])
            ids.first_numbers[job] = min((abs(day.toordinal() - first), n) for n, day in before.items())[1]
            title = "CANCELLED: {}: {}".format(*ids.jobs[job])
            cancelled += [
                _Event(day, day, f"{stem}_{number}", title, cancelled=True)
                for number, day in before.items()
                if number >= ids.counts[job] and day >= table.schedule.period_starts[0]
            ]
    for order, job, number in zip(orders, ids.job.tolist(), ids.numbers().tolist(), strict=True):
        assert order.date is not None
        hours, cost = f"{order.hours:g} h" * bool(order.hours), f"cost {order.cost:,.2f}" * bool(order.cost)
        facts, identifier = ", ".join(filter(None, [order.craft, hours, cost])), f"{ids.stems[job]}_{number}"
        yield _Event(order.date, order.end or order.date, identifier, _title(order), order.craft, facts)
    yield from cancelled


def _each_day(table: OrderTable) -> Iterator[_Event]:
    crafts, craft_of_task = numbered(task[2] for task in table.tasks)
    keys = table.day.astype(np.int64) * len(crafts) + craft_of_task[table.task]
    ordered = np.argsort(keys, kind="stable")
    for due in np.split(ordered, np.flatnonzero(np.diff(keys[ordered])) + 1):
        lines = [_title(table.schedule.work_orders[at]) for at in due[:_LISTED_IN_A_DAY].tolist()]
        if len(due) > len(lines):
            lines.append(f"and {len(due) - len(lines):,} more, in work-orders.csv")
        day, craft = date.fromordinal(table.day[due[0]]), table.tasks[table.task[due[0]]][2]
        hours = table.task_hours[table.task[due]].sum()
        title = f"{craft or 'Maintenance'}: {counted(len(due), 'work order')}, {hours:,.0f} h"
        yield _Event(day, day, stem_of(f"{day} {craft}") + "_0", title, craft, "\n".join(lines))
