"""Job lists that are built in Python."""

import pickle
from datetime import date
from importlib import import_module

import pytest

import pmsp
from tests.support import DATA

PUMP = {"asset": "P-1", "name": "Inspect", "interval": "monthly", "hours": 2, "next_due": date(2027, 1, 5)}
START = date(2027, 1, 4)


def test_a_monthly_job_gives_twelve_work_orders():
    plan = pmsp.solve(pmsp.JobList.from_jobs([pmsp.Job(**PUMP)], pmsp.Rules(start=START)), iterations=20)
    assert [order.date for order in plan.work_orders] == [date(2027, month, 5) for month in range(1, 13)]


@pytest.mark.parametrize(
    "wrong",
    [
        {"interval": "now and then"},
        {"interval": 7},
        {"hours": -1},
        {"hours": "2"},
        {"hours": float("nan")},
        {"next_due": "soon"},
        {"schedule": "loose"},
        {"crew": 0},
        {"active_months": [13]},
        {"tolerance_late": "a bit"},
        {"craft": None},
    ],
    ids=str,
)
def test_a_bad_job_names_itself_and_its_field(wrong):
    with pytest.raises(pmsp.InputError, match=f"P-1 / Inspect: {next(iter(wrong))}"):
        pmsp.Job(**PUMP | wrong)


@pytest.mark.parametrize(
    "wrong",
    [
        {"start": "soon"},
        {"periods": 0},
        {"schedule": "loose"},
        {"reserve": "150%"},
        {"hours_per_day": 25},
        {"early_cost": -1},
        {"downtime_weight": -1},
        {"undated": "never"},
        {"freeze": 5},
        {"crew": ["Fitter"]},
        {"crew": [pmsp.Crew("Fitter", 1, 30)]},
        {"production": [pmsp.LineCost("L1", 1, date(2027, 2, 1), date(2027, 1, 1))]},
        {"pins": [pmsp.Pin("P-1", "Inspect", 0, START)]},
    ],
    ids=str,
)
def test_a_bad_rule_is_named(wrong):
    with pytest.raises(pmsp.InputError, match=next(iter(wrong)).replace("_", ".")):
        pmsp.Rules(**wrong)


@pytest.mark.parametrize(
    ("jobs", "rules", "expected"),
    [([], None, "no jobs"), ([PUMP], None, "item 1 is a dict"), ([pmsp.Job(**PUMP)], {}, "expected Rules")],
)
def test_a_bad_list_is_refused(jobs, rules, expected):
    with pytest.raises(pmsp.InputError, match=expected):
        pmsp.JobList.from_jobs(jobs, rules)


def test_a_pickled_list_gives_the_same_plan():
    rules = pmsp.Rules(start=START, schedule="floating", crew=[pmsp.Crew("", 1)], working_days="Mon-Fri")
    jobs = pmsp.JobList.from_jobs([pmsp.Job(**PUMP)], rules)
    plan, copy = pmsp.solve(jobs, iterations=20), pickle.loads(pickle.dumps(jobs))
    assert (copy.jobs, copy.rules) == (jobs.jobs, rules)
    assert pmsp.solve(copy, iterations=20).dates == plan.dates


def test_every_module_of_release_0_1_still_imports():
    for name in (DATA / "0.1/modules.txt").read_text(encoding="utf-8").split():
        assert import_module(name).__name__ == name
