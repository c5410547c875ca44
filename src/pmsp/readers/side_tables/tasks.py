"""The task list of a shutdown."""

import datetime
import re
from collections.abc import Iterator, Set

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.base.findings import finding_of
from pmsp.people.clock import parse_moment
from pmsp.people.network import LinkError, network_of
from pmsp.people.person import key_of
from pmsp.people.task import Task
from pmsp.readers.side_tables.amounts import unit_in
from pmsp.readers.side_tables.people import names_in, whole_people
from pmsp.readers.side_tables.table import Table
from pmsp.values.cells import Cell, UnclearError, folded, text_of
from pmsp.values.numbers import parse_hours

# As MS Project writes a link: 12, 12FS, 12SS+2 hrs.
_TYPED_LINK = re.compile(r"(.+?) ?(FS|SS|FF|SF|EA|AA|EE|AE)? ?([+-] ?\d[\d.,]* ?[a-z%]+\??)?", re.I)
_OF_LINKS = re.compile(r"pred|pr[ée]c[ée]d|depend|success|suces|vorg[aä]e?nger|nachfolg|anteces")
_OF_CREWS = re.compile(r"\b(?:crew|people|persons|men|heads|workers|gang)\b")
_OF_CERTIFICATES = re.compile(r"certif|qualif|licen[cs]e")


def task_rows(table: Table) -> Iterator[tuple[int, Task]]:
    """Each row of a task list with its number."""
    if not table.has("hours") and not table.has("duration"):
        raise InputError("found no column 'Hours', for man-hours, nor 'Duration'")
    orders = set(map(text_of, table.values("order")))
    limits.require_at_most("jobs", len(orders), limits.TIMED_JOBS)
    table.refuse_stray(
        "after", lambda title, cells: _OF_LINKS.search(folded(title)) or _names_orders(cells, orders)
    )
    table.refuse_stray("crew", lambda title, _: _OF_CREWS.search(folded(title)))
    table.refuse_stray("certificates", lambda title, _: _OF_CERTIFICATES.search(folded(title)))
    rows: list[tuple[int, Task]] = []
    of_order: dict[str, list[Task]] = {}
    for line in table.rows():
        if task := _task(table, orders, rows[-1][1] if rows else None):
            _review(table, task, of_order.setdefault(task.order, []))
            of_order[task.order].append(task)
            rows.append((line, task))
    try:
        # A link to a row that was refused is no further fault.
        if not table.has_refusals:
            network_of(task for _, task in rows)
    except LinkError as error:
        at_fault = set(error.orders)
        for line, task in rows:
            if task.order in at_fault and task.after:
                table.refuse(finding_of(error), line)
    yield from rows


def _task(table: Table, orders: Set[str], above: Task | None) -> Task | None:
    job = table.name("job")
    # Only a further craft of the job above may leave its order out.
    order = table.name("order", from_above=above is None or job in ("", above.job))
    if not order and table.clean:
        table.refuse(f"'{table.title('order')}' is empty")
    texts = {field: table.name(field) for field in ("craft", "asset")}
    hours, crew = _work(table)
    names = {field: table.parsed(field, names_in) or () for field in ("certificates", "technicians")}
    after = table.parsed("after", lambda cell, _: _links(cell, orders)) or ()
    times = {field: _moment(table, field) for field in ("earliest", "latest_start", "latest_end")}
    if not table.clean:
        return None
    try:
        return Task(order, job, texts["craft"], hours, crew, texts["asset"], after, **names, **times)  # type: ignore[arg-type]
    except InputError as error:
        table.refuse(finding_of(error))
        return None


def _work(table: Table) -> tuple[float, int]:
    """The row's man-hours, or the hours of a wait, and its crew."""
    crew = table.parsed("crew", whole_people)
    hours, duration = _hours(table, "hours"), _hours(table, "duration")
    if hours is None and duration is None and table.clean:
        table.refuse(f"'{table.title('hours' if table.has('hours') else 'duration')}' is empty")
    if hours and duration and crew is None and abs(hours / duration - round(hours / duration)) < 0.01:
        crew = max(round(hours / duration), 1)
    elif duration and crew is None and hours == 0:
        crew = 0
    elif hours and crew == 0 and text_of(table.cell("craft")):
        table.refuse("has a craft and hours, but a crew of 0: give its crew, or for a wait no craft")
    crew = 1 if crew is None else crew
    if hours and duration and crew and abs(hours / crew - duration) > 1 / 60:
        table.note(f"'{table.title('duration')}' is not the hours over the crew, so it is not used")
    return (duration if duration and not crew else hours or (duration or 0) * crew), crew


def _hours(table: Table, field: str) -> float | None:
    if not table.has(field):
        return None
    unit = folded(table.cell(f"{field}_unit")) or unit_in(table.title(field))
    return table.parsed(field, lambda cell, decimal: parse_hours(cell, decimal, unit))


def _moment(table: Table, field: str) -> datetime.datetime | None:
    return table.parsed(
        field, lambda cell, _: parse_moment(cell, table.date_order, ends_day=field != "earliest")
    )


def _links(cell: Cell, orders: Set[str]) -> tuple[str, ...]:
    found = []
    for name in names_in(cell, ""):
        for part in [name] if name in orders else filter(None, map(str.strip, name.split(","))):
            link = None if part in orders else _TYPED_LINK.fullmatch(part)
            if link and link[1] in orders and (link[3] or folded(link[2] or "") not in ("fs", "ea")):
                raise UnclearError(
                    "has a link that is not from an end to a start, or has a lag: "
                    "give a lag as a job with a crew of 0"
                )
            found.append(link[1] if link and link[1] in orders else part)
    return tuple(found)


def _names_orders(cells: Set[Cell], orders: Set[str]) -> bool:
    """Bare numbers do not count, since a priority looks like one."""
    texts = [text for cell in cells if not (text := text_of(cell)).isdigit()]
    return bool(texts) and all(part.strip() in orders for text in texts for part in re.split("[;,]", text))


def _review(table: Table, task: Task, earlier: list[Task]) -> None:
    """Tells where a row may not do what its writer meant."""
    if not task.craft and task.crew and task.minutes:
        table.note("names no craft, so anyone may do it; a wait has a crew of 0")
    if len(earlier) > limits.JOB_ROWS:
        return
    if task in earlier:
        table.refuse("repeats an earlier row: remove it, or give the two crews as one")
    elif any(task.job and each.job not in ("", task.job) for each in earlier):
        table.note(
            "has the order of an earlier row, so the two start together; steps need orders of their own"
        )
    elif any(key_of(each.craft) == key_of(task.craft) for each in earlier):
        table.note("has the order and craft of an earlier row, so it is a second crew at the same time")
