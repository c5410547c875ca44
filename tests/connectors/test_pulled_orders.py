"""The completions and the backlog that come with a pull."""

from datetime import date, timedelta
from tempfile import TemporaryDirectory

import pytest

from pmsp import InputError, pull_jobs, read_jobs
from tests.connectors.levelling import START
from tests.connectors.office import IN_PROGRESS
from tests.connectors.stand_in import EQUIPMENT, REQUEST

SCRAP = 4


def pulled(odoo, since=None, **options):
    with TemporaryDirectory() as folder:
        paths = {name: f"{folder}/{name}.csv" for name in ("done", "backlog")}
        pull_jobs(odoo, since=since).save(f"{folder}/jobs.csv", **paths)
        return read_jobs(f"{folder}/jobs.csv", **paths, **{"start": START} | options)


@pytest.mark.parametrize("edition", ["plant", "newer"])
def test_what_was_done_and_what_waits(office, odoo, edition):
    inspect = office.add("Pump", "Inspect", "2027-01-05")
    office.complete(inspect, "2027-01-06")
    fixed, dropped = office.add_repair("Pump", "Leak"), office.add_repair("Fan", "Noise")
    office.complete(fixed, "2027-01-07")
    office.edit(dropped, **{"state": "cancelled"} if edition == "newer" else {"archive": True})
    waits = {"state": "changes_requested"} if edition == "newer" else {"kanban_state": "blocked"}
    office.add_repair("Fan", "=Bearing", "2027-01-05", 3, priority="3", **waits)
    office.add_repair("Pump", "Seal", priority="1", stage_id=IN_PROGRESS, team="Fitters")
    office.add_repair(None, "Door", "2027-01-05", 0.5)
    found = pulled(odoo)
    assert [(row.id, row.job, row.status, row.corrective) for row in found.done] == [
        (str(inspect), "Inspect", "done", False),
        (str(fixed), "Leak", "done", True),
        (str(dropped), "Noise", "cancelled", True),
    ]
    assert (found.done[0].done, found.done[0].due) == (date(2027, 1, 6), date(2027, 1, 5))
    assert [(row.asset, row.job, row.hours, row.craft, row.state) for row in found.backlog] == [
        ("Fan", "=Bearing", 3, "Mechanics", "waiting"),
        ("Pump", "Seal", 1, "Fitters", "ready"),
        ("", "Door", 0.5, "Mechanics", "ready"),
    ]
    first, second, last = (row.priority for row in found.backlog)
    assert (first < second, last) == (True, None)
    assert "1 request, Seal #" in pull_jobs(odoo).week_notes[0]
    assert pulled(odoo, date.today() + timedelta(3)).done == ()
    with pytest.raises(InputError, match="since"):
        pull_jobs(odoo, since="lately")


def test_a_completion_has_the_name_that_its_job_has_today(office, odoo):
    monthly, yearly = (office.add("Pump", "Inspect", "2027-01-05", every) for every in ("1 month", "1 year"))
    extra = office.add("Pump", "Inspect", "2027-01-05", None)
    latest = office.complete(office.complete(monthly))
    office.complete(extra)
    office.edit(yearly, stage_id=SCRAP)
    rows = {row.id: (row.job, row.status) for row in pulled(odoo).done}
    assert rows[str(monthly)] == (f"Inspect #{latest}", "done")
    assert rows[str(extra)] == (f"Inspect #{extra}", "done")
    assert rows[str(yearly)][1] == "cancelled"


def test_other_equipment_of_one_name_is_another_asset(office, odoo):
    office.add("Pump", "Inspect", "2027-01-05")
    [twin] = office.call(EQUIPMENT, "create", vals_list=[{"name": "Pump"}])
    office.add_repair(None, "Leak", equipment_id=twin)
    office.add_repair("Pump", "Inspect")
    assert [row.asset for row in pulled(odoo).backlog] == [f"Pump #{twin}", "Pump"]


def test_a_one_off_order_is_known_by_its_external_id(office, odoo):
    office.add("Pump", "Inspect", "2027-01-05")
    names = [f"pmsp_0123456789abcdef01234567_{number}" for number in (1, 2)]
    rows = [[name, "Oil", "preventive"] for name in names]
    made = office.call(
        REQUEST, "load", fields=["id", "name", "maintenance_type"], data=rows, context={"tz": "UTC"}
    )
    office.complete(made["ids"][0])
    assert [row.id for row in pulled(odoo).done] == names[:1]
    assert "One-off orders of a plan" in pull_jobs(odoo).week_notes[0]


@pytest.mark.parametrize("edition", ["plans"])
def test_a_maintenance_plans_request_names_its_plan(office, odoo):
    office.add_plan("Pump", "Inspect", date.today() + timedelta(10))
    office.complete(min(office.requests()))
    found = pulled(odoo, start=date.today())
    (job,), (row,) = found.jobs, found.done
    assert (row.record_id, row.job, row.due) == (job.record_id, "Inspect", date.today() + timedelta(10))


def test_a_request_date_that_was_put_off_is_the_earliest_day(office, odoo):
    office.add("Pump", "Inspect", "2027-01-05")
    days = [date.today() + timedelta(ahead) for ahead in (-1, 9)]
    for day in days:
        office.add_repair("Pump", "Leak", request_date=str(day))
    assert [row.earliest for row in pulled(odoo).backlog] == [None, days[1]]
