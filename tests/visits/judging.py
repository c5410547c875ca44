"""Where the product and the reference disagree about a plan."""

import itertools
import math
import random
import statistics
from collections import Counter
from dataclasses import replace

import msgspec
import pytest

import pmsp
from tests.visits.random_lists import days_of, listed, random_list, tiny_list
from tests.visits.reference import DAY, Site, faults_of, keeps_shared_rules, key_of

# The notes that may stand in for a rule. Each must name the job or the asset.
EXCUSES = {
    "tolerance": ("outside its tolerance",),
    "gap": ("outside its tolerance",),
    "closed day": ("Locked inside a no-work period", "to a closed day", "on a closed day"),
    "shutdown": ("Needs a shutdown, and no --shutdown",),
    "lock": ("gives way to a closed day or a shutdown",),
    "visits": ("number of visits",),
    "stops": ("Stopped on more days", "number of visits"),
}


def solved(job_list, seed, **more):
    objective = "peak" if seed % 5 == 0 else "variance"
    return pmsp.solve(job_list, seed=seed, threads=1, objective=objective, **{"iterations": 150} | more)


def unexcused(site, plan):
    """The reference's faults that no note of the plan accounts for."""
    return [fault for fault in faults_of(site, *days_of(plan)) if not _is_excused(fault, plan)]


def _is_excused(fault, plan):
    name = f"{fault.asset} / {fault.job}" if fault.job else fault.asset
    notes = [note for note in plan.schedule.warnings if name in note]
    return any(words in note for words in EXCUSES.get(fault.rule, ()) for note in notes)


def is_valid_as_due(site):
    """Whether the list needs no levelling at all to keep every rule."""
    if not all(job.next_due and job.next_due >= site.start for job in site.jobs):
        return False
    return not faults_of(site, {key_of(job): site.due_from(job, job.next_due) for job in site.jobs}, {})


def complaints(seed, tally=None):
    """Pairs of what is wrong with the product's plan for this seed's list, and the details."""
    tally = Counter() if tally is None else tally
    jobs, rules = random_list(seed)
    site = Site(jobs, rules)
    try:
        job_list = listed(jobs, rules)
        plan = solved(job_list, seed)
    except pmsp.InputError as error:
        tally["refused"] += 1
        if is_valid_as_due(site) or "blocked on every day" not in str(error):
            yield "refused", error
        return
    tally["feasible" if plan.feasible else "infeasible"] += 1
    faults = unexcused(site, plan)
    if plan.feasible:
        yield from ((f"feasible, but breaks: {fault.rule}", fault) for fault in faults)
    elif is_valid_as_due(site):
        yield "infeasible, but valid as due", plan.broken_rules or plan.overloads
    elif not faults_of(site, *days_of(plan)) and all(job.next_due for job in jobs):
        yield "infeasible, but breaks nothing", plan.broken_rules or plan.overloads
    yield from _wrong_figures(site, plan)
    yield from _disagreements(listed(jobs, rules), plan)
    if plan.feasible and plan.work_orders:
        rng = random.Random(seed)
        yield from _missed_by_check(site, job_list, plan, rng)
        yield from rng.choice([_after_a_pin, _after_a_replan])(site, job_list, plan, rng)


def _wrong_figures(site, plan):
    days = days_of(plan)[0]
    loads = {load.name: load.after for load in plan.schedule.resources}
    if any(loads[craft] != pytest.approx(own) for craft, own in site.period_loads(days).items()):
        yield "loads", loads
    lost = sum(stop.cost for line in plan.schedule.lines for stop in line.after)
    if plan.feasible and not math.isclose(lost, site.lost_production(days)):
        yield "lost production", lost
    rows = {(job.asset, job.name, job.craft): job for job in site.jobs}
    expected = Counter(
        (*row, day, site.work_days(job, day)[-1]) for row, job in rows.items() for day in days[key_of(job)]
    )
    found = Counter((o.asset, o.job, o.craft, o.date, o.end) for o in plan.work_orders)
    if found != expected:
        yield "work orders", (found - expected, expected - found)
    for order in plan.work_orders if plan.feasible else ():
        if not order.earliest <= order.date <= order.latest:
            yield "outside its own window", order


def _disagreements(job_list, plan):
    checked = pmsp.check(job_list, plan)
    if checked.feasible != plan.feasible:
        yield "check gives another verdict", checked.broken_rules or plan.broken_rules
    elif not math.isclose(checked.objective, plan.objective, abs_tol=1e-9):
        yield "check gives another objective", (checked.objective, plan.objective)
    elif checked.dates != plan.dates:
        yield "check gives other dates", checked.dates


def with_visits(plan, key, visits):
    """The plan with other days for one job, as if its file had been edited."""
    asset, job = key
    own = plan.dates[asset] | {job: msgspec.structs.replace(plan.dates[asset][job], visits=visits)}
    return replace(plan, dates=plan.dates | {asset: own})


def _missed_by_check(site, job_list, plan, rng):
    days, firsts = days_of(plan)
    for order in rng.choices(plan.work_orders, k=3):
        key, day = (order.asset, order.job), order.date + rng.choice([-20, -8, -3, -1, 1, 2, 5, 9]) * DAY
        visits = sorted([*days[key][: order.visit - 1], day, *days[key][order.visit :]])
        checked = pmsp.check(job_list, with_visits(plan, key, visits))
        for fault in faults_of(site, days | {key: visits}, firsts) if checked.feasible else ():
            if not _is_excused(fault, checked):
                yield f"check misses: {fault.rule}", (fault, order.date, day)


def _after_a_pin(site, job_list, plan, rng):
    order = rng.choice(plan.work_orders)
    rules = dict(site.rules) | {"pins": [pmsp.Pin(order.asset, order.job, order.visit, order.date)]}
    try:
        pinned = solved(listed(site.jobs, rules), rng.randrange(1, 5))
    except pmsp.InputError as error:
        yield "a pin on a planned day is refused", error
        return
    if pinned.feasible:
        yield from (
            (f"pinned, breaks: {f.rule}", (f, order)) for f in unexcused(Site(site.jobs, rules), pinned)
        )
    yield from ((f"pinned: {what}", how) for what, how in _disagreements(pinned.source, pinned))


def _after_a_replan(site, job_list, plan, rng):
    stays = plan.schedule.single_visits and any(job.next_due for job in site.jobs)
    again = solved(job_list, 1, initial=plan, max_moves=0 if stays else None)
    if not again.feasible:
        yield "a feasible plan is re-planned into an infeasible one", again.broken_rules or again.overloads
    yield from (
        (f"re-planned, breaks: {fault.rule}", fault)
        for fault in unexcused(site, again)
        if fault.rule != "stops"
    )
    yield from ((f"re-planned: {what}", how) for what, how in _disagreements(job_list, again))
    if stays and days_of(again)[0] != days_of(plan)[0]:
        yield "moved under max_moves=0", days_of(again)[0]


def every_plan(site):
    """Each plan of a tiny list that keeps every rule."""
    choices = []
    for job in site.jobs:
        alone = Site([job], site.rules)
        tuples = itertools.combinations(
            filter(site.is_open, site.days), len(site.due_from(job, job.next_due))
        )
        choices.append([list(days) for days in tuples if not faults_of(alone, {key_of(job): list(days)}, {})])
    plans = (dict(zip(map(key_of, site.jobs), days, strict=True)) for days in itertools.product(*choices))
    return [plan for plan in plans if keeps_shared_rules(site, plan)]


def unevenness(site, plan, objective):
    """The objective of a list with one craft and no cost. Its weeks all have the same crew."""
    (loads,) = site.period_loads(plan).values()
    return max(loads) if objective == "peak" else statistics.pvariance(loads)


def complaints_by_enumeration(seed, tally=None):
    """As `complaints`, against every plan of a tiny list."""
    tally = Counter() if tally is None else tally
    site, job_list = tiny_list(seed)
    plans = every_plan(site)
    try:
        plan = solved(job_list, seed, iterations=1000)
    except pmsp.InputError as error:
        tally["refused"] += 1
        if plans:
            yield "refused", error
        return
    tally["feasible" if plans else "infeasible"] += 1
    if not plan.feasible:
        if plans:
            yield f"a plan exists, but none was found ({plan.details['infeasibility']})", plans[0]
        return
    if not plans or faults_of(site, *days_of(plan)):
        yield from ((f"feasible, but breaks: {fault.rule}", fault) for fault in unexcused(site, plan))
        return
    ranks = [(site.lost_production(each), unevenness(site, each, plan.minimised)) for each in plans]
    own = site.lost_production(days_of(plan)[0]), plan.objective
    best = min((round(lost, 6), value) for lost, value in ranks)
    if own != pytest.approx(best, abs=1e-5):
        yield "not the best " + ("level" if own[0] == pytest.approx(best[0]) else "stops"), (own, best)
    least = min(value for _, value in ranks)
    if plan.lower_bound > least + 1e-6 or (plan.optimal and own != pytest.approx(best, abs=1e-5)):
        yield "a false bound", (plan.lower_bound, plan.optimal, least)
    if plan.details["least_peak"]["Fitter"] > min(unevenness(site, each, "peak") for each in plans) + 1e-6:
        yield "a false least peak", plan.details
