"""A file as sheets of cells, with what is needed to write it back the same way."""

from dataclasses import dataclass, field
from typing import Literal

from pmsp.base import limits
from pmsp.values.cells import Cell

# Lines or JSON objects, which can be counted before parsing. A row may take several.
MOST_PARTS = 8 * limits.ROWS


def require_table_size(rows: int, columns: int, cells: int) -> None:
    """Raises `InputError` past a limit. `cells` counts the empty ones too, over all sheets."""
    limits.require_at_most("rows", rows, limits.ROWS)
    limits.require_at_most("columns", columns, limits.COLUMNS)
    limits.require_at_most("cells (rows x columns, up to the last one in use)", cells, limits.TABLE_CELLS)


@dataclass
class Sheet:
    """One table of cells. Rows and columns are counted from 0.

    Attributes:
        name: Empty for a text file.
        rows: From the sheet's first row and column. They may differ in length.
        lines: Where each row begins in the file, if not at its index + 1.
        merged: The first and last (row, column) of each merged range.
        hidden: Whether the workbook hides the sheet.
        filtered: The rows that a filter or the user hid. They are in `rows` all the same.
    """

    name: str
    rows: list[list[Cell]]
    lines: list[int] | None = None
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    hidden: bool = False
    filtered: list[int] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Cell:
        """Blank beyond the sheet's edge."""
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else ""

    def put(self, row: int, column: int, cell: Cell) -> None:
        """Set a cell. A sheet whose rows are all of one length grows so that they stay so."""
        width = len(self.rows[0]) if self.rows else 0
        if column >= width:
            for cells in self.rows:
                cells += [""] * (column + 1 - len(cells))
        if row >= len(self.rows):
            self.rows += [[""] * max(width, column + 1) for _ in range(row + 1 - len(self.rows))]
        self.rows[row][column] = cell

    def line(self, row: int) -> int:
        """The row's number as its user sees it."""
        return self.lines[row] if self.lines else row + 1

    def merged_downwards(self) -> dict[tuple[int, int], Cell]:
        """A cell merged over several rows holds for each of them. By (row, column)."""
        return {
            (row, left): self.rows[top][left]
            for (top, left), (bottom, _) in self.merged
            if top < len(self.rows) and left < len(self.rows[top])
            for row in range(top + 1, min(bottom + 1, len(self.rows)))
        }


@dataclass(kw_only=True)
class Book:
    """A file's sheets.

    Attributes:
        kind: Which decides how it is written back.
        sheets: In the file's order.
        content: The bytes of JSON and XLSX, which are written back by changing the original.
        stored_cells: Of XLSX: roughly, with those that are only formatted or merged.
        encoding: Of a text file, as are `byte_order_mark`, `separator` and `line_end`.
        notes: What the user must be told of the reading, in whole sentences.
        extras: What a workbook holds that writing back loses, such as "macros" and "rich text".
    """

    kind: Literal["text", "json", "xlsx", "other workbook"]
    sheets: list[Sheet]
    content: bytes = b""
    stored_cells: int = 0
    encoding: str = "utf-8"
    byte_order_mark: bool = False
    separator: str = ","
    line_end: str = "\n"
    notes: list[str] = field(default_factory=list)
    extras: set[str] = field(default_factory=set)

    def place(self, sheet: Sheet) -> str:
        """What goes before a row's number in a message."""
        noun = {"text": "line", "json": "record"}.get(self.kind, "row")
        return f"sheet '{sheet.name}', {noun}" if len(self.sheets) > 1 else noun
