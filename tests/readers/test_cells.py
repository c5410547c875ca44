"""Intervals, durations, numbers, dates and headers as people write them."""

from datetime import date

import pytest

from pmsp.calendars.recurrence import EveryDays, EveryMonths, OnDays
from pmsp.calendars.tolerance import Tolerance
from pmsp.values.cells import UnclearError
from pmsp.values.dates import parse_date, respell
from pmsp.values.intervals import Meter, parse_interval
from pmsp.values.named_days import parse_months
from pmsp.values.numbers import parse_hours, parse_money
from pmsp.values.rates import parse_tolerance, parse_usage


def each(meanings):
    cases = [(text, meaning) for meaning, texts in meanings.items() for text in texts.split("|")]
    return pytest.mark.parametrize(("text", "meaning"), cases, ids=[text for text, _ in cases])


@each(
    {
        EveryDays(1): "daily|everyday|tägl.|diario|quotidien",
        EveryDays(14): "2W|fortnightly|every other week|every 2nd week|jede 2. Woche|14-tägig|2 WCH|P2W|W2"
        "|toutes les 2 semaines|cada dos semanas|bi-weekly (every 2 weeks)",
        EveryDays(3.5): "twice weekly|2 veces por semana",
        EveryDays(28): "4-Weekly|vierwöchentlich|13 times a year",
        EveryMonths(1): "Monthly|1 Month(s)|monatl.|1 fois par mois|1 mês|Monthly (30 days)|Monthly check",
        EveryMonths(3): "every 3 months|every third month|3-monthly|3 MON|M3|4x a year|1/4 jährlich"
        "|dreimonatlich|de 3 em 3 meses|3M - Quarterly|Quarterly (statutory)",
        EveryMonths(
            6
        ): "Semi-Annual|half-yearly|½ year|2/year|halbjährl.|duas vezes por ano|Biannual (6 months)",
        EveryMonths(12): "1J|A|p.a.|tous les ans|1 JHR|once per year",
        EveryMonths(18): "1.5 years|1,5 Jahre|1 year 6 months|P1Y6M",
        EveryMonths(24): "2 Yearly|biennial|Every 2nd year|twenty-four months",
        OnDays((0, 2, 4)): "Mon, Wed, Fri|Mon-Wed-Fri|M/W/F|Mo, Mi, Fr|L, X, V|segunda, quarta e sexta",
        OnDays((0, 1, 2, 3, 4)): "weekdays|Mon-Fri|Daily (Mon-Fri)|L-V",
        OnDays((4,), (), 2): "every 2 weeks on Friday|every other Friday|every 2nd week on Friday",
        OnDays(
            (2,), (1,)
        ): "first Wednesday|Monthly (1st Wed)|erster Mittwoch im Monat|premier mercredi du mois",
        OnDays((), (15,)): "15th of each month|Monthly on day 15|el día 15 de cada mes|the 15th",
        OnDays((), (1, 15)): "1st and 15th",
        OnDays((), (-1,)): "last day of month|month end",
        Meter(1000, "h"): "1000h|1,000 hours|1.000 Bh|every 1000 running hours",
    }
)
def test_intervals(text, meaning):
    assert parse_interval(text, "en") == [meaning]


@each(
    {
        "6 months or 2 years": "biannual|bi-annuel",
        "twice a month": "Bimonthly",
        "has no unit": "30",
        "is zero": "0 days",
        "negative": "-3 months",
        "two different intervals": "Monthly (90 days)",
        "time of year": "Monthly (Apr-Oct)|weekly (summer)",
        "every other week or once a month": "every second Tuesday",
        "is not an interval": "as needed|3-6 months|third month|Quaterly",
    }
)
def test_unclear_intervals(text, meaning):
    with pytest.raises(UnclearError, match=meaning):
        parse_interval(text, "en")


def test_the_headers_language_settles_a_letter():
    assert parse_interval("2J", "de") == [EveryMonths(24)]
    assert parse_interval("2 j", "fr") == [EveryDays(2)]


@each(
    {
        1.5: "1.5|1,5|1:30|01:30:00|1h30|1 hr 30 mins|90 min|90'|1½|1 1/2 h|PT1H30M|P0DT1H30M|0 days 01:30:00"
        "|1:30 AM|an hour and a half|hora y media|5400 sec|1,5 Std.",
        0.5: "half an hour|media hora|eine halbe Stunde|une demi-heure|12:30:00 AM|.5",
    }
)
def test_durations(text, meaning):
    assert parse_hours(text, "", "") == meaning


@each({"how many hours": "2 days|1 shift", "--decimal": "2,500", "negative": "-1", "not a": "1-2 h|NaN|inf"})
def test_unclear_durations(text, meaning):
    with pytest.raises(UnclearError, match=meaning):
        parse_hours(text, "", "")


@each({1200.5: "$1,200.50|1.200,50 €|€ 1 200,50|R$ 1.200,50|CHF 1'200.50", 1200: "$1,200|1200,-", 0: "$ -"})
def test_money(text, meaning):
    assert parse_money(text, "") == meaning


@each(
    {
        date(
            2027, 3, 15
        ): "2027-03-15|15.3.27|3/15/27 12:00 AM|15MAR2027|March 15th, 2027|15. März 2027|46461"
        "|15 de março de 2027|20270315|2027-03-15T08:00:00+01:00|15-MAR-27 12.00.00.000000 AM|2027-W11"
        "|2027-03-15-00.00.00.000000|/Date(1805068800000)/|15/03/2027 à 08:00|Mon Mar 15 00:00:00 UTC 2027",
        None: "00.00.0000|n/a",
    }
)
def test_dates(text, meaning):
    assert parse_date(text, "") == meaning


@each(
    {
        "04.07.2027": "15.03.2027",
        "04-JUL-27": "15-MAR-27",
        "2027-07-04 08:00:00": "2027-03-15 08:00:00",
        "July 04, 2027": "Monday, March 15th, 2027",
        "04 de julio de 2027": "15 de marzo de 2027",
        "/Date(1814659200000)/": "/Date(1805068800000)/",
    }
)
def test_a_new_date_is_spelt_like_the_old(text, meaning):
    assert respell(date(2027, 7, 4), text, "dmy", padded=True, language="en") == meaning


def test_a_far_year_is_spelt_in_full():
    assert respell(date(2077, 7, 4), "15-Mar-27", "dmy", padded=True, language="en") == "04-Jul-2077"


@each({Tolerance(share=0.1): "10%|± 10 %", Tolerance(days=14): "+/- 2 weeks|14d|14 Tage", Tolerance(): "0"})
def test_tolerances(text, meaning):
    assert parse_tolerance(text, "", "") == meaning


@each({Meter(8, "h"): "56 h/week|8 hours a day|8 h daily|56 Std./Woche", Meter(24, "h"): "24/7"})
def test_usage(text, meaning):
    assert parse_usage(text, "", "") == meaning


@each({(1, 2, 11, 12): "Nov–Feb|11-2|von November bis Februar|Jan, Feb, Nov, Dec", (): "all year|1-12"})
def test_months(text, meaning):
    assert tuple(sorted(parse_months(text))) == meaning
