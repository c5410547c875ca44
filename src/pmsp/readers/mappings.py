"""Saved mappings: a planner's answers about one kind of export, kept for the next."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import msgspec

from pmsp.base import documents
from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes, write_bytes
from pmsp.readers.formats.book import Book
from pmsp.readers.options import checked
from pmsp.readers.tables.columns.header_rows import find_header
from pmsp.readers.tables.header_scores import header_score
from pmsp.values.cells import folded

FORMAT, VERSION = "pmsp-mapping", 1


class _Mapping(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    format: str
    version: int
    column: dict[str, str] = {}
    default: dict[str, str] = {}
    unit: dict[str, str] = {}
    means: dict[str, str] = {}
    critical: list[str] = []
    sheet: list[str] = []
    usage: str = ""
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""


_TABLES = ("column", "default", "unit", "means")
_LISTS = ("critical", "sheet")
_TEXTS = ("usage", "date_order", "decimal", "encoding")


def with_saved_answers(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options over those of the file that `mapping` names, if it names one. Raises `InputError`."""
    given = {name: value for name, value in options.items() if value is not None}
    if "mapping" not in given:
        return given
    path = checked({"mapping": given["mapping"]})["mapping"]
    content = read_bytes(path)
    with naming(path):
        content = documents.as_utf8(content)
        documents.require_format(content, FORMAT, VERSION)
        mapping = documents.decode(content, _Mapping)
        saved = {name: value for name in (*_TABLES, *_LISTS, *_TEXTS) if (value := getattr(mapping, name))}
        old = checked(saved)
    new = checked({name: given[name] for name in _TABLES if name in given})
    if "column" in old and "column" in new:
        # A header that is given anew leaves the field that it had.
        taken = {folded(title) for title in new["column"].values() if title}
        old["column"] = {field: title for field, title in old["column"].items() if folded(title) not in taken}
    if "means" in old and "means" in new:
        # A text that is answered anew, for no one column, loses its earlier answers.
        texts = tuple(f":{text}" for text in new["means"])
        old["means"] = {key: meant for key, meant in old["means"].items() if not key.endswith(texts)}
    return saved | given | {name: old[name] | new[name] for name in new.keys() & old.keys()}


def save_answers(path: PathLike, options: Mapping[str, Any], date_order: str) -> None:
    """Writes the reading options as a mapping, with the order of dates that the file itself proved.

    Raises:
        InputError: Another kind of file is there, or the mapping cannot be written.
    """
    if Path(path).is_file() and FORMAT.encode() not in read_bytes(path)[:200]:
        raise InputError(f"{path}: this file is no mapping, and is not written over: choose another name")
    answers = checked({name: options.get(name) for name in (*_TABLES, *_LISTS)})
    answers |= {name: str(options[name]) for name in _TEXTS if name in options} | {"date_order": date_order}
    content = msgspec.json.format(msgspec.json.encode(_Mapping(FORMAT, VERSION, **answers)))
    try:
        write_bytes(path, content + b"\n")
    except OSError as error:
        raise InputError(f"{path}: cannot write the file: {error.strerror}") from None


def shape_of(book: Book) -> str:
    """A key that is the same for files with the same headers, whatever their order and their rows."""
    sheets = [sheet for sheet in book.sheets if any(cell != "" for row in sheet.rows for cell in row)]
    headers = [find_header(sheet, {}).titles for sheet in sheets if not sheet.hidden]
    # A cover sheet changes with each export.
    tables = [titles for titles in headers if header_score(titles, {})[1] > 1] or headers
    names = sorted({"\t".join(sorted(folded(title) for title in titles if title)) for titles in tables})
    return hashlib.sha256("\n".join(names).encode(errors="replace")).hexdigest()[:16]
