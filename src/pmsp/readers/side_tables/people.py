"""The people table: a roster of names, skills and shifts."""

import datetime
import re
from collections.abc import Callable, Iterator

import msgspec

from pmsp.base import limits
from pmsp.people import clock
from pmsp.people.person import Person, as_names, key_of
from pmsp.readers.answer_keys import SKIP, plain_key
from pmsp.readers.side_tables.spans import days_of, require_dates_named, span_of
from pmsp.readers.side_tables.table import Table
from pmsp.values.cells import Cell, UnclearError, folded, require_value, text_of
from pmsp.values.numbers import parse_number


def people_rows(table: Table) -> Iterator[tuple[int, Person]]:
    """Each row of a people table with its number."""
    require_dates_named(table)
    table.refuse_stray("days", lambda _, cells: all(_reads_as(clock.parse_days, cell) for cell in cells))
    if not table.has("begins"):
        table.refuse_stray("shift", _holds_times)
    earlier: dict[str, list[Person]] = {}
    pools: dict[str, int] = {}
    for line in table.rows():
        name, people = table.name("name", from_above=True), table.parsed("people", whole_people)
        skills = [
            table.means.get(plain_key(each), each)
            for field in ("skills", "certificates")
            for each in table.parsed(field, names_in) or ()
        ]
        skills = [each for each in skills if folded(each) != SKIP]
        days = days_of(table)
        shift, span = _shift(table), span_of(table)
        if people is None and (people := pools.get(key_of(name), 1)) > 1 and shift != clock.OFF:
            table.refuse(
                f"'{name}' is a pool of {people}: give its People, or one member, such as '{name} 1'"
            )
        if not table.clean or not people:
            if table.clean:
                table.note("has no people, so it is left out")
            continue
        row = Person(name, tuple(skills), people, days, shift, *span)
        pools[key_of(name)] = people
        _review(table, row, earlier.get(key_of(row.names[-1]), []))
        for each in row.names:
            earlier.setdefault(key_of(each), []).append(row)
        limits.require_at_most("people", len(earlier), limits.PEOPLE)
        yield line, row


def names_in(cell: Cell, _: str) -> tuple[str, ...]:
    """The names in a cell, parted by ";", "|" or line breaks. A name may hold a comma."""
    require_value(cell)
    return as_names(re.split(r"[;|\n]", cell) if isinstance(cell, str) else [text_of(cell)])


def whole_people(cell: Cell, decimal: str) -> int:
    """A number of people, from 0. Raises `UnclearError`."""
    people = parse_number(cell, decimal)
    if not people.is_integer() or people > limits.PEOPLE:
        raise UnclearError(f"is not a whole number of people up to {limits.PEOPLE:,}")
    return int(people)


def _shift(table: Table) -> str:
    def parse(cell: Cell, _: str) -> str:
        return clock.shift_text(*times) if (times := clock.parse_shift(cell)) else clock.OFF

    if not any(text_of(table.cell(field)) for field in ("begins", "ends")):
        return table.parsed("shift", parse) or ""
    if _reads_as(clock.parse_shift, table.cell("shift")):
        return parse(table.cell("shift"), "")
    if not table.has("begins") or not table.has("ends"):
        table.refuse("a shift needs both its start and its end")
        return ""
    begins, ends = (
        table.parsed(field, lambda cell, _: clock.parse_time(cell), needed=True)
        for field in ("begins", "ends")
    )
    return "" if begins is None or ends is None else clock.shift_text(begins, ends)


def _review(table: Table, row: Person, earlier: list[Person]) -> None:
    """Tells where a row may not do what its writer meant."""
    if row.shift == clock.OFF:
        if not earlier:
            table.refuse(f"no earlier row has '{row.name}': a person's leave comes after their usual row")
        return
    if not row.skills and not earlier:
        table.refuse(f"'{table.title('skills')}' is empty, and no earlier row has '{row.name}'")
    elif not row.skills:
        known = {day for each in earlier if each.skills for day in clock.parse_days(each.days)}
        if idle := clock.days_text(clock.parse_days(row.days) - known):
            table.note(f"gives no skills, and no earlier row gives any for {idle}, so no work is given then")
    if row.shift and (times := clock.parse_shift(row.shift)) and 16 * 60 < times[1] - times[0] < clock.DAY:
        table.note("the shift is over 16 hours long; times are read on a clock of 24 hours")
    if not row.shift and any(each.shift not in ("", clock.OFF) for each in earlier):
        table.note("gives no shift, so the earlier row's does not hold on its days")
    if earlier and _but_for_skills(earlier[-1]) == _but_for_skills(row) and earlier[-1] != row:
        table.refuse("replaces the whole of an earlier row: put a person's skills in one row, parted by ';'")


def _but_for_skills(row: Person) -> Person:
    return msgspec.structs.replace(row, skills=())


def _holds_times(title: str, cells: set[Cell]) -> bool:
    return "shift" in folded(title) or all(
        isinstance(cell, datetime.time) or re.search(r"\d:\d\d", text_of(cell)[:30]) for cell in cells
    )


def _reads_as(parse: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        parse(cell)
    except UnclearError:
        return False
    return True
