"""Looking at work orders, and overruling the plan."""

import datetime

from pydantic import Field

import pmsp
from pmsp.app.models.base import Answer, Asked, Library
from pmsp.app.models.scenarios import Scenario


class OrderFilter(Asked):
    """Which work orders to show."""

    craft: str | None = None
    search: str = ""
    """Words that must all be in the names of the asset and the job."""


class OrderPage(Answer):
    """Some of the `count` work orders that match."""

    count: int
    orders: list[Library[pmsp.WorkOrder]]


class Day(OrderPage):
    """A day with its longest work orders. Its `load` and what is `available` follow only the craft filter."""

    date: datetime.date
    working: bool
    load: float
    available: float | None
    short: list[str]
    """The crafts that have more work than hours."""


class Visit(Asked):
    """One visit of a job, counted from 1."""

    asset: str
    job: str
    visit: int = Field(ge=1)


class Move(Visit):
    """A visit and the day that it is to begin on."""

    to: datetime.date
    with_locks: bool = True
    """If false, a move that takes another locked visit along, or ends a lock, is refused: `unconfirmed`."""


class Lock(Visit):
    """A visit that is to keep its day, or no longer."""

    locked: bool = True


class Moved(Answer):
    """The scenario after a move, the rules that the move broke, and the crews that it left shorter."""

    scenario: Scenario
    broken_rules: list[Library[pmsp.BrokenRule]]
    shortfalls: list[Library[pmsp.Shortfall]]
