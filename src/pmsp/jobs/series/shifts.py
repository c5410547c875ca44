"""The ways in which one asset's jobs can move together.

The asset's whole programme shifts by some days, as a cycle turns. Its longest job moves by all of
the shift, and each shorter one to the date of its shifted rhythm that lies within its own tolerance.
So an overhaul can go three months earlier, and still fall on a monthly inspection.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations
from operator import attrgetter
from typing import NamedTuple, TypeVar

from pmsp.calendars.recurrence import EveryMonths, OnDays, day_in, falls_on, month_and_day
from pmsp.jobs.series.windows import Placement, Window
from pmsp.jobs.series.work_days import Series, SeriesCalendar

# A series for each of the asset's jobs.
Option = tuple[Series, ...]

# Undated jobs never take a number of visits that fewer than this share of their starts give.
_RARE = 0.15
_TRIES_PER_OPTION = 3
_GOLDEN = 0.6180339887498949

T = TypeVar("T")

_footprint = attrgetter("footprint")


class Shifts(NamedTuple):
    """The options of one asset."""

    # Options by date, in sets that hold the same work. Only undated assets have several sets.
    sets: list[list[Option]]
    current: Option | None  # need not be among them
    held_by: str
    # Further options that load the same periods as the key does, but on other days.
    same_periods: dict[Option, list[Option]]


def find_shifts(
    jobs: Sequence[Window], calendar: SeriesCalendar, sequences: Sequence[int], wanted: int
) -> Shifts:
    """The options of jobs that shift as one.

    Of jobs with the same positive number in `sequences`, the longest stands in for those due with it.
    More options than are `wanted` may come, and no time is spent on finding them all. If none is
    wanted, jobs that break no rule stay as they are due.
    """

    def finish(option: Option) -> Option:
        return _longest_stands_in(jobs, sequences, option, calendar) if any(sequences) else option

    # Where today's dates break no rule, no particular shift is needed.
    in_order = all(job.due and not (job.makes_up or job.is_forced) for job in jobs)
    is_agreed, staying = (
        any(job.is_agreed for job in jobs),
        finish(tuple(job.fallback.series for job in jobs)),
    )
    if (in_order or is_agreed) and not wanted:
        return Shifts([[staying]], staying, _held_by(jobs), {})
    anchors = _anchors(jobs)
    nested = _nested_pairs(jobs, anchors)
    tries = _TRIES_PER_OPTION * wanted if in_order else None
    found: dict[int, Option] = {}
    same_periods: dict[Option, list[Option]] = {}
    for apart in _ever_more_apart(jobs, nested):
        pairs = [(i, j) for i, j in nested if j not in apart and (i not in apart or _is_named(jobs[i]))]
        best: bool | None = None
        seen: dict[tuple[object, ...], Option] = {}
        for shift, placements in _shifted(jobs, anchors, apart, tries):
            series, outside_tolerance, _ = zip(*placements, strict=True)
            rank = any(outside_tolerance)
            option = finish(series)
            if (best is False and rank) or (shift and pairs and not _still_nested(jobs, series, pairs)):
                continue
            key = (rank, *map(_footprint, option))
            if rank != best:
                best, found = rank, {}
            if key not in seen:
                seen[key] = found[shift] = option
            elif _stops(option) <= _stops(seen[key]):
                same_periods.setdefault(seen[key], []).append(option)
        if found:
            break

    sets: dict[tuple[int, ...], list[Option]] = {}
    for shift in sorted(found):
        sets.setdefault(_work_in(found[shift]), []).append(found[shift])
    if not any(job.due for job in jobs):
        common = max(map(len, sets.values()))
        usual = [each for each in sets.values() if len(each) >= min(common, _RARE * len(found))]
        return Shifts(usual, None, _held_by(jobs), same_periods)
    if is_agreed:
        others = [option for option in sets.get(_work_in(staying), ()) if option != staying]
        return Shifts([[staying, *others]], staying, _held_by(jobs), same_periods)
    least_moved = next(iter(found.values()))
    # Neither making up overdue work nor placing an undated job is a move that the search could spare.
    settled = any(job.makes_up or not job.due for job in jobs)
    current = least_moved if settled else finish(tuple(job.as_due for job in jobs))
    options = sets.get(_work_in(current)) or sets[_work_in(least_moved)]
    return Shifts([options], current, _held_by(jobs), same_periods)


def sampled(items: Sequence[T], count: int, turn: int) -> list[T]:
    """`count` of the items, evenly spread and in order; each `turn` takes others."""
    stride, offset = len(items) / count, turn * _GOLDEN % 1
    return [items[int((n + offset) * stride)] for n in range(count)]


def _is_named(job: Window) -> bool:
    return isinstance(job.recurrence, OnDays)


def _stops(option: Option) -> int:
    return len(set().union(*[series.days for series in option]))


def _work_in(option: Option) -> tuple[int, ...]:
    return tuple([len(series.days) for series in option])


def _anchors(jobs: Sequence[Window]) -> list[int]:
    """The day from which each job shifts. Undated jobs join the visit of the longest dated one."""
    dated = [job for job in jobs if job.due and job.as_due.days and not job.makes_up and not _is_named(job)]
    visit = max(dated, key=lambda job: job.recurrence.length).due if dated else None
    return [job.due or (None if job.timing.locked else visit) or job.as_due.first for job in jobs]


def _nested_pairs(jobs: Sequence[Window], anchors: Sequence[int]) -> list[tuple[int, int]]:
    """(i, j) where job j is due on a visit of the more frequent job i."""
    return [
        (i, j)
        for (i, short), (j, long) in permutations(enumerate(jobs), 2)
        if (short.recurrence.length, i) < (long.recurrence.length, j)
        and not _is_named(long)
        and (long.due or not _is_named(short))
        and _visits(short, short.terms.origin or anchors[i], anchors[j])
    ]


def _visits(job: Window, origin: int, day: int) -> bool:
    return day in job.as_due.due if _is_named(job) else falls_on(job.recurrence, origin, day)


def _still_nested(jobs: Sequence[Window], option: Option, pairs: list[tuple[int, int]]) -> bool:
    return all(
        option[j].first in option[i].due or _visits(jobs[i], option[i].first, option[j].first)
        for i, j in pairs
    )


def _ever_more_apart(jobs: Sequence[Window], nested: list[tuple[int, int]]) -> Iterator[set[int]]:
    """The jobs that stay out of the shift: as few as will let the rest find a place."""
    joined = {index for pair in nested for index in pair}
    apart = {
        index
        for index, job in enumerate(jobs)
        if _is_named(job)
        or (job.timing.locked and (job.makes_up or not job.due))
        or (index not in joined and job.due and (job.makes_up or not job.as_due.days))
    }
    yield apart
    yield apart | {index for index, job in enumerate(jobs) if job.is_forced or job.makes_up}
    yield set(range(len(jobs)))


def _shifted(
    jobs: Sequence[Window], anchors: Sequence[int], apart: set[int], tries: int | None
) -> Iterator[tuple[int, list[Placement]]]:
    """Each shift that every job can follow, the least disturbing first."""
    moving = [index for index in range(len(jobs)) if index not in apart]
    moving.sort(key=lambda index: -jobs[index].recurrence.length)
    driver = next((index for index in moving if jobs[index].as_due.days or not jobs[index].due), None)
    staying = [job.fallback for job in jobs]
    if driver is None:
        yield 0, staying
        return
    by_months = [anchors[i] for i in moving if isinstance(jobs[i].recurrence, EveryMonths)]
    followers = [(i, jobs[i], anchors[i], *_month_leader(jobs[i], anchors[i], by_months)) for i in moving]
    anchor, firsts = anchors[driver], jobs[driver].firsts
    days = {anchor, *sampled(firsts, tries, sum(anchors))} if tries and tries < len(firsts) else firsts
    for shift in sorted((day - anchor for day in days), key=lambda s: _disturbance(anchor, s)):
        placements = staying.copy()
        for index, job, own, leader, months_after in followers:
            if not shift and job.due and not job.makes_up:
                placement = job.place(own)
            elif leader is None:
                placement = job.in_step(own + shift)
            else:
                month, day_of_month = month_and_day(leader + shift)
                placement = job.in_step(day_in(month + months_after, day_of_month), day_of_month)
            if placement is None:
                break
            placements[index] = placement
        else:
            yield shift, placements


def _disturbance(anchor: int, shift: int) -> tuple[bool, bool, int]:
    """Of shifts that give the same loads: none, else one onto a weekday, else the smallest."""
    weekend = (anchor + shift - 1) % 7 >= 5
    return shift != 0, weekend, abs(shift)


def _month_leader(job: Window, own: int, by_months: Sequence[int]) -> tuple[int | None, int]:
    """Months differ in length, so jobs on one day of the month follow the longest of them by the calendar.

    `own` is the job's anchor, and `by_months` are those of all that count in months, the longest first.

    Returns:
        The anchor that the job follows, if it counts in months, and how many months after that it comes.
    """
    if not isinstance(job.recurrence, EveryMonths):
        return None, 0
    monthly = EveryMonths(1)
    leader = next(
        other
        for other in by_months
        if other == own or falls_on(monthly, other, own) or falls_on(monthly, own, other)
    )
    return leader, month_and_day(own)[0] - month_and_day(leader)[0]


def _longest_stands_in(
    jobs: Sequence[Window], sequences: Sequence[int], option: Option, calendar: SeriesCalendar
) -> Option:
    result = list(option)
    for sequence in set(sequences) - {0}:
        members = [index for index, own in enumerate(sequences) if own == sequence]
        taken: set[int] = set()
        for length in sorted({jobs[index].recurrence.length for index in members}, reverse=True):
            peers = [index for index in members if jobs[index].recurrence.length == length]
            for index in peers:
                result[index] = calendar.without(option[index], taken - jobs[index].issued)
            taken.update(day for index in peers for day in option[index].days)
    return tuple(result)


def _held_by(jobs: Sequence[Window]) -> str:
    if any(job.timing.locked for job in jobs):
        return "locked"
    if all(job.makes_up for job in jobs):
        return "overdue"
    if all(map(_is_named, jobs)):
        return "named days"
    if any(job.timing.needs_shutdown and job.is_forced for job in jobs):
        return "shutdown"
    if any(job.due and not _is_named(job) for job in jobs):
        return "tolerance"
    return "active months" if any(job.timing.active_months for job in jobs) else ""
