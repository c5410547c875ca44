"""A column must look like what it is read as, and ordinary layouts are read as they stand."""

import pytest

from pmsp import InputError, read_jobs
from tests.jobs.helpers import job_list
from tests.readers.books import names
from tests.readers.tables import save


def intervals(source):
    return [str(job.interval) for job in source.jobs]


@pytest.mark.parametrize(
    ("header", "numbers", "read"),
    [
        ("Schedule ID", "2 3", "1 month|1 year"),
        ("frequency_id", "4 7", "1 month|1 year"),
        ("Cycle no.", "2 5", "1 month|1 year"),
        ("Nr. Zyklus", "2 5", "1 month|1 year"),
        ("Código frecuencia", "2 5", "1 month|1 year"),
        ("Schedule", "2 5", "1 month|1 year"),
        ("Interval (days)", "30 365", "1 month|1 year"),
        ("Interval", "30 365", "1 month|1 year"),
        ("Interval", "1 12", "1 month|1 year"),
        ("Times per year", "12 1", "1 month|1 year"),
        ("Interval", "3 2", "3 months|2 years"),
    ],
)
def test_a_number_beside_a_word_counts_it_only_if_it_is_a_count(tmp_path, header, numbers, read):
    one, two = numbers.split()
    source = job_list(tmp_path, f"{header},Asset,Frequency\n{one},A,Monthly\n{two},B,Annual")
    assert intervals(source) == read.split("|")


@pytest.mark.parametrize(
    "header", ["Crew ID", "Cost code", "Labor ID", "Unit no", "Material date", "Work no"]
)
def test_an_id_or_a_date_is_no_amount(tmp_path, header):
    cells = ("2027-02-01", "2027-03-01") if "date" in header else (1, 2)
    source = job_list(tmp_path, f"Asset,Frequency,Duration,{header}\nA,1Y,3,{cells[0]}\nB,1Y,3,{cells[1]}")
    assert [(job.hours, job.cost) for job in source.jobs] == [(3, 0), (3, 0)]


@pytest.mark.parametrize(
    ("text", "jobs"),
    [
        ("Asset date,Kunde,Task,Every\n02.03.2021,N,Oil,1Y\n11.05.2021,W,Oil,1Y", "N/Oil|W/Oil"),
        ("Fecha instalación,Tarea,Cada\n15/03/2021,Oil,1Y\n16/05/2021,Rub,1Y", "Plant/Oil|Plant/Rub"),
        ("is_machine,Task,Every\n1,Oil,1Y\n0,Oil,2Y", "Plant/Oil|Plant/Oil"),
        ("Outdoor,Task,Every\n1,Oil,1Y\n0,Oil,1Y", "Plant/Oil|Plant/Oil"),
        ("Equipment,Room,Task,Every\nTRUE,R1,Oil,1Y\nFALSE,R2,Oil,1Y", "R1/Oil|R2/Oil"),
        ("Item,Task,Every\n1,Oil,1Y\n2,Rub,1Y", "Plant/Oil|Plant/Rub"),
        ("Lfd. Nr.,Aufgabe,Turnus\n1,Oil,1Y\n2,Oil,1Y", "Plant/Oil|Plant/Oil"),
        ("Unnamed: 0,Task,Every\n0,Oil,1Y\n1,Oil,1Y\n2,Rub,1Y", "Plant/Oil|Plant/Oil|Plant/Rub"),
        ("Lift No,Task,Every\n1,Oil,1Y\n2,Oil,1Y", "1/Oil|2/Oil"),
        ("Machine,Task,Every\n1,Oil,1Y\nX,Oil,1Y", "1/Oil|X/Oil"),
        ("Tag,Task,Every\n10.11.12,Oil,1Y\n10.11.13,Oil,1Y", "10.11.12/Oil|10.11.13/Oil"),
        ("Line item,Location,Task,Every\nL-7,K,Oil,1Y\nL-8,K,Oil,1Y\nL-9,P,Oil,1Y", "K/Oil|K/Oil|P/Oil"),
        ("Standort,Aufgabe,Turnus,Beleg\nK,Oil,1Y,B7\nK,Oil,1Y,B8\nP,Oil,1Y,B9", "K/Oil|K/Oil|P/Oil"),
        ("Asset,Service date,Work,Every\nA,2027-02-01,Oil it,1Y", "A/Oil it"),
        ("Asset,PM,Every\nA,yes,1Y", "A/1Y"),
        (
            "Anlage,Maßnahme,Beschreibung,Turnus\nA,prüfen,Seil prüfen,1Y\nA,prüfen,Haken prüfen,2Y",
            "A/Seil prüfen|A/Haken prüfen",
        ),
        (
            "Asset,Action,Component,Every\nA,Inspect,Hoses,1Y\nA,Inspect,Boots,1Y",
            "A/Inspect Hoses|A/Inspect Boots",
        ),
        (
            "Equipo,Tarea,Punto,Cada\nA,Revisar,Frenos,1Y\nA,Revisar,Luces,1Y",
            "A/Revisar Frenos|A/Revisar Luces",
        ),
        ("Asset,Job,Description,Every\nA,Oil,Oil the gear,1Y\nB,Oil,Oil the chain,1Y", "A/Oil|B/Oil"),
        ("Asset,Job,Notes,Every\nA,Oil,old,1Y\nA,Oil,new,1Y", "A/Oil|A/Oil"),
    ],
)
def test_what_may_name_an_asset_or_a_job(tmp_path, text, jobs):
    assert names(job_list(tmp_path, text)) == jobs.split("|")


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "xls", "ods"])
@pytest.mark.parametrize(
    "header",
    [
        "Plan 2027\nAsset|Task|Frequency|||Time\n||Weekly|Monthly|Annual|(min)",
        "Anlage|Aufgabe|Wann?|||Dauer (min)\n||wöchentlich|monatlich|jährlich|",
        "Equipo|Tarea|Periodicidad|||Minutos\nEquipo|Tarea|Semanal|Mensual|Anual|Minutos",
        "||Frequency|||\nAsset|Task|W|M|Y|Minutes",
    ],
)
def test_ticks_under_a_header_of_two_rows(tmp_path, suffix, header):
    rows = [line.split("|") for line in f"{header}\nA|Oil||x||30\nA|Wash|||✓|90".splitlines()]
    jobs = read_jobs(save(tmp_path / f"jobs.{suffix}", rows)).jobs
    assert [(job.name, str(job.interval), job.hours) for job in jobs] == [
        ("Oil", "1 month", 0.5),
        ("Wash", "1 year", 1.5),
    ]


YEAR = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
TWICE = "every year in each of April, October"


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("Asset,Job,Q1,Q2,Q3,Q4\nA,Test,,Apr,-,Oct", TWICE),
        ("Anlage,Aufgabe,1. Quartal,2. Quartal,3. Quartal,4. Quartal\nA,Test,,April,,Oktober", TWICE),
        ("Equipo,Tarea,T1,T2,T3,T4\nA,Test,,abril,,octubre", TWICE),
        ("Asset,Job,Q1 2027,Q2 2027,Q3 2027,Q4 2027\nA,Test,x,,x,", "every year in each of Q1, Q3"),
        ("Asset,Job,Q1,Q2,Q3,Q4\nA,Test,,05/04/2027,,", "every year on the 5th day of April"),
        (f"Asset,Job,{YEAR}\nA,Test,,,,x,,,,,,x,,", TWICE),
        (f"Asset,Job,{YEAR}\nA,Test{',P' * 12}", "1 month"),
        (f"Asset,Job,Q1,,,Q2,,,Q3,,,Q4,,\n,,{YEAR}\nA,Test,,,,x,,,,,,x,,", TWICE),
        ("Equipo,Tarea,E,F,M,A,M,J,J,A,S,O,N,D\nA,Test,,,,1,,,,,,1,,", TWICE),
        (f"Asset,Job,Frequency,{YEAR}\nA,Test,6M,,,,x,,,,,,x,,", TWICE),
        (f"Asset,Job,Frequency,{YEAR}\nA,Test,1M,x,x,,,,,,,,,,", "1 month"),
        (f"Asset,Job,Frequency,{YEAR}\nA,Test,6M,,,,4,,,,,,4,,", "6 months"),
        (f"Asset,Job,Frequency,{YEAR}\nA,Test,6M,,,,done,,,,,,due,,", "6 months"),
        ("Asset,Job,Weekly,Monthly\nA,Test,,x\nB,Test,x,", "1 month"),
    ],
)
def test_marks_through_the_year(tmp_path, text, read):
    assert intervals(job_list(tmp_path, text))[0] == read


@pytest.mark.parametrize("marks", ["May,,,", "M,M,Q,M", ",,,"])
def test_marks_that_say_something_else_are_refused(tmp_path, marks):
    with pytest.raises(InputError, match=r"line 3: '?Q1 to Q4"):
        job_list(tmp_path, f"Asset,Job,Q1,Q2,Q3,Q4\nA,Test,x,,,\nB,Test,{marks}")


@pytest.mark.parametrize(
    ("cell", "read"),
    [
        ("Monthly +/- 4 days", "1 month|4 days|4 days"),
        ("3M (±10%)", "3 months|10%|10%"),
        ("30 ± 3 Tage", "30 days|3 days|3 days"),
        ("Anual +-2 semanas", "1 year|14 days|14 days"),
        ("6 months -7/+14 days", "6 months|7 days|14 days"),
        ("500 h +/- 50 h", "10 weeks|10%|10%"),
        ("600 FH", "12 weeks|None|None"),
        ("600 flight hours / 1 month", "1 month|None|None"),
        ("100 horas de vuelo", "2 weeks|None|None"),
    ],
)
def test_an_interval_with_its_window_or_in_flight_hours(tmp_path, cell, read):
    (job,) = job_list(tmp_path, f"Asset,Cadence\nA,{cell}", usage="50 FH/week").jobs
    assert f"{job.interval}|{job.tolerance_early}|{job.tolerance_late}" == read


def test_an_interval_with_its_season(tmp_path):
    (job,) = job_list(tmp_path, "Asset,Frequency\nLawn,Weekly (May-Jul)").jobs
    assert (str(job.interval), job.active_months) == ("1 week", {5, 6, 7})


@pytest.mark.parametrize(
    ("text", "options", "named"),
    [
        ("Asset,Every (months),Every (km)\nA,6,1000", {}, "Every (km) '1000 km'"),
        ("Asset,Every (km)\nA,15 000", {}, "'15 000' is a meter"),
        ("Asset,Every (months),Every (km)\nA,6,\nB,,1000", {}, "Every (km) '1000 km'"),
        ("Asset,Every,Usage\nA,500 h,40 h/week\nB,500 h,lots", {}, "Usage 'lots'"),
        ("Asset,Every,Unit\nA,3,weeks\nB,3,moons", {}, "Every and Unit '3 moons'"),
        ("Asset,Every,Mech,Elec\nA,1Y,3,some", {"column": "hours=Mech + Elec"}, ": Elec 'some'"),
        ("Asset,Every\nA,1Y", {"default": "hours=some"}, "--default hours 'some'"),
    ],
)
def test_a_refusal_names_the_column_that_holds_the_value(tmp_path, text, options, named):
    with pytest.raises(InputError) as refusal:
        job_list(tmp_path, text, **options)
    assert named in str(refusal.value)
