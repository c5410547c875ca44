"""The engine's visit search against slow and obvious references."""

import random
from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta
from itertools import product

import numpy as np
import pytest

import pmsp
from bench.visits.lists import EXAMPLE, planted_crew_list, production_list
from pmsp import Crew, Job, JobList, LineCost, Rules, _core
from pmsp.jobs.job_list import planning_of
from pmsp.jobs.visits.series_options import SeriesOptions
from pmsp.jobs.visits.table import VisitTable
from pmsp.jobs.visits.visit_model import build_visit_model
from pmsp.model.visits import BEGINS, GOES_ON
from pmsp.solving.visits.relaxation import least_squares
from pmsp.solving.visits.visit_search import Aims
from tests.visits.outside_check import judge_plan
from tests.visits.reference import DAY, months_on

START = date(2027, 1, 4)
# What a stop beyond the usual counts as where agreed days are kept, in moves of those.
EXTRA_STOP = 1 / 1024


def model_of(jobs):
    """The engine's model, and the day of each visit as it is due."""
    planning = planning_of(jobs)
    table = VisitTable(planning, planning.series_before)
    groups = len(planning.grouping.groups)
    none = SeriesOptions(table, [0] * groups, [False] * groups, keeps_periods=True)
    model = build_visit_model(table, none, table.usual)
    days = np.zeros(model.visit.max() + 1, np.int32)
    days[model.visit] = table.usual - planning.workdays.start
    return model, days


def as_a_later_plan(model, rng, *, keeps_agreed):
    """The model with some days agreed, some work waiting, and room for more stops than the usual."""

    def some(*values):
        return np.array(rng.choices(values, k=len(model.visit)), np.float64)

    usual = np.array([max(stops - rng.randint(0, 2), 1) for stops in model.usual_stops], np.int32)
    return replace(
        model,
        keeps_agreed=keeps_agreed,
        replan_price=some(0, 1, 1)[model.visit],
        delay_price=some(0, 0, 0, 0.25),
        usual_stops=usual,
        most_stops=usual + np.array(rng.choices([2, 3, 99], k=len(usual)), np.int32),
    )


def examined(asset, due, **more):
    return Job(asset=asset, name="Examine", interval="1 month", hours=2, next_due=due, statutory=True, **more)


def mixed_list(rng, **rules):
    jobs = []
    for asset in range(5):
        due = START + timedelta(rng.randrange(14))
        for interval in rng.sample([14, 28, 56], rng.randint(1, 2)):
            shared = {
                "asset": f"A{asset}",
                "name": f"J{interval}",
                "interval": f"{interval} days",
                "next_due": due,
            }
            stopping = {
                "line": f"L{asset % 2}",
                "standby_group": "pair" * (asset < 3),
                "downtime": rng.randint(0, 3),
            }
            for craft in rng.sample(["M", "E"], rng.randint(1, 2)):
                load = {
                    "hours": rng.choice([1, 3, 12, 20]),
                    "cost": rng.randint(0, 90),
                    "critical": asset == 0,
                }
                jobs.append(Job(craft=craft, **shared, **stopping, **load))
    costs = [
        LineCost("L0", 100),
        LineCost("L1", 30),
        LineCost("L1", 0, START + timedelta(20), START + timedelta(21), True),
    ]
    usual = {"start": START, "periods": 8, "working_days": "Mon-Fri", "production": costs, "early_cost": 0.5}
    return JobList.from_jobs(jobs, Rules(crew=[Crew("M", 1)], capacity={"E": 15}, **usual | rules))


def slow_terms(model, visit_days):
    """Each term of the cost, from its definition."""
    days, crafts = visit_days[model.visit], len(model.period_weights)
    load, critical = np.zeros((2, *model.day_targets.shape))
    period_load, period_critical = np.zeros((2, *model.period_targets.shape))
    stops, down, standby = defaultdict(set), defaultdict(float), defaultdict(set)
    level = day_level = clashes = gaps = unsettled = 0
    for order, first in enumerate(days):
        later = [
            d
            for d in range(first + 1, len(model.period_of))
            if model.calendars[model.calendar[order], d] & GOES_ON
        ]
        worked = [first, *later][: model.span[order]]
        for day in worked + worked[-1:] * (model.span[order] - len(worked)):
            hours, craft = model.hours[order] / model.span[order], model.craft[order]
            load[craft, day] += hours
            load[crafts:, day] += hours
            critical[craft, day] += hours * model.critical[order]
            period_load[craft, model.period_of[day]] += hours
            period_critical[craft, model.period_of[day]] += hours * model.critical[order]
            if (line := model.line[order]) >= 0:
                down[line, day] = max(down[line, day], model.downtime[order] / model.span[order])
                clashes += model.line_rates[line, day] < 0
            if model.standby[order] >= 0:
                standby[model.standby[order], day].add(model.asset[order])
        if model.cost_resource >= 0:
            period_load[model.cost_resource, model.period_of[first]] += model.cost[order]
        stops[model.asset[order]].add(first)
        is_first = order == 0 or model.job[order - 1] != model.job[order]
        gap = first if is_first else first - days[order - 1]
        gaps += not is_first and not model.least_gap[order] <= gap <= model.most_gap[order]
        if not is_first and model.legal_gap[order] >= 0:
            gaps += (
                days[order - 1]
                < model.soonest_before.reshape(-1, len(model.period_of))[model.legal_gap[order], first]
            )
        level += model.early_price[order] * max(model.usual_gap[order] - gap, 0)
        unsettled += model.delay_price[order] * max(first - model.earliest[order], 0)
        if first != model.home[order]:
            unsettled += model.replan_price[order]
            day_level += model.move_price[order] + model.distance_price[order] * abs(
                first - model.home[order]
            )

    def overload(loads, crucial, capacity):
        over = np.maximum(loads - capacity, 0)
        return (over + 0.1 * np.maximum(crucial - capacity, 0) + 0.01 * np.minimum(over, crucial)).sum()

    clashes += sum(len(assets) - 1 for assets in standby.values())
    largest = np.bincount(model.visit, model.hours / model.span).max()
    level += model.period_weights @ np.square(period_load - model.period_targets).sum(1)
    level += 25 * model.day_weights @ np.square(np.maximum(load - model.day_ceilings, 0)).sum(1)
    counted = {asset: len(own) for asset, own in stops.items() if model.usual_stops[asset] >= 0}
    too_many = any(count > model.most_stops[asset] for asset, count in counted.items())
    extra_stops = sum(
        max(min(count, model.most_stops[asset]) - model.usual_stops[asset], 0)
        for asset, count in counted.items()
    )
    closed = model.calendars[model.calendar, days] & BEGINS == 0
    return {
        "broken": bool(gaps or too_many or (closed | (days < model.earliest) | (days > model.latest)).any()),
        "overload": overload(load, critical, model.day_capacities)
        + overload(period_load, period_critical, model.period_capacities)
        + 4 * largest * clashes,
        "production": sum(max(model.line_rates[place], 0) * hours for place, hours in down.items()),
        "changes": unsettled + EXTRA_STOP * extra_stops if model.keeps_agreed else extra_stops,
        "level": level + unsettled * (not model.keeps_agreed),
        "day_level": day_level + model.day_weights @ np.square(load - model.day_targets).sum(1),
    }


@pytest.mark.sanitize
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", ["first plan", "moves for a gain", "keeps agreed days"])
def test_a_cost_and_the_change_of_a_move_are_those_of_the_definition(seed, kind):
    rng = random.Random(seed)
    model, before = model_of(mixed_list(rng, schedule=rng.choice(["fixed", "floating"])))
    if kind != "first plan":
        model = as_a_later_plan(model, rng, keeps_agreed=kind == "keeps agreed days")
        # Moving an agreed stop also counts as some lost production, on the engine's own scale.
        stopping = np.isin(model.visit, model.visit[model.line >= 0])
        model = replace(model, replan_price=model.replan_price * ~stopping)
    problem = _core.VisitProblem(model)
    for _ in range(6):
        after = before.copy()
        for visit in rng.sample(range(len(after)), rng.randint(1, 6)):
            after[visit] = min(max(after[visit] + rng.randint(-9, 9), 0), len(model.period_of) - 1)
        cost, change = problem.price_move(before, after)
        old, new = slow_terms(model, before), slow_terms(model, after)
        assert (cost["broken"] > 0, cost["broken"] + change["broken"] > 0) == (
            old.pop("broken"),
            new.pop("broken"),
        )
        for term in old:
            assert cost[term] == pytest.approx(old[term], abs=1e-5), term
            assert change[term] == pytest.approx(new[term] - old[term], abs=1e-5), term
        before = after


@pytest.mark.sanitize
@pytest.mark.parametrize("seed", range(6))
def test_the_shortest_path_is_the_best_placing_of_one_asset(seed):
    rng = random.Random(seed)
    jobs = [
        Job(
            asset=f"A{n}",
            name="J",
            interval="7 days",
            hours=rng.randint(1, 9),
            next_due=START + timedelta(rng.randrange(5)),
        )
        for n in range(4)
    ]
    jobs.append(Job(asset="A0", name="Also", interval="7 days", hours=2, next_due=jobs[0].next_due))
    schedule = rng.choice(["fixed", "floating"])
    rules = Rules(
        start=START,
        periods=3,
        schedule=schedule,
        working_days="Mon-Fri",
        tolerance_late="2 days",
        early_cost=0.1,
    )
    model, start = model_of(JobList.from_jobs(jobs[: 4 + seed % 2], rules))
    problem = _core.VisitProblem(model)

    def total(days):
        cost = problem.price_move(days, days)[0]
        return cost["broken"], cost["level"] + cost["day_level"]

    placings = []
    own = np.flatnonzero(model.asset == 0)
    for choice in product(*(range(model.earliest[visit], model.latest[visit] + 1) for visit in own[:3])):
        placings.append(start.copy())
        placings[-1][own] = choice * (len(own) // 3)
    assert total(problem.shortest_paths(start, 0)) == pytest.approx(min(map(total, placings)))


@pytest.mark.sanitize
@pytest.mark.parametrize("schedule", ["fixed", "floating"])
def test_a_legal_gap_is_broken_exactly_where_the_calendar_says(schedule):
    rules = Rules(start=START, periods=12, schedule=schedule)
    model, _ = model_of(JobList.from_jobs([examined("Lift", date(2027, 1, 31))], rules))
    count, length = len(model.visit), len(model.period_of)
    wide = {"earliest": 0, "latest": length - 1, "least_gap": 1}
    model = replace(model, **{name: np.full(count, day, np.int32) for name, day in wide.items()})
    model = replace(model, calendars=np.full_like(model.calendars, GOES_ON | BEGINS))
    problem, legal, verdicts = _core.VisitProblem(model), np.arange(count, dtype=np.int32), set()
    for first, gap in product(range(20, 34), range(26, 34)):
        days = np.array([first, *range(first + gap, first + gap + count - 1)], np.int32)
        is_late = START + (first + gap) * DAY > months_on(START + first * DAY, 1)
        assert (problem.price_move(days, days)[0]["broken"] > 0) == is_late
        assert (problem.price_move(legal, days)[1]["broken"] > 0) == is_late
        verdicts.add(is_late)
    assert verdicts == {True, False}


def ranked(model, days):
    terms = slow_terms(model, days)
    return terms["broken"], round(terms["changes"], 6), terms["level"] + terms["day_level"]


@pytest.mark.sanitize
@pytest.mark.parametrize("seed", range(8))
def test_the_shortest_path_keeps_legal_gaps_with_the_fewest_changes(seed):
    rng = random.Random(seed)
    jobs = [examined("Lift", date(2027, 1, rng.randint(28, 31)), tolerance_early="4 days")]
    jobs += [
        Job(asset=f"A{n}", name="J", interval="7 days", hours=rng.randint(1, 9), next_due=START + n * DAY)
        for n in range(3)
    ]
    rules = Rules(start=START, periods=9, schedule=rng.choice(["fixed", "floating"]))
    model, start = model_of(JobList.from_jobs(jobs, replace(rules, working_days="Mon-Fri")))
    own = np.flatnonzero(model.asset == model.asset[0])
    # Agreed days that the law may no longer allow.
    home = model.home.copy()
    home[own] += np.array([rng.randint(-4, 0), rng.randint(-1, 2)], np.int32)
    model = replace(model, home=home, keeps_agreed=seed % 2 == 0, replan_price=np.ones(len(home)))
    placings = []
    for choice in product(*(range(model.earliest[order], model.latest[order] + 1) for order in own)):
        placings.append(start.copy())
        placings[-1][model.visit[own]] = choice
    best = min(ranked(model, days) for days in placings)
    assert not best[0]
    found = _core.VisitProblem(model).shortest_paths(start, model.group[own[0]])
    assert ranked(model, found) == pytest.approx(best)


@pytest.mark.sanitize
@pytest.mark.parametrize("seed", range(8))
def test_a_search_that_keeps_agreed_days_fits_the_crew_with_the_fewest_moves(seed):
    rng = random.Random(seed)
    jobs = [
        Job(asset=f"A{n}", name="J", interval="annual", hours=rng.choice([2, 3, 5]), tolerance_early="1 day",
            tolerance_late="1 day", next_due=START + rng.randint(1, 2) * DAY)
        for n in range(6)
    ]  # fmt: skip
    rules = Rules(start=START, periods=1, schedule="fixed", working_days="Mon-Fri", crew=[Crew("", 1)])
    model, start = model_of(JobList.from_jobs(jobs, rules))
    model = replace(model, keeps_agreed=True, replan_price=np.ones(len(jobs)))

    def faults(days):
        hours = np.bincount(days[model.visit], model.hours)
        return np.maximum(hours - 8, 0).sum(), (days != start).sum()

    placings = product(*(range(day - 1, day + 2) for day in start))
    found, *_ = _core.VisitProblem(model).search(
        start, seconds=None, sweeps=300, seed=seed, threads=1, **vars(Aims(only_fits=True)),
        best_loads=np.zeros(model.period_targets.shape), report=lambda *_: False,
    )  # fmt: skip
    assert faults(found) == min(faults(np.array(days)) for days in placings)


@pytest.mark.sanitize
@pytest.mark.parametrize("options", [{}, {"objective": "peak"}, {"max_moves": 2}])
@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_every_stage_ends_no_worse_than_the_list_stands(schedule, options):
    jobs = mixed_list(random.Random(1), schedule=schedule)
    plan = pmsp.solve(jobs, iterations=60, **options)
    figures = pmsp.key_figures(plan)
    assert figures.total.after.over_capacity < figures.total.before.over_capacity
    assert pmsp.check(jobs, plan).objective == pytest.approx(plan.objective)


@pytest.mark.parametrize("lines", [0, 4])
def test_one_seed_gives_one_plan_on_any_number_of_threads(lines):
    jobs = production_list(400, 4, seed=1)
    jobs = jobs if lines else jobs.with_rules(production=())
    one, two, three = (pmsp.solve(jobs, iterations=25, threads=threads).dates for threads in (1, 2, 3))
    assert one == two == three
    assert pmsp.solve(jobs, iterations=25, seed=1).dates != one


@pytest.mark.parametrize("schedule", ["fixed", "floating"])
def test_the_example_passes_the_outside_check(schedule):
    jobs = pmsp.read_jobs(EXAMPLE, start=START, working_days="Mon-Fri", alpha=1, schedule=schedule)
    plan = pmsp.solve(jobs, iterations=300)
    found = judge_plan(EXAMPLE, plan, START, schedule)
    assert (found["broken"], found["people"]) == ([], 13)
    assert found["extra_stops"] <= 0
    assert plan.lower_bound**0.5 < found["spread"] == pytest.approx(plan.objective**0.5, abs=0.06)
    assert found["spread"] < 76


def test_a_planted_plan_is_found_when_the_crews_have_little_to_spare():
    assert pmsp.solve(planted_crew_list(30, 0.02, seed=2), iterations=3000).feasible


@pytest.mark.parametrize("seed", range(10))
def test_the_relaxation_is_the_least_that_spreading_work_over_its_windows_gives(seed):
    rng = np.random.default_rng(seed)
    work, targets = np.triu(rng.integers(0, 9, (6, 6)) * (rng.random((6, 6)) < 0.3)), rng.uniform(0, 9, 6)
    shares = {(a, b): np.eye(6)[a] * work[a, b] for a, b in np.argwhere(work)}
    for _, (a, b) in product(range(100), shares):
        # Pour this work again, into the lowest periods of its window.
        others = (sum(shares.values()) - shares[a, b] - targets)[a : b + 1]
        level = min((np.cumsum(np.sort(others)) + work[a, b]) / np.arange(1, b - a + 2))
        shares[a, b][a : b + 1] = np.maximum(level - others, 0)
    expected = np.square(sum(shares.values()) - targets).sum()
    assert least_squares(work.astype(float), targets) == pytest.approx(expected, rel=1e-6)


@pytest.mark.sanitize
@pytest.mark.parametrize(
    "field", ["visit", "asset", "craft", "span", "line", "calendar", "latest", "home", "legal_gap"]
)
def test_arrays_that_are_out_of_range_or_too_short_are_refused(field):
    model, days = model_of(mixed_list(random.Random(0), schedule="fixed"))
    for wrong in (getattr(model, field) + 10_000, getattr(model, field)[1:]):
        with pytest.raises(ValueError, match="visit model"):
            _core.VisitProblem(replace(model, **{field: wrong}))
    with pytest.raises(ValueError, match="needs a day"):
        _core.VisitProblem(model).price_move(days, days + 10_000)
