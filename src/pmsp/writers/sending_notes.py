"""What a planner must know before loading the updated list into their system."""

from collections.abc import Iterator, Sequence

from pmsp.base.wording import counted, listed
from pmsp.readers.tables.job_file import JobFile
from pmsp.readers.tables.layout import Layout
from pmsp.results.schedule import JobDates
from pmsp.values.cells import folded
from pmsp.writers.due_dates import NEXT_VISIT, RESTART, single_visit_jobs
from pmsp.writers.one_off_orders import ONE_OFF_ORDERS

_NO_ID = {
    "odoo": "Odoo would import the updated list as new requests, as it has no External ID column: "
    "export with 'I want to update data' ticked.",
    "atlas": "Atlas would import the updated list as new records, as it has no ID column.",
    "maximo": "Maximo cannot match the updated list to its PMs, as it has no PM number: "
    "export PMNUM and SITEID.",
    "erpnext": "ERPNext cannot match the updated list to its tasks: "
    "export the ID of the record and of each task.",
}
# Months differ in length, so jobs that move together may move by a few days more or less.
_SAME_SHIFT = 3


def sending_notes(source: JobFile, chosen: Sequence[JobDates]) -> list[str]:
    """Whole sentences on what the updated list cannot carry, and what its system's importer needs."""
    notes = []
    if single := sum(single_visit_jobs(source, chosen)):
        notes.append(
            f"One due date cannot give the visits of the {counted(single, 'fixed or floating job')}. "
            f"The updated list has each one's next visit under '{NEXT_VISIT}', and {ONE_OFF_ORDERS} has all. "
            "If you import that, stop these jobs repeating in your system, or the work is ordered twice."
        )
    if source.joined:
        return [
            *notes,
            "A task for a type has no cell for each asset's date, so the updated list is a new table.",
        ]
    notes += (note for layout in source.layouts for note in _system_notes(layout))
    if out_of_step := _sequences_out_of_step(source, chosen):
        notes.append(
            f"A job plan moved to another work order of its sequence on {listed(out_of_step)}. The due date "
            "does not tell Maximo that: set the PM's counter, or take the dates from work-orders.csv."
        )
    return list(dict.fromkeys(notes))


def _system_notes(layout: Layout) -> Iterator[str]:
    fields = layout.columns.keys()
    if layout.system in _NO_ID and "record_id" not in fields:
        yield _NO_ID[layout.system]
    if layout.system == "odoo" and fields.isdisjoint({"scheduled_end", "hours", "man_hours"}):
        yield "Odoo 19 cuts each imported request to one hour unless it has an end: export Scheduled End too."
    if layout.system == "maximo" and (
        "next_due" not in fields or folded(layout.title("next_due")).startswith("earliest")
    ):
        yield "Maximo calculates Earliest Next Due Date itself: load the new dates into NEXTDATE."
    if layout.system == "sap":
        yield (
            "SAP takes no due dates from a file. Restart each plan that moved (IP10) with the start of cycle "
            f"under '{RESTART}'. That is blank where no start gives the day, such as 31 May after 3 months."
        )


def _sequences_out_of_step(source: JobFile, chosen: Sequence[JobDates]) -> list[str]:
    shifts: dict[tuple[str, str], list[int]] = {}
    for job, (number, _), each in zip(source.jobs, source.rows, chosen, strict=True):
        if job.sequence and each.next_due and each.was_due and source.layouts[number].system == "maximo":
            shifts.setdefault((job.asset, job.sequence), []).append((each.next_due - each.was_due).days)
    return [asset for (asset, _), days in shifts.items() if max(days) - min(days) > _SAME_SHIFT]
