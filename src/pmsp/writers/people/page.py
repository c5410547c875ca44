"""A timetable as one HTML file that opens offline: a shutdown's report, or a week by person."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

import msgspec

from pmsp.base.wording import listed
from pmsp.people.timetable import Shutdown, Stretch, Timetable, Worker
from pmsp.writers.report.pages import render_page

_TICK_HOURS = (1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 672, 1344, 2688)
_MOST_TICKS = 12
_MOST_MATES = 4


class _Sheet(NamedTuple):
    """One person's work, by the day on which its shift begins."""

    person: Worker
    days: dict[date, list[Stretch]]
    hours: float
    hours_in: float


class _Axis:
    """Places times along a chart, in per cent of its width."""

    def __init__(self, start: datetime, end: datetime) -> None:
        self._start, self._length = start, max(end - start, timedelta(hours=1)) * 1.01
        self.bar = cache(self._bar)

    def at(self, moment: datetime) -> str:
        return f"{100 * (moment - self._start) / self._length:.3f}%"

    def _bar(self, start: datetime, end: datetime) -> str:
        return f"left:{self.at(start)};width:{100 * (end - start) / self._length:.3f}%"

    def ticks(self, zoom: int) -> Iterator[tuple[str, str, str]]:
        """Each one's place, its day if that is new, and its time if there are several in a day."""
        hours = next(
            (each for each in _TICK_HOURS if self._length <= timedelta(hours=each * zoom * _MOST_TICKS)),
            _TICK_HOURS[-1],
        )
        moment, last = datetime.combine(self._start.date(), time()), None
        while moment < self._start:
            moment += timedelta(hours=min(hours, 24))
        while moment < self._start + self._length:
            yield (
                self.at(moment),
                f"{moment:%a} {moment.day} {moment:%b}" * (moment.date() != last),
                f"{moment:%H:%M}" * (hours < 24),
            )
            moment, last = moment + timedelta(hours=hours), moment.date()


def render_shutdown(shutdown: Shutdown, name: str, notes: Sequence[str] = ()) -> str:
    """The verdict, the chain that sets the end, a Gantt chart, the people's time, and a sheet for each."""
    table = shutdown.timetable
    deadline = shutdown.deadline
    # A deadline far beyond the end would squeeze the chart.
    shows_deadline = deadline is not None and deadline - table.start <= 1.5 * (table.end - table.start)
    axis = _Axis(table.start, max(table.end, deadline) if deadline and shows_deadline else table.end)
    of_order = _by_order(table)
    shared = _shared(table, of_order, name, notes)
    return render_page(
        "shutdown.html",
        **shared,
        shutdown=shutdown,
        crafts=_by_craft(shared["sheets"]),
        axis=axis,
        deadline=axis.at(deadline) if deadline and shows_deadline else None,
        jobs={job.order: job for job in table.jobs},
        chain={link.order for link in shutdown.chain},
        spells={order: _spells(own) for order, own in of_order.items()},
        crews={
            order: listed(list(dict.fromkeys(each.person for each in own if each.person)))
            for order, own in of_order.items()
        },
    )


def render_week_by_person(timetable: Timetable, name: str, notes: Sequence[str] = ()) -> str:
    """A table of people and the week's days, and a sheet for each person, which also has any later days."""
    shared = _shared(timetable, _by_order(timetable), name, notes)
    end = timetable.start + timedelta(7)
    this_week = [
        _sheet(
            msgspec.structs.replace(
                sheet.person, shifts=tuple(each for each in sheet.person.shifts if each[0] < end)
            ),
            [each for day, own in sheet.days.items() if day < end.date() for each in own],
        )
        for sheet in shared["sheets"]
    ]
    days = sorted({day for sheet in this_week for day in sheet.days})
    return render_page("week_by_person.html", **shared, this_week=this_week, days=days)


def _by_craft(sheets: Iterable[_Sheet]) -> list[tuple[str, float]]:
    """The share of their hours that each craft's people work, the busiest first."""
    worked: defaultdict[str, float] = defaultdict(float)
    present: defaultdict[str, float] = defaultdict(float)
    for sheet in sheets:
        worked[sheet.person.craft] += sheet.hours
        present[sheet.person.craft] += sheet.hours_in
    return sorted(
        ((craft, worked[craft] / hours) for craft, hours in present.items() if hours),
        key=lambda each: -each[1],
    )


def _shared(
    table: Timetable, of_order: dict[str, list[Stretch]], name: str, notes: Sequence[str]
) -> dict[str, Any]:
    @cache
    def present(order: str, start: datetime, end: datetime) -> list[str]:
        own = (each.person for each in of_order[order] if each.start < end and start < each.end)
        return list(filter(None, dict.fromkeys(own)))

    def mates(stretch: Stretch) -> str:
        names = present(stretch.order, stretch.start, stretch.end)
        return listed([name for name in names if name != stretch.person], _MOST_MATES)

    def remark(stretch: Stretch) -> str:
        times = spans[stretch.order, stretch.craft]
        return ", ".join(
            ["begun earlier"] * (times[0] < stretch.start) + ["goes on later"] * (stretch.end < times[1])
        )

    spans: dict[tuple[str, str], tuple[datetime, datetime]] = {}
    for each in table.stretches:
        start, end = spans.get((each.order, each.craft), (each.start, each.end))
        spans[each.order, each.craft] = min(start, each.start), max(end, each.end)
    by_person = table.by_person()
    return {
        "name": name,
        "notes": notes,
        "table": table,
        "sheets": [_sheet(person, by_person[person.name]) for person in table.people],
        "unseated": [each for each in table.unseated if each.required],
        "mates": mates,
        "remark": remark,
        "clock": cache("{:%H:%M}".format),
        "when": cache(lambda moment: f"{moment:%a} {moment.day} {moment:%b %H:%M}"),
    }


def _sheet(person: Worker, stretches: Sequence[Stretch]) -> _Sheet:
    nights = {
        end.date(): end
        for start, end in person.shifts
        if start.date() < end.date() and end - start < timedelta(1)
    }

    def day_of(stretch: Stretch) -> date:
        day = stretch.start.date()
        return day - timedelta(day in nights and stretch.start < nights[day])

    days = {day: list(own) for day, own in groupby(stretches, day_of)}
    hours_in = sum((end - start).total_seconds() for start, end in person.shifts) / 3600
    return _Sheet(person, days, sum(each.hours for each in stretches), hours_in)


def _by_order(table: Timetable) -> dict[str, list[Stretch]]:
    found: dict[str, list[Stretch]] = {}
    for stretch in table.stretches:
        found.setdefault(stretch.order, []).append(stretch)
    return found


def _spells(stretches: Iterable[Stretch]) -> list[list[datetime]]:
    """The start and end of each time that anyone is at the job."""
    found: list[list[datetime]] = []
    for start, end in sorted((each.start, each.end) for each in stretches):
        if found and start <= found[-1][1]:
            found[-1][1] = max(found[-1][1], end)
        else:
            found.append([start, end])
    return found
