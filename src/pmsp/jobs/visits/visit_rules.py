"""The rules on where a job's visits may go: one function each, and all of them in `RULES`.

A function gives the days that it allows, for all the job's visits or for each, or None if it has no say.
Its name is the code of what is said when it is broken (`breaks_NAME`) or gives way (`waives_NAME`).
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from pmsp.calendars.recurrence import InMonths, Once, OnDays, Recurrence, month_and_day
from pmsp.jobs.series.work_days import SeriesCalendar
from pmsp.jobs.terms import JobTerms
from pmsp.jobs.visits.due_visits import DueVisit
from pmsp.jobs.workdays import ANY_DAY, Days, Workdays

# Overdue work that does not fit its first day may wait this long, at least.
_DAYS_TO_CATCH_UP = 13


class JobVisits(NamedTuple):
    """What the rules look at. `pins` has a day by the visit's place in `visits`."""

    terms: JobTerms
    visits: list[DueVisit]
    next_gap: int
    pins: Mapping[int, int]
    calendar: SeriesCalendar


Allowed = Days | list[Days] | None


def pin(job: JobVisits, days: Workdays) -> Allowed:
    """A pinned visit is on its day."""
    if not job.pins:
        return None
    return [days.only(job.pins[n]) if n in job.pins else ANY_DAY for n in range(len(job.visits))]


def freeze(job: JobVisits, days: Workdays) -> Allowed:
    """Frozen days keep their work. Only missed work and a locked job may join them."""
    if days.freeze == days.start:
        return None
    past, is_rigid = job.terms.past, job.terms.schedule == "rigid"

    def allowed(visit: DueVisit) -> Days:
        is_issued = not past or visit.turn >= past.stop or job.terms.timing.locked
        as_due = visit.usual if is_issued and (is_rigid or visit.turn < days.freeze) else days.freeze
        if visit.makes_up and not visit.agreed and visit.usual < days.freeze:
            return ANY_DAY
        day = visit.agreed or as_due
        return days.only(day) if day < days.freeze else days.span(days.freeze, days.stop)

    return list(map(allowed, job.visits))


def lock(job: JobVisits, days: Workdays) -> Allowed:
    """A locked job keeps its dates."""
    if not job.terms.timing.locked:
        return None
    return [
        ANY_DAY if visit.makes_up else days.only(visit.agreed if visit.is_valid else visit.usual)
        for visit in job.visits
    ]


def closed_day(job: JobVisits, days: Workdays) -> Allowed:
    """Work is done on open days, and in a shutdown if it needs one."""
    return days.staffed if job.terms.timing.needs_shutdown else days.open


def earliest(job: JobVisits, days: Workdays) -> Allowed:
    """No visit comes before the job's earliest day."""
    first = job.terms.earliest
    return [days.span(first, days.stop)] * len(job.visits) if first > days.start else None


def statutory(job: JobVisits, days: Workdays) -> Allowed:
    """A statutory visit is never late, nor is the last so early that one more would be due in the plan."""
    terms = job.terms
    if not terms.is_statutory or terms.timing.is_frequent:
        return None
    allowed = [days.span(days.start, each.due) if each.due >= days.start else ANY_DAY for each in job.visits]
    if allowed and terms.has_legal_gaps and job.next_gap:
        allowed[-1] &= days.span(soonest_before(terms.timing.recurrence, _end(job, days)), days.stop)
    return allowed


def limit(job: JobVisits, days: Workdays) -> Allowed:
    """The next visit comes before the readings reach their limit, unless nothing can be done by then."""
    if job.terms.not_after < days.after(days.open, days.freeze) or not job.visits:
        return None
    return [days.span(days.start, job.terms.not_after)] + [ANY_DAY] * (len(job.visits) - 1)


def end_date(job: JobVisits, days: Workdays) -> Allowed:
    """No visit comes after the job has ended."""
    last = job.terms.timing.ends_on
    return [days.span(days.start, last)] * len(job.visits) if last else None


def season(job: JobVisits, days: Workdays) -> Allowed:
    """A single visit stays in the job's active months. A rigid one is where its due date puts it."""
    months = job.terms.timing.active_months
    if not months or job.terms.schedule == "rigid":
        return None
    return days.of(
        np.isin([month_and_day(day)[0] % 12 + 1 for day in range(days.start, days.stop)], list(months))
    )


def tolerance(job: JobVisits, days: Workdays) -> Allowed:
    """A visit is within its tolerance. Only the gaps bind the later visits of a floating job."""
    terms, timing, recurrence = job.terms, job.terms.timing, job.terms.timing.recurrence
    floats = terms.schedule == "floating" and terms.counts_from_the_last and not timing.needs_shutdown

    def allowed(place: int, visit: DueVisit) -> Days:
        if visit.makes_up:
            wait = max(timing.late, _DAYS_TO_CATCH_UP) if terms.may_wait else 0
            in_time = visit.due + timing.late if wait or timing.needs_shutdown else visit.usual
            return days.span(visit.usual, max(visit.usual + wait, in_time))
        if isinstance(recurrence, InMonths) and (named := recurrence.span(visit.due)):
            return days.span(named[0], named[-1])
        if isinstance(recurrence, Once) and terms.earliest:
            return days.span(terms.earliest, visit.due)
        if floats and place:
            return ANY_DAY
        return days.span(visit.due - timing.early, visit.due + timing.late)

    return (
        None
        if timing.is_frequent and not timing.needs_shutdown
        else [allowed(*each) for each in enumerate(job.visits)]
    )


def last_visit(job: JobVisits, days: Workdays) -> Allowed:
    """A floating job's last visit is late enough for the next to be due after the plan."""
    if not job.terms.counts_from_the_last or job.terms.has_legal_gaps or not job.visits or not job.next_gap:
        return None
    first = min(_end(job, days) - job.next_gap, job.visits[-1].usual)
    return [ANY_DAY] * (len(job.visits) - 1) + [days.span(first, days.stop)]


def shutdown(job: JobVisits, days: Workdays) -> Allowed:
    """A job that needs a shutdown lies wholly inside one, if the rules give any."""
    timing = job.terms.timing
    return (
        job.calendar.within_a_shutdown(timing.span) if timing.needs_shutdown and days.has_shutdowns else None
    )


def blocked(job: JobVisits, days: Workdays) -> Allowed:
    """A line is not stopped on its blocked days."""
    return None if job.terms.unblocked == ANY_DAY else job.terms.unblocked


def crew(job: JobVisits, days: Workdays) -> Allowed:
    """A job is done when the people that it needs are in."""
    return None if job.terms.with_people == ANY_DAY else job.terms.with_people


def plan_end(job: JobVisits, days: Workdays) -> Allowed:
    """A long job ends within the plan."""
    timing = job.terms.timing
    return (
        days.lasting(days.all, timing.span, needs_shutdown=timing.needs_shutdown) if timing.span > 1 else None
    )


def in_view(job: JobVisits, days: Workdays) -> Allowed:
    """Looking past the end, a new visit is where a later week could still put it: by the week that it is due.

    One that is due after the real plan comes no further than into its second half.
    """
    if not (end := job.terms.end_in_view):
        return None
    return [
        ANY_DAY
        if visit.agreed or visit.makes_up
        else days.span(days.start, end - 1)
        if visit.turn < end
        else days.span((days.start + end) // 2, visit.turn + (end - 1 - visit.turn) % 7)
        for visit in job.visits
    ]


class Rule(NamedTuple):
    """A rule and its standing. Where it leaves a visit no day, it gives way to the rules before it."""

    allows: Callable[[JobVisits, Workdays], Allowed]
    name: str  # of the `BrokenRule`
    is_firm: bool = False  # even where it gives way, the plan breaks it
    bends: bool = False  # to a day that was agreed under the same terms
    yields_to_gaps: bool = False  # no gap is widened for it

    @property
    def code(self) -> str:
        """The name of its function."""
        return self.allows.__name__


RULES = (
    PIN := Rule(pin, "pin"),
    FREEZE := Rule(freeze, "freeze"),
    LOCK := Rule(lock, "lock"),
    CLOSED_DAY := Rule(closed_day, "closed day"),
    Rule(earliest, "earliest"),
    STATUTORY := Rule(statutory, "statutory", is_firm=True),
    Rule(limit, "limit", is_firm=True),
    Rule(end_date, "tolerance"),
    Rule(season, "season"),
    TOLERANCE := Rule(tolerance, "tolerance", bends=True),
    Rule(last_visit, "visits", bends=True),
    SHUTDOWN := Rule(shutdown, "shutdown", is_firm=True),
    BLOCKED := Rule(blocked, "blocked", is_firm=True, yields_to_gaps=True),
    CREW := Rule(crew, "crew", is_firm=True, yields_to_gaps=True),
    PLAN_END := Rule(plan_end, "visits", bends=True, yields_to_gaps=True),
    IN_VIEW := Rule(in_view, "visits", yields_to_gaps=True),
)


def gap(job: JobVisits, visit: DueVisit, longest: int) -> tuple[int, int]:
    """The least and most days since the visit before: within the tolerance of the usual, and never none."""
    terms, timing = job.terms, job.terms.timing
    if not visit.gap or terms.schedule == "rigid" or isinstance(timing.recurrence, OnDays):
        return int(not timing.is_frequent), longest
    # The law's own limit depends on the day, and `soonest_before` gives it.
    return max(visit.gap - timing.early, 1), longest if terms.has_legal_gaps else visit.gap + timing.late


def soonest_before(recurrence: Recurrence, day: int) -> int:
    """The first day from which one interval reaches `day`."""
    assert not isinstance(recurrence, OnDays)
    found = recurrence.step(day, -1) - 4
    while recurrence.step(found, 1) < day:
        found += 1
    return found


def _end(job: JobVisits, days: Workdays) -> int:
    return min(days.stop, (job.terms.timing.ends_on or days.stop) + 1)
