"""What a planner must be told or asked on the way, in real Chromium. Each test covers one screen."""

import os
import re

from tests.app.running import job_list
from tests.app.tabs import tab
from tests.report.browser import PHONE

READINGS = b"Asset,Date,Reading\n"
VISIT = {"asset": "PUMP-01", "job": "Inspect", "visit": 2}
IN_VIEW = """e => {
    const box = e.getBoundingClientRect();
    return e.contains(document.elementFromPoint(box.left + box.width / 2, box.top + box.height / 2));
}"""


def test_side_tables_ask_their_questions_and_readings_add_up(browser, app):
    scenario = app.scenario(job_list(3))
    with tab(browser, app, f"#/{scenario.id}/rules") as planner:
        crews = b"Craft,People,From,To\nMechanical,2,,\nMechancial,-1,01/02/2027,05/02/2027\n"
        planner.load("Load crews from a file", "crews.csv", crews)
        planner.press("Day first")
        planner.sees("did you mean 'Mechanical'")
        planner.check_screen()
        planner.press("It is 'Mechanical'")
        planner.sees("replaced the crew table")
        planner.page.get_by_label("absence: People").wait_for()
        away = scenario.get()["rules"]["crew"][1]
        assert (away["craft"], away["first_day"]) == ("Mechanical", "2027-02-01")

        history = b"PUMP-01;01/10/2026;1,250\nPUMP-01;01/11/2026;1,500\nPUMP-99;01/11/2026;2\n"
        planner.load("Add readings from a file", "old.csv", READINGS.replace(b",", b";") + history)
        for choice in ("Day first", "A comma, as in 1,5", "Leave it out"):
            planner.press(choice)
        planner.sees("There are now 2.")
        planner.sees("2 readings loaded")
        planner.load("Add readings from a file", "new.csv", READINGS + b"PUMP-01,2026-12-01,1.8\n")
        planner.sees("Added 1 reading from new.csv. There are now 3.")
        planner.press("Undo that")
        planner.sees("Undid the addition of readings")
        assert scenario.get()["readings"] == 2


def test_a_rule_that_does_nothing_or_is_half_typed_says_so_beside_its_field(browser, app):
    scenario = app.scenario(job_list(3), periods=20)
    with tab(browser, app, f"#/{scenario.id}/rules") as planner:
        page = planner.page
        planner.enter("Keep free for breakdowns", "20")
        page.locator(".rule", has_text="Keep free").get_by_text("Add a crew.").wait_for()
        assert scenario.attempt("POST", "/run").status_code == 409
        planner.press("Add an absence")
        planner.choose("absence: Craft", "Electrical")
        planner.enter("absence: People", "1")
        planner.sees("How many people has Electrical?")
        planner.press("Level with these rules")
        page.get_by_label("Size of the crew").and_(page.locator(":focus")).fill("3")
        planner.press("Add this crew")
        page.get_by_label("crew: People").wait_for()
        assert [row["people"] for row in scenario.get()["rules"]["crew"]] == [3, -1]
        assert page.locator(".remark").count() == 0

        planner.press("Add a shutdown")
        page.keyboard.type("03")
        planner.sees("Not saved yet. Shutdown: From is not filled in.")
        planner.sees("A change is not saved")
        planner.enter("shutdown: From", "2027-03-08")
        planner.enter("shutdown: To", "2027-03-12")
        planner.sees("No job needs a shutdown")
        planner.saved()
        page.get_by_label("Nothing moves before").press("1")
        planner.sees("Not saved yet. Nothing moves before is not filled in.")
        page.keyboard.press("Backspace")

        planner.choose("Public holidays", "United Kingdom")
        planner.sees("Not saved yet. Region is not filled in.")
        planner.choose("Region", "England")
        page.get_by_text("public holidays kept free").click()
        planner.sees("Mon 29 Mar 2027: Easter Monday")
        planner.check_screen()
    days = scenario.level().get("/plan/weeks/13")
    assert (days[0]["date"], days[0]["working"]) == ("2027-03-29", False)


def test_answers_are_forgotten_one_at_a_time_and_a_useless_one_is_refused(browser, app):
    scenario = app.scenario(b"Plant,Job,Frequency,Hours\nFAN-1,Check,biannual,tbc\nFAN-2,Check,monthly,1\n")
    with tab(browser, app, f"#/{scenario.id}/list") as planner:
        for question, typed in (("biannual", "now and then"), ("tbc", "ages")):
            card = planner.page.get_by_role("group", name=question)
            card.get_by_label("Your own answer").fill(typed)
            card.get_by_role("button", name="Use this").click()
            card.get_by_text(f"'{typed}' cannot be read there either").wait_for()
        assert scenario.site()["answers"] == []
        card.get_by_label("Your own answer").fill("3")
        card.get_by_role("button", name="Use this").click()
        planner.sees("“tbc” in Hours of FAN-1 / Check means 3")
        planner.press("6 months")
        planner.press("Forget: “biannual” means 6 months")
        planner.sees("1 question about your file")
        assert len(scenario.site()["answers"]) == 1
        planner.press("Undo that")
        planner.sees("2 jobs on 2 assets")


def choose_visit(planner, scenario, asset, job, number):
    order = scenario.get("/plan/job", asset=asset, job=job)[number - 1]
    planner.open(scenario, "adjust")
    planner.page.get_by_label("Week to show").select_option(index=order["period"] - 1)
    planner.page.locator(f".order[id*='{order['id']}']").click()
    planner.sees(f"{job}, visit {number} of")


def move_to(planner, day):
    planner.page.locator("#move-to").fill(day)
    planner.page.keyboard.press("Enter")


def test_moves_locks_and_undo(browser, app, scenario):
    before = scenario.days()
    with tab(browser, app) as planner:
        choose_visit(planner, scenario, "PUMP-01", "Inspect", 2)
        move_to(planner, "2027-03-24")
        planner.sees("comes before its visit of 2027-03-24, which it must follow")
        planner.page.locator("#move-to:focus").press("Control+z")
        planner.sees("Undid the move of PUMP-01.")
        assert scenario.days() == before

        choose_visit(planner, scenario, "PUMP-01", "Inspect", 2)
        move_to(planner, "2027-02-06")
        planner.press("Lock it there")
        planner.page.locator(".order", has_text="locked").wait_for()
        planner.press("Undo the move")
        planner.sees("Undid the move of PUMP-01, and what you did after it.")
        assert (scenario.days(), scenario.get()["rules"]["pins"]) == (before, None)

        # The asset's first two visits share their day.
        shared = app.scenario(job_list(1)).level()
        shared.change("PUT", "/plan/locks", VISIT | {"job": "Service", "visit": 1})
        before = shared.days()
        choose_visit(planner, shared, "PUMP-01", "Inspect", 1)
        move_to(planner, "2027-01-09")
        planner.sees("This move takes PUMP-01, Service (locked to")
        planner.press("Leave them")
        assert shared.days() == before
        move_to(planner, "2027-01-09")
        planner.press("Move anyway")
        planner.sees("Moved PUMP-01")
        assert shared.get()["rules"]["pins"][0]["date"] == "2027-01-09"


def test_a_rigid_visit_that_left_its_series_is_not_locked_and_the_list_says_that_it_lacks_it(browser, app):
    scenario = app.scenario(job_list(2), schedule="rigid").level()
    scenario.change("PUT", "/plan/locks", VISIT)
    with tab(browser, app) as planner:
        choose_visit(planner, scenario, "PUMP-01", "Inspect", 2)
        move_to(planner, "2027-02-06")
        planner.sees("This move unlocks PUMP-01, Inspect")
        planner.press("Move anyway")
        planner.sees("so it cannot be locked here")
        assert planner.page.get_by_text(re.compile("^Lock it")).count() == 0
        assert scenario.attempt("PUT", "/plan/locks", VISIT).status_code == 409
        planner.step("Take it away")
        planner.download("It cannot hold a rigid job's visit that you moved by hand")
        planner.sees("moved by hand: PUMP-01 / Inspect")
    assert scenario.level(few_moves=True).get("/plan")["feasible"]


def test_a_lock_hides_no_warning_a_stop_loses_no_plan_and_old_figures_look_old(browser, app):
    away = {"craft": "Mechanical", "people": -0.1, "first_day": "2027-02-01", "last_day": "2027-02-05"}
    scenario = app.scenario(job_list(12), crew=[{"craft": "Mechanical", "people": 0.4}, away]).level()
    notes = scenario.get("/plan")["notes"]
    scenario.change("PUT", "/plan/locks", VISIT)
    assert notes[0] in scenario.get("/plan")["notes"]
    with tab(browser, app, f"#/{scenario.id}/level") as planner:
        planner.page.get_by_role("heading", name="does not meet every limit").wait_for()
        planner.sees("Changed by hand")

        copy = scenario.copy()
        copy.change("PATCH", "/rules", {"crew": [*scenario.get()["rules"]["crew"], away]})
        planner.step("Compare")
        assert (
            "0.1 away" in planner.page.get_by_role("row", name="Crews").get_by_role("cell").last.inner_text()
        )
        cells = planner.page.get_by_role("row", name="Peak week").get_by_role("cell")
        assert [cells.nth(at).locator(".old").count() for at in (0, 1)] == [0, 1]

    good = app.scenario(job_list(60)).level()
    for changes in ({}, {"no_work": ["2027-03-26..2027-03-26"]}):
        good.change("PATCH", "/rules", changes)
        objective = good.get("/plan")["objective"]
        good.change("POST", "/run", {"seconds": 600})
        app.ask("POST", f"{good.path}/run/stop")
        run = good.ended()
        assert run["status"] == "finished"
        assert good.get("/plan")["objective"] <= (objective * 1.5 + 1 if changes else objective)


def test_advice_is_marked_as_old_and_a_changed_file_is_read_again(browser, app, tmp_path):
    path, ages = tmp_path / "failures.csv", ("1,150", "1,250", "1,300", "1,420", "1,510")
    path.write_text("Type;Age;Failed\n" + "".join(f"Seal;{age};yes\n" for age in ages))
    with tab(browser, app, "#/intervals") as planner:
        planner.enter("A planned replacement costs", "1")
        planner.enter("A failure costs", "5")
        planner.page.get_by_label("Choose a file").set_input_files(path)
        planner.press("A point, as in 1.5")
        planner.sees("5 of 5")
        planner.enter("A failure costs", "9")
        planner.sees("This advice is for the costs as they were")
        path.write_text(path.read_text() + "Seal;1,600;no\n")
        os.utime(path, (1e9, 1e9))
        planner.press("Advise")
        planner.sees("failures.csv has changed or moved since you chose it")
        planner.page.get_by_label("Read it again").set_input_files(path)
        planner.sees("5 of 6")
        assert planner.page.locator(".old").count() == 0


def test_the_board_in_a_small_window_on_a_phone_and_after_a_reload(browser, app):
    scenario = app.scenario(job_list(90), tolerance_early="0%", tolerance_late="0%").level()
    with tab(browser, app, f"#/{scenario.id}/adjust") as planner:
        page = planner.page
        page.set_viewport_size({"width": 1024, "height": 700})
        planner.choose("Week to show", "Week of 1 Feb 2027")
        page.locator("[data-date='2027-02-02'] .order").last.click()
        planner.sees("Its window")
        assert page.evaluate("scrollY") > 700
        assert page.locator("[data-date='2027-02-04'] .day-head").evaluate(IN_VIEW)
        assert page.locator("#move-to").evaluate(IN_VIEW)
        planner.enter("Find an asset or job", "pump-1")
        planner.sees("work orders")
        page.locator("#zoom-week").click()
        page.get_by_label("Week to show").wait_for()
        page.reload()
        assert page.get_by_label("Week to show").input_value() == "2027-02-01"
        assert page.get_by_label("Find an asset or job").input_value() == "pump-1"

        page.set_viewport_size(PHONE)
        assert page.locator(".order").last.bounding_box()["width"] > 280
        page.locator(".order").last.click()
        page.locator(".order[aria-pressed=true]").wait_for()
        assert page.get_by_label("Close the visit").evaluate(IN_VIEW)
        for screen in ("list", "rules", "level", "adjust", "compare", "take"):
            planner.open(scenario, screen)
            planner.check_screen()
        for control in ("#home", "#all-sites", "#scenario", "#saved", "#undo", "#redo", "#step-take"):
            assert page.locator(control).evaluate(IN_VIEW), control
