"""What moved, summed up by its reason."""

from dataclasses import dataclass

import numpy as np

from pmsp.base.findings import Finding
from pmsp.results.schedule import Schedule
from pmsp.results.views.order_table import OrderTable


@dataclass(frozen=True)
class Moves:
    """The visits that left their due date for one reason, with their hours and how many days they went."""

    why: str
    earlier: int
    later: int
    hours: float
    median_days: float
    most_days: int


def moves_by_reason(orders: OrderTable) -> list[Moves]:
    """The commonest reason first. Empty where nothing moved, or visits have no due dates."""
    moved = np.flatnonzero(orders.moved)
    if not len(moved):
        return []
    reasons, reason_of = orders.reasons
    groups = []
    for reason in np.flatnonzero(np.bincount(reason_of[moved])).tolist():
        chosen = moved[reason_of[moved] == reason]
        days = (orders.day[chosen] - orders.due[chosen])[orders.opens_visit[chosen]]
        if len(days):
            counts = int((days < 0).sum()), int((days > 0).sum())
            hours = float(orders.task_hours[orders.task[chosen]].sum())
            sizes = float(np.median(abs(days))), int(abs(days).max())
            groups.append(Moves(reasons[reason], *counts, hours, *sizes))
    return sorted(groups, key=lambda moves: -moves.earlier - moves.later)


@dataclass(frozen=True)
class ChangeCounts:
    """Against the plan before: the visits that `moved`, are `gone`, or are `new` in its days."""

    moved: int
    gone: int
    new: int
    assets: int  # with a visit that moved

    @property
    def sentence(self) -> str:
        """The counts in words."""
        return Finding("against_the_plan_before", **vars(self))


def count_changes(schedule: Schedule) -> ChangeCounts | None:
    """Every count of a later plan's moves. None for a first plan."""
    if (changes := schedule.visit_changes) is None:
        return None
    moved = [change for change in changes if change.was and change.now]
    gone, new = sum(not change.now for change in changes), sum(not change.was for change in changes)
    return ChangeCounts(len(moved), gone, new, len({change.asset for change in moved}))
