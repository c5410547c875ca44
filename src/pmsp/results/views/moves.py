"""What moved, summed up by its reason."""

from dataclasses import dataclass

import numpy as np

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
