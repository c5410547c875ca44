"""The rules of a job list, checked and in the form that planning needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self

from pmsp.base import choices, documents, limits
from pmsp.base.checks import require_range
from pmsp.base.errors import InputError
from pmsp.base.files import naming
from pmsp.base.findings import Finding
from pmsp.calendars.horizon import Horizon
from pmsp.calendars.tolerance import Tolerance
from pmsp.jobs.extras import Extra, as_days_by_job, as_extras
from pmsp.jobs.job import ScheduleKind
from pmsp.jobs.side_tables import Crew, LineCost, Pin, Reading
from pmsp.people.person import Person
from pmsp.values.named_days import parse_weekdays
from pmsp.values.options import (
    Converter,
    Limit,
    Span,
    as_date,
    as_limit,
    as_share,
    as_spans,
    as_tolerance,
    converted,
    of_type,
    one_of,
    pairs,
    several,
)

EVERY_CRAFT = ""
SIDE_TABLES: dict[str, type[Any]] = {
    "crew": Crew,
    "people": Person,
    "production": LineCost,
    "readings": Reading,
    "pins": Pin,
}


@dataclass(frozen=True, kw_only=True)
class RulesInForce:
    """`Rules` with every value converted. Its fields are described there."""

    horizon: Horizon
    schedule: ScheduleKind = "rigid"
    nesting: str = "add"
    move_alone: bool = False
    tolerance_early: Tolerance
    tolerance_late: Tolerance
    alpha: float = 0.5
    capacity: Mapping[str, Limit] = field(default_factory=dict)  # by craft, or for EVERY_CRAFT
    budget: Limit | None = None
    shutdown: tuple[Span, ...] = ()
    no_work: tuple[Span, ...] = ()
    working_days: frozenset[int] | None = None  # Monday is 0
    holidays: str = ""
    freeze: date | None = None
    early_cost: float = 0.0
    undated: str = "first-year"
    crew: tuple[Crew, ...] = ()
    people: tuple[Person, ...] = ()
    reserve: float = 0.0
    hours_per_day: float | None = None
    production: tuple[LineCost, ...] = ()
    downtime_weight: float | None = None
    readings: tuple[Reading, ...] = ()
    pins: tuple[Pin, ...] = ()
    extra_people: tuple[Extra, ...] = ()
    overtime: tuple[Extra, ...] = ()
    wider_tolerance: Mapping[str, int] = field(default_factory=dict)  # days by job

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """From the arguments of `Rules`. Raises `InputError`, which names the rule."""
        values = converted(given, RULE_CONVERTERS)
        horizon = Horizon.of(*(values.pop(name, None) for name in ("start", "period", "periods")))
        return cls(horizon=horizon, **values)

    @property
    def has_crews(self) -> bool:
        """Whether a crew table or a people table says who is there."""
        return bool(self.crew or self.people)

    def __post_init__(self) -> None:
        if self.move_alone and self.nesting == "replace":
            raise InputError(Finding("replace_and_move_alone"))
        if self.reserve >= 1:
            raise InputError("reserve: 100% leaves no hours for planned work")


def _capacity(value: Any) -> dict[str, Limit]:
    items = several(value)
    if not any(isinstance(item, str | Mapping) for item in items):
        return {EVERY_CRAFT: as_limit(value)}
    named = [f"={item}" if isinstance(item, str) and "=" not in item else item for item in items]
    return {craft: as_limit(limit) for craft, limit in pairs(named, "CRAFT=HOURS")}


def _number(name: str, low: float, high: float) -> Converter:
    def check(value: Any) -> Any:
        require_range(name, value, low, high)
        return value

    return check


def _rows(name: str) -> Converter:
    def check(value: Any) -> tuple[Any, ...]:
        rows = []
        for number, given in enumerate(several(value), 1):
            with naming(f"{name}, row {number}"):
                row: Any = documents.convert(given, SIDE_TABLES[name])
                first, last = getattr(row, "first_day", None), getattr(row, "last_day", None)
                if first and last and first > last:
                    raise InputError(f"the last day, {last}, comes before the first, {first}")
            rows.append(row)
        return tuple(rows)

    return check


def _as_given(value: Any) -> Any:
    """For what `Horizon` checks itself."""
    return value


RULE_CONVERTERS: dict[str, Converter] = {
    "start": as_date,
    "period": _as_given,
    "periods": _as_given,
    "schedule": one_of("schedule", *choices.SCHEDULES),
    "alpha": _number("alpha", 0, 1),
    "nesting": one_of("nesting", "add", "replace"),
    "move_alone": of_type(bool, "true or false"),
    "tolerance_early": as_tolerance,
    "tolerance_late": as_tolerance,
    "capacity": _capacity,
    "budget": as_limit,
    "shutdown": as_spans,
    "no_work": as_spans,
    "working_days": lambda value: parse_weekdays(",".join(map(str, several(value)))),
    "holidays": of_type(str, "a country code such as US or DE-BY"),
    "freeze": as_date,
    "early_cost": as_share,
    "undated": one_of("undated", *choices.UNDATED),
    "reserve": as_share,
    "extra_people": lambda value: as_extras(value, signed=True),
    "overtime": as_extras,
    "wider_tolerance": as_days_by_job,
    "hours_per_day": _number("hours-per-day", 0.1, 24),
    "downtime_weight": _number("downtime-weight", 0, limits.MAGNITUDE),
} | {name: _rows(name) for name in SIDE_TABLES}
