"""Scenarios and their rules."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import Field, StringConstraints

import pmsp
from pmsp.app.models.base import Answer, Asked, Library
from pmsp.app.store.scenarios import Made


class RuleValues(Asked):
    """The arguments of `pmsp.Rules`, by week. Null is the default. Tables are rows, never paths."""

    start: datetime.date | None = None
    periods: int | None = None
    schedule: Literal["rigid", "fixed", "floating"] | None = None
    alpha: float | None = None
    nesting: Literal["add", "replace"] | None = None
    move_alone: bool | None = None
    tolerance_early: str | None = None
    tolerance_late: str | None = None
    capacity: dict[str, float] | None = None
    budget: float | None = None
    shutdown: list[str] | None = None
    no_work: list[str] | None = None
    working_days: str | None = None
    holidays: str | None = None
    freeze: datetime.date | None = None
    early_cost: str | None = None
    undated: Literal["first-year", "spread"] | None = None
    crew: list[Library[pmsp.Crew]] | None = None
    reserve: str | None = None
    hours_per_day: float | None = None
    production: list[Library[pmsp.LineCost]] | None = None
    downtime_weight: float | None = None
    readings: list[Library[pmsp.Reading]] | None = None
    pins: list[Library[pmsp.Pin]] | None = None


class Named(Asked):
    """A site's or a scenario's name."""

    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=80)]


class PlanState(Answer):
    """Which plan a scenario has. It is `outdated` if the rules, the list or its reading changed since."""

    id: int
    made: Made
    outdated: bool
    list_changed: bool
    """It is outdated by a new export, a correction or an answer."""
    continues: bool
    """It goes on from an earlier plan."""


class Remark(Answer):
    """What must be said beside a `rule` that does nothing, or that `blocks` levelling."""

    rule: str
    text: str
    blocks: bool = False
    craft: str | None = None
    """One that needs a crew."""
    offer: str = ""
    """The label of a remedy, which is to make these `changes` to the rules."""
    changes: dict[str, Any] = Field(default_factory=dict)


class Scenario(Answer):
    """A list under one set of rules. `undo` and `redo` name the change that each would take back or make."""

    id: int
    list_id: int
    name: str
    revision: int
    rules: RuleValues = Field(description="With the workbook's own side tables, and without the readings.")
    readings: int
    """How many readings it has."""
    plan: PlanState | None
    running: bool
    undo: str | None
    redo: str | None
    last_change: int | None
    """The serial of what undo would take back."""
    defaults: dict[str, str]
    """What holds for a rule that is null."""
    remarks: list[Remark]


class TableLoaded(Answer):
    """The scenario with a new side table of so many `rows`, and what was assumed on reading it."""

    scenario: Scenario
    rows: int
    notes: list[str]
    replaced: int = 0
    """How many earlier rows gave way."""


class TableAnswers(Asked):
    """The options of `pmsp.read_side_table`, as the choices of a refusal's questions give them."""

    means: dict[str, str] | None = None
    sheet: list[str] | str | None = None
    encoding: str | None = None
    date_order: str | None = None
    decimal: str | None = None


class Holidays(Answer):
    """A place's public holidays by date, and the names of its country's `regions` by their codes."""

    days: dict[datetime.date, str]
    regions: dict[str, str]
