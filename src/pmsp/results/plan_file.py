"""The plan file's fields, and reading them from any version.

Version 1 holds starts. Version 2, which only a job list's plan needs, adds its `dates` and its `rules`.
Version 3 adds its `visits`, with their names and history, and from `plan_week` its `week`.
"""

import datetime
from typing import Any, Literal

import msgspec

from pmsp.base import documents
from pmsp.base.errors import InputError
from pmsp.base.files import naming
from pmsp.jobs.history.saved import SavedVisits
from pmsp.jobs.rules import Rules
from pmsp.model.problem import Objective
from pmsp.model.scoring import Overload
from pmsp.plants import file_format
from pmsp.plants.plant import Plant
from pmsp.results.job_dates import dates_in, with_ids
from pmsp.results.schedule import BrokenRule, PlanDates, Schedule
from pmsp.results.week import Week

FORMAT = "pmsp-plan"
NEWEST_VERSION = 3


class Calendar(msgspec.Struct, frozen=True):
    """The dates that a plant of cycles was given."""

    period: Literal["day", "week", "month"]
    period_starts: list[datetime.date]


class _Fields(msgspec.Struct, kw_only=True):
    """Only `starts` or `dates` is required, so that plans from other tools can be checked and improved."""

    method: str = ""
    seed: int = 0
    objective: float | None = None
    minimised: Objective = "variance"
    feasible: bool | None = None
    lower_bound: float | None = None
    optimal: bool = False
    interrupted: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    overloads: tuple[Overload, ...] = ()
    broken_rules: tuple[BrokenRule, ...] = ()
    details: dict[str, Any] = {}
    starts: dict[str, int] | None = None
    rules: dict[str, Any] | None = None
    dates: PlanDates = {}
    week: Week | None = None
    visits: msgspec.Raw = msgspec.Raw()
    plant: msgspec.Raw = msgspec.Raw()
    calendar: Calendar | None = None
    schedule: Schedule | None = None


# The fields that every plan file has, under the names of the plan's attributes.
FIGURES = _Fields.__struct_fields__[: _Fields.__struct_fields__.index("starts") + 1]


def read(content: bytes) -> dict[str, Any]:
    """The arguments of `Plan`, from a file's content. Raises `InputError`, which names the field."""
    content = documents.as_utf8(content)
    documents.require_format(content, FORMAT, NEWEST_VERSION)
    fields = documents.decode(content, _Fields)
    if fields.starts is None and not fields.dates:
        raise InputError("the key 'starts' is missing")
    with naming("plant"):
        plant = Plant(**file_format.read(bytes(fields.plant))) if fields.plant else None
    with naming("rules"):
        rules = None if fields.rules is None else Rules.from_dict(fields.rules)
    schedule = None if plant else fields.schedule
    if plant and fields.calendar and len(fields.calendar.period_starts) != plant.periods:
        raise InputError(f"calendar: {len(fields.calendar.period_starts)} dates for {plant.periods} periods")
    if schedule:
        _require_agreeing_lengths(schedule)
    figures = {name: getattr(fields, name) for name in FIGURES}
    unscored = {"objective": float("nan"), "feasible": False, "starts": {}}
    figures |= {name: value for name, value in unscored.items() if figures[name] is None}
    dates = fields.dates or (dates_in(schedule) if schedule else {})
    with naming("visits"):
        visits = SavedVisits.of_document(fields.visits) if fields.visits else None
        if visits:
            visits.require_ids(name for jobs in dates.values() for own in jobs.values() for name in own.ids)
    if schedule and dates and not any(own.ids for jobs in dates.values() for own in jobs.values()):
        dates, schedule = with_ids(dates, schedule)
    return figures | {
        "week": fields.week,
        "_visits": visits,
        "dates": dates,
        "rules": rules,
        "source": plant,
        "_saved_schedule": schedule,
        "_calendar": fields.calendar,
    }


def _require_agreeing_lengths(schedule: Schedule) -> None:
    lengths = {len(values) for r in schedule.resources for values in (r.before, r.after, r.capacity)}
    periods = max(lengths, default=0)
    if not periods or lengths != {periods} or len(schedule.period_starts) not in (0, periods):
        raise InputError("schedule: its loads, capacities and dates must each have one value per period")
    if outside := next((order for order in schedule.work_orders if not 1 <= order.period <= periods), None):
        raise InputError(
            f"schedule: '{outside.asset}' has work in period {outside.period}, outside 1 to {periods}"
        )
    if daily := schedule.daily:
        lengths = {len(values) for r in daily.crafts for values in (r.before, r.after, r.capacity)}
        if lengths | {len(line.cost_per_hour) for line in schedule.lines} != {len(daily.working)}:
            raise InputError(
                "schedule: its daily loads and costs of standstill must each have one value per day"
            )
