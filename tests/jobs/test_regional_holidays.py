"""A country's holidays, and those that its regions add."""

from datetime import date

import pytest

from pmsp import InputError, solve
from pmsp.base.findings import worded
from pmsp.calendars.holidays import holidays_of, regional_notes, regions_of
from tests.jobs.helpers import QUICK, job_list

YEAR = range(date(2027, 1, 4).toordinal(), date(2028, 1, 3).toordinal())


def test_a_country_alone_names_the_regions_that_add_days(tmp_path):
    plan = solve(job_list(tmp_path, "Asset,Job,Frequency\nPump,Check,Weekly", holidays="GB"), **QUICK)
    [note] = [note for note in plan.schedule.warnings if "regions" in note]
    assert "such as Easter Monday: GB-ENG (England), GB-NIR" in note


def test_only_regions_that_close_a_working_day_of_the_plan_are_named():
    [note] = regional_notes("Germany", YEAR, frozenset(range(5)))
    assert ("DE-BY" in note, "DE-HH" in note) == (True, False)  # Reformation Day is a Sunday
    assert "DE-HH" in regional_notes("DE", YEAR, None)[0]
    assert "--" not in worded(note, "page")
    july = range(date(2027, 7, 1).toordinal(), date(2027, 7, 8).toordinal())
    assert not regional_notes("DE", july, None)
    assert not [place for place in ("", "DE-BY", "NL", "NYSE") if regional_notes(place, YEAR, None)]


def test_regions_and_holidays_have_names():
    assert regions_of("gb-sct") == {
        "GB-ENG": "England",
        "GB-NIR": "Northern Ireland",
        "GB-SCT": "Scotland",
        "GB-WLS": "Wales",
    }
    assert regions_of("FR")["FR-971"] == "Guadeloupe"
    assert holidays_of("GB-ENG", date(2027, 3, 1), date(2027, 3, 31)) == {
        date(2027, 3, 26): "Good Friday",
        date(2027, 3, 29): "Easter Monday",
    }
    with pytest.raises(InputError, match="not a known country"):
        regions_of("Nowhere")
