"""A file as sheets of cells, with what is needed to write it back the same way."""

from dataclasses import dataclass, field
from typing import Literal

from pmsp.base import limits
from pmsp.values.cells import Cell

# Lines or JSON objects, which can be counted before parsing. A row may take several.
MOST_PARTS = 8 * limits.ROWS


def require_table_size(rows: int, columns: int, cells: int) -> None:
    """`cells` counts the empty ones too, over all sheets."""
    limits.require_at_most("rows", rows, limits.ROWS)
    limits.require_at_most("columns", columns, limits.COLUMNS)
    limits.require_at_most("cells (rows x columns, up to the last one in use)", cells, limits.TABLE_CELLS)


@dataclass
class Sheet:
    name: str
    rows: list[list[Cell]]  # from the sheet's first row and column
    lines: list[int] | None = None  # where each row begins, if not at its index + 1
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    hidden: bool = False

    def line(self, row: int) -> int:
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
    kind: Literal["text", "json", "xlsx", "other workbook"]
    sheets: list[Sheet]
    content: bytes = b""  # of JSON and XLSX, which are written back by changing the original
    stored_cells: int = 0  # of XLSX: roughly, with those that are only formatted or merged
    encoding: str = "utf-8"
    byte_order_mark: bool = False
    separator: str = ","
    line_end: str = "\n"
    notes: list[str] = field(default_factory=list)

    def place(self, sheet: Sheet) -> str:
        """What goes before a row's number in a message."""
        noun = {"text": "line", "json": "record"}.get(self.kind, "row")
        return f"sheet '{sheet.name}', {noun}" if len(self.sheets) > 1 else noun
