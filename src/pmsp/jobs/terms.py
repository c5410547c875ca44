"""All that decides where one job may go. Jobs with equal terms share the work of finding that out."""

from datetime import date
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

import msgspec

from pmsp.calendars.recurrence import (
    EveryMonths,
    InMonths,
    Once,
    OnDays,
    Recurrence,
    month_and_day,
    on_calendar,
)
from pmsp.calendars.tolerance import Tolerance
from pmsp.jobs.job import Job, ScheduleKind, label_of, recurrence_of
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.workdays import ANY_DAY, NO_DAY, Days
from pmsp.values.options import as_tolerance

# A job that comes more often than every so many days is not made up for after a closed day.
FREQUENT = 7

_NEVER_LATE = Tolerance()


class Timing(msgspec.Struct, frozen=True, cache_hash=True):
    """All that decides a job's days, apart from its first due date. `span` is a visit's working days."""

    recurrence: Recurrence
    early: int
    late: int
    active_months: frozenset[int]
    needs_shutdown: bool
    ends_on: int
    locked: bool
    span: int

    def in_season(self, day: int) -> bool:
        """Whether the job is done in that day's month."""
        return not self.active_months or month_and_day(day)[0] % 12 + 1 in self.active_months

    @property
    def is_frequent(self) -> bool:
        """Whether it pauses on closed days."""
        return self.recurrence.length < FREQUENT


class Agreed(NamedTuple):
    """A visit that the plan before has left to do."""

    place: int  # among the job's saved visits
    due: int
    turn: int  # its day in the job's rhythm, which for a rigid job is shifted from `due`
    day: int = NO_DAY
    is_valid: bool = False  # its day kept the tolerances, and they have not changed since
    makes_up: bool = False
    is_stood_in: bool = False  # another visit is done in its place
    is_closed: bool = False  # out of turn, or under way, so that it only holds its place
    gap: int = 0  # this and `usual` as in `DueVisit`, where the visits are taken as found
    usual: int = NO_DAY


class Past(NamedTuple):
    """What the plan before has left of a job."""

    visits: tuple[Agreed, ...] = ()
    resume: int = NO_DAY  # new visits fall due from here on
    stop: int = NO_DAY  # the day after that plan's last
    is_redated: bool = False  # the visits take new due dates, from the job's own on
    is_reshaped: bool = False  # by another interval, so that only those with the same due date stay
    keeps_calendar: bool = False  # even if it is rigid and missed, for the sake of its route
    next_gap: int | None = None  # if set, the visits are those that a plan found, to judge it by
    keeps_dates: bool = True  # or else only the visits' names and the frozen days


class JobTerms(NamedTuple):
    """One job under one set of rules. A day that it does not have is `NO_DAY`."""

    timing: Timing
    schedule: ScheduleKind
    due: int
    origin: int  # of the rhythm, which a clipped month end or a named day does not tell
    not_after: int = NO_DAY
    earliest: int = NO_DAY
    is_statutory: bool = False
    in_sequence: bool = False  # so it keeps its place among the sequence's visits
    is_linked: bool = False  # to a record of a system, which counts each month from the visit before
    unblocked: Days = ANY_DAY  # on which its line may stop
    with_people: Days = ANY_DAY  # on which enough people are in
    may_wait: bool = False  # overdue work can find its first day full
    end_in_view: int = NO_DAY  # the day after the real plan, where this one only looks past it
    past: Past | None = None  # None in a first plan

    @property
    def is_replan(self) -> bool:
        """Whether agreed days stay."""
        return self.past is not None and self.past.keeps_dates

    @property
    def counts_from_the_last(self) -> bool:
        """Whether each visit is due an interval after the one before."""
        is_free = self.schedule == "floating" or (self.schedule == "fixed" and self.is_statutory)
        return is_free and not isinstance(self.timing.recurrence, OnDays)

    @property
    def has_legal_gaps(self) -> bool:
        """Whether no visit may come more than the interval after the one before."""
        return self.is_statutory and self.counts_from_the_last and not self.timing.active_months


def schedule_of(job: Job, usual: ScheduleKind) -> ScheduleKind:
    """The schedule that the job can follow.

    Locked jobs and named days do not move, and frequent jobs have no room between their visits. The law
    counts from the visit before, which no rigid series does.
    """
    recurrence, asked = recurrence_of(job), job.schedule or usual
    if isinstance(recurrence, Once) and job.earliest and not job.locked:
        return "fixed"
    if recurrence.length < FREQUENT or (
        isinstance(recurrence, OnDays) and not isinstance(recurrence, InMonths)
    ):
        return "rigid"
    if job.statutory and not isinstance(recurrence, InMonths):
        return "floating" if asked == "rigid" else asked
    return "rigid" if job.locked else asked


def sequence_of(job: Job, rules: RulesInForce) -> tuple[str, str] | None:
    """The key of the jobs whose longest stands in for the rest. None for a statutory or ended job."""
    replaces = rules.nesting == "replace"
    if not (replaces or job.sequence) or job.statutory or (job.ends_on and job.ends_on < rules.horizon.start):
        return None
    return job.asset, "" if replaces else job.sequence


def timing_of(job: Job, rules: RulesInForce, span: int = 1) -> Timing:
    """The job's rhythm and its tolerances in days, under these rules."""
    usual_late = _NEVER_LATE if job.critical else rules.tolerance_late
    return _timing(
        on_calendar(recurrence_of(job), rules.working_days, rules.holidays),
        rules.tolerance_early if job.tolerance_early is None else job.tolerance_early,
        _NEVER_LATE if job.statutory else usual_late if job.tolerance_late is None else job.tolerance_late,
        frozenset(job.active_months),
        job.needs_shutdown,
        job.ends_on,
        job.locked,
        span,
    )


def widened(job: Job, rules: RulesInForce) -> Job:
    """The job with the further days that `rules.wider_tolerance` gives it."""
    if not (days := rules.wider_tolerance.get(label_of(job).strip())):
        return job
    timing = timing_of(job, rules)
    early, late = timing.early + days, timing.late + days * (not job.critical)
    return msgspec.structs.replace(
        job, tolerance_early=Tolerance(days=early), tolerance_late=Tolerance(days=late)
    )


@lru_cache(maxsize=2**12)
def _timing(
    recurrence: Recurrence,
    early: str | Tolerance,
    late: str | Tolerance,
    active_months: frozenset[int],
    needs_shutdown: bool,
    ends_on: date | None,
    locked: bool,
    span: int,
) -> Timing:
    days_early, days_late = (as_tolerance(each).days_for(recurrence) for each in (early, late))
    return Timing(
        recurrence, days_early, days_late, active_months, needs_shutdown, day_of(ends_on), locked, span
    )


def due_of(job: Job, timing: Timing, start: int) -> tuple[int, int]:
    """The job's next due day as its row gives it, and the origin of its rhythm."""
    recurrence = timing.recurrence
    due, origin = _due_and_origin(job, timing, start)
    if job.statutory and job.last_done and not isinstance(recurrence, OnDays):
        due = min(due, recurrence.step(job.last_done.toordinal(), 1))
    if NO_DAY < due < start and timing.active_months and recurrence.length < 365:
        # Nothing is overdue that fell due out of season.
        missed = takewhile(start.__gt__, recurrence.days(origin, due))
        due = next(filter(timing.in_season, missed), None) or next(recurrence.days(origin, start))
    if due != origin and not isinstance(recurrence, OnDays) and not _is_clipped(job, due, origin):
        origin = due
    return due, origin


def _due_and_origin(job: Job, timing: Timing, start: int) -> tuple[int, int]:
    recurrence = timing.recurrence
    earlier = day_of(job.last_done or job.starts_on)
    if due := day_of(job.next_due):
        if isinstance(recurrence, OnDays):
            return (due if due < start else next(recurrence.days(due, due))), due
        month_end = earlier and _is_clipped(job, due, earlier)
        return due, earlier if month_end and due == next(recurrence.days(earlier, due)) else due
    if earlier and job.last_done:
        if isinstance(recurrence, OnDays):
            # A visit that came a little early was that of the next named day.
            grace = min(timing.early, int(recurrence.length // 10))
            return next(recurrence.days(earlier, earlier + 1 + grace)), earlier
        return recurrence.step(earlier, 1), earlier
    if earlier:
        return next(recurrence.days(earlier, max(earlier, start))), earlier
    if isinstance(recurrence, Once):
        start = max(start, day_of(job.earliest))
    return (
        (next(recurrence.days(start, start)), start) if isinstance(recurrence, OnDays) else (NO_DAY, NO_DAY)
    )


def _is_clipped(job: Job, due: int, origin: int) -> bool:
    monthly = isinstance(recurrence_of(job), EveryMonths)
    return monthly and bool(origin) and month_and_day(due)[1] < month_and_day(origin)[1]


def day_of(when: date | None) -> int:
    """A date as a day."""
    return when.toordinal() if when else NO_DAY
