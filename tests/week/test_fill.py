"""Filling a week from the backlog."""

import random
from collections import Counter
from datetime import date

import pytest

import pmsp
from pmsp import BacklogOrder, Completion, Crew, Job, LineCost
from tests.visits.random_lists import listed, random_list
from tests.visits.reference import DAY, Site
from tests.week.backlogs import WeekToFill, random_backlog

MONDAY = date(2027, 1, 4)
KILN = Job(
    asset="Kiln", name="Inspect", interval="1Y", hours=3, craft="Fitter", next_due="2027-01-07", locked=True
)


def small_week(seed, count):
    rng, (jobs, rules) = random.Random(seed), random_list(seed)
    crew = [Crew("Fitter", rng.randint(1, 3)), Crew("Electrician", rng.randint(1, 2))]
    rules |= {"period": "week", "periods": 6, "crew": crew, "capacity": None}
    site = Site(jobs, rules)
    backlog = random_backlog(rng, site, count)
    plan = pmsp.plan_week(listed(jobs, rules), inherit=False, backlog=backlog, iterations=20, threads=1)
    return WeekToFill(site, backlog, plan.week.orders), plan.week


def shortfall(seed, count):
    """How the week differs from the best."""
    to_fill, week = small_week(seed, count)
    found = sum((to_fill.worth(*each) for each in to_fill.chosen_in(week.orders).items()), Counter())
    best = to_fill.best_worth()
    return [*to_fill.faults(week), *[(found, best)] * (found != best)]


@pytest.mark.parametrize("seed", range(12))
def test_a_small_week_is_the_best_there_is(seed):
    assert shortfall(seed, 16) == []


def week_of(backlog, jobs=(KILN,), plan=None, done=None, reverse=None, **rules):
    rules = {"start": MONDAY, "periods": 8, "crew": [Crew("Fitter", 1)]} | rules
    return pmsp.plan_week(
        listed(jobs, rules), plan, backlog=backlog, done=done, reverse_priority=reverse, iterations=20
    )


def days_of(plan):
    return {order.id: order.date.day for order in plan.week.orders if order.kind == "backlog"}


def repairs(count, **fields):
    return [
        BacklogOrder(f"W{n}", f"A{n}", "Repair", 8, "Fitter", priority=n, **fields)
        for n in range(1, count + 1)
    ]


def test_a_large_backlog_fills_the_week():
    rng, crafts = random.Random(0), ["Fitter", "Electrician", "Welder"]
    sizes = [0.5, 1, 2, 3, 4, 6, 8, 12, 16]
    backlog = [
        BacklogOrder(
            f"W{n}",
            f"A{n % 400}",
            "Repair",
            rng.choice(sizes),
            rng.choice(crafts),
            priority=rng.randint(1, 5),
        )
        for n in range(2000)
    ]
    week = week_of(backlog, crew=[Crew(craft, 17) for craft in crafts]).week
    assert sum(order.hours for order in week.orders) > 0.995 * 51 * 40
    assert all(
        pm + more <= 136 for craft in week.crafts for pm, more in zip(craft.pm, craft.backlog, strict=True)
    )


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"state": "waiting", "status": "WMATL"}, "not ready: WMATL"),
        ({"state": "finished", "status": "COMP"}, "its status is COMP"),
        ({"earliest": "2027-01-11"}, "not before 11 Jan 2027"),
        ({"earliest": "2027-01-09"}, "no working day from its earliest on"),
        ({"hours": 0}, "no hours"),
        ({"hours": 41}, "longer than a week"),
        ({"hours": 1e12}, "longer than a week"),
        ({"hours": 16, "earliest": "2027-01-08"}, "would not end within the week"),
        ({"craft": "Welder"}, "no crew is given for Welder"),
        ({"crew": 2}, "2 people of Fitter"),
        ({"needs_shutdown": True}, "needs a shutdown"),
        ({"hours": 40}, "no room"),
    ],
)
def test_an_order_that_is_left_out_says_why(fields, why):
    order = BacklogOrder(
        **{"order": "W", "asset": "A", "job": "Repair", "hours": 4, "craft": "Fitter"} | fields
    )
    (left,) = week_of([order]).week.left_out
    assert why in left.why


def test_a_blocked_line_keeps_out_all_but_work_that_is_done_while_running():
    filler = Job(
        asset="Filler", name="Oil", interval="1Y", hours=1, craft="Fitter", next_due="2027-09-01", line="L"
    )
    backlog = [BacklogOrder("W1", "filler", "Weld", 2), BacklogOrder("W2", "Filler", "Paint", 2, downtime=0)]
    plan = week_of(backlog, [filler], production=[LineCost("L", 0, MONDAY, MONDAY + 6 * DAY, blocked=True)])
    assert [(order.id, order.why) for order in plan.week.left_out] == [("W1", "L may not stop this week")]


def test_a_capacity_serves_where_there_is_no_crew_and_nothing_is_refused():
    assert len(days_of(week_of(repairs(6), crew=(), capacity=40))) == 4
    with pytest.raises(pmsp.InputError, match="--crew"):
        week_of(repairs(1), crew=())


def test_reversed_priorities_are_said_and_kept():
    first = week_of(repairs(6), reverse=True)
    assert sorted(days_of(first)) == ["W3", "W4", "W5", "W6"]
    assert "priority 6 comes first and 1 last" in first.week.notes[0]
    assert days_of(week_of(repairs(6), plan=first)) == days_of(first)
    assert sorted(days_of(week_of(repairs(6), plan=first, reverse=False))) == ["W1", "W2", "W3", "W4"]


def test_orders_keep_their_days_and_frozen_ones_their_place():
    first, urgent = week_of(repairs(4)), BacklogOrder("U", "B", "Leak", 8, "Fitter", priority=0)
    before, after = days_of(first), days_of(week_of([urgent, *repairs(4)], plan=first))
    assert after == {"U": before["W4"]} | {name: before[name] for name in ("W1", "W2", "W3")}
    assert days_of(week_of([urgent, *repairs(4)], plan=first, freeze="2027-01-11")) == before


def test_a_finished_order_stays_out_though_the_backlog_is_old():
    first = week_of(repairs(4))
    done = [Completion(id="W1", done="2027-01-05"), Completion(asset="A2", job="repair", done="2027-01-06")]
    done += [Completion(id="W3", status="cancelled")]
    second = week_of(repairs(4), plan=first, done=done, start="2027-01-11")
    assert (list(days_of(second)), second.week.scorecard.schedule_compliance) == (["W4"], 2 / 4)
    third = week_of(repairs(4), plan=second, done=[Completion(id="W1", status="open")], start="2027-01-18")
    assert sorted(days_of(third)) == ["W1", "W4"]


def test_an_order_that_has_left_the_backlog_counts_as_done():
    done = [Completion(asset="Kiln", job="Inspect", done="2027-01-07")]
    second = week_of(repairs(1), plan=week_of(repairs(3)), done=done, start="2027-01-11")
    assert second.week.scorecard.schedule_compliance == 3 / 4
