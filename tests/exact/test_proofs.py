"""The three methods that prove, against enumeration."""

import pytest

from pmsp import Plan, Plant, generate, solve
from pmsp.base.choices import OBJECTIVES, PROOFS
from pmsp.results.sources import model_of
from pmsp.solving import engine, methods
from pmsp.solving.exact.branching import Brancher
from tests.core.test_solve import EDGES
from tests.exact.cases import SCALES, enumerated_rank, rotating_plant, tiny_job_list, watch
from tests.support import PLANTS, enumerated_best, tiny_plant

pytestmark = pytest.mark.usefixtures("scip_in_process")


def assert_proves(plan, rank, scale=1.0):
    overload, best = rank
    assert plan.feasible == plan.optimal == (overload == 0)
    assert plan.details["status"] == ("infeasible" if overload else "optimal")
    if not overload:
        assert (plan.objective, plan.lower_bound) == pytest.approx(
            (best, best), rel=1e-7, abs=1e-12 * scale**2
        )


@pytest.mark.parametrize("method", PROOFS)
def test_the_papers_smallest_plant(method):
    plan = solve(Plant.load(PLANTS / "paper-5x6.json"), method)
    assert plan.optimal
    assert round(plan.objective, 3) == round(plan.lower_bound, 3) == 458_997.518


@pytest.mark.parametrize("name", ["example-6x12", "paper-10x12"])
def test_exact_proves_the_best_known(name):
    best = Plan.load(PLANTS / "best" / f"{name}.json").objective
    assert_proves(solve(Plant.load(PLANTS / f"{name}.json"), "exact"), (0, best))


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", PROOFS)
def test_tiny_plants_at_every_scale(method, objective, scale):
    first = 10 * SCALES.index(scale)
    for seed in range(first, first + (10 if method == "exact" else 3)):
        plant = tiny_plant(seed, scale=scale)
        assert_proves(solve(plant, method, objective=objective), enumerated_best(plant, objective), scale)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", PROOFS)
def test_a_limit_on_moves(method, objective):
    for seed in range(3):
        plant, most = tiny_plant(seed, current=True), seed % 3
        plan = solve(plant, method, objective=objective, max_moves=most)
        assert_proves(plan, enumerated_best(plant, objective, most))
        assert (
            sum(plan.starts[m.name] != m.current for m in plant.machines) <= most == plan.details["max_moves"]
        )


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", PROOFS)
def test_job_lists(method, objective, tmp_path):
    for seed in range(2):
        jobs = tiny_job_list(tmp_path, seed)
        assert_proves(
            solve(jobs, method, objective=objective), enumerated_rank(model_of(jobs).aiming_at(objective))
        )


@pytest.mark.parametrize("method", PROOFS)
@pytest.mark.parametrize("edge", EDGES)
def test_the_smallest_and_oddest_plants(edge, method):
    plant, best = EDGES[edge]
    assert_proves(solve(plant, method), (0, best))


def branched(plant, objective, max_moves=None, **options):
    """From the first allowed plan and with no bound, so that the search has everything to find."""
    model = model_of(plant).aiming_at(objective, max_moves)
    problem = engine.compile_model(model)
    first = model.current.copy()
    for machine in (first < 0).nonzero()[0]:
        first[machine] = model.allowed_options(machine)[0]
    best, complete = Brancher(model, problem, 0, watch(), nodes=None, **options).branch(first)
    assert complete
    return problem.score(best)


@pytest.mark.sanitize
@pytest.mark.parametrize("max_moves", [None, 1])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_general_search_alone(objective, max_moves):
    for seed in range(100):
        plant = tiny_plant(seed, current=max_moves is not None)
        expected = enumerated_best(plant, objective, max_moves)
        assert branched(plant, objective, max_moves) == pytest.approx(expected, abs=1e-6)


@pytest.mark.sanitize
@pytest.mark.parametrize(
    ("objective", "cycles", "tiny"),
    [("variance", 1, False), ("variance", 1, True), ("variance", 2, False), ("peak", 1, False)],
)
def test_breaking_symmetry_loses_no_optimum(objective, cycles, tiny):
    for seed in range(50):
        plant = rotating_plant(seed, cycles=cycles)
        assert branched(plant, objective, tiny=tiny) == pytest.approx(
            enumerated_best(plant, objective), abs=1e-9
        )


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_exact_by_the_compact_scip_model(objective, monkeypatch):
    monkeypatch.setattr(methods, "can_branch", lambda _: False)
    plants = [*map(tiny_plant, range(3)), generate(4, 5, 3, types=2)]
    plans = [solve(plant, "exact", objective=objective, time=60) for plant in plants]
    for plant, plan in zip(plants, plans, strict=True):
        assert_proves(plan, enumerated_best(plant, objective))
    assert any(plan.details["prover"] == "SCIP" for plan in plans)


@pytest.mark.parametrize("method", ["minlp", "milp"])
def test_scip_is_cold_unless_asked_and_reports_its_figures(method):
    plant = generate(3, 4, 3)
    cold = solve(plant, method)
    assert "warm_start_accepted" not in cold.details
    assert solve(plant, method, initial=cold).details["warm_start_accepted"]
    assert cold.details["binaries"] >= 3 * 4 * 4
    assert cold.details["memory_mb"] > 0
    assert f"{cold.details['variables']:,} variables" in cold.notes[-1]
