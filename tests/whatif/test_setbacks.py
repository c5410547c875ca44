from datetime import date

import pytest

from pmsp import Crew, InputError, Machine, Pin, Plant, Resource, check
from pmsp.whatif import leaver, lost_week
from tests.whatif.asking import crewed_list, trials_of

ONE_WEEK = {"tolerance_early": "2 days", "tolerance_late": "2 days"}


def days_of(trial):
    return sorted(
        day for jobs in trial.plan.dates.values() for dates in jobs.values() for day in dates.visits
    )


def plant(capacity=None):
    return Plant(
        periods=4,
        resources=[Resource("hours", 1, capacity)],
        operations={"service": {"hours": 30}},
        cycles={"K": ["service", None, None, None]},
        machines=[Machine(f"M{n}", "K") for n in range(8)],
    )


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_a_leaver_costs_the_hours_that_no_plan_can_fit(schedule):
    """Eight days of work have the five days of one week."""
    answer = leaver.ask(trials_of(crewed_list(schedule=schedule, **ONE_WEEK)))
    assert answer.labels == ["Nobody", "Fitter (1 of 2)"]
    assert answer.column("Over capacity") == [0, 24]
    assert answer.finding == "With one person fewer, 24 h more do not fit."


def test_a_plan_that_still_fits_without_the_leaver_is_left_alone():
    answer = leaver.ask(trials_of(crewed_list()))
    assert answer.column("Over capacity") == answer.column("Visits moved") == [0, 0]
    assert answer.finding == "One person fewer can do the work."


def test_the_last_person_leaves_all_the_work_undone():
    assert leaver.ask(trials_of(crewed_list(crew=[Crew("fitter", 1)]))).column("Over capacity") == [0, 64]


@pytest.mark.parametrize(
    ("capacity", "over", "assumed"), [(None, 80, True), (90, 40, False), (120, 0, False)]
)
def test_a_leaver_from_a_capacity_or_from_the_people_needed(capacity, over, assumed):
    answer = leaver.ask(trials_of(plant(capacity)))
    assert answer.column("Over capacity") == [0, over]
    assert any("is taken to be" in note for note in answer.assumptions) == assumed


def test_one_crafts_shortage_is_not_met_by_overloading_another():
    """Fitters could level their 80 h only by putting both wiring jobs in one period."""
    source = Plant(
        periods=2,
        resources=[Resource("fitting", 0.001), Resource("wiring", 1)],
        operations={"both": {"fitting": 40, "wiring": 40}, "fit": {"fitting": 40}, "wire": {"wiring": 40}},
        cycles={"A": ["both", None], "B": ["fit", "wire"]},
        machines=[Machine("A", "A"), Machine("B", "B")],
    )
    answer = leaver.ask(trials_of(source))
    assert answer.labels[1] == "fitting (1 of 2)"
    assert (answer.column("Over capacity")[1], answer.column("Assets moved")[1]) == (40, 0)


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
def test_a_lost_weeks_work_goes_elsewhere_within_the_rules(schedule):
    jobs = crewed_list(schedule=schedule)
    trials = trials_of(jobs)
    answer = lost_week.ask(trials, [date(2027, 1, 13)])
    (trial,) = answer.plans.values()
    assert answer.labels == ["None", "Week 2 (11 Jan)"]
    assert (answer.column("Work in it"), answer.column("Left in it")) == ([0, 16], [0, 0])
    assert len(days_of(trial)) == 8
    assert not any(11 <= day.day <= 17 for day in days_of(trial))
    assert check(jobs, trial.plan).feasible
    assert answer.column("Visits moved")[1] == 2 or schedule == "rigid"


def test_a_pinned_visit_is_left_in_the_lost_week():
    jobs = crewed_list(pins=[Pin("P0", "Service", 1, date(2027, 1, 12))])
    answer = lost_week.ask(trials_of(jobs), [2])
    assert answer.column("Left in it") == [0, 8]
    assert answer.finding.endswith("8 hours cannot leave it.")


def test_a_plant_loses_a_period():
    answer = lost_week.ask(trials_of(plant()), [3])
    assert answer.column("Peak hours") == [60, 90]
    assert answer.plans["lost-week-3"].resources[0].after[2] == 0


@pytest.mark.parametrize(("source", "week"), [(plant(), 5), (plant(), date(2027, 1, 4)), (crewed_list(), 5)])
def test_a_week_outside_the_plan_is_refused(source, week):
    with pytest.raises(InputError, match="1 to 4"):
        lost_week.ask(trials_of(source), [week])
