"""Odoo's own export through our reader, and our updated list through Odoo's own importer."""

import os
from collections import Counter
from contextlib import closing

import pytest

from pmsp import read_jobs, solve, write_outputs
from tests.connectors.invented import load_jobs
from tests.connectors.levelling import START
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
