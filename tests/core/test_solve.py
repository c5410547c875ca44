"""`solve`, as a caller sees it."""

import math
import signal

import pytest

from pmsp import GaSettings, InputError, Machine, Plan, Plant, Resource, generate, solve
from pmsp.base.choices import METHODS, OBJECTIVES, SEARCHES
from tests.support import PLANTS, allowed_starts, reference_rank, tiny_plant

PLANT = generate(40, 24, 4)
IMPROVING = [method for method in SEARCHES if method not in ("stagger", "random")]


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", SEARCHES)
def test_the_figures_follow_the_formula(method, objective):
    for seed in range(15):
        plant = tiny_plant(seed)
        plan = solve(plant, method, objective=objective, iterations=3)
        overload, value = reference_rank(plant, plan.starts, objective)
        assert plan.objective == pytest.approx(value, rel=1e-12, abs=1e-12)
        assert plan.feasible == (overload == 0)
        assert sum(each.amount for each in plan.overloads) == pytest.approx(overload)
        assert all(plan.starts[m.name] in allowed_starts(plant, m) for m in plant.machines)


@pytest.mark.parametrize("path", sorted(PLANTS.glob("*.json")), ids=lambda path: path.stem)
def test_the_best_known_plans_score_as_recorded(path):
    best = Plan.load(PLANTS / "best" / path.name)
    plan = solve(Plant.load(path), "anneal", initial=best, iterations=0)
    assert plan.feasible
    assert plan.objective == pytest.approx(best.objective, rel=1e-9)


def pumps(machines, *, periods=2, hours=4.0, weight=1.0, capacity=None, cycle=("check", None)):
    return Plant(
        periods=periods,
        resources=[Resource("hours", weight, capacity)],
        operations={"check": {"hours": hours}},
        cycles={"pump": cycle},
        machines=[Machine(f"P{n}", "pump", **fields) for n, fields in enumerate(machines)],
    )


EDGES = {
    "one machine": (pumps([{}]), 4),
    "one period": (pumps([{}, {}], periods=1), 0),
    "one step": (pumps([{}, {}], cycle=["check"]), 0),
    "all locked": (pumps([{"starts": [2]}] * 3), 36),
    "all idle": (pumps([{}, {}], cycle=[None, None]), 0),
    "no load": (pumps([{}, {}], hours=0), 0),
    "no weight": (pumps([{}, {}], weight=0, capacity=4), 0),
    "no complexity": (pumps([{"complexity": 0}] * 2), 0),
    "largest loads": (pumps([{"complexity": 1e15}], hours=1e15, weight=1e15), 2.5e74),
    "smallest loads": (pumps([{"complexity": 1e-300}] * 2, hours=1e-300), 0),
}


@pytest.mark.parametrize(
    "method", [m if m in ("minlp", "milp") else pytest.param(m, marks=pytest.mark.sanitize) for m in METHODS]
)
@pytest.mark.parametrize("edge", EDGES)
def test_the_smallest_and_oddest_plants(edge, method):
    plant, objective = EDGES[edge]
    plan = solve(plant, method, iterations=20)
    assert plan.feasible
    assert plan.objective == pytest.approx(objective)


def test_with_no_feasible_plan_the_least_overloaded_is_given():
    plan = solve(pumps([{}, {}, {}], capacity=[7, 4]), iterations=20)
    assert not plan.feasible
    assert [(o.resource, o.period, o.load, o.amount) for o in plan.overloads] == [("hours", 1, 8, 1)]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"method": "aneal"}, "did you mean 'anneal'"),
        ({"objective": "max"}, "objective: 'max' is not one of variance, peak"),
        ({"time": -1}, "time: expected a number from 0"),
        ({"time": math.nan}, "time: expected a number from 0"),
        ({"iterations": 1.5}, "iterations: expected a whole number"),
        ({"seed": -1}, "seed: expected a whole number"),
        ({"seed": None}, "seed: expected a whole number"),
        ({"threads": 0}, "threads: expected a whole number from 1 to 256"),
        ({"max_moves": 3}, "nothing has a current start"),
        ({"initial": {"M1": 25}}, "warm start: starts: machine 'M1' has start 25, outside 1 to 24"),
        ({"initial": {"Pump": 1}}, "warm start: starts: the plant has no machine 'Pump'"),
    ],
)
def test_bad_arguments_are_named(arguments, expected):
    with pytest.raises(InputError, match=expected):
        solve(PLANT, **arguments)


@pytest.mark.parametrize(
    "setting",
    [
        {"population": 1},
        {"population": None},
        {"selection": "best"},
        {"mutation_rate": 2},
        {"replacement": -1},
    ],
    ids=str,
)
def test_bad_ga_settings_are_named(setting):
    with pytest.raises(InputError, match=f"^{next(iter(setting))}: "):
        GaSettings(**setting)


def test_the_ga_defaults_are_the_papers_tuned_setting():
    tuned = {"selection": "roulette", "crossover": "uniform", "mutation": "flip"}
    assert GaSettings() == GaSettings(**tuned, crossover_rate=0.93, mutation_rate=0.01, replacement=0.25)


@pytest.mark.parametrize("method", IMPROVING)
def test_a_warm_start_never_ends_worse(method):
    good = solve(PLANT, iterations=200_000)
    assert good.objective < solve(PLANT, method, iterations=1).objective
    assert solve(PLANT, method, iterations=1, initial=good).objective <= good.objective * (1 + 1e-12)


def test_a_warm_start_outlives_changes_to_the_plant():
    starts = {f"M{n}": 7 for n in range(20, 60)}
    plan = solve(PLANT, "anneal", iterations=0, initial=starts)
    assert len(plan.starts) == 40
    assert {plan.starts[f"M{n}"] for n in range(20, 41)} == {7}


def test_progress_ends_at_the_plan_that_is_returned():
    seen = []
    plan = solve(PLANT, time=0.3, progress=seen.append)
    assert [state.done for state in seen] == sorted(state.done for state in seen)
    assert (seen[-1].done, seen[-1].feasible) == (1, True)
    assert seen[-1].objective == pytest.approx(plan.objective)
    assert not plan.interrupted


@pytest.mark.parametrize("method", IMPROVING)
@pytest.mark.parametrize(
    "stop", [lambda _: True, lambda _: signal.raise_signal(signal.SIGINT)], ids=["callback", "ctrl-c"]
)
def test_stopping_keeps_the_best_plan_so_far(method, stop):
    plan = solve(PLANT, method, time=60, progress=stop)
    assert plan.interrupted
    assert plan.objective == pytest.approx(reference_rank(PLANT, plan.starts)[1])


def test_an_error_in_the_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        solve(PLANT, time=60, progress=lambda _: 1 / 0)
