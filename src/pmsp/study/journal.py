"""Finished work, saved as it arrives. SQLite's transactions and keys mean nothing is lost or doubled."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Generic, TypeVar

import msgspec

import pmsp
from pmsp.base.errors import InputError
from pmsp.base.findings import Finding
from pmsp.base.wording import listed

R = TypeVar("R")

FILE_NAME = "journal.sqlite"

_SCHEMA = """
CREATE TABLE IF NOT EXISTS settings (json BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS results (
    task TEXT, run INTEGER, json BLOB NOT NULL, PRIMARY KEY (task, run)
) WITHOUT ROWID;
"""


class Journal(Generic[R]):
    """Results of one type, keyed by task and run. `open_journal` makes one."""

    def __init__(self, database: sqlite3.Connection, kind: type[R]) -> None:
        self._database = database
        self._decoder = msgspec.json.Decoder(kind)

    def save(self, results: Iterable[tuple[str, int, R]]) -> None:
        """Keep each (task, run, result), all or none. A result replaces an earlier one of the same run."""
        rows = [(task, run, msgspec.json.encode(result)) for task, run, result in results]
        with self._database:
            self._database.executemany("INSERT OR REPLACE INTO results VALUES (?, ?, ?)", rows)

    def results(self, task: str) -> dict[int, R]:
        """The task's saved results by run, in order."""
        rows = self._database.execute("SELECT run, json FROM results WHERE task = ? ORDER BY run", (task,))
        return {run: self._decoder.decode(json) for run, json in rows}

    def count(self) -> int:
        """How many results are saved."""
        return int(self._database.execute("SELECT count(*) FROM results").fetchone()[0])


@contextmanager
def open_journal(folder: Path, settings: Mapping[str, object], kind: type[R]) -> Iterator[Journal[R]]:
    """Start the folder's journal, or go on with it if it was made under the same settings and release.

    Raises:
        InputError: It was made under others, is damaged, or is held by another command.
    """
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / FILE_NAME
    try:
        with closing(sqlite3.connect(path, timeout=0)) as database:
            # Held until we close or die, which keeps a second command out of the folder.
            database.executescript(f"PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; {_SCHEMA} COMMIT;")
            _require_same(database, folder, {**settings, "release": pmsp.__version__})
            yield Journal(database, kind)
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY:
            raise InputError(f"{folder}: another pmsp-fast command is working in this folder") from None
        raise InputError(f"{path}: cannot use the saved work: {error}") from None


def _require_same(database: sqlite3.Connection, folder: Path, settings: Mapping[str, object]) -> None:
    encoded = msgspec.json.encode(settings)
    saved = database.execute("SELECT json FROM settings WHERE EXISTS (SELECT * FROM results)").fetchone()
    if saved is None:
        with database:
            database.execute("DELETE FROM settings")
            database.execute("INSERT INTO settings VALUES (?)", (encoded,))
        return
    before, now = msgspec.json.decode(saved[0]), msgspec.json.decode(encoded)
    names = ["command"] if before.get("command") != now.get("command") else list(before | now)
    changes = [
        f"{name} was {_shown(before.get(name))} and is now {_shown(now.get(name))}"
        for name in names
        if before.get(name) != now.get(name)
    ]
    if changes:
        raise InputError(Finding("other_settings", folder=str(folder), changes=changes))


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return listed([str(item) for item in value], most=12) or "empty"
    return "not set" if value is None else str(value)
