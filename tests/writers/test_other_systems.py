"""Real exports of SAP, Atlas, ERPNext and Odoo: what is planned, and what their users are told to do."""

import random
from collections import defaultdict
from datetime import date, timedelta

import pytest
from dateutil.relativedelta import relativedelta

from pmsp import InputError, read_jobs, solve, write_outputs
from pmsp.writers.due_dates import RESTART
from tests.jobs.helpers import QUICK, YEAR_OF_WEEKS, day, job_list, rows_of
from tests.support import DATA
from tests.writers.test_sending_back import MAY, moved

SAP = (
    "Maintenance Plan,Maintenance Item,Maintenance item description,Equipment,Cycle,Unit,Work,Plan date,Route"
)


def random_sap_plans(draw):
    """Plans of up to three items and three packages, bunched in March. Some items are on a user's route."""
    rows = []
    for plan in range(1, 7):
        cycles, first = (
            draw.choice([[3], [6], [1, 3], [3, 6, 12], [2, 3]]),
            date(2027, 3, draw.choice([8, 10])),
        )
        for item in range(draw.randint(1, 3)):
            route = draw.choice(["", "", f"Round {plan}"])
            for months in cycles:
                job = f"Every {months},P{plan}{item},{months},MON,{draw.choice([4, 16])}"
                rows.append(f"{plan},{plan}{item},{job},{first},{route}")
    return "\n".join([SAP, *rows])


@pytest.mark.parametrize("rules", [{}, {"move_alone": True}, {"working_days": "Mon-Fri"}])
@pytest.mark.parametrize("seed", range(4))
def test_one_start_of_cycle_gives_all_of_an_sap_plans_dates(tmp_path, seed, rules):
    source = job_list(tmp_path, random_sap_plans(random.Random(seed)), **rules)
    plan = solve(source, **QUICK)
    starts = defaultdict(set)
    for row in rows_of(write_outputs(plan, tmp_path / "plan")[-1]):
        starts[row["Maintenance Plan"]].add(row[RESTART])
        due = plan.dates[row["Equipment"]][row["Maintenance item description"]].next_due
        if row[RESTART]:
            calls = [day(row[RESTART]) + relativedelta(months=n * int(row["Cycle"])) for n in range(1, 40)]
            assert due in calls
        else:
            assert due in (date(2027, 3, 8), date(2027, 3, 10))
    assert {len(own) for own in starts.values()} == {1}
    assert len(set.union(*starts.values())) > 2


@pytest.mark.parametrize("schedule", ["fixed", "floating"])
def test_the_items_of_one_sap_call_share_their_visits(tmp_path, schedule):
    rows = [f"7,{n},Inspect,P{n},3,MON,16,2027-03-10," for n in range(3)]
    plan = solve(job_list(tmp_path, "\n".join([SAP, *rows]), schedule=schedule), **QUICK)
    assert len({tuple(jobs["Inspect"].visits) for jobs in plan.dates.values()}) == 1
    assert [jobs["Inspect"].record_id for jobs in plan.dates.values()] == ["7/0", "7/1", "7/2"]


def test_sap_packages_with_an_offset_keep_it(tmp_path):
    text = f"{SAP}\n7,1,Left,A,3,MON,16,2027-03-01,\n7,2,Right,B,3,MON,16,2027-03-03,"
    text += "\n8,3,Other,C,3,MON,90,2027-03-01,"
    dates = solve(job_list(tmp_path, text), **QUICK).dates
    assert dates["B"]["Right"].next_due - dates["A"]["Left"].next_due == timedelta(2)


def test_an_sap_plan_that_a_restart_cannot_give_is_named(tmp_path):
    text = f"{SAP}\n7,1,Oil,A,1,MON,1,2027-03-10,\n7,1,Seal,A,3,MON,1,2027-04-10,"
    source = job_list(tmp_path, text)
    path, notes = moved(source, tmp_path, day("2027-03-07"), day("2027-04-07"))
    assert [row[RESTART] for row in rows_of(path)] == ["2027-01-07"] * 2
    assert "Start in cycle, with the last package that is due before those dates: 7." in notes
    path, notes = moved(read_jobs(path, **YEAR_OF_WEEKS), tmp_path, day("2027-03-07"), day("2027-04-07"))
    assert [row[RESTART] for row in rows_of(path)] == ["", ""]
    path, notes = moved(source, tmp_path, day("2027-03-07"), day("2027-04-09"))
    assert [row[RESTART] for row in rows_of(path)] == ["", ""]
    assert "from work-orders.csv: 7." in notes


ATLAS = """ID,Title,Starts On,Priority,Description,Estimated Duration,Requires Signature,Category,\
Location Name,Team Name,Primary User Email,Asset Name,Frequency,{}
1,Filter,2027-01-08 08:00:00.0,Low,,8.0,No,,Hall,Mech,,AHU-1,4,Weekly
2,Belt,2027-01-04 08:00:00.0,Low,,8.0,No,,Hall,Mech,,AHU-2,4,Weekly
3,Yard round,2027-01-04 08:00:00.0,Low,,2.0,No,,,Mech,,,1,Monthly"""


@pytest.mark.parametrize("header", ["Schedule Recurrence Type", "Recurrence Type", "Recurrence"])
def test_atlass_export_is_not_to_be_imported(tmp_path, header):
    source = job_list(tmp_path, ATLAS.format(header))
    assert [job.asset for job in source.jobs] == ["AHU-1", "AHU-2", "Yard round"]
    assert any(note.startswith("Lines 2, 3") and "weekday" in note for note in source.notes)
    _, notes = moved(source, tmp_path, MAY, MAY + timedelta(3), MAY, was_due=day("2027-01-08"))
    assert "Do NOT import the updated list into Atlas. It lacks Name, Recurrence Based On, Ends On" in notes
    assert notes.endswith("to the new start's for AHU-2 / Belt.")


def test_a_whole_atlas_template_may_be_imported(tmp_path):
    header, *rows = (DATA / "exports" / "atlas.csv").read_text().splitlines()
    text = "\n".join([f"{header},Due Date Delay,Assigned To Emails", *(f"{row},1," for row in rows[1:])])
    assert "Do NOT" not in moved(job_list(tmp_path, text), tmp_path)[1]
    assert (
        "lacks Due Date Delay and Assigned To,"
        in moved(job_list(tmp_path, "\n".join([header, *rows])), tmp_path)[1]
    )


def test_erpnext_is_told_what_its_importer_needs_and_what_would_delete_tasks(tmp_path):
    text = (DATA / "exports" / "erpnext.csv").read_text()
    other = text.splitlines()[1].replace("00001", "00002").replace("ASS-1", "ASS-2").replace("a1", "b1")
    _, notes = moved(job_list(tmp_path, text + other), tmp_path, MAY, MAY, day("2027-01-15"))
    assert "tick Allow Import" in notes
    assert "list 1 record as failed" in notes
    repeated = text.replace(",,,,a2", "ACC-ASS-1,ACC-ASS-2026-00001,Acme,Team A,a2")
    for harmful in (
        repeated,
        text.replace("ID (Maintenance Tasks)", "Remark"),
        text.replace("ID,", "Remark,"),
    ):
        notes = moved(job_list(tmp_path, harmful), tmp_path)[1]
        assert ("Do NOT import" in notes, "Allow Import" in notes) == (True, False)


ODOO = "Subjects,Equipment,Stage,{},Recurrent,Repeat Every,Repeat Unit,Scheduled Date,Duration\n"


@pytest.mark.parametrize(
    ("header", "done", "cancelled", "still_open"),
    [
        ("State", "Done", "Cancelled", "In Progress"),
        ("state", "done", "cancelled", "changes_requested"),
        ("Status", "Erledigt", "Abgebrochen", "Genehmigt"),
        ("État", "Terminé", "Annulé", "En cours"),
        ("Estado", "Hecho", "Cancelado", "Cambios solicitados"),
    ],
)
def test_a_newer_odoos_state_decides_and_its_stage_does_not(tmp_path, header, done, cancelled, still_open):
    rows = [
        f"Oil,Fan,New Request,{done},True,1,Months,2026-12-20 08:00:00,2",
        f"Oil,Fan,Repaired,{still_open},True,1,Months,2027-01-20 08:00:00,2",
        f"Belt,Fan,New Request,{cancelled},True,1,Months,2027-01-20 08:00:00,2",
    ]
    text = ODOO.format(header) + "\n".join(rows)
    assert [(job.name, job.next_due) for job in job_list(tmp_path, text).jobs] == [("Oil", day("2027-01-20"))]
    with pytest.raises(InputError, match="'Kesz' is not in progress, done or cancelled"):
        job_list(tmp_path, text.replace(cancelled, "Kesz"))
    assert len(job_list(tmp_path, text.replace(cancelled, "Kesz"), means="Kesz=done").jobs) == 1


def test_the_kanban_state_of_an_older_odoo_closes_nothing(tmp_path):
    text = ODOO.format("kanban_state") + "Oil,Fan,New Request,done,True,1,Months,2027-01-20 08:00:00,2"
    assert len(job_list(tmp_path, text).jobs) == 1


def test_one_off_orders_name_equipment_as_odoo_imports_it(tmp_path):
    assets = ["Lathe/SN-4", "A/C unit 3", "Pump/1", "Pump/2"]
    text = ODOO.format("id") + "\n".join(
        f"Oil,{a},New,r{n},True,1,Years,2027-03-01 08:00:00,2.5" for n, a in enumerate(assets)
    )
    notes = []
    write_outputs(
        solve(job_list(tmp_path, text, schedule="fixed"), **QUICK), tmp_path / "plan", on_note=notes.append
    )
    orders = rows_of(tmp_path / "plan" / "one-off-orders.csv")
    assert {(row["equipment_id"], row["duration"]) for row in orders} == {
        (name, "2.5") for name in ["Lathe", *assets[1:]]
    }
    assert "serial number from Lathe/SN-4." in notes[-2]
    assert "does not tell Pump/1 and Pump/2 from others" in notes[-1]
