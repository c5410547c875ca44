"""A saved table of visits, joined to today's list."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property, lru_cache

import msgspec

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.calendars.recurrence import EveryDays, OnDays, falls_on, has_ended
from pmsp.jobs.history import saved as table
from pmsp.jobs.history.closing import JobHistory
from pmsp.jobs.history.matching import interval_text, known_as, match_jobs
from pmsp.jobs.history.saved import SavedVisit, SavedVisits, State, visit_id
from pmsp.jobs.job import Job, interval_of, label_of
from pmsp.jobs.job_keys import JobKeys
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.side_tables import Pin
from pmsp.jobs.terms import Agreed, JobTerms, Past, Timing, day_of, due_of, timing_of
from pmsp.jobs.workdays import NO_DAY
from pmsp.values.intervals import Meter

# An interval that changes by less keeps its visits in order, as a meter's does with its rate of use.
_ALIKE = 1.25
_MONTH = 31


class History:
    """What the plan before has left. `close` must be called once any completions have been recorded.

    Args:
        saved: That plan's table, which is not changed.
        jobs: Today's list.
        rules: Today's rules.
        as_found: Take the table as that plan found it, to judge that plan and not to follow it.

    Attributes:
        keeps_dates: If that is unset before planning, only the visits' names and the frozen days last.
        jobs: Every saved job, with its visits.
        planned: Those that the list has, by their first row.
    """

    def __init__(
        self,
        saved: SavedVisits,
        jobs: Sequence[Job],
        rules: RulesInForce,
        *,
        as_found: bool = False,
    ) -> None:
        self.saved, self.names, self.keeps_dates = saved, JobKeys(jobs), True
        self._as_found = as_found
        self.stop_before = saved.stop_before if as_found else saved.stop
        self.listed, self._rules, self._start = jobs, rules, rules.horizon.days.start
        self.jobs = [JobHistory(*each) for each in zip(saved.jobs, saved.by_job(), strict=True)]
        places = match_jobs(known_as(jobs, self.names), saved.jobs)
        self.planned = {row: self.jobs[place] for row, place in places.items()}
        for visit in (visit for job in self.jobs for visit in job.visits):
            earlier = visit.marks & (table.WAS_STOOD_IN | table.WAS_VALID)
            if not as_found:
                visit.was = visit.day if visit.is_open else NO_DAY
                visit.marks = visit.marks ^ earlier | (visit.marks & table.STOOD_IN) << 2
            elif visit.is_open and visit.day < saved.stop:
                visit.day, visit.marks = (
                    visit.was,
                    visit.marks & ~(table.STOOD_IN | table.VALID) | earlier >> 2,
                )

    @cached_property
    def by_id(self) -> dict[str, tuple[JobHistory, SavedVisit]]:
        """Every saved visit, with its job."""
        return {
            visit_id(job.job.tag, visit.number): (job, visit) for job in self.jobs for visit in job.visits
        }

    def close(self, *, has_completions: bool = False) -> None:
        """Read from the list what was done. Without completions, a job that has no date went as planned."""
        for row, own in self.planned.items():
            job = self.listed[row]
            due, done = listed_dates([self.listed[each] for each in self.names.rows_of(row)], self._rules)
            if due or done:
                is_metered = isinstance(interval_of(job.interval), Meter)
                rhythm = (
                    EveryDays(own.job.length or 1) if is_metered else timing_of(job, self._rules).recurrence
                )
                if (
                    done >= self._start + _MONTH
                    and done != own.job.last_done
                    and self._start > self.saved.start
                ):
                    raise InputError(
                        Finding(
                            "last_done_ahead",
                            job=label_of(job),
                            done=job.last_done,
                            start=self._rules.horizon.start,
                        )
                    )
                own.read_dates(due, done, rhythm, self._start, self.saved)
            elif not has_completions:
                own.take_as_done(self._start)
        closed = {(own.job.asset, v.day): v for own in self.jobs for v in own.changed if not v.is_open}
        for own in self.jobs:
            for visit in (visit for visit in own.open if visit.marks & table.STOOD_IN):
                if other := closed.get((own.job.asset, visit.day)):
                    own.close(visit, State(other.state), other.done, other.marks & table.ASSUMED)
                elif visit.day + visit.lasts < self._start:
                    own.close(visit, State.SKIPPED, NO_DAY)
            own.pass_over(self._start)

    def under_way(self) -> list[tuple[int, SavedVisit]]:
        """The long visits that go on into the plan, once for each row of their job."""
        return [
            (row, visit)
            for first, own in self.planned.items()
            for visit in own.visits
            if visit.lasts and visit.is_under_way(self._start) and not visit.marks & table.STOOD_IN
            for row in self.names.rows_of(first)
        ]

    def with_last_done(self, jobs: Sequence[Job]) -> list[Job]:
        """The jobs with the dates that a new export would give them, where the list lags behind."""
        found = list(jobs)
        for row, leader in enumerate(self.names.leader):
            if (own := self.planned.get(leader)) and not own.is_edited and (last := own.last_closed):
                job, following = jobs[row], own.open[:1]
                due = job.next_due if self._is_current(own, job) else None
                is_counted_anew = (
                    isinstance(interval_of(job.interval), Meter)
                    or interval_text(job.interval) != own.job.interval
                )
                if not due and following and not is_counted_anew:
                    due = date.fromordinal(following[0].due)
                done = max(own.last_done, day_of(job.last_done)) or last.day or last.due
                found[row] = msgspec.structs.replace(job, next_due=due, last_done=date.fromordinal(done))
        return found

    def _is_current(self, own: JobHistory, job: Job) -> bool:
        """Whether the list's next due date knows of the last visit that was closed."""
        last = own.last_closed
        return last is None or day_of(job.next_due) > max(last.due, last.done)

    def carry(
        self, terms: list[JobTerms], jobs: Sequence[Job], routes: Sequence[list[int]]
    ) -> list[JobTerms]:
        """The terms of each row with its past. `jobs` are the rows before they share any dates."""
        new = Past(stop=self.stop_before, keeps_dates=self.keeps_dates)
        on_routes, apart = {row for rows in routes for row in rows}, set[int]()
        for rows in routes:
            lasts = [self.planned[row].last_closed for row in rows if row in self.planned]
            if len({last and last.done for last in lasts}) > 1:
                apart.update(rows)
        found: list[JobTerms] = []
        for row, (own, leader) in enumerate(zip(terms, self.names.leader, strict=True)):
            if leader != row:
                found.append(found[leader])
            elif row in self.planned:
                past = new._replace(keeps_calendar=row in on_routes and own.schedule == "rigid")
                found.append(
                    self._carried(row, own._replace(past=past), jobs[row], is_alone=row not in apart)
                )
            else:
                found.append(own._replace(past=new))
        for rows in routes:
            known = [row for row in rows if self.names.leader[row] in self.planned]
            for row in set(rows).difference(known) if known else ():
                if found[row].schedule == "rigid" or not found[row].due:
                    found[row] = found[row]._replace(due=found[known[0]].due, origin=found[known[0]].origin)
        return found

    def _carried(self, row: int, terms: JobTerms, job: Job, *, is_alone: bool) -> JobTerms:
        own, timing, recurrence, past = self.planned[row], terms.timing, terms.timing.recurrence, terms.past
        assert past is not None
        saved, last, is_rigid = own.job, own.last_closed, terms.schedule == "rigid"
        rhythm, limits = fingerprints(job, terms, self._rules)
        visits = _agreed(
            own, self._start, is_rigid=is_rigid, is_valid=(rhythm, limits) == (saved.rhythm, saved.terms)
        )
        if (
            self._as_found
            and (rhythm, limits) == (saved.rhythm, saved.terms)
            and not (own.changed or own.is_edited)
        ):
            found = tuple(visit for visit in visits if not visit.is_closed and visit.day < self.saved.stop)
            past = past._replace(visits=found, resume=saved.first, next_gap=saved.next_gap)
            return terms._replace(due=saved.first, origin=saved.origin, past=past)
        rows = [visit for visit in own.visits if visit.state != State.DROPPED]
        resume = max(own.resume, saved.first)
        if rows:
            spare = 1 if isinstance(recurrence, OnDays) else max(int(recurrence.length / 2), 1)
            resume = max(
                resume, max(v.turn if is_rigid or v.marks & table.MAKES_UP else v.due for v in rows) + spare
            )
        due = (
            visits[0].turn
            if visits
            else next(recurrence.days(saved.origin, resume))
            if saved.origin
            else NO_DAY
        )
        origin, is_redated = saved.origin, False

        is_new = own.is_edited or rhythm != saved.rhythm or not origin
        is_conditioned = self.listed[row].limit is not None or job.interval != self.listed[row].interval
        is_off_plan = (
            last in own.changed
            and last
            and last.state == State.DONE
            and (last.done != last.day or own.is_corrected)
        )
        listed = terms.due if self._is_current(own, self.listed[row]) else NO_DAY
        if is_new or (is_conditioned and NO_DAY < terms.due != (visits[0].due if visits else due)):
            due, origin = (terms.due, terms.origin) if terms.due or not visits else (due, due)
            is_redated = True
        elif isinstance(recurrence, OnDays):
            pass
        elif terms.counts_from_the_last:
            counted = (
                recurrence.step(last.done if last.state == State.DONE else last.day or last.due, 1)
                if last
                else due
            )
            due = (
                listed or counted if last and (own.changed or not visits) else due if visits else saved.first
            )
            if (
                terms.is_statutory
                and last
                and last.state == State.DONE
                and (own.changed or not (visits and visits[0].makes_up))
            ):
                due = min(due, counted)
            origin = due if last or not falls_on(recurrence, origin, due) else origin
            if is_off_plan and visits:
                visits[0] = visits[0]._replace(is_valid=False)
        elif is_rigid and is_off_plan and last and is_alone and not (timing.locked or timing.is_frequent):
            due, origin, is_redated = recurrence.step(last.done, 1), last.done, True
        elif visits and self._leaves_its_shift(terms, visits[0], saved.schedule):
            due, is_redated = visits[0].due, True
            origin = next(
                day for day in (terms.origin, origin, due) if day and falls_on(recurrence, day, due)
            )

        ratio = recurrence.length / (saved.length or recurrence.length)
        is_reshaped = (
            is_redated
            and not is_rigid
            and (not 1 / _ALIKE < ratio < _ALIKE or not (own.is_edited or is_conditioned))
            and (terms.counts_from_the_last or not is_conditioned)
        )
        if not self.keeps_dates:
            freeze = max(day_of(self._rules.freeze), self._start)
            visits = [
                v._replace(day=NO_DAY, is_valid=False) if v.day >= freeze and v.turn >= self._start else v
                for v in visits
            ]
            if not terms.due and not last and not any(visit.day for visit in visits):
                due, origin, is_redated, is_reshaped = NO_DAY, NO_DAY, True, False
        past = past._replace(
            visits=tuple(visits), resume=resume, is_redated=is_redated, is_reshaped=is_reshaped
        )
        return terms._replace(due=due, origin=origin, past=past)

    def _leaves_its_shift(self, terms: JobTerms, first: Agreed, schedule: str) -> bool:
        """Whether the job goes back to the list's due dates."""
        timing, shift = terms.timing, first.turn - first.due
        if first.makes_up or terms.schedule != schedule or terms.schedule != "rigid":
            return terms.schedule != schedule
        if not self.keeps_dates and first.due >= self._start and first.day >= day_of(self._rules.freeze):
            return shift != 0
        return (
            shift != 0 and not first.is_valid and (timing.locked or not -timing.early <= shift <= timing.late)
        )

    def pinned(self, pin: Pin) -> tuple[JobHistory, int] | None:
        """The saved job of a pin, and its visit's place there. A pin with no id is known by its day."""
        if pin.id:
            found = [self.by_id[pin.id]] if pin.id in self.by_id else []
        else:
            named = (
                own
                for own in self.jobs
                if pin.asset == own.job.asset and pin.job in (own.job.name, own.job.key)
            )
            day = pin.date.toordinal()
            found = [
                (own, v)
                for own in named
                for v in own.visits
                if day in (v.day, v.was) and v.marks & table.HAS_PIN
            ]
        return next(((own, own.visits.index(visit)) for own, visit in found), None)


def _agreed(own: JobHistory, start: int, *, is_rigid: bool, is_valid: bool) -> list[Agreed]:
    first = next((place for place, visit in enumerate(own.visits) if visit.is_open), len(own.visits))
    return [
        Agreed(
            place,
            visit.turn
            if is_rigid and own.follows_the_plan and not visit.marks & table.MAKES_UP
            else visit.due,
            visit.turn if is_rigid or visit.marks & table.MAKES_UP else visit.due,
            visit.day,
            is_valid and bool(visit.marks & table.VALID),
            bool(visit.marks & table.MAKES_UP),
            bool(visit.marks & table.STOOD_IN),
            not visit.is_open or visit.is_under_way(start),
            visit.gap,
            visit.due + visit.usual,
        )
        for place, visit in enumerate(own.visits[first:], first)
        if visit.state <= State.CANCELLED
    ]


def listed_dates(rows: Sequence[Job], rules: RulesInForce) -> tuple[int, int]:
    """The next due day and the last done day that a job's rows give."""
    job = rows[0] if len(rows) == 1 else min(rows, key=lambda job: job.next_due or job.last_done or date.max)
    due = day_of(job.next_due)
    if due and isinstance(interval_of(job.interval), OnDays):
        named = due_of(job, timing_of(job, rules), NO_DAY)[0]
        due = due if has_ended(named) else named
    return due, day_of(job.last_done)


def fingerprints(job: Job, terms: JobTerms, rules: RulesInForce) -> tuple[str, str]:
    """All that decides the job's due dates, and how far they may move, as texts to compare."""
    return _fingerprints(timing_of(job, rules), job.starts_on, terms.schedule, terms.is_statutory, job.route)


@lru_cache(maxsize=2**12)
def _fingerprints(
    timing: Timing, starts_on: date | None, schedule: str, is_statutory: bool, route: str
) -> tuple[str, str]:
    rhythm = [timing.recurrence, *sorted(timing.active_months), starts_on]
    limits = [
        schedule,
        f"-{timing.early}",
        f"+{timing.late}",
        "locked" * timing.locked,
        "statutory" * is_statutory,
        route,
    ]
    return " ".join(map(str, filter(None, rhythm))), " ".join(filter(None, limits))
