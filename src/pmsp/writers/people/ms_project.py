"""A shutdown in MS Project's XML (MSPDI), with the elements in the order in which Project writes them.

The tasks are scheduled by hand on a calendar of 24 hours, so that Project has no cause to move them.
"""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path
from xml.sax.saxutils import escape

from pmsp.people.timetable import Shutdown, Stretch

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TEXT = 255
# The fields Text1 and Text2 of a task.
_ORDER, _ASSET = 188743731, 188743734
_IN_HOURS, _FINISH_TO_START, _FIXED_DURATION, _WORK_RESOURCE, _CONTOURED = 5, 1, 1, 1, 8


def write_ms_project(shutdown: Shutdown, name: str, path: Path) -> None:
    """A task for each job that has people, with its links, and an assignment for each person on it."""
    table = shutdown.timetable
    head = _fields(
        SaveVersion=14,
        Title=name,
        ScheduleFromStart=1,
        StartDate=table.start,
        FinishDate=table.end,
        CalendarUID=1,
        DefaultStartTime="00:00:00",
        DefaultFinishTime="00:00:00",
        MinutesPerDay=1440,
        MinutesPerWeek=10080,
        DaysPerMonth=30,
        DurationFormat=_IN_HOURS,
    )
    columns = [
        _element("ExtendedAttribute", FieldID=field, FieldName=f"Text{number}", Alias=alias)
        for number, (field, alias) in enumerate(((_ORDER, "Order"), (_ASSET, "Asset")), 1)
    ]
    all_day = _element("WorkingTimes", _element("WorkingTime", FromTime="00:00:00", ToTime="00:00:00"))
    days = _element(
        "WeekDays", *(_element("WeekDay", all_day, DayType=day, DayWorking=1) for day in range(1, 8))
    )
    calendar = _element("Calendar", days, UID=1, Name="24 Hours", IsBaseCalendar=1, BaseCalendarUID=-1)
    people = [
        _element(
            "Resource", UID=at, ID=at, Name=person.name, Type=_WORK_RESOURCE, Group=person.craft, MaxUnits=1
        )
        for at, person in enumerate(table.people, 1)
    ]
    parts = {
        "ExtendedAttributes": columns,
        "Calendars": [calendar],
        "Tasks": _tasks(shutdown),
        "Resources": people,
        "Assignments": _assignments(shutdown),
    }
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write('<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
        file.write(f'<Project xmlns="http://schemas.microsoft.com/project">\n{head}\n')
        for tag, elements in parts.items():
            file.write("\n".join([f"<{tag}>", *elements, f"</{tag}>\n"]))
        file.write("</Project>\n")


def _tasks(shutdown: Shutdown) -> Iterator[str]:
    numbers = {job.order: at for at, job in enumerate(shutdown.timetable.jobs, 1)}
    chain, work = {link.order for link in shutdown.chain}, dict.fromkeys(numbers, timedelta())
    for stretch in shutdown.timetable.stretches:
        work[stretch.order] += (stretch.end - stretch.start) * bool(stretch.person)
    for job in shutdown.timetable.jobs:
        yield _element(
            "Task",
            *(
                _element("PredecessorLink", PredecessorUID=numbers[first], Type=_FINISH_TO_START)
                for first in job.after
            ),
            _element("ExtendedAttribute", FieldID=_ORDER, Value=job.order),
            _element("ExtendedAttribute", FieldID=_ASSET, Value=job.asset) * bool(job.asset),
            UID=numbers[job.order],
            ID=numbers[job.order],
            Name=job.job or job.order,
            Manual=1,
            Type=_FIXED_DURATION,
            OutlineLevel=1,
            Start=job.start,
            Finish=job.end,
            Duration=job.end - job.start,
            ManualStart=job.start,
            ManualFinish=job.end,
            ManualDuration=job.end - job.start,
            DurationFormat=_IN_HOURS,
            Work=work[job.order],
            Milestone=int(job.start == job.end),
            Critical=int(job.order in chain),
            RemainingDuration=job.end - job.start,
            RemainingWork=work[job.order],
        )


def _assignments(shutdown: Shutdown) -> Iterator[str]:
    table = shutdown.timetable
    jobs = {job.order: (at, job) for at, job in enumerate(table.jobs, 1)}
    people = {person.name: at for at, person in enumerate(table.people, 1)}
    together: dict[tuple[str, str], list[Stretch]] = {}
    for name, stretches in table.by_person().items():
        for stretch in stretches:
            together.setdefault((stretch.order, name), []).append(stretch)
    for at, ((order, name), own) in enumerate(together.items(), 1):
        work, (task, job) = sum((each.end - each.start for each in own), timedelta()), jobs[order]
        yield _element(
            "Assignment",
            *_contour(at, own),
            UID=at,
            TaskUID=task,
            ResourceUID=people[name],
            # In tenths of a minute.
            Delay=(own[0].start - job.start) // timedelta(seconds=6),
            Finish=own[-1].end,
            RemainingWork=work,
            Start=own[0].start,
            Units=1,
            Work=work,
            WorkContour=_CONTOURED * (len(own) > 1),
        )


def _contour(assignment: int, stretches: Sequence[Stretch]) -> Iterator[str]:
    """The remaining work of each stretch, and none between them."""
    edges = [time for each in stretches for time in (each.start, each.end)] if len(stretches) > 1 else []
    for at, (start, end) in enumerate(pairwise(edges)):
        if start < end:
            work = (end - start) * (at % 2 == 0)
            yield _element(
                "TimephasedData", Type=1, UID=assignment, Start=start, Finish=end, Unit=1, Value=work
            )


def _element(tag: str, *children: str, **fields: object) -> str:
    return f"<{tag}>{_fields(**fields)}{''.join(children)}</{tag}>"


def _fields(**fields: object) -> str:
    return "".join(
        [f"<{tag}>{value if type(value) is int else _text(value)}</{tag}>" for tag, value in fields.items()]
    )


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, timedelta):
        return "PT{}H{}M0S".format(*divmod(value // timedelta(minutes=1), 60))
    return escape(_NOT_IN_XML.sub("", str(value))[:_LONGEST_TEXT])
