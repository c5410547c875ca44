"""What is proven of a plan of single visits, in figures and in sentences."""

import math
from dataclasses import replace
from datetime import date
from itertools import groupby

import numpy as np

from pmsp.base.findings import Finding
from pmsp.base.wording import counted, figure, listed
from pmsp.jobs.job import label_of
from pmsp.jobs.visits.table import VisitTable
from pmsp.model.problem import Ints
from pmsp.model.visits import VisitModel
from pmsp.results.plan import Plan
from pmsp.results.views.details import least_people
from pmsp.solving.verdicts import Wording
from pmsp.solving.visits.relaxation import find_bounds, find_misfits, find_shortages

_DAYS_NAMED = 8


def with_verdict(plan: Plan, table: VisitTable, model: VisitModel) -> Plan:
    """The plan with its lower bound or, if it is overloaded, with whether any plan could fit."""
    columns, start = table.planning.columns, table.planning.workdays.start
    orders, days = columns.working_days(table.row, model.latest + start)
    last_days = model.latest.copy()
    np.maximum.at(last_days, orders, days - start)
    if plan.overloads:
        return _with_shortfalls(plan, table, model, last_days)
    if not plan.feasible:
        return replace(
            plan,
            notes=(*plan.notes, "No plan that keeps every rule was found."),
            details=plan.details | {"infeasibility": "not proven"},
        )
    bounds, series_model = (
        find_bounds(model, last_days),
        table.planning.series_model.aiming_at(plan.minimised),
    )
    bound = bounds.variance if plan.minimised == "variance" else float(model.peak_weights @ bounds.peaks)
    rounding = 1e-12 * float(model.period_weights @ np.square(model.period_targets).mean(axis=1))
    meets = plan.objective <= bound * (1 + 1e-9) + rounding * (plan.minimised == "variance")
    bound = min(bound, plan.objective)
    # With production or early work priced, the level of the loads is not all that was asked for.
    optimal = meets and not columns.production.lines and not table.planning.rules.early_cost
    peaks = dict(zip(series_model.resource_names, bounds.peaks.tolist(), strict=True))
    plan = replace(
        plan,
        lower_bound=bound,
        optimal=optimal,
        notes=(Wording.of(series_model).gap(series_model, plan.objective, bound, meets), *plan.notes),
        details=plan.details | {"gap": 0.0 if meets else 1 - bound / plan.objective, "least_peak": peaks},
    )
    people = least_people(plan)
    needs = [
        f"{figure(peaks[craft], math.floor)} h" + f" for {craft}" * (len(people) > 1) for craft in people
    ]
    sentence = (
        f"No plan has a peak {series_model.period} below {listed(needs)}, "
        f"and none needs fewer than {counted(sum(people.values()), 'person', 'people')}."
    )
    return replace(
        plan, notes=(*plan.notes, *[sentence] * bool(people)), details=plan.details | {"least_people": people}
    )


def _with_shortfalls(plan: Plan, table: VisitTable, model: VisitModel, last_days: Ints) -> Plan:
    planning = table.planning
    wording = Wording.of(planning.series_model, planning.rules.horizon.period_starts)
    notes = []
    for craft, group in groupby(plan.schedule.shortfalls, key=lambda short: short.craft):
        short = {each.date: each.load - each.available for each in group}
        days = [f"{day} ({figure(hours)} h)" for day, hours in short.items()]
        notes.append(
            f"{craft} is {figure(sum(short.values()), math.ceil)} h short on {counted(len(days), 'day')}: "
            f"{listed(days, _DAYS_NAMED)}."
        )
    proofs = []
    for shortage in find_shortages(model, last_days):
        name = planning.resources.names[shortage.resource]
        first, last = (
            date.fromordinal(planning.workdays.start + day) for day in (shortage.first, shortage.last)
        )
        when = f"on {first}" if first == last else f"from {first} to {last}"
        if not shortage.is_in_days:
            when = f"in {wording.periods(range(shortage.first + 1, shortage.last + 2))}"
        unit = wording.unit_of(name)
        proofs.append(
            f"No plan exists that fits: the tolerances put {figure(shortage.needed, digits=4)}{unit} of "
            f"{name} {when}, "
            f"and there is room for {figure(shortage.capacity, digits=4)}{unit}."
        )
    if misfits := list(
        dict.fromkeys(label_of(planning.jobs[row]) for row in table.row[find_misfits(model, last_days)])
    ):
        proofs.append(
            "No plan exists that fits: no day within the tolerance has the hours that a day of "
            f"{listed(misfits)} takes."
        )
    doubt = Finding("may_yet_fit")
    details = plan.details | {"infeasibility": "proven" if proofs else "not proven"}
    return replace(plan, notes=(*notes, *(proofs or [doubt]), *plan.notes), details=details)
