import pytest

from pmsp import Machine, Plant, Resource
from pmsp.whatif import moves
from tests.jobs.helpers import job_list
from tests.support import enumerated_best, reference_rank, tiny_plant
from tests.whatif.asking import never_rises, small_list, trials_of


def four_alike(capacity=None, **fields):
    return Plant(
        periods=4,
        resources=[Resource("hours", 1, capacity)],
        operations={"service": {"hours": 10}},
        cycles={"K": ["service", None, None, None]},
        machines=[Machine(f"M{n}", "K", **fields) for n in range(4)],
    )


@pytest.mark.parametrize("objective", ["variance", "peak"])
@pytest.mark.parametrize("seed", range(8))
def test_each_row_is_the_best_plan_within_its_limit(seed, objective):
    plant = tiny_plant(seed, current=True)
    answer = moves.ask(trials_of(plant, objective=objective, iterations=300), [0, 1, 2])
    for limit, trial in zip([0, 1, 2, None], answer.plans.values(), strict=True):
        found = reference_rank(plant, trial.plan.starts, objective)
        assert found == pytest.approx(enumerated_best(plant, objective, limit), abs=1e-6)
        assert trial.moved == sum(trial.plan.starts[m.name] != m.current for m in plant.machines)
        assert limit is None or trial.moved <= limit


@pytest.mark.parametrize("search", [{"iterations": 1}, {"method": "random"}, {"objective": "peak"}])
def test_more_moves_never_give_a_worse_plan_however_poor_the_search(search, tmp_path):
    answer = moves.ask(trials_of(small_list(tmp_path), **search), range(1, 24, 2))
    assert never_rises(answer.column("Unevenness"))
    assert answer.column("Unevenness")[-1] < 100


def test_a_plant_with_no_current_starts_moves_from_all_aligned():
    answer = moves.ask(trials_of(four_alike(capacity=20), hours_per_person=10))
    assert answer.labels == ["None (before)", "1", "2", "Any number"]
    assert answer.column("Peak hours") == [40, 30, 20, 10]
    assert answer.column("People") == [4, 3, 2, 1]
    assert answer.column("Over capacity") == [20, 10, 0, 0]
    # The variances are 300, 150, 50 and 0.
    assert answer.column("Unevenness") == pytest.approx([100, 70.71, 40.82, 0], abs=0.01)
    assert answer.finding.endswith(
        "Moving only 2 assets brings 59% of that gain. Every limit is met from the row “2” on."
    )


def test_a_limit_below_the_moves_that_the_rules_force_is_raised_to_them():
    answer = moves.ask(trials_of(four_alike(starts=[2, 3], current=1)), [1, 2])
    assert answer.labels == ["None (before)", "4", "Any number"]
    assert "4 assets must move" in answer.assumptions[0]


def test_the_usual_limits_are_10_25_50_and_100(tmp_path):
    rows = [f"A{n},Annual,3,2027-06-01" for n in range(101)]
    source = job_list(tmp_path, "\n".join(["Asset,Frequency,Hours,Next due", *rows]))
    answer = moves.ask(trials_of(source))
    assert answer.labels[1:-1] == ["10", "25", "50", "100"]
    assert answer.column("Peak hours")[:4] == [303, 273, 228, 153]


def test_a_list_with_no_dates_has_nothing_to_move_from(tmp_path):
    answer = moves.ask(trials_of(job_list(tmp_path, "Asset,Frequency,Hours\nA,Monthly,2\nB,Annual,3")))
    assert not answer.rows
    assert "no job has a due date" in answer.finding
