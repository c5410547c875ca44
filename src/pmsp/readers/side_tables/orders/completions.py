"""What was done, from a log, a system's export, or a plan's own file with a column added."""

from collections.abc import Iterator
from datetime import date
from itertools import compress

from msgspec import structs

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding, finding_of
from pmsp.base.wording import counted
from pmsp.jobs.history.completion import Completion, Outcome
from pmsp.readers.answer_keys import BLANK, SKIP, key_of, plain_key
from pmsp.readers.side_tables.orders.order_list import OrderList
from pmsp.readers.side_tables.orders.statuses import Status, status_of, statuses_of
from pmsp.readers.tables.questions import Question, either, meaning_choices
from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded

_OUTCOMES: dict[Status, Outcome] = {
    Status.DONE: "done",
    Status.SKIPPED: "skipped",
    Status.CANCELLED: "cancelled",
    Status.REOPENED: "open",
}
_UNKNOWN = "does not say whether the work was done"


def completion_rows(table: OrderList) -> Iterator[tuple[int, Completion]]:
    """Each row that closes an order or opens it again, with its number."""
    table.begin()
    outcomes, days = _outcomes(table)
    kept = table.keep(outcomes)
    outcomes, days = list(compress(outcomes, kept)), list(compress(days, kept))
    ours, jobs, types = table.own_orders(), table.periodic_jobs(), table.types()
    is_told = table.names_periodic_jobs
    columns = zip(
        table.lines(),
        [own or order for own, order in zip(ours, table.texts("order"), strict=True)],
        [job or record for job, record in zip(jobs, table.texts("record_id"), strict=True)],
        table.assets(),
        table.texts("job"),
        days,
        outcomes,
        table.hours("real_hours") if table.has("real_hours") else _logged_hours(table),
        table.days("due" if table.has("due") else "latest"),
        [
            not (own or job) and (kind == "corrective" or (is_told and kind != "preventive"))
            for own, job, kind in zip(ours, jobs, types, strict=True)
        ],
        strict=True,
    )
    place = f"{table.file_name}, {table.place} "
    rows = []
    for line, order, record, asset, job, day, outcome, hours, due, corrective in compress(
        columns, table.keep()
    ):
        try:
            row = Completion(
                id=order,
                record_id=record,
                asset=asset,
                job=job,
                done=day,
                status=outcome or "done",
                hours=hours or 0.0,
                due=due,
                corrective=corrective,
                place=f"{place}{line}",
            )
        except InputError as error:
            table.refuse(str(finding_of(error)).removeprefix(f"{place}{line}: "), line)
        else:
            rows.append((line, row))
    return iter(_one_for_each_order(rows, table))


def _outcomes(table: OrderList) -> tuple[list[Outcome | None], list[date | None]]:
    """Each row's outcome, which is None while it is open, and its day."""
    unknown = UnclearError(_UNKNOWN, "done", "pending", "cancelled", "skipped")
    statuses = statuses_of(table, unknown)
    # In a system, open is just what most orders are.
    is_plain = table.is_ours or ("done" in table.columns.usual and not table.is_odoo)
    known: dict[Status, Outcome] = {**_OUTCOMES, Status.OPEN: "open"} if is_plain else _OUTCOMES

    def parse(cell: Cell, _: str) -> date | Status | None:
        if not dates.is_date(cell) and (status := status_of(cell)) not in (Status.NONE, Status.DONE):
            return status
        return None if folded(cell) in words.NO else table.parse_day(cell, "")

    is_open = [status and status not in known for status in statuses]
    written = table.read("done", parse, lenient=is_open, cells=table.without_times("done"))
    statuses = [b if type(b) is Status else a for a, b in zip(statuses, written, strict=True)]
    days = [each if isinstance(each, date) else None for each in written]
    for field in filter(table.has, ("closed", "changed")):
        needless = [
            day or not (status >= Status.DONE or (field == "closed" and not status))
            for status, day in zip(statuses, days, strict=True)
        ]
        if not all(needless):
            others = table.days(field, lenient=needless)
            days = [a if no else b for a, b, no in zip(days, others, needless, strict=True)]
    outcomes: list[Outcome | None] = [
        known.get(status) if status else "done" if day else None
        for status, day in zip(statuses, days, strict=True)
    ]
    undated = _require_days(table, outcomes, days)
    if table.is_ours:
        _note_partly_done(table, outcomes)
    elif table.has("operation") or table.has("craft"):
        _leave_partly_done_open(table, outcomes, statuses)
    if count := outcomes.count(None) - undated:
        table.remarks.append(f"{counted(count, 'row is', 'rows are')} not done yet, and left out.")
    return outcomes, days


def _require_days(table: OrderList, outcomes: list[Outcome | None], days: list[date | None]) -> int:
    """Refuses the rows that are done on no day, or leaves them out as asked. Gives their number."""
    undated = [
        not day and outcome == "done" and not table.is_dropped(row)
        for row, (outcome, day) in enumerate(zip(outcomes, days, strict=True))
    ]
    if not any(undated):
        return 0
    title = table.title("done" if table.has("done") else "changed")
    choices = meaning_choices(key := key_of(BLANK, title), {"Leave them out": SKIP})
    is_answered = folded(table.means.get(plain_key(key), "")) == SKIP
    if is_answered:
        table.note_rows(undated, Finding("side_row_left_out"))
    else:
        table.ask(Question(f"Some finished orders have no day in '{title}'.", choices))
    for row in compress(range(len(undated)), undated):
        outcomes[row] = None
        if not is_answered:
            table.refuse_row(row, Finding("orders_no_day", title=title, flags=either(choices)))
    return sum(undated)


def _note_partly_done(table: OrderList, outcomes: list[Outcome | None]) -> None:
    ids = table.texts("visit" if table.has("visit") else "order")
    done = {each for each, outcome in zip(ids, outcomes, strict=True) if outcome == "done" and each}
    table.note_rows(
        (not outcome and each in done for each, outcome in zip(ids, outcomes, strict=True)),
        "another row of this order is done, so all of it is taken as done",
    )


def _leave_partly_done_open(table: OrderList, outcomes: list[Outcome | None], statuses: list[Status]) -> None:
    """In a system, an order is open for as long as one of its steps or crafts is."""
    if "order" not in table.columns.candidates or folded(table.title("order")) == "id":
        return  # which may be a job's own, on each of its visits
    ids = table.texts("order")
    rows = zip(ids, outcomes, statuses, strict=True)
    if still_open := {each for each, outcome, status in rows if each and status and not outcome}:
        outcomes[:] = [None if each in still_open else own for each, own in zip(ids, outcomes, strict=True)]


def _logged_hours(table: OrderList) -> list[float | None]:
    """In a log, "Hours" are those worked. In a system's export, hours that do not say so are planned."""
    if table.has("hours") and "hours" in table.columns.usual:
        return table.hours("hours")
    return [None] * len(table.indexes)


def _one_for_each_order(rows: list[tuple[int, Completion]], table: OrderList) -> list[tuple[int, Completion]]:
    """An order with a row for each craft, step or day is done with the last, in the hours of all."""
    if not (table.is_ours or table.has("craft") or table.has("operation")):
        return rows
    if len({row.id for _, row in rows}) == len(rows) or table.has_refusals:
        return rows
    parts = zip(table.texts("craft"), table.texts("operation"), table.written("date"), strict=True)
    merged: list[tuple[int, Completion]] = []
    first: dict[str, tuple[int, set[object]]] = {}
    for (line, row), part in zip(rows, parts, strict=True):
        at, seen = first.get(row.id, (0, {part}))
        if part in seen or not row.id or row.status != "done" or merged[at][1].status != "done":
            first[row.id] = len(merged), {part}
            merged.append((line, row))
            continue
        seen.add(part)
        line, old = merged[at]
        day = max(filter(None, (old.done, row.done)))
        merged[at] = line, structs.replace(old, done=day, hours=old.hours + row.hours)
    return merged
