"""One row of a job list."""

import math
from datetime import date

import msgspec

from pmsp.jobs.recurrence import Recurrence


class Tolerance(msgspec.Struct, frozen=True):
    """How far a job may move one way: a share of its interval, or days."""

    share: float = 0.0
    days: float = 0.0

    def days_for(self, recurrence: Recurrence) -> int:
        return math.floor(self.share * recurrence.length + self.days + 1e-9)


class Job(msgspec.Struct, frozen=True, kw_only=True, gc=False):
    asset: str
    name: str
    recurrence: Recurrence
    hours: float = 0.0  # of all people and all units together
    cost: float = 0.0
    craft: str = ""
    next_due: date | None = None
    last_done: date | None = None
    starts_on: date | None = None  # sets the rhythm, and is never overdue
    locked: bool = False
    early: Tolerance | None = None  # None takes the rules' tolerance
    late: Tolerance | None = None
    active_months: frozenset[int] = frozenset()  # from 1; empty is all year
    needs_shutdown: bool = False

    @property
    def label(self) -> str:
        return f"{self.asset} / {self.name}"
