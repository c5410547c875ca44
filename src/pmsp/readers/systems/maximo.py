"""IBM Maximo: PM records, with a row for each job plan of a sequence."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from pmsp.calendars.horizon import YEARS
from pmsp.calendars.recurrence import EveryDays, EveryMonths, Once
from pmsp.jobs.job import Job, interval_of
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.readers.systems.system import Made, System, make_one_off, name_by_job
from pmsp.readers.tables.columns.contents import is_bare_number
from pmsp.readers.tables.job_cells import JobCells
from pmsp.readers.tables.layout import Row
from pmsp.readers.tables.timing import days_after
from pmsp.values.intervals import LONGEST_DAYS, Meter

_SHORTEST_MONTH = 28
_JOB_PLAN = "job plan description, job plan, jpnum, jobplan"
_SEQUENCE = "sequence, job plan sequence, jp sequence, seq, sequence number, pmsequence interval"
# What belongs to a job plan. All else belongs to the PM, and a report may write it only once.
_OF_A_JOB_PLAN = ("job_plan", "sequence", "hours", "man_hours", "crew", "cost", "labour_cost", "parts_cost")


def _adjust_rows(rows: list[Row], cells: JobCells) -> list[Row]:
    kept: list[Row] = []
    above = None
    for row in rows:
        same_pm = above and row.text("record_id") in ("", above.text("record_id"))
        if above and same_pm and row.text("sequence") and not row.text("interval"):
            row.cells |= {f: c for f, c in above.cells.items() if f not in _OF_A_JOB_PLAN and not row.text(f)}
        above = Row(row.layout, row.index, dict(row.cells))
        if row.text("route") and not row.text("asset"):
            row.cells["asset"] = row.cells["route"]
        row.cells.pop("route", None)  # a route is one work order's stops, and binds no other PM
        row.cells["job"] = row.text("job") or row.text("job_plan") or row.text("record_id")
        name_by_job(row, cells)
        _settle_due_date(row, cells)
        if not row.text("interval").strip("0.,") and all(
            cells.meant(each) is each for each in ("blank", "0")
        ):
            if not row.text("next_due"):
                cells.doubts.note(row, "the PM has no frequency in time and no due date, so it is left out")
                continue
            make_one_off(row)
            cells.doubts.note(row, "the PM has no frequency in time, so only its next work order is planned")
        kept.append(row)
    return kept


def _settle_due_date(row: Row, cells: JobCells) -> None:
    """An extended date overrides the estimate, and a meter may make the earliest date earlier still."""
    if not row.text("extended_date") and not row.text("earliest_due"):
        return
    estimate, extended, earliest = (cells.read(row, f) for f in ("next_due", "extended_date", "earliest_due"))
    if extended:
        later = ", and later visits count from it" * (cells.read(row, "adjust_due") is not False)
        cells.doubts.note(row, f"'{row.layout.title('extended_date')}' overrides the due date{later}")
    row.cells["estimate"] = estimate or ""
    row.cells["next_due"] = min(filter(None, (extended or estimate, earliest)), default="")


def _adjust_jobs(made: Made, cells: JobCells, rules: RulesInForce) -> Made:
    by_pm: dict[object, Made] = {}
    for row, job in made:
        key = (job.asset, job.record_id or (job.interval, job.next_due, job.last_done))
        by_pm.setdefault(key if row.text("sequence") else row, []).append((row, job))
    adjusted: Made = []
    for own in by_pm.values():
        if len(own) > 1:
            adjusted += _sequence(own, cells, rules)
            continue
        row, job = own[0]
        if (cells.read(row, "sequence") or 1) > 1:
            cells.doubts.note(row, "its sequence is not used, as the PM has no row for another job plan")
        adjusted += [(row, each) for each in _around_extension(row, job, cells, rules)]
    return adjusted


def _around_extension(row: Row, job: Job, cells: JobCells, rules: RulesInForce) -> list[Job]:
    """Unless the next due date is adjusted, only one work order moves, and the old rhythm goes on."""
    estimate, interval = row.cells.get("estimate"), interval_of(job.interval)
    if not (row.text("extended_date") and isinstance(estimate, date)) or isinstance(interval, Meter):
        return [job]
    if cells.read(row, "adjust_due") is not False or isinstance(interval, Once):
        return [job]
    cells.doubts.note(row, "only the extended work order leaves the PM's rhythm, so the PM keeps its dates")
    later = days_after(interval, estimate, 1, rules)
    return [replace(job, interval=Once(), locked=True), replace(job, next_due=later, locked=True)]


def _sequence(own: Made, cells: JobCells, rules: RulesInForce) -> Made:
    """Work order number n gets the job plan with the highest sequence that divides n."""
    steps = [cells.read(row, "sequence") or 0.0 for row, _ in own]
    names = [row.text("job_plan") or job.name for row, job in own]
    if len(set(names)) == 1 and "job_plan" not in cells.layout.columns:
        names = [f"{name} (every {step:g})" for name, step in zip(names, steps, strict=True)]
    first_row, first = own[0]
    base = interval_of(first.interval)
    if not _is_sequence(own, steps, names, cells) or not isinstance(base, EveryDays | EveryMonths | Meter):
        return own
    counter = cells.read(first_row, "counter")
    cells.doubts.remark(
        "In a job plan sequence, the job plan with the highest sequence stands in for the others."
    )
    if counter is None:
        cells.doubts.remark(
            "The export has no PM counter, so each sequence starts from its first work order. "
            "Export 'Counter' to go on from where it stands."
        )
    due = first.next_due
    if not due and not isinstance(base, Meter):
        due = (first.last_done and days_after(base, first.last_done, 1, rules)) or first.starts_on
    jobs = []
    for (row, job), step, name in zip(own, map(int, steps), names, strict=True):
        ahead = -(int(counter or 0) + 1) % step
        day = due and not isinstance(base, Meter) and days_after(base, due, ahead, rules)
        changes = {}
        if due and day:
            changes = {"next_due": day, "last_done": None, "starts_on": _month_end(base, due, ahead, step)}
        sequence = job.record_id or f"{first_row.line}"
        jobs.append((row, replace(job, name=name, interval=_times(base, step), sequence=sequence, **changes)))
    return jobs


def _month_end(base: object, due: date, ahead: int, step: int) -> date | None:
    """An earlier date of a job plan that begins in a short month, so that it goes back to the PM's day."""
    if not isinstance(base, EveryMonths) or due.day <= _SHORTEST_MONTH:
        return None
    earlier = (base.step(due.toordinal(), ahead - step * back) for back in range(1, 5))
    days = (date.fromordinal(day) for day in earlier if day >= date(YEARS[0], 1, 1).toordinal())
    return max(days, key=lambda day: day.day, default=None)


def _is_sequence(own: Made, steps: Sequence[float], names: Sequence[str], cells: JobCells) -> bool:
    base = interval_of(own[0][1].interval)
    days = 1 if isinstance(base, Meter) else base.length
    for (row, _), step in zip(own, steps, strict=True):
        if not row.refused and (step < 1 or step % 1 or step * days > LONGEST_DAYS):
            cells.doubts.refuse(
                row, f"'{row.text('sequence')}' is not a sequence such as 1, 4 or 12", "sequence"
            )
    if any(row.refused for row, _ in own):
        return False
    if len(set(names)) > 1 and len(set(steps)) > 1 and min(steps) == 1:
        return True
    for row, _ in own:
        cells.doubts.note(
            row, "its sequence is not used, as the PM's rows are not job plans from sequence 1 on"
        )
    return False


def _times(base: EveryDays | EveryMonths | Meter, step: int) -> EveryDays | EveryMonths | Meter:
    if isinstance(base, Meter):
        return Meter(base.amount * step, base.unit)
    return EveryDays(base.length * step) if isinstance(base, EveryDays) else EveryMonths(base.months * step)


SYSTEM = System(
    key="maximo",
    name="Maximo",
    signs=(
        ("pmnum, frequnit, estimated next due date, earliest next due date, extdate",),
        ("pm, pm number", "frequency units, job plan"),
        ("frequency", "extended date"),
        (f"{_JOB_PLAN}, frequency units", _SEQUENCE),
    ),
    names={
        "record_id": "pmnum, pm, pm number",
        "interval": "frequency",
        "sequence": f"{_SEQUENCE}, interval",
        "job": "pm description, description",
        "job_plan": _JOB_PLAN,
        "counter": "pmcounter, counter, pm counter",
        "next_due": "estimated next due date, nextdate, next due date, next date, earliest next due date",
        "extended_date": "extended date, extdate",
        "adjust_due": "adjust next due date, adjnextdue",
        "earliest_due": "earliest next due date, erlstwogendate",
        "last_done": "last completion date, lastcompdate, last start date, laststartdate",
        "site": "siteid, site",
    },
    fits={"sequence": is_bare_number, "interval": is_bare_number},
    passed_over="lead time, lead time days, leadtime, lead time active, leadtimeactive, alert lead, "
    "downtime, work order status, wostatus, last start date, status date, changedate, work type, "
    "next job plan, jpseqinuse, use job plan sequences, target start time, targstarttime, jpnum, job plan",
    adjust_rows=_adjust_rows,
    adjust_jobs=_adjust_jobs,
)
