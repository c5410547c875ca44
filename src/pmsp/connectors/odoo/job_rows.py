"""Open requests and plans as the rows of a job list."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta, tzinfo
from typing import Any

from pmsp.base.findings import Finding
from pmsp.base.wording import counted, listed, shortened
from pmsp.connectors.odoo.plans import PlanSeries
from pmsp.connectors.odoo.requests import Link, Request, link_of
from pmsp.connectors.system import OpenJob, Record
from pmsp.values.cells import folded

_HOUR = timedelta(hours=1)


def open_jobs(
    requests: Sequence[Request], series: Sequence[PlanSeries], database: str, zone: tzinfo
) -> list[OpenJob]:
    """A job for each, by asset. Names that Odoo holds twice get their ID, so that they stay apart."""
    rows: dict[str, tuple[Link, Link, str]] = {
        str(each.id): (each.equipment_id, each.maintenance_team_id, each.name) for each in requests
    }
    for each in series:
        team = (each.requests[0] if each.requests else each.plan).maintenance_team_id
        rows[each.record_id] = each.equipment, team, each.plan.title
    equipment = _names_of(row[0] for row in rows.values())
    teams = _names_of(row[1] for row in rows.values())
    assets = {key: equipment.get(row[0], f"No equipment #{key}") for key, row in rows.items()}
    names = _told_apart({key: row[2] for key, row in rows.items()}, assets)

    def job(record: Record, hours: float, interval: str, **more: Any) -> OpenJob:
        key = record.id
        more |= {"asset": assets[key], "name": names[key], "craft": teams.get(rows[key][1], "")}
        return OpenJob(hours=round(hours, 2) or 1.0, interval=interval, record=record, **more)

    jobs = []
    for request in requests:
        record, hours = request.record(database, zone), request.length / _HOUR
        if request.step is None:
            jobs.append(job(record, hours, "once", locked=record.day is not None))
        else:
            # The open request is work to be done, even if it lies past its series' end.
            ends_on = request.until and max(request.until, record.day or request.until)
            jobs.append(
                job(record, hours, _every(request.repeat_interval, request.repeat_unit), ends_on=ends_on)
            )
    for each in series:
        record = Record(id=each.record_id, version=each.version(database), day=each.first, fields={})
        # Odoo 19 cuts each request of a plan to one hour, whatever the plan says.
        hours = max(each.plan.duration, 0) or sum(first.length / _HOUR for first in each.requests[:1])
        jobs.append(job(record, hours, _every(each.plan.interval, each.plan.unit), schedule="fixed"))
    return sorted(jobs, key=lambda job: (job.asset, job.name))


def notes_on(requests: Sequence[Request], first_stage: int) -> list[str]:
    """What a planner should know before levelling these requests."""
    single = [each for each in requests if each.step is None]
    kinds = {
        "With no scheduled date, and taken as 1 h each": (each for each in requests if not each.start),
        "Not recurrent, so counted once and locked to any date that they have": (
            each for each in single if not each.maintenance_plan_id
        ),
        "Not on the calendar of an active plan, so counted once and locked to their dates": (
            each for each in single if each.maintenance_plan_id
        ),
        "Longer than a day, all of which counts as hours of work": (
            each for each in requests if each.length > 24 * _HOUR
        ),
        "Past the first stage, and free to move unless you put yes under Locked": (
            each for each in requests if each.step and each.is_past(first_stage)
        ),
    }
    return [f"{kind}: {names}." for kind, found in kinds.items() if (names := named(found))]


def notes_on_series(series: Sequence[PlanSeries], zone: tzinfo) -> list[str]:
    """The same for plans."""
    requests = [request for each in series for request in each.requests]
    moved = named(each for each in requests if not each.is_as_made and each.day(zone) != each.request_date)
    return [Finding("plan-requests-moved", requests=moved)] if moved else []


def named(requests: Iterable[Request]) -> str:
    """Such as "2 requests, Grease #4 and Oil #7"; nothing if there are none."""
    names = [f"{shortened(tidy(request.name))} #{request.id}" for request in requests]
    return f"{counted(len(names), 'request')}, {listed(names, 3)}" if names else ""


def is_named(request: Request, job: str) -> bool:
    """Whether a pull could have given the request this name."""
    return job.removesuffix(f" #{request.id}") == tidy(request.name)


def tidy(name: str) -> str:
    """On one line, with nothing that a terminal would act on."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in name).split())


def _every(number: int, unit: object) -> str:
    return f"{number} {unit}{'s' if number > 1 else ''}"


def _names_of(links: Iterable[Link]) -> dict[Link, str]:
    linked = {str(link_of(link)[0]): link for link in links if link}
    names = _told_apart({key: link_of(link)[1] for key, link in linked.items()}, dict.fromkeys(linked, ""))
    return {link: names[key] for key, link in linked.items()}


def _told_apart(names: Mapping[str, str], within: Mapping[str, str]) -> dict[str, str]:
    def alike(key: str) -> tuple[str, str]:
        # The reader takes these for one name.
        return within[key], folded(own[key]).rstrip(".")

    own = {key: tidy(name) for key, name in names.items()}
    while True:
        uses = Counter(map(alike, own))
        unclear = [key for key, name in own.items() if uses[alike(key)] > 1 or not name]
        if not unclear:
            return own
        own |= {key: f"{own[key]} #{key}".strip() for key in unclear}
