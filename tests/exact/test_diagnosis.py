"""What a planner is told when the limits are not met."""

import numpy as np
import pytest
from msgspec.structs import replace

from pmsp import Machine, Plant, Resource, solve
from pmsp.solving.exact import diagnosis
from tests.exact.cases import SCALES, pumps
from tests.support import enumerated_best, tiny_plant

pytestmark = pytest.mark.sanitize

PROVEN = "No plan can meet the limits: this is proven."


def told(plant, method="auto"):
    plan = solve(plant, method, iterations=20)
    assert not plan.feasible
    assert not plan.optimal
    return plan.notes, plan.details


def test_too_much_work_in_all():
    notes, details = told(pumps(5, 10))
    assert notes[0] == PROVEN
    assert "at least 50 h in periods 1 to 4, against a capacity of 40 h in all" in notes[1]
    assert "P1, P2, P3, P4 and P5" in notes[1]
    assert "possible is 10 h in every period" in notes[2]
    assert (details["infeasibility"], details["extra_capacity"]) == ("proven", {"hours": 10})


def test_locked_work_names_its_period():
    notes, _ = told(pumps(2, 15, starts=[1], base=2))
    assert "at least 22 h in period 1, against a capacity of 15 h" in notes[1]
    assert "P1 and P2, on a base load of 2 h" in notes[1]


def test_a_machine_that_fits_nowhere():
    notes, details = told(pumps(1, [7, 8, 7, 7]))
    assert notes[1].startswith("P1 fits at none of its allowed starts")
    assert "10 h in period 2, against a capacity of 8 h" in notes[1]
    assert details["extra_capacity"] == {"hours": 2}


def test_windows_that_crowd_some_periods():
    notes, _ = told(pumps(3, 12, periods=8, starts=[1, 8]))
    assert "at least 30 h in periods 1 and 2, against a capacity of 24 h in all" in notes[1]


def test_limits_that_fail_only_together():
    plant = Plant(
        periods=2,
        resources=[Resource("fitters", 1, [10, 30]), Resource("crane", 1, [30, 10])],
        operations={"lift": {"fitters": 10, "crane": 10}},
        cycles={"K": ["lift", None]},
        machines=[Machine(name, "K") for name in "ABC"],
    )
    notes, _ = told(plant)
    assert "cannot be met together" in notes[1]
    assert "fitters in period 1; crane in period 2" in notes[1]


def test_work_that_cannot_be_split():
    notes, details = told(pumps(5, 15))
    assert notes[0] == PROVEN
    assert details["extra_capacity"] == {"hours": 5}


def test_not_found_is_not_called_proven(monkeypatch):
    """Sizes 4, 4, 4, 2 and 2 fill two periods of 8, but not periods of 7 and 9."""
    plant = Plant(
        periods=2,
        resources=[Resource("hours", 1, [7, 9])],
        operations={"job": {"hours": 1}},
        cycles={"K": ["job", None]},
        machines=[Machine(f"M{n}", "K", size) for n, size in enumerate([4, 4, 4, 2, 2])],
    )
    assert told(plant)[1]["infeasibility"] == "proven"
    monkeypatch.setattr(diagnosis, "can_branch", lambda _: False)
    notes, details = told(plant)
    assert "it is not proven that there is none" in notes[0]
    assert "over the limit for hours in period" in notes[1]
    assert (details["infeasibility"], details["extra_capacity"]) == ("not proven", {"hours": 1})


def test_a_weak_method_is_told_that_a_plan_exists():
    notes, details = told(pumps(2, [0, 0, 10, 10]), "stagger")
    assert details["infeasibility"] == "disproven"
    assert "one within them exists" in notes[0]


@pytest.mark.parametrize("method", ["auto", "random"])
def test_the_verdict_is_true_and_the_extra_capacity_suffices(method):
    verdicts = set()
    for seed in range(48):
        plant = tiny_plant(seed, scale=SCALES[seed % 4])
        details = solve(plant, method, iterations=1).details
        verdicts.add(verdict := details.get("infeasibility"))
        assert (verdict == "proven") == (enumerated_best(plant)[0] > 0)
        if verdict == "proven":
            extra = details["extra_capacity"]
            raised = [
                replace(r, capacity=np.add(r.capacity, extra[r.name]).tolist()) if r.name in extra else r
                for r in plant.resources
            ]
            parts = {name: getattr(plant, name) for name in ("periods", "operations", "cycles", "machines")}
            assert enumerated_best(Plant(resources=raised, **parts))[0] == 0
    assert {None, "proven"} <= verdicts
