"""The value of each field in a sheet's rows, by the conventions that the whole file shows."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from pmsp.base.findings import Finding
from pmsp.calendars.tolerance import Tolerance
from pmsp.readers.formats.book import Book
from pmsp.readers.options import ReadingOptions
from pmsp.readers.tables.columns.contents import (
    is_bare_number,
)
from pmsp.readers.tables.doubts import Doubts
from pmsp.readers.tables.fields import (
    ALL_DATES,
    DATE_FIELDS,
    FLAG_FIELDS,
    INTERVAL_FIELDS,
    MONEY_FIELDS,
    NUMBER_FIELDS,
    READING_FIELDS,
    VALUE_FIELDS,
    WORK_FIELDS,
)
from pmsp.readers.tables.job_traits import parse_flag, parse_schedule
from pmsp.readers.tables.layout import Layout, Row
from pmsp.readers.tables.meanings import Meanings
from pmsp.readers.tables.questions import date_order_question
from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded, require_value, says_nothing, text_of
from pmsp.values.interval_cells import Intervals, parse_intervals
from pmsp.values.named_days import parse_days_of_month, parse_months, parse_weekdays
from pmsp.values.numbers import decimal_marks, parse_hours, parse_money, parse_number
from pmsp.values.rates import parse_tolerance, parse_usage
from pmsp.values.zones import parse_zone

__all__ = ["DATE_FIELDS", "JobCells", "date_order"]

_NUMERIC_FIELDS = (*WORK_FIELDS, *MONEY_FIELDS, *NUMBER_FIELDS, "usage", "downtime", "limit")
_WORDED: dict[str, Callable[[Cell], Any]] = {
    "active_months": parse_months,
    "month": lambda cell: parse_months(text_of(cell).removesuffix(".0")),
    "day_of_month": parse_days_of_month,
    "weekdays": parse_weekdays,
    "timezone": parse_zone,
}
_NO_END = re.compile(
    r"forever|unlimited|-1|never|open|ongoing|indefinite(ly)?|no end( date)?|"
    r".*\b(9999|2999|4712)\b.*|99991231"
)
_PLAIN_AMOUNT = re.compile(r"\d{1,12}(\.\d\d?)?", re.A)
_UNKNOWN = object()


def date_order(layouts: Sequence[Layout], reading: ReadingOptions, doubts: Doubts) -> str:
    """One date such as 19/05/2027 settles the order for the file; dates that disagree settle nothing."""
    cells = {cell for layout in layouts for field in ALL_DATES for cell in layout.values(field)}
    if not reading.date_order and dates.may_be_year_first(cells):
        example = max(text_of(cell) for cell in cells if dates.is_date(cell))
        doubts.stop(Finding("year_first", example=example))
        doubts.offer(date_order_question())
        return dates.YEAR_FIRST
    proven = dates.orders_proven(cells)
    return reading.date_order or (proven.pop() if len(proven) == 1 else "")


class JobCells:
    """Reads the cells of one sheet. Lists repeat themselves, so each distinct cell is parsed once.

    Attributes:
        layout: The sheet's.
        reading: What the user has said about how to read it.
        doubts: Where refusals and notes go.
        meanings: The user's answers for its cells, and for those that its registers give it.
    """

    def __init__(
        self,
        book: Book,
        layout: Layout,
        reading: ReadingOptions,
        order: str,
        doubts: Doubts,
        registers: Sequence[Layout],
    ) -> None:
        self.layout, self.reading, self.doubts = layout, reading, doubts
        self._order, self._separator = order, book.separator
        self._known: dict[tuple[Any, ...], Any] = {}
        self.meanings = Meanings([layout, *registers], reading, self._reads)

    def meant(self, cell: Cell, field: str = "interval", unit: Cell = "") -> Cell:
        """The field's cell, or what the user has said that it means."""
        meaning = self.meanings.of(field, cell, unit) if self.reading.means else None
        return cell if meaning is None else meaning

    def value(self, field: str, cell: Cell, unit: Cell = "") -> Any:
        """The cell as the field's kind of value: None for a blank, but "" for blank text.

        `unit` is the row's own unit cell. Raises `UnclearError`.
        """
        key = (field, cell, unit, type(cell))
        if (found := self._known.get(key, _UNKNOWN)) is _UNKNOWN:
            try:
                found = self._parse(field, *self._meant_with(field, cell, unit))
            except UnclearError as error:
                found = error
            self._known[key] = found
        if type(found) is UnclearError:
            raise found.with_traceback(None)
        return found

    def read(self, row: Row, field: str) -> Any:
        """The `value` of the row's cell. One that cannot be read is refused, and gives None."""
        cell = row.cells.get(field, "")
        unit = row.cells.get("hours_unit", "") if field in WORK_FIELDS else ""
        try:
            return self.value(field, cell, unit)
        except UnclearError as error:
            self.doubts.refuse_cell(row, field, cell, error, unit)
            return None

    def read_text(self, row: Row, field: str) -> str:
        """The row's cell as text, which is empty for "n/a". A spreadsheet's error is refused."""
        try:
            text: str = self.value(field, row.cells.get(field, ""))
        except UnclearError as error:
            self.doubts.refuse_cell(row, field, row.cells[field], error)
            return ""
        return text

    def intervals(
        self, field: str, cell: Cell, unit: Cell, weekdays: Cell = "", zone: Cell = ""
    ) -> Intervals:
        """What the cell says, in a row that has that unit, weekdays and time zone. Raises `UnclearError`."""
        return self._intervals(*self._meant_with(field, cell, unit), weekdays, zone)

    def _intervals(self, cell: Cell, unit: Cell, weekdays: Cell = "", zone: Cell = "") -> Intervals:
        require_value(cell)
        require_value(unit)
        text = text_of(cell)
        if is_bare_number(cell):
            per = self.layout.header("interval").per
            counts_visits = per and not unit and "interval" not in self.reading.unit
            text += f" {'x' if counts_visits else ''} {self._unit('interval', 'interval', unit)}"
        if (
            self.layout.system
            and not says_nothing(weekdays)
            and re.search("week|woch|seman|semain|hebdo", folded(text))
        ):
            text += f" on {weekdays}"
        if not says_nothing(zone) and "freq=" in folded(text) and "tzid=" not in folded(text):
            text += f";TZID=({zone})" if ":" in text_of(zone) else f";TZID={zone}"
        return parse_intervals(text, self.layout.language)

    def _meant_with(self, field: str, cell: Cell, unit: Cell) -> tuple[Cell, Cell]:
        """The user may say what a number and its unit mean together, as in "1 day=8 h"."""
        if says_nothing(unit):
            return self.meant(cell, field), ""
        whole = f"{text_of(cell)} {text_of(unit)}"
        if self.meant(whole, field) is not whole:
            return self.meant(whole, field), ""
        return self.meant(cell, field, unit), self.meant(
            unit, "hours_unit" if field in WORK_FIELDS else "interval_unit"
        )

    def _reads(self, field: str, cell: Cell, unit: Cell) -> bool:
        try:
            self._intervals(cell, unit) if field in INTERVAL_FIELDS else self._parse(field, cell, unit)
        except UnclearError:
            return False
        return True

    def _unit(self, field: str, option: str, own: Cell = "") -> str:
        header = self.layout.header(field)
        return folded(own) or folded(self.reading.unit.get(option, "")) or header.per or header.unit

    @cached_property
    def _marks(self) -> dict[str, set[str]]:
        """The decimal marks that each column of numbers proves, and under "" those of all."""
        fields = [field for field in (*_NUMERIC_FIELDS, *READING_FIELDS) if field in self.layout.columns]
        proven = {field: decimal_marks(self.layout.values(field)) for field in fields}
        return proven | {"": set().union(*proven.values())}

    def _decimal(self, field: str, cell: Cell) -> str:
        if self.reading.decimal or not isinstance(cell, str) or not re.search(r"\d[.,]\d{3}", cell):
            return self.reading.decimal
        if marks := self._marks.get(field) or self._marks[""]:
            return min(marks) * (len(marks) == 1)
        if field in READING_FIELDS:  # no meter shows thousandths
            return "." if "," in cell else ","
        # Where commas part English columns, 1.250 is what it seems.
        return "." * (self._separator == "," and self.layout.language == "en" and "," not in cell)

    def _parse(self, field: str, cell: Cell, unit: Cell) -> Any:
        if field in MONEY_FIELDS and isinstance(cell, str) and _PLAIN_AMOUNT.fullmatch(cell):
            return float(cell)  # costs seldom repeat, so the usual kind is spared the rest
        require_value(cell)
        if field not in VALUE_FIELDS:
            return "" if says_nothing(cell) else text_of(cell)
        if says_nothing(cell) or (field in ("ends_on", "max_visits") and _NO_END.fullmatch(folded(cell))):
            return Tolerance() if field.startswith("tolerance") and folded(cell) == "none" else None
        if field in ALL_DATES:
            return dates.parse_date(cell, self._order)
        if field in FLAG_FIELDS:
            return parse_flag(cell, field)
        if field == "schedule":
            return parse_schedule(cell, self.layout.title(field))
        if field in _WORDED:
            return _WORDED[field](cell)
        return self._amount(field, cell, unit, self._decimal(field, cell))

    def _amount(self, field: str, cell: Cell, unit: Cell, decimal: str) -> Any:
        if field in WORK_FIELDS:
            require_value(unit)
            return parse_hours(cell, decimal, self._unit(field, "hours", unit))
        if field == "downtime":
            return 0.0 if folded(cell) in words.NO else parse_hours(cell, decimal, self._unit(field, field))
        if field in MONEY_FIELDS:
            return parse_money(cell, decimal)
        if field.startswith("tolerance"):
            return parse_tolerance(cell, decimal, self._unit(field, "tolerance"))
        if field == "usage":
            return parse_usage(cell, decimal, self._unit(field, "usage"))
        if field in (*READING_FIELDS, "limit"):
            number = re.sub(r"^-|(?<=\d) ?[^\d ]+$", "", folded(cell))
            size = parse_number(abs(cell) if isinstance(cell, float) else number, decimal)
            return -size if folded(cell).startswith("-") else size
        return parse_number(cell, decimal)
