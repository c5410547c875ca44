"""A people table in place of a crew table, in a year's plan."""

from datetime import date

import pytest

import pmsp
from pmsp import Crew, InputError, Job, JobList, Person, Plan, Rules
from pmsp.cli.main import main
from tests.readers.books import workbook

EARLY, LATE = "06:00-14:00", "14:00-22:00"
TUESDAY = date(2027, 1, 12)
JOBS = "Asset,Job,Frequency,Hours,Craft,Next due,Certificate\nPit,Inspect,4 weeks,4,Fitter,2027-01-12,HV\n"
PEOPLE = "Name,Skills,Days,Shift\nF1,Fitter;HV,Thu,06:00-12:00\nF2,Fitter;First aid,Mon-Fri,\n"
FLAGS = "--start 2027-01-04 --periods 4 --schedule fixed --working-days Mon-Fri --iterations 50".split()


def plan_of(people, rules=None, **job):
    usual = {"asset": "Pit", "name": "Inspect", "interval": "4 weeks", "hours": 4, "craft": "Fitter"}
    calendar = {"start": "2027-01-04", "periods": 4, "schedule": "fixed", "working_days": "Mon-Fri"}
    jobs = [Job(**usual | {"next_due": TUESDAY} | job)]
    return pmsp.solve(
        JobList.from_jobs(jobs, Rules(people=people, **calendar | (rules or {}))), iterations=50
    )


def test_own_crafts_give_the_capacities():
    people = [
        Person("Pool", "Fitter", 2, "Mon-Wed", EARLY),
        Person("Welder", "Welder;Fitter"),
        Person("Part-timer", "fitter", days="Tue", shift="08:00-11:00"),
        Person("Pool 2", shift="off", first_day="2027-01-06", last_day="2027-01-06"),
    ]
    more = {"reserve": "50%", "overtime": "Fitter=1@2027-01-04", "extra_people": "Fitter=-1@2027-01-05"}
    (craft,) = plan_of(people, more).schedule.daily.crafts
    assert (craft.capacity[:7], craft.hours_per_day) == ([9, 5.5, 4, 0, 0, 0, 0], 8)


@pytest.mark.parametrize(
    ("job", "weekday"),
    [({"certificate": "hv"}, 3), ({"technician": "F3"}, 0), ({"crew": 2}, 3), ({"craft": "Welder"}, 0)],
)
def test_a_visit_goes_to_a_day_with_its_people(job, weekday):
    people = [
        Person("F1", "Fitter;HV", days="Thu", shift=EARLY),
        Person("F2", "Fitter", days="Mon-Fri", shift="10:00-18:00"),
        Person("F3", "Fitter;Welder", days="Mon", shift="22:00-06:00"),
    ]
    plan = plan_of(people, tolerance_early="2 days", tolerance_late="2 days", **job)
    assert (plan.feasible, plan.work_orders[0].date.weekday()) == (True, weekday)


@pytest.mark.parametrize(
    ("job", "why", "note"),
    [
        ({"certificate": "HV;Heigths"}, "nobody in the people table has Heigths", "'Heights'"),
        ({"craft": "Welder"}, "nobody in the people table has Welder", "'Welder'"),
        ({"technician": "F9"}, "its technician, F9, is not in the people table", "no 'F9'"),
        ({"technician": "F2", "certificate": "HV"}, "its technician, F2, lacks HV", ""),
        ({"technician": "F1", "locked": True}, "its technician, F1, is not in with Fitter", ""),
        ({"certificate": "HV", "locked": True}, "nobody with Fitter and HV is in", ""),
        ({"crew": 2}, "it needs 2 people with Fitter, and at most 1 can be in", ""),
    ],
)
def test_a_broken_rule_names_what_is_missing(job, why, note):
    people = [Person("F1", "Fitter;HV;Heights", days="Thu", shift=EARLY), Person("F2", "Fitter", shift=LATE)]
    plan = plan_of(people, **job)
    assert [broken.message.partition("has no people: ")[2] for broken in plan.broken_rules] == [f"{why}."]
    assert note in "".join(plan.schedule.warnings)


def test_a_vendor_brings_their_own_people_and_a_locked_job_stays_on_a_closed_day():
    fitter = [Person("F", "Fitter", days="Mon-Fri")]
    assert plan_of(fitter, craft="Lifts", vendor="Lift firm").feasible
    plan = plan_of(fitter, locked=True, next_due="2027-01-10")
    assert (plan.feasible, plan.work_orders[0].date) == (True, date(2027, 1, 10))


def test_a_job_that_only_a_part_timer_may_do_takes_their_days():
    people = [Person("F1", "Fitter;HV", shift="08:00-10:00"), Person("F2", "Fitter")]
    (order,) = plan_of(people, certificate="HV", locked=True).work_orders
    assert (order.end - order.date).days == 1


def test_a_crew_row_counts_on_its_days():
    rows = [Crew("Fitter", 1, 8), Crew("Fitter", 1, 4, days="Tue, Thu")]
    assert plan_of((), {"crew": rows}).schedule.daily.crafts[0].capacity[:5] == [8, 12, 8, 12, 8]
    with pytest.raises(InputError, match="days"):
        Crew("Fitter", 1, days="some")


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"jobs": JOBS, "people": PEOPLE, "crew": "Craft,People\nFitter,5\n"}.items():
        (tmp_path / f"{name}.csv").write_text(text, "utf-8")
    return tmp_path


def tables_of(folder):
    rules = Plan.load(f"{folder}/plan.json").rules
    return bool(rules.crew), bool(rules.people)


@pytest.mark.parametrize("again", [["run", "--warm-start"], ["week", "--start", "2027-01-04", "--plan"]])
def test_people_are_inherited_and_replace_a_crew_both_ways(site, again):
    assert main(["run", "jobs.csv", *FLAGS, "--people", "people.csv", "--out", "0"]) == 0
    steps = [
        ([], (False, True)),
        (["--crew", "crew.csv"], (True, False)),
        (["--people", "people.csv"], (False, True)),
    ]
    for step, (flags, tables) in enumerate(steps):
        command = [again[0], "jobs.csv", *again[1:], f"{step}/plan.json", "--iterations", "9", *flags]
        assert main([*command, "--out", str(step + 1)]) == 0
        assert tables_of(step + 1) == tables
    jobs = pmsp.read_jobs("jobs.csv", people="people.csv")
    assert not jobs.with_rules(crew=[Crew("Fitter", 1)]).rules.people
    assert jobs.with_rules(crew=()).rules.people


def test_check_and_whatif_take_people(site, capsys):
    assert main(["run", "jobs.csv", *FLAGS, "--crew", "crew.csv", "--out", "0"]) == 0
    assert main(["check", "jobs.csv", "0/plan.json", "--people", "people.csv"]) == 3
    assert "nobody with Fitter and HV is in" in capsys.readouterr().out
    assert (
        main(["whatif", "jobs.csv", *FLAGS, "--people", "people.csv", "--question", "leaver", "--out", "1"])
        == 0
    )
    (variant,) = site.glob("1/**/leaver*.json")
    assert Plan.load(variant).rules.extra_people == ("Fitter=-1",)


def test_a_people_sheet_is_read_unless_a_flag_replaces_it(site, capsys):
    workbook(site, Jobs=JOBS.replace(",", "|"), People=PEOPLE.replace(",", "|"))
    assert main(["run", "jobs.xlsx", *FLAGS, "--crew", "crew.csv", "--out", "0"]) == 0
    assert "Sheet 'People': not read" in capsys.readouterr().out
    assert main(["run", "jobs.xlsx", "--warm-start", "0/plan.json", "--iterations", "9", "--out", "1"]) == 0
    assert [tables_of(0), tables_of(1)] == [(True, False), (False, True)]


def test_a_misspelt_skill_is_asked_about(site):
    (site / "people.csv").write_text(PEOPLE.replace("Fitter;First", "Fiter;First"), "utf-8")
    with pytest.raises(InputError, match=r"line 3.*'Fiter'.*'Fitter'") as refusal:
        pmsp.read_jobs("jobs.csv", people="people.csv")
    answer = refusal.value.questions[0].choices[0].options
    people = pmsp.read_jobs("jobs.csv", people="people.csv", **answer).rules.people
    assert people[1].skills == ("Fitter", "First aid")
