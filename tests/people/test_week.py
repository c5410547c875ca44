import random
from collections import Counter
from datetime import datetime, time, timedelta

import pytest

from pmsp import InputError, Person, Task
from pmsp.solving.people.week import WeekJob, staff_week
from pmsp.solving.request import Request
from tests.people import outside_check
from tests.people.judging import judge, write_tables
from tests.people.random_cases import CRAFTS, MONDAY, SHIFTS, random_people, random_tasks
from tests.people.reference import best_week, week_grade

pytestmark = pytest.mark.sanitize

MON, TUE, WED, THU, FRI = (MONDAY + timedelta(n) for n in range(5))


def job(order, hours, day=MON, craft="Fitter", *, task=None, **more):
    return WeekJob([Task(order, "Work", craft, hours, **task or {})], day, **more)


def person(name, skills="Fitter", shift="08:00-16:00", **more):
    return Person(name, skills, shift=shift, **more)


def week(jobs, people, **limits):
    timetable = staff_week(jobs, people, MONDAY, Request(**{"iterations": 3000} | limits))
    assert judge(timetable, [task for each in jobs for task in each.tasks], people)["broken"] == []
    return timetable


def who(timetable):
    return {each.order: each.person for each in timetable.stretches}


def days(timetable):
    return {each.order: each.day for each in timetable.jobs}


def random_week(seed, size=40):
    rng = random.Random(seed)
    people, rows = random_people(rng, size // 8, SHIFTS), {}
    for task in random_tasks(rng, size, people, (0.5, 1, 1.7, 3, 4, 8, 13), links=0.1):
        rows.setdefault(task.order, []).append(task)
    jobs = []
    for tasks in rows.values():
        day, *others = (MONDAY + timedelta(n) for n in rng.sample(range(7), rng.randint(1, 4)))
        apart = rng.sample(list(rows), rng.choice((0, 0, 0, 2)))
        jobs.append(
            WeekJob(
                tasks, day, {each: rng.randrange(3) for each in others}, rng.choice((None, None, 1, 2)), apart
            )
        )
    return jobs, people


@pytest.mark.parametrize("seed", range(30))
def test_a_random_week_keeps_every_rule(seed, tmp_path):
    jobs, people = random_week(seed)
    timetable = week(jobs, people, iterations=1000, seed=seed)
    rosters, seated = outside_check.rosters(write_tables(tmp_path, [], people)[1]), days(timetable)
    timed = {each.order: each for each in timetable.jobs}
    assert len(seated) + len(timetable.unseated) == len(jobs)
    assert len(seated) > 10
    for each in (each for each in jobs if each.tasks[0].order in seated):
        order = each.tasks[0].order
        own = [stretch for stretch in timetable.stretches if stretch.order == order]
        assert seated[order] in each.prices
        assert all(seated.get(other) != seated[order] for other in each.apart if other != order)
        for first in (stretch for stretch in own if stretch.start == timed[order].start):
            begins, ends, _ = outside_check.shift_on(rosters[first.person], seated[order])
            assert begins <= first.start < ends
        if len(each.tasks) == 1 and each.tasks[0].crew == 1 and each.tasks[0].hours <= 4:
            assert len(own) == 1


@pytest.mark.parametrize("seed", range(25))
def test_a_tiny_week_is_as_good_as_an_exhaustive_search_finds(seed):
    rng = random.Random(seed)
    people = [person("A", CRAFTS[:2]), person("B", rng.choice((CRAFTS[:1], CRAFTS[1:2], CRAFTS[:2])))]
    jobs = []
    for n in range(7):
        day, other = rng.sample((MON, TUE), 2)
        others = {other: rng.randrange(3)} if rng.random() < 0.5 else {}
        jobs.append(
            job(
                f"J{n}",
                rng.randint(2, 7),
                day,
                rng.choice(CRAFTS[:2]),
                other_days=others,
                rank=rng.choice((None, None, 1, 2)),
            )
        )
    assert week_grade(jobs, days(week(jobs, people, iterations=8000))) == best_week(jobs, people, 8)


def test_a_seed_gives_the_same_week_on_any_number_of_threads():
    jobs, people = random_week(3, 400)
    found = [staff_week(jobs, people, MONDAY, Request(iterations=1500, seed=2, threads=n)) for n in (1, 2, 3)]
    assert found[0] == found[1] == found[2]
    assert found[0] != staff_week(jobs, people, MONDAY, Request(iterations=0))


def test_the_certificate_decides_who_does_which():
    jobs = [job("Tank", 8), job("Pit", 8, task={"certificates": "Confined space"})]
    assert who(week(jobs, [person("F1", "Fitter;Confined space"), person("F2")])) == {
        "Pit": "F1",
        "Tank": "F2",
    }


def test_hours_that_fit_people_who_do_not_move_a_visit_by_the_least():
    jobs = [job("A", 5, TUE), job("B", 5, TUE), job("C", 5, TUE, other_days={MON: 3, WED: 1})]
    assert days(week(jobs, [person("F", people=2)])) == {"A": TUE, "B": TUE, "C": WED}


def test_the_backlog_gives_way_before_a_visit_moves_and_never_to_a_lower_rank():
    jobs = [
        job("Visit", 4, other_days={TUE: 1}),
        job("Large", 5, rank=1),
        job("High", 3, rank=1),
        job("Low", 4, rank=2),
    ]
    timetable = week(jobs, [person("F")])
    assert days(timetable) == {"Visit": MON, "High": MON}
    assert [(each.order, each.required) for each in timetable.unseated] == [("Large", False), ("Low", False)]


def test_only_a_job_that_fits_no_shift_is_split():
    people = [person("Early", shift="06:00-14:00"), person("Late", shift="14:00-22:00")]
    assert len(week([job(order, 5) for order in "ABC"], people).unseated) == 1
    assert [(each.person, each.hours) for each in week([job("Long", 20)], people).stretches] == [
        ("Early", 8),
        ("Late", 8),
        ("Early", 4),
    ]


def test_a_long_job_runs_on_past_the_week():
    timetable = week([job("Long", 24, FRI)], [person("F", days="Mon-Fri")])
    assert timetable.end == datetime.combine(TUE + timedelta(7), time(16))


def test_the_backlog_neither_holds_up_a_long_visit_nor_runs_into_next_week():
    week_days = dict.fromkeys((TUE, WED, THU, FRI), 0)
    jobs = [
        job("Visit", 12),
        *(job(f"B{n}", 7 + 2 * (n % 2), other_days=week_days, rank=1) for n in range(12)),
    ]
    timetable = week(jobs, [person("F", days="Mon-Fri")])
    assert next(each.end.date() for each in timetable.jobs if each.order == "Visit") == TUE
    assert timetable.end.date() == FRI


def test_a_night_shift_belongs_to_the_day_on_which_it_begins():
    timetable = week([job("A", 4, TUE), job("B", 4, TUE)], [person("Night", shift="22:00-06:00")])
    assert [(each.day, each.start.date(), each.start.hour) for each in timetable.jobs] == [
        (TUE, TUE, 22),
        (TUE, WED, 2),
    ]


def test_own_craft_comes_before_even_hours():
    people = [person("Welder", "Welder;Fitter"), person("Fitter")]
    assert set(who(week([job("A", 4), job("B", 4)], people)).values()) == {"Fitter"}
    assert Counter(who(week([job(order, 4) for order in "ABC"], people)).values()) == {
        "Fitter": 2,
        "Welder": 1,
    }


def test_an_assets_work_is_together_and_by_the_same_person():
    jobs = [job(f"{asset}{n}", 1, task={"asset": asset}) for n in range(3) for asset in "ABCD"]
    jobs.append(job("A3", 1, WED, task={"asset": "A"}, other_days={MON: 0, TUE: 0}, rank=1))
    timetable = week(jobs, [person("F", people=2)])
    for asset in "ABCD":
        own = [each for each in timetable.stretches if each.asset == asset]
        assert len({each.person for each in own}) == 1
        assert own[-1].end - own[0].start == timedelta(hours=len(own))


def test_hours_are_even_and_a_part_timer_gets_a_share():
    jobs = [job(f"J{day}{n}", 1, day) for day in (MON, TUE) for n in range(10)]
    people = [person("F", people=2), person("Half", shift="08:00-12:00")]
    assert Counter(who(week(jobs, people)).values()) == {"F 1": 8, "F 2": 8, "Half": 4}


def test_what_is_fixed_by_hand_holds():
    both = WeekJob([Task("Both", "", "Fitter", 2), Task("Both", "", "Welder", 2)], MON, fixed_people=["w 2"])
    jobs = [both, job("Visit", 8, TUE, other_days={WED: 1}), job("Order", 8, rank=3, fixed_day=TUE)]
    timetable = week(jobs, [person("F"), person("W", "Welder", people=2)])
    assert days(timetable) == {"Both": MON, "Order": TUE, "Visit": WED}
    assert {each.person for each in timetable.stretches if each.order == "Both"} == {"F", "W 2"}
    with pytest.raises(InputError, match="its crew has no room for G"):
        week([job("A", 1, fixed_people=["F", "G"])], [person("F"), person("G")])


def test_windows_and_links_hold():
    ten, noon = (datetime.combine(MON, time(hour)) for hour in (10, 12))
    jobs = [
        job("Last", 2, task={"after": "First"}),
        job("First", 2, task={"earliest": ten, "latest_end": noon}, rank=5),
        job("Early", 2, task={"latest_start": ten - timedelta(hours=1)}),
    ]
    assert [(each.order, each.start.hour) for each in week(jobs, [person("F")]).jobs] == [
        ("Early", 8),
        ("First", 10),
        ("Last", 12),
    ]


@pytest.mark.parametrize(
    ("task", "skills", "why"),
    [
        ({"certificates": "HV"}, ("Fitter", "HV"), "nobody with Fitter and HV is in"),
        ({"crew": 2}, ("Fitter",), "it needs 2 people with Fitter, and at most 1 can be in"),
        ({"technicians": "Away"}, ("Fitter",), "its technician, Away, is not in with Fitter"),
        ({"technicians": "Other"}, ("Fitter",), "its technician, Other, is not in the people table"),
        ({"technicians": "F", "certificates": "HV"}, ("HV",), "its technician, F, lacks HV"),
        ({}, ("Fitter",), "the people with Fitter have no time for it"),
    ],
)
def test_a_job_with_no_people_has_its_day_and_the_missing_skill(task, skills, why):
    people = [
        person("F"),
        person("Away", "Fitter;HV"),
        person("Away", (), "off", first_day=TUE, last_day=TUE),
    ]
    (found,) = week([job("Full", 8, TUE), job("Pit", 4, TUE, task=task)], people).unseated
    assert (found.order, found.day, found.skills, found.why, found.required) == (
        "Pit",
        TUE,
        skills,
        why,
        True,
    )


def test_a_blank_shift_is_a_usual_day_and_an_empty_week_is_no_fault():
    timetable = staff_week(
        [job("A", 7), job("B", 1)], [Person("F", "Fitter")], MONDAY, Request(), usual_hours=7.5
    )
    assert [(each.order, each.start.hour) for each in timetable.jobs] == [("A", 8)]
    assert week([], [person("F")]).jobs == ()
