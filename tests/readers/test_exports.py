"""Invented lists in the shapes that maintenance systems and people give them."""

from datetime import date

import pytest

from pmsp import read_jobs, solve, write_outputs
from pmsp.calendars.recurrence import EveryDays, EveryMonths, Once, OnDays
from tests.jobs.helpers import QUICK, YEAR_OF_WEEKS, dates_by_job
from tests.support import DATA

D, M = EveryDays, EveryMonths
# Each job's asset, name, interval, hours, craft, and the date that it gives.
EXPORTS = {
    "maximo.csv": [
        ("007001", "Pump quarterly", M(3), 2.5, "MECH", "2027-02-10"),
        ("B-40", "Boiler room round", D(14), 0.75, "ELECT", "2027-01-14"),
    ],
    "maximo.json": [("00417", "Check", M(3), 0, "", "2027-02-10")],
    "sap-list.txt": [
        ("10000123", "Inspect pump", M(3), 4, "MECH", "2027-02-10"),
        ("10000124", "Check motor", D(182), 1.5, "ELEC", "2027-03-05"),
    ],
    "sap-german.tsv": [
        ("10000123", "Pumpe prüfen", M(3), 4, "MECH", "2027-02-10"),
        ("10000124", "Motor prüfen", M(12), 1.5, "ELEK", "2027-03-05"),
    ],
    "odoo-fields.csv": [
        ("Compressor 1/SN123", "Change filter", M(3), 1.5, "Internal Maintenance", "2027-02-10"),
        ("Pump", "Fix leak", Once(), 2, "Internal Maintenance", "2027-01-10"),
    ],
    "odoo-labels.csv": [("Compressor 1", "Change filter", M(3), 1.5, "Internal", "2027-02-10")],
    "erpnext.csv": [
        ("ACC-ASS-2026-00001", "Oil", M(3), 0, "Team A", "2027-01-15"),
        ("ACC-ASS-2026-00001", "Calibrate", M(24), 0, "Team A", "2027-03-01"),
    ],
    "atlas.csv": [
        ("AHU-1", "Change filter", OnDays((0, 3), (), 2), 1.5, "Mech", "2026-11-02"),
        ("AHU-1", "Check belt", M(3), 2, "Mech", "2026-11-02"),
        ("Yard", "Round", D(45), 2, "Mech", "2026-11-02"),
    ],
    "atlas.json": [("P1", "Oil", M(3), 2, "", "2026-11-02")],
    "nested-tasks.json": [("P1", "Oil", M(1), 1, "", None), ("P1", "Overhaul", M(12), 8, "", None)],
    "french.csv": [
        ("Pompe 1", "Graissage", D(15), 0.5, "Méca", "2026-12-28"),
        ("Pompe 1", "Révision", M(24), 8, "Méca", "2025-05-03"),
    ],
    "portuguese.csv": [
        ("BB-01", "Lubrificar", D(15), 0.5, "Mecânica", "2027-01-14"),
        ("BB-02", "Lubrificar", M(6), 2, "Mecânica", "2027-03-14"),
    ],
    "two-header-rows.csv": [
        ("P1", "Oil", M(3), 2, "", "2027-02-10"),
        ("P2", "Oil", D(28), 1, "", "2027-01-10"),
    ],
    "fleet.csv": [
        ("L1", "Oil", D(87.5), 1, "", None),
        ("L1", "Filter", M(6), 1, "", None),
        ("L1", "Belt", D(175), 1, "", None),
    ],
    "hand-typed.csv": [
        ("Boiler 1", "Blow down", D(7), 0.5, "", None),
        ("Boiler 1", "Inspect", M(6), 4, "", "2027-03-15"),
        ("Total Station", "Calibrate", M(12), 2, "", "2027-06-01"),
    ],
}


@pytest.mark.parametrize("name", EXPORTS)
def test_it_is_read_as_it_is(name):
    read = [
        (j.asset, j.name, j.interval, j.hours, j.craft, j.next_due or j.last_done or j.starts_on)
        for j in read_jobs(DATA / "exports" / name, **YEAR_OF_WEEKS).jobs
    ]
    assert read == [(*job, day and date.fromisoformat(day)) for *job, day in EXPORTS[name]]


@pytest.mark.parametrize("name", EXPORTS)
def test_its_levelled_table_holds_the_plan(name, tmp_path):
    # One date a job holds the whole plan only where series are rigid.
    options = YEAR_OF_WEEKS | {"column": "schedule="}
    plan = solve(read_jobs(DATA / "exports" / name, **options), **QUICK)
    table = write_outputs(plan, tmp_path)[-1]
    assert dates_by_job(solve(read_jobs(table, **options), max_moves=0, **QUICK)) == dates_by_job(plan)
