"""The tables that record what has happened: readings and failures."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from pmsp.base.errors import InputError
from pmsp.jobs.side_tables import Reading
from pmsp.readers.side_tables.amounts import parse_measure
from pmsp.readers.side_tables.table import Table
from pmsp.reliability.lifetime import Lifetime
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, says_nothing
from pmsp.values.numbers import parse_number

_FAILED = set(
    "failed failure fail broken breakdown corrective fallo falla averia ausgefallen ausfall defekt panne "
    "defaillance defaillant falha falhou".split()
)
_NOT_FAILED = set(
    "censored c suspended suspension running working survived ok preventive planned censurado suspendido "
    "funcionando zensiert lauft censure suspenso".split()
) | {"still running", "in service", "not failed", "replaced in time"}


def reading_rows(table: Table) -> Iterator[tuple[int, Reading]]:
    """Each row of a table of readings with its number. A meter's readings come oldest first."""
    table.refuse_stray(
        "meter", lambda title, _: any(w in folded(title) for w in ("meter", "sensor", "point"))
    )
    by_meter: dict[tuple[str, str], list[tuple[int, Reading]]] = {}
    units: dict[object, str] = {}
    for line in table.rows():
        asset, meter = table.name("asset", from_above=True), table.name("meter")
        if says_nothing(table.cell("value")):
            table.note("no reading, so it is left out")
            continue
        key = (folded(asset), folded(meter))
        day, value = table.day("date", needed=True), table.parsed("value", _in_one_unit(units, key, "meter"))
        if table.clean and day and value is not None:
            by_meter.setdefault(key, []).append((line, Reading(asset, day, value, meter)))
    for rows in by_meter.values():
        if rows[0][1].date > rows[-1][1].date:
            rows.reverse()
        for (_, before), (line, reading) in pairwise(rows):
            if reading.date < before.date:
                table.note("the date is out of order; an asset's readings are taken by their dates", line)
        yield from sorted(rows, key=lambda row: row[1].date)


def failure_rows(table: Table) -> Iterator[tuple[int, Lifetime]]:
    """Each row of a table of failures with its number."""
    outcome = next((field for field in ("failed", "censored") if table.has(field)), "")
    if not outcome:
        table.refuse_stray("failed", lambda _, cells: len(cells) <= 3)
        table.note(
            "there is no column 'Failed', so every unit counts as failed", table.columns.header_row + 1
        )
    has_failed = _outcome_reader({folded(cell) for cell in table.values(outcome)}, outcome == "censored")
    types: dict[str, str] = {}
    units: dict[object, str] = {}
    for line in table.rows():
        kind = table.name("type", from_above=True)
        kind = types.setdefault(folded(kind), kind)
        age = table.parsed("age", _in_one_unit(units, kind, "type"), needed=True)
        entry = table.parsed("entry_age", _in_one_unit(units, kind, "type"))
        failed = table.parsed(outcome, has_failed, needed=True) if outcome else True
        count = table.parsed("count", _count)
        if table.clean and age is not None:
            try:
                yield line, Lifetime(kind, age, bool(failed), entry or 0.0, count or 1)
            except InputError as error:
                table.refuse(str(error))


def _in_one_unit(units: dict[object, str], key: object, noun: str) -> Callable[[Cell, str], float]:
    """Reads numbers, and keeps in `units` the first unit that it meets for `key`."""

    def parse(cell: Cell, decimal: str) -> float:
        value, unit = parse_measure(cell, decimal)
        first = units.setdefault(key, unit) if unit else ""
        if words.UNITS.get(unit, unit) != words.UNITS.get(first, first):
            raise UnclearError(f"is in {unit}, and other rows of this {noun} are in {first}")
        return value

    return parse


def _outcome_reader(marks: set[str], inverted: bool) -> Callable[[Cell, str], bool]:
    """Reads whether a unit failed, in a column that holds these `marks`."""
    failed, fine = (words.NO, words.YES) if inverted else (words.YES, words.NO)
    failed, fine = failed - {"fixed", "locked"} | _FAILED, fine - {"fixed", "unlocked"} | _NOT_FAILED
    # Life data is often marked F for a failure and S for a suspension, which are also false and sí.
    if "f" in marks and marks.isdisjoint({"t", "v", "w"}):
        failed, fine = failed - {"s"} | {"f"}, fine - {"f"} | {"s"}
    elif "s" in marks and marks.isdisjoint(words.NO):
        failed, fine = failed - {"s"}, fine - {"s"}

    def parse(cell: Cell, _: str) -> bool:
        if folded(cell) not in failed | fine:
            raise UnclearError("is not yes or no", "yes", "no")
        return folded(cell) in failed

    return parse


def _count(cell: Cell, decimal: str) -> int:
    count = parse_number(cell, decimal)
    if count < 1 or not count.is_integer():
        raise UnclearError("is not a whole number from 1")
    return int(count)
