"""The report's long lists, packed small enough for a million work orders."""

import base64
import datetime
import zlib
from collections.abc import Sequence

import msgspec
import numpy as np

from pmsp.results.schedule import BrokenRule
from pmsp.results.views import loads
from pmsp.results.views.order_table import OrderTable
from pmsp.results.views.shortfalls import spells_of
from pmsp.results.views.wording import days_named, period_numbers, period_title

_EPOCH = datetime.date(1970, 1, 1).toordinal()


def pack_lists(orders: OrderTable, broken_rules: Sequence[BrokenRule]) -> str:
    """JSON, deflated, in Base64. A *task* is what repeats; an order is a task, a period and its days."""
    schedule, work = orders.schedule, loads.total_work(orders.schedule.resources)
    reasons, reason_of = orders.reasons
    lists = {
        "noun": schedule.period,
        "unit": work.unit if work else "cost",
        "periods": [period_title(schedule, t + 1) for t in range(loads.period_count(schedule))],
        "numbers": period_numbers(schedule),
        "starts": schedule.period_starts,
        "assets": orders.assets,
        "tasks": [
            (asset, *task[1:])
            for asset, task in zip(orders.asset_of_task.tolist(), orders.tasks, strict=True)
        ],
        "task": orders.task.tolist(),
        "period": orders.period.tolist(),
        "day": (orders.day - _EPOCH).tolist(),
        "extraDays": (orders.end - orders.day).tolist(),
        "movedBy": np.where(orders.moved, orders.day - orders.due, 0).tolist(),
        "reasons": reasons,
        "reason": reason_of.tolist(),
        "shares": orders.shares,
        "daily": schedule.daily,
        "changes": schedule.changes,
        "broken": broken_rules,
        "spells": [
            (s.days[0].craft, days_named(s.days[0].date, s.days[-1].date), len(s.days), s.available, s.short)
            for s in spells_of(schedule)
        ],
        "overloads": [
            (resource.name, t + 1, resource.after[t], resource.capacity[t])
            for resource in schedule.resources
            for t in loads.excess(resource, resource.after).nonzero()[0].tolist()
        ],
    }
    return base64.b64encode(zlib.compress(msgspec.json.encode(lists), 1)).decode()
