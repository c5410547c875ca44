"""Reading Odoo's requests as a job list."""

import csv
import io
from datetime import date

import pytest

from pmsp import ConnectorError, Odoo, pull_jobs
from pmsp.connectors.odoo import api
from tests.connectors.levelling import as_it_stands, pulled_list
from tests.connectors.office import IN_PROGRESS
from tests.connectors.stand_in import EQUIPMENT, REQUEST, TEAM


def rows(odoo):
    return list(csv.DictReader(io.StringIO(pull_jobs(odoo).csv.decode("utf-8-sig"))))


def test_the_list_reads_with_no_options(office, odoo):
    until = {"repeat_type": "until", "repeat_until": "2027-06-01"}
    number = office.add("Kühler", "Belt", "2027-01-20", "2 week", 1.5, "Electricians", **until)
    jobs = pulled_list(odoo)
    [job] = jobs.jobs
    assert (job.asset, job.name, job.craft, job.hours) == ("Kühler", "Belt", "Electricians", 1.5)
    assert (job.next_due, job.ends_on, job.record_id) == (date(2027, 1, 20), date(2027, 6, 1), str(number))
    assert job.record_version.startswith(office.requests()[number]["write_date"])
    assert [note for note in jobs.notes if "'Ends on'" not in note] == []
    assert not pull_jobs(odoo).notes


def test_each_kind_of_recurrence_gives_its_visits(office, odoo):
    for every in ("100 day", "26 week", "5 month", "1 year", None):
        office.add(str(every), "Job", "2027-02-10", every)
    office.add("ended", "Job", "2027-02-10", repeat_type="until", repeat_until="2027-01-01")
    office.add("stale end", "Job", "2027-11-10", repeat_type="forever", repeat_until="2027-01-01")
    visits = {
        asset: [f"{day:%d %b}" for day in jobs["Job"].visits]
        for asset, jobs in as_it_stands(odoo).dates.items()
    }
    assert visits == {
        "100 day": ["10 Feb", "21 May", "29 Aug", "07 Dec"],
        "26 week": ["10 Feb", "11 Aug"],
        "5 month": ["10 Feb", "10 Jul", "10 Dec"],
        "1 year": ["10 Feb"],
        "None": ["10 Feb"],
        "ended": ["10 Feb"],
        "stale end": ["10 Nov", "10 Dec"],
    }


def test_only_open_preventive_requests_are_read(office, odoo):
    office.add("Pump", "Leak", "2027-02-01", None, maintenance_type="corrective")
    office.add("Pump", "Cancelled", "2027-02-01", archive=True)
    following = office.complete(office.add("Pump", "Grease", "2027-02-01"))
    no_stage = office.add("Pump", "Oil", "2027-02-01", stage_id=False)
    assert [int(row["Record ID"]) for row in rows(odoo)] == [following, no_stage]


@pytest.mark.parametrize(("zone", "at"), [("Pacific/Auckland", "07:00"), ("America/Los_Angeles", "22:00")])
def test_days_are_those_of_the_users_zone(office, odoo, zone, at):
    office.set_zone(zone)
    office.add("Pump", "Grease", f"2027-02-10 {at}")
    assert rows(odoo)[0]["Next due"] == "2027-02-10"


def test_a_user_with_no_zone_is_told(office, odoo):
    office.set_zone(False)
    office.add("Pump", "Grease", "2027-02-10")
    assert "no time zone" in pull_jobs(odoo).notes[0]


def test_requests_and_machines_of_one_name_stay_apart(office, odoo):
    twins = office.call(EQUIPMENT, "create", vals_list=[{"name": "Fan"}, {"name": "fan "}])
    ids = [office.add(None, "Oil", "2027-02-01", equipment_id=twin) for twin in twins]
    ids += [office.add("Pump", "Oil", "2027-02-01", team=team) for team in ("A", "A", "B")]
    ids += [office.add(None, "Walk", "2027-02-01") for _ in range(2)]
    ids += [office.add(name, name, "2027-02-01") for name in ("=1+1", "Total", "007", 'a,"b"\nc')]
    dates = as_it_stands(odoo).dates
    assert sorted(int(job.record_id) for jobs in dates.values() for job in jobs.values()) == ids
    assert {f"Fan #{twins[0]}", "=1+1", "007"} < set(dates)
    assert "'=1+1" in [row["Job"] for row in rows(odoo)]


def test_teams_of_one_name_stay_apart(office, odoo):
    twins = office.call(TEAM, "create", vals_list=[{"name": name} for name in ("Mech", "Mech", "MECH.")])
    for twin in twins:
        office.add("Pump", f"Oil {twin}", "2027-02-01", maintenance_team_id=twin)
    assert [job.craft.partition(" #")[2] for job in pulled_list(odoo).jobs] == list(map(str, twins))


def test_odd_requests_are_named(office, odoo):
    ids = [
        office.add("Pump", "Undated", None),
        office.add("Pump", "Single", "2027-02-01", None),
        office.add("Pump", "Long", "2027-02-01", hours=50),
        office.add("Pump", "Begun", "2027-02-01", stage_id=IN_PROGRESS),
    ]
    endings = [
        f"1 request, {name} #{n}."
        for name, n in zip(["Undated", "Single", "Long", "Begun"], ids, strict=True)
    ]
    assert [note.partition(": ")[2] for note in pull_jobs(odoo).notes] == endings


def test_no_request_slips_between_pages(office, gateway, odoo, monkeypatch):
    monkeypatch.setattr(api, "PAGE", 2)
    ids = [office.add("Pump", f"Job {n}", "2027-02-01") for n in range(6)]

    def cancel_the_first_once_read(_, arguments, forward):
        if ["id", ">", ids[1]] in arguments.get("domain", []) and "archive" in arguments["fields"]:
            office.call(REQUEST, "unlink", ids=ids[:1])
        return forward()

    gateway.rule = cancel_the_first_once_read
    assert [int(row["Record ID"]) for row in rows(odoo)] == ids
    assert ids[0] not in office.requests()


def test_an_empty_database_gives_no_list(odoo):
    with pytest.raises(ConnectorError, match=r"'plant' .* has no open preventive request"):
        pull_jobs(odoo)


def test_a_user_who_sees_only_some_is_told(server, office):
    office.add("Pump", "Hidden", "2027-02-01")
    with Odoo(server.url, server.database, server.keys["technician"]) as odoo:
        with pytest.raises(ConnectorError, match="not an Equipment Manager"):
            pull_jobs(odoo)
        office.add("Pump", "Mine", "2027-02-01", user_id=office.user_id("technician"))
        assert [(row["Asset"], row["Job"]) for row in rows(odoo)] == [("Pump", "Mine")]
        assert "not an Equipment Manager" in pull_jobs(odoo).notes[0]
