"""The tables whose rows hold from one day to another: crews and production."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import accumulate

import msgspec

from pmsp.base.errors import InputError
from pmsp.jobs.side_tables import Crew, LineCost
from pmsp.people import clock
from pmsp.readers.side_tables.amounts import parse_signed
from pmsp.readers.side_tables.table import Table
from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded, text_of
from pmsp.values.numbers import parse_hours, parse_money

_BLOCKED = set(
    "blocked block forbidden closed nostop nostops bloqueado bloqueada prohibido gesperrt blockiert "
    "bloque bloquee interdit proibido".split()
)
_PER_HOUR = re.compile(rf" ?(?:/| (?:per|pro|por|par) ) ?(?:{'|'.join(words.HOURS)})\.?$")
_MOST_PEOPLE = 1e6


def crew_rows(table: Table) -> Iterator[tuple[int, Crew]]:
    """Each row of a crew table with its number."""
    require_dates_named(table)
    table.refuse_stray("hours_per_day", lambda title, _: _words_of(title) & words.HOURS)
    _require_per(table, "hours_per_day", "a day", {u for u, span in words.UNITS.items() if span != words.DAY})
    rows = []
    for line in table.rows():
        craft, people = table.name("craft"), table.parsed("people", _people, needed=True)
        hours, span = table.parsed("hours_per_day", _hours_per_day), span_of(table)
        days = days_of(table)
        if table.clean and people is not None:
            rows.append((line, Crew(craft, people, hours, *span, days)))
    by_craft: dict[str, list[tuple[int, Crew]]] = {}
    for line, row in rows:
        by_craft.setdefault(folded(row.craft), []).append((line, row))
    yield from sorted(each for craft in by_craft.values() for each in _with_absences_checked(table, craft))


def production_rows(table: Table) -> Iterator[tuple[int, LineCost]]:
    """Each row of a production table with its number."""
    require_dates_named(table)
    _require_per(table, "cost_per_hour", "an hour", {*words.UNITS, *words.MINUTES, "shift", "k", "teur"})
    for line in table.rows():
        name, span = table.name("line", from_above=True), span_of(table)
        blocked = folded(table.cell("cost_per_hour")).replace(" ", "") in _BLOCKED
        blocked = blocked or bool(table.parsed("blocked", _is_blocked))
        cost = None if blocked else table.parsed("cost_per_hour", _cost, needed=True)
        if table.clean:
            yield line, LineCost(name, cost or 0.0, *span, blocked)


def _words_of(title: str) -> set[str]:
    return set(re.findall(r"[a-z]+", folded(title)))


def _require_per(table: Table, field: str, wanted: str, other_units: set[str]) -> None:
    remark = "".join(re.findall(r"[(\[].*", table.title(field))) if table.has(field) else ""
    if _words_of(remark) & other_units:
        raise InputError(f"the column '{table.title(field)}' must give the plain amount for {wanted}")


def require_dates_named(table: Table) -> None:
    """Raises `InputError` for an unread column of dates, which would make its rows hold all year."""

    def holds_dates(_: str, cells: set[Cell]) -> bool:
        return 2 * sum(dates.is_date(cell) and not text_of(cell).isdigit() for cell in cells) > len(cells)

    table.refuse_stray("first_day", holds_dates)
    table.refuse_stray("last_day", holds_dates)


def days_of(table: Table) -> str:
    """The row's weekdays, such as "Mon-Fri". Empty is all."""
    return table.parsed("days", lambda cell, _: clock.days_text(clock.parse_days(cell))) or ""


def span_of(table: Table) -> tuple[date | None, date | None]:
    """The row's first and last day."""
    first, last = table.day("first_day"), table.day("last_day")
    if first and last and first > last:
        table.refuse(
            f"the dates are out of order: {table.title('last_day')} {last} "
            f"comes before {table.title('first_day')} {first}"
        )
    return first, last


def _people(cell: Cell, decimal: str) -> float:
    if abs(people := parse_signed(cell, decimal)) > _MOST_PEOPLE:
        raise UnclearError("is more than a million")
    return people


def _hours_per_day(cell: Cell, decimal: str) -> float:
    if not 0 < (hours := parse_hours(cell, decimal, "")) <= 24:
        raise UnclearError("is not what one person works in a day: above 0, and up to 24")
    return hours


def _cost(cell: Cell, decimal: str) -> float:
    try:
        return parse_money(_PER_HOUR.sub("", folded(cell)) if isinstance(cell, str) else cell, decimal)
    except UnclearError as error:
        raise (
            UnclearError("is not a cost or 'blocked'") if str(error) == "is not a number" else error
        ) from None


def _is_blocked(cell: Cell, _: str) -> bool:
    if folded(cell) not in words.YES | words.NO | _BLOCKED:
        raise UnclearError("is not yes or no")
    return folded(cell) not in words.NO


def _with_absences_checked(table: Table, rows: list[tuple[int, Crew]]) -> list[tuple[int, Crew]]:
    """One craft's rows. An absence with no hours of its own takes those of the people who are there."""
    changes = sorted(
        change
        for line, row in rows
        for change in (
            ((row.first_day or date.min).toordinal(), -row.people, line),
            ((row.last_day or date.max).toordinal() + 1, row.people, line),
        )
    )
    # Within a day those who come are counted first, so only a true lack shows.
    for (day, *_), lacking in zip(changes, accumulate(fewer for _, fewer, _ in changes), strict=True):
        if lacking > 1e-9:
            line = next(n for n, row in rows if row.people < 0 and _covers(row, day))
            table.note("more people are away than the other rows give, so nobody is there", line)
            break
    hours = {row.hours_per_day for _, row in rows if row.people > 0}
    usual = hours.pop() if len(hours) == 1 else None
    return [
        (line, row if row.hours_per_day else msgspec.structs.replace(row, hours_per_day=usual))
        for line, row in rows
    ]


def _covers(row: Crew, day: int) -> bool:
    return (row.first_day or date.min).toordinal() <= day <= (row.last_day or date.max).toordinal()
