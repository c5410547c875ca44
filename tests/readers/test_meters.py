"""Readings in a job's own row say when it is due. The plan starts on 4 January 2027."""

from datetime import date

import pytest

from pmsp import InputError, Reading
from tests.jobs.helpers import job_list
from tests.readers.books import noted


def read(folder, header, row, **options):
    return job_list(folder, f"Asset,Frequency,{header}\nA,{row}", **{"usage": "70 h/week"} | options)


@pytest.mark.parametrize(
    ("header", "row", "due"),
    [
        ("Last service hours,Current hours", "250 h,1000,1200", "2027-01-09"),
        ("Last reading,Current reading,Reading date", "500 h,1000,1400,2027-01-01", "2027-01-11"),
        ("Next service at,SMU", '500 h,"12,500","12,300"', "2027-01-24"),
        ("Next due,Engine hours", "500 h,46000,45900", "2027-01-14"),
        ("Next due,Hours", "500 h,9500,9400", "2027-01-14"),
        ("Last done,Next due", "250 h,2026-12-28,9500", "2027-01-22"),
        ("Last done (h),Hour meter", "250 h,1000,1300", "2027-01-04"),
        ("Last done,Last done (h),Hour meter", "500 h or 1 month,2026-12-10,1000,1100", "2027-01-10"),
        ("Next due,Next due (h),Hour meter", "500 h,2027-06-01,1500,1400", "2027-01-14"),
        ("Next due,Next due (h),Hour meter", "500 h,2027-01-18,1500,1400", "2027-01-18"),
        ("Last done,Next due", "250 h,2026-12-28,45500", "2027-01-22"),
        ("Hours since last service", "500 h,400", "2027-01-14"),
        ("Hours remaining", "500 h,-30", "2027-01-04"),
        ("Next due", "500 h,46419", "2027-02-01"),
    ],
)
def test_the_due_date(tmp_path, header, row, due):
    assert read(tmp_path, header, row).jobs[0].next_due == date.fromisoformat(due)


def test_one_column_may_hold_dates_and_readings(tmp_path):
    source = read(tmp_path, "Next due,Hour meter", "250 h,9500,9400\nA,Monthly,2027-01-15,9400")
    assert [job.next_due for job in source.jobs] == [date(2027, 1, 14), date(2027, 1, 15)]


def test_the_rate_may_come_from_the_row(tmp_path):
    source = read(tmp_path, "Last done,Last done (h),Hour meter", "500 h,2026-11-09,1000,1400", usage=None)
    assert (source.jobs[0].next_due, noted(source, "no rate of use")) == (date(2027, 1, 18), True)


def test_or_from_a_table_of_readings(tmp_path):
    readings = [Reading("A", date(2026, 11, 9), 1000), Reading("A", date(2026, 12, 7), 1140)]
    (job,) = read(tmp_path, "Last service (h)", "500 h,900", readings=readings).jobs
    assert (str(job.interval), job.next_due) == ("500 h", date(2027, 1, 28))


def test_readings_that_cannot_say_are_noted_or_refused(tmp_path):
    assert noted(read(tmp_path, "Hour meter", "500 h,9400"), "no reading at the last service")
    with pytest.raises(InputError, match="line 2: Hour meter is below"):
        read(tmp_path, "Last service (h),Hour meter", "500 h,9000,40")
