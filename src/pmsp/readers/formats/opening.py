"""Any table file as a `Book`. The content decides the format, since exports often have the wrong ending."""

import re
from collections.abc import Mapping
from pathlib import Path

from pmsp.base.files import PathLike, naming, read_bytes
from pmsp.base.findings import Finding
from pmsp.base.wording import listed
from pmsp.readers.formats.book import Book, Sheet
from pmsp.readers.formats.encodings import Decoded, decode
from pmsp.readers.formats.records import read_records
from pmsp.readers.formats.text_tables import read_text_table
from pmsp.readers.formats.web_pages import ARCHIVE, read_web_archive, read_web_page
from pmsp.readers.formats.workbooks import XLS_MARK, ZIP_MARK, read_workbook
from pmsp.readers.formats.xml_workbook import ROOT, read_xml_workbook

_HEAD = 2**14
# A first header such as "<Asset>" is no markup.
_MARKUP = re.compile(r"\s*<(?:[?!]|(?=[\s\S]{0,131072}?<(?:table|/html|/?\w*:?Worksheet)\b)|table\b)", re.I)
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*([\[\]{]|$))')
# Our own documents name their format, or else have keys that no job list has.
_OWN_DOCUMENT = re.compile(rb'"format"\s*:\s*"pmsp-|"(cycles|operations|starts)"\s*:\s*\{')


def read_book(path: PathLike, *, encoding: str = "", column: Mapping[str, str] | None = None) -> Book:
    """The file at `path`, as `open_book` opens it. Raises `InputError` with the path in front."""
    content = read_bytes(path)
    with naming(path):
        return open_book(content, suffix=Path(path).suffix, encoding=encoding, column=column)


def open_book(
    content: bytes, *, suffix: str = "", encoding: str = "", column: Mapping[str, str] | None = None
) -> Book:
    """A file's bytes as sheets of cells.

    Args:
        content: Separated values, JSON records, a workbook or a web page with a table.
        suffix: The ending of the file's name. It only chooses the message for broken JSON.
        encoding: That of a text file, if the user named one.
        column: Headers that the user named, by field. They help to find the separator.

    Raises:
        InputError: It is no table, is damaged or too large, or has a password.
    """
    if content.startswith((ZIP_MARK, XLS_MARK)):
        book = read_workbook(content)
    elif ARCHIVE.match(content[:_HEAD]):
        book = read_web_archive(content, encoding, column or {})
    else:
        decoded = decode(content, encoding)
        book = _from_text(decoded, suffix.lower(), column or {})
        if decoded.guessed:
            book.notes.append(Finding("encoding_guessed", encoding=decoded.encoding))
    book.notes += filter(None, (_hidden_rows(book, sheet) for sheet in book.sheets if not sheet.hidden))
    return book


def _from_text(decoded: Decoded, suffix: str, column: Mapping[str, str]) -> Book:
    text = decoded.text
    if _MARKUP.match(text):
        return read_xml_workbook(text) if ROOT.search(text[:_HEAD]) else read_web_page(text, column)
    if _JSON.match(text) or (suffix == ".json" and text.strip()):
        return read_records(text)
    return read_text_table(decoded, column)


def _hidden_rows(book: Book, sheet: Sheet) -> str:
    filled = (row for row in sheet.filtered if row < len(sheet.rows))
    rows = [str(sheet.line(row)) for row in filled if any(cell != "" for cell in sheet.rows[row])]
    place = f"{book.place(sheet)}{'s' * (len(rows) > 1)} {listed(rows)}"
    note = "hidden by a filter or by hand, and read all the same. To leave a row out, delete it."
    return f"{place[0].upper()}{place[1:]}: {note}" if rows else ""


def is_own_document(content: bytes, encoding: str = "") -> bool:
    """Whether the bytes are a plant or plan file, and so no table."""
    if content.startswith((ZIP_MARK, XLS_MARK)) or b"{" not in content[:4000]:
        return False
    if content[:100].lstrip().startswith(b"{") and _OWN_DOCUMENT.search(content):
        return True
    text = decode(content, encoding).text
    return text.lstrip().startswith("{") and bool(_OWN_DOCUMENT.search(text.encode()))
