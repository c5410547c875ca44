"""One database's requests and plans, through whichever fields its version and its modules give them."""

from collections.abc import Collection, Mapping, Sequence
from datetime import UTC, date, timedelta, tzinfo
from functools import cached_property
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import msgspec

from pmsp.connectors.odoo.api import PAGE, Api, Domain
from pmsp.connectors.odoo.plans import MaintenancePlan
from pmsp.connectors.odoo.requests import MODEL, Request
from pmsp.connectors.system import ConnectorError, DateFields, RefusedError
from pmsp.readers.side_tables.orders.order_list import OWN_ORDER

PREVENTIVE: Domain = [("maintenance_type", "=", "preventive")]
_OTHERS: Domain = [("maintenance_type", "not in", ["preventive"])]
_CLOSED_STATES = ["done", "cancelled"]
_DATES = ("schedule_date", "schedule_end")
_OF_PLANS = {"maintenance_plan_id", "request_date", "create_date"}


class _User(msgspec.Struct, frozen=True):
    uid: int
    lang: str
    tz: str | bool = False


class _Stage(msgspec.Struct, frozen=True):
    id: int
    sequence: int
    done: bool = False


class Database:
    """What the key's user sees. The user, the fields and the stages are asked for once."""

    def __init__(self, api: Api) -> None:
        self._api, self.name = api, api.database

    @cached_property
    def zone(self) -> tzinfo:
        """That of the user's preferences."""
        try:
            return UTC if isinstance(self._user.tz, bool) else ZoneInfo(self._user.tz)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ConnectorError(
                f"this computer does not know the Odoo user's time zone, {self._user.tz!r}"
            ) from None

    @cached_property
    def first_stage(self) -> int:
        """The ID of the stage of a new request."""
        return min(((stage.sequence, stage.id) for stage in self._stages), default=(0, 0))[1]

    def notes_on_user(self) -> list[str]:
        """What the user's rights and preferences hide or shift."""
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

    def requests(self, domain: Domain) -> list[Request]:
        """Those that match, by ID."""
        return self._api.search(MODEL, Request, domain, self._user.lang, self._fields)

    def requests_by_id(self, ids: list[int]) -> list[Request]:
        """Less those that are deleted or hidden."""
        # A search ends with a page that is not full, so one ID fewer saves a call.
        batches = (ids[first : first + PAGE - 1] for first in range(0, len(ids), PAGE - 1))
        return [request for batch in batches for request in self.requests([("id", "in", batch)])]

    def open_requests(self, *, preventive: bool = True) -> list[Request]:
        """The preventive ones, or else all others, that are neither done nor cancelled."""
        unfinished: Domain = [("archive", "=", False)] if "archive" in self._fields else []
        if "state" in self._fields:
            unfinished.append(("state", "not in", _CLOSED_STATES))
        else:
            unfinished.append(("stage_id", "not in", [stage.id for stage in self._stages if stage.done]))
        return self.requests([*(PREVENTIVE if preventive else _OTHERS), *unfinished])

    def closed_requests(self, since: date) -> list[Request]:
        """Those that are done or cancelled, and were last changed on that day or later."""
        changed: Domain = [("write_date", ">=", f"{since - timedelta(1)} 00:00:00")]  # in any time zone
        return [each for each in self.requests(changed) if each.done or each.archive]

    def own_order_names(self, ids: Sequence[int]) -> dict[int, str]:
        """The external IDs of those that were imported from a plan's one-off orders."""
        names: dict[int, str] = {}
        for first in range(0, len(ids), PAGE):
            names |= self._api.call(MODEL, "get_external_id", dict[int, str], ids=ids[first : first + PAGE])
        return {number: ours[1] for number, name in names.items() if (ours := OWN_ORDER.fullmatch(name))}

    def plans(self) -> list[MaintenancePlan]:
        """The active plans of the module `maintenance_plan`, if that is installed."""
        if "maintenance_plan_id" not in self._fields:
            return []
        return self._api.search("maintenance.plan", MaintenancePlan, [("interval", ">", 0)], self._user.lang)

    def active_equipment(self, ids: Collection[int]) -> set[int]:
        """Those of `ids` that are not archived."""
        domain = [("id", "in", sorted(ids))]
        return (
            set(self._api.call("maintenance.equipment", "search", list[int], domain=domain)) if ids else set()
        )

    def write(self, dates: Mapping[str, DateFields]) -> dict[str, str]:
        """Set each request's date fields, and give Odoo's reason for each one that it refuses."""
        rows = [[number, *(fields.get(name) or "" for name in _DATES)] for number, fields in dates.items()]
        refused: dict[str, str] = {}
        # An import is all or nothing, so it is made again without the rows at fault.
        while rows := [row for row in rows if row[0] not in refused]:
            try:
                faults = self._api.load(MODEL, [".id", *_DATES], rows, self._user.lang)
            except RefusedError as error:
                faults = dict.fromkeys(range(len(rows)), str(error))
            if not faults:
                break
            refused |= {rows[at][0]: reason for at, reason in faults.items()}
        return refused

    @cached_property
    def _user(self) -> _User:
        return self._api.call("res.users", "context_get", _User)

    @cached_property
    def _fields(self) -> set[str]:
        """Since 19.2 a request has a `state`. Where it still has `done`, that is some module's own."""
        wanted = Request.__struct_fields__
        has = set(
            self._api.call(MODEL, "fields_get", dict[str, object], allfields=wanted, attributes=["type"])
        )
        if has and has.isdisjoint({"done", "state"}):
            raise ConnectorError(
                f"the requests at {self._api.url} have neither the field 'done' nor 'state', so this release "
                "cannot tell which are open: upgrade pmsp-fast"
            )
        # A user who may read no field is given none, and Odoo says why when they are read.
        has = has or set(wanted) - _OF_PLANS
        unused = {"state"} if "done" in has else set()
        return has - unused - (set() if has >= _OF_PLANS else {"maintenance_plan_id"})

    @cached_property
    def _stages(self) -> list[_Stage]:
        fields = {"id", "sequence"} | self._fields & {"done"}
        return self._api.search("maintenance.stage", _Stage, [], self._user.lang, fields)
