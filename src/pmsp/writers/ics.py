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
from pmsp.jobs.history.saved import STOOD_IN, WAS_STOOD_IN, stem_of, visit_id
from pmsp.results.plan import Plan, visits_of
from pmsp.results.schedule import WorkOrder
from pmsp.results.views.order_table import OrderTable, numbered, orders_of
from pmsp.writers.order_names import stems_of

# Calendar programs refuse or crawl past this, so a larger plan gets one event for each day and craft.
MOST_EVENTS = 20_000
_LISTED_IN_A_DAY = 50
# SEQUENCE counts seconds from here, so it rises with no memory of the last plan, and fits 32 bits until 2093.
SEQUENCE_ZERO = datetime(2025, 1, 1, tzinfo=UTC)
_OWN_EVENT = re.compile(
    rb"UID:(\w{24}_\d{1,10})@pmsp-fast\r?\nSEQUENCE:(\d{1,10})\r?\nDTSTAMP:\w+\r?\nDTSTART;VALUE=DATE:(\d{8})"
)
# Google Calendar imports no larger file.
MOST_BYTES = 1_000_000
_END = b"END:VCALENDAR\r\n"


class _Event(NamedTuple):
    first: date
    last: date
    identifier: str
    title: str
    craft: str = ""
    description: str = ""
    visit: str = ""
    cancelled: bool = False


def calendars_of(plan: Plan, earlier: Iterable[Path] = ()) -> list[bytes]:
    """A calendar with an event for each work order, which replaces an earlier one; then any parts.

    Args:
        plan: That of a job list.
        earlier: Where the last calendar may be. From the first that is ours, the events to come that this
            plan does not have are cancelled, as are those of the visits that it has given up.
    """
    orders, now = orders_of(plan), datetime.now(UTC)
    schedule, (before, sequence) = orders.schedule, _read_earlier(earlier)
    sequence = max(sequence + 1, int((now - SEQUENCE_ZERO).total_seconds()))
    events = list(_each_day(orders) if len(schedule.work_orders) > MOST_EVENTS else _each_order(plan))
    titles = {event.identifier[:24]: event.title.removeprefix("CANCELLED: ") for event in events}
    for identifier in sorted(before.keys() - {event.identifier for event in events}):
        if (day := before[identifier]) >= schedule.period_starts[0]:
            events.append(_cancelled(day, identifier, titles.get(identifier[:24], "Maintenance")))

    line, day_text = cache(text_line), cache("{:%Y%m%d}".format)  # an icalendar `Event` is slow
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//pmsp-fast//maintenance plan//EN"]
    head = "\r\n".join([*lines, *line("X-WR-CALNAME", schedule.name), ""]).encode()
    stamp = f"SEQUENCE:{sequence}\r\nDTSTAMP:{now:%Y%m%dT%H%M%SZ}"
    parts, size = [list[bytes]()], len(head + _END)
    for event in events:
        lines = [
            f"BEGIN:VEVENT\r\nUID:{event.identifier}@pmsp-fast",
            stamp,
            f"DTSTART;VALUE=DATE:{day_text(event.first)}",
            f"DTEND;VALUE=DATE:{day_text(event.last + timedelta(1))}",
            *line("SUMMARY", event.title),
            *line(
                "DESCRIPTION",
                f"{event.description}, visit".lstrip(", ") if event.visit else event.description,
            ),
            *[f"  {event.visit}"] * bool(event.visit),  # a folded line goes on with the one before
            *line("CATEGORIES", event.craft),
            f"STATUS:{'CANCELLED' if event.cancelled else 'CONFIRMED'}",
            "TRANSP:TRANSPARENT\r\nEND:VEVENT\r\n",
        ]
        text = "\r\n".join(lines).encode()
        if (size := size + len(text)) > MOST_BYTES:
            parts, size = [*parts, []], len(head + _END + text)
        parts[-1].append(text)
    bodies = list(map(b"".join, parts))
    return [head + body + _END for body in (b"".join(bodies), *(bodies if len(bodies) > 1 else ()))]


def _read_earlier(paths: Iterable[Path]) -> tuple[dict[str, date], int]:
    """The days of an earlier calendar's events by their identifiers, and its SEQUENCE."""
    for path in filter(Path.is_file, paths):
        with suppress(InputError, ValueError):
            if found := _OWN_EVENT.findall(read_bytes(path)):
                return {name.decode(): date.fromisoformat(day.decode()) for name, _, day in found}, int(
                    found[0][1]
                )
    return {}, 0


def _cancelled(day: date, identifier: str, title: str) -> _Event:
    return _Event(day, day, identifier, f"CANCELLED: {title}", cancelled=True)


def text_line(name: str, text: str) -> list[str]:
    """A calendar's line, escaped and folded. No line for an empty text."""
    if not text:
        return []
    return [Contentline.from_parts(name, Parameters(), vText(_printable(text))).to_ical().decode()]


def _printable(text: str) -> str:
    if text.replace("\n", "").isprintable():
        return text
    return "".join(c for c in text if c.isprintable() or c == "\n")


def _title(order: WorkOrder) -> str:
    return f"{'OVERDUE: ' * order.overdue}{order.asset}: {order.job}"


def _each_order(plan: Plan) -> Iterator[_Event]:
    saved, orders, stems = visits_of(plan), orders_of(plan), stems_of(plan)
    numbers: dict[str, int] = {}
    cancelled: list[_Event] = []
    for job, visits in zip(saved.jobs, saved.by_job(), strict=True) if saved else ():
        for visit in visits:
            numbers[visit_id(job.tag, visit.number)] = number = (
                visit.event - 1 if visit.event else visit.number
            )
            is_replaced = visit.marks & (STOOD_IN | WAS_STOOD_IN) == STOOD_IN and visit.was
            day = (
                visit.was
                if is_replaced
                else visit.day
                if not visit.is_open and not visit.marks & STOOD_IN
                else 0
            )
            for stem in job.stems if saved and day >= saved.start else ():
                identifier = f"{stem}_{number}"
                cancelled.append(_cancelled(date.fromordinal(day), identifier, f"{job.asset}: {job.name}"))
    for order, task in zip(orders.schedule.work_orders, orders.task.tolist(), strict=True):
        assert order.date is not None
        hours, cost = f"{order.hours:g} h" * bool(order.hours), f"cost {order.cost:,.2f}" * bool(order.cost)
        facts = ", ".join(filter(None, [order.craft, hours, cost]))
        identifier = f"{stems[task]}_{numbers.get(order.id, order.id.rpartition('_')[2])}"
        yield _Event(
            order.date, order.end or order.date, identifier, _title(order), order.craft, facts, order.id
        )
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
