"""Who does what, and when: for a week or for a shutdown. All times are local."""

import datetime
from typing import Any, Literal

import msgspec

from pmsp.people.person import Person

_HOUR = datetime.timedelta(hours=1)


class Stretch(msgspec.Struct, frozen=True, gc=False):
    """One person's unbroken work on one job: a row of `schedule.csv`. A wait or a milestone has no person."""

    order: str
    asset: str
    job: str
    craft: str
    person: str
    start: datetime.datetime
    end: datetime.datetime

    @property
    def hours(self) -> float:
        """From its start to its end."""
        return (self.end - self.start) / _HOUR


class TimedJob(msgspec.Struct, frozen=True, gc=False):
    """A job with its times.

    Attributes:
        order: Its identifier.
        asset: Where it is done.
        job: What is done.
        start: When all its crafts start.
        end: When the last of them ends.
        day: The day that it counts for. In a week, that is the one on which its first shift begins.
        after: The orders that it waits for.
    """

    order: str
    asset: str
    job: str
    start: datetime.datetime
    end: datetime.datetime
    day: datetime.date
    after: tuple[str, ...]


class Unseated(msgspec.Struct, frozen=True):
    """A job for which no people were found.

    Attributes:
        order: Its identifier.
        asset: Where it is to be done.
        job: What is to be done.
        day: In a week, the day that it should have had.
        skills: The craft and certificates that are short. Empty if it only waits for another such job.
        why: The cause, as the end of a sentence.
        required: False for a job that may be left out of a week.
    """

    order: str
    asset: str
    job: str
    day: datetime.date | None
    skills: tuple[str, ...]
    why: str
    required: bool = True


class Worker(msgspec.Struct, frozen=True):
    """One person of the roster.

    Attributes:
        name: Such as "Fitters 2" for a member of a pool.
        craft: Their own.
        shifts: The start and end of each time that they are in, within the timetable's days.
    """

    name: str
    craft: str
    shifts: tuple[tuple[datetime.datetime, datetime.datetime], ...]


class Timetable(msgspec.Struct, frozen=True):
    """Jobs with their times and people.

    Attributes:
        start: No work is before this.
        jobs: In order of their starts.
        stretches: In the same order.
        people: Everyone, with or without work, in the roster's order.
        unseated: The jobs that are not in `jobs`.
    """

    start: datetime.datetime
    jobs: tuple[TimedJob, ...]
    stretches: tuple[Stretch, ...]
    people: tuple[Worker, ...]
    unseated: tuple[Unseated, ...] = ()

    @property
    def end(self) -> datetime.datetime:
        """When the last job ends."""
        return max((job.end for job in self.jobs), default=self.start)

    def by_person(self) -> dict[str, list[Stretch]]:
        """Each person's stretches in order of time, by name."""
        found: dict[str, list[Stretch]] = {person.name: [] for person in self.people}
        for stretch in sorted(self.stretches, key=lambda each: each.start):
            if stretch.person:
                found[stretch.person].append(stretch)
        return found


class ChainLink(msgspec.Struct, frozen=True):
    """A job of the chain that sets a shutdown's end.

    Attributes:
        order: Its identifier.
        waits_for: What it could not start before: the end of the chain's previous job, as a "link" or for
            its "people"; its own "earliest" time; or the shutdown's "start".
        idle_hours: How long it waits after that, for a shift.
    """

    order: str
    waits_for: Literal["link", "people", "earliest", "start"]
    idle_hours: float


class Shutdown(msgspec.Struct, frozen=True, kw_only=True):
    """What `plan_shutdown` found.

    Attributes:
        timetable: Who does what, and when.
        bound: No schedule of all the jobs can end before this. None if it found that there is none.
        chain: The jobs that set the end, from the first.
        deadline: The `end` that was asked for.
        late: The orders that miss their own latest start or end.
        fits: Every job has people and keeps its window, and the last ends by the deadline.
        extra_people: If it does not fit its deadline: the fewest with whom a fit was found, as rows to add to
            the roster. Empty if none was found.
        verdict: All that, in sentences.
        seed: As given.
        iterations: The schedules that were tried.
        interrupted: The search was stopped early.
    """

    timetable: Timetable
    bound: datetime.datetime | None
    chain: tuple[ChainLink, ...]
    deadline: datetime.datetime | None
    late: tuple[str, ...]
    fits: bool
    extra_people: tuple[Person, ...]
    verdict: tuple[str, ...]
    seed: int
    iterations: int
    interrupted: bool

    @property
    def hours(self) -> float:
        """From the start to the last job's end."""
        return (self.timetable.end - self.timetable.start) / _HOUR

    def to_dict(self) -> dict[str, Any]:
        """All its attributes, with `end` and `hours`, as JSON values."""
        figures = {"end": self.timetable.end.isoformat(), "hours": self.hours}
        return {"format": "pmsp-shutdown", "version": 1, **figures, **msgspec.to_builtins(self, enc_hook=str)}
