"""Atlas CMMS: its export and import template of preventive maintenances."""

import re

from pmsp.base.findings import Finding
from pmsp.readers.systems.system import System, name_by_job
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.values.cells import Cell, folded

_RECURRENCE_TYPE = (
    "recurrence type, schedule recurrence type, wiederholungstyp, type de récurrence, tipo de recurrencia, "
    "tipo de recorrência"
)
_TITLE = "title, titel, titre, título"
_FREQUENCY = "frequency, häufigkeit, fréquence, frecuencia, frequência"


def _adjust_rows(rows: list[Row], cells: JobCells) -> list[Row]:
    for row in rows:
        name_by_job(row, cells)
        if "weekdays" not in row.cells and is_weekly(row.cells.get("interval_unit", "")):
            cells.doubts.note(row, Finding("atlas-weekday-assumed"))
    if "ends_on" not in cells.layout.columns:
        cells.doubts.remark(Finding("atlas-no-ends"))
    return rows


def is_weekly(recurrence_type: Cell) -> bool:
    """Whether Atlas repeats the job on days of the week that it holds apart from the start."""
    return bool(re.search("week|woch|seman|hebdo", folded(recurrence_type)))


SYSTEM = System(
    key="atlas",
    name="Atlas",
    signs=((_RECURRENCE_TYPE, _TITLE), (_FREQUENCY, _TITLE, "requires signature", "asset name")),
    names={
        # In Spanish, "equipo" is the team.
        "craft": "team name, teamname, nom de l'équipe, nombre del equipo, nome da equipe",
        "asset": "asset name, vermögenswertname, nom de l'équipement, nombre del activo, nome do ativo",
        "location": "location name, standortname, nom de l'emplacement, ubicación, nome do local",
        "job": _TITLE,
        "interval": _FREQUENCY,
        "interval_unit": _RECURRENCE_TYPE,
        "hours": "estimated hours, estimated duration, geschätzte dauer, heures estimées, duración estimada, "
        "duração estimada",
        "starts_on": "starts on, beginnt am, commence le, comienza el, começa em",
        "status": "disabled",
        "record_id": "id",
    },
    passed_over="due date delay, name, description, beschreibung, descripción, descrição, requires signature",
    adjust_rows=_adjust_rows,
)
