"""What a planner must know before loading the updated list into their system."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from pmsp.base.findings import Finding
from pmsp.jobs.job import label_of
from pmsp.readers.systems.atlas import is_weekly
from pmsp.readers.tables.headers import header_keys, name_key
from pmsp.readers.tables.job_file import JobFile
from pmsp.readers.tables.layout import Layout
from pmsp.results.schedule import JobDates
from pmsp.values.cells import folded, text_of
from pmsp.writers.due_dates import NEXT_VISIT, RESTART, single_visit_jobs
from pmsp.writers.odoo_links import links_of
from pmsp.writers.one_off_orders import ONE_OFF_ORDERS
from pmsp.writers.sap_restarts import restarts

# Atlas's importer refuses a row without the first two, and empties or resets the rest.
_ATLAS_NEEDS = (
    "Name, Recurrence Based On, ID, Starts On, Ends On, Days Of Week, Due Date Delay, Assigned To, "
    "Description, Priority, Estimated Duration"
).split(", ")
# As a pull writes a record's last change.
_PULLED = " UTC in "
# Months differ in length, so jobs that move together may move by a few days more or less.
_SAME_SHIFT = 3

_Notes = Callable[[Layout, JobFile, Sequence[JobDates]], Iterator[str]]


def sending_notes(source: JobFile, chosen: Sequence[JobDates]) -> list[str]:
    """Whole sentences on what the updated list cannot carry, and what its system's importer needs."""
    if any(_PULLED in job.record_version for job in source.jobs):
        return [Finding("pulled-list")]
    notes: list[str] = []
    if single := sum(single_visit_jobs(source, chosen)):
        notes.append(Finding("single-visits", jobs=single, column=NEXT_VISIT, file=ONE_OFF_ORDERS))
    if source.joined:
        return [*notes, Finding("new-table")]
    for layout in source.layouts:
        if layout.system in _BY_SYSTEM:
            notes += _BY_SYSTEM[layout.system](layout, source, chosen)
    return list(dict.fromkeys(notes))


def _odoo(layout: Layout, source: JobFile, chosen: Sequence[JobDates]) -> Iterator[str]:
    if "record_id" not in layout.columns:
        yield Finding("odoo-no-id")
    if layout.columns.keys().isdisjoint({"scheduled_end", "hours", "man_hours"}):
        yield Finding("odoo-no-end")
    if any(single_visit_jobs(source, chosen)):
        _, shortened, unclear = links_of(source)
        if shortened:
            yield Finding("odoo-serials-dropped", file=ONE_OFF_ORDERS, equipment=shortened)
        if unclear:
            yield Finding("odoo-serials-needed", file=ONE_OFF_ORDERS, equipment=unclear)


def _maximo(layout: Layout, source: JobFile, chosen: Sequence[JobDates]) -> Iterator[str]:
    if "record_id" not in layout.columns:
        yield Finding("maximo-no-id")
    if "next_due" not in layout.columns or folded(layout.title("next_due")).startswith("earliest"):
        yield Finding("maximo-earliest")
    shifts: dict[tuple[str, str], list[int]] = {}
    for job, (number, _), each in zip(source.jobs, source.rows, chosen, strict=True):
        if job.sequence and each.next_due and each.was_due and source.layouts[number] is layout:
            shifts.setdefault((job.asset, job.sequence), []).append((each.next_due - each.was_due).days)
    if out_of_step := [asset for (asset, _), days in shifts.items() if max(days) - min(days) > _SAME_SHIFT]:
        yield Finding("maximo-counter", assets=out_of_step)


def _sap(layout: Layout, source: JobFile, chosen: Sequence[JobDates]) -> Iterator[str]:
    if not (moved := restarts(source, chosen)):
        return
    yield Finding("sap-restart", column=RESTART)
    if "maintenance_plan" not in layout.columns:
        yield Finding("sap-no-plans")
    if in_cycle := [each.plan for each in moved if each.in_cycle]:
        yield Finding("sap-in-cycle", plans=in_cycle)
    if no_start := [each.plan for each in moved if not each.start]:
        yield Finding("sap-no-start", plans=no_start)


def _atlas(layout: Layout, source: JobFile, chosen: Sequence[JobDates]) -> Iterator[str]:
    keys = {header_keys(title)[1].removesuffix("emails") for title in layout.titles}
    if missing := [title for title in _ATLAS_NEEDS if name_key(title) not in keys]:
        yield Finding("atlas-by-hand", columns=missing)
    other_weekday = [
        label_of(job)
        for at, (job, each) in enumerate(zip(source.jobs, chosen, strict=True))
        if is_weekly(source.cell(at, "interval_unit"))
        and each.next_due
        and (not each.was_due or (each.next_due - each.was_due).days % 7)
    ]
    if other_weekday:
        yield Finding("atlas-weekdays", jobs=other_weekday)


def _erpnext(layout: Layout, source: JobFile, chosen: Sequence[JobDates]) -> Iterator[str]:
    """A record's row is followed by one for each further task. An import replaces all its tasks by these."""
    column, rows = layout.columns.get("asset", 0), range(layout.first_row, len(layout.sheet.rows))
    named = Counter(filter(None, (text_of(layout.sheet.cell(row, column)) for row in rows)))
    if "record_id" not in layout.columns or "id" not in map(name_key, layout.titles):
        yield Finding("erpnext-no-id")
    elif max(named.values(), default=0) > 1:
        yield Finding("erpnext-row-per-task")
    else:
        pairs = zip(source.jobs, chosen, strict=True)
        moved = {job.asset for job, each in pairs if each.next_due not in (None, job.next_due)}
        yield Finding("erpnext-import")
        if unchanged := len(named) - len(moved):
            yield Finding("erpnext-unchanged", records=unchanged)


_BY_SYSTEM: dict[str, _Notes] = {
    "odoo": _odoo,
    "maximo": _maximo,
    "sap": _sap,
    "atlas": _atlas,
    "erpnext": _erpnext,
}
