"""A plan's week in the planner's terms."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

import msgspec
import numpy as np

from pmsp.base.findings import Finding
from pmsp.base.wording import day
from pmsp.jobs.backlog.backlog import Pending, is_due
from pmsp.jobs.backlog.room import Room
from pmsp.jobs.backlog.week_visits import WeekVisit
from pmsp.jobs.history.last_week import LastWeek
from pmsp.jobs.history.saved import SavedVisits
from pmsp.jobs.history.scoring import is_overdue, pm_compliance
from pmsp.jobs.history.week_log import PlacedOrder, Scorecard
from pmsp.jobs.planning import Planning
from pmsp.jobs.resources import NO_CRAFT
from pmsp.model.backlog import WEEK
from pmsp.results.plan import Plan, visits_of
from pmsp.results.visit_faults import as_date
from pmsp.results.week import CraftWeek, LeftOut, OverdueVisit, Week, WeekOrder
from pmsp.values.cells import folded

_LASTING_CAUSES = ("no_hours", "too_long", "no_craft", "no_crew")


def with_week(
    plan: Plan,
    planning: Planning,
    last_week: LastWeek,
    visits: Sequence[WeekVisit],
    room: Room,
    orders: Sequence[Pending] | None,
    notes: Sequence[str],
) -> Plan:
    """The plan with its `week`, and that week in its history. `orders` is None without a backlog."""
    saved, start = visits_of(plan), planning.rules.horizon.start
    assert saved is not None
    overdue = sorted(_overdue(saved, planning), key=lambda visit: -visit.days)
    weeks = {} if orders is None else _backlog_weeks(planning, room, orders)
    card = Scorecard(start, last_week.schedule_compliance, pm_compliance(saved), len(overdue), weeks)
    placed = [order for order in orders or () if order.days]
    log = msgspec.structs.replace(
        last_week.log,
        scorecards=[*last_week.log.scorecards, card],
        backlog=[PlacedOrder(o.head.order, o.head.asset, o.head.job, o.days[0], o.days[-1]) for o in placed],
    )
    work = [
        *_of_visits(planning, saved, visits, {visit.id for visit in overdue}),
        *_of_backlog(planning, room, placed),
    ]
    week = Week(
        start=start,
        orders=sorted(work, key=attrgetter("date", "craft", "area", "asset", "job", "id")),
        left_out=[_left_out(order) for order in orders or () if not order.days],
        crafts=[
            CraftWeek(
                craft, pm.tolist(), filled.tolist(), hours.tolist() if np.isfinite(hours).all() else None
            )
            for craft, pm, filled, hours in zip(
                room.crafts, room.pm, room.hours_of(placed), room.hours, strict=True
            )
        ],
        scorecards=log.scorecards,
        overdue=overdue,
        decisions=list(map(str, _decisions(planning, overdue, orders or ()))),
        notes=list(map(str, notes)),
    )
    return replace(plan, week=week, _visits=replace(saved, log=log))


def _of_visits(
    planning: Planning, saved: SavedVisits, visits: Sequence[WeekVisit], overdue: Container[str]
) -> Iterator[WeekOrder]:
    columns, stop = saved.columns, planning.workdays.start + WEEK
    near = np.flatnonzero((columns["day"] < stop) & (columns["day"] + columns["lasts"] >= saved.start))
    closes = {name: int(columns["closes"][at]) for at, _, name in saved.named(near)}
    unnamed = NO_CRAFT if len(planning.resources.crafts) > 1 else ""
    for visit in visits:
        job, span = planning.jobs[visit.row], int(planning.columns.span[visit.row])
        for part, on in enumerate(visit.days, visit.days_before + 1):
            yield WeekOrder(
                id=visit.id,
                asset=job.asset,
                job=job.name,
                kind="pm",
                date=as_date(on),
                craft=job.craft or unnamed,
                hours=job.hours / span,
                crew=job.crew,
                part=part,
                parts=span,
                area=job.area,
                latest=as_date(closes[visit.id]),
                statutory=job.statutory,
                record_id=job.record_id,
                record_version=job.record_version,
                overdue=visit.id in overdue,
            )


def _of_backlog(planning: Planning, room: Room, orders: Sequence[Pending]) -> Iterator[WeekOrder]:
    areas = {folded(job.asset): job.area for job in planning.jobs if job.area}
    for order in orders:
        latest, span = as_date(order.latest) if order.latest else None, len(order.days)
        for row, craft in zip(order.rows, room.crafts_of(order), strict=True):
            area = row.area or areas.get(folded(row.asset), "")
            name = room.craft_name(craft) or row.craft
            for part, on in enumerate(order.days, 1):
                yield WeekOrder(
                    id=row.order,
                    asset=row.asset,
                    job=row.job,
                    kind="backlog",
                    date=as_date(on),
                    craft=name,
                    hours=row.hours / span,
                    crew=row.crew,
                    part=part,
                    parts=span,
                    area=area,
                    priority=order.priority_name,
                    latest=latest,
                    record_id=row.record_id,
                    record_version=row.record_version,
                    overdue=0 < order.latest < planning.workdays.start,
                )


def _left_out(order: Pending) -> LeftOut:
    head, crafts = order.head, ", ".join(filter(None, (row.craft for row in order.rows)))
    latest = as_date(order.latest) if order.latest else None
    return LeftOut(
        head.order,
        head.asset,
        head.job,
        str(order.why),
        order.hours,
        crafts,
        order.priority_name,
        latest,
        order.is_ready,
    )


def _overdue(saved: SavedVisits, planning: Planning) -> Iterator[OverdueVisit]:
    columns = saved.columns
    statutory = {key for key, job in zip(planning.names.keys, planning.jobs, strict=True) if job.statutory}
    for at, job, name in saved.named(np.flatnonzero(is_overdue(saved))):
        on, due = int(columns["day"][at]), as_date(columns["due"][at])
        planned = as_date(on) if on >= saved.start else None
        days = saved.start - int(columns["closes"][at])
        yield OverdueVisit(name, job.asset, job.name, due, days, planned, (job.asset, job.key) in statutory)


def _backlog_weeks(planning: Planning, room: Room, orders: Sequence[Pending]) -> dict[str, float | None]:
    ready = np.zeros(len(room.crafts))
    for order in (order for order in orders if order.is_ready):
        np.add.at(ready, room.crafts_of(order), [row.hours for row in order.rows])
    hours = room.hours.sum(axis=1) / (1 - planning.rules.reserve)
    return {
        craft: round(float(own / total), 12) if 0 < total < np.inf else None
        for craft, own, total in zip(room.crafts, ready, hours, strict=True)
        if own or total < np.inf
    }


def _decisions(
    planning: Planning, overdue: Sequence[OverdueVisit], orders: Sequence[Pending]
) -> Iterator[str]:
    start = planning.workdays.start
    due = [order for order in orders if is_due(order, start)]
    first = min((order.priority for order in orders if order.is_ready), default=0)
    has_ranks = any(order.priority != first for order in orders if order.is_ready)
    waiting = [order for order in orders if order.is_ready and not order.days and not is_due(order, start)]
    pressing = [order for order in waiting if has_ranks and order.priority == first]
    others = [order for order in waiting if not has_ranks or order.priority != first]
    subjects = {
        "decide_statutory": [_visit_named(visit) for visit in overdue if visit.statutory],
        "decide_due_left_out": [
            _order_named(order) for order in due if not order.days and not order.is_finished
        ],
        "decide_late": [
            f"{order.head.order} (on {day(as_date(order.days[-1]))}, due {day(as_date(order.latest))})"
            for order in due
            if order.days and order.days[-1] > order.latest >= start
        ],
        "decide_first_left_out": list(map(_order_named, pressing)),
        "decide_never_fits": [_order_named(order) for order in others if order.cause in _LASTING_CAUSES],
        "decide_too_large": [order.head.order for order in others if order.cause == "too_large"],
        "decide_overdue": [
            _visit_named(visit)
            for visit in overdue
            if not visit.statutory and (not visit.date or visit.date.toordinal() >= start + WEEK)
        ],
    }
    yield from (Finding(code, count=len(names), names=names) for code, names in subjects.items() if names)


def _visit_named(visit: OverdueVisit) -> str:
    planned = f", now {day(visit.date)}" if visit.date else ""
    return f"{visit.asset} / {visit.job} (due {day(visit.due)}{planned})"


def _order_named(order: Pending) -> str:
    return f"{order.head.order}, {order.head.asset} / {order.head.job} ({order.why})"
