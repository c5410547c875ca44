"""A planner's way through the page, in real Chromium."""

import re

from tests.app.running import HOSTILE, App, job_list
from tests.app.tabs import Tab, tab
from tests.connectors.invented import load_jobs
from tests.connectors.office import Office
from tests.connectors.stand_in import StandIn


def test_the_seven_steps_and_a_restart(browser, tmp_path):
    with App(tmp_path) as app, tab(browser, app) as planner:
        planner.drop("jobs.csv", job_list().replace(b"12 weeks", b"biannual"))
        planner.sees("1 question about your file")
        planner.check_screen()
        planner.press("6 months")
        planner.sees("25 jobs on 13 assets")
        scenario = planner.scenario(app)
        set_the_rules(planner, scenario)
        planner.press("Level with these rules")
        planner.sees("The busiest week falls")
        planner.page.locator(".chart .bars .point").first.wait_for()
        planner.check_screen()
        look_closer(planner, scenario)
        overrule(planner, scenario)
        compare(planner)
        take_it_away(planner, scenario)
        days = scenario.days()
    with App(tmp_path) as app, tab(browser, app) as planner:
        planner.press("jobs", "link")
        planner.sees("Levelled again with few moves")
        planner.step("Job list")
        planner.sees("“biannual” means 6 months")
        assert planner.scenario(app).days() == days


def set_the_rules(planner, scenario):
    planner.press("Set the rules", "link")
    assert planner.page.get_by_label("Around its due date").is_checked()
    planner.enter("The plan starts on", "2027-01-04")
    planner.enter("Weeks to plan", "12")
    planner.choose("Public holidays", "Germany")
    planner.choose("Region", "Bayern")
    planner.enter("At most this late", "25")
    planner.press("Add a shutdown")
    planner.enter("shutdown: From", "2027-03-08")
    planner.enter("shutdown: To", "2027-03-01")
    planner.sees("Not saved. ")
    planner.press("Level with these rules")
    assert not scenario.get()["running"]
    planner.enter("shutdown: To", "2027-03-12")
    planner.press("Add a crew")
    planner.choose("crew: Craft", "Mechanical")
    planner.enter("crew: People", "2")
    planner.press("Add an absence")
    for label, value in (("People", "1"), ("From", "2027-02-15"), ("To", "2027-02-19")):
        planner.enter(f"absence: {label}", value)
    planner.saved()
    rules = scenario.get()["rules"]
    assert (rules["holidays"], rules["tolerance_late"]) == ("DE-BY", "25%")
    assert rules["shutdown"] == ["2027-03-08..2027-03-12"]
    assert [(row["people"], row["last_day"]) for row in rules["crew"]] == [(2, None), (-1, "2027-02-19")]
    planner.check_screen()


def look_closer(planner, scenario):
    planner.press("Look closer", "link")
    planner.choose("Craft", "Electrical")
    planner.press("Year")
    planner.sees(f"{sum(order['craft'] == 'Electrical' for order in scenario.orders())} work orders")
    planner.choose("Craft", "All crafts")
    planner.enter("Find an asset or job", "onerror")
    planner.page.get_by_role("heading", name="3 work orders", exact=True).wait_for()
    planner.press(HOSTILE)
    planner.sees("Its window")
    planner.check_screen()
    planner.page.locator("#zoom-day").click()
    planner.sees("1 work order on ")
    planner.enter("Find an asset or job", "PUMP-01 Inspect")
    planner.sees(re.compile("Nothing here matches|^PUMP-01$"))


def overrule(planner, scenario):
    page, visit, before = planner.page, ("PUMP-01", "Inspect", 2), scenario.days()
    planner.press("Year")
    page.get_by_role("button", name="PUMP-01").nth(1).click()
    planner.sees("Inspect, visit 2 of 3")
    page.locator("#zoom-week").click()
    page.locator(".order").drag_to(page.locator(".day.idle").first)
    planner.sees(re.compile("That breaks (a rule|these rules)"))
    assert scenario.days()[visit] != before[visit]
    planner.sees(scenario.get("/plan")["broken_rules"][0]["message"])
    planner.check_screen()
    planner.press("Undo the move")
    planner.sees("Undid the move of PUMP-01")
    assert scenario.days() == before
    # By keyboard alone.
    page.locator(".order:not(.broken)").press("Enter")
    to = "2027-02-03" if before[visit] != "2027-02-03" else "2027-02-02"
    page.locator("#move-to:focus").fill(to)
    page.keyboard.press("Enter")
    planner.sees("Moved PUMP-01")
    page.get_by_label("Lock it to this day").press("Space")
    page.locator(".order", has_text="locked").wait_for()
    planner.press("Level the rest…")
    page.get_by_role("dialog").get_by_role("button", name="Level the rest").click()
    planner.sees("Levelling…")
    page.locator(".order", has_text="locked").wait_for()
    assert (scenario.get()["plan"]["made"], scenario.days()[visit]) == ("replanned", to)


def compare(planner):
    planner.step("Compare")
    planner.press("New scenario")
    planner.enter("Name", HOSTILE)
    planner.press("Save")
    # Straight from the field to the link, which must both save and lead on.
    planner.page.get_by_label("crew: People").fill("1")
    planner.step("Compare")
    planner.sees("Out of date")
    planner.press(f"Level {HOSTILE}")
    planner.sees("Levelling…")
    row = planner.page.get_by_role("row", name="Crews")
    row.wait_for()
    assert row.get_by_role("cell").all_inner_texts() == ["Mechanical: 2", "Mechanical: 1"]
    assert planner.page.get_by_text("Out of date").count() == 0
    planner.check_screen()
    planner.choose("Scenario", "Main plan")
    planner.page.wait_for_selector("main[data-address='#/1/compare']")


def take_it_away(planner, scenario):
    planner.step("Take it away")
    names = {"Workbook": "plan.xlsx", "Updated list": "jobs-levelled.csv", "Calendar": "plan.ics"}
    for label, name in (names | {"Report": "report.html", "Download its files": "same-plan.zip"}).items():
        saved = planner.download(label)
        assert saved.suggested_filename == name
        assert saved.path().stat().st_size > 500
    assert planner.page.locator("#command").inner_text() == scenario.get("/plan/command")["line"]
    planner.choose("Week", "Week of 1 Feb 2027")
    with planner.page.context.expect_page() as opened:
        planner.press("Open the sheet")
    Tab(opened.value).sees("PUMP-01")
    assert scenario.app.token not in opened.value.url + opened.value.content()
    assert (
        opened.value.locator("table").first.evaluate("e => getComputedStyle(e).borderCollapse") == "collapse"
    )
    planner.check_screen()


def test_a_bad_file_is_explained_and_bad_cells_are_shown_in_place(browser, app, levelled):
    with tab(browser, app) as planner:
        broken = {"name": "jobs.xlsx", "mimeType": "application/zip", "buffer": b"PK\x03\x04 cut off"}
        planner.page.get_by_label("Choose a file").set_input_files(broken)
        planner.press("Start a new site")
        planner.sees("That file cannot be used. jobs.xlsx: ")
        rows = [b"Machine,Task,Frequency,Hours", *[b"FAN-%d,Check,monthly,2" % n for n in range(40)]]
        planner.drop("fans.csv", b"\n".join([*rows, b"FAN-40,Check,monthly," + HOSTILE.encode()]))
        planner.press("Start a new site")
        cell = planner.page.get_by_role("row", name="FAN-40").locator(".bad")
        assert "is not a duration" in cell.inner_text()
        assert "--" not in planner.page.locator("main").inner_text()
        planner.check_screen()
        planner.choose("Read “Hours” as", "Not used")
        planner.sees("41 jobs on 41 assets")


def test_stop_keeps_the_best_plan_of_the_live_chart(browser, app):
    scenario = app.scenario(job_list(60))
    scenario.change("POST", "/run", {"seconds": 600})
    with tab(browser, app, f"#/{scenario.id}/level") as planner:
        planner.sees("so far, from")
        planner.page.locator(".chart .bars .point").first.wait_for()
        planner.press("Stop and keep the best so far")
        planner.sees("The search was stopped early")


def test_a_tab_that_is_behind_is_told_so_and_overwrites_nothing(browser, app, scenario):
    with tab(browser, app, f"#/{scenario.id}/rules") as planner:
        planner.sees("Set the rules")
        scenario.change("PATCH", "/rules", {"periods": 20})
        planner.enter("Weeks to plan", "30")
        planner.sees("changed in another tab")
        planner.page.locator("input[value='20']").wait_for()
        assert scenario.get()["rules"]["periods"] == 20


def test_the_bottling_plant_shows_stops_trends_and_intervals(browser, app):
    with tab(browser, app) as planner:
        planner.press("Bottling plant")
        planner.press("Set the rules", "link")
        planner.sees("readings loaded")
        planner.enter("Weeks to plan", "20")
        planner.enter("Weight of lost production", "1")
        planner.check_screen()
        planner.press("Level with these rules")
        planner.sees("Reaches the limit")
        figures = planner.scenario(app).get("/plan")["figures"]
        assert figures["lost_production_after"] < figures["lost_production_before"]
        planner.sees(f"{figures['lost_production_after']:,.0f}")
        planner.page.get_by_label("Production stops").locator(".scatterlayer .point").first.wait_for()
        planner.check_screen()
        planner.press("All sites", "link")
        planner.press("Check your intervals", "link")
        planner.press("Try the example")
        planner.sees("Replace at an age of about")
        planner.sees("Share failed")
        planner.enter("A failure costs", "100")
        planner.press("Advise")
        planner.sees("Run to failure: a failure costs no more")
        planner.check_screen()


def test_odoo_is_shown_the_changes_first_and_its_key_is_kept_nowhere(browser, app):
    with StandIn() as odoo, tab(browser, app) as planner:
        load_jobs(odoo, 12)
        before, answers = Office(odoo).dates(), []
        planner.page.on("response", lambda answer: "/api/" in answer.url and answers.append(answer))
        planner.press("Connect to Odoo")
        for label, value in (("Address", odoo.url), ("Database", odoo.database), ("API key", "wrong")):
            planner.enter(label, value)
        planner.press("Read the jobs")
        planner.page.get_by_role("dialog").get_by_role("alert").wait_for()
        planner.enter("API key", odoo.key)
        planner.press("Read the jobs")
        planner.sees("12 jobs")
        scenario = planner.scenario(app)
        scenario.change("PATCH", "/rules", {"start": "2027-01-04"})
        scenario.level()
        planner.step("Take it away")
        planner.enter("API key", odoo.key)
        planner.press("Show the changes")
        planner.sees("Nothing has been written yet")
        assert Office(odoo).dates() == before
        planner.check_screen()
        planner.press(re.compile(r"Send \d+ change"))
        planner.sees("Sent to Odoo")
        assert Office(odoo).dates() != before
        planner.press("Take back the last sending")
        planner.press(re.compile(r"Take back \d+ change"))
        planner.sees("Taken back in Odoo")
        assert Office(odoo).dates() == before
        kept = [planner.page.evaluate("JSON.stringify([localStorage, sessionStorage])")]
        kept += [answer.url + answer.text() for answer in answers]
        kept += [app.client.post("/odoo/lists", json={"key": odoo.key}).text]
        kept += [path.read_text("latin-1") for path in app.data.rglob("*") if path.is_file()]
        assert not [text for text in kept if odoo.key in text]


def test_the_routes_page_needs_no_network(browser, app):
    with tab(browser, app) as planner, planner.page.context.expect_page() as opened:
        planner.press("Routes for programmers", "link")
        Tab(opened.value).sees("/api/scenarios/{scenario_id}/plan/moves")
