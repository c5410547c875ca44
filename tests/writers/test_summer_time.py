"""A date that is written back across summer time."""

import random
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.jobs.helpers import day, job_list, rows_of
from tests.writers.test_sending_back import moved

HEADER = "Asset,Job,Frequency,Next due"


def written(tmp_path, cells, days):
    text = "\n".join([HEADER, *(f"A{n},Oil,Yearly,{cell}" for n, cell in enumerate(cells))])
    path, notes = moved(job_list(tmp_path, text), tmp_path, *days)
    return [row["Next due"] for row in rows_of(path)], notes


@pytest.mark.parametrize(
    ("winter", "summer"),
    [
        ("2027-02-{}T00:00:00+01:00", "2027-07-{}T00:00:00+02:00"),
        ("2027-02-{} 08:00:00-0500", "2027-07-{} 08:00:00-0400"),
        ("2027-02-{} 11:30 PM +00", "2027-07-{} 11:30 PM +01"),
        ("2027-02-{} 08:00 CET", "2027-07-{} 08:00 CEST"),
        ("Feb {} 2027 08:00:00 GMT+1100", "Jul {} 2027 08:00:00 GMT+1000"),
        ("2027-02-{}T23:00:00Z", "2027-07-{}T23:00:00Z"),
        ("2027-02-{}T23:00:00+00:00", "2027-07-{}T23:00:00+00:00"),
        ("2027-02-{}T00:00:00+05:30", "2027-07-{}T00:00:00+05:30"),
    ],
)
def test_a_list_with_both_seasons_tells_the_offsets(tmp_path, winter, summer):
    found = written(tmp_path, [winter.format(15), summer.format(15)], [day("2027-07-20"), day("2027-02-20")])
    assert found == ([summer.format(20), winter.format(20)], "")


@pytest.mark.parametrize(
    "zone", ["Europe/Berlin", "Africa/Lagos", "America/Chicago", "America/Bogota", "Australia/Sydney"]
)
def test_the_day_is_right_even_where_the_zone_is_not_told(tmp_path, zone):
    draw, zone = random.Random(zone), ZoneInfo(zone)
    for _ in range(12):
        was, now = (date(2027, 1, 10) + timedelta(draw.randrange(340)) for _ in range(2))
        clock = draw.choice([time(0), time(8), time(23, 30)])
        [cell], notes = written(tmp_path, [datetime.combine(was, clock, zone).isoformat()], [now])
        local = datetime.fromisoformat(cell).astimezone(zone)
        assert (cell[:10], local.date()) == (str(now), now)
        assert local.time() == clock or "may be an hour off" in notes


SPELLINGS = {
    "local": datetime.isoformat,
    "UTC": lambda moment: f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%S}Z",
    "zero": lambda moment: moment.astimezone(UTC).isoformat(),
    "halves": lambda moment: f"{moment.astimezone(UTC):%Y-%m-%d %I:%M %p} UTC",
    "named": lambda moment: f"{moment:%Y-%m-%d %H:%M %Z}",
    "Unix": lambda moment: str(int(moment.timestamp())),
    "OData": lambda moment: f"/Date({int(moment.timestamp())}000)/",
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_stated_zone_keeps_the_time_by_its_clock(tmp_path, spelling):
    draw, spelt, rows, days, wanted = random.Random(3), SPELLINGS[spelling], [], [], []
    for n in range(40):
        zone = ZoneInfo(draw.choice(["Europe/Berlin", "Africa/Lagos", "America/Chicago", "Australia/Sydney"]))
        was, now = (date(2027, 1, 10) + timedelta(draw.randrange(340)) for _ in range(2))
        clock = draw.choice([time(0), time(1, 30), time(13), time(23, 30)])
        rows.append(f"A{n},Oil,Yearly,{spelt(datetime.combine(was, clock, zone))},{zone}")
        days.append(now)
        wanted.append(spelt(datetime.combine(now, clock, zone)))
    path, notes = moved(job_list(tmp_path, "\n".join([f"{HEADER},Time zone", *rows])), tmp_path, *days)
    assert ([row["Next due"] for row in rows_of(path)], notes) == (wanted, "")
    assert [job.next_due for job in job_list(tmp_path, path.read_text()).jobs] == days
