"""Whatever is typed gives a sound value or an `InputError`."""

import math
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from pmsp import InputError, read_jobs, solve
from pmsp.calendars.recurrence import EveryDays, EveryMonths
from pmsp.readers.tables.headers import read_header
from pmsp.values import dates, words
from pmsp.values.intervals import Meter, parse_interval
from pmsp.values.named_days import parse_months
from pmsp.values.numbers import parse_hours, parse_money
from pmsp.values.rates import parse_tolerance, parse_usage
from tests.jobs.helpers import YEAR_OF_WEEKS
from tests.readers.tables import SUFFIXES, jobs_in, save

VOCABULARY = (
    words.UNITS,
    words.ADVERBS,
    words.COUNTS,
    words.POSITIONS,
    words.WEEKDAYS,
    words.MONTHS,
    words.METERS,
)
PIECES = st.one_of(
    *(st.sampled_from(sorted(table)) for table in VOCABULARY),
    st.sampled_from("every or per x of on st th - / : . , ( ) % e ½ ² ٣ 0 00 1 2 31 2027 1e999 nan".split()),
    st.integers(0, 10**14).map(str),
    st.text(max_size=3),
)
TEXTS = st.builds(str.join, st.sampled_from([" ", "", "-", "/"]), st.lists(PIECES, max_size=5))
CELLS = st.one_of(
    TEXTS, TEXTS, st.floats(), st.integers(), st.booleans(), st.dates(), st.times(), st.timedeltas()
)
DAYS = st.dates(date(2002, 1, 1), date(2068, 12, 31))
MANY = settings(max_examples=300)


@MANY
@given(CELLS, st.sampled_from(sorted(words.MONTH_NAMES)))
def test_an_interval_always_moves_on(cell, language):
    with suppress(InputError):
        for found in parse_interval(cell, language):
            if not isinstance(found, Meter):
                days = found.days(740_000, 740_000)
                assert 740_000 <= next(days) <= next(days)
                assert found.length > 0


@MANY
@given(TEXTS)
@example("last working day of each quarter")
def test_an_interval_reads_back_from_its_text(text):
    try:
        choices = parse_interval(text, "en")
    except InputError:
        return
    assert [parse_interval(str(found), "en") for found in choices] == [[found] for found in choices]


@given(st.integers(1, 99), st.sampled_from(sorted(words.UNITS)), st.sampled_from(["{}{}", "every {} {}"]))
def test_a_count_and_a_unit(count, unit, form):
    size, kind = words.UNITS[unit]
    wanted = (EveryDays if kind == "days" else EveryMonths)(count * size)
    assert parse_interval(form.format(count, unit).upper(), "en") == [wanted]


@MANY
@given(CELLS, st.sampled_from(["", ".", ","]))
def test_amounts_are_finite_and_not_negative(cell, decimal):
    for parse in (
        lambda: parse_hours(cell, decimal, ""),
        lambda: parse_money(cell, decimal),
        lambda: parse_tolerance(cell, decimal, "days").days,
        lambda: parse_usage(cell, decimal, "week").amount,
        lambda: len(parse_months(cell)) + len(read_header(str(cell)).ranks),
    ):
        with suppress(InputError):
            assert 0 <= parse() < math.inf


@MANY
@given(CELLS, st.sampled_from(dates.ORDERS), DAYS)
def test_whatever_reads_as_a_date_can_spell_another(cell, order, day):
    try:
        old = dates.parse_date(cell, order)
    except InputError:
        return
    assert not old or dates.is_date(dates.respell(day, cell, order, padded=True, language="en"))


@given(
    DAYS, DAYS, st.sampled_from(["%Y-%m-%d", "%d/%m/%y", "%d.%m.%Y %H:%M", "%d-%b-%y", "%B %d, %Y", "%Y%m%d"])
)
def test_dates_are_read_and_respelt(old, new, form):
    assume(old.month != 5 or "%B" not in form)  # "May" does not show whether months are spelt in full
    assert dates.parse_date(old.strftime(form), "dmy") == old
    assert dates.respell(new, old.strftime(form), "dmy", padded=True, language="en") == new.strftime(form)


HEADERS = (
    "Job,Unit,Hours,Cost,Crew,Craft,Next due,Last done,Locked,Tolerance,Season,Usage,Interval (h),".split(",")
)
LIKELY = st.sampled_from(
    ["", "", "", "", "3", "Monthly", "2027-01-31", "1950-01-01", "2199-12-31", "yes", "Total"]
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


def plan_or_refusal(path):
    """The jobs that were read and planned, or None for a refusal, which must name the file."""
    try:
        source = read_jobs(path, **YEAR_OF_WEEKS)
    except InputError as error:
        refusal = str(error)
    else:
        plan = solve(source, "stagger", threads=1)
        assert math.isfinite(plan.objective)
        assert all(1 <= order.period <= 52 for order in plan.work_orders)
        return source.jobs
    assert path.name in refusal
    return None


SOUND_INTERVALS = st.sampled_from(["Monthly", "10 days", "last Friday", "100 years", "5 working days"])


@given(st.lists(st.sampled_from(HEADERS), max_size=4), st.data())
def test_any_table_is_planned_or_refused_and_a_sound_one_is_planned(folder, more, data):
    path = folder / data.draw(st.sampled_from(["a.csv", "a.json"]))
    cells = st.lists(st.one_of(LIKELY, LIKELY, TEXTS), min_size=len(more), max_size=len(more))
    rows = data.draw(st.lists(st.tuples(LIKELY, SOUND_INTERVALS | TEXTS, cells), min_size=1, max_size=3))
    table = [["Asset", "Frequency", *more], *([asset, every, *rest] for asset, every, rest in rows)]
    plan_or_refusal(save(path, table))
    sound = [[f"Pump {n}", data.draw(SOUND_INTERVALS)] for n in range(len(rows))]
    jobs = plan_or_refusal(save(path, [["Asset", "Frequency"], *sound]))
    assert [[job.asset, job.name] for job in jobs] == sound


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=25)
@given(st.floats(0, 1), st.integers(0, 40), st.binary(max_size=6))
@example(0, 0, b"")
def test_a_damaged_file(folder, suffix, place, lost, noise):
    path = save(folder / f"b.{suffix}")
    content, whole = path.read_bytes(), jobs_in(path)
    at = int(place * len(content))
    path.write_bytes(content[:at] + noise + content[at + lost :])
    jobs = plan_or_refusal(path)
    # An archive has checksums, so what is read of it is right.
    if path.read_bytes() == content or (jobs and suffix in ("xlsx", "ods")):
        assert jobs == whole
