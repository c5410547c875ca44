"""Odoo as a `System`."""

from collections.abc import Collection, Sequence
from datetime import UTC, date, tzinfo
from functools import cached_property
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import msgspec

from pmsp.base.checks import require_range
from pmsp.base.errors import InputError
from pmsp.connectors.odoo import job_rows
from pmsp.connectors.odoo.api import PAGE, Api, Domain
from pmsp.connectors.odoo.requests import MODEL, Request, database_of
from pmsp.connectors.odoo.series import Follower
from pmsp.connectors.system import ConnectorError, DateFields, OpenJob, PlannedJob, Record, System, Target

_PREVENTIVE: Domain = [("maintenance_type", "=", "preventive")]


class _User(msgspec.Struct, frozen=True):
    uid: int
    lang: str
    tz: str | bool = False


class _Stage(msgspec.Struct, frozen=True):
    id: int
    sequence: int
    done: bool


class Odoo(System):
    """The Maintenance app of an Odoo 19 database. Nothing is sent until it is used.

    Days are those of the time zone in the preferences of the key's user.

    Args:
        url: The server's address, such as "https://odoo.example.com".
        database: The database's name.
        key: An API key. It goes to that server alone, and into no message or file.
        allow_http: Accept plain http to another machine, which shows the key to the network.
        timeout: Seconds to wait for each answer.

    Raises:
        InputError: An argument cannot be right.
    """

    name = "Odoo"

    def __init__(
        self, url: str, database: str, key: str, *, allow_http: bool = False, timeout: float = 30
    ) -> None:
        require_range("timeout", timeout, 0.01, 3600, optional=False)
        self._api = Api(url, database, key, allow_http=allow_http, timeout=timeout)
        self.url, self.database = self._api.url, database

    def open_jobs(self) -> tuple[list[OpenJob], list[str]]:
        """The preventive requests that are neither done nor cancelled, and notes for the planner."""
        requests = self._open_requests()
        first_stage = (
            min(self._stages, key=lambda stage: (stage.sequence, stage.id)).id if self._stages else 0
        )
        notes = self._notes_on_user() + job_rows.notes_on(requests, first_stage)
        return job_rows.open_jobs(requests, self.database, self._zone), notes

    def targets(
        self, jobs: Sequence[PlannedJob], last_day: date
    ) -> tuple[list[Target | str | None], list[str]]:
        """See `System.targets`. A job whose request is done is followed to the one that Odoo made from it."""
        ids = [self._pulled_id(job) for job in jobs]
        pulled = {request.id: request for request in self._by_id([number for number in ids if number])}
        notes = self._notes_on_user()
        self._require_some_known(jobs, [pulled.get(number) for number in ids], notes)
        # A request that Odoo made since the pull has a higher ID than any that was pulled.
        some_done = any(request.done for request in pulled.values())
        later = self._search([*_PREVENTIVE, ("id", ">", max(ids))]) if some_done else []
        follower = Follower(later, self.database, self._zone, last_day)
        targets: list[Target | str | None] = []
        for job, number in zip(jobs, ids, strict=True):
            lost = (
                "was deleted, or is hidden from this user"
                if number
                else "has a Record ID or Last changed that was not pulled"
            )
            targets.append(follower.target(job, pulled[number]) if number in pulled else lost)
        known = {*ids, *(int(target.record.id) for target in targets if isinstance(target, Target))}
        if others := job_rows.named(each for each in self._open_requests() if each.id not in known):
            notes.append(f"Open in Odoo but not in the plan, and left as they are: {others}.")
        return targets, notes

    def read(self, ids: Collection[str]) -> dict[str, Record]:
        """The requests as they are now, less those that are deleted or hidden."""
        requests = self._by_id([int(each) for each in ids if each.isdecimal()])
        return {str(request.id): request.record(self.database, self._zone) for request in requests}

    def write(self, record_id: str, fields: DateFields) -> None:
        """Set a request's scheduled start and end, and nothing else."""
        values = {name: fields.get(name) or False for name in ("schedule_date", "schedule_end")}
        self._api.call(
            MODEL, "write", bool, ids=[int(record_id)], vals=values, context={"lang": self._user.lang}
        )

    def close(self) -> None:
        """End the connection."""
        self._api.close()

    @cached_property
    def _user(self) -> _User:
        return self._api.call("res.users", "context_get", _User)

    @cached_property
    def _zone(self) -> tzinfo:
        try:
            return UTC if isinstance(self._user.tz, bool) else ZoneInfo(self._user.tz)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ConnectorError(
                f"this computer does not know the Odoo user's time zone, {self._user.tz!r}"
            ) from None

    @cached_property
    def _stages(self) -> list[_Stage]:
        return self._api.search("maintenance.stage", _Stage, [], self._user.lang)

    def _notes_on_user(self) -> list[str]:
        notes = []
        group = "maintenance.group_equipment_manager"
        if not self._api.call("res.users", "has_group", bool, ids=[self._user.uid], group_ext_id=group):
            notes.append(
                "The key's user is not an Equipment Manager, so Odoo shows only the requests that this user "
                "made, follows or is responsible for."
            )
        if not self._user.tz:
            notes.append("The key's user has no time zone in Odoo's preferences, so days are those of UTC.")
        return notes

    def _search(self, domain: Domain) -> list[Request]:
        return self._api.search(MODEL, Request, domain, self._user.lang)

    def _by_id(self, ids: list[int]) -> list[Request]:
        batches = (ids[first : first + PAGE] for first in range(0, len(ids), PAGE))
        return [request for batch in batches for request in self._search([("id", "in", batch)])]

    def _open_requests(self) -> list[Request]:
        finished = [stage.id for stage in self._stages if stage.done]
        return self._search([*_PREVENTIVE, ("archive", "=", False), ("stage_id", "not in", finished)])

    def _pulled_id(self, job: PlannedJob) -> int:
        """The ID of the job's request, or 0 if its row is not as a pull wrote it."""
        database, text = database_of(job.dates.record_version), job.dates.record_id
        if database not in (None, self.database):
            raise InputError(
                f"the plan's jobs were pulled from the database '{database}', not '{self.database}'. "
                f"To level '{self.database}', pull from it"
            )
        return int(text) if database and text.isdecimal() and len(text) < 10 else 0

    def _require_some_known(
        self, jobs: Sequence[PlannedJob], requests: Sequence[Request | None], notes: list[str]
    ) -> None:
        """Two servers may each have a database of one name, and its IDs mean other things in each."""
        for job, request in zip(jobs, requests, strict=True):
            if request and (
                job_rows.is_named(request, job.name)
                or request.record(self.database, self._zone).version == job.dates.record_version
            ):
                return
        fault = (
            f"none of the plan's requests is in '{self.database}' at {self.url}: were they pulled from there?"
        )
        raise InputError(" ".join([fault, *notes]))
