"""The value of each field in a sheet's rows, by the conventions that the whole file shows."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from pmsp.base.errors import InputError
from pmsp.calendars.recurrence import Recurrence
from pmsp.calendars.tolerance import Tolerance
from pmsp.readers.formats.book import Book
from pmsp.readers.options import ReadingOptions
from pmsp.readers.tables.job_traits import parse_schedule
from pmsp.readers.tables.layout import Layout, is_bare_number
from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded, says_nothing, text_of
from pmsp.values.intervals import Meter, parse_interval
from pmsp.values.named_days import parse_months
from pmsp.values.numbers import decimal_marks, parse_hours, parse_money, parse_number
from pmsp.values.rates import parse_tolerance, parse_usage, time_to_reach

DATE_FIELDS = ("next_due", "last_done", "starts_on")
COST_FIELDS = ("cost", "labour_cost", "parts_cost")
FACTOR_FIELDS = ("crew", "quantity", "complexity")
_NUMERIC_FIELDS = ("hours", "man_hours", *COST_FIELDS, *FACTOR_FIELDS, "usage", "downtime", "limit")
_ALL_DATES = (*DATE_FIELDS, "ends_on")


def date_order(layouts: Sequence[Layout], reading: ReadingOptions) -> str:
    """One date such as 19/05/2027 settles the order for the file; dates that disagree settle nothing."""
    cells = {cell for layout in layouts for field in _ALL_DATES for cell in layout.values(field)}
    if not reading.date_order and dates.may_be_year_first(cells):
        raise InputError(
            f"dates such as '{max(map(text_of, cells))}' may have the year first: "
            "add --date-order ymd (or dmy, mdy)"
        )
    proven = dates.orders_proven(cells)
    return reading.date_order or (proven.pop() if len(proven) == 1 else "")


def _flag(cell: Cell) -> bool:
    if folded(cell) not in words.YES | words.NO:
        raise UnclearError("is not yes or no", "yes")
    return folded(cell) in words.YES


class JobCells:
    """Lists repeat themselves, so each distinct cell is parsed once."""

    def __init__(self, book: Book, layout: Layout, reading: ReadingOptions, order: str) -> None:
        self._layout, self._reading, self._order = layout, reading, order
        self._known: dict[tuple[Any, ...], Any] = {}
        self._headers = {field: layout.header(field) for field in layout.columns}
        proven = {field: decimal_marks(layout.values(field)) for field in _NUMERIC_FIELDS}
        in_file = set().union(*proven.values())
        self._decimal = {
            field: reading.decimal or "".join(marks or in_file) * (len(marks or in_file) == 1)
            for field, marks in proven.items()
        }
        # Where commas part English columns, 1.250 is what it seems.
        self._points = not in_file and book.separator == "," and layout.language == "en"

    def meant(self, cell: Cell) -> Cell:
        return self._reading.means.get(folded(cell), cell) if self._reading.means else cell

    def value(self, field: str, cell: Cell, unit: Cell = "") -> Any:
        """None for a blank. `unit` is the row's own unit cell."""
        return self._once(self._parse, field, cell, unit, type(cell))

    def choices(self, cell: Cell, unit: Cell, weekdays: Cell) -> list[Recurrence | Meter]:
        found: list[Recurrence | Meter] = self._once(self._choices, cell, unit, weekdays)
        return found

    def _once(self, parse: Callable[..., Any], *key: Any) -> Any:
        if key not in self._known:
            try:
                self._known[key] = parse(*key)
            except UnclearError as error:
                self._known[key] = error
        if isinstance(found := self._known[key], UnclearError):
            raise found.with_traceback(None)
        return found

    def _unit(self, field: str, option: str, own: Cell = "") -> str:
        header = self._headers[field]
        return folded(own) or folded(self._reading.unit.get(option, "")) or header.per or header.unit

    def _parse(self, field: str, cell: Cell, unit: Cell, _: type) -> Any:
        cell = self.meant(cell)
        if says_nothing(cell):
            return Tolerance() if field.startswith("tolerance") and folded(cell) == "none" else None
        plain = self._points and "," not in str(cell)
        decimal = self._decimal.get(field) or "." * plain
        if field in _ALL_DATES:
            return dates.parse_date(cell, self._order)
        if field in ("hours", "man_hours"):
            return parse_hours(cell, decimal, self._unit(field, "hours", unit))
        if field == "downtime":
            return 0.0 if folded(cell) in words.NO else parse_hours(cell, decimal, self._headers[field].unit)
        if field == "schedule":
            return parse_schedule(cell, self._layout.title(field))
        if field == "limit":
            size = parse_number(re.sub(r"^-|(?<=\d) ?[^\d ]+$", "", folded(cell)), decimal)
            return -size if folded(cell).startswith("-") else size
        if field in COST_FIELDS:
            return parse_money(cell, decimal)
        if field in FACTOR_FIELDS:
            return parse_number(cell, decimal)
        if field.startswith("tolerance"):
            return parse_tolerance(cell, decimal, self._unit(field, "tolerance"))
        if field == "usage":
            return parse_usage(cell, decimal, self._unit(field, "usage"))
        return parse_months(cell) if field == "active_months" else _flag(cell)

    def _choices(self, cell: Cell, unit: Cell, weekdays: Cell) -> list[Recurrence | Meter]:
        cell, unit = self.meant(cell), "" if says_nothing(unit) else self.meant(unit)
        text = text_of(cell)
        if is_bare_number(cell):
            counts_visits = (
                self._headers["interval"].per and not unit and "interval" not in self._reading.unit
            )
            text += f" {'x' if counts_visits else ''} {self._unit('interval', 'interval', unit)}"
        if not says_nothing(weekdays):
            text += f" on {weekdays}" if "week" in folded(text) or "woch" in folded(text) else ""
        return parse_interval(text, self._layout.language)

    def timed(self, interval: Recurrence | Meter, usage: Cell) -> Recurrence:
        return time_to_reach(interval, self._usage(usage)) if isinstance(interval, Meter) else interval

    def _usage(self, cell: Cell) -> Meter | None:
        try:
            own: Meter | None = self.value("usage", cell) if cell != "" else None
        except UnclearError as error:
            raise UnclearError(f"needs a usage rate, and '{text_of(cell)}' {error}") from None
        return own or self._reading.usage
