"""Extra people, overtime and wider tolerances, as rules."""

from datetime import date

import pytest

from pmsp import Crew, InputError, Job, JobList, Rules, solve


def plan_under(critical=False, **rules):
    job = Job(
        asset="Pump",
        name="Oil",
        interval="10 weeks",
        hours=1,
        craft="A=B",
        next_due="2027-02-17",
        critical=critical,
    )
    usual = {"start": "2027-01-04", "periods": 10, "schedule": "fixed", "working_days": "Mon-Sun"}
    return solve(JobList.from_jobs([job], Rules(**usual, **rules)), iterations=0)


def test_extra_people_lose_the_reserve_and_overtime_does_not():
    crew = [Crew("a=b", 1, 10), Crew("a=b", -2, None, None, date(2027, 1, 4))]
    more = {"extra_people": r"A\=B=2@2027-01-04..2027-01-05", "overtime": [r"A\=B=1", r"A\=B=3@2027-01-07"]}
    (craft,) = plan_under(crew=crew, reserve="50%", **more).schedule.daily.crafts
    assert craft.capacity[:5] == [11, 16, 6, 9, 6]


@pytest.mark.parametrize(("critical", "late"), [(False, 7 + 3), (True, 0)])
def test_a_wider_tolerance_makes_no_critical_job_late(critical, late):
    (order,) = plan_under(critical, wider_tolerance=["Pump / Oil=1", "Pump / Oil=2"]).work_orders
    assert ((order.due - order.earliest).days, (order.latest - order.due).days) == (35 + 3, late)


def test_what_has_no_effect_is_noted_and_what_is_unclear_is_refused():
    notes = plan_under(overtime="Welder=2", wider_tolerance="Pump / Oli=3", extra_people="").schedule.warnings
    assert sorted(note.rpartition(": ")[2] for note in notes) == ["Pump / Oli.", "Welder."]
    for text in ("Fitter", "Fitter=--1", "Fitter=1@March"):
        with pytest.raises(InputError, match="extra-people"):
            Rules(extra_people=text)
