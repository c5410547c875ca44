"""One job in the light of its readings."""

import math
from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.wording import counted, figure
from pmsp.calendars.recurrence import EveryDays
from pmsp.jobs.condition.calendar_days import LAST_DAY, calendar_due, date_of, on_rhythm
from pmsp.jobs.condition.forecast import Forecast, forecast
from pmsp.jobs.condition.history import History, Meters, counter_for, histories_of, sensor_for
from pmsp.jobs.condition.remarks import Remarks
from pmsp.jobs.condition.trend import Trend
from pmsp.jobs.condition.usage import Oddity, Usage
from pmsp.jobs.job import Job, interval_of, label_of, recurrence_of
from pmsp.jobs.side_tables import Reading
from pmsp.values.cells import folded
from pmsp.values.intervals import LONGEST_DAYS, Meter

# A reading this long after the plan's start has a slip in its year.
_LATEST_READING = 366


class Review:
    """Takes jobs one by one, and gathers what their readings show.

    Attributes:
        remarks: The findings so far.
        trends: One for each job and limit so far.
    """

    def __init__(self, readings: Sequence[Reading], start: int) -> None:
        self._histories = histories_of(r for r in readings if r.date.toordinal() <= start + _LATEST_READING)
        self._start = start
        self._followed: set[tuple[str, str]] = set()
        self._usages: dict[tuple[str, str, str], Usage | None] = {}
        self._unnamed: dict[str, tuple[str, str]] = {}
        self.remarks = Remarks()
        self.trends: dict[object, Trend] = {}
        for late in (each for each in readings if each.date.toordinal() > start + _LATEST_READING):
            odd = Oddity(
                late.date.toordinal(), late.value, "is over a year after the plan's start, and left out"
            )
            self.remarks.add_oddities(late.asset, late.meter, [odd])

    def note_unfollowed(self, jobs: Sequence[Job]) -> None:
        """A slip in a meter's name makes a meter of its own, whose readings would be lost in silence."""
        for job in jobs:
            for meter, history in self._histories.get(folded(job.asset), {}).items():
                if meter and (folded(job.asset), meter) not in self._followed:
                    self.remarks.add("unfollowed", f"{job.asset} '{history.meter}'")

    def of(self, job: Job) -> Job:
        """The job with the interval and dates that its readings give."""
        meters = self._histories.get(folded(job.asset), {})
        job = self._by_use(job, meters) if meter_intervals(job) else job
        return job if job.limit is None else self._by_trend(job, meters, job.limit)

    def _by_use(self, job: Job, meters: Meters) -> Job:
        """The job with the shortest of its intervals, and the soonest of their due dates."""
        by_time = interval_of(job.interval)
        intervals = [] if isinstance(by_time, Meter) else [by_time]
        dues: list[float] = [due for each in intervals if (due := calendar_due(job, each, self._start))]
        for meter in meter_intervals(job):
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
            job = replace(job, next_due=on_rhythm(interval, date_of(min(dues)), self._start))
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
        self._followed.add((folded(job.asset), folded(history.meter)))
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
        reaches = date_of(found.day) if found.day < LAST_DAY else None
        self.remarks.add_oddities(job.asset, history.meter, found.oddities)
        if found.history.days:
            self.trends[job.asset, job.name, history.meter, limit] = _trend(job, limit, found, reaches)
        if not reaches:
            outlook = "no trend" if found.outlook == "reaches" else found.outlook
            self.remarks.add(outlook, _state(job, limit, found))
            return job
        recurrence = recurrence_of(job)
        due = calendar_due(job, recurrence, self._start) or self._start + recurrence.length
        job = replace(job, not_after=min(reaches, job.not_after or reaches))
        if found.outlook == "past":
            self.remarks.add("past", _state(job, limit, found))
        if due <= reaches.toordinal():
            return job
        if job.locked or found.outlook != "past":
            self.remarks.add(
                "locked" if job.locked else "reaches", f"{label_of(job)} reaches {limit:g} on {reaches}"
            )
        return job if job.locked else replace(job, next_due=on_rhythm(recurrence, reaches, self._start))


def meter_intervals(job: Job) -> list[Meter]:
    """Those of the job's intervals that count use, and not time."""
    given = (job.interval,) if job.meter_interval is None else (job.interval, job.meter_interval)
    return [meter for each in given if isinstance(meter := interval_of(each), Meter)]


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
