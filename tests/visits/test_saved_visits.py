"""The table of visits in a plan file."""

import json

import pytest

import pmsp
from tests.visits.histories import Life
from tests.visits.small_lists import job, planned


def with_value(*keys, value):
    def damage(table):
        for key in keys[:-1]:
            table = table[key]
        table[keys[-1]] = value

    return damage


def with_a_twin(table):
    table["columns"]["due"][1] = table["columns"]["due"][0]


@pytest.mark.parametrize(
    ("damage", "expected"),
    [
        (lambda table: table.pop("jobs"), "jobs"),
        (lambda table: table["columns"].pop("due"), "due: 0 is no day"),
        (lambda table: table["columns"]["day"].pop(), "a value for each of the 3 visits"),
        (with_value("columns", "day", 1, value="Monday"), "columns"),
        (with_value("columns", "day", 1, value=-5), "day: -5 is no day"),
        (with_value("columns", "due", 1, value=10**8), "due: 100000000 is no day"),
        (with_value("columns", "due", 1, value=10**12), "out of range"),
        (with_value("columns", "due", 1, value=99), "no visit with the id"),
        (with_value("columns", "state", value=[0, 99, 0]), "state: 99 is unknown"),
        (with_value("start", value=0), "start: 0 is no day"),
        (with_value("jobs", 0, 5, value="other"), "no visit with the id"),
        (with_value("jobs", 0, 14, value=10**12), "last_done: 1000000000000 is no day"),
        (with_a_twin, "two visits have the id"),
    ],
)
def test_a_damaged_table_is_refused_by_file_and_field(damage, expected, tmp_path):
    path = tmp_path / "plan.json"
    planned([job("Pump", "01-12", "4 weeks")]).save(path)
    document = json.loads(path.read_text(encoding="utf-8"))
    damage(document["visits"])
    path.write_text(json.dumps(document), encoding="utf-8")
    with pytest.raises(pmsp.InputError, match=f"plan.json: visits.*{expected}"):
        pmsp.Plan.load(path)


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_with_a_history_goes_on_from_its_file_as_from_memory(seed, tmp_path):
    life = Life(seed)
    for _ in range(3):
        life.plan.save(tmp_path / "plan.json")
        life.live_on()
        from_file, life.plan = life.solve(pmsp.Plan.load(tmp_path / "plan.json")), life.solve(life.plan)
        assert from_file.schedule == life.plan.schedule
