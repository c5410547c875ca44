"""Odoo's own export through our reader, and our updated list through Odoo's own importer."""

import os
from collections import Counter
from contextlib import closing

import pytest

from pmsp import read_jobs, read_side_table, solve, write_outputs
from tests.connectors.invented import load_jobs
from tests.connectors.levelling import START
from tests.connectors.stand_in import EQUIPMENT, REQUEST, TEAM
from tests.connectors.web_client import WebClient

pytestmark = pytest.mark.skipif(
    "PMSP_TEST_ODOO" not in os.environ, reason="needs a real Odoo: make test-odoo"
)

BASICS = [
    "name",
    "equipment_id",
    "maintenance_team_id",
    "repeat_interval",
    "repeat_unit",
    "schedule_date",
    "duration",
]
OTHERS = [
    "stage_id",
    "maintenance_type",
    "recurring_maintenance",
    "repeat_type",
    "repeat_until",
    "schedule_end",
    "archive",
]
KEYS = ["equipment_id/id", "maintenance_team_id/id"]


@pytest.fixture
def browser(server, office):
    with closing(WebClient(server)) as client:
        yield client


@pytest.mark.parametrize("for_update", [False, True])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_odoos_export_is_read(office, browser, tmp_path, kind, for_update):
    office.complete(office.add("Pump", "Inspect", "2027-02-10", hours=1.5))
    office.add("Fan", "Belt", "2027-01-20", repeat_type="until", repeat_until="2027-06-01")
    office.add("Fan", "Oil", "2027-01-20", "2 month", repeat_type="forever", repeat_until="2027-03-01")
    office.add("Hoist", "Replace rope", "2027-03-03", None, 5)
    office.add("Hoist", "Cancelled", "2027-01-20", None, archive=True)
    path = tmp_path / f"export.{kind}"
    path.write_bytes(browser.export(BASICS + OTHERS, kind, for_update=for_update))
    orders = solve(read_jobs(path, start=START), iterations=1, threads=1).work_orders
    assert Counter((order.asset, order.job, order.craft, order.hours) for order in orders) == {
        ("Pump", "Inspect", "Mechanics", 1.5): 10,
        ("Fan", "Belt", "Mechanics", 2): 5,
        ("Fan", "Oil", "Mechanics", 2): 6,
        ("Hoist", "Replace rope", "Mechanics", 5): 1,
    }


@pytest.mark.parametrize("columns", [BASICS, BASICS + OTHERS], ids=["without the end", "with the end"])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_odoo_imports_the_updated_list(server, office, browser, tmp_path, kind, columns):
    load_jobs(server, 20)
    before, path = office.dates(), tmp_path / f"export.{kind}"
    path.write_bytes(browser.export(columns, kind, for_update=True))
    plan = solve(read_jobs(path, start=START), iterations=3, threads=1)
    [updated] = [file for file in write_outputs(plan, tmp_path / "plan") if file.stem == "export-levelled"]
    _, result = browser.import_file(updated)
    assert not result["messages"]
    assert office.dates().keys() == before.keys()
    assert office.dates() != before
    for number, row in office.requests().items():
        start, end = office.local(row["schedule_date"]), office.local(row["schedule_end"])
        old_start, old_end = map(office.local, before[number])
        assert start.date() == plan.dates[row["equipment_id"][1]][row["name"]].next_due
        assert (start.time(), end - start) == (old_start.time(), old_end - old_start)


def test_odoo_imports_the_one_off_orders_and_a_second_import_doubles_none(server, office, browser, tmp_path):
    ids, path = load_jobs(server, 4), tmp_path / "export.csv"
    path.write_bytes(browser.export(BASICS + OTHERS, "csv", for_update=True))
    plan = solve(read_jobs(path, start=START, schedule="fixed"), iterations=3, threads=1)
    write_outputs(plan, tmp_path / "plan")
    for _ in range(2):
        assert not browser.import_file(tmp_path / "plan" / "one-off-orders.csv")[1]["messages"]
    made = []
    for row in office.requests(("id", ">", max(ids)), ("recurring_maintenance", "=", False)).values():
        start, end = office.local(row["schedule_date"]), office.local(row["schedule_end"])
        made.append((row["equipment_id"][1], row["name"], start.date(), (end - start).total_seconds() / 3600))
    assert sorted(made) == sorted((o.asset, o.job, o.date, o.hours) for o in plan.work_orders)


def look_alikes(office, names):
    """Machines with these names and serial numbers, each with a job for one of two teams of one name."""
    machines = [{"name": name, "serial_no": f"SN-{n}"} for n, name in enumerate(names)]
    teams = office.call(TEAM, "create", vals_list=[{"name": "Mechanics"}] * 2)
    return [
        office.add(
            None, "Oil", "2027-03-01", "3 month", 8, equipment_id=each, maintenance_team_id=teams[n % 2]
        )
        for n, each in enumerate(office.call(EQUIPMENT, "create", vals_list=machines))
    ]


def links(office):
    fields = ["equipment_id", "maintenance_team_id", "user_id", "stage_id"]
    return {row.pop("id"): row for row in office.call(REQUEST, "search_read", domain=[], fields=fields)}


@pytest.mark.parametrize("keys", [[], KEYS], ids=["by name", "with IDs"])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_updated_list_changes_only_dates_whatever_the_names(office, browser, tmp_path, kind, keys):
    ids = look_alikes(office, ["Lathe", "Lathe", "Press", "Fan"])
    office.edit(ids[0], user_id=office.user_id("technician"))
    office.complete(ids[3])
    before, dates, path = links(office), office.dates(), tmp_path / f"export.{kind}"
    path.write_bytes(browser.export(BASICS + OTHERS + keys, kind, for_update=True))
    source = read_jobs(path, start=START)
    updated = write_outputs(solve(source, iterations=3, threads=1), tmp_path / "plan")[-1]
    assert not browser.import_file(updated)[1]["messages"]
    assert (links(office), office.dates() != dates) == (before, True)
    again = read_jobs(updated, start=START).jobs
    assert [(job.asset, job.craft) for job in again] == [(job.asset, job.craft) for job in source.jobs]
    assert len({job.craft for job in again}) == (2 if keys else 1)


@pytest.mark.parametrize(("names", "keys"), [(["Lathe"], []), (["Lathe", "Lathe", "A/C"], KEYS)])
def test_one_off_orders_reach_equipment_with_serial_numbers(office, browser, tmp_path, names, keys):
    ids, path = look_alikes(office, names), tmp_path / "export.csv"
    if not keys:
        office.call(
            TEAM, "write", ids=[links(office)[ids[0]]["maintenance_team_id"][0]], vals={"name": "Own"}
        )
    path.write_bytes(browser.export(BASICS + OTHERS + keys, "csv", for_update=True))
    plan = solve(read_jobs(path, start=START, schedule="fixed"), iterations=3, threads=1)
    write_outputs(plan, tmp_path / "plan")
    assert not browser.import_file(tmp_path / "plan" / "one-off-orders.csv")[1]["messages"]
    assert list(Counter(map(str, links(office).values())).values()) == [5] * len(names)
    assert {row["duration"] for row in office.requests().values()} == {8}


@pytest.mark.parametrize("for_update", [False, True])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_one_export_is_both_the_completions_and_the_backlog(office, browser, tmp_path, kind, for_update):
    office.complete(office.add("Pump", "Inspect", "2027-01-05"), "2027-01-06")
    office.add_repair("Pump", "Seal", "2027-01-05", 1.5, priority="1", kanban_state="done")
    office.add_repair("Fan", "Bearing", "2027-01-05", 3, priority="3", kanban_state="blocked")
    office.add_repair("Fan", "Twice", archive=True)
    path = tmp_path / f"export.{kind}"
    fields = ["id"] * (not for_update) + [*BASICS, *OTHERS, "close_date", "priority", "kanban_state"]
    path.write_bytes(browser.export(fields, kind, for_update=for_update))
    done = {
        row.job: (row.status, str(row.done), row.corrective) for row in read_side_table(path, "done").rows
    }
    assert done == {"Inspect": ("done", "2027-01-06", False), "Twice": ("cancelled", "None", True)}
    backlog = sorted(read_side_table(path, "backlog").rows, key=lambda row: row.priority or 9)
    assert [(row.asset, row.job, row.craft, row.hours, row.state) for row in backlog] == [
        ("Fan", "Bearing", "Mechanics", 3, "waiting"),
        ("Pump", "Seal", "Mechanics", 1.5, "ready"),
        ("Fan", "Twice", "Mechanics", 0, "finished"),
    ]
