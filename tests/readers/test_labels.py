"""The columns that go into a job as they are, and those that only look like them."""

from datetime import date

import pytest

from pmsp import InputError, read_jobs, solve, write_outputs
from tests.jobs.helpers import QUICK, YEAR_OF_WEEKS, job_list
from tests.readers.books import read_workbook

DAY = date(2027, 2, 1)


def column(folder, header, cells):
    rows = "".join(f"A{n},Oil,Annual,{cell}\n" for n, cell in enumerate(cells.split("|")))
    return job_list(folder, f"Asset,Job,Frequency,{header}\n{rows}").jobs


@pytest.mark.parametrize(
    ("headers", "cells", "field", "values"),
    [
        (
            "Statutory|Statutory?|Legal requirement|Prüfpflichtig",
            "yes|no|",
            "statutory",
            [True, False, False],
        ),
        ("Réglementaire", "Oui|Non-statutory|Statutory", "statutory", [True, False, True]),
        ("Earliest|Parts date|Start no earlier than|Frühester Start", "2027-02-01|", "earliest", [DAY, None]),
        ("Parts date", "2027-02-01", "cost", [0]),
        ("Earliest", "3", "earliest", [None]),
        ("Job ID|ID|PM number|Schedule ID|ID tarea|task_id", "1|2", "record_id", ["1", "2"]),
        ("Job No.|Task #|PM code", "7|41", "record_id", ["7", "41"]),
        ("No.|#|Row|Item|Job No.|Task #", "1|2", "record_id", ["", ""]),
        ("Task ID|Work order no", "T1|T1", "record_id", ["", ""]),
        ("Certificate|Qualifications required", "HV;Confined space", "certificate", ["HV;Confined space"]),
        ("Certificate", "CAL-2026-114|yes", "certificate", ["", ""]),
        ("Technician|Assigned to", "R. Diaz|F2", "technician", ["R. Diaz", "F2"]),
        ("Technician|Assigned to|Responsible", "R. Diaz|F2", "craft", ["", ""]),
        ("Assigned to|Responsible", "Electricians|Night shift", "craft", ["Electricians", "Night shift"]),
        ("Assigned to|Technician", "Electricians", "technician", [""]),
        ("responsible_team", "Blue", "craft", ["Blue"]),
        ("Vendor|Contractor|Supplier|Fremdfirma", "Liftco|#N/A", "vendor", ["Liftco", ""]),
        ("Contractor", "yes|no", "vendor", ["", ""]),
        ("Call-out cost|Callout fee (EUR)", "€ 120|", "call_out_cost", [120, 0]),
        ("Call-out cost", "120", "cost", [0]),
        ("Area|Zone|Location|Department", "Hall", "area", ["Hall"]),
        ("Location,Area", "Bay 4,Hall", "area", ["Hall"]),
    ],
)
def test_a_column_is_read_by_its_header_and_its_cells(tmp_path, headers, cells, field, values):
    for header in headers.split("|"):
        assert [getattr(job, field) for job in column(tmp_path, header, cells)] == values, header


def test_a_place_that_is_the_asset_is_no_area(tmp_path):
    (job,) = job_list(tmp_path, "Area,Job,Frequency\nYard,Sweep,Weekly").jobs
    assert (job.asset, job.area) == ("Yard", "")


def test_a_statutory_cell_that_is_no_answer_is_refused(tmp_path):
    with pytest.raises(InputError, match="line 3: Statutory 'maybe' is not yes or no"):
        column(tmp_path, "Statutory", "yes|maybe")


def test_tasks_for_types_are_written_back_with_these_columns(tmp_path):
    header = "Statutory|Earliest|Certificate|Technician|Vendor|Call-out cost"
    source = read_workbook(
        tmp_path,
        Assets="Asset|Type|Area\nP1|Pump|Hall",
        Tasks=f"Type|Task|Every|{header}\nPump|Oil|1Y|yes|2027-02-01|HV|F1|Liftco|90",
    )
    (job,) = read_jobs(write_outputs(solve(source, **QUICK), tmp_path / "out")[-1], **YEAR_OF_WEEKS).jobs
    assert (job.statutory, job.earliest, job.certificate, job.technician) == (True, DAY, "HV", "F1")
    assert (job.vendor, job.call_out_cost, job.area) == ("Liftco", 90, "Hall")
