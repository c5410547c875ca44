"""Putting back the dates that a push replaced."""

from pathlib import Path
from typing import NamedTuple

import msgspec

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike
from pmsp.base.wording import counted, day
from pmsp.connectors.journal import Journal, Push, Write
from pmsp.connectors.preview import Preview
from pmsp.connectors.reports import PushReport, skip
from pmsp.connectors.sending import Watcher, send
from pmsp.connectors.system import Record, System


class _Undo(NamedTuple):
    push: Push
    reversals: list[Write]
    report: PushReport


def undo_push(
    system: System, *, journal: PathLike, apply: bool = False, progress: Watcher | None = None
) -> PushReport:
    """Put back the dates from before the last push that has any left to put back.

    A record that was changed or done since the push is skipped. An undo that was cut off can be made again.

    Args:
        system: The one that was pushed to.
        journal: The file that `push_plan` saved.
        apply: Write the dates: after a preview, only those that it showed. Without it this is a preview,
            and nothing is written to the system or the journal.
        progress: Is called after each batch with the number of records dealt with, and their total.

    Raises:
        InputError: The journal is missing or of another database, or the preview was of another push.
        ConnectorError: The system cannot be reached, or does not accept the key.
    """
    if not Path(journal).exists():
        raise InputError(f"{journal}: there is no such journal, so there is nothing to undo")
    book = Journal.open(journal, system)
    preview, in_force = Preview(book.path, "undo"), book.in_force()
    if not in_force:
        return PushReport(applied=apply, notes=["Every push in the journal has been undone."])
    tried: list[_Undo] = []
    for push in reversed(in_force):
        tried.append(last := _undo_of(push, system, book, PushReport(applied=apply)))
        # Unless it was shown, an undo that only lacked its last answer must not run on into another push.
        if last.reversals or (apply and last.report.in_place and not preview.exists):
            break
    push, reversals, report = last if last.reversals else tried[0]
    subject = str([each is push for each in book.pushes].index(True))
    if apply:
        allowed = preview.allowed(subject, reversals, report)
        send(system, allowed, book, push.reversals, report, progress)
        for each in tried:
            each.push.undone = each.push is not push or not (report.refused or allowed != reversals)
        book.save()
        preview.forget()
    else:
        preview.show(subject, reversals, report)
    if reversals and push.made:
        report.notes.append(f"This is the push of {day(push.made)}, {push.made:%H:%M}.")
    if reversals and len(tried) > 1:
        later = counted(len(tried) - 1, "later push", "later pushes")
        report.notes.append(f"Nothing is left to take back of {later}.")
    if len(tried) < len(in_force):
        report.notes.append("The journal also holds an earlier push, which a further undo would take back.")
    return report


def _undo_of(push: Push, system: System, book: Journal, report: PushReport) -> _Undo:
    latest = {write.move.record_id: write for write in push.writes}
    records = system.read(latest)
    reversals = (_reversal(write, records.get(name), book, report) for name, write in latest.items())
    return _Undo(push, [each for each in reversals if each], report)


def _reversal(write: Write, record: Record | None, book: Journal, report: PushReport) -> Write | None:
    """The write that takes `write` back; or else the record is entered in the report."""
    move = write.move
    if record is None:
        report.skipped.append(skip(move, "was deleted, or is hidden from this user"))
        return None
    book.settle(record)
    if record.fields == write.before:
        report.in_place += 1
    elif record.closed:
        report.skipped.append(skip(move, "was done or cancelled since the push"))
    elif record.fields != write.after or write.new_version not in book.but_for_us(record):
        report.skipped.append(skip(move, "was changed since the push"))
    else:
        back = msgspec.structs.replace(move, old=move.new, new=move.old)
        return Write(move=back, before=write.after, after=write.before, old_version=record.version)
    return None
