"""Columns that carry a rule are read under any words, and those that only look like one get a note."""

from datetime import date

import pytest

from pmsp import InputError, read_jobs, solve, write_outputs
from tests.jobs.helpers import QUICK, YEAR_OF_WEEKS, dates_by_job, job_list
from tests.readers.books import names, noted
from tests.readers.tables import SUFFIXES, save

AS_DUE = {"tolerance_early": "0", "tolerance_late": "0"}


def each(headers):
    return pytest.mark.parametrize("header", headers.split("|"))


def with_column(folder, header, cell, interval="Monthly", due="2027-01-12", other="", **options):
    text = f"""Asset,Job,Frequency,Hours,Next due,{header}
        A,Oil,{interval},1,{due},{cell}
        B,Oil,1Y,1,{due},{other}"""
    return job_list(folder, text, **AS_DUE | options)


def visits(source, job="A/Oil"):
    return [str(day) for day in dates_by_job(solve(source, **QUICK))[job]]


@each("Paused|is_paused|On hold?|Suspended (Y/N)|Pausiert|En pause|Pausado|Sospeso|Gepauzeerd|Do not plan")
@pytest.mark.parametrize(("yes", "no"), [("yes", "no"), ("1", "0"), ("x", ""), ("Paused", "Active")])
def test_a_paused_job_is_left_out_and_named(tmp_path, header, yes, no):
    source = with_column(tmp_path, header, yes, other=no)
    assert (names(source), noted(source, "A / Oil", header, "left out")) == (["B/Oil"], True)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_false_is_an_answer_in_any_format(tmp_path, suffix):
    rows = [["asset", "frequency", "enabled", "on_hold"], ["A", "1Y", False, False], ["B", "1Y", True, True]]
    rows = [
        [str(cell) if suffix == "ods" else cell for cell in row] for row in (*rows, ["C", "1Y", True, False])
    ]
    path = save(tmp_path / f"jobs.{suffix}", rows)
    assert noted(read_jobs(path), "enabled", "planned all the same")
    assert [job.asset for job in read_jobs(path, means="inactive=skip").jobs] == ["C"]


@each(
    "Rescheduled date|Snoozed until|New due date|deferredTo|"
    "Verschoben auf|Fecha reprogramada|Reporté au|On hold until"
)
def test_a_new_date_replaces_the_due_date_of_its_own_row(tmp_path, header):
    source = with_column(tmp_path, header, "2027-03-15")
    assert [str(job.next_due) for job in source.jobs] == ["2027-03-15", "2027-01-12"]
    assert noted(source, "A / Oil", header)


def test_numbers_as_a_spreadsheet_or_a_data_frame_writes_them(tmp_path):
    assert with_column(tmp_path, "Rescheduled", "46461").jobs[0].next_due == date(2027, 3, 15)
    source = with_column(tmp_path, "Month,Day,Job ID", "3.0,10.0,7.0", "Annual", due="")
    assert (visits(source), source.jobs[0].record_id) == (["2027-03-10"], "7")


def test_several_named_days_hold_whatever_the_due_date(tmp_path):
    source = with_column(tmp_path, "Weekdays", "Mon Wed Fri", "Weekly +/- 1 day")
    assert visits(source)[:3] == ["2027-01-13", "2027-01-15", "2027-01-18"]
    with pytest.raises(InputError, match="line 2: Weekdays 'any' is not a list of days"):
        with_column(tmp_path, "Weekdays", "any", "Weekly")
    assert str(with_column(tmp_path, "Weekdays", "any", "Weekly", means="any=").jobs[0].interval) == "1 week"


def test_a_pause_with_an_end_only_puts_a_job_off(tmp_path):
    (job,) = job_list(tmp_path, "Asset,Frequency,Paused until\nA,1M,2027-03-15").jobs
    assert job.next_due == date(2027, 3, 15)
    source = with_column(tmp_path, "Paused,Paused until", "yes,2027-03-15", other="no,2027-01-05")
    assert [str(job.next_due) for job in source.jobs] == ["2027-03-15", "2027-01-12"]


@each(
    "Fecha de baja|Date de fin du plan|Einddatum|Data fine|Slutdatum|"
    "Data zakończenia|Wartungsende|Retirement date"
)
def test_an_end_date_in_any_language(tmp_path, header):
    source = with_column(tmp_path, header, "2027-03-20")
    assert (len(visits(source)), noted(source, "A / Oil", header)) == (3, True)


@each(
    "Max orders|maxOccurrences|Occurrences|Visit limit|"
    "Max. Anzahl Aufträge|Repeticiones|End after|Nombre max de fois"
)
def test_a_limit_on_visits(tmp_path, header):
    source = with_column(tmp_path, header, "3", other="0")
    assert (visits(source), noted(source, "A / Oil", header)) == (
        ["2027-01-12", "2027-02-12", "2027-03-12"],
        True,
    )


@pytest.mark.parametrize("schedule", ["rigid", "fixed", "floating"])
@pytest.mark.parametrize("due", ["", "2026-12-20", "2027-01-12"])
@pytest.mark.parametrize("interval", ["Monthly", "2 weeks", "first Monday"])
def test_a_limit_on_visits_holds_however_they_move(tmp_path, schedule, due, interval):
    rows = "".join(f"A{n},Oil,{interval},{n + 1},{due},3\n" for n in range(8))
    source = job_list(tmp_path, f"Asset,Job,Frequency,Hours,Next due,Max visits\n{rows}", schedule=schedule)
    counts = {len(days) for days in dates_by_job(solve(source, iterations=500, threads=1)).values()}
    assert counts == {3} or (due < "2027" and due and max(counts) <= 3)  # one visit makes up for several


@pytest.mark.parametrize(
    ("header", "cell", "interval", "first", "count"),
    [
        ("Day of month", "10", "Monthly", "2027-01-10 2027-02-10", 12),
        ("dayOfMonth", "last", "30 days", "2027-01-31 2027-02-28", 12),
        ("Tag im Monat", "15.", "3 Monate", "2027-01-15 2027-04-15", 4),
        ("Día del mes", "5", "Mensual", "2027-01-05", 12),
        ("Due day", "first Monday", "Monthly", "2027-01-04 2027-02-01", 12),
        ("Day", "Friday", "Fortnightly", "2027-01-08 2027-01-22", 26),
        ("Jour", "mardi", "7 jours", "2027-01-05", 52),
        ("Weekdays", "Mon-Fri", "Daily", "2027-01-04", 260),
        ("Month", "September", "Annual", "2027-09-01", 1),
        ("Due month", "6", "52 weeks", "2027-06-01", 1),
        ("Monat", "März", "halbjährlich", "2027-03-01 2027-09-01", 2),
        ("Service month", '"Apr, Oct"', "6 months", "2027-04-01 2027-10-01", 2),
        ("Mes,Día", "agosto,20", "Anual", "2027-08-20", 1),
    ],
)
def test_a_column_names_the_day_or_the_month(tmp_path, header, cell, interval, first, count):
    days = visits(with_column(tmp_path, header, cell, interval, due=""))
    assert (days[: len(first.split())], len(days)) == (first.split(), count)


@pytest.mark.parametrize(("interval", "why"), [("4 weeks", "do not fit"), ("Monthly", "due date sets")])
def test_a_day_that_cannot_hold_is_not_passed_over(tmp_path, interval, why):
    source = with_column(tmp_path, "Day of month", "10", interval)
    assert (visits(source)[0], noted(source, "Day of month", why)) == ("2027-01-12", True)


@pytest.mark.parametrize(
    ("header", "early", "late"),
    [
        ("Earliest buffer (days),Latest buffer (days)", "2 days", "3 days"),
        ("days_allowed_early,days_allowed_late", "2 days", "3 days"),
        ("Window before (%),Window after (%)", "2%", "3%"),
        ("Puffer vorher (Tage),Karenztage", "2 days", "3 days"),
        ("Margen antes (días),Días de gracia", "2 days", "3 days"),
        ("Floor,Buffer days", "3 days", "3 days"),
        ("Days until due,Days overdue", "None", "None"),
    ],
)
def test_a_window_under_other_words(tmp_path, header, early, late):
    job = with_column(tmp_path, header, "2,3").jobs[0]
    assert (str(job.tolerance_early), str(job.tolerance_late)) == (early, late)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Asset,First service (km),Interval (km),Odometer,Km per week\nA,1000,15000,500,500", "2027-01-11"),
        ("Anlage,Erstintervall (h),Intervall (h),Zählerstand,Usage\nA,50,500,0,25 h/week", "2027-01-18"),
        ("Asset,Initial interval,Interval,Commissioned\nA,3 months,1 year,2026-11-20", "2027-02-20"),
        ("Equipo,Primer intervalo (días),Intervalo (días),Fecha inicio\nA,30,365,2027-02-01", "2027-03-03"),
        ("Asset,Initial interval,Interval\nA,2 weeks,1 year", "2027-01-18"),
        ("Asset,Initial interval,Interval,Last done\nA,2 weeks,1 year,2026-05-05", "2027-05-05"),
    ],
)
def test_the_first_visit_has_an_interval_of_its_own(tmp_path, text, first):
    assert (
        str(min(order.date for order in solve(job_list(tmp_path, text, **AS_DUE), **QUICK).work_orders))
        == first
    )


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Päättyy", "2027-09-01"),
        ("Condition", "Mothballed"),
        ("Tauolla", "x"),
        ("Type", "Statutory"),
        ("Legal basis", "LOLER"),
        ("Slot", "Tuesday"),
        ("Campaign", "August"),
        ("Play", "+/- 3 days"),
        ("Week no", "32"),
        ("Alternative", "6 months"),
        ("Max visits", "a few"),
        ("Initial interval", "see manual"),
        ("Who", "Electrician"),
    ],
)
def test_what_looks_like_a_rule_gets_a_note(tmp_path, header, cell):
    assert noted(with_column(tmp_path, header, cell), f"'{header}'", "not used")


def test_ordinary_columns_get_no_note(tmp_path):
    ordinary = {
        "Installed": "2019-05-01",
        "Created": "2027-06-01",
        "Permit required": "yes",
        "Priority": "2",
        "Lead time (days)": "7",
        "Days until due": "8",
        "Notes": "Hold the guard while it is stopped",
        "Manufacturer": "Electra Motors",
        "Model": "S-4",
        "Size": "M",
        "Year": "2019",
        "Last done": "2026-12-12",
    }
    assert with_column(tmp_path, ",".join(ordinary), ",".join(ordinary.values())).notes == ()


@pytest.mark.parametrize(
    ("interval", "done", "due", "first", "says"),
    [
        ("Annual", "2026-12-18", "2026-11-30", "2027-12-18", "not before"),
        ("Monthly", "2026-12-18", "2026-12-18", "2027-01-18", "not before"),
        ("Annual", "2027-08-01", "2027-03-01", "2027-03-01", "not after"),
        ("3 months", "2026-11-16", "2027-11-16", "2027-11-16", "much more"),
        ("Annual", "2026-12-28", "2027-01-11", "2027-01-11", "much less"),
        ("Annual", "2026-05-01", "2027-01-11", "2027-01-11", ""),
        ("Daily", "2027-01-01", "2027-01-04", "2027-01-04", ""),
        ('"1 Jan, 1 Feb"', "2026-02-01", "2027-02-01", "2027-02-01", ""),
    ],
)
def test_dates_that_contradict_each_other(tmp_path, interval, done, due, first, says):
    source = with_column(tmp_path, "Letzte Wartung", done, interval, due)
    assert (visits(source)[0], noted(source, "A / Oil", "'Letzte Wartung'", says)) == (first, bool(says))


@pytest.mark.parametrize(
    ("stamp", "zone", "day"),
    [
        ("2027-01-31T14:00:00Z", "Australia/Brisbane", "2027-02-01"),
        ("2027-06-30T22:00:00.000+00:00", "europe/berlin", "2027-07-01"),
        ("02/15/2027 2:30 AM UTC", "America/New York", "2027-02-14"),
        ("1801490400", "UTC+10", "2027-02-02"),
        ("2027-02-01T01:00+09:00", "(UTC-05:00) Eastern", "2027-01-31"),
        ("2027-01-31 23:00", "Asia/Tokyo", "2027-01-31"),
        ("2027-01-31T23:30:00-06:00", "", "2027-01-31"),
    ],
)
def test_a_stamp_falls_on_its_day_in_the_stated_zone(tmp_path, stamp, zone, day):
    assert str(with_column(tmp_path, "Time zone", zone, due=stamp).jobs[0].next_due) == day


def test_utc_with_no_zone_gets_a_note_and_an_unknown_zone_is_refused(tmp_path):
    text = "Asset,Frequency,Next due (UTC)\nA,1Y,2027-01-31 23:00"
    assert noted(job_list(tmp_path, text), "UTC", "--default timezone=")
    assert job_list(tmp_path, text, default="timezone=CET").jobs[0].next_due == date(2027, 2, 1)
    with pytest.raises(InputError, match="Zeitzone 'Mars/Base' is not a time zone"):
        with_column(tmp_path, "Zeitzone", "Mars/Base", due="2027-01-31T23:00Z")


@pytest.mark.parametrize(
    ("rule", "zone", "last"),
    [
        (
            "DTSTART;TZID=Asia/Tokyo:20270301T080000 RRULE:FREQ=WEEKLY;UNTIL=20270321T230000Z",
            "",
            "2027-03-22",
        ),
        (
            "DTSTART;TZID=Asia/Tokyo:20270301T080000 RRULE:FREQ=WEEKLY;UNTIL=20270321T225900Z",
            "",
            "2027-03-15",
        ),
        ("FREQ=WEEKLY;BYDAY=MO;UNTIL=20270322T045959Z", "America/Chicago", "2027-03-15"),
        ("DTSTART:20270301T080000 RRULE:FREQ=WEEKLY;UNTIL=20270322", "UTC-05:00", "2027-03-22"),
    ],
)
def test_a_rule_ends_in_its_own_zone(tmp_path, rule, zone, last):
    assert visits(with_column(tmp_path, "tz", zone, rule, due=""))[-1] == last


def visit_rows(*rows):
    return "Asset,Job,Frequency,Hours,Due,Last done,Status\n" + "".join(
        f"A,Oil,Monthly,1,{row}\n" for row in rows
    )


@pytest.mark.parametrize(
    ("rows", "due"),
    [
        (["2026-12-10,,", "2026-11-10,,", "2027-01-10,,"], ["2026-11-10"]),
        (["2026-12-28,,Überfällig", "2027-01-08,,offen"], ["2026-12-28"]),
        (["2026-12-10,,", "2027-01-10,2026-12-11,"], ["2027-01-10"]),
        (["2027-01-10,,", "2027-01-10,,", "2027-02-10,,", "2027-02-10,,"], ["2027-01-10", "2027-01-10"]),
        (["2027-01-10,,", "2027-01-25,,"], ["2027-01-10", "2027-01-25"]),
        (["2027-01-05,,", "2027-01-29,,"], ["2027-01-05", "2027-01-29"]),
        ([",2026-11-10,", ",2026-12-10,"], ["2026-12-10"]),
    ],
)
def test_several_visits_of_a_job_are_one_series(tmp_path, rows, due):
    source = job_list(tmp_path, visit_rows(*rows))
    assert [str(job.next_due or job.last_done) for job in source.jobs] == due
    assert noted(source, "another visit") == (len(due) < len(rows))


@pytest.mark.parametrize(
    ("header", "cells", "jobs"),
    [("Result", "Pass Fail", 1), ("ID", "7 8", 1), ("Job ID", "7 8", 2), ("Component", "Drive Idler", 2)],
)
def test_what_tells_two_jobs_from_two_visits(tmp_path, header, cells, jobs):
    one, two = cells.split()
    text = f"Asset,Job,Frequency,Due,{header}\nA,Oil,1M,2027-01-10,{one}\nA,Oil,1M,2027-02-10,{two}"
    assert len(job_list(tmp_path, text).jobs) == jobs


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Tag", "12"),
        ("Dia", "12"),
        ("Warranty month", "12"),
        ("Occurrences", "12"),
        ("Max part count", "2"),
        ("Margin %", "30"),
        ("Max time after cure (h)", "4"),
        ("Initial km", "120"),
        ("First inspection", "2019"),
        ("Date revised", "2027-02-02"),
        ("Stopped", "yes"),
        ("Pause", "30"),
    ],
)
def test_a_header_that_only_sounds_like_a_rule_changes_no_job(tmp_path, header, cell):
    job, usual = (with_column(tmp_path, each, cell, due="").jobs[0] for each in (header, "Colour"))
    assert job == usual


def crowded(header, cells, interval="Monthly"):
    return f"Asset,Job,Frequency,Hours,{header}\n" + "".join(
        f"A{n},Oil,{interval},{n + 1},{cell}\n" for n in range(8) for cell in cells
    )


@pytest.mark.parametrize(
    "text",
    [
        crowded("Next due", ["2026-12-28", "2027-01-28"]),
        crowded("Next due", ["2027-01-28", "2027-02-28"]),
        crowded("Colour", ["", ""], "Weekly"),
        crowded("Next due,Timezone", ["2027-03-31T22:00:00Z,Europe/Berlin"], "Annual"),
        crowded("Next due,Snoozed until", ["2027-01-12,2027-03-15"]),
        crowded("Next due,Last done", ["2026-12-12,2026-12-20"]),
        crowded("Next due,Max visits", ["2027-01-22,3"]),
        crowded("Start date,First interval", ["2027-01-22,2 weeks"]),
        crowded("Day,Month", ["10,March"], "Quarterly"),
    ],
)
def test_the_levelled_list_reads_back_as_the_plan(tmp_path, text):
    plan = solve(job_list(tmp_path, text), iterations=500, threads=1)
    again = read_jobs(write_outputs(plan, tmp_path / "out")[-1], **YEAR_OF_WEEKS)
    assert dates_by_job(solve(again, max_moves=0, **QUICK)) == dates_by_job(plan)
