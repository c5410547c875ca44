"""Writing dates a batch at a time, under the cover of a journal."""

from collections.abc import Callable, Sequence

from pmsp.connectors.journal import Journal, Write
from pmsp.connectors.reports import PushReport, skip
from pmsp.connectors.system import ConnectorError, System

# Is given how many records have been dealt with, and how many there are.
Watcher = Callable[[int, int], object]
# Records in one call. A batch must be written well within the time that is allowed for an answer.
BATCH = 100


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
        for first in range(0, len(writes), BATCH):
            for unmade in _make(system, writes[first : first + BATCH], report):
                page.remove(unmade)
            if progress:
                progress(min(first + BATCH, len(writes)), len(writes))
    except ConnectorError as error:
        raise ConnectorError(
            f"{error}. Stopped after {len(report.moves):,} of {len(writes):,} dates: do the same again "
            "to finish, and nothing is doubled or lost"
        ) from None
    finally:
        journal.save()


def _make(system: System, writes: Sequence[Write], report: PushReport) -> list[Write]:
    """Returns those that were not made."""
    batch = {write.move.record_id: write for write in writes}
    # A long push gives people time to edit, so each batch gets a last look.
    versions = {name: record.version for name, record in system.read(batch).items()}
    unmade = [batch.pop(name) for name, write in [*batch.items()] if versions.get(name) != write.old_version]
    report.skipped += [skip(write.move, "was changed while the dates were being written") for write in unmade]
    for name, reason in system.write_all({name: write.after for name, write in batch.items()}).items():
        unmade.append(batch.pop(name))
        report.refused.append(skip(unmade[-1].move, f"was not written: {reason}"))
    records = system.read(batch)
    for name, write in batch.items():
        if name in records and records[name].fields == write.after:
            write.new_version = records[name].version
            report.moves.append(write.move)
        else:
            report.refused.append(skip(write.move, f"did not keep its new date: look at it in {system.name}"))
    return unmade
