"""Putting back the dates that a push replaced."""

from pathlib import Path

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike
from pmsp.connectors.journal import Journal, Write
from pmsp.connectors.reports import Move, PushReport
from pmsp.connectors.sending import Watcher, send, skip
from pmsp.connectors.system import Record, System


def undo_push(
    system: System, *, journal: PathLike, apply: bool = False, progress: Watcher | None = None
) -> PushReport:
    """Put back the dates from before the last plan that was pushed; once that is done, the plan before it.

    A record that was changed or done since the push is skipped. An undo that was cut off can be made again.

    Args:
        system: The one that was pushed to.
        journal: The file that `push_plan` saved.
        apply: Write the dates. Without it nothing is written, to the system or the journal.
        progress: Is called after each record with the number dealt with, and their total.

    Raises:
        InputError: The journal is missing, or is of another database.
        ConnectorError: The system cannot be reached, or does not accept the key.
    """
    if not Path(journal).exists():
        raise InputError(f"{journal}: there is no such journal, so there is nothing to undo")
    book, report = Journal.open(journal, system), PushReport(applied=apply)
    in_force = [push for push in book.pushes if push.writes and not push.undone]
    if not in_force:
        report.notes.append("Every push in the journal has been undone.")
        return report
    push = in_force.pop()
    records = system.read({write.move.record_id for write in push.writes})
    latest = {write.move.record_id: write for write in push.writes}
    reversals = [
        each for name, write in latest.items() if (each := _reversal(write, records.get(name), book, report))
    ]
    if apply:
        send(system, reversals, book, push.reversals, report, progress)
        push.undone = not report.refused
        book.save()
    else:
        report.moves = [write.move for write in reversals]
    if in_force:
        report.notes.append("The journal also holds an earlier push, which a further undo would take back.")
    return report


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
    elif record.fields != write.after or not book.only_we_changed(record, write.new_version):
        report.skipped.append(skip(move, "was changed since the push"))
    else:
        back = Move(move.asset, move.job, move.record_id, move.new, move.old)
        return Write(move=back, before=write.after, after=write.before, old_version=record.version)
    return None
