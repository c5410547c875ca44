"""One job of a job list."""

import math
import numbers
from collections.abc import Collection
from datetime import date, datetime
from functools import lru_cache
from operator import attrgetter
from typing import Literal

import msgspec

from pmsp.base import choices, limits
from pmsp.base.checks import require_choice, require_range
from pmsp.base.errors import InputError
from pmsp.calendars.horizon import YEARS
from pmsp.calendars.recurrence import Recurrence
from pmsp.calendars.tolerance import Tolerance
from pmsp.values.cells import UnclearError
from pmsp.values.intervals import Meter, parse_interval
from pmsp.values.options import Converter, as_date, as_tolerance

ScheduleKind = Literal["rigid", "fixed", "floating"]

_TEXTS = (
    *("asset", "name", "craft", "sequence", "line", "standby_group", "route", "meter", "record_id"),
    *("certificate", "technician", "vendor", "area", "shift_group"),
)
_LEAST = (("hours", 0), ("cost", 0), ("downtime", 0), ("crew", 0.01), ("call_out_cost", 0))
_texts_of = attrgetter(*_TEXTS)
_ALREADY_READ = (msgspec.Struct, Meter)
_DATES = ("next_due", "last_done", "starts_on", "ends_on", "not_after", "earliest")


class Job(msgspec.Struct, frozen=True, kw_only=True, gc=False):
    """A piece of maintenance that repeats on one asset.

    Jobs with the same asset, name and interval but different crafts are one job, and share their dates.

    Attributes:
        asset: The machine or place that is maintained.
        name: What is done.
        interval: How often, in the words of a job list: "monthly", "13 weeks", "first Wednesday".
            A meter interval such as "500 h" needs `Rules.readings`.
        hours: Man-hours of one visit, of all people together.
        cost: Of one visit, in any one currency.
        craft: Who does it.
        next_due: The next due date. With none of the three dates, the plan chooses one.
        last_done: The job is next due one interval after this.
        starts_on: Sets the rhythm, and is never overdue.
        ends_on: No visit is due, or planned, after this day.
        locked: The job keeps its dates, even on closed days.
        tolerance_early: Such as "20%" or "7 days". None takes that of the rules.
        tolerance_late: The same, for coming late.
        active_months: The months, from 1, in which it is done. Empty is all year.
        needs_shutdown: It lies wholly inside one of `Rules.shutdown`.
        schedule: "rigid", "fixed" or "floating". None takes that of the rules.
        critical: It is never late unless its own `tolerance_late` says so, and is overloaded last.
        crew: How many people work on it at once, which decides how many days it takes.
        sequence: Of an asset's jobs with the same sequence, the longest stands in for those due with it.
        line: The production line that stands still while the asset is down.
        downtime: Hours for which a visit takes the asset down. With 0 it is done while running.
        standby_group: Assets of one group cover for each other, and are never down on the same day.
        route: Jobs of one route and one interval share their dates.
        shift_group: Jobs of one group shift as one whatever their intervals, as the items of an SAP plan do.
        meter: Which of the asset's meters in `Rules.readings` the job follows, if it has several.
        meter_interval: Such as "500 h", beside a calendar interval: whichever comes first.
        limit: The job is due when the trend of its readings reaches this.
        not_after: The next visit is never planned after this day.
        earliest: No visit is planned before this day. A one-off job may go from it to its due date.
        statutory: The law sets the interval: a visit is never after its due date, nor more than the interval
            after the one before. The job gets the visits that this needs.
        record_id: The job's identifier in a maintenance system. A later plan knows the job by it.
        record_version: That record's last change when it was read. The plan keeps it.
        certificate: What everyone on the job must hold. Several are separated by ";".
        technician: The person who must be one of those who do it. It counts only where people are given.
        vendor: The outside firm that does it.
        call_out_cost: What the vendor charges for coming, however many jobs are done that day.
        area: The part of the site to which its hours and cost belong.

    Raises:
        InputError: A value is of the wrong kind or out of range. The message names the job and the field.
    """

    asset: str
    name: str
    interval: str | Recurrence | Meter
    hours: float = 0.0
    cost: float = 0.0
    craft: str = ""
    next_due: date | None = None
    last_done: date | None = None
    starts_on: date | None = None
    ends_on: date | None = None
    locked: bool = False
    tolerance_early: str | Tolerance | None = None
    tolerance_late: str | Tolerance | None = None
    active_months: Collection[int] = frozenset()
    needs_shutdown: bool = False
    schedule: ScheduleKind | None = None
    critical: bool = False
    crew: float = 1.0
    sequence: str = ""
    line: str = ""
    downtime: float = 0.0
    standby_group: str = ""
    route: str = ""
    shift_group: str = ""
    meter: str = ""
    meter_interval: str | Meter | None = None
    limit: float | None = None
    not_after: date | None = None
    earliest: date | None = None
    statutory: bool = False
    record_id: str = ""
    record_version: str = ""
    certificate: str = ""
    technician: str = ""
    vendor: str = ""
    call_out_cost: float = 0.0
    area: str = ""

    def __post_init__(self) -> None:
        try:
            self._check_words()
            self._check_numbers()
            self._check_dates()
        except InputError as error:
            raise InputError(f"{label_of(self)}: {error}") from None

    def _check_words(self) -> None:
        for value in (texts := _texts_of(self)):
            if not isinstance(value, str):
                field = next(field for field, text in zip(_TEXTS, texts, strict=True) if text is value)
                raise InputError(f"{field}: expected text, found {value!r}")
        if not self.asset:
            raise InputError("asset: the name is empty")
        if self.schedule is not None:
            require_choice("schedule", self.schedule, choices.SCHEDULES)
        for field, read in _WORDED.items():
            value = getattr(self, field)
            if (value is not None or field == "interval") and not isinstance(value, _ALREADY_READ):
                try:
                    read(str(value))
                except UnclearError as error:
                    raise InputError(f"{field}: '{value}' {error}") from None

    def _check_numbers(self) -> None:
        for field, least in _LEAST:
            value = getattr(self, field)
            if type(value) is not float or not least <= value <= limits.MAGNITUDE:
                require_range(field, value, least, limits.MAGNITUDE, optional=False)
                msgspec.structs.force_setattr(self, field, float(value))
        if self.limit is not None and not (
            isinstance(self.limit, numbers.Real) and math.isfinite(self.limit)
        ):
            raise InputError(f"limit: expected a number, found {self.limit!r}")
        if self.active_months or type(self.active_months) is not frozenset:
            months = (
                self.active_months if isinstance(self.active_months, Collection) else [self.active_months]
            )
            for month in months:
                require_range("active_months", month, 1, 12, whole=True, optional=False)
            msgspec.structs.force_setattr(self, "active_months", frozenset(map(int, months)))

    def _check_dates(self) -> None:
        for field in _DATES:
            value = getattr(self, field)
            if value is None or (type(value) is date and value.year in YEARS):
                continue
            try:
                day = as_date(value.date() if isinstance(value, datetime) else value)
            except UnclearError as error:
                raise InputError(f"{field}: '{value}' {error}") from None
            msgspec.structs.force_setattr(self, field, day)


@lru_cache(maxsize=2**12)
def _read_interval(text: str) -> Recurrence | Meter:
    first, *others = parse_interval(text, "en")
    if others:
        raise UnclearError("names several intervals: give one as interval, and a meter's as meter_interval")
    return first


_WORDED: dict[str, Converter] = {
    "interval": _read_interval,
    "meter_interval": _read_interval,
    "tolerance_early": as_tolerance,
    "tolerance_late": as_tolerance,
}


def label_of(job: Job) -> str:
    """The job as messages name it."""
    return f"{job.asset} / {job.name}"


def interval_of(value: str | Recurrence | Meter) -> Recurrence | Meter:
    """What a job's `interval` or `meter_interval` means."""
    return _read_interval(value) if isinstance(value, str) else value


def recurrence_of(job: Job) -> Recurrence:
    """How the job repeats. Raises `InputError` if it goes by a meter that has no rate of use."""
    interval = interval_of(job.interval)
    if isinstance(interval, Meter):
        raise InputError(f"{label_of(job)}: a meter interval needs readings of that asset, to give its rate")
    return interval
