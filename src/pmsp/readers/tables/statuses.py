"""Rows that a status column marks as switched off."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from functools import lru_cache

from pmsp.base.wording import listed
from pmsp.readers.tables.headers import header_words
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.questions import SKIP, Choice, Question
from pmsp.values import words
from pmsp.values.cells import folded

_LIVE = set(
    "active enabled ok good open planned scheduled pending due overdue upcoming released approved current "
    "operational operating running service use progress started crtd rel activo activa aktiv actif "
    "ativo ativa offen geplant programado pendiente".split()
)
_FINISHED = set("done complete completed closed finished erledigt completado termine concluido".split())
_SAME_JOB = ("asset", "site", "location", "job", "interval", "interval_unit", "craft")
# Under such a header, yes means that the job is off.
_NEGATIVE_HEADERS = set("inactive disabled archived suspended cancelled deleted obsolete".split())


def without_switched_off(rows: Sequence[Row], cells: JobCells) -> list[Row]:
    """The rows to plan. A system makes no work orders for a job that is switched off, so we make none.

    In a planner's own list a status can mean anything, so its jobs stay, with a note.
    """
    kept, unknown = [], {}
    for row in _without_history(rows, cells):
        if row.cells.get("status", "") == "" or not (status := cells.read_text(row, "status")):
            kept.append(row)
            continue
        home = row.home_of("status")
        title = home.layout.title("status")
        live = _is_live(status, title)
        if live is None:
            unknown[status] = title
        elif not live and (home.layout.system or folded(status) == SKIP):
            cells.doubts.note(home, f"left out, as {title} is '{home.text('status')}'" + _to_plan(status))
            continue
        elif not live:
            cells.doubts.note(
                home,
                f"{title} is '{status}', and the job is planned all the same; "
                f'to leave it out: --means "{status}={SKIP}"',
            )
            text = f"Jobs whose {title} is '{status}' are planned all the same."
            cells.doubts.offer(Question(text, _leaving_out([status]), blocking=False))
        kept.append(row)
    if unknown:
        quoted = listed([f"'{status}'" for status in unknown], 4)
        text = f"Jobs are planned whatever their '{next(iter(unknown.values()))}', which holds {quoted}."
        cells.doubts.ask(Question(text, _leaving_out(list(unknown)[:8]), blocking=False))
    return kept


def _without_history(rows: Sequence[Row], cells: JobCells) -> Sequence[Row]:
    """A finished row is history if a row of the same job is open, or has a later date."""
    done = {row for row in rows if "status" in row.cells and folded(row.cells["status"]) in _FINISHED}
    if not done:
        return rows
    jobs: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        jobs.setdefault(tuple(map(row.text, _SAME_JOB)), []).append(row)
    history = set()
    for own in (own for own in jobs.values() if len(own) > 1):
        if done.issuperset(own):
            own.sort(key=lambda row: cells.read(row, "next_due") or cells.read(row, "last_done") or date.min)
            own.pop()
        history.update(done.intersection(own))
    for row in (row for row in rows if row in history):
        cells.doubts.note(row, "finished, and a later row has the same job, so it is history and is left out")
    return [row for row in rows if row not in history]


def _to_plan(status: str) -> str:
    return f'; to plan it: --means "{status}=active"' * (folded(status) != SKIP)


def _leaving_out(statuses: Iterable[str]) -> tuple[Choice, ...]:
    return tuple(Choice(f"Leave out '{status}'", {"means": {status: SKIP}}) for status in statuses)


@lru_cache(maxsize=2**10)
def _is_live(status: str, title: str) -> bool | None:
    """None if the status does not say."""
    text, tokens = folded(status), set(re.findall(r"\w+", folded(status)))
    if text in words.YES or text in words.NO:
        return (text in words.YES) == _NEGATIVE_HEADERS.isdisjoint(header_words(title))
    if text == SKIP or tokens & words.RETIRED:
        return False
    return True if tokens & _LIVE and tokens.isdisjoint({"not", "out", "no", "non", "nicht"}) else None
