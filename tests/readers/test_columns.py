"""Columns are chosen by header and by content, and no doubt passes in silence."""

from datetime import date

import pytest

from pmsp import InputError
from pmsp.readers.tables.headers import read_header
from tests.jobs.helpers import job_list
from tests.readers.books import names, noted, read_workbook

HEADERS = {
    "asset": "Asset #|spi:assetnum|Cód. Equipo|Anlagen-Nr.|Nom de l'équipement|Nome do equipamento",
    "job": "PM Task|Work to be done|Wartungstätigkeit|Descrição da atividade",
    "interval": "Freq.|Calibration Interval|Prüfturnus|Périodicité (jours)|Times per year",
    "hours": "Est. time|Duration (min)|Tiempo estimado|Temps alloué|estimated_total_hours",
    "next_due": "Next Cal Due|Nächste Wartung am|Fecha próximo mtto|Prochaine visite",
    "last_done": "Last Inspected|Última intervención",
    "usage": "Hours per week|Run hrs/day",
    "last_reading": "Last service (km)|last_pm_hrs|Hours at last service",
    "current_reading": "Odometer|Hour meter|Current km|Kilometerstand",
    "downtime": "Downtime (h)|Shutdown hours",
    "asset_type": "Asset type|TypeName",
    None: "Last modified|Annual hours|Cost Center|Start time|access_time_hours|Travel time (h)|Skill level",
}


@pytest.mark.parametrize(
    ("text", "field"), [(t, f) for f, texts in HEADERS.items() for t in texts.split("|")]
)
def test_what_a_header_stands_for(text, field):
    ranks = read_header(text).ranks
    assert min(ranks, key=ranks.get, default=None) == field


def only_job(folder, header, row, **options):
    source = job_list(folder, f"Asset,Job,Frequency,{header}\nA,Oil,Monthly,{row}", **options)
    return source.jobs[0], source


@pytest.mark.parametrize(
    ("header", "row", "hours"),
    [
        ("Travel time (h),Work time (h)", "1,5", 5),
        ("Mech hours,Elec hours,Total hours,Crew size", "1,5,6,2", 6),
        ("Time,Run hours", "08:00,3000", 0),
        ("Job hours,Task count", "9,4", 9),
        ("Hours,Crew", "80,2", 80),
        ("Duration,Crew", "4,2", 8),
        ("Hours,Crew size", "4,2", 8),
        ("Planned hours,Estimated hours", "3,3", 3),
    ],
)
def test_the_hours_of_a_job(tmp_path, header, row, hours):
    assert only_job(tmp_path, header, row)[0].hours == hours


def test_a_note_says_whether_the_crew_shares_the_hours_and_a_flag_changes_that(tmp_path):
    job, source = only_job(tmp_path, "Hours,Crew", "8,2")
    assert (job.crew, noted(source, "man-hours", '--column hours="Hours"')) == (2, True)
    assert only_job(tmp_path, "Hours,Crew", "8,2", column="hours=Hours")[0].hours == 16
    assert only_job(tmp_path, "Duration,Crew", "8,2", column="man_hours=Duration")[0].hours == 8


def test_two_columns_that_fit_equally_are_a_question_and_can_be_added(tmp_path):
    header = "Mech hours,Elec hours"
    with pytest.raises(InputError, match="'Mech hours' and 'Elec hours' fit equally well"):
        only_job(tmp_path, header, "4,6")
    assert only_job(tmp_path, header, "4,6", column="hours=Elec hours")[0].hours == 6
    assert only_job(tmp_path, header, "4,6", column="hours=Mech hours + Elec hours")[0].hours == 10


def test_a_better_name_wins_with_a_note(tmp_path):
    job, source = only_job(tmp_path, "Next cal due,Next due", "2027-02-01,2027-03-01")
    assert job.next_due == date(2027, 3, 1)
    assert noted(source, "'Next due' is used", "Next cal due")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Contract end", "2027-09-01"),
        ("Valid to", "2027-09-01"),
        ("Deferred to", "2027-03-01"),
        ("Seq", "4"),
        ("Odometer", "1200"),
        ("Asset state", "Mothballed"),
        ("Status", "Mothballed"),
        ("Downtime", "yes"),
    ],
)
def test_an_unused_column_that_may_change_the_plan_gets_a_note(tmp_path, header, cell):
    _, source = only_job(tmp_path, f"Next due,{header},Warranty end", f"2027-02-01,{cell},2028-01-01")
    assert noted(source, f"'{header}'")
    assert not noted(source, "Warranty")


def test_the_planning_columns(tmp_path):
    header = (
        "Schedule,Criticality,Line,Downtime,Standby group,Route,Limit,Meter,Ends on,Record ID,Last changed"
    )
    job, _ = only_job(tmp_path, header, "Floating,High,L1,1:30,Pumps,North,-7.1 mm/s,Vib,2027-06-01,041,x 1")
    assert (job.schedule, job.critical, job.line, job.downtime) == ("floating", True, "L1", 1.5)
    assert (job.standby_group, job.route, job.limit, job.meter) == ("Pumps", "North", -7.1, "Vib")
    assert (job.ends_on, job.record_id, job.record_version) == (date(2027, 6, 1), "041", "x 1")


def test_their_headers_may_mean_something_else(tmp_path):
    header = "Next due,End date,Schedule,Limit,Route,Meter,Downtime,Standby group"
    job, _ = only_job(tmp_path, header, "2027-02-01,2027-02-02,Day shift,see manual,Y,1200,Yes,Duty")
    assert job == only_job(tmp_path, "Next due", "2027-02-01")[0]


def test_an_end_date_far_down_a_list_counts(tmp_path):
    rows = "".join(f"A{number},Monthly,\n" for number in range(400))
    source = job_list(tmp_path, f"Asset,Frequency,End date\n{rows}B,Monthly,2027-05-01\nC,Monthly,31.12.9999")
    assert [job.ends_on for job in source.jobs[-2:]] == [date(2027, 5, 1), None]


@pytest.mark.parametrize(
    ("classes", "options", "critical"),
    [
        ("A B C", {}, "A"),
        ("B C", {}, ""),
        ("Low High Medium", {}, "High"),
        ("High Critical", {}, "Critical"),
        ("1 3 5", {}, "1"),
        ("1 3 5", {"critical": "5"}, "5"),
        ("1 20 64", {}, ""),
    ],
)
def test_the_highest_criticality(tmp_path, classes, options, critical):
    rows = "".join(f"{each},Annual,{each}\n" for each in classes.split())
    source = job_list(tmp_path, f"Asset,Frequency,Criticality\n{rows}", **options)
    assert "".join(job.asset for job in source.jobs if job.critical) == critical
    assert noted(source, "Criticality") != bool(options)


@pytest.mark.parametrize(
    ("text", "jobs"),
    [
        ("Vessel,Location,Task,Frequency\nAnna,Deck,Oil,Weekly\nBerta,Deck,Oil,Weekly", "Anna/Oil Berta/Oil"),
        ("S/N,Lift No,Inspection,Cadence\n1,101,Ropes,6 months\n2,102,Ropes,Annual", "101/Ropes 102/Ropes"),
        ("Task,Turbine,Frequency\nOil,T1,Monthly\nOil,T2,Monthly", "T1/Oil T2/Oil"),
        ("id,truck_id,service_name,frequency\n1,77,Oil,Monthly\n2,78,Oil,Monthly", "77/Oil 78/Oil"),
        ("No,Task,Frequency,Responsible\n1,Rake,Weekly,Shift\n2,Test,Annual,Lab", "Plant/Rake Plant/Test"),
        (
            "Site,Asset,Job,Frequency\nN,A,Oil,Weekly\nS,A,Rub,Weekly\nS,B,Oil,Weekly",
            "A(N)/Oil A(S)/Rub B/Oil",
        ),
        ("Press,Job,Frequency\n4,Oil,Weekly\n7,Oil,Weekly", "4/Oil 7/Oil"),
        ("Ref,Task,Frequency\nM1,Rake,Weekly\nM2,Test,Annual", "Plant/Rake Plant/Test"),
        ("Facility,Device name,Job,Frequency\nN,A,Test,Annual\nS,A,Test,Annual", "A(N)/Test A(S)/Test"),
        ("Asset,Job,Frequency,Serial no\nA,Test,Annual,S1\nA,Test,Annual,S2", "A(S1)/Test A(S2)/Test"),
        ("wp_desc,tag,frequency,task_list\nWalk,M1,Weekly,T-1;T-2", "M1/Walk"),
        ("Ward,Device,Job,Frequency\nEast,A,Test,Annual\nWest,A,Test,Annual", "A(East)/Test A(West)/Test"),
        ("Asset,Location,Job,Frequency\nA,Front,Oil,Weekly\nA,Rear,Wash,Weekly", "A/Oil A/Wash"),
    ],
)
def test_what_names_the_asset(tmp_path, text, jobs):
    assert [name.replace(" ", "") for name in names(job_list(tmp_path, text))] == jobs.split()


def test_a_sheet_for_each_machine(tmp_path):
    source = read_workbook(tmp_path, Lathe="Task|Frequency\nOil|Monthly", Mill="Task|Frequency\nOil|Weekly")
    assert names(source) == ["Lathe/Oil", "Mill/Oil"]


def test_defaults_fill_missing_columns_and_empty_cells(tmp_path):
    default = {"interval": "3 months", "hours": "90 min", "asset": "Works", "next_due": "2027-02-01"}
    source = job_list(tmp_path, "Task,Man hours\nRake,4\nSample,", default=default)
    assert [(job.asset, str(job.interval), job.hours, job.next_due) for job in source.jobs] == [
        ("Works", "3 months", 4, date(2027, 2, 1)),
        ("Works", "3 months", 1.5, date(2027, 2, 1)),
    ]


def test_finished_rows_of_a_job_are_its_history(tmp_path):
    text = "Asset,Frequency,Due,Status\nA,Monthly,2026-12-01,Done\nA,Monthly,2027-01-10,Open\nB,Annual,,Done"
    source = job_list(tmp_path, text)
    assert [(job.asset, job.next_due) for job in source.jobs] == [("A", date(2027, 1, 10)), ("B", None)]
    assert noted(source, "Line 2", "history")


def test_a_missing_interval_is_named_with_its_flags(tmp_path):
    with pytest.raises(InputError, match=r'no interval column.*interval="Rhythm".*--default interval'):
        job_list(tmp_path, "Plan 2027\nThing,Rhythm,Effort\nPump,30,2")


def test_a_refusal_has_ten_lines_and_shows_each_kind_of_fault(tmp_path):
    rows = "".join(f"A,odd {number},1\n" for number in range(50))
    with pytest.raises(InputError, match="51 rows need") as refusal:
        job_list(tmp_path, f"Asset,Frequency,Hours\n{rows}B,Monthly,long")
    lines = str(refusal.value).splitlines()
    assert (len(lines), "Hours 'long'" in lines[-2], lines[-1].strip()) == (10, True, "... and 43 more")


@pytest.mark.parametrize("column", range(5))
def test_an_error_cell_is_refused_only_in_a_column_that_is_used(tmp_path, column):
    header, cells = "Asset,Job,Frequency,Craft,Cal due,Notes", ["A", "Oil", "Monthly", "Mech", "", "#N/A"]
    assert names(job_list(tmp_path, f"{header}\n{','.join(cells)}")) == ["A/Oil"]
    cells[column] = "#REF!"
    with pytest.raises(InputError, match=f"line 2: {header.split(',')[column]} '#REF!'"):
        job_list(tmp_path, f"{header}\n{','.join(cells)}")
