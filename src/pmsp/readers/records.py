"""JSON records as a table: a list of objects, maybe inside a wrapper, or one object a line."""

import json
from collections.abc import Iterator
from typing import Any

from pmsp.errors import InputError
from pmsp.readers.book import Book, Sheet, require_table_size
from pmsp.readers.cells import Cell

Record = dict[str, Any]

_WRAPPER_DEPTH = 3


def parse_json(text: str) -> Any:
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data" or not text.lstrip().startswith("{"):
                raise
            return json.loads("[" + ",\n".join(filter(str.strip, text.split("\n"))) + "]")
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("the JSON holds a number with too many digits") from None


def record_lists(document: Any) -> list[tuple[str, list[Record]]]:
    """Each list of records with its key. An object that holds none is itself the only record."""
    return list(_lists_in(document)) or list(_lists_in([document]))


def _lists_in(document: Any, name: str = "", depth: int = 0) -> Iterator[tuple[str, list[Record]]]:
    if isinstance(document, list) and any(isinstance(item, dict) for item in document):
        if odd := [number for number, item in enumerate(document, 1) if not isinstance(item, dict)]:
            raise InputError(f"record {odd[0]} is not an object")
        yield name, document
    elif isinstance(document, dict) and depth < _WRAPPER_DEPTH:
        for key, value in document.items():
            yield from _lists_in(value, f"{name}.{key}".lstrip("."), depth + 1)


def read_records(text: str) -> Book:
    sheets = []
    for name, records in record_lists(parse_json(text)):
        keys = list(dict.fromkeys(key for record in records for key in record))
        require_table_size(len(records), len(keys), len(records) * len(keys))
        rows = [[_cell(record.get(key)) for key in keys] for record in records]
        sheets.append(Sheet(name, [list(keys), *rows], list(range(len(rows) + 1))))
    return Book(kind="json", sheets=sheets, content=text.encode(errors="replace"))


def _cell(value: Any) -> Cell:
    if isinstance(value, dict):
        value = next((value[key] for key in ("name", "display_name", "title", "id") if key in value), None)
    if isinstance(value, list):
        # Odoo gives a related record as [id, name].
        related = [type(item) for item in value] == [int, str]
        value = value[1] if related else ", ".join(str(v) for v in value if not isinstance(v, list | dict))
    if isinstance(value, str):
        return value.encode(errors="replace").decode()  # JSON can spell half a character
    # Odoo also gives false for anything that is empty.
    return value if isinstance(value, int | float) and value is not False else ""
