from dataclasses import replace

import msgspec
import pytest

from pmsp import InputError, Machine, Plant, Resource
from pmsp.base.wording import figure, percent
from pmsp.results.views.headline import headline
from tests.report.plans import CRAFT, crewed, plan_for, small_plan


def cards(plan, **options):
    return {card.key: card for card in headline(plan, **options).cards}


def test_figures_worked_out_by_hand():
    plan = small_plan()
    assert {key: (card.before, card.value) for key, card in cards(plan).items()} == {
        "peak": ("228 h", "93 h"),
        "people": ("7", "4"),
        "over": ("140 h", "10 h"),
        "cost": ("1,150", "950"),
        "moved": ("", "3 of 8"),
        "near": ("", "Not known"),
    }
    top = headline(plan)
    assert (
        top.verdict == "The plan needs 4 people, against 7 before. The busiest week falls from 228 h to 93 h."
    )
    assert top.scope == "8 assets, 9 work orders, 4 weeks from 4 Jan 2027"
    assert top.alarms[0].endswith("over capacity in 1 week, by 10 h for Mechanical in all.")


@pytest.mark.parametrize(
    ("details", "ending"),
    [
        ({"infeasibility": "proven"}, "No plan can meet them all (proven)."),
        (
            {"extra_capacity": {"Mechanical": 10.01}},
            "A further 10.1 h for Mechanical in every week would be enough.",
        ),
        ({"infeasibility": "not proven", "extra_capacity": ["damaged"]}, "Mechanical in all."),
    ],
)
def test_a_plan_over_its_limits_says_at_once_what_would_mend_it(details, ending):
    plan = small_plan(details=details)
    assert headline(plan).alarms[0].endswith(ending)


def test_a_plan_with_days_crews_and_lines():
    assert {key: (card.before, card.value) for key, card in cards(crewed()).items()} == {
        "people": ("2", "2"),
        "peak": ("44 h", "44 h"),
        "day": ("32 h", "20 h"),
        "over": ("14 h", "4 h"),
        "production": ("2,500", "900"),
        "moved": ("", "2 of 3"),
        "early": ("", "52 h a year"),
        "near": ("", "Not known"),
    }
    assert cards(crewed())["production"].detail == "1,600 saved. 2 line stops, against 2 before."
    assert headline(crewed()).alarms[0].endswith("the crews are 4 h short on 1 day (Fitter).")


@pytest.mark.parametrize(
    ("name", "words"), [("hours", "A further 50 h in"), ("cost", "A further 50 in cost")]
)
def test_a_resource_named_after_its_unit_is_not_named_twice(name, words):
    plant = Plant(
        periods=2,
        resources=[Resource(name, 1, 50)],
        operations={"job": {name: 100}},
        cycles={"K": ["job", None]},
        machines=[Machine("A", "K")],
    )
    (alarm,) = headline(replace(plan_for(plant, {"A": 1}), details={"extra_capacity": {name: 50}})).alarms
    assert words in alarm
    assert f"for {name}" not in alarm


@pytest.mark.parametrize(("peak", "hours", "proven"), [(81, None, True), (80, None, False), (81, 44, False)])
def test_the_fewest_people_are_claimed_only_at_the_hours_for_which_that_is_proven(peak, hours, proven):
    plan = small_plan(details={"least_peak": {"Mechanical": peak, CRAFT: 1}})
    assert ("No plan needs fewer" in cards(plan, hours_per_person=hours)["people"].detail) == proven


def test_hours_per_person_is_stated_and_settable():
    people = cards(small_plan(), hours_per_person=30)["people"]
    assert (people.before, people.value) == ("9", "4")
    assert "30 h per person per week" in people.detail


@pytest.mark.parametrize("hours", [0, -1, float("nan"), float("inf")])
def test_hours_per_person_must_make_sense(hours):
    with pytest.raises(InputError, match="hours per person"):
        cards(small_plan(), hours_per_person=hours)


@pytest.mark.parametrize(
    ("figures", "shown"),
    [
        ({}, "Not known"),
        ({"optimal": True}, "The best"),
        ({"lower_bound": 652.25}, "At the bound"),
        ({"objective": 0.0}, "At the bound"),
        ({"lower_bound": 590.0}, "Within 5%"),
        ({"lower_bound": 596.0}, "Within 5%"),  # 4.4%: a promise is never rounded down
        ({"lower_bound": 0.0}, "72.4% or more"),  # a variance of 8,606 before
        ({"lower_bound": 0.0, "objective": 1000.0}, "Not known"),
    ],
)
def test_nearness_claims_only_what_was_proven(figures, shown):
    figures = {"feasible": True, "overloads": ()} | figures
    assert cards(small_plan(**figures))["near"].value == shown


def test_job_counts_are_not_turned_into_people():
    plan = small_plan()
    counts = [msgspec.structs.replace(plan.schedule.resources[1], unit="jobs")]
    shown = cards(replace(plan, _saved_schedule=msgspec.structs.replace(plan.schedule, resources=counts)))
    assert (shown["peak"].label, shown["peak"].value) == ("Busiest week", "5 jobs")
    assert shown["people"].value == "Not known"
    assert "over" not in shown


def test_a_pure_limit_needs_no_people_and_a_worse_peak_is_admitted():
    plant = Plant(
        periods=2,
        resources=[Resource("hours", 1), Resource("crane", 0, 2)],
        operations={"lift": {"hours": 40, "crane": 1}},
        cycles={"K": ["lift", None]},
        machines=[Machine("A", "K", current=1), Machine("B", "K", current=2)],
    )
    plan = plan_for(plant, {"A": 1, "B": 1})
    people = cards(plan)["people"]
    assert (people.before, people.value) == ("1", "2")
    assert " rises " in headline(plan).verdict


def test_wording_of_numbers():
    assert [figure(v) for v in (0, 0.12345, 12.34, 99.96, 2559.4)] == ["0", "0.123", "12.3", "100", "2,559"]
    shares = (0, 1e-6, 0.004, 0.764, 0.998, 1 - 1e-6, 1, 12.5)
    assert [percent(s) for s in shares] == [
        "0%",
        "under 0.01%",
        "0.4%",
        "76%",
        "99.8%",
        "over 99.99%",
        "100%",
        "1,250%",
    ]
