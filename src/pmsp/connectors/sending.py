"""Writing dates one record at a time, under the cover of a journal."""

from collections.abc import Callable, Sequence

from pmsp.connectors.journal import Journal, Write
from pmsp.connectors.reports import Move, PushReport, Skip
from pmsp.connectors.system import ConnectorError, RefusedError, System

# Is given how many records have been dealt with, and how many there are.
Watcher = Callable[[int, int], object]


def skip(move: Move, reason: str) -> Skip:
    """That `move` is not made, and why."""
    return Skip(move.asset, move.job, move.record_id, reason)


def send(
    system: System,
    writes: Sequence[Write],
    journal: Journal,
    page: list[Write],
    report: PushReport,
    progress: Watcher | None,
) -> None:
    """Add `writes` to that `page` of the journal, save it, then make them and enter each in `report`.

    The journal is saved again at the end, however that comes.

    Raises:
        ConnectorError: The connection failed. The message says how far it got.
    """
    # A run that was cut off left its intentions here, and these replace them.
    again = {write.move.record_id for write in writes}
    page[:] = [old for old in page if old.new_version or old.move.record_id not in again] + list(writes)
    journal.save()
    try:
        for done, write in enumerate(writes, 1):
            if not _make(system, write, report):
                page.remove(write)
            if progress:
                progress(done, len(writes))
    except ConnectorError as error:
        raise ConnectorError(
            f"{error}. Stopped after {len(report.moves):,} of {len(writes):,} dates: do the same again "
            "to finish, and nothing is doubled or lost"
        ) from None
    finally:
        journal.save()


def _make(system: System, write: Write, report: PushReport) -> bool:
    record_id = write.move.record_id
    # A long push gives people time to edit, so each record gets a last look.
    record = system.read([record_id]).get(record_id)
    if record is None or record.version != write.old_version:
        report.skipped.append(skip(write.move, "was changed while the dates were being written"))
        return False
    try:
        system.write(record_id, write.after)
    except RefusedError as error:
        report.refused.append(skip(write.move, f"was not written: {error}"))
        return False
    record = system.read([record_id]).get(record_id)
    if record is None or record.fields != write.after:
        report.refused.append(skip(write.move, f"did not keep its new date: look at it in {system.name}"))
    else:
        write.new_version = record.version
        report.moves.append(write.move)
    return True
