"""Odoo's maintenance requests, and the dates that Odoo gives them.

Odoo stores times in UTC without saying so, sends `false` for an empty field, and a link as [ID, name].
"""

import hashlib
import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Literal

import msgspec
from dateutil.relativedelta import relativedelta

from pmsp.connectors.system import DateFields, Record

MODEL = "maintenance.request"
Link = tuple[int, str] | bool
Unit = Literal["day", "week", "month", "year"]
# What a request without a date gets. The hour is Odoo's own default length.
_USUAL_START, _USUAL_LENGTH = time(8), timedelta(hours=1)
_VERSION = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC in (?P<database>\S+) \(\w+\)")


class Request(msgspec.Struct, frozen=True, kw_only=True):
    """The fields of `maintenance.request` that we read, under Odoo's names.

    Not every server has those with a default. A `state` sets `done` or `archive`, which it replaced.
    """

    id: int
    name: str
    equipment_id: tuple[int, str] | bool
    maintenance_team_id: tuple[int, str] | bool
    stage_id: tuple[int, str] | bool
    schedule_date: datetime | bool
    schedule_end: datetime | bool
    recurring_maintenance: bool
    repeat_interval: int
    repeat_unit: Unit | bool
    repeat_type: str | bool
    repeat_until: date | bool
    write_date: datetime | bool
    done: bool = False
    archive: bool = False
    state: str | bool = False
    maintenance_plan_id: tuple[int, str] | bool = False
    request_date: date | bool = False
    create_date: datetime | bool = False
    close_date: date | bool = False
    maintenance_type: str | bool = False
    priority: str | bool = False
    kanban_state: str | bool = False

    def __post_init__(self) -> None:
        if self.state in ("done", "cancelled"):
            msgspec.structs.force_setattr(self, "done" if self.state == "done" else "archive", True)

    @property
    def is_preventive(self) -> bool:
        """Whether it is so marked."""
        return self.maintenance_type == "preventive"

    @property
    def start(self) -> datetime | None:
        """When it is scheduled."""
        return None if isinstance(self.schedule_date, bool) else self.schedule_date.replace(tzinfo=UTC)

    @property
    def length(self) -> timedelta:
        """How long it lasts; an hour if it has no dates."""
        if isinstance(self.schedule_date, bool) or isinstance(self.schedule_end, bool):
            return _USUAL_LENGTH
        return self.schedule_end - self.schedule_date

    @property
    def is_as_made(self) -> bool:
        """Whether it is where its plan put it: at midnight in UTC, which in America is the day before."""
        planned = self.request_date
        return not isinstance(planned, bool) and self.schedule_date == datetime.combine(planned, time())

    def is_past(self, stage: int) -> bool:
        """Whether it is in another stage than this one."""
        return link_of(self.stage_id)[0] not in (0, stage)

    @property
    def step(self) -> relativedelta | None:
        """Its interval, if it repeats."""
        if not self.recurring_maintenance or isinstance(self.repeat_unit, bool) or self.repeat_interval < 1:
            return None
        return step_of(self.repeat_interval, self.repeat_unit)

    @property
    def until(self) -> date | None:
        """The last day on which Odoo repeats it."""
        return (
            None
            if self.repeat_type == "forever" or isinstance(self.repeat_until, bool)
            else self.repeat_until
        )

    @property
    def series(self) -> tuple[object, ...]:
        """What Odoo copies to the next request. It keeps no other link between the two."""
        links = [link_of(link)[0] for link in (self.equipment_id, self.maintenance_team_id)]
        return self.name, *links, self.recurring_maintenance, self.repeat_interval, self.repeat_unit

    def day(self, zone: tzinfo) -> date | None:
        """The day on which it is scheduled, for a user in `zone`."""
        return self.start.astimezone(zone).date() if self.start else None

    def after(self, start: datetime | None) -> datetime | None:
        """The start of the request that Odoo makes when one of this series at `start` is done, if any.

        Odoo adds the interval in UTC, and a short month clips the day for good.
        """
        if start is None or self.step is None:
            return None
        try:
            following = start + self.step
        except (OverflowError, ValueError):
            return None
        return following if self.until is None or following.date() <= self.until else None

    def start_on(self, day: date, zone: tzinfo) -> datetime:
        """Its start on another day, at the same time by the user's clock."""
        clock = (
            self.start.astimezone(zone).time()
            if self.start and not (self.maintenance_plan_id and self.is_as_made)
            else _USUAL_START
        )
        # Where summer time skips the hour before midnight, only the second reading stays on the day.
        starts = (datetime.combine(day, clock.replace(fold=fold), zone).astimezone(UTC) for fold in (0, 1))
        return min(starts, key=lambda start: start.astimezone(zone).date() != day)

    def fields_at(self, start: datetime, hours: float | None = None) -> DateFields:
        """Both fields, since Odoo cuts a request to one hour if it is given only the start.

        It keeps its length, and lasts these `hours` if it has none.
        """
        length = timedelta(seconds=round(3600 * hours)) if hours and not self.start else self.length
        return {"schedule_date": _text(start), "schedule_end": _text(start + length)}

    def record(self, database: str, zone: tzinfo) -> Record:
        """The request as any system's record."""
        fields = {"schedule_date": _text(self.schedule_date), "schedule_end": _text(self.schedule_end)}
        day, closed = self.day(zone), self.done or self.archive
        # Odoo gives the time of a change in whole seconds, so digests cover what a plan depends on.
        digests = f"{digest(self.series, self.until)}{digest(fields, day, closed)}"
        version = version_of(self.write_date, database, digests)
        return Record(id=str(self.id), version=version, day=day, fields=fields, closed=closed)

    def recurs_as_at(self, version: str) -> bool:
        """Whether its name, equipment, team and recurrence are still those of that version."""
        return f" ({digest(self.series, self.until)}" in version


def link_of(link: tuple[int, str] | bool) -> tuple[int, str]:
    """The ID and name of a linked record, or 0 and nothing."""
    return (0, "") if isinstance(link, bool) else link


def step_of(number: int, unit: Unit) -> relativedelta:
    """So many days, weeks, months or years."""
    days, months = {"day": (1, 0), "week": (7, 0), "month": (0, 1), "year": (0, 12)}[unit]
    return relativedelta(days=days * number, months=months * number)


def version_of(changed: datetime | bool, database: str, mark: str) -> str:
    """A record's version, from the time of its last change and a word that stands for its content."""
    return f"{_text(changed) or '1970-01-01 00:00:00'} UTC in {database} ({mark})"


def changed_at(version: str) -> str:
    """The time of that version's change, as text that sorts."""
    return version.partition(" UTC")[0]


def database_of(version: str) -> str | None:
    """The database that a record's version was read from, or None if it is no version of ours."""
    found = _VERSION.fullmatch(version)
    return found["database"] if found else None


def digest(*values: object) -> str:
    """Six letters that differ if the values do."""
    return hashlib.sha256(msgspec.json.encode(values)).hexdigest()[:6]


def _text(moment: datetime | bool) -> str | None:
    return None if isinstance(moment, bool) else f"{moment:%Y-%m-%d %H:%M:%S}"
