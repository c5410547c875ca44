"""The days that a job's visits can reach within windows and gaps. A set of days is the bits of a number."""

from collections.abc import Sequence


def span_bits(first: int, last: int) -> int:
    """The days from `first` to `last`, less those before day 0."""
    first = max(first, 0)
    return (1 << last + 1) - (1 << first) if last >= first else 0


def first_and_last(days: int) -> tuple[int, int]:
    """Of a set that is not empty."""
    return (days & -days).bit_length() - 1, days.bit_length() - 1


def stepped(days: int, least: int, most: int) -> int:
    """The days that lie `least` to `most` after any of `days`; either may be negative."""
    width = 1
    while width <= most - least:
        step = min(width, most - least + 1 - width)
        days |= days << step
        width += step
    return days << least if least >= 0 else days >> -least


def widen_gaps(allowed: Sequence[int], least: list[int], most: list[int]) -> list[int]:
    """Widen gaps, each by as few days as will do, until the visits can be placed. Returns those widened.

    Visit k may take the days of `allowed[k]`, and comes `least[k]` to `most[k]` days after visit k - 1.
    """
    widened = []
    reached = allowed[0]
    for visit in range(1, len(allowed)):
        more = 0
        while not (found := stepped(reached, least[visit] - more, most[visit] + more) & allowed[visit]):
            more += 1
        if more:
            least[visit], most[visit] = least[visit] - more, most[visit] + more
            widened.append(visit)
        reached = found
    return widened


def reachable(allowed: Sequence[int], least: Sequence[int], most: Sequence[int]) -> list[int]:
    """For each visit, the days that it takes in some placing of them all.

    If there is no such placing, the list ends with the first visit that has no day left, as 0.
    """
    days = [allowed[0]]
    for visit in range(1, len(allowed)):
        if not days[-1]:
            return days
        days.append(stepped(days[-1], least[visit], most[visit]) & allowed[visit])
    for visit in range(len(days) - 1, 0, -1) if days[-1] else ():
        days[visit - 1] &= stepped(days[visit], -most[visit], -least[visit])
    return days
