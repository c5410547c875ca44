import json
import shlex
from datetime import datetime, timedelta

import pytest

from pmsp import InputError, Person, Task, plan_shutdown, read_side_table
from pmsp.cli.main import main
from tests.people import outside_check
from tests.people.judging import judge
from tests.people.random_cases import START
from tests.support import DATA

CASES = DATA / "shutdowns"
FITTER = [Person("F", "Fitter")]


def shutdown(capsys, name, *more):
    tables = [CASES / f"{name}.csv", "--people", CASES / f"{name}.people.csv"]
    return main(list(map(str, ["shutdown", *tables, "--start", START, *more]))), *capsys.readouterr()


def after(hours):
    return START + timedelta(hours=hours)


@pytest.mark.parametrize(
    ("name", "hours"), [("in-order", 26), ("day-shifts", 50), ("handover", 20), ("save-the-welder", 4)]
)
def test_a_case_ends_at_its_bound(name, hours, capsys, tmp_path):
    status, out, _ = shutdown(capsys, name, "--out", tmp_path)
    tables = CASES / f"{name}.csv", CASES / f"{name}.people.csv", tmp_path / "schedule.csv"
    assert outside_check.check(*tables, str(START)) == {"broken": [], "hours": hours}
    assert status == 0
    assert f"after {hours} h.\nNo schedule can end sooner" in out


def test_a_missed_deadline_gives_status_3_and_the_people_who_are_missing(capsys, tmp_path):
    status, out, err = shutdown(capsys, "too-tight", "--end", after(8), "--out", tmp_path, "--json")
    said = json.loads(out)
    assert (status, said["fits"], said["hours"]) == (3, False, 16)
    assert said["extra_people"] == [{"name": "Extra Fitter", "skills": ["Fitter"]}]
    assert said == json.loads((tmp_path / "shutdown.json").read_text("utf-8"))
    assert "A fit was found with 1 extra person: 1 Fitter." in err
    assert shutdown(capsys, "too-tight", "--end", "2027-08-09")[0] == 0


def test_the_order_alone_may_forbid_a_fit(capsys):
    status, out, _ = shutdown(capsys, "in-order", "--end", after(25))
    assert status == 3
    assert "The order of the jobs alone forbids a fit" in out


@pytest.mark.parametrize(
    ("name", "flags", "said"),
    [
        (
            "circle",
            [],
            "lines 2, 3, 4: the jobs wait for each other in a circle: T1 after T3 after T2 after T1",
        ),
        ("in-order", ["--start", "soon"], "start: 'soon' is not a date"),
        ("in-order", ["--start", "2027-08-09T06:00+02:00"], "is not a local date and time"),
        ("in-order", ["--end", "2027-08-09 05:00"], "is not after the start"),
        ("in-order", ["--time", "-1"], "time: expected a number"),
        (
            "in-order",
            ["--people", CASES / "handover.people.csv"],
            "has the skill 'Inspector', which is asked for by T3",
        ),
        ("in-order", ["--out", CASES / "in-order.csv"], "is not a folder"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(name, flags, said, capsys, tmp_path):
    status, _, err = shutdown(capsys, name, "--out", tmp_path / "out", *flags)
    assert (status, (tmp_path / "out").exists()) == (2, False)
    assert said in err


@pytest.mark.parametrize("name", ["stop.xlsx", "stop.csv"])
def test_the_template_runs_as_it_says(name, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(["template", "shutdown", "--out", name])
    assert main(shlex.split(capsys.readouterr().out.partition("Plan it with: pmsp-fast ")[2])) == 0
    out = capsys.readouterr().out
    assert "after 112 h" in out
    assert "Note" not in out


def test_an_input_is_never_overwritten(capsys, tmp_path):
    (path := tmp_path / "schedule.csv").write_bytes((CASES / "in-order.csv").read_bytes())
    flags = ["--people", str(CASES / "in-order.people.csv"), "--start", str(START), "--out", str(tmp_path)]
    assert main(["shutdown", str(path), *flags]) == 2
    assert "is the input" in capsys.readouterr().err


def cleaning(count, craft="Fitter", hours=8, **more):
    return [Task(f"{craft}{n}{hours}", "Clean", craft, hours, **more) for n in range(count)]


@pytest.mark.parametrize(
    ("tasks", "people", "hours", "extra"),
    [
        (
            cleaning(9) + cleaning(5, "Welder"),
            [*FITTER, Person("W", "Welder")],
            16,
            {("Fitter", ""): 4, ("Welder", ""): 2},
        ),
        (
            cleaning(2, certificates="HV") + cleaning(2, hours=7),
            [Person("F", "Fitter;HV")],
            8,
            {("Fitter HV", ""): 1, ("Fitter", ""): 2},
        ),
        (cleaning(1, crew=3, hours=24), FITTER, 8, {("Fitter", ""): 2}),
        (
            cleaning(1, hours=20),
            [Person("F", "Fitter", shift="06:00-18:00")],
            20,
            {("Fitter", "18:00-06:00"): 1},
        ),
        (
            cleaning(4),
            [Person("Extra Fitter", "Fitter", shift="06:00-14:00", last_day="2027-08-10")],
            48,
            {("Fitter", "06:00-14:00"): 1},
        ),
        (cleaning(2, technicians="F"), FITTER, 8, {}),
    ],
    ids=[
        "two crafts",
        "a certificate",
        "a crew too large",
        "another shift",
        "people who leave",
        "a technician",
    ],
)
def test_the_fewest_extra_people_are_found_and_do_fit(tasks, people, hours, extra):
    found = plan_shutdown(tasks, people, start=START, end=after(hours))
    assert not found.fits
    assert {(" ".join(row.skills), row.shift): row.people for row in found.extra_people} == extra
    more = [*people, *found.extra_people]
    again = plan_shutdown(tasks, more, start=START, end=after(hours))
    assert again.fits == bool(extra)
    assert judge(again.timetable, tasks, more)["broken"] == []


def test_jobs_that_find_no_people_are_named_with_the_cause():
    tasks = [Task("A", "Lift", "Fitter", 4, 2), Task("B", "Close", "Fitter", 1, after="A"), *cleaning(1)]
    found = plan_shutdown(tasks, FITTER, start=START)
    assert (found.fits, found.bound, [job.order for job in found.timetable.jobs]) == (
        False,
        None,
        ["Fitter08"],
    )
    assert [each.why for each in found.timetable.unseated][1] == "it waits for A"
    assert found.verdict[1] == "A (Lift): it needs 2 people with Fitter, and at most 1 can be in."


def test_a_jobs_own_deadline_comes_before_the_end_and_a_miss_is_told():
    urgent = Task("Urgent", "", "Fitter", 2, earliest=after(1), latest_end=after(3))
    found = plan_shutdown([*cleaning(1), urgent], FITTER, start=START)
    assert (found.fits, found.hours) == (True, 11)
    found = plan_shutdown([Task("A", "", "Fitter", 2, latest_end=after(1))], FITTER, start=START)
    assert (found.fits, found.late) == (False, ("A",))


def test_waits_and_milestones_take_nobody():
    tasks = [
        Task("Cool", "", "", 30, 0),
        Task("Cold", "", "Fitter", 0, after="Cool"),
        *cleaning(1, after="Cold"),
    ]
    found = plan_shutdown(tasks, [Person("F", "Fitter", shift="06:00-18:00")], start=START)
    assert [(each.person, each.hours) for each in found.timetable.stretches] == [
        ("", 30),
        ("", 0),
        ("F", 6),
        ("F", 2),
    ]
    assert [link.order for link in found.chain] == ["Cool", "Cold", "Fitter08"]


def test_a_shutdown_of_many_months_is_whole():
    found = plan_shutdown(
        cleaning(300), [Person("F", "Fitter", days="Mon-Fri", shift="06:00-14:00")], start=START
    )
    assert (found.fits, found.timetable.end) == (True, after(8) + timedelta(weeks=59, days=4))


@pytest.mark.parametrize(
    ("tasks", "said"),
    [
        (lambda: cleaning(20_001), "too many jobs: 20,001, and the limit is 20,000"),
        (lambda: cleaning(1) * 51, "too many rows of one job"),
        (lambda: cleaning(201, after=list(map(str, range(1000)))), "too many links: 201,000"),
        (lambda: cleaning(1, hours=1e6), "hours: expected a number from 0 to 24,000"),
        (lambda: cleaning(1, earliest="2040-01-01"), "too many days from the start"),
        (lambda: cleaning(1, technicians="G"), "the people table has no 'G'"),
        (lambda: cleaning(1, "Fiter"), "did you mean 'Fitter'"),
        (list, "expected one or more Task rows"),
    ],
)
def test_the_library_refuses(tasks, said):
    with pytest.raises(InputError, match=said):
        plan_shutdown(tasks(), FITTER, start=START)


def read(tmp_path, text, **options):
    (tmp_path / "tasks.csv").write_text(text, "utf-8")
    return read_side_table(tmp_path / "tasks.csv", "tasks", **options)


@pytest.mark.parametrize(
    "text",
    [
        "Order,Job,Craft,Crew,Hours,After\n1,Drain,Mech,2,3,\n2,Open,Mech,1,2,1\n3,Close,Mech,1,1,1;2\n",
        "Order,Job,Craft,Hours,Duration,After\n1,Drain,Mech,3,1:30,\n2,Open,Mech,,2,1\n3,Close,Mech,1,,1|2\n",
        "ID,Task Name,Resource Names,Crew,Duration,Predecessors\n"
        '1,Drain,Mech,2,1.5 hrs,\n2,Open,Mech,,2 hrs,1FS\n3,Close,Mech,,60 mins,"1,2"\n',
        "WONUM,DESCRIPTION,CRAFT,QUANTITY,LABORHRS,PREDESSORWOS\n"
        '1,Drain,Mech,2,1.5,\n2,Open,Mech,1,2,1\n3,Close,Mech,1,1,"1, 2"\n',
        "AUFNR;LTXA1;ARBPL;ANZZL;ARBEI;ARBEH;Vorgänger\n"
        "1;Drain;Mech;2;180;MIN;\n2;Open;Mech;1;2,0;H;1\n3;Close;Mech;1;1;STD;1|2\n",
        "Activity ID,Activity Name,Trade,People,Original Duration (min),Predecessors\n"
        "1,Drain,Mech,2,90,\n2,Open,Mech,1,120,1\n3,Close,Mech,1,60,1;2\n",
    ],
    ids=["ours", "hours and duration", "MS Project", "Maximo", "SAP", "Primavera"],
)
def test_a_task_list_is_read_under_each_systems_headers(text, tmp_path):
    table = read(tmp_path, text)
    assert table.notes == ()
    assert table.rows == (
        Task("1", "Drain", "Mech", 3, 2),
        Task("2", "Open", "Mech", 2, after="1"),
        Task("3", "Close", "Mech", 1, after="1;2"),
    )


@pytest.mark.parametrize(
    ("written", "earliest", "latest"),
    [
        ("13/08/2027 2:30 PM", "2027-08-13 14:30", "2027-08-13 14:30"),
        ("Fri 13 Aug 2027 06:00", "2027-08-13 06:00", "2027-08-13 06:00"),
        ("2027-08-13T06:00:00", "2027-08-13 06:00", "2027-08-13 06:00"),
        ("46612.25", "2027-08-13 06:00", "2027-08-13 06:00"),
        ("13.08.2027", "2027-08-13", "2027-08-14"),
    ],
)
def test_times_are_read_as_written(written, earliest, latest, tmp_path):
    (task,) = read(tmp_path, f"Order,Craft,Hours,Earliest,Latest\nA,Mech,1,{written},{written}\n").rows
    assert (task.earliest, task.latest_end) == tuple(map(datetime.fromisoformat, (earliest, latest)))


HEADER = "Order,Job,Craft,Crew,Hours,After\nT1,Drain,Mech,1,1,\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            HEADER + "T2,Open,Mech,1,1,T11",
            "line 3: T2 is after 'T11', and there is no such order (did you mean 'T1'?)",
        ),
        (HEADER + "T2,Open,Mech,1,1,T2", "line 3: the jobs wait for each other in a circle: T2 after T2"),
        (HEADER + "T2,Open,Mech,1,1,T1SS", "line 3: After 'T1SS' has a link that is not from an end"),
        (HEADER + "T2,Open,Mech,1,1,T1FS+2 hrs", "or has a lag"),
        (HEADER + "T2,Open,Mech,1,,", "line 3: 'Hours' is empty"),
        (HEADER + "T2,Open,Mech,1,2 days,", "does not say how many hours"),
        (HEADER + "T2,Open,Mech,0.5,1,", "line 3: Crew '0.5' is not a whole number"),
        (HEADER + "T2,Open,Mech,0,1,", "line 3: has a craft and hours, but a crew of 0"),
        (HEADER + ",Open,Mech,1,1,", "line 3: 'Order' is empty"),
        (HEADER + "T1,Drain,Mech,1,1,", "line 3: repeats an earlier row"),
        ("Order,Craft,Duration (days)\nT1,Mech,1", "does not say how many hours"),
        ("Order,Craft,Hours,Successors\nT1,Mech,1,T2", "'Successors' may stand for it"),
        ("Order,Craft,Hours,Needs\nT1,Mech,1,\nT2,Mech,1,T1", "'Needs' may stand for it"),
        ("Order,Craft,Cost\nT1,Mech,1", "found no column 'Hours'"),
        ("Order,Craft,Hours,Earliest\nT1,Mech,1,03/04/2027 06:00", "--date-order"),
    ],
)
def test_a_doubtful_task_is_refused_with_its_place(text, said, tmp_path):
    with pytest.raises(InputError, match=r"tasks\.csv") as refusal:
        read(tmp_path, text + "\n")
    assert said in str(refusal.value)


def test_rows_that_may_surprise_are_noted(tmp_path):
    table = read(tmp_path, HEADER + ",,Elec,1,1,\nT1,Refill,Oper,1,1,\nT2,Cool,,,8,\n")
    assert [task.order for task in table.rows] == ["T1", "T1", "T1", "T2"]
    for note, said in zip(
        table.notes, ("it is the one above", "start together", "anyone may do it"), strict=True
    ):
        assert said in note
