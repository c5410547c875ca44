"""What an ODS workbook holds beyond its values: errors, unsaved formulas, formats, spans and hidden rows."""

import re
from collections.abc import Sequence
from zipfile import ZipFile

from pmsp.readers.formats.book import Sheet
from pmsp.readers.formats.number_formats import as_shown
from pmsp.readers.formats.safe_xml import Attributes, walk
from pmsp.values.cells import UNSAVED, Cell, fault_of

_CELLS = ("table:table-cell", "table:covered-table-cell")


def add_ods_details(archive: ZipFile, sheets: Sequence[Sheet]) -> set[str]:
    """Put them into the sheets. Returns what else the workbook holds, for `Book.extras`."""
    reader = _Details({sheet.name: sheet for sheet in sheets})
    walk(archive.open("content.xml"), reader.start, reader.end, reader.texts.append)
    has_macros = any(name.startswith(("Basic/", "Scripts/")) for name in archive.namelist())
    return reader.extras | ({"macros"} if has_macros else set())


class _Details:
    def __init__(self, sheets: dict[str, Sheet]) -> None:
        self.texts: list[str] = []
        self.extras: set[str] = set()
        self._sheets, self._sheet = sheets, Sheet("", [])
        self._rows = self._columns = range(0)
        self._cell: Attributes = {}
        self._has_text = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            self._cell, self._has_text, first = attributes, False, self._columns.stop
            self._columns = range(first, first + int(attributes.get("table:number-columns-repeated", 1)))
            if (span := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                self._sheet.merged.append(((self._rows.start, first), (self._rows.start + span - 1, first)))
        elif tag == "text:p":
            self.texts.clear()
            self._has_text = True  # a formula that gave "" has an empty paragraph
        elif tag == "text:span":
            self.extras.add("rich text")
        elif tag == "table:table-row":
            first, repeated = self._rows.stop, int(attributes.get("table:number-rows-repeated", 1))
            self._rows, self._columns = range(first, first + repeated), range(0)
            if attributes.get("table:visibility", "visible") != "visible":
                self._sheet.filtered += range(first, min(self._rows.stop, len(self._sheet.rows)))
        elif tag == "table:table":
            self._sheet, self._rows = (
                self._sheets.get(attributes.get("table:name", ""), Sheet("", [])),
                range(0),
            )

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            if (cell := self._amended("".join(self.texts).strip())) is not None:
                for row in self._rows:
                    for column in self._columns:
                        self._sheet.put(row, column, cell)
            self.texts.clear()

    def _amended(self, shown: str) -> Cell | None:
        kind, formula = self._cell.get("office:value-type"), self._cell.get("table:formula")
        if formula:
            self.extras.add("formulas")
            if self._cell.get("calcext:value-type") == "error" or fault_of(shown):
                return shown if fault_of(shown) else "#ERROR!"
            if not kind and not self._has_text:
                return f"{UNSAVED}{formula.removeprefix('of:')}"
        if kind == "percentage" or (kind == "float" and (shown[-1:] == "%" or re.fullmatch(r"0\d+", shown))):
            code = "0%" if kind == "percentage" else "0\\%" if shown[-1] == "%" else "0" * len(shown)
            return as_shown(float(self._cell.get("office:value", 0)), code)
        return None
