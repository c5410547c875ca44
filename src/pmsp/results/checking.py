"""Judging a plan that was made earlier, or changed by hand."""

import math
from dataclasses import replace
from datetime import date

import msgspec

from pmsp.base import choices
from pmsp.base.checks import require_choice, require_range
from pmsp.base.errors import InputError, did_you_mean
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.model.problem import Ints, Model, Objective
from pmsp.model.scoring import score
from pmsp.results.judging import judged
from pmsp.results.plan import Plan, options_in
from pmsp.results.read_back import placed_dates, placed_series
from pmsp.results.replanning import planning_as_saved
from pmsp.results.schedule import BrokenRule
from pmsp.results.sources import Source, model_of
from pmsp.values.cells import UnclearError
from pmsp.values.options import as_date


def check(source: Source, plan: Plan, *, objective: Objective | None = None) -> Plan:
    """Judge a plan against a plant, or against a job list and its rules.

    A job list's plan is judged by its dates, so the list and the rules may have changed since it was made.

    Args:
        source: What the plan is for.
        plan: From `solve` or `Plan.load`.
        objective: By default the one that the plan names.

    Returns:
        The same starts or dates, with fresh figures, `overloads` and `broken_rules`. It belongs to `source`,
        so `write_outputs` takes it. Its bound and notes are kept only if its figures and rules are unchanged.

    Raises:
        InputError: The plan has no start for one of the plant's machines, or a start that does not exist.
    """
    minimised = objective or plan.minimised
    require_choice("objective", minimised, choices.OBJECTIVES)
    history = {name: getattr(plan, name) for name in ("starts", "method", "seed", "interrupted", "seconds")}
    if isinstance(source, JobList) and goes_by_dates(source, plan):
        placed, broken, ids = placed_dates(planning_as_saved(source, plan), plan.dates)
        checked = Plan(**judged(source, placed, minimised, broken, ids), **history)
    elif isinstance(source, JobList):
        options = options_in(model := model_of(source), plan)
        placed = placed_series(planning_of(source), options)
        checked = Plan(**judged(source, placed, minimised, _forbidden_starts(model, options)), **history)
    else:
        options = options_in(model := model_of(source).aiming_at(minimised), plan)
        result, forbidden = score(model, options), _forbidden_starts(model, options)
        checked = replace(
            plan,
            objective=result.objective,
            feasible=result.feasible and not forbidden,
            minimised=minimised,
            overloads=result.overloads,
            broken_rules=forbidden,
            source=source,
            _saved_schedule=None,
        )
    same = (
        (minimised, checked.feasible) == (plan.minimised, plan.feasible)
        and math.isclose(checked.objective, plan.objective, rel_tol=1e-9)
        and (plan.rules and plan.rules.to_dict()) in _rules_of(source, checked)
    )
    if same:
        return replace(
            checked,
            lower_bound=plan.lower_bound,
            optimal=plan.optimal,
            notes=plan.notes,
            details=plan.details,
        )
    return replace(checked, lower_bound=None, optimal=False, notes=(), details={})


def _rules_of(source: Source, checked: Plan) -> list[object]:
    """The list's rules as they were given, and with their pins named."""
    return (
        [source.rules.to_dict(), checked.rules and checked.rules.to_dict()]
        if isinstance(source, JobList)
        else [None]
    )


def goes_by_dates(job_list: JobList, plan: Plan) -> bool:
    """Whether the plan's dates tell its jobs apart. Version 1 cannot, where an asset's share a name."""
    planning = planning_of(job_list)
    named_apart = plan.rules is not None or all(
        key[1] == job.name for key, job in zip(planning.names.keys, planning.listed, strict=True)
    )
    return bool(plan.dates) and named_apart


def _forbidden_starts(model: Model, options: Ints) -> tuple[BrokenRule, ...]:
    return tuple(
        BrokenRule("start", name, "", None, f"Machine {name}: start {options[machine] + 1} is not allowed")
        for machine, name in enumerate(model.machine_names)
        if options[machine] not in model.allowed_options(machine)
    )


def move_visit(jobs: JobList, plan: Plan, *, asset: str, job: str, visit: int, to: date | str) -> Plan:
    """The plan with one visit on another day, judged as by `check`.

    The asset's other work of that day goes with it, and so does the rest of its route. Nothing else moves, so
    the result may break rules: see its `broken_rules`.

    Args:
        jobs: The list that the plan is for.
        plan: It is not changed.
        asset: The visit's asset.
        job: Its job's name.
        visit: Which of the job's visits, from 1, as `WorkOrder.visit` counts them.
        to: Its new first day.

    Raises:
        InputError: The plan has no such visit, or the day is outside the plan.
    """
    planning = planning_as_saved(jobs, plan)
    own = plan.dates.get(asset, {})
    if job not in own:
        raise InputError(f"the plan has no job {asset} / {job}{did_you_mean(job, own)}")
    require_range("visit", visit, 1, len(own[job].visits), whole=True, optional=False)
    try:
        new = as_date(to)
    except UnclearError as error:
        raise InputError(f"to: '{to}' {error}") from None
    if new.toordinal() not in planning.rules.horizon.days:
        raise InputError(f"to: {new} is outside the plan")
    old = own[job].visits[visit - 1]
    dates = {name: dict(each) for name, each in plan.dates.items()}
    moving = [(asset, job)] if planning.rules.move_alone else [(asset, name) for name in own]
    for rows in planning.shared.routes:
        keys = [planning.names.keys[row] for row in rows]
        if any(key in moving and old in own[key[1]].visits for key in keys if key[0] == asset):
            moving += keys
    for other, name in dict.fromkeys(moving):
        found = dates.get(other, {}).get(name)
        if found and old in found.visits:
            visits = list(found.visits)
            visits[visit - 1 if (other, name) == (asset, job) else visits.index(old)] = new
            dates[other][name] = msgspec.structs.replace(found, visits=visits)
    return check(jobs, replace(plan, dates=dates, objective=math.nan))
