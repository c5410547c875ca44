"""Tables in a web page (HTML) or a one-file web page (MHTML), which some systems export as ".xls"."""

import email
import html
import re
from collections.abc import Mapping
from html.parser import HTMLParser

from pmsp.base.errors import InputError
from pmsp.readers.formats.book import Book, Sheet, require_table_size
from pmsp.readers.formats.encodings import decode
from pmsp.readers.tables.header_scores import likeliest_header

# A web archive begins with the headers of a mail.
ARCHIVE = re.compile(rb"(?:\xef\xbb\xbf)?\s*((?:[\w-]+:.*\n|[ \t].*\n){0,20}MIME-Version: ?1)", re.I)

_SHEET_LINK = re.compile(r"""<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource HRef=["']?([^"'>]+?)["']?/?>""")
_NOT_SHOWN = re.compile(r"display\s*:\s*none", re.I)
_BREAKS = ("br", "p", "div", "li")


def read_web_page(text: str, chosen: Mapping[str, str]) -> Book:
    """A sheet for each table. Raises `InputError` if there is none, or they are too large."""
    parser = _Tables()
    return _book(parser.sheets(text, chosen))


def read_web_archive(content: bytes, encoding: str, chosen: Mapping[str, str]) -> Book:
    """The tables of all pages in a file that matches `ARCHIVE`. Raises as `read_web_page` does."""
    names: dict[str, str] = {}
    parser, sheets = _Tables(), []
    for part in email.message_from_bytes(content.removeprefix(b"\xef\xbb\xbf").lstrip()).walk():
        page, location = part.get_payload(decode=True), _file_name(str(part["Content-Location"]))
        if "html" in part.get_content_type() and isinstance(page, bytes) and location != "tabstrip.htm":
            text = decode(page, encoding, declared=part.get_content_charset("")).text
            names |= {_file_name(link): html.unescape(name) for name, link in _SHEET_LINK.findall(text)}
            for sheet in parser.sheets(text, chosen):
                sheet.name = names.pop(location, "")
                sheet.hidden = bool(sheet.name and re.search("<x:Visible>Sheet(Very)?Hidden", text))
                sheets.append(sheet)
    return _book(sheets)


def _file_name(link: str) -> str:
    return link.strip().rpartition("/")[2]


def _book(sheets: list[Sheet]) -> Book:
    if not sheets:
        raise InputError(
            "this web page or XML file holds no table; if a spreadsheet saved it beside a folder of sheets, "
            "save it again as XLSX"
        )
    for number, sheet in enumerate(sheets, 1):
        sheet.name = sheet.name or ("Jobs" if len(sheets) == 1 else f"Table {number}")
    return Book(kind="other workbook", sheets=sheets)


class _Table:
    def __init__(self) -> None:
        self.sheet = Sheet("", [])
        self.spans: dict[int, int] = {}  # by column, the last row that a cell above covers
        self.text: list[str] | None = None  # of the open cell
        self.column = 0
        self.in_row = False

    def close_cell(self) -> None:
        if self.text is not None:
            self.sheet.rows[-1][self.column], self.text = " ".join("".join(self.text).split()), None

    def close_section(self) -> None:
        last = len(self.sheet.rows) - 1
        self.sheet.merged = [(first, (min(row, last), right)) for first, (row, right) in self.sheet.merged]
        self.spans.clear()


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self._all: list[_Table] = []
        self._open: list[_Table] = []
        self._cells = 0

    def sheets(self, text: str, chosen: Mapping[str, str]) -> list[Sheet]:
        """Reports cut one list into a table for each page, or put its header in a table of its own."""
        self.reset()
        self._all = []
        try:
            self.feed(re.sub(r"<!\[(?:if|endif)[^\]]*\]>", "", text))
            self.close()
        except AssertionError as error:  # the parser's answer to an unknown declaration
            raise InputError(f"the web page is damaged ({error})") from None
        while self._open:
            self.handle_endtag("table")
        sheets: list[Sheet] = []
        found = [table.sheet for table in self._all if any(any(row) for row in table.sheet.rows)]
        # Tables of one filled column only lay the page out, or hold its title.
        lists = [each for each in found if any(sum(map(bool, row)) > 1 for row in each.rows)] or found
        for sheet in lists:
            if sheets and _continues(sheets[-1], sheet, chosen):
                last, down = sheets[-1], len(sheets[-1].rows)
                last.merged += [
                    ((t + down, left), (b + down, right)) for (t, left), (b, right) in sheet.merged
                ]
                last.filtered += [row + down for row in sheet.filtered]
                last.rows += sheet.rows
            else:
                sheets.append(sheet)
        return sheets

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._open.append(_Table())
            self._all.append(self._open[-1])
        elif tag in _BREAKS:
            self.handle_data(" ")
        elif self._open and tag in ("tr", "td", "th"):
            table, given = self._open[-1], dict(attrs)
            table.close_cell()
            if tag == "tr" or not table.in_row:
                hidden = tag == "tr" and ("hidden" in given or _NOT_SHOWN.search(given.get("style") or ""))
                table.sheet.filtered += [len(table.sheet.rows)] * bool(hidden)
                table.sheet.rows.append([])
                table.in_row = True
            if tag != "tr":
                self._start_cell(table, _span(given.get("rowspan")), _span(given.get("colspan")))

    def _start_cell(self, table: _Table, rows: int, columns: int) -> None:
        row, cells = len(table.sheet.rows) - 1, table.sheet.rows[-1]
        column = len(cells)
        while table.spans.get(column, -1) >= row:
            column += 1
        # A title may claim more columns than any table has.
        stop = column + min(columns, 250)
        self._cells += stop - len(cells)
        require_table_size(row, stop, self._cells)
        cells += [""] * (stop - len(cells))
        table.column, table.text = column, []
        if rows > 1:
            table.spans |= dict.fromkeys(range(column, stop), row + rows - 1)
            table.sheet.merged.append(((row, column), (row + rows - 1, stop - 1)))

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag in ("td", "th", "tr", "thead", "table"):
            table = self._open[-1]
            table.close_cell()
            table.in_row &= tag in ("td", "th")
            if tag in ("thead", "table"):
                table.close_section()
            if tag == "table":
                inner = [str(cell) for row in self._open.pop().sheet.rows for cell in row if cell]
                if len(inner) == 1:
                    self.handle_data(inner[0])  # some reports wrap each value in a table

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].text is not None and not self.cdata_elem:
            self._open[-1].text.append(data)


def _span(text: str | None) -> int:
    digits = re.match(r"\s*(\d{1,7})", text or "", re.A)
    return max(1, int(digits[1])) if digits else 1


def _continues(first: Sheet, second: Sheet, chosen: Mapping[str, str]) -> bool:
    if max(map(len, first.rows[-50:])) != max(map(len, second.rows)):
        return False
    (_, known), row = likeliest_header(second.rows[:3], chosen)
    return second.rows[row] in first.rows[:10] or (
        known < 2 and likeliest_header(first.rows, chosen)[0][1] > 1
    )
