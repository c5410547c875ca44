"""What was done of one job's saved visits, by rows of completions and by the dates in the list."""

from collections.abc import Container

import msgspec

from pmsp.calendars.recurrence import Once, OnDays, Recurrence, falls_on
from pmsp.jobs.history.saved import ASSUMED, FROM_LIST, STOOD_IN, SavedJob, SavedVisit, SavedVisits, State
from pmsp.jobs.workdays import NO_DAY

_ABOUT = 0.75


class JobHistory:
    """A saved `job` and its `visits`, which closing changes.

    Attributes:
        changed: The visits that have been closed, corrected or opened again.
        is_edited: The list has a next due date that no work done explains.
        is_corrected: One of those had been closed otherwise.
        resume: The list's next due date, where that lies past all saved visits.
        follows_the_plan: The list's next due date is the one that the plan chose.
    """

    def __init__(self, job: SavedJob, visits: list[SavedVisit]) -> None:
        self.job, self.visits = job, visits
        self.changed: list[SavedVisit] = []
        self.resume = NO_DAY
        self.is_edited = self.is_corrected = self.follows_the_plan = False

    @property
    def open(self) -> list[SavedVisit]:
        """The visits still to be done, in order."""
        return [visit for visit in self.visits if visit.is_open]

    @property
    def last_closed(self) -> SavedVisit | None:
        """The visit from which the first open one counts."""
        found = None
        for visit in self.visits:
            if visit.is_open:
                break
            found = visit if visit.state <= State.CANCELLED else found
        return found

    @property
    def last_done(self) -> int:
        """The last day on which the job is known, or taken, to have been done."""
        return max([self.job.last_done, *(visit.done for visit in self.visits if visit.state == State.DONE)])

    def close(self, visit: SavedVisit, state: State, day: int, marks: int = 0, hours: float = 0.0) -> None:
        """Give the visit that state, which may also open it again."""
        if (visit.state, visit.done) != (state, day):
            self.changed.append(visit)
            self.is_corrected |= not visit.is_open
        visit.state, visit.done, visit.hours = state, day, hours
        visit.marks = visit.marks & ~(FROM_LIST | ASSUMED) | marks

    def visit_for(self, day: int, due: int, saved_start: int, given: Container[int]) -> SavedVisit | None:
        """The visit that work on `day` completes, with no id: the one `due` then, or the first open one.

        Work that is reported after the saved plan was made may instead be that of a visit which was taken as
        missed or as done, or whose own day is no longer among those `given`.
        """
        unsure = [v for v in self.visits if v.is_open or v.marks & ASSUMED or v.state == State.MISSED]
        if due and (named := [v for v in unsure if v.day == due] or [v for v in unsure if v.due == due]):
            return named[0]
        visits = self.open
        found = visits[: next((n for n, v in enumerate(visits, 1) if not v.marks & STOOD_IN), len(visits))]
        if day < saved_start:
            closed = [
                v for v in self.visits if State.DONE <= v.state <= State.CANCELLED and not v.marks & ASSUMED
            ]
            found = found if all(visit.done < day or visit.done not in given for visit in closed) else []
            found += [visit for visit in unsure if not visit.is_open and not visit.marks & STOOD_IN]
            found += [visit for visit in closed if visit.done not in given and not visit.marks & STOOD_IN]
            # An old row completes nothing that lay more than an interval from it.
            found = [v for v in found if v.is_open or abs((v.day or v.due) - day) < max(self.job.length, 1)]
        return min(found, key=lambda visit: abs((visit.day or visit.due) - day), default=None)

    def read_dates(self, due: int, done: int, recurrence: Recurrence, start: int, saved: SavedVisits) -> None:
        """Close the visits that the list's next `due` date and last `done` date have left behind."""
        if NO_DAY < done < self.job.last_done:
            self._reopen_after(done)
        known = [
            self.job.last_done,
            *(v.done for v in self.visits if v.state == State.DONE and not v.marks & ASSUMED),
        ]
        new_done = done if done > max(known) and done >= saved.first_start else NO_DAY
        count = None
        if due and due != self.job.next_due:
            self._reopen_from(due)
            implied = NO_DAY if done else self._done_for(due, recurrence, range(saved.start, start))
            count = self._count_before(due, done, implied, recurrence, start)
            self.is_edited = count is None and not (done and _after(recurrence, done) == due)
            new_done = implied if self.is_edited and not done else new_done
        elif done != self.job.last_done and not new_done and not due and self.last_closed is None:
            self.is_edited = True
        visits = self.open
        if count is None:
            count = self._count_up_to(new_done, start) if new_done else self._count_left_behind(due, start)
        while count and visits[count - 1].marks & STOOD_IN and visits[count - 1].day >= start:
            count -= 1
        for visit in visits[:count]:
            self.close(visit, State.DONE, visit.day or visit.due, FROM_LIST | ASSUMED)
        orders = [
            v for v in self.visits if v.state == State.DONE and (not v.marks & STOOD_IN or v.day <= new_done)
        ]
        if new_done and orders and orders[-1].marks & ASSUMED:
            self.close(orders[-1], State.DONE, new_done, FROM_LIST)

    def take_as_done(self, start: int) -> None:
        """Close the visits whose day has passed, for a job whose row has no date to say otherwise."""
        for visit in self.open:
            if NO_DAY < visit.day < start - visit.lasts:
                self.close(visit, State.DONE, visit.day, FROM_LIST | ASSUMED)

    def pass_over(self, start: int) -> None:
        """Missed work needs no making up once a later visit is done."""
        is_made_up = False
        for visit in reversed(self.visits):
            if is_made_up and visit.is_open and NO_DAY < visit.day < start:
                visit.state = State.MISSED
            is_made_up |= visit.state == State.DONE and not visit.marks & STOOD_IN

    def _reopen_from(self, due: int) -> None:
        """A next due date that goes back to a visit which it had closed corrects that."""
        closed = [visit for visit in self.visits if visit.marks & FROM_LIST and visit.due >= due]
        if due < self.job.next_due and closed and closed[0].due == due:
            for visit in closed:
                self.close(visit, State.OPEN, NO_DAY)

    def _reopen_after(self, done: int) -> None:
        """So does a last done date that goes back."""
        self.job = msgspec.structs.replace(self.job, last_done=NO_DAY)
        for visit in (visit for visit in self.visits if visit.marks & FROM_LIST and visit.done > done):
            self.close(visit, State.OPEN, NO_DAY)

    def _count_before(
        self, due: int, done: int, implied: int, recurrence: Recurrence, start: int
    ) -> int | None:
        """How many open visits come before the one that is next `due`. None if the plan has no such date."""
        visits, last = self.open, self.last_closed
        passed = sum(NO_DAY < visit.day < start for visit in visits)
        as_listed = [n for n, visit in enumerate(visits) if due == visit.due]
        orders = [(n, visit) for n, visit in enumerate(visits) if not visit.marks & STOOD_IN]
        as_planned = [n for n, visit in enumerate(visits) if due == visit.turn]
        as_planned += [n for n, visit in orders if due == visit.day]
        counted_on = [
            n + 1
            for n, visit in orders
            if done in (NO_DAY, visit.day) and _after(recurrence, visit.day) == due
        ]
        if last and _after(recurrence, last.done or last.day) == due:
            counted_on.append(0)
        if done > self.last_done and _after(recurrence, done) == due:
            counted_on.append(passed := self._count_up_to(done, start))
        if found := as_listed + as_planned + counted_on:
            count = min(found, key=lambda count: abs(count - passed))
            is_by_chance = count not in as_listed or self.job.schedule == "floating"
            if implied and is_by_chance and count > passed and self._count_up_to(implied, start) < count:
                return None
            self.follows_the_plan = count not in as_listed
            return count
        if any(
            visit.due == due for visit in self.visits if not visit.is_open and visit.state != State.DROPPED
        ):
            return 0
        is_later = due > max(self.job.next_due, visits[0].due if visits else NO_DAY)
        origins = filter(None, (self.job.origin, self.job.next_due))
        if (
            is_later
            and not isinstance(recurrence, Once)
            and any(falls_on(recurrence, each, due) for each in origins)
        ):
            self.resume = due
            return sum(visit.due < due - recurrence.length / 2 for visit in visits)
        return None

    def _done_for(self, due: int, recurrence: Recurrence, since: range) -> int:
        """The day of work from which `due` counts, if it lies in the days `since` the saved plan's start."""
        if isinstance(recurrence, OnDays) or not (visits := self.open):
            return NO_DAY
        day = recurrence.step(due, -1)
        has_moved_on = due - min(visits[0].due, visits[0].day or due) > recurrence.length / 4
        return day if has_moved_on and self.last_done < day and day in since else NO_DAY

    def _count_left_behind(self, due: int, start: int) -> int:
        """How many visits have had their day, and lie most of an interval before an edited `due` date."""
        last = due - _ABOUT * self.job.length if self.is_edited else NO_DAY
        return sum(NO_DAY < visit.day < start and visit.due <= last for visit in self.open)

    def _count_up_to(self, done: int, start: int) -> int:
        """How many open visits are done if the last was on that day: those planned by then, or one."""
        days = [visit.day or visit.due for visit in self.open]
        count = sum(day <= done for day in days)
        if (
            count
            and count < len(days)
            and days[count] < start
            and days[count] - done < done - days[count - 1]
        ):
            return count + 1
        last = self.last_closed
        is_that_one = (
            last and last.marks & ASSUMED and (not days or abs(done - last.day) < abs(days[0] - done))
        )
        return count or int(not is_that_one)


def _after(recurrence: Recurrence, day: int) -> int:
    return NO_DAY if isinstance(recurrence, OnDays) or not day else recurrence.step(day, 1)
