"""An export's rows give the work orders that its system would make of them."""

import random
from collections import Counter
from datetime import date

import pytest
from dateutil.relativedelta import relativedelta

from pmsp import read_jobs, solve
from tests.jobs.helpers import QUICK, YEAR_OF_WEEKS, dates_by_job, job_list
from tests.readers.books import names, noted
from tests.support import DATA

UNMOVED = {"tolerance_early": 0, "tolerance_late": 0}


def visits(source):
    """As "MM-DD MM-DD ..." for each job."""
    plan = solve(source.with_rules(**UNMOVED), **QUICK)
    return {key: " ".join(f"{day:%m-%d}" for day in days) for key, days in dates_by_job(plan).items()}


def test_odoo():
    source = read_jobs(DATA / "exports" / "odoo-19.csv", **YEAR_OF_WEEKS)
    found = visits(source)
    assert found["Fan/Belt"] == "01-20 02-20 03-20 04-20 05-20"
    assert (found["Hoist/Broken"], found["Hoist/Replace rope"]) == ("01-20", "03-03")
    assert [len(found[key].split()) for key in ("Fan/Oil", "Pump 1/Inspect", "Walk/Walk")] == [12, 11, 12]
    assert "Hoist/Old check" not in found
    assert noted(source, "Lines 5, 14", "history")


def test_odoo_with_groups_stages_of_its_own_and_no_duration(tmp_path):
    text = """Subjects,Equipment,Stage,Repeat Every,Repeat Unit,Scheduled Date,Scheduled End
        Signed off (2),,,2,,,
        Oil,L,Signed off,1,Months,2026-12-12 08:00:00,2026-12-12 10:30:00
        Oil,L,Waiting,1,Months,2027-01-12 08:00:00,2027-01-12 10:30:00
        Wash,L,Scrap,1,Months,2026-12-12 08:00:00,2026-12-12 09:00:00"""
    source = job_list(tmp_path, text)
    assert [(job.next_due, job.hours) for job in source.jobs] == [(date(2027, 1, 12), 2.5)]
    assert noted(source, "Line 5", "no open request follows it")


def test_maximo():
    source = read_jobs(DATA / "exports" / "maximo-full.csv", **YEAR_OF_WEEKS)
    found = visits(source)
    assert len(found.pop("R-12/Extinguisher round").split()) == 13
    assert found == {
        "11430 (NORTH)/Feed pump service": "03-12 05-01 08-01 11-01",
        "11430 (SOUTH)/Feed pump service": "01-20 04-20 07-20 10-20",
        "T-1/Truck oil": "02-22",
        "BR-200/Boiler room check": "03-01 09-01",
        "CH-1/CHIL-M": "01-18 02-18 04-18 05-18 07-18 08-18 10-18 11-18",
        "CH-1/CHIL-Q": "06-18 09-18 12-18",
        "CH-1/CHIL-A": "03-18",
    }
    assert [job.schedule for job in source.jobs if job.record_id in ("1002", "1006")] == ["floating", "fixed"]
    assert "K-1/Kiln survey" in names(read_jobs(source.path, means="draft=active"))


@pytest.mark.parametrize("seed", range(8))
def test_a_job_plan_sequence_against_counting_work_orders(tmp_path, seed):
    draw = random.Random(seed)
    steps, counter = [1, *draw.sample([2, 3, 4, 6, 12], 2)], draw.randrange(30)
    first = date(2027, 1, draw.choice([12, 31]))
    rows = "".join(f"7,A,1,MONTHS,JP{step},{step},{counter},{first}\n" for step in steps)
    source = job_list(
        tmp_path, f"PMNUM,ASSETNUM,FREQUENCY,FREQUNIT,JPNUM,INTERVAL,PMCOUNTER,NEXTDATE\n{rows}"
    )
    wanted = Counter(
        (first + relativedelta(months=month), f"JP{max(s for s in steps if (counter + month + 1) % s == 0)}")
        for month in range(12)
    )
    orders = solve(source.with_rules(**UNMOVED), **QUICK).work_orders
    assert Counter((order.date, order.job) for order in orders) == wanted


@pytest.mark.parametrize(
    ("cycle", "first_visits"),
    [
        ("3;MON;Time - key date;15.01.2027;1", "04-15 07-15"),
        ("3;MON;Time - key date;31.10.2025;1", "01-31 04-30 07-31"),
        ("1;MON;Time;15.01.2027;1", "02-14 03-16"),
        ("20;DAY;Time - factory calendar;15.01.2027;1", "02-12 03-12"),
        ("2;MON;Time - key date;15.01.2027;1,50", "04-15 07-15"),
    ],
)
def test_sap_cycles(tmp_path, cycle, first_visits):
    header = (
        "MntPlan;Equipment;Description;Cycle;Unit;Scheduling indicator;Cycle start;Cycle modification factor"
    )
    assert visits(job_list(tmp_path, f"{header}\n1;E;Oil;{cycle}"))["E/Oil"].startswith(first_visits)


def test_sap_calls_and_inactive_plans(tmp_path):
    text = """MntPlan;Equipment;Description;Cycle;Unit;Call number;Plan date;Completion date;System status
        1;E;Oil;6;MON;9;15.07.2026;16.07.2026;CRTD
        1;E;Oil;6;MON;10;15.01.2027;;CRTD
        1;E;Oil;6;MON;11;15.07.2027;;CRTD
        2;E;Wash;6;MON;1;15.03.2027;;CRTD INAK"""
    assert visits(job_list(tmp_path, text)) == {"E/Oil": "01-15 07-15"}


@pytest.mark.parametrize(
    "text",
    [
        "Titel,Beginnt am,Geschätzte Dauer,Teamname,Vermögenswertname,Häufigkeit,"
        "Wiederholungstyp\n{}Monatlich",
        "Título,Comienza el,Duración estimada,Nombre del equipo,Nombre del activo,Frecuencia,"
        "Tipo de Recurrencia\n{}Mensual",
        "Titre,Commence le,Heures estimées,Nom de l'Equipe,Nom de l'Equipement,Fréquence,"
        "Type de Récurrence\n{}Mensuel",
        "Título,Começa em,Duração Estimada,Nome da Equipe,Nome do Ativo,Frequência,"
        "Tipo de Recorrência\n{}Mensal",
    ],
)
def test_atlas_in_other_languages(tmp_path, text):
    row = "Filter,2026-11-02 08:00:00.0,1.5,Mech,AHU,3,"
    english = f"Title,Starts On,Estimated Hours,Team Name,Asset Name,Frequency,Recurrence Type\n{row}MONTHLY"
    source = job_list(tmp_path, text.format(row))
    assert source.jobs == job_list(tmp_path, english).jobs
    assert visits(source) == {"AHU/Filter": "02-02 05-02 08-02 11-02"}


def test_erpnext_counts_from_the_start_or_the_last_completion(tmp_path):
    text = """Asset Name,Maintenance Task,Periodicity,Start Date,Last Completion Date,Maintenance Status
        A,Old,Yearly,2026-06-01,,Cancelled
        ,Oil,Half-yearly,2027-02-01,,Planned
        ,Test,Half-yearly,2025-01-01,2026-10-10,Planned"""
    source = job_list(tmp_path, text)
    assert visits(source) == {"A/Oil": "08-01", "A/Test": "04-10 10-10"}
    assert {job.schedule for job in source.jobs} == {"floating"}
    assert {job.schedule for job in job_list(tmp_path, text, default="schedule=rigid").jobs} == {"rigid"}
