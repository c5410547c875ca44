"""What `--out` writes for a job list."""

import csv
import subprocess
import sys
import zipfile
from collections import Counter
from datetime import timedelta

import icalendar
import openpyxl
import pytest

from pmsp import InputError, Plan, Plant, read_jobs, solve, write_outputs
from pmsp.writers import ics, own_table
from tests.cli.test_process import capped
from tests.jobs.helpers import EXAMPLE, QUICK, YEAR_OF_WEEKS, dates_by_job, levelled, rows_of
from tests.readers.tables import ROWS, SUFFIXES, jobs_in, save
from tests.support import PLANTS, command

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd"]


def written(path, folder, **options):
    plan = solve(read_jobs(path, **YEAR_OF_WEEKS | options), **QUICK)
    return plan, write_outputs(plan, folder)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if not path.name.startswith(".")}


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_own_table_changes_only_due_dates(tmp_path, suffix):
    path = save(tmp_path / f"jobs.{suffix}")
    original = path.read_bytes()
    plan, files = written(path, tmp_path)
    dates, old, new = dates_by_job(plan), jobs_in(path), jobs_in(files[-1])
    assert [job.next_due for job in new] == [dates[f"{job.asset}/{job.name}"][0] for job in old]
    assert new != old
    assert [(j.asset, j.name, j.interval, j.hours, j.cost, j.craft) for j in new] == [
        (j.asset, j.name, j.interval, j.hours, j.cost, j.craft) for j in old
    ]
    assert path.read_bytes() == original


def test_a_text_table_keeps_its_encoding_and_spellings(tmp_path):
    text = "Plan 2027;;;;\r\nAnlage;Intervall;Stunden;Fällig;Notiz\r\nKühler;1J;0,50;{};007\r\n"
    (path := tmp_path / "plan.csv").write_bytes(text.format("15.12.26").encode("cp1252"))
    _, files = written(path, tmp_path / "out")
    assert files[-1].read_bytes() == text.format("04.01.27").encode("cp1252")


def test_the_whole_plant_read_back_locked_gives_the_same_work_orders(tmp_path):
    _, first = written(EXAMPLE, tmp_path / "first")
    header, *lines = first[-1].read_text().splitlines()
    (path := tmp_path / "locked.csv").write_text(
        "\n".join([f"{header},Locked", *(f"{x},yes" for x in lines)])
    )
    plan, second = written(path, tmp_path / "second")
    assert [row | {"due": "", "id": ""} for row in rows_of(second[1])] == [
        row | {"due": "", "id": ""} for row in rows_of(first[1])
    ]
    assert not plan.schedule.changes


def test_the_workbook_agrees_with_the_work_orders(tmp_path):
    plan, _ = written(save(tmp_path / "jobs.csv"), tmp_path)
    workbook = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    _, weeks, _, totals, *rows = workbook["Plan"].values
    assert weeks[3:] == tuple(range(1, 53))
    grid = {(*row[:2], week): hours for row in rows for week, hours in enumerate(row[3:], 1) if hours}
    orders = rows_of(tmp_path / "work-orders.csv")
    assert grid == {(o["asset"], o["job"], int(o["period"])): float(o["hours"]) for o in orders}
    assert sum(totals[3:]) == sum(grid.values())
    changes = [
        (a, job, old.date(), new.date()) for a, job, old, new, _ in list(workbook["Changes"].values)[1:]
    ]
    assert changes == [(c.asset, c.job, c.old, c.new) for c in plan.schedule.changes] != []
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as archive:
        assert sum(name.startswith("xl/charts/chart") for name in archive.namelist()) == 3


def test_a_plant_of_cycles_takes_dates(tmp_path):
    plan = solve(Plant.load(PLANTS / "example-6x12.json"), "stagger")
    saved, orders, *_ = write_outputs(plan, tmp_path, start="2027-01-01", period="month")
    assert {order["date"] for order in rows_of(orders)} == {f"2027-{month:02}-01" for month in range(1, 13)}
    assert Plan.load(saved).work_orders[0].date.year == 2027


def events_in(path):
    content = path.read_bytes()
    assert all(len(line) <= 75 and b"\n" not in line for line in content.split(b"\r\n"))
    events = icalendar.Calendar.from_ical(content).walk("VEVENT")
    assert len({event["uid"] for event in events}) == len(events)
    assert all(not e.errors and "dtstamp" in e and e.end - e.start == timedelta(1) for e in events)
    return events


def test_the_calendar_has_an_event_for_each_work_order(tmp_path):
    name = "Prüfen; ölen, END:VEVENT " * 5 + "fertig"
    plan, _ = written(save(tmp_path / "jobs.csv", [*ROWS, ["A", name, *ROWS[1][2:]]]), tmp_path)
    events = [(event.start, event["summary"]) for event in events_in(tmp_path / "plan.ics")]
    assert events == [(order.date, f"{order.asset}: {order.job}") for order in plan.work_orders]


def test_a_large_calendar_has_an_event_for_each_day_and_craft(tmp_path, monkeypatch):
    monkeypatch.setattr(ics, "MOST_EVENTS", 3)
    plan, _ = written(save(tmp_path / "jobs.csv"), tmp_path)
    listed = {
        (event.start, event["summary"].partition(":")[0]): len(event["description"].splitlines())
        for event in events_in(tmp_path / "plan.ics")
    }
    assert listed == Counter((order.date, order.craft) for order in plan.work_orders)


@pytest.mark.parametrize(("suffix", "kept_look"), [("csv", 0), ("xlsx", 0), ("xlsx", 10**6), ("ods", 0)])
def test_what_looks_like_a_formula_stays_text(tmp_path, monkeypatch, suffix, kept_look):
    monkeypatch.setattr(own_table, "_MOST_FORMATTED_CELLS", kept_look)
    rows = [["Asset", "Job", "Craft", "Frequency", "=Note"], *([t, t, t, "Annual", t] for t in FORMULAS)]
    _, files = written(save(tmp_path / f"=jobs.{suffix}", rows), tmp_path / "out")
    assert [job.asset for job in jobs_in(files[-1])] == FORMULAS
    for path in files:
        if path.suffix == ".xlsx":
            sheets = openpyxl.load_workbook(path)
            cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]
            assert set(FORMULAS) <= {cell.value for cell in cells}
            assert all(cell.data_type != "f" for cell in cells)
        elif path.suffix == ".csv":
            cells = {cell for row in csv.reader(path.read_text().splitlines()) for cell in row}
            assert {f"'{text}" for text in FORMULAS} <= cells
            assert not any(cell.startswith(tuple("=+-@")) for cell in cells)


def test_zeros_kept_by_a_formula_are_written_plainly(tmp_path):
    table = write_outputs(levelled(tmp_path, 'Asset,Frequency\n"=""00417""",Annual'), tmp_path / "out")[-1]
    assert rows_of(table)[0]["Asset"] == "00417"


@pytest.mark.parametrize("name", ["plan.xlsx", "work-orders.csv", "plan.json", "jobs-levelled.csv"])
def test_the_input_is_never_overwritten(tmp_path, name):
    original = save(tmp_path / name).read_bytes()
    with pytest.raises(InputError, match="is the input"):
        written(tmp_path / name, tmp_path / "." / ".." / tmp_path.name)
    assert contents(tmp_path) == {name: original}


KILLED_AT_THE_LAST_FILE = """
import os, sys
from pmsp.cli.main import main
from pmsp.writers import outputs
outputs.write_own_table = lambda source, chosen, path: (path.write_text("half"), os._exit(9))
main(sys.argv[1:])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_a_kill_or_a_full_disk_leaves_earlier_results_whole(tmp_path):
    path, out = save(tmp_path / "jobs.xlsx"), tmp_path / "out"
    written(path, out)
    earlier = contents(out)
    run = ["run", str(path), "--start", "2027-02-01", "--method", "stagger", "--out", str(out)]
    full = command(*run, preexec_fn=capped("RLIMIT_FSIZE", 4000))
    assert (full.returncode, "cannot write" in full.stderr, "Traceback" in full.stderr) == (2, True, False)
    assert len(list(out.iterdir())) == len(earlier)
    assert subprocess.run([sys.executable, "-c", KILLED_AT_THE_LAST_FILE, *run], check=False).returncode == 9
    assert contents(out) == earlier
