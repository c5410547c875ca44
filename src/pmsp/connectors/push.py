"""Putting a plan's dates into the system that its jobs came from."""

import hashlib
from collections import Counter
from datetime import date

import msgspec

from pmsp.base.errors import InputError
from pmsp.base.files import PathLike
from pmsp.base.findings import Finding
from pmsp.base.wording import counted, listed
from pmsp.calendars.horizon import Horizon
from pmsp.connectors.journal import Journal, Write
from pmsp.connectors.planned import notes_on_left_out, pulled_jobs
from pmsp.connectors.preview import Preview
from pmsp.connectors.reports import Move, PushReport, Skip
from pmsp.connectors.sending import Watcher, send
from pmsp.connectors.system import Outcome, PlannedJob, System, Target
from pmsp.results.plan import Plan


def push_plan(
    system: System,
    plan: Plan,
    *,
    journal: PathLike,
    apply: bool = False,
    allow_infeasible: bool = False,
    progress: Watcher | None = None,
) -> PushReport:
    """Put each open record on the day of its visit in the plan, and a week's backlog on its days.

    A record that someone changed since the pull is skipped. The same push can be made again at any time:
    it finishes one that was cut off, and moves the records that the system has made since.

    Args:
        system: The one that the plan's jobs were pulled from.
        plan: Made from a pulled job list, or a week with a pulled backlog.
        journal: The file that keeps the old dates for `undo_push`. It is saved before the first write,
            and added to if it exists.
        apply: Write the dates: after a preview, only those that it showed. Without it this is a preview,
            and nothing is written to the system or the journal.
        allow_infeasible: Write them even if the plan breaks a limit or a rule.
        progress: Is called after each batch with the number of records dealt with, and their total.

    Raises:
        InputError: The plan or the journal is of another database, or the plan is infeasible, or the
            preview was of another plan.
        ConnectorError: The system cannot be reached, or does not accept the key.
    """
    report = PushReport(applied=apply)
    jobs = pulled_jobs(system, plan, report)
    if not plan.feasible:
        if apply and not allow_infeasible:
            raise InputError(Finding("push-infeasible"))
        report.notes.append(Finding("push-infeasible-note"))
    book = Journal.open(journal, system)
    targets, notes = system.targets(jobs, _last_day(plan)) if jobs else ([], [])
    notes += notes_on_left_out(system, plan, jobs)
    writes = [
        write
        for job, own in zip(jobs, targets, strict=True)
        for outcome in (own if isinstance(own, list) else [own])
        if (write := _judge(job, outcome, book, report))
    ]
    preview, digest = Preview(book.path, "push"), _digest(jobs)
    if apply:
        push = book.push_of(digest)
        if writes := preview.allowed(digest, writes, report):
            if push not in book.pushes[-1:]:
                book.pushes.append(push)
            send(system, writes, book, push.writes, report, progress)
        push.finished = True
        if book.pushes:
            book.save()
        preview.forget()
    else:
        preview.show(digest, writes, report)
    left = {(each.asset, each.job) for each in report.skipped + report.refused}
    drifts = (target.drift for target in targets if isinstance(target, Target) and target.drift)
    report.drifts = [drift for drift in drifts if (drift.asset, drift.job) not in left]
    report.drifts.sort(key=lambda drift: min(filter(None, (drift.planned, drift.made))))
    repeated = any(
        isinstance(own, Target) and job.lasts is None for job, own in zip(jobs, targets, strict=True)
    )
    report.notes += notes + _outlook(system, report, repeated=repeated)
    return report


def _last_day(plan: Plan) -> date:
    period, starts = plan.schedule.period, plan.schedule.period_starts
    if period == "period" or not starts:
        raise InputError("the plan has no calendar")
    return date.fromordinal(Horizon(starts[0], period, len(starts)).days[-1])


def _judge(job: PlannedJob, target: Outcome, book: Journal, report: PushReport) -> Write | None:
    """The write that the record needs; or else it is entered in the report."""
    if target is None:
        report.in_place += 1
        return None
    if not isinstance(target, Target):
        report.skipped.append(
            Skip(job.asset, job.name, job.dates.record_id, target) if isinstance(target, str) else target
        )
        return None
    record = target.record
    book.settle(record)
    untouched = any(map(target.is_known, book.but_for_us(record)))
    if record.day == target.day:
        report.in_place += 1
    elif untouched:
        ids = job.dates.ids
        visit_id = ids[target.visit] if target.visit < len(ids) else ""
        move = Move(job.asset, job.name, record.id, record.day, target.day, visit_id)
        return Write(move=move, before=record.fields, after=target.fields, old_version=record.version)
    else:
        report.skipped.append(Skip(job.asset, job.name, record.id, "was changed since the pull"))
    return None


def _digest(jobs: list[PlannedJob]) -> str:
    days = [
        (job.dates.record_id, job.dates.record_version, job.dates.next_due, job.dates.visits) for job in jobs
    ]
    return hashlib.sha256(msgspec.json.encode(days)).hexdigest()[:16]


def _outlook(system: System, report: PushReport, *, repeated: bool) -> list[str]:
    """`repeated` says that the system makes some job's next record from its open one."""
    notes = []
    if past := sum(move.new is not None and move.new < date.today() for move in report.moves):
        notes.append(f"The plan is out of date: it puts {counted(past, 'request')} in the past.")
    if report.drifts:
        causes = Counter(drift.cause for drift in report.drifts).most_common()
        notes.append(
            f"When a request is done, {system.name} makes the next one from its date. For "
            f"{counted(len(report.drifts), 'job')} a later request will NOT fall where the plan says, "
            f"because of {listed([f'{cause} ({jobs:,})' for cause, jobs in causes])}. To keep to the plan, "
            "push it again whenever requests have been done: that moves the new ones. If you do so every "
            "night, renew the key in time: it lasts 90 days at most."
        )
        if lost := [f"{drift.asset} / {drift.job}" for drift in report.drifts if drift.made is None]:
            notes.append(
                f"{system.name} will end these series before the plan does, which no push can mend; change "
                f"their recurrence there: {listed(lost)}."
            )
    elif repeated and (report.moves or report.in_place):
        but = ", but for the jobs that were left out" if report.skipped or report.refused else ""
        notes.append(f"From these dates, {system.name} makes each later request on the plan's day{but}.")
    return notes
