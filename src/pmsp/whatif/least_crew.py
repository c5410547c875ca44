"""Proofs that a craft cannot do with fewer people."""

import math
from dataclasses import replace
from time import perf_counter

import numpy as np

from pmsp import _core
from pmsp.base.wording import figure
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.results.sources import model_of
from pmsp.results.views import details
from pmsp.solving import engine
from pmsp.solving.bounds.lower_bounds import LUMP_WORK
from pmsp.solving.bounds.obstacles import Obstacles
from pmsp.solving.request import Request
from pmsp.solving.verdicts import Wording
from pmsp.solving.watch import Watch
from pmsp.whatif.staffing import DayCrew, PeriodCrew
from pmsp.whatif.trials import Trials

_ROUNDING = 1 + 1e-6


def proven_least(trials: Trials, crew: PeriodCrew | DayCrew, enough: int) -> tuple[int, str]:
    """A crew below which no plan exists, whatever the other crafts do, and why one fewer fails."""
    low, high, why = 0, enough, ""
    # Most often the crew in hand is the least, which one proof settles.
    people = enough - 1
    while low < high:
        if reason := _obstacle(trials, crew, people):
            low, why = people + 1, reason
        else:
            high = people
        people = (low + high) // 2
    return low, why


def _obstacle(trials: Trials, crew: PeriodCrew | DayCrew, people: int) -> str:
    source = trials.source
    by_day = isinstance(source, JobList) and planning_of(source).needs_days
    if isinstance(crew, PeriodCrew) and not by_day:
        return _series_obstacle(trials, crew, people)
    hours, period = crew.capacity(people), trials.schedule.period
    peak = details.by_resource(trials.first_plan, "least_peak").get(crew.name, 0)
    work = next(sum(craft.after) for craft in trials.schedule.resources if craft.name == crew.name)
    if peak > hours.max() * _ROUNDING:
        return (
            f"Every plan has a {period} of at least {figure(peak, math.floor)} h, "
            f"and they have at most {figure(hours.max())} h."
        )
    if work > hours.sum() * _ROUNDING:
        return f"The work comes to {figure(work)} h, and they have {figure(hours.sum())} h in all."
    return ""


def _series_obstacle(trials: Trials, crew: PeriodCrew, people: int) -> str:
    """Sharper, but it holds only where whole series shift and each job lies in one period."""
    model = model_of(trials.source)
    capacity = np.full(model.capacity.shape, np.inf)
    capacity[model.resource_names.index(crew.name)] = np.where(
        crew.presence > 0, crew.capacity(people), np.inf
    )
    model = replace(model, capacity=capacity)
    problem = engine.compile_model(model)
    obstacles = Obstacles(model, problem, Wording.of(model))
    if reasons := obstacles.find(np.isfinite(capacity), Watch(Request(), perf_counter()), None):
        return reasons[0]
    lumps = _core.lump_bound(problem, LUMP_WORK)
    return "The largest jobs cannot all be fitted in." if lumps and lumps.overload > 0 else ""
