"""Sites: a job list that is kept up to date, with its answers and its tables. The routes call one a list."""

import json
import sqlite3
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, NamedTuple

import msgspec

from pmsp.app.refusals import NotFoundError
from pmsp.app.store import history
from pmsp.app.store.database import Database, claim, row_of

Options = dict[str, Any]

LIST = "list"


class Contents(msgspec.Struct, frozen=True):
    """All that a site holds at one step of its history.

    Attributes:
        files: The id of its job list under `LIST`, and that of each further table under the table's name.
        reading: The answers on how to read the list, with the corrections of its cells.
        origin: The system that gave the list, if one did.
    """

    files: dict[str, int] = {}
    reading: Options = {}
    origin: Options | None = None

    def json(self) -> str:
        """As the database holds it."""
        return msgspec.json.encode(self).decode()


class NewFile(NamedTuple):
    """A file to keep."""

    name: str
    content: bytes


@dataclass(frozen=True)
class Site:
    """A site as it stands. `file_name` is that of its present list, and `updated` when that came."""

    id: int
    name: str
    added: str
    revision: int
    contents: Contents
    file_name: str
    updated: str


@dataclass(frozen=True)
class SiteChange:
    """New `files` for a site, where None takes one away, and its new `reading` or `origin` if it has one."""

    site: Site
    files: dict[str, NewFile | None] = field(default_factory=dict)
    reading: Options | None = None
    origin: Options | None = None

    def write(self, connection: sqlite3.Connection, serial: int, label: str) -> None:
        """Add it as a step. Raises `StaleError` if the site has changed since it was read."""
        old = self.site.contents
        claim(connection, "list", self.site.id, self.site.revision)
        files = {name: number for name, number in old.files.items() if name not in self.files}
        files |= {name: _keep(connection, self.site.id, file) for name, file in self.files.items() if file}
        new = Contents(
            files, old.reading if self.reading is None else self.reading, self.origin or old.origin
        )
        history.SCENARIOS.drop_undone(connection, self.site.id)
        history.SITES.add(connection, self.site.id, serial, label, contents=new.json())


class Sites:
    """The stored sites.

    A method raises `NotFoundError` for an unknown id. One that changes a site raises `StaleError` if that
    has changed since it was read.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, name: str, file: NewFile, reading: Options, origin: Options | None) -> Site:
        """Keep a new site with its first list."""
        with self._database.changing() as connection:
            (number,) = connection.execute(
                "INSERT INTO lists (name, added) VALUES (?, ?) RETURNING id", [name, _now()]
            ).fetchone()
            contents = Contents({LIST: _keep(connection, number, file)}, reading, origin)
            history.SITES.add(connection, number, 0, "", contents=contents.json())
            return _stored(connection, number)

    def all(self) -> list[Site]:
        """Every site, the newest first."""
        with self._database.reading() as connection:
            rows = connection.execute("SELECT id FROM lists ORDER BY id DESC").fetchall()
            return [_stored(connection, number) for (number,) in rows]

    def get(self, site_id: int) -> Site:
        """One site."""
        with self._database.reading() as connection:
            return _stored(connection, site_id)

    def earlier(self, site: Site) -> Contents | None:
        """What the site held before its present list came, if undo still reaches that."""
        with self._database.reading() as connection:
            row = connection.execute(
                "SELECT contents FROM site_steps JOIN lists ON id = list_id WHERE id = ? AND number < step "
                "AND json_extract(contents, '$.files.list') != ? ORDER BY number DESC",
                [site.id, site.contents.files[LIST]],
            ).fetchone()
        return msgspec.json.decode(row[0], type=Contents) if row else None

    def file_name(self, file_id: int) -> str:
        """The name under which a file came."""
        return str(self._of_file("name", file_id))

    def content(self, file_id: int) -> bytes:
        """A file as it came."""
        return bytes(self._of_file("content", file_id))

    def record(self, change: SiteChange, label: str) -> Site:
        """Make a change that undo can take back."""
        with self._database.changing() as connection:
            change.write(connection, history.next_serial(connection), label)
            history.tidy(connection, change.site.id)
            return _stored(connection, change.site.id)

    def rename(self, site: Site, name: str) -> Site:
        """Give it another name."""
        with self._database.changing() as connection:
            claim(connection, "list", site.id, site.revision)
            connection.execute("UPDATE lists SET name = ? WHERE id = ?", [name, site.id])
            return _stored(connection, site.id)

    def delete(self, site: Site) -> None:
        """Delete the site with all that it holds."""
        with self._database.changing() as connection:
            claim(connection, "list", site.id, site.revision)
            connection.execute("DELETE FROM scenarios WHERE list_id = ?", [site.id])
            connection.execute("DELETE FROM lists WHERE id = ?", [site.id])

    def remember(self, shape: str, reading: Options | None = None, date_order: str = "") -> None:
        """Keep answers, or the order of dates that a file proved, for the next file of that shape."""
        with self._database.changing() as connection:
            connection.execute("INSERT OR IGNORE INTO answers (shape, reading) VALUES (?, '{}')", [shape])
            connection.execute(
                "UPDATE answers SET reading = coalesce(?, reading), "
                "date_order = coalesce(nullif(?, ''), date_order) WHERE shape = ?",
                [None if reading is None else json.dumps(reading), date_order, shape],
            )

    def remembered(self, shape: str) -> tuple[Options, str]:
        """What `remember` was last given for that shape."""
        with self._database.reading() as connection:
            row = connection.execute("SELECT * FROM answers WHERE shape = ?", [shape]).fetchone()
        return (json.loads(row["reading"]), row["date_order"]) if row else ({}, "")

    def _of_file(self, column: str, file_id: int) -> Any:
        with self._database.reading() as connection:
            row = connection.execute(f"SELECT {column} FROM files WHERE id = ?", [file_id]).fetchone()
        if row is None:
            raise NotFoundError("There is no such file. Its site may have been deleted.")
        return row[0]


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def _keep(connection: sqlite3.Connection, site_id: int, file: NewFile) -> int:
    insert = "INSERT INTO files (list_id, name, added, content) VALUES (?, ?, ?, ?) RETURNING id"
    return int(connection.execute(insert, [site_id, file.name, _now(), file.content]).fetchone()[0])


def _stored(connection: sqlite3.Connection, site_id: int) -> Site:
    row = row_of(connection, "list", site_id)
    contents = msgspec.json.decode(history.SITES.near(connection, site_id)[0]["contents"], type=Contents)
    file = connection.execute("SELECT name, added FROM files WHERE id = ?", [contents.files[LIST]]).fetchone()
    return Site(row["id"], row["name"], row["added"], row["revision"], contents, *file)
