"""The visits of one job: when each is due, and where it may go. Days count from the plan's start."""

from bisect import bisect_left
from enum import IntEnum
from itertools import islice, pairwise
from typing import NamedTuple

from pmsp.base.errors import InputError
from pmsp.calendars.recurrence import InMonths
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.series.windows import Window
from pmsp.jobs.series.work_days import Series, SeriesCalendar
from pmsp.jobs.visits.calendars import CalendarKind
from pmsp.jobs.visits.job_facts import JobFacts
from pmsp.jobs.visits.reach import first_and_last, reachable, span_bits, widen_gaps
from pmsp.jobs.workdays import nearest

# With a crew, overdue work that does not fit the first day may wait this long, at least.
_DAYS_TO_CATCH_UP = 13
# A rhythm that is not in season within this many steps never is.
_STEPS_TO_A_SEASON = 400


class Hold(IntEnum):
    """What, beyond its tolerance, decides a visit's day."""

    NONE = 0
    OVERDUE = 1
    FROZEN = 2
    PINNED = 3
    CLOSED_DAYS = 4  # its tolerance holds no open day
    SHUTDOWN = 5


class VisitRule(NamedTuple):
    """One visit of a job. It may go from `low` to `high`, of which the gaps leave `earliest` to `latest`."""

    due: int
    as_due: int  # the day on which it is done if nothing is levelled
    low: int
    high: int
    earliest: int
    latest: int
    calendar: int
    least_gap: int  # after the visit before
    most_gap: int
    hold: int
    is_waived: int  # its window or gap is wider than the tolerance, since nothing else could hold


class SingleVisits(NamedTuple):
    """All that decides the rules of a fixed or floating job's visits."""

    window: Window
    series: Series  # whose due dates count
    is_floating: bool
    span: int
    line: int
    pinned: tuple[tuple[int, int], ...]  # (visit, day)
    issued: tuple[tuple[int, int], ...]  # (visit, day) in the plan before, where a freeze needs to know


class BlockedError(InputError):
    """A line's blocked days leave no day for the visit that is `due` on that day."""

    def __init__(self, due: int) -> None:
        self.due = due


class VisitRules:
    """Works out the rules of each visit, under the rules of one list."""

    def __init__(self, facts: JobFacts, calendar: SeriesCalendar, rules: RulesInForce) -> None:
        self._facts, self._calendar, self._rules = facts, calendar, rules
        self._start, self._last = rules.horizon.days.start, facts.days - 1
        self._freeze = calendar.workdays.freeze - self._start

    def due_series(self, window: Window, *, is_floating: bool) -> Series:
        """A dated job's due dates. Under "fixed", making up an overdue visit leaves the calendar as it is."""
        if window.overdue and window.due and not is_floating and not self._freeze:
            return self._calendar.series(window.timing, window.due, window.origin)
        return window.as_due

    def of_series(self, window: Window, series: Series, before: Series) -> list[VisitRule]:
        """A rigid job's visits, on the days of `series`. `before` is its series as the list stands."""
        start, timing = self._start, window.timing
        dues = window.as_due.due if window.due and len(window.as_due.due) == len(series.due) else series.due
        if len(series.days) != len(dues):
            dues = tuple(dues[_nearest(series.due, day)] if dues else day for day in series.days)
        as_due = before.days if window.due and len(before.days) == len(dues) else series.days
        calendar = self._number(CalendarKind(timing.needs_shutdown))
        rules = []
        for visit, (due, usual, day) in enumerate(zip(dues, as_due, series.days, strict=True)):
            low, high = day, day
            if len(window.firsts) > 1 and day - start >= self._freeze:
                low = min(max(due - timing.early, start + self._freeze), day)
                high = max(min(due + timing.late, start + self._last), day)
            hold = Hold.OVERDUE if window.overdue and not visit else Hold.NONE
            hold = Hold.FROZEN if day - start < self._freeze and not hold else hold
            span = (low - start, high - start)
            rules.append(
                VisitRule(
                    due - start, usual - start, *span, *span, calendar, -self._last, self._last, hold, 0
                )
            )
        return rules

    def of_single_visits(self, job: SingleVisits) -> list[VisitRule]:
        """Raises `BlockedError` if a line's blocked days leave a visit no day."""
        timing, start = job.window.timing, self._start
        dues, as_due = [day - start for day in job.series.due], [day - start for day in job.series.days]
        if not dues:
            return []
        windows = [self._window(job, visit, dues, as_due[visit]) for visit in range(len(dues))]
        gaps = [0, *(after - before for before, after in pairwise(dues))]
        least, most = (
            [max(gap - timing.early, min(gap, 1)) for gap in gaps],
            [gap + timing.late for gap in gaps],
        )
        in_months = isinstance(timing.recurrence, InMonths)
        for visit, (_, _, _, hold) in enumerate(windows):
            # No gap can be asked of a visit that is not where the calendar wants it.
            makes_up = hold == Hold.OVERDUE and not job.is_floating and job.series is not job.window.as_due
            for gap in (visit, visit + 1) if hold == Hold.CLOSED_DAYS or makes_up or in_months else ():
                if gap < len(dues):
                    least[gap], most[gap] = 0, self._last
        allowed = [self._bits(kind) & span_bits(low, high) for low, high, kind, _ in windows]
        widened = widen_gaps(allowed, least, most)
        kinds = [k if k.begins_on == "any" else k._replace(line=job.line) for _, _, k, _ in windows]
        days = reachable(
            [own & self._bits(kind) for own, kind in zip(allowed, kinds, strict=True)], least, most
        )
        if not days[-1]:
            raise BlockedError(dues[len(days) - 1])
        rules = []
        for visit, (low, high, _, hold) in enumerate(windows):
            outside = not -timing.early <= low - dues[visit] <= timing.late and not (
                job.is_floating and visit
            )
            is_waived = (
                visit in widened
                or hold == Hold.CLOSED_DAYS
                or (hold in (Hold.PINNED, Hold.FROZEN) and outside)
            )
            rules.append(
                VisitRule(dues[visit], as_due[visit], low, high, *first_and_last(days[visit]),
                          self._number(kinds[visit]), least[visit], most[visit], hold, is_waived)
            )  # fmt: skip
        return rules

    def _window(
        self, job: SingleVisits, visit: int, dues: list[int], as_due: int
    ) -> tuple[int, int, CalendarKind, Hold]:
        window, timing, due = job.window, job.window.timing, dues[visit]
        anywhere = CalendarKind(timing.needs_shutdown)
        if (pinned := dict(job.pinned).get(visit)) is not None:
            return pinned, pinned, anywhere, Hold.PINNED
        issued = dict(job.issued).get(visit, as_due)
        if issued < self._freeze and (due < self._freeze or issued != as_due):
            return issued, issued, anywhere, Hold.FROZEN
        usual = CalendarKind(timing.needs_shutdown, "open", timing.active_months, job.span)
        low, high, hold = due - timing.early, due + timing.late, Hold.NONE
        in_months = isinstance(timing.recurrence, InMonths)
        if isinstance(timing.recurrence, InMonths):
            named = timing.recurrence.span(self._start + due)
            low, high = named[0] - self._start, named[-1] - self._start
        if window.overdue and not visit:
            wait = max(timing.late, _DAYS_TO_CATCH_UP) if self._facts.has_clashes else 0
            low, high, hold = as_due, as_due + wait, Hold.OVERDUE
        floats = job.is_floating and not in_months
        # Closed days at the very end must not leave the last visit without a day.
        is_last = floats and visit == len(dues) - 1 and hold == Hold.NONE
        not_before = min(self._last_visit_from(job, due), as_due) if is_last else 0
        if timing.needs_shutdown and hold == Hold.NONE:
            in_shutdown, span = (
                usual._replace(begins_on="shutdown"),
                self._clipped(job, visit, max(low, not_before), high),
            )
            if self._bits(in_shutdown) & span_bits(*span):
                return *span, in_shutdown, Hold.SHUTDOWN
        low, high = (not_before, self._last) if floats and visit else (max(low, not_before), high)
        low, high = self._clipped(job, visit, low, high)
        if self._bits(usual) & span_bits(low, high):
            return low, high, usual, hold
        if self._bits(unfinished := usual._replace(span=1)) & span_bits(low, high):
            return low, high, unfinished, hold
        # A due date in a no-work period stands as due, but no work goes there.
        day = (
            nearest(self._calendar.workdays.open, self._start + as_due, timing.early, timing.late)
            - self._start
        )
        day = as_due if self._facts.calendars.staffed[as_due] else day
        return day, day, anywhere, hold or Hold.CLOSED_DAYS

    def _clipped(self, job: SingleVisits, visit: int, low: int, high: int) -> tuple[int, int]:
        window = job.window
        for last in (window.timing.ends_on, None if visit or window.overdue else window.not_after):
            high = high if last is None else min(high, last - self._start)
        return max(low, self._freeze), min(high, self._last)

    def _last_visit_from(self, job: SingleVisits, due: int) -> int:
        """The first day from which a floating job's next visit would be due after the plan."""
        timing, series = job.window.timing, job.series
        origin = job.window.origin if series.first == job.window.due else None
        later = timing.recurrence.days(origin or series.first, self._start + due + 1)
        following = next(filter(timing.in_season, islice(later, _STEPS_TO_A_SEASON)), None)
        end = self._last + 1 if timing.ends_on is None else min(self._last, timing.ends_on - self._start) + 1
        return 0 if following is None else end - (following - self._start - due)

    def _number(self, kind: CalendarKind) -> int:
        return self._facts.calendars.number(kind, self._facts.production.rates)

    def _bits(self, kind: CalendarKind) -> int:
        return self._facts.calendars.bits(self._number(kind))


def _nearest(days: tuple[int, ...], day: int) -> int:
    place = min(bisect_left(days, day), len(days) - 1)
    return place - 1 if place and day - days[place - 1] < days[place] - day else place
