"""How far a job may move."""

import math

import msgspec

from pmsp.calendars.recurrence import Recurrence


class Tolerance(msgspec.Struct, frozen=True):
    """How far a job may move one way: a share of its interval, or days."""

    share: float = 0.0
    days: float = 0.0

    def days_for(self, recurrence: Recurrence) -> int:
        """The whole days by which a job of that interval may move."""
        return math.floor(self.share * recurrence.length + self.days + 1e-9)

    def __str__(self) -> str:
        return f"{self.days:.10g} days" if self.days else f"{100 * self.share:.10g}%"
