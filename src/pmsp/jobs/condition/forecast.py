"""When a measurement, rising or falling, reaches its limit."""

import math
from bisect import bisect_left, bisect_right
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

from pmsp.jobs.condition.history import History
from pmsp.jobs.condition.straight_line import StraightLine
from pmsp.jobs.condition.usage import Oddity

FEWEST_DAYS = 3
# A slope counts if scatter alone gives one as steep less often than this. To miss a trend costs more
# than to see a false one.
SIGNIFICANCE = 0.1
# A bend is looked for in many places, and so must be much surer.
_BEND_SIGNIFICANCE = 0.002
# A step this many times the usual one is a typing error or a repair.
_LEAP = 4
_REPAIRED = "is far better than the one before, as after a repair, so the trend begins there"
_BENT = "begins a faster change, so the trend begins there"

Outlook = Literal["reaches", "past", "too few", "no trend", "moving away"]


class Forecast(NamedTuple):
    """What one job's readings say.

    Attributes:
        outlook: Whether the limit will be reached, has been, or why neither can be said.
        history: The readings that count.
        line: Through them, if its slope is significant.
        day: When the limit is reached, as an ordinal with a fraction; infinite if it is not.
        oddities: Why other readings do not count.
    """

    outlook: Outlook
    history: History
    line: StraightLine | None
    day: float
    oddities: list[Oddity]


def forecast(whole: History, limit: float, last_done: int | None) -> Forecast:
    """The outlook from the readings since the day `last_done`, or from all if that is None."""
    history = _since(whole, last_done)
    if not history.days:
        return Forecast("too few", history, None, math.inf, [])
    history, oddities = _without_spikes(history)
    worse = whole.worse or _worse_by_course(whole, history, limit)
    if at := _last_repair(history, worse or _sign(limit - history.values[0]), limit):
        history = _from(history, at)
        oddities.append(Oddity(history.days[0], history.values[0], _REPAIRED))
    if at := _last_bend(history, worse or _sign(limit - history.values[0])):
        history = _from(history, at)
        oddities.append(Oddity(history.days[0], history.values[0], _BENT))
    enough = len(set(history.days)) >= FEWEST_DAYS
    line = StraightLine.through(history.days, history.values) if enough else None
    line = line if line and (line.chance_if_flat() < SIGNIFICANCE or _marches(history, limit)) else None
    worse = worse or _worse_by_line(history, line, limit)
    if history.values[-1] == limit or worse * (history.values[-1] - limit) > 0:
        return Forecast("past", history, line, _crossing(history, limit, worse), oddities)
    if line and line.per_day * worse > 0:
        return Forecast("reaches", history, line, max(line.day_of(limit), history.days[-1]), oddities)
    outlook: Outlook = "moving away" if line else "no trend" if enough else "too few"
    return Forecast(outlook, history, line, math.inf, oddities)


def _sign(value: float) -> int:
    return (value > 0) - (value < 0)


def _from(history: History, at: int) -> History:
    return History(history.meter, history.days[at:], history.values[at:])


def _since(whole: History, last_done: int | None) -> History:
    """A reading on the job's own day may have been taken before the work, and then stands apart."""
    if last_done is None:
        return whole
    first, later = bisect_left(whole.days, last_done), bisect_right(whole.days, last_done)
    first = max(first, later - 1)
    if first < later < len(whole.days):
        step, course = whole.values[later] - whole.values[first], whole.values[-1] - whole.values[later]
        first += step * course < 0 or step * (whole.worse or 1) < -_LEAP * abs(course)
    elif first < later:
        # Alone on its day and with none after it, it may be the reading that called for the work.
        first += whole.days.count(last_done) == 1
    return _from(whole, first)


def _without_spikes(history: History) -> tuple[History, list[Oddity]]:
    values = history.values
    # Steps over a reading are not spoilt by it, as the two beside it are.
    steps = [abs(b - a) for a, b in pairwise(values)] + [
        abs(b - a) for a, b in zip(values, values[2:], strict=False)
    ]
    usual = sorted(steps)[len(steps) // 3] if len(values) > 3 else math.inf
    spikes = {
        at
        for at, (before, value, after) in enumerate(zip(values, values[1:], values[2:], strict=False), 1)
        if min(abs(value - before), abs(value - after))
        > max(_LEAP * max(usual, abs(after - before)), min(abs(before), abs(after)) / 2)
    }
    kept = [at for at in range(len(values)) if at not in spikes]
    return (
        History(history.meter, [history.days[at] for at in kept], [values[at] for at in kept]),
        [
            Oddity(history.days[at], values[at], "is taken as a typing error, and left out")
            for at in sorted(spikes)
        ],
    )


def _worse_by_course(whole: History, counted: History, limit: float) -> int:
    """1 if high readings are bad, -1 if low ones are, as readings that went from good to bad show."""
    earlier = whole.values[: bisect_left(whole.days, counted.days[0])]
    first = counted.values[0]
    # Earlier readings tell if they began well clear of the limit, and then went some way towards it.
    room = limit - earlier[0] if earlier else 0.0
    if 2 * abs(room) > abs(limit - first) and _LEAP * (earlier[-1] - earlier[0]) / room > 1:
        return _sign(room)
    if not min(counted.values) <= limit <= max(counted.values):
        return 0
    # A first reading past the limit, and then a leap back, is a repair that nobody wrote down.
    repaired = len(counted.values) > 3 and _last_repair(counted, 1, limit) == 1 and first > limit
    return 1 if repaired else _sign(limit - first) or _sign(counted.values[-1] - limit)


def _worse_by_line(history: History, line: StraightLine | None, limit: float) -> int:
    """The same for readings that all lie on one side, which is the good one unless they rose out of it."""
    if line and line.per_day > 0 and history.values[0] > limit:
        first, last = history.days[0], history.days[-1]
        if line.day_of(limit) >= first - 2 * (last - first):
            return 1
    return _sign(limit - history.values[0])


def _last_repair(history: History, worse: int, limit: float) -> int:
    """The index of the reading after the last leap for the better, or 0. One reading may be a slip."""
    steps = [worse * (after - before) for before, after in pairwise(history.values)]
    if len(steps) < 3:
        return 0
    leap = max(_LEAP * median(map(abs, steps)), (max(history.values) - min(history.values)) / 2)
    rooms = [abs(limit - value) for value in history.values]
    return max((at for at, step in enumerate(steps[:-1], 1) if -step > max(leap, rooms[at] / 3)), default=0)


def _marches(history: History, limit: float) -> bool:
    """Whether every reading is nearer to the limit, and they have come a quarter of the way.

    A few readings that speed up fail the test of a straight line, and are the last that should be ignored.
    """
    values, room = history.values, limit - history.values[0]
    steady = all((after - before) * room > 0 for before, after in pairwise(values))
    return steady and 4 * abs(values[-1] - values[0]) > abs(room)


def _last_bend(history: History, worse: int) -> int:
    """The index from which the readings worsen clearly faster than before, or 0.

    Damage often shows only after a long quiet time. One line through all of it would come far too late.
    """
    days, values, splits = history.days, history.values, []
    size = FEWEST_DAYS
    while (at := len(days) - size) >= FEWEST_DAYS - 1:
        if days[0] < days[at] and len(set(days[at:])) >= FEWEST_DAYS:
            early = StraightLine.through(days[: at + 1], values[: at + 1])
            late = StraightLine.through(days[at:], values[at:])
            faster = worse * late.per_day > 1.25 * max(0.0, worse * early.per_day)
            sure = (
                late.chance_if_parallel(early) < _BEND_SIGNIFICANCE and late.chance_if_flat() < SIGNIFICANCE
            )
            splits += [(early.residue + late.residue, at)] if faster and sure else []
        size += max(1, size // 4)
    return min(splits)[1] if splits else 0


def _crossing(history: History, limit: float, worse: int) -> int:
    """The day of the first reading in the last run of those at or past the limit."""
    good = [at for at, value in enumerate(history.values[:-1]) if worse * (value - limit) < 0]
    return history.days[good[-1] + 1 if good else 0]
