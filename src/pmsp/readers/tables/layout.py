"""Where a sheet's header is, which column holds what, and the rows under it."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from pmsp.readers.answer_keys import key_of
from pmsp.readers.formats.book import Sheet
from pmsp.readers.tables.columns.contents import is_name
from pmsp.readers.tables.headers import Header, read_header
from pmsp.readers.tables.questions import Question
from pmsp.values.cells import Cell, folded, text_of

_ROWS_COMPARED = 5_000


@dataclass(eq=False)
class Layout:
    """How one sheet is read.

    Attributes:
        header_row: Its index among the sheet's rows.
        first_row: The index after the header, which may have a second row.
        titles: The header's text.
        columns: The index of each field's column.
        language: That of the headers, as two letters.
        ticks: The columns headed "Weekly", "Monthly" and so on, where no column holds the interval;
            or those of the months or quarters.
        ticked: The field that those give: the interval, or the month where a column holds the interval.
        tick_months: The months of each of those, if they go through the year.
        place: What goes before a row's number in a message.
        system: The key of the maintenance system that wrote it, or empty.
        added: By field, more columns that the user asked to add to its own.
        guessed: The fields whose header is no known name for them.
        questions: The doubts about the choice of columns.
        by_type: Its rows are tasks for types of asset, and a register names the assets.
        answers: By row index and key, what the user has said that single cells mean.
        skipped: By row index, the text for which the user has asked to leave the row out.
    """

    sheet: Sheet
    header_row: int
    first_row: int
    titles: list[str]
    columns: dict[str, int]
    language: str = "en"
    ticks: list[int] = field(default_factory=list)
    place: str = "row"
    ticked: str = "interval"
    tick_months: dict[int, range] = field(default_factory=dict)
    system: str = ""
    added: dict[str, list[int]] = field(default_factory=dict)
    guessed: set[str] = field(default_factory=set)
    questions: list[Question] = field(default_factory=list)
    by_type: bool = False
    answers: dict[int, dict[str, Cell]] = field(default_factory=dict)
    skipped: dict[int, str] = field(default_factory=dict)
    _distinct: dict[int, set[Cell]] = field(default_factory=dict, repr=False)

    def title(self, field: str) -> str:
        """The header of the field's column. A field with no column has a default."""
        if field == self.ticked and self.ticks:
            titles = [self.titles[column] for column in self.ticks]
            return f"{titles[0]} to {titles[-1]}" if self.tick_months else " | ".join(titles)
        if field not in self.columns:
            return f"the default {field}"
        columns = [self.columns[field], *self.added.get(field, ())]
        return " + ".join(self.titles[column] or f"column {column + 1}" for column in columns)

    def column(self, key: str) -> int | None:
        """The column of a key of `Row.cells`: a field, or "hours+3" for column 3 added to its own."""
        field, _, added = key.partition("+")
        return int(added) if added else self.columns.get(field)

    def title_of(self, key: str) -> str:
        """The header of that key's own column. Empty if it has none."""
        if (column := self.column(key)) is None or (key == self.ticked and self.ticks):
            return "" if column is None else self.title(key)
        return self.titles[column] or f"column {column + 1}"

    def places(self) -> dict[str, int]:
        """The column of each key of `Row.cells`."""
        return self.columns | {f"{field}+{at}": at for field, more in self.added.items() for at in more}

    def row(self, index: int) -> "Row":
        """That row, as it is written."""
        return Row(self, index, {key: self.sheet.cell(index, at) for key, at in self.places().items()})

    def key_for(self, field: str, text: str) -> str:
        """The key of `means` for a text in the field's column. A word that no other column has needs none."""
        is_word = is_name(text) and any(map(str.isalpha, text))
        own = is_word and self._columns_by_text.get(folded(text), set()) <= {self.column(field)}
        name = field if field == self.ticked and self.ticks else self.title_of(field)
        return text if own else key_of(text, name)

    @cached_property
    def _columns_by_text(self) -> dict[str, set[int]]:
        found: dict[str, set[int]] = {}
        rows = self.sheet.rows[self.first_row : self.first_row + _ROWS_COMPARED]
        for column, cell in {each for row in rows for each in enumerate(row)}:
            found.setdefault(folded(cell), set()).add(column)
        return found

    @cached_property
    def row_names(self) -> dict[int, str]:
        """By index, a name such as "Pump/Oil" that is each row's alone, and the same in the next export."""

        def texts(index: int, *fields: str) -> list[str]:
            cells = (self.sheet.cell(index, self.columns[each]) for each in fields if each in self.columns)
            return [text for cell in cells if (text := text_of(cell))]

        names: dict[int, str] = {}
        asset: list[str] = []
        for index in range(self.first_row, len(self.sheet.rows)):
            asset = texts(index, "asset", "asset_type")[:1] or asset
            names[index] = "/".join([*asset, *texts(index, "job", "interval")[:1]]) or "row"
        shared, seen = Counter(names.values()), Counter[str]()
        for index, name in names.items():
            if shared[name] > 1:
                longer = "/".join([name, *texts(index, "site", "location", "craft", "interval")])
                seen[longer] += 1
                names[index] = longer + f"/{seen[longer]}" * (seen[longer] > 1)
        return names

    def header(self, field: str) -> Header:
        """What the field's header says, such as its unit."""
        return read_header(self.titles[self.columns[field]] if field in self.columns else "")

    def values(self, field: str) -> set[Cell]:
        """The distinct cells of the field's column."""
        column = self.columns.get(field)
        if column is not None and column not in self._distinct:
            rows = islice(self.sheet.rows, self.first_row, None)
            self._distinct[column] = {row[column] for row in rows if column < len(row)}
        return set() if column is None else self._distinct[column]

    def names_assets(self) -> bool:
        """Whether its asset column is headed as one, and is no stand-in such as a location."""
        return "asset" in self.header("asset").ranks

    def fields_by_column(self) -> dict[int, str]:
        """The field of each column that is read."""
        more = {**self.added, self.ticked: self.ticks}
        own = {column: field for field, column in reversed(self.columns.items())}
        return own | {column: field for field, columns in more.items() for column in columns}


@dataclass(eq=False, slots=True)
class Row:
    """One row on its way to becoming a job.

    Attributes:
        index: Among the sheet's rows.
        cells: By field.
        asset_row: The asset's row in a register, if some of the cells come from there.
        refused: One of its cells cannot be read.
        interval_from: The field whose column gave the cell under "interval".
    """

    layout: Layout
    index: int
    cells: dict[str, Cell]
    asset_row: "Row | None" = None
    refused: bool = False
    interval_from: str = "interval"

    @property
    def line(self) -> int:
        """Its number as the user sees it."""
        return self.layout.sheet.line(self.index)

    def text(self, field: str) -> str:
        """The field's cell as text, which is empty if there is none."""
        return text_of(self.cells.get(field, ""))

    def home_of(self, field: str) -> "Row":
        """The row in which the field's cell was written: this one, or the asset's in a register."""
        other = self.asset_row
        from_there = other and field in other.cells and other.cells[field] == self.cells.get(field)
        return other if other and from_there else self
