"""The paper's form as a workbook: sheets of cycles, machines and limits."""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from pmsp.base import limits
from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.findings import worded
from pmsp.plants.file_format import Machine, Resource
from pmsp.plants.plant import Plant
from pmsp.readers.formats.book import Book, Sheet
from pmsp.readers.tables.findings import Findings
from pmsp.values import words
from pmsp.values.cells import Cell, UnclearError, folded, require_value, says_nothing, text_of
from pmsp.values.numbers import parse_number

T = TypeVar("T")

_SHEETS = words.by_word(
    {
        "cycles": "cycles cycle ciclos zyklen",
        "machines": "machines machine maquinas maschinen",
        "limits": "limits resources limites grenzen",
    }
)
_SYNONYMS = words.by_word(
    {
        "cycle": "ciclo zyklus",
        "operation": "operacion operacao vorgang",
        "period": "step position periodo periode",
        "machine": "name asset maquina maschine",
        "complexity": "complejidad komplexitat complexite complexidade",
    }
)
_ONLY_CYCLE = "cycle"


def is_plant_workbook(book: Book) -> bool:
    """Whether the book has sheets of cycles and of machines, and so is no job list."""
    return {"cycles", "machines"} <= {_SHEETS.get(folded(sheet.name)) for sheet in book.sheets}


class _Table:
    """A sheet under the first row that has the `key` column."""

    def __init__(self, sheet: Sheet, key: str, problems: Findings, known: tuple[str, ...] = ()) -> None:
        self._sheet, self._problems = sheet, problems
        for index, row in enumerate(sheet.rows):
            self._header = index
            self.titles = {
                _SYNONYMS.get(folded(cell), folded(cell)): text_of(cell) for cell in row if cell != ""
            }
            if key in self.titles and (len(self.titles) > 1 or len(row) == 1):
                break
        else:
            raise InputError(f"sheet '{sheet.name}' has no column headed '{key}'")
        self._columns = {name: list(map(text_of, row)).index(title) for name, title in self.titles.items()}
        for name in self.titles.keys() - {key, *known} if known else ():
            if hint := did_you_mean(name, set(known) - self.titles.keys()):
                raise InputError(f"sheet '{sheet.name}': unknown column '{self.titles[name]}'{hint}")
        self._row = 0

    def rows(self) -> Iterator[None]:
        for index in range(self._header + 1, len(self._sheet.rows)):
            if any(map(text_of, self._sheet.rows[index])):
                self._row = index
                yield

    def text(self, name: str) -> str:
        return self.value(name, text_of) or ""

    def value(self, name: str, parse: Callable[[Cell], T]) -> T | None:
        cell = self._sheet.cell(self._row, self._columns[name]) if name in self._columns else ""
        try:
            require_value(cell)
            return None if says_nothing(cell) else parse(cell)
        except UnclearError as error:
            self.refuse(f"{self.titles[name]} '{text_of(cell)}' {worded(error, 'page').partition(':')[0]}")
            return None

    def refuse(self, problem: str) -> None:
        self._problems.add(f"sheet '{self._sheet.name}', row", self._row + 1, problem)


def read_plant_workbook(name: str, book: Book, periods: int | None) -> Plant:
    """The plant, over `periods` or else its longest cycle. Raises `InputError` with every unclear row."""
    sheets = {_SHEETS.get(folded(sheet.name)): sheet for sheet in book.sheets}
    problems = Findings()
    table = _Table(sheets["cycles"], "operation", problems)
    loads = {key: title for key, title in table.titles.items() if key not in ("cycle", "period", "operation")}
    operations, cycles = _cycles(table, loads)
    known = ("cycle", "complexity", "starts", "current")
    machines = _machines(_Table(sheets["machines"], "machine", problems, known), list(cycles))
    periods = periods or max(map(len, cycles.values()), default=1)
    limits.require_at_most("periods", periods, limits.PERIODS)
    settings: dict[str, dict[str, Any]] = {key: {"weight": 1 / len(loads)} for key in loads}
    if "limits" in sheets and sheets["limits"].rows:
        known = ("period", "weight", "capacity", "base")
        _limits(_Table(sheets["limits"], "resource", problems, known), settings, periods)
    problems.refuse_if_any()
    resources = [Resource(loads[key], **fields) for key, fields in settings.items()]
    return Plant(
        name=name,
        periods=periods,
        resources=resources,
        operations=operations,
        cycles=cycles,
        machines=machines,
    )


def _number(cell: Cell) -> float:
    return parse_number(cell, "")


def _position(cell: Cell) -> int:
    number = _number(cell)
    if not number.is_integer() or not 1 <= number <= limits.CYCLE_LENGTH:
        raise UnclearError(f"is not a whole number from 1 to {limits.CYCLE_LENGTH:,}")
    return int(number)


def _positions(cell: Cell) -> list[int]:
    runs = [run.split("-") for run in re.split(r"[,; ]+", re.sub(" ?- ?", "-", folded(cell))) if run]
    return [start for run in runs for start in range(_position(run[0]), _position(run[-1]) + 1)]


def _cycles(
    table: _Table, loads: dict[str, str]
) -> tuple[dict[str, dict[str, float]], dict[str, list[str | None]]]:
    operations: dict[str, dict[str, float]] = {}
    cycles: dict[str, list[str | None]] = {}
    cycle = _ONLY_CYCLE
    for _ in table.rows():
        cycle = table.text("cycle") or cycle
        steps, name = cycles.setdefault(cycle, []), table.text("operation")
        position = table.value("period", _position) or len(steps) + 1
        if position <= len(steps):
            table.refuse(f"cycle '{cycle}' is already past period {position}")
        steps += [None] * (position - len(steps) - 1)
        given = {title: table.value(key, _number) for key, title in loads.items()}
        amounts = {title: amount for title, amount in given.items() if amount}
        if amounts and not name:
            table.refuse("the operation has a load but no name")
        elif name and (amounts or (name not in operations and name.lower() != "idle")):
            # The same name with other loads is another operation.
            for name in (name, f"{name} ({cycle})", f"{name} ({cycle}, {position})"):  # noqa: B020
                if operations.setdefault(name, amounts) == amounts:
                    break
        steps.append(name if name in operations else None)
    return operations, cycles


def _machines(table: _Table, cycles: list[str]) -> list[Machine]:
    machines = []
    for _ in table.rows():
        name, cycle = table.text("machine"), table.text("cycle") or (cycles[0] if len(cycles) == 1 else "")
        if not name:
            table.refuse("the machine has no name")
        elif cycle not in cycles:
            table.refuse(f"there is no cycle '{cycle}'{did_you_mean(cycle, cycles)}")
        complexity = table.value("complexity", _number)
        starts, current = table.value("starts", _positions), table.value("current", _position)
        machines.append(Machine(name, cycle, 1.0 if complexity is None else complexity, starts, current))
    return machines


def _limits(table: _Table, settings: dict[str, dict[str, Any]], periods: int) -> None:
    """A row with periods overrides, for those, the resource's row without."""
    exceptions = []
    for _ in table.rows():
        resource, during = folded(table.text("resource")), table.value("period", _positions)
        given = {key: table.value(key, _number) for key in ("weight", "capacity", "base")}
        given = {key: value for key, value in given.items() if value is not None}
        if resource not in settings:
            table.refuse(f"the cycles have no column '{resource}'{did_you_mean(resource, settings)}")
        elif not during:
            settings[resource] |= given
        elif max(during) > periods or "weight" in given:
            table.refuse(
                f"a row for certain periods gives a capacity or a base, within periods 1 to {periods}"
            )
        else:
            exceptions += [(settings[resource], key, during, value) for key, value in given.items()]
    for fields, key, during, value in exceptions:
        if not isinstance(usual := fields.get(key, limits.MAGNITUDE if key == "capacity" else 0.0), list):
            fields[key] = [usual] * periods
        for period in during:
            fields[key][period - 1] = value
