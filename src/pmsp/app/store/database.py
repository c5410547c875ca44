"""Opening the database, bringing it up to date, and changing it whole or not at all."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import resources
from pathlib import Path

from pmsp import InputError
from pmsp.app.refusals import NotFoundError, StaleError
from pmsp.base.findings import Finding

FILE_NAME = "app.sqlite"
# Script n takes the schema from version n to n + 1. A released script never changes.
_UPGRADES = ("schema.sql", "sites.sql")
VERSION = len(_UPGRADES)
_NOUNS = {"list": "site", "scenario": "scenario"}
_APPLICATION_ID = int.from_bytes(b"PMSP")


class Database:
    """The app's SQLite file in `folder`, which is made if it is missing. Any thread may use it.

    Raises:
        InputError: The file is not the app's, is damaged, or comes from a later release.
    """

    def __init__(self, folder: Path) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._path = folder / FILE_NAME
        try:
            self._upgrade()
        except sqlite3.DatabaseError as error:
            raise InputError(Finding("app_data_unreadable", path=str(self._path), cause=str(error))) from None

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """A connection that sees one state of the database throughout."""
        with self._connected() as connection:
            connection.execute("BEGIN")
            yield connection

    @contextmanager
    def changing(self) -> Iterator[sqlite3.Connection]:
        """A transaction, which is on the disk when the block ends, and is dropped if it raises."""
        with self._connected() as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield connection
            connection.execute("COMMIT")

    @contextmanager
    def _connected(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._path, timeout=60, isolation_level=None)) as connection:
            connection.row_factory = sqlite3.Row
            connection.executescript("PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL;")
            yield connection

    def _upgrade(self) -> None:
        with self._connected() as connection:
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            (owner,) = connection.execute("PRAGMA application_id").fetchone()
            if owner != _APPLICATION_ID and connection.execute("SELECT 1 FROM sqlite_master").fetchone():
                raise sqlite3.DatabaseError("it belongs to another program")
            if version > VERSION:
                raise InputError(
                    f"{self._path}: the data has schema version {version} and this release reads up to "
                    f"{VERSION}; upgrade pmsp-fast"
                )
            for reached, name in enumerate(_UPGRADES[version:], version + 1):
                script = (resources.files(__package__) / name).read_text(encoding="utf-8")
                # auto_vacuum gives the room of deleted lists and plans back.
                connection.executescript(
                    f"PRAGMA auto_vacuum = FULL; BEGIN IMMEDIATE; {script}; PRAGMA user_version = {reached};"
                    f"PRAGMA application_id = {_APPLICATION_ID}; COMMIT;"
                )


def row_of(connection: sqlite3.Connection, kind: str, number: int) -> sqlite3.Row:
    """The "list" or "scenario" with that id. Raises `NotFoundError`."""
    found: sqlite3.Row | None = connection.execute(f"SELECT * FROM {kind}s WHERE id = ?", [number]).fetchone()
    if found is None:
        raise NotFoundError(f"There is no such {_NOUNS[kind]}. It may have been deleted.")
    return found


def claim(connection: sqlite3.Connection, kind: str, number: int, revision: int) -> sqlite3.Row:
    """As `row_of`, and count a change to it. Raises `StaleError` unless it is at `revision`."""
    row = row_of(connection, kind, number)
    if row["revision"] != revision:
        raise StaleError(_NOUNS[kind])
    connection.execute(f"UPDATE {kind}s SET revision = revision + 1 WHERE id = ?", [number])
    return row
