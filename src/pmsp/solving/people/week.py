"""Who does a week's jobs, and when."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from time import perf_counter

import msgspec

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.people.clock import DAY
from pmsp.people.network import Network, network_of
from pmsp.people.person import Person, key_of
from pmsp.people.roster import Roster
from pmsp.people.task import Task
from pmsp.people.timetable import Timetable
from pmsp.solving.people.model import Model
from pmsp.solving.people.naming import timetable_of
from pmsp.solving.people.search import Found, own_limits
from pmsp.solving.people.shortages import unseated_jobs
from pmsp.solving.request import Request
from pmsp.solving.watch import watching

# In about nanoseconds on one thread.
_USUAL_WORK = 1.6e9
_CHANGES_A_JOB = 1000
# What naming the people takes afterwards.
_SECONDS_A_JOB = 4e-5


@dataclass(frozen=True)
class WeekJob:
    """A visit or a backlog order that wants people.

    Attributes:
        tasks: Its crafts' rows, all of one order.
        day: Where it should start. A night shift belongs to the day on which it begins.
        other_days: Where else it may, each at a whole price from 0. The sum of prices is kept low.
        rank: None for a required job. An optional one never gives way to one with a higher number.
        apart: The orders that it may not share a day with, such as those of its standby partner.
        fixed_day: By hand: it starts then or not at all, and is required.
        fixed_people: By hand: each is on a row that they are qualified for, and the job is required.
    """

    tasks: Sequence[Task]
    day: date
    other_days: Mapping[date, int] = field(default_factory=dict)
    rank: int | None = None
    apart: Sequence[str] = ()
    fixed_day: date | None = None
    fixed_people: Sequence[str] = ()

    @property
    def is_required(self) -> bool:
        """Whether it is a fault to leave it out."""
        return self.rank is None or self.fixed_day is not None or bool(self.fixed_people)

    @property
    def prices(self) -> dict[date, int]:
        """All its days, with their prices."""
        return {self.fixed_day: 0} if self.fixed_day else {**self.other_days, self.day: 0}


def staff_week(
    jobs: Sequence[WeekJob], people: Sequence[Person], start: date, request: Request, usual_hours: float = 8
) -> Timetable:
    """Give each job a day, times and people. Ctrl-C returns the best week so far.

    In this order, it seats the required work, keeps that work's prices low, and then rank by rank seats the
    most optional work at the lowest prices. Among equal schedules it prefers people's own craft, then an
    asset's work together and by the same people, and then even hours.

    A job that fits one shift is not split. A longer one goes on in later shifts, and each day by which it
    ends later than it could adds 1 to its price. An optional one runs past the week only if it must.

    Args:
        jobs: Days before the start are ignored.
        people: The roster's rows.
        start: The week's first day. The night shift of the day before is not used.
        request: Its time, iterations, seed, threads and progress apply. The objective in its progress is the
            number of jobs that are left out or moved.
        usual_hours: The length of a shift that is left blank, which then begins at 08:00.

    Returns:
        The timetable. Its `unseated` has the day and the missing skills of each job that is left out.

    Raises:
        InputError: A size is past its limit, or links are wrong.
    """
    began, origin = perf_counter(), datetime.combine(start, datetime.min.time())
    last = max([6, *((day - start).days for job in jobs for day in job.prices)])
    longest = max((task.minutes for job in jobs for task in job.tasks), default=0)
    # Enough for a job that gets only an hour a day.
    days = range(start.toordinal(), start.toordinal() + min(last + 2 + longest // 60, limits.TIMED_DAYS))
    roster = Roster(people, days, usual_hours)
    if not roster.names:
        raise InputError("the people table has no rows")
    network = network_of(task for job in jobs for task in _with_fixed_people(job, roster))
    by_order = {job.tasks[0].order: job for job in jobs}
    ordered = [by_order[tasks[0].order] for tasks in network.jobs]
    model = Model(network, roster.teams, days, origin, each_alone=True)
    choices = [
        cell
        for at, job in enumerate(ordered)
        for day, price in sorted(job.prices.items(), key=lambda each: (each[1], each[0] != job.day, each[0]))
        if day.toordinal() in days
        for cell in (at, (day - start).days, price)
    ]
    with watching(request, began) as watch:
        seconds = None if watch.remaining is None else max(0.0, watch.remaining - _SECONDS_A_JOB * len(jobs))
        budget = own_limits(
            request, watch.report, seconds, iterations=_CHANGES_A_JOB * (len(jobs) + 20), work=_USUAL_WORK
        )
        answer = model.compiled().week(
            budget,
            day_starts=model.day_starts().ravel().tolist(),
            ranks=_ranks(ordered, network),
            choices=choices,
            rivals=list(_rivals(ordered)),
        )
    found = Found.of(answer)
    unseated = (
        msgspec.structs.replace(each, required=by_order[each.order].is_required)
        for each in unseated_jobs(model, found, roster, [job.fixed_day or job.day for job in ordered])
    )
    return timetable_of(model, found, roster, unseated, least_end=7 * DAY)


def _with_fixed_people(job: WeekJob, roster: Roster) -> Sequence[Task]:
    """Each goes to a row with room for them: of their own craft, or else one that they may do."""
    tasks = list(job.tasks)
    for name in job.fixed_people:
        if any(key_of(name) in map(key_of, task.technicians) for task in tasks):
            continue
        rows = [at for at, task in enumerate(tasks) if len(task.technicians) < task.crew]
        if not rows:
            raise InputError(f"{tasks[0].order}: its crew has no room for {name}")
        if team := roster.team_of(name):
            rows.sort(
                key=lambda at: (not team.holds(tasks[at].skills).any(), not team.is_of(tasks[at].craft).any())
            )
        tasks[rows[0]] = msgspec.structs.replace(
            tasks[rows[0]], technicians=(*tasks[rows[0]].technicians, name)
        )
    return tasks


def _ranks(jobs: Sequence[WeekJob], network: Network) -> list[int]:
    """From 0 for the required. A job ranks as high as any that waits for it."""
    places = {rank: at for at, rank in enumerate(sorted({job.rank or 0 for job in jobs}), 1)}
    ranks = [0 if job.is_required else places[job.rank or 0] for job in jobs]
    for job in reversed(range(len(jobs))):
        for first in network.before[job]:
            ranks[first] = min(ranks[first], ranks[job])
    return ranks


def _rivals(jobs: Sequence[WeekJob]) -> Iterator[int]:
    limits.require_at_most("links", sum(len(job.apart) for job in jobs), limits.LINKS)
    places = {job.tasks[0].order: at for at, job in enumerate(jobs)}
    pairs = {(at, places[order]) for at, job in enumerate(jobs) for order in job.apart if order in places}
    for pair in sorted(pairs | {(other, at) for at, other in pairs}):
        yield from pair if pair[0] != pair[1] else ()
