"""Refusing a workbook that would not fit in memory, before it is opened.

A sheet is loaded as one rectangle, so a small file with one far-off cell can ask for gigabytes.
"""

import re
import struct
from collections.abc import Iterator, Sequence
from typing import IO
from zipfile import ZipFile

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.readers.formats.book import require_table_size
from pmsp.readers.formats.safe_xml import walk

_CHUNK = 2**22
_BYTES_IN_A_CELL = 40
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>""")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr=["'](\d{1,10})["'])?[^<>]*(?<!/)>""")
_CELL = re.compile(rb"<(?:\w+:)?c[\s>]")
# BIFF8's DIMENSIONS record: first row, last row + 1, first column, last column + 1.
_XLS_EXTENT = re.compile(rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.S)


def require_xls_fits(content: bytes) -> None:
    """Raises `InputError` if the sheets of an XLS file claim more cells than the limits allow."""
    extents = [struct.unpack("<IIHH", record)[1::2] for record in _XLS_EXTENT.findall(content)]
    _require_fit(extents)


def require_archive_fits(archive: ZipFile) -> int:
    """About how many cells an XLSX or ODS file stores. Raises `InputError` past a limit."""
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > limits.UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to {unpacked // 2**20:,} MB, and the limit is "
            f"{limits.UNPACKED_BYTES // 2**20} MB"
        )
    extents = []
    for member in archive.infolist():
        # Reading each to its end also proves that it is no larger than it claims.
        with archive.open(member) as part:
            extents += _ods_extents(part) if member.filename == "content.xml" else [_xlsx_extent(part)]
    _require_fit(extents)
    return unpacked // _BYTES_IN_A_CELL


def _require_fit(extents: Sequence[tuple[int, ...]]) -> None:
    try:
        for rows, columns in extents:
            require_table_size(rows, columns, sum(height * width for height, width in extents if width))
    except InputError as error:
        raise InputError(f"{error}; if the list is shorter, delete the stray cells beyond it") from None


def whole_tags(part: IO[bytes]) -> Iterator[bytes]:
    """The part in pieces of a few megabytes, none of which ends inside a tag."""
    rest = b""
    while chunk := part.read(_CHUNK):
        whole, bracket, rest = (rest[-_CHUNK:] + chunk).rpartition(b">")
        yield whole + bracket


def column_number(letters: bytes) -> int:
    """The number of a spreadsheet's column: A is 1, and no letters are 0."""
    return sum((letter - 64) * 26**n for n, letter in enumerate(letters.upper()[::-1]))


def _xlsx_extent(part: IO[bytes]) -> tuple[int, int]:
    rows = columns = cells = 0
    for text in whole_tags(part):
        filled = _FILLED_CELL.findall(text)
        if filled:
            letters = max({letters.upper() for letters, _ in filled}, key=lambda each: (len(each), each))
            columns = max(columns, column_number(letters))
            rows = max(rows, max(int(row) for _, row in filled))
        elif found := len(_CELL.findall(text)) - text.count(b"/>"):
            # Cells need not give their place; then they are counted.
            numbers = _ROW.findall(text)
            cells += max(found, 0)
            rows = max([rows + numbers.count(b""), *(int(n) for n in numbers if n and found > 0)])
            columns = max(columns, cells // max(rows, 1))
    return rows, columns


def _ods_extents(part: IO[bytes]) -> list[tuple[int, int]]:
    """Repeats count only up to the last filled cell: every ODS sheet ends in a million empty rows."""
    extents: list[tuple[int, int]] = []
    row = column = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        if tag == "table:table":
            extents.append((0, 0))
            row = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell") and extents:
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                extents[-1] = (row, max(column, extents[-1][1]))
        elif tag == "text:s":
            limits.require_at_most("spaces in a cell", int(attributes.get("text:c", 1)), 32_767)

    walk(part, start)
    return extents
