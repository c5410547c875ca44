"""Any table file as a `Book`. The content decides the format, since exports often have the wrong ending."""

import re
from collections.abc import Mapping
from pathlib import Path

from pmsp.base.files import PathLike, naming, read_bytes
from pmsp.readers.formats.book import Book
from pmsp.readers.formats.encodings import decode
from pmsp.readers.formats.records import read_records
from pmsp.readers.formats.text_tables import read_text_table
from pmsp.readers.formats.workbooks import XLS_MARK, ZIP_MARK, read_workbook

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
        return read_workbook(content)
    decoded = decode(content, encoding)
    if _JSON.match(decoded.text) or (suffix.lower() == ".json" and decoded.text.strip()):
        return read_records(decoded.text)
    return read_text_table(decoded, column or {})


def is_own_document(content: bytes, encoding: str = "") -> bool:
    """Whether the bytes are a plant or plan file, and so no table."""
    if content.startswith((ZIP_MARK, XLS_MARK)) or b"{" not in content[:4000]:
        return False
    if content[:100].lstrip().startswith(b"{") and _OWN_DOCUMENT.search(content):
        return True
    text = decode(content, encoding).text
    return text.lstrip().startswith("{") and bool(_OWN_DOCUMENT.search(text.encode()))
