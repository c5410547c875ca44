"""Finished requests as completions, and open corrective ones as the backlog."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, timedelta, tzinfo

from pmsp.connectors.odoo.database import Database
from pmsp.connectors.odoo.job_rows import named, tidy
from pmsp.connectors.odoo.plans import series_id
from pmsp.connectors.odoo.requests import Link, Request, link_of
from pmsp.connectors.system import FinishedOrder, OpenJob, OpenOrder, Orders
from pmsp.readers.side_tables.orders.statuses import Status, status_of
from pmsp.values.cells import folded

_PRIORITIES: dict[object, str] = {"0": "Very low", "1": "Low", "2": "Normal", "3": "High"}


class _Names:
    """Equipment or teams by the list's names. One that no job has must not pass for one that a job has."""

    def __init__(self, listed: Mapping[int, str]) -> None:
        self._names, self._taken = dict(listed), set(map(folded, listed.values()))

    def of(self, link: Link) -> str:
        number, name = link_of(link)
        if number and number not in self._names:
            name = tidy(name)
            self._names[number] = f"{name} #{number}" if folded(name) in self._taken else name
            self._taken.add(folded(name))
        return self._names[number] if number else ""


def orders_of(data: Database, jobs: Sequence[OpenJob], requests: Sequence[Request], since: date) -> Orders:
    """What goes with the `jobs`, which were made from the open preventive `requests`."""
    by_id = {job.record.id: job for job in jobs}
    listed = [
        (each, job) for each in requests if (job := by_id.get(str(each.id)) or by_id.get(series_id(each)))
    ]
    assets = _Names({link_of(each.equipment_id)[0]: job.asset for each, job in listed})
    teams = _Names({link_of(each.maintenance_team_id)[0]: job.craft for each, job in listed})
    series: dict[object, list[OpenJob]] = defaultdict(list)
    for request, job in listed:
        series[request.series].append(job)
    taken = {(folded(job.asset), folded(tidy(request.name))) for request, job in listed}
    closed, corrective = data.closed_requests(since), data.open_requests(preventive=False)
    single = [
        each.id
        for each in (*closed, *requests)
        if each.is_preventive and not (each.step or each.maintenance_plan_id)
    ]
    ours = data.own_order_names(single)

    def finished(request: Request) -> FinishedOrder:
        # The request that Odoo has made from it has the job's name of today.
        alike = series.get(request.series, []) if request.step else []
        job = by_id.get(series_id(request)) or (alike[0] if len(alike) == 1 else None)
        planned = request.request_date if series_id(request) else request.day(data.zone)
        asset, name = assets.of(request.equipment_id), tidy(request.name)
        is_mistakable = request.id not in ours and (folded(asset), folded(name)) in taken
        return FinishedOrder(
            id=ours.get(request.id, str(request.id)),
            asset=job.asset if job else asset,
            job=job.name if job else name + f" #{request.id}" * is_mistakable,
            day=_closed_on(request, data.zone),
            status="cancelled" if _is_cancelled(request) else "done",
            due=planned if isinstance(planned, date) else None,
            job_id=series_id(request),
            is_preventive=request.is_preventive,
        )

    def pending(request: Request) -> OpenOrder:
        is_blocked = request.kanban_state == "blocked" or request.state == "changes_requested"
        return OpenOrder(
            asset=assets.of(request.equipment_id),
            job=tidy(request.name),
            craft=teams.of(request.maintenance_team_id),
            hours=round(request.length / timedelta(hours=1), 2) or 1.0,
            priority=_PRIORITIES.get(request.priority, ""),
            status="Blocked" if is_blocked else _stage_of(request, data.first_stage),
            earliest=_requested_for(request, data.zone),
            record=request.record(data.name, data.zone),
        )

    kinds = {
        "In the backlog with no scheduled date, and so taken as 1 h each; correct their Hours": (
            each for each in corrective if not each.start
        ),
        "In the backlog for longer than a day, all of which counts as hours of work": (
            each for each in corrective if each.length > timedelta(1)
        ),
        "One-off orders of a plan, so plan the week from that plan's own list": (
            each for each in requests if each.id in ours
        ),
    }
    notes = [f"{kind}: {names}." for kind, found in kinds.items() if (names := named(found))]
    return Orders(list(map(finished, closed)), list(map(pending, corrective)), notes)


def _closed_on(request: Request, zone: tzinfo) -> date | None:
    return request.close_date if isinstance(request.close_date, date) else _day_of(request.write_date, zone)


def _requested_for(request: Request, zone: tzinfo) -> date | None:
    """Odoo fills in the day on which a request is made, so only a later one is someone's wish."""
    day, made = request.request_date, _day_of(request.create_date, zone)
    return day if isinstance(day, date) and made and day > made else None


def _day_of(moment: datetime | bool, zone: tzinfo) -> date | None:
    return moment.replace(tzinfo=UTC).astimezone(zone).date() if isinstance(moment, datetime) else None


def _is_cancelled(request: Request) -> bool:
    """Scrap finishes a request too, but its work was not done."""
    return not request.done or (
        not request.state and status_of(link_of(request.stage_id)[1]) == Status.CANCELLED
    )


def _stage_of(request: Request, first_stage: int) -> str:
    """Its stage, which is asked about if it is a site's own. No name makes an open request finished."""
    name = tidy(link_of(request.stage_id)[1])
    status = status_of(name)
    return "Open" if status >= Status.DONE or not (status or request.is_past(first_stage)) else name
