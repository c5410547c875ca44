"""The steps through the routes, checked against the library and the command."""

import io
import shlex
import zipfile
from collections import Counter

import pytest

import pmsp
from tests.app.running import HOSTILE, Scenario, job_list
from tests.support import command

VISIT = {"asset": "PUMP-01", "job": "Inspect", "visit": 2}
KEY = tuple(VISIT.values())
DOUBTFUL = b"Asset,Task,Frequency,Hours,Next due\nFAN-1,Check,4 weeks,2,%s\n"
CREW = [
    {"craft": "Mechanical", "people": 2},
    {"craft": "Mechanical", "people": -1, "first_day": "2027-03-01"},
]


def assert_the_command_gives_the_same_plan(scenario, folder):
    zipfile.ZipFile(io.BytesIO(scenario.file("/command/files"))).extractall(folder)
    shown = scenario.get("/plan/command")
    assert {path.name for path in folder.iterdir()} == {*shown["files"], "command.txt"}
    result = command(*shlex.split(shown["line"])[1:], cwd=folder)
    overview = scenario.get("/plan")
    assert result.returncode == (0 if overview["feasible"] and not overview["broken_count"] else 3), (
        result.stderr
    )
    orders = pmsp.Plan.load(folder / "plan" / "plan.json").work_orders
    assert {(order.asset, order.job, order.visit): str(order.date) for order in orders} == scenario.days()
    return shown["line"]


def test_answers_are_remembered_for_the_next_file_of_that_shape(app):
    first = app.upload(DOUBTFUL % b"04/05/2027")
    assert first["content"] is None
    assert Scenario(app, first["scenarios"][0]["id"]).attempt("POST", "/run").status_code == 409
    (question,) = [each for each in first["questions"] if each["blocking"]]
    assert {"date_order": "mdy"} in [choice["options"] for choice in question["choices"]]
    app.ask("PUT", f"/lists/{first['id']}/reading", params={"revision": 1}, json={"date_order": "mdy"})
    second = app.upload(DOUBTFUL % b"06/07/2027")
    assert (second["content"]["jobs"], second["reading"]["date_order"]) == (1, "mdy")
    assert app.upload(DOUBTFUL.replace(b"Task", b"Work") % b"06/07/2027")["content"] is None


def test_rules_start_from_fixed_on_weekdays_and_a_bad_one_changes_nothing(app):
    scenario = Scenario(app, app.upload(job_list())["scenarios"][0]["id"])
    before = scenario.get()
    assert (before["rules"]["schedule"], before["rules"]["working_days"]) == ("fixed", "Mon-Fri")
    for rules, named in [
        ({"tolerance_late": "soon"}, "soon"),
        ({"shutdown": ["2027-08-15..2027-08-02"]}, "shutdown"),
        ({"crew": [{"craft": "Mechanical", "peple": 2}]}, "people"),
        ({"tolerance": "5%"}, "tolerance"),
    ]:
        answer = scenario.attempt("PATCH", "/rules", rules)
        assert answer.status_code == 422
        assert named in answer.json()["detail"].lower()
    assert scenario.get() == before


def test_levelling_lowers_the_peak_and_its_command_needs_no_plan_file(levelled, tmp_path):
    total = levelled.get("/plan")["figures"]["total"]
    assert total["after"]["peak_day"] < total["before"]["peak_day"] / 2
    assert "--warm-start" not in assert_the_command_gives_the_same_plan(levelled, tmp_path)


def test_weeks_days_pages_and_filters_agree_with_the_whole_plan(levelled):
    orders = levelled.orders()
    days = [day for week in range(1, 13) for day in levelled.get(f"/plan/weeks/{week}", craft="Electrical")]
    electrical = [order for order in orders if order["craft"] == "Electrical"]
    assert Counter({day["date"]: day["count"] for day in days}) == Counter(o["date"] for o in electrical)
    assert sum(day["load"] for day in days) == sum(order["hours"] for order in electrical) > 0
    assert levelled.get("/plan/orders", offset=5, limit=3) == {"count": len(orders), "orders": orders[5:8]}
    found = [order for order in orders if (order["asset"], order["job"]) == ("PUMP-02", "Inspect")]
    assert levelled.get("/plan/orders", search="insp pump-02")["orders"] == found
    assert levelled.get("/plan/job", asset="PUMP-02", job="Inspect") == found
    assert sum(levelled.get("/plan/loads", search="insp pump-02")) == 9
    assert levelled.app.client.get(f"{levelled.path}/plan/weeks/13").status_code == 404


def test_a_move_that_breaks_a_rule_says_which_and_can_be_undone(scenario, tmp_path):
    before = scenario.days()
    moved = scenario.change("POST", "/plan/moves", VISIT | {"to": "2027-02-13"})
    assert {rule["asset"] for rule in moved["broken_rules"]} == {"PUMP-01"}
    assert "tolerance" in {rule["rule"] for rule in moved["broken_rules"]}
    assert scenario.days() == before | {KEY: "2027-02-13"}
    assert b"2027-02-13" in scenario.file("/files/orders")
    assert "--warm-start" in assert_the_command_gives_the_same_plan(scenario, tmp_path)
    scenario.change("POST", "/undo")
    assert scenario.days() == before
    assert b"2027-02-13" not in scenario.file("/files/orders")
    scenario.change("POST", "/redo")
    assert scenario.days()[KEY] == "2027-02-13"


def test_a_lock_follows_its_visit_and_holds_while_the_rest_is_levelled(scenario, tmp_path):
    scenario.change("PUT", "/plan/locks", VISIT)
    scenario.change("POST", "/plan/moves", VISIT | {"to": "2027-01-25"})
    (pin,) = scenario.get()["rules"]["pins"]
    assert pin == VISIT | {"date": "2027-01-25", "id": pin["id"]}
    before = scenario.days()
    after = scenario.level(few_moves=True, max_moves=2).days()
    assert after[KEY] == "2027-01-25"
    assert len({visit[0] for visit in before if before[visit] != after[visit]}) <= 2
    assert_the_command_gives_the_same_plan(scenario, tmp_path)
    scenario.change("PUT", "/plan/locks", VISIT | {"locked": False})
    assert scenario.get()["rules"]["pins"] is None


def test_new_rules_outdate_the_plan_and_reach_the_command(scenario, levelled, tmp_path):
    rules = {"crew": CREW, "holidays": "DE-BY", "no_work": ["2027-02-08..2027-02-12"], "reserve": "10%"}
    assert scenario.change("PATCH", "/rules", rules)["plan"]["outdated"]
    assert scenario.attempt("POST", "/plan/moves", VISIT | {"to": "2027-02-01"}).status_code == 409
    assert not scenario.level().get()["plan"]["outdated"]
    assert not [day for day in scenario.days().values() if "2027-02-08" <= day <= "2027-02-12"]
    assert "--warm-start" not in assert_the_command_gives_the_same_plan(scenario, tmp_path)
    compared = {
        e["scenario"]["id"]: e["plan"]
        for e in scenario.app.get(f"/lists/{scenario.get()['list_id']}/scenarios")
    }
    crews = [compared[each.id]["figures"]["crafts"][0]["people_available"] for each in (levelled, scenario)]
    assert crews == [None, 2]


def test_a_move_says_when_it_leaves_a_crew_short(app):
    row = b",Oil,1 year,6,Fitter,2027-02-02\n"
    jobs = b"Asset,Job,Frequency,Hours,Craft,Next due\nA" + row + b"B" + row
    scenario = app.scenario(jobs, crew=[{"craft": "Fitter", "people": 1}]).level()
    day = scenario.days()["B", "Oil", 1]
    moved = scenario.change("POST", "/plan/moves", {"asset": "A", "job": "Oil", "visit": 1, "to": day})
    assert moved["shortfalls"] == [{"craft": "Fitter", "date": day, "load": 12, "available": 8}]
    assert scenario.get("/plan")["hand_moves"] == [["A", day]]


def test_stop_keeps_the_best_so_far_and_cancel_keeps_what_was_there(app, tmp_path):
    scenario = app.scenario(job_list(60))
    scenario.change("POST", "/run", {"seconds": 600})
    run = scenario.wait_for(lambda run: run["loads"])
    assert run["before"].keys() <= run["loads"].keys()
    assert scenario.attempt("PATCH", "/rules", {"periods": 4}).status_code == 409
    app.ask("POST", f"{scenario.path}/run/stop")
    assert scenario.ended()["status"] == "finished"
    stopped = scenario.get()
    assert stopped["plan"]["made"] == "stopped"
    assert_the_command_gives_the_same_plan(scenario, tmp_path)
    scenario.change("POST", "/run", {"seconds": 600})
    assert app.ask("DELETE", f"{scenario.path}/run")["status"] == "cancelled"
    assert scenario.get() == stopped


def test_a_run_that_fails_says_why(scenario):
    (remark,) = scenario.change("PATCH", "/rules", {"holidays": "Atlantis"})["remarks"]
    assert "Atlantis" in remark["text"]
    scenario.change("POST", "/run")
    run = scenario.ended()
    assert run["status"] == "failed"
    assert "Atlantis" in run["error"]


@pytest.mark.parametrize(
    ("path", "mark"),
    [
        ("/files/workbook", b"PK"),
        ("/files/list", b"Asset,Job,Frequency"),
        ("/files/one-off-orders", b"Order ID"),
        ("/files/calendar", b"BEGIN:VCALENDAR"),
        ("/files/plan", b"pmsp-plan"),
        ("/files/report", b"<!doctype html"),
        ("/weeks/1/sheet", b"<!doctype html"),
    ],
)
def test_each_file_can_be_taken_away(levelled, path, mark):
    content = levelled.file(path)
    assert mark.lower() in content[:100].lower()
    assert b"html" not in mark or HOSTILE.encode() not in content


def test_a_side_table_is_checked_against_the_list(scenario):
    loaded = scenario.change("PUT", "/tables/crew", content=b"Craft,People\nMechanical,3\n", name="crew.csv")
    assert [(row["craft"], row["people"]) for row in loaded["scenario"]["rules"]["crew"]] == [
        ("Mechanical", 3)
    ]
    readings = b"Asset,Date,Reading\nPUMP-01,2026-11-02,4\nPUMP-01,2026-12-01,high\n"
    refused = scenario.attempt("PUT", "/tables/readings", content=readings, name="gauges.csv").json()[
        "detail"
    ]
    assert "gauges.csv" in refused
    assert "line 3" in refused
    assert "/" not in refused


def test_each_craft_that_the_plan_names_finds_its_work(app):
    rows = [f"FAN-{number},monthly,{craft},2,10" for number, craft in enumerate(["", "cost", "Fitter"])]
    scenario = app.scenario("\n".join(["Asset,Frequency,Craft,Hours,Cost", *rows]).encode()).level()
    names = [craft["name"] for craft in scenario.get("/plan")["figures"]["crafts"]]
    counts = [scenario.get("/plan/orders", craft=name)["count"] for name in names]
    assert all(counts)
    assert sum(counts) == len(scenario.orders())
    assert all(scenario.file(f"/weeks/1/sheet?craft={name}") for name in names)


def test_intervals_are_the_librarys(app):
    example = pmsp.list_examples()["bottling"]
    failures = example.tables["failures"]
    expected = pmsp.advise_intervals(pmsp.read_side_table(failures).rows, planned_cost=1, failure_cost=5)
    params = {"name": "failures.csv", "planned_cost": 1, "failure_cost": 5}
    types = app.ask("POST", "/intervals", params=params, content=failures.read_bytes())["types"]
    assert [each["advice"]["interval"] for each in types] == [each.interval for each in expected]
    assert types[0]["charts"].keys() == {"probability", "cost"}
