"""The days on which each kind of visit may begin, and on which a long one goes on."""

from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmsp.calendars.holidays import public_holidays
from pmsp.jobs.rules_in_force import RulesInForce
from pmsp.jobs.workdays import Workdays
from pmsp.model.problem import Floats, Ints
from pmsp.model.visits import BEGINS, BLOCKED, GOES_ON, NONE

Flags = NDArray[np.bool_]


class CalendarKind(NamedTuple):
    """What decides a visit's calendar. With only the first field, it may begin on any day."""

    needs_shutdown: bool  # it goes on through a shutdown's days as well as through open ones
    begins_on: str = "any"  # or "open", or "shutdown"
    months: frozenset[int] = frozenset()
    span: int = 1
    line: int = NONE  # whose blocked days it avoids


class Calendars:
    """A list's calendars, numbered as they are first asked for. Days count from the plan's start.

    Attributes:
        open: Whether each day is one for ordinary work.
        shutdown: Whether it is a day of a shutdown.
        staffed: Whether it is either.
        next_day: For jobs without and with a shutdown, the day on which a long visit goes on after each day.
            At the end of the plan that is the same day.
    """

    def __init__(self, workdays: Workdays, rules: RulesInForce) -> None:
        self._rules = rules
        days = np.arange(rules.horizon.days.start, rules.horizon.days.stop)
        self.open, self.shutdown = np.isin(days, workdays.open), np.isin(days, workdays.shutdown)
        self.staffed = self.open | self.shutdown
        self.weekend = (days - 1) % 7 >= 5
        self._months = np.array([date.fromordinal(day).month for day in days.tolist()])
        self.next_day = np.stack([_next_days(self.open), _next_days(self.staffed)])
        self._numbers: dict[CalendarKind, int] = {}
        self._rows: list[Ints] = []
        self._bits: list[int] = []

    def number(self, kind: CalendarKind, line_rates: Floats) -> int:
        """The calendar's row in `table`."""
        if kind not in self._numbers:
            goes_on = self.staffed if kind.needs_shutdown else self.open
            begins = self._begins(kind, line_rates)
            self._numbers[kind] = len(self._rows)
            self._bits.append(int.from_bytes(np.packbits(begins, bitorder="little").tobytes(), "little"))
            self._rows.append((begins * BEGINS | goes_on * GOES_ON).astype(np.int32))
        return self._numbers[kind]

    def bits(self, number: int) -> int:
        """The days on which a visit may begin, as the bits of a number."""
        return self._bits[number]

    @property
    def table(self) -> Ints:
        """(calendars, days), as `VisitModel.calendars`."""
        return np.stack(self._rows)

    def last_day(self, first: int, span: int, *, needs_shutdown: bool) -> int:
        """The last day of a visit that begins on day `first`. It may lie after the plan."""
        working = np.flatnonzero(self.staffed if needs_shutdown else self.open)
        place = int(np.searchsorted(working, first, side="right")) + span - 2
        if span == 1 or place < len(working):
            return first if span == 1 else int(working[place])
        rules, stop = self._rules, self._rules.horizon.days.stop
        after = range(stop, min(stop + 14 * (span + 7), date.max.toordinal()))
        closed = public_holidays(rules.holidays, after)
        weekdays = rules.working_days or range(7)
        later = [day for day in after if (day - 1) % 7 in weekdays and day not in closed]
        return later[place - len(working)] - rules.horizon.days.start

    def _begins(self, kind: CalendarKind, line_rates: Floats) -> Flags:
        if kind.begins_on == "any":
            return np.ones(len(self.open), np.bool_)
        begins = (self.shutdown if kind.begins_on == "shutdown" else self.open).copy()
        if kind.months:
            begins &= np.isin(self._months, list(kind.months))
        next_day, day = self.next_day[int(kind.needs_shutdown)], np.arange(len(begins))
        for part in range(kind.span):
            if part:
                begins &= next_day[day] != day
                day = next_day[day]
            if kind.line != NONE:
                begins &= line_rates[kind.line, day] != BLOCKED
        return begins


def _next_days(working: Flags) -> Ints:
    days, chosen = np.arange(len(working)), np.flatnonzero(working)
    places = np.searchsorted(chosen, days, side="right")
    return np.where(places < len(chosen), chosen[np.minimum(places, len(chosen) - 1)], days).astype(np.int32)
