"""Completions and backlogs in our own forms, and how they come with a job list."""

import csv
import pickle
from datetime import date

import openpyxl
import pytest

import pmsp
from pmsp import BacklogOrder, Completion

JOBS = "Asset,Job,Frequency,Hours,Craft,Next due\nPump,Inspect,Weekly,2,Fitter,2027-01-06\n"
BACKLOG = "Order,Asset,Job,Hours,Craft,Priority,Status\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def outcomes(table):
    return [(row.id or row.asset, row.status, row.done and row.done.day) for row in table.rows]


def test_a_list_takes_both_tables_from_files_or_rows(saved):
    jobs = saved(JOBS, "jobs.csv")
    done = saved("Asset,Job,Done,Hours\nPump,Inspect,2027-01-06,1:30\n", "done.csv")
    backlog = saved(BACKLOG + "W1,Fan,Repair,8,fitter,2,Approved\n", "backlog.csv")
    found = pmsp.read_jobs(jobs, done=done, backlog=backlog)
    row = Completion(asset="Pump", job="Inspect", done=date(2027, 1, 6), hours=1.5, place="done.csv, line 2")
    assert found.done == (row,)
    assert found.backlog == (
        BacklogOrder("W1", "Fan", "Repair", 8, "Fitter", priority=2, status="Approved", priority_name="2"),
    )
    assert {done, backlog} < set(found.inputs)
    again = pmsp.load_source(jobs, done=iter(found.done), backlog=[])
    assert (again.done, again.backlog) == ((row,), ())
    assert pmsp.read_jobs(jobs).done is None
    assert pmsp.read_jobs(jobs, done=saved("ID,Done\n")).done == ()
    with pytest.raises(pmsp.InputError, match="done: expected a file or Completion rows, found a dict"):
        pmsp.read_jobs(jobs, done=[{"id": "a"}])


def test_a_plain_log_may_skip_cancel_and_take_back(saved):
    text = "ID,Done,Status\na,2027-01-05,\nb,,skipped\nc,2027-01-06,Cancelled\nd,,open\n"
    text += "e,,not done\nf,,\ng,skipped,\n"
    table = pmsp.read_side_table(saved(text))
    assert outcomes(table) == [
        ("a", "done", 5),
        ("b", "skipped", None),
        ("c", "cancelled", 6),
        ("d", "open", None),
        ("e", "open", None),
        ("g", "skipped", None),
    ]
    assert table.notes == ("table.csv: 1 row is not done yet, and left out.",)


def test_what_is_open_in_a_system_takes_nothing_back(saved):
    text = "Work Order,Status,Completed On\n1,Open,\n2,In Progress,2027-01-05\n3,Complete,2027-01-06 14:02\n"
    assert outcomes(pmsp.read_side_table(saved(text), "done")) == [("3", "done", 6)]


@pytest.mark.parametrize("name", ["work-orders.csv", "one-off-orders.csv", "week.csv"])
def test_a_plans_own_file_is_a_log_once_it_has_a_done_column(saved, tmp_path, name):
    jobs = saved(JOBS + "Pump,Inspect,Weekly,1,Electrician,2027-01-06\n")
    plan = pmsp.plan_week(pmsp.read_jobs(jobs, start="2027-01-04", periods=3), iterations=5)
    pmsp.write_outputs(plan, tmp_path / "out")
    with pytest.raises(pmsp.InputError, match="no column 'Done'"):
        pmsp.read_side_table(tmp_path / "out" / name, "done")
    rows = list(csv.reader((tmp_path / "out" / name).read_text("utf-8").splitlines()))
    marks = ["Done", "2027-01-08", "2027-01-07", "", "", "", ""]
    log = saved("".join(",".join([*row, mark]) + "\n" for row, mark in zip(rows, marks, strict=False)))
    (row,) = pmsp.read_side_table(log, "done").rows
    assert (row.id, row.done, row.hours, row.corrective) == (
        plan.work_orders[0].id,
        date(2027, 1, 8),
        0,
        False,
    )


@pytest.mark.parametrize(
    ("kind", "text", "cause", "answer"),
    [
        ("done", "ID,Done\na,05/01/2027\n", "line 2: Done '05/01/2027' may have the day or", 0),
        ("done", "ID,Done,Status\na,2027-01-05,QA\n", "line 2: Status 'QA' does not say whether", 0),
        ("done", "ID,Done,Status\na,2027-01-05,\nb,,done\n", "line 3: is finished, but 'Done' is empty", 0),
        ("backlog", BACKLOG + "W1,A,B,1,C,1,Pending\n", "line 2: Status 'Pending' does not say", 1),
        ("backlog", BACKLOG + "W1,A,B,1,C,1,\nW2,A,B,1,C,High,\n", "line 3: Priority 'High' has no known", 0),
        ("backlog", BACKLOG + "W1,A,B,1 day,C,1,\n", "line 2: Hours '1 day' does not say how many", 0),
    ],
)
def test_a_doubt_is_asked_and_its_answer_settles_it(saved, kind, text, cause, answer):
    with pytest.raises(pmsp.InputError, match=cause) as caught:
        pmsp.read_side_table(saved(text), kind)
    assert "table.csv" in str(caught.value)
    (question,) = caught.value.questions
    assert pmsp.read_side_table(saved(text), kind, **question.choices[answer].options).rows
    preview = pmsp.preview_jobs(saved(JOBS, "jobs.csv"), **{kind: saved(text)})
    assert preview.jobs is None
    assert question in preview.questions


@pytest.mark.parametrize(
    "names",
    [
        "1|2|10",
        "Emergency|Urgent|High|Medium|Low",
        "P1|P2|P3",
        "A|B|C",
        "H|M|L",
        "1-Very high|2-High|4-Low",
        "4 - Critical|3 - High|2|1 - Low",
        "★★★|★★☆|★|☆☆☆",
        "Sehr hoch|Hoch|Mittel|Niedrig",
        "High priority|Low priority",
    ],
)
def test_priorities_come_lowest_first(saved, names):
    text = BACKLOG + "".join(f"W{n},A,B,1,C,{name},\n" for n, name in enumerate(names.split("|")))
    rows = pmsp.read_side_table(saved(text), "backlog").rows
    assert [row.priority_name for row in rows] == names.split("|")
    assert [row.priority for row in rows] == sorted({row.priority for row in rows})


def test_hours_are_man_hours_or_else_the_duration_for_each_of_the_crew(saved):
    text = "Order,Job,Hours,Duration (min),Crew\n1,A,6,,2\n2,A,,90,2\n3,A,,,\n"
    assert [row.hours for row in pmsp.read_side_table(saved(text), "backlog").rows] == [6, 3, 0]


def test_a_crew_may_be_only_the_backlogs_and_a_slip_is_asked(saved):
    jobs, crew = saved(JOBS, "jobs.csv"), saved("Craft,People\nFitter,1\nWelder,1\n", "crew.csv")
    found = pmsp.read_jobs(jobs, crew=crew, backlog=saved(BACKLOG + "W1,A,B,1,Welder,,\n"))
    assert not any("Welder" in note for note in found.notes)
    assert pmsp.solve(pmsp.read_jobs(jobs, rules=found.rules), iterations=5).feasible
    with pytest.raises(pmsp.InputError, match="line 2: no job or crew has the craft 'Fitters'"):
        pmsp.read_jobs(jobs, crew=crew, backlog=saved(BACKLOG + "W1,A,B,1,Fitters,,\n"))


def test_a_sheet_in_doubt_stops_only_what_uses_it(tmp_path):
    book = openpyxl.Workbook()
    sheets = {"Done": "ID,Done,Who\na,2027-01-05,x\n", "Backlog": BACKLOG + "W1,A,B,1,Fitter,1,QA\n"}
    for name, text in {"Jobs": JOBS, **sheets}.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(path := tmp_path / "site.xlsx")
    found = pmsp.read_jobs(path)
    assert [row.id for row in found.done] == ["a"]
    assert [note for note in found.notes if "Who" in note or "QA" in note] == []
    assert "Who" in found.week_notes[0]
    assert pmsp.solve(found, iterations=5).feasible
    with pytest.raises(pmsp.InputError, match="sheet 'Backlog', row 2: Status 'QA'"):
        list(pickle.loads(pickle.dumps(found.backlog)))
    assert pmsp.read_jobs(path, means={"QA": "waiting"}).backlog[0].state == "waiting"
