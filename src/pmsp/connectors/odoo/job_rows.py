"""Open requests as the rows of a job list."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta, tzinfo

from pmsp.base.wording import counted, listed, shortened
from pmsp.connectors.odoo.requests import Request, link_of
from pmsp.connectors.system import OpenJob

_HOUR = timedelta(hours=1)


def open_jobs(requests: Sequence[Request], database: str, zone: tzinfo) -> list[OpenJob]:
    """A job for each request, by asset. Names that Odoo holds twice get their ID, so that they stay apart."""
    equipment = dict(link_of(request.equipment_id) for request in requests if request.equipment_id)
    asset_names = _told_apart(equipment, dict.fromkeys(equipment, ""))
    assets = {
        each.id: asset_names.get(link_of(each.equipment_id)[0], f"No equipment #{each.id}")
        for each in requests
    }
    names = _told_apart({request.id: request.name for request in requests}, assets)
    jobs = []
    for request in requests:
        record, repeats = request.record(database, zone), request.step is not None
        # The open request is work to be done, even if it lies past its series' end.
        ends_on = request.until and max(request.until, record.day or request.until)
        jobs.append(
            OpenJob(
                asset=assets[request.id],
                name=names[request.id],
                craft=_tidy(link_of(request.maintenance_team_id)[1]),
                hours=round(request.length / _HOUR, 2) or 1.0,
                interval=f"{request.repeat_interval} {_unit(request)}" if repeats else "once",
                ends_on=ends_on if repeats else None,
                locked=not repeats and record.day is not None,
                record=record,
            )
        )
    return sorted(jobs, key=lambda job: (job.asset, job.name))


def notes_on(requests: Sequence[Request], first_stage: int) -> list[str]:
    """What a planner should know before levelling these requests."""
    kinds = {
        "With no scheduled date, and taken as 1 h each": (each for each in requests if not each.start),
        "Not recurrent, so counted once and locked to any date that they have": (
            each for each in requests if each.step is None
        ),
        "Longer than a day, all of which counts as hours of work": (
            each for each in requests if each.length > 24 * _HOUR
        ),
        "Past the first stage, and free to move unless you put yes under Locked": (
            each for each in requests if each.step and link_of(each.stage_id)[0] not in (0, first_stage)
        ),
    }
    return [f"{kind}: {names}." for kind, found in kinds.items() if (names := named(found))]


def named(requests: Iterable[Request]) -> str:
    """Such as "2 requests, Grease #4 and Oil #7"; nothing if there are none."""
    names = [f"{shortened(_tidy(request.name))} #{request.id}" for request in requests]
    return f"{counted(len(names), 'request')}, {listed(names, 3)}" if names else ""


def is_named(request: Request, job: str) -> bool:
    """Whether a pull could have given the request this name."""
    return job.removesuffix(f" #{request.id}") == _tidy(request.name)


def _unit(request: Request) -> str:
    return f"{request.repeat_unit}{'s' if request.repeat_interval > 1 else ''}"


def _tidy(name: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in name).split())


def _told_apart(names: Mapping[int, str], within: Mapping[int, str]) -> dict[int, str]:
    tidy = {number: _tidy(name) for number, name in names.items()}
    while True:
        uses = Counter((within[number], name.casefold()) for number, name in tidy.items())
        unclear = [
            number for number, name in tidy.items() if uses[within[number], name.casefold()] > 1 or not name
        ]
        if not unclear:
            return tidy
        tidy |= {number: f"{tidy[number]} #{number}".strip() for number in unclear}
