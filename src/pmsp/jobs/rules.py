"""The rules under which a job list is levelled."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date
from typing import Any, Literal, Self

import msgspec

from pmsp.base import choices, documents
from pmsp.base.derived import Derived
from pmsp.base.errors import InputError, did_you_mean
from pmsp.calendars.tolerance import Tolerance
from pmsp.jobs.job import ScheduleKind
from pmsp.jobs.rules_in_force import SIDE_TABLES, RulesInForce
from pmsp.jobs.side_tables import Crew, LineCost, Pin, Reading
from pmsp.people.person import Person

Amounts = float | str | Sequence[float]
Days = str | date | Sequence[str | date | Sequence[str | date]]

_WHO = ("crew", "people")


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The calendar, tolerances, crews and limits under which a job list is levelled.

    Each is also a flag of `pmsp-fast run`, and takes the flag's text as well as Python values.
    None stands for the default.

    Attributes:
        start: The plan's first day. The default is next Monday, or by month the next 1st.
        period: What is levelled: each "day", "week" or "month".
        periods: How many. The default is a year of them.
        schedule: "rigid" shifts whole series. "fixed" moves each visit around its own due date.
            "floating" counts each visit from the one before.
        alpha: The weight of labour against cost, from 0 to 1.
        nesting: Jobs of an asset that are due together all run ("add"), or the longest alone ("replace").
        move_alone: Jobs may leave their asset's other jobs, even if it then stops more often.
        tolerance_early: How early a visit may come: a share of its interval, or such as "7 days".
        tolerance_late: How late.
        capacity: Hours per period, for every craft or by craft: one number, or one per period.
        budget: Cost per period: one number, or one per period.
        shutdown: The days for jobs that need a shutdown: "FROM..TO" texts, or pairs of dates.
        no_work: Days on which nothing is done, in the same form.
        working_days: Such as "Mon-Fri". By default every day is one, but moves prefer Monday to Friday.
        holidays: A country or region whose public holidays are kept free, such as "DE-BY".
        freeze: Nothing moves out of, into or within the days before this one.
        early_cost: The share of the hours thrown away by early work that counts against a plan.
        undated: Undated jobs whose interval is longer than the plan are all due in the "first-year",
            or are "spread" over their cycles.
        crew: Who is there on which days. A craft's hours on a working day are a capacity.
        people: Named people with their skills and shifts, in place of `crew`. Each one's own craft gives the
            capacities, and a visit is planned only for a day with people who may do it.
        reserve: The share of the crews' hours that is kept free for breakdowns, such as "25%".
        hours_per_day: What one person works. With it or a crew, a long job runs over several days.
        production: What a standstill of each line costs, and when it is not allowed.
        downtime_weight: Trades lost production against level work. By default the cheapest stops come first.
        readings: Histories of meters and sensors, which give rates of use and trends.
        pins: Visits that are locked to a day.
        extra_people: On top of the crew, such as "Fitter=1", or "Fitter=1@2027-03-01..2027-03-05,2027-04-06".
            A negative number takes people away.
        overtime: A craft's further hours on each day, in the same form. No reserve is taken off them.
        wider_tolerance: Further days, both ways, such as "Pump / Overhaul=14". A critical or statutory job
            gets them only for coming early.

    Raises:
        InputError: A value cannot be read, or is out of range. The message names the rule.
    """

    start: date | str | None = None
    period: Literal["day", "week", "month"] = "week"
    periods: int | None = None
    schedule: ScheduleKind = "rigid"
    alpha: float = 0.5
    nesting: Literal["add", "replace"] = "add"
    move_alone: bool = False
    tolerance_early: str | float = choices.TOLERANCE_EARLY
    tolerance_late: str | float = choices.TOLERANCE_LATE
    capacity: Amounts | Mapping[str, Amounts] | Sequence[str] | None = None
    budget: Amounts | None = None
    shutdown: Days = ()
    no_work: Days = ()
    working_days: str | Sequence[str] | None = None
    holidays: str = ""
    freeze: date | str | None = None
    early_cost: float | str = 0.0
    undated: Literal["first-year", "spread"] = "first-year"
    crew: Sequence[Crew] = ()
    people: Sequence[Person] = ()
    reserve: float | str = 0.0
    hours_per_day: float | None = None
    production: Sequence[LineCost] = ()
    downtime_weight: float | None = None
    readings: Sequence[Reading] = ()
    pins: Sequence[Pin] = ()
    extra_people: Sequence[str] = ()
    overtime: Sequence[str] = ()
    wider_tolerance: Sequence[str] = ()

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            object.__setattr__(self, field.name, field.default if value is None else kept(value))
        checked = in_force(self)
        # The default start depends on today, and a saved plan must not.
        settled = {"start": checked.horizon.start, "freeze": checked.freeze}
        for name, value in (settled | {name: getattr(checked, name) for name in SIDE_TABLES}).items():
            object.__setattr__(self, name, value)

    def to_dict(self) -> dict[str, Any]:
        """The rules that differ from their defaults, as JSON values. The plan file holds this."""
        given = {f.name: getattr(self, f.name) for f in fields(self) if getattr(self, f.name) != f.default}
        plain: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(given, enc_hook=documents.plain))
        return plain

    @classmethod
    def from_dict(cls, rules: Mapping[str, Any]) -> Self:
        """The rules that `to_dict` gave. Raises `InputError` for a key that is no rule."""
        known = [field.name for field in fields(cls)]
        for name in rules:
            if name not in known:
                raise InputError(f"unknown rule '{name}'{did_you_mean(name, known)}")
        return cls(**rules)


def replaced_by(given: Mapping[str, Any]) -> set[str]:
    """The earlier rules that these take the place of. A crew table and a people table replace each other."""
    return {*given, *(_WHO if any(given.get(name) for name in _WHO) else ())}


@Derived
def in_force(rules: Rules) -> RulesInForce:
    """The rules, checked and converted."""
    return RulesInForce.of({field.name: getattr(rules, field.name) for field in fields(rules)})


def kept(value: Any) -> Any:
    """A copy that cannot change or run out, and that JSON can hold."""
    if isinstance(value, Tolerance):
        return str(value)
    if hasattr(value, "__array__"):
        return kept(documents.plain(value))
    if isinstance(value, Mapping):
        return {key: kept(item) for key, item in value.items()}
    return tuple(map(kept, value)) if isinstance(value, Iterable) and not isinstance(value, str) else value
