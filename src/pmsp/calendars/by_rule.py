"""Jobs that follow an iCalendar rule (RFC 5545), as dateutil expands it."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import lru_cache
from itertools import chain, count, islice, takewhile

from dateutil import rrule

from pmsp.calendars.named import NEVER, OnDays

# dateutil seeks a rule's next day up to the year 9999, so a trial there ends soon whatever the rule.
_TRIAL = range(date(9972, 1, 1).toordinal(), date.max.toordinal())
_ENOUGH_FOR_A_MEAN = 400


class ByRule(OnDays, frozen=True):
    """The days of a rule.

    Attributes:
        rule: Its FREQ, WKST and BY parts. Its INTERVAL is `every`.
        start: Its DTSTART, which replaces the origin; or 0.
        until: The last day that may have a visit.
        visits: Its COUNT, from `start` or else from the origin; or None.
    """

    rule: str = ""
    start: int = 0
    until: int = NEVER - 1
    visits: int | None = None

    @property
    def length(self) -> float:
        """The mean gap between visits, in days; 0 if the rule names no day that exists."""
        return self.every * _mean_gap(self.rule)

    def days(self, origin: int, since: int) -> Iterator[int]:
        """The days from `since` on. After the rule's last come days from `NEVER` on."""
        first = self.start or next(_expanded(self.rule, origin, 1), NEVER)
        days = takewhile(self.until.__ge__, islice(_expanded(self.rule, first, self.every), self.visits))
        return chain((day for day in days if day >= since), count(max(NEVER, since)))

    def __str__(self) -> str:
        parts = [
            self.rule,
            f"INTERVAL={self.every}" * (self.every > 1),
            f"COUNT={self.visits}" * bool(self.visits),
            f"UNTIL={date.fromordinal(self.until):%Y%m%d}" * (self.until < NEVER - 1),
            f"DTSTART={date.fromordinal(self.start):%Y%m%d}" if self.start else "",
        ]
        return ";".join(filter(None, parts))


def _expanded(rule: str, first: int, every: int) -> Iterator[int]:
    moments = rrule.rrulestr(f"{rule};INTERVAL={every}", dtstart=datetime.fromordinal(first))
    return map(datetime.toordinal, moments)


@lru_cache(maxsize=2**10)
def _mean_gap(rule: str) -> float:
    days = list(islice(_expanded(rule, _TRIAL.start, 1), _ENOUGH_FOR_A_MEAN))
    return (days[-1] - days[0]) / (len(days) - 1) if len(days) > 1 else len(_TRIAL) * len(days)
