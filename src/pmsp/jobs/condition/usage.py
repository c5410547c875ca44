"""What a meter that counts has counted, through rollovers, replacements and typing errors."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from statistics import median
from typing import NamedTuple, Self

from pmsp.jobs.condition.history import History, histories_of
from pmsp.jobs.side_tables import Reading

# The rate is that of the last year, so that it takes in every season and forgets an old duty.
RATE_DAYS = 365
# A meter has jumped if it counts this many times its usual use. A busy month can do that,
# so it must also rise by half of its reading.
_JUMP = 10

_Point = tuple[int, float]


class Oddity(NamedTuple):
    """A reading that does not follow from the one before. `cause` continues a sentence about it."""

    day: int
    value: float
    cause: str


class Usage(NamedTuple):
    """An asset's use over time.

    Attributes:
        days: Of the readings that count, as ordinals.
        totals: The use from the first of them to each.
        per_day: The mean use over the last `RATE_DAYS`.
        oddities: What was corrected.
    """

    days: list[int]
    totals: list[float]
    per_day: float
    oddities: list[Oddity]

    @classmethod
    def of(cls, history: History, unit: str) -> Self | None:
        """The use that a meter in `unit` shows. None if no two readings on different days give a rate."""
        points = list(zip(history.days, history.values, strict=True))
        pace = _Pace(points, unit)
        points, oddities = _without_slips(points, pace)
        steps = []
        for before, after in pairwise(points):
            used, cause = pace.step(before, after)
            steps.append(used)
            oddities += [Oddity(*after, cause)] if cause else []
        days = [day for day, _ in points]
        spans = [later - earlier for earlier, later in pairwise(days)]
        if (per_day := _recent_rate(steps, spans)) is None:
            return None
        filled = (per_day * span if used is None else used for used, span in zip(steps, spans, strict=True))
        return cls(days, [0.0, *accumulate(filled)], per_day, sorted(oddities))

    def total_on(self, day: int) -> float:
        """The use up to that day: between readings pro rata, and outside them at the rate."""
        at = bisect_right(self.days, day) - 1
        if not 0 <= at < len(self.days) - 1:
            return self.totals[max(at, 0)] + self.per_day * (day - self.days[max(at, 0)])
        share = (day - self.days[at]) / (self.days[at + 1] - self.days[at])
        return self.totals[at] + share * (self.totals[at + 1] - self.totals[at])

    def day_of(self, total: float) -> float:
        """When the use first comes to `total`. Infinite if an idle asset never gets there."""
        at = bisect_left(self.totals, total)
        if not 0 < at < len(self.days):
            at = max(at - 1, 0)
            return self.days[at] + (total - self.totals[at]) / self.per_day if self.per_day else math.inf
        share = (total - self.totals[at - 1]) / (self.totals[at] - self.totals[at - 1])
        return self.days[at - 1] + share * (self.days[at] - self.days[at - 1])


def metered_assets(readings: Iterable[Reading]) -> frozenset[str]:
    """The assets, as `folded` gives their names, whose readings can give a rate of use."""
    return frozenset(
        asset
        for asset, meters in histories_of(readings).items()
        if any(not each.is_sensor and Usage.of(each, each.counts) for each in meters.values())
    )


class _Pace:
    """How fast one meter usually counts, and how fast it can."""

    def __init__(self, points: Sequence[_Point], unit: str) -> None:
        self._in_hours = unit == "h"
        # Two readings a day apart may be nearly two days apart.
        rates = [
            (high - low) / (later - earlier)
            for (earlier, low), (later, high) in pairwise(points)
            if later > earlier and high > low and (unit != "h" or high - low <= 24 * (later - earlier + 1))
        ]
        self.usual = median(rates) if rates else 0.0
        self._most = 24.0 if self._in_hours else _JUMP * self.usual if len(rates) > 2 else math.inf
        # A measurement that goes up and down is no meter that was replaced each time.
        falls = sum(after[1] < before[1] for before, after in pairwise(points))
        self._counts = falls <= max(1, len(points) / 3)

    def step(self, before: _Point, after: _Point) -> tuple[float | None, str]:
        """The use between two readings, or None if they do not tell; and what is odd about the second."""
        span, used = after[0] - before[0], after[1] - before[1]
        if not self._counts:
            return None, ""
        if used > self._most * (span + 1) and (self._in_hours or used > before[1] / 2):
            return None, "is more than can have been used, so the use before it is estimated"
        if used >= 0:
            return used, ""
        full = 10.0 ** len(str(int(abs(before[1]))))
        could_use = min(self._most, 3 * self.usual or 0.2 * full / (span + 1)) * (span + 1)
        if full >= 1000 and 0 <= used + full <= could_use:
            return used + full, f"is taken as a rollover at {full:,.0f}"
        return None, "is taken as a new meter, and the use before it is estimated"

    def strain(self, points: Sequence[_Point]) -> float:
        """How far the steps between these readings are from the usual use."""
        steps = ((self.step(a, b)[0], b[0] - a[0]) for a, b in pairwise(points))
        return sum(abs(used - self.usual * span) for used, span in steps if used is not None)


def _without_slips(points: list[_Point], pace: _Pace) -> tuple[list[_Point], list[Oddity]]:
    """Leaves out each reading that is out of line with both of its neighbours, which agree."""
    kept, slips = points[:1], []
    for at, point in enumerate(points[1:], 1):
        kept.append(point)
        if point[1] >= kept[-2][1] or pace.step(kept[-2], point)[0] is not None:
            continue
        around = kept[-3:] + points[at + 1 : at + 2]
        low = len(kept[-3:]) - 1
        # Either the reading before the fall is too high, or the one after it is too low.
        repairs = [
            (pace.strain(around[:n] + around[n + 1 :]), n)
            for n in (low - 1, low)
            if 0 < n < len(around) - 1 and pace.step(around[n - 1], around[n + 1])[0] is not None
        ]
        from_zero = point[1] <= 1.5 * pace.usual * (point[0] - kept[-2][0]) and len(points) > 3
        if repairs and not (from_zero and pace.strain(around) < min(repairs)[0]):
            slip = kept.pop(min(repairs)[1] - low - 1)
            slips.append(Oddity(*slip, "is taken as a typing error, and left out"))
    return kept, slips


def _recent_rate(steps: Sequence[float | None], spans: Sequence[int]) -> float | None:
    total = days = 0.0
    for used, span in zip(reversed(steps), reversed(spans), strict=True):
        if used is not None and days < RATE_DAYS:
            share = min(1.0, (RATE_DAYS - days) / span) if span else 1.0
            total, days = total + share * used, days + share * span
    return total / days if days else None
