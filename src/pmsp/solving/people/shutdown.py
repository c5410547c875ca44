"""In what order, and by whom, a stop's work is done soonest."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from time import perf_counter
from typing import TypeVar

from pmsp import _core
from pmsp.base import limits
from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.findings import Finding
from pmsp.base.wording import moment
from pmsp.people.clock import DAY, parse_moment
from pmsp.people.network import Network, network_of
from pmsp.people.person import Person, key_of
from pmsp.people.roster import Roster
from pmsp.people.task import Task
from pmsp.people.timetable import Shutdown
from pmsp.solving.people.chain import chain_of
from pmsp.solving.people.extra_people import extra_people
from pmsp.solving.people.model import NEVER, Model
from pmsp.solving.people.naming import timetable_of
from pmsp.solving.people.search import Found, limits_of, own_limits
from pmsp.solving.people.shortages import unseated_jobs
from pmsp.solving.people.verdict import with_verdict
from pmsp.solving.request import ProgressCallback, Request
from pmsp.solving.watch import Watch, watching
from pmsp.values.options import converted

Row = TypeVar("Row", Task, Person)

# In about nanoseconds on one thread.
_USUAL_WORK = 4e9
# What naming the people and finding the chain take afterwards.
_SECONDS_A_STRETCH = 2e-5
_FEWEST_DAYS = 32


def plan_shutdown(
    tasks: Iterable[Task],
    people: Iterable[Person],
    *,
    start: datetime | str,
    end: datetime | str | None = None,
    time: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: ProgressCallback | None = None,
) -> Shutdown:
    """Give a shutdown's jobs their times and people, so that the last ends as soon as it can.

    It stops early at a schedule that ends at the bound. Ctrl-C returns the best one so far.

    Args:
        tasks: Such as the rows of `read_side_table(path, "tasks")`.
        people: Such as the rows of `read_side_table(path, "people")`.
        start: A local date and time, such as "2027-08-09 06:00".
        end: The deadline; a bare date means the end of that day. If it is missed, the fewest extra people are
            sought with whom it is kept.
        time: Seconds for all of it. With neither this nor `iterations`, a fixed budget of work applies.
        iterations: How many schedules to try. Without `time`, a seed gives the same on any number of threads.
        seed: Of the search.
        threads: None uses all that are available.
        progress: Called about 20 times a second, with the best schedule's hours as the objective. Returning
            True stops the search.

    Raises:
        InputError: Jobs wait for each other in a circle, an order, skill or technician is unknown, or a size
            is past its limit. A job that merely finds no people is listed in the timetable as unseated.
    """
    began = perf_counter()
    request = Request(time=time, iterations=iterations, seed=seed, threads=threads, progress=progress)
    origin, deadline = _times(start, end)
    network, people = network_of(_all(Task, tasks)), _all(Person, people)
    with watching(request, began) as watch:
        roster, model, problem, found = _first_schedule(network, people, origin, deadline, watch)
        bound, last = problem.earliest_end(), NEVER if deadline is None else model.minute(deadline)
        reserve = _SECONDS_A_STRETCH * len(found.stretches)
        watch.limit = None if time is None else max(0.0, time - reserve)
        # While it is open whether extra people must be sought, half of the time is kept for that.
        longest = model.longest_chain()
        share = 0.5 if deadline and longest <= last and not found.fits(model, last) else 1.0
        found = _improved(model, problem, found, bound, watch, (0.0, share))
        extra: tuple[Person, ...] = ()
        if share < 1 and not found.fits(model, last) and not watch.interrupted:
            hours = found.end / 60
            extra, fitted = extra_people(
                people, roster, model, last, watch, lambda done: watch.report((1 + done) / 2, 0, hours, False)
            )
            found = fitted._replace(iterations=found.iterations) if fitted and not extra else found
        elif share < 1 and time is not None:
            found = _improved(model, problem, found, bound, watch, (share, 1.0))
        shutdown = Shutdown(
            timetable=timetable_of(model, found, roster, unseated_jobs(model, found, roster)),
            bound=None if bound == NEVER else model.moment(bound),
            chain=chain_of(model, found),
            deadline=deadline,
            late=tuple(
                network.jobs[job][0].order for job in model.lateness(found.starts, found.ends).nonzero()[0]
            ),
            fits=found.fits(model, last),
            extra_people=extra,
            verdict=(),
            seed=seed,
            iterations=found.iterations,
            interrupted=watch.interrupted,
        )
    return with_verdict(shutdown, model.moment(longest))


def _all(kind: type[Row], rows: Iterable[Row]) -> list[Row]:
    found = list(rows)
    if not found or not all(isinstance(row, kind) for row in found):
        raise InputError(Finding("no_rows_given", kind=kind.__name__))
    return found


def _times(start: object, end: object) -> tuple[datetime, datetime | None]:
    parsers = {"start": parse_moment, "end": lambda value: parse_moment(value, ends_day=True)}
    given = converted({"start": start or "", "end": end}, parsers)
    if end is not None and given["end"] <= given["start"]:
        raise InputError(Finding("end_before_start", start=moment(given["start"]), end=moment(given["end"])))
    return given["start"], given.get("end")


def _require_known(network: Network, roster: Roster) -> None:
    """A skill or a name that the roster lacks altogether is more likely a slip than a shortage."""
    known = set(map(key_of, roster.skills))
    unknown: dict[tuple[str, str], dict[str, None]] = {}
    for task in network.tasks:
        for skill in task.skills if task.crew and task.minutes else ():
            if key_of(skill) not in known:
                unknown.setdefault(("unknown_skill", skill), {})[task.order] = None
        for name in task.technicians:
            if not roster.team_of(name):
                unknown.setdefault(("unknown_technician", name), {})[task.order] = None
    findings = [
        Finding(
            code,
            name=name,
            orders=list(orders),
            hint=did_you_mean(name, roster.skills if code == "unknown_skill" else roster.names),
        )
        for (code, name), orders in list(unknown.items())[:8]
    ]
    if findings:
        raise InputError(Finding("indented", parts=findings))


def _first_schedule(
    network: Network, people: Sequence[Person], origin: datetime, deadline: datetime | None, watch: Watch
) -> tuple[Roster, Model, _core.PeopleProblem, Found]:
    """A quick schedule, over days that grow until they hold all the jobs, or more days would not help."""
    days = max(_FEWEST_DAYS, (deadline - origin).days + 2 if deadline else 0)
    last = max(task.earliest or origin for task in network.tasks)
    limits.require_at_most(
        "days from the start to a job's earliest time", (last - origin).days, limits.TIMED_DAYS - 1
    )
    if not any(row.days or row.shift for row in people):
        # Days with no shifts cost nothing, and the quickest placers want room for one job after another.
        days += (
            max((last - origin).days, 0)
            + sum(max(task.minutes for task in job) for job in network.jobs) // DAY
        )
    best = None
    while True:
        days = min(days, limits.TIMED_DAYS)
        roster = Roster(people, range(origin.toordinal() - 1, origin.toordinal() + days))
        if best is None:
            _require_known(network, roster)
        model = Model(network, roster.teams, roster.days, origin)
        problem = model.compiled()
        quick = limits_of(watch.request, watch.quietly, seconds=None, iterations=0, work=None)
        found = Found.of(problem.shutdown(quick, [], 0))
        if best is None or found.unseated < best[3].unseated:
            best = roster, model, problem, found
        if not found.unseated or days == limits.TIMED_DAYS:
            return best
        days *= 6


def _improved(
    model: Model,
    problem: _core.PeopleProblem,
    found: Found,
    bound: int,
    watch: Watch,
    shares: tuple[float, float],
) -> Found:
    """The better of `found` and a search, whose progress runs between the two `shares`."""

    def report(done: float, seconds: float, minutes: float, feasible: bool) -> bool:
        return watch.report(shares[0] + (shares[1] - shares[0]) * done, seconds, minutes / 60, feasible)

    seconds = None if watch.limit is None else max(0.0, shares[1] * watch.limit - watch.elapsed)
    if seconds == 0 or watch.interrupted:
        return found
    budget = own_limits(
        watch.request, report, seconds, iterations=1000 + 200 * len(model.jobs) ** 2, work=_USUAL_WORK
    )
    better = Found.of(problem.shutdown(budget, found.starts.tolist() if shares[0] else [], bound))
    best = min(better, found, key=lambda each: each.grade(model))
    return best._replace(iterations=found.iterations + better.iterations)
