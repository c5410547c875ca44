"""Calendar rules as people write them, and the days that they give."""

from datetime import date, timedelta
from itertools import islice, takewhile

import pytest
from dateutil import rrule

from pmsp import InputError
from pmsp.calendars.holidays import public_holidays
from pmsp.calendars.recurrence import EveryDays, EveryMonths, EveryWorkingDays, OnDays, has_ended, on_calendar
from pmsp.values.cells import UnclearError
from pmsp.values.intervals import Meter, is_unit, parse_interval
from pmsp.values.numbers import parse_money
from tests.readers.test_cells import each

START, STOP = date(2027, 1, 4).toordinal(), date(2028, 1, 3).toordinal()


def read(text):
    (found,) = parse_interval(text, "en")
    assert parse_interval(str(found), "en") == [found], str(found)
    return found


def year_of(recurrence):
    days = takewhile(STOP.__gt__, recurrence.days(START, START))
    return " ".join(f"{date.fromordinal(day):%m-%d}" for day in days)


@each(
    {
        "04-01 07-01 10-01 01-01": "first day of each quarter|start of each quarter"
        "|1 Jan, 1 Apr, 1 Jul, 1 Oct"
        "|beginning of the calendar quarter|QUARTER_START|Quartalsanfang|inicio de cada trimestre"
        "|1st of Jan, Apr, Jul and Oct|quarterly (Jan 1, Apr 1, Jul 1, Oct 1)|début de chaque trimestre"
        "|FREQ=YEARLY;BYMONTH=1,4,7,10;BYMONTHDAY=1|1-Jan, 1-Apr, 1-Jul, 1-Oct",
        "03-31 06-30 09-30 12-31": "end of quarter|quarter-end|last day of every quarter|Quartalsende"
        "|last working day of the quarter|fin de trimestre|último dia do trimestre",
        "01-04 04-05 07-05 10-04": "first Monday of each quarter|erster Montag im Quartal",
        "06-30 12-31": "end of each half-year|30 June and 31 December|twice a year on 30 Jun and 31 Dec",
        "07-01 01-01": "start of each half year|first day of each semester",
        "12-31": "year end|last day of the year|Jahresende|fin de l'année|end of December",
        "08-01": "every year on 1 August|annually on August 1st|jährlich am 1. August|1 Aug"
        "|cada año el 1 de agosto|tous les ans le 1er août|every 2 years on 1 August",
        "08-02": "annually in August|every August|August|Annual (Aug)|Annual - August|jährlich im August"
        "|anual en agosto|first Monday in August|first working day of August|once a year in August",
        "03-01 09-01": "March and September|twice a year (Mar, Sep)|6-monthly (Mar/Sep)"
        "|semi-annual: Mar & Sep",
        "07-01": "annually in Q3",
        "01-29 02-26 03-31 04-30 05-31 06-30 07-30 08-31 09-30 10-29 11-30 12-31": "last working day of month"
        "|last business day|letzter Arbeitstag im Monat|último día hábil del mes|last weekday of the month"
        "|dernier jour ouvré du mois|último dia útil do mês|monthly on the last working day"
        "|RRULE:FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1|LAST_WORKING_DAY",
        "01-05 04-05 07-05 10-05": "3rd working day of each quarter|every 3 months on the third working day",
        "03-19 06-18 09-17 12-24": "second last Friday of the quarter|penultimate Friday of each quarter",
        "01-04 07-05": "130 working days|every 130 business days|130 WD|130 Arbeitstage|130 jours ouvrés",
        "01-04": "Once|one-off|ONE_TIME|einmalig|Does not repeat|FREQ=DAILY;COUNT=1",
        "01-06 02-03 03-03": "FREQ=MONTHLY;BYDAY=1WE;COUNT=3|FREQ=MONTHLY;BYDAY=WE;BYSETPOS=1;UNTIL=20270303"
        "|RRULE:FREQ=MONTHLY;UNTIL=20270331T235959Z;BYDAY=+1WE;BYHOUR=8"
        "|DTSTART;TZID=Europe/Paris:20261104T080000 RRULE:FREQ=MONTHLY;BYDAY=1WE;COUNT=5",
    }
)
def test_the_days_of_a_year(text, meaning):
    assert year_of(read(text)) == meaning


@each(
    {
        OnDays((6,)): "every Sunday at 21:00|Sundays 9pm|sonntags um 21 Uhr|weekly on Sunday, 06:00-08:00",
        EveryDays(1): "daily at 6 am|every day @ 06:30|Daily (07:00)|FREQ=DAILY",
        EveryDays(0.5): "daily at 06:00 and 18:00",
        EveryDays(14): "EVERY_2_WEEKS|FREQ=WEEKLY;INTERVAL=2|two_weekly",
        EveryDays(1.234): "1.2340 days",
        EveryMonths(6): "half_year|HALF_YEARLY|SEMI_ANNUAL|HalfYearly|HY|RRULE:FREQ=MONTHLY;INTERVAL=6",
        EveryDays(10): "dez dia(s)",
        EveryMonths(84): "sept ans",
        EveryWorkingDays(5): "every 5th working day|5 WORKING_DAYS",
        OnDays((0, 1)): "lun, mar",
        OnDays((), (15,), 3): "every quarter on the 15th|quarterly on the 15th",
        Meter(500, "h"): "500 OPERATING_HOURS|500 RUNHOURS|500 engine hours",
    }
)
def test_codes_and_times_of_day(text, meaning):
    assert read(text) == meaning


@each(
    {
        "cannot be honoured": "FREQ=DAILY;BYHOUR=6,18|FREQ=WEEKLY;INTERVAL=0|FREQ=YEARLY;BYEASTER=0"
        "|RRULE:FREQ=DAILY EXDATE:20270105|FREQ=DAILY;FREQ=WEEKLY",
        "no time of day": "FREQ=HOURLY",
        "gives no day": "FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30|FREQ=MONTHLY;BYDAY=9MO",
        "not a date": "FREQ=DAILY;UNTIL=20271341",
        "no year has": "every year on 31 June",
        "one of those months": "annually in March/September",
        "more or fewer": "quarterly (Jan, Jul)|twice a year in May",
        "several times of day": "Sundays at 06:00 and 18:00",
        "further back": "third last Friday",
        "whole number": "2.5 working days",
        "not an interval": "start of each fiscal quarter|Q1|1 August 2027|monthly from March|Apr-Oct|3-Jun",
    }
)
def test_what_cannot_be_honoured_is_refused(text, meaning):
    with pytest.raises(UnclearError, match=meaning):
        parse_interval(text, "en")


def test_a_rule_that_has_ended_says_so():
    for text in ("once", "FREQ=WEEKLY;COUNT=1", "FREQ=WEEKLY;UNTIL=20270110"):
        assert [has_ended(day) for day in islice(read(text).days(START, START), 3)] == [False, True, True]


def test_a_named_month_keeps_the_day_that_the_job_has():
    august, done = read("annually in August"), date(2026, 8, 19).toordinal()
    assert date.fromordinal(next(august.days(done, done + 1))) == date(2027, 8, 19)
    first = date(2026, 8, 1).toordinal()
    assert date.fromordinal(next(august.days(first, first + 1))) == date(2027, 8, 2)  # the 1st is a Sunday
    assert (len(august.span(done)), len(august.span(START))) == (31, 0)


@pytest.mark.parametrize("count", [1, 7, 130, 400])
def test_working_days_are_the_sites(count):
    closed = public_holidays("DE-BY", range(START - 2000, START + 4000))
    days = [d for d in range(START - 2000, START + 4000) if (d - 1) % 7 < 6 and d not in closed]
    every, at = on_calendar(EveryWorkingDays(count), frozenset(range(6)), "DE-BY"), days.index(START)
    assert list(islice(every.days(START, days[at - count - 1] + 1), 6)) == days[at - count :: count][:6]
    first = on_calendar(read("first working day of the year"), None, "DE")
    assert date.fromordinal(next(first.days(START, START + 1))) == date(2028, 1, 3)


@pytest.mark.parametrize("every", [1, 2, 5])
@pytest.mark.parametrize("positions", [(), (1,), (-2, 4), (-1,)])
def test_named_weekdays_agree_with_dateutil(positions, every):
    named = [rrule.weekday(day, at) for day in (1, 6) for at in positions or [None]]
    for start in (date(2027, 1, 1) + timedelta(n) for n in range(0, 400, 37)):
        often = rrule.MONTHLY if positions else rrule.WEEKLY
        first = rrule.rrule(often, start, byweekday=named)[0]
        wanted = [day.toordinal() for day in rrule.rrule(often, first, every, 0, 20, byweekday=named)]
        assert list(islice(OnDays((1, 6), positions, every).days(start.toordinal(), 0), 20)) == wanted


def test_units_and_currency_letters():
    assert all(map(is_unit, ["OPERATING_HOURS", "Working days", "half_year", "Running hours"]))
    assert not any(map(is_unit, ["3 months", "Pump", "", "Service"]))
    assert {parse_money(text, ".") for text in ("R1100", "R 1 100", "Rs. 1,100", "₦1100", "S/ 1100")} == {
        1100
    }
    with pytest.raises(UnclearError):
        parse_money("5k", ".")


def test_every_code_of_the_holidays_package():
    year = range(START, START + 1)
    for place in ("DE-Augsburg", "de_augsburg", "DEU-AUGSBURG", "Germany-Augsburg"):
        assert date(2027, 8, 8).toordinal() in public_holidays(place, year)
    assert public_holidays("DE-Bayern", year) == public_holidays("DE-BY", year)
    assert public_holidays("BR-Sao Paulo Capital", year) > public_holidays("BR", year)
    assert public_holidays("NYSE", year) != public_holidays("United States", year)
    assert len(public_holidays("SE", year)) < 20
    for place in ("MON", "utils", "DE-XX", "-", "HolidayBase"):
        with pytest.raises(InputError, match="not a known country or region"):
            public_holidays(place, year)
