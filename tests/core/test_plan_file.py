"""Plans saved, loaded and pickled, and the files of earlier releases."""

import json
import math
import pickle

import pytest

from pmsp import InputError, Plan, Plant, solve
from pmsp.cli.main import main
from tests.core.helpers import demo, loaded, saved
from tests.support import DATA, reference_rank


@pytest.fixture
def plan(tmp_path):
    too_tight = [{"name": "hours", "weight": 0.5, "capacity": 40}, {"name": "cost", "weight": 0.5}]
    return solve(loaded(tmp_path, demo(resources=too_tight)), "anneal", seed=7, iterations=5)


def test_the_file_has_the_contracts_fields(plan):
    expected = {"format": "pmsp-plan", "version": 1, "method": "anneal", "seed": 7, "feasible": False}
    expected |= {name: getattr(plan, name) for name in ("objective", "lower_bound", "optimal", "seconds")}
    assert json.loads(plan.to_json()).items() >= (expected | {"starts": plan.starts}).items()


def test_saving_and_pickling_lose_nothing(plan, tmp_path):
    plan.save(tmp_path / "plan.json")
    assert plan.overloads
    for copy in (Plan.load(tmp_path / "plan.json"), pickle.loads(pickle.dumps(plan))):
        assert copy == plan
        assert copy.work_orders == plan.work_orders


def test_another_tools_plan_needs_only_starts(tmp_path):
    plan = Plan.load(saved(tmp_path, {"starts": {"P1": 2}, "solver": "another"}))
    assert plan.starts == {"P1": 2}
    assert math.isnan(plan.objective)
    with pytest.raises(InputError, match="holds only starts"):
        _ = plan.work_orders


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ({}, "the key 'starts' is missing"),
        ({"starts": {"P1": 1.5}}, "starts.*expected a whole number"),
        ({"starts": {}, "version": 4}, "format version 4"),
        ({"starts": {}, "plant": demo(periods=0)}, "plant: periods"),
        (demo(), "expected 'pmsp-plan', found 'pmsp-plant'"),
    ],
)
def test_a_bad_plan_file_is_explained(tmp_path, document, expected):
    with pytest.raises(InputError, match=f"plan.json: .*{expected}"):
        Plan.load(saved(tmp_path, document, "plan.json"))


def test_the_plant_and_plan_of_release_0_1_still_load(tmp_path):
    plant, plan = Plant.load(DATA / "0.1/plant.json"), Plan.load(DATA / "0.1/plan.json")
    assert plant == loaded(tmp_path, demo())
    assert reference_rank(plant, plan.starts) == (0, pytest.approx(plan.objective))
    assert sum(order.hours for order in plan.work_orders) == 2.5 * 32


def test_the_job_list_plan_of_release_0_1_still_loads():
    orders = Plan.load(DATA / "0.1/job-list-plan.json").work_orders
    assert [(order.asset, order.date.isoformat(), order.hours) for order in orders] == [
        ("Pump", "2027-02-01", 3),
        ("Pump", "2027-08-01", 3),
    ]


def test_a_plant_plan_of_release_0_1_keeps_its_dates():
    schedule = Plan.load(DATA / "0.1/dated-plan.json").schedule
    assert [day.isoformat() for day in schedule.period_starts[:2]] == ["2027-01-04", "2027-01-11"]
    assert all(order.date == schedule.period_starts[order.period - 1] for order in schedule.work_orders)


@pytest.mark.parametrize(
    ("jobs", "name", "flags"),
    [
        ("0.1/crafts.csv", "0.1/crafts-plan.json", "--start 2027-01-04 --periods 16 --working-days Mon-Fri"),
        ("0.1/crafts.csv", "0.1/replace-plan.json", "--start 2027-01-04 --periods 16 --nesting replace"),
        ("0.1/names.csv", "0.1/names-plan.json", "--start 2027-01-04 --periods 16"),
        ("0.2/jobs.csv", "0.2/plan.json", ""),
    ],
)
def test_a_stored_plan_opens_whole_and_is_checked_reported_and_improved(jobs, name, flags, tmp_path, capsys):
    stored, plan = json.loads((DATA / name).read_text(encoding="utf-8")), Plan.load(DATA / name)
    orders = [[order.asset, order.job, order.date.isoformat()] for order in plan.work_orders]
    assert orders == [order[:3] for order in stored["schedule"]["work_orders"]]
    jobs, path = str(DATA / jobs), str(DATA / name)
    assert main(["check", jobs, path, *flags.split()]) == 0
    assert capsys.readouterr().out == f"Objective (variance) {stored['objective']:,.10g}: feasible.\n"
    assert main(["report", path, "--out", str(tmp_path)]) == 0
    assert "Pump" in (tmp_path / "report.html").read_text(encoding="utf-8")
    capsys.readouterr()
    assert main(["run", jobs, "--warm-start", path, *flags.split(), "--iterations", "1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] <= stored["objective"] * (1 + 1e-9)
