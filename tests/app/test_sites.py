"""A site over the months, through the routes: new exports, corrections, plan files and old data."""

import io
import json
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

from pmsp.app.store import database
from tests.app.running import FLAG, App, Scenario, exported_again, job_list
from tests.support import command

FEBRUARY, MARCH = "2027-02-01", "2027-03-01"
VISIT = {"asset": "PUMP-01", "job": "Inspect", "visit": 3}
DATED = b"Unit,Work,Frequency,Hours,Next due\nFAN-1,Check,4 weeks,2,%s\n"
READINGS = b"Asset,Date,Reading\n"


def workbook(sheets):
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def events(calendar):
    found = re.findall(rb"UID:(\S+).*?DTSTART;VALUE=DATE:(\d+).*?STATUS:(\w+)", calendar, re.DOTALL)
    return {name: day.decode() if status == b"CONFIRMED" else None for name, day, status in found}


def days_in(calendar, since):
    return sorted(day for day in calendar.values() if day and day >= since.replace("-", ""))


def next_month(scenario, content, start, **changes):
    content = exported_again(content, scenario.orders(), start, **changes)
    scenario.update(content)
    return content


@pytest.mark.parametrize("schedule", ["fixed", "rigid"])
def test_new_exports_keep_the_rules_the_locks_and_the_agreed_dates(app, schedule):
    content = job_list(6)
    scenario = app.scenario(content, schedule=schedule, crew=[{"craft": "Mechanical", "people": 2}]).level()
    scenario.change("PUT", "/plan/locks", VISIT | {"visit": 3})
    (pin,), calendar = scenario.get()["rules"]["pins"], events(scenario.file("/files/calendar"))
    for start in (FEBRUARY, "2027-02-15"):
        agreed = {name: day for name, day in scenario.by_id().items() if day >= start}
        done = len(scenario.by_id()) - len(agreed)
        content = next_month(scenario, content, start)
        assert scenario.get()["plan"]["list_changed"]
        assert scenario.get("/list-changes", start=start)["counts"] == {"done": done}
        scenario.level(few_moves=True, start=start)
        assert agreed.items() <= scenario.by_id().items()
        assert {row["why"] for row in scenario.get("/plan/changes")["rows"]} <= {"new visit"}
        rules = scenario.get()["rules"]
        assert (rules["start"], rules["crew"][0]["people"]) == (start, 2)
        assert [each["id"] for each in rules["pins"] or ()] == [pin["id"]] * (pin["date"] >= start)
        calendar |= events(scenario.file("/files/calendar"))
        assert days_in(calendar, start) == sorted(day.replace("-", "") for day in scenario.by_id().values())


def test_what_is_new_gone_changed_done_and_missed_is_shown_and_undo_takes_all_back(app):
    scenario = app.scenario(job_list(6), tolerance_early="3 days").level()
    first, calendar = (scenario.get()["rules"], scenario.by_id()), events(scenario.file("/files/calendar"))
    content = exported_again(job_list(6), scenario.orders(), FEBRUARY, missed=["PUMP-02"])
    content = content.replace(b"PUMP-06", b"PUMP-07").replace(
        b"PUMP-01,Inspect,4 weeks,2", b"PUMP-01,Inspect,4 weeks,5"
    )
    scenario.update(content, "february.csv")
    found = scenario.get("/list-changes", start=FEBRUARY)
    assert found["counts"] == {"new": 2, "gone": 2, "changed": 1, "done": 9, "missed": 2}
    assert (found["before"], found["changes"][4]["detail"]) == ("jobs.csv", "Hours from 2 to 5")
    assert scenario.get("/list-changes")["start"] >= "2027-01-18"
    assert b"PUMP-06" in scenario.file("/files/list"), "an outdated plan keeps its own list"
    scenario.level(few_moves=True, start=FEBRUARY)
    whys = {(row["asset"], row["why"]) for row in scenario.get("/plan/changes", limit=99)["rows"]}
    assert {("PUMP-06", "the job has left the list"), ("PUMP-07", "new job")} <= whys
    assert scenario.file("/files/changes").startswith(b"id,asset,job,was,now,why")
    # The calendar follows a fresh plan too, and one that was never imported does no harm.
    scenario.file("/files/calendar")
    ids = set(scenario.by_id())
    assert scenario.level().get()["plan"]["made"] == "relevelled"
    assert set(scenario.by_id()) == ids
    calendar |= events(scenario.file("/files/calendar"))
    assert days_in(calendar, FEBRUARY) == sorted(day.replace("-", "") for day in scenario.by_id().values())
    for label in ("levelling", "update of the plan", "update of the list"):
        assert scenario.get()["undo"] == label
        scenario.change("POST", "/undo")
    assert (scenario.get()["rules"], scenario.by_id()) == first
    assert (scenario.site()["file_name"], scenario.get()["plan"]["outdated"]) == ("jobs.csv", False)
    scenario.change("POST", "/redo")
    assert scenario.site()["file_name"] == "february.csv"


def test_a_wrong_file_changes_nothing_or_is_said_to_be_another_plants(app):
    scenario = app.scenario(job_list(2)).level()
    for content, said in ((b"PK\x03\x04", "next.csv: "), (scenario.file("/files/plan"), "is a saved plan")):
        assert (
            said
            in scenario.attempt_on_site("PUT", "/file", content=content, name="next.csv").json()["detail"]
        )
    assert "already has" in scenario.update(job_list(2))["notes"][0]
    assert not scenario.get()["plan"]["outdated"]
    scenario.change("PUT", "/plan/locks", VISIT)
    scenario.update(DATED % b"2027-01-05")
    assert scenario.get("/list-changes")["is_unrelated"]
    assert "none of the plan's jobs" in scenario.attempt("POST", "/run", {"few_moves": True}).json()["detail"]
    assert {asset for asset, _, _ in scenario.level().days()} == {"FAN-1"}


def test_a_correction_lasts_until_the_export_has_another_text(app):
    scenario = app.scenario(job_list(30)).level()
    (row,) = scenario.site("/rows", search="service pump-30")["table"]["rows"]
    cell = {"row": row["number"], "column": 3}
    assert (
        "is not a duration"
        in scenario.attempt_on_site("PUT", "/cells", cell | {"text": "long"}).json()["detail"]
    )
    (answer,) = scenario.change_site("PUT", "/cells", cell | {"text": "9"})["answers"]
    assert answer["text"] == "“2” in Hours of PUMP-30 / Service means 9"
    assert [each["detail"] for each in scenario.get("/list-changes")["changes"]] == ["Hours from 2 to 9"]
    assert app.upload(job_list(30))["answers"] == [], "it is this site's alone"

    def hours():
        return scenario.level(few_moves=True).get("/plan/job", asset="PUMP-30", job="Service")[0]["hours"]

    scenario.update(job_list(31))
    assert hours() == 9
    assert "corrections to 1 cell" in " ".join(scenario.get("/plan/files")["notes"])
    scenario.update(job_list(31).replace(b"PUMP-30,Service,12 weeks,2", b"PUMP-30,Service,12 weeks,7"))
    assert hours() == 7


def test_a_date_order_that_one_file_proved_is_not_asked_again_and_binds_no_file_that_proves_another(app):
    scenario = app.scenario(DATED % b"19/01/2027")
    assert [each["text"] for each in scenario.update(DATED % b"02/03/2027")["site"]["answers"]] == [
        "Dates have the day first"
    ]
    assert app.upload(DATED % b"04/03/2027")["content"]
    assert app.upload(DATED % b"01/19/2027")["content"]


def test_an_answer_that_does_not_fit_the_new_export_is_dropped_and_said(app):
    rows = [["Kit", "Task", "Frequency", "Hours"], ["FAN-1", "Check", "biannual", 2]]
    scenario = app.scenario(workbook({"January": rows}))
    scenario.change_site("POST", "/answers", {"sheet": "January", "means": {"biannual": "6 months"}})
    updated = scenario.update(workbook({"February": rows}), "february.xlsx")
    assert updated["site"]["content"]["jobs"] == 1
    assert updated["notes"] == [
        "This answer does not fit the new file, and was dropped: Only sheet January is read."
    ]


def test_a_workbooks_readings_add_up_and_its_crew_sheet_is_not_passed_over_unsaid(app):
    def export(people, day):
        jobs = [
            ["Asset", "Job", "Frequency", "Hours", "Craft", "Limit"],
            ["FAN-1", "Check", "1 year", 2, "Fitter", 9],
        ]
        readings = [["Asset", "Date", "Reading"], ["FAN-1", day, people]]
        return workbook(
            {"Jobs": jobs, "Crew": [["Craft", "People"], ["Fitter", people]], "Readings": readings}
        )

    scenario = app.scenario(export(1, "2026-10-01"))
    scenario.change("POST", "/tables/readings", content=READINGS + b"FAN-1,2026-11-01,1.5\n", name="r.csv")
    scenario.update(export(2, "2026-12-01"), "next.xlsx")
    assert (scenario.get()["readings"], scenario.get()["rules"]["crew"][0]["people"]) == (3, 2)
    assert scenario.level().get("/plan/trends")[0]["readings"] == [1, 1.5, 2]
    (remark,) = scenario.change("PATCH", "/rules", {"crew": [{"craft": "Fitter", "people": 5}]})["remarks"]
    assert scenario.change("PATCH", "/rules", remark["changes"])["rules"]["crew"][0]["people"] == 2
    assert scenario.change("DELETE", "/tables/readings")["readings"] == 0
    assert scenario.change("POST", "/undo")["readings"] == 3


def test_the_list_is_read_under_the_scenarios_start(app):
    content = b"Asset,Job,Interval,Hours,Usage per week,Current reading,Reading at last service\n"
    content += b"GEN,Oil,500 h,2,50,1200,1000\n"
    scenario = app.scenario(content, start="2028-01-03").level()
    scenario.change("PUT", "/plan/locks", {"asset": "GEN", "job": "Oil", "visit": 1})
    assert scenario.get("/plan")["broken_rules"] == []
    assert scenario.orders()[0]["due"] == "2028-02-14"


def test_a_plan_file_opens_with_its_rules_and_goes_on(app, tmp_path):
    (tmp_path / "jobs.csv").write_bytes(content := job_list(4))
    flags = "--start 2027-01-04 --periods 10 --schedule fixed --no-work 2027-02-10"
    flags += " --capacity Mechanical=90 --reserve 0"
    assert (
        command("run", "jobs.csv", *flags.split(), "--iterations", 9, "--out", ".", cwd=tmp_path).returncode
        == 0
    )
    saved, scenario = (tmp_path / "plan.json").read_bytes(), app.scenario(content)
    opened = scenario.change("PUT", "/plan/file", content=saved, name="plan.json")
    assert not opened["plan"]["outdated"]
    assert (opened["rules"]["no_work"], opened["rules"]["capacity"]) == (
        ["2027-02-10..2027-02-10"],
        {"Mechanical": 90},
    )
    assert not FLAG.search(json.dumps(scenario.get("/plan")))
    agreed = {name: day for name, day in scenario.by_id().items() if day >= FEBRUARY}
    # On another computer, a month later.
    later = app.scenario(exported_again(content, scenario.orders(), FEBRUARY))
    opened = later.change("PUT", "/plan/file", content=scenario.file("/files/plan"), name="plan.json")
    assert opened["plan"]["list_changed"]
    assert later.file("/files/workbook").startswith(b"PK")
    assert set(later.get("/list-changes", start=FEBRUARY)["counts"]) == {"done"}
    assert agreed.items() <= later.level(few_moves=True, start=FEBRUARY).by_id().items()
    stranger = app.scenario(DATED % b"2027-01-05")
    for file, said in ((saved, "none of this site's jobs"), (content, "not valid JSON")):
        assert said in stranger.attempt("PUT", "/plan/file", content=file, name="plan.json").json()["detail"]


def test_the_last_releases_lists_open_as_sites_in_the_pages_words(tmp_path):
    shutil.copy(Path(__file__).parent / "data" / "version-1-locks.sqlite", tmp_path / database.FILE_NAME)
    with App(tmp_path) as app:
        fans, jobs = app.get("/lists")["lists"]
        assert [each["text"] for each in app.get(f"/lists/{fans['id']}")["answers"]] == [
            "“biannual” means 6 months",
            "Dates have the day first",
        ]
        main, other = (Scenario(app, each["id"]) for each in jobs["scenarios"])
        for scenario in (main, other):
            assert not scenario.get()["plan"]["outdated"]
            assert "Saturdays and Sundays" in (shown := json.dumps(scenario.get("/plan")))
            assert not FLAG.search(shown)
        before, untouched = main.days(), other.get()
        for label in ("move of PUMP-01", "lock of PUMP-01", "lock of PUMP-02"):
            assert main.get()["undo"] == label
            main.change("POST", "/undo")
        for _ in range(3):
            main.change("POST", "/redo")
        assert (main.days(), other.get()) == (before, untouched)
    with closing(sqlite3.connect(tmp_path / database.FILE_NAME)) as connection:
        assert connection.execute("PRAGMA foreign_key_check").fetchall() == []
