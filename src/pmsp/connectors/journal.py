"""The file that holds each date we wrote, and what was there before."""

from collections import defaultdict
from pathlib import Path
from typing import Self

import msgspec

from pmsp.base import documents
from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, naming, read_bytes, write_bytes
from pmsp.connectors.reports import Move
from pmsp.connectors.system import DateFields, Record, System

FORMAT = "pmsp-journal"
VERSION = 1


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
    """All that was written for one plan, in however many runs.

    Attributes:
        plan: A digest of the plan's dates.
        writes: Those that follow the plan.
        reversals: Those that put the old dates back.
        undone: An undo ran to its end.
    """

    plan: str
    writes: list[Write] = []
    reversals: list[Write] = []
    undone: bool = False


class _Document(msgspec.Struct, kw_only=True):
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
            if (saved.system, saved.url, saved.database) != (system.name, system.url, system.database):
                raise InputError(
                    f"this journal is of {saved.system}'s database '{saved.database}' at {saved.url}, not "
                    f"'{system.database}' at {system.url}. Give that address, or another journal"
                )
        return cls(Path(path), saved)

    def save(self) -> None:
        """Write the file, whole or not at all."""
        content = {"format": FORMAT, "version": VERSION} | msgspec.structs.asdict(self._document)
        write_bytes(self.path, documents.encode(content))

    def settle(self, record: Record) -> None:
        """Note a write that reached the record, though its answer did not reach us."""
        for write in self._writes[record.id]:
            if not write.new_version and write.after == record.fields and write.old_version != record.version:
                write.new_version = record.version

    def only_we_changed(self, record: Record, since: str) -> bool:
        """Whether the record is still at the version `since`, but for writes that this journal holds."""
        reached, writes = {since}, self._writes[record.id]
        while more := {each.new_version for each in writes if each.old_version in reached} - reached - {""}:
            reached |= more
        return record.version in reached
