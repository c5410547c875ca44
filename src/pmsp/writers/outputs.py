"""All of a plan's files, written together or not at all."""

import os
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike, staged
from pmsp.jobs.job_list import JobList
from pmsp.jobs.rules import Rules, in_force
from pmsp.plants.plant import Plant
from pmsp.readers.tables.job_file import JobFile
from pmsp.results.from_job_list import dates_by_row
from pmsp.results.plan import Calendar, Plan
from pmsp.results.sources import Source
from pmsp.results.views.order_table import orders_of
from pmsp.writers.own_table import own_table_name, write_own_table
from pmsp.writers.plan_workbook import write_plan_workbook
from pmsp.writers.work_orders import write_work_orders


def _file_names(source: Source | None) -> list[str]:
    names = ["plan.json", "work-orders.csv", "plan.xlsx", "report.html"]
    if isinstance(source, JobList):
        names.append("plan.ics")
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
    kept = list(map(Path, inputs))
    for target in (folder / name for name in names):
        if target.is_dir():
            raise InputError(f"cannot write {target}: a folder has that name")
        if target.exists() and any(path.exists() and target.samefile(path) for path in kept):
            raise InputError(f"{target} is the input, and would be overwritten: choose another folder")


def write_outputs(
    plan: Plan,
    directory: PathLike,
    *,
    start: date | str | None = None,
    period: str | None = None,
    keep: Iterable[PathLike] = (),
) -> list[Path]:
    """Write the plan file, work orders, workbook and report; for a job list also its calendar and table.

    The files take their names together, so a failure leaves an earlier plan's files as they were.

    Args:
        plan: From `solve`, `check` or `Plan.load`.
        directory: Made if it is missing.
        start: The first day, for a plant of cycles. A job list has its own dates.
        period: "day", "week" or "month", for a plant of cycles.
        keep: Further files that must not be replaced. Those that `read_jobs` read never are.

    Returns:
        The files that were written.

    Raises:
        InputError: The folder cannot take the files, or one of them would replace an input.
    """
    from pmsp.writers.report import render_report

    source, folder = plan.source, Path(directory)
    require_writable(source, folder, keep)
    if (start or period) and isinstance(source, Plant):
        asked = {"start": start, "period": period, "periods": source.periods}
        horizon = in_force(Rules.from_dict(asked)).horizon
        plan = replace(plan, _calendar=Calendar(horizon.period, horizon.period_starts))
    schedule = plan.schedule
    targets = [folder / name for name in _file_names(source)]
    with staged() as staging:
        with staging.path(targets[0]).open("wb") as file:
            plan.save(file)
        write_work_orders(orders_of(plan), staging.path(targets[1]))
        write_plan_workbook(plan, staging.path(targets[2]))
        staging.path(targets[3]).write_bytes(render_report(plan).encode())
        if isinstance(source, JobList):
            from pmsp.writers.ics import write_calendar

            write_calendar(schedule, staging.path(targets[4]))
        if isinstance(source, JobFile):
            write_own_table(source, dates_by_row(source, plan.starts), staging.path(targets[5]))
    return targets
