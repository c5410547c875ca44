"""Rows that are several visits of one job, as a list of work orders has them."""

import re
from collections import Counter
from datetime import date
from itertools import pairwise
from operator import attrgetter, itemgetter

from msgspec.structs import replace

from pmsp.calendars.recurrence import Once, falls_on
from pmsp.jobs.job import Job, interval_of
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.headers import name_key
from pmsp.readers.tables.layout import Row
from pmsp.values.cells import folded
from pmsp.values.intervals import Meter

Made = list[tuple[Row, Job]]

# In intervals. Dates that lie closer are those of two jobs of one name, such as on two belts.
_LEAST_GAP = 0.75
_OFF_THE_RHYTHM = 0.15
_name = attrgetter("asset", "name", "craft")
_dates = attrgetter("next_due", "last_done", "starts_on")
_MISSED = re.compile(
    r"overdue|missed|\blate\b|past due|backlog|uberfallig|versaumt|vencid|atrasad|retard|manque"
)


def _repeated(made: Made) -> list[Made]:
    """The rows of each job that stands in several."""
    names = Counter(map(_name, map(itemgetter(1), made)))
    alike: dict[tuple[object, ...], Made] = {}
    for row, job in made if len(names) < len(made) else ():
        if names[_name(job)] > 1:
            alike.setdefault((*_name(job), job.interval), []).append((row, job))
    return [own for own in alike.values() if len(own) > 1]


def as_series(made: Made, start: date, doubts: Doubts) -> tuple[Made, dict[Row, list[Row]]]:
    """The jobs with one row for each series, and by that row the rows of its later visits.

    A system's own export says for itself which rows are one series. Other repeats get a note.
    """
    alike = _repeated(made)
    kept: dict[Row, Job] = {}
    later: dict[Row, list[Row]] = {}
    dropped: set[Row] = set()
    for visits in (each for own in alike for each in _series_in(own, start)):
        done = max(filter(None, (job.last_done for _, job in visits)), default=None)
        still_open = [(row, job) for row, job in visits if job.next_due and job.next_due > (done or date.min)]
        (row, job), *others = still_open or visits[-1:]
        kept[row], later[row] = replace(job, last_done=done), [other for other, _ in others]
        for other, _ in visits:
            if other is not row:
                dropped.add(other)
                doubts.note_job(
                    other, "another visit of the same job, which is planned once, from its first open visit"
                )
    for own in alike:
        _note_repeats([(row, job) for row, job in own if row not in dropped], doubts)
    if not dropped:
        return made, later
    return [(row, kept.get(row, job)) for row, job in made if row not in dropped], later


def _note_repeats(own: Made, doubts: Doubts) -> None:
    first: dict[float, Job] = {}
    for row, job in own:
        if (earlier := first.setdefault(job.hours, job)) is job:
            continue
        if _dates(job) == _dates(earlier):
            doubts.note(row, "a duplicate of an earlier row; both are planned")
        else:
            doubts.note(
                row,
                "the job of an earlier row with another date; each is planned as a job of its own, "
                "so delete those that are only its history or its later visits",
            )


def _day(job: Job) -> date:
    return job.next_due or job.last_done or date.min


def _series_in(own: Made, start: date) -> list[Made]:
    """Rows of one date are as many series, as two machines of one name would have."""
    interval = interval_of(own[0][1].interval)
    rules = {(row.layout, job.starts_on, job.ends_on, job.active_months, job.meter) for row, job in own}
    dated = sorted((each for each in own if _day(each[1]) != date.min), key=lambda each: _day(each[1]))
    if isinstance(interval, Meter | Once) or len(rules) > 1 or own[0][0].layout.system:
        return []
    gaps = [(_day(two) - _day(one)).days / interval.length for (_, one), (_, two) in pairwise(dated)]
    apart = any(gap >= _LEAST_GAP for gap in gaps)
    past = [row for row, job in dated if _day(job) < start]
    if not any(_MISSED.search(folded(row.text("status"))) for row in past):
        in_step = any(gap >= _LEAST_GAP and abs(gap - round(gap)) <= _OFF_THE_RHYTHM for gap in gaps)
        if not past:  # levelling may part two jobs of one name by about an interval, but not to the day
            days = [_day(job).toordinal() for _, job in dated]
            in_step = any(one < two and falls_on(interval, one, two) for one, two in pairwise(days))
        history = apart and not all(job.next_due for _, job in dated)
        # A bare "ID" may be a work order's.
        named = (
            len({job.record_id for _, job in own}) > 1
            and name_key(own[0][0].layout.title("record_id")) != "id"
        )
        if named or not (in_step or history):
            return []
    series: list[Made] = []
    for each in dated:
        day, least = _day(each[1]), _LEAST_GAP * interval.length if apart else 1
        fitting = next((one for one in series if (day - _day(one[-1][1])).days >= least), None)
        series.append([each]) if fitting is None else fitting.append(each)
    return [one for one in series if len(one) > 1]
