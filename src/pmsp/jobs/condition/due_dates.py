"""From readings to each job's interval and next due date."""

import math
from collections.abc import Sequence
from datetime import date
from itertools import takewhile
from typing import NamedTuple

from msgspec.structs import replace

from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.files import naming
from pmsp.base.wording import counted, figure
from pmsp.calendars.horizon import YEARS
from pmsp.calendars.recurrence import EveryDays, Recurrence
from pmsp.jobs.condition.forecast import Forecast, forecast
from pmsp.jobs.condition.history import History, Meters, counter_for, histories_of, sensor_for
from pmsp.jobs.condition.remarks import Remarks
from pmsp.jobs.condition.trend import Trend
from pmsp.jobs.condition.usage import Usage
from pmsp.jobs.job import Job, interval_of, label_of, recurrence_of
from pmsp.jobs.side_tables import Reading
from pmsp.values.cells import folded
from pmsp.values.intervals import LONGEST_DAYS, Meter

_FIRST_DAY, _LAST_DAY = date(YEARS[0], 1, 1).toordinal(), date(YEARS[-1], 1, 1).toordinal()
_ROUNDING = 1e-6


class Conditioned(NamedTuple):
    """A job list in the light of its readings.

    Attributes:
        jobs: The same number in the same order. None has a meter interval left.
        notes: What was found and assumed, in whole sentences.
        trends: One for each job with a limit and readings.
    """

    jobs: Sequence[Job]
    notes: list[str]
    trends: list[Trend]


def apply_readings(jobs: Sequence[Job], readings: Sequence[Reading], start: date) -> Conditioned:
    """Turn meter intervals into days, and bring forward the jobs whose readings near their limit.

    A job whose trend reaches its limit gets that day as `not_after`, and as `next_due` unless it is due
    sooner. Both may lie before `start`: the job is then overdue.

    Raises:
        InputError: A job goes by a meter alone and has no rate, or may follow one of several meters.
    """
    rows = [row for row, job in enumerate(jobs) if job.limit is not None or _meters_of(job)]
    if not rows:
        unused = ["No job has a meter interval or a limit, so the readings change nothing."]
        return Conditioned(jobs, unused if readings else [], [])
    review, changed = _Review(readings, start.toordinal()), list(jobs)
    for row in rows:
        with naming(label_of(jobs[row])):
            changed[row] = review.of(jobs[row])
    _share_between_crafts(jobs, changed, rows)
    return Conditioned(tuple(changed), review.remarks.sentences(), list(review.trends.values()))


class _Review:
    def __init__(self, readings: Sequence[Reading], start: int) -> None:
        self._histories, self._start = histories_of(readings), start
        self._usages: dict[tuple[str, str, str], Usage | None] = {}
        self._unnamed: dict[str, tuple[str, str]] = {}
        self.remarks = Remarks()
        self.trends: dict[object, Trend] = {}

    def of(self, job: Job) -> Job:
        meters = self._histories.get(folded(job.asset), {})
        job = self._by_use(job, meters) if _meters_of(job) else job
        return job if job.limit is None else self._by_trend(job, meters, job.limit)

    def _by_use(self, job: Job, meters: Meters) -> Job:
        """The job with the shortest of its intervals, and the soonest of their due dates."""
        by_time = interval_of(job.interval)
        intervals = [] if isinstance(by_time, Meter) else [by_time]
        dues: list[float] = [due for each in intervals if (due := _calendar_due(job, each, self._start))]
        for meter in _meters_of(job):
            if not (usage := self._usage(job, meters, meter.unit)):
                if isinstance(by_time, Meter):
                    raise InputError(
                        f"an interval of {figure(meter.amount)} {meter.unit} needs a rate of use, and "
                        f"the asset has no two readings in {meter.unit} that give one{_hint(job, meters)}"
                    )
                self.remarks.add("no rate", label_of(job) + _hint(job, meters))
                continue
            days = meter.amount / usage.per_day if usage.per_day else math.inf
            intervals.append(EveryDays(round(min(max(days, 1 / 24), LONGEST_DAYS), 9)))
            if job.last_done:
                dues.append(usage.day_of(usage.total_on(job.last_done.toordinal()) + meter.amount))
            elif not usage.per_day and not (job.next_due or dues) and isinstance(by_time, Meter):
                dues.append(math.inf)
            if days < LONGEST_DAYS:
                self.remarks.add("rate", f"{job.asset} {figure(usage.per_day)} {meter.unit} a day")
            else:
                self.remarks.add("idle", label_of(job))
        interval = min(intervals, key=lambda each: each.length)
        if dues and intervals != [by_time] and not (job.locked and job.next_due):
            job = replace(job, next_due=_on_rhythm(interval, _date(min(dues)), self._start))
        return replace(job, interval=interval, meter_interval=None)

    def _usage(self, job: Job, meters: Meters, unit: str) -> Usage | None:
        # With a limit too, the job's own meter is the one that the limit applies to.
        history = counter_for(meters, job.meter if job.limit is None else "", unit)
        if history is None:
            return None
        self._claim(job, history, "a meter interval")
        if (key := (folded(job.asset), history.meter, unit)) not in self._usages:
            usage = self._usages[key] = Usage.of(history, unit)
            self.remarks.add_oddities(job.asset, history.meter, usage.oddities if usage else [])
        return self._usages[key]

    def _claim(self, job: Job, history: History, purpose: str) -> None:
        """Readings that name no meter cannot be both hours run and a vibration."""
        if list(self._histories[folded(job.asset)]) != [""]:
            return
        claim = f"the meter '{folded(job.meter)}'" if job.meter else purpose
        other, label = self._unnamed.setdefault(folded(job.asset), (claim, label_of(job)))
        if other != claim:
            raise InputError(
                f"the asset's readings name no meter, and would serve both {claim} here and {other} "
                f"of {label}: give the readings and these jobs a column 'Meter'"
            )

    def _by_trend(self, job: Job, meters: Meters, limit: float) -> Job:
        history = sensor_for(meters, job.meter, job.name, limit)
        if history is None:
            self.remarks.add("too few", f"{label_of(job)} has none{_hint(job, meters)}")
            return job
        self._claim(job, history, "a limit")
        found = forecast(history, limit, job.last_done.toordinal() if job.last_done else None)
        reaches = _date(found.day) if found.day < _LAST_DAY else None
        self.remarks.add_oddities(job.asset, history.meter, found.oddities)
        if found.history.days:
            self.trends[job.asset, job.name, history.meter, limit] = _trend(job, limit, found, reaches)
        if not reaches:
            outlook = "no trend" if found.outlook == "reaches" else found.outlook
            self.remarks.add(outlook, _state(job, limit, found))
            return job
        recurrence = recurrence_of(job)
        due = _calendar_due(job, recurrence, self._start) or self._start + recurrence.length
        job = replace(job, not_after=min(reaches, job.not_after or reaches))
        if found.outlook == "past":
            self.remarks.add("past", _state(job, limit, found))
        if due <= reaches.toordinal():
            return job
        if job.locked or found.outlook != "past":
            self.remarks.add("locked" if job.locked else "reaches", f"{label_of(job)} {limit:g} on {reaches}")
        return job if job.locked else replace(job, next_due=_on_rhythm(recurrence, reaches, self._start))


def _meters_of(job: Job) -> list[Meter]:
    given = (job.interval,) if job.meter_interval is None else (job.interval, job.meter_interval)
    return [meter for each in given if isinstance(meter := interval_of(each), Meter)]


def _date(day: float) -> date:
    return date.fromordinal(math.floor(min(max(day, _FIRST_DAY), _LAST_DAY) + _ROUNDING))


def _calendar_due(job: Job, recurrence: Recurrence, start: int) -> int | None:
    if job.next_due:
        return job.next_due.toordinal()
    if job.last_done:
        return next(recurrence.days(job.last_done.toordinal(), job.last_done.toordinal() + 1), None)
    if job.starts_on:
        return next(recurrence.days(job.starts_on.toordinal(), max(job.starts_on.toordinal(), start)), None)
    return None


def _on_rhythm(recurrence: Recurrence, day: date, start: int) -> date:
    """A job on named days goes on the last of them up to `day`. If none is left, it is overdue."""
    ordinal = day.toordinal()
    if ordinal < start or next(recurrence.days(ordinal, ordinal), None) == ordinal:
        return day
    return date.fromordinal(max(takewhile(ordinal.__ge__, recurrence.days(start, start)), default=start - 1))


def _hint(job: Job, meters: Meters) -> str:
    unknown = job.meter and folded(job.meter) not in meters
    return did_you_mean(job.meter, [each.meter for each in meters.values()]) if unknown else ""


def _state(job: Job, limit: float, found: Forecast) -> str:
    values = found.history.values
    if not values:
        return f"{label_of(job)} has none since it was last done"
    return f"{label_of(job)} is at {values[-1]:g} after {counted(len(values), 'reading')}, limit {limit:g}"


def _trend(job: Job, limit: float, found: Forecast, reaches: date | None) -> Trend:
    return Trend(
        asset=job.asset,
        job=job.name,
        meter=found.history.meter,
        limit=float(limit),
        dates=[date.fromordinal(day) for day in found.history.days],
        readings=found.history.values,
        fitted=found.line.value if found.line else None,
        per_day=found.line.per_day if found.line else None,
        reaches=reaches,
    )


def _share_between_crafts(given: Sequence[Job], changed: list[Job], rows: Sequence[int]) -> None:
    """Rows of one job share their dates, though only one of them may carry the limit or the meter."""
    assets = {given[row].asset for row in rows}
    groups: dict[object, list[int]] = {}
    for row, job in enumerate(given):
        if job.asset in assets:
            groups.setdefault((job.asset, job.name, interval_of(job.interval)), []).append(row)
    for group in groups.values():
        touched = [changed[row] for row in group if changed[row] is not given[row]]
        if touched and len({given[row].craft for row in group}) > 1:
            shared = {
                "interval": min(map(recurrence_of, touched), key=lambda each: each.length),
                "next_due": min(filter(None, (job.next_due for job in touched)), default=None),
                "not_after": min(filter(None, (job.not_after for job in touched)), default=None),
            }
            for row in group:
                changed[row] = replace(changed[row], **{f: value for f, value in shared.items() if value})
