"""Untidy files give the jobs of the tidy one, and unclear ones are refused in full."""

import re
from datetime import date

import openpyxl
import pytest

from pmsp import InputError, Plant, read_jobs
from pmsp.calendars.recurrence import EveryDays, EveryMonths
from pmsp.calendars.tolerance import Tolerance
from pmsp.cli.main import main
from pmsp.readers import load_source
from tests.jobs.helpers import job_list
from tests.readers.tables import ROWS, SUFFIXES, jobs_in, save


@pytest.fixture
def tidy(tmp_path):
    jobs = jobs_in(save(tmp_path / "tidy.csv"))
    assert [[j.asset, j.name, j.hours, j.cost, j.craft, j.next_due] for j in jobs] == [
        row[:2] + row[3:] for row in ROWS[1:]
    ]
    return jobs


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format(tidy, tmp_path, suffix):
    assert jobs_in(save(tmp_path / f"jobs.{suffix}")) == tidy


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize(("separator", "line_end"), [(";", "\r\n"), ("\t", "\r"), ("|", "\n")])
def test_encodings_separators_and_decimal_commas(tidy, tmp_path, encoding, separator, line_end):
    def spelt(cell):
        return f"{cell:%d/%m/%Y}" if isinstance(cell, date) else str(cell).replace(".", ",")

    path = tmp_path / "jobs.csv"
    path.write_bytes(line_end.join(separator.join(map(spelt, row)) for row in ROWS).encode(encoding))
    assert jobs_in(path) == tidy


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "xls", "ods"])
def test_title_units_gaps_blank_assets_and_totals(tidy, tmp_path, suffix):
    header, first, second, *rest = ROWS
    rows = [
        ["Maintenance plan, by frequency"],
        [],
        [title.upper() for title in header],
        ["", "", "-", "[h]", "$", "", ""],
        first,
        ["", *second[1:5], "", second[6]],
        [],
        *rest,
        ["Total", "", "", 26, 2129.1],
    ]
    assert jobs_in(save(tmp_path / f"jobs.{suffix}", rows)) == tidy


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_several_sheets(tidy, tmp_path, suffix):
    turned = [row[::-1] for row in (ROWS[0], *ROWS[3:])]
    path = save(tmp_path / f"jobs.{suffix}", ROWS[:3], Help=[["Ask the planner"]], More=turned)
    assert jobs_in(path) == tidy
    assert jobs_in(path, sheet="more") == tidy[2:]
    assert any("'Help'" in note for note in read_jobs(path).notes)


def test_a_million_empty_rows_at_the_end(tidy, tmp_path):
    path = save(tmp_path / "jobs.csv")
    path.write_bytes(path.read_bytes() + b",,,,,,\r\n" * 2**20)
    assert jobs_in(path) == tidy


def test_merged_cells_and_number_formats(tmp_path):
    rows = [
        ["Asset", "Job", "Frequency", "Tolerance"],
        [417, "Oil", "Monthly", 0.2],
        [None, "Wash", None, None],
    ]
    workbook = openpyxl.load_workbook(path := save(tmp_path / "jobs.xlsx", rows))
    sheet = workbook.active
    sheet["A2"].number_format, sheet["D2"].number_format = "00000", "0%"
    sheet.merge_cells("A2:A3")
    sheet.merge_cells("C2:C3")
    workbook.save(path)
    assert [(job.asset, job.interval, job.tolerance_late) for job in jobs_in(path)] == [
        ("00417", EveryMonths(1), Tolerance(share=0.2)),
        ("00417", EveryMonths(1), None),
    ]


def test_crew_quantity_and_complexity_multiply(tmp_path):
    text = "Asset,Frequency,Duration (m),Crew size,Qty,Complexity,Cost\nA,Monthly,30,2,3,1.5,10"
    (job,) = job_list(tmp_path, text).jobs
    assert (job.hours, job.cost) == (4.5, 45)


def test_a_guessed_header_needs_cells_that_fit(tmp_path):
    text = "Asset,Frequency,Next step,Last count,Cal due\nA,Monthly,Ask,45200,2027-02-01"
    (job,) = job_list(tmp_path, text).jobs
    assert (job.next_due, job.last_done) == (date(2027, 2, 1), None)


def test_a_tick_under_an_interval(tmp_path):
    text = "Plan\nAsset,Task,Daily,Weekly,3M,Annual,Hours\nA,Oil,,,x,,2\nA,Overhaul,no,-,,✓,8"
    assert [(job.interval, job.hours) for job in job_list(tmp_path, text).jobs] == [
        (EveryMonths(3), 2),
        (EveryMonths(12), 8),
    ]
    with pytest.raises(InputError, match="3 rows need a decision"):
        job_list(tmp_path, f"{text}\nB,Two,x,x,,,1\nB,Odd,,4,,,1\nB,None,,,,,1")


UNCLEAR = """Asset,Job,Frequency,Spent,Next due,Status
    A,Oil,biannual,1,04/05/2027,
    B,Oil,30,2,,
    C,Check total,,3,,
    D,Oil,Monthly,4,,INACTIVE"""


def test_all_unclear_rows_are_listed_with_what_settles_them(tmp_path):
    with pytest.raises(InputError, match="3 rows need a decision") as refusal:
        job_list(tmp_path, UNCLEAR)
    for wanted in (
        "2: .*biannual.*--means",
        "2: .*04/05/2027.*--date-order",
        "3: .*30.*--unit",
        "4: .*empty",
    ):
        assert re.search(f"line {wanted}", str(refusal.value))


def test_options_settle_them(tmp_path):
    options = {"date_order": "mdy", "unit": "interval=days", "column": {"hours": "spent"}}
    means = ["biannual=2 years", "blank=skip"]
    source = job_list(tmp_path, UNCLEAR, means=means, **options)
    assert [(job.interval, job.hours, job.next_due) for job in source.jobs] == [
        (EveryMonths(24), 1, date(2027, 4, 5)),
        (EveryDays(30), 2, None),
        (EveryMonths(1), 4, None),
    ]
    assert any("INACTIVE=skip" in note for note in source.notes)
    assert len(job_list(tmp_path, UNCLEAR, means=[*means, "inactive=skip"], **options).jobs) == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"Asset,Frequency\n", "no jobs"),
        (b"Asset,Colour\nA,red\n", "no interval column"),
        (b'Asset,Frequency\n"A,Monthly\nB,Monthly\n', "line 2: a quote"),
        (b"Asset,Frequency\nPump, big,Monthly\n", "line 2: has more cells"),
        (b"Asset,Frequency,Hours,Hours\nA,Monthly,1,2\n", "both headed"),
        (b"Asset,Frequency,Due\nA,Monthly,27-03-15\nB,Monthly,27-04-28\n", "--date-order ymd"),
        ("Asset,Frequency\nKühler für Öl".encode() + b"\xff,Monthly\n", "line 2: not valid utf-8"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b'[{"asset": "A",}]', "line 1: not valid JSON"),
    ],
)
def test_refusals(tmp_path, content, message):
    (path := tmp_path / "jobs.csv").write_bytes(content)
    with pytest.raises(InputError, match=rf"(?s)jobs\.csv.*{message}"):
        read_jobs(path)


@pytest.mark.parametrize(("kind", "name"), [("jobs", "a.xlsx"), ("jobs", "a.csv"), ("plant", "a.xlsx")])
def test_a_starter_runs_and_is_never_written_over(tmp_path, kind, name):
    path = str(tmp_path / name)
    assert main(["template", kind, "--out", path]) == 0
    assert main(["run", path, "--iterations", "20", "--out", str(tmp_path / "plan")]) == 0
    assert main(["template", kind, "--out", path]) == 2


def test_the_papers_form_as_a_workbook(tmp_path):
    path = save(
        tmp_path / "plant.xlsx",
        [],
        Cycles=[["Cycle", "Period", "Operation", "Hours"], ["Pump", 1, "Overhaul", 30], ["", 3, "Check", 2]],
        Machines=[["Machine", "Complexity", "Starts"], ["P1", 1.5, "1-2"]],
        Limits=[["Resource", "Period", "Capacity"], ["Hours", "", 90], ["Hours", 2, 40]],
    )
    plant = load_source(path)
    assert isinstance(plant, Plant)
    assert list(plant.cycles["Pump"]) == ["Overhaul", None, "Check"]
    assert (plant.machines[0].complexity, list(plant.machines[0].starts)) == (1.5, [1, 2])
    assert list(plant.resources[0].capacity) == [90, 40, 90]


def test_an_options_file_stands_in_for_flags(tmp_path, capsys):
    options = tmp_path / "plan.toml"
    options.write_text(
        'start = 2027-01-04\nperiods = 10\niterations = 5\nout = "a"\n[capacity]\nMechanical = 99'
    )
    run = ["run", str(save(tmp_path / "jobs.csv")), "--options", str(options)]
    assert main([*run, "--periods", "20"]) == 0
    assert "20 weeks from 2027-01-04" in capsys.readouterr().out
    assert (tmp_path / "a" / "plan.xlsx").exists()
    options.write_text("tolerence-late = '5%'")
    assert main(run) == 2
    assert "tolerance-late" in capsys.readouterr().err
