"""What a preview showed, kept beside the journal so that the write which follows does no more."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import msgspec

from pmsp.base import documents
from pmsp.base.errors import InputError
from pmsp.base.files import naming, read_bytes, write_bytes
from pmsp.base.findings import Finding
from pmsp.connectors.journal import Write
from pmsp.connectors.reports import Move, PushReport, skip

FORMAT = "pmsp-preview"
VERSION = 1


class _Shown(msgspec.Struct):
    subject: str
    moves: list[Move]


class Preview:
    """The last preview of an `action`, "push" or "undo". It binds one write: the next."""

    def __init__(self, journal: Path, action: str) -> None:
        self._path, self._action = journal.parent / f"{journal.stem}.{action}-preview.json", action

    @property
    def exists(self) -> bool:
        """Whether there is one."""
        return self._path.exists()

    def show(self, subject: str, writes: Iterable[Write], report: PushReport) -> None:
        """Enter the moves in `report`, and keep them. `subject` tells the plan or push from any other."""
        report.moves = [write.move for write in writes]
        content = {"format": FORMAT, "version": VERSION, "subject": subject, "moves": report.moves}
        # Where this fails no journal can be saved either, so no write follows.
        with suppress(OSError):
            write_bytes(self._path, documents.encode(content))

    def allowed(self, subject: str, writes: Sequence[Write], report: PushReport) -> list[Write]:
        """Those of `writes` that it showed, or all if there is none. The rest are entered in `report`.

        Raises:
            InputError: It was of another subject.
        """
        if not self.exists:
            return list(writes)
        content = read_bytes(self._path)
        with naming(self._path):
            documents.require_format(content, FORMAT, VERSION)
            shown = documents.decode(content, _Shown)
        if shown.subject != subject:
            self.forget()
            raise InputError(Finding(f"{self._action}-not-previewed"))
        moves = set(shown.moves)
        if unseen := [write.move for write in writes if write.move not in moves]:
            report.skipped += [skip(move, "was not in the preview") for move in unseen]
            report.notes.append(Finding("more-than-previewed", requests=len(unseen)))
        return [write for write in writes if write.move in moves]

    def forget(self) -> None:
        """The write has run to its end."""
        if self.exists:
            self._path.unlink()
