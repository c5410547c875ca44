"""The job lists that were dropped in, and the answers on how to read them."""

import json
import sqlite3
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from pmsp.app.store.database import Database, claim, row_of

Options = dict[str, Any]


@dataclass(frozen=True)
class StoredList:
    """A file as it came, with the options for `reading` it, and its `origin` if a system gave it."""

    id: int
    file_name: str
    added: str
    reading: Options
    origin: Options | None
    revision: int


class Lists:
    """The stored lists. A method that takes an id raises `NotFoundError` for an unknown one."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, file_name: str, content: bytes, origin: Options | None) -> StoredList:
        """Keep a new list."""
        added = datetime.now(UTC).isoformat(timespec="seconds")
        with self._database.changing() as connection:
            row = connection.execute(
                "INSERT INTO lists (file_name, added, reading, origin) VALUES (?, ?, '{}', ?) RETURNING *",
                [file_name, added, origin and json.dumps(origin)],
            ).fetchone()
            connection.execute("INSERT INTO files VALUES (?, ?)", [row["id"], content])
        return _stored(row)

    def all(self) -> list[StoredList]:
        """Every list, the newest first."""
        with self._database.reading() as connection:
            return [_stored(row) for row in connection.execute("SELECT * FROM lists ORDER BY id DESC")]

    def get(self, list_id: int) -> StoredList:
        """One list."""
        with self._database.reading() as connection:
            return _stored(row_of(connection, "list", list_id))

    def content(self, list_id: int) -> bytes:
        """The file as it came."""
        with self._database.reading() as connection:
            row_of(connection, "list", list_id)
            (content,) = connection.execute(
                "SELECT content FROM files WHERE list_id = ?", [list_id]
            ).fetchone()
        return bytes(content)

    def answer(self, list_id: int, revision: int, reading: Options, shape: str) -> None:
        """Set how the list is read, and remember that for its `shape`. Raises `StaleError`."""
        with self._database.changing() as connection:
            claim(connection, "list", list_id, revision)
            connection.execute("UPDATE lists SET reading = ? WHERE id = ?", [json.dumps(reading), list_id])
            connection.execute("REPLACE INTO answers VALUES (?, ?)", [shape, json.dumps(reading)])

    def remembered(self, shape: str) -> Options:
        """The last answers for a file of this shape, or none."""
        with self._database.reading() as connection:
            row = connection.execute("SELECT reading FROM answers WHERE shape = ?", [shape]).fetchone()
        return dict(json.loads(row[0])) if row else {}

    def delete(self, list_id: int, revision: int) -> None:
        """Delete the list with its scenarios and plans. Raises `StaleError`."""
        with self._database.changing() as connection:
            claim(connection, "list", list_id, revision)
            connection.execute("DELETE FROM scenarios WHERE list_id = ?", [list_id])
            connection.execute("DELETE FROM lists WHERE id = ?", [list_id])


def _stored(row: sqlite3.Row) -> StoredList:
    origin = json.loads(row["origin"] or "null")
    return StoredList(
        row["id"], row["file_name"], row["added"], json.loads(row["reading"]), origin, row["revision"]
    )
