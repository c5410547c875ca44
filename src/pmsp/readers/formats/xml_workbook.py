"""XML Spreadsheet 2003, which older systems export as ".xls"."""

import io
import re
from contextlib import suppress
from datetime import datetime, timedelta
from xml.parsers.expat import ExpatError

from pmsp.base.errors import InputError
from pmsp.readers.formats.book import Book, Sheet, require_table_size
from pmsp.readers.formats.number_formats import as_shown
from pmsp.readers.formats.safe_xml import Attributes, local, walk
from pmsp.values.cells import UNSAVED, Cell, fault_of

ROOT = re.compile(r"<(?:\w+:)?Workbook\b[^>]*urn:schemas-microsoft-com:office:spreadsheet")

_NAMED_FORMATS = {"Percent": "0%"}
# A time of day or a duration is stored as a moment counted from this one.
_TIME_ZERO = datetime(1899, 12, 31)
# Exports that paste text into a template leave these unescaped.
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?\]\]>)|&(?!#?\w+;)", re.S)


def read_xml_workbook(text: str) -> Book:
    """The sheets of a document that has the `ROOT`. Raises `InputError` if it is broken or too large."""
    text = re.sub(r"^\s*<\?xml\s[^>]*>", "", text, count=1)  # its encoding no longer holds
    if "&" in text:
        text = _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text)
    reader = _Reader()
    try:
        walk(io.BytesIO(text.encode(errors="replace")), reader.start, reader.end, reader.texts.append)
    except InputError:
        raise
    except (ExpatError, ValueError) as error:
        raise InputError(f"the XML workbook is damaged ({error})") from None
    return Book(kind="other workbook", sheets=reader.sheets, extras=reader.extras)


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.extras: set[str] = set()
        self.texts: list[str] = []
        self._sheet = Sheet("", [])
        self._formats: dict[str, str] = {}
        self._style = self._row_style = self._kind = ""
        self._column_styles: dict[int, str] = {}
        self._cell: Attributes = {}
        self._row = self._column = self._next_row = self._next_column = self._cells = 0
        self._in_data = self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._in_data:
            self.extras.add("rich text")
            return
        self.texts.clear()
        tag, given = local(tag), {local(name): value for name, value in attributes.items()}
        if tag in ("Cell", "Column"):
            self._start_cell(tag, given)
        elif tag == "Data":
            self._in_data, self._kind = not self._in_comment, given.get("Type", "String")
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Row":
            self._row = _number(given, "Index", self._next_row + 1, 1) - 1
            self._next_row, self._next_column = self._row + 1 + _number(given, "Span"), 0
            self._row_style = given.get("StyleID", "")
            self._sheet.filtered += [self._row] * (given.get("Hidden") == "1")
        elif tag == "Worksheet":
            self._sheet = Sheet(given.get("Name") or f"Sheet{len(self.sheets) + 1}", [])
            self.sheets.append(self._sheet)
            self._next_row, self._next_column, self._column_styles = 0, 0, {}
        elif tag == "Style":
            self._style = given.get("ID", "")
            self._formats[self._style] = self._formats.get(given.get("Parent", ""), "")
        elif tag == "NumberFormat":
            self._formats[self._style] = _NAMED_FORMATS.get(code := given.get("Format", ""), code)

    def _start_cell(self, tag: str, given: Attributes) -> None:
        self._cell, self._column = given, _number(given, "Index", self._next_column + 1, 1) - 1
        right = self._column + _number(given, "MergeAcross" if tag == "Cell" else "Span")
        self._next_column = right + 1
        if tag == "Column":
            columns = range(self._column, min(self._next_column, 2**14))
            self._column_styles |= dict.fromkeys(columns, given.get("StyleID", ""))
        elif down := _number(given, "MergeDown"):
            self._sheet.merged.append(((self._row, self._column), (self._row + down, right)))
        if formula := given.get("Formula"):
            self.extras.add("formulas")
            self._put(f"{UNSAVED}{formula}")  # until its value comes

    def end(self, tag: str) -> None:
        if (tag := local(tag)) == "Data" and self._in_data:
            self._in_data = False
            if (text := "".join(self.texts)) or "Formula" in self._cell:
                self._put(self._value(text))
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Visible":
            self._sheet.hidden = "Hidden" in "".join(self.texts)

    def _put(self, cell: Cell) -> None:
        rows = self._sheet.rows
        width = len(rows[0]) if rows else 0
        if self._row >= len(rows) or self._column >= width:
            height, wider = max(self._row + 1, len(rows)), max(self._column + 1, width)
            self._cells += height * wider - len(rows) * width
            require_table_size(height, wider, self._cells)
        self._sheet.put(self._row, self._column, cell)

    def _value(self, text: str) -> Cell:
        style = self._cell.get("StyleID") or self._row_style or self._column_styles.get(self._column, "")
        code = self._formats.get(style, "")
        with suppress(ValueError):
            if self._kind == "Number":
                return as_shown(float(text), code)
            if self._kind == "DateTime":
                moment = datetime.fromisoformat(text.strip()).replace(tzinfo=None)
                if moment.year <= 1900:
                    return max(moment - _TIME_ZERO, timedelta(hours=moment.hour, minutes=moment.minute))
                return moment if moment.time() != datetime.min.time() else moment.date()
        if self._kind == "Error":
            return text if fault_of(text) else "#ERROR!"
        if not text and self._kind != "String":
            return f"{UNSAVED}{self._cell['Formula']}"
        return text.strip() == "1" if self._kind == "Boolean" else text


def _number(attributes: Attributes, name: str, default: int = 0, least: int = 0) -> int:
    if (number := int(attributes.get(name, default))) < least:
        raise ValueError(f"{name} is {number}")
    return number
