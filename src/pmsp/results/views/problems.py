"""What a plan does not meet: the craft, the hours, the days, and the jobs that cause it."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from pmsp.base.findings import Finding
from pmsp.base.wording import amount, counted
from pmsp.results.schedule import ResourceLoad
from pmsp.results.views import loads
from pmsp.results.views.judged import Judged
from pmsp.results.views.order_table import OrderTable, orders_of
from pmsp.results.views.wording import craft_name, period_name, spells_named, work_of

_MOST_OF_A_KIND = 4


def problems_of(plan: Judged) -> list[Finding]:
    """Crews that are short, limits that are passed and rules that are broken; of each the first few."""
    orders, schedule = orders_of(plan), plan.schedule
    crafts = schedule.daily.crafts if schedule.daily else []
    short = sorted(crafts, key=lambda craft: -loads.excess(craft, craft.after).sum())
    kinds = (
        [each for craft in short for each in _short_crew(plan, orders, craft)],
        [each for resource in schedule.resources for each in _over_limit(plan, orders, resource)],
        [Finding("sentences", parts=[broken.message]) for broken in plan.broken_rules[:_MOST_OF_A_KIND]],
    )
    shown = [problem for kind in kinds for problem in kind[:_MOST_OF_A_KIND]]
    others = len(kinds[0]) + len(kinds[1]) + len(plan.broken_rules) - len(shown)
    return shown + [Finding("further_problems", count=others)] * bool(others)


def _short_crew(plan: Judged, orders: OrderTable, craft: ResourceLoad) -> Iterator[Finding]:
    schedule = plan.schedule
    days = [each for each in schedule.shortfalls if each.craft == craft.name]
    if not days or schedule.daily is None:
        return
    hours, dates = sum(each.load - each.available for each in days), [each.date for each in days]
    named = spells_named(dates, schedule.daily)
    parts = [
        Finding("short_of_hours", craft=craft_name(craft.name), hours=hours, count=len(days), days=named)
    ]
    if (work := sum(craft.after)) > (in_all := float(loads.capacity_of(craft).sum())):
        parts.append(Finding("more_work_than_hours", work=work, hours=in_all))
    short = np.array(sorted(map(datetime.date.toordinal, dates)))
    touches = np.searchsorted(short, orders.end, "right") > np.searchsorted(short, orders.day)
    found, ordinals = np.flatnonzero(touches & _is_of(orders, craft)).tolist(), set(short.tolist())
    shares = (len(ordinals.intersection(own := orders.days_of(n))) / len(own) for n in found)
    yield Finding("sentences", parts=[*parts, *_causes(orders, craft, zip(found, shares, strict=True))])


def _over_limit(plan: Judged, orders: OrderTable, resource: ResourceLoad) -> Iterator[Finding]:
    over = {o.period: o.amount for o in plan.overloads if o.date is None and o.resource == resource.name}
    if not over:
        return
    schedule, found = plan.schedule, np.isin(orders.period, list(over)) & _is_of(orders, resource)
    limit = Finding(
        "over_its_limit",
        amount=work_of(sum(over.values()), resource),
        count=counted(len(over), schedule.period),
        periods=[period_name(schedule, period) for period in over],
    )
    shares = ((order, 1.0) for order in np.flatnonzero(found).tolist())
    yield Finding("sentences", parts=[limit, *_causes(orders, resource, shares)])


def _is_of(orders: OrderTable, resource: ResourceLoad) -> NDArray[np.bool_]:
    everyone = resource.unit == "cost" or len(loads.crafts_of(orders.schedule.resources)) == 1
    return np.array([everyone or task[2] == resource.name for task in orders.tasks], np.bool_)[orders.task]


def _causes(orders: OrderTable, resource: ResourceLoad, shares: Iterable[tuple[int, float]]) -> list[Finding]:
    """The jobs with the most of `resource` in these shares of orders."""
    sizes: dict[str, float] = defaultdict(float)
    for order, share in shares:
        asset, job, _, hours, cost, _ = orders.tasks[orders.task[order]]
        sizes[f"{asset} / {job}"] += share * {"hours": hours, "cost": cost, "jobs": 1}[resource.unit]
    largest = sorted(filter(sizes.__getitem__, sizes), key=lambda job: -sizes[job])
    jobs = [f"{job} ({amount(sizes[job], resource.unit)})" for job in largest]
    return [Finding("caused_by", jobs=jobs)] if jobs else []
