"""Plans, calendars and one-off orders that a release wrote, carried on by this one.

Release 0.2 made each folder of tests/data/0.2/sent from its jobs.csv, with `--start 2027-01-04 --periods 10
--working-days Mon-Fri --iterations 100` and the folder's `--schedule`. It made `frozen` from `fixed`, with
`--warm-start`, `--freeze 2027-01-25` and `--no-work 2027-02-08..2027-02-09`; and 0.2/locked as `fixed`.
"""

import json
import shutil
from collections import Counter
from itertools import product

import pytest
from icalendar import Calendar

import pmsp
from pmsp.cli.main import main
from tests.jobs.helpers import rows_of
from tests.support import DATA

SENT = DATA / "0.2/sent"
CALENDAR = ["--start", "2027-01-04", "--periods", "10", "--working-days", "Mon-Fri"]
FOLDERS = ["rigid", "fixed", "floating", "frozen"]
OLDEST = {"start": "2027-01-04", "periods": 16}
PLANS = [
    ("0.1/crafts.csv", "0.1/crafts-plan.json", OLDEST | {"working_days": "Mon-Fri"}),
    ("0.1/crafts.csv", "0.1/replace-plan.json", OLDEST | {"nesting": "replace"}),
    ("0.1/names.csv", "0.1/names-plan.json", OLDEST),
    ("0.2/jobs.csv", "0.2/plan.json", None),
    # That release moved a locked job off a Sunday, where a first plan now leaves it.
    ("0.2/locked/jobs.csv", "0.2/locked/plan.json", None),
    *(("0.2/sent/jobs.csv", f"0.2/sent/{folder}/plan.json", None) for folder in FOLDERS),
]
# Each job's next due date on 1 February, once all that `fixed` planned until then is done.
BY_FEBRUARY = {
    "4 weeks,1,Fitter,2027-01-12": "2027-02-09",
    "2026-11-15": "2027-02-15",
    "2027-01-13": "2027-02-10",
    "6,Fitter,2027-02-10": "2027-05-10",
    "2027-01-06": "2027-02-03",
}


def orders_of(plan, start="2027"):
    return {(o.id, o.asset, o.job, o.craft, o.date) for o in plan.work_orders if str(o.date) >= start}


def run(jobs, out, *flags):
    assert main(["run", str(jobs), "--iterations", "100", "--out", str(out), *map(str, flags)]) == 0


def imported_events(*folders):
    """What a calendar shows once it has taken each folder's file in turn."""
    calendars = (Calendar.from_ical((folder / "plan.ics").read_bytes()) for folder in folders)
    events = {event["UID"]: event for calendar in calendars for event in calendar.walk("VEVENT")}
    live = (event for event in events.values() if event["STATUS"] != "CANCELLED")
    return Counter((each["SUMMARY"].removeprefix("OVERDUE: "), str(each["DTSTART"].dt)) for each in live)


def imported_orders(*folders):
    rows = {row["Order ID"]: row for folder in folders for row in rows_of(folder / "one-off-orders.csv")}
    return Counter((row["Asset"], row["Title"], row["Craft"], row["Start date"]) for row in rows.values())


def since(day, counted):
    return Counter({each: count for each, count in counted.items() if each[-1] >= day})


@pytest.fixture
def february(tmp_path):
    text = (SENT / "jobs.csv").read_text(encoding="utf-8")
    for end, due in BY_FEBRUARY.items():
        assert text.count(end) == 1
        text = text.replace(end, end[:-10] + due)
    (tmp_path / "jobs.csv").write_text(text, encoding="utf-8")
    return tmp_path / "jobs.csv"


@pytest.mark.parametrize(("jobs", "name", "rules"), PLANS)
def test_an_old_plan_opens_whole_gets_ids_and_is_planned_again_as_it_stands(jobs, name, rules, tmp_path):
    stored, old = json.loads((DATA / name).read_text(encoding="utf-8")), pmsp.Plan.load(DATA / name)
    assert [[o.asset, o.job, str(o.date)] for o in old.work_orders] == [
        order[:3] for order in stored["schedule"]["work_orders"]
    ]
    assert all(order.id for order in old.work_orders)
    assert len({(order.id, order.craft) for order in old.work_orders}) == len(old.work_orders)
    old.save(tmp_path / "plan.json")
    assert orders_of(pmsp.Plan.load(tmp_path / "plan.json")) == orders_of(old)

    job_list = pmsp.read_jobs(DATA / jobs, rules=old.rules or pmsp.Rules(**rules))
    plan = pmsp.solve(job_list, initial=old, keep_dates=True, iterations=100)
    # Version 1 does not tell two jobs of one name apart, so only the list can give them their lasting ids.
    part = slice(1 if "names" in name else 0, None)
    assert Counter(each[part] for each in orders_of(plan)) == Counter(each[part] for each in orders_of(old))
    assert plan.feasible
    assert not plan.schedule.visit_changes


def test_an_old_plan_keeps_its_dates_and_ids_a_month_later(february, tmp_path):
    run(february, tmp_path / "new", "--warm-start", SENT / "fixed/plan.json", "--start", "2027-02-01")
    old, new = pmsp.Plan.load(SENT / "fixed/plan.json"), pmsp.Plan.load(tmp_path / "new/plan.json")
    assert orders_of(old, "2027-02") <= orders_of(new)
    assert not any(order.overdue for order in new.work_orders)


@pytest.mark.parametrize(("folder", "warm"), [*product(FOLDERS[:3], [True, False]), ("frozen", True)])
def test_a_released_calendar_and_its_orders_are_replaced_by_the_next_import(folder, warm, tmp_path):
    schedule = "fixed" if folder == "frozen" else folder
    flags = ["--warm-start", SENT / folder / "plan.json"] * warm
    run(SENT / "jobs.csv", tmp_path, *CALENDAR, "--schedule", schedule, "--seed", 7, *flags)
    assert imported_events(SENT / folder, tmp_path) == imported_events(tmp_path)
    if schedule != "rigid":
        doubled = imported_orders(SENT / folder, tmp_path) - imported_orders(tmp_path)
        # With no plan before, an undated job's due dates are chosen afresh, and its orders' IDs with them.
        assert {order[0] for order in doubled} <= (set() if warm else {"Lift"})


@pytest.mark.parametrize("warm", [True, False])
def test_they_are_not_doubled_a_month_later_either(warm, february, tmp_path):
    old, new = SENT / "fixed", tmp_path / "new"
    new.mkdir()
    shutil.copy(old / "plan.ics", new)
    flags = ["--warm-start", old / "plan.json"] if warm else [*CALENDAR, "--schedule", "fixed"]
    run(february, new, *flags, "--start", "2027-02-01")
    assert since("2027-02", imported_events(old, new)) == imported_events(new)
    doubled = since("2027-02", imported_orders(old, new)) - imported_orders(new)
    # Nor can it be known then which of Mill's two jobs took the first ID of their common due date.
    assert {order[0] for order in doubled} <= (set() if warm else {"Lift", "Mill"})
    if warm:
        finished = imported_orders(old) - since("2027-02", imported_orders(old))
        assert finished <= imported_orders(old, new)
