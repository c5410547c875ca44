"""The questions under single visits, crews and production."""

from datetime import date

import pytest

from pmsp import Crew, LineCost, check, key_figures
from pmsp.whatif import crew, moves, tolerance
from tests.whatif.asking import crewed_list, never_rises, trials_of

CHEAP_START = [LineCost("L1", 100), LineCost("L1", 10, date(2027, 1, 4), date(2027, 1, 8))]


@pytest.mark.parametrize("schedule", ["fixed", "floating"])
def test_each_move_takes_one_job_off_the_overloaded_day(schedule):
    jobs = crewed_list(schedule=schedule)
    answer = moves.ask(trials_of(jobs), [2, 4, 6])
    assert answer.column("Moved")[:4] == [0, 2, 4, 6]
    assert answer.column("Over capacity") == [48, 32, 16, 0, 0]
    assert not any(check(jobs, trial.plan).broken_rules for trial in answer.plans.values())


def test_more_tolerance_reaches_cheaper_stops():
    jobs = crewed_list(production=CHEAP_START, tolerance_early="7 days", tolerance_late="0 days")
    answer = tolerance.ask(trials_of(jobs, iterations=2000))
    # Two pumps share each stop, and the cheap week ends 12 days before they are due.
    assert answer.column("Lost production")[1::2] == [400, 40]
    assert "Lost production goes from 400 to 40." in answer.finding
    assert never_rises(answer.column("Over capacity"))
    assert key_figures(check(jobs, answer.plans["tolerance-given"].plan)).lost_production_after == 400


@pytest.mark.parametrize(("away", "least"), [(0, 2), (1, 3)])
def test_the_smallest_crew_of_a_table_fits_every_day_with_its_absences(away, least):
    table = [Crew("Fitter", 5), Crew("Fitter", -away, None, date(2027, 1, 18), date(2027, 1, 22))]
    jobs = crewed_list(crew=table, tolerance_early="2 days", tolerance_late="2 days")
    answer = crew.ask(trials_of(jobs))
    assert (answer.column("Before"), answer.column("Smallest found")) == ([8 + away], [least])
    assert 2 <= answer.column("Proven least")[0] <= least
    assert answer.recipe == f"add rows of people to the crew table ({least - 5} for Fitter)"
    smaller = jobs.with_rules(crew=[*table, Crew("Fitter", least - 5)])
    assert check(smaller, answer.plans["crew"].plan).feasible
