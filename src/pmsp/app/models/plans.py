"""What is shown of a plan as a whole."""

import datetime

import pmsp
from pmsp.app.models.base import Answer, Library
from pmsp.app.models.scenarios import Scenario


class PlanFigures(Answer):
    """A plan's figures, and the load per week of each craft and of cost."""

    figures: Library[pmsp.KeyFigures]
    weeks: list[datetime.date]
    loads: list[Library[pmsp.ResourceLoad]]
    feasible: bool
    broken_count: int


class TradeOff(Answer):
    """A plan made with another weight of lost production. Null is the cheapest stops first."""

    weight: float | None
    objective: float
    lost_production: float


class PlanOverview(PlanFigures):
    """A plan's figures with what the planner must be told. Long lists are cut, and their counts are whole."""

    notes: list[str]
    broken_rules: list[Library[pmsp.BrokenRule]]
    shortfalls: list[Library[pmsp.Shortfall]]
    shortfall_count: int
    early_work: Library[pmsp.EarlyWork] | None
    single_visits: bool
    """Some jobs are fixed or floating, so one due date per job cannot give all their visits."""
    hand_moves: list[tuple[str, datetime.date]]
    """Each asset whose work was moved by hand, and to which day."""
    objective: float
    trade_off: list[TradeOff]
    line_count: int
    trend_count: int
    headline: pmsp.Headline
    """The verdict, the alarms and the cards of the report."""
    change_count: int | None
    """How many visits differ from the plan before. Null in a first plan."""
    statutory_count: int
    off_series: list[tuple[str, str]]
    """Each rigid job, by asset and name, of which a visit has left the series. It cannot be locked."""


class VisitChanges(Answer):
    """Some of the `count` visits that moved, went or are new."""

    count: int
    rows: list[Library[pmsp.VisitChange]]


class StatutoryVisits(Answer):
    """Some of the `count` statutory visits, those with the least margin first."""

    count: int
    rows: list[Library[pmsp.StatutoryVisit]]


class Compared(Answer):
    """A scenario beside the others of its list."""

    scenario: Scenario
    plan: PlanFigures | None


class Written(Answer):
    """What the planner should know about the plan's files."""

    notes: list[str]
    calendar_parts: int = 0
    """How many parts a calendar has that is too large for some programs."""


class Command(Answer):
    """The command `line` that gives the same plan, in a folder that holds the named `files`."""

    line: str
    files: list[str]
