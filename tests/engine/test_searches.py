"""What every search promises."""

import signal
from dataclasses import replace

import numpy as np
import pytest

from pmsp import GaSettings, Machine, Plant, Resource, generate, solve
from pmsp.model.scoring import score
from pmsp.results.sources import model_of
from pmsp.solving import engine
from pmsp.solving.request import Request
from tests.engine.plants import KINDS, random_model, random_options
from tests.support import PLANTS, enumerated_best, reference_rank, tiny_plant

# A short run of each, in its own kind of iteration.
SHORT = {"auto": 500, "anneal": 500, "ga": 40, "memetic": 3, "tabu": 60, "pso": 3, "aco": 2}
FOR_EVER = 10**12
PLANT = generate(30, 24, 4)

every_search = pytest.mark.parametrize("method", SHORT)


def search(model, method, **request):
    request = {"iterations": SHORT.get(method, 5), "threads": 1, "ga": GaSettings(population=24), **request}
    return engine.search(model, method, Request(**request)).options


def varied_models(machines=14):
    """One of each kind of pattern, among them limits, peaks and limited moves."""
    for seed, kind in enumerate(KINDS):
        model = random_model(kind, seed, machines=machines, limits=seed in (1, 4, 5), free=seed == 0)
        yield replace(
            model,
            current=random_options(model, 9) if seed % 2 else model.current,
            objective="peak" if seed in (2, 5) else "variance",
            max_moves=4 if seed in (1, 3) else None,
        )


def no_worse(rank, other):
    return rank[0] < other[0] - 1e-9 or (rank[0] <= other[0] + 1e-9 and rank[1] <= other[1] * (1 + 1e-9))


@pytest.mark.parametrize("method", [*SHORT, "stagger", "random"])
def test_one_seed_gives_one_allowed_plan_on_any_number_of_threads(method):
    for model in varied_models(machines=40):
        one, *others = (search(model, method, threads=threads) for threads in (1, 2, 5))
        assert all((one == other).all() for other in others)
        assert all(option in model.allowed_options(machine) for machine, option in enumerate(one))
        assert model.max_moves is None or (one != model.current).sum() <= model.max_moves


@pytest.mark.parametrize("types", [1, 40])
def test_threads_change_nothing_on_a_plant_large_enough_for_the_ga_to_use_them(types):
    plant = generate(1500, 52, 4, types=types)
    one, other = (solve(plant, "ga", iterations=8, threads=threads) for threads in (1, 3))
    assert one.starts == other.starts


@pytest.mark.parametrize("method", [*SHORT, "random"])
def test_seeds_differ(method):
    assert (search(model_of(PLANT), method, seed=1) != search(model_of(PLANT), method, seed=2)).any()


@every_search
def test_a_warm_start_never_ends_worse(method):
    for model in varied_models():
        start = search(model, "auto")
        for limit in ({"iterations": 1}, {"time": 0}):
            result = search(model, method, initial=start, seed=1, **limit)
            assert no_worse(score(model, result).rank, score(model, start).rank)


@every_search
def test_no_machine_moves_for_no_gain(method):
    for seed in range(12):
        plant = tiny_plant(seed, current=True)
        objective = "peak" if seed % 2 else "variance"
        starts = solve(plant, method, objective=objective, iterations=SHORT[method], threads=1).starts
        rank = reference_rank(plant, starts, objective)
        for machine in plant.machines:
            if starts[machine.name] != machine.current:
                home = {**starts, machine.name: machine.current}
                assert not no_worse(reference_rank(plant, home, objective), rank)


@every_search
def test_a_level_plant_stays_as_it_is(method):
    machines = [Machine(f"M{start}", "K", current=start) for start in (3, 1, 4, 2, 5)]
    plant = Plant(
        periods=6,
        resources=[Resource("hours", 1)],
        operations={"service": {"hours": 8}},
        cycles={"K": ["service"] + [None] * 5},
        machines=machines,
    )
    assert solve(plant, method, iterations=SHORT[method]).starts == {m.name: m.current for m in machines}


@pytest.mark.parametrize("method", ["memetic", "tabu", "pso", "aco"])
def test_tiny_plants_are_solved(method):
    for seed in range(16):
        plant, objective = tiny_plant(seed), "peak" if seed % 2 else "variance"
        plan = solve(plant, method, objective=objective, iterations=5 * SHORT[method], threads=1)
        best = enumerated_best(plant, objective)
        assert reference_rank(plant, plan.starts, objective) == pytest.approx(best)


@every_search
def test_each_search_beats_the_stagger_rule(method):
    plant = Plant.load(PLANTS / "paper-30x52.json")
    assert solve(plant, method, iterations=8 * SHORT[method]).objective < solve(plant, "stagger").objective


def test_stagger_on_the_worked_example():
    plan = solve(Plant.load(PLANTS / "example-6x12.json"), "stagger")
    assert plan.objective == pytest.approx(2_060_613.80, abs=0.005)


def test_random_draws_every_allowed_start():
    model = random_model("calendars", 0, machines=3)
    plans = np.array([search(model, "random", iterations=None, seed=seed) for seed in range(100)])
    for machine in range(3):
        assert set(plans[:, machine]) == set(model.allowed_options(machine))


@pytest.mark.parametrize("method", ["ga", "memetic", "tabu", "pso", "aco"])
def test_it_stops_after_its_iterations(method):
    assert solve(PLANT, method, iterations=7).details["iterations"] == 7


@every_search
def test_it_stops_when_time_is_up(method):
    plan = solve(PLANT, method, time=0.02, iterations=FOR_EVER)
    assert plan.seconds >= 0.02
    assert not plan.interrupted


@every_search
def test_it_stops_on_convergence(method):
    model = model_of(generate(16, 24, 4))
    requests = (Request(patience=n * SHORT[method], threads=1) for n in (1, 30))
    short, long = (engine.search(model, method, request).details["iterations"] for request in requests)
    assert SHORT[method] <= short < long


def test_convergence_counts_from_the_last_better_plan():
    converged = solve(PLANT, "ga", patience=30)
    last_better = converged.details["iterations"] - 30
    assert solve(PLANT, "ga", iterations=last_better).objective == converged.objective
    assert solve(PLANT, "ga", iterations=last_better - 1).objective > converged.objective


@pytest.fixture
def _keyboard():
    """A job in the background starts with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@every_search
@pytest.mark.usefixtures("_keyboard")
def test_ctrl_c_returns_the_best_plan_so_far(method):
    seen = []

    def press_ctrl_c(progress):
        seen.append(progress.objective)
        if len(seen) == 2:
            signal.raise_signal(signal.SIGINT)
        assert len(seen) <= 2, "the search went on"

    plan = solve(PLANT, method, iterations=FOR_EVER, progress=press_ctrl_c)
    assert plan.interrupted
    assert plan.objective <= seen[-1] * (1 + 1e-9)


def test_an_error_in_the_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        solve(PLANT, "tabu", iterations=FOR_EVER, progress=lambda _: 1 / 0)
