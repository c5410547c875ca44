import itertools
import math

import pytest

from pmsp import Machine, Plant, Resource
from pmsp.whatif import crew
from tests.jobs.helpers import job_list
from tests.support import allowed_starts, machine_load, per_period, tiny_plant
from tests.whatif.asking import trials_of

HOURS = 4


def people_needed(plant, starts):
    hours = per_period(plant, "base", 0.0)[0]
    hours += sum(machine_load(plant, m, start)[0] for m, start in zip(plant.machines, starts, strict=True))
    return math.ceil(hours.max() / HOURS - 1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_the_smallest_crew_has_a_plan_and_no_plan_needs_fewer(seed):
    plant = tiny_plant(seed, limits=False)
    every_plan = itertools.product(*(allowed_starts(plant, machine) for machine in plant.machines))
    least = min(people_needed(plant, starts) for starts in every_plan)
    answer = crew.ask(trials_of(plant, HOURS, iterations=300))
    (row,) = answer.rows
    assert row["Proven least"] <= least == row["Smallest found"] <= row["Level plan"]
    assert people_needed(plant, answer.plans["crew"].plan.starts.values()) == least
    assert ("No smaller crew can" in answer.finding) == (row["Proven least"] == least)


def test_each_craft_gets_its_crew_and_the_reason(tmp_path):
    rows = [f"M{n},Annual,40,Fitter,2027-06-01,no" for n in range(30)]
    rows += ["Kiln,Annual,100,Electrician,2027-06-01,yes"]
    source = job_list(tmp_path, "\n".join(["Asset,Frequency,Hours,Craft,Next due,Locked", *rows]))
    answer = crew.ask(trials_of(source))
    # Thirty visits have 27 weeks to go to.
    assert answer.cells == [["Fitter", "30", "2", "2", "2", "80"], ["Electrician", "3", "3", "3", "3", "100"]]
    assert answer.finding == "5 people can do the work, against 33 before. No smaller crew can."
    assert answer.assumptions[1].startswith("Electrician, why not 2: Every plan needs at least 100 h")
    assert "Kiln" in answer.assumptions[1]
    assert answer.recipe == "run with --capacity Fitter=80 --capacity Electrician=120"


def test_a_dip_in_capacity_is_a_share_of_the_crew_away():
    plant = Plant(
        periods=4,
        resources=[Resource("hours", 1, [400, 400, 200, 0])],
        operations={"service": {"hours": 40}},
        cycles={"K": ["service", None, None, None]},
        machines=[Machine(f"M{n}", "K") for n in range(5)],
    )
    answer = crew.ask(trials_of(plant))
    assert answer.column("Smallest found") == [2]
    assert answer.plans["crew"].resources[0].after == [80, 80, 40, 0]


def test_a_list_with_no_hours_has_no_crew(tmp_path):
    answer = crew.ask(trials_of(job_list(tmp_path, "Asset,Frequency\nA,Monthly\nB,Annual")))
    assert not answer.rows
    assert "no hours" in answer.finding
