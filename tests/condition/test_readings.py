"""Rates of use and trends: what readings do to a job's interval and due date."""

import random
from datetime import date, timedelta

import numpy as np
import pytest
from scipy import stats

from pmsp import InputError, Job, Reading
from pmsp.calendars.recurrence import EveryDays
from pmsp.jobs.condition import apply_readings
from pmsp.jobs.condition.straight_line import StraightLine

START = date(2027, 1, 4)
CALENDAR = date(2027, 10, 1)


def day(offset):
    return START + timedelta(offset)


def series(values, meter="", every=28):
    """Readings of asset A that end on the plan's first day."""
    return [Reading("A", day(every * (n + 1 - len(values))), v, meter) for n, v in enumerate(values)]


def applied(readings, **fields):
    (job,), notes, trends = apply_readings([Job(asset="A", name="Job", **fields)], readings, START)
    return job, " ".join(notes), trends


def watched(values, limit=7, meter="", **fields):
    return applied(
        series(values, meter), **{"interval": "annual", "next_due": CALENDAR} | fields, limit=limit
    )


def test_a_list_with_no_meters_or_limits_is_untouched():
    jobs = [Job(asset="A", name="Job", interval="monthly")]
    assert apply_readings(jobs, [], START) == (jobs, [], [])
    assert "change nothing" in apply_readings(jobs, series([1, 2]), START).notes[0]


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ([1000, 1140, 1280, 1420, 1560], "A 5 h a day"),
        ([9700, 9840, 9980, 120, 260], "rollover at 10,000"),
        ([99_500, 99_640, 99_780, 99_920, 60], "rollover at 100,000"),
        ([4000, 4140, 4280, 30, 170], "new meter"),
        ([4000, 4140, 4280, 4420, 15], "new meter"),
        ([100, 240, 20, 160, 300], "new meter"),
        ([4000, 4140, 25_000, 25_140, 25_280], "more than can have been used"),
        ([1000, 1140, 12_800, 1420, 1560], "12,800 on 2026-11-09, is taken as a typing error"),
        ([1000, 1140, 1280, 142, 1560], "142 on 2026-12-07, is taken as a typing error"),
        ([1000, 1140, 1480, 1420, 1560], "1,480 on 2026-11-09, is taken as a typing error"),
        ([1000, 1140, 1280, 1420, 15_600], "more than can have been used"),
    ],
)
def test_five_hours_a_day_whatever_happened_to_the_meter(values, said):
    job, notes, _ = applied(series(values), interval="500 h", last_done=day(-56))
    assert (job.interval, job.next_due) == (EveryDays(100), day(44))
    assert said in notes


@pytest.mark.parametrize("values", [[10_000, 128_000, 15_600], [10_000, 1280, 15_600], [98_000, 800, 3600]])
def test_three_readings_of_distance_are_enough_to_tell(values):
    job, *_ = applied(series(values), interval="10,000 km", last_done=day(-56))
    assert (job.interval, job.next_due) == (EveryDays(100), day(44))


@pytest.mark.parametrize(("last", "per_day"), [(55_600, 50), (503_000, 10)])
def test_a_busy_month_counts_and_a_digit_too_many_does_not(last, per_day):
    job, *_ = applied(series([50_000, 50_280, 50_560, 50_840, last]), interval="10,000 km")
    assert job.interval == EveryDays(10_000 / per_day)


def test_the_due_date_counts_what_was_used_and_not_the_days():
    job, *_ = applied(series([0, 0, 0, 420]), interval="500 h", last_done=day(-28))
    assert job.next_due == day(16)


def test_an_interval_that_is_used_up_is_overdue_since_then():
    job, *_ = applied(series([0, 280, 560, 840]), interval="500 h", last_done=day(-84))
    assert job.next_due == day(-34)


def test_the_rate_is_that_of_the_last_year():
    job, *_ = applied(series([0, 7000, 7365, 7730], every=365), interval="100 h")
    assert (job.interval, job.next_due) == (EveryDays(100), None)


@pytest.mark.parametrize(("calendar", "length", "due"), [("60 days", 60, 4), ("1 year", 100, 44)])
def test_meter_or_calendar_whichever_comes_first(calendar, length, due):
    job, *_ = applied(series([0, 140, 280]), interval=calendar, meter_interval="500 h", last_done=day(-56))
    assert (job.interval.length, job.next_due, job.meter_interval) == (length, day(due), None)


def test_an_idle_asset_is_not_due():
    job, notes, _ = applied(series([50, 50, 50]), interval="500 h", last_done=day(-56))
    assert job.next_due.year > 2100
    assert "stands still" in notes


@pytest.mark.parametrize("values", [[], [100], [0, 5000, 10_000], [5, 3, 6, 2, 4, 1]])
def test_no_rate_is_refused_unless_a_calendar_interval_can_stand(values):
    with pytest.raises(InputError, match="A / Job: an interval of 500 h needs a rate"):
        applied(series(values), interval="500 h")
    job, notes, _ = applied(series(values), interval="60 days", meter_interval="500 h")
    assert job.interval == EveryDays(60)
    assert "calendar interval stands" in notes


def test_each_job_finds_its_own_meter():
    readings = series([0, 140, 280], "Run hours") + series([0, 1400, 2800], "Odometer")
    readings += series([2, 3, 4], "Vibration")
    assert applied(readings, interval="500 h")[0].interval == EveryDays(100)
    assert applied(readings, interval="10,000 km")[0].interval == EveryDays(200)
    assert applied(readings, interval="annual", limit=7)[0].next_due == day(84)
    with pytest.raises(InputError, match="counts h, and the meter 'Odometer' does not"):
        applied(readings, interval="500 h", meter="odometer")
    with pytest.raises(InputError, match="did you mean 'Run hours'"):
        applied(readings, interval="500 h", meter="Run huors")


def test_one_of_two_like_meters_is_never_guessed():
    readings = series([2, 3, 4], "Drive end") + series([1, 1, 1], "Fan end")
    with pytest.raises(InputError, match="'Drive end' and 'Fan end': name one"):
        applied(readings, interval="annual", limit=7)
    assert applied(readings, interval="annual", limit=7, meter="drive end")[0].next_due == day(84)


def test_unnamed_readings_do_not_serve_as_both_hours_and_vibration():
    jobs = [
        Job(asset="A", name="Oil", interval="500 h"),
        Job(asset="A", name="Fan", interval="annual", limit=7),
    ]
    with pytest.raises(InputError, match=r"A / Fan: .* A / Oil"):
        apply_readings(jobs, series([2, 3, 4]), START)


@pytest.mark.parametrize(
    ("values", "limit"),
    [
        ([2, 3, 4], 7),
        ([12, 11, 10], 7),
        ([-2, -3, -4], -7),
        ([1, 20, 3, 4], 7),
        ([0, 1, 2, 30, 4], 7),
        ([5, 6, 7.5, 2, 3, 4], 7),
        ([8, 2, 3, 4], 7),
        ([1, 1.05, 0.95, 1, 1.05, 0.95, 1, 1, 2, 3, 4], 7),
    ],
)
def test_due_and_never_later_when_the_trend_reaches_the_limit(values, limit):
    job, notes, (trend,) = watched(values, limit)
    assert job.next_due == job.not_after == trend.reaches == day(84)
    assert trend.fitted + trend.per_day * (day(84) - trend.dates[0]).days == pytest.approx(limit)
    assert "2027-03-29" in notes


def test_a_slip_in_a_year_or_a_meter_s_name_is_pointed_out():
    slips = [Reading("A", date(2072, 1, 4), 4, "Vibration"), Reading("A", START, 4, "Vibraton")]
    job, notes, _ = applied(
        series([2, 3, 4], "Vibration") + slips, interval="annual", limit=7, meter="Vibration"
    )
    assert job.next_due == day(84)
    assert "4 on 2072-01-04, is over a year after" in notes
    assert "its readings change nothing: A 'Vibraton'." in notes


def test_three_readings_that_speed_up_are_a_trend():
    assert watched([2, 2.3, 5])[0].not_after == day(44)


def test_a_sooner_calendar_date_stands():
    job, *_ = watched([2, 3, 4], next_due=day(80))
    assert (job.next_due, job.not_after) == (day(80), day(84))


@pytest.mark.parametrize(
    ("values", "meter"),
    [
        ([5, 6.5, 8], ""),
        ([6, 7], ""),
        ([9, 8, 6], ""),
        ([8, 9, 10], ""),
        ([9], "Vibration"),
        ([5, 5], "Thickness"),
    ],
)
def test_past_the_limit_is_due_at_once(values, meter):
    job, notes, _ = watched(values, meter=meter)
    assert job.next_due == job.not_after <= START
    assert "past the limit" in notes


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ([], "Too few"),
        ([2, 5], "Too few"),
        ([3, 3, 3], "no trend"),
        ([3, 3.4, 2.8, 3.3, 3.1], "no trend"),
        ([4, 3, 2], "move away"),
        ([40, 41, 42], "move away"),
    ],
)
def test_otherwise_the_calendar_date_stands(values, said):
    job, notes, _ = watched(values)
    assert (job.next_due, job.not_after) == (CALENDAR, None)
    assert said in notes


@pytest.mark.parametrize(
    ("values", "done"),
    [([5, 6, 2, 3, 4], -60), ([6, 6.9, 2, 3, 4], -84), ([7.5, 6.9, 2, 3, 4], -60), ([2, 3, 4], -56)],
)
def test_readings_from_before_the_work_do_not_count(values, done):
    job, _, (trend,) = watched(values, last_done=day(done))
    assert (trend.readings, job.next_due) == ([2, 3, 4], day(84))


def test_earlier_readings_show_which_side_is_bad():
    assert "past the limit" in watched([2, 4, 6, 8, 8], last_done=day(-40))[1]


def test_a_reading_past_the_limit_is_forgotten_once_the_job_is_done():
    job, notes, _ = watched([5, 6, 8], last_done=day(1))
    assert (job.next_due, job.not_after) == (CALENDAR, None)
    assert "none since it was last done" in notes
    assert watched([5, 6, 8], last_done=START)[0].next_due == CALENDAR


def test_a_job_on_named_days_takes_the_last_one_in_time():
    job, *_ = watched([2, 3, 4], interval="first Wednesday")
    assert job.next_due == date(2027, 3, 3)


def test_a_locked_job_keeps_its_date_and_says_so():
    job, notes, _ = watched([2, 3, 4], locked=True)
    assert (job.next_due, job.not_after) == (CALENDAR, day(84))
    assert "Locked" in notes


def test_the_crafts_of_one_job_move_together():
    shared = {"asset": "A", "name": "Job", "interval": "annual", "next_due": CALENDAR}
    jobs = [Job(**shared, craft="Electrical"), Job(**shared, craft="Mechanical", limit=7)]
    assert [job.next_due for job in apply_readings(jobs, series([2, 3, 4]), START).jobs] == [day(84)] * 2


def test_the_line_and_its_test_agree_with_scipy():
    rng = np.random.default_rng(0)
    for size in (3, 4, 10, 50):
        days, values = np.sort(rng.choice(900, size, replace=False)), rng.normal(size=size)
        line, reference = StraightLine.through(days.tolist(), values.tolist()), stats.linregress(days, values)
        assert (line.per_day, 2 * line.chance_if_flat()) == pytest.approx((reference.slope, reference.pvalue))


def test_scatter_about_a_straight_trend_seldom_moves_the_date_far():
    rng = random.Random(0)
    noisy = ([2 + n / 6 + rng.gauss(0, 0.15) for n in range(13)] for _ in range(200))
    misses = [abs((watched(values, 5)[0].next_due - day(168)).days) for values in noisy]
    assert np.median(misses) < 20
    assert np.mean(np.array(misses) > 90) < 0.03
