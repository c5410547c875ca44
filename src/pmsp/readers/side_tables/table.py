"""A side table's rows, and the value of each cell by the conventions that the whole table shows."""

import calendar
import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date, timedelta
from typing import TypeVar

from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import listed
from pmsp.readers.answer_keys import SKIP, for_column, key_of, plain_key, stands_in
from pmsp.readers.formats.book import Book
from pmsp.readers.options import ReadingOptions
from pmsp.readers.side_tables.columns import SHAPES, Columns
from pmsp.readers.tables.columns.contents import is_name
from pmsp.readers.tables.findings import Findings, refused
from pmsp.readers.tables.questions import Question, date_order_question
from pmsp.readers.tables.unclear_cells import ROWS_ASKED_AT_ONCE, UnclearCell
from pmsp.values import dates, words
from pmsp.values.cells import Cell, UnclearError, folded, require_value, says_nothing, text_of
from pmsp.values.numbers import decimal_marks

T = TypeVar("T")

_DATE_FIELDS: tuple[str, ...] = ("first_day", "last_day", "date", "earliest", "latest_start", "latest_end")
_DATE_FIELDS += ("done", "closed", "changed", "due", "latest", "reported")  # of work orders
_NUMBER_FIELDS = (
    "people",
    "hours_per_day",
    "cost_per_hour",
    "value",
    "age",
    "entry_age",
    "hours",
    "duration",
    "real_hours",
    "downtime",
)
_NAME_FIELDS = ("craft", "line", "asset", "meter", "type", "name", "order", "job")
_RULE = re.compile(r"[-=_+| ]{3,}")
# Systems write the end of time for no end.
_OPEN = re.compile(r"open|ongoing|offen|abierto|aberto|ouvert|[0./ :-]+|.*\b9999(?:1231)?\b.*")


class Table:
    """One side table. While `rows` runs, the other methods speak of the row that it has reached.

    Attributes:
        columns: Its header.
        place: What goes before a row's number in a message.
        line: The row's number.
        date_order: As `dates.parse_date` takes it.
        clean: Nothing in the row has been refused.
        file_name: For rows that keep their place.
        remarks: Notes on the whole table, in whole sentences.

    Raises:
        InputError: Two columns may hold the same field, or the dates may have the year first.
    """

    def __init__(
        self, book: Book, columns: Columns, reading: ReadingOptions, problems: Findings, notes: Findings
    ) -> None:
        self.columns, self.place, self.line, self.clean = columns, book.place(columns.sheet), 0, True
        self._reading, self._problems, self._notes = reading, problems, notes
        self._body = columns.sheet.rows[columns.header_row + 1 :]
        self.remarks: list[str] = []
        self.file_name = ""
        self._merged = columns.sheet.merged_downwards()
        self._cells: dict[str, Cell] = {}
        self._written: dict[str, Cell] = {}
        self._unclear: dict[tuple[str, str, str], tuple[str, int]] = {}  # the problem, and its rows so far
        self._above: dict[str, str] = {}
        self._at = self._chosen_columns()
        self.date_order = reading.date_order or self._proven_order()
        self._marks = {field: decimal_marks(self.values(field)) for field in _NUMBER_FIELDS}
        self._in_table: set[str] = set().union(*self._marks.values())
        # Where commas part English columns, 1.250 is what it seems.
        self._points = not self._in_table and book.separator == "," and columns.english

    def has(self, field: str) -> bool:
        """Whether a column holds that field."""
        return field in self._at

    def title(self, field: str) -> str:
        """The field's header as the user wrote it."""
        return self.columns.titles[self._at[field]]

    def values(self, field: str) -> set[Cell]:
        """The distinct cells of a field."""
        return self.values_at(self._at[field]) if self.has(field) else set()

    def values_at(self, column: int) -> set[Cell]:
        """The distinct cells of a column that say something."""
        cells = {row[column] for row in self._body if column < len(row)}
        return {cell for cell in cells if not says_nothing(cell)}

    def is_filled(self, column: int) -> bool:
        """Whether any cell of a column says something."""
        return any(
            column < len(row) and row[column] != "" and not says_nothing(row[column]) for row in self._body
        )

    def rows(self) -> Iterator[int]:
        """Moves to each row that holds a record, and gives its number."""
        for index in range(self.columns.header_row + 1, len(self.columns.sheet.rows)):
            if self._is_blank(index):
                continue
            self._move_to(index)
            if self._reading.means:
                self._cells = {field: self._meant(field) for field in self._written}
            if self._reading.means and SKIP in map(folded, self._cells.values()):
                self.note(Finding("side_row_left_out"))
                self._above.clear()
            elif self._is_record(index):
                yield self.line

    def _is_blank(self, index: int) -> bool:
        """Whether the row is empty, a ruled line or the header again."""
        rows = self.columns.sheet.rows
        texts = filter(None, map(text_of, rows[index]))
        return rows[index] == rows[self.columns.header_row] or all(map(_RULE.fullmatch, texts))

    def _move_to(self, index: int) -> None:
        sheet = self.columns.sheet
        self.line, self.clean = sheet.line(index), True
        self._written = {
            f: self._merged.get((index, at), sheet.cell(index, at)) for f, at in self._at.items()
        }
        self._cells = self._written

    def _is_record(self, index: int) -> bool:
        rows = self.columns.sheet.rows
        texts = [text for cell in rows[index] if (text := text_of(cell))]
        if folded(texts[0]).rstrip(":").removeprefix("grand ") in words.TOTALS:
            self.note("taken as a totals row, and left out")
        elif len(texts) == 1 < len(self._at) and len(texts[0].split()) > 3:
            self.note("taken as a remark, and left out")
            self._above.clear()
        elif any(text_of(cell) for cell in rows[index][len(rows[self.columns.header_row]) :]):
            self.refuse("has more cells than the header; put quotes around text that holds the separator")
        else:
            return True
        return False

    def cell(self, field: str) -> Cell:
        """The row's cell, or what the user says that it means. Empty if there is no such column."""
        return self._cells.get(field, "")

    def name(self, field: str, *, from_above: bool = False) -> str:
        """The row's text. With `from_above`, a name that is written once holds for the rows below it."""
        self.parsed(field, lambda cell, _: require_value(cell))
        if text := "" if says_nothing(self.cell(field)) else text_of(self.cell(field)):
            self._above[field] = text
        elif from_above and field in self._above:
            self.note(f"'{self.title(field)}' is empty, so it is the one above")
            return self._above[field]
        elif from_above and self.has(field):
            self.refuse(f"'{self.title(field)}' is empty")
        return text

    def parsed(self, field: str, parse: Callable[[Cell, str], T], *, needed: bool = False) -> T | None:
        """`parse(cell, decimal mark)`. None for a blank, and for a cell that is refused."""
        cell = self.cell(field)
        if says_nothing(cell):
            if needed:
                self.refuse(f"'{self.title(field)}' is empty")
            return None
        try:
            return parse(cell, self._decimal(field, cell))
        except UnclearError as error:
            # The list had the same doubt, so the answer has been kept from cells that can be read.
            said = self._reading.means.get(plain_key(cell), cell)
            if said == cell or cell != self._written[field]:
                self._refuse_cell(field, error, needed)
            elif folded(self._taking(field, text_of(said))) == SKIP:
                self.clean = False
                self.note(Finding("side_row_left_out"))
            else:
                self._cells = self._cells | {field: said}
                return self.parsed(field, parse, needed=needed)
            return None

    def _decimal(self, field: str, cell: Cell) -> str:
        marks = self._marks.get(field) or self._in_table
        decimal = self._reading.decimal or "".join(marks) * (len(marks) == 1)
        return decimal or "." * (self._points and "," not in str(cell))

    def _refuse_cell(self, field: str, error: UnclearError, needed: bool) -> None:
        title, value = self.title(field), text_of(self._written[field])
        problem, rows = self._unclear.get(alike := (field, value, str(error)), ("", 0))
        if rows < ROWS_ASKED_AT_ONCE:
            unclear = UnclearCell(title, value, error, key_of(value, title), needed=needed)
            if self._is_one_off(field) and not error.meanings and (row := self._row_name(field)):
                unclear = unclear._replace(row=row, row_key=key_of(value, title, row))
            problem = problem or (unclear.problem() if error.meanings else unclear.cause())
            self._problems.offer(unclear.question())
        self._unclear[alike] = problem, rows + 1
        self.refuse(problem)

    def day(self, field: str, *, needed: bool = False) -> date | None:
        """The row's date. A month or a week stands for its first day, or in "last_day" for its last."""

        def parse(cell: Cell, _: str) -> date | None:
            found = self.parse_day(cell, "", needed=needed)
            return _end_of(found, cell) if found and field == "last_day" else found

        return self.parsed(field, parse, needed=needed)

    def parse_day(self, cell: Cell, _: str, *, needed: bool = False) -> date | None:
        """The date, or unless it is `needed` None for a way to write no date. Raises `UnclearError`."""
        if not needed and _OPEN.fullmatch(folded(cell)):
            return None
        if (found := dates.parse_date(cell, self.date_order)) is None:
            raise UnclearError("is not a date")
        return found

    def ask(self, question: Question) -> None:
        """Offers the answers to a refusal."""
        self._problems.offer(question)

    @property
    def means(self) -> Mapping[str, str]:
        """The user's answers, by `plain_key`."""
        return self._reading.means

    @property
    def has_refusals(self) -> bool:
        """Whether anything has been refused, in any row."""
        return bool(self._problems)

    def refuse(self, problem: str, line: int | None = None) -> None:
        """Adds to what the user must put right, in this row or another."""
        self.clean = False
        self._problems.add(self.place, line or self.line, problem)

    def note(self, note: str, line: int | None = None) -> None:
        """Adds to what the user is told, about this row or another."""
        self._notes.add(self.place, line or self.line, note)

    def refuse_stray(self, field: str, resembles: Callable[[str, set[Cell]], object]) -> None:
        """Raises `InputError` if `field` has no column, and an unused one `resembles(title, cells)` it."""
        for column in () if self.has(field) else self.unused:
            title, cells = self.columns.titles[column], self.values_at(column)
            if cells and resembles(title, cells):
                wanted = SHAPES[self.columns.kind].titles[field]
                raise InputError(
                    f"{self.place} {self.columns.sheet.line(self.columns.header_row)}: there is no column "
                    f"'{wanted}', and '{title}' may stand for it: rename that one, or add a column '{wanted}'"
                )

    def _meant(self, field: str) -> Cell:
        cell, means, names = self._written[field], self._reading.means, (self.title(field), field)
        for row in (self._row_name(field), ""):
            if (said := for_column(means, cell, names, row)) is not None:
                return said
        if (text := plain_key(cell)) not in means or text in self._reading.reach.claimed:
            return cell
        if field in _NAME_FIELDS and means[text] and not is_name(means[text]):
            return cell
        return self._taking(field, means[text])

    def _taking(self, field: str, meaning: str) -> str:
        """Records that the row's cell takes an answer that names no column."""
        cell = self._written[field]
        one_off = stands_in(cell) and folded(meaning) not in ("", SKIP)
        self._reading.reach.add(cell, key_of(cell, self.title(field), self._row_name(field) * one_off))
        if one_off:
            self.note(f"{self.title(field)} '{text_of(cell)}' is taken as '{meaning}'")
        return meaning

    def _is_one_off(self, field: str) -> bool:
        return stands_in(self._written[field]) or field in (*_DATE_FIELDS, "value", "age", "entry_age")

    def _row_name(self, field: str) -> str:
        """A row is known by its other cells."""
        return "/".join(
            text for key, cell in self._written.items() if key != field and (text := text_of(cell))
        )

    def _chosen_columns(self) -> dict[str, int]:
        for field, found in self.columns.candidates.items():
            titles = [self.columns.titles[column] for column in found if self.is_filled(column)]
            settled = field in self.columns.usual or field in (*_NAME_FIELDS, "date")
            if len(titles) > 1 and (not settled or folded(titles[0]) == folded(titles[1])):
                raise InputError(
                    f"{listed([repr(title) for title in titles])} may each be the column "
                    f"'{SHAPES[self.columns.kind].titles.get(field, titles[0])}': give only one that header"
                )
        return {field: found[0] for field, found in self.columns.candidates.items()}

    @property
    def unused(self) -> list[int]:
        """The headed columns that are not read."""
        return [at for at, title in enumerate(self.columns.titles) if title and at not in self._at.values()]

    def _sample(self) -> list[list[Cell]]:
        """The rows that show the order of the dates."""
        return self._body

    def _proven_order(self) -> str:
        columns = [self._at[field] for field in _DATE_FIELDS if self.has(field)]
        cells = set(
            dates.without_times({row[at] for at in columns for row in self._sample() if at < len(row)})
        )
        if dates.may_be_year_first(cells):
            example = max(map(text_of, filter(dates.is_date, cells)))
            raise refused(Finding("year_first", example=example), [date_order_question()])
        proven = dates.orders_proven(cells)
        return proven.pop() if len(proven) == 1 else ""


def _end_of(first: date, cell: Cell) -> date:
    """The last day of the month or week that `cell` names, or else the day itself."""
    text = folded(cell)
    numbers, names = re.findall(r"\d+", text), re.findall(r"[a-z]+", text)
    month_named = any(name in words.MONTHS for name in names)
    if len(numbers) + month_named != 2 or all(len(number) != 4 for number in numbers):
        return first
    if names and not month_named:
        return first + timedelta(6)
    return first.replace(day=calendar.monthrange(first.year, first.month)[1]) if first.day == 1 else first
