"""Seeded lists against the slow reference, and tiny ones against every plan that they have."""

import pickle

import pytest

import pmsp
from tests.visits.judging import complaints, complaints_by_enumeration, solved
from tests.visits.random_lists import listed, random_list

# Lists in which rare rules meet: sequences with named days, frozen closed days, shifted undated series.
RARE = [281, 366, 516, 530, 531, 586, 617, 642, 845, 1002, 1197, 1369, 1618, 1709, 1825, 1934, 2205, 2315]


@pytest.mark.parametrize("seed", [*range(120), *RARE])
def test_a_plan_keeps_every_rule_or_says_why_not(seed):
    assert list(complaints(seed)) == []


@pytest.mark.parametrize("seed", range(10, 30))
def test_a_tiny_list_gets_its_best_plan_and_true_bounds(seed):
    assert list(complaints_by_enumeration(seed)) == []


@pytest.mark.parametrize("seed", range(20))
def test_a_saved_plan_is_judged_as_it_was_made(seed, tmp_path):
    jobs, rules = random_list(seed)
    plan = solved(listed(jobs, rules), seed)
    plan.save(tmp_path / "plan.json")
    for copy in (pmsp.Plan.load(tmp_path / "plan.json"), pickle.loads(pickle.dumps(plan))):
        assert (copy, copy.schedule) == (plan, plan.schedule)
        checked = pmsp.check(pmsp.JobList.from_jobs(jobs, copy.rules), copy)
        assert (checked.feasible, checked.dates) == (plan.feasible, plan.dates)
        assert checked.objective == pytest.approx(plan.objective)


@pytest.mark.parametrize("seed", range(5))
def test_threads_do_not_change_the_plan(seed):
    job_list = listed(*random_list(seed))
    one, three = (pmsp.solve(job_list, iterations=50, threads=threads) for threads in (1, 3))
    assert one.dates == three.dates
