"""JSON records as a table: a list of objects, maybe inside a wrapper, or one object a line."""

import json
from collections.abc import Iterator
from typing import Any

from pmsp.base import limits
from pmsp.base.errors import InputError
from pmsp.readers.formats.book import MOST_PARTS, Book, Sheet, require_table_size
from pmsp.readers.tables.fields import FLAG_FIELDS
from pmsp.readers.tables.headers import read_header
from pmsp.values.cells import Cell

Record = dict[str, Any]
# For each column, the object and the key that hold its cell.
Slots = dict[str, tuple[Record, str]]

_WRAPPER_DEPTH = 3
_NAME_KEYS = ("name", "display_name", "title")


def parse_json(text: str) -> Any:
    """One document, or a list if there is an object on each line. Raises `InputError`."""
    limits.require_at_most("JSON objects and lists", text.count("{") + text.count("["), MOST_PARTS)
    limits.require_at_most("JSON values", text.count(","), limits.TABLE_CELLS)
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


def rows_of(records: list[Record]) -> Iterator[tuple[int, Record, Slots]]:
    """Each row's record number, innermost record and cells. A list of tasks gives a row for each."""
    for number, record in enumerate(records, 1):
        own = _slots(record)
        lists = (value for value in record.values() if isinstance(value, list) and value)
        tasks = next((each for each in lists if all(map(_has_interval, each))), None)
        if tasks is None or _has_interval(record):
            yield number, record, own
        else:
            yield from ((number, task, own | _slots(task)) for task in tasks)


def _slots(record: Record) -> Slots:
    """An object with no name of its own is spread out, as in schedule.frequency."""
    slots: Slots = {}
    for key, value in record.items():
        if isinstance(value, dict) and value.keys().isdisjoint(_NAME_KEYS) and len(value) > 1:
            slots |= {f"{key}.{inner}": (value, inner) for inner in value}
        else:
            slots[key] = record, key
    return slots


def _has_interval(record: Any) -> bool:
    return isinstance(record, dict) and any("interval" in read_header(key).ranks for key in _slots(record))


def read_records(text: str) -> Book:
    """A sheet for each list of records, with the keys as its first row. Raises `InputError`."""
    sheets = []
    for name, records in record_lists(parse_json(text)):
        keys: dict[str, None] = {}
        numbers, cells = [0], []
        for number, _, slots in rows_of(records):
            keys |= dict.fromkeys(slots)
            require_table_size(len(numbers), len(keys), len(numbers) * len(keys))
            numbers.append(number)
            cells.append({title: _cell(owner[key]) for title, (owner, key) in slots.items()})
        rows = [[row.get(key, "") for key in keys] for row in cells]
        for column, key in enumerate(keys):
            _settle_false(key, column, rows)
        sheets.append(Sheet(name, [list(keys), *rows], numbers))
    return Book(kind="json", sheets=sheets, content=text.encode(errors="replace"))


def _cell(value: Any) -> Cell:
    if isinstance(value, dict):
        value = next((value[key] for key in (*_NAME_KEYS, "id") if key in value), None)
    if isinstance(value, list):
        # Odoo gives a related record as [id, name].
        related = [type(item) for item in value] == [int, str]
        value = value[1] if related else ", ".join(str(v) for v in value if not isinstance(v, list | dict))
    if isinstance(value, str):
        return value.encode(errors="replace").decode()  # JSON can spell half a character
    return value if isinstance(value, int | float) else ""


def _settle_false(key: str, column: int, rows: list[list[Cell]]) -> None:
    """False is an answer among other answers. Elsewhere it is how Odoo gives anything that is empty."""
    if not (false := [row for row in rows if row[column] is False]):
        return
    others = {row[column] for row in rows if row[column] is not False} - {""}
    named = read_header(key).ranks.keys()
    if all(each is True for each in others) and (others or not named.isdisjoint({"status", *FLAG_FIELDS})):
        return
    for row in false:
        row[column] = ""
