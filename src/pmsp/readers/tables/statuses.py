"""Rows that a status column marks as switched off."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from pmsp.base.findings import Finding
from pmsp.base.wording import listed
from pmsp.readers.answer_keys import SKIP, key_of
from pmsp.readers.tables.columns.contents import is_flag
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.job_traits import is_live
from pmsp.readers.tables.layout import Layout, Row
from pmsp.readers.tables.questions import Choice, Question, flags_of
from pmsp.values.cells import Cell, folded

_FINISHED = set("done complete completed closed finished erledigt completado termine concluido".split())
_SAME_JOB = ("asset", "site", "location", "job", "interval", "interval_unit", "craft")


def without_switched_off(rows: Sequence[Row], cells: JobCells) -> list[Row]:
    """The rows to plan. A system makes no work orders for a job that is switched off, so we make none.

    In a planner's own list a status can mean anything, so its jobs stay, with a note.
    """
    kept: list[Row] = []
    live: set[Cell] = set()  # most rows, which are spared the rest
    unknown: dict[str, Layout] = {}
    verdicts: dict[tuple[Layout, str], tuple[bool, str]] = {}
    for row in _without_history(rows, cells):
        if "paused" in row.cells and _is_paused(row, cells):
            continue
        if (cell := row.cells.get("status", "")) == "" or cell in live:
            kept.append(row)
            continue
        status, home = cells.read_text(row, "status"), row.home_of("status")
        if (key := (home.layout, home.text("status"))) not in verdicts:
            verdicts[key] = _verdict(*key, status, cells)
            says = is_live(status, home.layout.title("status"))
            if says and not row.asset_row:
                live.add(cell)
            elif status and says is None:
                unknown[key[1]] = home.layout
        planned, note = verdicts[key]
        if note:
            cells.doubts.note(home, note)
        if planned:
            kept.append(row)
    if unknown:
        quoted, title = (
            listed([f"'{status}'" for status in unknown], 4),
            next(iter(unknown.values())).title("status"),
        )
        choices = tuple(_leaving_out(layout, status) for status, layout in list(unknown.items())[:8])
        text = f"Jobs are planned whatever their '{title}', which holds {quoted}."
        cells.doubts.ask(Question(text, choices, blocking=False))
    return kept


def _is_paused(row: Row, cells: JobCells) -> bool:
    """A job that is paused until a day is only put off."""
    if not cells.read(row, "paused") or cells.read(row, "extended_date"):
        return False
    cells.doubts.note_job(row, _paused(row.layout.title("paused"), row.text("paused")))
    return True


@lru_cache(maxsize=2**6)
def _paused(title: str, written: str) -> str:
    flags = flags_of({"means": {key_of(written, title): "no"}})
    return Finding("switched_off", title=title, status=written, flags=flags)


def _verdict(layout: Layout, written: str, status: str, cells: JobCells) -> tuple[bool, str]:
    """Whether the jobs of that status are planned, and the note on them."""
    title = layout.title("status")
    if is_live(status, title) is not False:
        return True, ""
    if folded(status) == SKIP or (is_flag(status) and folded(cells.meant("inactive", "status")) == SKIP):
        return False, f"left out, as {title} is '{written}'"
    if layout.system:
        flags = flags_of({"means": {layout.key_for("status", written): "active"}})
        return False, Finding("switched_off", title=title, status=written, flags=flags)
    choice = _leaving_out(layout, written)
    text = f"Jobs whose {title} is '{written}' are planned all the same."
    cells.doubts.offer(Question(text, (choice,), blocking=False))
    return True, Finding("planned_all_the_same", title=title, status=written, flags=flags_of(choice.options))


def _without_history(rows: Sequence[Row], cells: JobCells) -> Sequence[Row]:
    """A finished row is history if a row of the same job is open, or has a later date."""
    finished = {cell for cell in {row.cells.get("status", "") for row in rows} if folded(cell) in _FINISHED}
    if not finished:
        return rows
    done = {row for row in rows if row.cells.get("status") in finished}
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


def _leaving_out(layout: Layout, status: str) -> Choice:
    return Choice(f"Leave out '{status}'", {"means": {layout.key_for("status", status): SKIP}})
