import msgspec
import pytest

from pmsp import InputError, Machine, Plant, Resource
from pmsp.base.wording import figure, percent
from pmsp.results.views.headline import headline
from tests.report.plans import plan_for, workshop


def cards(plan, schedule=None, **options):
    return {card.key: card for card in headline(schedule or plan.schedule, plan, **options).cards}


def test_figures_worked_out_by_hand():
    plan = workshop()
    assert {key: (card.before, card.value) for key, card in cards(plan).items()} == {
        "peak": ("228 h", "93 h"),
        "people": ("7", "4"),
        "over": ("140 h", "10 h"),
        "cost": ("1,150", "950"),
        "moved": ("", "3 of 8"),
        "near": ("", "Not known"),
    }
    top = headline(plan.schedule, plan)
    assert top.verdict == "Work in the busiest week falls from 228 h to 93 h."
    assert top.scope == "8 assets, 9 work orders, 4 weeks from 4 Jan 2027"
    assert "Mechanical in 1 week" in top.alarm


@pytest.mark.parametrize(
    ("details", "ending"),
    [
        ({"infeasibility": "proven"}, "No plan can meet them all (proven)."),
        (
            {"extra_capacity": {"Mechanical": 10.01}},
            "enough to have 10.1 h more for Mechanical in every week.",
        ),
        ({"infeasibility": "not proven", "extra_capacity": ["damaged"]}, "Mechanical in 1 week."),
    ],
)
def test_a_plan_over_its_limits_says_at_once_what_would_mend_it(details, ending):
    plan = workshop(details=details)
    assert headline(plan.schedule, plan).alarm.endswith(ending)


def test_hours_per_person_is_stated_and_settable():
    people = cards(workshop(), hours_per_person=30)["people"]
    assert (people.before, people.value) == ("9", "4")
    assert "30 h per person per week" in people.detail


@pytest.mark.parametrize("hours", [0, -1, float("nan"), float("inf")])
def test_hours_per_person_must_make_sense(hours):
    with pytest.raises(InputError, match="hours per person"):
        cards(workshop(), hours_per_person=hours)


@pytest.mark.parametrize(
    ("figures", "shown"),
    [
        ({}, "Not known"),
        ({"optimal": True}, "The best"),
        ({"lower_bound": 590.0}, "Within 5%"),
        ({"lower_bound": 596.0}, "Within 5%"),  # 4.4%: a promise is never rounded down
        ({"lower_bound": 0.0}, "72.4% or more"),  # a variance of 8,606 before
        ({"lower_bound": 0.0, "objective": 1000.0}, "Not known"),
    ],
)
def test_nearness_claims_only_what_was_proven(figures, shown):
    figures = {"feasible": True, "overloads": ()} | figures
    assert cards(workshop(**figures))["near"].value == shown


def test_job_counts_are_not_turned_into_people():
    plan = workshop()
    counts = [msgspec.structs.replace(plan.schedule.resources[1], unit="jobs")]
    shown = cards(plan, msgspec.structs.replace(plan.schedule, resources=counts))
    assert (shown["peak"].label, shown["peak"].value) == ("Peak jobs", "5 jobs")
    assert shown["people"].value == "Not known"
    assert shown["over"].value == "No limit set"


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
    assert " rises " in headline(plan.schedule, plan).verdict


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
