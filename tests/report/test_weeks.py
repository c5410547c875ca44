from datetime import date, datetime
from html.parser import HTMLParser

import pytest

from pmsp import InputError
from pmsp.cli.main import main
from pmsp.results.schedule import DailyLoads, Shortfall
from pmsp.results.views.shortfalls import spells_of
from pmsp.results.views.weeks import weeks_of
from pmsp.writers.report import render_week
from tests.report.plans import CRAFT, MARKUP, best_known, crewed


def read(page):
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed(page[page.index("<body>") :])
    headings = ("Done", "Asset", "Job", "Hours", "Remarks", "")
    return tags, [text.strip() for text in texts if text.strip() not in headings]


@pytest.mark.parametrize("week", [2, "2", date(2027, 1, 11), "2027-01-17", datetime(2027, 1, 13, 9)])
def test_a_week_lists_each_day_and_craft_with_long_jobs_that_run_into_it(week):
    tags, texts = read(render_week(crewed(), week))
    assert texts == [
        *("Week 2: 11 Jan to 17 Jan 2027", "Kiln house. 14 h of work."),
        *("Mon 11 Jan 2027", "Fitter", "12 h of 8 h: 4 h short"),
        *("Kiln", "Overhaul", "12", "Day 3 of 3, 36 h in all"),
        *("Wed 13 Jan 2027", CRAFT, "2 h", MARKUP, "=1+1", "2"),
    ]
    assert not tags & {"script", "b"}


def test_one_crafts_sheet(tmp_path):
    crewed().save(tmp_path / "plan.json")
    assert main(["report", str(tmp_path), "--week", "1", "--craft", "fitter"]) == 0
    _, texts = read((tmp_path / "week-1-fitter.html").read_text(encoding="utf-8"))
    assert (texts.count("Kiln"), texts.count("Pump"), CRAFT in texts) == (2, 1, False)


@pytest.mark.parametrize(
    ("plan", "week", "craft", "cause"),
    [
        (crewed(), 0, None, "has weeks 1 to 2, from 4 Jan 2027 to 17 Jan 2027"),
        (crewed(), "2027-01-18", None, "outside the plan"),
        (crewed(), "next", None, "a number or a date"),
        (crewed(), 1.5, None, "a number or a date"),
        (crewed(), 1, "Fiter", "did you mean 'Fitter'"),
        (best_known("example-6x12"), 1, None, "no dates"),
    ],
)
def test_a_week_that_is_not_there_is_refused(plan, week, craft, cause):
    with pytest.raises(InputError, match=cause):
        render_week(plan, week, craft=craft)


def test_a_plan_by_months_has_weeks_from_monday():
    daily = DailyLoads(date(2027, 1, 1), [True] * 59, [])
    weeks = weeks_of(
        crewed(period="month", period_starts=[date(2027, 1, 1), date(2027, 2, 1)], daily=daily).schedule
    )
    assert (weeks[0].first, weeks[-1].last) == (date(2026, 12, 28), date(2027, 2, 28))


def test_a_weekend_does_not_end_a_spell_but_a_working_day_does():
    days = [Shortfall("Fitter", date(2027, 1, day), 10, 8) for day in (7, 8, 11, 13)]
    spells = spells_of(crewed(shortfalls=[*days, Shortfall("Other", date(2027, 1, 12), 1, 0)]).schedule)
    assert [(len(spell.days), spell.short) for spell in spells] == [(3, 6), (1, 1), (1, 2)]
