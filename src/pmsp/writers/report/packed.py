"""The report's long lists, packed small enough for a million work orders."""

import base64
import datetime
import zlib

import msgspec

from pmsp.results.schedule import Schedule
from pmsp.results.views import loads
from pmsp.results.views.wording import period_name

_EPOCH = datetime.date(1970, 1, 1).toordinal()


def pack_lists(schedule: Schedule) -> str:
    """JSON, deflated, in Base64. A *task* is what repeats; an order is a task, a period and a day."""
    assets = {name: index for index, name in enumerate(loads.asset_names(schedule))}
    orders = schedule.work_orders
    tasks: dict[tuple[int, str, str, float, float, bool], int] = {}
    task_of = [
        tasks.setdefault((assets[o.asset], o.job, o.craft, o.hours, o.cost, o.overdue), len(tasks))
        for o in orders
    ]
    work = loads.total_work(schedule.resources)
    lists = {
        "noun": schedule.period,
        "unit": work.unit if work else "cost",
        "periods": [period_name(schedule, t + 1) for t in range(loads.period_count(schedule))],
        "starts": schedule.period_starts,
        "assets": list(assets),
        "tasks": list(tasks),
        "task": task_of,
        "period": [order.period for order in orders],
        "day": [order.date and order.date.toordinal() - _EPOCH for order in orders],
        "changes": schedule.changes,
        "overloads": [
            (resource.name, t + 1, resource.after[t], resource.capacity[t])
            for resource in schedule.resources
            for t in loads.excess(resource, resource.after).nonzero()[0].tolist()
        ],
    }
    return base64.b64encode(zlib.compress(msgspec.json.encode(lists), 4)).decode()
