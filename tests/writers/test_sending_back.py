"""What the updated list, the one-off orders and the calendar give to the system that imports them."""

import shutil
import zipfile
from datetime import timedelta

import icalendar
import openpyxl
import pytest
import xlsxwriter
from msgspec.structs import replace

from pmsp import Crew, JobList, read_jobs, solve, write_outputs
from pmsp.readers.formats.opening import read_book
from pmsp.results.schedule import JobDates
from pmsp.writers import own_table
from pmsp.writers.due_dates import NEXT_VISIT, RESTART
from pmsp.writers.ics import calendars_of
from pmsp.writers.one_off_orders import write_one_off_orders
from pmsp.writers.own_table import own_table_name, write_own_table
from tests.jobs.helpers import QUICK, YEAR_OF_WEEKS, day, job_list, rows_of
from tests.readers.tables import ROWS, save

MAY = day("2027-05-07")


def moved(source, folder, *days, **more):
    """The updated list with these due dates, and its notes."""
    days = days or [MAY] * len(source.jobs)
    chosen = [
        JobDates(**{"visits": [due], "next_due": due, "was_due": job.next_due} | more)
        for job, due in zip(source.jobs, days, strict=True)
    ]
    path = folder / own_table_name(source)
    return path, " ".join(write_own_table(source, chosen, path))


ODOO = "id,name,equipment_id,repeat_interval,repeat_unit,stage_id,schedule_date,{}"


def test_odoo_keeps_its_durations(tmp_path):
    rows = "\nr1,Overhaul,Belt,1,Years,New Request,2027-09-01 20:00:00,{}"
    path, notes = moved(
        job_list(tmp_path, ODOO.format("schedule_end") + rows.format("2027-09-02 08:00:00")), tmp_path
    )
    assert path.read_text().endswith("2027-05-07 20:00:00,2027-05-08 08:00:00\n")
    assert path.read_text("utf-8").startswith("\ufeffid,name,equipment_id (not to be imported),")
    assert not notes
    history = "\nr0,Overhaul,Belt,1,Years,Repaired,2026-09-01 08:00:00,1.5"
    path, _ = moved(job_list(tmp_path, ODOO.format("duration") + rows.format(12) + history), tmp_path)
    assert [row["schedule_end"] for row in rows_of(path)] == ["2027-05-08 08:00:00", "2026-09-01 09:30:00"]


def test_an_export_that_cannot_be_matched_says_so(tmp_path):
    text = "Subjects,Equipment,Repeat Every,Repeat Unit,Scheduled Date\nOil,Fan,1,Years,2027-09-01"
    _, notes = moved(job_list(tmp_path, text), tmp_path)
    assert "no External ID" in notes
    assert "export Scheduled End" in notes


def test_maximo_gets_no_date_that_overrides_the_new_one(tmp_path):
    text = """PM,Asset,Description,Frequency,Frequency Units,Estimated Next Due Date,Extended Date
    1,A,Inspect,1,YEARS,2027-02-01,2027-04-12
    2,B,Inspect,1,YEARS,2027-02-01,"""
    path, _ = moved(job_list(tmp_path, text), tmp_path)
    assert [row["Extended Date"] for row in rows_of(path)] == ["2027-05-07", ""]
    assert [job.next_due for job in read_jobs(path, **YEAR_OF_WEEKS).jobs] == [MAY, MAY]


@pytest.mark.parametrize(("annual", "warned"), [("2027-11-05", False), ("2027-08-05", True)])
def test_a_sequence_has_the_date_of_its_next_work_order(tmp_path, annual, warned):
    text = """PM,Asset,Frequency,Frequency Units,Job Plan,Sequence,Duration,Estimated Next Due Date
    1,A,3,MONTHS,Quarterly,1,2,2027-02-01
    1,A,3,MONTHS,Annual,4,10,2027-02-01"""
    path, notes = moved(
        job_list(tmp_path, text), tmp_path, day("2027-02-05"), day(annual), schedule="floating"
    )
    assert [row[NEXT_VISIT] for row in rows_of(path)] == ["2027-02-05", annual]
    assert [row["Estimated Next Due Date"] for row in rows_of(path)] == ["2027-02-05"] * 2
    assert ("set the PM's counter" in notes) == warned


def test_sap_gets_the_cycle_start_to_restart_with(tmp_path):
    text = "Equipment;Item description;Cycle;Unit;Cycle start\n"
    text += "1;Check;3;MON;15.01.2027\n2;Check;3;MON;15.02.2027"
    path, notes = moved(job_list(tmp_path, text), tmp_path, MAY, day("2027-05-31"))
    written = [(row["Cycle start"], row[RESTART]) for row in rows_of(path, delimiter=";")]
    assert written == [("15.01.2027", "07.02.2027"), ("15.02.2027", "")]
    assert "IP10" in notes
    assert [job.next_due for job in read_jobs(path, **YEAR_OF_WEEKS).jobs] == [MAY, day("2027-05-31")]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "ods", "json"])
def test_a_fixed_job_keeps_its_due_date_and_shows_its_next_visit(tmp_path, suffix):
    path = save(tmp_path / f"jobs.{suffix}", ROWS[:2])
    jobs = read_jobs(path, **YEAR_OF_WEEKS).jobs
    for visit in (MAY, MAY + timedelta(1)):
        source = read_jobs(path, **YEAR_OF_WEEKS)
        assert (source.jobs, [note for note in source.notes if NEXT_VISIT in note]) == (jobs, [])
        path, notes = moved(source, tmp_path, jobs[0].next_due, schedule="fixed", visits=[visit])
        header, row = read_book(path).sheets[0].rows
        assert (header, str(row[-1])) == ([*ROWS[0], NEXT_VISIT], str(visit))
        assert "one-off-orders.csv" in notes


def test_tasks_for_a_type_come_back_with_a_row_for_each_asset(tmp_path):
    tasks = [
        ["Type", "Task", "Frequency", "Hours", "Crew", "Cost", "Active months", "Tolerance", "Criticality"],
        ["Pump", "Oil", "first Wednesday", 1.125, 2, 1234.5, "Apr-Oct", "5%", "High"],
        ["Pump", "Seal", "30 working days", 3, 1, 0, "", "7 days", "Low"],
    ]
    register = [["Asset", "Type"], ["=P1", "Pump"], ["P2", "Pump"]]
    source = read_jobs(save(tmp_path / "a.xlsx", tasks, Register=register), **YEAR_OF_WEEKS)
    path, _ = moved(source, tmp_path)
    assert len(source.jobs) == 4
    assert list(read_jobs(path, **YEAR_OF_WEEKS).jobs) == [replace(job, next_due=MAY) for job in source.jobs]


@pytest.mark.parametrize("kept_look", [0, 10**6])
def test_a_workbook_keeps_what_is_hidden_and_names_what_it_loses(tmp_path, monkeypatch, kept_look):
    monkeypatch.setattr(own_table, "_MOST_FORMATTED_CELLS", kept_look)
    with xlsxwriter.Workbook(path := tmp_path / "jobs.xlsm") as workbook:
        secret, jobs = workbook.add_worksheet("Rates"), workbook.add_worksheet("Jobs")
        secret.write_rich_string(0, 0, "a ", workbook.add_format({"bold": True}), "rate")
        jobs.activate()
        secret.hide()
        for number, row in enumerate(ROWS):
            jobs.write_row(number, 0, list(map(str, row)))
        jobs.set_row(2, None, None, {"hidden": True})
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/vbaProject.bin", b"")
    path, notes = moved(read_jobs(path, **YEAR_OF_WEEKS), tmp_path)
    assert "jobs-levelled.xlsx cannot keep the original's macros" in notes
    assert ("rich text" in notes, "formatting" in notes) == (True, not kept_look)
    assert [sheet.sheet_state for sheet in openpyxl.load_workbook(path)] == ["hidden", "visible"]
    assert read_book(path).sheets[1].filtered == [2]


def test_one_off_orders_are_those_of_the_jobs_that_are_not_rigid(tmp_path):
    text = ODOO.format("duration") + '\nr1,"Oil, ""hot""",Belt,6,Months,New,2027-02-01 06:30:00,2'
    odoo = job_list(tmp_path, text + "\nr2,Wash,Belt,1,Months,New,2027-02-01 06:30:00,1")
    plan, path = solve(odoo, **QUICK), tmp_path / "orders.csv"
    chosen = [JobDates(visits=[], schedule="fixed"), JobDates(visits=[])]
    days = [order.date for order in plan.work_orders if order.job != "Wash"]
    write_one_off_orders(odoo, chosen, plan, path)
    assert [(row["name"], row["schedule_date"], row["schedule_end"]) for row in rows_of(path)] == [
        ('Oil, "hot"', f"{each} 06:30:00", f"{each} 08:30:00") for each in days
    ]
    write_one_off_orders(JobList.from_jobs(odoo.jobs), chosen, plan, path)
    assert [(row["Asset"], row["Start date"]) for row in rows_of(path)] == [
        ("Belt", str(each)) for each in days
    ]
    assert len({row["Order ID"] for row in rows_of(path)}) == len(days) == 2


def test_an_order_id_is_unique_and_never_passes_to_a_later_visit(tmp_path):
    def due_by_id(start):
        text = "Asset,Job,Frequency,Starts on,Locked\nA,J,twice a day,2027-01-01,x\nA,K,Monthly,2027-01-09,x"
        source = job_list(tmp_path, text, start=start, periods=8, schedule="fixed")
        *_, orders, _ = write_outputs(plan := solve(source, **QUICK), tmp_path / start)
        found = {row["Order ID"]: row["Start date"] for row in rows_of(orders)}
        assert len(found) == len(plan.work_orders)
        return found

    old, new = due_by_id("2027-01-04"), due_by_id("2027-02-01")
    assert {key: new[key] for key in old if key in new} == {k: d for k, d in old.items() if d >= "2027-02-01"}


def calendar_of(path, out, earlier=(), **options):
    out.write_bytes(calendars_of(solve(read_jobs(path, **YEAR_OF_WEEKS | options), **QUICK), earlier)[0])
    return {
        str(event["uid"]): event for event in icalendar.Calendar.from_ical(out.read_bytes()).walk("VEVENT")
    }


@pytest.mark.parametrize("remembers", [False, True])
def test_events_keep_their_ids_under_a_new_name_and_a_later_start(tmp_path, remembers):
    rows = [[*ROWS[0][:-1], "Starts on"], *ROWS[1:]]
    path, first = save(tmp_path / "jobs.csv", rows), tmp_path / "first.ics"
    held = {"tolerance_early": "0", "tolerance_late": "0"}
    old = calendar_of(path, first, **held)
    renamed = shutil.copy(path, tmp_path / "jobs-levelled.csv")
    new = calendar_of(renamed, tmp_path / "second.ics", [first] * remembers, start="2027-03-01", **held)
    still_to_come = [uid for uid in old if old[uid].start >= day("2027-03-01")]
    assert new.keys() == old.keys()
    assert [new[uid].start for uid in still_to_come] == [old[uid].start for uid in still_to_come] != []


def test_a_first_plan_replaces_the_events_of_another_and_cancels_the_rest(tmp_path):
    def planned(every, due):
        path = save(
            tmp_path / "jobs.csv",
            [["Asset", "Frequency", "Job", "Due", "Locked"], ["A", every, "J", due, "x"]],
        )
        return calendar_of(path, tmp_path / "plan.ics", [tmp_path / "plan.ics"])

    old = planned("Quarterly", "2027-01-05")
    for due in (day("2027-01-05") + timedelta(20 * n) for n in range(1, 5)):
        new = planned("Quarterly", due)
        assert (new.keys(), next(iter(new.values())).start) == (old.keys(), due)
        assert all(new[uid]["sequence"] > old[uid]["sequence"] for uid in new)
        old = new
    new = planned("6 months", "2027-03-26")
    assert new.keys() == old.keys()
    assert [event["status"] for event in new.values()] == ["CONFIRMED"] * 2 + ["CANCELLED"] * 2


def test_a_long_job_spans_its_days(tmp_path):
    source = job_list(
        tmp_path,
        "Asset,Job,Frequency,Hours,Craft,Next due\nKiln,Reline,1Y,40,Mason,2027-03-01",
        crew=[Crew("Mason", 1)],
    )
    plan = solve(source, **QUICK)
    (order,) = plan.work_orders
    (event,) = icalendar.Calendar.from_ical(calendars_of(plan)[0]).walk("VEVENT")
    assert (event.start, event.end) == (order.date, order.date + timedelta(5))
