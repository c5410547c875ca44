"""The least peak and the fewest people that a plan states are never above those of any feasible plan."""

import itertools
import math

import numpy as np
import pytest

from pmsp import Plan, solve
from pmsp.base.choices import OBJECTIVES
from pmsp.model.scoring import score
from pmsp.results.sources import model_of
from pmsp.solving import engine
from pmsp.solving.bounds.lower_bounds import find_bounds
from pmsp.solving.exact.branching import digits_of_plans
from pmsp.solving.request import Request
from pmsp.solving.solve import solve_model
from tests.exact.cases import SCALES, pumps, rotating_plant, tiny_job_list, watch
from tests.support import tiny_plant


def share_of_least_peaks(model):
    """Checks the bounds against every feasible plan, and says how near they come."""
    plans = map(np.array, itertools.product(*map(model.allowed_options, range(model.machines))))
    most = model.machines if model.max_moves is None else model.max_moves
    scores = (score(model, p) for p in plans if np.sum((p != model.current) & (model.current >= 0)) <= most)
    peaks = [each.loads.max(axis=1) for each in scores if each.feasible]
    details = solve_model(model, "auto", Request(threads=1, iterations=20)).details
    if not peaks:
        assert "least_peak" not in details
        return None
    least = np.min(peaks, axis=0)
    bounds = np.array(find_bounds(model, engine.compile_model(model), watch()).peaks)
    assert (bounds <= least * (1 + 1e-12)).all()
    for name, peak in zip(model.resource_names, least, strict=True):
        assert details.get("least_peak", {}).get(name, 0) <= peak * (1 + 1e-9)
        if name in details.get("least_people", {}):
            assert details["least_people"][name] <= math.ceil(peak / details["hours_per_person"])
    return bounds.sum() / least.sum() if least.any() else None


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("kind", ["windows", "few moves", "rotating", "job list"])
def test_no_feasible_plan_has_a_lower_peak(objective, kind, tmp_path):
    def model(seed):
        if kind == "job list":
            return model_of(tiny_job_list(tmp_path, seed)).aiming_at(objective)
        if kind == "rotating":
            return model_of(rotating_plant(seed, cycles=2, base=seed % 2)).aiming_at(objective)
        few = kind == "few moves"
        plant = tiny_plant(seed, scale=SCALES[seed % 4], limits=seed % 3 > 0, current=few)
        return model_of(plant).aiming_at(objective, 1 if few else None)

    shares = [share_of_least_peaks(each) for each in map(model, range(20)) if digits_of_plans(each) < 3.4]
    assert np.mean([share for share in shares if share is not None]) > 0.8


def test_the_planner_is_told_the_least_peak_and_crew(tmp_path):
    plan = solve(pumps(5, None, hours=30))
    assert plan.notes[1] == (
        "No plan has a per-period peak below 60 h, and none needs fewer than 2 people at 40 h a period; "
        "this one needs 2."
    )
    plan.save(tmp_path / "plan.json")
    details = Plan.load(tmp_path / "plan.json").details
    assert (details["least_peak"], details["least_people"]) == ({"hours": 60}, {"hours": 2})


def test_windows_raise_the_least_peak():
    plan = solve(pumps(40, None, periods=8, starts=[1, 2]), iterations=50)
    assert plan.details["least_peak"] == {"hours": 200}
    assert plan.details["least_people"] == {"hours": 5}
