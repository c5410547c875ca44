"""A site over the months, in real Chromium."""

import re
import shutil
import sqlite3
import threading
from contextlib import closing
from pathlib import Path

import pytest

from pmsp.app.store import database
from pmsp.connectors import sending
from tests.app.running import App, Scenario, exported_again, job_list
from tests.app.tabs import tab
from tests.connectors.gateway import Gateway, fault
from tests.connectors.invented import load_jobs
from tests.connectors.office import Office
from tests.connectors.stand_in import REQUEST, StandIn

FEBRUARY = "2027-02-01"


def update_the_plan(planner, start):
    planner.enter("The updated plan starts on", start)
    planner.press("Update the plan")
    planner.sees("to the plan before")


def test_next_months_export_a_corrected_cell_and_a_plan_file(browser, app):
    content = (
        job_list(6).replace(b"Next due", b"Next due,Statutory")
        + b"LIFT,Examine,4 weeks,2,Electrical,2027-01-20,yes\n"
    )
    scenario = app.scenario(content, tolerance_early="3 days").level()
    scenario.change_site("PUT", "/name", {"name": "North works"})
    agreed = {name: day for name, day in scenario.by_id().items() if day >= FEBRUARY}
    export = exported_again(content, scenario.orders(), FEBRUARY, missed=["PUMP-02"])
    with tab(browser, app) as planner:
        planner.drop("february.csv", export + b"FAN-01,Inspect,4 weeks,1,Mechanical,2027-02-10,\n")
        planner.press("Update North works")
        planner.sees("What has changed since jobs.csv")
        planner.enter("The updated plan starts on", FEBRUARY)
        planner.press("Missed 2 visits")
        assert planner.page.get_by_label("What has changed").get_by_role("row", name="PUMP-02").count() == 2
        planner.enter("Find a row", "fan-01")
        planner.press("correct Hours in row 16")
        planner.enter("Hours in row 16", "ages")
        planner.press("Save")
        planner.sees("Not saved. Hours 'ages' is not a duration")
        planner.check_screen()
        planner.enter("Hours in row 16", "6")
        planner.press("Save")
        planner.sees("“1” in Hours of FAN-01 / Inspect means 6")
        update_the_plan(planner, FEBRUARY)
        planner.sees("Missed, so made up")
        planner.sees("statutory visits")
        planner.check_screen()
        kept = {o["id"] for o in scenario.orders() if o["asset"] != "PUMP-02"} & agreed.keys()
        assert len(kept) > 10
        assert all(scenario.by_id()[name] == agreed[name] for name in kept)
        assert {order["hours"] for order in scenario.orders() if order["asset"] == "FAN-01"} == {6}

        planner.step("Take it away")
        for label, name in {"Changes": "changes.csv", "Statutory register": "statutory.csv"}.items():
            assert planner.download(re.compile(f"^{label}")).suggested_filename == name
        saved, days = planner.download("Plan file").path().read_bytes(), scenario.by_id()
        for change in ("update of the plan", "correction of Hours in row 16", "update of the list"):
            planner.press("Undo")
            planner.sees(f"Undid the {change}")
        assert scenario.site()["file_name"] == "jobs.csv"
        planner.step("Job list")
        planner.load("Open a plan file", "plan.json", saved)
        planner.sees("Opened plan.json")
        planner.sees("Gone 1 job")
        assert scenario.by_id() == days


@pytest.mark.parametrize("written_by", ["this release", "the last release"])
def test_a_lock_stays_on_its_visit_four_weeks_later_and_one_in_the_past_stops_nothing(
    browser, app, tmp_path, written_by
):
    if written_by == "this release":
        content = b"Asset,Job,Frequency,Hours,Next due\nPUMP-01,Inspect,2 weeks,1,2027-01-06\n"
        scenario = app.scenario(content + b"PUMP-02,Inspect,2 weeks,2,2027-01-06\n").level()
        visit = {"asset": "PUMP-01", "job": "Inspect", "visit": 5}
        scenario.change("POST", "/plan/moves", visit | {"to": "2027-03-01"})
        for each in (visit, visit | {"asset": "PUMP-02", "visit": 1}):
            scenario.change("PUT", "/plan/locks", each)
        return start_four_weeks_later(browser, scenario)
    # Its first scenario has the same two locks.
    shutil.copy(Path(__file__).parent / "data" / "version-1-locks.sqlite", tmp_path / database.FILE_NAME)
    with App(tmp_path) as old:
        return start_four_weeks_later(browser, Scenario(old, 1))


def start_four_weeks_later(browser, scenario):
    locked = scenario.get("/plan/job", asset="PUMP-01", job="Inspect")[4]
    with tab(browser, scenario.app, f"#/{scenario.id}/rules") as planner:
        planner.sees("2 locked visits")
        planner.enter("The plan starts on", FEBRUARY)
        planner.press("Level with these rules")
        planner.sees("Levelled afresh")
        planner.step("Look and adjust")
        planner.choose("Week to show", "Week of 1 Mar 2027")
        planner.page.locator("[data-date='2027-03-01'] .order", has_text="locked").click()
        planner.sees("Wed 3 Mar 2027, so 2 days early")
        planner.check_screen()
    (pin,) = scenario.get()["rules"]["pins"]
    assert (
        (pin["id"], pin["date"])
        == (locked["id"], scenario.by_id()[locked["id"]])
        == (locked["id"], "2027-03-01")
    )
    assert pin["visit"] < 5


def test_a_damaged_plan_is_explained_and_can_be_replaced(browser, app):
    scenario = app.scenario(job_list(2)).level()
    with closing(sqlite3.connect(app.data / database.FILE_NAME)) as connection, connection:
        connection.execute("UPDATE plans SET content = 'torn' WHERE id = ?", [scenario.get()["plan"]["id"]])
    with tab(browser, app, f"#/{scenario.id}/level") as planner:
        planner.sees("stored plan is damaged")
        planner.step("Compare")
        planner.sees("Compare scenarios")
        planner.step("Take it away")
        planner.press("Level afresh")
        planner.sees("The busiest week")


def test_odoo_is_read_again_a_cancelled_reading_makes_nothing_and_a_failed_sending_is_on_record(
    browser, tmp_path
):
    with StandIn() as odoo, Gateway(odoo) as gateway:
        requests = load_jobs(odoo, sending.BATCH + 60)
        asked, answer = threading.Event(), threading.Event()

        def slowly(_method, _call, forward):
            asked.set()
            answer.wait()
            return forward()

        def failing_after_one_batch(method, call, forward):
            if method == "load" and gateway.calls.count("load") > 1:
                return slowly(
                    method, call, lambda: fault(401, "werkzeug.exceptions.Unauthorized", "Invalid apikey")
                )
            return forward()

        with App(tmp_path) as app, tab(browser, app) as planner:
            gateway.rule = slowly
            for is_cancelled in (True, False):
                planner.press("Connect to Odoo")
                for label, value in (
                    ("Address", gateway.url),
                    ("Database", odoo.database),
                    ("API key", odoo.key),
                ):
                    planner.enter(label, value)
                planner.press("Read the jobs")
                if is_cancelled:
                    planner.wait_until(asked.is_set)
                    planner.press("Cancel")
                    planner.sees("Cancelled. Nothing was changed.")
                    answer.set()
            planner.sees("160 jobs")
            scenario = planner.scenario(app)
            scenario.change("PATCH", "/rules", {"start": "2027-01-04", "schedule": "rigid"})
            scenario.level(seconds=0.3)
            before, gateway.rule = Office(odoo).dates(), failing_after_one_batch
            asked.clear()
            answer.clear()
            planner.step("Take it away")
            planner.enter("API key", odoo.key)
            planner.press("Show the changes")
            planner.press(re.compile(r"Send \d+ change"))
            planner.wait_until(asked.is_set)
            planner.step("Compare")
            planner.sees("is still under way")
            answer.set()
            planner.sees("Odoo may be half written")
            assert len(app.get("/lists")["lists"]) == 1
        assert sum(day != before[name] for name, day in Office(odoo).dates().items()) == sending.BATCH
        gateway.mend()
        with App(tmp_path) as app, tab(browser, app, f"#/{scenario.id}/level") as planner:
            planner.sees("Stopped after 100 of")
            planner.press("Show the sendings", "link")
            planner.enter("API key", odoo.key)
            planner.press("Show the changes")
            planner.press(re.compile(r"Send \d+ change"))
            planner.sees(re.compile(r"changed \d+ dates in Odoo"))
            planner.step("Level")
            assert planner.page.locator("#unfinished").count() == 0
            Office(odoo).call(REQUEST, "unlink", ids=requests[:1])
            planner.press("Read Odoo again")
            planner.enter("API key", odoo.key)
            planner.press("Read the jobs")
            planner.sees("Gone 1 job")
            assert Scenario(app, scenario.id).get("/list-changes")["counts"] == {"gone": 1}
            planner.check_screen()
