"""Side tables beside a job list: files and sheets, names that no job has, and the templates."""

import csv
import json
import shlex
from datetime import date

import pytest

from pmsp import Crew, InputError, LineCost, list_examples, read_jobs, read_side_table, solve
from pmsp.cli.main import main
from tests.readers.tables import save
from tests.support import DATA

JOBS = [
    ["Asset", "Job", "Frequency", "Hours", "Craft", "Line", "Downtime"],
    ["Pump 1", "Overhaul", "Annual", 4, "Mechanical", "Line 1", 4],
]
CREW = [["Craft", "People"], ["mechanical", 2]]
READINGS = DATA / "readings"
CASES = json.loads((READINGS / "expected.json").read_text("utf-8"))
SHORT = ["--iterations", "2000", "--threads", "1"]


def with_table(tmp_path, kind, rows, **options):
    return read_jobs(
        save(tmp_path / "jobs.csv", JOBS), **{kind: save(tmp_path / "side.csv", rows)}, **options
    )


def test_sheets_are_known_by_their_name_or_their_exact_headers(tmp_path):
    sheets = {"Crew 2027": CREW, "Sheet3": [["Line", "Cost per hour"], ["Line 1", 5]]}
    jobs = read_jobs(save(tmp_path / "plant.xlsx", JOBS, **sheets))
    assert (jobs.rules.crew, jobs.rules.production) == ((Crew("mechanical", 2),), (LineCost("Line 1", 5),))
    assert "Sheet 'Crew 2027': read as the crew table, 1 row." in jobs.notes


def test_a_register_or_a_summary_is_no_side_table(tmp_path):
    sheets = {
        "Register": [["Asset", "Date", "Value"], ["Pump 9", date(2019, 5, 1), 4200]],
        "Summary": [["Craft", "People", "Hours"], ["Mechanical", 2, 20]],
    }
    rules = read_jobs(save(tmp_path / "plant.xlsx", JOBS, **sheets)).rules
    assert (rules.crew, rules.readings) == ((), ())


def test_a_file_or_rows_win_over_a_sheet_and_sheet_limits_what_is_read(tmp_path):
    book = save(tmp_path / "plant.xlsx", JOBS, Crew=CREW)
    assert (
        read_jobs(book, crew=save(tmp_path / "c.csv", [CREW[0], ["Mechanical", 5]])).rules.crew[0].people == 5
    )
    assert read_jobs(book, crew=[]).rules.crew == read_jobs(book, sheet="Jobs").rules.crew == ()
    assert read_jobs(book, sheet=["Jobs", "Crew"]).rules.crew == (Crew("mechanical", 2),)


def test_an_error_in_a_sheet_names_the_workbook_once(tmp_path):
    with pytest.raises(InputError, match="sheet 'Crew', row 3: People 'x'") as refusal:
        read_jobs(save(tmp_path / "plant.xlsx", JOBS, Crew=[*CREW, ["Mechanical", "x"]]))
    assert str(refusal.value).count("plant.xlsx") == 1


@pytest.mark.parametrize(
    ("kind", "rows", "cause"),
    [
        (
            "crew",
            [*CREW, ["Mechnical", -1]],
            "line 3: no job has the craft 'Mechnical' (did you mean 'Mechanical'?)",
        ),
        ("crew", [["People", "Hours"], [2, 8]], "line 2: names no craft"),
        ("production", [["Line", "Cost"], ["Line-01", 5]], "(did you mean 'Line 1'?)"),
        ("readings", [["Asset", "Date", "Reading"], ["Pump 7", "2027-01-04", 5]], "the asset 'Pump 7'"),
    ],
)
def test_a_name_that_would_lose_its_row_is_refused(tmp_path, kind, rows, cause):
    with pytest.raises(InputError, match=r"side\.csv") as refusal:
        with_table(tmp_path, kind, rows)
    assert cause in str(refusal.value)


def test_other_lines_crafts_and_assets_may_stay_in_the_table(tmp_path):
    notes = with_table(tmp_path, "production", [["Line", "Cost"], ["Line 1", 5], ["Line 2", 5]]).notes
    assert any("line 3: no job has the line 'Line 2'" in note for note in notes)
    assert any("'Painter'" in note for note in with_table(tmp_path, "crew", [*CREW, ["Painter", 1]]).notes)
    readings = [["Asset", "Date", "Reading"], ["Pump 7", "2027-01-04", 5]]
    notes = with_table(tmp_path, "readings", readings, means={"unknown asset": "skip"}).notes
    assert any("the reading is left out" in note for note in notes)


@pytest.mark.parametrize(("values", "visits"), [((0, 700), 11), ((700,), 2)])
def test_readings_stand_in_for_usage_once_they_give_a_rate(tmp_path, values, visits):
    jobs = save(tmp_path / "jobs.csv", [["Asset", "Frequency", "Next due"], ["C1", "700 h", "2027-01-04"]])
    rows = [["C1", day, value] for day, value in zip(("2026-11-30", "2027-01-04"), values, strict=False)]
    readings = save(tmp_path / "readings.csv", [["Asset", "Date", "Reading"], *rows])
    listed = read_jobs(jobs, start="2027-01-04", usage="25 h/week", readings=readings, tolerance_late=0)
    assert len(solve(listed, iterations=100, threads=1).schedule.work_orders) == visits


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["why"])
def test_case(case, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(READINGS)
    status = main(["run", case["file"], *case["args"].split(), *SHORT, "--out", str(tmp_path)])
    message = capsys.readouterr().err
    assert status == (2 if "error" in case else 0)
    assert all(part in message for part in case.get("error", ()))
    for earliest, latest in case.get("first", {}).values():
        first, *_ = csv.DictReader((tmp_path / "work-orders.csv").read_text("utf-8").splitlines())
        assert earliest <= first["date"] <= latest


@pytest.mark.parametrize("kind", ["crew", "production", "readings", "failures"])
def test_each_side_template_works_as_its_message_says(kind, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["template"]) == main(["template", kind]) == 0
    command = shlex.split(capsys.readouterr().out.rpartition("pmsp-fast ")[2])
    assert main(command + SHORT * (command[0] == "run")) == 0
    assert read_side_table(f"{kind}.csv").kind == kind


def test_the_blank_side_sheets_of_the_template_change_nothing(tmp_path):
    for name in ("jobs.xlsx", "jobs.csv"):
        assert main(["template", "--out", str(tmp_path / name)]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["jobs.csv", "jobs.xlsx"]
    book, text = read_jobs(tmp_path / "jobs.xlsx"), read_jobs(tmp_path / "jobs.csv")
    assert (book.jobs, book.rules, book.notes) == (text.jobs, text.rules, text.notes)


def test_the_bottling_workbook_holds_the_whole_example(tmp_path):
    example, path = list_examples()["bottling"], tmp_path / "plant.xlsx"
    assert main(["template", "bottling", "--out", str(path)]) == 0
    book, shipped = read_jobs(path, **example.options), example.read()
    assert (book.jobs, book.rules) == (shipped.jobs, shipped.rules)
    assert read_side_table(path, "failures").rows == read_side_table(example.tables["failures"]).rows


def test_no_file_is_written_if_one_of_them_is_there(tmp_path):
    (tmp_path / "plant.crew.csv").write_text("mine")
    assert main(["template", "bottling", "--out", str(tmp_path / "plant.csv")]) == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
