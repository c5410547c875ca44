"""From last week's plan and what was done to this week's."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from time import perf_counter
from typing import TypeVar

import numpy as np

from pmsp import _core
from pmsp.base.choices import FIRST_WEEK
from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.jobs.backlog.backlog import pending_orders, priority_notes
from pmsp.jobs.backlog.filling import Filling
from pmsp.jobs.backlog.order import BacklogOrder
from pmsp.jobs.backlog.room import Room
from pmsp.jobs.backlog.week_visits import week_visits
from pmsp.jobs.history.completion import Completion
from pmsp.jobs.history.last_week import LastWeek
from pmsp.jobs.job_list import JobList
from pmsp.jobs.planning import Planning
from pmsp.jobs.rules import in_force, replaced_by
from pmsp.model.problem import Floats
from pmsp.results.plan import Plan
from pmsp.results.replanning import history_of
from pmsp.results.week_figures import with_week
from pmsp.solving.request import ProgressCallback, Request
from pmsp.solving.solve import solve
from pmsp.solving.visits.stages import solve_job_list
from pmsp.solving.watch import Watch, watching
from pmsp.solving.week.look_ahead import look_ahead

Row = TypeVar("Row", Completion, BacklogOrder)

# Of the time that is left: for a first year, and then for looking past its end.
_YEAR_SHARE = 0.6
_LOOKING_SHARE = 0.6


def plan_week(
    jobs: JobList,
    plan: Plan | None = None,
    *,
    inherit: bool = True,
    done: Iterable[Completion] | None = None,
    backlog: Iterable[BacklogOrder] | None = None,
    reverse_priority: bool | None = None,
    time: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_moves: int | None = None,
    progress: ProgressCallback | None = None,
) -> Plan:
    """Take in what was done, keep what was agreed, and fill the first seven days from the backlog.

    The week begins at the start of the list's rules: `read_jobs(path, start=...)`.

    Args:
        jobs: Today's list.
        plan: The plan before. With None the list is levelled first.
        inherit: A rule that the list leaves at its default is the plan's; with no plan, the schedule is
            "fixed" and the working days are Monday to Friday.
        done: What was done. By default `jobs.done`, and without that the list's dates say.
        backlog: By default `jobs.backlog`. The rules' crews or capacities give the hours to fill.
        reverse_priority: The highest number is the highest priority. By default as in `plan`.
        time: A limit in seconds, as for `solve`; so are `iterations`, `seed` and `threads`.
        iterations: For each search.
        seed: Of the random numbers.
        threads: By default all that are available.
        max_moves: The most assets whose agreed dates may move for a gain. By default none.
        progress: Called now and then with a `Progress`. Returning True stops the search.

    Returns:
        A plan with a `week`, which `write_outputs` writes too. Its history is in the file that it saves.

    Raises:
        InputError: The plan is not this list's or begins after the week, or a backlog has no crew.
    """
    if not isinstance(jobs, JobList):
        raise InputError("a week is planned for a job list, and not for a plant of cycles")
    jobs = _inheriting(jobs, plan) if inherit else jobs
    rules, is_first = in_force(jobs.rules), plan is None
    completions = _rows_of("done", jobs.done if done is None else done, Completion)
    rows = _rows_of("backlog", jobs.backlog if backlog is None else backlog, BacklogOrder)
    request = Request(time=time, iterations=iterations, seed=seed, threads=threads, progress=progress)
    with watching(request, perf_counter()) as watch:
        if plan is None:
            plan = solve(
                jobs,
                time=watch.share(_YEAR_SHARE),
                iterations=iterations,
                seed=seed,
                threads=threads,
                max_moves=max_moves,
                progress=watch.tell,
            )
            watch.interrupted |= plan.interrupted
        history = history_of(jobs, plan)
        if rules.horizon.days.start < history.saved.start:
            began = plan.schedule.period_starts[0]
            raise InputError(Finding("week_before_the_plan", start=rules.horizon.start, began=began))
        last_week = LastWeek(history, rules.horizon.days.start, completions, rows, reverse_priority)
        # The same week again finds the look-ahead done.
        if not (history.saved.log.scorecards and history.saved.stop == rules.horizon.days.stop):
            seconds = None if watch.remaining is None else _LOOKING_SHARE * watch.remaining
            stage = Watch(watch.stage(time=seconds, progress=watch.quietly), perf_counter())
            look_ahead(history, rules, plan, stage)
        if is_first:
            history.stop_before = rules.horizon.days.start
        planning = Planning(history.listed, rules, history, may_gain=bool(max_moves) and not is_first)
        year = solve_job_list(
            jobs, planning, "auto", watch.stage(), plan.minimised, None if is_first else max_moves, plan
        )
        orders = pending_orders(rows or (), last_week.log, planning.workdays)
        visits = list(week_visits(planning, year.dates))
        room = Room(planning, visits, _period_room(planning, year), orders)
        filling = Filling(room)
        filling.take(_core.fill_week(filling.model(), seed))
    year = replace(year, seconds=watch.elapsed, interrupted=watch.interrupted)
    notes = [*last_week.notes, *priority_notes(orders), *jobs.week_notes]
    return with_week(year, planning, last_week, visits, room, None if rows is None else orders, notes)


def _inheriting(jobs: JobList, plan: Plan | None) -> JobList:
    saved = FIRST_WEEK if plan is None else plan.rules.to_dict() if plan.rules else {}
    own = replaced_by(jobs.rules.to_dict())
    taken = {name: value for name, value in saved.items() if name not in own}
    if plan and plan.rules and plan.rules.start != jobs.rules.start:
        rules = in_force(plan.rules)
        for name, limits in (("capacity", rules.capacity.values()), ("budget", [rules.budget])):
            if name in taken and any(isinstance(limit, tuple) for limit in limits):
                raise InputError(Finding("limit_from_another_start", name=name))
    return jobs.with_rules(**taken) if taken else jobs


def _rows_of(name: str, given: Iterable[Row] | None, kind: type[Row]) -> Sequence[Row] | None:
    rows = None if given is None else list(given)
    for number, row in enumerate(rows or (), 1):
        if not isinstance(row, kind):
            raise InputError(f"{name}: item {number} is a {type(row).__name__}, and not a {kind.__name__}")
    return rows


def _period_room(planning: Planning, plan: Plan) -> Floats:
    return np.asarray(planning.series_model.capacity - [load.after for load in plan.schedule.resources])
