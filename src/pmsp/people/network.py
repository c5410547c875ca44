"""Tasks as jobs, in an order that their links allow."""

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pmsp.base import limits
from pmsp.base.errors import InputError, did_you_mean
from pmsp.base.findings import Finding
from pmsp.people.task import Task

_MOST_NAMED_IN_A_CIRCLE = 30


class LinkError(InputError):
    """A link that cannot be kept. `orders` are the jobs that have it."""

    def __init__(self, finding: str, orders: Sequence[str] = ()) -> None:
        super().__init__(finding)
        self.orders = orders


@dataclass(frozen=True)
class Network:
    """Jobs, each after all that it waits for, and otherwise in the order of their rows.

    Attributes:
        jobs: The tasks of each.
        before: For each, the jobs that must end first, by their places here.
    """

    jobs: list[list[Task]]
    before: list[list[int]]

    @property
    def tasks(self) -> list[Task]:
        """Those of all jobs, job by job."""
        return [task for job in self.jobs for task in job]


def network_of(tasks: Iterable[Task]) -> Network:
    """Raises `LinkError` for a circle or an unknown order, and `InputError` for a size past a limit."""
    rows: dict[str, list[Task]] = {}
    for task in tasks:
        rows.setdefault(task.order, []).append(task)
    limits.require_at_most("jobs", len(rows), limits.TIMED_JOBS)
    limits.require_at_most("rows of one job", max(map(len, rows.values()), default=0), limits.JOB_ROWS)
    orders, places = list(rows), {order: at for at, order in enumerate(rows)}
    named = [dict.fromkeys(first for task in job for first in task.after) for job in rows.values()]
    limits.require_at_most("links", sum(map(len, named)), limits.LINKS)
    if unknown := [
        (order, first) for order, own in zip(orders, named, strict=True) for first in own if first not in rows
    ]:
        order, first = unknown[0]
        hint = did_you_mean(first, orders)
        others = len({first for _, first in unknown}) - 1
        finding = Finding("unknown_order", order=order, first=first, hint=hint)
        raise LinkError(
            Finding("more_unknown_orders", finding=finding, others=others) if others else finding, [order]
        )
    before = [[places[first] for first in own] for own in named]
    ordered = _in_order(before)
    if len(ordered) < len(orders):
        circle = [orders[at] for at in _circle(before, set(range(len(orders))) - set(ordered))]
        shown = (
            circle if len(circle) <= _MOST_NAMED_IN_A_CIRCLE else [*circle[:_MOST_NAMED_IN_A_CIRCLE], "..."]
        )
        raise LinkError(Finding("circle", orders=[*shown, circle[0]]), circle)
    rank = {job: at for at, job in enumerate(ordered)}
    return Network(
        [rows[orders[job]] for job in ordered], [[rank[each] for each in before[job]] for job in ordered]
    )


def _in_order(before: list[list[int]]) -> list[int]:
    """It leaves out the jobs in a circle, and those after one."""
    after: list[list[int]] = [[] for _ in before]
    for job, own in enumerate(before):
        for first in own:
            after[first].append(job)
    waits = list(map(len, before))
    free, ordered = [job for job, count in enumerate(waits) if not count], []
    while free:
        ordered.append(job := heapq.heappop(free))
        for later in after[job]:
            waits[later] -= 1
            if not waits[later]:
                heapq.heappush(free, later)
    return ordered


def _circle(before: list[list[int]], stuck: set[int]) -> list[int]:
    """Each job of the result waits for the next, and the last for the first."""
    seen: dict[int, int] = {}
    job = min(stuck)
    while job not in seen:
        seen[job] = len(seen)
        job = next(first for first in before[job] if first in stuck)
    return list(seen)[seen[job] :]
