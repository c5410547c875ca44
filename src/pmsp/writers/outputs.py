"""All of a plan's files, written together or not at all."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path

from pmsp.base.errors import InputError
from pmsp.base.files import Drafts, PathLike, staged
from pmsp.base.findings import Finding
from pmsp.jobs.job_list import JobList, planning_of
from pmsp.jobs.rules import Rules, in_force
from pmsp.plants.plant import Plant
from pmsp.readers.tables.job_file import JobFile
from pmsp.results.job_dates import dates_by_row
from pmsp.results.plan import Plan
from pmsp.results.plan_file import Calendar
from pmsp.results.schedule import StatutoryVisit, VisitChange
from pmsp.results.sources import Source
from pmsp.results.views.order_table import orders_of
from pmsp.writers.one_off_orders import ONE_OFF_ORDERS, has_single_visits, write_one_off_orders
from pmsp.writers.own_table import own_table_name, write_own_table
from pmsp.writers.plan_workbook import write_plan_workbook
from pmsp.writers.visit_tables import CHANGES, STATUTORY, write_rows
from pmsp.writers.week_files import WEEK_FILES
from pmsp.writers.work_orders import write_work_orders


def _file_names(source: Source | None, *, single_visits: bool = False) -> list[str]:
    names = ["plan.json", "work-orders.csv", "plan.xlsx", "report.html"]
    if isinstance(source, JobList):
        names += ["plan.ics", *[ONE_OFF_ORDERS] * (single_visits or has_single_visits(source))]
    return [*names, own_table_name(source)] if isinstance(source, JobFile) else names


def require_writable(source: Source | None, directory: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    """Raise `InputError` now if `write_outputs` would refuse the folder, or replace one of `inputs`."""
    require_room(directory, _file_names(source), [*inputs, *files_read(source)])


def files_read(source: Source | None) -> list[Path]:
    """The job list's file and those of its side tables."""
    return [source.path, *source.inputs] if isinstance(source, JobFile) else []


def require_room(directory: PathLike, names: Iterable[str], inputs: Iterable[PathLike]) -> None:
    """Refuse a folder that cannot take the files, or where they would replace an input. Writes nothing."""
    folder = Path(directory)
    existing = next(
        path for path in (folder, *folder.absolute().parents) if path.exists() or path.is_symlink()
    )
    if not existing.is_dir():
        raise InputError(f"cannot write to {folder}: {existing} is not a folder")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"cannot write to {folder}: {existing} is read-only")
    kept = list(inputs)
    for target in (folder / name for name in names):
        if target.is_dir():
            raise InputError(f"cannot write {target}: a folder has that name")
        if _is_one_of(target, kept):
            raise InputError(f"{target} is the input, and would be overwritten: choose another folder")


def write_outputs(
    plan: Plan,
    directory: PathLike,
    *,
    start: date | str | None = None,
    period: str | None = None,
    keep: Iterable[PathLike] = (),
    on_note: Callable[[str], object] | None = None,
) -> list[Path]:
    """Write the plan file, work orders, workbook and report; for a job list also its calendar and table.

    Fixed and floating jobs also get `one-off-orders.csv`, statutory ones `statutory.csv`, a later plan
    `changes.csv`, and a large calendar its parts. Those that only an earlier plan had are removed.
    The files take their names together, so a failure leaves an earlier plan's files as they were.

    Args:
        plan: From `solve`, `check` or `Plan.load`.
        directory: Made if it is missing.
        start: The first day, for a plant of cycles. A job list has its own dates.
        period: "day", "week" or "month", for a plant of cycles.
        keep: Further files that must not be replaced. Those that `read_jobs` read never are.
        on_note: Called with each sentence that the user should read about the files, such as what the
            updated table could not keep. The workbook's sheet Notes has those on the table too.

    Returns:
        The files that were written.

    Raises:
        InputError: The folder cannot take the files, or one of them would replace an input.
    """
    from pmsp.writers.report import render_report

    source, folder = plan.source, Path(directory)
    inputs = [*keep, *files_read(source)]
    if (start or period) and isinstance(source, Plant):
        asked = {"start": start, "period": period, "periods": source.periods}
        horizon = in_force(Rules.from_dict(asked)).horizon
        plan = replace(plan, _calendar=Calendar(horizon.period, horizon.period_starts))
    chosen = dates_by_row(plan.dates, planning_of(source)) if isinstance(source, JobList) else []
    names = _file_names(source, single_visits=any(dates.schedule != "rigid" for dates in chosen))
    schedule, calendars, notes = plan.schedule, {}, list[str]()
    if isinstance(source, JobList):
        from pmsp.writers.ics import calendars_of

        beside = [source.path.with_name("plan.ics")] if isinstance(source, JobFile) else []
        whole, *parts = calendars_of(plan, earlier=[folder / "plan.ics", *beside])
        calendars = {"plan.ics": whole} | {f"plan-part-{n}.ics": part for n, part in enumerate(parts, 1)}
        notes += [Finding("calendar_in_parts", parts=list(calendars)[1:])] if parts else []
    names[5:5] = [
        *list(calendars)[1:],
        *[CHANGES] * (schedule.visit_changes is not None),
        *[STATUTORY] * bool(schedule.statutory),
        *(WEEK_FILES if plan.week else ()),
    ]
    require_room(folder, names, inputs)
    optional = [
        folder / ONE_OFF_ORDERS,
        folder / CHANGES,
        folder / STATUTORY,
        *(folder / name for name in WEEK_FILES),
        *sorted(folder.glob("plan-part-*.ics")),
    ]
    stale = [path for path in optional if path.name not in names and _left_by_an_earlier_plan(path, inputs)]
    with staged() as staging:
        path = Drafts(staging, folder)
        with path["plan.json"].open("wb") as file:
            plan.save(file)
        write_work_orders(orders_of(plan), path["work-orders.csv"])
        for name, content in calendars.items():
            path[name].write_bytes(content)
        for name, kind, rows in (
            (CHANGES, VisitChange, schedule.visit_changes),
            (STATUTORY, StatutoryVisit, schedule.statutory),
        ):
            if name in names:
                write_rows(kind, rows or (), path[name])
        for name, write in WEEK_FILES.items() if plan.week else ():
            write(plan, path[name])
        if isinstance(source, JobList) and ONE_OFF_ORDERS in names:
            write_one_off_orders(source, chosen, plan, path[ONE_OFF_ORDERS])
        on_table = (
            write_own_table(source, chosen, path[own_table_name(source)])
            if isinstance(source, JobFile)
            else []
        )
        write_plan_workbook(plan, path["plan.xlsx"], on_table)
        path["report.html"].write_bytes(render_report(plan).encode())
    for old in stale:
        old.unlink(missing_ok=True)
    if folder / ONE_OFF_ORDERS in stale:
        notes.append(f"The earlier plan's {ONE_OFF_ORDERS} was removed, since this plan has no such orders.")
    if on_note:
        for note in (*on_table, *notes):
            on_note(note)
    return [folder / name for name in names]


def _left_by_an_earlier_plan(path: Path, inputs: Iterable[PathLike]) -> bool:
    return path.is_file() and path.with_name("plan.json").is_file() and not _is_one_of(path, inputs)


def _is_one_of(target: Path, inputs: Iterable[PathLike]) -> bool:
    return target.exists() and any(path.exists() and target.samefile(path) for path in map(Path, inputs))
