import pytest

from pmsp import Machine, Plant, Resource, check
from pmsp.plants.plant import changed_plant
from pmsp.whatif import tolerance
from tests.support import tiny_plant
from tests.whatif.asking import never_rises, small_list, trials_of


@pytest.mark.parametrize("search", [{}, {"iterations": 1}, {"method": "random"}, {"objective": "peak"}])
def test_more_tolerance_never_gives_a_worse_plan_however_poor_the_search(search, tmp_path):
    answer = tolerance.ask(trials_of(small_list(tmp_path), **search))
    assert answer.labels == ["25% / 5%", "50% / 10% (as given)", "100% / 20%", "100% / 30%"]
    assert never_rises(answer.column("Unevenness"))


def test_each_rows_plan_keeps_to_its_tolerance_and_has_its_figures(tmp_path):
    answer = tolerance.ask(
        trials_of(small_list(tmp_path, tolerance_early="14 days", tolerance_late="4 days"))
    )
    steps = [(7, 2), (14, 4), (28, 8), (42, 12)]
    for (early, late), trial, row in zip(steps, answer.plans.values(), answer.rows, strict=True):
        source = small_list(tmp_path, tolerance_early=f"{early} days", tolerance_late=f"{late} days")
        checked = check(source, trial.plan)
        schedule = checked.schedule
        assert not checked.broken_rules
        assert all(-early <= (change.new - change.old).days <= late for change in schedule.changes)
        assert len(schedule.changes) == row["Moved"]
        hours = [sum(o.hours for o in schedule.work_orders if o.period == week) for week in range(1, 53)]
        assert max(hours) == row["Peak hours"]
    assert answer.rows[-1]["Peak hours"] < answer.rows[0]["Peak hours"]


def test_no_tolerance_at_all_can_still_grow(tmp_path):
    answer = tolerance.ask(trials_of(small_list(tmp_path, tolerance_early="0%", tolerance_late="0%")))
    assert answer.labels == ["0% / 0% (as given)", "50% / 10%", "100% / 20%"]
    assert answer.column("Unevenness")[0] == 100 > answer.column("Unevenness")[1]


def test_a_plants_windows_widen_round_the_cycle_and_locks_hold():
    plant = Plant(
        periods=6,
        resources=[Resource("hours", 1, 10)],
        operations={"service": {"hours": 10}},
        cycles={"K": ["service", *[None] * 5]},
        machines=[
            Machine("Locked", "K", starts=[1]),
            *(Machine(f"M{n}", "K", starts=[1, 2]) for n in range(5)),
        ],
    )
    answer = tolerance.ask(trials_of(plant))
    assert answer.labels == ["Unchanged (as given)", "1 period wider", "2 periods wider"]
    assert answer.column("Over capacity") == [40, 20, 0]
    assert set(answer.plans["tolerance-wider-1"].plan.starts.values()) == {6, 1, 2, 3}
    assert {trial.plan.starts["Locked"] for trial in answer.plans.values()} == {1}
    assert answer.finding.endswith("Every limit is met from the row “2 periods wider” on.")


def test_a_plant_with_no_windows_has_no_tolerance_to_widen():
    plant = tiny_plant(0)
    free = changed_plant(plant, machines=[Machine(m.name, m.cycle) for m in plant.machines])
    answer = tolerance.ask(trials_of(free))
    assert not answer.rows
    assert "may already take any start" in answer.finding
