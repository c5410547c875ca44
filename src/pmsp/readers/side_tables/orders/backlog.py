"""The backlog, from a planner's sheet or a system's export."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import compress, islice
from typing import Any

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding, finding_of
from pmsp.base.wording import counted
from pmsp.jobs.backlog.order import BacklogOrder, OrderState
from pmsp.readers.answer_keys import key_of
from pmsp.readers.side_tables.orders.order_list import OrderList, is_ticked
from pmsp.readers.side_tables.orders.priorities import Priorities
from pmsp.readers.side_tables.orders.statuses import Status, status_of, statuses_of
from pmsp.readers.tables.questions import flags_of
from pmsp.values import dates
from pmsp.values.cells import Cell, UnclearError, folded, text_of
from pmsp.values.numbers import parse_number

# So many finished orders are the history in an export of all orders, and nobody wants them listed.
_HISTORY = 200
_OF_WORK = re.compile(r"\b(?:hours|hrs|duration|effort|horas|stunden|dauer|heures|duree)\b")
_STATUS_FIELDS = ("status", "user_status", "stage", "kanban")


def backlog_rows(table: OrderList) -> Iterator[tuple[int, BacklogOrder]]:
    """Each row of a backlog with its number."""
    table.begin()
    if not any(map(table.has, ("hours", "duration", "scheduled_end"))):
        table.refuse_stray("hours", lambda title, _: _OF_WORK.search(folded(title)))
        table.remarks.append("There is no column 'Hours' or 'Duration', so no order can be planned. Add one.")
    table.refuse_stray("priority", lambda title, _: "prior" in folded(title))
    if not any(map(table.has, ("stage", "kanban", "finished"))):
        table.refuse_stray("status", _holds_statuses)
    _leave_out_periodic(table)
    states = _states(table)
    if (count := states.count("finished")) > _HISTORY:
        table.remarks.append(f"{counted(count, 'row')} of finished orders left out of the backlog.")
    states = list(compress(states, table.keep(count <= _HISTORY or each != "finished" for each in states)))
    done = [state == "finished" for state in states]
    scale = Priorities(table.written("priority"), more_is_higher=table.is_odoo)
    crews = [crew or 1.0 for crew in table.read("crew", parse_number, lenient=done)]
    columns: dict[str, list[Any]] = {
        "order": table.texts("order"),
        "asset": table.assets(),
        "hours": _man_hours(table, crews, done),
        "crew": crews,
        "priority": table.read("priority", scale.parse, lenient=done),
        "priority_name": list(map(text_of, table.written("priority"))),
        "state": states,
        "status": _shown_statuses(table),
        "downtime": table.hours("downtime", lenient=done),
        "needs_shutdown": list(map(bool, table.read("shutdown", is_ticked, lenient=done))),
    }
    columns |= {field: table.days(field, lenient=done) for field in ("earliest", "latest")}
    if table.is_odoo and not table.has("earliest"):  # the day for which the work is requested
        columns["earliest"] = table.days("reported", lenient=done)
    for field in ("job", "craft", "certificate", "technician", "area", "record_id", "record_version"):
        columns[field] = table.texts(field, lenient=done)
    steps, lines = table.texts("operation"), table.lines()
    rows = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    of_order: dict[str, list[tuple[BacklogOrder, str]]] = {}
    found: list[tuple[int, BacklogOrder]] = []
    for line, row, step in compress(zip(lines, rows, steps, strict=True), table.keep()):
        if order := _order(table, line, row, found[-1][1] if found else None):
            _review(table, line, (order, step), of_order.setdefault(order.order, []))
            found.append((line, order))
    # What is finished of an order is no part of what is left.
    unfinished = {order.order for _, order in found if order.state != "finished"}
    return (each for each in found if each[1].state != "finished" or each[1].order not in unfinished)


def _leave_out_periodic(table: OrderList) -> None:
    """The job list plans these, so as backlog they would be planned twice."""
    repeats = table.read("recurrent", is_ticked)
    made = list(map(any, zip(table.own_orders(), table.periodic_jobs(), repeats, strict=True)))
    if count := sum(made):
        table.remarks.append(f"{counted(count, 'row')} left out of the backlog, as a periodic job made them.")
    table.keep(not each for each in made)
    # Beside a column of the periodic jobs, a preventive order that names none was made by hand.
    if not table.names_periodic_jobs:
        typed = [kind == "preventive" for kind in table.types()]
        if any(typed):
            title, value = table.title("type"), text_of(table.cells("type")[typed.index(True)])
            flags = flags_of({"means": {key_of(value, title): "corrective"}})
            count_of = counted(sum(typed), "row")
            table.remarks.append(
                Finding("orders_preventive", count=count_of, title=title, value=value, flags=flags)
            )
        table.keep(not each for each in typed)


def _holds_statuses(title: str, cells: set[Cell]) -> bool:
    return "status" in folded(title).split()[:1] or Status.WAITING in map(status_of, islice(cells, 50))


def _states(table: OrderList) -> list[OrderState]:
    unknown = UnclearError("does not say whether the order can be planned", "ready", "waiting", "done")
    statuses = statuses_of(table, unknown)
    states: list[OrderState] = []
    for status, day in zip(statuses, table.without_times("done"), strict=True):
        said = status or (Status.DONE if dates.is_date(day) else status_of(day) if day else Status.NONE)
        states.append("finished" if said >= Status.DONE else "waiting" if said == Status.WAITING else "ready")
    return states


def _shown_statuses(table: OrderList) -> list[str]:
    columns = [map(text_of, table.written(field)) for field in _STATUS_FIELDS]
    return [", ".join(dict.fromkeys(filter(None, words))) for words in zip(*columns, strict=True)]


def _man_hours(table: OrderList, crews: list[float], done: list[bool]) -> list[float]:
    hours = table.hours("hours", lenient=done)
    lengths = table.hours("duration", lenient=[a or b for a, b in zip(done, hours, strict=True)])
    if table.has("scheduled_end") and not table.has("duration"):
        for row, moments in enumerate(zip(table.cells("due"), table.cells("scheduled_end"), strict=True)):
            with suppress(ValueError, TypeError):
                first, last = (datetime.fromisoformat(text_of(moment)) for moment in moments)
                lengths[row] = max((last - first).total_seconds() / 3600, 0.0)
    return [own or (length or 0.0) * crew for own, length, crew in zip(hours, lengths, crews, strict=True)]


def _order(
    table: OrderList, line: int, row: dict[str, Any], above: BacklogOrder | None
) -> BacklogOrder | None:
    # Only a further craft of the order above may leave its number out.
    if not row["order"] and above and row["job"] in ("", above.job) and row["asset"] in ("", above.asset):
        table.note(f"'{table.title('order')}' is empty, so it is the one above", line)
        row |= {field: getattr(above, field) for field in ("order", "asset", "job")}
        row |= {} if row["status"] else {"state": above.state, "status": above.status}
    if not row["order"]:
        table.refuse(f"'{table.title('order')}' is empty", line)
        return None
    if not (row["job"] or row["asset"] or row["hours"]):
        table.note("has no job, asset or hours, so it is left out", line)
        return None
    row["job"] = row["job"] or f"Order {row['order']}"
    try:
        return BacklogOrder(**row)
    except InputError as error:
        table.refuse(finding_of(error), line)
        return None


def _review(
    table: OrderList, line: int, part: tuple[BacklogOrder, str], earlier: list[tuple[BacklogOrder, str]]
) -> None:
    order, step = part
    if order.state == "finished":
        return
    if part in earlier[-50:]:
        table.refuse("repeats an earlier row: remove it, or give the hours of both in one", line)
    elif earlier and not step and order.asset and earlier[0][0].asset not in ("", order.asset):
        table.refuse(
            f"an earlier row has the order '{order.order}' on another asset: give each its own", line
        )
    earlier.append(part)
