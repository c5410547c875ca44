"""A site's weeks against Odoo: pull, plan, push and work, again and again."""

import random
from datetime import date, timedelta

import pytest

from pmsp import Crew, InputError, Job, JobList, Plan, Rules, plan_week, push_plan, undo_push
from tests.connectors.levelling import reasons
from tests.connectors.stand_in import EQUIPMENT, REQUEST
from tests.connectors.test_pulled_orders import pulled

MONDAY = date(2027, 1, 4)
CREW = [Crew("Mechanics", 2)]


def week_of(odoo, folder, before=None, start=MONDAY, **rules):
    jobs = pulled(odoo, start=start, crew=CREW, **rules)
    plan_week(jobs, before, iterations=20, threads=1).save(folder / "plan.json")
    return Plan.load(folder / "plan.json")


def days_of(plan, kind):
    return {row.record_id: row.date for row in reversed(plan.week.orders) if row.kind == kind}


@pytest.mark.parametrize("edition", ["plant", "newer"])
def test_the_weeks_backlog_is_previewed_written_and_taken_back(office, odoo, journal, tmp_path, edition):
    office.add("Pump", "Inspect", "2027-01-06", "1 year")
    seal, lamp = office.add_repair("Pump", "Seal", "2026-12-01 13:00", 3), office.add_repair("Fan", "Lamp")
    edited = office.add_repair("Fan", "Guard")
    waits = {"state": "changes_requested"} if edition == "newer" else {"kanban_state": "blocked"}
    office.add_repair("Fan", "Bearing", "2027-01-05", **waits)
    plan = week_of(odoo, tmp_path, tolerance_early=0, tolerance_late=0)
    office.edit_later(edited, priority="3")
    before, days = office.dates(), days_of(plan, "backlog")
    shown = push_plan(odoo, plan, journal=journal)
    assert {move.record_id: move.new for move in shown.moves} == {str(n): days[str(n)] for n in (seal, lamp)}
    assert reasons(shown.skipped) == {edited: "was changed since the pull"}
    assert any("still scheduled in it in Odoo: Fan / Bearing" in note for note in shown.notes)
    assert office.dates() == before
    push_plan(odoo, plan, journal=journal, apply=True)
    written = {number: dates for number, dates in office.dates().items() if dates != before[number]}
    assert written == {
        seal: tuple(office.times(f"{days[str(seal)]} 13:00", 3).values()),
        lamp: tuple(office.times(str(days[str(lamp)]), 1).values()),
    }
    assert push_plan(odoo, plan, journal=journal, apply=True).moves == []
    undo_push(odoo, journal=journal, apply=True)
    assert office.dates() == before


def test_a_pulled_backlog_goes_back_though_the_list_is_the_planners_own(office, odoo, journal):
    office.add("Pump", "Inspect", "2027-01-06")
    lamp = office.add_repair("Fan", "Lamp")
    own = JobList.from_jobs(
        [Job(asset="Kiln", name="Test", interval="1 year", hours=1, craft="Mechanics")],
        Rules(start=MONDAY, crew=CREW),
    )
    with pytest.raises(InputError, match="not made from a list pulled"):
        push_plan(odoo, plan_week(own, iterations=5), journal=journal)
    (order,) = pulled(odoo).backlog
    longer = type(order)(order.order, "Fan", "Lamp", 6, "Mechanics", 2, record_id=order.record_id,
                         record_version=order.record_version)  # fmt: skip
    report = push_plan(odoo, plan_week(own, backlog=[longer], iterations=5), journal=journal, apply=True)
    assert ([move.record_id for move in report.moves], report.skipped) == ([str(lamp)], [])
    assert report.notes[0] == "The job list was not pulled from Odoo, so none of its dates goes there."
    assert office.requests()[lamp]["duration"] == 3


class Site:
    """Works the requests as Odoo shows them."""

    def __init__(self, office, seed, missed):
        self.office, self.rng, self.missed = office, random.Random(seed), missed
        intervals = ["1 week", "2 week", "4 week", "1 month", "3 month", "1 year"]
        for number in range(14):
            due = MONDAY + timedelta(self.rng.randrange(5 if number % 6 < 2 else 19))
            # The first assets each have two jobs of one name.
            office.add(
                f"Pump {number % 11}", "Inspect", str(due), intervals[number % 6], self.rng.randint(1, 4)
            )
        office.add(None, "Walk round", "2027-01-07", "2 week")
        office.add("Pump 3", "Survey", "2027-01-13", None)

    def open_days(self):
        fields = [
            "schedule_date",
            "done",
            "maintenance_type",
            "equipment_id",
            "repeat_interval",
            "repeat_unit",
        ]
        rows = self.office.call(REQUEST, "search_read", domain=[], fields=fields, order="id")
        return [
            (row, row["schedule_date"] and self.office.local(row["schedule_date"]).date())
            for row in rows
            if not row["done"]
        ]

    def work(self, monday):
        """Gives the assets on which something was late or was not done, and the share done."""
        upset, outcomes = set(), []
        for row, day in self.open_days():
            if not day or not monday <= day < monday + timedelta(7):
                continue
            luck, asset = self.rng.random(), row["equipment_id"][1] if row["equipment_id"] else "No equipment"
            outcomes.append(luck >= self.missed)
            if luck < 2 * self.missed and row["maintenance_type"] == "preventive":
                upset.add(asset)
            if outcomes[-1]:
                self.office.complete(row["id"], monday + timedelta(4) if luck < 2 * self.missed else day)
        for _ in range(4):
            priority, asset = str(self.rng.randrange(4)), f"Pump {self.rng.randrange(13)}"
            self.office.add_repair(asset, "Mend", "2026-12-01", self.rng.randint(1, 6), priority=priority)
        return upset, outcomes


@pytest.mark.parametrize(("seed", "missed"), [(1, 0), (2, 0.2)])
def test_nothing_is_lost_doubled_or_moved_without_cause(office, odoo, tmp_path, seed, missed):
    live(Site(office, seed, missed), odoo, tmp_path, weeks=6)


def live(site, odoo, folder, weeks, **rules):
    plan, upset, outcomes = None, set(), []

    def is_calm(order):
        return order.asset.partition(" #")[0] not in upset

    for week in range(weeks):
        monday, before = MONDAY + timedelta(7 * week), plan
        plan = week_of(odoo, folder, before, monday, **rules)
        report = push_plan(odoo, plan, journal=folder / "journal.json", apply=True)
        assert (report.skipped, report.refused) == ([], [])
        # Odoo's week is the plan's, and nothing is left behind in the past.
        days = {
            str(row["id"]): day for row, day in site.open_days() if row["maintenance_type"] == "preventive"
        }
        assert min(days.values()) >= monday
        assert {name: day for name, day in days.items() if day < monday + timedelta(7)} == days_of(plan, "pm")
        repairs = {str(row["id"]): day for row, day in site.open_days() if str(row["id"]) not in days}
        assert days_of(plan, "backlog").items() <= repairs.items()
        assert {*days_of(plan, "backlog"), *(each.id for each in plan.week.left_out)} == repairs.keys()
        if before:
            old, new = ({order.id: order for order in each.work_orders} for each in (before, plan))
            ahead = [order for order in old.values() if order.date >= monday and is_calm(order)]
            assert [order for order in ahead if order.id not in new or new[order.id].date != order.date] == []
            last = max(order.date for order in old.values())
            early = [order for order in new.values() if order.id not in old and order.due < last]
            assert [order for order in early if is_calm(order)] == []
            assert plan.week.scorecard.schedule_compliance == pytest.approx(
                sum(outcomes) / len(outcomes), abs=1e-3
            )
            assert [note for note in plan.week.notes + plan.week.decisions if "match" in note] == []
        upset, outcomes = site.work(monday)


def test_a_long_job_that_is_under_way_keeps_its_request(office, odoo, journal, tmp_path):
    overhaul = office.add("Kiln", "Overhaul", "2027-01-08", "3 month", 20)
    rules = {"tolerance_early": 0, "tolerance_late": 0, "periods": 20}
    first = week_of(odoo, tmp_path, **rules)
    second = week_of(odoo, tmp_path, first, MONDAY + timedelta(7), **rules)
    assert [(row.date.day, row.part) for row in second.week.orders] == [(11, 2), (12, 3)]
    report = push_plan(odoo, second, journal=journal, apply=True)
    assert (reasons(report.skipped), office.day(overhaul)) == ({overhaul: "is under way"}, date(2027, 1, 8))


@pytest.mark.parametrize("edition", ["plans"])
def test_a_maintenance_plans_missed_request_is_made_up(office, odoo, journal, tmp_path):
    monday = date.today() + timedelta(7 - date.today().weekday())
    for asset in ("Pump", "Fan"):
        office.add_plan(asset, "Inspect", monday + timedelta(2), "4 week", months_ahead=3)
    rules, plan = {"tolerance_early": 0, "tolerance_late": 0, "periods": 10}, None
    pump, fan = (
        min(office.requests(("equipment_id", "=", office.named(EQUIPMENT, name)))) for name in ("Pump", "Fan")
    )
    for week, number in enumerate([pump, fan, None]):
        start = monday + timedelta(7 * week)
        plan = week_of(odoo, tmp_path, plan, start, **rules)
        assert push_plan(odoo, plan, journal=journal, apply=True).skipped == []
        assert [row.asset for row in plan.week.orders] == [["Fan", "Pump"], ["Fan"], []][week]
        if number:
            assert office.day(number) == plan.week.orders[0].date
            office.complete(number, office.day(number))
