"""The file that holds each date we wrote, and what was there before.

In version 1 a push held all the runs of one plan, and had neither `made` nor `finished`.
"""

import hashlib
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Self

import msgspec

from pmsp.base import documents
from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes, write_bytes
from pmsp.connectors.reports import Move
from pmsp.connectors.system import DateFields, Record, System
from pmsp.connectors.web import place_of

FORMAT = "pmsp-journal"
VERSION = 2


class Write(msgspec.Struct, kw_only=True):
    """One write, which is saved before it is sent.

    Attributes:
        move: The record and its days.
        before: Its date fields as they were.
        after: What is written.
        old_version: The record's version before.
        new_version: That after. Empty if the write was not made, or was cut off.
    """

    move: Move
    before: DateFields
    after: DateFields
    old_version: str
    new_version: str = ""


class Push(msgspec.Struct, kw_only=True):
    """What one run wrote, with the runs that finished it if it was cut off.

    Attributes:
        plan: A digest of the plan's dates.
        made: When it began, by this computer's clock.
        finished: It ran to its end.
        writes: Those that follow the plan.
        reversals: Those that put the old dates back.
        undone: An undo ran to its end.
    """

    plan: str
    made: datetime | None = None
    finished: bool = False
    writes: list[Write] = []
    reversals: list[Write] = []
    undone: bool = False


class _Document(msgspec.Struct, kw_only=True):
    version: int = 1
    system: str
    url: str
    database: str
    pushes: list[Push]


class Journal:
    """The pushes to one database, oldest first."""

    def __init__(self, path: Path, document: _Document) -> None:
        self.path, self._document, self.pushes = path, document, document.pushes
        self._writes: dict[str, list[Write]] = defaultdict(list)
        for push in self.pushes:
            if document.version == 1:
                push.finished = all(write.new_version for write in push.writes)
            for write in push.writes + push.reversals:
                self._writes[write.move.record_id].append(write)

    @classmethod
    def open(cls, path: PathLike, system: System) -> Self:
        """The journal at `path`, or an empty one if there is no such file.

        Raises:
            InputError: The file is no journal, or that of another database.
        """
        if not Path(path).exists():
            return cls(
                Path(path), _Document(system=system.name, url=system.url, database=system.database, pushes=[])
            )
        content = read_bytes(path)
        with naming(path):
            content = documents.as_utf8(content)
            documents.require_format(content, FORMAT, VERSION)
            saved = documents.decode(content, _Document)
            if _identity(saved.system, saved.url, saved.database) != _identity(
                system.name, system.url, system.database
            ):
                raise InputError(
                    f"this journal is of {saved.system}'s database '{saved.database}' at {saved.url}, not "
                    f"'{system.database}' at {system.url}. Give that address, or another journal"
                )
        return cls(Path(path), saved)

    def save(self) -> None:
        """Write the file, whole or not at all."""
        content = {"format": FORMAT} | msgspec.structs.asdict(self._document) | {"version": VERSION}
        write_bytes(self.path, documents.encode(content))

    def in_force(self) -> list[Push]:
        """The pushes that have not been undone, oldest first."""
        return [push for push in self.pushes if push.writes and not push.undone]

    def push_of(self, plan: str) -> Push:
        """The last push if it is of that plan and was cut off; else a new one, not yet entered."""
        for last in self.pushes[-1:]:
            if last.plan == plan and not (last.finished or last.reversals or last.undone):
                return last
        return Push(plan=plan, made=datetime.now().astimezone().replace(microsecond=0))

    def settle(self, record: Record) -> None:
        """Note a write that reached the record, though its answer did not reach us."""
        for write in self._writes[record.id]:
            if not write.new_version and write.after == record.fields and write.old_version != record.version:
                write.new_version = record.version

    def but_for_us(self, record: Record) -> set[str]:
        """The record's version, and each from which only writes that this journal holds have led to it."""
        reached, writes = {record.version}, self._writes[record.id]
        while more := {each.old_version for each in writes if each.new_version in reached} - reached:
            reached |= more
        return reached


def journal_in(folder: PathLike, system: System) -> Path:
    """The journal of that database among those in `folder`, or else a name for it.

    Of several, it is the last one used that has a push to undo.
    """
    found = []
    for path in Path(folder).glob("*.json"):
        with suppress(InputError):
            found.append((bool(Journal.open(path, system).in_force()), path.stat().st_mtime, path))
    name = hashlib.sha256(_identity(system.name, system.url, system.database).encode()).hexdigest()[:16]
    return max(found)[2] if found else Path(folder, f"{system.name.lower()}-{name}.json")


def _identity(system: str, url: str, database: str) -> str:
    return f"{system} {place_of(url)} {database}"
