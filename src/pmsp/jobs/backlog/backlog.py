"""A backlog as it stands in one week: what is ready, and what comes first."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import inf

import msgspec

from pmsp.base import limits
from pmsp.base.findings import Finding
from pmsp.jobs.backlog.order import BacklogOrder
from pmsp.jobs.history.week_log import WeekLog
from pmsp.jobs.terms import day_of
from pmsp.jobs.workdays import NO_DAY, Workdays
from pmsp.model.backlog import WEEK


@dataclass(eq=False)
class Pending:
    """An order, with a row for each craft that has work left. A day that it does not have is `NO_DAY`.

    Attributes:
        priority: The lowest comes first.
        agreed: Its day in the plan before, even if that has passed.
        is_ready: Nothing but room, or a rule of the days, keeps it out.
        why: It is not in the week. Empty while it may be.
        days: Those on which it is worked.
    """

    rows: list[BacklogOrder]
    priority: float
    earliest: int
    latest: int
    agreed: int
    is_ready: bool
    why: str
    days: Sequence[int] = ()

    @property
    def head(self) -> BacklogOrder:
        """Its first row, which names it."""
        return self.rows[0]

    @property
    def hours(self) -> float:
        """Those of all its crafts."""
        return sum(row.hours for row in self.rows)

    @property
    def cause(self) -> str:
        """The code of `why`."""
        return self.why.code.removeprefix("left_out_") if isinstance(self.why, Finding) else ""

    @property
    def is_finished(self) -> bool:
        """Whether its status or a completion says so."""
        return self.cause in ("finished", "reported")

    @property
    def priority_name(self) -> str:
        """As the system gives it."""
        return self.head.priority_name or ("" if self.head.priority is None else f"{self.head.priority:g}")


def pending_orders(rows: Sequence[BacklogOrder], log: WeekLog, days: Workdays) -> list[Pending]:
    """The orders in their turn. Among equals: last week's, then by latest day, then as listed."""
    limits.require_at_most("rows of the backlog", len(rows), limits.ROWS)
    grouped: dict[str, list[BacklogOrder]] = {}
    for row in rows:
        grouped.setdefault(row.order, []).append(row)
    agreed = {each.order: each.day for each in (*log.scheduled_backlog, *log.backlog)}
    orders = [_pending(own, log, agreed, days.start) for own in grouped.values()]
    return sorted(orders, key=lambda each: (*standing(each, days), not each.agreed, each.latest or inf))


def standing(order: Pending, days: Workdays) -> tuple[bool, bool, float]:
    """No order gives way to one with a higher value: frozen ones come first, then those that are due."""
    return not days.start <= order.agreed < days.freeze, not is_due(order, days.start), order.priority


def is_due(order: Pending, start: int) -> bool:
    """Whether its latest day is before the end of the week from `start`."""
    return NO_DAY < order.latest < start + WEEK


def priority_notes(orders: Iterable[Pending]) -> Iterator[str]:
    """Which priority is taken as the highest, where there are several."""
    names = {each.priority: each.priority_name for each in orders if each.priority != inf}
    if len(names) > 1:
        yield Finding("priority_order", first=names[min(names)], last=names[max(names)])


def _pending(rows: list[BacklogOrder], log: WeekLog, agreed: Mapping[str, int], start: int) -> Pending:
    name, left = rows[0].order, [row for row in rows if row.state != "finished"]
    sign = -1 if log.reverse_priority else 1
    priority = min((sign * row.priority for row in rows if row.priority is not None), default=inf)
    earliest = max(day_of(row.earliest) for row in left or rows)
    latest = min((day_of(row.latest) for row in left if row.latest), default=NO_DAY)
    why = ""
    if not left or name in log.finished:
        why = (
            Finding("left_out_finished", status=rows[0].status or "finished")
            if not left
            else Finding("left_out_reported")
        )
    elif waiting := next((row for row in left if row.state == "waiting"), None):
        why = Finding("left_out_waits", status=waiting.status or "waiting")
    elif earliest >= start + WEEK:
        why = Finding("left_out_too_early", earliest=date.fromordinal(earliest))
    return Pending(
        _by_craft(left or rows), priority, earliest, latest, agreed.get(name, NO_DAY), not why, why
    )


def _by_craft(rows: Iterable[BacklogOrder]) -> list[BacklogOrder]:
    """The steps of one craft follow each other."""
    found: dict[str, BacklogOrder] = {}
    for row in rows:
        if before := found.get(row.craft):
            found[row.craft] = msgspec.structs.replace(
                before, hours=before.hours + row.hours, crew=max(before.crew, row.crew)
            )
        else:
            found[row.craft] = row
    return list(found.values())
