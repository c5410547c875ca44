"""Each system's export of all its work orders, read as completions and as a backlog."""

import random
from datetime import date, datetime, timedelta

import pytest

import pmsp
from pmsp.readers.side_tables.orders.statuses import Status, status_of
from tests.readers.tables import SUFFIXES, save
from tests.support import DATA

EXPORTS = DATA / "orders"


def both(path, **options):
    done = [
        (
            row.id,
            row.record_id,
            row.asset,
            row.job,
            row.status,
            row.done and row.done.day,
            row.hours,
            row.corrective,
        )
        for row in pmsp.read_side_table(path, "done", **options).rows
    ]
    backlog = sorted(
        pmsp.read_side_table(path, "backlog", **options).rows, key=lambda row: row.priority or 99
    )
    return done, [(row.order, row.asset, row.craft, row.hours, row.state) for row in backlog]


def written(tmp_path, text, name="orders.csv"):
    (tmp_path / name).write_text(text.replace("|", "\n"), encoding="utf-8")
    return tmp_path / name


def test_maximo():
    done, backlog = both(EXPORTS / "maximo.csv")
    assert done == [
        ("1001", "PM-7", "P-101", "Inspect pump", "done", 5, 2.5, False),
        ("1002", "PM-8", "ROOF", "Clear gutters", "done", 13, 0, False),
        ("1003", "PM-9", "F-2", "Grease fan", "cancelled", 6, 0, False),
        ("1005", "", "P-101", "Replace seal", "done", 7, 6, True),
    ]
    assert backlog == [
        ("1006", "F-2", "MECH", 6, "waiting"),
        ("1007", "F-2", "ELEC", 3, "ready"),
        ("1008", "P-101", "MECH", 4, "waiting"),
        ("1009", "P-101", "MECH", 1.5, "ready"),
        ("1005", "P-101", "MECH", 5, "finished"),
    ]


def test_sap():
    done, backlog = both(EXPORTS / "sap.csv")
    assert done == [
        ("4000101", "300/41", "10000123", "Inspect pump", "done", 5, 3.5, False),
        ("4000102", "301/42", "PL1-ROOF", "Clear gutters", "done", 8, 0, False),
        ("4000103", "302/43", "10000124", "Grease fan", "skipped", 8, 0, False),
    ]
    assert backlog == [
        ("4000106", "10000124", "MECH", 4, "waiting"),
        ("4000105", "10000123", "ELEC", 1.5, "ready"),
        ("4000107", "10000124", "MECH", 2, "waiting"),
        ("4000108", "10000124", "MECH", 1, "waiting"),
    ]


def test_an_order_with_an_open_operation_is_not_done(tmp_path):
    text = (
        "Order,Activity,Description,Work,System status,Actual finish|"
        "1,0010,Fix,2,CNF REL,2027-01-05|1,0020,Fix,3,REL,"
    )
    assert both(written(tmp_path, text)) == ([], [("1", "", "", 3, "ready")])


def test_odoo():
    done, backlog = both(EXPORTS / "odoo.csv")
    assert done == [
        ("11", "", "Pump", "Inspect", "done", 5, 0, False),
        ("13", "", "Fan", "Noise", "cancelled", 6, 0, True),
        ("14", "", "Fan", "Twice", "cancelled", None, 0, True),
    ]
    assert backlog[:3] == [
        ("16", "Fan", "Mechanics", 3, "waiting"),
        ("15", "Pump", "Mechanics", 2, "ready"),
        ("17", "Pump", "Electricians", 0, "ready"),
    ]


def test_odoos_numbers_count_stars_and_our_orders_are_known(tmp_path):
    ours = "pmsp_0123456789abcdef01234567_3"
    text = (
        "id,name,equipment_id,stage_id,kanban_state,priority,duration,close_date|"
        f"__import__.{ours},Oil,Pump,Repaired,normal,0,1,2027-01-05|"
        f"__import__.{ours}1,Oil,Pump,New Request,normal,3,1,|"
        "a,Leak,Pump,In Progress,done,1,2,|b,Belt,Fan,New Request,normal,3,4,"
    )
    done, backlog = both(written(tmp_path, text))
    assert [row[0] for row in done] == [ours]
    assert [(row[0], row[-1]) for row in backlog] == [("b", "ready"), ("a", "ready")]


def test_a_newer_odoo_goes_by_its_state(tmp_path):
    text = (
        "ID,Subjects,Equipment,Stage,State,Duration,Close Date|1,A,Pump,Diagnosis,Done,1,2027-01-05|"
        "2,B,Pump,Repaired,In Progress,1,|3,C,Pump,Diagnosis,Changes Requested,1,"
    )
    done, backlog = both(written(tmp_path, text))
    assert [row[0] for row in done] == ["1"]
    assert [row[-1] for row in backlog] == ["finished", "ready", "waiting"]


ATLAS = {
    "ID,Title,Status,Priority,Description,Due Date,Estimated Duration,Location Name,"
    "Team Name,Asset Name,Completed On,"
    "Archived": "Complete,Open,On Hold,High,Low,None,No",
    "ID,Título,Estado,Prioridad,Descripción,Fecha de vencimiento,Duración estimada,"
    "Ubicación,Nombre del equipo,"
    "Nombre del activo,Completado,Archivado": "Completa,Abierta,En espera,Alto,Bajo,Ninguna,No",
    "ID,Titel,Status,Priorität,Beschreibung,Fälligkeitsdatum,Geschätzte Dauer,"
    "Standortname,Teamname,Vermögenswertname,"
    "Abgeschlossen am,Archiviert": "Abgeschlossen,Offen,In Wartestellung,Hoch,Niedrig,Keine,Nein",
    "ID,Titre,Statut,Priorité,Description,Date d'échéance,Heures estimées,"
    "Nom de l'Emplacement,Nom de l'Equipe,"
    "Nom de l'Equipement,Terminé le,Archivé": "Termine,Ouvert,En Pause,Haute,Basse,Aucune,Non",
    "ID,Título,Status,Prioridade,Descrição,Data de Vencimento,Duração Estimada,Nome do Local,Nome da Equipe,"
    "Nome do Ativo,Concluído Em,Arquivado": "Concluído,Aberto,Em Espera,Alta,Baixa,Nenhum,Não",
}


@pytest.mark.parametrize("header", ATLAS, ids=["en", "es", "de", "fr", "pt"])
def test_atlas(tmp_path, header):
    complete, is_open, held, high, low, none, no = ATLAS[header].split(",")
    path = written(
        tmp_path,
        f"{header}|1,Inspect,{complete},{none},x,,1.0,Hall,A,Pump,2027-01-05 14:02:11.52,{no}|"
        f"2,Inspect,{is_open},{none},x,2027-01-12 08:00:00.0,1.0,Hall,A,Pump,,{no}|"
        f"3,Leak,{is_open},{low},x,,2.5,Hall,A,,,{no}|4,Belt,{held},{high},x,,1.0,Hall,B,Fan,,{no}",
    )
    done, backlog = both(path)
    assert done == [("1", "", "Pump", "Inspect", "done", 5, 0, False)]
    assert backlog[:2] == [("4", "Fan", "B", 1, "waiting"), ("3", "Hall", "A", 2.5, "ready")]
    jobs = pmsp.read_jobs(
        written(tmp_path, "Asset,Job,Interval|Pump,Inspect,weekly", "jobs.csv"), backlog=path
    )
    assert [row.order for row in jobs.backlog if row.state != "finished"] == ["3", "4"]


def test_erpnext(tmp_path):
    logs = (
        "ID,Asset Maintenance,Asset Name,Task,Task Name,Maintenance Type,Periodicity,"
        "Maintenance Status,Due Date,"
        "Completion Date|"
        "L-1,M-1,Pump,9f3a,Inspect,Preventive Maintenance,Weekly,Completed,19-01-2027,05-01-2027|"
        "L-2,M-1,Pump,9f3a,Inspect,Preventive Maintenance,Weekly,Overdue,19-01-2027,"
    )
    assert both(written(tmp_path, logs)) == ([("L-1", "", "Pump", "Inspect", "done", 5, 0, False)], [])
    repairs = (
        "ID,Asset,Asset Name,Repair Status,Completion Date,Error Description,Hours|"
        "R-1,A-1,Pump,Pending,,Leak,2"
    )
    assert both(written(tmp_path, repairs)) == ([], [("R-1", "A-1", "", 2, "ready")])


@pytest.mark.parametrize(
    "text",
    [
        "No,Machine,Activity,Date,Time spent|1,Pump,Inspect,5 Jan 2027,2",
        "Equipment,Task,Due date,Completed,Date completed,Actual hrs|"
        "Pump,Inspect,2027-01-04,yes,2027-01-05,2|A,B,,no,,",
        "Anlage;Tätigkeit;Erledigt am;Iststunden|Pump;Inspect;05.01.2027;2,0",
        "Equipo;Tarea;Fecha de realización;Horas reales;Estado|Pump;Inspect;05-ene-2027;2;Realizada",
        "Équipement;Tâche;Fait le;Temps passé|Pump;Inspect;5 janv. 2027;2h",
    ],
)
def test_a_planners_own_log(tmp_path, text):
    (row,) = pmsp.read_side_table(written(tmp_path, text), "done").rows
    assert (row.id, row.asset, row.job, row.done, row.hours) == ("", "Pump", "Inspect", date(2027, 1, 5), 2)


@pytest.mark.parametrize(
    ("texts", "status"),
    [
        (
            "REL PCNF MANC PRC|FREI NMVP|30 - Approved|WSCH|Waiting to be scheduled|APPR (Approved)",
            Status.READY,
        ),
        (
            "REL MSPT|CRTD NMAT|On hold - see planner|Awaiting spares|Warten auf Material|"
            "In progress: on hold",
            Status.WAITING,
        ),
        ("TECO CNF MSPT|REL CNF|TABG RÜCK|Closed - Completed", Status.DONE),
        ("CLSD NCMP", Status.SKIPPED),
        ("TECO DLFL|Closed (duplicate)", Status.CANCELLED),
        (
            "Awaiting review|No parts needed|Not yet cnf|Closed - not done|"
            "Done, awaiting approval|MANC|30|Can do",
            Status.NONE,
        ),
    ],
)
def test_what_a_status_says(texts, status):
    assert {text: status_of(text) for text in texts.split("|")} == dict.fromkeys(texts.split("|"), status)


@pytest.mark.parametrize(
    ("header", "cell", "wanted"),
    [("Where it stands", "Waiting for parts", "Status"), ("Site priority no", "1", "Priority")],
)
def test_a_column_that_may_hold_what_orders_the_work_is_not_passed_over(tmp_path, header, cell, wanted):
    with pytest.raises(pmsp.InputError, match=f"no column '{wanted}', and '{header}' may stand for it"):
        pmsp.read_side_table(written(tmp_path, f"Order,Job,Hours,{header}|1,Fix,2,{cell}"), "backlog")


def test_assets_of_one_name_are_told_apart_as_in_the_list(tmp_path):
    jobs = written(
        tmp_path, "Site,Asset,Job,Interval|North,Boiler,Test,weekly|South,Boiler,Test,weekly", "jobs.csv"
    )
    done = written(tmp_path, "Site,Asset,Job,Done|South,Boiler,Test,2027-01-05")
    assert pmsp.read_jobs(jobs, done=done).done[0].asset == "Boiler (South)"


def test_a_stamp_in_utc_is_a_day_at_the_site(tmp_path):
    jobs = written(tmp_path, "Asset,Job,Interval|Pump,Test,weekly", "jobs.csv")
    done = written(tmp_path, "ID,Completed at|1,2027-01-10T22:30:00Z|2,2027-01-10 22:30")
    found = pmsp.read_jobs(jobs, done=done, default={"timezone": "Australia/Sydney"})
    assert [row.done.day for row in found.done] == [11, 10]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_random_histories_are_read_as_they_were_made(tmp_path, suffix):
    rng, rows, wanted = random.Random(suffix), [["Work Order", "Asset", "Job", "Status", "Actual Finish"]], []
    outcomes = {"COMP": "done", "QA OK": "done", "CAN": "cancelled", "INPRG": None, "TEST": None}
    for number in range(200):
        status, day = (
            rng.choice(list(outcomes)),
            datetime(2027, 1, 4, 9) + timedelta(hours=rng.randrange(999)),
        )
        is_unclear = number == 7
        rows.append(
            [f"W{number}", "P", "Oil", "COMP" if is_unclear else status, "tbc" if is_unclear else day]
        )
        if outcome := "done" if is_unclear else outcomes[status]:
            wanted.append((f"W{number}", outcome, date(2027, 1, 9) if is_unclear else day.date()))
    path = save(tmp_path / f"history.{suffix}", rows)
    with pytest.raises(pmsp.InputError) as caught:
        pmsp.read_side_table(path, "done", means={"QA OK": "done", "TEST": "skip"})
    (question,) = caught.value.questions
    means = {"Status:qa ok": "done", "TEST": "skip", question.typed[1]: "2027-01-09"}
    found = pmsp.read_side_table(path, "done", means=means).rows
    assert [(row.id, row.status, row.done) for row in found] == wanted
