"""The week, from the command to its files."""

import json
import shutil
from datetime import date, timedelta

import openpyxl
import pytest

import pmsp
from pmsp.cli.main import main
from tests.jobs.helpers import rows_of

QUICK = ["--iterations", "50", "--threads", "1"]


def week(*args):
    return main(["week", *map(str, args), *QUICK])


@pytest.fixture(scope="module")
def dairy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dairy")
    assert week("--example", "--out", folder) == 0
    return folder


def test_the_example_shows_a_history_a_backlog_and_a_decision(dairy):
    card, work = json.loads((dairy / "scorecard.json").read_text()), rows_of(dairy / "week.csv")
    assert [each["start"][-2:] for each in (*card["earlier"], card)] == ["04", "11", "18", "25", "01"]
    assert list(work[0]) == ["id", "asset", "job", "kind", "date", "craft", "hours"]
    assert {each["kind"] for each in work} == {"pm", "backlog"}
    report = (dairy / "week-report.html").read_text("utf-8")
    places = [report.index(title) for title in ("To decide", "keeping up", "This week", "Statutory register")]
    assert places == sorted(places)
    assert "Week 5: 1 Feb to 7 Feb 2027" in report


def test_every_sheet_of_the_week_has_its_backlog(dairy):
    numbers = {each["id"] for each in rows_of(dairy / "week.csv") if each["kind"] == "backlog"}
    sheet = openpyxl.load_workbook(dairy / "plan.xlsx")["Week 5 (1 Feb)"]
    assert numbers <= {cell for cells in sheet.values for cell in cells}
    for page in (
        (dairy / "week-sheets.html").read_text("utf-8"),
        pmsp.render_week(pmsp.Plan.load(dairy / "plan.json"), 1),
    ):
        assert all(number in page for number in numbers)


def test_the_same_week_in_the_same_folder_is_the_same(dairy, tmp_path):
    folder = shutil.copytree(dairy, tmp_path / "again")
    assert (
        week(folder / "dairy.xlsx", "--plan", folder / "plan.json", "--start", "2027-02-01", "--out", folder)
        == 0
    )
    for name in ("week.csv", "left-out.csv", "scorecard.json", "work-orders.csv"):
        assert (folder / name).read_text() == (dairy / name).read_text()


def test_the_weeks_workbook_comes_back_as_completions(dairy, tmp_path):
    book = openpyxl.load_workbook(dairy / "week.xlsx")
    header, *rows = book.active.rows
    at = {cell.value: n for n, cell in enumerate(header)}
    for cells in rows[1:]:
        cells[at["Done"]].value = date(2027, 2, 5)
    book.save(done := tmp_path / "done.xlsx")
    flags = ["--plan", dairy / "plan.json", "--start", "2027-02-08", "--done", done, "--out", tmp_path]
    assert week(dairy / "dairy.xlsx", *flags) == 0
    card = json.loads((tmp_path / "scorecard.json").read_text())
    assert card["schedule_compliance"] == pytest.approx(1 - 1 / len(rows))


def test_bad_input_leaves_last_weeks_files(dairy, tmp_path, capsys):
    folder = shutil.copytree(dairy, tmp_path / "site")
    before = {path.name: path.read_bytes() for path in folder.iterdir()}
    (done := tmp_path / "done.csv").write_text("Asset,Job,Done\nBoiler,Service,soon\n")
    flags = ["--plan", folder / "plan.json", "--start", "2027-02-08", "--out", folder]
    assert week(folder / "dairy.xlsx", *flags, "--done", done) == 2
    said = capsys.readouterr().err
    assert all(text in said for text in ("done.csv", "2", "soon"))
    assert week("--example", "--out", folder) == 2
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == before


def test_a_year_planned_in_its_folder_keeps_the_history_and_drops_the_weeks_files(dairy, tmp_path):
    folder = shutil.copytree(dairy, tmp_path / "site")
    jobs, plan = str(folder / "dairy.xlsx"), str(folder / "plan.json")
    assert main(["run", jobs, "--warm-start", plan, "--out", str(folder), *QUICK]) == 0
    assert not list(folder.glob("week*"))
    assert week(jobs, "--plan", plan, "--start", "2027-02-08", "--out", folder) == 0
    assert len(json.loads((folder / "scorecard.json").read_text())["earlier"]) == 5


def test_users_text_stays_text(tmp_path):
    (jobs := tmp_path / "jobs.csv").write_text("Asset,Job,Frequency,Hours,Craft\nPump,Oil,Weekly,1,<i>F\n")
    (backlog := tmp_path / "b.csv").write_text(
        "Order,Asset,Job,Hours,Craft\n=1+1,<b>A,<u>J,2,<i>F\n=2,<b>B,<u>K,99,<i>F\n"
    )
    assert week(jobs, "--backlog", backlog, "--capacity", 40, "--out", out := tmp_path / "out") == 0
    for name in ("week-report.html", "week-sheets.html"):
        assert not any(tag in (out / name).read_text("utf-8") for tag in ("<b>A", "<b>B", "<u>", "<i>F"))
    assert [rows_of(out / "left-out.csv")[0]["id"]] == ["'=2"]
    assert all(
        cell.data_type != "f"
        for sheet in openpyxl.load_workbook(out / "week.xlsx")
        for row in sheet
        for cell in row
    )


def test_with_no_start_the_week_begins_on_the_plans_weekday(tmp_path):
    (jobs := tmp_path / "jobs.csv").write_text("Asset,Job,Frequency,Hours\nPump,Oil,Weekly,1\n")
    assert week(jobs, "--start", date.today() - timedelta(12), "--out", tmp_path / "a") == 0
    assert week(jobs, "--plan", tmp_path / "a/plan.json", "--out", tmp_path / "b") == 0
    assert pmsp.Plan.load(tmp_path / "b/plan.json").week.start == date.today() + timedelta(2)
