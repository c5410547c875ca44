"""Atlas CMMS: its export and import template of preventive maintenances."""

from pmsp.readers.systems.system import System, name_by_job
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row

_RECURRENCE_TYPE = (
    "recurrence type, wiederholungstyp, type de récurrence, tipo de recurrencia, tipo de recorrência"
)
_TITLE = "title, titel, titre, título"


def _adjust_rows(rows: list[Row], cells: JobCells) -> list[Row]:
    for row in rows:
        name_by_job(row, cells)
    return rows


SYSTEM = System(
    key="atlas",
    name="Atlas",
    signs=((_RECURRENCE_TYPE, _TITLE),),
    names={
        # In Spanish, "equipo" is the team.
        "craft": "team name, teamname, nom de l'équipe, nombre del equipo, nome da equipe",
        "asset": "asset name, vermögenswertname, nom de l'équipement, nombre del activo, nome do ativo",
        "location": "location name, standortname, nom de l'emplacement, ubicación, nome do local",
        "job": _TITLE,
        "interval": "frequency, häufigkeit, fréquence, frecuencia, frequência",
        "interval_unit": _RECURRENCE_TYPE,
        "hours": "estimated hours, estimated duration, geschätzte dauer, heures estimées, duración estimada, "
        "duração estimada",
        "starts_on": "starts on, beginnt am, commence le, comienza el, começa em",
        "status": "disabled",
        "record_id": "id",
    },
    passed_over="due date delay, name, description, beschreibung, descripción, descrição",
    adjust_rows=_adjust_rows,
)
