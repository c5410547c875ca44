"""Closing the days since the plan before."""

from collections.abc import Iterator, Sequence

import msgspec

from pmsp.base.findings import Finding
from pmsp.jobs.backlog.order import BacklogOrder
from pmsp.jobs.history.completion import Completion
from pmsp.jobs.history.history import History
from pmsp.jobs.history.recording import Recording
from pmsp.jobs.history.scoring import differing_hours, scheduled_before, share, were_done
from pmsp.jobs.history.week_log import WeekLog
from pmsp.jobs.terms import day_of

# In `WeekLog.finished`, in place of a day.
_NOT_DONE = {"skipped": 0, "cancelled": -1}


class LastWeek:
    """Closes the `history` for the week from `start`, by the rows that are `done` and by the list's dates.

    Attributes:
        log: The history's, with what those days had and without that week's scorecard.
        schedule_compliance: Of those days.
        notes: What the planner must be told.
    """

    def __init__(
        self,
        history: History,
        start: int,
        done: Sequence[Completion] | None,
        backlog: Sequence[BacklogOrder] | None,
        reverse_priority: bool | None,
    ) -> None:
        log = history.saved.log
        earlier = [card for card in log.scorecards if card.start.toordinal() < start]
        # The same week again scores the same days again.
        if len(earlier) == len(log.scorecards):
            log = msgspec.structs.replace(
                log,
                since=history.saved.start,
                scheduled=scheduled_before(history, start),
                scheduled_backlog=[each for each in log.backlog if history.saved.start <= each.last < start],
            )
        recording = Recording(history, done or (), start, log, (row.order for row in backlog or ()))
        history.close(has_completions=done is not None)
        finished = log.finished | {
            order: _NOT_DONE.get(row.status, day_of(row.done)) for order, row in recording.of_orders.items()
        }
        reopened = {order for order, row in recording.of_orders.items() if row.status == "open"}
        self.log = msgspec.structs.replace(
            log,
            scorecards=earlier,
            finished={order: day for order, day in finished.items() if order not in reopened},
            reverse_priority=log.reverse_priority if reverse_priority is None else reverse_priority,
        )
        of_backlog = _were_done(self.log, backlog, start)
        self.schedule_compliance = share([*were_done(history, log.scheduled, start), *of_backlog])
        self.notes = list(recording.notes())
        if jobs := list(differing_hours(history)):
            self.notes.append(Finding("hours_differ", count=len(jobs), jobs=jobs))


def _were_done(log: WeekLog, backlog: Sequence[BacklogOrder] | None, start: int) -> Iterator[bool]:
    """An order that has left the backlog is done. Where nothing says, it is not counted."""
    waiting = {row.order for row in backlog or () if row.state != "finished"}
    is_reported = any(each.order in log.finished for each in log.scheduled_backlog)
    for each in log.scheduled_backlog:
        day = log.finished.get(each.order)
        if day is None and (backlog is not None or is_reported):
            yield backlog is not None and each.order not in waiting
        elif day is not None and day != _NOT_DONE["cancelled"]:
            yield _NOT_DONE["skipped"] < day < start
