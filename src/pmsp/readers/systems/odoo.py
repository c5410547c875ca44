"""Odoo: maintenance requests. Finishing a recurring one makes a copy for its next date."""

import re
from contextlib import suppress
from datetime import datetime

from pmsp.base.findings import Finding
from pmsp.readers.systems.system import System, make_one_off, name_by_job
from pmsp.readers.tables.columns.contents import is_flag, is_name, is_written_date
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.values.cells import Cell, UnclearError, folded

_FINISHED = re.compile(
    r"repaired|scrap(ped)?|done|closed|completed?|finished|cancell?ed|repariert|ausschuss|erledigt|abgeschlossen|"
    r"reparad[oa]|desech(o|ar|ado)|hecho|reparee?|rebut|mise? au rebut|termine|sucata|descartad?o|concluido"
)
_OPEN = re.compile(
    r"(new|neue|nueva|nouvelle|nova|novo)\b.*|in (progress|bearbeitung|arbeit)|e[nm] (pro|cou|and).*"
)
# Since 19.2 a request is closed by its state, in whatever stage it stands.
_CLOSED_STATE = re.compile(
    rf"{_FINISHED.pattern}|abgebrochen|storniert|annulee?|faite?|terminee|cancelad[oa]|list[oa]|feit[oa]|concluida"
)
_OPEN_STATE = re.compile(
    rf"{_OPEN.pattern}|normal|changes.requested|ap+rov(ed|ad[oa])|aprobad[oa]|approuvee?|genehmigt|"
    r"(anderung|cambio|modification|changement|altera|mudanca).*"
)
_CORRECTIVE = re.compile("corr?e[ck]?tiv|correctif|korrekt")
_FOREVER = re.compile("forever|immer|siempre|toujours|sempre")
_GROUP_HEADING = re.compile(r".* \(\d+\)")
_REPEAT = "repeat every, repeat interval, wiederholen alle, wiederhole alle, repetir cada, répéter tous les"
_SUBJECT = "subjects, subject, betreff, themen, asuntos, temas, sujets, assuntos"
_STAGE = "stage, stage id, stage stage, stage name, phase, stufe, etapa, étape, estágio"
# The IDs of linked records, as in "equipment_id/id".
_EQUIPMENT_KEY = "equipment id id, equipment external id"
_TEAM_KEY = "maintenance team id id, team external id"
_NUMBER_IN_KEY = re.compile(r"__export__\.\w+?_(\d+)_[0-9a-f]+")


def _adjust_rows(rows: list[Row], cells: JobCells) -> list[Row]:
    _tell_apart(rows, "asset", "equipment_key")
    _tell_apart(rows, "craft", "team_key")
    requests: list[Row] = []
    finished: list[Row] = []
    for row in rows:
        first = str(row.layout.sheet.rows[row.index][0])
        if not row.text("interval_unit") and _GROUP_HEADING.fullmatch(first):
            cells.doubts.note(row, "taken as the heading of a group, and not as a job")
        else:
            (finished if _is_finished(row, cells) else requests).append(row)
    still_open = set(map(_series, requests))
    for row in finished:
        ended = _repeats(row, cells) and _series(row) not in still_open and not row.text("ends_on")
        but = "; no open request follows it, so the job is not planned" * ended
        cells.doubts.note(row, f"a finished or cancelled request is history, and is left out{but}")
    planned = [row for row in _latest_of_each_series(requests, cells) if _settle(row, cells)]
    if planned and cells.layout.columns.keys().isdisjoint({"recurrent", "request_type"}):
        cells.doubts.remark(
            "Every open request is taken to repeat. Odoo fills in 'Repeat Every' for those that do not, too: "
            "export 'Recurrent' to tell them apart."
        )
    if any(row.text("maintenance_plan") for row in planned):
        cells.doubts.remark(Finding("odoo-export-of-plans"))
    return planned


def _tell_apart(rows: list[Row], field: str, key: str) -> None:
    """Records of one name each get their ID, where the export has it."""
    keys: dict[str, set[str]] = {}
    linked = [row for row in rows if row.text(field) and row.text(key)]
    for row in linked:
        keys.setdefault(folded(row.text(field)), set()).add(row.text(key))
    for row in linked:
        if len(keys[folded(row.text(field))]) > 1:
            number = _NUMBER_IN_KEY.fullmatch(row.text(key))
            row.cells[field] = f"{row.text(field)} #{number[1] if number else row.text(key)}"


def _is_state(cell: Cell) -> bool:
    return bool(_CLOSED_STATE.fullmatch(folded(cell)) or _OPEN_STATE.fullmatch(folded(cell)))


def _is_finished(row: Row, cells: JobCells) -> bool:
    if state := cells.read_text(row, "request_state"):
        if not _is_state(state):
            error = UnclearError("is not in progress, done or cancelled", "done")
            cells.doubts.refuse_cell(row, "request_state", row.cells["request_state"], error)
        return bool(_CLOSED_STATE.fullmatch(folded(state)) or cells.read(row, "archived"))
    if cells.read(row, "archived") or cells.read(row, "done") or cells.read(row, "closed_on"):
        return True
    return "done" not in row.cells and bool(_FINISHED.fullmatch(folded(cells.read_text(row, "stage"))))


def _repeats(row: Row, cells: JobCells) -> bool:
    if "recurrent" in row.cells:
        return bool(cells.read(row, "recurrent"))
    return not _CORRECTIVE.match(folded(cells.read_text(row, "request_type")))


def _series(row: Row) -> tuple[str, ...]:
    return tuple(map(row.text, ("asset", "job", "interval", "interval_unit", "craft")))


def _latest_of_each_series(requests: list[Row], cells: JobCells) -> list[Row]:
    """Where nothing says whether a request is finished, a later copy of it does."""
    if not cells.layout.columns.keys().isdisjoint({"done", "closed_on", "request_state"}):
        return requests
    days = {row: day for row in requests if _repeats(row, cells) and (day := cells.read(row, "next_due"))}
    latest = {_series(row): days[row] for row in sorted(days, key=days.__getitem__)}
    kept = []
    for row in requests:
        if (
            row in days
            and days[row] < latest[_series(row)]
            and not _OPEN.fullmatch(folded(row.text("stage")))
        ):
            cells.doubts.note(row, "a later request repeats this one, so it is taken as history and left out")
        else:
            kept.append(row)
    return kept


def _settle(row: Row, cells: JobCells) -> bool:
    """Makes an open request's cells say what Odoo will do. False if there is nothing to plan."""
    day = cells.read(row, "next_due")
    if not _repeats(row, cells):
        if not day:
            cells.doubts.note(row, "the request does not repeat and has no date, so it is left out")
            return False
        make_one_off(row)
        cells.doubts.note(row, "the request does not repeat, so it is planned once")
    elif _FOREVER.search(folded(row.text("repeat_type"))):
        row.cells["ends_on"] = ""
    elif day and (end := cells.read(row, "ends_on")) and end < day:
        row.cells["ends_on"] = day  # the open request itself is still to be done
    if "scheduled_end" in row.cells and not row.text("hours"):
        with suppress(ValueError, TypeError):
            first, last = (datetime.fromisoformat(row.text(field)) for field in ("next_due", "scheduled_end"))
            row.cells["hours"] = (last - first).total_seconds() / 3600
    name_by_job(row, cells)
    return True


SYSTEM = System(
    key="odoo",
    name="Odoo",
    signs=(
        (_REPEAT, f"{_SUBJECT}, {_STAGE}, recurrent, recurring maintenance, equipment id, schedule date"),
        ("repeat unit", "scheduled date, schedule date", "equipment"),
    ),
    names={
        "job": f"{_SUBJECT}, name, request, display name",
        "asset": "equipment, equipment id, equipment equipment name, equipment name, equipment display name, "
        f"equipment id name, {_EQUIPMENT_KEY}",
        "equipment_key": _EQUIPMENT_KEY,
        "craft": f"team, maintenance team id, team team name, maintenance team id name, {_TEAM_KEY}",
        "team_key": _TEAM_KEY,
        "maintenance_plan": "maintenance plan, maintenance plan id",
        "request_state": "state, état, estado, statut, status",
        "interval": _REPEAT,
        "stage": _STAGE,
        "done": "done, request done, stage request done, stage id done",
        "closed_on": "close date, abschlussdatum, fecha de cierre, date de clôture, data de fechamento",
        "archived": "archive, archived",
        "recurrent": "recurrent, recurring maintenance, wiederkehrend, recurrente, récurrente, recorrente",
        "request_type": "maintenance type, wartungsart, wartungstyp, tipo de mantenimiento, "
        "type de maintenance, tipo de manutenção",
        "repeat_type": "until, repeat type, bis, hasta, jusqu'à, jusqu'au, até",
        "ends_on": "repeat until, end date, enddatum",
        "next_due": "scheduled date, schedule date, geplantes datum, fecha programada, fecha prevista, "
        "date planifiée, date prévue, data agendada, data programada",
        "scheduled_end": "scheduled end, schedule end",
        "record_id": "external id, id",
    },
    fits={
        "repeat_type": lambda cell: is_name(cell) and not is_written_date(cell),
        "done": is_flag,
        "request_state": _is_state,
    },
    passed_over="kanban state, request date, description, activity state, next activity deadline, "
    "activities, next activity summary, next activity type, color index, category, instruction",
    adjust_rows=_adjust_rows,
)
