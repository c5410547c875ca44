"""Odoo as a `System`."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from pathlib import Path

from pmsp.base.checks import require_range
from pmsp.base.files import PathLike
from pmsp.base.findings import Finding
from pmsp.connectors.journal import journal_in
from pmsp.connectors.odoo import job_rows, plans
from pmsp.connectors.odoo.api import Api
from pmsp.connectors.odoo.database import Database
from pmsp.connectors.odoo.order_rows import orders_of
from pmsp.connectors.odoo.requests import Request, link_of
from pmsp.connectors.odoo.targets import targets_of
from pmsp.connectors.system import (
    DateFields,
    OpenJob,
    Orders,
    Outcome,
    PlannedJob,
    Record,
    RefusedError,
    System,
)


class Odoo(System):
    """The Maintenance app of an Odoo database, version 19 or later. Nothing is sent until it is used.

    Days are those of the time zone in the preferences of the key's user.

    Args:
        url: The server's address, such as "https://odoo.example.com".
        database: The database's name.
        key: An API key. It goes to that server alone, and into no message or file.
        allow_http: Accept plain http to another machine, which shows the key to the network.
        timeout: Seconds to wait for each answer.
        pace: The least seconds from one call to the next. None is 1, as Odoo's cloud asks, or 0 for a
            server on this computer.

    Raises:
        InputError: An argument cannot be right.
    """

    name = "Odoo"

    def __init__(
        self,
        url: str,
        database: str,
        key: str,
        *,
        allow_http: bool = False,
        timeout: float = 30,
        pace: float | None = None,
    ) -> None:
        require_range("timeout", timeout, 0.01, 3600, optional=False)
        require_range("pace", pace, 0, 3600)
        self._api = Api(url, database, key, allow_http=allow_http, timeout=timeout, pace=pace)
        self.url, self.database, self._data = self._api.url, database, Database(self._api)
        self._listed: Sequence[Request] = ()

    def open_jobs(self) -> tuple[list[OpenJob], list[str]]:
        """The open preventive requests and the maintenance plans, and notes for the planner."""
        data = self._data
        requests, all_plans, notes = data.open_requests(), data.plans(), data.notes_on_user()
        self._listed = requests
        series = plans.series_of(all_plans, requests)
        begun = {each.plan.id for each in series}
        waiting = [(plan, link_of(plan.equipment_id)[0]) for plan in all_plans if plan.id not in begun]
        active = data.active_equipment({equipment for _, equipment in waiting if equipment})
        series += [plans.not_begun(plan) for plan, equipment in waiting if equipment in active]
        if unknown := [job_rows.tidy(plan.title) for plan, equipment in waiting if not equipment]:
            notes.append(Finding("plans-without-equipment", plans=unknown))
        in_series = {request.id for each in series for request in each.requests}
        requests = [request for request in requests if request.id not in in_series]
        notes += job_rows.notes_on(requests, data.first_stage) + job_rows.notes_on_series(series, data.zone)
        return job_rows.open_jobs(requests, series, self.database, data.zone), notes

    def orders(self, jobs: Sequence[OpenJob], since: date) -> Orders:
        """The open corrective requests, and all that were done or cancelled since that day."""
        return orders_of(self._data, jobs, self._listed, since)

    def targets(
        self, jobs: Sequence[PlannedJob], last_day: date
    ) -> tuple[list[Outcome | list[Outcome]], list[str]]:
        """See `System.targets`. A job whose request is done is followed to the one that Odoo made from it."""
        return targets_of(self, self._data, jobs, last_day)

    def read(self, ids: Collection[str]) -> dict[str, Record]:
        """The requests as they are now, less those that are deleted or hidden."""
        requests = self._data.requests_by_id([int(each) for each in ids if each.isdecimal()])
        return {str(request.id): request.record(self.database, self._data.zone) for request in requests}

    def write_all(self, dates: Mapping[str, DateFields]) -> dict[str, str]:
        """Set the requests' scheduled starts and ends in one call, and give the reason for each refusal."""
        return self._data.write(dates)

    def write(self, record_id: str, fields: DateFields) -> None:
        """The same for one request. Raises `ConnectorError` if it is refused."""
        if refused := self.write_all({record_id: fields}):
            raise RefusedError(refused[record_id])

    def journal_in(self, folder: PathLike) -> Path:
        """This database's journal in that folder, however its address was typed; or a name for it."""
        return journal_in(folder, self)

    def close(self) -> None:
        """End the connection."""
        self._api.close()
